//! Who takes part in a step: the bodies that are awake, and all that those can touch.
//!
//! It is a search outwards from them. A sleeper that one touches wakes and joins. So does a rigid body, with
//! whatever holds it up.

use super::pairs::Key;
use super::{Actor, Party, Stepper};
use crate::collision;
use crate::mesh::Aabb;
use crate::reduced::Surface;
use crate::solver::RigidMotion;
use crate::world::{BodyId, ColliderId, Filter, RigidId, World};

impl World {
    /// Wakes the sleepers that something has moved into or away from.
    pub(super) fn wake_the_disturbed(&mut self) {
        for index in 0..self.stepper.pairs.len() {
            let pair = &self.stepper.pairs[index];
            let key = pair.key;
            if !pair.manifold.contacts.is_empty() && key.iter().any(|&party| self.is_active(party)) {
                for party in key {
                    self.actor_of(party).into_iter().for_each(|actor| self.rest_mut(actor).rouse());
                }
            }
        }
    }

    /// Seats every actor, joins those that may touch, and lists their pairs but for those with fixed colliders.
    pub(super) fn meet(&mut self) {
        self.stepper.seats.clear();
        self.stepper.met.clear();
        for index in 0..self.bodies.len() {
            let body = self.bodies.id_at(index);
            if !self.bodies[body].rest.is_asleep() {
                self.seat(Actor::Body(body));
            }
        }
        for index in 0..self.rigids.len() {
            let rigid = self.rigids.id_at(index);
            if self.rigids[rigid].pulls() {
                self.seat(Actor::Rigid(rigid));
            }
        }
        for index in 0..self.stepper.active_colliders.len() {
            self.meet_sleepers(self.stepper.active_colliders[index]);
            self.meet_rigid_sleepers(self.stepper.active_colliders[index]);
        }
        for index in 0..self.stepper.seats.len() {
            if let Actor::Body(body) = self.stepper.seats[index].actor {
                self.spread_kick(body);
            }
        }
        let mut next = 0;
        while let Some(seat) = self.stepper.seats.get(next) {
            match seat.actor {
                Actor::Body(body) => self.meet_body(body),
                Actor::Rigid(rigid) => self.meet_rigid(rigid),
            }
            next += 1;
        }
    }

    /// Lists the pairs with fixed colliders, as far out as anything in an island could throw its members.
    pub(super) fn meet_fixed_colliders(&mut self) {
        for index in 0..self.stepper.seats.len() {
            let seat = self.stepper.seats[index];
            let throw = 2.0 * self.stepper.islands[seat.island as usize].travel;
            match seat.actor {
                Actor::Body(body) => {
                    // A body that is crushed can spring out by its own size in one step.
                    let bounds =
                        self.bodies[body].bounds.grown(throw + self.bodies[body].asset.model().radius);
                    self.meet_fixed(Party::Body(body), bounds);
                }
                Actor::Rigid(rigid) => {
                    for part in 0..self.rigids[rigid].colliders.len() {
                        let collider = self.rigids[rigid].colliders[part];
                        if !self.colliders[collider].is_trigger {
                            self.meet_fixed(Party::Collider(collider), self.padded(collider).grown(throw));
                        }
                    }
                }
            }
        }
    }

    fn meet_fixed(&mut self, party: Party, bounds: Aabb) {
        self.for_each_collider(party, bounds, |world, collider| {
            let own = &world.colliders[collider];
            if own.mount.is_none() && !own.is_trigger && !world.is_kinematic(party) {
                world.stepper.met.push([party, Party::Collider(collider)]);
            }
        });
    }

    /// Tells the bodies in the way of a fast one how far it may knock them, so that they look that far.
    fn spread_kick(&mut self, body: BodyId) {
        let own = &self.bodies[body];
        let (drift, margin) = (own.drift, own.asset.envelope().reach.margin);
        if drift.norm() > margin {
            self.for_each_body(Party::Body(body), own.bounds, |world, other| {
                let other = &mut world.bodies[other];
                other.kick = other.kick.max((drift - other.drift).norm());
            });
        }
    }

