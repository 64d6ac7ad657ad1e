//! The seeded random choices that the inputs are made from.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The seeds for a test that usually tries `count` inputs. `MATCHDESK_TEST_ROUNDS=20` tries twenty times as many.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let rounds: u64 = std::env::var("MATCHDESK_TEST_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    0..count * rounds
}

pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0.random_range(0..limit as u32) as usize
    }

    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shuffle(&mut self.0);
    }

    /// From `least` to `most` different items, in any order.
    pub fn some<T: Clone>(&mut self, items: &[T], least: usize, most: usize) -> Vec<T> {
        let mut items = items.to_vec();
        self.shuffle(&mut items);
        items.truncate(least + self.below(most - least + 1));
        items
    }
}
