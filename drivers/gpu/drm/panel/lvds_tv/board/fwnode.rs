// SPDX-License-Identifier: GPL-2.0

//! Reads the panel's node from the kernel's device tree.

use core::mem::MaybeUninit;

use kernel::{
    device::{
        property::{
            FwNode,
            PropertyInt, //
        },
        Device, //
    },
    sync::aref::ARef, //
};

use super::claim::refuse;
use crate::{
    abstractions::{
        compat::{
            kernel_str,
            prelude::*, //
        },
        of, //
    },
    spec::{
        dt::{
            self,
            Config, //
        },
        model::Model, //
    }, //
};

/// Reads and checks the node of `dev`, and logs what is wrong with it.
pub(crate) fn read_config(dev: &Device, model: Option<&'static Model>) -> Result<Config> {
    let node = Node::of(dev).ok_or(ENODEV)?;

    Config::parse(&node, model).map_err(|refusal| {
        // A property that is missing may only be misspelt.
        warn(dev, None);
        refuse(dev, &refusal)
    })
}

/// Logs what is doubtful about the node of `dev`, which gave `config` unless it was refused.
///
/// A deferred probe is repeated many times, so call this once it can no longer be deferred.
pub(crate) fn warn(dev: &Device, config: Option<&Config>) {
    if let Some(node) = Node::of(dev) {
        dt::warnings(&node, config, &mut |warning| {
            if warning.is_note() {
                dev_info!(dev, "{}\n", format_args!("{warning}"));
            } else {
                dev_warn!(dev, "{}\n", format_args!("{warning}"));
            }
        });
    }
}

/// A node of the kernel's device tree.
pub(crate) struct Node(ARef<FwNode>);

impl Node {
    /// Returns the node of `dev`.
    pub(crate) fn of(dev: &Device) -> Option<Self> {
        dev.fwnode().map(|node| Self(node.into()))
    }
}

impl dt::Node for Node {
    fn property(&self, name: &CStr, value: &mut [u8]) -> Option<usize> {
        let name = kernel_str(name);

        if !self.0.property_present(name) {
            return None;
        }

        // Counting fails for a property with no value.
        let len = self.0.property_count_elem::<u8>(name).unwrap_or(0);
        let mut buffer = [MaybeUninit::uninit(); dt::MAX_PROPERTY];

        if let (1.., Some(buffer), Some(value)) = (len, buffer.get_mut(..len), value.get_mut(..len))
        {
            let bytes = u8::read_array_from_fwnode_property(&self.0, name, buffer).ok()?;

            value.copy_from_slice(bytes);
        }
        Some(len)
    }

    fn child(&self, name: &CStr) -> Option<Self> {
        self.0.get_child_by_name(kernel_str(name)).map(Self)
    }

    fn for_each_child(&self, visit: &mut dyn FnMut(&Self)) {
        self.0.children().for_each(|child| visit(&Self(child)));
    }

    fn for_each_property(&self, visit: &mut dyn FnMut(&str)) {
        of::for_each_property(&self.0, visit);
    }
}
