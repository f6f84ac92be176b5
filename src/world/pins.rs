//! Pins: nodes that the host places.

use std::collections::HashMap;

use super::body::Body;
use super::desc::{check_nodes, check_vectors};
use super::plan::Plan;
use super::{BodyId, Pose, World};
use crate::error::{Error, Result};
use crate::limits::MAX_COORDINATE;
use crate::math::{Frame, Vector};
use crate::solver::{Hold, Holds};

impl World {
    /// Holds `nodes` where they are. A node that is pinned already stays as it is.
    pub fn add_pins(&mut self, body: BodyId, nodes: &[u32]) -> Result<()> {
        let body = self.bodies.get_mut(body)?;
        check_nodes("nodes", nodes, body.asset.model().node_count())?;
        let new = nodes.iter().filter(|&&node| !body.is_pinned(node));
        let new: Vec<_> = new.map(|&node| Hold::pin(node, body.position(&body.motion.now, node))).collect();
        let holds = &mut body.holds;
        holds.pins.extend(new);
        holds.pins.sort_by_key(|pin| pin.node);
        holds.pins.dedup_by_key(|pin| pin.node);
        body.refit();
        Ok(())
    }

    /// Puts pinned `nodes` at `positions`, in world coordinates.
    ///
    /// They are read there at once, and drag the body and its skin along during the next `step` or `advance`.
    /// A pin that has gone with a piece of the body is still moved, and removed, by its old number. The base of a reduced body
    /// is rigid, and goes where it fits its pins best.
    pub fn move_pins(&mut self, body: BodyId, nodes: &[u32], positions: &[[f64; 3]]) -> Result<()> {
        self.bodies.get(body)?.check_pinned(nodes)?;
        check_vectors("positions", positions, nodes.len(), MAX_COORDINATE)?;
        for (piece, own, entries) in self.pins_on_pieces(body, nodes) {
            self.move_pins(piece, &own, &entries.iter().map(|&entry| positions[entry]).collect::<Vec<_>>())?;
        }
        let body = &mut self.bodies[body];
        body.fit_base(nodes, positions);
        for (&node, &position) in nodes.iter().zip(positions) {
            for pins in [&mut body.holds.held, &mut body.holds.pins] {
                if let Some(index) =
                    search(pins, node).filter(|&index| pins[index].goal != Vector::from(position))
                {
                    pins[index].goal = position.into();
                    body.rest.stir();
                }
            }
        }
        Ok(())
    }

    /// Moves all the pins that a body was made with, to where they would be if it were at rest at `pose`.
    ///
    /// The body follows as it does [`Self::move_pins`], and feels the acceleration. For a reduced body the cost is constant.
    pub fn move_base(&mut self, body: BodyId, pose: &Pose) -> Result<()> {
        let body = self.bodies.get_mut(body)?;
        let goal = pose.to_frame(body.asset.model().centre)?;
        if body.holds.is_free() {
            return Err(Error::invalid("body", "has no base (make it with pins, not all on one line)"));
        }
        body.aim_base(goal);
        Ok(())
    }

    /// Lets pinned `nodes` go.
    ///
    /// Removing a pin of [`BodyDesc::pins`](super::BodyDesc::pins) moves the body to its asset's factor for no
    /// pins, which this call builds if no body has needed it yet. A static body cannot do without those.
    pub fn remove_pins(&mut self, body: BodyId, nodes: &[u32]) -> Result<()> {
        self.bodies.get(body)?.check_pinned(nodes)?;
        if let Some(node) =
            nodes.iter().find(|node| self.bodies[body].base_pins().binary_search(node).is_ok())
        {
            let problem = format_args!(
                "has node {node}, which no mode of the reduced body moves (give it 0 modes first)"
            );
            return Err(Error::invalid("nodes", problem));
        }
        let on_pieces = self.pins_on_pieces(body, nodes);
        let world = self.surroundings().with_log(self.warnings.log.as_ref());
        let body = &mut self.bodies[body];
        let Holds { held, pins, .. } = &mut body.holds;
        if nodes.iter().any(|&node| search(held, node).is_some()) {
            let mut plan = Plan::new(&body.asset, &body.desc, &[], &world)?;
            plan.is_slack = body.plan.is_slack;
            (body.plan, body.damage.borrowing) = (plan, None);
            pins.append(held);
            pins.sort_by_key(|pin| pin.node);
        }
        let mut leaving = nodes.to_vec();
        leaving.sort_unstable();
        pins.retain(|pin| leaving.binary_search(&pin.node).is_err());
        body.refit();
        on_pieces.into_iter().try_for_each(|(piece, nodes, _)| self.remove_pins(piece, &nodes))
    }

    /// For each piece of a body that has any of its pinned `nodes`: its own numbers for them, and their places in the list.
    fn pins_on_pieces(&self, body: BodyId, nodes: &[u32]) -> Vec<(BodyId, Vec<u32>, Vec<usize>)> {
        let pieces = &self.bodies[body].damage.pieces;
        if pieces.is_empty() {
            return Vec::new();
        }
        let entries: HashMap<u32, usize> = nodes.iter().copied().zip(0..).collect();
        let on_piece = |&piece: &BodyId| {
            let own = self.bodies.get(piece).ok()?;
            let entry =
                |pin: &Hold| Some((pin.node, *entries.get(&own.asset.source_nodes()[pin.node as usize])?));
            let (nodes, entries): (Vec<_>, _) = own.holds.all_pins().filter_map(entry).unzip();
            (!nodes.is_empty()).then_some((piece, nodes, entries))
        };
        pieces.iter().filter_map(on_piece).collect()
    }
}

impl Body {
    pub(super) fn is_pinned(&self, node: u32) -> bool {
        find_pin(&self.holds, node).is_some() || self.base_pins().binary_search(&node).is_ok()
    }

    /// Moves a reduced body's base to fit those of `nodes` that are its own.
    fn fit_base(&mut self, nodes: &[u32], positions: &[[f64; 3]]) {
        let (Some(mut base), rest) = (self.holds.base, &self.asset.model().rest) else { return };
        let own =
            nodes.iter().zip(positions).filter(|(node, _)| self.base_pins().binary_search(node).is_ok());
        if own.clone().next().is_some() {
            base.follow(own.map(|(&node, &position)| (rest[node as usize], position.into())));
            self.aim_base(base.goal);
        }
    }

    fn aim_base(&mut self, goal: Frame) {
        let of_pins = self.holds.held.iter_mut().map(|pin| {
            let place = goal.to_world(self.asset.model().rest[pin.node as usize]);
            std::mem::replace(&mut pin.goal, place) != place
        });
        let of_base = self.holds.base.iter_mut().map(|base| std::mem::replace(&mut base.goal, goal) != goal);
        if of_pins.chain(of_base).filter(|&has_moved| has_moved).count() > 0 {
            self.rest.stir();
        }
    }

    fn check_pinned(&self, nodes: &[u32]) -> Result<()> {
        check_nodes("nodes", nodes, self.asset.model().node_count())?;
        match nodes.iter().position(|&node| !self.is_pinned(node)) {
            None => Ok(()),
            Some(at) => Err(Error::invalid(
                "nodes",
                format_args!("entry {at} is node {}, which is not pinned", nodes[at]),
            )),
        }
    }
}

fn search(pins: &[Hold], node: u32) -> Option<usize> {
    pins.binary_search_by_key(&node, |pin| pin.node).ok()
}

fn find_pin(holds: &Holds, node: u32) -> Option<&Hold> {
    [&holds.held, &holds.pins].into_iter().find_map(|pins| Some(&pins[search(pins, node)?]))
}
