//! The second derivative of the elements' energy, made positive by its analytic eigenvalues (Martín, section 4.5).
//!
//! In the principal axes of `F`, the nine eigenvalues of an isotropic energy are the three of `∂²Ψ/∂e²`, and for each
//! two axes a flip, `(Ψᵢ − Ψⱼ) / (σᵢ − σⱼ)`, and a twist, `(Ψᵢ + Ψⱼ) / (σᵢ + σⱼ)`. Those below zero are dropped.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::stencil::{MAX_CORNERS, Stencil};
use super::{Elements, Memory, Rotations, Settings, Stencils};
use crate::linalg::{EdgeMatrix, Edges};
use crate::material::corotated::Lame;
use crate::material::law::{self, Law, State};
use crate::math::{Field, LANES, Lanes, Mat3, Quat, Sym3, Vec3, eigen, splat, staged, vectorize};

/// Two stretches that are closer than this have the flip of equal ones.
const EQUAL: f32 = 1e-3;

/// Each two corners of each batch, in the order in which [`Elements::assemble`] takes them.
pub fn corner_pairs(stencils: &Stencils) -> impl Iterator<Item = [&[u32; LANES]; 2]> {
    stencils.0.iter().flat_map(|Stencil { corners, .. }| {
        (1..corners.len()).flat_map(move |j| (0..j).map(move |i| [&corners[i].nodes, &corners[j].nodes]))
    })
}

impl Elements {
    /// Writes the Hessian at the `displacement` that was last evaluated. Damping has its Gauss-Newton part.
    ///
    /// A volume term that is averaged at the nodes is left to [`Self::multiply_averaged`].
    pub fn assemble(
        &self,
        (stencils, edges): (&Stencils, &Edges),
        settings: &Settings<'_>,
        (memory, rotations): (&Memory, &Rotations),
        displacement: &Field,
        matrix: &mut EdgeMatrix,
    ) {
        matrix.clear();
        let (conditions, mut pair) = (self.conditions(settings, memory), 0);
        vectorize!(simd => {
            let viscosity = splat(simd, memory.viscosity.weight);
            for (batch, stencil) in stencils.0.iter().enumerate() {
                let (law, lame) = self.material(batch);
                let h = stencil.displacement_gradient(simd, displacement.nodes());
                let elastic = settings.history.elastic_part(batch, h);
                let mut state = law::state(simd, (law, lame), &conditions, elastic, Quat::load(simd, &rotations.0[batch]));
                law.relieve(lame, &mut state, settings.history.spent.get(batch), settings.step);
                memory.dilations.add_pressure(batch, &mut state);
                let tangent = project(simd, (law, lame), &state, viscosity);
                if let Some(undoing) = settings.history.undoing(simd, batch) {
                    state.principal.v = undoing * state.principal.v;
                }
                let blocks = Blocks::new(stencil, &state, tangent, h.plus_identity(), viscosity);
                for j in 1..stencil.corners.len() {
                    for i in 0..j {
                        let nodes = [&stencil.corners[i].nodes, &stencil.corners[j].nodes];
                        matrix.add(edges, pair, nodes, blocks.between(i, j));
                        pair += 1;
                    }
                }
            }
        });
    }
}

/// The second derivative by `Uᵀ F V`, whose entries are called `fᵢⱼ` here.
#[derive(Clone, Copy)]
struct Tangent<S: Simd> {
    /// By `fᵢᵢ` and `fⱼⱼ`.
    stretching: Mat3<S>,
    /// By `fᵢⱼ` twice. Its diagonal is zero.
    shearing: Mat3<S>,
    /// By `fᵢⱼ` and `fⱼᵢ`. Its diagonal is zero.
    crossing: Mat3<S>,
}

#[simd]
fn project<S: Simd>(
    simd: S,
    (law, lame): (&Law, &Lame),
    state: &State<S>,
    viscosity: Lanes<S>,
) -> Tangent<S> {
    let (e, slope, curvature) = (state.principal.strains, state.isotropic.slope, state.isotropic.curvature);
    let (zero, stretches, d) = (Vec3::zero(simd), e.plus(1.0), curvature.diagonal);
    let x = flip_and_twist([e.y, e.z], [slope.y, slope.z], (d.y + d.z).mul_sub(0.5, curvature.off.x));
    let y = flip_and_twist([e.z, e.x], [slope.z, slope.x], (d.z + d.x).mul_sub(0.5, curvature.off.y));
    let z = flip_and_twist([e.x, e.y], [slope.x, slope.y], (d.x + d.y).mul_sub(0.5, curvature.off.z));
    let flips = Vec3::new(x.0, y.0, z.0);
    let twists = Vec3::select(law.linear_lanes(simd), zero, Vec3::new(x.1, y.1, z.1));

    // Its entries could overflow when they are squared.
    let scale = d.x.abs().max(d.y.abs()).max(d.z.abs()).max(lame.mu.load(simd)).max(1e-30);
    let (values, vectors) = eigen(simd, curvature.scaled(scale.recip()));
    let stretching = vectors.columns_scaled(values.max(zero) * scale) * vectors.transpose();

    let (mu, lambda) = (lame.mu.load(simd) * viscosity, lame.lambda.load(simd) * viscosity);
    let (squares, half) = (stretches.times(stretches) * mu, splat(simd, 0.5));
    let drag =
        Sym3 { diagonal: squares + squares, off: zero }.full().plus_outer(stretches * lambda, stretches);
    let shear_drag = Mat3::new(
        Vec3::new(zero.x, squares.y, squares.z),
        Vec3::new(squares.x, zero.x, squares.z),
        Vec3::new(squares.x, squares.y, zero.x),
    );
    Tangent {
        stretching: stretching + drag,
        shearing: Sym3 { diagonal: zero, off: (flips + twists) * half }.full() + shear_drag,
        crossing: Sym3 { diagonal: zero, off: stretches.products().mul_add(mu, (flips - twists) * half) }
            .full(),
    }
}

