// SPDX-License-Identifier: GPL-2.0

//! `make bench`: the driver against the datasheets' floor and against mainline.

use bench::{sheet, speed::Speed, Host, Panel};

fn row(model: &str, what: &str, speed: Speed) {
    let Speed {
        light,
        cold_boot,
        off,
        dark,
        broken,
    } = speed;

    println!(
        "{model:<12}{what:<22}{light:>9.1}{cold_boot:>11.1}{off:>12.1}{dark:>13.1}{broken:>14}"
    );
}

fn main() {
    println!("Milliseconds of instruction-counted time. With stated rises, the difference from");
    println!("the row above is the lateness of the regulator core.\n");
    println!(
        "{:34} to light  cold boot  off blocks  mode change  rules broken",
        ""
    );
    for sheet in sheet::ALL {
        let behind = |host| Speed::ours(Panel::new(sheet).host(host));

        row(sheet.data.name, "floor", Speed::floor(sheet));
        row("", "panel_lvds_tv", behind(Host::Mainline));
        row("", "  with stated rises", Speed::with_stated_rises(sheet));
        if sheet.data.name == sheet::V315B5_LE3.data.name {
            row("", "  behind fsl-ldb", behind(Host::Ldb));
            row("", "  behind an SN65DSI83", behind(Host::Sn65));
            row("", "  behind vblank waits", Speed::with_vblank(sheet));
            row("", "mainline, all delays", Speed::mainline(true));
            row("", "mainline, no delays", Speed::mainline(false));
        }
    }
}
