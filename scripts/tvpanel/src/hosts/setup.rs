// SPDX-License-Identifier: GPL-2.0

//! A known host as one board's tree sets it up.

use super::{Host, Linux, Pairing};
use crate::tree::{
    graph::{self, EVEN, ODD, SECONDARY},
    TreeNode,
};

/// The host of one panel, as the tree sets it up.
#[derive(Clone)]
pub struct HostSetup<'a> {
    /// Its kind.
    pub host: &'static Host,
    /// The node that has its ports.
    pub node: TreeNode<'a>,
    /// The node that has its compatible, which may be the same one.
    pub controller: TreeNode<'a>,
    /// Its endpoints that the panel points to, the first link's first.
    pub feeds: Vec<TreeNode<'a>>,
    /// The rate that the tree gives its PLL, and the node that gives it.
    pub pll: Option<(u32, TreeNode<'a>)>,
}

/// Whether the port at the far end of a link is marked for the odd or for the even pixels.
fn takes_odd(far_end: Option<TreeNode<'_>>) -> Option<bool> {
    let port = far_end?.parent()?;
    (port.has(ODD) != port.has(EVEN)).then(|| port.has(ODD))
}

impl<'a> HostSetup<'a> {
    /// Finds the host of `panel`, if it has one and that is known.
    pub fn of(panel: TreeNode<'a>) -> Option<HostSetup<'a>> {
        HostSetup::in_linux(panel, Linux::NEWEST)
    }

    /// Does what [`HostSetup::of`] does, for this series.
    pub(crate) fn in_linux(panel: TreeNode<'a>, linux: Linux) -> Option<HostSetup<'a>> {
        // An i.MX6 channel may hold the timings itself, in place of a panel.
        let own = Host::of(panel).map(|_| panel);
        let mut feeds = if own.is_some() {
            Vec::new()
        } else {
            graph::feeds(panel)
        };
        feeds.sort_by_key(|&feed| {
            let device = graph::device(feed);
            let channel = device.cell("reg").filter(|_| !device.has("compatible"));
            let follows = !device.has("renesas,companion");
            (
                device.has(SECONDARY),
                follows,
                channel,
                graph::port_number(feed),
            )
        });
        let fed = feeds.first().map(|&feed| graph::device(feed));
        let node = own.or(fed).or_else(|| graph::holder(panel))?;
        let (host, controller) = Host::of(node)?;
        let setup = HostSetup {
            host: host.in_linux(linux),
            node,
            controller,
            feeds,
            pll: None,
        };
        Some(HostSetup {
            pll: setup.find_pll(),
            ..setup
        })
    }

    /// The node that has a property: the one with the ports, or else the controller.
    pub fn with(&self, property: &str) -> Option<TreeNode<'a>> {
        [self.node, self.controller]
            .into_iter()
            .find(|node| node.has(property))
    }

    /// The number of links that the host sends, if the tree shows it.
    pub fn known_links(&self) -> Option<u32> {
        self.links()
            .ok()
            .filter(|_| self.host.pairing != Pairing::Unseen)
    }

    /// The number of links that the host's driver sets up, or why it refuses the tree.
    pub fn links(&self) -> Result<u32, String> {
        let path = self.node.path();
        let output = |place| graph::far_end(self.node, *self.host.outputs.get(place)?);
        let (first, second, required) = match self.host.pairing {
            Pairing::Never | Pairing::Unseen => return Ok(1),
            Pairing::SecondPort => return Ok(1 + u32::from(output(1).is_some())),
            Pairing::Property(name, value) => {
                let is_set = self.controller.string(name).unwrap_or("") == value;
                return Ok(1 + u32::from(self.controller.has(name) && is_set));
            }
            Pairing::Marks { required } if self.host.outputs.len() == 1 => {
                let Some(other) = self.other_channel() else {
                    return Ok(1);
                };
                (
                    output(0),
                    graph::far_end(other, self.host.outputs[0]),
                    required,
                )
            }
            Pairing::Marks { required } => match (output(0), output(1)) {
                (first @ Some(_), second @ Some(_)) => (first, second, required),
                _ => return Ok(1),
            },
            Pairing::Companion { property, required } => {
                let Some(companion) = self.companion(property) else {
                    return Ok(1);
                };
                // The property may name the controller above the channel that has the ports.
                let mut nodes = [companion].into_iter().chain(companion.children());
                let port = self.host.outputs[0];
                let second = nodes.find_map(|node| {
                    let end = graph::endpoints(node, port).find(|&end| graph::number(end) == 0);
                    end.and(graph::far_end(node, port))
                        .filter(|_| node.is_enabled())
                });
                if second.is_none() && required {
                    return Err(format!(
                        "{path} does not probe, since its companion {} leads to no panel; enable \
                         and link that, or remove {property}",
                        companion.path()
                    ));
                }
                self.check_secondary(property)?;
                (output(0), second, required)
            }
        };
        match (takes_odd(first), takes_odd(second)) {
            (Some(first), Some(second)) if first != second => Ok(2),
            _ if required => Err(format!(
                "{path} does not probe with two links to unmarked ports; mark one of the panel's \
                 ports {ODD} and the other {EVEN}"
            )),
            _ => Ok(1),
        }
    }

    /// The enabled channel beside the host's own, in a controller that has channels.
    pub(crate) fn other_channel(&self) -> Option<TreeNode<'a>> {
        let mut channels = self.controller.children_named(self.node.base_name());
        channels.find(|&other| other != self.node && other.is_okay())
    }

