//! The bodies that take the place of one that has torn, with its motion and all that held it.

use std::sync::Mutex;

use super::body::Body;
use super::plan::{Plan, Surroundings};
use super::stepping::{Actor, Party, Rest};
use super::tearing::Damage;
use super::{BodyId, EventKind, World};
use crate::asset::{Piece, Torn};
use crate::error::Result;
use crate::math::Vector;
use crate::solver::{Grip, Hold, Holds, Workspace};

/// A piece with no more elements than this tears, and gets its own factors, at once. Waiting would cost more.
pub(super) const SMALL: usize = 64;

impl World {
    /// The first piece keeps the body's id.
    pub(super) fn replace_by_pieces(&mut self, body: BodyId, torn: &Torn) -> Result<()> {
        let (world, root, old) = (self.surroundings(), self.root_of(body), &self.bodies[body]);
        let pieces = (0..torn.pieces.len()).map(|index| old.piece(torn, index, root, &world));
        let mut pieces = pieces.collect::<Result<Vec<_>>>()?.into_iter();
        let Some(first) = pieces.next() else { return Ok(()) };
        let mut old = std::mem::replace(&mut self.bodies[body], first);
        (self.bodies[body].damage.source, self.bodies[body].damage.pieces) =
            (old.damage.source, std::mem::take(&mut old.damage.pieces));
        let ids: Vec<BodyId> =
            [body].into_iter().chain(pieces.map(|piece| self.bodies.insert(piece))).collect();
        self.bodies[root].damage.pieces.extend(&ids[1..]);
        self.hand_on_grabs(&old, torn, &ids);
        self.hand_on_attachments(&old, torn, &ids);
        self.stepper.forget_layout(Party::Body(body));

        let split = || (0..torn.is_split.len()).filter(|&node| torn.is_split[node]);
        let point = split().map(|node| old.motion.now.position(old.asset.model(), node)).sum::<Vector>()
            / split().count() as f64;
        self.tell(EventKind::Torn, body, None, point);
        ids[1..].iter().for_each(|&piece| self.tell(EventKind::Split, piece, Some(body), point));
        Ok(())
    }

    /// Each goes with the piece that it held most, and lets the others go.
    fn hand_on_grabs(&mut self, old: &Body, torn: &Torn, ids: &[BodyId]) {
        for (id, grab) in self.grabs.iter_mut().filter(|(_, grab)| grab.body == ids[0]) {
            let springs: Vec<Hold> = old
                .holds
                .grabs
                .iter()
                .filter(|spring| spring.owner == id.to_bits())
                .map(|spring| old.on_node(spring))
                .collect();
            let piece = torn.favourite(springs.iter().map(|spring| (spring.node, spring.stiffness)));
            grab.body = ids[piece];
            self.bodies[grab.body].holds.grabs.extend(torn.holds_of(piece, &springs));
        }
    }

    fn hand_on_attachments(&mut self, old: &Body, torn: &Torn, ids: &[BodyId]) {
        for &id in &old.attachments {
            let attachment = &mut self.attachments[id];
            let piece;
            if attachment.body == ids[0] {
                piece = torn.favourite(attachment.bonds.iter().map(|bond| (bond.node, 1.0)));
                attachment.body = ids[piece];
                attachment.bonds.retain(|bond| torn.heirs[bond.node as usize].0 as usize == piece);
                attachment.bonds.iter_mut().for_each(|bond| bond.node = torn.heirs[bond.node as usize].1);
            } else {
                let cells = attachment
                    .bonds
                    .iter()
                    .filter_map(|bond| if let Grip::Cell(cell) = bond.grip { Some(cell) } else { None });
                piece = torn.favourite(
                    cells.flat_map(|cell| cell.nodes.into_iter().zip(cell.weights.map(f64::from))),
                );
                attachment.other = Actor::Body(ids[piece]);
                for bond in &mut attachment.bonds {
                    let Grip::Cell(cell) = &mut bond.grip else { continue };
                    if cell.nodes.iter().all(|&node| {
                        torn.heirs[node as usize].0 as usize == piece && !torn.is_split[node as usize]
                    }) {
                        cell.nodes = cell.nodes.map(|node| torn.heirs[node as usize].1);
                    } else {
                        let arms =
                            cell.nodes.map(|node| old.motion.now.local(old.asset.model(), node as usize));
                        let local =
                            arms.iter().zip(cell.weights).map(|(arm, weight)| arm * f64::from(weight)).sum();
                        *cell = self.bodies[ids[piece]].weights_at(old.motion.now.frame.to_world(local));
                    }
                }
            }
            self.bodies[ids[piece]].attachments.push(id);
        }
    }
}

impl Torn {
    /// The piece whose nodes have the greatest sum of weights.
    fn favourite(&self, weights: impl Iterator<Item = (u32, f64)>) -> usize {
        let mut sums = vec![0.0; self.pieces.len()];
        weights.for_each(|(node, weight)| sums[self.heirs[node as usize].0 as usize] += weight);
        (0..sums.len()).rev().max_by(|&a, &b| sums[a].total_cmp(&sums[b])).unwrap_or(0)
    }

