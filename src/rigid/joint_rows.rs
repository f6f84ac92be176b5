//! Each kind of joint as rows, eight joints at a time. No lane takes a branch of its own.

use fearless_simd::prelude::*;

use super::batches::Batches;
use super::bodies::{Bodies, GROUND};
use super::joint::{JointKind, MOST_ROWS};
use super::rows::{ENDLESS, Ends, Row};
use super::{Assembly, Pace};
use crate::math::{LANES, Lanes, Mat3, Pack, Quat, Vec3, splat, staged, vectorize};
use crate::solver::{RigidMotion, twist};

#[derive(Default)]
pub struct JointBatch {
    kind: JointKind,
    /// In any lane.
    has_limits: bool,
    has_drives: bool,
    ends: Ends,
    /// In the world at the start.
    frames: [[Pack; 4]; 2],
    length: Pack,
    range: [Pack; 2],
    swing: [Pack; 2],
    /// The stiffness, the damping, the speed and the most force.
    drive: [Pack; 4],
    twist_share: Pack,
    target: [Pack; 4],
    position: Pack,
    rows: [Row; MOST_ROWS],
    sources: [u32; LANES],
}

impl JointKind {
    /// Where its locked rows end, then its limits, and then its drives.
    fn ends(self) -> [usize; 3] {
        match self {
            Self::Ball | Self::Rod => [3, 5, 8],
            Self::Hinge | Self::Slider => [5, 6, 7],
            Self::Fixed => [6, 6, 6],
            Self::Distance => [0, 1, 2],
        }
    }
}

impl JointBatch {
    /// As [`JointKind::ends`], less the rows that no lane needs.
    fn row_ends(&self) -> [usize; 3] {
        let [locked, limited, driven] = self.kind.ends();
        let limited = if self.has_limits || self.has_drives { limited } else { locked };
        [locked, limited, if self.has_drives { driven } else { limited }]
    }
}

pub fn gather(assembly: &Assembly<'_, '_>, bodies: &Bodies, batches: &mut Batches<JointBatch>, pace: Pace) {
    batches.all.clear();
    for kind in
        JointKind::ALL.into_iter().filter(|&kind| assembly.joints.iter().any(|own| own.joint.kind == kind))
    {
        batches.begin(assembly.rigids.len() + 1);
        for (index, joined) in assembly.joints.iter().enumerate().filter(|(_, own)| own.joint.kind == kind) {
            let joint = &*joined.joint;
            let slots =
                joined.members.map(|member| member.map_or(GROUND, |member| member - assembly.first + 1));
            let (batch, lane) = batches.add(slots.map(|slot| bodies.movable(slot)));
            let ends = [0, 1].map(|side| {
                let start = slots[side].checked_sub(1).map(|rigid| assembly.rigids[rigid as usize].start);
                let frame = start.map_or(joint.frames[side], |start| start.after(joint.frames[side]));
                Pack::set_lane(&mut batch.frames[side], lane, frame.rotation.coords.as_slice());
                (slots[side], start.unwrap_or(frame).origin, frame.origin)
            });
            batch.ends.set(lane, bodies, ends);
            (batch.kind, batch.sources[lane], batch.length.0[lane]) =
                (kind, index as u32, joint.length as f32);
            let endless = f64::from(ENDLESS);
            Pack::set_lane(
                &mut batch.range,
                lane,
                &joint.range.unwrap_or([-endless, endless]).map(|end| end.clamp(-endless, endless)),
            );
            Pack::set_lane(&mut batch.swing, lane, &[-endless, joint.swing.unwrap_or(endless)]);
            batch.has_limits |= joint.range.is_some() || joint.swing.is_some();
            if let Some(drive) = &joint.drive {
                Pack::set_lane(
                    &mut batch.drive,
                    lane,
                    &[drive.stiffness, drive.damping, drive.speed, drive.max_force.min(endless)],
                );
                Pack::set_lane(&mut batch.target, lane, joint.target.coords.as_slice());
                (batch.twist_share.0[lane], batch.position.0[lane]) = (
                    drive.twist_share as f32,
                    drive.position.unwrap_or_else(|| joint.resting_position()) as f32,
                );
                batch.has_drives = true;
            }
            for (row, force) in batch.rows.iter_mut().zip(joint.forces) {
                row.impulse.0[lane] = force * (pace.step / f64::from(pace.substeps)) as f32;
            }
        }
    }
}

/// How the two frames lie to each other.
#[derive(Clone, Copy)]
struct Pose<S: Simd> {
    /// From each centre to its anchor, and from the second anchor to the first.
    arms: [Vec3<S>; 2],
    offset: Vec3<S>,
    /// The axes of each frame.
    axes: [Mat3<S>; 2],
    /// The first's rotation in the second, by at most half a turn.
    relative: Quat<S>,
}

