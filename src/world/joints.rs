//! Joints between rigid bodies.

use std::f64::consts::PI;

use super::{Event, EventKind, JointId, Pose, RigidId, World};
use crate::error::{Error, Result, check_count, check_range, check_vector};
use crate::heap::Heap;
use crate::limits::{MAX_COORDINATE, MAX_JOINTS, MAX_SPEED};
use crate::math::{Frame, Rotation, Vector};
use crate::rigid::{Drive, Joint, JointKind};
use crate::solver::RigidMotion;

/// In rad. An arc's chord is lost as its two tangents come to oppose each other.
pub(super) const MOST_BEND: f64 = 2.6;
/// In m.
const SHORTEST_ROD: f64 = 1e-6;

/// How to join two rigid bodies as they now stand. All is in world coordinates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct JointDesc {
    /// Default: a ball.
    pub kind: JointKind,
    /// Where it holds `a`.
    pub anchor: [f64; 3],
    /// Where it holds `b`. `None` is the same place, which a rod cannot have.
    pub anchor_b: Option<[f64; 3]>,
    /// What `a` twists about or slides along, or the way in which a rod goes into it. `None` is x, or a rod's chord.
    pub axis: Option<[f64; 3]>,
    /// The middle of a ball's swing, on `b`. `None` is the axis.
    pub axis_b: Option<[f64; 3]>,
    /// The least and the most of the twist in rad, or of a slider's shift in m, counted from how they stand.
    /// For a distance joint they are lengths. `None` is no limit, or there the present length.
    pub range: Option<[f64; 2]>,
    /// The most that the axis of a ball swings or that a rod bends, in rad. `None` is no limit, or 2.6 for a rod.
    pub swing: Option<f64>,
    /// `None` is none, or for a rod the default.
    pub drive: Option<Drive>,
    /// It breaks after a step whose mean force is greater, in N. Default: no limit.
    pub break_force: f64,
    /// The same for the torque about the anchor, in N·m.
    pub break_torque: f64,
    /// Whether the two still collide with each other.
    pub collide: bool,
}

impl Default for JointDesc {
    fn default() -> Self {
        Self {
            kind: JointKind::Ball,
            anchor: [0.0; 3],
            anchor_b: None,
            axis: None,
            axis_b: None,
            range: None,
            swing: None,
            drive: None,
            break_force: f64::INFINITY,
            break_torque: f64::INFINITY,
            collide: false,
        }
    }
}

/// A joint at the end of the last step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct JointInfo {
    /// The mean that it put on `a` over that step, in N and in world axes.
    pub force: [f64; 3],
    /// The same about the anchor, in N·m.
    pub torque: [f64; 3],
    /// What its range limits: the twist, the shift or the distance.
    pub position: f64,
    /// In rad.
    pub swing: f64,
    /// How far the anchor on `a` is from where the joint lets it be, in m.
    pub separation: f64,
}

pub(super) struct Coupling {
    pub joint: Joint,
    pub a: RigidId,
    pub b: Option<RigidId>,
    pub collide: bool,
    /// The force and the torque that break it.
    strength: [f64; 2],
}

impl Heap for Coupling {
    fn heap_bytes(&self) -> usize {
        0
    }
}

impl Coupling {
    pub fn ends(&self) -> impl Iterator<Item = RigidId> + use<> {
        [Some(self.a), self.b].into_iter().flatten()
    }
}

