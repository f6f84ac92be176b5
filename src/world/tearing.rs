//! Tears and cuts in a world: what starts them, what the host hears, and when a torn body gets factors of its own.

use std::sync::Arc;

use super::background::Order;
use super::pieces::SMALL;
use super::plan::Plan;
use super::warnings::Warning;
use super::{BodyId, Event, EventKind, World};
use crate::asset::{Asset, Joint, Seams, Tear};
use crate::element::Overstrain;
use crate::error::{Error, ErrorKind, Result, check_vector};
use crate::heap::heap;
use crate::limits::{MAX_BODIES, MAX_COORDINATE};
use crate::math::geometry::{area_vector, barycentric};
use crate::math::{FloatMode, Vector};
use crate::solver::Solver;

/// A body's own factors are ordered once it has not torn for this many steps.
const QUIET_STEPS: u32 = 2;
/// They take over so many seconds later for each node, within these bounds. That is a few times what building them takes.
const WAIT_PER_NODE: f64 = 1.5e-4;
const WAITS: [f64; 2] = [0.05, 10.0];
/// The ragged lips of a fresh tear would catch on each other as they spring apart, and tear again.
const PARTING_STEPS: u32 = 2;

/// What tearing has done to a body.
pub(super) struct Damage {
    /// The asset that it, or its source, was added with.
    pub whole: Asset,
    /// Of a piece: the body that the host added.
    pub source: Option<BodyId>,
    /// Of that body: all that have come off it, though the host may have removed some.
    pub pieces: Vec<BodyId>,
    pub has_stopped: bool,
    pub seams: Seams,
    /// What the last step found.
    pub overstrained: Vec<Overstrain>,
    /// For how many more steps it passes through the other pieces that have just torn.
    pub parting_steps: u32,
    /// What it tears into at the end of the next step.
    pub crack: Option<Arc<Order<Result<Tear>>>>,
    /// While it borrows factors: the steps since it tore, and the order for its own.
    pub borrowing: Option<(u32, Option<PlanOrder>)>,
}

/// It leaves the factors with the asset, where the body's own plan then finds them, and keeps them from being dropped.
type PlanOrder = Arc<Order<Option<Plan>>>;

heap!(Damage: pieces, seams, overstrained);

impl Damage {
    pub fn none(whole: &Asset) -> Self {
        let (source, pieces, seams, overstrained, crack, borrowing) = Default::default();
        Self {
            whole: whole.clone(),
            source,
            pieces,
            has_stopped: false,
            parting_steps: 0,
            seams,
            overstrained,
            crack,
            borrowing,
        }
    }
}

impl World {
    /// The asset that a body has now. That is a new one after each [`EventKind::Torn`].
    pub fn asset(&self, body: BodyId) -> Result<&Asset> {
        Ok(&self.bodies.get(body)?.asset)
    }

    /// Cuts right through a body, along a plane in world coordinates. Returns whether its asset has changed.
    ///
    /// The cut runs between the elements, so it is as fine as they are. Events tell of the pieces.
    pub fn cut_along_plane(&mut self, body: BodyId, point: [f64; 3], normal: [f64; 3]) -> Result<bool> {
        check_vector("point", point, MAX_COORDINATE)?;
        check_vector("normal", normal, 1e100)?;
        let normal = Vector::from(normal)
            .try_normalize(1e-100)
            .ok_or_else(|| Error::invalid("normal", "must not be zero"))?;
        self.cut(body, |asset, seams, positions| {
            asset.joints_across(seams, positions, [point.into(), normal], |_| true)
        })
    }

