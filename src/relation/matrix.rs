//! The dense floating-point steps that rounds and certificates share. A matrix is a list of rows.

use super::real::Real;

pub type Matrix<T> = Vec<Vec<T>>;

/// Replaces the rows by their lower triangular factor L, by Householder reflections. Each row's error is relative
/// to that row, so rows may be scaled freely.
pub fn lq<T: Real>(rows: &mut Matrix<T>) {
    let (n, zero) = (rows.len(), T::from(0.0));
    for step in 0..n {
        let (done, below) = rows.split_at_mut(step + 1);
        let mirror = &mut done[step][step..];
        let length = T::dot(mirror, mirror).sqrt();
        let diagonal = if mirror[0].to_f64() > 0.0 { -length } else { length };
        if length.to_f64() > 0.0 {
            mirror[0] = mirror[0] - diagonal;
            let scale = T::from(1.0) / (diagonal * mirror[0]);
            for row in below {
                let share = T::dot(&row[step..], mirror) * scale;
                T::add_multiple(&mut row[step..], share, mirror);
            }
        }
        mirror.fill(zero);
        mirror[0] = diagonal;
    }
}

/// The inverse of a lower triangular matrix; row i has i + 1 entries.
pub fn invert_lower<T: Real>(lower: &Matrix<T>) -> Matrix<T> {
    let mut inverse: Matrix<T> = Vec::with_capacity(lower.len());
    for (i, row) in lower.iter().enumerate() {
        let reciprocal = T::from(1.0) / row[i];
        let mut result = vec![T::from(0.0); i + 1];
        for (j, earlier) in inverse.iter().enumerate() {
            T::add_multiple(&mut result[..=j], -(row[j] * reciprocal), earlier);
        }
        result[i] = reciprocal;
        inverse.push(result);
    }
    inverse
}

/// After rows m and m + 1 were exchanged, rotates columns m and m + 1 to clear the entry above the diagonal.
#[inline]
pub fn remove_corner<T: Real>(rows: &mut [Vec<T>], m: usize) {
    let (a, b) = (rows[m][m], rows[m][m + 1]);
    let length = (a * a + b * b).sqrt();
    let (cos, sin) = (a / length, b / length);
    (rows[m][m], rows[m][m + 1]) = (length, T::from(0.0));
    for row in &mut rows[m + 1..] {
        let pair = &mut row[m..m + 2];
        (pair[0], pair[1]) = (cos * pair[0] + sin * pair[1], cos * pair[1] - sin * pair[0]);
    }
}
