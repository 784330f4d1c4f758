// SPDX-License-Identifier: GPL-2.0

//! One of the panel's supplies: its voltage, its rise, and how the boot loader has left it.

use kernel::{
    device::Device,
    prelude::*,
    time::{
        Delta,
        Instant, //
    }, //
};

use crate::{
    abstractions::{
        device::Probing,
        device_link::Provider,
        hrtimer::sleep_until,
        of::OfNode,
        regulator::Supply, //
    },
    spec::{
        dt::{
            Config,
            Refusal, //
        },
        line::Line,
        regulator::{
            self,
            Chain, //
        },
        units::{
            Micros,
            Millis,
            Spread, //
        }, //
    }, //
};

/// The number of voltages between the typical and the least that a regulator is asked for.
const VOLTAGE_STEPS: i32 = 12;

/// How [`PanelSupply::turn_on`] went.
pub(super) enum TurnedOn {
    /// Another user has kept it on, for so long that nothing is left to wait for.
    Already,
    /// It has been switched, and the rise that its node states has been waited for, for this long.
    Now(Micros),
}

/// A regulator, with what its node says of it.
pub(super) struct PanelSupply {
    pub(super) supply: Supply,
    line: Line,
    /// Whether turning it off takes its output away.
    pub(super) switched: bool,
    /// Whether the device tree says that the boot loader leaves it on.
    pub(super) boot_on: bool,
    /// The rise that the device tree states, or 0.
    pub(super) stated_rise: Micros,
    /// Whether it takes a voltage while it is off but does not report it, as `pwm-regulator` does.
    blind_while_off: bool,
    /// The GPIO chip that switches it, without which its regulator goes too.
    pin_chip: Provider,
}

impl PanelSupply {
    /// Gets the supply and brings it into the panel's range, as far as that can be done.
    pub(super) fn get(dev: &Probing<'_>, line: Line, config: &Config) -> Result<Self> {
        let chain = Chain::starting_at(OfNode::follow(dev, line.property())?);
        let mut this = Self {
            supply: Supply::get(dev, line.property())?,
            line,
            switched: chain.switched,
            boot_on: chain.boot_on,
            stated_rise: chain.stated_rise,
            blind_while_off: false,
            pin_chip: Provider::NONE,
        };

        if let Some(child) = chain.last_child {
            this.supply.follow(dev, &child, regulator::PARENT)?;
        }
        if let Some(chip) = chain.pin_chip {
            this.pin_chip = Provider::link_to_node(dev, chip)?;
        }
        if let Some(needed) = config.voltage(line) {
            let on = this.supply.is_enabled();

            this.blind_while_off = this.adjust(needed, on).is_ok()
                && on == Some(false)
                && this.objection(config) != Ok(None);
        }
        Ok(this)
    }

    /// Returns whether its regulator is going away, or is about to.
    pub(super) fn is_leaving(&self) -> bool {
        self.supply.is_leaving() || self.pin_chip.is_leaving()
    }

    /// Sets a voltage in the range, and keeps other users from moving it out.
    fn adjust(&self, needed: Spread, on: Option<bool>) -> Result {
        let [min, typical, max] = [needed.range.min, needed.typical, needed.range.max]
            .map(|microvolts| microvolts.try_into().unwrap_or(i32::MAX));
        let supply = &self.supply;

        // The core picks the lowest voltage that it is allowed, so that is the one to choose. A
        // supply that is on and in range stays as it is.
        let lowest = match supply.microvolts() {
            Ok(Some(now)) if on != Some(false) && (min..=max).contains(&now) => now,
            // A regulator with steps needs one up to `max`. One without supports only ranges that
            // lie wholly within its own limits, so it is asked for a single voltage.
            _ => (0..VOLTAGE_STEPS)
                .map(|step| typical - (typical - min) / VOLTAGE_STEPS * step)
                .find(|&volts| supply.supports(volts, max) || supply.supports(volts, volts))
                .unwrap_or(min),
        };

        supply.set_microvolts(lowest, max)
    }

    /// Returns why the supply must not be on, if its voltage is known and is wrong.
    pub(super) fn objection(&self, config: &Config) -> Result<Option<Refusal>> {
        // The core holds such a regulator to the range that `adjust()` has set.
        if self.blind_while_off && self.supply.is_enabled() == Some(false) {
            return Ok(None);
        }

        let microvolts = self.supply.microvolts()?;
        Ok(microvolts.and_then(|microvolts| config.check_voltage(self.line, microvolts).err()))
    }

    fn check(&self, dev: &Device, config: &Config) -> Result {
        let Some(refusal) = self.objection(config)? else {
            return Ok(());
        };

        dev_err!(dev, "{}\n", format_args!("{refusal}"));
        Err(ERANGE)
    }

    /// Turns the supply on, unless its voltage is wrong. It needs `settling` to be of use.
    pub(super) fn turn_on(
        &mut self,
        dev: &Device,
        config: &Config,
        settling: Millis,
    ) -> Result<TurnedOn> {
        // Its parent, or another user of a regulator that we cannot limit, may have moved.
        self.check(dev, config)?;

        let start = Instant::now();
        let rose_at = self.supply.hold()?;

        if self.blind_while_off {
            self.check(dev, config)?;
        }
        if start - rose_at >= Delta::from_millis(settling.0.into()) {
            return Ok(TurnedOn::Already);
        }
        if self.stated_rise.0 == 0 {
            return Ok(TurnedOn::Now(Micros(0)));
        }

        // The core has normally waited already, but only some drivers read `startup-delay-us`.
        sleep_until(start + Delta::from_micros(self.stated_rise.0.into()));

        let waited = start.elapsed().as_micros_ceil();
        Ok(TurnedOn::Now(Micros(waited.try_into().unwrap_or(u32::MAX))))
    }
}

impl Drop for PanelSupply {
    fn drop(&mut self) {
        // Any other supply that is still held has to stay on, or will not go off.
        if !self.switched {
            let _ = self.supply.release();
        }
    }
}
