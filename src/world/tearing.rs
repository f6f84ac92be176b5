//! Tears and cuts in a world: what starts them, what the host hears, and when a torn body gets factors of its own.

use std::sync::{Arc, OnceLock};

use super::background::Order;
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
const QUIET_STEPS: u32 = 5;
/// They take over so many steps later, and one more for every so many nodes, up to the most.
const LEAST_WAIT: u32 = 20;
const NODES_PER_STEP: usize = 50;
const MOST_WAIT: u32 = 600;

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
    /// While it borrows factors: the steps since it tore, and the order for its own.
    pub borrowing: Option<(u32, Option<Arc<Order>>)>,
}

heap!(Damage: pieces, seams, overstrained);

impl Damage {
    pub fn none(whole: &Asset) -> Self {
        let (source, pieces, seams, overstrained, borrowing) = Default::default();
        Self { whole: whole.clone(), source, pieces, has_stopped: false, seams, overstrained, borrowing }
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
        self.break_joints(body, &joints)
    }

    /// The body that the host added, if it is still there.
    pub(super) fn root_of(&self, body: BodyId) -> BodyId {
        self.bodies[body].damage.source.filter(|&source| self.bodies.get(source).is_ok()).unwrap_or(body)
    }

    /// Returns whether anything opened.
    fn break_joints(&mut self, body: BodyId, joints: &[Joint]) -> Result<bool> {
        if joints.is_empty() {
            return Ok(false);
        }
        let (own, root) = (&self.bodies[body], &self.bodies[self.root_of(body)]);
        // A piece whose source has gone can tear, but into no more pieces.
        let room = if root.damage.source.is_some() {
            1
        } else {
            (root.desc.max_pieces as usize).saturating_sub(root.damage.pieces.len())
        };
        match own.asset.tear(
            &own.damage.seams,
            joints,
            &own.hold_on_nodes(),
            room.clamp(1, MAX_BODIES + 1 - self.bodies.len()),
        )? {
            Tear::Hidden(seams) => self.bodies[body].damage.seams = seams,
            Tear::Open(torn) => return self.replace_by_pieces(body, torn).map(|()| true),
            Tear::TooManyPieces => {
                let problem = format_args!(
                    "= {} is too few for this cut (raise it in the body's descriptor)",
                    root.desc.max_pieces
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
            let own = &mut self.bodies[body];
            if !own.damage.overstrained.is_empty() {
                let joints = own.asset.cracks(&own.damage.seams, &mut own.damage.overstrained);
                own.damage.overstrained.clear();
                if self.break_joints(body, &joints).is_err() {
                    self.stop_tearing(body);
                }
            }
        }
    }

    fn stop_tearing(&mut self, body: BodyId) {
        let root = self.root_of(body);
        for member in self.bodies[root].damage.pieces.clone().into_iter().chain([root]) {
            if let Ok(own) = self.bodies.get_mut(member) {
                own.damage.has_stopped = true;
                own.damage.overstrained.clear();
            }
        }
        self.warnings.give(Warning::TearingStopped(root, self.bodies[root].desc.max_pieces));
        self.tell(EventKind::TearingStopped, root, None, self.bodies[body].motion.now.frame.origin);
    }

    pub(super) fn tell(&mut self, kind: EventKind, body: BodyId, other_body: Option<BodyId>, point: Vector) {
        self.events.push(Event {
            kind,
            body,
            other_body,
            collider: None,
            point: point.into(),
            normal: [0.0; 3],
            impulse: [0.0; 3],
        });
    }

    fn renew_factors(&mut self, body: BodyId) {
        let world = self.surroundings();
        let own = &mut self.bodies[body];
        let (Some((steps, order)), held) = (&mut own.damage.borrowing, own.plan.held()) else { return };
        *steps += 1;
        let wait = (LEAST_WAIT + (own.asset.model().node_count() / NODES_PER_STEP) as u32).min(MOST_WAIT)
            << world.level;
        if *steps == QUIET_STEPS {
            let (asset, desc) = (own.asset.clone(), own.desc.clone());
            self.background.post(order.insert(Arc::new(Order {
                asset,
                desc,
                held: held.to_vec(),
                world,
                plan: OnceLock::new(),
            })));
        } else if *steps >= QUIET_STEPS + wait {
            match Plan::new(&own.asset, &own.desc, held, &world.with_log(self.warnings.log.as_ref())) {
                Ok(plan) => own.adopt(plan),
                Err(_) => own.damage.borrowing = None,
            }
        }
    }
}
