//! The constrained step's model, minimised over eight unknowns to a member: its rigid motion and two search
//! directions of its deformation.
//!
//! The model is quadratic but for the rows, whose energy is convex while the friction limits stand still. So
//! Newton's method with a line search converges, and the limits are renewed between its steps. However stiff or
//! heavy a body is, the island's rigid motions are thus exact, and only deformation is left to iterate on.

use nalgebra::{Matrix2, Vector2};

use super::batch::{self, UNKNOWNS, Unknowns};
use super::coarse::{Block, Coarse, Column};
use super::rows::{Patch, Rows};
use super::share_capacity;
use crate::heap::heap;
use crate::math::{Matrix, Vector};
use crate::solver::{Twist, split, twist};

const MAX_NEWTON_STEPS: usize = 24;
const MAX_SEARCH_STEPS: usize = 30;
/// A line search stops once the slope is down to this share.
const FLAT_ENOUGH: f64 = 0.03;
/// The friction limits have settled once their total changes by less than this share.
const LIMITS_SETTLED: f64 = 0.1;
/// A Newton step is the last if it gains less than this share of the energy of all the motion so far.
const CONVERGED: f64 = 0.3;
/// That holds while the rows on a member are no stiffer than this against its inertia.
const SOFT_ROWS: f64 = 30.0;

/// One member's part of the model, in world axes.
#[derive(Clone, Default)]
pub struct Part {
    pub centre: Vector,
    /// `a M`. It is zero for a body that has no rigid motion.
    pub weight: f64,
    /// What resists a turn.
    pub turning: Matrix,
    /// `Σ f rᵀ` over its forces, which add to that.
    pub moment: Matrix,
    /// The force and torque at no motion.
    pub load: Twist,
    pub motion: Twist,
    /// The Hessian and the slope of the deformation's energy, along the new and the last direction.
    pub curvatures: Matrix2<f64>,
    pub slopes: Vector2<f64>,
    /// How much of each direction the minimum takes.
    pub shares: Vector2<f64>,
    /// For the caller: the residual at its first iteration, and whether the member has a new direction.
    pub first_residual: Option<f64>,
    pub is_searching: bool,
}

impl Part {
    fn rigid_force(&self, motion: &Twist) -> Twist {
        let (shift, turn) = split(motion);
        twist(shift * self.weight, self.turning * turn)
    }

    /// The curvature of the model without its rows.
    fn curvature(&self, motion: &Twist, shares: &Vector2<f64>) -> f64 {
        motion.dot(&self.rigid_force(motion)) + shares.dot(&(self.curvatures * shares))
    }

    fn linearize(&self) -> (Block, Column) {
        let (mut hessian, mut descent) = (Block::identity(), Column::zeros());
        if self.weight > 0.0 {
            (0..3).for_each(|axis| hessian[(axis, axis)] = self.weight);
            hessian.fixed_view_mut::<3, 3>(3, 3).copy_from(&self.turning);
            descent.fixed_rows_mut::<6>(0).copy_from(&(self.load - self.rigid_force(&self.motion)));
        }
        hessian.fixed_view_mut::<2, 2>(6, 6).copy_from(&self.curvatures);
        descent.fixed_rows_mut::<2>(6).copy_from(&-(self.slopes + self.curvatures * self.shares));
        // A direction with no energy of its own is not in use.
        (6..8)
            .for_each(|at| hessian[(at, at)] = if hessian[(at, at)] > 0.0 { hessian[(at, at)] } else { 1.0 });
        (hessian, descent)
    }
}

/// How one side's eight unknowns enter the ten of a patch.
#[derive(Clone, Copy)]
struct Entry {
    member: usize,
    /// Of the rigid motion. Zero if it has none, or it moves both sides alike.
    sign: f64,
    /// From the member's centre to the patch's.
    lever: Vector,
    /// Where its two directions are.
    place: usize,
}

