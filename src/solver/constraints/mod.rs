//! Contacts, holds and attachments, as one kind of row: an augmented-Lagrangian force between two points.
//!
//! With `z` the offset of the points from where they should be, the trial force is `λ − k z`. A contact keeps its
//! normal part if that pushes, and the remainder is cut to a limit: Coulomb's for a contact, the host's for a
//! grab. The force then becomes the next `λ`, so `z` goes to zero although `k` is only a few times the stiffness
//! of the nodes themselves.

mod batch;
mod build;
mod coarse;
mod enforce;
mod impact;
mod modal;
mod pcg;
mod rows;
mod striding;
mod subspace;

use self::impact::Stop;
use self::rows::Rows;
use self::striding::Tether;
use self::subspace::Subspace;
use super::Twist;
use crate::heap::heap;

/// Those of the island that a thread is stepping.
#[derive(Default)]
pub struct Constraints {
    rows: Rows,
    subspace: Subspace,
    stops: Vec<Stop>,
    tethers: Vec<Tether>,
    /// The furthest that any row was from being met at the first guess.
    pub first_offset: f64,
}

heap!(Constraints: rows, subspace, stops, tethers);

impl Constraints {
    /// What the last solve found for a member, about its centre of mass and in world axes.
    pub fn rigid_motion(&self, member: usize) -> Twist {
        self.subspace.parts[member].motion
    }

    pub fn note_first_offset(&mut self) {
        self.first_offset =
            self.rows.rows.iter().map(|row| row.offset.norm_squared()).fold(0.0, f64::max).sqrt();
    }

    pub fn has_contacts(&self) -> bool {
        self.rows.patches.iter().any(|patch| matches!(patch.source, rows::Source::Contacts(_)))
    }

    pub fn has_forces(&self) -> bool {
        self.rows.patches.iter().any(|patch| self.rows.loaded(patch).next().is_some())
    }

    pub fn share_capacity(&mut self, other: &mut Self) {
        self.rows.share_capacity(&mut other.rows);
        self.subspace.share_capacity(&mut other.subspace);
        share_capacity(&mut self.stops, &mut other.stops);
        share_capacity(&mut self.tethers, &mut other.tethers);
    }
}

/// Gives both the room of the larger.
pub fn share_capacity<T>(first: &mut Vec<T>, second: &mut Vec<T>) {
    let most = first.capacity().max(second.capacity());
    first.reserve_exact(most - first.len());
    second.reserve_exact(most - second.len());
}
