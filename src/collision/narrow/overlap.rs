//! Whether a body and a solid share any space.

use super::{Spot, Touch, with_solid};
use crate::collision::topology::each;
use crate::collision::{Moving, Placed, Swept};
use crate::math::Vector;
use crate::math::geometry::blend;

/// Whether they overlap at the start of the step, or meet on the way to its end. `scratch` is overwritten.
pub fn overlaps(body: &Swept<'_>, solid: &Placed<'_>, scratch: &mut Vec<Touch>) -> bool {
    let holds_the_solid =
        || solid.solid.any_point().is_some_and(|point| body.contains(solid.to_world(0, point)));
    let mut has_point_inside = false;
    body.points_near(solid.bounds(), 0.0, |vertex| {
        has_point_inside |=
            solid.solid.way_out(solid.to_local(0, body.path(vertex)[0])).is_some_and(|(gap, _)| gap <= 0.0);
    });
    has_point_inside || is_cut(body, solid) || holds_the_solid() || {
        scratch.clear();
        with_solid(body, solid, scratch);
        scratch.iter().any(|touch| touch.start_gap >= 0.0 && end_gap(body, solid, touch) < 0.0)
    }
}

fn is_cut(body: &Swept<'_>, solid: &Placed<'_>) -> bool {
    let Some(smooth) = solid.solid.smooth() else { return pierces(body, solid) || pierces(solid, body) };
    let mut is_cut = false;
    body.near(solid.bounds(), 0.0, |index| {
        let [a, b, c] =
            body.paths(body.triangles()[index].vertices)[0].map(|corner| solid.to_local(0, corner));
        let edges = [[a, b], [b, c], [c, a]].map(|ends| blend(&ends, &smooth.deepest(&ends)));
        is_cut |= edges
            .into_iter()
            .chain([blend(&[a, b, c], &smooth.deepest(&[a, b, c]))])
            .any(|point| smooth.distance(point).0 <= 0.0);
    });
    is_cut
}

/// Whether an edge of `edges` goes through a face of `faces`.
fn pierces(edges: &impl Moving, faces: &impl Moving) -> bool {
    let mut pierces = false;
    edges.near(faces.bounds(), 0.0, |index| {
        let triangle = &edges.triangles()[index];
        pierces = pierces
            || each(triangle.own_edges).any(|edge| {
                let [[from, to], _] = edges.paths(triangle.edge(edge));
                faces.cast(from, to - from).is_some()
            });
    });
    pierces
}

fn end_gap(body: &Swept<'_>, solid: &Placed<'_>, touch: &Touch) -> f64 {
    let [own, other]: [Vector; 2] = touch.spots.map(|spot| match spot {
        Spot::Site(site) => blend(&body.paths(site.vertices)[1], &site.weights.map(f64::from)),
        Spot::Point(point) => solid.to_world(1, point),
    });
    (own - other).dot(&touch.normal)
}