    /// The panel that one of the controller's channels leads to.
    pub(crate) fn panel_of(&self, channel: TreeNode<'a>) -> Option<TreeNode<'a>> {
        graph::far_end(channel, *self.host.outputs.first()?).map(graph::device)
    }

    /// Of two OLDIs that name a companion, the one with the even pixels must be the secondary, and
    /// the other must not.
    fn check_secondary(&self, companion: &str) -> Result<(), String> {
        for &feed in self
            .feeds
            .iter()
            .filter(|_| companion == "ti,companion-oldi")
        {
            let oldi = graph::device(feed);
            let is_second = graph::number(oldi) > 0;
            // Swapped links are reported as that.
            let is_straight = takes_odd(graph::remote(feed)) == Some(!is_second);
            if is_straight && oldi.has(companion) && oldi.has(SECONDARY) != is_second {
                let (verb, place) = if is_second {
                    ("add", "to")
                } else {
                    ("remove", "from")
                };
                return Err(format!(
                    "the whole display controller fails its probe unless the OLDI with the even \
                     pixels, and no other, is the secondary; {verb} {SECONDARY} {place} {}",
                    oldi.path()
                ));
            }
        }
        Ok(())
    }

    /// The second transmitter that `property` names. It may stand in either of the two.
    pub(crate) fn companion(&self, property: &str) -> Option<TreeNode<'a>> {
        if let Some(owner) = self.with(property) {
            return owner.target(property);
        }
        let (_, other) = Host::of(graph::device(*self.feeds.get(1)?))?;
        (other.target(property) == Some(self.controller)).then_some(other)
    }

    /// Whether the panel wants the even pixels from the host's first link.
    pub fn is_swapped(&self) -> bool {
        self.feeds.len() == 2 && takes_odd(graph::remote(self.feeds[0])) == Some(false)
    }

    /// The number of DSI lanes, if the host is a bridge from DSI and finds a number that it takes.
    pub fn lanes(&self) -> Option<u32> {
        let dsi = self.host.dsi?;
        let input = graph::endpoints(self.node, 0).next()?;
        let source = graph::remote(input).filter(|_| dsi.lanes_at_source);
        let count = |end: TreeNode<'_>| end.cells("data-lanes").len() as u32;
        let mut counts = [input].into_iter().chain(source).map(count);
        counts.find(|lanes| (1..=4).contains(lanes))
    }

    /// The device that feeds the host.
    pub fn source(&self) -> Option<TreeNode<'a>> {
        graph::far_end(self.node, 0).map(graph::device)
    }
}
