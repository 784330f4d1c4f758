// SPDX-License-Identifier: GPL-2.0

use kernel::str::CString;

use crate::{
    abstractions::{
        compat::{
            core_str,
            prelude::*, //
        },
        kunit::Fixture,
        of::OfNode, //
    },
    spec::{
        dt::{
            self,
            Config,
            Node, //
        },
        model::Model, //
    }, //
};

/// Parses a node of `lvds_tv_kunit.dtso`.
fn parse(name: &CStr, model: Option<&'static Model>) -> Result<dt::Result<Config>> {
    let fixture = Fixture::new()?;
    let node = OfNode::of(&fixture.dev())
        .and_then(|root| root.child(name))
        .ok_or(ENOENT)?;

    Ok(Config::parse(&node, model))
}

fn accepted(name: &CStr, model: Option<&'static Model>) -> Result<Config> {
    parse(name, model)?.map_err(|_| EINVAL)
}

fn refusal(name: &CStr, model: Option<&'static Model>) -> Result<CString> {
    let refusal = parse(name, model)?.err().ok_or(EINVAL)?;

    CString::try_from_fmt(format_args!("{refusal}"))
}

#[kunit_tests(lvds_tv_dt)]
mod suite {
    use super::*;
    use crate::{
        models::*,
        spec::{
            line::*,
            model::*,
            units::*, //
        }, //
    };

    #[test]
    fn the_default_mapping_is_that_of_the_open_pin() -> Result {
        for (model, order, bpc) in [
            (&v315b5_le3::MODEL, Order::Vesa, 8),
            (&v315b1_l04::MODEL, Order::Jeida, 8),
            (&v315h3_ls2::MODEL, Order::Vesa, 10),
        ] {
            assert_eq!(
                accepted(c"least", Some(model))?.mapping,
                Mapping::new(order, bpc)
            );
        }
        Ok(())
    }

    #[test]
    fn the_panel_takes_a_half_turn_over() -> Result {
        let config = accepted(c"turned", Some(&v315b1_l04::MODEL))?;

        assert_eq!(config.rotation, Some(0));
        assert_eq!(config.plan.straps, Lines::of(&[Line::Rpf]));
        Ok(())
    }

    #[test]
    fn a_converter_gets_its_limits() -> Result {
        let config = accepted(c"converter", Some(&v315b1_l04::MODEL))?;
        let (dimming, warning) = config.dimming(50_000).map_err(|_| EINVAL)?;

        assert_eq!(
            (config.brightness, config.plan.delays.t4),
            (7, Millis(1500))
        );
        assert!(warning.is_some());
        assert_eq!(
            [0, 255].map(|level| dimming.duty_ns(level)),
            [1_219_512, 6_097_560]
        );
        assert!(config.check_voltage(Line::Vbl, 26_400_000).is_ok());
        assert!(config.check_voltage(Line::Vbl, 26_500_000).is_err());
        assert!(config.check_voltage(Line::Vcc, 12_000_000).is_err());
        Ok(())
    }

    #[test]
    fn links_are_counted() -> Result {
        assert!(!accepted(c"dual", Some(&v315h1_p02::MODEL))?.lone_port);
        assert!(accepted(c"least", Some(&v315h1_p02::MODEL))?.lone_port);
        Ok(())
    }

    #[test]
    fn a_window_is_solved_at_probe() -> Result {
        let config = accepted(c"described", None)?;
        let clocks = config.modes.as_slice().iter().map(|mode| mode.clock_hz);

        assert!(clocks.eq([148_500_000, 123_750_000]));
        Ok(())
    }

    #[test]
    fn a_refusal_names_the_property_and_the_remedy() -> Result {
        for (node, line) in [
            (
                c"turned",
                c"rpf-gpios: this panel has no such line; remove it, or correct the compatible",
            ),
            (
                c"dual",
                c"ports: describes 2 link(s), but the panel has 1; give one port for each",
            ),
            (
                c"two-backlights",
                c"blon-gpios: cannot go with backlight; remove one of the two",
            ),
            (
                c"long-delay",
                c"video-to-backlight-min-ms: is 10001; give 500 to 10000",
            ),
            (
                c"empty-delay",
                c"power-off-min-ms: is 0 bytes long; give 1 32-bit cell(s)",
            ),
        ] {
            assert_eq!(core_str(&refusal(node, Some(&v315b5_le3::MODEL))?), line);
        }
        Ok(())
    }
}
