//! The sum of floor(2^e / m) modulo 2^W over a range of terms, by whichever kernel suits the size of m.

mod long;
mod narrow;
mod wide;

use std::ops::Range;

use dashu_int::fast_div::ConstDivisor;

use super::formula::Series;
use crate::number::{IBig, UBig, limbs};

/// Terms that the SIMD kernels take at once: enough vectors in flight to hide the products' latency.
const LANES: usize = 16;

/// Odd moduli, and the exponents that are left once their twos are taken out.
struct Batch {
    moduli: [u64; LANES],
    exponents: [u64; LANES],
}

impl Batch {
    /// The moduli must fit in 64 bits. `reserve` is taken off each exponent, which must leave it positive.
    #[inline(always)]
    fn new(series: &Series, first: u64, reserve: i64) -> Self {
        let mut batch = Self { moduli: [0; LANES], exponents: [0; LANES] };
        let (mut linear, mut exponent) =
            (series.period * first + series.offset, series.shift - series.step * first as i64 - reserve);
        for lane in 0..LANES {
            let twos = linear.trailing_zeros();
            batch.moduli[lane] =
                series.divisor * if series.power == 1 { linear >> twos } else { (linear >> twos).pow(series.power) };
            batch.exponents[lane] = (exponent - i64::from(twos * series.power)) as u64;
            (linear, exponent) = (linear + series.period, exponent - series.step);
        }
        batch
    }

    /// The exponents' length, and the number of low bits in which they differ.
    #[inline(always)]
    fn exponent_bits(&self) -> (u32, u32) {
        let different = self.exponents.iter().fold(0, |different, exponent| different | (exponent ^ self.exponents[0]));
        (64 - self.exponents[0].leading_zeros(), 64 - different.leading_zeros())
    }
}

/// One term in dashu's arithmetic: the kernels' twin, and the way for terms that suit none of them.
pub fn plain_term(series: &Series, k: u64, words: usize) -> IBig {
    let Ok(exponent) = u64::try_from(series.shift - series.step * k as i64) else { return IBig::ZERO };
    let modulus = UBig::from(series.period * k + series.offset).pow(series.power as usize) * series.divisor;
    let (bits, lifted) = (exponent.min(32 * words as u64), exponent.saturating_sub(32 * words as u64));
    let residue = if lifted == 0 {
        UBig::ONE
    } else {
        ConstDivisor::new(modulus.clone()).reduce(2u8).pow(&lifted.into()).residue()
    };
    ((residue << bits as usize) / modulus).into()
}

/// Right modulo 2^(32 words). The range has at most 2^17 terms.
pub fn sum(series: &Series, range: Range<u64>, words: usize) -> IBig {
    let size = ((series.period * range.end + series.offset) as f64).log2() * f64::from(series.power)
        + (series.divisor as f64).log2();
    // The last terms have exponents too small for the kernels.
    let reserve = 32 * words as i64 + 64 * i64::from(series.power) + 256;
    let fast_end = (((series.shift - reserve).max(0) / series.step) as u64).clamp(range.start, range.end);
    let batches = || (range.start..fast_end).step_by(LANES).take_while(|first| first + LANES as u64 <= fast_end);
    let mut halves = vec![0i64; 2 * words];
    let mut plain: Vec<u64> = (range.start + (fast_end - range.start) / LANES as u64 * LANES as u64..range.end).collect();
    let mut skip = |first: u64| plain.extend(first..first + LANES as u64);
    match size {
        ..narrow::MODULUS_BITS => narrow::sum(series, batches(), &mut halves, &mut skip),
        ..wide::MODULUS_BITS => wide::sum(series, batches(), &mut halves, &mut skip),
        ..62.0 => long::sum::<2>(series, batches(), &mut halves),
        ..94.0 => long::sum::<3>(series, batches(), &mut halves),
        ..126.0 => long::sum::<4>(series, batches(), &mut halves),
        _ => batches().for_each(skip),
    }
    limbs::join(halves.into_iter(), 16)
        + plain.into_iter().map(|k| plain_term(series, k, words)).sum::<IBig>()
}
