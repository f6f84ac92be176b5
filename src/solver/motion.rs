//! Where a body is and how it moves: the state that the integrator carries from step to step.

use fearless_simd::prelude::*;

use super::integrator::Rule;
use super::rigid_modes::follow_frame;
use super::{Model, Scheme};
use crate::element::Rotations;
use crate::heap::heap;
use crate::math::{Field, Frame, Mat3, Matrix, Rotation, Vec3, Vector, splat, vectorize};
use crate::mesh::Aabb;

/// Positions, as displacements from the rest shape in a rigid frame.
#[derive(Clone, Default)]
pub struct Placement {
    pub frame: Frame,
    pub displacement: Field,
}

heap!(Placement: displacement);

impl Placement {
    #[inline]
    pub fn local(&self, model: &Model, node: usize) -> Vector {
        model.rest[node] + self.displacement.get(node)
    }

    #[inline]
    pub fn position(&self, model: &Model, node: usize) -> Vector {
        self.frame.to_world(self.local(model, node))
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.frame = other.frame;
        self.displacement.copy_from(&other.displacement);
    }

    /// Around the nodes that have mass, in the world.
    pub fn bounds(&self, model: &Model) -> Aabb {
        let bounds = vectorize!(simd => {
            let (turn, mut low) = (Mat3::splat(simd, &self.frame.matrix()), Vec3::splat(simd, &Vector::repeat(f64::INFINITY)));
            let mut high = -low;
            for ((rest, now), mass) in model.rest_field.blocks.iter().zip(&self.displacement.blocks).zip(&model.masses) {
                let (point, counts) = (turn * (rest.load(simd) + now.load(simd)), mass.load(simd).simd_gt(0.0));
                (low, high) = (Vec3::select(counts, low.min(point), low), Vec3::select(counts, high.max(point), high));
            }
            Aabb { low: low.least(), high: -(-high).least() }
        });
        bounds.shifted(self.frame.origin)
    }

    /// The furthest that a node with mass is from its place in `other`.
    pub fn distance(&self, model: &Model, other: &Self) -> f64 {
        let between = self.frame.inverse().after(other.frame);
        vectorize!(simd => {
            let (turn, shift) = (Mat3::splat(simd, &(between.matrix() - Matrix::identity())), Vec3::splat(simd, &between.origin));
            let mut most = splat(simd, 0.0);
            for (index, (rest, mass)) in model.rest_field.blocks.iter().zip(&model.masses).enumerate() {
                let (own, theirs) = (self.displacement.blocks[index].load(simd), other.displacement.blocks[index].load(simd));
                let way = turn.mul_add(rest.load(simd) + theirs, theirs - own + shift);
                most = mass.load(simd).simd_gt(0.0).select(most.max(way.dot(way)), most);
            }
            f64::from(most.reduce_max()).sqrt()
        })
    }

    pub fn put(&mut self, model: &Model, node: usize, position: Vector) {
        self.displacement.set(node, self.frame.to_local(position) - model.rest[node]);
    }
}

pub struct Motion {
    pub now: Placement,
    pub before: Placement,
    /// Where it was at the start of the host's step, in a world that cuts steps into parts.
    pub origin: Option<Placement>,
    /// `v`. This and the next three are in world axes.
    pub velocity: Field,
    /// `Δv`.
    pub velocity_change: Field,
    /// `Δx`. An impulse changes it as if the body had always moved so.
    pub position_change: Field,
    /// Empty, unless Newmark needs it. It is of the present only while `has_acceleration`.
    pub(super) acceleration: Field,
    has_acceleration: bool,
    pub rotations: Rotations,
    /// The last step's change of shape may be more error than motion.
    pub(super) unsettled: bool,
    /// No step has been taken, so the history lacks the acceleration.
    fresh: bool,
    pub(super) has_stepped: bool,
}

heap!(Motion: now, before, origin, velocity, velocity_change, position_change, acceleration, rotations);

impl Motion {
    /// A body that moves rigidly, at `velocity` and `spin` about the origin of its frame.
    pub fn new(model: &Model, start: Placement, velocity: Vector, spin: Vector, step: f64) -> Self {
        let (count, back) = (model.node_count(), Rotation::new(-spin * step));
        let arm = |node| start.frame.rotation * start.local(model, node);
        Self {
            velocity: Field::from_fn(count, |node| velocity + spin.cross(&arm(node))),
            velocity_change: Field::from_fn(count, |node| spin.cross(&(arm(node) - back * arm(node)))),
            position_change: Field::from_fn(count, |node| velocity * step + arm(node) - back * arm(node)),
            rotations: model.elements.unturned(),
            acceleration: Field::default(),
            has_acceleration: false,
            origin: None,
            before: start.clone(),
            now: start,
            unsettled: false,
            fresh: true,
            has_stepped: false,
        }
    }

