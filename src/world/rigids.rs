//! Mirrors of the host's rigid bodies, which soft bodies push back on.

use super::stepping::Rest;
use super::{AttachmentId, ColliderId, Pose, RigidId, World};
use crate::error::{Error, Result, check_count, check_range, check_vector};
use crate::heap::heap;
use crate::limits::{MAX_COORDINATE, MAX_RIGIDS, MAX_SPEED};
use crate::math::{Frame, Matrix, Vector};
use crate::solver::{Rigid, Twist, split, twist};

/// The least principal moment of inertia, against the greatest.
const THINNEST: f64 = 1e-9;

/// Where a rigid body is and how it moves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RigidState {
    /// Places the body's own coordinates, in which its colliders and its centre of mass are given.
    pub pose: Pose,
    /// Of the centre of mass, in m/s.
    pub velocity: [f64; 3],
    /// In rad/s, in world axes.
    pub spin: [f64; 3],
}

/// How to mirror one of the host's rigid bodies. Its shapes are colliders that name it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RigidDesc {
    /// Default: at rest at the origin.
    pub state: RigidState,
    /// In kg. Default: 1.
    pub mass: f64,
    /// In the body's own coordinates, in m.
    pub centre_of_mass: [f64; 3],
    /// The tensor about the centre of mass, in the body's own axes and in kg·m². Default: 1 on the diagonal.
    pub inertia: [[f64; 3]; 3],
    /// How much of the world's gravity the host gives it. Default: 1.
    pub gravity_scale: f64,
}

impl Default for RigidDesc {
    fn default() -> Self {
        let inertia = Matrix::identity().into();
        Self {
            state: RigidState::default(),
            mass: 1.0,
            centre_of_mass: [0.0; 3],
            inertia,
            gravity_scale: 1.0,
        }
    }
}

/// What the soft bodies did to a rigid one, in world axes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RigidImpulse {
    /// At the centre of mass, in N·s.
    pub linear: [f64; 3],
    /// About the centre of mass, in N·m·s.
    pub angular: [f64; 3],
    /// It rests in an island that sleeps, and the impulse only keeps it there.
    pub asleep: bool,
}

pub(super) struct Mirror {
    pub state: Rigid,
    /// Of mass, in the body's own coordinates.
    pub centre: Vector,
    pub gravity_scale: f64,
    pub colliders: Vec<ColliderId>,
    pub attachments: Vec<AttachmentId>,
    pub rest: Rest,
    /// Over the host's frame.
    pub impulse: Twist,
    /// What the host's copy has strayed by while this one sleeps, as a velocity that takes it back.
    pub drift: Twist,
}

heap!(Mirror: colliders, attachments);

impl Mirror {
    /// Whether it may move a soft body that it does not touch.
    pub fn pulls(&self) -> bool {
        !self.rest.is_asleep() && !self.attachments.is_empty()
    }
}

impl RigidState {
    fn checked(&self, centre: Vector) -> Result<(Frame, Twist)> {
        check_vector("velocity", self.velocity, MAX_SPEED)?;
        check_vector("spin", self.spin, MAX_SPEED)?;
        Ok((self.pose.to_frame(centre)?, twist(self.velocity.into(), self.spin.into())))
    }
}

impl RigidDesc {
    fn checked_inertia(&self) -> Result<Matrix> {
        let inertia = Matrix::from(self.inertia);
        let is_symmetric = inertia.iter().all(|entry| entry.abs() < 1e30)
            && (inertia - inertia.transpose()).amax() <= 1e-4 * inertia.amax();
        if !is_symmetric {
            return Err(Error::invalid(
                "inertia",
                format_args!("= {:?} must be finite and symmetric", self.inertia),
            ));
        }
        let moments = inertia.symmetric_part().symmetric_eigenvalues();
        if moments.min() <= (THINNEST * moments.max()).max(1e-30) {
            let problem = format_args!(
                "has the principal moments {:?}, which must all be positive",
                moments.as_slice()
            );
            return Err(Error::invalid("inertia", problem));
        }
        Ok(inertia.symmetric_part())
    }
}

