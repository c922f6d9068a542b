//! Moduli under 2^47, two to a vector, in doubles.
//!
//! r^2 - q m is computed exactly by cutting r, q and m at 2^24: each partial product then fits a double, and so does
//! each sum, because the large parts cancel first. Invariant: |r| <= 1.2 m.

use std::array::from_fn;

use super::{Batch, LANES, Series};
use crate::number::power_of_two;
use crate::simd::{F64x2, ROUNDER};

pub const MODULUS_BITS: f64 = 46.999;
const VECTORS: usize = LANES / 2;

#[inline(always)]
fn cut(value: F64x2) -> (F64x2, F64x2) {
    let rounder = F64x2::splat(ROUNDER * 16_777_216.0);
    let high = value + rounder - rounder;
    (high, value - high)
}

#[derive(Clone, Copy)]
struct Modulus {
    high: F64x2,
    low: F64x2,
    reciprocal: F64x2,
}

impl Modulus {
    #[inline(always)]
    fn square(&self, r: F64x2) -> F64x2 {
        let ((r1, r0), (q1, q0)) = (cut(r), cut((r * r * self.reciprocal).round()));
        (r1 * r1 - q1 * self.high) + ((r1 + r1) * r0 - q1 * self.low - q0 * self.high) + (r0 * r0 - q0 * self.low)
    }

    /// The nearest quotient and the remainder, for a quotient under 2^28 or a value under 2^53.
    #[inline(always)]
    fn divide(&self, value: F64x2) -> (F64x2, F64x2) {
        let quotient = (value * self.reciprocal).round();
        (quotient, value - quotient * self.high - quotient * self.low)
    }
}

pub fn sum(series: &Series, batches: impl Iterator<Item = u64>, halves: &mut [i64], skip: &mut impl FnMut(u64)) {
    let (mut sums, mut borrows) = (vec![F64x2::splat(0.0); halves.len()], 0);
    for first in batches {
        let batch = Batch::new(series, first, 16 * halves.len() as i64);
        let (length, different) = batch.exponent_bits();
        if different > length - 5 {
            skip(first);
            continue;
        }
        let moduli: [Modulus; VECTORS] = from_fn(|vector| {
            let pair = [0, 1].map(|lane| batch.moduli[2 * vector + lane] as i64 as f64);
            let (high, low) = cut(pair.into());
            Modulus { high, low, reciprocal: pair.map(f64::recip).into() }
        });
        let leading = F64x2::splat(power_of_two((batch.exponents[0] >> (length - 5)) as i64));
        let mut r = moduli.map(|modulus| modulus.divide(leading).1);
        for bit in (0..length - 5).rev() {
            let factor = |lane: usize| [1.0, 2.0][(batch.exponents[lane] >> bit) as usize & 1];
            if bit >= different {
                let factor = F64x2::splat(factor(0));
                r.iter_mut().zip(&moduli).for_each(|(r, modulus)| *r = modulus.square(*r) * factor);
            } else {
                r = from_fn(|vector| {
                    moduli[vector].square(r[vector]) * [factor(2 * vector), factor(2 * vector + 1)].into()
                });
            }
        }
        // Long division with signed digits; a negative last remainder means that they are one too many.
        for sum in sums.iter_mut().rev() {
            for (r, modulus) in r.iter_mut().zip(&moduli) {
                let (digit, rest) = modulus.divide(*r * F64x2::splat(65_536.0));
                (*sum, *r) = (*sum + digit, rest);
            }
        }
        borrows += r.into_iter().flat_map(<[f64; 2]>::from).filter(|rest| *rest < 0.0).count() as i64;
    }
    for (half, lanes) in halves.iter_mut().zip(sums) {
        *half += <[f64; 2]>::from(lanes).into_iter().sum::<f64>() as i64;
    }
    halves[0] -= borrows;
}
