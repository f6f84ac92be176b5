//! Pairs of things that are near each other, their contacts from step to step, and the events that those give.

use super::Actor;
use crate::collision;
use crate::heap::heap;
use crate::math::Vector;
use crate::solver::{self, Manifold};
use crate::world::{BodyId, ColliderId, Event, EventKind, World};

/// Two bodies are tested for a tangle when they meet, and then once in this many steps.
const TANGLE_PERIOD: u64 = 32;
/// A contact of a rigid body lasts while its gap is within this share of the radius.
const RIGID_RIM: f64 = 0.02;
/// Pairs that have parted are kept for their memory, until there are this many more of them than of the others.
const SPARE_PAIRS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Party {
    Body(BodyId),
    Collider(ColliderId),
}

/// A body comes before a collider, and a rigid body's collider before a fixed one. Otherwise they are in order.
pub type Key = [Party; 2];

pub struct Pair {
    pub key: Key,
    pub manifold: Manifold,
    /// It takes part in this step.
    pub is_live: bool,
    /// For how many steps before that it has.
    age: u64,
    /// The host has heard that it began, and this is the event for its end.
    ending: Option<Event>,
}

heap!(Pair: manifold);

impl World {
    pub(super) fn find_pair(&self, key: Key) -> Option<&Pair> {
        let pairs = &self.stepper.pairs;
        pairs.binary_search_by_key(&key, |pair| pair.key).ok().map(|index| &pairs[index])
    }

    pub(super) fn actor_of(&self, party: Party) -> Option<Actor> {
        match party {
            Party::Body(body) => Some(Actor::Body(body)),
            Party::Collider(collider) => self.colliders[collider].mount.map(|(rigid, _)| Actor::Rigid(rigid)),
        }
    }

    pub(super) fn is_trigger(&self, party: Party) -> bool {
        matches!(party, Party::Collider(collider) if self.colliders[collider].is_trigger)
    }

    /// Whether it can have left what it touched.
    pub(super) fn is_active(&self, party: Party) -> bool {
        let has_changed = matches!(party, Party::Collider(collider) if self.colliders[collider].is_active());
        has_changed || self.actor_of(party).is_some_and(|actor| !self.rest(actor).is_asleep())
    }

    /// Makes the pairs that were met live, and no others.
    pub(super) fn renew_pairs(&mut self) {
        let stepper = &mut self.stepper;
        stepper.met.sort_unstable();
        stepper.met.dedup();
        let (known, mut next) = (stepper.pairs.len(), 0);
        for index in 0..known {
            let pair = &mut stepper.pairs[index];
            let new = next..next + stepper.met[next..].iter().take_while(|&&key| key < pair.key).count();
            let was_live = std::mem::replace(&mut pair.is_live, stepper.met.get(new.end) == Some(&pair.key));
            pair.age = if was_live { pair.age + 1 } else { 0 };
            // The id spreads the tests of a pile over the steps.
            let phase = if let Party::Body(body) = pair.key[0] { body.to_bits() % TANGLE_PERIOD } else { 0 };
            pair.manifold.may_be_tangled |= !was_live || pair.age % TANGLE_PERIOD == phase;
            next = new.end + usize::from(pair.is_live);
            stepper.pairs.extend(stepper.met[new].iter().map(|&key| Pair::new(key)));
        }
        stepper.pairs.extend(stepper.met[next..].iter().map(|&key| Pair::new(key)));
        if stepper.pairs.len() > known {
            let is_in_use =
                |pair: &Pair| pair.is_live || pair.ending.is_some() || !pair.manifold.contacts.is_empty();
            if stepper.pairs.len()
                > 2 * stepper.pairs.iter().filter(|pair| is_in_use(pair)).count() + SPARE_PAIRS
            {
                stepper.pairs.retain(is_in_use);
            }
            stepper.pairs.sort_unstable_by_key(|pair| pair.key);
        }
    }

