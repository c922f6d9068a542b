//! 128-bit vectors: WebAssembly's where they exist, and a portable twin elsewhere.
//!
//! Both round alike (no fused operations), so the page and the command line give the same results bit for bit.
//! tests/browser/engine.test.js compares them.

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
mod portable;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod wasm;

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
pub use portable::{F64x2, I32x4};
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub use wasm::{F64x2, I32x4};

/// Adding and then subtracting this rounds any double below 2^51 to the nearest integer.
pub const ROUNDER: f64 = 6_755_399_441_055_744.0;

impl F64x2 {
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self::from([value; 2])
    }

    /// Only for lanes below 2^51.
    #[inline(always)]
    pub fn round(self) -> Self {
        self + Self::splat(ROUNDER) - Self::splat(ROUNDER)
    }
}

impl I32x4 {
    #[inline(always)]
    pub fn splat(value: i32) -> Self {
        Self::from([value; 4])
    }
}

/// `target += factor * source`
#[inline(always)]
pub fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    let (pairs, rest) = target.as_chunks_mut::<2>();
    let (source_pairs, source_rest) = source[..pairs.len() * 2 + rest.len()].as_chunks::<2>();
    let factors = F64x2::splat(factor);
    for (target, source) in pairs.iter_mut().zip(source_pairs) {
        *target = (F64x2::from(*target) + factors * F64x2::from(*source)).into();
    }
    if let ([target], [source]) = (rest, source_rest) {
        *target += factor * source;
    }
}

#[inline(always)]
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    let (blocks, rest) = left.as_chunks::<4>();
    let (right_blocks, right_rest) = right[..left.len()].as_chunks::<4>();
    let mut sums = [F64x2::splat(0.0); 2];
    for (a, b) in blocks.iter().zip(right_blocks) {
        sums[0] = sums[0] + F64x2::from([a[0], a[1]]) * F64x2::from([b[0], b[1]]);
        sums[1] = sums[1] + F64x2::from([a[2], a[3]]) * F64x2::from([b[2], b[3]]);
    }
    let [even, odd] = (sums[0] + sums[1]).into();
    rest.iter().zip(right_rest).fold(even + odd, |sum, (a, b)| sum + a * b)
}
