//! The search direction of a reduced body under constraints.
//!
//! Many rows act on its few modes, and together they are far stiffer than those. So the direction is Newton's own, for the
//! body with its rows and with all else held. That is a small dense solve.

use super::Constraints;
use super::rows::{End, Row};
use super::subspace::Part;
use crate::limits::MAX_MODES;
use crate::linalg::dense::{self, length, place};
use crate::math::Vector;
use crate::solver::{Island, Modal, Soft, twist};

/// The unknowns before the modes.
const RIGID: usize = 6;

impl Constraints {
    /// Factorises each reduced body's Hessian with the rows that now have a force.
    pub(super) fn constrain_modes(&self, island: &mut Island<'_, '_>) {
        let parts = &self.subspace.parts;
        if island
            .softs
            .iter_mut()
            .zip(parts)
            .map(|(soft, part)| begin(soft, part))
            .filter(|&is_reduced| is_reduced)
            .count()
            == 0
        {
            return;
        }
        for patch in &self.rows.patches {
            for (side, member, _) in patch.sides() {
                if let Some(soft) = island.softs.get_mut(member)
                    && let Some(modal) = soft.problem.modal
                {
                    self.rows
                        .loaded(patch)
                        .for_each(|row| self.add_row(soft, &modal, &parts[member], (row, &row.ends[side])));
                }
            }
        }
        for soft in island.softs.iter_mut() {
            if let Some(modal) = soft.problem.modal {
                dense::factorize(&mut soft.work.hessian.modal.constrained, 0..RIGID + modal.modes, 0.0);
            }
        }
    }

    fn add_row(&self, soft: &mut Soft<'_>, modal: &Modal<'_>, part: &Part, (row, end): (&Row, &End)) {
        let (turn, mut ways) = (soft.work.trial.frame.matrix(), [Vector::zeros(); MAX_MODES]);
        for (way, shape) in ways.iter_mut().zip(&modal.reduced.cloud.shapes[..modal.modes]) {
            *way = turn * end.gather(&self.rows.taps, shape);
        }
        let held = if row.is_slipping { &[row.normal][..] } else { &[Vector::x(), Vector::y(), Vector::z()] };
        for axis in held {
            let mut slopes = [0.0; RIGID + MAX_MODES];
            if part.weight > 0.0 {
                slopes[..RIGID]
                    .copy_from_slice(twist(*axis, (row.point - part.centre).cross(axis)).as_slice());
            }
            slopes[RIGID..]
                .iter_mut()
                .zip(&ways[..modal.modes])
                .for_each(|(slope, way)| *slope = way.dot(axis));
            dense::add_outer(
                &mut soft.work.hessian.modal.constrained,
                row.stiffness,
                &slopes[..RIGID + modal.modes],
            );
        }
    }
}

/// Starts from the body's own Hessian. Returns whether it is reduced.
fn begin(soft: &mut Soft<'_>, part: &Part) -> bool {
    let (Some(modal), work) = (soft.problem.modal, &mut soft.work.hessian.modal) else { return false };
    work.constrained.clear();
    work.constrained.resize(length(RIGID + modal.modes), 0.0);
    for (row, column) in dense::places(RIGID) {
        work.constrained[place(row, column)] = match (row, column) {
            _ if part.weight == 0.0 => f64::from(row == column),
            (3.., 3..) => part.turning[(row - 3, column - 3)],
            _ => part.weight * f64::from(row == column),
        };
    }
    for mode in 0..modal.modes {
        work.constrained[length(RIGID + mode) + RIGID..][..=mode]
            .copy_from_slice(&work.matrix[length(mode)..][..=mode]);
    }
    true
}

/// Replaces the body's new push by the one that its direction answers. Returns the RMS length of that direction.
pub fn respond(soft: &mut Soft<'_>, modal: &Modal<'_>) -> f64 {
    let (cloud, modes, work) = (&modal.reduced.cloud, modal.modes, &mut *soft.work);
    let (mut all, mut forces) = ([0.0; RIGID + MAX_MODES], [0.0; MAX_MODES]);
    all[RIGID..].copy_from_slice(&cloud.modal_forces(&work.pushes[0], modes));
    dense::solve(&work.hessian.modal.constrained, &mut all[..RIGID + modes]);
    let way = &all[RIGID..][..modes];
    dense::add_product(&mut forces, 1.0, &work.hessian.modal.matrix, way);
    cloud.displace(way, &mut work.moves[0]);
    cloud.push(&forces[..modes], &mut work.pushes[0]);
    dense::dot(way, way).sqrt()
}
