// SPDX-License-Identifier: GPL-2.0

//! The hosts that can drive a panel on the bench, and their nodes.

use crate::{
    panel::{gpio, ports},
    Panel,
    Signal::Lvds,
};

/// What drives LVDS and calls the panel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Host {
    /// Mainline's `arcpgu` and `lvds-codec`.
    Mainline,
    /// Mainline's `arcpgu` and `fsl-ldb`, over plain memory.
    Ldb,
    /// Mainline's `ti-sn65dsi83` on the fixture's model of that chip, fed by [`Host::Kms`].
    Sn65,
    /// Mainline's `stm-drm` and its LVDS driver, over plain memory and with the STM32MP255's fixed
    /// clock. Only the boot loader's LVDS is logged.
    Stm32,
    /// The fixture's display controller, which has the ways of real ones.
    Kms,
    /// The fixture's host that calls the panel with no DRM device at all.
    Direct,
    /// A pipeline of real drivers, in a tree of its own that holds the panel's nodes too.
    Pipeline,
    None,
}

/// The address of the `index`th panel's display controller.
pub fn arcpgu_registers(index: usize) -> usize {
    0x4f00_0000 + 0x1000 * index
}

/// The address of the block that holds the registers of the `index`th panel's `fsl-ldb`.
pub fn ldb_registers(index: usize) -> usize {
    arcpgu_registers(index) + 0x10_0000
}

impl Host {
    /// Its modules other than DRM's helpers and the fixture, in the order of loading.
    pub(crate) fn modules(self) -> &'static [&'static str] {
        match self {
            Host::Mainline => &["lvds-codec", "arcpgu"],
            Host::Ldb => &["fsl-ldb", "arcpgu"],
            Host::Sn65 => &["regmap-i2c", "ti-sn65dsi83", "bench_kms"],
            Host::Stm32 => &["lvds", "stm-drm"],
            Host::Kms => &["bench_kms"],
            Host::Direct | Host::Pipeline | Host::None => &[],
        }
    }

    /// Whether it is a pin of the panel's GPIO chip that shows when LVDS runs.
    pub(crate) fn has_lvds_gpio(self) -> bool {
        matches!(self, Host::Mainline | Host::Direct | Host::None)
    }
}

impl Panel {
    /// The name of the platform device that is the `index`th panel's display controller.
    pub fn display(&self, index: usize) -> String {
        match self.host {
            Host::Kms | Host::Sn65 => format!("{}-host", self.name),
            _ => format!("{:x}.{}-display", arcpgu_registers(index), self.name),
        }
    }

    /// The endpoint `here`, which is connected to the endpoint `there`.
    fn endpoint(&self, here: &str, there: &str, more: &str) -> String {
        let name = &self.name;

        format!("{name}_{here}: endpoint {{ remote-endpoint = <&_{there}>; {more} }};")
    }

    /// One end of an LVDS link, or nothing if the host does not connect that link in the graph.
    pub(crate) fn link_end(&self, link: u32, here: &str, there: &str) -> String {
        let links = match self.host {
            Host::Ldb | Host::Sn65 | Host::Pipeline => self.sheet.data.links,
            Host::Mainline | Host::Stm32 | Host::Kms => 1,
            Host::Direct | Host::None => 0,
        };

        match link < links {
            true => self.endpoint(&format!("{here}{link}"), &format!("{there}{link}"), ""),
            false => String::new(),
        }
    }

    /// The contents of a transmitter's two output ports.
    fn outputs(&self) -> [String; 2] {
        [(0, "odd"), (1, "even")].map(|(link, pixels)| {
            let end = self.link_end(link, "out", "in");

            match self.sheet.data.links {
                2 => format!("dual-lvds-{pixels}-pixels; {end}"),
                _ => end,
            }
        })
    }

