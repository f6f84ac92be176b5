//! A reduced body's forces, and how its modes answer them.
//!
//! The solver steps the body's [cloud](crate::reduced::Cloud), and this keeps that in the subspace. A polynomial gets
//! Newton's method. A cubature gets BFGS, from the stiffness of its points as they are turned.

use super::{Model, Placement, Problem};
use crate::collision::Envelope;
use crate::element::{Memory, Response, Rotations};
use crate::heap::heap;
use crate::limits::MAX_MODES;
use crate::linalg::dense::{self, length};
use crate::math::{Field, Pack, Vector};
use crate::mesh::Aabb;
use crate::reduced::{Basis, Column, Coordinates, Forces, ModalPose, Reduced, Surface};

/// A cubature's stiffness is found again once a point has turned so far in rad, or after so many updates.
const STALE_TURN: f64 = 0.1;
const MOST_UPDATES: u32 = 24;
/// An update that would leave less than this share of the curvature along its step is passed over.
const LEAST_CURVATURE: f64 = 0.2;

/// A body's use of its asset's reduced model.
#[derive(Clone, Copy)]
pub struct Modal<'a> {
    pub reduced: &'a Reduced,
    /// That of the mesh's own nodes.
    pub full: &'a Model,
    /// How many are solved for.
    pub modes: usize,
    /// While the others fade: the share of them that this step keeps.
    pub kept: Option<f64>,
}

impl<'a> Modal<'a> {
    /// How many may be other than zero.
    pub fn in_use(&self) -> usize {
        if self.kept.is_some() { self.reduced.mode_count() } else { self.modes }
    }

    pub fn mesh(&self) -> (&'a [Vector], &'a Basis) {
        (&self.full.rest, self.reduced.basis())
    }

    pub fn coordinates(&self, displacement: &Field) -> Column {
        self.reduced.cloud.coordinates(displacement, self.in_use())
    }

    pub fn pose(&self, placement: &Placement) -> ModalPose {
        ModalPose {
            frame: placement.frame,
            q: Coordinates::new(&self.coordinates(&placement.displacement)[..self.in_use()]),
        }
    }

    pub fn position(&self, ModalPose { frame, q }: &ModalPose, node: usize) -> Vector {
        frame.to_world(self.full.rest[node] + self.reduced.basis().at(node, q))
    }

    pub fn bounds(&self, placement: &Placement) -> Aabb {
        self.reduced.bounds(&self.pose(placement))
    }

    pub fn surface(&self, envelope: &'a Envelope, placements: [&Placement; 2]) -> Surface<'a> {
        self.reduced.surface(envelope, placements.map(|placement| self.pose(placement)))
    }

    /// No vertex of the surface is further from one place to the other.
    pub(super) fn distance(&self, from: &Placement, to: &Placement) -> f64 {
        let (mut change, end) = (self.coordinates(&from.displacement), self.coordinates(&to.displacement));
        dense::add_scaled(&mut change, -1.0, &end);
        let [change, end] = [change, end].map(|q| Coordinates::new(&q[..self.in_use()]));
        let (Aabb { low, high }, between) =
            (self.reduced.hull.bounds(0, &end, &end.abs()), from.frame.inverse().after(to.frame));
        let turn = 2.0 * between.rotation.imag().norm() * low.abs().sup(&high.abs()).norm();
        between.origin.norm() + turn + self.reduced.hull.furthest(&change)
    }

    /// Puts a first guess into the subspace, with the modes that fade taken from the displacement `now`.
    pub(super) fn confine(&self, guess: &mut Field, now: &Field) {
        let mut q = self.reduced.cloud.coordinates(guess, self.modes);
        if let Some(kept) = self.kept {
            dense::add_scaled(&mut q[self.modes..], kept, &self.coordinates(now)[self.modes..]);
        }
        self.reduced.cloud.displace(&q[..self.in_use()], guess);
    }
}

#[derive(Default)]
pub struct ModalWork {
    /// The Hessian of the step. From a polynomial's evaluation until the next [`Self::adapt`], it is only the stiffness.
    pub(super) matrix: Vec<f64>,
    factor: Vec<f64>,
    /// The factor is not that of the last evaluation or update.
    is_stale: bool,
    /// The coordinates that stiffness damping pulls towards, and a polynomial's stiffness against that, once it is known.
    reference: Vec<f64>,
    viscous: Vec<f64>,
    has_viscous: bool,
    /// Of a cubature's matrix: the inertia and the count of modes that it is for, and what has happened since.
    built_for: (f64, usize),
    turn: f64,
    updates: u32,
    /// The same Hessian after the six rigid unknowns, and with the constraints. It is empty until there are any.
    pub(super) constrained: Vec<f64>,
}

heap!(ModalWork: matrix, factor, reference, viscous, constrained);

impl ModalWork {
    pub fn fit(&mut self, modal: &Modal<'_>, is_damped: bool, memory: &mut Memory) {
        let count = modal.reduced.mode_count();
        [&mut self.matrix, &mut self.factor].into_iter().for_each(|matrix| matrix.resize(length(count), 0.0));
        self.reference.resize(if is_damped { count } else { 0 }, 0.0);
        match &modal.reduced.forces {
            Forces::Polynomial(..) => self.viscous.resize(length(self.reference.len()), 0.0),
            Forces::Cubature(cubature, _) => cubature.elements.make_room(memory, is_damped),
        }
        self.built_for = Default::default();
    }