impl JointDesc {
    fn check(&self) -> Result<()> {
        use JointKind::{Ball, Distance, Fixed, Rod, Slider};
        check_vector("anchor", self.anchor, MAX_COORDINATE)?;
        self.anchor_b.map_or(Ok(()), |anchor| check_vector("anchor_b", anchor, MAX_COORDINATE))?;
        check_range("break_force", self.break_force, 0.0..=f64::INFINITY, "in N")?;
        check_range("break_torque", self.break_torque, 0.0..=f64::INFINITY, "in N·m")?;
        let kind = self.kind;
        for (key, is_stray, owners) in [
            ("swing", self.swing.is_some() && !matches!(kind, Ball | Rod), "a ball or a rod"),
            ("axis_b", self.axis_b.is_some() && kind != Ball, "a ball"),
            ("range", self.range.is_some() && kind == Fixed, "a joint that can move"),
        ] {
            if is_stray {
                return Err(Error::invalid(key, format_args!("is only for {owners}")));
            }
        }
        if let Some(swing) = self.swing {
            check_range(
                "swing",
                swing,
                0.01..=if kind == Rod { MOST_BEND } else { 3.0 },
                "in rad: a hinge has none",
            )?;
        }
        if let Some(range @ [least, most]) = self.range {
            let (allowed, unit) = match kind {
                Distance => (0.0..=f64::INFINITY, "in m"),
                Slider => (f64::NEG_INFINITY..=f64::INFINITY, "in m"),
                _ => (-PI..=PI, "in rad"),
            };
            range.into_iter().try_for_each(|end| check_range("range", end, allowed.clone(), unit))?;
            if least > most || least > MAX_COORDINATE || most < -MAX_COORDINATE {
                return Err(Error::invalid(
                    "range",
                    format_args!("= {range:?} must have its least first, and room between"),
                ));
            }
        }
        Ok(())
    }

    /// Its two frames in the world, and its length.
    fn frames(&self) -> Result<([Frame; 2], f64)> {
        let anchors = [self.anchor, self.anchor_b.unwrap_or(self.anchor)].map(Vector::from);
        let (chord, axis) = (anchors[0] - anchors[1], direction("axis", self.axis)?);
        let (axes, length) = if self.kind == JointKind::Rod {
            let along = chord.try_normalize(SHORTEST_ROD).ok_or_else(|| {
                Error::invalid("anchor_b", "leaves the rod no length (move it off `anchor`, or use a ball)")
            })?;
            let (axis, half) = (axis.unwrap_or(along), axis.map_or(0.0, |axis| axis.angle(&along)));
            if 2.0 * half > MOST_BEND {
                return Err(Error::invalid(
                    "axis",
                    format_args!(
                        "bends the rod by more than {MOST_BEND} rad (it points away from `anchor_b`)"
                    ),
                ));
            }
            (
                [axis, along * (2.0 * axis.dot(&along)) - axis],
                chord.norm() * if half > 1e-6 { half / half.sin() } else { 1.0 },
            )
        } else {
            let axis = axis.unwrap_or(Vector::x());
            (
                [axis, direction("axis_b", self.axis_b)?.unwrap_or(axis)],
                if self.kind == JointKind::Distance { chord.norm() } else { 0.0 },
            )
        };
        let second = turn_between(Vector::x(), axes[1]);
        let rotations = [turn_between(axes[1], axes[0]) * second, second];
        Ok(([0, 1].map(|side| Frame { origin: anchors[side], rotation: rotations[side] }), length))
    }
}

fn direction(parameter: &'static str, given: Option<[f64; 3]>) -> Result<Option<Vector>> {
    let Some(given) = given else { return Ok(None) };
    check_vector(parameter, given, MAX_COORDINATE)?;
    Vector::from(given).try_normalize(1e-100).map(Some).ok_or_else(|| Error::invalid(parameter, "is zero"))
}

/// The least that takes one direction to another.
fn turn_between(from: Vector, to: Vector) -> Rotation {
    let halfway =
        (from + to).try_normalize(1e-9).unwrap_or_else(|| from.cross(&Vector::ith(from.iamin(), 1.0)));
    Rotation::new_normalize(nalgebra::Quaternion::from_parts(from.dot(&halfway), from.cross(&halfway)))
}