pub fn prepare(batches: &mut [JointBatch], bodies: &mut Bodies, length: f32) {
    vectorize!(simd => {
        for own in batches {
            let ([locked, limited, driven], pose) = (own.row_ends(), Pose::new(simd, own, bodies));
            let errors = match own.kind {
                JointKind::Ball | JointKind::Rod => ball_or_rod(simd, own, pose, length),
                _ => [along_axis(simd, own, pose, length); 3],
            };
            own.ends.weigh(simd, &mut own.rows[..driven], locked, bodies);
            let [stiffness, damping, speed, most] = &own.drive;
            for (index, row) in own.rows[limited..driven].iter_mut().enumerate() {
                let is_turn = driven - limited > 1;
                let share = if is_turn && index == 0 { own.twist_share.load(simd) } else { splat(simd, 1.0) };
                let speed = if is_turn { splat(simd, 0.0) } else { speed.load(simd) };
                row.soften(errors[index], [stiffness.load(simd) * share, damping.load(simd) * share, speed, most.load(simd)], length);
            }
        }
    });
}

/// A ball is a rod of no length. Returns the drives' errors.
///
/// The arc's chord is `l f (t₀ + t₁)` with `f = tan(ψ/2) / ψ`, which is Lewin's length and curve constraints in one.
#[inline(always)]
fn ball_or_rod<S: Simd>(simd: S, own: &mut JointBatch, pose: Pose<S>, length: f32) -> [Lanes<S>; 3] {
    staged!(simd => {
    let ([_, limited, driven], Quat { v, w }) = (own.row_ends(), pose.relative);
    let ([first, second], zero) = ([pose.axes[0].x, pose.axes[1].x], splat(simd, 0.0));
    let (sum, bend, mut arms, mut offset, mut bowing) = (first + second, second.cross(first), pose.arms, pose.offset, Vec3::zero(simd));
    if limited > 3 {
        // The sine's square and the cosine of half the swing.
        let (square, cosine) = (v.y * v.y + v.z * v.z, (v.x * v.x + w * w).sqrt().max(0.05));
        let (ratio, secant) = (angle_over_sine(square, cosine), splat(simd, 1.0) / cosine);
        let swing_axis = bend * (secant * 0.5 / square.sqrt().max(1e-4));
        own.rows[3].limit(turning(swing_axis), ratio * square.sqrt() * 2.0, &own.swing, length);
        own.rows[4].limit(turning(sum * (secant * secant * 0.5)), pose.twist(), &own.range, length);
        if own.kind == JointKind::Rod {
            let f = secant * 0.5 / ratio;
            // Against the swing's cosine. The quotient is lost in rounding as the rod straightens.
            let slope = square.simd_gt(1e-3).select((f - secant * secant * 0.5) * secant / (ratio * square * 4.0), splat(simd, -1.0 / 12.0));
            let reach = own.length.load(simd) * f;
            (arms, offset) = ([arms[0] - first * reach, arms[1] + second * reach], offset - sum * reach);
            bowing = bend * (own.length.load(simd) * slope);
        }
    }
    let Mat3 { x, y, z } = Mat3::identity(simd);
    for (row, axis) in own.rows.iter_mut().zip([x, y, z]) {
        let bow = bowing * axis.dot(sum);
        row.lock([axis, arms[0].cross(axis) + bow, axis.cross(arms[1]) - bow], axis.dot(offset));
    }
    if driven == limited {
        return [zero; 3];
    }
    let off = shortest(Quat::load(simd, &own.target).conjugate().after(pose.relative));
    let error = off.v * (angle_over_sine(off.v.dot(off.v), off.w) * 2.0);
    for (row, axis) in own.rows[5..].iter_mut().zip([pose.axes[0].x, pose.axes[0].y, pose.axes[0].z]) {
        row.store_jacobian(turning(axis));
    }
    [error.x, error.y, error.z]
    })
}

/// The joints that leave one coordinate free, or none. Returns the drive's error.
#[inline(always)]
fn along_axis<S: Simd>(simd: S, own: &mut JointBatch, pose: Pose<S>, length: f32) -> Lanes<S> {
    staged!(simd => {
    let (Pose { arms, offset, relative, .. }, Mat3 { x, y, z }) = (pose, pose.axes[1]);
    let (kind, arm, target) = (own.kind, arms[1] + offset, own.position.load(simd));
    let turn = if kind == JointKind::Hinge { x.cross(pose.axes[0].x) } else { pose.axes[1] * (relative.v + relative.v) };
    if kind != JointKind::Distance {
        let shifts = if kind == JointKind::Slider { 2 } else { 3 };
        for (row, axis) in own.rows[..shifts].iter_mut().zip([y, z, x]) {
            row.lock([axis, arms[0].cross(axis), axis.cross(arm)], axis.dot(offset));
        }
        for (row, axis) in own.rows[shifts..kind.ends()[0]].iter_mut().zip([y, z, x]) {
            row.lock(turning(axis), axis.dot(turn));
        }
    }
    let distance = offset.dot(offset).sqrt();
    let axis = Vec3::select(distance.simd_gt(1e-9) & splat(simd, f32::from(kind == JointKind::Distance)).simd_gt(0.0), offset * (splat(simd, 1.0) / distance), x);
    let (jacobian, value) = match kind {
        JointKind::Hinge => (turning(x), pose.twist()),
        _ => ([axis, arms[0].cross(axis), axis.cross(arm)], axis.dot(offset)),
    };
    let locked = kind.ends()[0];
    own.rows[locked].limit(jacobian, value, &own.range, length);
    own.rows[locked + 1].store_jacobian(jacobian);
    let (error, half_turn) = (value - target, if kind == JointKind::Hinge { std::f32::consts::PI } else { ENDLESS });
    error.abs().simd_gt(half_turn).select(error - splat(simd, 2.0 * half_turn).copysign(error), error)
    })
}

