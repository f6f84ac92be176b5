//! The bodies during a step. Each is known by how far it has moved and turned since the start, so `f32` is enough anywhere.

use fearless_simd::prelude::*;
use nalgebra::Quaternion;

use super::Pace;
use crate::heap::heap;
use crate::limits::MAX_SPEED;
use crate::math::{
    Block, Field, Frame, LANES, Lanes, Mat3, Matrix, Pack, Quat, Rotation, Sym3, Vec3, Vector, splat,
    vectorize,
};
use crate::solver::{Rigid, RigidMotion, Twist, split, twist};

/// The slot of all that stands still.
pub const GROUND: u32 = 0;
/// In rad, in one substep: by its spin, and by the correction of errors.
const MOST_TURN: f32 = 1.0;
const MOST_CORRECTION: f32 = 0.3;

/// A linear and an angular part for each body.
pub type Twists = [Field; 2];

/// What stays the same over the step, for eight bodies.
#[derive(Clone, Copy, Default)]
struct Constants {
    /// Both are in world axes at the start. The first is scaled by the inverse mass.
    inertia: [[Pack; 3]; 2],
    inverse_inertia: [[Pack; 3]; 2],
    /// In each substep: the change of velocity, the displacement with none, and the share of the velocity that is kept.
    kicks: [[Pack; 3]; 2],
    leads: [[Pack; 3]; 2],
    kept: [Pack; 2],
}

#[derive(Default)]
pub struct Bodies {
    pub velocities: Twists,
    /// First the change of velocity from the last forces, and then the displacement that takes back errors.
    pub changes: Twists,
    pub shifts: Field,
    pub turns: Vec<Block>,
    /// The diagonal of the inverse inertia in world axes, and the rest of it.
    pub responses: [Field; 2],
    pub inverse_masses: Vec<f32>,
    /// Where each starts.
    pub centres: Vec<Vector>,
    constants: Vec<Constants>,
}

heap!(Bodies: velocities, changes, shifts, turns, responses, inverse_masses, centres, constants);

impl Bodies {
    /// Rigid body `i` gets the slot `i + 1`.
    pub fn begin(&mut self, rigids: &[&mut Rigid], leads: bool, pace: Pace) {
        self.fields().for_each(|field| field.blocks.clear());
        self.turns.clear();
        self.constants.clear();
        self.inverse_masses.clear();
        self.centres.clear();
        self.add_driven(Vector::zeros(), &Twist::zeros());
        let count = f64::from(pace.substeps);
        for rigid in rigids {
            let slot = self.add_driven(rigid.start.origin, &rigid.start_velocity) as usize;
            if rigid.motion == RigidMotion::Kinematic {
                continue;
            }
            let (own, lane) = (&mut self.constants[slot / LANES], slot % LANES);
            let (turn, kick) = (rigid.start.matrix(), rigid.outer_change);
            let inverse = turn * rigid.inverse_inertia * turn.transpose();
            Pack::set_lane(
                own.inertia.as_flattened_mut(),
                lane,
                &entries(&(turn * rigid.inertia * turn.transpose() / rigid.mass)),
            );
            Pack::set_lane(own.inverse_inertia.as_flattened_mut(), lane, &entries(&inverse));
            Pack::set_lane(own.kicks.as_flattened_mut(), lane, (kick / count).as_slice());
            Pack::set_lane(
                &mut own.kept,
                lane,
                &rigid.damping.map(|rate| 1.0 / (1.0 + rate * pace.step / count)),
            );
            if leads {
                // The soft bodies expect it to go the whole step at its last velocity, and substeps would fall short of that.
                let (expected, most) = (rigid.velocity_change, rigid.distance(&kick));
                let share = (most / rigid.distance(&expected).max(f64::MIN_POSITIVE)).min(1.0);
                let lead = expected * (share * pace.step * (count - 1.0) / (2.0 * count * count));
                Pack::set_lane(own.leads.as_flattened_mut(), lane, lead.as_slice());
            }
            for (field, part) in self.responses.iter_mut().zip(entries(&inverse).chunks(3)) {
                field.set(slot, Vector::from_column_slice(part));
            }
            self.inverse_masses[slot] = rigid.mass.recip() as f32;
        }
    }

    fn fields(&mut self) -> impl Iterator<Item = &mut Field> {
        self.velocities
            .iter_mut()
            .chain(&mut self.changes)
            .chain(&mut self.responses)
            .chain([&mut self.shifts])
    }

    /// A body that nothing can push.
    pub fn add_driven(&mut self, centre: Vector, velocity: &Twist) -> u32 {
        let slot = self.centres.len();
        if slot.is_multiple_of(LANES) {
            self.fields().for_each(|field| field.blocks.push(Block::default()));
            self.turns.push(Block([[0.0, 0.0, 0.0, 1.0]; LANES]));
            self.constants.push(Constants { kept: [Pack([1.0; LANES]); 2], ..Constants::default() });
        }
        let (linear, angular) = split(velocity);
        self.velocities[0].set(slot, linear);
        self.velocities[1].set(slot, angular);
        self.inverse_masses.push(0.0);
        self.centres.push(centre);
        slot as u32
    }

    /// The slot, if constraints can move it.
    pub fn movable(&self, slot: u32) -> Option<u32> {
        (self.inverse_masses[slot as usize] > 0.0).then_some(slot)
    }

