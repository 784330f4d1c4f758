// SPDX-License-Identifier: GPL-2.0

//! All that is known of one host: its public [`Host`], and the facts that only this crate uses.

use super::{controllers::Controller, table, Host, Linux};

/// One entry of the table.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub host: Host,
    /// Whether `tests/bench` runs its driver. If not, the entry comes from reading that.
    pub run: bool,
    /// Whose kernel has its driver, if mainline does not.
    pub vendor: Option<&'static str>,
    /// The display controller that its SoC has. With none, the tree has to show what feeds it.
    pub controller: Option<&'static Controller>,
    /// Where its pixel clock comes from.
    pub clocking: Clocking,
    /// Its serial clock, which a board may feed from a fixed clock.
    pub serial: Option<Serial>,
    /// What else a whole board's tree must have for it.
    pub parts: Parts,
    /// A fault of its driver that no tree mends, and that leaves the picture as it is.
    pub fault: Option<&'static str>,
}

/// What a host's drivers were seen to need of the SoC's own description.
#[derive(Clone, Copy)]
pub(crate) struct Parts {
    /// The properties of the node with its compatible.
    pub own: &'static [&'static str],
    /// Those of the channel that has its ports.
    pub channel: &'static [&'static str],
    /// Those of the node that gathers the display's parts.
    pub engine: &'static [&'static str],
    pub input: Input,
}

/// How a host is linked to what feeds it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Input {
    /// It needs no such link, or that is not known.
    None,
    /// The controller finds it.
    Found,
    /// It also looks for the controller, from its port 0.
    Sought,
    /// It does so from endpoint 0 alone.
    SoughtAtFirst,
    /// It alone looks, from each of its endpoints, and gives up at one that leads nowhere.
    SoughtFromEach,
}

/// Where a host's pixel clock comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Clocking {
    /// From a clock driver or a firmware whose rates the tree does not show.
    Unseen,
    /// From a PLL that makes all that [`Host::clock`] allows.
    Own,
    /// From [`Host::pll`], which makes only these rates, the fastest first, or any if none is listed.
    Pll(&'static [u32]),
    /// From the parent that the tree gives the clock of an i.MX6's channel.
    Imx6Parent,
    /// Its driver puts 74.25 MHz a link in place of the mode's.
    Forced,
    /// From the display controller.
    Controller,
    /// It divides the DSI clock, as suits this many lanes or else as many as there are.
    DividesDsi(Option<u32>),
    /// It recovers it from the video on the DSI link.
    RecoversDsi,
}

/// A clock at 7 times the pixel clock, by its name in `clock-names`.
#[derive(Clone, Copy)]
pub(crate) enum Serial {
    /// That of one link.
    PerLink(&'static str),
    /// That of all links together.
    Whole(&'static str),
}

impl Host {
    pub(crate) fn entry(&self) -> &'static Entry {
        let mut earlier = table::EARLIER.iter().map(|(_, entry)| entry);
        let earlier = earlier.find(|entry| std::ptr::eq(&entry.host, self));
        let newest = || {
            table::ENTRIES
                .iter()
                .find(|entry| entry.host.name == self.name)
        };
        earlier.or_else(newest).unwrap_or(&table::READ)
    }

    /// Whether the project's tests run its driver, in QEMU. If not, the driver was only read.
    pub fn is_run(&self) -> bool {
        self.entry().run
    }

    /// Whose kernel has its driver, if mainline does not.
    pub fn vendor(&self) -> Option<&'static str> {
        self.entry().vendor
    }

    /// The host as this series has it, or as the next one that was read does.
    pub fn in_linux(&'static self, linux: Linux) -> &'static Host {
        let judge = Linux::judges(Some(linux)).pop().unwrap_or(linux);
        let earlier = self.earlier().filter(|&(last, _)| judge <= last);
        earlier.map_or(self, |(_, host)| host)
    }

    /// The host as it was before its driver changed, and the last series that has it so.
    pub(crate) fn earlier(&self) -> Option<(Linux, &'static Host)> {
        let mut all = table::EARLIER.iter();
        let (last, entry) = all.find(|(_, entry)| entry.host.name == self.name)?;
        Some((*last, &entry.host))
    }
}
