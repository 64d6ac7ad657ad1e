//! Arithmetic on the numbers below some order: that of a finite field if the order is a prime power, and
//! otherwise that of the integers modulo the order.

/// An element is a polynomial in `x`, written as a number whose `degree` digits in `base` are its
/// coefficients. With a degree of 1, that is an integer modulo `base`.
pub struct FiniteRing {
    base: usize,
    degree: u32,
    /// What `x` to the power `degree` equals.
    overflow: usize,
}

impl FiniteRing {
    pub fn new(order: usize) -> Self {
        let integers = Self { base: order, degree: 1, overflow: 0 };
        let Some(base) = (2..order).find(|&factor| order.is_multiple_of(factor)) else { return integers };
        let degree = order.ilog(base);
        if base.pow(degree) != order {
            return integers;
        }
        (1..order)
            .map(|overflow| Self { base, degree, overflow })
            .find(Self::is_primitive)
            .unwrap_or(integers)
    }

    /// Whether this is a field whose order is a higher power of a prime.
    pub fn is_extension_field(&self) -> bool {
        self.degree > 1
    }

    pub fn add(&self, a: usize, b: usize) -> usize {
        self.digit_by_digit(|power| a / power + b / power)
    }

    /// By Horner's rule, from the highest digit of `b`.
    pub fn multiply(&self, a: usize, b: usize) -> usize {
        let mut product = 0;
        for position in (0..self.degree).rev() {
            let digit = b / self.base.pow(position) % self.base;
            product = self.add(self.times_x(product), self.scale(a, digit));
        }
        product
    }

    /// Whether the powers of `x` run through every element but 0, which makes the ring a field.
    fn is_primitive(&self) -> bool {
        let order = self.base.pow(self.degree);
        let x = self.base;
        let powers = std::iter::successors(Some(x), |&power| Some(self.times_x(power)));
        !self.overflow.is_multiple_of(self.base) && powers.take(order - 2).all(|power| power != 1)
    }

    fn scale(&self, a: usize, factor: usize) -> usize {
        self.digit_by_digit(|power| a / power * factor)
    }

    fn times_x(&self, a: usize) -> usize {
        let top = self.base.pow(self.degree - 1);
        self.add(a % top * self.base, self.scale(self.overflow, a / top))
    }

    /// The element whose digit at each power of the base is `digit(power)`, modulo the base.
    fn digit_by_digit(&self, digit: impl Fn(usize) -> usize) -> usize {
        let powers = (0..self.degree).map(|position| self.base.pow(position));
        powers.map(|power| digit(power) % self.base * power).sum()
    }
}
