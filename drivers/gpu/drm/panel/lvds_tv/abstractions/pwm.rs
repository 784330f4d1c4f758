// SPDX-License-Identifier: GPL-2.0

//! PWM consumers. Every call may sleep.
//!
//! C header: [`include/linux/pwm.h`](srctree/include/linux/pwm.h)

use kernel::{
    device::Device,
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*, //
};

use super::{
    bindings,
    device, //
};

/// What a running PWM puts out. The duty is the active time, whatever the polarity.
#[derive(Clone, Copy)]
pub(crate) struct Waveform {
    pub(crate) period_ns: u32,
    pub(crate) duty_ns: u32,
}

/// A requested PWM channel.
///
/// # Invariants
///
/// The pointer is from `pwm_get()`, which keeps it valid even if its chip goes away.
pub(crate) struct Pwm(*mut bindings::pwm_device);

// SAFETY: The PWM core takes its own locks, and ties a channel to no thread.
unsafe impl Send for Pwm {}

fn saturate(ns: u64) -> u32 {
    ns.try_into().unwrap_or(u32::MAX)
}

impl Pwm {
    /// Requests the channel in `pwms`, and leaves it as it is.
    pub(crate) fn get(dev: &Device) -> Result<Self> {
        // SAFETY: `dev` is valid.
        // INVARIANT: The pointer is from `pwm_get()`.
        from_err_ptr(unsafe { bindings::lvds_tv_pwm_get(device::raw(dev)) }).map(Self)
    }

    fn args(&self) -> bindings::pwm_args {
        // SAFETY: The channel is valid, and its arguments are written only when it is requested.
        unsafe { (*self.0).args }
    }

    /// Returns the period that the device tree gives.
    pub(crate) fn period_ns(&self) -> u32 {
        saturate(self.args().period)
    }

    /// Returns whether the device tree says that the output is active low.
    pub(crate) fn is_inverted(&self) -> bool {
        self.args().polarity == bindings::pwm_polarity_PWM_POLARITY_INVERSED
    }

    /// Returns what the hardware puts out, unless it is disabled or cannot be read.
    pub(crate) fn read(&self) -> Option<Waveform> {
        let mut state = bindings::pwm_state::default();

        // SAFETY: Both pointers are valid.
        to_result(unsafe { bindings::lvds_tv_pwm_read(self.0, &mut state) }).ok()?;

        let duty = if state.polarity == self.args().polarity {
            state.duty_cycle
        } else {
            state.period.saturating_sub(state.duty_cycle)
        };
        state.enabled.then_some(Waveform {
            period_ns: saturate(state.period),
            duty_ns: saturate(duty),
        })
    }

    /// Sets the output. The level of a channel that is not `enabled` depends on its chip.
    pub(crate) fn apply(&mut self, waveform: Waveform, enabled: bool) -> Result {
        let state = bindings::pwm_state {
            period: waveform.period_ns.into(),
            duty_cycle: waveform.duty_ns.into(),
            polarity: self.args().polarity,
            enabled,
            usage_power: false,
        };

        // SAFETY: Both pointers are valid, and the core checks the state.
        to_result(unsafe { bindings::lvds_tv_pwm_apply(self.0, &state) })
    }
}

impl Drop for Pwm {
    fn drop(&mut self) {
        // SAFETY: The pointer is from `pwm_get()`, and is not used again.
        unsafe { bindings::lvds_tv_pwm_put(self.0) };
    }
}