    /// Cuts where a straight edge passes on its way `from` one place `to` another, as [`Self::cut_along_plane`] does.
    ///
    /// Each place is the edge's two ends in world coordinates. The strokes of successive frames join into one cut.
    pub fn cut_with_blade(&mut self, body: BodyId, from: [[f64; 3]; 2], to: [[f64; 3]; 2]) -> Result<bool> {
        from.iter().try_for_each(|&end| check_vector("from", end, MAX_COORDINATE))?;
        to.iter().try_for_each(|&end| check_vector("to", end, MAX_COORDINATE))?;
        let own = self.bodies.get(body)?;
        // What moved towards the blade since its last stroke must not slip behind it.
        let lead = 2.0
            * own.asset.model().longest(&own.motion.position_change)
            * f64::from(self.pacing.max_substeps);
        let [c, d] = to.map(Vector::from);
        let [a, b] = [(from[0], c), (from[1], d)].map(|(start, end)| {
            Vector::from(start) - (end - Vector::from(start)).try_normalize(0.0).unwrap_or_default() * lead
        });
        self.cut(body, |asset, seams, positions| {
            let across = |half: [Vector; 3]| {
                let is_sharp = |point| barycentric(point, &half).iter().all(|&weight| weight >= -1e-6);
                Some(asset.joints_across(
                    seams,
                    positions,
                    [half[0], area_vector(&half).try_normalize(0.0)?],
                    is_sharp,
                ))
            };
            [[a, b, d], [a, d, c]].into_iter().filter_map(across).flatten().collect()
        })
    }

    fn cut(
        &mut self,
        body: BodyId,
        find: impl FnOnce(&Asset, &Seams, &[Vector]) -> Vec<Joint>,
    ) -> Result<bool> {
        let own = self.bodies.get(body)?;
        if !own.asset.formulation().form.has_elements() {
            return Err(Error::invalid(
                "body",
                "is of springs or clusters, which cannot be cut (make it a sheet or a solid)",
            ));
        } else if own.asset.reduction().is_some() {
            return Err(Error::invalid(
                "body",
                "is of a reduced asset, and cannot be cut (reconfigure it with the asset that was reduced)",
            ));
        } else if own.desc.solver == Solver::Static {
            return Err(Error::invalid(
                "body",
                "is static, and nothing would hold its pieces (use another solver)",
            ));
        }
        let _mode = FloatMode::enter();
        let model = own.asset.model();
        let positions: Vec<_> =
            (0..model.node_count()).map(|node| own.motion.now.position(model, node)).collect();
        let joints = find(&own.asset, &own.damage.seams, &positions);
        if joints.is_empty() {
            return Ok(false);
        }
        let tear =
            own.asset.tear(&own.damage.seams, &joints, &own.hold_on_nodes(), self.room_for_pieces(body))?;
        self.take_tear(body, &tear)
    }

    /// The body that the host added, if it is still there.
    pub(super) fn root_of(&self, body: BodyId) -> BodyId {
        self.bodies[body].damage.source.filter(|&source| self.bodies.get(source).is_ok()).unwrap_or(body)
    }

    pub(super) fn are_parting(&self, bodies: [BodyId; 2]) -> bool {
        bodies.iter().all(|&body| self.bodies[body].damage.parting_steps > 0)
            && self.root_of(bodies[0]) == self.root_of(bodies[1])
    }

    /// How many pieces a body may yet become. One whose source has gone can tear, but into no more.
    fn room_for_pieces(&self, body: BodyId) -> usize {
        let root = &self.bodies[self.root_of(body)];
        let left = (root.desc.max_pieces as usize).saturating_sub(root.damage.pieces.len());
        if root.damage.source.is_some() { 1 } else { left.clamp(1, MAX_BODIES + 1 - self.bodies.len()) }
    }

    /// Returns whether anything opened.
    fn take_tear(&mut self, body: BodyId, tear: &Tear) -> Result<bool> {
        self.bodies[body].damage.crack = None;
        match tear {
            Tear::Hidden(seams) => self.bodies[body].damage.seams.clone_from(seams),
            Tear::Open(torn) if torn.pieces.len() <= self.room_for_pieces(body) => {
                return self.replace_by_pieces(body, torn).map(|()| true);
            }
            _ => {
                let problem = format_args!(
                    "= {} is too few for this cut (raise it in the body's descriptor)",
                    self.bodies[self.root_of(body)].desc.max_pieces
                );
                return Err(Error::about(ErrorKind::LimitExceeded, "max_pieces", problem));
            }
        }
        Ok(false)
    }

