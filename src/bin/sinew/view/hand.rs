//! The mouse's hold on a body: a spring, whose far end follows the pointer at the depth where it took hold.

use sinew::{GrabDesc, GrabId, Hit};

use super::orbit::Ray;
use crate::failure::Result;
use crate::geometry::{Bounds, Vector};
use crate::simulation::Simulation;

/// Of the patch that is held, as a share of the body's diagonal.
const RADIUS: f64 = 0.1;
/// A body's weight on Earth stretches the spring by this share of its diagonal.
const GIVE: f64 = 0.01;
/// In m/s².
const EARTH: f64 = 9.81;
/// The most force, in weights. It keeps a wild pull from tearing a pinned body through itself.
const STRENGTH: f64 = 30.0;

pub struct Hand {
    pub body: usize,
    pub target: Vector,
    grab: GrabId,
    /// The point that is held, and the count of tears when it was taken.
    hit: Hit,
    tears: u64,
}

impl Hand {
    /// Takes the first body along `ray`, if there is one, with the [grip](super::session::Session::grip).
    pub fn take(simulation: &mut Simulation, ray: Ray, grip: Option<f64>) -> Result<Option<Self>> {
        let hit =
            simulation.world().cast_ray(ray.origin.into(), ray.direction.into(), f64::INFINITY, u32::MAX)?;
        let Some((hit, body)) = hit.zip(hit.and_then(|hit| simulation.owner_of(hit.body))) else {
            return Ok(None);
        };
        let asset = simulation.world().asset(hit.body)?;
        let (diagonal, weight) = (Bounds::of_mesh(asset.mesh()).size().norm(), asset.mass() * EARTH);
        let mut desc = GrabDesc::default();
        (desc.handle, desc.radius) = (Some(hit.handle), RADIUS * diagonal);
        (desc.stiffness, desc.max_force) = (weight / (GIVE * diagonal), STRENGTH * weight);
        if let Some(stiffness) = grip {
            (desc.radius, desc.stiffness, desc.max_force) = (0.0, stiffness, GrabDesc::default().max_force);
        }
        let grab = simulation.world_mut().add_grab(hit.body, &desc)?;
        Ok(Some(Self { body, target: hit.point.into(), grab, hit, tears: simulation.tears() }))
    }

    /// Moves the target onto `ray`, across the line of `sight`. It is `None` if a reset has made the hand let go.
    pub fn follow(mut self, simulation: &mut Simulation, ray: Ray, sight: Vector) -> Option<Self> {
        let depth = (self.target - ray.origin).dot(&sight);
        self.target = ray.origin + ray.direction * depth / ray.direction.dot(&sight);
        if simulation.world_mut().move_grab(self.grab, self.target.into()).is_err() {
            self.let_go(simulation);
            return None;
        }
        Some(self)
    }

    pub fn taken_at(&self) -> Vector {
        self.hit.point.into()
    }

    pub fn let_go(self, simulation: &mut Simulation) {
        // The only failure is a grab that a reset has removed already.
        let _ = simulation.world_mut().remove_grab(self.grab);
    }

    /// The point of the body that is held. A tear loses track of it, though the spring holds on.
    pub fn held(&self, simulation: &Simulation) -> Result<Vector> {
        if simulation.tears() != self.tears {
            return Ok(self.target);
        }
        Ok(simulation.world().handle_position(self.hit.body, self.hit.handle)?.into())
    }
}