    /// Begins a step of a body with stiffness damping, from its displacements now and before.
    pub fn prepare_damping(
        &mut self,
        modal: &Modal<'_>,
        lead: f64,
        shapes: [&Field; 2],
        memory: &mut Memory,
    ) {
        let [now, before] = shapes.map(|shape| modal.coordinates(shape));
        self.reference
            .iter_mut()
            .enumerate()
            .for_each(|(mode, own)| *own = now[mode] + lead * (now[mode] - before[mode]));
        self.has_viscous = false;
        if let Forces::Cubature(cubature, _) = &modal.reduced.forces {
            cubature.prepare_damping(memory, lead, [&now, &before].map(|q| &q[..modal.in_use()]));
        }
    }

    /// As [`Elements::evaluate`](crate::element::Elements::evaluate).
    pub fn evaluate(
        &mut self,
        (problem, modal): (&Problem<'_>, &Modal<'_>),
        (memory, rotations): (&mut Memory, &mut Rotations),
        displacement: &Field,
        gradient: &mut Field,
    ) -> Response {
        let (q, weight) = (&modal.coordinates(displacement)[..modal.in_use()], memory.viscosity.weight());
        let (mut response, mut forces, mut lag) = (Response::default(), [0.0; MAX_MODES], [0.0; MAX_MODES]);
        let lag = &mut lag[..q.len()];
        lag.iter_mut()
            .zip(q.iter().zip(&self.reference))
            .for_each(|(lag, (now, reference))| *lag = now - reference);
        let springs = match &modal.reduced.forces {
            Forces::Polynomial(polynomial, probes) => {
                probes.watch(q, memory);
                // A mirror image has no strain. The linear model has no such minimum, and so undoes a knot.
                let (curved, linear) =
                    if memory.is_knotted() { (&[0.0; MAX_MODES][..q.len()], 1.0) } else { (q, 0.0) };
                (response.energy, forces) = polynomial.evaluate(curved, &mut self.matrix);
                if weight > 0.0 && !std::mem::replace(&mut self.has_viscous, true) {
                    // Strain is quadratic, so its slope halfway gives its whole change.
                    let middle: Column =
                        std::array::from_fn(|mode| q.get(mode).map_or(0.0, |now| now - 0.5 * lag[mode]));
                    polynomial.stretching(&middle[..q.len()], &mut self.viscous);
                }
                self.is_stale = true;
                [(weight, &self.viscous, &*lag), (linear, &modal.reduced.stiffness, q)]
            }
            Forces::Cubature(cubature, hourglass) => {
                let mut lanes = [Pack::default(); MAX_MODES];
                response = cubature.evaluate(&problem.settings(), (memory, rotations), q, (&mut lanes, 0));
                forces
                    .iter_mut()
                    .zip(&lanes[..q.len()])
                    .for_each(|(force, pack)| *force = pack.0.iter().sum::<f32>().into());
                self.turn += response.turn;
                [(weight, hourglass, &*lag), (1.0, hourglass, q)]
            }
        };
        for (weight, stiffness, stretch) in
            springs.into_iter().filter(|spring| spring.0 > 0.0 && !spring.1.is_empty())
        {
            let mut own = [0.0; MAX_MODES];
            dense::add_product(&mut own, weight, stiffness, stretch);
            response.energy += 0.5 * dense::dot(&own, stretch);
            dense::add_scaled(&mut forces, 1.0, &own);
        }
        modal.reduced.cloud.push(&forces[..modal.modes], gradient);
        response
    }

