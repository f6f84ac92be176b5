//! Rows from an island's holds, contacts and bonds, and their results back to those.

use super::Constraints;
use super::rows::{End, Patch, Row, Rows, Source};
use crate::collision::{Site, Spot};
use crate::linalg::dense::place;
use crate::math::{Frame, LANES, Vector};
use crate::reduced::Reduced;
use crate::solver::link::Contact;
use crate::solver::{Grip, Island, Link, Modal, Rigid, Side, Soft, Twist, twist};

/// `k` against the stiffness of the nodes. Higher needs fewer updates of `λ`, and more PCG iterations.
const PENALTY: f64 = 5.0;
/// A body that rolls on a few contacts gets new ones, with no `λ`, all the time. PCG has little to do there.
const ROLLING_PENALTY: f64 = 30.0;
/// A floppy body gives far more across itself than its nodes' stiffness says, and a high `k` would keep it shaking.
const FLOPPY_PENALTY: f64 = 0.5;
const FEW_CONTACTS: usize = 4;
/// The most that a contact's `k` may be against `a M` of the island's heaviest body, and of the lighter of its own
/// two. Past those, rounding becomes force.
const RIGID_PENALTIES: [f64; 2] = [300.0, 5000.0];
/// The same for a hold or a bond, which never opens or closes.
const HELD_PENALTY: f64 = 1e6;
/// How fast things that overlap come apart, in m/s.
const ESCAPE_SPEED: f64 = 1.0;
/// The share of a depth within the slop that is left for later steps. Lifting a body at once would keep it rocking.
const LINGERING: f64 = 0.8;
/// A point of which less than this share is free to move counts as pinned.
const LEAST_FREEDOM: f32 = 0.3;

/// A few modes cannot meet any number of rows. So a reduced body's points give by this share of what its nodes would.
const MODAL_GIVE: f64 = 0.01;
/// Its rows are solved directly, and can have this many times the usual `k`.
const MODAL_STIFFENING: f64 = 6.0;

/// An end, with what its row needs to know of it.
#[derive(Default)]
struct Point {
    end: End,
    compliance: f64,
    is_free: bool,
    /// How far a newton moves it however the row is solved. That is zero unless its body is reduced.
    give: f64,
    /// In the world, at the start of the step.
    start: Vector,
}

struct Builder<'r, 's, 'a> {
    rows: &'r mut Rows,
    softs: &'s [Soft<'a>],
    rigids: &'s [&'a mut Rigid],
    step: f64,
    /// The most that `k` may be in the present patch.
    stiffest: f64,
    /// `k` against the stiffness of the nodes, in the present patch.
    penalty: f64,
    slop: f64,
}

impl Constraints {
    /// `is_first` says that the step has only begun.
    pub fn build(&mut self, island: &mut Island<'_, '_>, is_first: bool) {
        let (rows, step, reach) = (&mut self.rows, island.step_length(), island.reach());
        rows.patches.clear();
        rows.rows.clear();
        rows.taps.clear();
        let mut builder = Builder {
            rows,
            softs: island.softs,
            rigids: island.rigids,
            step,
            stiffest: 0.0,
            penalty: PENALTY,
            slop: 0.5 * reach.slop,
        };
        let weights = (0..island.softs.len() + island.rigids.len()).map(|member| builder.weight(member));
        let heaviest = weights.fold(0.0, f64::max);
        for (member, soft) in island.softs.iter().enumerate() {
            builder.patch(Source::Holds, (member, None), heaviest, |builder| builder.holds(soft));
        }
        for (index, link) in island.links.iter().enumerate() {
            let [Some(first), second] = link.members().map(|member| member.map(|member| member as usize))
            else {
                continue;
            };
            match link {
                Link::Attachment { bonds, .. } => {
                    builder.patch(Source::Bonds(index), (first, second), heaviest, |builder| {
                        for bond in bonds.iter() {
                            builder.bond(first, second.unwrap_or(first), bond);
                        }
                    })
                }
                Link::Contact { sides, friction, manifold, .. } => {
                    builder.patch(Source::Contacts(index), (first, second), heaviest, |builder| {
                        let loaded =
                            manifold.contacts.iter().filter(|contact| contact.force != Vector::zeros());
                        if matches!(sides[1], Side::Fixed(solid, _) if solid.bounds.is_some())
                            && loaded.count() <= FEW_CONTACTS
                        {
                            builder.penalty = ROLLING_PENALTY;
                        }
                        let is_floppy = |member| island.softs.get(member).is_some_and(Soft::is_floppy);
                        if is_floppy(first) || second.is_some_and(is_floppy) {
                            builder.penalty = FLOPPY_PENALTY;
                        }
                        let frames = sides.map(|side| builder.start_frame(&side));
                        manifold.contacts.iter().for_each(|contact| builder.contact(sides, &frames, contact));
                    });
                    if let Some(patch) = builder
                        .rows
                        .patches
                        .last_mut()
                        .filter(|patch| patch.source == Source::Contacts(index))
                    {
                        let slops = patch
                            .sides()
                            .filter_map(|(_, member, _)| island.softs.get(member))
                            .map(|soft| soft.problem.envelope.reach.slop);
                        patch.slop = slops.reduce(f64::min).unwrap_or(reach.slop);
                        patch.friction = *friction;
                    }
                }
            }
        }
        rows.batches.resize_with(rows.patches.last().map_or(0, |patch| patch.batches.end), Default::default);
        if !rows.patches.is_empty() {
            island
                .softs
                .iter_mut()
                .for_each(|soft| soft.work.make_room_for_rows(soft.problem.model.node_count()));
        }
        if is_first {
            self.keep_warm_start(island);
        }
    }