/// Changes nothing if it is refused.
fn set_drive(joint: &mut Joint, drive: Option<Drive>) -> Result<()> {
    let mut target = joint.made;
    if let Some(drive) = &drive {
        if joint.kind == JointKind::Fixed {
            return Err(Error::invalid("drive", "is only for a joint that can move"));
        }
        check_range("stiffness", drive.stiffness, 0.0..=1e15, "in N·m/rad or N/m")?;
        check_range("damping", drive.damping, 0.0..=1e12, "in N·m·s/rad or N·s/m")?;
        check_range("twist_share", drive.twist_share, 0.0..=1e3, "1 is usual")?;
        check_range("max_force", drive.max_force, 0.0..=f64::INFINITY, "in N·m or N")?;
        check_range("speed", drive.speed, -MAX_SPEED..=MAX_SPEED, "in rad/s or m/s")?;
        let most = if joint.kind == JointKind::Hinge { PI } else { MAX_COORDINATE };
        check_range("position", drive.position.unwrap_or(0.0), -most..=most, "in rad or m")?;
        if let Some(rotation) = drive.rotation {
            let wanted = Pose { rotation, ..Pose::default() }.to_frame(Vector::zeros())?.rotation;
            target = joint.frames[1].rotation.inverse() * wanted * joint.frames[0].rotation;
        }
    }
    (joint.drive, joint.target) = (drive, target);
    Ok(())
}

impl World {
    /// Joins `a` to `b`, or with `None` to the world. The world must own one of them.
    pub fn add_joint(&mut self, a: RigidId, b: Option<RigidId>, desc: &JointDesc) -> Result<JointId> {
        check_count("joints", self.joints.len() + 1, MAX_JOINTS)?;
        let ends = [Some(self.rigids.get(a)?), b.map(|b| self.rigids.get(b)).transpose()?];
        if b == Some(a) {
            return Err(Error::invalid(
                "b",
                "is the same rigid body as `a` (leave it out to join that to the world)",
            ));
        } else if ends.iter().flatten().all(|own| own.state.motion == RigidMotion::Mirrored) {
            return Err(Error::invalid(
                "a",
                "is the host's, and so is its other end (join them there, or make one dynamic)",
            ));
        }
        desc.check()?;
        let (frames, length) = desc.frames()?;
        let (made, is_rod) = (frames[1].rotation.inverse() * frames[0].rotation, desc.kind == JointKind::Rod);
        let mut joint = Joint {
            kind: desc.kind,
            frames: [0, 1].map(|side| {
                ends[side].map_or(frames[side], |own| own.state.frame.inverse().after(frames[side]))
            }),
            length,
            range: desc.range.or((desc.kind == JointKind::Distance).then_some([length; 2])),
            swing: desc.swing.or(is_rod.then_some(MOST_BEND)),
            drive: None,
            made,
            target: made,
            forces: Default::default(),
            load: Default::default(),
        };
        set_drive(&mut joint, desc.drive.or(is_rod.then(Drive::default)))?;
        let id = self.joints.insert(Coupling {
            joint,
            a,
            b,
            collide: desc.collide,
            strength: [desc.break_force, desc.break_torque],
        });
        for rigid in self.joints[id].ends() {
            self.rigids[rigid].joints.push(id);
            self.rigids[rigid].rest.stir();
        }
        Ok(id)
    }

    /// Removes a joint, and wakes its bodies.
    pub fn remove_joint(&mut self, joint: JointId) -> Result<()> {
        for rigid in self.joints.remove(joint)?.ends() {
            self.rigids[rigid].joints.retain(|&own| own != joint);
            self.rigids[rigid].rest.stir();
        }
        Ok(())
    }

    /// Gives a joint another drive, or none. A change wakes its bodies.
    pub fn set_drive(&mut self, joint: JointId, drive: Option<Drive>) -> Result<()> {
        let own = self.joints.get_mut(joint)?;
        if own.joint.drive != drive {
            set_drive(&mut own.joint, drive)?;
            own.ends().for_each(|rigid| self.rigids[rigid].rest.stir());
        }
        Ok(())
    }

