//! The contacts between two things over a step.

mod convex;
mod crushing;
mod edges;
mod faces;
mod marching;
mod overlap;
mod tangle;
mod thin;

pub use self::convex::Points;
pub use self::crushing::resist_crushing;
pub use self::overlap::overlaps;
pub use self::tangle::untangle;
use super::{Moving, Placed, Reach, Site, Swept};
use crate::math::Vector;
use crate::math::geometry::area_vector;

/// The blind depth at which a vertex meets only the faces that it faces.
const FACING_ONLY: f64 = f64::NEG_INFINITY;

/// A point that moves with one side of a contact.
#[derive(Clone, Copy, Debug)]
pub enum Spot {
    /// Of a body's envelope.
    Site(Site),
    /// In a collider's own coordinates.
    Point(Vector),
}

/// Two points that must not cross along a normal.
#[derive(Clone, Copy, Debug)]
pub struct Touch {
    /// Names the features that meet, so that the contact is known again in the next step.
    pub key: u64,
    pub spots: [Spot; 2],
    /// From the second side to the first, in world axes at the end of the step.
    pub normal: Vector,
    /// The distance between the surfaces at the start of the step. It is negative if they overlap.
    pub start_gap: f64,
    /// How far apart the sites stay for the thickness of thin bodies.
    pub standoff: f64,
    /// For two points that are not surfaces rubbing on each other: how far apart they must stay, with no friction.
    pub clearance: Option<f64>,
}

#[derive(Clone, Copy)]
enum Feature {
    Vertex,
    Edge,
    Face,
    Edges,
    Tangle,
    Cell,
}

impl Feature {
    fn key(self, first: u32, second: u32) -> u64 {
        (self as u64) << 61 | u64::from(first) << 30 | u64::from(second)
    }
}

impl Touch {
    /// Whether both are between the same vertices of the bodies.
    pub fn is_at(&self, other: &Self) -> bool {
        self.spots.iter().zip(&other.spots).all(|spots| match spots {
            (Spot::Site(own), Spot::Site(other)) => own.vertices == other.vertices,
            _ => true,
        })
    }

    /// The same contact, seen from its other side.
    fn mirrored(self) -> Self {
        let [first, second] = self.spots;
        Self { key: self.key ^ 1 << 60, spots: [second, first], normal: -self.normal, ..self }
    }
}

/// Runs a search whose sides are the wrong way round.
fn mirrored(touches: &mut Vec<Touch>, search: impl FnOnce(&mut Vec<Touch>)) {
    let known = touches.len();
    search(touches);
    touches[known..].iter_mut().for_each(|touch| *touch = touch.mirrored());
}

pub fn between_bodies(first: &Swept<'_>, second: &Swept<'_>, touches: &mut Vec<Touch>) {
    let reach = first.envelope.reach.with(second.envelope.reach);
    let comes_near = |own: &Swept<'_>, other: &Swept<'_>| own.has_face_near(other.bounds(), reach.margin);
    if !(comes_near(first, second) && comes_near(second, first)) {
        return;
    }
    match [first, second].map(|body| body.envelope.is_thin()) {
        [true, true] => return thin::between(first, second, &reach, touches),
        [true, false] => return thin::with_solid(first, second, &reach, touches),
        [false, true] => {
            return mirrored(touches, |touches| thin::with_solid(second, first, &reach, touches));
        }
        [false, false] => {}
    }
    faces::find(first, second, &reach, reach.rim(), |_, _| false, touches);
    mirrored(touches, |touches| faces::find(second, first, &reach, reach.rim(), |_, _| false, touches));
    edges::find(first, second, &reach, edges::Which::Sharp, |_, _| false, touches);
}

pub fn within_body(body: &Swept<'_>, touches: &mut Vec<Touch>) {
    let (envelope, reach) = (body.envelope, &body.envelope.reach);
    if envelope.is_thin() {
        return thin::within(body, touches);
    }
    let adjoin = |vertex: u32, others: &[u32]| {
        let near = envelope.neighbours.list(vertex as usize);
        others.iter().any(|other| near.contains(other))
    };
    // The two sides of a thin fin are behind each other even at rest.
    let behind_at_rest = |vertex: u32, face: [u32; 3]| {
        let corners = face.map(|corner| envelope.rest[corner as usize]);
        let (way, area) = (envelope.rest[vertex as usize] - corners[0], area_vector(&corners));
        way.dot(&area) < reach.slop * area.norm() && way.norm() < 20.0 * reach.margin
    };
    faces::find(
        body,
        body,
        reach,
        FACING_ONLY,
        |vertex, face| adjoin(vertex, &face) || behind_at_rest(vertex, face),
        touches,
    );
    let skip = |own: [u32; 2], other: [u32; 2]| own > other || own.iter().any(|&end| adjoin(end, &other));
    edges::find(body, body, &Reach { depth: reach.rim(), ..*reach }, edges::Which::Sharp, skip, touches);
}

pub fn with_solid(body: &Swept<'_>, solid: &Placed<'_>, touches: &mut Vec<Touch>) {
    let reach = &body.envelope.reach;
    if let Some(smooth) = solid.solid.smooth() {
        return marching::find(body, solid, smooth, reach, touches);
    }
    faces::find_against_solid(body, solid, reach, touches);
    if body.envelope.is_thin() {
        return thin::with_corners(body, solid, reach, touches);
    }
    mirrored(touches, |touches| faces::find(solid, body, reach, FACING_ONLY, |_, _| false, touches));
    edges::find(body, solid, reach, edges::Which::All, |_, _| false, touches);
}

/// The first solid must end on all sides.
pub fn between_solids(
    first: &Placed<'_>,
    second: &Placed<'_>,
    reach: &Reach,
    points: &mut Points,
    touches: &mut Vec<Touch>,
) {
    if convex::find(first, second, reach.margin, points, touches) {
        return;
    }
    match [first, second].map(|placed| placed.solid.smooth()) {
        [_, Some(smooth)] => marching::find(first, second, smooth, reach, touches),
        [Some(smooth), None] => {
            mirrored(touches, |touches| marching::find(second, first, smooth, reach, touches))
        }
        [None, None] => {
            faces::find(first, second, reach, FACING_ONLY, |_, _| false, touches);
            mirrored(touches, |touches| {
                faces::find(second, first, reach, FACING_ONLY, |_, _| false, touches)
            });
            edges::find(first, second, reach, edges::Which::Sharp, |_, _| false, touches);
        }
    }
}

/// The times at which to ask whether two features lie over each other, given the gap between their planes at the
/// start and the end: the end if they are near then, and the time when they cross.
fn times([start, end]: [f64; 2], reach: &Reach) -> impl Iterator<Item = f64> {
    let crossing = (end < 0.0 && end < start).then(|| (start / (start - end)).max(0.0));
    (end > -reach.depth).then_some(1.0).into_iter().chain(crossing)
}

#[inline]
fn at_time<const N: usize>([start, end]: &[[Vector; N]; 2], time: f64) -> [Vector; N] {
    std::array::from_fn(|corner| start[corner] + (end[corner] - start[corner]) * time)
}

/// The direction in which a point leaves a solid that it starts in, from the solid's own answer for that point.
fn way_out(
    body: &impl Moving,
    solid: &Placed<'_>,
    reach: &Reach,
    (gap, mut normal): (f64, Vector),
) -> Vector {
    if gap < -reach.depth
        && let Some(common) = solid.solid.common_way_out(solid.to_local(0, body.bounds()[0].centre()))
        && common.dot(&normal) < 0.5
    {
        normal = common;
    }
    normal
}
