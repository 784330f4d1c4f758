// SPDX-License-Identifier: GPL-2.0

//! PWM consumers. Every call may sleep.
//!
//! C header: [`include/linux/pwm.h`](srctree/include/linux/pwm.h)

use core::ptr;

use kernel::{
    device::Device,
    error::{
        from_err_ptr,
        to_result, //
    }, //
};

use super::{
    bindings,
    compat::prelude::*,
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
/// `raw` is from `pwm_get()`, which keeps it valid even if its chip goes away.
pub(crate) struct Pwm {
    raw: *mut bindings::pwm_device,
    /// Whether the chip runs with the opposite of the device tree's polarity, once that is known.
    flipped: Option<bool>,
}

// SAFETY: The PWM core takes its own locks, and ties a channel to no thread.
unsafe impl Send for Pwm {}

fn saturate(ns: u64) -> u32 {
    ns.try_into().unwrap_or(u32::MAX)
}

/// Returns whether a chip's error means that it cannot do what was asked.
pub(crate) fn is_refusal(error: Error) -> bool {
    [EINVAL, ERANGE, EBUSY, ENOTSUPP].contains(&error)
        || error.to_errno() == -(bindings::EOPNOTSUPP as c_int)
}

impl Pwm {
    /// Requests the channel in `pwms` that has this name, or else the first, and leaves it as it
    /// is.
    pub(crate) fn get(dev: &Device, name: Option<&'static CStr>) -> Result<Self> {
        let name = name.map_or(ptr::null(), |name| name.as_char_ptr());

        // SAFETY: `dev` is valid, and the name, which the core keeps, is NULL or static.
        let raw = from_err_ptr(unsafe { bindings::lvds_tv_pwm_get(device::raw(dev), name) })?;

        // INVARIANT: `raw` is from `pwm_get()`.
        Ok(Self { raw, flipped: None })
    }

    fn args(&self) -> bindings::pwm_args {
        let mut args = bindings::pwm_args::default();

        // SAFETY: Both pointers are valid, and a channel's arguments are written only when it is
        // requested.
        unsafe { bindings::lvds_tv_pwm_args(self.raw, &mut args) };
        args
    }

    /// Returns the period that the device tree gives.
    pub(crate) fn period_ns(&self) -> u32 {
        saturate(self.args().period)
    }

    /// Returns what the hardware puts out, unless it is disabled or cannot be read.
    pub(crate) fn read(&self) -> Option<Waveform> {
        let mut state = bindings::pwm_state::default();

        // SAFETY: Both pointers are valid.
        to_result(unsafe { bindings::lvds_tv_pwm_read(self.raw, &mut state) }).ok()?;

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
    ///
    /// Some chips have only one polarity, or keep the one that they run with. If the device tree
    /// asks for the other, they are given the rest of the period as their duty, which makes the
    /// same wave.
    pub(crate) fn apply(&mut self, waveform: Waveform, enabled: bool) -> Result {
        if let Some(flipped) = self.flipped {
            return self.apply_as(waveform, enabled, flipped);
        }

        let flipped = match self.apply_as(waveform, enabled, false) {
            Ok(()) => false,
            Err(error) if is_refusal(error) => {
                self.apply_as(waveform, enabled, true).map_err(|_| error)?;
                true
            }
            Err(error) => return Err(error),
        };

        // A chip need not look at the polarity of a channel that is disabled.
        self.flipped = enabled.then_some(flipped);
        Ok(())
    }

    fn apply_as(&mut self, waveform: Waveform, enabled: bool, flipped: bool) -> Result {
        let Waveform { period_ns, duty_ns } = waveform;
        let active_low = self.args().polarity == bindings::pwm_polarity_PWM_POLARITY_INVERSED;
        let state = bindings::pwm_state {
            period: period_ns.into(),
            duty_cycle: match flipped {
                true => period_ns.saturating_sub(duty_ns).into(),
                false => duty_ns.into(),
            },
            polarity: match active_low != flipped {
                true => bindings::pwm_polarity_PWM_POLARITY_INVERSED,
                false => bindings::pwm_polarity_PWM_POLARITY_NORMAL,
            },
            enabled,
            usage_power: false,
        };

        // SAFETY: Both pointers are valid, and the core checks the state.
        to_result(unsafe { bindings::lvds_tv_pwm_apply(self.raw, &state) })
    }
}

impl Drop for Pwm {
    fn drop(&mut self) {
        // SAFETY: `raw` is from `pwm_get()`, and is not used again.
        unsafe { bindings::lvds_tv_pwm_put(self.raw) };
    }
}
