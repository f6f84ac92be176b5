//! The rows of an island, and the passes that carry values between them and the nodes.

use std::ops::Range;

use super::batch::Batch;
use super::share_capacity;
use crate::heap::heap;
use crate::math::{Field, Frame, LANES, Matrix, Vector};
use crate::solver::Island;

/// A point of one member.
#[derive(Clone, Default)]
pub struct End {
    /// In the member's frame, before any displacement.
    pub rest: Vector,
    /// The nodes that displace it, in [`Rows::taps`].
    pub taps: Range<u32>,
}

/// All vectors are in world coordinates, and forces are those on the first end.
#[derive(Clone, Default)]
pub struct Row {
    pub ends: [End; 2],
    /// Where the first end should be from the second, or from the origin if the second is on no member.
    pub target: Vector,
    /// Zero, unless it is a contact.
    pub normal: Vector,
    pub has_friction: bool,
    /// How far a newton parts the ends while their neighbours stand.
    pub compliance: f64,
    /// `k`.
    pub stiffness: f64,
    /// The share of the last force that becomes `λ`. Less than one leaves a spring.
    pub memory: f64,
    /// The most force, unless it is a contact.
    pub limit: f64,
    pub force: Vector,
    /// The force was cut to its limit.
    pub is_slipping: bool,
    /// `z`, and where the first end is, as they were last measured.
    pub offset: Vector,
    pub point: Vector,
    /// Of a second end that is on no member.
    pub fixed_velocity: Vector,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    /// Of the first member.
    Holds,
    /// The contacts or the bonds of this link.
    Contacts(usize),
    Bonds(usize),
}

/// Rows between the same two members.
#[derive(Clone)]
pub struct Patch {
    pub source: Source,
    pub first: usize,
    /// It is the first again for a body that touches itself.
    pub second: Option<usize>,
    pub rows: Range<usize>,
    pub batches: Range<usize>,
    /// The mean of its points. Arms are from here, so that f32 keeps the stiffness of a small patch on a large body.
    pub centre: Vector,
    pub friction: f64,
    /// The depth that is tolerated.
    pub slop: f64,
}

impl Patch {
    /// Each side that is on a member, with that member and the sign of its force.
    pub fn sides(&self) -> impl Iterator<Item = (usize, usize, f64)> + use<> {
        [(0, self.first, 1.0)].into_iter().chain(self.second.map(|second| (1, second, -1.0)))
    }

    /// Each member once, with its set.
    pub fn members(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        [(0, self.first)]
            .into_iter()
            .chain(self.second.filter(|&second| second != self.first).map(|second| (1, second)))
    }

    /// Which of a batch's two sets of moves a side has. Both sides of one body share the first.
    pub fn set_of(&self, member: usize) -> usize {
        usize::from(member != self.first)
    }
}

#[derive(Default)]
pub struct Rows {
    pub patches: Vec<Patch>,
    pub rows: Vec<Row>,
    /// Nodes with their weights.
    pub taps: Vec<(u32, f32)>,
    pub batches: Vec<Batch>,
}

heap!(Rows: patches, rows, taps, batches);

impl End {
    #[inline]
    pub fn taps<'a>(&self, all: &'a [(u32, f32)]) -> &'a [(u32, f32)] {
        &all[self.taps.start as usize..self.taps.end as usize]
    }

    #[inline]
    pub fn gather(&self, all: &[(u32, f32)], field: &Field) -> Vector {
        let (nodes, mut sum) = (field.nodes(), [0.0_f32; 4]);
        for &(node, weight) in self.taps(all) {
            sum = std::array::from_fn(|axis| sum[axis] + nodes[node as usize][axis] * weight);
        }
        Vector::new(sum[0].into(), sum[1].into(), sum[2].into())
    }

    #[inline]
    pub fn scatter(&self, all: &[(u32, f32)], value: Vector, field: &mut Field) {
        let (nodes, value) = (field.nodes_mut(), [value.x as f32, value.y as f32, value.z as f32, 0.0]);
        for &(node, weight) in self.taps(all) {
            let sum = &mut nodes[node as usize];
            *sum = std::array::from_fn(|axis| sum[axis] + value[axis] * weight);
        }
    }
}

impl Island<'_, '_> {
    pub(super) fn trial_frame(&self, member: usize) -> Frame {
        self.softs.get(member).map_or_else(
            || {
                let rigid = &self.rigids[member - self.softs.len()];
                rigid.moved(&rigid.travel)
            },
            |soft| soft.work.trial.frame,
        )
    }
}

