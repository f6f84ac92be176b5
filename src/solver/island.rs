//! The step of bodies that may touch each other: iterations to a tolerance, under a cap.

use super::constraints::{Constraints, share_capacity};
use super::link::Search;
use super::soft::STALE;
use super::{Link, Rigid, Side, Soft};
use crate::collision::Reach;
use crate::heap::heap;

/// Of the distance by which acceleration moves an island's bodies in a step.
const UNNOTICED_SHARE: f64 = 0.2;
/// The least and the most of that, in slops.
const UNNOTICED_DEPTHS: [f64; 2] = [0.002, 2.0];
/// A thin body's folds move little in each iteration, so it is held to this share of that.
const THIN_SHARE: f64 = 0.1;
/// A large island does not iterate on for one body in this many, if its last step was within so many tolerances.
const BODIES_PER_STRAGGLER: usize = 4;
const STRAGGLE: f64 = 3.0;
/// From this iteration on, a contact that has a force is kept as it is.
const SETTLED_CONTACTS: u32 = 2;
/// Stands for the iteration after the last.
const END: u32 = u32::MAX;
/// A body that would go this many times as far as anything asks of it has diverged.
const WILD: f64 = 10.0;

/// What stands for the spacing of a rigid body's vertices, in radii.
const RIGID_SPACING: f64 = 0.5;

/// After strides, contacts are looked for so many times at most.
const SEARCHES: usize = 4;
/// Of a contact that they did not know of, in margins: the depth that is left, and that at which they are taken again.
const HARMLESS_DEPTH: f64 = 0.1;
const RETRACED_DEPTH: f64 = 2.0;

pub struct Island<'s, 'a> {
    /// Each has been [started](Soft::start).
    pub softs: &'s mut [Soft<'a>],
    pub rigids: &'s mut [&'a mut Rigid],
    /// In the order of their lower member.
    pub links: &'s mut [Link<'a>],
}

/// The memory that one thread steps islands in. It grows with their contacts.
#[derive(Default)]
pub struct Scratch {
    constraints: Constraints,
    search: Search,
    /// For each member, whether its contacts must be found again.
    has_moved: Vec<bool>,
}

heap!(Scratch: constraints, search, has_moved);

impl Scratch {
    /// Gives both the room of the larger, so that an island fits whichever thread takes it next.
    pub fn share_capacity(&mut self, other: &mut Self) {
        self.constraints.share_capacity(&mut other.constraints);
        share_capacity(&mut self.search.touches, &mut other.search.touches);
        share_capacity(&mut self.search.old, &mut other.search.old);
        share_capacity(&mut self.has_moved, &mut other.has_moved);
    }
}

/// How an island's step went.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    pub iterations: u32,
    /// The iterations ended before their cap.
    pub has_converged: bool,
    /// It was left at rest where it was.
    pub has_diverged: bool,
}

impl Island<'_, '_> {
    /// In place of a step, for one with no soft body. Anything in it may be thrown by `travel` at a fixed collider.
    pub fn find_rigid_contacts(&mut self, scratch: &mut Scratch, travel: f64) {
        for link in self.links.iter_mut() {
            let members = link.members();
            let radii = members.into_iter().flatten().map(|member| self.rigids[member as usize].radius);
            let mut reach = Reach::new(RIGID_SPACING * radii.fold(f64::INFINITY, f64::min));
            reach.margin += if members[1].is_none() { travel } else { 0.0 };
            link.find_contacts(&[], self.rigids, &reach, false, &mut scratch.search);
        }
    }

    /// It must have a soft body.
    pub fn step(&mut self, scratch: &mut Scratch) -> Outcome {
        let cap = self.softs.iter().map(|soft| soft.problem.method.max_iterations).max().unwrap_or(1);
        self.sweep_for_links();
        self.find_contacts(scratch, 0);
        let is_attached = self.links.iter().any(|link| matches!(link, Link::Attachment { .. }));
        let strides =
            self.softs.iter().try_fold(0, |most, soft| Some(soft.work.strides.pace?.count.max(most)));
        if let Some(count) = strides.filter(|_| self.rigids.is_empty() && !is_attached) {
            return self.stride(scratch, count);
        }
        if !scratch.constraints.has_contacts()
            && !is_attached
            && self.softs.iter_mut().map(Soft::restart_lossless).filter(|&is_restarted| is_restarted).count()
                > 0
        {
            self.sweep_for_links();
            self.find_contacts(scratch, 0);
        }
        let iterations = (1..=cap).find(|&iteration| self.iterate(scratch, iteration));
        let has_diverged = !self.finish(scratch, iterations);
        Outcome {
            iterations: iterations.unwrap_or(cap),
            has_converged: iterations.is_some() && !has_diverged,
            has_diverged,
        }
    }

