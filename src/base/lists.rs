//! Many short lists in two flat arrays, so that a million students do not need a million allocations.

use std::marker::PhantomData;
use std::ops::{Index, Range};

use super::index::TypedIndex;

/// Lists of `T`, each found by an index of type `I`.
#[derive(Clone, Debug, PartialEq)]
pub struct Lists<T, I = u32> {
    items: Vec<T>,
    /// Where each list starts in `items`, and last where the final one ends.
    starts: Vec<u32>,
    index: PhantomData<I>,
}

impl<T, I> Default for Lists<T, I> {
    fn default() -> Self {
        Self { items: Vec::new(), starts: vec![0], index: PhantomData }
    }
}

impl<T, I: TypedIndex> Lists<T, I> {
    pub fn with_capacity(lists: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Self { items: Vec::with_capacity(items), starts, index: PhantomData }
    }

    /// Appends a list and returns its index.
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) -> I {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
        I::new(self.len() - 1)
    }

    /// The number of lists.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where a list lies in `items`.
    pub fn span(&self, list: I) -> Range<usize> {
        self.starts[list.get()] as usize..self.starts[list.get() + 1] as usize
    }

    /// The items of all lists, one list after another.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        I::range(self.len()).map(|list| &self[list])
    }
}

impl<T: Copy + Default, I: TypedIndex> Lists<T, I> {
    /// Sorts `(list, item)` pairs into `count` lists, keeping their order within each.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (I, T)> + Clone) -> Self {
        // This is a counting sort. Each list's size is counted two cells further on, so that after the running sum
        // the cell between holds the list's next free position, and ends up as the start of the next list.
        // `for_each` is much faster than `for` on the nested iterators that callers pass.
        let mut starts = vec![0u32; count + 2];
        pairs.clone().for_each(|(list, _)| starts[list.get() + 2] += 1);
        for list in 2..starts.len() {
            starts[list] += starts[list - 1];
        }

        let mut items = vec![T::default(); starts[count + 1] as usize];
        pairs.for_each(|(list, item)| {
            let next = &mut starts[list.get() + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        starts.pop();
        Self { items, starts, index: PhantomData }
    }
}

impl<T, I: TypedIndex> Index<I> for Lists<T, I> {
    type Output = [T];

    fn index(&self, list: I) -> &[T] {
        &self.items[self.span(list)]
    }
}