impl Entry {
    fn all(patch: &Patch, parts: &[Part]) -> [Option<Self>; 2] {
        let entry = |member: usize, sign: f64, place: usize| {
            let is_rigid = parts[member].weight > 0.0 && patch.second != Some(patch.first);
            Self {
                member,
                sign: sign * f64::from(is_rigid),
                lever: patch.centre - parts[member].centre,
                place,
            }
        };
        [
            Some(entry(patch.first, 1.0, 6)),
            patch.second.filter(|&second| second != patch.first).map(|second| entry(second, -1.0, 8)),
        ]
    }

    #[inline(always)]
    fn take(&self, of_patch: &Unknowns) -> [f64; 8] {
        let force = Vector::new(of_patch[0], of_patch[1], of_patch[2]) * self.sign;
        let torque =
            Vector::new(of_patch[3], of_patch[4], of_patch[5]) * self.sign + self.lever.cross(&force);
        [
            force.x,
            force.y,
            force.z,
            torque.x,
            torque.y,
            torque.z,
            of_patch[self.place],
            of_patch[self.place + 1],
        ]
    }

    fn give(&self, step: &Column, of_patch: &mut Unknowns) {
        let (shift, turn) = split(&(step.fixed_rows::<6>(0) * self.sign));
        of_patch
            .iter_mut()
            .zip(&twist(shift + turn.cross(&self.lever), turn))
            .for_each(|(sum, part)| *sum += part);
        [of_patch[self.place], of_patch[self.place + 1]] = [step[6], step[7]];
    }
}

/// How one minimisation is made.
#[derive(Clone, Copy)]
pub struct Settings {
    pub has_directions: bool,
    /// A gain of energy that is not worth a step.
    pub negligible: f64,
}

#[derive(Default)]
pub struct Subspace {
    pub parts: Vec<Part>,
    coarse: Coarse,
}

heap!(Subspace: parts, coarse);

impl Subspace {
    /// Moves the members and the batches' trial forces to the minimum.
    pub fn minimize(&mut self, rows: &mut Rows, settings: Settings) {
        self.parts.iter_mut().for_each(|part| part.shares = Vector2::zeros());
        let mut is_alone = false;
        for _ in 0..MAX_NEWTON_STEPS {
            is_alone = self.linearize(rows, settings);
            // Where the rows are far stiffer than the inertia, a small error in the motion is a large one in the forces.
            let leeway = self.parts.iter().zip(&self.coarse.members).filter(|(part, _)| part.weight > 0.0);
            let leeway = leeway
                .map(|(part, member)| {
                    SOFT_ROWS * part.weight / member.diagonal.fixed_view::<3, 3>(0, 0).trace()
                })
                .fold(1.0, f64::min);
            let gain = self.coarse.solve();
            let (length, is_exact) = self.search(rows, gain);
            batch::advance(&mut rows.batches, length);
            let mut moved = 0.0;
            for (part, member) in self.parts.iter_mut().zip(&self.coarse.members) {
                part.motion += member.solution.fixed_rows::<6>(0) * length;
                part.shares += member.solution.fixed_rows::<2>(6) * length;
                moved += part.curvature(&part.motion, &part.shares);
            }
            let is_small = gain <= leeway * (CONVERGED * moved + settings.negligible) || gain.is_nan();
            if (is_small || is_exact) && renew_limits(rows) {
                break;
            }
        }
        if is_alone {
            self.conserve_momentum();
        }
    }

