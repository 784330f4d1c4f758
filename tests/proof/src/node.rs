// SPDX-License-Identifier: GPL-2.0

//! A device-tree node in memory.

use std::{collections::BTreeMap, ffi::CStr};

use crate::spec::dt::Node;

#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub properties: BTreeMap<String, Vec<u8>>,
    pub children: BTreeMap<String, Tree>,
}

impl Tree {
    pub fn cells(mut self, name: &str, cells: &[u32]) -> Self {
        let bytes = cells.iter().flat_map(|cell| cell.to_be_bytes());

        self.properties.insert(name.into(), bytes.collect());
        self
    }

    pub fn text(mut self, name: &str, text: &str) -> Self {
        self.properties
            .insert(name.into(), format!("{text}\0").into());
        self
    }

    pub fn with(mut self, name: &str, child: Self) -> Self {
        self.children.insert(name.into(), child);
        self
    }
}

impl Node for &Tree {
    fn property(&self, name: &CStr, value: &mut [u8]) -> Option<usize> {
        let bytes = self.properties.get(name.to_str().ok()?)?;

        if let Some(value) = value.get_mut(..bytes.len()) {
            value.copy_from_slice(bytes);
        }
        Some(bytes.len())
    }

    fn child(&self, name: &CStr) -> Option<Self> {
        self.children.get(name.to_str().ok()?)
    }

    fn for_each_child(&self, visit: &mut dyn FnMut(&Self)) {
        self.children.values().for_each(|child| visit(&child));
    }

    fn for_each_property(&self, visit: &mut dyn FnMut(&str)) {
        self.properties.keys().for_each(|name| visit(name));
    }
}
