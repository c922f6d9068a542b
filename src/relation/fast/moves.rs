//! The row operations of one round, written down as they are chosen and multiplied out afterwards.
//!
//! Replaying them on a few columns at a time stays in the first-level cache, works on four 32-bit lanes, and can be
//! shared between threads. The lanes wrap, so the result is checked against a random vector that went through the
//! same moves in 64 bits.

use super::limb_matrix::Multiplier;
use crate::relation::Random;
use crate::simd::I32x4;
use crate::task;

/// The largest multiplier of one move.
pub const LARGEST_FACTOR: f64 = 1e9;
/// Exchanges at one place between two full size reductions. Each lets the entries below grow by about a bit.
pub const MOST_WEAR: u8 = 4;
const BLOCK: usize = 32;
const SHARED_MOVES: usize = 4_000;

struct Move {
    target: u16,
    source: u16,
    factor: i32,
}

pub struct Moves {
    list: Vec<Move>,
    /// The row of the starting basis that each place began as; exchanges only permute this.
    slots: Vec<u16>,
    witness: Vec<u64>,
}

fn random_vector(n: usize) -> Vec<u64> {
    let mut random = Random::default();
    (0..n).map(|_| random.next() | 1).collect()
}

impl Moves {
    pub fn new(n: usize) -> Self {
        Self { list: Vec::with_capacity(4 * n * n), slots: (0..n as u16).collect(), witness: random_vector(n) }
    }

    /// Row `target` gains `factor` times row `source`.
    #[inline(always)]
    pub fn add(&mut self, target: usize, source: usize, factor: i32) {
        let (target, source) = (self.slots[target], self.slots[source]);
        let addend = self.witness[source as usize].wrapping_mul(factor as u64);
        self.witness[target as usize] = self.witness[target as usize].wrapping_add(addend);
        self.list.push(Move { target, source, factor });
    }

    pub fn swap(&mut self, first: usize, second: usize) {
        self.slots.swap(first, second);
    }

    pub fn reverse(&mut self) {
        self.slots.reverse();
    }

    /// Equal whenever the basis is in the same state.
    pub fn fingerprint(&self) -> u64 {
        self.slots
            .iter()
            .fold(0, |hash, &slot| (hash ^ self.witness[slot as usize]).wrapping_mul(0x0100_0000_01B3).rotate_left(23))
    }

    /// The product of the moves, unless its entries pass 53 bits.
    pub fn multiplier(&self) -> Option<Multiplier> {
        let n = self.slots.len();
        let start = random_vector(n);
        let agrees = |entries: &Vec<i64>| {
            let image = |row: &[i64]| {
                row.iter()
                    .zip(&start)
                    .fold(0u64, |sum, (&entry, value)| sum.wrapping_add(value.wrapping_mul(entry as u64)))
            };
            entries.chunks(n).zip(&self.slots).all(|(row, &slot)| image(row) == self.witness[slot as usize])
        };
        let entries = Some(self.in_narrow_lanes()).filter(agrees).or_else(|| self.in_doubles())?;
        Some(Multiplier::of_integers(n, &entries))
    }

    fn in_narrow_lanes(&self) -> Vec<i64> {
        let n = self.slots.len();
        let replay = |first: usize| {
            let mut rows = vec![[[0; 4]; BLOCK / 4]; n];
            (first..n.min(first + BLOCK)).for_each(|row| rows[row].as_flattened_mut()[row - first] = 1);
            for step in &self.list {
                let (source, factor) = (rows[step.source as usize], I32x4::splat(step.factor));
                for (lanes, source) in rows[step.target as usize].iter_mut().zip(source) {
                    *lanes = (I32x4::from(*lanes) + factor * I32x4::from(source)).into();
                }
            }
            rows
        };
        let starts = (0..n).step_by(BLOCK);
        let blocks =
            if self.list.len() < SHARED_MOVES { starts.map(replay).collect() } else { task::map(starts, replay) };
        let mut entries = Vec::with_capacity(n * n + BLOCK);
        for (row, &slot) in self.slots.iter().enumerate() {
            blocks.iter().for_each(|block| {
                entries.extend(block[slot as usize].as_flattened().iter().map(|&entry| i64::from(entry)))
            });
            entries.truncate((row + 1) * n);
        }
        entries
    }

    fn in_doubles(&self) -> Option<Vec<i64>> {
        let n = self.slots.len();
        let mut rows: Vec<Vec<f64>> =
            (0..n).map(|row| (0..n).map(|column| f64::from(row == column)).collect()).collect();
        let mut largest: Vec<f64> = vec![1.0; n];
        for step in &self.list {
            let (target, source) = (step.target as usize, step.source as usize);
            // A running bound on each row; when it gets near the end of exact doubles, it is measured afresh.
            let reach = |largest: &[f64]| largest[target] + f64::from(step.factor).abs() * largest[source];
            if reach(&largest) > 9e15 {
                [target, source]
                    .into_iter()
                    .for_each(|row| largest[row] = rows[row].iter().fold(0.0, |most, entry| entry.abs().max(most)));
            }
            largest[target] = Some(reach(&largest)).filter(|reach| *reach <= 9e15)?;
            let [target, source] = rows.get_disjoint_mut([target, source]).ok()?;
            crate::simd::add_multiple(target, f64::from(step.factor), source);
        }
        Some(self.slots.iter().flat_map(|&slot| &rows[slot as usize]).map(|&entry| entry as i64).collect())
    }
}
