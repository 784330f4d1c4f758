// SPDX-License-Identifier: GPL-2.0

//! Reads U-Boot's video string.

use super::mode_text::{clock_of_period, whole};
use crate::{import::Imported, panel::timing::PanelTiming};

/// Reads `x:1366,y:768,...`, as in `CONFIG_VIDEO_LCD_MODE` or the variable `videomode`, if `lines`
/// start with it.
pub(super) fn read(lines: &[&str]) -> Option<Result<Imported, String>> {
    let pairs = |line: &str| -> Vec<(String, String)> {
        let line = line.replace(": ", ":");
        let items = line
            .split([',', ';', ' ', '"', '='])
            .filter_map(|item| item.rsplit_once(':'));
        items
            .map(|(key, value)| (key.rsplit(':').next().unwrap_or(key).into(), value.into()))
            .collect()
    };
    let mut all = pairs(lines[0]);
    if !["x", "y"]
        .iter()
        .all(|key| all.iter().any(|pair| pair.0 == *key))
    {
        return None;
    }
    // A string that was wrapped goes on after each comma.
    for pair in lines
        .windows(2)
        .take(16)
        .take_while(|pair| pair[0].ends_with(','))
    {
        all.extend(pairs(pair[1]));
    }
    let optional = |key: &str| {
        all.iter()
            .find(|pair| pair.0 == key)
            .map(|pair| whole(key, &pair.1))
            .transpose()
    };
    let get =
        |key: &str| optional(key)?.ok_or(format!("U-Boot's video string lacks \"{key}:\"; add it"));
    let read = || {
        let clock = match (optional("pclk_khz")?, optional("pclk")?) {
            (None, Some(ps)) => clock_of_period(ps)?,
            _ => get("pclk_khz")?.saturating_mul(1000),
        };
        let mut figures = [clock; 9];
        for (figure, key) in figures[1..]
            .iter_mut()
            .zip(["x", "ri", "hs", "le", "y", "lo", "vs", "up"])
        {
            *figure = get(key)?;
        }
        let mut timing = PanelTiming::exact(figures);
        let (sync, scan) = (optional("sync")?, optional("vmode")?.unwrap_or(0));
        timing.levels[..2].copy_from_slice(&[1, 2].map(|bit| sync.map(|sync| sync & bit != 0)));
        timing.flags.extend((scan & 1 != 0).then_some("interlaced"));
        timing.flags.extend((scan & 2 != 0).then_some("doublescan"));
        let mut imported = Imported::new("U-Boot's video string", timing.checked()?);
        imported.bpc = (optional("depth")? == Some(18)).then_some(6);
        Ok(imported)
    };
    Some(read())
}
