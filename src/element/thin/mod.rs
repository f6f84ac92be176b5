//! Sheets, ropes, springs and clusters: bodies with no cells.
//!
//! Cloth is far stiffer along itself than across. No constant factor suits both, and one with its true stiffness
//! would leave folds too slow to form. So a *slack* body is solved with a softer stretch, and a preload that grows
//! from step to step takes up the difference. At rest its strain is then exactly that of its material.

mod bend;
mod cluster;
mod gas;
mod hinge;
mod link;
mod membrane;
mod rest;

use fearless_simd::prelude::*;

pub use self::cluster::clusters_of;
pub use self::gas::Gas;
use self::hinge::HingeBatch;
use self::link::LinkBatch;
use self::membrane::MembraneBatch;
pub use self::rest::RestThin;
use self::rest::{Bend, Cluster};
use super::history::padded;
use super::probe::Reading;
use super::{Aftermath, History, Rotations, Settings};
use crate::heap::heap;
use crate::material::Material;
use crate::math::{Field, LANES, Lanes, Pack, Sym2, Vec3, Vector, splat, sum, vectorize};

/// The share of the way to its goal that a preload goes in a step. It goes further by the second share of what is
/// past `STRAINED`, which is soon reached around a pin.
const PRELOAD_GAINS: [f32; 2] = [0.04, 0.25];
const STRAINED: f32 = 0.03;
/// As a strain.
const MOST_PRELOAD: f32 = 2.0;
/// The share of its preload that a taut body keeps in a step.
const PRELOAD_KEPT: f32 = 0.8;
/// An element's tension counts up to this, so that a few which are wedged do not speak for the body.
const MOST_COUNTED: f32 = 0.2;

pub struct Thin {
    pub(super) membranes: Vec<MembraneBatch>,
    pub(super) hinges: Vec<HingeBatch>,
    /// For each lane, three times its first triangle, and the edge of that.
    pub(super) hinge_ids: Vec<u32>,
    pub(super) links: Vec<LinkBatch>,
    bends: Vec<Bend>,
    clusters: Vec<Cluster>,
    /// What a closed sheet holds at rest. It is negative if the sheet is wound inside out.
    pub enclosed: Option<f64>,
    pub rates: Rates,
}

heap!(Thin: membranes, hinges, hinge_ids, links, bends; each clusters);

/// What stiffness damping draws each strain to, in the order of the elements.
#[derive(Default)]
pub struct References {
    membranes: Vec<[Pack; 3]>,
    hinges: Vec<Pack>,
    links: Vec<Pack>,
    bends: Vec<f64>,
    /// Where each member of each cluster is, in that cluster's frame.
    members: Vec<Vector>,
}

heap!(References: membranes, hinges, links, bends, members);

/// The most that any node's stiffness is against its mass, in 1/s².
#[derive(Clone, Copy, Default)]
pub struct Rates {
    pub stretch: f64,
    /// The same past the strain limit.
    pub limited: f64,
    pub bend: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Stretch,
    Bend,
}

/// The weights of one pass, in units of the material's stiffness.
#[derive(Clone, Copy)]
struct Weights {
    stretch: f32,
    stretch_damping: f32,
    /// Of the strain limit.
    limit: f32,
    bend_damping: f32,
    step: f32,
}

impl Weights {
    /// A slack body's stretch is half spring and half damper, or its preload would make it swing. It is too soft for
    /// its strain to meet a limit.
    fn new(softening: f32, viscosity: f32, step: f32) -> Self {
        let (stretch, limit) = if softening < 1.0 { (softening / 2.0, 0.0) } else { (1.0, 1.0) };
        let stretch_damping = softening * (1.0 + viscosity) - stretch;
        Self { stretch, stretch_damping, limit, bend_damping: viscosity, step }
    }
}

impl Thin {
    pub fn new(rest: &RestThin, materials: &[Material]) -> Self {
        Self {
            membranes: rest
                .membranes
                .chunks(LANES)
                .map(|batch| MembraneBatch::new(batch, materials))
                .collect(),
            hinges: rest.hinges.chunks(LANES).map(|batch| HingeBatch::new(batch, materials)).collect(),
            hinge_ids: padded(rest.hinges.iter().map(|hinge| hinge.id)),
            links: rest.links.chunks(LANES).map(|batch| LinkBatch::new(batch, materials)).collect(),
            bends: rest.bends.clone(),
            clusters: rest.clusters.clone(),
            enclosed: rest.enclosed,
            rates: rest.rates(materials),
        }
    }

