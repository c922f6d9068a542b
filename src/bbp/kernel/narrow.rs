//! Moduli under 2^29, four to a vector, by signed Montgomery squaring with R = 2^32.
//!
//! Invariant: r = 2^(b+32) modulo m and |r| <= 2m, where b is the part of the exponent read so far. Then r^2 / R is
//! below m/2, so no step needs a comparison. With r = 2^e mod m in hand, floor(2^e / m) is -r/m modulo 2^W, and its
//! words come out lowest first, one Montgomery step each.

use std::array::from_fn;

use super::{Batch, LANES, Series};
use crate::number::power_of_two;
use crate::simd::I32x4;

pub const MODULUS_BITS: f64 = 28.999;
const VECTORS: usize = LANES / 4;

fn vectors(values: &[u64; LANES]) -> [I32x4; VECTORS] {
    from_fn(|vector| from_fn(|lane| values[4 * vector + lane] as i32).into())
}

/// Modulo 2^32. 3m xor 2 is right to five bits, and each of Newton's steps doubles that.
#[inline(always)]
fn inverse(m: I32x4) -> I32x4 {
    let triple = m + m + m;
    let two = I32x4::splat(2);
    let start = triple + two - (triple & two).shift_left(1);
    (0..3).fold(start, |inverse, _| inverse * (two - m * inverse))
}

pub fn sum(series: &Series, batches: impl Iterator<Item = u64>, halves: &mut [i64], skip: &mut impl FnMut(u64)) {
    let mut sums = vec![[I32x4::splat(0); 2]; halves.len() / 2];
    for first in batches {
        let batch = Batch::new(series, first, 32);
        let (length, different) = batch.exponent_bits();
        // A division in doubles covers the leading bits, if its quotient stays below 2^51.
        let mut bit = length - if batch.moduli.iter().all(|&modulus| modulus >= 1 << 13) { 5 } else { 4 };
        if different > bit.min(32) {
            skip(first);
            continue;
        }
        let (m, exponents, zero) = (vectors(&batch.moduli), vectors(&batch.exponents), I32x4::splat(0));
        let (inverse, leading) = (m.map(inverse), power_of_two((batch.exponents[0] >> bit) as i64 + 32));
        let mut r = m.map(|m| zero - m.rounded_quotient_of(leading) * m);
        let square = |r: I32x4, vector: usize| I32x4::high_difference([r, r], [r * r * inverse[vector], m[vector]]);
        while bit > different {
            bit -= 1;
            let doubling = (batch.exponents[0] >> bit) as u32 & 1;
            r = from_fn(|vector| square(r[vector], vector).shift_left(doubling));
        }
        while bit > 0 {
            bit -= 1;
            r = from_fn(|vector| {
                let squared = square(r[vector], vector);
                squared + (squared & exponents[vector].shift_left(31 - bit).shift_right(31))
            });
        }
        for vector in 0..VECTORS {
            let (m, raise) = (m[vector], |r: I32x4| r + (m[vector] & r.shift_right(31)));
            r[vector] = raise(raise(raise(raise(r[vector])) - m) - m);
        }
        for [low, high] in &mut sums {
            for vector in 0..VECTORS {
                let word = zero - r[vector] * inverse[vector];
                r[vector] = I32x4::high_difference([word, m[vector]], [r[vector], I32x4::splat(-1)]);
                // Centred, so that 2^15 of them fit in a lane.
                let lower = word.shift_left(16).shift_right(16);
                (*low, *high) = (*low + lower, *high + word.shift_right(16) - lower.shift_right(31));
            }
        }
    }
    for (half, lanes) in halves.iter_mut().zip(sums.into_iter().flatten()) {
        *half += <[i32; 4]>::from(lanes).into_iter().map(i64::from).sum::<i64>();
    }
}
