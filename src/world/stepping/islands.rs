//! Islands: the groups of actors that may touch, each solved by one thread.

use super::{Actor, Party, Stepper};
use crate::heap::heap;
use crate::rigid::{Assembly, Joined, Pace, Workspace};
use crate::solver::{self, Island, Link, Outcome, Rigid, Side, Soft, Solver};
use crate::world::World;
use crate::world::warnings::Warning;

/// The memory that one thread steps islands in.
#[derive(Default)]
pub struct Scratch {
    soft: solver::Scratch,
    rigid: Workspace,
}

heap!(Scratch: soft, rigid);

/// An actor of the step.
#[derive(Clone, Copy)]
pub struct Seat {
    pub actor: Actor,
    /// An earlier seat of the same island, or its own for the first.
    parent: u32,
    pub island: u32,
    /// Among the island's members.
    member: u32,
}

#[derive(Clone, Copy, Default)]
pub struct Group {
    soft_count: usize,
    rigid_count: usize,
    link_count: usize,
    joint_count: usize,
    /// The furthest that a member, or what pushes it, goes in the step.
    pub travel: f64,
    pub is_still: bool,
    outcome: Outcome,
}

/// The islands' members and links, end to end. They borrow from the world, so between steps only their room is kept.
#[derive(Default)]
pub struct Lists<'a> {
    softs: Sorted<Soft<'a>>,
    rigids: Sorted<&'a mut Rigid>,
    links: Sorted<Link<'a>>,
    joints: Sorted<Joined<'a>>,
}

heap!(['a] Lists<'a>: softs, rigids, links, joints);

/// Items in the order of their island, and then of a member.
struct Sorted<T> {
    keyed: Vec<([u32; 2], T)>,
    items: Vec<T>,
}

heap!([T] Sorted<T>: keyed, items);

impl<T> Default for Sorted<T> {
    fn default() -> Self {
        Self { keyed: Vec::new(), items: Vec::new() }
    }
}

impl<T> Sorted<T> {
    fn sorted(&mut self) -> &mut [T] {
        self.keyed.sort_unstable_by_key(|&(key, _)| key);
        self.items.extend(self.keyed.drain(..).map(|(_, item)| item));
        &mut self.items
    }

    /// Empties it for another lifetime. Collecting in place keeps the allocation.
    fn recycled<U>(self) -> Sorted<U> {
        Sorted {
            keyed: self.keyed.into_iter().filter_map(|_| None).collect(),
            items: self.items.into_iter().filter_map(|_| None).collect(),
        }
    }
}

impl Lists<'_> {
    fn recycled<'b>(self) -> Lists<'b> {
        Lists {
            softs: self.softs.recycled(),
            rigids: self.rigids.recycled(),
            links: self.links.recycled(),
            joints: self.joints.recycled(),
        }
    }
}

impl Stepper {
    fn root(&mut self, mut seat: u32) -> u32 {
        loop {
            let parent = self.seats[seat as usize].parent;
            if parent == seat {
                return seat;
            }
            (self.seats[seat as usize].parent, seat) = (self.seats[parent as usize].parent, parent);
        }
    }

    pub(super) fn join(&mut self, seats: [u32; 2]) {
        let [first, second] = seats.map(|seat| self.root(seat));
        self.seats[first.max(second) as usize].parent = first.min(second);
    }
}

impl World {
    /// Makes it an actor of this step, and returns its seat.
    pub(super) fn seat(&mut self, actor: Actor) -> u32 {
        let seat = self.stepper.seats.len() as u32;
        let rest = self.rest_mut(actor);
        if let Some(seat) = rest.seat {
            return seat;
        }
        rest.rouse();
        rest.seat = Some(seat);
        match actor {
            _ if rest.is_started => {}
            Actor::Body(body) => self.bodies[body].start(self.gravity, self.wind),
            Actor::Rigid(rigid) => self.start_rigid(rigid),
        }
        self.stepper.seats.push(Seat { actor, parent: seat, island: 0, member: 0 });
        seat
    }

    pub(super) fn form_islands(&mut self) {
        let stepper = &mut self.stepper;
        stepper.islands.clear();
        for index in 0..stepper.seats.len() {
            let root = stepper.root(index as u32) as usize;
            if root == index {
                stepper.seats[index].island = stepper.islands.len() as u32;
                stepper.islands.push(Group { is_still: true, ..Group::default() });
            }
            stepper.seats[index].island = stepper.seats[root].island;
            let seat = &mut stepper.seats[index];
            if let Actor::Body(body) = seat.actor {
                let (group, body) = (&mut stepper.islands[seat.island as usize], &self.bodies[body]);
                (seat.member, group.soft_count) = (group.soft_count as u32, group.soft_count + 1);
                group.travel = group.travel.max(body.work.travel).max(body.kick);
            }
        }
        for seat in &mut stepper.seats {
            if let Actor::Rigid(rigid) = seat.actor {
                let (group, own) = (&mut stepper.islands[seat.island as usize], &self.rigids[rigid]);
                if own.is_owned() {
                    group.travel = group.travel.max(own.state.travel.xyz().norm());
                }
                (seat.member, group.rigid_count) =
                    ((group.soft_count + group.rigid_count) as u32, group.rigid_count + 1);
            }
        }
    }

