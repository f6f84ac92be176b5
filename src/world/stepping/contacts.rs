//! The points at which a body is pressed, for the host to read.

use super::Party;
use crate::error::Result;
use crate::math::Vector;
use crate::world::{BodyId, ColliderId, World};

/// A point at which something pressed on a body in its last step. All vectors are in world coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// The other side, if that is a body. It is the body itself where two of its parts meet.
    pub other_body: Option<BodyId>,
    /// The other side, if that is a collider.
    pub collider: Option<ColliderId>,
    /// In m.
    pub point: [f64; 3],
    /// From the other side into the body, of length one.
    pub normal: [f64; 3],
    /// On the body, with friction, in N.
    pub force: [f64; 3],
}

impl World {
    /// The body's contacts, whose forces add up to its [`contact_force`](crate::BodyInfo::contact_force).
    ///
    /// A body that sleeps keeps its last. This looks at every pair of things that are near each other.
    pub fn contacts(&self, body: BodyId) -> Result<impl Iterator<Item = Contact> + Clone> {
        self.bodies.get(body)?;
        let sides = self.stepper.pairs.iter().flat_map(|pair| [(pair, 0, 1.0), (pair, 1, -1.0)]);
        let own = sides.filter(move |&(pair, side, _)| pair.key[side] == Party::Body(body));
        Ok(own.flat_map(move |(pair, side, sign)| {
            let (other_body, collider) = match pair.key[1 - side] {
                Party::Body(other) => (Some(other), None),
                Party::Collider(collider) => (None, Some(collider)),
            };
            // A clearance keeps a cell from being crushed, and joins no two surfaces.
            let pressing = pair.manifold.contacts.iter().filter(move |contact| {
                contact.impulse != Vector::zeros()
                    && (other_body != Some(body) || contact.touch.clearance.is_none())
            });
            pressing.map(move |contact| Contact {
                other_body,
                collider,
                point: contact.point.into(),
                normal: (contact.touch.normal * sign).into(),
                force: (contact.impulse * (sign / self.step)).into(),
            })
        }))
    }
}
