//! Exact fractions. They are quick where they are whole, as nearly all are in the simplex method.
//! What does not fit becomes an overflow value that spreads like NaN, so a caller can check once.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::base::arithmetic::gcd;

/// A fraction in lowest terms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ratio {
    pub numerator: i64,
    /// This is positive, or 0 after an overflow.
    pub denominator: i64,
}

impl Ratio {
    pub const ZERO: Self = Self { numerator: 0, denominator: 1 };
    pub const ONE: Self = Self { numerator: 1, denominator: 1 };
    const OVERFLOW: Self = Self { numerator: 1, denominator: 0 };

    /// A fraction with a positive denominator in lowest terms, unless that takes a division of large numbers.
    #[inline(always)]
    pub(super) fn quickly_reduced(numerator: i64, denominator: i64) -> Option<Self> {
        // Most denominators are powers of two, which need no division.
        if denominator & (denominator - 1) == 0 {
            let twos = (numerator | denominator).trailing_zeros();
            return Some(Self { numerator: numerator >> twos, denominator: denominator >> twos });
        }
        // Division is many times quicker on small numbers.
        let (numerator, denominator) = (i32::try_from(numerator).ok()?, i32::try_from(denominator).ok()?);
        let common = gcd(denominator, (numerator % denominator).abs());
        Some(Self { numerator: (numerator / common).into(), denominator: (denominator / common).into() })
    }

    /// Brings a fraction to lowest terms. It is kept out of line, so that the quick cases stay small.
    #[inline(never)]
    fn reduced(numerator: i128, denominator: i128) -> Self {
        if denominator == 0 {
            return Self::OVERFLOW;
        }
        if let (Ok(numerator), Ok(denominator @ 1..)) = (i64::try_from(numerator), i64::try_from(denominator))
            && let Some(reduced) = Self::quickly_reduced(numerator, denominator)
        {
            return reduced;
        }
        let common = gcd(denominator.abs(), numerator.abs()) * denominator.signum();
        match (i64::try_from(numerator / common), i64::try_from(denominator / common)) {
            (Ok(numerator), Ok(denominator)) => Self { numerator, denominator },
            _ => Self::OVERFLOW,
        }
    }

    /// The numerator and the denominator, wide enough to multiply.
    fn widened(self) -> (i128, i128) {
        (self.numerator.into(), self.denominator.into())
    }

    pub fn has_overflowed(self) -> bool {
        self.denominator == 0
    }

    pub fn is_whole(self) -> bool {
        self.denominator == 1
    }

    pub fn sign(self) -> i64 {
        self.numerator.signum()
    }

    /// The largest whole number at or below `self × scale`, or 0 after an overflow.
    pub fn floor_times(self, scale: i64) -> i128 {
        (i128::from(self.numerator) * i128::from(scale))
            .checked_div_euclid(self.denominator.into())
            .unwrap_or(0)
    }

    pub fn floor(self) -> i64 {
        self.floor_times(1) as i64
    }

    /// What lies above `floor`.
    pub fn fractional_part(self) -> Self {
        self.numerator
            .checked_rem_euclid(self.denominator)
            .map_or(Self::OVERFLOW, |numerator| Self { numerator, ..self })
    }

    /// An approximation, only for choosing among pivots that are all valid.
    pub fn to_f32(self) -> f32 {
        self.numerator as f32 / self.denominator as f32
    }

    pub fn compare(self, other: Self) -> Ordering {
        let (a, b) = self.widened();
        let (c, d) = other.widened();
        (a * d).cmp(&(c * b))
    }
}

impl From<i64> for Ratio {
    fn from(numerator: i64) -> Self {
        Self { numerator, denominator: 1 }
    }
}

impl From<i32> for Ratio {
    fn from(numerator: i32) -> Self {
        i64::from(numerator).into()
    }
}

impl Add for Ratio {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (a, b) = self.widened();
        let (c, d) = other.widened();
        match self.numerator.checked_add(other.numerator) {
            Some(sum) if self.is_whole() && other.is_whole() => sum.into(),
            _ => Self::reduced(a * d + c * b, b * d),
        }
    }
}

impl Mul for Ratio {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (a, b) = self.widened();
        let (c, d) = other.widened();
        match self.numerator.checked_mul(other.numerator) {
            Some(product) if self.is_whole() && other.is_whole() => product.into(),
            _ => Self::reduced(a * c, b * d),
        }
    }
}

impl Div for Ratio {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let (a, b) = self.widened();
        let (c, d) = other.widened();
        match (c, d) {
            (1, 1) => self,
            (-1, 1) => -self,
            (_, 0) => Self::OVERFLOW,
            _ => Self::reduced(a * d, b * c),
        }
    }
}

impl Neg for Ratio {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        self.numerator.checked_neg().map_or(Self::OVERFLOW, |numerator| Self { numerator, ..self })
    }
}

impl Sub for Ratio {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

#[cfg(test)]
mod tests {
    use super::Ratio;

    #[test]
    fn fractions_stay_in_lowest_terms() {
        let sixth = Ratio::ONE / Ratio::from(-6);
        assert_eq!(sixth + sixth, Ratio { numerator: -1, denominator: 3 });
        assert_eq!(sixth * Ratio::from(12), Ratio::from(-2));
        assert_eq!(sixth.floor(), -1);
        assert_eq!(sixth.fractional_part(), Ratio { numerator: 5, denominator: 6 });
    }

    #[test]
    fn overflow_is_never_forgotten() {
        let overflow = Ratio::from(i64::MAX) + Ratio::ONE;
        for value in [
            overflow,
            overflow - overflow,
            overflow * Ratio::ZERO,
            Ratio::ONE / overflow,
            -overflow,
            overflow.fractional_part(),
        ] {
            assert!(value.has_overflowed());
        }
    }
}