    pub fn is_sheet(&self) -> bool {
        !self.membranes.is_empty()
    }

    pub(super) fn make_room(&self, references: &mut References) {
        references.membranes.resize(self.membranes.len(), Default::default());
        references.hinges.resize(self.hinges.len(), Pack::default());
        references.links.resize(self.links.len(), Pack::default());
        references.bends.resize(self.bends.len(), 0.0);
        references
            .members
            .resize(self.clusters.iter().map(|cluster| cluster.members.len()).sum(), Vector::zeros());
    }

    /// As [`Viscosity::prepare`](super::viscosity::Viscosity::prepare). Without `is_damped`, only for the stretch.
    pub(super) fn prepare(
        &self,
        references: &mut References,
        is_damped: bool,
        lead: f64,
        [now, before]: [&Field; 2],
    ) {
        let shapes = [now.nodes(), before.nodes()];
        vectorize!(simd => {
            let lead = splat(simd, lead as f32);
            for (batch, reference) in self.membranes.iter().zip(&mut references.membranes) {
                let (now, before) = (batch.shape(simd, shapes[0]).strain, batch.shape(simd, shapes[1]).strain);
                (now + (now - before).scaled(lead)).store(reference);
            }
            for (batch, reference) in self.links.iter().zip(&mut references.links) {
                let (now, before) = (batch.shape(simd, shapes[0]).strain, batch.shape(simd, shapes[1]).strain);
                reference.store((now - before).mul_add(lead, now));
            }
            if is_damped {
                for (batch, reference) in self.hinges.iter().zip(&mut references.hinges) {
                    let (now, before) = (batch.shape(simd, shapes[0]).fold, batch.shape(simd, shapes[1]).fold);
                    reference.store((now - before).mul_add(lead, now));
                }
            }
        });
        if is_damped {
            for (bend, reference) in self.bends.iter().zip(&mut references.bends) {
                *reference = (bend.curvature(now) * (1.0 + lead) - bend.curvature(before) * lead).max(0.0);
            }
            let mut places = &mut references.members[..];
            for cluster in &self.clusters {
                cluster.note_places(now, places.split_off_mut(..cluster.members.len()).unwrap_or_default());
            }
        }
    }

    /// Adds the gradient, and returns the energy.
    pub(super) fn evaluate(
        &self,
        settings: &Settings<'_>,
        (references, viscosity): (&References, f32),
        displacement: &Field,
        gradient: &mut Field,
    ) -> f64 {
        let (mut weights, history) =
            (Weights::new(settings.softening, viscosity, settings.step), settings.history);
        if settings.striding.is_some() && settings.softening < 1.0 {
            weights.stretch_damping = weights.stretch;
        }
        let [stretches, bends] = [Part::Stretch, Part::Bend]
            .map(|part| if settings.striding.is_none_or(|own| own == part) { usize::MAX } else { 0 });
        let (nodes, forces) = (displacement.nodes(), gradient.nodes_mut());
        let mut energy = vectorize!(simd => {
            let mut energy = splat(simd, 0.0);
            for ((batch, past), reference) in self.membranes.iter().zip(&history.membranes).zip(&references.membranes).take(stretches) {
                energy += batch.evaluate(simd, &weights, (past, reference), nodes, forces);
            }
            for ((batch, past), reference) in self.hinges.iter().zip(&history.hinges).zip(&references.hinges).take(bends) {
                energy += batch.evaluate(simd, &weights, (past, reference), nodes, forces);
            }
            for ((batch, past), reference) in self.links.iter().zip(&history.links).zip(&references.links).take(stretches) {
                energy += batch.evaluate(simd, &weights, (past, reference), nodes, forces);
            }
            sum(energy)
        });
        for (bend, &reference) in self.bends.iter().zip(&references.bends).take(bends) {
            energy += bend.evaluate((reference, viscosity.into()), displacement, gradient);
        }
        let mut places = &references.members[..];
        for cluster in &self.clusters {
            let own = places.split_off(..cluster.members.len()).unwrap_or_default();
            energy += cluster.evaluate((own, viscosity.into()), displacement, gradient);
        }
        energy + settings.gas.map_or(0.0, |gas| self.press(&gas, displacement, gradient))
    }

