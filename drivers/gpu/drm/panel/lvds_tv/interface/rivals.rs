// SPDX-License-Identifier: GPL-2.0

//! Keeps other drivers from the panels' devices.
//!
//! `panel-lvds` or `panel-simple` may match a node too. The driver core tries drivers in the order
//! in which they registered, and the next one when a probe fails or defers. Those two would power
//! a panel that we have refused, and keep no sequence.

use kernel::{
    device::Device,
    sync::Arc, //
};

use crate::{
    abstractions::{
        bus::{
            BusEvent,
            BusHandler,
            BusWatch, //
        },
        compat::prelude::*,
        device,
        of::OfNode, //
    },
    models::MODELS,
    spec::dt::GENERIC, //
};

/// The name of the driver that the devices are reserved for.
struct Reservation(&'static CStr);

/// Reserves each panel's device for `driver`, now and as it is added.
pub(crate) fn keep_off(driver: &'static CStr) -> Result<BusWatch> {
    BusWatch::new(Arc::new(Reservation(driver), GFP_KERNEL)? as Arc<dyn BusHandler>)
}

fn is_ours(node: OfNode) -> bool {
    node.is_compatible(GENERIC)
        || MODELS
            .iter()
            .any(|model| node.is_compatible(model.compatible))
}

impl BusHandler for Reservation {
    fn event(&self, dev: &Device, event: BusEvent) {
        if event == BusEvent::Probing || !OfNode::of(dev).is_some_and(is_ours) {
            return;
        }

        if event != BusEvent::Bound
            && device::reserve(dev, self.0, event == BusEvent::Present).is_err()
        {
            dev_warn!(dev, "cannot keep other drivers from this panel\n");
        }
        if device::is_bound_to_another(dev, self.0) {
            dev_warn!(
                dev,
                "this driver has taken the panel from panel_lvds_tv, and keeps no power sequence; \
                 leave it out of the kernel, or load it later\n"
            );
        }
    }
}
