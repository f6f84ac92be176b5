//! A rotation from three edges (Lewin, section 3.1): here the images of the material's axes, the columns of `F`.
//!
//! It is exact for a rigid motion, and off by about the shear strain otherwise.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use crate::math::{Mat3, Matrix, Quat, Vec3, Vector};

/// The least volume that the edges' directions may span. A frame on flatter ones would hold a knot in place.
const LEAST_SPAN: f32 = 0.5;

/// `None` if a lane's edges are inverted, or nearly in one plane.
#[simd]
pub fn rotation<S: Simd>(simd: S, f: Mat3<S>) -> Option<Quat<S>> {
    let (first, second, third) = (f.x.normalized(), f.y.normalized(), f.z.normalized());
    if !first.cross(second).dot(third).simd_gt(LEAST_SPAN).all_true() {
        return None;
    }
    let mean: Vec3<S> = (first + second + third).normalized();
    let across = mean.cross(first).normalized();
    Some(Quat::from_matrix(Mat3::new(mean, across, mean.cross(across)) * Mat3::splat(simd, &rest_frame())))
}

/// The same frame of the three axes themselves, as rows.
#[inline(always)]
fn rest_frame() -> Matrix {
    let (mean, across) = (Vector::repeat(1.0 / 3f64.sqrt()), Vector::new(0.0, 1.0, -1.0) / 2f64.sqrt());
    Matrix::from_rows(&[mean.transpose(), across.transpose(), mean.cross(&across).transpose()])
}
