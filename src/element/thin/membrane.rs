//! A triangle's stretch: Hooke's law in plane stress, of the strain `ε = √(FᵀF) − I` along the warp and the weft.

use fearless_simd::prelude::*;

use super::rest::Membrane;
use super::{MOST_PRELOAD, PRELOAD_GAINS, PRELOAD_KEPT, STRAINED, Weights, batch_nodes, lanes};
use crate::element::probe::{Reading, record};
use crate::material::plastic::Yielding;
use crate::material::{Material, strain_limit};
use crate::math::{LANES, Lanes, Mat3, Pack, Quat, Sym2, Vec3, splat, staged};

/// The least share of its area that a crushed triangle is taken to have.
const LEAST_AREA: f32 = 1e-3;

#[derive(Default)]
pub struct MembraneBatch {
    pub(super) nodes: [[u32; LANES]; 3],
    /// Of the corners 1 and 2, along the two axes.
    gradients: [[Pack; 2]; 2],
    axes: [[Pack; 3]; 2],
    /// Along the warp, along the weft, between those and in shear, each times the volume.
    moduli: [Pack; 4],
    has_limit: bool,
    yields: bool,
    /// Times the volume.
    young: Pack,
    /// The stiffness past the strain limit, and the range within it.
    limit: [Pack; 3],
    yielding: Yielding,
    volume: Pack,
    /// At rest: corner 0, and the ways from there to the others. They are zero in a spare lane.
    pub(super) corners: [[Pack; 3]; 3],
    pub(super) is_own: Pack,
}

pub struct Shape<S: Simd> {
    /// The columns of `F`.
    columns: [Vec3<S>; 2],
    pub strain: Sym2<S>,
    /// The determinant of `√(FᵀF)`.
    area: Lanes<S>,
}

impl<S: Simd> Shape<S> {
    #[inline(always)]
    fn stretch(&self) -> Sym2<S> {
        self.strain.shifted(splat(self.area.simd, 1.0))
    }

    /// Where the two axes now point.
    #[inline(always)]
    fn turned_axes(&self) -> [Vec3<S>; 2] {
        self.stretch().adjugate().scaled(self.area.recip()).after(self.columns)
    }
}

impl MembraneBatch {
    pub fn new(membranes: &[Membrane], materials: &[Material]) -> Self {
        let mut batch = Self { nodes: batch_nodes(membranes, |own| own.nodes), ..Self::default() };
        for (lane, own, share) in lanes(membranes) {
            let material = &materials[own.region as usize];
            Pack::set_lane(batch.gradients.as_flattened_mut(), lane, own.gradients[1..].as_flattened());
            for (packs, vector) in
                batch.axes.iter_mut().chain(&mut batch.corners).zip(own.axes.iter().chain(&own.corners))
            {
                Pack::set_lane(packs, lane, vector.as_slice());
            }
            Pack::set_lane(&mut batch.moduli, lane, &own.moduli.map(|modulus| modulus * share));
            (batch.young.0[lane], batch.volume.0[lane]) = (own.young as f32, (own.volume * share) as f32);
            batch.is_own.0[lane] = share as f32;
            if let Some([least, most]) = material.strain_limit.map(strain_limit::range) {
                Pack::set_lane(
                    &mut batch.limit,
                    lane,
                    &[strain_limit::stiffness(material) * own.young * share, least, most],
                );
                batch.has_limit = true;
            }
            batch.yielding.set_lane(lane, material, [1.0; 2]);
            batch.yields |= material.yield_strain.is_some();
        }
        batch
    }

