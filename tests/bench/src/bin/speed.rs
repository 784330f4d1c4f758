// SPDX-License-Identifier: GPL-2.0

//! `make bench`: the driver against the datasheets' floor and against mainline.

use bench::{sheet, speed::Speed};

fn row(model: &str, driver: &str, speed: Speed) {
    let Speed {
        light,
        off,
        dark,
        broken,
    } = speed;

    println!("{model:<12}{driver:<22}{light:>9.1}{off:>12.1}{dark:>13.1}{broken:>14}");
}

fn main() {
    println!("Milliseconds of instruction-counted time\n");
    println!("{:34} to light  off blocks  mode change  rules broken", "");
    for sheet in sheet::ALL {
        row(sheet.data.name, "floor", Speed::floor(sheet));
        row("", "panel_lvds_tv", Speed::ours(sheet));
        if sheet.data.name == sheet::V315B5_LE3.data.name {
            row("", "mainline, all delays", Speed::mainline(true));
            row("", "mainline, no delays", Speed::mainline(false));
        }
    }
}
