//! Exact fractions of 32 bits, for the entries of the inverse. An operation gives `None` if its result does not fit.

use super::ratio::Ratio;

/// A fraction in lowest terms, with a positive denominator.
#[derive(Clone, Copy)]
pub struct SmallRatio {
    numerator: i32,
    denominator: i32,
}

impl SmallRatio {
    pub const ONE: Self = Self { numerator: 1, denominator: 1 };

    pub fn of(ratio: Ratio) -> Option<Self> {
        Self::fitting(ratio.numerator, ratio.denominator).filter(|_| !ratio.has_overflowed())
    }

    pub fn is_zero(self) -> bool {
        self.numerator == 0
    }

    /// An approximation, only for choosing among pivots that are all valid.
    pub fn to_f32(self) -> f32 {
        self.numerator as f32 / self.denominator as f32
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Option<Self> {
        Self::reduced(
            i64::from(self.numerator) * i64::from(other.numerator),
            i64::from(self.denominator) * i64::from(other.denominator),
        )
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Option<Self> {
        let (own, others) = (i64::from(self.denominator), i64::from(other.denominator));
        Self::reduced(i64::from(self.numerator) * others + i64::from(other.numerator) * own, own * others)
    }

    #[inline(always)]
    fn reduced(numerator: i64, denominator: i64) -> Option<Self> {
        match Ratio::quickly_reduced(numerator, denominator) {
            Some(reduced) => Self::fitting(reduced.numerator, reduced.denominator),
            None => Self::of(Ratio::from(numerator) / Ratio::from(denominator)),
        }
    }

    #[inline(always)]
    fn fitting(numerator: i64, denominator: i64) -> Option<Self> {
        Some(Self { numerator: numerator.try_into().ok()?, denominator: denominator.try_into().ok()? })
    }
}

impl From<i32> for SmallRatio {
    fn from(numerator: i32) -> Self {
        Self { numerator, denominator: 1 }
    }
}

impl From<SmallRatio> for Ratio {
    fn from(small: SmallRatio) -> Self {
        Self { numerator: small.numerator.into(), denominator: small.denominator.into() }
    }
}