    /// Makes what flowed in a step last, and moves the preload on.
    pub(super) fn finish_step(
        &self,
        [softening, viscosity, step]: [f32; 3],
        history: &mut History,
        displacement: &Field,
    ) -> Aftermath {
        let (weights, nodes) = (Weights::new(softening, viscosity, step), displacement.nodes());
        vectorize!(simd => {
            let (mut squares, mut most) = (splat(simd, 0.0), splat(simd, 0.0));
            for (batch, past) in self.membranes.iter().zip(&mut history.membranes) {
                let (tension, flow) = batch.finish_step(simd, &weights, past, nodes);
                (squares, most) = (tension.min(MOST_COUNTED).mul_add(tension.min(MOST_COUNTED), squares), most.max(flow));
            }
            for (batch, past) in self.hinges.iter().zip(&mut history.hinges) {
                most = most.max(batch.finish_step(simd, step, past, nodes));
            }
            for (batch, past) in self.links.iter().zip(&mut history.links) {
                let tension = batch.finish_step(simd, &weights, past, nodes).min(MOST_COUNTED);
                squares = tension.mul_add(tension, squares);
            }
            let count = (LANES * (self.membranes.len() + self.links.len())).max(1);
            Aftermath { tension: (sum(squares) / count as f64).sqrt(), flow: most.reduce_max() }
        })
    }

    /// Sets the preload so that the stress stays as it is while `softening` goes from the first to the second.
    pub fn keep_stress(&self, softenings: [f64; 2], history: &mut History, displacement: &Field) {
        let [from, to] = softenings.map(|softening| Weights::new(softening as f32, 0.0, 0.0).stretch);
        let nodes = displacement.nodes();
        vectorize!(simd => {
            let ratio = splat(simd, from / to);
            for (batch, [_, preload]) in self.membranes.iter().zip(&mut history.membranes) {
                let strain = batch.shape(simd, nodes).strain;
                ((strain + Sym2::load(simd, preload)).scaled(ratio) - strain).store(preload);
            }
            for (batch, preload) in self.links.iter().zip(&mut history.links) {
                let strain = batch.shape(simd, nodes).strain;
                preload.store((strain + preload.load(simd)) * ratio - strain);
            }
        });
    }

    /// Finds the rotation of each triangle or segment, which its energy has no use for.
    pub fn turn(&self, displacement: &Field, rotations: &mut Rotations) {
        let nodes = displacement.nodes();
        vectorize!(simd => {
            for (batch, rotation) in self.membranes.iter().zip(&mut rotations.0) {
                batch.rotation(simd, nodes).store(rotation);
            }
            for (batch, rotation) in self.links.iter().zip(&mut rotations.0[self.membranes.len()..]) {
                batch.rotation(simd, nodes).store(rotation);
            }
        });
    }

    /// With the preload, and its direction at rest.
    #[inline(always)]
    pub(super) fn greatest_strain<S: Simd>(
        &self,
        simd: S,
        batch: usize,
        history: &History,
        nodes: &[[f32; 4]],
    ) -> (Lanes<S>, Vec3<S>) {
        match self.membranes.get(batch) {
            Some(membrane) => membrane.greatest_strain(simd, &history.membranes[batch][1], nodes),
            None => self.links[batch].greatest_strain(simd, &history.links[batch], nodes),
        }
    }

    /// As [`Elements::probe`](super::Elements::probe), for the stretch alone.
    pub(super) fn probe(
        &self,
        ids: &[u32],
        history: &History,
        displacement: &Field,
        readings: &mut [Reading],
    ) {
        let (nodes, ids) = (displacement.nodes(), ids.as_chunks::<LANES>().0);
        vectorize!(simd => {
            for ((batch, past), ids) in self.membranes.iter().zip(&history.membranes).zip(ids) {
                batch.probe(simd, (ids, past), nodes, readings);
            }
            for (batch, ids) in self.links.iter().zip(&ids[self.membranes.len().min(ids.len())..]) {
                batch.probe(simd, ids, nodes, readings);
            }
        });
    }
}

/// The nodes of up to eight elements, by corner. Spare lanes repeat the last element's.
fn batch_nodes<T, const N: usize>(elements: &[T], nodes: impl Fn(&T) -> [u32; N]) -> [[u32; LANES]; N] {
    let all: [_; LANES] = std::array::from_fn(|lane| nodes(&elements[lane.min(elements.len() - 1)]));
    std::array::from_fn(|corner| all.map(|nodes| nodes[corner]))
}

/// Each lane with its element, and with one if that is its own or zero if it is spare.
fn lanes<T>(elements: &[T]) -> impl Iterator<Item = (usize, &T, f64)> {
    (0..LANES).map(|lane| (lane, &elements[lane.min(elements.len() - 1)], f64::from(lane < elements.len())))
}
