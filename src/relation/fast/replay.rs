//! Multiplies moves out in wrapping 32-bit lanes, on a few columns at a time so as to stay in the first-level cache.

use crate::simd::I32x4;
use crate::task;

const BLOCK: usize = 32;
/// Fewer moves than this are not worth a call for helpers.
const SHARED_MOVES: usize = 4_000;

/// Row `target` gains `factor` times row `source`.
#[derive(Clone, Copy, Default)]
pub struct Move {
    pub target: u16,
    pub source: u16,
    pub factor: i32,
}

type Block = Vec<[[i32; 4]; BLOCK / 4]>;

/// The product of the first `done` moves of a round.
pub struct Replay {
    blocks: Vec<Block>,
    pub done: usize,
}

#[inline(never)]
fn play(rows: &mut Block, moves: &[Move]) {
    let rows = rows.as_mut_slice();
    for step in moves {
        let (source, factor) = (rows[step.source as usize], I32x4::splat(step.factor));
        for (lanes, source) in rows[step.target as usize].iter_mut().zip(source) {
            *lanes = (I32x4::from(*lanes) + factor * I32x4::from(source)).into();
        }
    }
}

impl Replay {
    pub fn new(n: usize) -> Self {
        let mut blocks = vec![vec![[[0; 4]; BLOCK / 4]; n]; n.div_ceil(BLOCK)];
        (0..n).for_each(|row| blocks[row / BLOCK][row].as_flattened_mut()[row % BLOCK] = 1);
        Self { blocks, done: 0 }
    }

    pub fn extend(&mut self, moves: &[Move]) {
        if moves.len() < SHARED_MOVES {
            self.blocks.iter_mut().for_each(|block| play(block, moves));
        } else {
            task::map(&mut self.blocks, |block| play(block, moves));
        }
        self.done += moves.len();
    }

    /// The given rows, one after another.
    pub fn entries(&self, rows: &[u16]) -> Vec<i64> {
        let n = rows.len();
        let mut entries = Vec::with_capacity(n * n + BLOCK);
        for (index, &row) in rows.iter().enumerate() {
            for block in &self.blocks {
                entries.extend(block[row as usize].as_flattened().iter().map(|&entry| i64::from(entry)));
            }
            entries.truncate((index + 1) * n);
        }
        entries
    }
}
