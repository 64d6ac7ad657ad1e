//! Exact fractions, quick where they are whole, as nearly all of ours are.
//! What does not fit becomes a lost value that spreads like NaN, so a caller can check once.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ratio {
    pub above: i64,
    /// Positive and in lowest terms, or 0 in a lost value.
    pub below: i64,
}

/// Of two numbers that are not negative.
pub fn gcd<T: Copy + Default + PartialEq + Rem<Output = T>>(mut a: T, mut b: T) -> T {
    while a != T::default() {
        (a, b) = (b % a, a);
    }
    b
}

impl Ratio {
    pub const ZERO: Self = Self { above: 0, below: 1 };
    pub const ONE: Self = Self { above: 1, below: 1 };
    const LOST: Self = Self { above: 1, below: 0 };

    #[inline(never)]
    fn reduced(above: i128, below: i128) -> Self {
        if below == 0 {
            return Self::LOST;
        }
        // Division is many times quicker on small numbers.
        if let (Ok(above), Ok(below @ 1..)) = (i32::try_from(above), i32::try_from(below)) {
            let common = gcd(below, (above % below).abs());
            return Self { above: (above / common).into(), below: (below / common).into() };
        }
        let common = gcd(below.abs(), above.abs()) * below.signum();
        match (i64::try_from(above / common), i64::try_from(below / common)) {
            (Ok(above), Ok(below)) => Self { above, below },
            _ => Self::LOST,
        }
    }

    fn parts(self) -> (i128, i128) {
        (self.above.into(), self.below.into())
    }

    pub fn is_lost(self) -> bool {
        self.below == 0
    }

    pub fn is_whole(self) -> bool {
        self.below == 1
    }

    pub fn sign(self) -> i64 {
        self.above.signum()
    }

    /// The largest whole number at or below `self × scale`; 0 for a lost value.
    pub fn floor_times(self, scale: i64) -> i128 {
        (i128::from(self.above) * i128::from(scale)).checked_div_euclid(self.below.into()).unwrap_or(0)
    }

    pub fn floor(self) -> i64 {
        self.floor_times(1) as i64
    }

    pub fn fraction(self) -> Self {
        self.above.checked_rem_euclid(self.below).map_or(Self::LOST, |above| Self { above, ..self })
    }

    /// For choosing among steps that are all valid.
    pub fn roughly(self) -> f32 {
        self.above as f32 / self.below as f32
    }

    pub fn compare(self, other: Self) -> Ordering {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        (a * d).cmp(&(c * b))
    }
}

impl From<i64> for Ratio {
    fn from(above: i64) -> Self {
        Self { above, below: 1 }
    }
}

impl Add for Ratio {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        match self.above.checked_add(other.above) {
            Some(sum) if self.is_whole() && other.is_whole() => sum.into(),
            _ => Self::reduced(a * d + c * b, b * d),
        }
    }
}

impl Mul for Ratio {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        match self.above.checked_mul(other.above) {
            Some(product) if self.is_whole() && other.is_whole() => product.into(),
            _ => Self::reduced(a * c, b * d),
        }
    }
}

impl Div for Ratio {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        match (c, d) {
            (1, 1) => self,
            (-1, 1) => -self,
            (_, 0) => Self::LOST,
            _ => Self::reduced(a * d, b * c),
        }
    }
}

impl Neg for Ratio {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        self.above.checked_neg().map_or(Self::LOST, |above| Self { above, ..self })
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
        assert_eq!(sixth + sixth, Ratio { above: -1, below: 3 });
        assert_eq!(sixth * Ratio::from(12), Ratio::from(-2));
        assert_eq!((sixth.floor(), sixth.fraction()), (-1, Ratio { above: 5, below: 6 }));
    }

    #[test]
    fn overflow_is_never_forgotten() {
        let lost = Ratio::from(i64::MAX) + Ratio::ONE;
        for value in [lost, lost - lost, lost * Ratio::ZERO, Ratio::ONE / lost, -lost, lost.fraction()] {
            assert!(value.is_lost());
        }
    }
}
