//! Ragdolls: a skeleton's rigid bodies and joints, which are animated, limp or driven together.

mod building;
mod desc;

use std::f64::consts::TAU;

pub use self::desc::{RagdollBone, RagdollDesc};
use super::{JointDesc, JointId, Pose, RagdollId, RigidId, RigidState, World};
use crate::error::{Error, Result, check_range};
use crate::heap::heap;
use crate::math::{Frame, Rotation, Vector};
use crate::rigid::Drive;
use crate::solver::RigidMotion;

/// Of a limp rod, as a share of the critical.
const SPINE_DAMPING: f64 = 0.3;

#[derive(Default)]
pub(super) struct Ragdoll {
    limbs: Vec<Limb>,
    spine: Option<Spine>,
    damping: f64,
    is_animated: bool,
}

heap!(Ragdoll: limbs);

/// One for each bone.
#[derive(Default)]
struct Limb {
    parent: Option<usize>,
    /// In its parent, as it was last posed.
    local: Frame,
    rigid: Option<RigidId>,
    /// To the bone `holder`, and the inertia of all that it carries.
    joint: Option<JointId>,
    holder: usize,
    inertia: f64,
    /// Of one between the rod's ends: how far along it is, and unless it is animated, its place in the rod's frame there.
    share: Option<f64>,
    on_rod: Option<Frame>,
}

struct Spine {
    top: usize,
    /// The way into the top, in that bone's coordinates, and that bone's rotation in the base at rest.
    tangent: Vector,
    rest: Rotation,
    stiffness: f64,
    desc: JointDesc,
}

impl World {
    /// Removes a ragdoll, with all that is joined or attached to it.
    pub fn remove_ragdoll(&mut self, ragdoll: RagdollId) -> Result<()> {
        let own = self.ragdolls.remove(ragdoll)?;
        self.take_apart(&own)
    }

    /// Takes each bone to its pose in the world over the next `step` or `advance`, whatever is in its way.
    ///
    /// One that was limp or driven jumps there, so blend the animation in from [`Self::ragdoll_poses`].
    pub fn animate_ragdoll(&mut self, ragdoll: RagdollId, poses: &[Pose]) -> Result<()> {
        self.with_ragdoll(ragdoll, |world, own| {
            own.pose_locally(poses)?;
            let was_animated = std::mem::replace(&mut own.is_animated, true);
            for (limb, pose) in own.limbs.iter_mut().zip(poses) {
                limb.on_rod = None;
                let Some(rigid) = limb.rigid else { continue };
                world.set_rigid_motion(rigid, RigidMotion::Kinematic)?;
                if !was_animated {
                    world.set_rigid_state(rigid, &RigidState { pose: *pose, ..RigidState::default() })?;
                }
                world.move_rigid(rigid, pose)?;
            }
            Ok(())
        })
    }

    /// Lets it go limp, from the pose and with the speed that the last step left it.
    pub fn release_ragdoll(&mut self, ragdoll: RagdollId) -> Result<()> {
        self.with_ragdoll(ragdoll, |world, own| {
            world.make_dynamic(own)?;
            world.set_drives(own, None)
        })
    }

    /// Drives each joint towards the angle that it has in `poses`, as a critically damped spring of `frequency` in Hz.
    ///
    /// Nothing holds the root up, and bones with no body take their places from `poses` too. About 3 Hz is soft, and 10 Hz is firm.
    pub fn drive_ragdoll(&mut self, ragdoll: RagdollId, poses: &[Pose], frequency: f64) -> Result<()> {
        check_range("frequency", frequency, 0.0..=1e3, "in Hz: 3 is soft, and 10 firm")?;
        self.with_ragdoll(ragdoll, |world, own| {
            own.check_poses(poses)?;
            world.make_dynamic(own)?;
            own.pose_locally(poses)?;
            world.set_drives(own, Some((poses, TAU * frequency)))
        })
    }

    /// Each bone's pose in the world, at the time that [`Self::rigid_pose`] has.
    pub fn ragdoll_poses(&self, ragdoll: RagdollId) -> Result<impl ExactSizeIterator<Item = Pose>> {
        let own = self.ragdolls.get(ragdoll)?;
        Ok((0..own.limbs.len())
            .map(move |bone| Pose::from_frame(self.bone_frame(own, bone, self.view.lag), Vector::zeros())))
    }

    /// The rigid body of a bone, for impulses, joints, further colliders and flesh. `None` if the bone has none.
    pub fn ragdoll_rigid(&self, ragdoll: RagdollId, bone: u32) -> Result<Option<RigidId>> {
        Ok(self.limb(ragdoll, bone)?.rigid)
    }

