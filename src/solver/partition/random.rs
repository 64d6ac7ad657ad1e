//! Random choices that are the same on every machine: ChaCha words and integer arithmetic.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::base::index::TypedIndex;

const QUANTILES: usize = 4096;
const FRACTION_BITS: u32 = 16;

/// The quantiles of the exponential distribution, `-ln((i + ½) / QUANTILES)`, in fixed point.
static EXPONENTIAL: [u32; QUANTILES] = exponential_quantiles();

/// Sums the series `ln(a / b) = 2 artanh((a - b) / (a + b))`, because `f64::ln` differs between systems.
const fn exponential_quantiles() -> [u32; QUANTILES] {
    let mut table = [0; QUANTILES];
    let mut logarithm = 0.0;
    let mut above = QUANTILES as f64;
    let mut index = QUANTILES;
    while index > 0 {
        index -= 1;
        let here = index as f64 + 0.5;
        let x = (above - here) / (above + here);
        logarithm += 2.0 * x * (1.0 + x * x * (1.0 / 3.0 + x * x * (1.0 / 5.0 + x * x / 7.0)));
        table[index] = (logarithm * (1 << FRACTION_BITS) as f64) as u32;
        above = here;
    }
    table
}

/// A seeded random number generator.
pub struct RandomStream(ChaCha8Rng);

impl RandomStream {
    /// The streams of one seed are independent.
    pub fn new(seed: u64, stream: u64) -> Self {
        let mut generator = ChaCha8Rng::seed_from_u64(seed);
        generator.set_stream(stream);
        Self(generator)
    }

    /// A number from 0 to `limit - 1`.
    #[inline]
    pub fn below(&mut self, limit: usize) -> usize {
        ((u64::from(self.0.next_u32()) * limit as u64) >> 32) as usize
    }

    /// A position in a list of this length.
    #[inline]
    pub fn index<I: TypedIndex>(&mut self, length: usize) -> I {
        I::new(self.below(length))
    }

    /// One of the items, of which there must be some.
    #[inline]
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// The Metropolis test: true with probability `exp(-delta / temperature)`, and always if `delta` is
    /// not positive.
    #[inline]
    pub fn accepts(&mut self, delta: i64, temperature: i64) -> bool {
        if delta <= 0 {
            return true;
        }
        let threshold = i128::from(temperature) * i128::from(self.pick(&EXPONENTIAL));
        i128::from(delta) << FRACTION_BITS < threshold
    }
}