    /// The step of floppy bodies that touch nothing but each other and colliders.
    fn stride(&mut self, scratch: &mut Scratch, count: u32) -> Outcome {
        scratch.constraints.stride(self, count);
        for search in 0..SEARCHES {
            if !self.find_contacts(scratch, END) {
                break;
            }
            let depth = scratch.constraints.depth_after_strides(self);
            if search == 0 && depth > RETRACED_DEPTH {
                scratch.constraints.stride(self, count);
            } else if depth > HARMLESS_DEPTH {
                scratch.constraints.part_after_strides(self);
            }
        }
        self.softs.iter_mut().for_each(Soft::enforce_pins);
        let has_diverged = !self.softs.iter().all(Soft::is_finite);
        if has_diverged {
            self.halt();
        } else {
            let constraints = &mut scratch.constraints;
            constraints.hand_back_forces(self);
            constraints.report(self);
            self.softs.iter_mut().for_each(|soft| soft.arrive_by_strides(constraints.has_forces()));
        }
        Outcome { iterations: count, has_converged: !has_diverged, has_diverged }
    }

    /// Returns whether it was the last.
    fn iterate(&mut self, scratch: &mut Scratch, iteration: u32) -> bool {
        let is_first = iteration == 1;
        let constraints = &mut scratch.constraints;
        self.softs.iter_mut().for_each(Soft::find_direction);
        let floor = if constraints.has_contacts() { self.unnoticed_error() } else { 0.0 };
        constraints.solve(self, floor);
        if is_first {
            constraints.note_first_offset();
        }
        let count = self.softs.len();
        let (mut stragglers, mut total_size) = (0, 0.0);
        for (member, soft) in self.softs.iter_mut().enumerate() {
            let size = soft.advance(&constraints.rigid_motion(member), floor);
            if !size.is_finite() {
                return true;
            }
            let is_close = !soft.work.was_cut_short && size <= STRAGGLE * (soft.work.tolerance + floor);
            stragglers += if soft.work.is_waiting {
                0
            } else if is_close {
                1
            } else {
                count
            };
            total_size += size;
            soft.work.step_size = size;
        }
        if is_first {
            // A body that was quiet is not held to a far finer tolerance than its neighbours.
            let mean = total_size / count as f64;
            self.softs.iter_mut().for_each(|soft| {
                soft.widen_tolerance(soft.problem.method.tolerance * soft.work.step_size.max(mean))
            });
        }
        let mut is_settled = stragglers * BODIES_PER_STRAGGLER <= count;
        let tolerance = self.softs.iter().map(|soft| soft.work.tolerance).fold(self.reach().slop, f64::max);
        for (index, rigid) in self.rigids.iter_mut().enumerate() {
            let motion = constraints.rigid_motion(self.softs.len() + index);
            rigid.travel += motion;
            is_settled &= rigid.distance(&motion) <= tolerance;
        }
        self.find_contacts(scratch, iteration);
        is_settled && scratch.constraints.are_nearly_met(self)
    }

    /// An error that is lost in the motion of bodies in contact, and too small to keep them from coming to rest.
    fn unnoticed_error(&self) -> f64 {
        let (swerve, slop) = (
            self.softs.iter().map(|soft| soft.work.swerve).sum::<f64>() / self.softs.len() as f64,
            self.reach().slop,
        );
        let share =
            if self.softs.iter().any(|soft| soft.problem.envelope.is_thin()) { THIN_SHARE } else { 1.0 };
        share * (UNNOTICED_SHARE * swerve).clamp(UNNOTICED_DEPTHS[0] * slop, UNNOTICED_DEPTHS[1] * slop)
    }

    /// The finest of its soft bodies'.
    pub(super) fn reach(&self) -> Reach {
        let reaches = self.softs.iter().map(|soft| soft.problem.envelope.reach);
        reaches.reduce(Reach::with).unwrap_or(Reach::new(0.0))
    }

