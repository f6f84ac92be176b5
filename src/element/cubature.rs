//! A few weighted points that stand in for all of a solid's elements, in a subspace (Reduced quasi-Newton, section 4.2).
//!
//! Each point keeps the displacement gradient `Hⱼ` of every mode. So `H = Σ qⱼ Hⱼ` and the force `P : Hⱼ` need no nodes.
//! `P` is the material's own stress, which is zero at rest whatever the weights are.

use fearless_simd::prelude::*;

use super::continuum::{Laws, Pass, extrapolated_strain};
use super::{Elements, Memory, Point, Response, RestElement, RestElements, Rotations, SCRAMBLED, Settings};
use crate::heap::heap;
use crate::limits::MAX_MODES;
use crate::linalg::dense;
use crate::material::Material;
use crate::math::{LANES, Lanes, Mat3, Matrix, Pack, Quat, Sym3, Vec3, Vector, splat, sum_each, vectorize};

type Slope = [[Pack; 3]; 3];

pub struct Cubature {
    /// Each point as a tet with no corners, for its material.
    pub elements: Elements,
    mode_count: usize,
    /// For each batch, one for each mode.
    slopes: Vec<Slope>,
    /// For each batch, the fibres' direction times the fourth root of their stiffness.
    fibres: Vec<[Pack; 3]>,
}

heap!(Cubature: elements, slopes, fibres);

