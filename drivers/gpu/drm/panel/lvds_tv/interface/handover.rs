// SPDX-License-Identifier: GPL-2.0

//! The probes of the devices that may stop the boot loader's video.
//!
//! No host takes that video over, and none tells the panel what it does to it.

use kernel::{
    device::Device,
    prelude::*,
    sync::Arc, //
};

use crate::{
    abstractions::{
        bus::{
            BusEvent,
            BusHandler,
            BusWatch, //
        },
        device,
        of::OfNode, //
    },
    controller::Controller,
    spec::sequence::Request, //
};

/// Watches those probes, if the panel was found powered.
pub(crate) fn watch(panel: &Arc<Controller>) -> Result<Option<BusWatch>> {
    match panel.read(|state| state.sequence.video_may_run()) {
        Some(true) => BusWatch::new(panel.clone() as Arc<dyn BusHandler>).map(Some),
        _ => Ok(None),
    }
}

impl BusHandler for Controller {
    fn event(&self, dev: &Device, event: BusEvent) {
        let nodes = &self.sources.nodes;
        let Some(node) = OfNode::of(dev).filter(|node| nodes.contains(node)) else {
            return;
        };

        match event {
            BusEvent::Added => {}
            BusEvent::Present if !device::has_driver(dev) => {}
            // A driver that is there already proves nothing. Its probe may yet be deferred, or it
            // may be sending video to an earlier binding of this panel.
            BusEvent::Present | BusEvent::Probing => self.request(Request::Yield),
            BusEvent::Bound => {
                let stops =
                    nodes.first() == Some(&node) && self.sources.habits.at_probe.stops(&node);

                self.request(Request::after_probe(stops));
            }
        }
    }
}