/// `if_equal` is the flip of two equal stretches.
#[inline(always)]
fn flip_and_twist<S: Simd>(
    e: [Lanes<S>; 2],
    slopes: [Lanes<S>; 2],
    if_equal: Lanes<S>,
) -> (Lanes<S>, Lanes<S>) {
    let gap = e[0] - e[1];
    let flip = gap.abs().simd_lt(EQUAL).select(if_equal, (slopes[0] - slopes[1]) / gap);
    (flip.max(0.0), ((slopes[0] + slopes[1]) / (e[0] + e[1] + 2.0).max(0.05)).max(0.0))
}

/// A matrix that couples two corners by the product of their weights.
type Coupling<S, Weight> = (Mat3<S>, [Weight; MAX_CORNERS]);

/// All that the blocks of one batch are made from.
struct Blocks<S: Simd> {
    tangent: Tangent<S>,
    u: Mat3<S>,
    /// `Vᵀ b` of each corner.
    gradients: [Vec3<S>; MAX_CORNERS],
    fibres: Option<Coupling<S, Lanes<S>>>,
    hourglass: Option<Coupling<S, [Lanes<S>; 4]>>,
}

impl<S: Simd> Blocks<S> {
    #[inline(always)]
    fn new(
        stencil: &Stencil,
        state: &State<S>,
        tangent: Tangent<S>,
        f: Mat3<S>,
        viscosity: Lanes<S>,
    ) -> Self {
        let (simd, zero) = (viscosity.simd, splat(viscosity.simd, 0.0));
        let gradients = [Vec3::zero(simd); MAX_CORNERS];
        let mut blocks = Self { tangent, u: state.principal.u, gradients, fibres: None, hourglass: None };
        if let Some(pull) = &state.pull {
            blocks.fibres = Some((pull.curvature(), [zero; MAX_CORNERS]));
        }
        if let Some(modes) = &stencil.modes {
            let least = modes.least_stiffness.load(simd);
            let turning = Sym3::load(simd, &modes.stiffness).scaled(viscosity + 1.0).shifted(-least).full();
            let whole = (f * turning * f.transpose()).symmetric_part().shifted(least).full();
            blocks.hourglass = Some((whole, [[zero; 4]; MAX_CORNERS]));
        }
        for (index, corner) in stencil.corners.iter().enumerate() {
            let gradient = Vec3::load(simd, &corner.gradient);
            blocks.gradients[index] = state.principal.v.transpose() * gradient;
            if let (Some((_, weights)), Some(pull)) = (&mut blocks.fibres, &state.pull) {
                weights[index] = pull.at_rest.dot(gradient);
            }
            if let (Some((_, weights)), Some(modes)) = (&mut blocks.hourglass, &stencil.modes) {
                weights[index] = modes.weights(index, gradient);
            }
        }
        blocks
    }

    /// The derivative of the gradient at corner `i` by the position of corner `j`.
    #[inline(always)]
    fn between(&self, i: usize, j: usize) -> Mat3<S> {
        staged!(self.u.x.x.simd => {
            let (Tangent { stretching, shearing, crossing }, a, b) = (self.tangent, self.gradients[i], self.gradients[j]);
            let along = Mat3::new(stretching.x.times(a), stretching.y.times(a), stretching.z.times(a));
            let across = Mat3::new(crossing.x.times(b), crossing.y.times(b), crossing.z.times(b));
            let (mut own, diagonal) = (along.columns_scaled(b) + across.columns_scaled(a), shearing * a.times(b));
            (own.x.x, own.y.y, own.z.z) = (own.x.x + diagonal.x, own.y.y + diagonal.y, own.z.z + diagonal.z);
            let mut block = self.u * own * self.u.transpose();
            if let Some((curvature, weights)) = &self.fibres {
                block = block + curvature.scaled(weights[i] * weights[j]);
            }
            if let Some((stiffness, weights)) = &self.hourglass {
                let (a, b) = (weights[i], weights[j]);
                block = block + stiffness.scaled(a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]);
            }
            block
        })
    }
}
