//! A spring, or the stretch of a rope's segment: `k (|d| − ℓ)² / 2` (Liu's mass-spring systems).

use fearless_simd::prelude::*;

use super::rest::Link;
use super::{MOST_PRELOAD, PRELOAD_GAINS, PRELOAD_KEPT, STRAINED, Weights, batch_nodes, lanes};
use crate::element::probe::{Reading, record};
use crate::material::{Material, strain_limit};
use crate::math::{LANES, Lanes, Mat3, Pack, Quat, Vec3, staged};

#[derive(Default)]
pub struct LinkBatch {
    nodes: [[u32; LANES]; 2],
    /// The way between them in the mesh, and its length. Strains are against that.
    rest: [Pack; 3],
    length: Pack,
    /// What it has in the mesh.
    strain: Pack,
    /// `k` times the square of the length.
    stiffness: Pack,
    /// What it adds past the strain limit, against that, and the range within it.
    limit: [Pack; 3],
    volume: Pack,
}

pub struct Shape<S: Simd> {
    direction: Vec3<S>,
    pub strain: Lanes<S>,
}

impl LinkBatch {
    pub fn new(links: &[Link], materials: &[Material]) -> Self {
        let mut batch = Self { nodes: batch_nodes(links, |own| own.nodes), ..Self::default() };
        for (lane, own, share) in lanes(links) {
            let (material, length) = (&materials[own.region as usize], own.rest.norm());
            Pack::set_lane(&mut batch.rest, lane, own.rest.as_slice());
            (batch.length.0[lane], batch.strain.0[lane]) =
                (length as f32, (1.0 - own.length / length) as f32);
            (batch.stiffness.0[lane], batch.volume.0[lane]) =
                ((own.stiffness * length * length * share) as f32, (own.volume * share) as f32);
            if let Some([least, most]) = material.strain_limit.map(strain_limit::range) {
                Pack::set_lane(&mut batch.limit, lane, &[strain_limit::stiffness(material), least, most]);
            }
        }
        batch
    }

    #[inline(always)]
    pub fn shape<S: Simd>(&self, simd: S, nodes: &[[f32; 4]]) -> Shape<S> {
        staged!(simd => {
            let change = Vec3::gather(simd, nodes, &self.nodes[1]) - Vec3::gather(simd, nodes, &self.nodes[0]);
            let (rest, rest_length) = (Vec3::load(simd, &self.rest), self.length.load(simd));
            let way = rest + change;
            let length = way.dot(way).sqrt().max(rest_length * 1e-6);
            let strain = change.dot(rest + way) / ((length + rest_length) * rest_length);
            Shape { direction: way * length.recip(), strain: strain + self.strain.load(simd) }
        })
    }

    /// Adds the gradient, and returns the energy.
    #[inline(always)]
    pub(super) fn evaluate<S: Simd>(
        &self,
        simd: S,
        weights: &Weights,
        (preload, reference): (&Pack, &Pack),
        nodes: &[[f32; 4]],
        gradient: &mut [[f32; 4]],
    ) -> Lanes<S> {
        let (Shape { direction, strain }, [beyond, least, most]) = (self.shape(simd, nodes), &self.limit);
        let (elastic, change) = (strain + preload.load(simd), strain - reference.load(simd));
        let past = strain - strain.max(least.load(simd)).min(most.load(simd));
        let forces = [
            elastic * weights.stretch,
            past * beyond.load(simd) * weights.limit,
            change * weights.stretch_damping,
        ];
        let force = direction
            * ((forces[0] + forces[1] + forces[2]) * self.stiffness.load(simd) / self.length.load(simd));
        (-force).scatter_add(gradient, &self.nodes[0]);
        force.scatter_add(gradient, &self.nodes[1]);
        forces[0].mul_add(elastic, forces[1].mul_add(past, forces[2] * change))
            * self.stiffness.load(simd)
            * 0.5
    }

    /// Returns the tension, as a strain.
    #[inline(always)]
    pub(super) fn finish_step<S: Simd>(
        &self,
        simd: S,
        weights: &Weights,
        preload: &mut Pack,
        nodes: &[[f32; 4]],
    ) -> Lanes<S> {
        let last = preload.load(simd);
        let tension = (self.shape(simd, nodes).strain + last).max(0.0);
        if weights.stretch < 1.0 {
            let way = tension.mul_sub(1.0 - weights.stretch, last);
            let past = way - way.max(-STRAINED).min(STRAINED);
            preload
                .store(past.mul_add(PRELOAD_GAINS[1], way.mul_add(PRELOAD_GAINS[0], last)).min(MOST_PRELOAD));
        } else {
            preload.store(last * PRELOAD_KEPT);
        }
        tension
    }

    /// The least that takes it from rest.
    #[inline(always)]
    pub fn rotation<S: Simd>(&self, simd: S, nodes: &[[f32; 4]]) -> Quat<S> {
        let (from, to) = (Vec3::load(simd, &self.rest).normalized(), self.shape(simd, nodes).direction);
        Quat { v: from.cross(to), w: (from.dot(to) + 1.0).max(1e-6) }.normalized()
    }

    #[inline(always)]
    pub fn greatest_strain<S: Simd>(
        &self,
        simd: S,
        preload: &Pack,
        nodes: &[[f32; 4]],
    ) -> (Lanes<S>, Vec3<S>) {
        (self.shape(simd, nodes).strain + preload.load(simd), Vec3::load(simd, &self.rest).normalized())
    }

    #[inline(always)]
    pub fn probe<S: Simd>(&self, simd: S, ids: &[u32; LANES], nodes: &[[f32; 4]], readings: &mut [Reading]) {
        let Shape { direction, strain } = self.shape(simd, nodes);
        let strain = Mat3::zero(simd).plus_outer(direction * strain, direction);
        record(
            (ids, &self.volume),
            strain.symmetric_part(),
            strain.scaled(self.stiffness.load(simd)),
            readings,
        );
    }
}