    fn arcpgu(&self, index: usize) -> String {
        let (name, registers) = (&self.name, arcpgu_registers(index));
        let output = self.endpoint("pixels_out", "pixels_in", "");

        self.node("clock", CLOCK)
            + &format!(
                r#"/ {{ {name}-display@{registers:x} {{
                    compatible = "snps,arcpgu"; reg = <0 {registers:#x} 0 0x1000>;
                    clocks = <&_clock>; clock-names = "pxlclk"; port {{ {output} }};
                }}; }};"#
            )
    }

    fn stm32(&self, index: usize, label: &str, ports: &str) -> String {
        let (name, ltdc, lvds) = (&self.name, arcpgu_registers(index), ldb_registers(index));
        let output = self.endpoint("pixels_out", "pixels_in", "");
        // The controller's version and its flag for a new frame, and the lock of the LVDS PLL.
        let (flags, lock) = (ltdc + 0x38, lvds + 0x10c8);
        let interrupts = ltdc + 0x34;
        let soc = format!(
            r#"compatible = "test,bench-soc"; #reset-cells = <1>; {label}
               interrupt-controller; #interrupt-cells = <1>; #address-cells = <0>;
               bench,vblank-enable = <{interrupts} 1>;
               bench,preset = <{ltdc} 0x040101 {flags} 1 {lock} 1>;"#
        );
        let fixed =
            r#"compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <54000000>;"#;

        self.node("soc", &soc)
            + &self.node("clock", fixed)
            + &format!(
                r#"/ {{
                    {name}-display@{ltdc:x} {{
                        compatible = "st,stm32mp255-ltdc"; reg = <0 {ltdc} 0 0x1000>;
                        interrupts-extended = <&_soc 0>, <&_soc 1>;
                        clocks = <&_clock>, <&apb>, <&_transmitter>;
                        clock-names = "lcd", "bus", "lvds"; port {{ {output} }};
                    }};
                    {name}_transmitter: {name}-transmitter@{lvds:x} {{
                        compatible = "st,stm32mp255-lvds", "st,stm32mp25-lvds";
                        reg = <0 {lvds} 0 0x2000>; #clock-cells = <0>; resets = <&_soc 0>;
                        clocks = <&apb>, <&apb>; clock-names = "pclk", "ref"; {ports}
                    }};
                }};"#
            )
    }

    fn kms(&self, properties: &str, output: &str) -> String {
        self.node(
            "host",
            &format!(r#"compatible = "test,bench-kms"; {properties} port {{ {output} }};"#),
        )
    }

    pub(crate) fn host_nodes(&self, index: usize) -> String {
        let (name, lvds) = (&self.name, gpio(Lvds));
        let label = format!(r#"label = "{name}.lvds";"#);
        let input = |more| self.endpoint("pixels_in", "pixels_out", more);
        let [first, second] = &self.outputs();
        let running = match self.was_left_on(Lvds) {
            true => "bench,running;",
            false => "",
        };

        match self.host {
            Host::Pipeline | Host::None => String::new(),
            Host::Direct => self.node(
                "host",
                &format!(
                    r#"compatible = "test,bench-host"; bench,panel = <&_panel>;
                       lvds-gpios = <&_gpio {lvds} 0>;"#
                ),
            ),
            Host::Kms => self.kms(&label, &self.link_end(0, "out", "in")),
            Host::Mainline => {
                let ports = ports(&[&input(""), &self.link_end(0, "out", "in")]);
                let encoder = format!(
                    r#"compatible = "lvds-encoder"; powerdown-gpios = <&_gpio {lvds} 1>; {ports}"#
                );

                self.node("encoder", &encoder) + &self.arcpgu(index)
            }
            Host::Ldb => {
                let (registers, ports) =
                    (ldb_registers(index), ports(&[&input(""), first, second]));
                let block = format!(
                    r#"/ {{ {name}-syscon@{registers:x} {{
                        compatible = "syscon", "simple-mfd"; reg = <0 {registers:#x} 0 0x1000>;
                        ldb {{
                            compatible = "fsl,imx8mp-ldb";
                            clocks = <&_serial>; clock-names = "ldb"; {ports}
                        }};
                    }}; }};"#
                );

                self.node("serial", &format!("{CLOCK} {label} {running}"))
                    + &block
                    + &self.arcpgu(index)
            }
            Host::Stm32 => {
                let label = if running.is_empty() { "" } else { &label };

                self.stm32(index, label, &ports(&[&input(""), first]))
            }
            Host::Sn65 => {
                let ports = ports(&[&input("data-lanes = <1 2 3 4>;"), "", first, second]);
                let model = 82 + self.sheet.data.links;
                let chip = format!(
                    r#"compatible = "test,bench-sn65"; {label} {running}
                       gpio-controller; #gpio-cells = <2>; #address-cells = <1>; #size-cells = <0>;
                       bridge@2c {{
                           compatible = "ti,sn65dsi{model}"; reg = <0x2c>;
                           enable-gpios = <&_sn65 0 0>; {ports}
                       }};"#
                );

                self.kms("bench,dsi;", &self.endpoint("pixels_out", "pixels_in", ""))
                    + &self.node("sn65", &chip)
            }
        }
    }
}

const CLOCK: &str = r#"compatible = "test,bench-clk"; #clock-cells = <0>;"#;
