//! The vectors on WebAssembly's `simd128`. portable.rs says what each operation means.

use std::arch::wasm32::*;
use std::ops::{Add, BitAnd, Div, Mul, Sub};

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
operator!(F64x2, Div, div, f64x2_div);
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
    pub fn to_doubles(self) -> [F64x2; 2] {
        [
            F64x2(f64x2_convert_low_i32x4(self.0)),
            F64x2(f64x2_convert_low_i32x4(i32x4_shuffle::<2, 3, 2, 3>(self.0, self.0))),
        ]
    }

    #[inline(always)]
    pub fn low_words([first, second]: [F64x2; 2]) -> Self {
        Self(i32x4_shuffle::<0, 2, 4, 6>(first.0, second.0))
    }
}