    /// Ends a step. The pieces that it adds are left for the next.
    pub(super) fn tear(&mut self) {
        for index in 0..self.bodies.len() {
            let body = self.bodies.id_at(index);
            if self.bodies[body].damage.borrowing.is_some() {
                self.renew_factors(body);
            }
            let damage = &mut self.bodies[body].damage;
            damage.parting_steps = damage.parting_steps.saturating_sub(1);
            let due = match damage.crack.take() {
                None if !damage.overstrained.is_empty() => self.order_crack(body),
                ordered => ordered,
            };
            if let Some(order) = due {
                self.bodies[body].damage.overstrained.clear();
                let known = self.bodies.len();
                if !order.result().as_ref().is_ok_and(|tear| self.take_tear(body, tear).is_ok()) {
                    self.stop_tearing(body);
                } else if self.bodies.len() > known && !self.bodies[body].asset.mesh().is_thin() {
                    for index in (known..self.bodies.len()).chain([index]) {
                        let piece = self.bodies.id_at(index);
                        self.bodies[piece].damage.parting_steps = PARTING_STEPS;
                    }
                }
            }
        }
    }

    /// Returns the order if it is due at once. A larger solid's pieces are built beside the next step.
    fn order_crack(&mut self, body: BodyId) -> Option<Arc<Order<Result<Tear>>>> {
        let (room, own) = (self.room_for_pieces(body), &mut self.bodies[body]);
        let (asset, seams, hold) = (own.asset.clone(), own.damage.seams.clone(), own.hold_on_nodes());
        let tense = std::mem::take(&mut own.damage.overstrained);
        let order = Order::new(move || asset.tear(&seams, &asset.cracks(&seams, &tense), &hold, room));
        // The crack in a sheet goes on by one element in a step, and must not fall behind.
        if own.asset.mesh().element_count() <= SMALL || own.asset.mesh().is_thin() {
            return Some(order);
        }
        own.rest.stir();
        self.background.post(own.damage.crack.insert(order));
        None
    }

    fn stop_tearing(&mut self, body: BodyId) {
        let root = self.root_of(body);
        for member in self.bodies[root].damage.pieces.clone().into_iter().chain([root]) {
            if let Ok(own) = self.bodies.get_mut(member) {
                (own.damage.has_stopped, own.damage.crack) = (true, None);
                own.damage.overstrained.clear();
            }
        }
        self.warnings.give(Warning::TearingStopped(root, self.bodies[root].desc.max_pieces));
        self.tell(EventKind::TearingStopped, root, None, self.bodies[body].motion.now.frame.origin);
    }

    pub(super) fn tell(&mut self, kind: EventKind, body: BodyId, other_body: Option<BodyId>, point: Vector) {
        self.events.push(Event { body: Some(body), other_body, ..Event::new(kind, point) });
    }

    fn renew_factors(&mut self, body: BodyId) {
        let world = self.surroundings();
        let own = &mut self.bodies[body];
        let (Some((steps, order)), held) = (&mut own.damage.borrowing, own.plan.held()) else { return };
        *steps += 1;
        let wait = (WAIT_PER_NODE * own.asset.model().node_count() as f64).clamp(WAITS[0], WAITS[1]);
        let wait = (wait / self.step).ceil() as u32;
        if *steps == QUIET_STEPS {
            let (asset, desc, held) = (own.asset.clone(), own.desc.clone(), held.to_vec());
            self.background
                .post(order.insert(Order::new(move || Plan::new(&asset, &desc, &held, &world).ok())));
        } else if *steps >= QUIET_STEPS + wait {
            match Plan::new(&own.asset, &own.desc, held, &world.with_log(self.warnings.log.as_ref())) {
                Ok(plan) => own.adopt(plan),
                Err(_) => own.damage.borrowing = None,
            }
        }
    }
}
