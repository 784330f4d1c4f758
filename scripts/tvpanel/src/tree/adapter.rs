// SPDX-License-Identifier: GPL-2.0

//! Lets the driver's parser read a node of a [`Tree`](super::Tree).

use super::TreeNode;
use crate::spec::{dt, neighbour::Neighbour};
use std::ffi::CStr;

impl dt::Node for TreeNode<'_> {
    fn property(&self, name: &CStr, value: &mut [u8]) -> Option<usize> {
        let bytes = self.bytes(name.to_str().ok()?)?;
        if let Some(value) = value.get_mut(..bytes.len()) {
            value.copy_from_slice(bytes);
        }
        Some(bytes.len())
    }

    fn child(&self, name: &CStr) -> Option<Self> {
        self.children_named(name.to_str().ok()?)
            .find(|child| child.is_okay())
    }

    fn for_each_child(&self, visit: &mut dyn FnMut(&Self)) {
        self.children()
            .filter(|child| child.is_okay())
            .for_each(|child| visit(&child));
    }

    fn for_each_property(&self, visit: &mut dyn FnMut(&str)) {
        self.property_names().for_each(visit);
    }
}

impl Neighbour for TreeNode<'_> {
    fn has(&self, property: &CStr) -> bool {
        property
            .to_str()
            .is_ok_and(|name| TreeNode::has(*self, name))
    }

    fn number(&self, property: &CStr) -> Option<u32> {
        self.cell(property.to_str().ok()?)
    }

    fn target(&self, property: &CStr) -> Option<Self> {
        TreeNode::target(*self, property.to_str().ok()?)
    }

    fn is_compatible(&self, compatible: &CStr) -> bool {
        compatible
            .to_str()
            .is_ok_and(|name| TreeNode::is_compatible(*self, name))
    }
}
