// SPDX-License-Identifier: GPL-2.0

use core::sync::atomic::{
    AtomicU32,
    Ordering::SeqCst, //
};

use kernel::{
    prelude::*,
    sync::Arc,
    time::{
        Delta,
        Instant, //
    }, //
};

use crate::abstractions::{
    backlight::BacklightOps,
    drm_connector::{
        BusFormat,
        DisplayInfo, //
    },
    drm_panel::PanelOps,
    hrtimer::{
        sleep_until,
        AlarmHandler, //
    },
    videomode::{
        Timing,
        VideoMode, //
    }, //
};

/// Writes each call down as one decimal digit.
#[derive(Default)]
struct Spy(AtomicU32);

impl Spy {
    fn new() -> Result<Arc<Self>> {
        Ok(Arc::new(Self::default(), GFP_KERNEL)?)
    }

    fn note(&self, digit: u32) {
        self.0
            .store(self.0.load(SeqCst) % 100_000_000 * 10 + digit, SeqCst);
    }

    fn calls(&self) -> u32 {
        self.0.swap(0, SeqCst)
    }
}

impl AlarmHandler for Spy {
    fn alarm(&self) {
        self.note(1);
    }
}

impl BacklightOps for Spy {
    fn update_status(&self, on: bool, brightness: u8) {
        self.note(if on { brightness.into() } else { 9 });
    }
}

impl PanelOps for Spy {
    fn prepare(&self, mode: Option<&VideoMode>) -> Result {
        self.note(if mode.is_none() { 1 } else { 9 });
        Ok(())
    }

    fn enable(&self) -> Result {
        self.note(2);
        Ok(())
    }

    fn disable(&self) {
        self.note(3);
    }

    fn unprepare(&self) {
        self.note(4);
    }

    fn attached(&self) {
        self.note(9);
    }

    fn info(&self) -> DisplayInfo {
        DisplayInfo {
            size_mm: (1, 1),
            bpc: 8,
            bus_format: BusFormat::Rgb888Spwg,
            mirror: false,
            rotation: None,
        }
    }

    fn timing(&self, _: usize) -> Option<Timing> {
        None
    }
}

fn sleep(ms: i64) {
    sleep_until(Instant::now() + Delta::from_millis(ms));
}

#[kunit_tests(lvds_tv_abstractions)]
mod suite {
    use super::*;
    use crate::abstractions::{
        backlight::{
            self,
            Backlight, //
        },
        drm_panel,
        gpio::Gpio,
        hrtimer::Alarm,
        i2c::I2cBus,
        kunit::{
            Fixture,
            Host, //
        },
        regulator::Supply, //
    };

    #[test]
    fn a_sleep_is_never_short() {
        let deadline = Instant::now() + Delta::from_micros(1500);

        sleep_until(deadline);
        assert!(!deadline.elapsed().is_negative());
    }

    #[test]
    fn an_alarm_rings_once_and_only_while_it_is_set() -> Result {
        let spy = Spy::new()?;
        let mut alarm = Alarm::new(spy.clone())?;
        let soon = || Some(Instant::now() + Delta::from_millis(200));

        alarm.set(soon());
        alarm.set(soon());
        assert_eq!(spy.calls(), 0);
        sleep(600);
        assert_eq!(spy.calls(), 1);

        alarm.set(soon());
        alarm.set(None);
        sleep(400);
        alarm.set(soon());
        drop(alarm);
        sleep(400);
        assert_eq!(spy.calls(), 0);
        Ok(())
    }

    #[test]
    fn a_supply_knows_when_its_last_user_let_go() -> Result {
        let fixture = Fixture::new()?;
        let mut ours = Supply::get(&fixture.dev(), c"power-supply")?;
        let mut theirs = Supply::get(&fixture.dev(), c"power-supply")?;

        assert_eq!(ours.microvolts()?, Some(12_000_000));
        assert_eq!(ours.is_enabled(), Some(false));
        assert_eq!(ours.set_microvolts(2, 1), Err(EINVAL));

        let rose_at = ours.hold()?;
        assert!((ours.hold()? - rose_at).is_zero());
        assert!(!(Instant::now() - theirs.hold()?).is_negative());
        assert_eq!(ours.release(), Ok(true));
        assert!(ours.fell_at().is_none());
        assert_eq!(theirs.release(), Ok(false));
        assert!(ours.fell_at().is_some());
        assert_eq!(ours.release(), Ok(false));
        Ok(())
    }

    #[test]
    fn a_gpio_floats_until_it_is_driven() -> Result {
        let fixture = Fixture::new()?;
        let mut gpio = Gpio::as_is(&fixture.dev(), c"sellvds-gpios")?;

        assert_eq!(gpio.driven_level(), None);
        for level in [true, false] {
            gpio.drive(level)?;
            assert_eq!(gpio.driven_level(), Some(level));
        }
        assert_eq!(
            Gpio::as_is(&fixture.dev(), c"sellvds-gpios").err(),
            Some(EBUSY)
        );
        // Low, and active low.
        assert_eq!(Gpio::input(&fixture.dev(), c"err-gpios")?.level(), Ok(true));
        Ok(())
    }

    #[test]
    fn an_absent_supplier_is_an_error_and_no_dummy() -> Result {
        let fixture = Fixture::new()?;

        assert_eq!(
            Supply::get(&fixture.dev(), c"vbl-supply").err(),
            Some(ENOENT)
        );
        assert_eq!(
            Gpio::as_is(&fixture.dev(), c"blon-gpios").err(),
            Some(ENOENT)
        );
        assert_eq!(I2cBus::get(&fixture.dev(), c"i2c-bus").err(), Some(ENOENT));
        assert_eq!(
            Backlight::get(&fixture.dev(), c"backlight").err(),
            Some(EPROBE_DEFER)
        );
        Ok(())
    }

    #[test]
    fn a_backlight_is_not_called_once_it_is_unregistered() -> Result {
        let (fixture, spy) = (Fixture::new()?, Spy::new()?);
        let ours = backlight::Registration::new(&fixture.dev(), spy.clone(), 7, 5)?;
        let user = Backlight::get(&fixture.dev(), c"backlight")?;

        user.set(false)?;
        assert!(!user.is_lit());
        user.set(true)?;
        assert!(user.is_lit());
        drop(ours);
        assert!(user.set(false).is_err());
        assert_eq!(spy.calls(), 95);
        Ok(())
    }

    #[test]
    fn a_host_may_outlive_its_panel() -> Result {
        let (fixture, spy) = (Fixture::new()?, Spy::new()?);
        let panel = drm_panel::Registration::new(&fixture.dev(), spy.clone())?;
        let host = Host::find(&fixture)?;

        host.cycle();
        assert_eq!(spy.calls(), 1234);
        drop(panel);
        host.cycle();
        assert_eq!(spy.calls(), 0);
        assert_eq!(Host::find(&fixture).err(), Some(EPROBE_DEFER));
        Ok(())
    }
}
