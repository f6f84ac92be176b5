//! The direction of one iteration under constraints, by conjugate gradients preconditioned with the bodies'
//! constant factors (Lewin, section 5.5).
//!
//! Each body's deformation is kept as the answer `H (r + μ)` to forces `μ` on its constrained nodes. The residual
//! is then `f − μ` on those nodes alone, and an iteration costs one solve with the factor and no pass over the
//! elements. Each is locally optimal over the rigid motions, the new directions and the last, which is PCG while
//! no contact opens, closes or starts to slip, and needs no restart when one does. A body whose residual is
//! already small sits the iteration out.

use fearless_simd::prelude::*;
use nalgebra::{Matrix2, Vector2};

use super::subspace::{Part, Settings};
use super::{Constraints, modal};
use crate::math::{Matrix, Vector, splat, sum, vectorize};
use crate::solver::hessian::Evaluated;
use crate::solver::rigid_modes::{MAX_TURN, geometric_stiffness};
use crate::solver::{Island, Rigid, Soft, Twist, Workspace, split, twist};

const MAX_ITERATIONS: usize = 4;
/// Contacts change from one outer iteration to the next, so solving them finely is wasted.
const CONTACT_ITERATIONS: usize = 2;
/// A residual that misplaces no node by more than this share of the outer tolerance is left as it is.
const NEGLIGIBLE: f64 = 0.9;
/// So is one within this many times the error that goes unnoticed.
const UNNOTICED_GAP: f64 = 6.0;
/// For a reduced body: one that moves its whole shape by no more than this share of both.
const NEGLIGIBLE_MODES: f64 = 0.1;
/// Otherwise it is cut to this share of what it was, and to this many slops.
const REDUCTION: f64 = 0.3;
const LEFT_OVER: f64 = 3.0;
/// The greatest cosine between the two search directions.
const PARALLEL: f64 = 0.999;

impl Constraints {
    /// Changes the bodies' directions, and finds their rigid motions, so that they meet the constraints.
    ///
    /// No body is solved more finely than to `floor`.
    pub fn solve(&mut self, island: &mut Island<'_, '_>, floor: f64) {
        self.rows.measure(island, |_| true);
        self.load_parts(island);
        if self.rows.patches.is_empty() && island.softs.iter().all(|soft| !soft.work.is_loaded) {
            return self.subspace.parts.iter_mut().for_each(move_freely);
        }
        self.rows.load_batches();
        let negligible = island
            .softs
            .iter()
            .map(|soft| soft.weight() * (0.3 * (soft.work.tolerance + floor)).powi(2))
            .sum();
        let mut settings = Settings { has_directions: false, negligible };
        self.minimize(settings);
        if self.resist_wild_turns() {
            self.minimize(settings);
        }
        settings.has_directions = true;
        for _ in 0..if floor > 0.0 { CONTACT_ITERATIONS } else { MAX_ITERATIONS } {
            self.rows.spread(island, &self.rows.patches, |row| row.force);
            self.constrain_modes(island);
            island
                .softs
                .iter_mut()
                .zip(&mut self.subspace.parts)
                .for_each(|(soft, part)| choose_direction(soft, part, floor));
            let parts = &self.subspace.parts;
            if !parts.iter().any(|part| part.is_searching) {
                break;
            }
            self.rows.gather_moves(island, |member| parts[member].is_searching);
            self.minimize(settings);
            self.take_step(island);
        }
    }

    fn minimize(&mut self, settings: Settings) {
        self.subspace.minimize(&mut self.rows, settings);
        self.rows.read_forces();
    }

    fn load_parts(&mut self, island: &Island<'_, '_>) {
        let (parts, rate) = (&mut self.subspace.parts, Rigid::inertia_rate(island.step_length()));
        parts.clear();
        parts.extend(island.softs.iter().map(|soft| soft_part(soft, soft.problem.scheme.inertia)));
        parts.extend(island.rigids.iter().map(|rigid| Part {
            load: rigid.momentum(&(rigid.free_travel - rigid.travel)) * rate,
            ..rigid_part(rigid, rigid.moved(&rigid.travel).origin, rate)
        }));
        for patch in self.rows.patches.iter().filter(|patch| patch.second != Some(patch.first)) {
            for (_, member, sign) in patch.sides() {
                let part = &mut parts[member];
                part.moment += self.rows.moment(patch, part.centre) * sign;
            }
        }
        parts
            .iter_mut()
            .filter(|part| part.weight > 0.0 && part.moment.norm() > 0.03 * part.turning.diagonal().min())
            .for_each(|part| part.turning += geometric_stiffness(&part.moment));
    }

    /// A yank would turn the linear model many times round. Stiffened, the body slides instead.
    fn resist_wild_turns(&mut self) -> bool {
        let (parts, mut has_any) = (&mut self.subspace.parts, false);
        for patch in &self.rows.patches {
            for (_, member, _) in patch.sides() {
                let part = &mut parts[member];
                if split(&part.motion).1.norm() > MAX_TURN {
                    let rows = self.rows.rows[patch.rows.clone()].iter();
                    let most_torque: f64 =
                        rows.map(|row| row.force.norm() * (row.point - part.centre).norm()).sum();
                    (part.turning, has_any) =
                        (part.turning + Matrix::from_diagonal_element(most_torque / MAX_TURN), true);
                }
            }
        }
        has_any
    }

