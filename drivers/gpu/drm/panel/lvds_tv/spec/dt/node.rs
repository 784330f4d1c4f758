// SPDX-License-Identifier: GPL-2.0

//! Reads properties, and refuses those of the wrong type, length or size.

use core::{
    cell::Cell,
    ffi::CStr, //
};

use super::{
    super::units::{
        Range,
        Spread, //
    },
    Problem,
    Refusal, //
};

/// A device-tree node.
pub trait Node: Sized {
    /// Returns the length of a property in bytes, and copies it into `value` if it fits.
    fn property(&self, name: &CStr, value: &mut [u8]) -> Option<usize>;

    /// Returns the child with this name, which has no unit address.
    fn child(&self, name: &CStr) -> Option<Self>;

    /// Calls `visit` for each child that is not disabled.
    fn for_each_child(&self, visit: &mut dyn FnMut(&Self));

    /// Calls `visit` with the name of each property.
    fn for_each_property(&self, visit: &mut dyn FnMut(&str));
}

/// The most cells that any property of ours has.
pub(super) const MAX_CELLS: usize = 8;

/// The most bytes that the parser asks [`Node::property`] for.
pub const MAX_PROPERTY: usize = 4 * MAX_CELLS;

/// Every value of a cell.
pub(super) const ANY: Range = Range::new(0, u32::MAX);

/// What hears of each refusal, and of the child that it was found in.
pub(crate) type Sink<'a> = &'a dyn Fn(Option<&'static CStr>, Refusal);

/// Typed access to the properties of a [`Node`].
///
/// A property that is refused reads as absent, and parsing goes on, so that each rule is a plain
/// statement. A rule that relates several properties is skipped unless they were read
/// [`soundly`](Self::soundly).
pub(super) struct Reader<'a, N> {
    pub(super) node: &'a N,
    /// The name of `node`, unless it is the panel's own.
    pub(super) child: Option<&'static CStr>,
    /// The number of refusals so far.
    pub(super) refusals: &'a Cell<u32>,
    pub(super) sink: Sink<'a>,
}

impl<N: Node> Reader<'_, N> {
    /// Returns a reader for a child, whose refusals count as ours.
    pub(super) fn on<'a>(&'a self, name: &'static CStr, node: &'a N) -> Reader<'a, N> {
        Reader {
            node,
            child: Some(name),
            ..*self
        }
    }

    /// Returns what `read` returns, unless it has refused something.
    pub(super) fn soundly<T>(&self, read: impl FnOnce() -> T) -> Option<T> {
        let before = self.refusals.get();
        let value = read();

        (self.refusals.get() == before).then_some(value)
    }

    pub(super) fn report(&self, property: &'static CStr, problem: Problem) {
        self.refusals.set(self.refusals.get().wrapping_add(1));
        (self.sink)(self.child, Refusal::new(property, problem));
    }

    pub(super) fn refuse(&self, property: &'static CStr, remedy: &'static str) {
        self.report(property, Problem::Text(remedy));
    }

    pub(super) fn has(&self, name: &CStr) -> bool {
        self.node.property(name, &mut []).is_some()
    }

    /// Refuses the absence of a property, and returns its name.
    pub(super) fn require(&self, name: &'static CStr) -> &'static CStr {
        if !self.has(name) {
            self.refuse(name, "is missing; add it");
        }
        name
    }

    /// Refuses the presence of a property.
    pub(super) fn forbid(&self, name: &'static CStr, remedy: &'static str) {
        if self.has(name) {
            self.refuse(name, remedy);
        }
    }

    /// Reads `count` cells, each among `values`. The result is empty if the property is absent.
    pub(super) fn cells<'a>(
        &self,
        name: &'static CStr,
        count: Range,
        values: Range,
        cells: &'a mut [u32; MAX_CELLS],
    ) -> &'a [u32] {
        let mut bytes = [0; MAX_PROPERTY];
        let Some(len) = self.node.property(name, &mut bytes) else {
            return &[];
        };
        let cells = match cells.get_mut(..len / 4) {
            Some(cells) if len % 4 == 0 && count.contains(cells.len() as u32) => cells,
            _ => {
                self.report(name, Problem::Length(len as u32, count));
                return &[];
            }
        };

        for (cell, bytes) in cells.iter_mut().zip(bytes.chunks_exact(4)) {
            *cell = bytes.try_into().map_or(0, u32::from_be_bytes);
            if !values.contains(*cell) {
                self.report(name, Problem::Value(*cell, values));
                return &[];
            }
        }
        cells
    }

    pub(super) fn number(&self, name: &'static CStr, values: Range) -> Option<u32> {
        let mut cells = [0; MAX_CELLS];

        self.cells(name, Range::new(1, 1), values, &mut cells)
            .first()
            .copied()
    }

    /// Reads a least and a greatest value, or with a `count` of 3 a typical one between them.
    pub(super) fn spread(&self, name: &'static CStr, count: u32, values: Range) -> Option<Spread> {
        let mut cells = [0; MAX_CELLS];

        match *self.cells(name, Range::new(count, count), values, &mut cells) {
            [] => None,
            [min, max] if min <= max => Some(Spread::new(min, min.midpoint(max), max)),
            [min, typ, max] if min <= typ && typ <= max => Some(Spread::new(min, typ, max)),
            _ => {
                self.refuse(name, "is not in rising order; put the least value first");
                None
            }
        }
    }

    /// Reads a string, and returns what goes with it in `choices` or else refuses with `remedy`.
    pub(super) fn choice<T: Copy>(
        &self,
        name: &'static CStr,
        choices: &[(&str, T)],
        remedy: &'static str,
    ) -> Option<T> {
        let mut bytes = [0; 16];
        let len = self.node.property(name, &mut bytes)?;

        if let Some([text @ .., 0]) = bytes.get(..len) {
            if let Some((_, value)) = choices.iter().find(|(choice, _)| choice.as_bytes() == text) {
                return Some(*value);
            }
        }
        self.refuse(name, remedy);
        None
    }
}
