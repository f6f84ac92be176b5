//! What joins two members of an island: the contacts of a pair, or an attachment.

use super::{Rigid, Soft};
use crate::collision::{self, Placed, Points, Reach, Solid, Spot, Sweep, Swept, Touch};
use crate::heap::heap;
use crate::math::{Frame, Vector};
use crate::mesh::SkinWeights;
use crate::reduced::Surface;

/// A contact whose normal has turned further than this cosine is a new one.
const SAME_CONTACT: f64 = 0.7;
/// The same within one step, where the old contact stays and the new one is added to it.
const SAME_IN_A_STEP: f64 = 0.995;

/// All vectors are in world coordinates, and are those of the first side.
#[derive(Clone, Copy)]
pub struct Contact {
    pub touch: Touch,
    /// The force that it last gave.
    pub force: Vector,
    /// The same in [the rigid bodies' own step](crate::rigid). The soft solver only estimates that.
    pub rigid_force: Vector,
    pub is_slipping: bool,
    /// How far it is off the place where it stuck. The next step takes that back, so nothing creeps.
    pub slip: Vector,
    /// The rest is of the end of the last step.
    pub point: Vector,
    pub gap: f64,
    pub impulse: Vector,
}

/// The contacts of one pair, in the order of their keys. They last from step to step.
#[derive(Default)]
pub struct Manifold {
    pub contacts: Vec<Contact>,
    /// The next search must ask whether two bodies are deep inside each other.
    pub may_be_tangled: bool,
    pub is_tangled: bool,
}

heap!(Manifold: contacts);

/// The room in which contacts are found.
#[derive(Default)]
pub struct Search {
    pub(super) touches: Vec<Touch>,
    pub(super) old: Vec<Contact>,
    /// For the parts of two reduced bodies.
    rooms: [Sweep; 2],
    points: Points,
}

heap!(Search: touches, old, rooms);

/// A node that is attached to another body.
pub struct Bond {
    pub node: u32,
    pub grip: Grip,
    /// In N/m, and infinite if it does not give.
    pub stiffness: f64,
    pub limit: f64,
    pub force: Vector,
}

pub enum Grip {
    /// Between the nodes of a soft body.
    Cell(SkinWeights),
    /// In the frame of a rigid one.
    Point(Vector),
}

/// Members are counted through the island's soft bodies, and on through its rigid ones.
#[derive(Clone, Copy)]
pub enum Side<'a> {
    Soft(u32),
    /// A collider that is placed so in that member's frame.
    Rigid(u32, &'a Solid, &'a Frame),
    /// A collider that goes from one place to the other, whatever it meets.
    Fixed(&'a Solid, &'a [Frame; 2]),
}

pub enum Link<'a> {
    /// The first side is never fixed, and is soft if either is.
    Contact { sides: [Side<'a>; 2], friction: f64, restitution: f64, manifold: &'a mut Manifold },
    /// The first member is soft.
    Attachment { members: [u32; 2], bonds: &'a mut [Bond] },
}

impl<'a> Side<'a> {
    pub fn member(&self) -> Option<u32> {
        match *self {
            Self::Soft(member) | Self::Rigid(member, ..) => Some(member),
            Self::Fixed(..) => None,
        }
    }

    fn placed(&self, first_rigid: usize, rigids: &[&mut Rigid]) -> Option<Placed<'a>> {
        match *self {
            Self::Soft(_) => None,
            Self::Rigid(member, solid, offset) => Some(Placed::new(
                solid,
                rigids[member as usize - first_rigid].swept_frames().map(|frame| frame.after(*offset)),
            )),
            Self::Fixed(solid, frames) => Some(Placed::new(solid, *frames)),
        }
    }
}

