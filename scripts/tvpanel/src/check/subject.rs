// SPDX-License-Identifier: GPL-2.0

//! The panel under check, and what follows from its node, its model and its host together.

use crate::{
    hosts::HostSetup,
    panel::{ForeignDriver, StatedVideo},
    spec::dt::LINK_COUNTS,
    spec::{
        dt::Config,
        model::{Mapping, Model},
        timing::Mode,
    },
    tree::TreeNode,
};

/// What is known of the panel that is being checked.
///
/// A node that the probe refuses, or that is another driver's, has no `config`. What it has `stated`
/// then lets the other checks go on.
pub(super) struct Subject<'a> {
    pub node: TreeNode<'a>,
    pub model: Option<&'static Model>,
    pub foreign: Option<ForeignDriver>,
    pub config: Option<Config>,
    pub stated: StatedVideo,
    pub setup: Option<HostSetup<'a>>,
}

impl Subject<'_> {
    pub fn is_ours(&self) -> bool {
        self.foreign.is_none()
    }

    pub fn mapping(&self) -> Option<Mapping> {
        let stated = self.config.as_ref().map(|config| config.mapping);
        stated
            .or(self.stated.mapping)
            .or(self.model.map(|model| model.mapping))
    }

    pub fn modes(&self) -> Vec<Mode> {
        match (&self.config, &self.stated.timing, self.model) {
            (Some(config), ..) => config.modes.as_slice().to_vec(),
            (_, Some(Ok(timing)), _) => vec![timing.mode()],
            (_, None, Some(model)) if !self.node.has("pixel-clock-hz") => {
                model.modes().as_slice().to_vec()
            }
            _ => Vec::new(),
        }
    }

    /// The number of links that the node insists on. A lone `port` takes what the host sends.
    pub fn stated_links(&self) -> Option<u32> {
        let counted = self
            .node
            .child_named("timing-window")
            .and_then(|table| table.cell("link-count"));
        let known = self.model.map(|model| model.window.links);
        known
            .or(counted.filter(|links| LINK_COUNTS.contains(links)))
            .or(self.stated.links)
    }

    /// The number of links that the host sends, if it is known and takes the tree.
    pub fn sent_links(&self) -> Option<u32> {
        self.setup.as_ref()?.known_links()
    }

    pub fn links(&self) -> Option<u32> {
        let assumed = self.config.as_ref().map(|config| config.links);
        self.stated_links().or(self.sent_links()).or(assumed)
    }
}