    /// Brings the factor up to the `displacement` that was last evaluated.
    pub fn adapt(
        &mut self,
        problem: &Problem<'_>,
        modal: &Modal<'_>,
        displacement: &Field,
        rotations: &Rotations,
    ) {
        let (scheme, modes) = (problem.scheme, modal.modes);
        let inertia = |matrix: &mut [f64]| {
            dense::add_scaled(matrix, scheme.inertia * problem.model.mass, &modal.reduced.cloud.mass)
        };
        match &modal.reduced.forces {
            Forces::Polynomial(polynomial, _) if self.is_stale => {
                let complete = |own: &mut Self| {
                    inertia(&mut own.matrix[..length(modes)]);
                    dense::add_scaled(&mut own.matrix, scheme.viscosity, &own.viscous);
                    own.factorize(modes)
                };
                // Where it is about to buckle, the stress is left out.
                if !complete(self) {
                    polynomial
                        .stretching(&modal.coordinates(displacement)[..modal.in_use()], &mut self.matrix);
                    complete(self);
                }
            }
            Forces::Polynomial(..) => {}
            Forces::Cubature(cubature, hourglass) => {
                let is_fresh = self.built_for == (scheme.inertia, modes)
                    && self.turn < STALE_TURN
                    && self.updates < MOST_UPDATES;
                if !is_fresh || self.is_stale && !self.factorize(modes) {
                    self.matrix.fill(0.0);
                    cubature.add_stiffness(rotations, modes, scheme.stiffening(), &mut self.matrix);
                    dense::add_scaled(&mut self.matrix, scheme.stiffening(), hourglass);
                    inertia(&mut self.matrix);
                    // Its sums are in f32, which could leave a slender body's indefinite.
                    (0..modes).for_each(|mode| self.matrix[dense::place(mode, mode)] *= 1.000_001);
                    (self.built_for, self.turn, self.updates) = ((scheme.inertia, modes), 0.0, 0);
                    self.factorize(modes);
                }
            }
        }
    }

    fn factorize(&mut self, modes: usize) -> bool {
        self.factor.copy_from_slice(&self.matrix);
        self.is_stale = false;
        dense::factorize(&mut self.factor, 0..modes, 0.0)
    }

    /// Tells a cubature's matrix how the elastic gradient changed from `gradients[0]` over `length` times a direction.
    pub fn learn(
        &mut self,
        (problem, modal): (&Problem<'_>, &Modal<'_>),
        (direction, length): (&Field, f64),
        gradients: [&Field; 2],
    ) {
        let (Reduced { cloud, forces: Forces::Cubature(..), .. }, modes) = (modal.reduced, modal.modes)
        else {
            return;
        };
        let step = &cloud.coordinates(direction, modes).map(|amount| amount * length)[..modes];
        let ([before, mut change], mut expected) =
            (gradients.map(|gradient| cloud.modal_forces(gradient, modes)), [0.0; MAX_MODES]);
        dense::add_scaled(&mut change, -1.0, &before);
        dense::add_product(&mut change, problem.scheme.inertia * problem.model.mass, &cloud.mass, step);
        dense::add_product(&mut expected, 1.0, &self.matrix, step);
        let (found, known) = (dense::dot(&change, step), dense::dot(&expected, step));
        if found > LEAST_CURVATURE * known && known > 0.0 && found.is_finite() {
            dense::add_outer(&mut self.matrix, found.recip(), &change[..modes]);
            dense::add_outer(&mut self.matrix, -known.recip(), &expected[..modes]);
            (self.is_stale, self.updates) = (true, self.updates + 1);
        }
    }

    /// Replaces forces by the deformation that they cause.
    pub fn apply(&self, modal: &Modal<'_>, field: &mut Field) {
        let way = &mut modal.reduced.cloud.modal_forces(field, modal.modes)[..modal.modes];
        dense::solve(&self.factor, way);
        modal.reduced.cloud.displace(way, field);
    }
}
