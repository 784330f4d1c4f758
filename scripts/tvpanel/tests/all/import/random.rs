// SPDX-License-Identifier: GPL-2.0

//! Writes random panels in each format, and reads them back.

use super::{edid, seeds::read, spaced};
use crate::{board, wired::timing};
use fastrand::Rng;
use std::path::Path;
use tvpanel::{
    import::{self, Imported},
    panel::{mapping_name, timing::figures},
};

const CASES: usize = 60;

/// A panel that every format can describe.
struct Panel {
    figures: [u32; 9],
    /// Whether HSYNC and VSYNC are active high, as 0 or 1.
    high: [u32; 2],
    /// Whether the mapping is JEIDA's, and whether there are two links, as 0 or 1.
    jeida: u32,
    dual: u32,
}

fn panels(seed: u64) -> Vec<Panel> {
    let mut rng = Rng::with_seed(seed);
    let ranges = [
        25..110,
        640..2561,
        1..256,
        1..200,
        0..256,
        480..1601,
        1..60,
        1..30,
        0..60,
    ];
    let panel = |_| {
        let mut figures = ranges.clone().map(|range| rng.u32(range));
        figures[0] *= 1_000_000;
        let [h, v, jeida, dual] = [(); 4].map(|()| rng.u32(..2));
        Panel {
            figures,
            high: [h, v],
            jeida,
            dual,
        }
    };
    (0..CASES).map(panel).collect()
}

impl Panel {
    fn totals(&self) -> [u32; 2] {
        [1, 5].map(|at| self.figures[at..at + 4].iter().sum())
    }

    #[track_caller]
    fn assert_timing(&self, found: Result<Imported, String>, text: &str) -> Imported {
        let found = found.unwrap_or_else(|why| panic!("{why}:\n{text}"));
        assert_eq!(figures(&found.timing.mode()), self.figures, "{text}");
        assert_eq!(
            found.timing.levels[..2],
            self.high.map(|high| Some(high == 1)),
            "{text}"
        );
        found
    }

    #[track_caller]
    fn assert_link(&self, found: &Imported, text: &str) {
        let mapping = ["vesa-24", "jeida-24"][self.jeida as usize];
        let link = (found.mapping.map(mapping_name), found.links);
        assert_eq!(link, (Some(mapping), Some(1 + self.dual)), "{text}");
    }

    /// A timing node that has `more` too.
    fn node(&self, more: &str) -> String {
        let [h, v] = self.high;
        let end = format!("hsync-active = <{h}>; vsync-active = <{v}>; {more} }};");
        format!(
            "display-timings {{ {} }};",
            timing("t", self.figures).replace("};", &end)
        )
    }

    /// Allwinner's settings, as the A20 or as a later SoC has them.
    fn allwinner(&self, is_a20: bool) -> Vec<(&'static str, u32)> {
        let ([clock, x, _, hs, hb, y, _, vs, vb], [ht, vt]) = (self.figures, self.totals());
        let bits = self.high[0] * 2 + self.high[1];
        let mut settings = vec![
            ("lcd_if", 3),
            ("lcd_dclk_freq", clock / 1_000_000),
            ("lcd_x", x),
            ("lcd_y", y),
            ("lcd_ht", ht),
            ("lcd_hbp", hs + hb),
            ("lcd_vbp", vs + vb),
            ("lcd_hspw", hs),
            ("lcd_vspw", vs),
            ("lcd_lvds_mode", self.jeida),
        ];
        settings.extend(match is_a20 {
            true => [
                ("lcd_vt", 2 * vt),
                ("lcd_lvds_ch", self.dual),
                ("lcd_io_cfg0", bits << 24),
            ],
            false => [
                ("lcd_vt", vt),
                ("lcd_lvds_if", self.dual),
                ("lcd_hv_sync_polarity", bits),
            ],
        });
        settings
    }
}

fn text(seed: u64, write: impl Fn(&Panel) -> String) {
    for panel in panels(seed) {
        let text = write(&panel);
        panel.assert_timing(read(&text), &text);
    }
}

/// Puts all the panels into one tree, each as a node whose body `write` gives.
fn tree(seed: u64, write: impl Fn(&Panel) -> String) {
    let panels = panels(seed);
    let nodes: Vec<_> = panels
        .iter()
        .enumerate()
        .map(|(at, panel)| format!("p{at} {{ {} }};", write(panel)))
        .collect();
    let tree = board::compile(&format!(
        "/dts-v1/; / {{ {} lvds {{ port {{ host: endpoint {{ }}; }}; }}; }};",
        nodes.concat()
    ));
    for (at, (panel, node)) in panels.iter().zip(&nodes).enumerate() {
        let found = import::read(&tree, Path::new("."), Some(&format!("/p{at}")));
        panel.assert_link(&panel.assert_timing(found, node), node);
    }
}

#[test]
fn amlogic() {
    tree(1, |panel| {
        let ([clock, x, _, hs, hb, y, _, vs, vb], [ht, vt]) = (panel.figures, panel.totals());
        let ([h, v], repack, dual) = (panel.high, 1 - panel.jeida, panel.dual);
        format!(
            "interface = \"lvds\"; basic_setting = <{x} {y} {ht} {vt} 8 16 9>; \
             lcd_timing = <{hs} {hb} {h} {vs} {vb} {v}>; clk_attr = <0 0 1 {clock}>; \
             lvds_attr = <{repack} {dual} 0 0>;"
        )
    });
}

#[test]
fn allwinner() {
    tree(2, |panel| {
        let settings = panel.allwinner(false).into_iter();
        settings
            .map(|(name, value)| format!("{name} = <{value}>;"))
            .collect::<Vec<_>>()
            .concat()
    });
}