    /// Sums each body's contact force, and tells the host what has begun and ended.
    pub(super) fn report_pairs(&mut self) {
        let mut pairs = std::mem::take(&mut self.stepper.pairs);
        for pair in &mut pairs {
            if !pair.is_live {
                let is_in_use = pair.ending.is_some() || !pair.manifold.contacts.is_empty();
                if is_in_use && pair.key.iter().any(|&party| self.is_active(party)) {
                    pair.manifold.contacts.clear();
                    pair.ending.take().into_iter().for_each(|event| self.events.push(event));
                }
            } else {
                let state = match pair.key {
                    [first, second] if first == second => continue,
                    [Party::Body(body), other @ Party::Collider(trigger)] if self.is_trigger(other) => {
                        self.state_of_trigger(body, trigger)
                    }
                    [Party::Body(body), _] => self.state_of_contact(pair, body),
                    [Party::Collider(own), Party::Collider(other)] => self.state_of_rigid(pair, own, other),
                    [Party::Collider(_), Party::Body(_)] => continue,
                };
                match (state, pair.ending.is_some()) {
                    (State::Apart, _) => {
                        pair.ending.take().into_iter().for_each(|event| self.events.push(event))
                    }
                    (State::Near, _) => {}
                    (State::Together(event, kind), has_begun) => {
                        if !has_begun {
                            self.events.push(event);
                        }
                        pair.ending = Some(Event { kind, impulse: [0.0; 3], ..event });
                    }
                }
            }
        }
        self.stepper.pairs = pairs;
    }

    fn state_of_contact(&mut self, pair: &Pair, body: BodyId) -> State {
        let (mut impulse, mut normal, mut arm, mut pressure) =
            (Vector::zeros(), Vector::zeros(), Vector::zeros(), 0.0);
        let (origin, rim) =
            (self.bodies[body].motion.now.frame.origin, self.bodies[body].asset.envelope().reach.rim());
        for contact in &pair.manifold.contacts {
            let push = contact.force.dot(&contact.touch.normal).max(0.0);
            (impulse, normal) = (impulse + contact.impulse, normal + contact.touch.normal * push);
            (arm, pressure) = (arm + (contact.point - origin) * push, pressure + push);
        }
        self.bodies[body].contact_force += impulse / self.step;
        let (other_body, collider) = match pair.key[1] {
            Party::Body(other) => {
                self.bodies[other].contact_force -= impulse / self.step;
                (Some(other), None)
            }
            Party::Collider(collider) => {
                if self.colliders[collider].mount.is_none()
                    && self.colliders[collider].is_active()
                    && pressure > 0.0
                {
                    self.bodies[body].rest.stir();
                }
                (None, Some(collider))
            }
        };
        if pressure == 0.0 {
            return if pair.manifold.contacts.iter().any(|contact| contact.gap < rim) {
                State::Near
            } else {
                State::Apart
            };
        }
        let normal = normal.try_normalize(0.0).unwrap_or(pair.manifold.contacts[0].touch.normal).into();
        let event = Event::new(EventKind::ContactBegin, origin + arm / pressure);
        State::Together(
            Event { body: Some(body), other_body, collider, normal, impulse: impulse.into(), ..event },
            EventKind::ContactEnd,
        )
    }

    fn state_of_trigger(&mut self, body: BodyId, trigger: ColliderId) -> State {
        let (own, collider) = (&mut self.bodies[body], &self.colliders[trigger]);
        let event = Event::new(EventKind::TriggerEnter, own.motion.now.frame.origin);
        // Backwards in time, so that it counts where the body is now, and all that it passed on the way.
        let solid = collision::Placed::new(&collider.solid, [collider.frames[1], collider.frames[0]]);
        let surface = own.swept_backwards();
        if !collision::overlaps(
            &surface.near_solid(&mut self.stepper.rooms[0], &solid),
            &solid,
            &mut self.stepper.touches,
        ) {
            return State::Apart;
        }
        State::Together(Event { body: Some(body), collider: Some(trigger), ..event }, EventKind::TriggerExit)
    }

