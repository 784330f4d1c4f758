// SPDX-License-Identifier: GPL-2.0

//! The brightness scale and the check of the PWM's period.

use proof::spec::{dimming::Dimming, model::Converter, units::Spread};
use proptest::prelude::*;

use crate::inputs::{cases, number};

fn scale(min_duty_percent: u32, period_ns: u32) -> Dimming {
    Dimming::new(
        &Converter {
            min_duty_percent,
            ..Converter::UNKNOWN
        },
        period_ns,
    )
}

proptest! {
    #![proptest_config(cases(5_000))]

    #[test]
    fn duty_is_linear_from_the_least_to_full(percent in number(), period in number()) {
        let scale = scale(percent, period);
        let least = (u64::from(period) * u64::from(percent.min(100))).div_ceil(100);
        let span = u64::from(period) - least;

        for brightness in 0..=255 {
            let duty = scale.duty_ns(brightness);

            prop_assert_eq!(u64::from(duty), least + span * u64::from(brightness) / 255);
            if span >= 2 * 255 {
                prop_assert_eq!(scale.brightness(duty, period), brightness);
            }
        }
    }

    #[test]
    fn any_pwm_reads_as_the_nearest_brightness(
        (percent, ours) in (0..100u32, 1_000_000..=u32::MAX),
        (duty, period) in (number(), number()),
    ) {
        let least = f64::from(percent) / 100.0;
        let exact = (f64::from(duty) / f64::from(period) - least) / (1.0 - least) * 255.0;
        let read = f64::from(scale(percent, ours).brightness(duty, period));

        prop_assert!(period == 0 || (read - exact.clamp(0.0, 255.0)).abs() < 0.6, "{read} {exact}");
    }

    #[test]
    fn more_duty_never_reads_darker(n in [number(), number(), number(), number(), number()]) {
        let read = |duty| scale(n[0], n[1]).brightness(duty, n[2]);

        prop_assert!(read(n[3].min(n[4])) <= read(n[3].max(n[4])));
    }

    #[test]
    fn periods_are_taken_within_the_range(
        mut hz in [number(), number(), number()],
        (wild, choice, step) in (number(), 0..3usize, -2..=2i32),
    ) {
        hz.sort_unstable();

        let [min, typical, max] = hz.map(|hz| hz.max(1));
        let limits = [1_000_000_000 / max, 1_000_000_000u32.div_ceil(min)];
        let period = [limits[0], limits[1], wild][choice].saturating_add_signed(step);
        let converter = Converter {
            dimming_hz: Some(Spread::new(min, typical, max)),
            ..Converter::UNKNOWN
        };
        let replaced = converter.check_period(period).err().map(|wrong| wrong.typical_ns);
        let outside = !(limits[0]..=limits[1]).contains(&period);

        prop_assert_eq!(replaced, outside.then_some(1_000_000_000 / typical));
    }
}
