// SPDX-License-Identifier: GPL-2.0

//! Our overlays, on the trees of their real boards.

use bench::{sheet::*, Panel, Signal::*};

use crate::{
    board::Board,
    catalogue::Clock,
    sequence::{assert_cycles, assert_takes_over, NONE, PLL_STOPS, POWER_STAYS},
};

fn evk(panel: Panel) -> Board {
    Board::with_overlay("imx8mp-evk", panel.without(&[Sellvds]), "")
}

fn beagleplay(panel: Panel) -> Board {
    Board::with_overlay("k3-am625-beagleplay", panel.without(&[Sellvds]), "arm64/ti")
}

/// Has the boot loader leave on these lines of the GPIO chip that has each of them.
fn light(board: &mut Board, lines: &[&str], supplies: &[&str], pwm_ns: [u32; 2]) {
    let paths: Vec<_> = board.tree.all().into_iter().map(|(path, _)| path).collect();

    for path in paths {
        let node = board.tree.at(&path);
        let names = node.strings("gpio-line-names").into_iter().enumerate();
        let high = names
            .filter(|(_, name)| lines.contains(name))
            .map(|(line, _)| 1 << line)
            .sum();

        match node.strings("compatible")[..] {
            ["test,bench-gpio"] => {
                node.set_cells("bench,high", &[high]);
                node.set_cells("bench,outputs", &[high]);
            }
            ["test,bench-pwm"] => node.set_cells("bench,running", &pwm_ns),
            _ if supplies.contains(&&*path) => node.set_cells("regulator-boot-on", &[]),
            _ => {}
        }
    }
}

#[test]
fn the_imx8mp_evk_cycles() {
    assert_cycles(&evk(Panel::new(&V315H1_P02)), Clock::Fixed, NONE);
}

#[test]
fn the_imx8mp_evk_takes_over() {
    let mut board = evk(Panel::new(&V315H1_P02).left_on(&[Lvds]));

    light(
        &mut board,
        &["a.vcc"],
        &["/regulator-panel-vcc"],
        [100_000; 2],
    );
    assert_takes_over(&board, Clock::Fixed, PLL_STOPS);
}

#[test]
fn the_beagleplay_cycles() {
    assert_cycles(&beagleplay(Panel::new(&V315B5_LE3)), Clock::Any, NONE);
}

#[test]
fn the_beagleplay_takes_over() {
    let mut board = beagleplay(Panel::new(&V315B5_LE3).left_on(&[Lvds]));
    let supplies = ["/regulator-panel-vcc", "/regulator-panel-vbl"];

    light(
        &mut board,
        &["a.vcc", "a.vbl", "a.blon"],
        &supplies,
        [6_250_000, 2_875_000],
    );
    assert_takes_over(&board, Clock::Any, NONE);
}

#[test]
fn the_stm32mp257f_ev1_cycles() {
    // No line shows its VCC, which is always on.
    let panel = Panel::new(&V320B1_L07).without(&[Vcc, V33, Vaa, Vref, Vgl, Vgh]);

    assert_cycles(
        &Board::with_overlay("stm32mp257f-ev1", panel, ""),
        Clock::FirstMode,
        (&[], POWER_STAYS.1),
    );
}
