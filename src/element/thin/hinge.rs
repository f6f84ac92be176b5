//! The bending of a sheet across an edge: `k φ² / 2`, with `k = D |e|² / (A₁ + A₂)` for the plate stiffness `D`.
//!
//! `φ = 4 tan(Δ/4)` stands for the angle `Δ` by which the two triangles have folded from rest. It needs no
//! trigonometry, and grows all the way to a half turn.

use fearless_simd::prelude::*;

use super::rest::Hinge;
use super::{Weights, batch_nodes, lanes};
use crate::material::Material;
use crate::material::plastic::{Flow, Yielding};
use crate::math::{LANES, Lanes, Pack, Vec3, splat, staged};

/// A section that flows right through bears this many times the moment at which its surface yields.
const FULLY_PLASTIC: f64 = 1.5;
/// The least height of a crushed triangle, against the edge at rest.
const LEAST_HEIGHT: f32 = 1e-2;

#[derive(Default)]
pub struct HingeBatch {
    /// The edge's two, and the far corner of each triangle.
    nodes: [[u32; LANES]; 4],
    /// At rest, from the first node to the others, in units of the edge's length.
    arms: [[Pack; 3]; 3],
    inverse_length: Pack,
    /// The cosine and the sine of the angle at rest.
    rest: [Pack; 2],
    stiffness: Pack,
    yields: bool,
    yielding: Yielding,
}

pub struct Shape<S: Simd> {
    /// `φ`.
    pub fold: Lanes<S>,
    /// The derivative of `Δ` by each far corner.
    slopes: [Vec3<S>; 2],
    /// How far along the edge each far corner lies.
    feet: [Lanes<S>; 2],
}

impl HingeBatch {
    pub fn new(hinges: &[Hinge], materials: &[Material]) -> Self {
        let mut batch = Self { nodes: batch_nodes(hinges, |own| own.nodes), ..Self::default() };
        for (lane, own, share) in lanes(hinges) {
            let (material, scale) = (&materials[own.region as usize], own.arms[0].norm().recip());
            for (packs, arm) in batch.arms.iter_mut().zip(own.arms) {
                Pack::set_lane(packs, lane, (arm * scale).as_slice());
            }
            let [first, second] = own.normals();
            Pack::set_lane(
                &mut batch.rest,
                lane,
                &[first.dot(&second), second.cross(&first).dot(&own.arms[0]) * scale],
            );
            (batch.inverse_length.0[lane], batch.stiffness.0[lane]) =
                (scale as f32, (own.stiffness * share) as f32);
            let per_strain = 2.0 * own.width / material.thickness;
            batch.yielding.set_lane(lane, material, [FULLY_PLASTIC * per_strain, per_strain]);
            batch.yields |= material.yield_strain.is_some();
        }
        batch
    }

    #[inline(always)]
    pub fn shape<S: Simd>(&self, simd: S, nodes: &[[f32; 4]]) -> Shape<S> {
        staged!(simd => {
            let (first, scale) = (Vec3::gather(simd, nodes, &self.nodes[0]), self.inverse_length.load(simd));
            let mut arms = [first; 3];
            for (index, arm) in arms.iter_mut().enumerate() {
                *arm = (Vec3::gather(simd, nodes, &self.nodes[index + 1]) - first).mul_add(scale, Vec3::load(simd, &self.arms[index]));
            }
            let ([edge, a, b], least) = (arms, LEAST_HEIGHT * LEAST_HEIGHT);
            let (normals, square) = ([edge.cross(a), b.cross(edge)], edge.dot(edge).max(least));
            let (inverses, per_square) = ([normals[0].dot(normals[0]).max(least).recip(), normals[1].dot(normals[1]).max(least).recip()], square.recip());
            let (length, unit) = (square.sqrt(), (inverses[0] * inverses[1]).sqrt());
            let (cos, sin) = (normals[0].dot(normals[1]) * unit, normals[0].dot(b) * length * unit);
            let (rest_cos, rest_sin) = (self.rest[0].load(simd), self.rest[1].load(simd));
            let (cos, sin) = (cos.mul_add(rest_cos, sin * rest_sin), sin.mul_sub(rest_cos, cos * rest_sin));
            // Of the sine and the cosine of the half angle, the greater is the one that keeps its digits.
            let greater = cos.abs().mul_add(0.5, 0.5).sqrt();
            let (lesser, is_open) = (sin.abs() * 0.5 / greater, cos.simd_ge(0.0));
            let fold = is_open.select(lesser, greater).copysign(sin) * 4.0 / (is_open.select(greater, lesser) + 1.0);
            let slopes = [normals[0] * (inverses[0] * length * scale), normals[1] * (inverses[1] * length * scale)];
            Shape { fold, slopes, feet: [a.dot(edge) * per_square, b.dot(edge) * per_square] }
        })
    }

    /// Its amount has the sign of the fold.
    #[inline(always)]
    fn flow<S: Simd>(&self, elastic: Lanes<S>, plastic: Lanes<S>, step: f32) -> Flow<S> {
        let flow =
            self.yielding.flow(elastic.abs(), plastic * splat(elastic.simd, 1.0).copysign(elastic), step);
        Flow { amount: flow.amount.copysign(elastic), ..flow }
    }

    /// Adds the gradient, and returns the energy.
    #[inline(always)]
    pub(super) fn evaluate<S: Simd>(
        &self,
        simd: S,
        weights: &Weights,
        (plastic, reference): (&Pack, &Pack),
        nodes: &[[f32; 4]],
        gradient: &mut [[f32; 4]],
    ) -> Lanes<S> {
        let (Shape { fold, slopes, feet }, stiffness) = (self.shape(simd, nodes), self.stiffness.load(simd));
        let (elastic, change) = (fold - plastic.load(simd), fold - reference.load(simd));
        let mut moment = change.mul_add(weights.bend_damping, elastic);
        let mut energy = (change * weights.bend_damping).mul_add(change, elastic * elastic) * 0.5;
        if self.yields {
            let flow = self.flow(elastic, plastic.load(simd), weights.step);
            (moment, energy) = (moment - flow.amount, energy - flow.relief);
        }
        let moment = moment * stiffness * (fold * fold).mul_add(1.0 / 16.0, 1.0);
        let (a, b) = (slopes[0] * moment, slopes[1] * moment);
        let end = -a.mul_add(feet[0], b * feet[1]);
        (-a - b - end).scatter_add(gradient, &self.nodes[0]);
        end.scatter_add(gradient, &self.nodes[1]);
        a.scatter_add(gradient, &self.nodes[2]);
        b.scatter_add(gradient, &self.nodes[3]);
        energy * stiffness
    }

    /// Returns how far it has flowed.
    #[inline(always)]
    pub fn finish_step<S: Simd>(
        &self,
        simd: S,
        step: f32,
        plastic: &mut Pack,
        nodes: &[[f32; 4]],
    ) -> Lanes<S> {
        if !self.yields {
            return splat(simd, 0.0);
        }
        let before = plastic.load(simd);
        let amount = self.flow(self.shape(simd, nodes).fold - before, before, step).amount;
        plastic.store(before + amount);
        amount.abs()
    }
}
