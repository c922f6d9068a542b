//! The vectors on WebAssembly's `simd128`. portable.rs says what each operation means.

use std::arch::wasm32::*;
use std::ops::{Add, BitAnd, Mul, Sub};

#[derive(Clone, Copy)]
pub struct F64x2(v128);

#[derive(Clone, Copy)]
pub struct I32x4(v128);

macro_rules! operator {
    ($type:ident, $trait:ident, $method:ident, $instruction:ident) => {
        impl $trait for $type {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self($instruction(self.0, other.0))
            }
        }
    };
}

operator!(F64x2, Add, add, f64x2_add);
operator!(F64x2, Sub, sub, f64x2_sub);
operator!(F64x2, Mul, mul, f64x2_mul);
operator!(I32x4, Add, add, i32x4_add);
operator!(I32x4, Sub, sub, i32x4_sub);
operator!(I32x4, Mul, mul, i32x4_mul);
operator!(I32x4, BitAnd, bitand, v128_and);

impl From<[f64; 2]> for F64x2 {
    #[inline(always)]
    fn from([a, b]: [f64; 2]) -> Self {
        Self(f64x2(a, b))
    }
}

impl From<F64x2> for [f64; 2] {
    #[inline(always)]
    fn from(F64x2(v): F64x2) -> Self {
        [f64x2_extract_lane::<0>(v), f64x2_extract_lane::<1>(v)]
    }
}

impl From<[i32; 4]> for I32x4 {
    #[inline(always)]
    fn from([a, b, c, d]: [i32; 4]) -> Self {
        Self(i32x4(a, b, c, d))
    }
}

impl From<I32x4> for [i32; 4] {
    #[inline(always)]
    fn from(I32x4(v): I32x4) -> Self {
        [i32x4_extract_lane::<0>(v), i32x4_extract_lane::<1>(v), i32x4_extract_lane::<2>(v), i32x4_extract_lane::<3>(v)]
    }
}

impl I32x4 {
    #[inline(always)]
    pub fn shift_left(self, bits: u32) -> Self {
        Self(i32x4_shl(self.0, bits))
    }

    #[inline(always)]
    pub fn shift_right(self, bits: u32) -> Self {
        Self(i32x4_shr(self.0, bits))
    }

    #[inline(always)]
    pub fn high_difference([a, b]: [Self; 2], [c, d]: [Self; 2]) -> Self {
        let low = i64x2_sub(i64x2_extmul_low_i32x4(a.0, b.0), i64x2_extmul_low_i32x4(c.0, d.0));
        let high = i64x2_sub(i64x2_extmul_high_i32x4(a.0, b.0), i64x2_extmul_high_i32x4(c.0, d.0));
        Self(i32x4_shuffle::<1, 3, 5, 7>(low, high))
    }

    #[inline(always)]
    pub fn rounded_quotient_of(self, dividend: f64) -> Self {
        let quotient = |lanes| {
            f64x2_add(f64x2_div(f64x2_splat(dividend), f64x2_convert_low_i32x4(lanes)), f64x2_splat(super::ROUNDER))
        };
        Self(i32x4_shuffle::<0, 2, 4, 6>(quotient(self.0), quotient(i32x4_shuffle::<2, 3, 2, 3>(self.0, self.0))))
    }
}
