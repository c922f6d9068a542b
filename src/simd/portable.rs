//! The vectors as plain arrays. Integer lanes wrap.

use std::array::from_fn;
use std::ops::{Add, BitAnd, Div, Mul, Sub};

#[derive(Clone, Copy)]
pub struct F64x2([f64; 2]);

#[derive(Clone, Copy)]
pub struct I32x4([i32; 4]);

macro_rules! operator {
    ($type:ident, $trait:ident, $method:ident, $lane:path) => {
        impl $trait for $type {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|lane| $lane(self.0[lane], other.0[lane])))
            }
        }
    };
}

operator!(F64x2, Add, add, f64::add);
operator!(F64x2, Sub, sub, f64::sub);
operator!(F64x2, Mul, mul, f64::mul);
operator!(F64x2, Div, div, f64::div);
operator!(I32x4, Add, add, i32::wrapping_add);
operator!(I32x4, Sub, sub, i32::wrapping_sub);
operator!(I32x4, Mul, mul, i32::wrapping_mul);
operator!(I32x4, BitAnd, bitand, i32::bitand);

macro_rules! conversions {
    ($type:ident, $array:ty) => {
        impl From<$array> for $type {
            #[inline(always)]
            fn from(lanes: $array) -> Self {
                Self(lanes)
            }
        }

        impl From<$type> for $array {
            #[inline(always)]
            fn from(vector: $type) -> Self {
                vector.0
            }
        }
    };
}

conversions!(F64x2, [f64; 2]);
conversions!(I32x4, [i32; 4]);

impl F64x2 {
    /// `[a, b]` becomes `[b, -a]`.
    #[inline(always)]
    pub fn turned(self) -> Self {
        Self([self.0[1], -self.0[0]])
    }
}

impl I32x4 {
    #[inline(always)]
    pub fn shift_left(self, bits: u32) -> Self {
        Self(self.0.map(|lane| lane << bits))
    }

    /// Keeps the sign.
    #[inline(always)]
    pub fn shift_right(self, bits: u32) -> Self {
        Self(self.0.map(|lane| lane >> bits))
    }

    #[inline(always)]
    pub fn to_doubles(self) -> [F64x2; 2] {
        from_fn(|pair| F64x2(from_fn(|lane| f64::from(self.0[2 * pair + lane]))))
    }

    /// The low 32 bits of each double. After `ROUNDER` was added, that is the nearest integer modulo 2^32.
    #[inline(always)]
    pub fn low_words(pairs: [F64x2; 2]) -> Self {
        Self(from_fn(|lane| pairs[lane / 2].0[lane % 2].to_bits() as i32))
    }
}
