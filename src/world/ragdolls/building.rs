//! A ragdoll's rigid bodies and joints, from its skeleton.

use super::{Limb, Ragdoll, RagdollDesc, Spine};
use crate::collision::Shape;
use crate::error::Result;
use crate::math::geometry::{nearest_between_segments, nearest_on_segment};
use crate::math::{Frame, Vector};
use crate::rigid::JointKind;
use crate::solver::RigidMotion;
use crate::world::{ColliderDesc, JointDesc, RagdollId, RigidDesc, World};

/// Two capsules that are within this many of their radii at rest never collide.
const NEIGHBOURLY: f64 = 1.1;
/// Of a limp rod, against the stiffness that just holds up what it carries on Earth.
const UPRIGHTNESS: f64 = 2.0;
const EARTH: f64 = 9.81;

impl World {
    /// Adds a limp ragdoll at rest. To start from an animated pose, [animate](Self::animate_ragdoll) it first.
    pub fn add_ragdoll(&mut self, desc: &RagdollDesc) -> Result<RagdollId> {
        let (frames, between) = desc.check()?;
        let limb = |(bone, frame): (&super::RagdollBone, &Frame)| {
            let parent = bone.parent.map(|parent| parent as usize);
            Limb {
                parent,
                local: parent.map_or(*frame, |parent| frames[parent].inverse().after(*frame)),
                ..Limb::default()
            }
        };
        let limbs = desc.bones.iter().zip(&frames).map(limb).collect();
        let mut ragdoll = Ragdoll { limbs, spine: None, damping: desc.damping, is_animated: false };
        if let Err(error) = self.build_ragdoll(&mut ragdoll, desc, (&frames, &between)) {
            return self.take_apart(&ragdoll).and(Err(error));
        }
        ragdoll
            .limbs
            .iter()
            .flat_map(|limb| limb.rigid)
            .for_each(|rigid| self.rigids[rigid].is_in_ragdoll = true);
        Ok(self.ragdolls.insert(ragdoll))
    }

    fn build_ragdoll(
        &mut self,
        ragdoll: &mut Ragdoll,
        desc: &RagdollDesc,
        (frames, between): (&[Frame], &[usize]),
    ) -> Result<()> {
        let solid: Vec<usize> = (0..frames.len())
            .filter(|bone| desc.bones[*bone].radius > 0.0 && !between.contains(bone))
            .collect();
        let mut rigids = Vec::new();
        for &index in &solid {
            let (bone, mut own) =
                (&desc.bones[index], RigidDesc { motion: RigidMotion::Dynamic, ..RigidDesc::default() });
            own.state.pose = bone.pose;
            let rigid = *ragdoll.limbs[index].rigid.insert(self.add_rigid(&own)?);
            let (shape, &RagdollDesc { density, friction, filter, .. }) =
                (Shape::Capsule { a: [0.0; 3], b: bone.tip, radius: bone.radius }, desc);
            let capsule = ColliderDesc {
                shape,
                density,
                friction,
                filter,
                rigid: Some(rigid),
                ..ColliderDesc::default()
            };
            self.add_collider(&capsule).map_err(|error| error.at(format_args!("bone {index}")))?;
            rigids.push((index, rigid));
        }
        let segment = |bone: usize| [frames[bone].origin, frames[bone].to_world(desc.bones[bone].tip.into())];
        for &(index, rigid) in &rigids {
            let is_near = |&&(other, _): &&(usize, _)| {
                let (own, theirs) = (segment(index), segment(other));
                let point = own[0].lerp(&own[1], nearest_between_segments(own, theirs));
                let distance = (theirs[0].lerp(&theirs[1], nearest_on_segment(point, theirs)) - point).norm();
                other != index
                    && distance < NEIGHBOURLY * (desc.bones[index].radius + desc.bones[other].radius)
            };
            self.rigids[rigid].neighbours = rigids.iter().filter(is_near).map(|&(_, other)| other).collect();

            let Some((holder, b)) =
                desc.ancestors(index).find_map(|bone| Some((bone, ragdoll.limbs[bone].rigid?)))
            else {
                continue;
            };
            let (bone, frame, is_rod) =
                (&desc.bones[index], frames[index], desc.rod.is_some_and(|[_, top]| top as usize == index));
            let (pivot, mut inertia, mut moment) =
                (frame.origin.lerp(&frames[holder].origin, if is_rod { 0.5 } else { 0.0 }), 0.0, 0.0);
            for (_, carried) in rigids
                .iter()
                .filter(|(own, _)| *own == index || desc.ancestors(*own).any(|bone| bone == index))
            {
                let state = &self.rigids[*carried].state;
                let arm = (state.frame.origin - pivot).norm();
                (inertia, moment) = (
                    inertia + state.mass * arm * arm + state.inertia.trace() / 3.0,
                    moment + state.mass * arm,
                );
            }
            (ragdoll.limbs[index].holder, ragdoll.limbs[index].inertia) = (holder, inertia);
            let along = if is_rod { Some(frame.origin - frames[holder].origin) } else { None };
            let axis = along.unwrap_or(frame.rotation * Vector::from(bone.hinge.unwrap_or(bone.tip)));
            let mut joint =
                JointDesc { range: Some(bone.range), swing: Some(bone.swing), ..JointDesc::default() };
            if is_rod {
                joint.kind = JointKind::Rod;
                let share = |bone: &usize| {
                    ((frames[*bone].origin - frames[holder].origin).dot(&axis) / axis.norm_squared())
                        .clamp(0.0, 1.0)
                };
                ragdoll.spine = Some(Spine {
                    top: index,
                    tangent: frame.rotation.inverse() * axis,
                    rest: frames[holder].rotation.inverse() * frame.rotation,
                    stiffness: UPRIGHTNESS * EARTH * moment,
                    desc: joint,
                });
                between.iter().for_each(|bone| ragdoll.limbs[*bone].share = Some(share(bone)));
                self.renew_rod(ragdoll)?;
                continue;
            } else if bone.hinge.is_some() {
                (joint.kind, joint.swing) = (JointKind::Hinge, None);
            }
            (joint.anchor, joint.axis) = (
                frame.origin.into(),
                (bone.hinge.is_some() || axis != Vector::zeros()).then_some(axis.into()),
            );
            ragdoll.limbs[index].joint = Some(
                self.add_joint(rigid, Some(b), &joint)
                    .map_err(|error| error.at(format_args!("bone {index}")))?,
            );
        }
        self.set_drives(ragdoll, None)
    }

