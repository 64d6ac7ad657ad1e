//! Arithmetic that the standard library lacks.

use std::ops::Rem;

/// The greatest common divisor of two numbers that are not negative.
pub fn gcd<T: Copy + Default + PartialEq + Rem<Output = T>>(mut a: T, mut b: T) -> T {
    while a != T::default() {
        let remainder = b % a;
        b = a;
        a = remainder;
    }
    b
}