    /// Returns whether no force comes from outside the island.
    fn linearize(&mut self, rows: &Rows, settings: Settings) -> bool {
        self.coarse.restart(self.parts.len());
        for (member, part) in self.coarse.members.iter_mut().zip(&self.parts) {
            (member.diagonal, member.residual) = part.linearize();
        }
        let (count, mut is_alone) = (
            if settings.has_directions { UNKNOWNS } else { 6 },
            self.parts.iter().all(|part| part.weight > 0.0),
        );
        for patch in &rows.patches {
            let count = if patch.second.is_none() { count.min(8) } else { count };
            let Some((forces, hessian)) = batch::linearize(&rows.batches[patch.batches.clone()], count)
            else {
                continue;
            };
            is_alone &= patch.second.is_some();
            let entries = Entry::all(patch, &self.parts);
            for (side, entry) in entries.iter().flatten().enumerate() {
                let mut columns = [[0.0; UNKNOWNS]; 8];
                for (row, entries) in hessian.iter().enumerate() {
                    columns
                        .iter_mut()
                        .zip(entry.take(entries))
                        .for_each(|(column, taken)| column[row] = taken);
                }
                let block_for = |rows: &Entry| {
                    let mut block = Block::zeros();
                    block
                        .data
                        .0
                        .iter_mut()
                        .zip(&columns)
                        .for_each(|(taken, column)| *taken = rows.take(column));
                    block
                };
                let member = &mut self.coarse.members[entry.member];
                member.residual += Column::from(entry.take(&forces));
                member.diagonal += block_for(entry);
                if let (0, Some(other)) = (side, &entries[1]) {
                    self.coarse.couple(other.member, entry.member, block_for(other));
                }
            }
        }
        is_alone
    }

    /// The length at which the slope along the Newton step vanishes, and whether the whole step reached that point.
    fn search(&self, rows: &mut Rows, gain: f64) -> (f64, bool) {
        for patch in &rows.patches {
            let mut step = [0.0; UNKNOWNS];
            Entry::all(patch, &self.parts)
                .iter()
                .flatten()
                .for_each(|entry| entry.give(&self.coarse.members[entry.member].solution, &mut step));
            batch::aim(&mut rows.batches[patch.batches.clone()], &step);
        }
        let steps = self.parts.iter().zip(self.coarse.members.iter().map(|member| member.solution));
        let curvature: f64 = steps
            .map(|(part, step)| {
                part.curvature(&step.fixed_rows::<6>(0).into(), &step.fixed_rows::<2>(6).into())
            })
            .sum();
        let slope_at = |length: f64| curvature * length - gain - batch::work_gained(&rows.batches, length);
        let (mut low, mut high) = ((0.0, -gain), (1.0, slope_at(1.0)));
        if high.1 <= FLAT_ENOUGH * gain || gain <= 0.0 {
            return (1.0, high.1.abs() <= 1e-3 * gain || gain <= 0.0);
        }
        for attempt in 0..MAX_SEARCH_STEPS {
            // The secant alone crawls along a slope with a sharp corner, so every other attempt halves.
            let share = if attempt % 2 == 0 { low.1 / (low.1 - high.1) } else { 0.5 };
            let length = low.0 + share * (high.0 - low.0);
            let slope = slope_at(length);
            if slope.abs() <= FLAT_ENOUGH * gain {
                return (length, false);
            }
            *(if slope < 0.0 { &mut low } else { &mut high }) = (length, slope);
        }
        (low.0, false)
    }

    /// Moving all members alike changes no row, so their momentum can be made exact however the steps ended.
    fn conserve_momentum(&mut self) {
        let unbalanced: Vector =
            self.parts.iter().map(|part| split(&(part.load - part.rigid_force(&part.motion))).0).sum();
        let shift = unbalanced / self.parts.iter().map(|part| part.weight).sum::<f64>();
        self.parts.iter_mut().for_each(|part| part.motion += twist(shift, Vector::zeros()));
    }

    pub fn share_capacity(&mut self, other: &mut Self) {
        share_capacity(&mut self.parts, &mut other.parts);
        self.coarse.share_capacity(&mut other.coarse);
    }
}

/// Returns whether the limits had settled.
fn renew_limits(rows: &mut Rows) -> bool {
    let rough = rows.patches.iter().filter(|patch| patch.friction > 0.0);
    let sums =
        rough.map(|patch| Vector2::from(batch::renew_limits(&mut rows.batches[patch.batches.clone()])));
    let [change, total] = sums.sum::<Vector2<f64>>().into();
    change <= LIMITS_SETTLED * total
}
