//! Draws in which some items are far more popular than others.

use crate::solver::partition::Dice;

pub struct Popularity {
    items: Vec<usize>,
    running_totals: Vec<usize>,
}

impl Popularity {
    /// From `(item, weight)`. At least one weight must be above 0.
    pub fn new(weights: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let (mut items, mut running_totals, mut total) = (Vec::new(), Vec::new(), 0);
        for (item, weight) in weights.into_iter().filter(|&(_, weight)| weight > 0) {
            total += weight;
            items.push(item);
            running_totals.push(total);
        }
        Self { items, running_totals }
    }

    pub fn draw(&self, dice: &mut Dice) -> usize {
        let ticket = dice.below(self.running_totals[self.items.len() - 1]);
        self.items[self.running_totals.partition_point(|&total| total <= ticket)]
    }

    /// Distinct items, in the order drawn.
    pub fn ranking(&self, length: usize, dice: &mut Dice) -> Vec<usize> {
        self.ranking_where(length, dice, |_, _| true)
    }

    /// `fits` sees the list so far and a candidate, and must leave enough items to fill the list.
    pub fn ranking_where(
        &self,
        length: usize,
        dice: &mut Dice,
        fits: impl Fn(&[usize], usize) -> bool,
    ) -> Vec<usize> {
        let mut list = Vec::with_capacity(length);
        while list.len() < length.min(self.items.len()) {
            let item = self.draw(dice);
            if !list.contains(&item) && fits(&list, item) {
                list.push(item);
            }
        }
        list
    }
}

/// A weight from 1 to 64, usually a low one.
pub fn appeal(dice: &mut Dice) -> usize {
    (0..3).map(|_| 1 + dice.below(4)).product()
}

pub fn happens(percent: usize, dice: &mut Dice) -> bool {
    dice.below(100) < percent
}
