//! Bodies that are deep inside each other.
//!
//! Their nearest faces would pull them all ways and lock them. So they get contacts along one direction only, the
//! one in which their overlap shrinks fastest, until they are shallow enough for the usual ones.

use super::{Feature, Spot, Touch, mirrored};
use crate::collision::{Moving, Site, Swept};
use crate::math::Vector;

/// The share of a body's vertices that may be inside another while usual contacts hold them apart.
const STRAY_SHARE: f64 = 0.08;

/// Adds the contacts that part two bodies. It adds none if they are not tangled at the start of the step.
///
/// While usual contacts `hold` them apart, a few stray vertices are no reason to give those up.
pub fn untangle(first: &Swept<'_>, second: &Swept<'_>, hold: bool, touches: &mut Vec<Touch>) {
    let depth = first.envelope.reach.with(second.envelope.reach).tangle_depth();
    let (mut pull, mut count) = (Vector::zeros(), 0.0);
    for (own, other, sign) in [(first, second, -1.0), (second, first, 1.0)] {
        for_each_inside(own, other, depth, |vertex, _| {
            (pull, count) = (pull + own.normal(vertex) * sign, count + 1.0)
        });
    }
    let strays = if hold {
        STRAY_SHARE * first.envelope.rest.len().min(second.envelope.rest.len()) as f64
    } else {
        0.0
    };
    if count <= strays {
        return;
    }
    // With one body inside the other, the normals cancel.
    let apart = first.bounds()[0].centre() - second.bounds()[0].centre();
    let direction = pull.try_normalize(0.05 * count).or(apart.try_normalize(depth)).unwrap_or(Vector::x());
    push_out(first, second, depth, direction, touches);
    mirrored(touches, |touches| push_out(second, first, depth, -direction, touches));
}

fn push_out(own: &Swept<'_>, other: &Swept<'_>, depth: f64, normal: Vector, touches: &mut Vec<Touch>) {
    for_each_inside(own, other, depth, |vertex, probe| {
        if let Some(exit) = other.exit(probe, normal) {
            let sites = [
                Site::new([vertex], [1.0]),
                Site::new(other.triangles()[exit.triangle as usize].vertices, exit.weights),
            ];
            let start_gap = (own.path(vertex)[0] - exit.point).dot(&normal);
            touches.push(Touch {
                key: Feature::Tangle.key(vertex, 0),
                spots: sites.map(Spot::Site),
                normal,
                start_gap,
                standoff: 0.0,
                clearance: Some(0.0),
            });
        }
    });
}

fn for_each_inside(own: &Swept<'_>, other: &Swept<'_>, depth: f64, mut visit: impl FnMut(u32, Vector)) {
    own.points_near(other.bounds(), depth, |vertex| {
        let probe = own.path(vertex)[0] - own.normal(vertex) * depth;
        if own.normal(vertex) != Vector::zeros() && other.contains(probe) {
            visit(vertex, probe);
        }
    });
}
