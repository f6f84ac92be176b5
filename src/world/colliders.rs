//! Colliders: solids that bodies cannot enter, and triggers that only notice them.

use super::rigids::MASSES;
use super::stepping::Party;
use super::{ColliderId, Filter, Pose, RigidId, World};
use crate::collision::{Mass, Moving, Placed, Shape, Solid, check_friction};
use crate::error::{Error, Result, check_count, check_range};
use crate::heap::heap;
use crate::limits::MAX_COLLIDERS;
use crate::math::{Frame, Vector};
use crate::mesh::Aabb;

/// How to make a collider.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ColliderDesc {
    /// Default: the ground below y = 0.
    pub shape: Shape,
    /// Places the shape in the world, or on its rigid body.
    pub pose: Pose,
    /// Coulomb's coefficient. A contact uses the geometric mean of its two sides. Default: 0.5.
    pub friction: f64,
    /// The share of its speed that a rigid body bounces off with. A contact uses the greater of its two sides. Default: 0.
    pub restitution: f64,
    /// In kg/m³. A rigid body has the mass of its colliders that have one, if any do. Default: 0.
    pub density: f64,
    /// Which bodies it meets. Default: all.
    pub filter: Filter,
    /// Bodies pass through it, and the host hears of that by events.
    pub trigger: bool,
    /// The rigid body that it is a part of. With `None`, only the host moves it.
    pub rigid: Option<RigidId>,
}

impl Default for ColliderDesc {
    fn default() -> Self {
        Self {
            shape: Shape::Plane { normal: [0.0, 1.0, 0.0], offset: 0.0 },
            pose: Pose::default(),
            friction: 0.5,
            restitution: 0.0,
            density: 0.0,
            filter: Filter::default(),
            trigger: false,
            rigid: None,
        }
    }
}

pub(super) struct Collider {
    pub solid: Solid,
    pub friction: f64,
    pub restitution: f64,
    /// What it adds to its rigid body, in the coordinates of that.
    pub mass: Option<Mass>,
    pub filter: Filter,
    pub is_trigger: bool,
    /// Its rigid body, and its place about that body's centre of mass.
    pub mount: Option<(RigidId, Frame)>,
    /// At the start and at the end of the step.
    pub frames: [Frame; 2],
    /// Where the host has put it. A step that ends before the host's time gets only part of the way.
    pub goal: Frame,
    /// Around it over the step, and the furthest that a point of it goes.
    pub bounds: Aabb,
    pub travel: f64,
    /// It has appeared, jumped or changed since the last step.
    pub is_stirred: bool,
}

heap!(Collider: solid);

impl Collider {
    pub fn placed(&self) -> Placed<'_> {
        Placed::new(&self.solid, self.frames)
    }

    pub fn set_frames(&mut self, frames: [Frame; 2]) {
        self.frames = frames;
        let [start, end] = self.placed().bounds();
        let turn = (frames[1].rotation / frames[0].rotation).angle();
        self.travel = (frames[1].origin - frames[0].origin).norm() + turn * self.extent();
        self.bounds = start.union(end);
    }

    /// How far it reaches from its origin. A plane has no end, and counts as a metre.
    pub fn extent(&self) -> f64 {
        self.solid.bounds.map_or(1.0, |bounds| bounds.low.abs().sup(&bounds.high.abs()).norm())
    }

    pub fn is_active(&self) -> bool {
        self.is_stirred || self.frames[0] != self.frames[1]
    }
}

impl World {
    /// Adds a collider. It wakes the bodies that it touches.
    pub fn add_collider(&mut self, desc: &ColliderDesc) -> Result<ColliderId> {
        check_count("colliders", self.colliders.len() + 1, MAX_COLLIDERS)?;
        check_friction(desc.friction)?;
        check_range("restitution", desc.restitution, 0.0..=1.0, "a tennis ball has about 0.75")?;
        check_range("density", desc.density, 0.0..=1e9, "in kg/m³: water has 1000")?;
        let (frame, solid) = (desc.pose.to_frame(Vector::zeros())?, Solid::new(&desc.shape)?);
        let mut collider = Collider {
            solid,
            friction: desc.friction,
            restitution: desc.restitution,
            mass: None,
            filter: desc.filter,
            is_trigger: desc.trigger,
            mount: None,
            frames: [frame; 2],
            goal: frame,
            bounds: Aabb::everywhere(),
            travel: 0.0,
            is_stirred: true,
        };
        collider.set_frames([frame; 2]);
        if let Some(rigid) = desc.rigid {
            let own = self.rigids.get(rigid)?;
            if !collider.solid.is_finite() {
                return Err(Error::invalid("shape", "has no end, so it cannot be a part of a rigid body"));
            }
            collider.mount = Some((rigid, Frame { origin: frame.origin - own.centre, ..frame }));
            if desc.density > 0.0 {
                let mass = collider.solid.mass(desc.density)?;
                check_range("mass", mass.mass, MASSES, "in kg, from the shape and its density")?;
                collider.mass = Some(mass.placed(frame));
            }
        } else if desc.density > 0.0 {
            return Err(Error::invalid("density", "is only for a part of a rigid body"));
        }
        let id = self.colliders.insert(collider);
        if let Some(rigid) = desc.rigid {
            self.rigids[rigid].colliders.push(id);
            self.weigh_rigid(rigid);
        }
        self.stepper.forget_layout(Party::Collider(id));
        Ok(id)
    }

    /// Removes a collider. What rested on it wakes, and its contacts end with events.
    pub fn remove_collider(&mut self, collider: ColliderId) -> Result<()> {
        if let Some((rigid, _)) = self.colliders.remove(collider)?.mount {
            self.rigids[rigid].colliders.retain(|&own| own != collider);
            self.weigh_rigid(rigid);
        }
        self.drop_pairs_of(Party::Collider(collider));
        Ok(())
    }

    /// Moves a collider to `pose` over the next `step` or `advance`. Bodies feel the speed of that, in friction too.
    pub fn move_collider(&mut self, collider: ColliderId, pose: &Pose) -> Result<()> {
        let (collider, frame) = self.free_collider(collider, pose)?;
        collider.goal = frame;
        Ok(())
    }

    /// Puts a collider at `pose` at once, with no speed. Bodies that it lands in come out gently.
    pub fn teleport_collider(&mut self, collider: ColliderId, pose: &Pose) -> Result<()> {
        let (collider, frame) = self.free_collider(collider, pose)?;
        (collider.goal, collider.is_stirred) = (frame, true);
        collider.set_frames([frame; 2]);
        Ok(())
    }

    /// Changes which bodies a collider meets.
    pub fn set_collider_filter(&mut self, collider: ColliderId, filter: Filter) -> Result<()> {
        let collider = self.colliders.get_mut(collider)?;
        (collider.is_stirred, collider.filter) = (collider.is_stirred || collider.filter != filter, filter);
        Ok(())
    }

    fn free_collider(&mut self, collider: ColliderId, pose: &Pose) -> Result<(&mut Collider, Frame)> {
        let collider = self.colliders.get_mut(collider)?;
        if collider.mount.is_some() {
            return Err(Error::invalid("collider", "is a part of a rigid body: set the state of that"));
        }
        Ok((collider, pose.to_frame(Vector::zeros())?))
    }
}
