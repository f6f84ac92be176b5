//! A branch-free singular value decomposition `F = U Σ Vᵀ` (Martín, section 5.6).
//!
//! Jacobi rotations make the columns of `F V` orthogonal and sort them by length. `U` is built from the two
//! longest, so `U` and `V` are both rotations and an inversion shows only as the sign of the least stretch.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use crate::math::{Mat3, Quat, Vec3, Vector};

const SWEEPS: usize = 4;
/// A squared length below which a column has no direction.
const NOTHING: f32 = 1e-12;

/// `U Vᵀ`. It is a call of its own, since most kernels need it only for a crushed element.
#[simd]
pub fn rotation<S: Simd>(simd: S, f: Mat3<S>) -> Quat<S> {
    let (mut b, mut v) = (f, Mat3::identity(simd));
    for _ in 0..SWEEPS {
        orthogonalize([&mut b.x, &mut b.y], [&mut v.x, &mut v.y]);
        orthogonalize([&mut b.x, &mut b.z], [&mut v.x, &mut v.z]);
        orthogonalize([&mut b.y, &mut b.z], [&mut v.y, &mut v.z]);
    }
    let first = Vec3::select(b.x.dot(b.x).simd_gt(NOTHING), b.x, v.x).normalized();
    let normal = first.cross(b.y);
    let (x_axis, y_axis) = (Vec3::splat(simd, &Vector::x()), Vec3::splat(simd, &Vector::y()));
    let any_normal = first.cross(Vec3::select(first.x.abs().simd_lt(0.7), x_axis, y_axis));
    let third = Vec3::select(normal.dot(normal).simd_gt(NOTHING), normal, any_normal).normalized();
    Quat::from_matrix(Mat3::new(first, third.cross(first), third) * v.transpose())
}

/// Turns two columns in their plane until they are orthogonal with the longer first, and `V` with them.
#[inline(always)]
fn orthogonalize<S: Simd>([p, q]: [&mut Vec3<S>; 2], [v_p, v_q]: [&mut Vec3<S>; 2]) {
    let (gap, overlap) = (p.dot(*p) - q.dot(*q), p.dot(*q) * 2.0);
    let long = gap.mul_add(gap, overlap * overlap).sqrt() + gap.abs() + 1e-18;
    let scale = long.mul_add(long, overlap * overlap).sqrt().recip();
    let in_order = gap.simd_ge(0.0);
    let (cos, sin) = (in_order.select(long, overlap) * scale, in_order.select(overlap, long) * scale);
    (*p, *q) = (p.mul_add(cos, *q * sin), q.mul_add(cos, *p * -sin));
    (*v_p, *v_q) = (v_p.mul_add(cos, *v_q * sin), v_q.mul_add(cos, *v_p * -sin));
}