    /// Gives a new body the past of one that was already accelerating, so that its first step is exact.
    pub(super) fn complete_history(&mut self, acceleration: Vector, step: f64) {
        if std::mem::take(&mut self.fresh) {
            self.velocity_change.shift(acceleration * step);
            self.position_change.shift(acceleration * (-step * step / 2.0));
        }
    }

    /// Writes `x̃`, where the body would be with no force but a uniform `acceleration`, as a displacement.
    pub(super) fn predict(&mut self, scheme: &Scheme, acceleration: Vector, target: &mut Field) {
        let reach = 1.0 / (scheme.stage * scheme.inertia);
        if scheme.rule == Rule::Newmark && !self.has_acceleration {
            self.acceleration.copy_from(&self.velocity_change);
            self.acceleration.scale(scheme.step.recip());
        }
        let (weights, last) = match scheme.rule {
            Rule::Multistep | Rule::Midpoint => {
                ([scheme.lead, reach, reach * scheme.lead], &self.velocity_change)
            }
            Rule::Newmark => ([0.0, reach + scheme.stage, scheme.inertia.recip()], &self.acceleration),
            Rule::Static => ([0.0; 3], &self.velocity_change),
        };
        self.carry_on(weights, last, acceleration / scheme.inertia, target);
    }

    /// Writes where the body would be if it repeated `share` of its last step, as a displacement.
    pub(super) fn repeat_last_step(&self, share: f64, target: &mut Field) {
        self.carry_on([share, 0.0, 0.0], &self.velocity_change, Vector::zeros(), target);
    }

    /// The weights are those of `Δx`, `v` and `last`.
    fn carry_on(&self, weights: [f64; 3], last: &Field, offset: Vector, target: &mut Field) {
        vectorize!(simd => {
            let (to_local, offset) = (Mat3::splat(simd, &self.now.frame.matrix().transpose()), Vec3::splat(simd, &offset));
            let fields = [&self.position_change, &self.velocity, last];
            for (index, (target, now)) in target.blocks.iter_mut().zip(&self.now.displacement.blocks).enumerate() {
                let mut travel = offset;
                for (field, weight) in fields.iter().zip(weights) {
                    travel = field.blocks[index].load(simd).mul_add(splat(simd, weight as f32), travel);
                }
                target.store(to_local.mul_add(travel, now.load(simd)));
            }
        });
    }

    /// Ends a step at `next`. Each difference is taken before it is rounded, so a slow body far away keeps its speed.
    pub(super) fn arrive(&mut self, model: &Model, scheme: &Scheme, next: &Placement) {
        let (turn, shift) =
            (next.frame.matrix() - self.now.frame.matrix(), next.frame.origin - self.now.frame.origin);
        let (rate, echo) = match scheme.rule {
            Rule::Multistep => (scheme.stage.recip(), 0.0),
            Rule::Midpoint | Rule::Newmark => (scheme.stage.recip(), -1.0),
            Rule::Static => (0.0, 0.0),
        };
        vectorize!(simd => {
            let (turn, shift) = (Mat3::splat(simd, &turn), Vec3::splat(simd, &shift));
            let to_world = Mat3::splat(simd, &next.frame.matrix());
            let (lag, rate, echo) = (splat(simd, -scheme.lead as f32), splat(simd, rate as f32), splat(simd, echo));
            for (index, rest) in model.rest_field.blocks.iter().enumerate() {
                let (old, new) = (self.now.displacement.blocks[index].load(simd), next.displacement.blocks[index].load(simd));
                let travel = to_world.mul_add(new - old, turn.mul_add(rest.load(simd) + old, shift));
                let last = self.velocity.blocks[index].load(simd);
                let velocity = last.mul_add(echo, self.position_change.blocks[index].load(simd).mul_add(lag, travel) * rate);
                self.velocity_change.blocks[index].store(velocity - last);
                self.velocity.blocks[index].store(velocity);
                self.position_change.blocks[index].store(travel);
            }
        });
        std::mem::swap(&mut self.before, &mut self.now);
        self.now.copy_from(next);
        (self.has_stepped, self.has_acceleration) = (true, scheme.rule == Rule::Newmark);
        if self.has_acceleration {
            self.acceleration.blend(-1.0, 2.0 / scheme.step, &self.velocity_change);
        }
    }

    /// Ends a step at `next` with a `velocity` of its own, which is used up.
    pub(super) fn arrive_with(
        &mut self,
        model: &Model,
        scheme: &Scheme,
        next: &Placement,
        velocity: &mut Field,
    ) {
        velocity.add_scaled(-1.0, &self.velocity);
        self.arrive(model, scheme, next);
        self.velocity.add_scaled(-1.0, &self.velocity_change);
        self.velocity.add_scaled(1.0, velocity);
        self.velocity_change.copy_from(velocity);
        self.unsettled = false;
    }

    pub(super) fn set_acceleration(&mut self, node_count: usize, of_node: impl Fn(usize) -> Vector) {
        (0..node_count).for_each(|node| self.acceleration.set(node, of_node(node)));
        self.has_acceleration = true;
    }