    /// Nothing in it subtracts terms of size one, so a steel sheet keeps its strain.
    #[inline(always)]
    pub fn shape<S: Simd>(&self, simd: S, nodes: &[[f32; 4]]) -> Shape<S> {
        staged!(simd => {
            let (first, [of_second, of_third]) = (Vec3::gather(simd, nodes, &self.nodes[0]), &self.gradients);
            let (second, third) = (Vec3::gather(simd, nodes, &self.nodes[1]) - first, Vec3::gather(simd, nodes, &self.nodes[2]) - first);
            let h_u = second.mul_add(of_second[0].load(simd), third * of_third[0].load(simd));
            let h_v = second.mul_add(of_second[1].load(simd), third * of_third[1].load(simd));
            let (u, v) = (Vec3::load(simd, &self.axes[0]), Vec3::load(simd, &self.axes[1]));
            let (columns, one) = ([u + h_u, v + h_v], splat(simd, 1.0));
            let twice_green = Sym2 { xx: h_u.dot(u + columns[0]), yy: h_v.dot(v + columns[1]), xy: u.dot(h_v) + columns[1].dot(h_u) };
            let square = twice_green.shifted(one);
            let area = square.determinant().max(LEAST_AREA * LEAST_AREA).sqrt();
            let trace = area.mul_add(2.0, square.xx + square.yy).sqrt();
            let divisor = square.shifted(area + trace).adjugate().scaled((trace * (area + trace + 1.0)).recip());
            Shape { columns, strain: twice_green.times(divisor), area }
        })
    }

    #[inline(always)]
    fn hooke<S: Simd>(&self, simd: S, strain: Sym2<S>) -> Sym2<S> {
        let ([warp, weft, between, shear], Sym2 { xx, yy, xy }) = (&self.moduli, strain);
        let between = between.load(simd);
        Sym2 {
            xx: warp.load(simd).mul_add(xx, between * yy),
            yy: weft.load(simd).mul_add(yy, between * xx),
            xy: shear.load(simd) * (xy + xy),
        }
    }

    /// The share of an elastic strain that flows, and the energy that this frees. Its size is that of its energy.
    #[inline(always)]
    fn flow<S: Simd>(
        &self,
        (elastic, stress): (Sym2<S>, Sym2<S>),
        plastic: Sym2<S>,
        step: f32,
    ) -> (Lanes<S>, Lanes<S>) {
        let young = self.young.load(elastic.xx.simd);
        let size = (elastic.dot(stress) / young).max(1e-30).sqrt();
        let flow = self.yielding.flow(size, plastic.dot(stress) / (young * size), step);
        (flow.amount / size, flow.relief * young)
    }

    /// Adds the gradient, and returns the energy.
    #[inline(always)]
    pub(super) fn evaluate<S: Simd>(
        &self,
        simd: S,
        weights: &Weights,
        ([plastic, preload], reference): (&[[Pack; 3]; 2], &[Pack; 3]),
        nodes: &[[f32; 4]],
        gradient: &mut [[f32; 4]],
    ) -> Lanes<S> {
        let (shape, plastic) = (self.shape(simd, nodes), Sym2::load(simd, plastic));
        let elastic = shape.strain - plastic + Sym2::load(simd, preload);
        let mut stress = self.hooke(simd, elastic).scaled(splat(simd, weights.stretch));
        let mut energy = stress.dot(elastic) * 0.5;
        if self.yields {
            let (share, relief) = self.flow((elastic, stress), plastic, weights.step);
            (stress, energy) = (stress - stress.scaled(share), energy - relief);
        }
        if self.has_limit && weights.limit > 0.0 {
            let [stiffness, least, most] = &self.limit;
            let past = shape.strain - shape.strain.clamped([least.load(simd), most.load(simd)]);
            let more = past.scaled(stiffness.load(simd) * weights.limit);
            (stress, energy) = (stress + more, more.dot(past).mul_add(0.5, energy));
        }
        if weights.stretch_damping > 0.0 {
            let change = shape.strain - Sym2::load(simd, reference);
            let drag = self.hooke(simd, change).scaled(splat(simd, weights.stretch_damping));
            (stress, energy) = (stress + drag, drag.dot(change).mul_add(0.5, energy));
        }
        // The derivative by `F` is `F Σ`, where `S Σ + Σ S` is twice the stress.
        let stretch = shape.stretch();
        let sum = stress.scaled(shape.area) + stretch.adjugate().around(stress);
        let [u, v] = sum.scaled((shape.area * (stretch.xx + stretch.yy)).recip()).after(shape.columns);
        let [of_second, of_third] = &self.gradients;
        let second = u.mul_add(of_second[0].load(simd), v * of_second[1].load(simd));
        let third = u.mul_add(of_third[0].load(simd), v * of_third[1].load(simd));
        (-second - third).scatter_add(gradient, &self.nodes[0]);
        second.scatter_add(gradient, &self.nodes[1]);
        third.scatter_add(gradient, &self.nodes[2]);
        energy
    }

