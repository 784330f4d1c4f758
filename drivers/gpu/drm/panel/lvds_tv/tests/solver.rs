// SPDX-License-Identifier: GPL-2.0

use kernel::prelude::*;

#[kunit_tests(lvds_tv_solver)]
mod suite {
    use crate::{
        models::*,
        spec::{
            solver::*,
            timing::*,
            units::*, //
        }, //
    };

    #[test]
    fn division_needs_no_64_bit_instruction() {
        for (dividend, divisor, quotient) in [
            (148_500_000_000, 2_475_000, 60_000),
            (u64::MAX, 1 << 33, u32::MAX >> 1),
            (6, 7, 0),
            (u64::MAX, 2, u32::MAX),
            (1, 0, u32::MAX),
        ] {
            assert_eq!(div(core::hint::black_box(dividend), divisor), quotient);
        }
    }

    #[test]
    fn solving_at_run_time_gives_the_compiled_modes() {
        const COMPILED: Modes = v315h1_p02::MODEL.modes();

        assert_eq!(
            core::hint::black_box(&v315h1_p02::MODEL).modes().as_slice(),
            COMPILED.as_slice()
        );
    }

    #[test]
    fn full_hd_keeps_the_standard_timing() {
        for (model, rate, clock_hz, vtotal) in [
            (&v315h1_p02::MODEL, 60_000, 148_500_000, 1125),
            (&v315h3_ls2::MODEL, 120_000, 297_000_000, 1125),
            (&v315h3_ls2::MODEL, 100_000, 297_000_000, 1350),
        ] {
            let found = solve(&model.window, MilliHertz(rate)).map(|mode| {
                (
                    mode.clock_hz,
                    [mode.h.front, mode.h.sync, mode.h.back],
                    mode.v.total(),
                )
            });

            assert_eq!(found, Some((clock_hz, [88, 44, 148], vtotal)));
        }
    }

    #[test]
    fn totals_grow_to_keep_the_clock_1_percent_inside() {
        // The typical 1560 x 806 would need 60.35 MHz, and the least clock is 60 MHz.
        let mode = solve(&v315b5_le3::MODEL.window, MilliHertz(48_000));

        assert!(mode.is_some_and(|mode| (60_600_000..60_800_000).contains(&mode.clock_hz)));
    }

    #[test]
    fn the_clock_tells_kodi_a_whole_rate_from_a_fractional_one() {
        for model in MODELS {
            for (mode, rate) in model.modes().as_slice().iter().zip(model.rates) {
                assert!((mode.clock_hz % 5000 == 0) == (rate % 1000 == 0));
            }
        }
    }

    #[test]
    fn the_line_rate_keeps_clear_of_the_lamp() {
        for mode in v315b1_l04::MODEL.modes().as_slice() {
            assert!(mode.clock_hz > 45_000 * mode.h.total());
        }
    }

    #[test]
    fn a_given_clock_is_solved_by_the_totals() {
        let totals = |rate| {
            solve_on(&v315h1_p02::MODEL.window, 148_500_000, MilliHertz(rate))
                .map(|mode| (mode.h.total(), mode.v.total()))
        };

        assert_eq!(totals(60_000), Some((2200, 1125)));
        assert_eq!(totals(50_000), None);
    }

    #[test]
    fn a_rate_outside_the_bands_has_no_mode() {
        for rate in [0, 24_000, 55_000, 120_000, u32::MAX] {
            assert_eq!(solve(&v315b5_le3::MODEL.window, MilliHertz(rate)), None);
        }
    }

    #[test]
    fn a_clock_per_link_is_recognised() {
        let model = &v315h1_p02::MODEL;
        let mode = Mode {
            clock_hz: 74_250_000,
            ..*model.modes().first()
        };
        let breach = Breach::Outside {
            figure: Figure::Clock,
            value: 74_250_000,
            limits: Range::new(120_000_000, 160_000_000),
            per_link: Some(2),
        };

        assert_eq!(model.window.check(&mode), Err(breach));
    }
}