pub fn solve(batches: &mut [JointBatch], bodies: &mut Bodies) {
    vectorize!(simd => {
        for own in batches {
            let [_, limited, driven] = own.row_ends();
            own.ends.solve(simd, &mut own.rows[..driven], None, bodies);
            own.ends.add_to_totals(simd, &own.rows[..driven]);
            own.ends.correct(simd, &own.rows[..limited], bodies);
        }
    });
}

pub fn report(assembly: &mut Assembly<'_, '_>, batches: &[JointBatch], pace: Pace, is_sound: bool) {
    for (own, lane) in batches.iter().flat_map(|own| (0..own.ends.count).map(move |lane| (own, lane))) {
        let joined = &mut assembly.joints[own.sources[lane] as usize];
        let (joint, [impulse, first, second]) = (&mut *joined.joint, own.ends.totals(lane));
        (joint.forces, joint.load) = Default::default();
        if !is_sound {
            continue;
        }
        for (force, row) in joint.forces.iter_mut().zip(&own.rows[..own.row_ends()[2]]) {
            *force = row.impulse.0[lane] * (f64::from(pace.substeps) / pace.step) as f32;
        }
        for (side, impulse) in [twist(impulse, first), twist(-impulse, second)].iter().enumerate() {
            let Some(member) = joined.members[side] else { continue };
            let rigid = &mut assembly.rigids[(member - assembly.first) as usize];
            if rigid.motion == RigidMotion::Mirrored {
                rigid.receive(impulse);
            }
        }
        let arm = nalgebra::Vector3::from_fn(|axis, _| f64::from(own.ends.anchors[0][axis].0[lane]));
        joint.load = [impulse / pace.step, (first - arm.cross(&impulse)) / pace.step];
    }
}

impl<S: Simd> Pose<S> {
    #[inline(always)]
    fn new(simd: S, JointBatch { ends, frames, .. }: &JointBatch, bodies: &Bodies) -> Self {
        staged!(simd => {
        let turns = [bodies.turn(simd, &ends.slots[0]), bodies.turn(simd, &ends.slots[1])];
        let arms = [turns[0].rotate(Vec3::load(simd, &ends.anchors[0])), turns[1].rotate(Vec3::load(simd, &ends.anchors[1]))];
        let [first, second] = [turns[0].after(Quat::load(simd, &frames[0])), turns[1].after(Quat::load(simd, &frames[1]))];
        Self {
            arms,
            offset: ends.between(simd, bodies) + arms[0] - arms[1],
            axes: [first.matrix_less_identity().plus_identity(), second.matrix_less_identity().plus_identity()],
            relative: shortest(second.conjugate().after(first)),
        }
        })
    }

    /// From the swing-twist decomposition, as the erratum to equation 7.12 has it.
    #[inline(always)]
    fn twist(self) -> Lanes<S> {
        let Quat { v, w } = self.relative;
        v.x * angle_over_sine(v.x * v.x, w) * 2.0
    }
}

#[inline(always)]
fn turning<S: Simd>(axis: Vec3<S>) -> [Vec3<S>; 3] {
    [Vec3::zero(axis.x.simd), axis, -axis]
}

#[inline(always)]
fn shortest<S: Simd>(turn: Quat<S>) -> Quat<S> {
    Quat::select(turn.w.simd_lt(0.0), Quat { v: -turn.v, w: -turn.w }, turn)
}

/// `atan2(s, c) / s` from `s²` and a `c` that is not negative. It halves the angle twice, and is smooth at zero.
#[inline(always)]
fn angle_over_sine<S: Simd>(square: Lanes<S>, cosine: Lanes<S>) -> Lanes<S> {
    staged!(square.simd => {
    let half = ((square + cosine * cosine).sqrt() + cosine).max(1e-6);
    let scale = splat(square.simd, 1.0) / (half + (half * half + square).sqrt());
    let (quarter, mut series) = (square * scale * scale, splat(square.simd, 1.0 / 13.0));
    for term in [11.0_f32, 9.0, 7.0, 5.0, 3.0, 1.0] {
        series = -series * quarter + term.recip();
    }
    series * scale * 4.0
    })
}