    /// Returns the tension, as a strain, and how much has flowed.
    #[inline(always)]
    pub(super) fn finish_step<S: Simd>(
        &self,
        simd: S,
        weights: &Weights,
        [plastic, preload]: &mut [[Pack; 3]; 2],
        nodes: &[[f32; 4]],
    ) -> (Lanes<S>, Lanes<S>) {
        let (flowed, last) = (Sym2::load(simd, plastic), Sym2::load(simd, preload));
        let (elastic, mut share) = (self.shape(simd, nodes).strain - flowed + last, splat(simd, 0.0));
        if self.yields {
            share = self.flow((elastic, self.hooke(simd, elastic)), flowed, weights.step).0;
            (flowed + elastic.scaled(share)).store(plastic);
        }
        if weights.stretch < 1.0 {
            let way = elastic.scaled(splat(simd, 1.0 - weights.stretch)) - last;
            let past = way - way.clamped([splat(simd, -STRAINED), splat(simd, STRAINED)]);
            let next =
                last + way.scaled(splat(simd, PRELOAD_GAINS[0])) + past.scaled(splat(simd, PRELOAD_GAINS[1]));
            // Cloth that is pressed buckles, finer than any mesh shows. So it stays soft that way.
            next.clamped([splat(simd, 0.0), splat(simd, MOST_PRELOAD)]).store(preload);
        } else {
            last.scaled(splat(simd, PRELOAD_KEPT)).store(preload);
        }
        let (mean, radius) = elastic.spectrum();
        ((mean + radius).max(0.0), (mean.abs() + radius) * share)
    }

    #[inline(always)]
    pub fn rotation<S: Simd>(&self, simd: S, nodes: &[[f32; 4]]) -> Quat<S> {
        let [u, v] = self.shape(simd, nodes).turned_axes();
        let (rest_u, rest_v) = (Vec3::load(simd, &self.axes[0]), Vec3::load(simd, &self.axes[1]));
        Quat::from_matrix(
            Mat3::new(u, v, u.cross(v)) * Mat3::new(rest_u, rest_v, rest_u.cross(rest_v)).transpose(),
        )
    }

    #[inline(always)]
    pub fn greatest_strain<S: Simd>(
        &self,
        simd: S,
        preload: &[Pack; 3],
        nodes: &[[f32; 4]],
    ) -> (Lanes<S>, Vec3<S>) {
        let strain = self.shape(simd, nodes).strain + Sym2::load(simd, preload);
        let (mean, radius) = strain.spectrum();
        let axes = [Vec3::load(simd, &self.axes[0]), Vec3::load(simd, &self.axes[1])];
        let [u, v] = strain.shifted(radius - mean + 1e-6).after(axes);
        (mean + radius, Vec3::select(strain.xx.simd_ge(strain.yy), u, v).normalized())
    }

    #[inline(always)]
    pub fn probe<S: Simd>(
        &self,
        simd: S,
        (ids, [plastic, _]): (&[u32; LANES], &[[Pack; 3]; 2]),
        nodes: &[[f32; 4]],
        readings: &mut [Reading],
    ) {
        let shape = self.shape(simd, nodes);
        let (elastic, axes) = (shape.strain - Sym2::load(simd, plastic), shape.turned_axes());
        record(
            (ids, &self.volume),
            in_space(elastic, axes).symmetric_part(),
            in_space(self.hooke(simd, elastic), axes),
            readings,
        );
    }
}

#[inline(always)]
fn in_space<S: Simd>(tensor: Sym2<S>, axes: [Vec3<S>; 2]) -> Mat3<S> {
    let [u, v] = tensor.after(axes);
    Mat3::zero(u.x.simd).plus_outer(u, axes[0]).plus_outer(v, axes[1])
}
