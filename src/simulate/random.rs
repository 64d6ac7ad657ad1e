//! Random draws, above all those in which some items are far more popular than others.

pub use crate::solver::partition::RandomStream;

/// True in this many of 100 cases.
pub fn happens(percent: usize, random: &mut RandomStream) -> bool {
    random.below(100) < percent
}

/// How popular a place is: a weight from 1 to 64, and usually a low one.
pub fn draw_popularity(random: &mut RandomStream) -> usize {
    (0..3).map(|_| 1 + random.below(4)).product()
}

/// Items that are drawn in proportion to their weights.
pub struct WeightedItems<T> {
    items: Vec<T>,
    /// For each item, the sum of its weight and those of the items before it.
    running_totals: Vec<usize>,
    total: usize,
}

impl<T: Copy + PartialEq> WeightedItems<T> {
    /// Takes each item with its weight. At least one weight must be above 0.
    pub fn new(weighted: impl IntoIterator<Item = (T, usize)>) -> Self {
        let mut all = Self { items: Vec::new(), running_totals: Vec::new(), total: 0 };
        for (item, weight) in weighted {
            if weight > 0 {
                all.total += weight;
                all.items.push(item);
                all.running_totals.push(all.total);
            }
        }
        all
    }

    pub fn draw(&self, random: &mut RandomStream) -> T {
        let point = random.below(self.total);
        self.items[self.running_totals.partition_point(|&total| total <= point)]
    }

    /// Draws again until an item is allowed. One of them must be.
    pub fn draw_where(&self, random: &mut RandomStream, is_allowed: impl Fn(T) -> bool) -> T {
        loop {
            let item = self.draw(random);
            if is_allowed(item) {
                return item;
            }
        }
    }

    /// Different items, in the order drawn. The list is shorter than `length` if there are too few.
    pub fn draw_list(&self, length: usize, random: &mut RandomStream) -> Vec<T> {
        self.draw_list_where(length, random, |_, _| true)
    }

    /// `may_follow` sees the list so far and a candidate, and must leave enough items to fill the list.
    pub fn draw_list_where(
        &self,
        length: usize,
        random: &mut RandomStream,
        may_follow: impl Fn(&[T], T) -> bool,
    ) -> Vec<T> {
        let mut list = Vec::with_capacity(length);
        while list.len() < length.min(self.items.len()) {
            let next = self.draw_where(random, |item| !list.contains(&item) && may_follow(&list, item));
            list.push(next);
        }
        list
    }
}
