//! Real numbers with an error radius, on dashu's integers; reading and printing them.

mod arithmetic;
mod ball;
mod complex;
pub mod decimal;
mod fft;
pub mod int;
pub mod limbs;
mod mag;
pub mod quotients;
pub mod radix;
#[cfg(test)]
pub mod tests;

pub use ball::Ball;
pub use complex::Complex;
pub use dashu_int::{IBig, UBig};
pub use dashu_ratio::RBig;
pub use mag::{Mag, power_of_two};

/// The bits that hold as much as `digits` decimal digits.
pub fn bits_for(digits: usize) -> usize {
    (digits as f64 * std::f64::consts::LOG2_10).ceil() as usize
}

pub fn digits_in(bits: f64) -> f64 {
    bits * std::f64::consts::LOG10_2
}