    /// Drops what the deformation answered at nodes whose constraints have gone.
    fn keep_warm_start(&mut self, island: &mut Island<'_, '_>) {
        if island.softs.iter().any(|soft| soft.work.is_loaded) {
            self.rows.spread(island, &self.rows.patches, |row| row.force);
        }
        for work in island.softs.iter_mut().map(|soft| &mut *soft.work).filter(|work| work.is_loaded) {
            work.is_loaded = false;
            for (applied, force) in work.applied.nodes_mut().iter_mut().zip(work.pushes[0].nodes()) {
                if *force == [0.0; 4] { *applied = [0.0; 4] } else { work.is_loaded = true }
            }
        }
    }

    /// Stores each row's force where the row came from.
    pub fn hand_back_forces(&self, island: &mut Island<'_, '_>) {
        for patch in &self.rows.patches {
            let rows = &self.rows.rows[patch.rows.clone()];
            let forces = rows.iter().map(|row| row.force);
            match patch.source {
                Source::Holds => island.softs[patch.first]
                    .holds
                    .active_mut()
                    .zip(forces)
                    .for_each(|(hold, force)| hold.force = force),
                Source::Contacts(link) | Source::Bonds(link) => match &mut island.links[link] {
                    Link::Contact { manifold, .. } => {
                        manifold.contacts.iter_mut().zip(rows).for_each(|(contact, row)| {
                            (contact.force, contact.is_slipping) = (row.force, row.is_slipping)
                        })
                    }
                    Link::Attachment { bonds, .. } => {
                        bonds.iter_mut().zip(forces).for_each(|(bond, force)| bond.force = force)
                    }
                },
            }
        }
    }

    /// Tells each contact how the step ended.
    pub fn report(&self, island: &mut Island<'_, '_>) {
        let step = island.step_length();
        for patch in &self.rows.patches {
            self.for_each_contact(island, patch, |contact, row| {
                (contact.point, contact.gap, contact.impulse) =
                    (row.point, row.offset.dot(&row.normal), row.force * step);
                contact.slip =
                    if row.is_slipping { Vector::zeros() } else { row.offset - row.normal * contact.gap };
            });
        }
    }

    pub(super) fn for_each_contact(
        &self,
        island: &mut Island<'_, '_>,
        patch: &Patch,
        mut visit: impl FnMut(&mut Contact, &Row),
    ) {
        if let Source::Contacts(link) = patch.source
            && let Link::Contact { manifold, .. } = &mut island.links[link]
        {
            manifold
                .contacts
                .iter_mut()
                .zip(&self.rows.rows[patch.rows.clone()])
                .for_each(|(contact, row)| visit(contact, row));
        }
    }

    /// Ends the rigid members' step. Their contacts with no soft body are the host's to solve.
    pub fn finish_rigids(&self, island: &mut Island<'_, '_>) {
        let (first_rigid, step) = (island.softs.len(), island.step_length());
        for patch in self.rows.patches.iter().filter(|patch| patch.first >= first_rigid) {
            for (_, member, sign) in patch.sides() {
                let centre = self.subspace.parts[member].centre;
                let loads = self
                    .rows
                    .loaded(patch)
                    .map(|row| twist(row.force, (row.point - centre).cross(&row.force)));
                island.rigids[member - first_rigid].support += loads.sum::<Twist>() * sign;
            }
        }
        island.rigids.iter_mut().for_each(|rigid| rigid.arrive(step));
    }
}

