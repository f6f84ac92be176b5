//! The last resort: contacts that the iterations left too deep are pushed apart, with their momentum kept.

use super::Constraints;
use super::rows::{End, Patch, Row};
use crate::math::Vector;
use crate::solver::{Island, twist};

const MAX_PASSES: usize = 4;
/// Between two members, in slops.
const LONGEST_PUSH: f64 = 5.0;

/// The iterations may end with contacts this many slops deep.
const LEFT_TO_ENFORCE: f64 = 10.0;

impl Constraints {
    /// Whether the contacts need no more iterations, once the waiting steps are taken.
    pub fn are_nearly_met(&mut self, island: &Island<'_, '_>) -> bool {
        self.rows.measure(island, |is_waiting| is_waiting);
        self.rows.patches.iter().all(|patch| self.deeper_than(LEFT_TO_ENFORCE, patch).next().is_none())
    }

    fn deeper_than(&self, slops: f64, patch: &Patch) -> impl Iterator<Item = &Row> {
        let rows = self.rows.rows[patch.rows.clone()].iter();
        rows.filter(move |row| row.stiffness > 0.0 && -row.offset.dot(&row.normal) > slops * patch.slop)
    }

    /// `is_measured` says that nothing has moved since [`Self::are_nearly_met`].
    pub fn enforce(&mut self, island: &mut Island<'_, '_>, is_measured: bool) {
        for pass in 0..=MAX_PASSES {
            if pass > 0 || !is_measured {
                self.rows.measure(island, |_| false);
            }
            let first_rigid = island.softs.len();
            let of_softs = || self.rows.patches.iter().filter(|patch| patch.first < first_rigid);
            if pass == MAX_PASSES || of_softs().all(|patch| self.deeper_than(1.0, patch).next().is_none()) {
                return;
            }
            // Colliders go last, as being inside one is the worse.
            for is_fixed in [false, true] {
                for patch in of_softs().filter(|patch| patch.second.is_none() == is_fixed) {
                    let least = if is_fixed { f64::NEG_INFINITY } else { 0.5 };
                    self.deeper_than(least, patch).for_each(|row| self.push_apart(island, patch, row));
                }
            }
        }
    }

    fn push_apart(&self, island: &mut Island<'_, '_>, patch: &Patch, row: &Row) {
        let position = |(side, member, sign): (usize, usize, f64)| {
            let (end, work) = (&row.ends[side], island.softs.get(member).map(|soft| &soft.work));
            let displacement =
                work.map_or(Vector::zeros(), |work| end.gather(&self.rows.taps, &work.trial.displacement));
            island.trial_frame(member).to_world(end.rest + displacement) * sign
        };
        let depth = (row.target - patch.sides().map(position).sum::<Vector>()).dot(&row.normal);
        if depth <= patch.slop {
            return;
        }
        let mut mobilities = [0.0; 2];
        patch
            .sides()
            .for_each(|(side, member, _)| mobilities[side] = self.mobility(island, member, &row.ends[side]));
        // A long push could take a node through a collider that it has no contact with.
        let longest = if patch.second.is_some() { LONGEST_PUSH * patch.slop } else { f64::INFINITY };
        let way = row.normal * ((depth - 0.5 * patch.slop).min(longest) / (mobilities[0] + mobilities[1]));
        for (side, member, sign) in patch.sides().filter(|&(side, ..)| mobilities[side] > 0.0) {
            let (way, first_rigid) = (way * (sign * mobilities[side]), island.softs.len());
            let Some(soft) = island.softs.get_mut(member) else {
                island.rigids[member - first_rigid].travel += twist(way, Vector::zeros());
                continue;
            };
            let (end, trial) = (&row.ends[side], &mut soft.work.trial);
            if soft.problem.modal.is_some() {
                trial.frame.origin += way;
                continue;
            }
            let square: f32 = end.taps(&self.rows.taps).iter().map(|(_, weight)| weight * weight).sum();
            end.scatter(
                &self.rows.taps,
                trial.frame.rotation.inverse() * way / f64::from(square),
                &mut trial.displacement,
            );
        }
    }

    /// How far a unit of impulse takes an end in one step, if its nodes move by their weights.
    fn mobility(&self, island: &Island<'_, '_>, member: usize, end: &End) -> f64 {
        let Some(soft) = island.softs.get(member) else {
            return island.step_length() / island.rigids[member - island.softs.len()].mass;
        };
        // A reduced body is moved as a whole, since any push on its modes would strain it.
        if soft.problem.modal.is_some() {
            return f64::from(soft.holds.is_free()) * soft.problem.scheme.stage / soft.problem.model.mass;
        }
        let (mut square, mut mass) = (0.0, 0.0);
        for &(node, weight) in end.taps(&self.rows.taps) {
            let own = if soft.work.is_pinned[node as usize] {
                1e30
            } else {
                soft.problem.model.node_mass(node as usize)
            };
            (square, mass) = (square + f64::from(weight * weight), mass + own * f64::from(weight.abs()));
        }
        if mass < 1e20 { soft.problem.scheme.stage * square / mass } else { 0.0 }
    }
}
