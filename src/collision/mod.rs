//! Where things touch: the surfaces of bodies, the shapes of colliders, and the contacts between them.
//!
//! All of it looks at a whole step, from its start to the solver's present guess at its end. A contact is a pair
//! of points and a normal that the solver must keep from crossing, so it is found before it happens.

mod envelope;
mod moving;
mod narrow;
mod part;
mod shapes;
mod sweep;
mod topology;
mod tree;
mod wrap;

pub(crate) use envelope::{Envelope, Reach, Shell};
pub(crate) use moving::{Found, Moving, Placed, Site};
pub(crate) use narrow::{
    Points, Spot, Touch, between_bodies, between_solids, overlaps, resist_crushing, untangle, with_solid,
    within_body,
};
pub use shapes::Shape;
pub(crate) use shapes::{Mass, Solid};
pub(crate) use sweep::{Sweep, Swept};
pub(crate) use tree::BoxTree;

use crate::error::{Result, check_range};

pub(crate) fn check_friction(friction: f64) -> Result<()> {
    check_range("friction", friction, 0.0..=100.0, "ice is about 0.05, rubber 1")
}
