//! Corotated elasticity: `Ψ = μ |ε|² + λ/2 (tr ε)²` of the strain `ε = RᵀF − I`, and `P = R ∂Ψ/∂ε`.

use fearless_simd::prelude::*;

use super::stretches::{Jet, Terms, squares, trace, volume_change};
use crate::math::{Lanes, Matrix, Pack, Sym3, Vec3, Vector, splat};

const PROJECTION_STEPS: usize = 5;

/// What stands for the change of volume.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dilation {
    #[default]
    Trace,
    /// `J − 1`.
    Determinant,
    /// The distance to the nearest `F` with `J = 1`, as projective dynamics needs it.
    Projection,
}

/// The Lamé parameters of eight elements, each times its element's volume.
#[derive(Clone, Copy, Default)]
pub struct Lame {
    pub mu: Pack,
    pub lambda: Pack,
}

impl Lame {
    /// Hooke's law: the energy of a strain, and its derivative.
    #[inline(always)]
    pub fn hooke<S: Simd>(&self, simd: S, strain: Sym3<S>) -> (Lanes<S>, Sym3<S>) {
        let (mu, trace) = (self.mu.load(simd), strain.trace());
        let pressure = self.lambda.load(simd) * trace;
        (mu.mul_add(strain.norm_squared(), pressure * trace * 0.5), strain.scaled(mu + mu).shifted(pressure))
    }
}

#[inline(always)]
pub fn terms<S: Simd>(e: Vec3<S>, dilation: Dilation) -> Terms<S> {
    let volume = match dilation {
        Dilation::Trace => trace(e),
        Dilation::Determinant => volume_change(e),
        Dilation::Projection => distance_from_unit_volume(e),
    };
    Terms { shape: squares(e), volume }
}

/// It is scaled to be the trace at small strain. No solver asks for its curvature.
#[inline(always)]
fn distance_from_unit_volume<S: Simd>(e: Vec3<S>) -> Jet<S> {
    let simd = e.x.simd;
    let (mut normal, mut distance) = (Vec3::zero(simd), splat(simd, 0.0));
    for _ in 0..PROJECTION_STEPS {
        let way = normal * distance;
        let Jet { value, slope, .. } = volume_change(e - way);
        // A cell that is crushed to a line has no slope, and must still grow.
        let slope = Vec3::select(slope.dot(slope).simd_gt(0.01), slope, slope.plus(0.2));
        let scale = slope.dot(slope).sqrt().recip();
        (normal, distance) = (slope * scale, (value + slope.dot(way)) * scale);
    }
    let scale = splat(simd, 3f32.sqrt());
    Jet { value: distance * scale, slope: normal * scale, ..Jet::zero(simd) }
}

/// The second derivative of `Ψ` at rest, between two nodes with the shape gradients `a` and `b`.
pub fn rest_stiffness((mu, lambda): (f64, f64), a: &Vector, b: &Vector) -> Matrix {
    lambda * a * b.transpose() + mu * b * a.transpose() + Matrix::from_diagonal_element(mu * a.dot(b))
}

/// The modulus that stands in for all directions in the Laplacian: that of the stiffest plane wave.
pub fn laplacian_modulus((mu, lambda): (f64, f64)) -> f64 {
    2.0 * mu + lambda.max(0.0)
}

/// The summed weights of the projections onto a rotation and onto the right volume. It bounds the curvature.
pub fn projective_modulus((mu, lambda): (f64, f64)) -> f64 {
    2.0 * mu + 3.0 * lambda.max(0.0)
}
