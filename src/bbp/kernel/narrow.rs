//! Moduli under 2^31, four to a vector.
//!
//! Doubles give the nearest quotient q of r^2 by m. The remainder r^2 - q m is small, so it can be computed in
//! wrapping 32-bit lanes. Invariant: |r| is at most a hair over m/2 before a doubling, and so fits a lane after it.

use super::{Batch, LANES};
use crate::number::power_of_two;
use crate::simd::{F64x2, I32x4, ROUNDER};

pub const MODULUS_BITS: f64 = 30.99;

#[derive(Clone, Copy)]
struct Lanes {
    r: I32x4,
    m: I32x4,
    exponent: I32x4,
    reciprocal: [F64x2; 2],
}

impl Lanes {
    /// The nearest quotients of `values` by m, plus `ROUNDER`.
    #[inline(always)]
    fn quotients(&self, [low, high]: [F64x2; 2]) -> [F64x2; 2] {
        [low * self.reciprocal[0] + F64x2::splat(ROUNDER), high * self.reciprocal[1] + F64x2::splat(ROUNDER)]
    }

    #[inline(always)]
    fn square(&self) -> I32x4 {
        let [low, high] = self.r.to_doubles();
        self.r * self.r - I32x4::low_words(self.quotients([low * low, high * high])) * self.m
    }
}

/// Not inlined: a browser optimises a function between calls, never during one.
#[inline(never)]
pub fn add(batch: &Batch, sums: &mut [F64x2]) {
    let (zero, one, rounder, step) = (I32x4::splat(0), F64x2::splat(1.0), F64x2::splat(ROUNDER), batch.series.step as i32);
    // One division covers the leading five bits of the exponent, and often six; its quotient must stay below 2^49.
    let least_modulus = batch.series.period * batch.first + batch.series.offset;
    let has_room = batch.different + 6 <= batch.length && batch.exponent >> (batch.length - 6) < 49 + u64::from(least_modulus.ilog2());
    let mut bit = batch.length - 5 - u32::from(has_room);
    let leading = batch.exponent >> bit;
    let mut exponent = I32x4::splat(batch.exponent as i32) - I32x4::splat(step) * I32x4::from([0, 1, 2, 3]);
    let mut all = [Lanes { r: zero, m: zero, exponent, reciprocal: [one; 2] }; LANES / 4];
    for (lanes, &[low, high]) in all.iter_mut().zip(batch.moduli().as_chunks().0) {
        (lanes.m, lanes.reciprocal, lanes.exponent) = (I32x4::low_words([low + rounder, high + rounder]), [one / low, one / high], exponent);
        let quotient = I32x4::low_words(lanes.quotients([F64x2::splat(power_of_two(leading as i64)); 2]));
        lanes.r = I32x4::splat((1u64 << leading) as i32) - quotient * lanes.m;
        exponent = exponent - I32x4::splat(step.wrapping_mul(4));
    }
    while bit > batch.different {
        bit -= 1;
        let doubling = (batch.exponent >> bit) as u32 & 1;
        for lanes in &mut all {
            lanes.r = lanes.square().shift_left(doubling);
        }
    }
    while bit > 0 {
        bit -= 1;
        for lanes in &mut all {
            let square = lanes.square();
            lanes.r = square + (square & lanes.exponent.shift_left(31 - bit).shift_right(31));
        }
    }
    // Long division with signed digits; a negative last remainder means that they are one too many.
    let word = F64x2::splat(4_294_967_296.0);
    for sum in sums.iter_mut().step_by(2).rev() {
        let mut total = *sum;
        for lanes in &mut all {
            let [low, high] = lanes.r.to_doubles();
            let digits = lanes.quotients([low * word, high * word]);
            total = total + ((digits[0] - rounder) + (digits[1] - rounder));
            lanes.r = zero - I32x4::low_words(digits) * lanes.m;
        }
        *sum = total;
    }
    let [low, high] = all.iter().fold(zero, |borrows, lanes| borrows + lanes.r.shift_right(31)).to_doubles();
    sums[0] = sums[0] + low + high;
}