    /// The joint that holds a bone, if it has one. The rod gets a new id whenever the ragdoll leaves an animation.
    pub fn ragdoll_joint(&self, ragdoll: RagdollId, bone: u32) -> Result<Option<JointId>> {
        Ok(self.limb(ragdoll, bone)?.joint)
    }

    fn limb(&self, ragdoll: RagdollId, bone: u32) -> Result<&Limb> {
        let limbs = &self.ragdolls.get(ragdoll)?.limbs;
        check_range("bone", bone.into(), 0.0..=(limbs.len() - 1) as f64, "they count from 0")?;
        Ok(&limbs[bone as usize])
    }

    fn with_ragdoll(
        &mut self,
        ragdoll: RagdollId,
        change: impl FnOnce(&mut Self, &mut Ragdoll) -> Result<()>,
    ) -> Result<()> {
        let mut own = std::mem::take(self.ragdolls.get_mut(ragdoll)?);
        let changed = change(self, &mut own);
        self.ragdolls[ragdoll] = own;
        changed
    }

    fn make_dynamic(&mut self, ragdoll: &mut Ragdoll) -> Result<()> {
        if ragdoll.is_animated {
            self.renew_rod(ragdoll)?;
            ragdoll.is_animated = false;
        }
        ragdoll
            .limbs
            .iter()
            .flat_map(|limb| limb.rigid)
            .try_for_each(|rigid| self.set_rigid_motion(rigid, RigidMotion::Dynamic))
    }

    /// `goal` has the poses, and the angular frequency.
    fn set_drives(&mut self, ragdoll: &Ragdoll, goal: Option<(&[Pose], f64)>) -> Result<()> {
        for (bone, limb) in ragdoll.limbs.iter().enumerate() {
            let Some(joint) = limb.joint.filter(|&joint| self.joints.get(joint).is_ok()) else { continue };
            let mut drive =
                Drive { stiffness: 0.0, damping: limb.inertia * ragdoll.damping, ..Drive::default() };
            if let Some((poses, rate)) = goal {
                let rotation =
                    |bone: usize| poses[bone].to_frame(Vector::zeros()).map(|frame| frame.rotation);
                let wanted = rotation(limb.holder)?.inverse() * rotation(bone)?;
                (drive.stiffness, drive.damping) =
                    (limb.inertia * rate * rate, drive.damping + 2.0 * limb.inertia * rate);
                drive.rotation = Some(wanted.coords.into());
            } else if let Some(spine) = ragdoll.spine.as_ref().filter(|spine| spine.top == bone) {
                drive.damping += 2.0 * SPINE_DAMPING * (spine.stiffness * limb.inertia).sqrt();
                (drive.stiffness, drive.rotation) = (spine.stiffness, Some(spine.rest.coords.into()));
            }
            (drive.stiffness, drive.damping) = (drive.stiffness.min(1e15), drive.damping.min(1e12));
            self.set_drive(joint, Some(drive))?;
        }
        Ok(())
    }

    fn bone_frame(&self, ragdoll: &Ragdoll, bone: usize, lag: f64) -> Frame {
        let limb = &ragdoll.limbs[bone];
        let rod = ragdoll
            .spine
            .as_ref()
            .and_then(|spine| ragdoll.limbs[spine.top].joint)
            .filter(|&rod| self.joints.get(rod).is_ok());
        if let Some(own) = limb.rigid.map(|rigid| &self.rigids[rigid]) {
            own.shown(lag).after(Frame { origin: -own.centre, ..Frame::default() })
        } else if let (Some(rod), Some(share), Some(place)) = (rod, limb.share, limb.on_rod) {
            self.rod_frame(rod, share, lag).after(place)
        } else {
            limb.parent.map_or(limb.local, |parent| self.bone_frame(ragdoll, parent, lag).after(limb.local))
        }
    }
}

impl Ragdoll {
    fn check_poses(&self, poses: &[Pose]) -> Result<()> {
        let (given, count) = (poses.len(), self.limbs.len());
        if given != count {
            return Err(Error::invalid(
                "poses",
                format_args!("has {given} entries, and the ragdoll has {count} bones"),
            ));
        }
        poses.iter().enumerate().try_for_each(|(bone, pose)| {
            pose.to_frame(Vector::zeros()).map(drop).map_err(|error| error.at(format_args!("bone {bone}")))
        })
    }

    fn pose_locally(&mut self, poses: &[Pose]) -> Result<()> {
        self.check_poses(poses)?;
        let frame = |bone: usize| poses[bone].to_frame(Vector::zeros());
        for (bone, limb) in self.limbs.iter_mut().enumerate().filter(|(_, limb)| limb.rigid.is_none()) {
            limb.local = limb.parent.map_or(Ok(Frame::default()), frame)?.inverse().after(frame(bone)?);
        }
        Ok(())
    }
}
