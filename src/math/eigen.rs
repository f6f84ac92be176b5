//! The eigenvalues and eigenvectors of symmetric 3×3 matrices, by Jacobi rotations.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::{Lanes, Mat3, Sym3, Vec3, splat};

const MAX_SWEEPS: usize = 5;
/// The square of the share of a matrix that may be left off its diagonal.
const SETTLED: f32 = 1e-13;

/// The values, in no order, and their vectors as the columns of a rotation. The error is relative to the matrix.
#[simd]
pub fn eigen<S: Simd>(simd: S, matrix: Sym3<S>) -> (Vec3<S>, Mat3<S>) {
    let (Sym3 { diagonal: mut d, off: mut o }, mut v) = (matrix, Mat3::identity(simd));
    let negligible = matrix.norm_squared() * SETTLED;
    for _ in 0..MAX_SWEEPS {
        if o.dot(o).simd_le(negligible).all_true() {
            break;
        }
        annul([&mut d.x, &mut d.y], &mut o.z, [&mut o.y, &mut o.x], [&mut v.x, &mut v.y]);
        annul([&mut d.y, &mut d.z], &mut o.x, [&mut o.z, &mut o.y], [&mut v.y, &mut v.z]);
        annul([&mut d.z, &mut d.x], &mut o.y, [&mut o.x, &mut o.z], [&mut v.z, &mut v.x]);
    }
    (d, v)
}

/// Turns the axes `p` and `q` until the entry `pq` is zero. `r` is the third axis.
#[inline(always)]
fn annul<S: Simd>(
    [pp, qq]: [&mut Lanes<S>; 2],
    pq: &mut Lanes<S>,
    [rp, rq]: [&mut Lanes<S>; 2],
    [p, q]: [&mut Vec3<S>; 2],
) {
    let (gap, twice) = (*pp - *qq, *pq + *pq);
    let tan = twice / (gap.abs() + gap.mul_add(gap, twice * twice).sqrt() + 1e-18).copysign(gap);
    let cos = tan.mul_add(tan, 1.0).sqrt().recip();
    let sin = tan * cos;
    (*pp, *qq, *pq) = (tan.mul_add(*pq, *pp), *qq - tan * *pq, splat(gap.simd, 0.0));
    (*rp, *rq) = (rp.mul_add(cos, *rq * sin), rq.mul_sub(cos, *rp * sin));
    (*p, *q) = (p.mul_add(cos, *q * sin), q.mul_add(cos, *p * -sin));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{LANES, Matrix, Rotation, Vector, on_every_instruction_set, vectorize};

    #[test]
    fn finds_the_values_that_a_matrix_was_made_from_at_any_scale() {
        on_every_instruction_set(|| {
            let mut random = fastrand::Rng::with_seed(2);
            for values in [[-1.0, 0.5, 3.0], [1.0, 1.0, 2.0], [0.0, 0.0, 1.0], [-2e-9, 1e-9, 1.001e-9]] {
                for _ in 0..20 {
                    let turn = Rotation::new(Vector::from_fn(|_, _| 4.0 * random.f64())).to_rotation_matrix();
                    let matrix = turn * Matrix::from_diagonal(&values.into()) * turn.inverse();
                    let (found, axes) = vectorize!(simd => {
                        let (values, axes) = eigen(simd, Mat3::splat(simd, &matrix).symmetric_part());
                        (values.sum() / LANES as f64, axes.sum() / LANES as f64)
                    });
                    let again = axes * Matrix::from_diagonal(&found) * axes.transpose();
                    assert!((again - matrix).norm() < 2e-6 * matrix.norm(), "{values:?} gave {found}");
                    assert!((axes.determinant() - 1.0).abs() < 1e-5);
                }
            }
        });
    }
}
