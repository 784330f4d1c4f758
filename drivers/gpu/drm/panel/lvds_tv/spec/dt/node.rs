// SPDX-License-Identifier: GPL-2.0

//! Reads properties, and refuses those of the wrong type, length or size.

use core::ffi::CStr;

use super::{
    super::units::{
        Range,
        Spread, //
    },
    Problem,
    Refusal,
    Result, //
};

/// A device-tree node.
pub trait Node: Sized {
    /// Returns the length of a property in bytes, and copies it into `value` if it fits.
    fn property(&self, name: &CStr, value: &mut [u8]) -> Option<usize>;

    /// Returns the child with this name, which has no unit address.
    fn child(&self, name: &CStr) -> Option<Self>;

    /// Calls `visit` for each child that is not disabled.
    fn for_each_child(&self, visit: &mut dyn FnMut(&Self));
}

/// The most cells that any property of ours has.
pub(super) const MAX_CELLS: usize = 8;

/// The most bytes that the parser asks [`Node::property`] for.
pub const MAX_PROPERTY: usize = 4 * MAX_CELLS;

/// Typed access to the properties of a [`Node`].
pub(super) trait Properties: Node {
    fn has(&self, name: &CStr) -> bool {
        self.property(name, &mut []).is_some()
    }

    /// Refuses the first of these properties that is there.
    fn none_of(&self, names: &[&'static CStr], remedy: &'static str) -> Result<()> {
        match names.iter().find(|name| self.has(name)) {
            Some(name) => Err(Refusal::text(name, remedy)),
            None => Ok(()),
        }
    }

    /// Reads `count` cells, each among `values`. The result is empty if the property is absent.
    fn cells<'a>(
        &self,
        name: &'static CStr,
        count: Range,
        values: Range,
        cells: &'a mut [u32; MAX_CELLS],
    ) -> Result<&'a [u32]> {
        let mut bytes = [0; MAX_PROPERTY];
        let Some(len) = self.property(name, &mut bytes) else {
            return Ok(&[]);
        };
        let cells = match cells.get_mut(..len / 4) {
            Some(cells) if len % 4 == 0 && count.contains(cells.len() as u32) => cells,
            _ => return Err(Refusal::new(name, Problem::Length(len as u32, count))),
        };

        for (cell, bytes) in cells.iter_mut().zip(bytes.chunks_exact(4)) {
            *cell = bytes
                .iter()
                .fold(0, |cell, byte| cell << 8 | u32::from(*byte));
            if !values.contains(*cell) {
                return Err(Refusal::new(name, Problem::Value(*cell, values)));
            }
        }
        Ok(cells)
    }

    fn number(&self, name: &'static CStr, values: Range) -> Result<Option<u32>> {
        let mut cells = [0; MAX_CELLS];

        Ok(self
            .cells(name, Range::new(1, 1), values, &mut cells)?
            .first()
            .copied())
    }

    /// Reads a least and a greatest value, or with a `count` of 3 a typical one between them.
    fn spread(&self, name: &'static CStr, count: u32, values: Range) -> Result<Option<Spread>> {
        let mut cells = [0; MAX_CELLS];

        match *self.cells(name, Range::new(count, count), values, &mut cells)? {
            [] => Ok(None),
            [min, max] if min <= max => Ok(Some(Spread::new(min, min + (max - min) / 2, max))),
            [min, typ, max] if min <= typ && typ <= max => Ok(Some(Spread::new(min, typ, max))),
            _ => Err(Refusal::text(
                name,
                "is not in rising order; put the least value first",
            )),
        }
    }

    /// Reads a string, and returns what goes with it in `choices` or else refuses with `remedy`.
    fn choice<T: Copy>(
        &self,
        name: &'static CStr,
        choices: &[(&str, T)],
        remedy: &'static str,
    ) -> Result<Option<T>> {
        let mut bytes = [0; 16];
        let Some(len) = self.property(name, &mut bytes) else {
            return Ok(None);
        };
        let text = bytes.get(..len).and_then(|bytes| bytes.strip_suffix(&[0]));

        match choices
            .iter()
            .find(|(choice, _)| Some(choice.as_bytes()) == text)
        {
            Some((_, value)) => Ok(Some(*value)),
            None => Err(Refusal::text(name, remedy)),
        }
    }

    /// Reads a property that must be there, with `read`.
    fn required<T>(
        &self,
        name: &'static CStr,
        read: impl FnOnce(&Self, &'static CStr) -> Result<Option<T>>,
    ) -> Result<T> {
        read(self, name)?.ok_or(Refusal::missing(name))
    }
}

impl<N: Node> Properties for N {}