    fn holds_of<'a>(&'a self, piece: usize, holds: &'a [Hold]) -> impl Iterator<Item = Hold> + 'a {
        holds.iter().filter_map(move |hold| {
            let (heir, node) = self.heirs[hold.node as usize];
            (heir as usize == piece).then_some(Hold { node, ..*hold })
        })
    }
}

impl Body {
    /// How firmly the host holds each node: by a pin, or by a bone.
    pub(super) fn hold_on_nodes(&self) -> Vec<f64> {
        let mut hold = vec![0.0; self.asset.model().node_count()];
        self.asset
            .ties()
            .iter()
            .for_each(|tie| hold[tie.node as usize] = f64::from(1.0 - tie.softness).powi(8));
        self.holds.all_pins().for_each(|pin| hold[pin.node as usize] = 1.0);
        hold
    }

    /// The same spring on the node that carries most of its site.
    fn on_node(&self, spring: &Hold) -> Hold {
        let (Some(site), mut main) = (spring.site, (0, 0.0)) else { return *spring };
        self.asset.envelope().for_each_carrier(&site, |node, weight| {
            main = if weight > main.1 { (node, weight) } else { main }
        });
        let shift = self.motion.now.position(self.asset.model(), main.0 as usize)
            - self.site_position(&self.motion.now, &site);
        Hold { node: main.0, site: None, anchor: spring.anchor + shift, goal: spring.goal + shift, ..*spring }
    }

    /// The first piece keeps even the pins that it has lost, on nodes with no mass, so that the host can still name them.
    fn holds_of_piece(&self, torn: &Torn, index: usize) -> Holds {
        let Piece { asset, nodes, .. } = &torn.pieces[index];
        let own = |holds: &[Hold]| {
            let mut own: Vec<_> =
                if index == 0 { holds.to_vec() } else { torn.holds_of(index, holds).collect() };
            own.sort_by_key(|hold| hold.node);
            own
        };
        let (mut held, mut pins) = (own(&self.holds.held), own(&self.holds.pins));
        if !asset.model().is_held_by(&held.iter().map(|pin| pin.node).collect::<Vec<_>>()) {
            pins.append(&mut held);
            pins.sort_by_key(|pin| pin.node);
        }
        let ties = asset.ties().iter().filter_map(|tie| {
            let at = self.holds.ties.binary_search_by_key(&nodes[tie.node as usize], |own| own.node).ok()?;
            Some(Hold { node: tie.node, ..self.holds.ties[at] })
        });
        Holds {
            held,
            base: None,
            pins,
            guides: torn.holds_of(index, &self.holds.guides).collect(),
            grabs: Vec::new(),
            ties: ties.collect(),
        }
    }

    fn piece(&self, torn: &Torn, index: usize, root: BodyId, world: &Surroundings<'_>) -> Result<Self> {
        let Piece { asset, seams, nodes, elements } = &torn.pieces[index];
        let (whole, model, holds) = (self.asset.model(), asset.model(), self.holds_of_piece(torn, index));
        let held: Vec<u32> = holds.held.iter().map(|pin| pin.node).collect();
        let borrows = elements.len() > SMALL && self.plan.can_lend();
        let mut plan = if borrows {
            let was_held = |node: &u32| self.plan.held().binary_search(node).is_ok();
            let homes: Vec<_> = nodes
                .iter()
                .map(|node| (*node, torn.is_split[*node as usize] || held.is_empty() && was_held(node)))
                .collect();
            self.plan.lent(whole.node_count(), asset, &homes, &held)
        } else {
            Plan::new(asset, &self.desc, &held, world)?
        };
        plan.is_slack = self.plan.is_slack;
        let (shift, rotations) = (
            model.centre - whole.centre,
            whole.elements.rotations_of_piece(&self.motion.rotations, &model.elements, elements),
        );
        let motion = self.motion.of_piece(model, nodes, shift, rotations);
        // A load is shared as the mass is, so that no node's acceleration changes.
        let share = |forces: &[Vector]| {
            let of_node = |(node, &source): (usize, &u32)| {
                Some(
                    forces.get(source as usize)?
                        * (model.node_mass(node) / whole.node_mass(source as usize).max(f64::MIN_POSITIVE)),
                )
            };
            nodes.iter().enumerate().filter_map(of_node).collect()
        };
        let damage = Damage {
            source: Some(root),
            has_stopped: self.damage.has_stopped,
            seams: seams.clone(),
            borrowing: borrows.then_some((0, None)),
            ..Damage::none(&self.damage.whole)
        };
        let mut piece = Self {
            asset: asset.clone(),
            desc: self.desc.clone(),
            plan,
            activation: self.activation.clone(),
            history: self.history.of_piece(&whole.elements, &model.elements, elements),
            air: self.air.with_forces(share),
            bounds: motion.now.bounds(model),
            motion,
            holds,
            attachments: Vec::new(),
            loads: self.loads.shared(model.mass / whole.mass, share),
            work: Workspace::new(asset.envelope()),
            rest: Rest::default(),
            damage,
            is_swept_backwards: false,
            shown: self
                .shown
                .as_ref()
                .map(|shown| shown.each_ref().map(|transforms| transforms.of_piece(nodes, shift))),
            outline: Mutex::default(),
            detail: None,
            frames_asleep: 0,
            contact_force: if index == 0 { self.contact_force } else { Vector::zeros() },
            ..*self
        };
        piece.refit();
        Ok(piece)
    }
}