    /// Adds to each body what the minimum took of its two directions, and makes that its last direction.
    fn take_step(&mut self, island: &mut Island<'_, '_>) {
        let parts = &mut self.subspace.parts;
        for patch in &self.rows.patches {
            let shares =
                [patch.first, patch.second.unwrap_or(patch.first)].map(|member| parts[member].shares.into());
            self.rows.batches[patch.batches.clone()]
                .iter_mut()
                .for_each(|batch| batch.remember_moves(shares));
        }
        for (soft, part) in
            island.softs.iter_mut().zip(parts).filter(|(_, part)| part.curvatures != Matrix2::zeros())
        {
            let (work, [of_new, of_last]) = (&mut *soft.work, part.shares.into());
            for [new, last] in [&mut work.pushes, &mut work.moves] {
                if part.curvatures.m22 == 0.0 {
                    last.clear();
                }
                if part.is_searching { last.blend(of_last, of_new, new) } else { last.scale(of_last) }
            }
            work.applied.add_scaled(1.0, &work.pushes[1]);
            work.direction.add_scaled(1.0, &work.moves[1]);
            work.is_loaded = true;
            part.curvatures = Matrix2::new(0.0, 0.0, 0.0, work.pushes[1].dot(&work.moves[1]).max(0.0));
        }
    }
}

/// `rate` is what multiplies its mass.
pub fn soft_part(soft: &Soft<'_>, rate: f64) -> Part {
    let (frame, weight) = (soft.work.trial.frame, rate * soft.problem.model.mass);
    let Some(modes) = &soft.work.hessian.rigid else {
        return Part { centre: frame.origin, ..Part::default() };
    };
    let (turn, (force, torque)) = (frame.matrix(), split(&modes.load(weight)));
    Part {
        centre: frame.to_world(modes.centre),
        weight,
        turning: turn * modes.moments()[0] * turn.transpose() * weight,
        moment: turn * modes.moments()[1] * turn.transpose() * weight,
        load: twist(turn * force, turn * torque),
        ..Part::default()
    }
}

pub fn rigid_part(rigid: &Rigid, centre: Vector, rate: f64) -> Part {
    Part { centre, weight: rate * rigid.mass, turning: rigid.world_inertia() * rate, ..Part::default() }
}

fn move_freely(part: &mut Part) {
    let (force, torque) = split(&part.load);
    let turn = || part.turning.cholesky().map_or(Vector::zeros(), |factor| factor.solve(&torque));
    part.motion = if part.weight > 0.0 { twist(force / part.weight, turn()) } else { Twist::zeros() };
}

/// Makes the residual the body's new direction, unless it is small enough.
fn choose_direction(soft: &mut Soft<'_>, part: &mut Part, floor: f64) {
    let work = &mut *soft.work;
    work.pushes[0].add_scaled(-1.0, &work.applied);
    if let Some(own) = soft.problem.modal {
        part.is_searching = modal::respond(soft, &own) > NEGLIGIBLE_MODES * (soft.work.tolerance + floor);
        if part.is_searching {
            note_curvature(soft.work, part);
        }
        return relate_directions(soft.work, part);
    }
    let (norm, gap) = measure_residual(work);
    let is_reduced = norm <= REDUCTION * *part.first_residual.get_or_insert(norm);
    part.is_searching = gap > NEGLIGIBLE * work.tolerance + UNNOTICED_GAP * floor
        && !(is_reduced && gap <= LEFT_OVER * soft.problem.envelope.reach.slop);
    if part.is_searching {
        respond(soft, part);
    }
    relate_directions(soft.work, part);
}

fn relate_directions(work: &Workspace, part: &mut Part) {
    if part.is_searching && part.curvatures.m22 > 0.0 {
        let between = work.pushes[0].dot(&work.moves[1]);
        // Rounding would make the difference of two directions that are nearly the same look free of energy.
        let most = PARALLEL * (part.curvatures.m11 * part.curvatures.m22).sqrt();
        (part.curvatures.m12, part.curvatures.m21) = (between.clamp(-most, most), between.clamp(-most, most));
    }
    let slope =
        |at: usize| if part.curvatures[(at, at)] > 0.0 { work.applied.dot(&work.moves[at]) } else { 0.0 };
    part.slopes = Vector2::new(slope(0), slope(1));
}

/// Finds the deformation that the body's new push causes. This is the solve with the factor.
pub fn respond(soft: &mut Soft<'_>, part: &mut Part) {
    let Workspace { hessian, trial, memory, pushes: [push, _], moves: [way, _], .. } = &mut *soft.work;
    way.copy_from(push);
    hessian.apply(&soft.problem, Evaluated { displacement: &trial.displacement, memory }, way);
    note_curvature(soft.work, part);
}

fn note_curvature(work: &Workspace, part: &mut Part) {
    let curvature = work.pushes[0].dot(&work.moves[0]);
    part.is_searching = curvature > 0.0 && curvature.is_finite();
    part.curvatures.m11 = if part.is_searching { curvature } else { 0.0 };
}

/// The size of the new push, and the furthest that it would move a node whose neighbours stand.
fn measure_residual(work: &Workspace) -> (f64, f64) {
    vectorize!(simd => {
        let (mut energy, mut most) = (splat(simd, 0.0), splat(simd, 0.0));
        for (block, compliance) in work.pushes[0].blocks.iter().zip(&work.hessian.estimate.compliances) {
            let force = block.load(simd);
            let way = force * compliance.load(simd);
            (energy, most) = (energy + way.dot(force), most.max(way.dot(way)));
        }
        (sum(energy).sqrt(), f64::from(most.reduce_max()).sqrt())
    })
}