    fn meet_body(&mut self, body: BodyId) {
        let (party, actor) = (Party::Body(body), Actor::Body(body));
        self.for_each_collider(party, self.bodies[body].bounds, |world, collider| {
            let (own, key) = (&world.colliders[collider], [party, Party::Collider(collider)]);
            if own.is_trigger {
                return world.stepper.met.push(key);
            }
            let (travel, mount) = (own.travel, own.mount);
            if mount.is_none_or(|(rigid, _)| world.link(key, actor, Actor::Rigid(rigid))) {
                world.bodies[body].kick = world.bodies[body].kick.max(travel);
            }
        });
        let own = &self.bodies[body];
        self.for_each_body(party, own.bounds.grown(own.kick), |world, other| {
            let key = [body.min(other), body.max(other)].map(Party::Body);
            // A body is paired with itself also when another could press its cells flat.
            if (other != body || world.bodies[body].desc.self_collision)
                && !world.are_parting([body, other])
                && world.link(key, actor, Actor::Body(other))
            {
                world.stepper.met.extend(key.map(|party| [party; 2]));
            }
        });
        self.meet_attached(actor);
    }

    fn meet_rigid(&mut self, rigid: RigidId) {
        for part in 0..self.rigids[rigid].colliders.len() {
            let collider = self.rigids[rigid].colliders[part];
            self.meet_sleepers(collider);
            if self.colliders[collider].is_trigger {
                continue;
            }
            self.for_each_collider(Party::Collider(collider), self.padded(collider), |world, other| {
                let (own, them) = (Party::Collider(collider), Party::Collider(other));
                let mount = world.colliders[other].mount.map(|(rigid, _)| rigid);
                if world.colliders[other].is_trigger {
                    if world.rigids[rigid].is_owned() && mount != Some(rigid) {
                        world.stepper.met.push([own, them]);
                    }
                } else if let Some(other_rigid) = mount.filter(|&other| other != rigid)
                    && !(world.is_kinematic(own) && world.is_kinematic(them))
                    && !world.has_met(other_rigid, rigid)
                {
                    let key = [collider.min(other), collider.max(other)].map(Party::Collider);
                    world.link(key, Actor::Rigid(rigid), Actor::Rigid(other_rigid));
                }
            });
        }
        self.meet_attached(Actor::Rigid(rigid));
        for index in 0..self.rigids[rigid].joints.len() {
            for end in self.joints[self.rigids[rigid].joints[index]].ends().filter(|&end| end != rigid) {
                let seats = [rigid, end].map(|own| self.seat(Actor::Rigid(own)));
                self.stepper.join(seats);
            }
        }
    }

    /// Whether `first` has had its turn before `second`, both being the world's own.
    fn has_met(&self, first: RigidId, second: RigidId) -> bool {
        let [first, second] = [first, second].map(|own| &self.rigids[own]);
        first.is_owned()
            && second.is_owned()
            && first.rest.seat.is_some()
            && first.rest.seat < second.rest.seat
    }

    fn is_kinematic(&self, party: Party) -> bool {
        matches!(self.actor_of(party), Some(Actor::Rigid(own)) if self.rigids[own].state.motion == RigidMotion::Kinematic)
    }

    /// Seats the world's own rigid bodies that sleep near a collider which the host moves.
    fn meet_rigid_sleepers(&mut self, collider: ColliderId) {
        let own = &self.colliders[collider];
        if own.mount.is_some_and(|(rigid, _)| self.rigids[rigid].is_owned()) || self.rigids.len() == 0 {
            return;
        }
        self.for_each_collider(Party::Collider(collider), own.bounds, |world, other| {
            if let Some((rigid, _)) = world.colliders[other].mount
                && world.rigids[rigid].is_owned()
                && world.colliders[collider].placed().may_reach(&world.colliders[other].bounds)
            {
                world.seat(Actor::Rigid(rigid));
            }
        });
    }

    /// A collider's box, with room for the gap that the host's own contacts leave.
    fn padded(&self, collider: ColliderId) -> Aabb {
        self.colliders[collider].bounds.grown(0.02 * self.colliders[collider].extent())
    }

    fn meet_sleepers(&mut self, collider: ColliderId) {
        let party = Party::Collider(collider);
        self.for_each_body(party, self.colliders[collider].bounds, |world, body| {
            let key = [Party::Body(body), party];
            if !world.bodies[body].rest.is_asleep()
                || !world.colliders[collider].placed().may_reach(&world.bodies[body].bounds)
            {
                return;
            }
            if world.colliders[collider].is_trigger {
                world.stepper.met.push(key);
            } else if !world.is_attached(Actor::Body(body), world.actor_of(party)) && world.touches(key) {
                world.seat(Actor::Body(body));
            }
        });
    }

