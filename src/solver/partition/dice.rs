//! Random choices that are the same on every machine: ChaCha words and integer arithmetic.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::model::Cost;

const QUANTILES: usize = 4096;
const FRACTION_BITS: u32 = 16;

/// `-ln((i + ½) / QUANTILES)` in fixed point, by a series, because `f64::ln` differs between systems.
static EXPONENTIAL: [u32; QUANTILES] = {
    let mut table = [0; QUANTILES];
    let (mut logarithm, mut above, mut index) = (0.0, QUANTILES as f64, QUANTILES);
    while index > 0 {
        index -= 1;
        let here = index as f64 + 0.5;
        let x = (above - here) / (above + here);
        logarithm += 2.0 * x * (1.0 + x * x * (1.0 / 3.0 + x * x * (1.0 / 5.0 + x * x / 7.0)));
        table[index] = (logarithm * (1 << FRACTION_BITS) as f64) as u32;
        above = here;
    }
    table
};

pub struct Dice(ChaCha8Rng);

impl Dice {
    /// The streams of one seed are independent.
    pub fn new(seed: u64, stream: u64) -> Self {
        let mut generator = ChaCha8Rng::seed_from_u64(seed);
        generator.set_stream(stream);
        Self(generator)
    }

    #[inline]
    pub fn below(&mut self, limit: usize) -> usize {
        ((u64::from(self.0.next_u32()) * limit as u64) >> 32) as usize
    }

    #[inline]
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// True with probability `exp(-delta / temperature)`, and always if `delta` is not positive.
    #[inline]
    pub fn accepts(&mut self, delta: Cost, temperature: Cost) -> bool {
        delta <= 0
            || i128::from(delta) << FRACTION_BITS
                < i128::from(temperature) * i128::from(self.pick(&EXPONENTIAL))
    }
}