    /// The host knows the contacts between its own.
    fn state_of_rigid(&mut self, pair: &Pair, own: ColliderId, other: ColliderId) -> State {
        let [first, second] = [own, other].map(|collider| &self.colliders[collider]);
        let is_owned = [first, second]
            .iter()
            .flat_map(|collider| collider.mount)
            .any(|(rigid, _)| self.rigids[rigid].is_owned());
        let Some((rigid, offset)) = first.mount.filter(|_| is_owned) else { return State::Apart };
        let (state, mut event) =
            (&self.rigids[rigid].state, Event::new(EventKind::TriggerEnter, Vector::zeros()));
        (event.rigid, event.collider, event.point) = (Some(rigid), Some(other), state.frame.origin.into());
        if second.is_trigger {
            let placed = [(first, state.frame.after(offset)), (second, second.frames[1])]
                .map(|(own, frame)| collision::Placed::new(&own.solid, [frame; 2]));
            let (touches, reach) = (
                &mut self.stepper.touches,
                collision::Reach { margin: 0.0, ..collision::Reach::new(state.radius) },
            );
            touches.clear();
            collision::between_solids(&placed[0], &placed[1], &reach, &mut self.stepper.points, touches);
            return if touches.iter().any(|touch| touch.start_gap <= 0.0) {
                State::Together(event, EventKind::TriggerExit)
            } else {
                State::Apart
            };
        }
        let contacts = &pair.manifold.contacts;
        let push = |contact: &solver::Contact| contact.impulse.dot(&contact.touch.normal).max(0.0);
        let pressure: f64 = contacts.iter().map(push).sum();
        if pressure == 0.0 {
            return if contacts.iter().any(|contact| contact.gap < RIGID_RIM * state.radius) {
                State::Near
            } else {
                State::Apart
            };
        }
        let sum = |part: &dyn Fn(&solver::Contact) -> Vector| contacts.iter().map(part).sum::<Vector>();
        (event.kind, event.point) =
            (EventKind::ContactBegin, sum(&|own| own.point * (push(own) / pressure)).into());
        event.normal = sum(&|own| own.touch.normal * push(own))
            .try_normalize(0.0)
            .unwrap_or(contacts[0].touch.normal)
            .into();
        event.impulse = sum(&|own| own.impulse).into();
        State::Together(event, EventKind::ContactEnd)
    }

    /// Ends the pairs of a body or a collider that has gone, and wakes what it touched.
    pub(in crate::world) fn drop_pairs_of(&mut self, gone: Party) {
        let mut pairs = std::mem::take(&mut self.stepper.pairs);
        for pair in pairs.extract_if(.., |pair| pair.key.contains(&gone)) {
            pair.ending.into_iter().for_each(|event| self.events.push(event));
            let others =
                pair.key.into_iter().filter(|&party| party != gone && !pair.manifold.contacts.is_empty());
            for other in others {
                self.actor_of(other).into_iter().for_each(|actor| self.rest_mut(actor).stir());
            }
        }
        self.stepper.pairs = pairs;
        self.stepper.forget_layout(gone);
    }

    /// Drops the warm start of a body that has jumped, and lets it be found inside another.
    pub(in crate::world) fn unsettle_pairs_of(&mut self, body: BodyId) {
        for pair in self.stepper.pairs.iter_mut().filter(|pair| pair.key.contains(&Party::Body(body))) {
            pair.manifold.contacts.iter_mut().for_each(|contact| contact.force = Vector::zeros());
            (pair.is_live, pair.manifold.is_tangled) = (false, false);
        }
    }
}

enum State {
    Apart,
    /// Near enough not to end a contact, but with no force to begin one.
    Near,
    /// The event for its beginning, and the kind of its end.
    Together(Event, EventKind),
}

impl Pair {
    fn new(key: Key) -> Self {
        Self {
            key,
            manifold: Manifold { may_be_tangled: true, ..Manifold::default() },
            is_live: true,
            age: 0,
            ending: None,
        }
    }
}