#[test]
fn rockchip() {
    tree(3, |panel| {
        panel.node(&format!(
            "screen-type = <{}>; lvds-format = <{}>;",
            2 + panel.dual,
            panel.jeida
        ))
    });
}

#[test]
fn common_node() {
    tree(4, |panel| {
        let ports = ["port@0 { }; port@1 { };", ""][1 - panel.dual as usize];
        let lone = "port { endpoint { remote-endpoint = <&host>; }; };";
        let graph = if ports.is_empty() {
            lone.into()
        } else {
            format!("ports {{ {ports} }};")
        };
        format!(
            "bus-format = <{}>; {} {graph}",
            0x1011 + panel.jeida,
            panel.node("")
        )
    });
}

#[test]
fn fex() {
    let mut rng = Rng::with_seed(5);
    for panel in panels(5) {
        let mut settings = panel.allwinner(rng.bool());
        rng.shuffle(&mut settings);
        let lines = settings.iter().map(|(name, value)| match rng.u8(..3) {
            0 => format!("{name}={value:#x}\r\n"),
            1 => format!(";{name} = 7\n{name}\t= {value} ; was 7\n"),
            _ => format!("{name} = {value}\n"),
        });
        let text = format!(
            "[lcd0_para]\n{}[other]\nlcd_x = 1\n",
            lines.collect::<String>()
        );
        panel.assert_link(&panel.assert_timing(read(&text), &text), &text);
    }
}

#[test]
fn config_txt() {
    text(6, |panel| {
        let [clock, x, hf, hs, hb, y, vf, vs, vb] = panel.figures;
        let [h, v] = [0, 1]
            .map(|at| [["hsync-invert", "vsync-invert"][at], "rgb888"][panel.high[at] as usize]);
        format!(
            "dtoverlay=vc4-kms-dpi-generic,{h},hactive={x},hfp={hf},hsync={hs},hbp={hb}\n\
             dtparam=vactive={y},vfp={vf},vsync={vs},vbp={vb}\ndtparam={v},clock-frequency={clock}\n"
        )
    });
    for panel in panels(7) {
        let [clock, x, hf, hs, hb, y, vf, vs, vb] = panel.figures;
        let name = ["dpi_timings=", "hdmi_timings "][panel.dual as usize];
        let text = format!("{name}{x} 1 {hf} {hs} {hb} {y} 0 {vf} {vs} {vb} 0 0 0 60 0 {clock} 3");
        assert_eq!(
            figures(&read(&text).unwrap().timing.mode()),
            panel.figures,
            "{text}"
        );
    }
}

#[test]
fn edid_in_hex() {
    text(8, |panel| {
        let ([clock, x, hf, hs, _, y, vf, vs, _], [ht, vt]) = (panel.figures, panel.totals());
        let (clock, h_blank, v_blank) = (clock / 10_000, ht - x, vt - y);
        let descriptor = [
            clock,
            clock >> 8,
            x,
            h_blank,
            (x >> 8 << 4) + (h_blank >> 8),
            y,
            v_blank,
            y >> 8 << 4,
            hf,
            hs,
            vf % 16 * 16 + vs % 16,
            vf / 16 * 4 + vs / 16,
        ];
        let mut bytes = edid();
        bytes[54..66].copy_from_slice(&descriptor.map(|byte| byte as u8));
        bytes[71] = (0x18 + 4 * panel.high[1] + 2 * panel.high[0]) as u8;
        bytes[127] = bytes[..127]
            .iter()
            .fold(0u8, |sum, byte| sum.wrapping_sub(*byte));
        let rows = bytes
            .chunks(16)
            .enumerate()
            .map(|(at, row)| match (panel.dual, panel.jeida) {
                (0, 0) => spaced(row, 16, ""),
                (0, _) => format!("0x{},", spaced(row, 1, ", 0x")),
                (_, size) => format!("{:08x}: {}", 16 * at, spaced(row, 1 + size as usize, " ")),
            });
        rows.collect::<Vec<_>>().join("\n")
    });
}

#[test]
fn modeline() {
    text(9, |panel| {
        let ([clock, x, hf, hs, _, y, vf, vs, _], [ht, vt]) = (panel.figures, panel.totals());
        let [h, v] = panel.high.map(|high| ["-", "+"][high as usize]);
        let edges =
            [x, x + hf, x + hf + hs, ht, y, y + vf, y + vf + vs, vt].map(|edge| edge.to_string());
        format!(
            "Modeline \"{x}x{y}\" {}.00 {} {h}hsync {v}vsync",
            clock / 1_000_000,
            edges.join(" ")
        )
    });
}

#[test]
fn fb_modes() {
    text(10, |panel| {
        let [clock, x, hf, hs, hb, y, vf, vs, vb] = panel.figures;
        let [h, v] = panel.high.map(|high| ["low", "high"][high as usize]);
        let period = 1_000_000 / (clock / 1_000_000);
        format!(
            "mode \"m\"\ngeometry {x} {y} {x} {y} 32\ntimings {period} {hb} {hf} {vb} {vf} {hs} {vs}\n\
             hsync {h}\nvsync {v}\nendmode"
        )
    });
}

#[test]
fn u_boot() {
    text(11, |panel| {
        let [clock, x, hf, hs, hb, y, vf, vs, vb] = panel.figures;
        let (khz, sync) = (clock / 1000, panel.high[0] + 2 * panel.high[1]);
        format!("x:{x},y:{y},pclk_khz:{khz},le:{hb},ri:{hf},up:{vb},lo:{vf},hs:{hs},vs:{vs},sync:{sync}")
    });
}
