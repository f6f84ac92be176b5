//! Contacts between a convex solid and another, a plane, or triangles: Parry's manifolds at the start of the step.

use parry3d_f64::math::{Pose, Rotation, Vector as Point};
use parry3d_f64::query::{ContactManifold, DefaultQueryDispatcher, PersistentQueryDispatcher};
use parry3d_f64::shape::{Shape, Triangle};

use super::{Spot, Touch, mirrored};
use crate::collision::shapes::Smooth;
use crate::collision::{Moving, Placed};
use crate::math::geometry::nearest_on_triangle;
use crate::math::{self, Vector};

pub type Points = ContactManifold<(), ()>;

/// Finds all that the two could bring within `margin`. Returns false for a pair that is not of its kinds.
pub fn find(
    first: &Placed<'_>,
    second: &Placed<'_>,
    margin: f64,
    points: &mut Points,
    touches: &mut Vec<Touch>,
) -> bool {
    let [own, other] = [first, second].map(|placed| placed.solid.convex());
    let has_triangles = |placed: &Placed<'_>| placed.solid.smooth().is_none();
    if let (Some(_), Some(&Smooth::Plane { normal, offset })) = (own, second.solid.smooth()) {
        with_plane([first, second], (normal, offset), margin, touches);
        return true;
    }
    match (own, other) {
        (Some(own), Some((other, shift))) => {
            let pair = Pair::new([first, second], own, margin);
            pair.meet((other, shift), points, touches, |_, _| true);
        }
        (Some(own), None) if has_triangles(second) => {
            with_triangles(&Pair::new([first, second], own, margin), points, touches)
        }
        (None, Some(other)) if has_triangles(first) => mirrored(touches, |touches| {
            with_triangles(&Pair::new([second, first], other, margin), points, touches)
        }),
        _ => return false,
    }
    true
}

struct Pair<'a> {
    placed: [&'a Placed<'a>; 2],
    shape: &'a dyn Shape,
    /// The first's shape, from its solid's origin, and in the second's coordinates.
    shift: Vector,
    pose: (Vector, math::Rotation),
    /// How far the first goes against the second, and how far their turning and the margin add to that.
    travel: Vector,
    slack: f64,
}

impl<'a> Pair<'a> {
    fn new(
        placed @ [first, second]: [&'a Placed<'a>; 2],
        (shape, shift): (&'a dyn Shape, Vector),
        margin: f64,
    ) -> Self {
        let [start, end] = [0, 1].map(|time| second.to_local(time, first.to_world(time, shift)));
        let [turn, last] =
            [0, 1].map(|time| second.frames[time].rotation.inverse() * first.frames[time].rotation);
        let core = first.solid.bounds.map_or(0.0, |bounds| {
            bounds.low.abs().sup(&bounds.high.abs()).add_scalar(-first.solid.radius()).norm()
        });
        let slack = margin + 2.0 * (last / turn).imag().norm() * core;
        Self { placed, shape, shift, pose: (start, turn), travel: end - start, slack }
    }

    /// `keeps` is given a point on the other shape, and the normal out of that.
    fn meet(
        &self,
        (other, shift): (&dyn Shape, Vector),

        points: &mut Points,
        touches: &mut Vec<Touch>,
        keeps: impl Fn(Vector, Vector) -> bool,
    ) {
        let (origin, turn) = (
            Point::from_array((self.pose.0 - shift).into()),
            Rotation::from_array(self.pose.1.coords.into()),
        );
        let (pose, reach) = (Pose::from_parts(origin, turn), self.travel.norm() + self.slack);
        points.clear();
        (points.local_n1, points.local_n2) = Default::default();
        if DefaultQueryDispatcher
            .contact_manifold_convex_convex(&pose, other, self.shape, None, None, reach, points)
            .is_err()
        {
            return;
        }
        let normal = Vector::from(points.local_n1.to_array());
        let reach = self.slack + (-self.travel.dot(&normal)).max(0.0);
        for point in points.points.iter().filter(|point| point.dist <= reach) {
            let [own, theirs] = [(point.local_p2, self.shift), (point.local_p1, shift)]
                .map(|(at, shift)| Vector::from(at.to_array()) + shift);
            if keeps(theirs, normal) {
                touches.push(Touch {
                    key: 0,
                    spots: [own, theirs].map(Spot::Point),
                    normal: self.placed[1].turned(0, normal),
                    start_gap: point.dist,
                    standoff: 0.0,
                    clearance: None,
                });
            }
        }
    }
}

/// Each vertex that starts or ends near it, or any that a turn could bring there.
fn with_plane(
    [convex, plane]: [&Placed<'_>; 2],
    (normal, offset): (Vector, f64),
    margin: f64,
    touches: &mut Vec<Touch>,
) {
    let (radius, up) = (convex.solid.radius(), plane.turned(0, normal));
    let (down, turn) = (
        convex.frames[0].rotation.inverse() * up * -radius,
        (convex.frames[1].rotation / convex.frames[0].rotation).imag().norm(),
    );
    for &vertex in &convex.solid.facets.vertices {
        let [start, end] = [0, 1].map(|time| plane.to_local(time, convex.to_world(time, vertex)));
        let [gap, last] = [start, end].map(|at| normal.dot(&at) - offset - radius);
        if gap.min(last) <= margin + turn * turn * vertex.norm() {
            let spots = [vertex + down, start - normal * (gap + radius)].map(Spot::Point);
            touches.push(Touch { key: 0, spots, normal: up, start_gap: gap, standoff: 0.0, clearance: None });
        }
    }
}

fn with_triangles(pair: &Pair<'_>, points: &mut Points, touches: &mut Vec<Touch>) {
    let ([convex, mesh], facets) = (pair.placed, &pair.placed[1].solid.facets);
    mesh.near(convex.bounds(), pair.slack, |index| {
        let triangle = &facets.triangles[index];
        let corners = triangle.vertices.map(|vertex| facets.vertices[vertex as usize]);
        let [a, b, c] = corners.map(|corner| Point::from_array(corner.into()));
        // A body would trip on an edge where the next triangle stands in front of it.
        let is_exposed = |point: Vector, normal: Vector| {
            let weights = nearest_on_triangle(point, &corners);
            let hides = |edge: usize| {
                let [way, back] =
                    [facets.vertices[triangle.wings[edge] as usize], corners[edge]].map(|wing| wing - point);
                weights[edge] < 1e-6
                    && way.dot(&normal) > 1e-3 * way.norm()
                    && back.dot(&normal) < -1e-3 * back.norm()
            };
            !(0..3).any(hides)
        };
        pair.meet((&Triangle::new(a, b, c), Vector::zeros()), points, touches, is_exposed);
    });
}