impl Builder<'_, '_, '_> {
    /// `a M`, or infinite for a body that its pins hold.
    fn weight(&self, member: usize) -> f64 {
        match self.softs.get(member) {
            Some(soft) if soft.holds.is_free() => soft.weight(),
            Some(_) => f64::INFINITY,
            None => Rigid::inertia_rate(self.step) * self.rigids[member - self.softs.len()].mass,
        }
    }

    fn patch(
        &mut self,
        source: Source,
        (first, second): (usize, Option<usize>),
        heaviest: f64,
        fill: impl FnOnce(&mut Self),
    ) {
        let lighter = self.weight(first).min(second.map_or(f64::INFINITY, |second| self.weight(second)));
        self.stiffest = match source {
            Source::Contacts(_) => (RIGID_PENALTIES[0] * heaviest).min(RIGID_PENALTIES[1] * lighter),
            _ => HELD_PENALTY * lighter,
        };
        let start = self.rows.rows.len();
        fill(self);
        self.penalty = PENALTY;
        let (rows, batch) =
            (start..self.rows.rows.len(), self.rows.patches.last().map_or(0, |patch| patch.batches.end));
        if !rows.is_empty() {
            let batches = batch..batch + rows.len().div_ceil(LANES);
            self.rows.patches.push(Patch {
                source,
                first,
                second,
                rows,
                batches,
                friction: 0.0,
                slop: f64::INFINITY,
                centre: Vector::zeros(),
            });
        }
    }

    fn holds(&mut self, soft: &Soft<'_>) {
        for hold in soft.holds.active() {
            let hold = hold.acting_at(|| soft.work.trial.position(soft.problem.model, hold.node as usize));
            let point = match &hold.site {
                Some(site) => self.site(soft, site),
                None => Self::nodes(self.rows, soft, [(hold.node, 1.0)]),
            };
            self.penalty = if hold.leash.is_some_and(|leash| leash > 0.0) { FLOPPY_PENALTY } else { PENALTY };
            let row = self.spring([point, Point::default()], hold.stiffness);
            self.rows.rows.push(Row {
                target: hold.anchor,
                normal: hold.normal,
                limit: hold.limit,
                force: hold.force,
                ..row
            });
        }
    }

    fn bond(&mut self, first: usize, second: usize, bond: &crate::solver::Bond) {
        let own = Self::nodes(self.rows, &self.softs[first], [(bond.node, 1.0)]);
        let other = match bond.grip {
            Grip::Cell(cell) => {
                Self::nodes(self.rows, &self.softs[second], cell.nodes.into_iter().zip(cell.weights))
            }
            Grip::Point(rest) => Point { end: End { rest, taps: 0..0 }, is_free: true, ..Point::default() },
        };
        let row = self.spring([own, other], bond.stiffness);
        self.rows.rows.push(Row { limit: bond.limit, force: bond.force, ..row });
    }

    fn start_frame(&self, side: &Side<'_>) -> Frame {
        match *side {
            Side::Soft(member) => self.softs[member as usize].motion.now.frame,
            Side::Rigid(member, ..) => self.rigids[member as usize - self.softs.len()].frame,
            Side::Fixed(_, frames) => frames[0],
        }
    }

    fn contact(&mut self, sides: &[Side<'_>; 2], frames: &[Frame; 2], contact: &Contact) {
        let (touch, mut fixed_end) = (&contact.touch, None);
        let mut point_of = |side: usize| {
            let mut point = match (sides[side], touch.spots[side]) {
                (Side::Soft(member), Spot::Site(site)) => self.site(&self.softs[member as usize], &site),
                (Side::Rigid(_, _, offset), Spot::Point(point)) => {
                    let rest = offset.to_world(point);
                    Point { end: End { rest, taps: 0..0 }, is_free: true, start: rest, ..Point::default() }
                }
                (Side::Fixed(_, frames), Spot::Point(point)) => {
                    fixed_end = Some(frames[1].to_world(point));
                    Point { start: point, ..Point::default() }
                }
                _ => unreachable!("a body has sites, and a collider has points"),
            };
            point.start = frames[side].to_world(point.start);
            point
        };
        let points = [point_of(0), point_of(1)];
        // The host parts its own bodies.
        let escape = if matches!(sides[0], Side::Soft(_)) { ESCAPE_SPEED * self.step } else { 0.0 };
        let level = (touch.start_gap + escape).min(LINGERING * touch.start_gap.max(-self.slop)).min(0.0);
        let (normal, stuck) = (touch.normal, points[0].start - points[1].start - contact.slip);
        let target =
            stuck + normal * (level + touch.standoff + touch.clearance.unwrap_or(0.0) - stuck.dot(&normal));
        let fixed_velocity = fixed_end.map_or(Vector::zeros(), |end| (end - points[1].start) / self.step);
        // A pin wins over a collider.
        let can_move = points.iter().any(|point| point.is_free);
        let row = if can_move {
            Row { force: contact.force, ..self.spring(points, f64::INFINITY) }
        } else {
            Row { ends: points.map(|point| point.end), ..Row::default() }
        };
        self.rows.rows.push(Row {
            target: target + fixed_end.unwrap_or_default(),
            normal,
            is_slipping: contact.is_slipping,
            has_friction: touch.clearance.is_none(),
            fixed_velocity,
            ..row
        });
    }

    fn spring(&self, points: [Point; 2], stiffness: f64) -> Row {
        let compliance = points[0].compliance + points[1].compliance;
        let stiffness = stiffness.min((points[0].give + points[1].give).recip());
        let penalty = (self.penalty / compliance).min(self.stiffest).min(stiffness);
        let is_idle = points.iter().all(|point| point.compliance == 0.0 && !point.is_free);
        let (penalty, memory) = if is_idle || penalty.is_infinite() || penalty == 0.0 {
            (0.0, 0.0)
        } else {
            (penalty, 1.0 - penalty / stiffness)
        };
        Row { ends: points.map(|point| point.end), compliance, stiffness: penalty, memory, ..Row::default() }
    }

    fn site(&mut self, soft: &Soft<'_>, site: &Site) -> Point {
        let start = self.rows.taps.len();
        soft.problem.envelope.for_each_carrier(site, |node, weight| {
            match self.rows.taps[start..].iter_mut().find(|tap| tap.0 == node) {
                Some(tap) => tap.1 += weight,
                None => self.rows.taps.push((node, weight)),
            }
        });
        Self::point(self.rows, soft, start)
    }

    fn nodes(rows: &mut Rows, soft: &Soft<'_>, taps: impl IntoIterator<Item = (u32, f32)>) -> Point {
        let start = rows.taps.len();
        rows.taps.extend(
            taps.into_iter().filter(|&(node, weight)| {
                weight != 0.0 && soft.problem.full().node_mass(node as usize) > 0.0
            }),
        );
        Self::point(rows, soft, start)
    }

    /// The point of the taps from `start` on. Its `start` is in the body's frame.
    fn point(rows: &mut Rows, soft: &Soft<'_>, start: usize) -> Point {
        if let Some(modal) = &soft.problem.modal {
            return Self::point_of_cloud(rows, soft, modal, start);
        }
        let (mut end, mut compliance, mut freedom) =
            (End { rest: Vector::zeros(), taps: start as u32..rows.taps.len() as u32 }, 0.0, 0.0);
        for &(node, weight) in &rows.taps[start..] {
            end.rest += soft.problem.model.rest[node as usize] * f64::from(weight);
            compliance += weight * weight * soft.work.compliance(node);
            freedom += if soft.work.is_pinned[node as usize] { 0.0 } else { weight.abs() };
        }
        let start = end.rest + end.gather(&rows.taps, &soft.motion.now.displacement);
        Point { end, compliance: compliance.into(), is_free: freedom >= LEAST_FREEDOM, give: 0.0, start }
    }

    /// The same for a reduced body. The taps on its mesh's nodes make way for taps on its cloud.
    fn point_of_cloud(rows: &mut Rows, soft: &Soft<'_>, modal: &Modal<'_>, start: usize) -> Point {
        let (Reduced { cloud, stiffness, .. }, scheme, full) =
            (modal.reduced, soft.problem.scheme, modal.full);
        let nodes = || rows.taps[start..].iter().map(|&(node, weight)| (node, f64::from(weight)));
        let rest = nodes().map(|(node, weight)| full.rest[node as usize] * weight).sum();
        let of_nodes: f64 =
            nodes().map(|(node, weight)| weight * weight / full.own_stiffness(scheme, node as usize)).sum();
        let (weights, shapes) = cloud.weights(modal.mesh(), nodes());
        let own =
            |at: usize| scheme.inertia * full.mass * cloud.mass[at] + scheme.stiffening() * stiffness[at];
        let of_modes: f64 = (0..modal.modes)
            .map(|mode| Vector::from(shapes[mode]).norm_squared() / (3.0 * own(place(mode, mode))))
            .sum();
        rows.taps.truncate(start);
        rows.taps.extend((0..).zip(weights[..cloud.rest.len()].iter().map(|&weight| weight as f32)));
        let (end, give) = (End { rest, taps: start as u32..rows.taps.len() as u32 }, MODAL_GIVE * of_nodes);
        let (start, is_free) = (
            rest + end.gather(&rows.taps, &soft.motion.now.displacement),
            soft.holds.is_free() || of_modes > give,
        );
        Point {
            end,
            compliance: if is_free { of_modes / MODAL_STIFFENING + give } else { 0.0 },
            is_free,
            give,
            start,
        }
    }
}