impl Cubature {
    /// `points` come with their weights, and `shape` gives a node's displacement in a mode.
    pub fn new(
        points: &[(Point<'_>, f64)],
        materials: &[Material],
        mode_count: usize,
        shape: impl Fn(usize, usize) -> Vector,
    ) -> Self {
        let batches = points.len().div_ceil(LANES);
        let (mut slopes, mut fibres) =
            (vec![Slope::default(); batches * mode_count], vec![[Pack::default(); 3]; batches]);
        let mut tets = Vec::new();
        for (index, (point, weight)) in points.iter().enumerate() {
            let (batch, lane, volume) = (index / LANES, index % LANES, point.volume * weight);
            for (mode, packs) in slopes[batch * mode_count..][..mode_count].iter_mut().enumerate() {
                let slope: Matrix = point.slope(|node| shape(node, mode));
                Pack::set_lane(packs.as_flattened_mut(), lane, slope.as_slice());
            }
            let fibre = point.stuff.fibre * (point.stuff.fibre_young * volume).sqrt().sqrt();
            Pack::set_lane(&mut fibres[batch], lane, fibre.as_slice());
            let (nodes, gradients, shares, hourglass) = Default::default();
            let (is_sliver, stuff) = (point.is_sliver, *point.stuff);
            tets.push(RestElement { index, is_sliver, nodes, gradients, shares, volume, stuff, hourglass });
        }
        let elements = Elements::new(&RestElements::of_tets(tets, 1, materials), &[]);
        Self { elements, mode_count, slopes, fibres }
    }

    pub fn batch_count(&self) -> usize {
        self.fibres.len()
    }

    /// Adds each point's force on each mode in `q` to its lane. Each batch adds `stride` packs after the one before it.
    pub fn evaluate(
        &self,
        settings: &Settings<'_>,
        (memory, rotations): (&mut Memory, &mut Rotations),
        q: &[f64],
        (forces, stride): (&mut [Pack], usize),
    ) -> Response {
        let (elements, history, step) = (&self.elements, settings.history, settings.step);
        let conditions = elements.conditions(settings, memory);
        let Memory { viscosity, dilations, has_inverted, was_scrambled, .. } = memory;
        let mut general =
            Laws { laws: &elements.laws, conditions, dilations, history, step, inverted: 0.0, batch: 0 };
        let laws = (!elements.is_plain_under(settings)).then_some(&mut general);
        let response = vectorize!(simd => {
            let mut pass = Pass::new(simd, settings.rotation, viscosity.weight, laws);
            for (batch, slopes) in self.slopes.chunks(self.mode_count).enumerate() {
                let reference = if viscosity.weight > 0.0 { Some(&viscosity.strains[batch]) } else { None };
                let stress = pass.stress(&elements.tets[batch].fabric, combine(simd, slopes, q), reference, &mut rotations.0[batch]);
                for (force, slope) in forces[batch * stride..][..q.len()].iter_mut().zip(slopes) {
                    force.store(force.load(simd) + stress.dot(Mat3::load(simd, slope)));
                }
            }
            pass.finish(elements.count)
        });
        *has_inverted = general.inverted > 0.0;
        *was_scrambled |= general.inverted > SCRAMBLED * elements.count as f64;
        response
    }

    /// Tells `memory` whether the points are inside out, for forces that do not come from them.
    pub fn watch(&self, q: &[f64], memory: &mut Memory) {
        let mut inverted = 0;
        vectorize!(simd => {
            for slopes in self.slopes.chunks(self.mode_count) {
                let f = combine(simd, slopes, q).plus_identity();
                inverted += f.x.dot(f.y.cross(f.z)).to_array().iter().filter(|&&volume| volume < 0.0).count();
            }
        });
        // One may be the corner of a sharp bend.
        memory.has_inverted = inverted > 1;
    }

    /// As [`Viscosity::prepare`](super::viscosity::Viscosity::prepare), once that has set the weight.
    pub fn prepare_damping(&self, memory: &mut Memory, lead: f64, [now, before]: [&[f64]; 2]) {
        memory.viscosity.make_room(&self.elements);
        vectorize!(simd => {
            for (slopes, strain) in self.slopes.chunks(self.mode_count).zip(&mut memory.viscosity.strains) {
                extrapolated_strain(combine(simd, slopes, now), combine(simd, slopes, before), splat(simd, lead as f32)).store(strain);
            }
        });
    }

    /// Adds `factor` times the stiffness of the first `modes`: each point's own at rest, turned as the point is.
    pub fn add_stiffness(&self, rotations: &Rotations, modes: usize, factor: f64, matrix: &mut [f64]) {
        let mut strains = [[[Pack::default(); 3]; 2]; MAX_MODES];
        vectorize!(simd => {
            for (batch, slopes) in self.slopes.chunks(self.mode_count).enumerate() {
                let back = Quat::load(simd, &rotations.0[batch]).conjugate().matrix_less_identity().plus_identity();
                let (lame, fibre) = (&self.elements.tets[batch].fabric.lame, Vec3::load(simd, &self.fibres[batch]));
                let along = Sym3 { diagonal: fibre.times(fibre), off: fibre.products() };
                for row in 0..modes {
                    let strain = (back * Mat3::load(simd, &slopes[row])).symmetric_part();
                    strain.store(&mut strains[row]);
                    let stress = along.mul_add(contract(along, strain), lame.hooke(simd, strain).1);
                    let entries = matrix[dense::length(row)..dense::length(row + 1)].chunks_mut(LANES);
                    for (entries, others) in entries.zip(strains.as_chunks::<LANES>().0) {
                        let mut works = [splat(simd, 0.0); LANES];
                        for lane in 0..LANES {
                            works[lane] = contract(stress, Sym3::load(simd, &others[lane]));
                        }
                        for (entry, work) in entries.iter_mut().zip(sum_each(works).to_array()) {
                            *entry += factor * f64::from(work);
                        }
                    }
                }
            }
        });
    }
}

#[inline(always)]
fn contract<S: Simd>(left: Sym3<S>, right: Sym3<S>) -> Lanes<S> {
    left.off.dot(right.off).mul_add(2.0, left.diagonal.dot(right.diagonal))
}

#[inline(always)]
fn combine<S: Simd>(simd: S, slopes: &[Slope], q: &[f64]) -> Mat3<S> {
    let mut h = Mat3::zero(simd);
    for (slope, &amount) in slopes.iter().zip(q) {
        let (own, amount) = (Mat3::load(simd, slope), splat(simd, amount as f32));
        h = Mat3::new(own.x.mul_add(amount, h.x), own.y.mul_add(amount, h.y), own.z.mul_add(amount, h.z));
    }
    h
}