    #[inline(always)]
    pub fn turn<S: Simd>(&self, simd: S, slots: &[u32; LANES]) -> Quat<S> {
        Quat::gather(simd, bytemuck::cast_slice(&self.turns), slots)
    }

    /// Adds gravity, the soft bodies' forces and the constraints' last.
    pub fn accelerate(&mut self) {
        vectorize!(simd => {
            for part in 0..2 {
                let blocks = self.velocities[part].blocks.iter_mut().zip(&mut self.changes[part].blocks);
                for ((velocity, change), own) in blocks.zip(&self.constants) {
                    let gained = change.load(simd) + Vec3::load(simd, &own.kicks[part]);
                    velocity.store(velocity.load(simd).mul_add(own.kept[part].load(simd), gained));
                    change.store(Vec3::load(simd, &own.leads[part]));
                }
            }
        });
    }

    /// Moves each by both displacements. It turns about the spin that it has halfway, and keeps its angular momentum.
    pub fn advance(&mut self, length: f32) {
        vectorize!(simd => {
            let length = splat(simd, length);
            for (index, own) in self.constants.iter().enumerate() {
                let (shift, [linear, angular]) = (&mut self.shifts.blocks[index], &mut self.velocities);
                shift.store(linear.blocks[index].load(simd).mul_add(length, shift.load(simd) + self.changes[0].blocks[index].load(simd)));
                let turn = Quat::gather(simd, &self.turns[index].0, &[0, 1, 2, 3, 4, 5, 6, 7]);
                let spin = turn.conjugate().rotate(shortened(angular.blocks[index].load(simd), splat(simd, MOST_TURN) / length));
                let (inertia, inverse) = (Sym3::load(simd, &own.inertia), Sym3::load(simd, &own.inverse_inertia).full());
                let momentum = inertia.full() * spin;
                let (adjugate, determinant) = inertia.adjugate();
                let is_free = determinant.simd_gt(0.0);
                let to_spin = adjugate.scaled(splat(simd, 1.0) / determinant).full();
                let halfway = Vec3::select(is_free, to_spin * exponential(spin * (length * -0.5)).rotate(momentum), spin);
                let further = exponential(halfway * length);
                let later = further.conjugate().rotate(momentum);
                let next = to_spin * later;
                // A slender body that turns fast could gain energy.
                let share = (spin.dot(momentum) / next.dot(later).max(1e-30)).sqrt().min(1.0);
                let turn = turn.after(further);
                angular.blocks[index].store(turn.rotate(Vec3::select(is_free, next * share, spin)));
                let correction = shortened(self.changes[1].blocks[index].load(simd), splat(simd, MOST_CORRECTION));
                let turn = exponential(correction).after(turn).normalized();
                turn.store_rows(&mut self.turns[index]);
                let matrix: Mat3<_> = turn.matrix_less_identity().plus_identity();
                let response = (matrix * inverse * matrix.transpose()).symmetric_part();
                self.responses[0].blocks[index].store(response.diagonal);
                self.responses[1].blocks[index].store(response.off);
            }
        });
        self.changes.iter_mut().for_each(Field::clear);
    }

    /// Returns whether all is within bounds. If not, each is left at rest where it was.
    pub fn finish(&self, rigids: &mut [&mut Rigid], step: f64) -> bool {
        let velocity = |slot: usize| twist(self.velocities[0].get(slot), self.velocities[1].get(slot));
        let is_sound = (1..=rigids.len())
            .all(|slot| velocity(slot).norm() < 10.0 * MAX_SPEED && self.shifts.get(slot).sum().is_finite());
        for (rigid, slot) in rigids.iter_mut().zip(1..) {
            let [x, y, z, w] = self.turns[slot / LANES].0[slot % LANES].map(f64::from);

            (rigid.frame, rigid.velocity) = match rigid.motion {
                RigidMotion::Mirrored => continue,
                RigidMotion::Kinematic => {
                    (rigid.start.moved_by(&(rigid.start_velocity * step)), rigid.start_velocity)
                }
                RigidMotion::Dynamic if !is_sound => (rigid.start, Twist::zeros()),
                RigidMotion::Dynamic => {
                    let rotation =
                        Rotation::new_normalize(Quaternion::new(w, x, y, z) * *rigid.start.rotation);
                    (Frame { origin: rigid.start.origin + self.shifts.get(slot), rotation }, velocity(slot))
                }
            };
        }
        is_sound
    }
}

/// As a [`Sym3`] has them.
fn entries(matrix: &Matrix) -> [f64; 6] {
    [matrix.m11, matrix.m22, matrix.m33, matrix.m23, matrix.m31, matrix.m12]
}

#[inline(always)]
fn shortened<S: Simd>(vector: Vec3<S>, most: Lanes<S>) -> Vec3<S> {
    vector * (most / vector.dot(vector).sqrt().max(most))
}

/// The rotation by a vector of up to about 1 rad.
#[inline(always)]
fn exponential<S: Simd>(turn: Vec3<S>) -> Quat<S> {
    let square = turn.dot(turn);
    let tangent = (square * (1.0 / 240.0) + 1.0 / 24.0) * square + 0.5;
    Quat { v: turn * tangent, w: splat(square.simd, 1.0) }.normalized()
}