    fn meet_attached(&mut self, actor: Actor) {
        for index in 0..self.attachments_of(actor).len() {
            let attachment = &self.attachments[self.attachments_of(actor)[index]];
            let ends = [Actor::Body(attachment.body), attachment.other].map(|actor| self.seat(actor));
            self.stepper.join(ends);
        }
    }

    fn attachments_of(&self, actor: Actor) -> &[crate::world::AttachmentId] {
        match actor {
            Actor::Body(body) => &self.bodies[body].attachments,
            Actor::Rigid(rigid) => &self.rigids[rigid].attachments,
        }
    }

    /// Whether an attachment or a joint keeps the two from colliding.
    fn is_attached(&self, own: Actor, other: Option<Actor>) -> bool {
        if let (Actor::Rigid(own), Some(Actor::Rigid(other))) = (own, other) {
            let mut joints = self.rigids[own].joints.iter().map(|&joint| &self.joints[joint]);
            return self.rigids[own].neighbours.contains(&other)
                || joints.any(|joint| !joint.collide && joint.ends().any(|end| end == other));
        }
        self.attachments_of(own).iter().map(|&id| &self.attachments[id]).any(|attachment| {
            let ends = [Actor::Body(attachment.body), attachment.other];
            !attachment.collide && other.is_some_and(|other| other != own && ends.contains(&other))
        })
    }

    /// Lists a pair of a seated actor and another, unless that sleeps untouched. Returns whether it did.
    fn link(&mut self, key: Key, own: Actor, other: Actor) -> bool {
        if self.is_attached(own, Some(other)) || self.rest(other).is_asleep() && !self.touches(key) {
            return false;
        }
        let ends = [own, other].map(|actor| self.seat(actor));
        self.stepper.join(ends);
        self.stepper.met.push(key);
        true
    }

    /// Whether a pair with a sleeper in it has contacts, or is about to.
    fn touches(&mut self, key: Key) -> bool {
        if self.find_pair(key).is_some_and(|pair| !pair.manifold.contacts.is_empty()) {
            return true;
        }
        for party in key {
            if let Party::Body(body) = party
                && let own = &mut self.bodies[body]
                && own.rest.is_started
            {
                if own.kick > own.asset.envelope().reach.margin {
                    return true;
                }
                own.soft(self.gravity).sweep(true);
            }
        }
        let surface = |body: BodyId| {
            let own = &self.bodies[body];
            own.problem(self.gravity).surface(&own.motion, &own.work)
        };
        let Stepper { touches, rooms, .. } = &mut self.stepper;
        touches.clear();
        match key {
            [Party::Body(first), Party::Body(second)] => {
                let both = [first, second].map(surface);
                let [first, second] = Surface::pair(&both, rooms, true);
                collision::untangle(&first, &second, false, touches);
                collision::between_bodies(&first, &second, touches);
            }
            [Party::Body(body), Party::Collider(collider)] => {
                let solid = self.colliders[collider].placed();
                collision::with_solid(&surface(body).near_solid(&mut rooms[0], &solid), &solid, touches)
            }
            _ => return true,
        }
        !touches.is_empty()
    }

    fn filter_of(&self, party: Party) -> Filter {
        match party {
            Party::Body(body) => self.bodies[body].filter,
            Party::Collider(collider) => self.colliders[collider].filter,
        }
    }

    /// Visits the bodies in `bounds` that `party` collides with, and itself if it is one.
    fn for_each_body(&mut self, party: Party, bounds: Aabb, mut visit: impl FnMut(&mut Self, BodyId)) {
        let (tree, filter) = (std::mem::take(&mut self.stepper.near_bodies), self.filter_of(party));
        tree.overlapping(&bounds, |body| {
            if party == Party::Body(body) || filter.meets(self.bodies[body].filter) {
                visit(self, body);
            }
        });
        self.stepper.near_bodies = tree;
    }

    fn for_each_collider(
        &mut self,
        party: Party,
        bounds: Aabb,
        mut visit: impl FnMut(&mut Self, ColliderId),
    ) {
        let (tree, filter) = (std::mem::take(&mut self.stepper.near_colliders), self.filter_of(party));
        let mut offer = |world: &mut Self, collider: ColliderId| {
            if filter.meets(world.colliders[collider].filter) {
                visit(world, collider);
            }
        };
        tree.overlapping(&bounds, |collider| offer(self, collider));
        self.stepper.near_colliders = tree;
        for index in 0..self.stepper.planes.len() {
            let plane = self.stepper.planes[index];
            if self.colliders[plane].placed().may_reach(&bounds) {
                offer(self, plane);
            }
        }
    }
}
