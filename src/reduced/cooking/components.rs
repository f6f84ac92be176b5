//! Orthonormal sets of shapes, and principal components. In [`Shape`]s those are the mass-weighted ones.

use super::Shape;
use crate::error::Result;
use crate::linalg::dense;
use crate::tasks::Crew;

/// A shape with less than this share of its length outside the others is mostly their rounding.
pub const INDEPENDENT: f64 = 1e-4;

/// Takes out of `shape` all that is in the orthonormal `others`.
pub fn remove<'a>(others: impl IntoIterator<Item = &'a Shape>, shape: &mut Shape) {
    others.into_iter().for_each(|other| shape.axpy(-other.dot(shape), other, 1.0));
}

/// Adds what is new in `shape` to an orthonormal set, unless that is less than the share `least` of it.
pub fn extend(set: &mut Vec<Shape>, mut shape: Shape, least: f64) {
    let length = shape.norm();
    // A second pass takes out the rounding of the first.
    remove(set.iter().chain(&*set), &mut shape);
    set.extend(shape.try_normalize(least * length));
}

/// The eigenvalues of the products of `left` with `right`, which must be symmetric, the greatest first. Each has the sum of
/// `right` by its vector, and there are at most `most`.
pub fn diagonalize(
    left: &[Shape],
    right: &[Shape],
    most: usize,
    crew: &mut Crew,
) -> Result<Vec<(f64, Shape)>> {
    let rows = crew
        .map(left.len(), |row| right[..=row].iter().map(|other| left[row].dot(other)).collect::<Vec<_>>())?;
    let pairs = dense::eigenpairs(&rows.concat(), left.len());
    crew.map(pairs.len().min(most), |index| {
        let mut sum = Shape::zeros(right[0].len());
        right.iter().zip(&pairs[index].1).for_each(|(shape, &amount)| sum.axpy(amount, shape, 1.0));
        (pairs[index].0, sum)
    })
}

/// At most `most` principal components, each with its length against the first's.
pub fn principal(shapes: &[Shape], most: usize, crew: &mut Crew) -> Result<Vec<(f64, Shape)>> {
    let found = diagonalize(shapes, shapes, most, crew)?;
    let first = found.first().map_or(0.0, |first| first.0);
    let relative = found.into_iter().map(|(square, shape)| ((square / first).sqrt(), shape));
    Ok(relative.filter(|&(length, _)| length > INDEPENDENT).collect())
}
