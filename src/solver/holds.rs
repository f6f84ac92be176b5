//! Pins, guides, grabs and ties to bones: all that holds a point of a body to a place that the host gives.

use super::{Model, Placement};
use crate::collision::Site;
use crate::heap::heap;
use crate::math::{Frame, Vector, best_fit};

/// All vectors are in world coordinates.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hold {
    pub node: u32,
    /// A point of the surface that is held instead of the node.
    pub site: Option<Site>,
    /// The key of its grab.
    pub owner: u64,
    /// Where the point is held at the end of the step.
    pub anchor: Vector,
    /// Where the host has put the anchor. A step that ends before the host's time gets only part of the way.
    pub goal: Vector,
    /// The anchor, while a midpoint step has that at its middle.
    pub end: Vector,
    /// Of a guide, which pushes only this way and leaves the node free across it. Otherwise zero.
    pub normal: Vector,
    /// Of a guide's anchor.
    pub velocity: Vector,
    /// Of a thin body's tie: how far the node may go from the anchor.
    pub leash: Option<f64>,
    /// In N/m. It is infinite for a pin.
    pub stiffness: f64,
    /// The most force.
    pub limit: f64,
    /// The force that it last gave.
    pub force: Vector,
}

impl Hold {
    pub fn pin(node: u32, anchor: Vector) -> Self {
        Self::spring(node, anchor, f64::INFINITY, f64::INFINITY)
    }

    pub fn spring(node: u32, anchor: Vector, stiffness: f64, limit: f64) -> Self {
        Self { node, anchor, goal: anchor, stiffness, limit, ..Self::default() }
    }

    /// What acts on a node at `position`: for a leash, a guide that touches the sphere which it allows.
    pub(super) fn acting_at(&self, position: impl FnOnce() -> Vector) -> Self {
        let Some(leash) = self.leash.filter(|&leash| leash > 0.0) else { return *self };
        let outwards = (position() - self.anchor).try_normalize(0.0).unwrap_or(Vector::y());
        Self { anchor: self.anchor + outwards * leash, normal: -outwards, limit: 0.0, ..*self }
    }

    /// The part of a way that it does not leave free.
    pub fn held_part(&self, way: Vector) -> Vector {
        if self.normal == Vector::zeros() { way } else { self.normal * self.normal.dot(&way) }
    }
}

/// Where the host holds the frame of a reduced body that has pins.
#[derive(Clone, Copy)]
pub struct Base {
    /// As those of a [`Hold`].
    pub anchor: Frame,
    pub goal: Frame,
}

impl Base {
    pub fn at(frame: Frame) -> Self {
        Self { anchor: frame, goal: frame }
    }

    /// Moves the goal so that points of the frame come nearest to their places in the world.
    pub fn follow(&mut self, points: impl Iterator<Item = (Vector, Vector)> + Clone) {
        let (goal, pairs) = (self.goal, points.map(|(local, place)| (local, self.goal.to_local(place), 1.0)));
        let size = pairs.clone().map(|(local, ..)| local.norm()).fold(0.0, f64::max);
        // A host that repeats its places must not keep the body awake with their rounding.
        let (fit, least) = (best_fit(pairs), 1e-9 * size + 1e-15 * goal.origin.norm());
        if fit.origin.norm() + fit.rotation.imag().norm() * size > least {
            self.goal = goal.after(fit);
        }
    }
}

/// All that holds one body.
#[derive(Default)]
pub struct Holds {
    /// Pins that are left out of the body's factor, by node. They leave it no rigid motion.
    pub held: Vec<Hold>,
    /// What a reduced body has in their place.
    pub base: Option<Base>,
    /// The other pins, by node.
    pub pins: Vec<Hold>,
    /// A direction that is held takes two, with opposite normals.
    pub guides: Vec<Hold>,
    pub grabs: Vec<Hold>,
    /// One for each of the asset's ties while the body follows its bones, and else none.
    pub ties: Vec<Hold>,
}

heap!(Holds: held, pins, guides, grabs, ties);

impl Holds {
    /// Whether the body's rigid motion is for the solver to find.
    pub fn is_free(&self) -> bool {
        self.held.is_empty() && self.base.is_none()
    }

    /// Those that the solver must find a force for.
    pub fn active(&self) -> impl Iterator<Item = &Hold> {
        self.pins.iter().chain(&self.guides).chain(&self.grabs).chain(&self.ties)
    }

    pub(super) fn active_mut(&mut self) -> impl Iterator<Item = &mut Hold> {
        self.pins.iter_mut().chain(&mut self.guides).chain(&mut self.grabs).chain(&mut self.ties)
    }

    pub fn all_pins(&self) -> impl Iterator<Item = &Hold> {
        self.held.iter().chain(&self.pins)
    }

    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut Hold> {
        self.held
            .iter_mut()
            .chain(&mut self.pins)
            .chain(&mut self.guides)
            .chain(&mut self.grabs)
            .chain(&mut self.ties)
    }

    /// Puts each pinned node exactly on its anchor, wherever the iterations left it.
    pub(super) fn enforce_pins(&self, model: &Model, trial: &mut Placement) {
        let solid = || self.pins.iter().filter(|pin| model.node_mass(pin.node as usize) > 0.0);
        let misses = solid().map(|pin| pin.anchor - trial.position(model, pin.node as usize));
        let miss = misses.sum::<Vector>() / solid().count().max(1) as f64;
        if self.held.is_empty() {
            // After a yank that the iterations could not follow, moving only the nodes would knot the body.
            trial.frame.origin += miss - miss.cap_magnitude(0.1 * model.spacing);
        }
        for (tie, leash) in self.ties.iter().filter_map(|tie| Some((tie, tie.leash?))) {
            let way = trial.position(model, tie.node as usize) - tie.anchor;
            if way.norm() > leash {
                trial.put(model, tie.node as usize, tie.anchor + way * (leash / way.norm()));
            }
        }
        for guide in &self.guides {
            let position = trial.position(model, guide.node as usize);
            trial.put(model, guide.node as usize, position + guide.held_part(guide.anchor - position));
        }
        self.all_pins().for_each(|pin| trial.put(model, pin.node as usize, pin.anchor));
    }
}