impl Rows {
    /// Finds the rows' offsets at the trial, with the direction added in the bodies that `with_direction` picks.
    pub fn measure(&mut self, island: &Island<'_, '_>, with_direction: impl Fn(bool) -> bool) {
        for patch in &self.patches {
            for (side, member, _) in patch.sides() {
                let (frame, work) =
                    (island.trial_frame(member), island.softs.get(member).map(|soft| &*soft.work));
                let (turn, direction) = (
                    frame.matrix(),
                    work.filter(|work| with_direction(work.is_waiting)).map(|work| &work.direction),
                );
                for row in &mut self.rows[patch.rows.clone()] {
                    let end = &row.ends[side];
                    let local = end.rest
                        + work
                            .map_or(Vector::zeros(), |work| end.gather(&self.taps, &work.trial.displacement));
                    let further =
                        direction.map_or(Vector::zeros(), |direction| end.gather(&self.taps, direction));
                    let point = frame.origin + turn * (local + further);
                    if side == 0 {
                        (row.point, row.offset) = (point, point - row.target);
                    } else {
                        row.offset -= point;
                    }
                }
            }
        }
    }

    /// Writes each soft body's share of the forces of `patches` into its new push, in its own axes.
    pub fn spread<'a>(
        &self,
        island: &mut Island<'_, '_>,
        patches: impl IntoIterator<Item = &'a Patch>,
        force_of: impl Fn(&Row) -> Vector,
    ) {
        island.softs.iter_mut().for_each(|soft| soft.work.pushes[0].clear());
        for patch in patches {
            for (side, member, sign) in patch.sides() {
                let Some(soft) = island.softs.get_mut(member) else { continue };
                let to_local = soft.work.trial.frame.matrix().transpose() * sign;
                for row in self.loaded(patch) {
                    row.ends[side].scatter(&self.taps, to_local * force_of(row), &mut soft.work.pushes[0]);
                }
            }
        }
    }

    /// Gives the batches the new moves of the bodies that `has_moves` picks, and zero for the others.
    pub fn gather_moves(&mut self, island: &Island<'_, '_>, has_moves: impl Fn(usize) -> bool) {
        for patch in &self.patches {
            let batches = &mut self.batches[patch.batches.clone()];
            batches.iter_mut().for_each(Batch::clear_new_moves);
            for (side, member, sign) in patch.sides().filter(|&(_, member, _)| has_moves(member)) {
                let (work, set) = (&island.softs[member].work, patch.set_of(member));
                let to_world = work.trial.frame.matrix() * sign;
                for (index, row) in self.rows[patch.rows.clone()].iter().enumerate() {
                    let way = to_world * row.ends[side].gather(&self.taps, &work.moves[0]);
                    batches[index / LANES].add_new_move(set, index % LANES, way);
                }
            }
        }
    }

    /// Fills the batches from the rows' offsets and last forces.
    pub fn load_batches(&mut self) {
        for patch in &mut self.patches {
            let rows = &self.rows[patch.rows.clone()];
            patch.centre = rows.iter().map(|row| row.point).sum::<Vector>() / rows.len() as f64;
            for (batch, rows) in self.batches[patch.batches.clone()].iter_mut().zip(rows.chunks(LANES)) {
                *batch = Batch::default();
                for (lane, row) in rows.iter().enumerate() {
                    let friction = if row.has_friction { patch.friction } else { 0.0 };
                    let limit = row.limit + friction * row.force.dot(&row.normal).max(0.0);
                    let trial = row.force * row.memory - row.offset * row.stiffness;
                    batch.set(
                        lane,
                        [row.point - patch.centre, row.normal, trial],
                        [friction, limit, row.stiffness],
                    );
                }
            }
        }
    }

    /// Gives each row the force that its batch now has.
    pub fn read_forces(&mut self) {
        super::batch::write_forces(&mut self.batches);
        for patch in &self.patches {
            let batches = &self.batches[patch.batches.clone()];
            for (index, row) in self.rows[patch.rows.clone()].iter_mut().enumerate() {
                (row.force, row.is_slipping) = batches[index / LANES].force(index % LANES);
            }
        }
    }

    /// The rows of a patch that have a force.
    pub fn loaded(&self, patch: &Patch) -> impl Iterator<Item = &Row> {
        self.rows[patch.rows.clone()].iter().filter(|row| row.force != Vector::zeros())
    }

    /// `Σ f rᵀ` over a patch, with the arms from `centre`.
    pub fn moment(&self, patch: &Patch, centre: Vector) -> Matrix {
        self.loaded(patch).map(|row| row.force * (row.point - centre).transpose()).sum()
    }

    pub fn share_capacity(&mut self, other: &mut Self) {
        share_capacity(&mut self.patches, &mut other.patches);
        share_capacity(&mut self.rows, &mut other.rows);
        share_capacity(&mut self.taps, &mut other.taps);
        share_capacity(&mut self.batches, &mut other.batches);
    }
}
