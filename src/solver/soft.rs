//! A soft body during its step: where it is going, and its surface on the way there.

use super::{Factors, Holds, Method, Modal, Model, Motion, Scheme, Workspace};
use crate::collision::{Envelope, Swept};
use crate::element::thin::Gas;
use crate::element::{History, Settings};
use crate::math::Vector;
use crate::mesh::Aabb;
use crate::reduced::Surface;

/// Contacts are found again once a member has moved by this share of their margin.
pub const STALE: f64 = 0.7;

/// All that is constant during one body's step.
pub struct Problem<'a> {
    pub model: &'a Model,
    /// With this, `model` is that of the cloud. Holds and the envelope still name the mesh's nodes.
    pub modal: Option<Modal<'a>>,
    pub envelope: &'a Envelope,
    pub factors: &'a Factors,
    pub scheme: &'a Scheme,
    /// What replaces `scheme` in a step in which the body touches nothing.
    pub lossless: Option<&'a Scheme>,
    pub method: &'a Method,
    /// Of each region's fibres, or empty.
    pub activation: &'a [f32],
    pub history: &'a History,
    pub gas: Option<Gas>,
    pub self_collision: bool,
    pub gravity: Vector,
    /// Spread over the body by mass, in N.
    pub force: Vector,
    /// In N on each node, or empty.
    pub node_forces: &'a [Vector],
    /// The same of the air.
    pub air_forces: &'a [Vector],
}

impl<'a> Problem<'a> {
    pub fn settings(&self) -> Settings<'a> {
        Settings {
            rotation: self.method.rotation,
            dilation: self.method.dilation,
            activation: self.activation,
            history: self.history,
            step: self.scheme.step as f32,
            softening: self.scheme.softening as f32,
            gas: self.gas,
            striding: None,
        }
    }

    /// That of the mesh's nodes.
    pub(super) fn full(&self) -> &'a Model {
        self.modal.map_or(self.model, |modal| modal.full)
    }

    /// From the start of the step to where the body was last [swept](Soft::sweep).
    pub fn surface(&self, motion: &Motion, work: &'a Workspace) -> Surface<'a> {
        match self.modal {
            Some(modal) => modal.surface(self.envelope, [&motion.now, &work.swept]),
            None => Surface::Whole(Swept { envelope: self.envelope, sweep: &work.sweep }),
        }
    }

    /// Each force on a node, with that node.
    pub(super) fn loads(&self) -> impl Iterator<Item = (usize, &'a Vector)> + use<'a> {
        self.node_forces.iter().enumerate().chain(self.air_forces.iter().enumerate())
    }
}

pub struct Soft<'a> {
    pub problem: Problem<'a>,
    pub motion: &'a mut Motion,
    pub holds: &'a mut Holds,
    pub work: &'a mut Workspace,
}

impl Soft<'_> {
    /// Around the body at the start and at the trial.
    pub fn bounds(&self) -> [Aabb; 2] {
        [&self.motion.now, &self.work.trial].map(|placement| match self.problem.modal {
            Some(modal) => modal.bounds(placement),
            None => placement.bounds(self.problem.model),
        })
    }

    /// The furthest that the trial or a hold would take a node.
    pub(super) fn travel(&self) -> f64 {
        let (model, now) = (self.problem.model, &self.motion.now);
        let hard = self
            .holds
            .active()
            .filter(|hold| hold.site.is_none() && hold.leash.is_none_or(|leash| leash == 0.0));
        let position = |node: usize| match self.problem.modal {
            Some(modal) => modal.position(&modal.pose(now), node),
            None => now.position(model, node),
        };
        let pulls = hard.map(|hold| (hold.anchor - position(hold.node as usize)).norm());
        pulls.fold(now.distance(model, &self.work.trial), f64::max)
    }

    /// Brings the sweep up to the trial if it has fallen behind, and returns whether it had.
    pub fn sweep(&mut self, faces: bool) -> bool {
        let (Problem { model, modal, envelope, .. }, work) = (&self.problem, &mut *self.work);
        let distance = || match modal {
            Some(modal) => modal.distance(&work.swept, &work.trial),
            None => work.swept.distance(model, &work.trial),
        };
        let is_near = || distance() <= STALE * envelope.reach.margin;
        if work.swept_faces.is_some_and(|has_faces| (has_faces || !faces) && is_near()) {
            return false;
        }
        if modal.is_some() {
            work.swept.copy_from(&work.trial);
            work.swept_faces = Some(true);
            return true;
        }
        let [start, end] = &mut work.sweep.positions;
        if work.swept_faces.is_none() {
            envelope.place(&self.motion.now.frame, &self.motion.now.displacement, start);
        }
        envelope.place(&work.trial.frame, &work.trial.displacement, end);
        let faces = faces || work.swept_faces == Some(true);
        if work.swept_faces == Some(faces) {
            work.sweep.fit_end(envelope)
        } else {
            work.sweep.fit(envelope, faces)
        }
        work.swept.copy_from(&work.trial);
        work.swept_faces = Some(faces);
        true
    }

    pub fn surface(&self) -> Surface<'_> {
        self.problem.surface(self.motion, self.work)
    }

    /// Stops the body where it is, with a sweep that others can be tested against.
    pub fn fall_asleep(&mut self) {
        if self.problem.modal.is_some() {
            self.work.swept.copy_from(&self.motion.now);
        } else {
            let (now, envelope, sweep) = (&self.motion.now, self.problem.envelope, &mut self.work.sweep);
            envelope.place(&now.frame, &now.displacement, &mut sweep.positions[0]);
            sweep.stand_still(envelope);
        }
        self.motion.halt();
    }

    pub(super) fn is_floppy(&self) -> bool {
        self.problem.model.is_floppy(self.problem.scheme.inertia)
    }

    /// `a M`.
    pub(super) fn weight(&self) -> f64 {
        self.problem.scheme.inertia * self.problem.model.mass
    }
}
