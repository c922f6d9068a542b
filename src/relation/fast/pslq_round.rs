//! One round of PSLQ or multi-pair PSLQ in floating point (Bailey and Broadhurst, 2001, sections 2, 5 and 6).
//!
//! The paper keeps H in full precision between rounds. Here H is made afresh from B and y. The rows
//! b_j - (y_j / y_n) b_n, j < n, are orthogonal to x and dual to the first n - 1 rows of H; so the inverse of their
//! triangular factor, taken from the last to the first, is that part of H. The last row follows from y H = 0.

use super::moves::{LARGEST_FACTOR, Moves};
use super::window::Image;
use crate::number::power_of_two;
use crate::relation::Random;
use crate::relation::matrix::{Matrix, invert_lower, lq, remove_corner};
use crate::relation::pairs::{Chooser, LOG2_GAMMA};
use crate::relation::real::Real;
use crate::simd::ROUNDER;
use crate::task::{self, Result};

/// Rounds need the entries of y, and the lengths of B's rows, to be within this many bits of each other.
const LEVEL_BITS: f64 = 26.0;

pub struct Round<T> {
    h: Matrix<T>,
    y: Vec<T>,
    /// A times a random vector, which shows how far A has grown.
    probe: Vec<f64>,
    /// H is held times 2 to this power.
    unit: i64,
}

fn range(sizes: impl Iterator<Item = f64>) -> (f64, f64) {
    sizes.fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), size| (least.min(size), most.max(size)))
}

impl<T: Real> Round<T> {
    /// `None` unless the image is level.
    pub fn new(image: &Image<T>) -> Option<Self> {
        let (n, (shortest, longest)) = (image.b.len(), range(image.b.iter().map(|b| b.size)));
        let (least, most) = range(image.y.iter().map(|y| y.values[0].to_f64().abs().log2() + y.exponent as f64));
        if !(most - least < LEVEL_BITS && longest - shortest < LEVEL_BITS) {
            return None;
        }
        let (unit, y) = (longest as i64, image.y.iter().filter_map(|y| y.over(most as i64).next()).collect::<Vec<T>>());
        let last: Vec<T> = image.b[n - 1].over(unit).collect();
        let orthogonal = |j: usize| {
            let mut row: Vec<T> = image.b[j].over(unit).collect();
            T::add_multiple(&mut row, -(y[j] / y[n - 1]), &last);
            row
        };
        let mut dual: Matrix<T> = (0..n - 1).rev().map(orthogonal).collect();
        lq(&mut dual);
        let inverse = invert_lower(&dual);
        let mut h = vec![vec![T::from(0.0); n - 1]; n];
        let (upper, bottom) = h.split_at_mut(n - 1);
        for (i, row) in upper.iter_mut().enumerate() {
            (0..=i).for_each(|j| row[j] = inverse[n - 2 - j][n - 2 - i]);
            T::add_multiple(&mut bottom[0][..=i], -(y[i] / y[n - 1]), row);
        }
        let mut random = Random::default();
        Some(Self { h, y, probe: (0..n).map(|_| random.next() as i64 as f64 * power_of_two(-63)).collect(), unit })
    }

    /// log2 of each |H_jj|.
    pub fn diagonal(&self) -> Vec<f64> {
        (0..self.h.len() - 1).map(|j| self.h[j][j].to_f64().abs().log2() - self.unit as f64).collect()
    }

    /// Reduces H from row `first` down, in the columns before `end`. False if a multiplier is too large.
    fn reduce(&mut self, first: usize, end: usize, moves: &mut Moves) -> bool {
        let reciprocals: Vec<f64> = (0..end.min(self.h.len() - 1)).map(|j| 1.0 / self.h[j][j].to_f64()).collect();
        for i in first..self.h.len() {
            let (above, rest) = self.h.split_at_mut(i);
            let (row, own_y, mut own_probe) = (rest[0].as_mut_slice(), self.y[i], self.probe[i]);
            for (j, reciprocal) in reciprocals.iter().enumerate().take(i).rev() {
                let ratio = row[j].to_f64() * reciprocal;
                if ratio.abs() <= 0.5 {
                    continue;
                }
                if ratio.is_nan() || ratio.abs() > LARGEST_FACTOR {
                    return false;
                }
                let t = (ratio + ROUNDER) - ROUNDER;
                T::add_multiple(&mut row[..=j], T::from(-t), &above[j]);
                self.y[j] = self.y[j] + T::from(t) * own_y;
                own_probe -= t * self.probe[j];
                moves.add(j, i, t as i32);
            }
            self.probe[i] = own_probe;
        }
        true
    }

    /// Iterates until A has grown by 2^growth, or an entry of y falls to its rounding error, which may be a relation.
    /// Returns the number of iterations, and whether H is still that of the basis.
    pub fn iterate(&mut self, multipair: bool, growth: f64, moves: &mut Moves) -> Result<(u64, bool)> {
        let n = self.h.len();
        let powers: Vec<f64> = (0..n - 1).map(|i| (LOG2_GAMMA * i as f64).exp2()).collect();
        let (mut chooser, most) = (Chooser::new(multipair), 400 * n as u64 * if multipair { 1 } else { n as u64 });
        if !multipair && !self.reduce(1, n, moves) {
            return Ok((0, false));
        }
        for iterations in 1..=most {
            let weights: Vec<f64> =
                powers.iter().enumerate().map(|(i, power)| power * self.h[i][i].to_f64().abs()).collect();
            let pairs = chooser.choose(&weights, || moves.fingerprint());
            for &m in &pairs {
                self.h.swap(m, m + 1);
                self.y.swap(m, m + 1);
                self.probe.swap(m, m + 1);
                moves.swap(m, m + 1);
            }
            pairs.iter().filter(|&&m| m + 2 < n).for_each(|&m| remove_corner(&mut self.h, m));
            let (first, end) = if multipair { (1, n) } else { (pairs[0] + 1, pairs[0] + 2) };
            if !self.reduce(first, end, moves) {
                return Ok((iterations, false));
            }
            let (least, largest) = range(self.y.iter().map(|y| y.to_f64().abs()));
            let grown = self.probe.iter().fold(0.0, |most, entry| entry.abs().max(most));
            if grown.max(1.0 / largest) > growth.exp2() || least < largest * power_of_two(-LEVEL_BITS as i64) {
                return Ok((iterations, true));
            }
            if iterations % 64 == 0 {
                task::check()?;
            }
        }
        Ok((most, true))
    }
}