    /// Turns the frames by `turn`, in their own coordinates, and keeps the positions.
    pub(super) fn turn_frames(&mut self, model: &Model, turn: &Frame) {
        for Placement { frame, displacement } in [&mut self.now, &mut self.before] {
            *frame = frame.after(*turn);
            follow_frame(model, turn, displacement);
        }
    }

    /// Gives a node that the host moves the mean velocity of its last step, and no acceleration.
    pub(super) fn steady(&mut self, node: usize, step: f64) {
        self.velocity.set(node, self.position_change.get(node) / step);
        self.velocity_change.set(node, Vector::zeros());
        if self.has_acceleration {
            self.acceleration.set(node, Vector::zeros());
        }
    }

    /// Starts a new body at `place`, where its loads are in balance. It keeps the velocity that it was given.
    pub(super) fn settle_at(&mut self, place: &Placement) {
        self.now.copy_from(place);
        self.before.copy_from(place);
    }

    /// That of a piece, whose node `n` was this one's `sources[n]`, and whose centre is `shift` further along.
    pub fn of_piece(&self, model: &Model, sources: &[u32], shift: Vector, rotations: Rotations) -> Self {
        let carry = |field: &Field| {
            let mut carried = Field::zeros(if field.blocks.is_empty() { 0 } else { sources.len() });
            for (node, (own, &source)) in carried.nodes_mut().iter_mut().zip(sources).enumerate() {
                *own = if model.node_mass(node) > 0.0 { field.nodes()[source as usize] } else { [0.0; 4] };
            }
            carried
        };
        let place =
            |from: &Placement| Placement { frame: from.frame, displacement: carry(&from.displacement) };
        let mut own = Self {
            now: place(&self.now),
            before: place(&self.before),
            origin: self.origin.as_ref().map(place),
            velocity: carry(&self.velocity),
            velocity_change: carry(&self.velocity_change),
            position_change: carry(&self.position_change),
            acceleration: carry(&self.acceleration),
            rotations,
            unsettled: true,
            ..*self
        };
        own.change_centre(shift);
        own
    }

    /// The same over other nodes. `rate` takes a velocity or the like to those.
    pub(super) fn mapped(
        &self,
        place: impl Fn(&Placement) -> Placement,
        rate: impl Fn(&Field) -> Field,
        rotations: Rotations,
    ) -> Self {
        Self {
            now: place(&self.now),
            before: place(&self.before),
            origin: self.origin.as_ref().map(place),
            velocity: rate(&self.velocity),
            velocity_change: rate(&self.velocity_change),
            position_change: rate(&self.position_change),
            acceleration: Field::default(),
            has_acceleration: false,
            rotations,
            unsettled: true,
            ..*self
        }
    }

    pub fn kinetic_energy(&self, model: &Model) -> f64 {
        0.5 * model.mass * model.mean_square(&self.velocity)
    }

    /// What reads are interpolated from.
    pub fn last_shown(&self) -> &Placement {
        self.origin.as_ref().unwrap_or(&self.before)
    }

    fn placements(&mut self) -> impl Iterator<Item = &mut Placement> {
        [&mut self.now, &mut self.before].into_iter().chain(&mut self.origin)
    }

    /// Leaves the body at rest where it is.
    pub(super) fn halt(&mut self) {
        [&mut self.velocity, &mut self.velocity_change, &mut self.position_change]
            .into_iter()
            .for_each(Field::clear);
        self.before.copy_from(&self.now);
        self.has_acceleration = false;
    }

    pub fn kick(&mut self, node: usize, speed_change: Vector, step: f64) {
        self.velocity.add(node, speed_change);
        self.position_change.add(node, speed_change * step);
    }

    /// Rewrites the history for a step `ratio` times as long as `step`, as if the acceleration had been steady.
    pub fn change_step(&mut self, step: f64, ratio: f64) {
        // The last acceleration, which may be an impact's, says little about a much longer time.
        let stretch = ratio.min(2.0);
        self.position_change.blend(ratio, ratio * step * (1.0 - stretch) / 2.0, &self.velocity_change);
        self.velocity_change.scale(stretch);
        self.unsettled = true;
    }

    /// Keeps the positions, for a model whose centre is `shift` further along.
    pub fn change_centre(&mut self, shift: Vector) {
        for Placement { frame, .. } in self.placements() {
            frame.origin = frame.to_world(shift);
        }
    }

    /// Moves the body rigidly. Its centre keeps its velocity, and the motion about the centre turns with it.
    pub fn carry(&mut self, model: &Model, by: Frame) {
        for placement in self.placements() {
            placement.frame = by.after(placement.frame);
        }
        self.has_acceleration = false;
        for field in [&mut self.velocity, &mut self.velocity_change, &mut self.position_change] {
            let mean = model.mean(field);
            (0..model.node_count())
                .for_each(|node| field.set(node, mean + by.rotation * (field.get(node) - mean)));
        }
    }
}
