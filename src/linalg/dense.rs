//! Small symmetric matrices, stored as their lower triangle row by row. Nothing that a step calls here allocates.
//!
//! The matrix of the first `n` unknowns is the start of the whole one, and so is its Cholesky factor.

use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::{Accum, Mat, MatRef, Par};
use nalgebra::DMatrix;

/// How many numbers a matrix of this size has.
#[inline(always)]
pub const fn length(size: usize) -> usize {
    size * (size + 1) / 2
}

#[inline(always)]
pub fn place(row: usize, column: usize) -> usize {
    length(row.max(column)) + row.min(column)
}

/// The row and the column of each number.
pub fn places(size: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..size).flat_map(|row| (0..=row).map(move |column| (row, column)))
}

#[inline]
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

/// Over the shorter of the two.
#[inline(always)]
pub fn add_scaled(total: &mut [f64], factor: f64, other: &[f64]) {
    for (total, other) in total.iter_mut().zip(other) {
        *total += factor * other;
    }
}

pub fn add_outer(matrix: &mut [f64], factor: f64, vector: &[f64]) {
    for (row, value) in vector.iter().enumerate() {
        add_scaled(&mut matrix[length(row)..length(row + 1)], factor * value, vector);
    }
}

/// Adds `factor · matrix · vector` to `total`.
pub fn add_product(total: &mut [f64], factor: f64, matrix: &[f64], vector: &[f64]) {
    for (row, value) in vector.iter().enumerate() {
        let own = &matrix[length(row)..length(row + 1)];
        total[row] += factor * dot(own, vector);
        add_scaled(total, factor * value, &own[..row]);
    }
}

/// Replaces `rows` by those of the Cholesky factor, as the rows before them have been. The diagonal holds reciprocals.
///
/// Returns false at a pivot that is not above the share `least` of its entry.
pub fn factorize(matrix: &mut [f64], rows: std::ops::Range<usize>, least: f64) -> bool {
    rows.into_iter().all(|row| {
        let (earlier, own) = matrix[..length(row + 1)].split_at_mut(length(row));
        let (own, diagonal) = own.split_at_mut(row);
        forward(earlier, own);
        let (pivot, entry) = (diagonal[0] - dot(own, own), diagonal[0]);
        diagonal[0] = pivot.sqrt().recip();
        pivot > least * entry.abs()
    })
}

/// Multiplies by `L⁻¹`.
pub fn forward(factor: &[f64], vector: &mut [f64]) {
    for row in 0..vector.len() {
        let own = &factor[length(row)..length(row + 1)];
        vector[row] = (vector[row] - dot(&own[..row], vector)) * own[row];
    }
}

/// Multiplies by `L⁻ᵀ`.
pub fn backward(factor: &[f64], vector: &mut [f64]) {
    for row in (0..vector.len()).rev() {
        let own = &factor[length(row)..length(row + 1)];
        vector[row] *= own[row];
        let value = vector[row];
        add_scaled(vector, -value, &own[..row]);
    }
}

pub fn solve(factor: &[f64], vector: &mut [f64]) {
    forward(factor, vector);
    backward(factor, vector);
}

/// `Σ v vᵀ` over vectors of one size that lie end to end.
pub fn sum_of_outers(vectors: &[f64], size: usize) -> Vec<f64> {
    let (all, mut sum) =
        (MatRef::from_column_major_slice(vectors, size, vectors.len() / size), Mat::zeros(size, size));
    let (lower, whole) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
    matmul(sum.as_mut(), lower, Accum::Replace, all, whole, all.transpose(), whole, 1.0, Par::Seq);
    places(size).map(|at| sum[at]).collect()
}

/// The eigenvalues with their vectors, the greatest first. A matrix that is not finite has none.
pub fn eigenpairs(matrix: &[f64], size: usize) -> Vec<(f64, Vec<f64>)> {
    let scale = matrix.iter().fold(f64::MIN_POSITIVE, |most, entry| most.max(entry.abs()));
    let whole = DMatrix::from_fn(size, size, |row, column| matrix[place(row, column)] / scale);
    let is_sound = size > 0 && whole.iter().all(|entry| entry.is_finite());
    let Some(eigen) = is_sound.then(|| whole.try_symmetric_eigen(f64::EPSILON, 100 * size)).flatten() else {
        return Vec::new();
    };
    let pair =
        |at: usize| (eigen.eigenvalues[at] * scale, eigen.eigenvectors.column(at).iter().copied().collect());
    let mut pairs: Vec<(f64, _)> = (0..size).map(pair).collect();
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_solve_undoes_a_product_over_any_first_unknowns() {
        let mut random = fastrand::Rng::with_seed(1);
        let matrix = sum_of_outers(&[(); 7 * 12].map(|()| random.f64() - 0.5), 7);
        let mut factor = matrix.clone();
        assert!(factorize(&mut factor, 0..3, 0.0) && factorize(&mut factor, 3..7, 0.0));
        for size in [4, 7] {
            let (vector, mut product) = (&[1.0, -2.0, 3.0, 0.5, 0.0, 4.0, -1.0][..size], vec![0.0; size]);
            add_product(&mut product, 1.0, &matrix, vector);
            solve(&factor, &mut product);
            assert!(product.iter().zip(vector).all(|(found, given)| (found - given).abs() < 1e-10));
        }
        assert!(!factorize(&mut [1.0, 2.0, 1.0], 0..2, 0.0));
    }
}