impl Link<'_> {
    pub fn members(&self) -> [Option<u32>; 2] {
        match self {
            Self::Contact { sides, .. } => sides.map(|side| side.member()),
            Self::Attachment { members, .. } => members.map(Some),
        }
    }

    /// Finds the contacts anew. `reach` is for a pair with no soft body.
    ///
    /// With `keeps_loaded`, no contact that has a force is lost or changed. Else the iterations could go round and round.
    pub(super) fn find_contacts(
        &mut self,
        softs: &[Soft<'_>],
        rigids: &[&mut Rigid],
        reach: &Reach,
        keeps_loaded: bool,
        Search { touches, old, rooms, points }: &mut Search,
    ) {
        let Self::Contact { sides, manifold, .. } = self else { return };
        let surface = |member: u32| softs[member as usize].surface();
        touches.clear();
        match (*sides, sides.map(|side| side.placed(softs.len(), rigids))) {
            ([Side::Soft(first), Side::Soft(second)], _) if first == second => {
                let own = surface(first);
                if let Surface::Whole(swept) = &own {
                    collision::resist_crushing(swept, touches);
                }
                if softs[first as usize].problem.self_collision {
                    collision::within_body(&own.part(&mut rooms[0], |_| true), touches);
                }
            }
            ([Side::Soft(first), Side::Soft(second)], _) => {
                let both = [first, second].map(surface);
                let [first, second] =
                    Surface::pair(&both, rooms, manifold.may_be_tangled || manifold.is_tangled);
                manifold.search(&first, &second, touches)
            }
            ([Side::Soft(first), _], [_, Some(solid)]) => {
                collision::with_solid(&surface(first).near_solid(&mut rooms[0], &solid), &solid, touches)
            }
            (_, [Some(first), Some(second)]) => {
                collision::between_solids(&first, &second, reach, points, touches);
                return manifold.renew_by_place(touches, old);
            }
            _ => {}
        }
        manifold.renew(touches, old, keeps_loaded);
    }
}

impl Contact {
    fn new(touch: Touch) -> Self {
        let zero = Vector::zeros();
        Self {
            touch,
            force: zero,
            rigid_force: zero,
            is_slipping: true,
            slip: zero,
            point: zero,
            gap: 0.0,
            impulse: zero,
        }
    }
}

impl Manifold {
    fn search(&mut self, first: &Swept<'_>, second: &Swept<'_>, touches: &mut Vec<Touch>) {
        let are_solid = !first.envelope.is_thin() && !second.envelope.is_thin();
        if std::mem::take(&mut self.may_be_tangled) && are_solid || self.is_tangled {
            let hold =
                !self.is_tangled && self.contacts.iter().any(|contact| contact.force != Vector::zeros());
            collision::untangle(first, second, hold, touches);
            self.is_tangled = !touches.is_empty();
        }
        if !self.is_tangled {
            collision::between_bodies(first, second, touches);
        }
    }

    /// Replaces the contacts of two solids, whose features change as they rock. Each old force goes to the nearest new point.
    fn renew_by_place(&mut self, touches: &[Touch], old: &mut Vec<Contact>) {
        old.clear();
        old.extend(
            self.contacts.drain(..).filter(|own| [own.force, own.rigid_force] != [Vector::zeros(); 2]),
        );
        self.contacts.extend(touches.iter().map(|&touch| Contact::new(touch)));
        for known in &*old {
            let distance = |own: &Contact| match (own.touch.spots[0], known.touch.spots[0]) {
                (Spot::Point(own), Spot::Point(other)) => (own - other).norm_squared(),
                _ => 0.0,
            };
            let like = self
                .contacts
                .iter_mut()
                .filter(|own| own.touch.normal.dot(&known.touch.normal) > SAME_CONTACT);
            if let Some(own) = like.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                own.rigid_force += known.rigid_force;
                (own.force, own.is_slipping, own.slip) =
                    (own.force + known.force, known.is_slipping, known.slip);
            }
        }
    }

    /// Replaces the contacts, and hands on the forces of those that are found again.
    fn renew(&mut self, touches: &mut Vec<Touch>, old: &mut Vec<Contact>, keeps_loaded: bool) {
        old.clear();
        old.extend(self.contacts.drain(..).filter(|contact| contact.force != Vector::zeros()));
        let least_cosine = if keeps_loaded { SAME_IN_A_STEP } else { SAME_CONTACT };
        let is_like = |contact: &Contact, touch: &Touch| {
            contact.touch.normal.dot(&touch.normal) > least_cosine
                && (!keeps_loaded || contact.touch.is_at(touch))
        };
        if keeps_loaded {
            touches.retain(|touch| {
                let later = &old[old.partition_point(|contact| contact.touch.key < touch.key)..];
                !later
                    .iter()
                    .take_while(|contact| contact.touch.key == touch.key)
                    .any(|contact| is_like(contact, touch))
            });
            touches.extend(old.iter().map(|contact| contact.touch));
        }
        touches.sort_unstable_by_key(|touch| touch.key);
        let mut next = 0;
        for &touch in &*touches {
            next += old[next..].iter().take_while(|contact| contact.touch.key < touch.key).count();
            let mut same = old[next..].iter_mut().take_while(|contact| contact.touch.key == touch.key);
            let known = same.find(|known| known.force != Vector::zeros() && is_like(known, &touch));
            let (force, is_slipping, slip) = known
                .map_or((Vector::zeros(), true, Vector::zeros()), |known| {
                    (std::mem::take(&mut known.force), known.is_slipping, known.slip)
                });
            self.contacts.push(Contact { force, is_slipping, slip, ..Contact::new(touch) });
        }
    }
}
