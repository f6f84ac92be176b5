//! Rigid bodies: those that the world owns, and mirrors of the host's.

use super::stepping::Rest;
use super::{AttachmentId, ColliderId, EventKind, JointId, Pose, RigidId, World};
use crate::collision::Mass;
use crate::error::{Error, Result, check_count, check_range, check_vector};
use crate::heap::heap;
use crate::limits::{MAX_COORDINATE, MAX_FORCE, MAX_RIGIDS, MAX_SPEED};
use crate::math::{Frame, Matrix, Vector};
use crate::solver::{Grip, Rigid, RigidMotion, Twist, split, twist};

/// In kg.
pub(super) const MASSES: std::ops::RangeInclusive<f64> = 1e-9..=1e15;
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

/// How to make a rigid body. Its shapes are colliders that name it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RigidDesc {
    /// Default: it mirrors one of the host's.
    pub motion: RigidMotion,
    /// Default: at rest at the origin.
    pub state: RigidState,
    /// In kg. Colliders with a density replace this and the next two. Default: 1.
    pub mass: f64,
    /// In the body's own coordinates, in m.
    pub centre_of_mass: [f64; 3],
    /// The tensor about the centre of mass, in the body's own axes and in kg·m². Default: 1 on the diagonal.
    pub inertia: [[f64; 3]; 3],
    /// How much of the world's gravity it gets. Default: 1.
    pub gravity_scale: f64,
    /// How fast a dynamic one loses its velocity, in 1/s. Default: 0.
    pub damping: f64,
    /// The same for its spin. Without it a ball rolls for ever. Default: 0.
    pub spin_damping: f64,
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
            motion: RigidMotion::default(),
            damping: 0.0,
            spin_damping: 0.0,
        }
    }
}

/// A rigid body's mass, in the units and coordinates of [`RigidDesc`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RigidMass {
    /// In kg.
    pub mass: f64,
    /// In its own coordinates.
    pub centre_of_mass: [f64; 3],
    /// About the centre of mass.
    pub inertia: [[f64; 3]; 3],
}

/// What soft bodies did to a rigid one, and to a mirror what the world's own rigid bodies did too. In world axes.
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

pub(super) struct RigidBody {
    pub state: Rigid,
    /// Of mass, in the body's own coordinates.
    pub centre: Vector,
    pub gravity_scale: f64,
    pub colliders: Vec<ColliderId>,
    pub attachments: Vec<AttachmentId>,
    pub joints: Vec<JointId>,
    /// The others that it passes through, though no joint says so.
    pub neighbours: Vec<RigidId>,
    pub is_in_ragdoll: bool,
    /// What its descriptor gave, and what it has.
    masses: [Mass; 2],
    /// Where the host has sent a kinematic one.
    pub goal: Frame,
    pub rest: Rest,
    /// Over the host's frame.
    pub impulse: Twist,
    /// What the host's copy has strayed by while this one sleeps, as a velocity that takes it back.
    pub drift: Twist,
}

heap!(RigidBody: colliders, attachments, joints, neighbours);

impl RigidBody {
    pub fn is_owned(&self) -> bool {
        self.state.motion != RigidMotion::Mirrored
    }

    /// Its frame, `lag` of a step ago.
    pub fn shown(&self, lag: f64) -> Frame {
        if lag > 0.0 { self.state.frame.towards(self.state.start, lag) } else { self.state.frame }
    }

