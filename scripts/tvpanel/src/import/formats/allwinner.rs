// SPDX-License-Identifier: GPL-2.0

//! Reads Allwinner's `lcd_*` settings, which a `.fex` and a device tree have under the same names.

use super::vendor::{axis, DITHERED, DSI, EDP, PARALLEL};
use crate::{
    import::{write::BOARD, Imported},
    panel::timing::PanelTiming,
    spec::model::{Mapping, Order},
};

/// Settings that only the drivers of the A10, A13 and A20 have.
const EARLY: [&str; 3] = ["lcd_lvds_ch", "lcd_io_cfg0", "lcd_hv_vspw"];
/// Settings that only the drivers from the A31 onwards have.
const LATE: [&str; 3] = ["lcd_lvds_if", "lcd_lvds_colordepth", "lcd_driver_name"];
/// The switches for crossed or inverted wires.
const SWAPS: [&str; 6] = [
    "lcd_hv_data_polarity",
    "lcd_io_phase",
    "lcd_lvds_io_cross",
    "lcd_lvds_io_polarity",
    "lcd_rb_swap",
    "lcd_swap",
];

/// The settings of one display.
pub(super) trait Settings {
    /// A number, unless the setting is absent.
    fn number(&self, name: &str) -> Result<Option<u32>, String>;
    /// A setting as the file has it, unless it is absent or empty.
    fn text(&self, name: &str) -> Option<String>;
}

/// Whether the vendor's driver works the display.
pub(super) fn is_used(settings: &dyn Settings) -> bool {
    settings.number("lcd_used") != Ok(Some(0))
}

/// The display's interface, unless that is LVDS or not stated.
pub(super) fn other_interface(settings: &dyn Settings) -> Option<String> {
    let number = settings.number("lcd_if").ok()??;
    let name = match number {
        3 => return None,
        0 | 2 => PARALLEL,
        1 => "on a CPU bus",
        4 | 6 => DSI,
        5 => EDP,
        _ => "of an unknown kind",
    };
    Some(format!("{name} (lcd_if is {number})"))
}

pub(super) fn read(format: &'static str, settings: &dyn Settings) -> Result<Imported, String> {
    let get = |name: &str| settings.number(name);
    let either = |late: &str, early: &str| Ok::<_, String>(get(late)?.or(get(early)?));
    let need = |name: &str| get(name)?.ok_or(format!("{name} is missing; add it"));
    let has_any = |names: [&str; 3]| names.iter().any(|name| settings.text(name).is_some());
    need("lcd_if")?;

    // The early drivers count half lines. No frame is half blanking, which tells them apart where
    // the names of the settings do not.
    let (lines, stated_total) = (need("lcd_y")?, need("lcd_vt")?);
    let is_doubled = stated_total / 2 >= lines && (has_any(EARLY) || !has_any(LATE));
    let total = stated_total >> u8::from(is_doubled);
    // The hardware makes a sync of 1 where it is given 0.
    let sync = |late, early| Ok::<_, String>(get(late)?.max(get(early)?).unwrap_or(0).max(1));
    let (hsync, vsync) = (
        sync("lcd_hspw", "lcd_hv_hspw")?,
        sync("lcd_vspw", "lcd_hv_vspw")?,
    );
    let h = axis(
        "horizontal",
        need("lcd_x")?,
        need("lcd_ht")?,
        hsync,
        need("lcd_hbp")?.max(1),
    )?;
    let v = axis("vertical", lines, total, vsync, need("lcd_vbp")?.max(1))?;
    let mhz = need("lcd_dclk_freq")?;
    let clock = mhz.checked_mul(1_000_000);
    let clock = clock.ok_or(format!("lcd_dclk_freq is {mhz}; give it in MHz"))?;
    let mut timing = PanelTiming::of_axes(clock, h, v).checked()?;

    // Both hold the same bits of one register: VSYNC high, HSYNC high, clock inverted, DE low.
    let register = get("lcd_io_cfg0")?.map(|register| register >> 24);
    if let Some(bits) = get("lcd_hv_sync_polarity")?.or(register) {
        timing.levels[..2].copy_from_slice(&[Some(bits & 2 != 0), Some(bits & 1 != 0)]);
    }
    timing.levels[2] = register.map(|bits| bits & 8 == 0);

    let mut imported = Imported::new(format, timing);
    if !is_used(settings) {
        imported.remark("lcd_used is 0, so these may be the figures of no real panel.");
    }
    if is_doubled {
        imported.remark(format!(
            "lcd_vt is {stated_total}, which counts half lines as on the A10, A13 and A20."
        ));
    }
    let depth = either("lcd_lvds_colordepth", "lcd_lvds_bitwidth")?;
    imported.mapping = match (depth, get("lcd_lvds_mode")?) {
        (Some(1), _) => Some(Mapping::new(Order::Jeida, 6)),
        (Some(0) | None, Some(0)) => Some(Mapping::new(Order::Vesa, 8)),
        (Some(0) | None, Some(1)) => Some(Mapping::new(Order::Jeida, 8)),
        _ => None,
    };
    if depth != Some(1) && get("lcd_frm")? == Some(1) {
        imported.remark(DITHERED);
    }
    imported.set_links(match either("lcd_lvds_if", "lcd_lvds_ch")? {
        // A 2 sends the same picture to two panels.
        Some(0 | 2) => Some(1),
        Some(1) => Some(2),
        _ => None,
    });
    imported.size_mm = get("lcd_width")?.zip(get("lcd_height")?);
    let swaps = SWAPS.map(|name| Ok::<_, String>((name, get(name)?.unwrap_or(0))));
    imported.remark_swaps(swaps.into_iter().collect::<Result<Vec<_>, _>>()?);
    wiring(settings, &mut imported)?;
    Ok(imported)
}

/// Adds the supply, the backlight's pin and its PWM. Mainline names pins in another way.
fn wiring(settings: &dyn Settings, imported: &mut Imported) -> Result<(), String> {
    let get = |name: &str| settings.number(name);
    for name in ["lcd_power", "lcd_bl_en"] {
        let Some(text) = settings.text(name).filter(|text| text != "\"none\"") else {
            continue;
        };
        let ours = match name {
            _ if get(&format!("{name}_used"))? == Some(0) => continue,
            "lcd_bl_en" => "blon-gpios",
            _ if text.starts_with('"') => "power-supply",
            _ => "enable-gpios",
        };
        imported.add(ours, format!("<{BOARD}>"));
        imported.remark(format!("For {ours}, the vendor's {name} is {text}."));
    }
    if get("lcd_pwm_used")? != Some(0) && get("lcd_pwm_not_used")? != Some(1) {
        let (channel, hz) = (get("lcd_pwm_ch")?, get("lcd_pwm_freq")?);
        let inverted = get("lcd_pwm_pol")?.is_some_and(|polarity| polarity != 0);
        let has_pwm = imported.add_pwm(channel.unwrap_or(0), hz.unwrap_or(0), inverted);
        if let Some(limit) = get("lcd_pwm_max_limit")?.filter(|&limit| has_pwm && limit < 255) {
            imported.remark(format!(
                "The vendor keeps the PWM's duty to {limit}/255, and this driver goes to 100 %."
            ));
        }
    }
    Ok(())
}