    pub(super) fn step_length(&self) -> f64 {
        self.softs[0].problem.scheme.step
    }

    fn sweep_for_links(&mut self) {
        for faces in [true, false] {
            for link in &*self.links {
                let Link::Contact { sides, .. } = link else { continue };
                if faces != matches!(sides[1], Side::Fixed(solid, _) if solid.bounds.is_none()) {
                    for side in sides {
                        if let &Side::Soft(member) = side
                            && self.softs[member as usize].work.swept_faces.is_none()
                        {
                            self.softs[member as usize].sweep(faces);
                        }
                    }
                }
            }
        }
    }

    /// Finds the contacts of the members that have moved by more than the margin allows for, after an iteration, or
    /// of all before the first. Returns whether there were any such members.
    fn find_contacts(&mut self, scratch: &mut Scratch, iteration: u32) -> bool {
        let of_all = iteration == 0;
        let (Scratch { constraints, search, has_moved }, reach) = (scratch, self.reach());
        has_moved.clear();
        has_moved.extend(
            self.softs.iter_mut().map(|soft| of_all || soft.work.swept_faces.is_some() && soft.sweep(false)),
        );
        has_moved.extend(self.rigids.iter_mut().map(|rigid| {
            let has_moved = rigid.distance(&(rigid.travel - rigid.swept_travel)) > STALE * reach.margin;
            if has_moved {
                rigid.swept_travel = rigid.travel;
            }
            of_all || has_moved
        }));
        if has_moved.contains(&true) {
            if !of_all {
                constraints.hand_back_forces(self);
            }
            for link in self.links.iter_mut() {
                if link.members().into_iter().flatten().any(|member| has_moved[member as usize]) {
                    link.find_contacts(
                        self.softs,
                        self.rigids,
                        &reach,
                        iteration >= SETTLED_CONTACTS,
                        search,
                    );
                }
            }
            constraints.build(self, of_all);
        }
        has_moved.contains(&true)
    }

    /// `iterations` is `None` if they ran into the cap. Returns whether the step was taken.
    fn finish(&mut self, scratch: &mut Scratch, iterations: Option<u32>) -> bool {
        self.softs.iter_mut().for_each(Soft::take_waiting_step);
        let is_rebuilt = self.find_contacts(scratch, END);
        let constraints = &mut scratch.constraints;
        constraints.enforce(self, iterations.is_some() && !is_rebuilt);
        self.softs.iter_mut().for_each(Soft::pass_midpoint);
        self.softs.iter_mut().for_each(Soft::enforce_pins);
        if self.has_diverged(constraints) {
            self.halt();
            return false;
        }
        constraints.hand_back_forces(self);
        constraints.report(self);
        self.softs.iter_mut().for_each(|soft| soft.arrive(iterations));
        constraints.finish_rigids(self);
        constraints.guard_impacts(self);
        true
    }

    fn has_diverged(&self, constraints: &Constraints) -> bool {
        let asked =
            self.softs.iter().map(|soft| soft.work.scale_of_motion).fold(constraints.first_offset, f64::max);
        let is_wild =
            |soft: &Soft<'_>| soft.motion.now.distance(soft.problem.model, &soft.work.trial) > WILD * asked;
        !self.softs.iter().all(Soft::is_finite)
            || !self.rigids.iter().all(|rigid| rigid.travel.norm().is_finite())
            || constraints.has_contacts() && self.softs.iter().any(is_wild)
    }

    /// Leaves every soft body at rest where it was, and the rigid ones to themselves.
    fn halt(&mut self) {
        let step = self.step_length();
        for soft in self.softs.iter_mut() {
            soft.motion.halt();
            soft.motion.rotations.reset();
            soft.work.sweeps.forget();
            soft.work.forget_forces();
            soft.holds.active_mut().for_each(|hold| hold.force = Default::default());
        }
        self.rigids.iter_mut().for_each(|rigid| rigid.coast(step));
        for link in self.links.iter_mut() {
            match link {
                Link::Contact { manifold, .. } => manifold.contacts.clear(),
                Link::Attachment { bonds, .. } => {
                    bonds.iter_mut().for_each(|bond| bond.force = Default::default())
                }
            }
        }
    }
}