impl World {
    /// Mirrors one of the host's rigid bodies.
    ///
    /// Before each `step`, give it the host's state with [`Self::set_rigid_state`]. After it, let the host apply
    /// [`Self::rigid_impulse`] and take its own step of the same length. Mirror what the body stands on too: those
    /// contacts stay the host's, but they tell how hard the body is to push.
    pub fn add_rigid(&mut self, desc: &RigidDesc) -> Result<RigidId> {
        check_count("rigids", self.rigids.len() + 1, MAX_RIGIDS)?;
        check_range("mass", desc.mass, 1e-9..=1e15, "in kg")?;
        check_vector("centre_of_mass", desc.centre_of_mass, MAX_COORDINATE)?;
        check_range("gravity_scale", desc.gravity_scale, -1e3..=1e3, "1 is usual")?;
        let (centre, inertia) = (desc.centre_of_mass.into(), desc.checked_inertia()?);
        let mut state = Rigid::new(desc.mass, inertia);
        (state.frame, state.velocity) = desc.state.checked(centre)?;
        state.radius = (inertia.trace() / desc.mass).sqrt();
        Ok(self.rigids.insert(Mirror {
            state,
            centre,
            gravity_scale: desc.gravity_scale,
            colliders: Vec::new(),
            attachments: Vec::new(),
            rest: Rest::default(),
            impulse: Twist::zeros(),
            drift: Twist::zeros(),
        }))
    }

    /// Removes a rigid body, with its colliders and attachments.
    pub fn remove_rigid(&mut self, rigid: RigidId) -> Result<()> {
        while let Some(&collider) = self.rigids.get(rigid)?.colliders.last() {
            self.remove_collider(collider)?;
        }
        while let Some(&attachment) = self.rigids[rigid].attachments.last() {
            self.remove_attachment(attachment)?;
        }
        self.rigids.remove(rigid).map(drop)
    }

    /// Tells where the host has the body, and how it moves. Without this call, it goes on as the last step left it.
    pub fn set_rigid_state(&mut self, rigid: RigidId, state: &RigidState) -> Result<()> {
        let mirror = self.rigids.get_mut(rigid)?;
        let (frame, velocity) = state.checked(mirror.centre)?;
        let own = &mut mirror.state;
        let strayed =
            twist(frame.origin - own.frame.origin, (frame.rotation / own.frame.rotation).scaled_axis());
        let limit = self.sleep_speed.unwrap_or(0.0);
        if mirror.rest.is_asleep()
            && own.distance(&velocity) <= limit
            && own.distance(&strayed) <= limit * self.step
        {
            mirror.drift = -velocity - strayed * (0.2 / self.step);
        } else {
            if mirror.rest.is_asleep() {
                mirror.rest.stir();
            }
            (own.frame, own.velocity) = (frame, velocity);
        }
        Ok(())
    }

    /// Where the last step left the body. The host's own copy ends there too, if nothing else acts on it.
    pub fn rigid_state(&self, rigid: RigidId) -> Result<RigidState> {
        let Mirror { state, centre, .. } = self.rigids.get(rigid)?;
        let (velocity, spin) = split(&state.velocity);
        Ok(RigidState {
            pose: Pose::from_frame(state.frame, *centre),
            velocity: velocity.into(),
            spin: spin.into(),
        })
    }

    /// The impulse that the soft bodies gave it in the last `step` or `advance`, by contacts and attachments.
    pub fn rigid_impulse(&self, rigid: RigidId) -> Result<RigidImpulse> {
        let mirror = self.rigids.get(rigid)?;
        let (linear, angular) = split(&mirror.impulse);
        Ok(RigidImpulse { linear: linear.into(), angular: angular.into(), asleep: mirror.rest.is_asleep() })
    }
}
