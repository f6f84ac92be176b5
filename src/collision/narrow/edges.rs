//! The edges of one surface against the sharp edges of another.

use super::{Feature, Touch, at_time, times};
use crate::collision::topology::{Triangle, each};
use crate::collision::{Moving, Reach, Site};
use crate::math::Vector;
use crate::math::geometry::crossing;
use crate::mesh::Aabb;

/// Edges that cross at a smaller sine are left to their vertices.
const PARALLEL: f64 = 0.1;
/// The sine by which a face beside an edge may dip through the plane of the contact.
const DIP: f64 = 0.35;

/// Which of the first surface's edges count.
#[derive(Clone, Copy, PartialEq)]
pub enum Which {
    All,
    Sharp,
}

struct Edge {
    vertices: [u32; 2],
    /// The far corners of the triangles on both sides.
    wings: [u32; 2],
    paths: [[Vector; 2]; 2],
}

impl Edge {
    fn new(surface: &impl Moving, triangle: &Triangle, edge: usize) -> Self {
        let vertices = triangle.edge(edge);
        Self {
            vertices,
            wings: [triangle.vertices[edge], triangle.wings[edge]],
            paths: surface.paths(vertices),
        }
    }

    /// Whether the faces beside it lie on the side that `inwards` points to, at the start.
    fn leads(&self, surface: &impl Moving, inwards: Vector) -> bool {
        let [from, to] = self.paths[0];
        self.wings.into_iter().all(|wing| {
            let arm = surface.path(wing)[0] - from;
            arm.dot(&inwards) * (to - from).norm() >= -DIP * arm.cross(&(to - from)).norm()
        })
    }
}

/// `skip` tells which edges never touch.
pub fn find(
    first: &impl Moving,
    second: &impl Moving,
    reach: &Reach,
    which: Which,
    skip: impl Fn([u32; 2], [u32; 2]) -> bool,
    touches: &mut Vec<Touch>,
) {
    let distance = reach.margin + first.radius(reach) + second.radius(reach);
    second.near(first.bounds(), distance, |second_index| {
        let triangle = &second.triangles()[second_index];
        for second_edge in each(triangle.own_edges & triangle.sharp_edges) {
            let other = Edge::new(second, triangle, second_edge);
            first.near(other.paths.map(|[from, to]| Aabb::between(from, to)), distance, |index| {
                let triangle = &first.triangles()[index];
                for edge in
                    each(triangle.own_edges & if which == Which::All { 7 } else { triangle.sharp_edges })
                {
                    let own = Edge::new(first, triangle, edge);
                    let key = Feature::Edges
                        .key((3 * index + edge) as u32, (3 * second_index + second_edge) as u32);
                    touches.extend(
                        test((first, &own), (second, &other), reach, key)
                            .filter(|_| !skip(own.vertices, other.vertices)),
                    );
                }
            });
        }
    });
}

#[inline]
fn test(
    (first, own): (&impl Moving, &Edge),
    (second, other): (&impl Moving, &Edge),
    reach: &Reach,
    key: u64,
) -> Option<Touch> {
    let ways = |time: usize| [own, other].map(|edge| edge.paths[time][1] - edge.paths[time][0]);
    let across = |[a, b]: [Vector; 2]| {
        let across = a.cross(&b);
        let square = across.norm_squared();
        (square > PARALLEL * PARALLEL * a.norm_squared() * b.norm_squared()).then(|| across / square.sqrt())
    };
    let normals = [across(ways(0))?, across(ways(1))?];
    let outwards = first.normal(own.vertices[0]) + first.normal(own.vertices[1]);
    let normals = normals.map(|normal| normal * -normals[0].dot(&outwards).signum());
    let radii = [first.radius(reach), second.radius(reach)];
    let gaps = [0, 1]
        .map(|time| normals[time].dot(&(own.paths[time][0] - other.paths[time][0])) - radii[0] - radii[1]);
    if gaps[1] > reach.margin || gaps[0] < -reach.depth || normals[0].dot(&normals[1]) < 0.0 {
        return None;
    }
    let insets = ways(0).map(|way| (reach.rim() / way.norm()).min(0.25));
    let [s, t] = times(gaps, reach).find_map(|time| {
        let along = crossing(at_time(&own.paths, time), at_time(&other.paths, time))?;
        (0..2).all(|side| (insets[side]..=1.0 - insets[side]).contains(&along[side])).then_some(along)
    })?;
    (own.leads(first, normals[0]) && other.leads(second, -normals[0])).then(|| {
        let spots = [
            first.spot(Site::new(own.vertices, [1.0 - s, s]), normals[1] * -radii[0]),
            second.spot(Site::new(other.vertices, [1.0 - t, t]), normals[1] * radii[1]),
        ];
        Touch { key, spots, normal: normals[1], start_gap: gaps[0], standoff: 0.0, clearance: None }
    })
}