    /// What a joint bore in the last step, and how it stands.
    pub fn joint_info(&self, joint: JointId) -> Result<JointInfo> {
        let (own, [first, second]) = (&self.joints.get(joint)?.joint, self.joint_frames(joint, 0.0));
        let Frame { origin: offset, rotation } = second.inverse().after(first);
        let (axis, turn) = (rotation * Vector::x(), rotation.coords * rotation.w.signum());
        let position = match own.kind {
            JointKind::Slider => offset.x,
            JointKind::Distance => offset.norm(),
            _ => 2.0 * turn.x.atan2(turn.w),
        };
        let beyond = own.range.map_or(0.0, |[least, most]| position - position.clamp(least, most));
        let separation = match own.kind {
            JointKind::Slider => Vector::new(beyond, offset.y, offset.z).norm(),
            JointKind::Distance => beyond.abs(),
            _ => (offset - arc(own.length, turn_between(Vector::x(), axis), 1.0)).norm(),
        };
        let [force, torque] = own.load.map(Into::into);
        Ok(JointInfo { force, torque, position, swing: axis.angle(&Vector::x()), separation })
    }

    /// The frame of a rod at `share` of its way from `b` to `a`, as [`Self::rigid_pose`] has those. Its x is the tangent.
    pub fn rod_pose(&self, rod: JointId, share: f64) -> Result<Pose> {
        if self.joints.get(rod)?.joint.kind != JointKind::Rod {
            return Err(Error::invalid("rod", "is a joint of another kind"));
        }
        check_range("share", share, 0.0..=1.0, "of its length")?;
        Ok(Pose::from_frame(self.rod_frame(rod, share, self.view.lag), Vector::zeros()))
    }

    pub(super) fn rod_frame(&self, rod: JointId, share: f64, lag: f64) -> Frame {
        let (own, [first, second]) = (&self.joints[rod].joint, self.joint_frames(rod, lag));
        let Frame { origin: offset, rotation } = second.inverse().after(first);
        let bend = turn_between(Vector::x(), rotation * Vector::x());
        let origin = arc(own.length, bend, share) + (offset - arc(own.length, bend, 1.0)) * share;
        let [bend, twist] =
            [bend, bend.inverse() * rotation].map(|turn| Rotation::new(turn.scaled_axis() * share));
        second.after(Frame { origin, rotation: bend * twist })
    }

    fn joint_frames(&self, joint: JointId, lag: f64) -> [Frame; 2] {
        let Coupling { joint: Joint { frames, .. }, a, b, .. } = &self.joints[joint];
        [(Some(*a), frames[0]), (*b, frames[1])]
            .map(|(rigid, own)| rigid.map_or(own, |rigid| self.rigids[rigid].shown(lag).after(own)))
    }

    /// Removes a joint that the host has not asked to, and tells it.
    pub(super) fn lose_joint(&mut self, joint: JointId, kind: EventKind) -> Result<()> {
        let (own, point) = (&self.joints[joint], self.joint_frames(joint, 0.0)[0].origin);
        let impulse = (own.joint.load[0] * self.step).into();
        self.events.push(Event {
            rigid: Some(own.a),
            joint: Some(joint),
            impulse,
            ..Event::new(kind, point)
        });
        self.remove_joint(joint)
    }

    pub(super) fn break_joints(&mut self) {
        for index in (0..self.joints.len()).rev() {
            let id = self.joints.id_at(index);
            let Coupling { joint, strength, .. } = &self.joints[id];
            if joint.load.iter().zip(strength).any(|(load, most)| load.norm_squared() > most * most) {
                // It cannot be stale.
                let _ = self.lose_joint(id, EventKind::JointBroken);
            }
        }
    }
}

/// The point at `share` of an arc that starts along x, and whose tangent turns by `bend`.
fn arc(length: f64, bend: Rotation, share: f64) -> Vector {
    let half = bend.scaled_axis() * (share / 2.0);
    let shortening = if half.norm() > 1e-6 { half.norm().sin() / half.norm() } else { 1.0 };
    Rotation::new(half) * Vector::x() * (length * share * shortening)
}