    /// Makes the rod anew through the pose that its two ends have, and hangs the bones between on it (Lewin 7.5).
    pub(super) fn renew_rod(&mut self, ragdoll: &mut Ragdoll) -> Result<()> {
        let Some(spine) = &ragdoll.spine else { return Ok(()) };
        let (base, top) = (ragdoll.limbs[spine.top].holder, spine.top);
        let [Some(a), Some(b)] = [top, base].map(|bone| ragdoll.limbs[bone].rigid) else { return Ok(()) };
        let [upper, lower] = [top, base].map(|bone| self.bone_frame(ragdoll, bone, 0.0));
        let (mut desc, chord, tangent) =
            (spine.desc.clone(), upper.origin - lower.origin, upper.rotation * spine.tangent);
        let bend = 2.0 * tangent.angle(&chord);
        (desc.anchor, desc.anchor_b) = (upper.origin.into(), Some(lower.origin.into()));
        // A pose past its limit widens that, and one past any rod's gets a straight one.
        if bend < crate::world::joints::MOST_BEND {
            (desc.axis, desc.swing) = (Some(tangent.into()), desc.swing.map(|swing| swing.max(bend)));
        }
        let rod = self.add_joint(a, Some(b), &desc)?;
        // From the top down, so that each still has its parent's old pose.
        for bone in (base..top).rev() {
            if let Some(share) = ragdoll.limbs[bone].share {
                let frame = self.bone_frame(ragdoll, bone, 0.0);
                ragdoll.limbs[bone].on_rod = Some(self.rod_frame(rod, share, 0.0).inverse().after(frame));
            }
        }
        if let Some(old) = ragdoll.limbs[top].joint.replace(rod) {
            // It is stale only if the host has removed it.
            let _ = self.remove_joint(old);
        }
        Ok(())
    }

    pub(super) fn take_apart(&mut self, ragdoll: &Ragdoll) -> Result<()> {
        for joint in ragdoll.limbs.iter().flat_map(|limb| limb.joint) {
            let _ = self.remove_joint(joint);
        }
        ragdoll.limbs.iter().flat_map(|limb| limb.rigid).try_for_each(|rigid| {
            self.rigids[rigid].is_in_ragdoll = false;
            self.remove_rigid(rigid)
        })
    }
}