    pub(super) fn solve_islands(&mut self) {
        let Self { bodies, colliders, rigids, attachments, joints, stepper, gravity, .. } = self;
        let pace = Pace { step: self.step, substeps: self.rigid_substeps, gravity: *gravity };
        let mut lists = std::mem::take(&mut stepper.lists).recycled();
        let seat_of = |actor: Actor| {
            let rest = match actor {
                Actor::Body(body) => &bodies[body].rest,
                Actor::Rigid(rigid) => &rigids[rigid].rest,
            };
            rest.seat.map(|seat| stepper.seats[seat as usize])
        };
        let side_of = |party: Party| match party {
            Party::Body(body) => {
                let seat = seat_of(Actor::Body(body))?;
                Some((Side::Soft(seat.member), seat.island, [bodies[body].desc.friction, 0.0]))
            }
            Party::Collider(collider) => {
                let own = Some(&colliders[collider]).filter(|own| !own.is_trigger)?;
                let Some((rigid, offset)) = &own.mount else {
                    return Some((Side::Fixed(&own.solid, &own.frames), 0, [own.friction, own.restitution]));
                };
                let seat = seat_of(Actor::Rigid(*rigid))?;
                Some((
                    Side::Rigid(seat.member, &own.solid, offset),
                    seat.island,
                    [own.friction, own.restitution],
                ))
            }
        };
        let mut add_link = |island: u32, link| {
            let lowest = Link::members(&link).into_iter().flatten().min().unwrap_or(0);
            stepper.islands[island as usize].link_count += 1;
            lists.links.keyed.push(([island, lowest], link));
        };
        for pair in stepper.pairs.iter_mut().filter(|pair| pair.is_live) {
            if let [Some((first, island, own)), Some((second, _, other))] = pair.key.map(side_of) {
                add_link(
                    island,
                    Link::Contact {
                        sides: [first, second],
                        friction: (own[0] * other[0]).sqrt(),
                        restitution: own[1].max(other[1]),
                        manifold: &mut pair.manifold,
                    },
                );
            }
        }
        for attachment in attachments.values_mut() {
            if let [Some(first), Some(second)] = [Actor::Body(attachment.body), attachment.other].map(seat_of)
            {
                add_link(
                    first.island,
                    Link::Attachment { members: [first.member, second.member], bonds: &mut attachment.bonds },
                );
            }
        }
        let mut joined = std::mem::take(&mut lists.joints.keyed);
        for (own, order) in joints.values_mut().zip(0..) {
            if let Some(first) = seat_of(Actor::Rigid(own.a)) {
                let members = [
                    Some(first.member),
                    own.b.and_then(|b| seat_of(Actor::Rigid(b))).map(|seat| seat.member),
                ];
                stepper.islands[first.island as usize].joint_count += 1;
                joined.push(([first.island, order], Joined { members, joint: &mut own.joint }));
            }
        }
        lists.joints.keyed = joined;
        let key_of = |seat: Option<u32>| {
            seat.map(|seat| stepper.seats[seat as usize]).map(|seat| [seat.island, seat.member])
        };
        lists.softs.keyed.extend(
            bodies.values_mut().filter_map(|body| Some((key_of(body.rest.seat)?, body.soft(*gravity)))),
        );
        lists.rigids.keyed.extend(
            rigids.values_mut().filter_map(|mirror| Some((key_of(mirror.rest.seat)?, &mut mirror.state))),
        );

        let (mut softs, mut rigids, mut links) =
            (lists.softs.sorted(), lists.rigids.sorted(), lists.links.sorted());
        let mut joints = lists.joints.sorted();
        let islands = stepper.islands.iter_mut().map(|group| {
            let island = Island {
                softs: softs.split_off_mut(..group.soft_count).unwrap_or_default(),
                rigids: rigids.split_off_mut(..group.rigid_count).unwrap_or_default(),
                links: links.split_off_mut(..group.link_count).unwrap_or_default(),
            };
            (island, joints.split_off_mut(..group.joint_count).unwrap_or_default(), group)
        });
        self.pool.for_each(islands, &mut self.scratches, |(mut island, joints, group), scratch| {
            if island.softs.is_empty() {
                island.find_rigid_contacts(&mut scratch.soft, group.travel);
                island.rigids.iter_mut().for_each(|rigid| rigid.coast(pace.step));
            } else {
                group.outcome = island.step(&mut scratch.soft);
            }
            let mut assembly = Assembly {
                first: island.softs.len() as u32,
                rigids: island.rigids,
                links: island.links,
                joints,
            };
            if assembly.has_owned() {
                assembly.step(pace, &mut scratch.rigid);
            }
        });
        stepper.lists = lists.recycled();
        if let [first, others @ ..] = &mut self.scratches[..] {
            // The first pass brings the most to the first, and the second takes it to all.
            (0..2)
                .for_each(|_| others.iter_mut().for_each(|other| first.soft.share_capacity(&mut other.soft)));
        }
    }

    /// Notes what the step did to each actor.
    pub(super) fn finish_actors(&mut self) {
        for seat in &self.stepper.seats {
            match seat.actor {
                Actor::Body(body) => {
                    let outcome = self.stepper.islands[seat.island as usize].outcome;
                    let (id, body) = (body, &mut self.bodies[body]);
                    let is_static = body.desc.solver == Solver::Static;
                    if outcome.has_diverged {
                        self.warnings.give(Warning::Diverged(id));
                    } else if !outcome.has_converged
                        && (is_static || body.plan.method.is_newton() && body.desc.iterations.is_none())
                    {
                        self.warnings.give(Warning::Unconverged(id, outcome.iterations));
                    }
                    (body.iterations, body.has_converged) = (outcome.iterations, outcome.has_converged);
                    self.pacing.was_hard |= !outcome.has_converged;
                    let speed = body.model().restlessness(&body.motion.position_change) / self.step;
                    body.rest.note_speed(speed, self.sleep_speed.filter(|_| body.desc.sleep), self.step);
                }
                Actor::Rigid(rigid) => {
                    let mirror = &mut self.rigids[rigid];
                    mirror.rest.note_speed(
                        mirror.state.distance(&mirror.state.velocity),
                        self.sleep_speed,
                        self.step,
                    );
                }
            }
        }
    }
}
