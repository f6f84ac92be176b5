//! The step of the rigid bodies that the world owns, with their contacts and joints (Lewin, chapters 6 and 7).
//!
//! Contacts are found once, as far out as the bodies may go. Each substep then evaluates every constraint's error exactly,
//! and makes one Gauss-Seidel pass for two displacements. One is the motion, which starts from the last forces. The other
//! only takes back errors, and gives no speed, so that an overlap or a stretched joint adds no energy.

mod batches;
mod bodies;
mod contacts;
mod joint;
mod joint_rows;
mod rows;

use self::batches::Batches;
use self::bodies::Bodies;
use self::contacts::ContactBatch;
pub use self::joint::{Drive, JointKind};
pub(crate) use self::joint::{Joined, Joint};
use self::joint_rows::JointBatch;
use crate::heap::heap;
use crate::math::Vector;
use crate::solver::{Link, Rigid, RigidMotion};

/// The rigid part of an island, once its soft bodies have been stepped.
pub(crate) struct Assembly<'s, 'a> {
    pub rigids: &'s mut [&'a mut Rigid],
    /// The member that the first of them is.
    pub first: u32,
    pub links: &'s mut [Link<'a>],
    pub joints: &'s mut [Joined<'a>],
}

#[derive(Clone, Copy)]
pub(crate) struct Pace {
    pub step: f64,
    pub substeps: u32,
    pub gravity: Vector,
}

/// The memory that one thread steps them in.
#[derive(Default)]
pub(crate) struct Workspace {
    bodies: Bodies,
    contacts: Batches<ContactBatch>,
    joints: Batches<JointBatch>,
}

heap!(Workspace: bodies, contacts, joints);

impl Assembly<'_, '_> {
    pub fn has_owned(&self) -> bool {
        self.rigids.iter().any(|rigid| rigid.motion != RigidMotion::Mirrored)
    }

    /// Takes them through the step again from its start, with what the soft bodies gave them.
    pub fn step(&mut self, pace: Pace, Workspace { bodies, contacts, joints }: &mut Workspace) {
        let is_borne = |link: &Link<'_>| matches!(link, Link::Contact { manifold, .. } if manifold.contacts.iter().any(|own| own.rigid_force != Vector::zeros()));
        let is_fixed = |member: &Option<u32>| {
            member.is_none_or(|member| {
                self.rigids[(member - self.first) as usize].motion == RigidMotion::Kinematic
            })
        };
        let is_held = self.joints.iter().any(|joint| joint.members.iter().any(is_fixed));
        // A lead meets no friction and no drive, so that what rests would creep.
        bodies.begin(self.rigids, self.first > 0 && !is_held && !self.links.iter().any(is_borne), pace);
        let stacks = contacts::gather(self, bodies, contacts, pace);
        joint_rows::gather(self, bodies, joints, pace);
        let length = (pace.step / f64::from(pace.substeps)) as f32;
        // Anything slower is the jostling of bodies at rest.
        let least_impact = (2.0 * pace.gravity.norm() * pace.step).max(0.05) as f32;
        for _ in 0..pace.substeps {
            joint_rows::prepare(&mut joints.all, bodies, length);
            contacts::prepare(&mut contacts.all, bodies, length, least_impact);
            bodies.accelerate();
            (1..stacks.passes).for_each(|_| contacts::steady(&mut contacts.all[stacks.first..], bodies));
            joint_rows::solve(&mut joints.all, bodies);
            contacts::solve(&mut contacts.all, bodies);
            bodies.advance(length);
        }
        let is_sound = bodies.finish(self.rigids, pace.step);
        contacts::report(self, &contacts.all, pace, is_sound);
        joint_rows::report(self, &joints.all, pace, is_sound);
    }
}
