// SPDX-License-Identifier: GPL-2.0

//! Lets `spec` read the kernel's device tree.

use core::mem::MaybeUninit;

use kernel::device::{
    property::PropertyInt,
    Device, //
};

use super::claim::refuse;
use crate::{
    abstractions::{
        compat::{
            kernel_str,
            prelude::*, //
        },
        of::OfNode, //
    },
    spec::{
        dt::{
            self,
            Config,
            Warning, //
        },
        model::Model,
        neighbour::Neighbour, //
    }, //
};

/// Reads and checks the node of `dev`, and logs what is wrong with it.
pub(crate) fn read_config(dev: &Device, model: Option<&'static Model>) -> Result<Config> {
    let node = OfNode::of(dev).ok_or(ENODEV)?;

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
    if let Some(node) = OfNode::of(dev) {
        dt::warnings(&node, config, &mut |warning| {
            if warning.is_note() {
                dev_info!(dev, "{}\n", format_args!("{warning}"));
            } else {
                let help = match warning {
                    Warning::Unknown(_) => ", or see what tvpanel check proposes",
                    _ => "",
                };

                dev_warn!(dev, "{}\n", format_args!("{warning}{help}"));
            }
        });
    }
}

impl dt::Node for OfNode {
    fn property(&self, name: &CStr, value: &mut [u8]) -> Option<usize> {
        let name = kernel_str(name);

        if !self.property_present(name) {
            return None;
        }

        // Counting fails for a property with no value.
        let len = self.property_count_elem::<u8>(name).unwrap_or(0);
        let mut buffer = [MaybeUninit::uninit(); dt::MAX_PROPERTY];

        if let (1.., Some(buffer), Some(value)) = (len, buffer.get_mut(..len), value.get_mut(..len))
        {
            let bytes = u8::read_array_from_fwnode_property(self, name, buffer).ok()?;

            value.copy_from_slice(bytes);
        }
        Some(len)
    }

    fn child(&self, name: &CStr) -> Option<Self> {
        self.get_child_by_name(kernel_str(name)).and_then(Self::new)
    }

    fn for_each_child(&self, visit: &mut dyn FnMut(&Self)) {
        self.children()
            .filter_map(Self::new)
            .for_each(|child| visit(&child));
    }

    fn for_each_property(&self, visit: &mut dyn FnMut(&str)) {
        OfNode::for_each_property(self, visit);
    }
}

impl Neighbour for OfNode {
    fn has(&self, property: &CStr) -> bool {
        self.property_present(kernel_str(property))
    }

    fn number(&self, property: &CStr) -> Option<u32> {
        self.property_read(kernel_str(property)).optional()
    }

    fn target(&self, property: &CStr) -> Option<Self> {
        OfNode::target(self, property)
    }

    fn is_compatible(&self, compatible: &CStr) -> bool {
        OfNode::is_compatible(self, compatible)
    }
}
