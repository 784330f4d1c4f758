// SPDX-License-Identifier: GPL-2.0

//! A short list that can be built at compile time and needs no allocation.

/// A list of one to `N` items. It is never empty, so taking the first item cannot fail.
#[derive(Clone, Copy, Debug)]
pub struct List<T, const N: usize> {
    items: [T; N],
    len: usize,
}

impl<T: Copy, const N: usize> List<T, N> {
    /// Creates a list of one item.
    pub const fn new(first: T) -> Self {
        Self {
            items: [first; N],
            len: 1,
        }
    }

    /// Appends `item`, unless the list is full.
    const fn push(&mut self, item: T) {
        if self.len < N {
            self.items[self.len] = item;
            self.len += 1;
        }
    }

    /// Returns the list with `item` appended, unless it is full.
    #[must_use]
    pub const fn with(mut self, item: T) -> Self {
        self.push(item);
        self
    }

    /// Appends `item` to `list`, or starts a list with it.
    pub fn append(list: &mut Option<Self>, item: T) {
        match list {
            Some(list) => list.push(item),
            None => *list = Some(Self::new(item)),
        }
    }

    /// Returns the first item.
    pub const fn first(&self) -> &T {
        &self.items[0]
    }

    /// Returns all the items.
    pub const fn as_slice(&self) -> &[T] {
        match self.items.split_at_checked(self.len) {
            Some((items, _)) => items,
            None => &self.items,
        }
    }
}