    /// Whether it takes part in a step even if it touches nothing.
    pub fn pulls(&self) -> bool {
        !self.rest.is_asleep() && (self.is_owned() || !self.attachments.is_empty() || !self.joints.is_empty())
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
    /// Adds a rigid body, with no shape yet.
    ///
    /// Before each `step`, give a mirror the host's state with [`Self::set_rigid_state`]. After it, let the host apply
    /// [`Self::rigid_impulse`] and take its own step of the same length. RigidBody what the body stands on too: those
    /// contacts stay the host's, but they tell how hard the body is to push.
    pub fn add_rigid(&mut self, desc: &RigidDesc) -> Result<RigidId> {
        check_count("rigids", self.rigids.len() + 1, MAX_RIGIDS)?;
        check_range("mass", desc.mass, MASSES, "in kg")?;
        check_range("damping", desc.damping, 0.0..=1e6, "in 1/s")?;
        check_range("spin_damping", desc.spin_damping, 0.0..=1e6, "in 1/s")?;
        check_vector("centre_of_mass", desc.centre_of_mass, MAX_COORDINATE)?;
        check_range("gravity_scale", desc.gravity_scale, -1e3..=1e3, "1 is usual")?;
        let (centre, inertia) = (desc.centre_of_mass.into(), desc.checked_inertia()?);
        let mut state = Rigid::default();
        (state.motion, state.damping) = (desc.motion, [desc.damping, desc.spin_damping]);
        (state.frame, state.velocity) = desc.state.checked(centre)?;
        let id = self.rigids.insert(RigidBody {
            goal: state.frame,
            masses: [Mass { mass: desc.mass, centre, inertia }; 2],
            joints: Vec::new(),
            neighbours: Vec::new(),
            is_in_ragdoll: false,
            state,
            centre,
            gravity_scale: desc.gravity_scale,
            colliders: Vec::new(),
            attachments: Vec::new(),
            rest: Rest::default(),
            impulse: Twist::zeros(),
            drift: Twist::zeros(),
        });
        self.weigh_rigid(id);
        Ok(id)
    }

    /// Brings its mass and its radius up to its colliders. Its shapes and joints stay where they are.
    pub(super) fn weigh_rigid(&mut self, rigid: RigidId) {
        let own = &mut self.rigids[rigid];
        let parts = own.colliders.iter().filter_map(|&collider| self.colliders[collider].mass);
        own.masses[1] = parts.reduce(Mass::with).unwrap_or(own.masses[0]);
        let (Mass { mass, centre, inertia }, state) = (own.masses[1], &mut own.state);
        let shift = centre - std::mem::replace(&mut own.centre, centre);
        state.set_mass(mass, inertia);
        state.frame.origin = state.frame.to_world(shift);
        (state.start, own.goal.origin, state.radius) =
            (state.frame, own.goal.to_world(shift), (inertia.trace() / mass).sqrt());
        for &collider in &own.colliders {
            let collider = &mut self.colliders[collider];
            let extent = collider.extent();
            if let Some((_, offset)) = &mut collider.mount {
                offset.origin -= shift;
                state.radius = state.radius.max(offset.origin.norm() + extent);
            }
        }
        for &joint in &own.joints {
            let joint = &mut self.joints[joint];
            joint.joint.frames[usize::from(joint.a != rigid)].origin -= shift;
        }
        for &attachment in &own.attachments {
            for bond in &mut self.attachments[attachment].bonds {
                if let Grip::Point(point) = &mut bond.grip {
                    *point -= shift;
                }
            }
        }
        own.rest.stir();
    }

    /// Changes what moves it. It keeps its velocity, and a kinematic one then stops unless it is moved.
    pub fn set_rigid_motion(&mut self, rigid: RigidId, motion: RigidMotion) -> Result<()> {
        let own = self.rigids.get_mut(rigid)?;
        if std::mem::replace(&mut own.state.motion, motion) != motion {
            own.goal = own.state.frame;
            own.state.set_mass(own.masses[1].mass, own.masses[1].inertia);
            own.state.forget_forces();
            own.rest.stir();
        }
        Ok(())
    }

    /// Moves a kinematic body to `pose` over the next `step` or `advance`.
    pub fn move_rigid(&mut self, rigid: RigidId, pose: &Pose) -> Result<()> {
        let own = self.rigids.get_mut(rigid)?;
        if own.state.motion != RigidMotion::Kinematic {
            return Err(Error::invalid("rigid", "is not kinematic (make it so, or set its state)"));
        }
        let goal = pose.to_frame(own.centre)?;
        if std::mem::replace(&mut own.goal, goal) != goal {
            own.rest.stir();
        }
        Ok(())
    }

    /// Gives a dynamic body an impulse in N·s, at a point in world coordinates.
    pub fn apply_rigid_impulse(&mut self, rigid: RigidId, impulse: [f64; 3], point: [f64; 3]) -> Result<()> {
        let own = self.rigids.get_mut(rigid)?;
        check_vector("impulse", impulse, MAX_FORCE)?;
        check_vector("point", point, MAX_COORDINATE)?;
        if own.state.motion != RigidMotion::Dynamic {
            return Err(Error::invalid("rigid", "is not dynamic, so only the host moves it"));
        }
        let (impulse, arm) = (Vector::from(impulse), Vector::from(point) - own.state.frame.origin);
        let velocity = own.state.velocity + own.state.response(&twist(impulse, arm.cross(&impulse)));
        check_range(
            "impulse",
            velocity.amax(),
            0.0..=MAX_SPEED,
            "as the speed that it gives, in m/s or rad/s",
        )?;
        own.state.velocity = velocity;
        own.rest.stir();
        Ok(())
    }

    /// Its mass, from its colliders' densities or else from its descriptor.
    pub fn rigid_mass(&self, rigid: RigidId) -> Result<RigidMass> {
        let Mass { mass, centre, inertia } = self.rigids.get(rigid)?.masses[1];
        Ok(RigidMass { mass, centre_of_mass: centre.into(), inertia: inertia.into() })
    }

    /// Where to draw it: at the time that [`Self::positions`] has the soft bodies at.
    pub fn rigid_pose(&self, rigid: RigidId) -> Result<Pose> {
        let own = self.rigids.get(rigid)?;
        Ok(Pose::from_frame(own.shown(self.view.lag), own.centre))
    }

    /// Removes a rigid body, with its colliders, attachments and joints. An event tells of each joint.
    pub fn remove_rigid(&mut self, rigid: RigidId) -> Result<()> {
        if self.rigids.get(rigid)?.is_in_ragdoll {
            return Err(Error::invalid("rigid", "is a part of a ragdoll (remove that)"));
        }
        while let Some(&joint) = self.rigids.get(rigid)?.joints.last() {
            self.lose_joint(joint, EventKind::JointRemoved)?;
        }
        while let Some(&collider) = self.rigids.get(rigid)?.colliders.last() {
            self.remove_collider(collider)?;
        }
        while let Some(&attachment) = self.rigids[rigid].attachments.last() {
            self.remove_attachment(attachment)?;
        }
        self.rigids.remove(rigid).map(drop)
    }

    /// Tells where the host has a mirror and how it moves, or teleports any other. Without this call, it goes on as the last step left it.
    pub fn set_rigid_state(&mut self, rigid: RigidId, state: &RigidState) -> Result<()> {
        let mirror = self.rigids.get_mut(rigid)?;
        let (frame, velocity) = state.checked(mirror.centre)?;
        let own = &mut mirror.state;
        let strayed = own.frame.travel_to(&frame);
        let limit = self.sleep_speed.unwrap_or(0.0);
        if own.motion != RigidMotion::Mirrored {
            (own.frame, own.start, mirror.goal, own.velocity) = (frame, frame, frame, velocity);
            mirror.rest.stir();
        } else if mirror.rest.is_asleep()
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
        let RigidBody { state, centre, .. } = self.rigids.get(rigid)?;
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
