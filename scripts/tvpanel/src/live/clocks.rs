// SPDX-License-Identifier: GPL-2.0

//! Reads the clock tree from debugfs.

use super::sysfs::{self, Device};
use crate::{tree::TreeNode, units::mhz};
use std::fmt;

/// What `fsl-ldb` calls its serial clock, which has 7 cycles for each pixel of a link.
pub(super) const SERIAL: &[&str] = &["ldb"];
/// What display controllers call their pixel clock.
pub(super) const PIXEL: &[&str] = &["pix", "pxlclk"];

#[derive(Default)]
pub(super) struct Clocks(Vec<Clock>);

pub(super) struct Clock {
    pub name: String,
    pub hz: u64,
    /// How far it is indented, which is further than its parent.
    depth: usize,
    /// The name and the rate of its parent.
    parent: Option<(String, u64)>,
    /// The devices that hold it, each with its own name for it.
    users: Vec<[String; 2]>,
}

impl Clocks {
    pub fn read() -> Result<Clocks, String> {
        sysfs::debug("clk/clk_summary").map(|text| Clocks::parse(&text))
    }

    /// A clock's line ends with its first user, and each further user has a line of its own.
    fn parse(text: &str) -> Clocks {
        let mut clocks: Vec<Clock> = Vec::new();
        for line in text.lines() {
            let words: Vec<_> = line.split_whitespace().collect();
            if let Some(Ok(hz)) = words.get(4).map(|rate| rate.parse()) {
                let depth = line.len() - line.trim_start().len();
                let parent = clocks.iter().rfind(|clock| clock.depth < depth);
                clocks.push(Clock {
                    name: words[0].into(),
                    hz,
                    depth,
                    parent: parent.map(|parent| (parent.name.clone(), parent.hz)),
                    users: Vec::new(),
                });
            }
            if let (Some(clock), [.., device, name]) = (clocks.last_mut(), &words[..]) {
                clock
                    .users
                    .push([device, name].map(|word| word.to_string()));
            }
        }
        Clocks(clocks)
    }

    /// The clock that the device of `node` holds under one of these names.
    pub fn of(&self, node: TreeNode<'_>, names: &[&str]) -> Option<&Clock> {
        let (device, _) = Device::holding(node)?;
        let holds = |[user, name]: &[String; 2]| *user == device.name && names.contains(&&name[..]);
        self.0.iter().find(|clock| clock.users.iter().any(holds))
    }
}

impl fmt::Display for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}", self.name, mhz(self.hz))?;
        match &self.parent {
            Some((name, hz)) => write!(f, ", from {name} at {}", mhz(*hz)),
            None => Ok(()),
        }
    }
}
