//! A surface over one step, as the narrow phase sees it, and a collider as such a surface.

use super::shapes::Smooth;
use super::topology::{Triangle, each};
use super::{Reach, Solid, Spot};
use crate::math::geometry::{
    area_vector, blend, nearest_between_segments, nearest_on_segment, nearest_on_triangle, ray_triangle,
};
use crate::math::{Frame, Matrix, Vector};
use crate::mesh::Aabb;

/// A point of a surface, between up to three of its vertices.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Site {
    pub vertices: [u32; 3],
    pub weights: [f32; 3],
}

impl Site {
    #[inline]
    pub fn new<const N: usize>(vertices: [u32; N], weights: [f64; N]) -> Self {
        let mut site = Self { vertices: [vertices[0]; 3], weights: [0.0; 3] };
        for corner in 0..N {
            (site.vertices[corner], site.weights[corner]) = (vertices[corner], weights[corner] as f32);
        }
        site
    }
}

/// A point of a triangle that a ray or a search found, at the start of the step.
#[derive(Clone, Copy)]
pub struct Found {
    pub triangle: u32,
    pub weights: [f64; 3],
    pub point: Vector,
    /// The triangle's own, of length one.
    pub normal: Vector,
    /// In m, or for a ray as a share of its way.
    pub distance: f64,
}

/// Each vertex goes straight from where it starts the step to where it ends it. All is in world coordinates.
pub trait Moving {
    fn triangles(&self) -> &[Triangle];

    /// Where the vertex starts and ends.
    fn path(&self, vertex: u32) -> [Vector; 2];

    /// Which way the surface points there. It is zero for a vertex that cannot be the first to touch.
    fn normal(&self, vertex: u32) -> Vector;

    /// Around the surface at the start, and at the end.
    fn bounds(&self) -> [Aabb; 2];

    /// Visits at least the triangles that come within `distance` of a box that goes from one of `boxes` to the other.
    fn near(&self, boxes: [Aabb; 2], distance: f64, visit: impl FnMut(usize));

    /// Visits at least the triangles that the segment from `start` to `start + way` meets at the start.
    fn crossed(&self, start: Vector, way: Vector, visit: impl FnMut(usize));

    /// Names a point of the surface, which lies `offset` from a site at the end.
    fn spot(&self, site: Site, offset: Vector) -> Spot;

    /// Visits at least the vertices that come within `distance` of `boxes`, those on no triangle too.
    fn points_near(&self, boxes: [Aabb; 2], distance: f64, visit: impl FnMut(u32));

    /// Whether it has no inside, and stops things from both sides.
    fn is_two_sided(&self) -> bool {
        false
    }

    /// No edge is longer, if it is a sheet or a rope.
    fn thin_edge(&self) -> Option<f64> {
        None
    }

    /// How far the surface stands off its vertices.
    fn radius(&self, _: &Reach) -> f64 {
        0.0
    }

    /// The part of its radius that its spots leave out.
    fn standoff(&self) -> f64 {
        self.thin_edge().map_or(0.0, |_| self.radius(&Reach::new(0.0)))
    }

    #[inline]
    fn paths<const N: usize>(&self, vertices: [u32; N]) -> [[Vector; N]; 2] {
        let mut paths = [[Vector::zeros(); N]; 2];
        for (corner, vertex) in vertices.into_iter().enumerate() {
            [paths[0][corner], paths[1][corner]] = self.path(vertex);
        }
        paths
    }

    /// The first triangle that the segment from `start` to `start + way` meets, from either side.
    fn cast(&self, start: Vector, way: Vector) -> Option<Found> {
        let mut first: Option<Found> = None;
        let radius = self.radius(&Reach::new(0.0));
        self.crossed(start, way, |index| {
            let vertices = self.triangles()[index].vertices;
            let [corners, _] = self.paths(vertices);
            let met = if vertices[1] == vertices[2] {
                ray_rope(start, way, &corners, radius)
            } else {
                ray_triangle(start, way, &corners)
            };
            if let Some((distance, weights)) = met
                && distance <= first.map_or(1.0, |first| first.distance)
            {
                first = Some(self.found(index, weights, distance, -way));
            }
        });
        first
    }

    /// The nearest point, if one is within `distance`.
    fn nearest(&self, point: Vector, distance: f64) -> Option<Found> {
        let mut best: Option<Found> = None;
        self.near([Aabb::around([point]); 2], distance, |index| {
            let [corners, _] = self.paths(self.triangles()[index].vertices);
            let weights = nearest_on_triangle(point, &corners);
            let own = (blend(&corners, &weights) - point).norm();
            if own <= best.map_or(distance, |best| best.distance) {
                best = Some(self.found(index, weights, own, point - blend(&corners, &weights)));
            }
        });
        best
    }

    /// A thin surface has its normal on the side that `back` points to.
    fn found(&self, index: usize, weights: [f64; 3], distance: f64, back: Vector) -> Found {
        let [corners, _] = self.paths(self.triangles()[index].vertices);
        let mut normal = area_vector(&corners);
        if self.thin_edge().is_some() {
            normal = if normal == Vector::zeros() { back } else { normal * normal.dot(&back).signum() };
        }
        Found {
            triangle: index as u32,
            weights,
            point: blend(&corners, &weights),
            normal: normal.try_normalize(0.0).unwrap_or_default(),
            distance,
        }
    }

    /// Where a point that is inside at the start would come out along the unit vector `direction`.
    fn exit(&self, point: Vector, direction: Vector) -> Option<Found> {
        let [bounds, _] = self.bounds();
        if bounds.distance(&point) > 0.0 || self.thin_edge().is_some() {
            return None;
        }
        self.cast(point, direction * (bounds.high - bounds.low).norm())
            .filter(|found| found.normal.dot(&direction) > 0.0)
    }

    fn contains(&self, point: Vector) -> bool {
        // A direction that no regular mesh has an edge or a face along.
        self.exit(point, Vector::new(0.4367, 0.7153, 0.5456)).is_some()
    }
}

/// As [`ray_triangle`], for where a ray comes nearest to a segment, if that is within `radius`.
fn ray_rope(start: Vector, way: Vector, &[a, b, _]: &[Vector; 3], radius: f64) -> Option<(f64, [f64; 3])> {
    let share = nearest_between_segments([start, start + way], [a, b]);
    let along = nearest_on_segment(start + way * share, [a, b]);
    ((a.lerp(&b, along) - start - way * share).norm() <= radius).then_some((share, [1.0 - along, along, 0.0]))
}

/// A solid that goes from one placement to another.
pub struct Placed<'a> {
    pub solid: &'a Solid,
    pub(super) frames: [Frame; 2],
    turns: [Matrix; 2],
}

impl<'a> Placed<'a> {
    pub fn new(solid: &'a Solid, frames: [Frame; 2]) -> Self {
        Self { solid, frames, turns: frames.map(|frame| frame.matrix()) }
    }

    /// The solid's own coordinates of a point at the start (0) or at the end (1).
    #[inline]
    pub fn to_local(&self, time: usize, point: Vector) -> Vector {
        self.turns[time].tr_mul(&(point - self.frames[time].origin))
    }

    #[inline]
    pub fn to_world(&self, time: usize, point: Vector) -> Vector {
        self.frames[time].origin + self.turns[time] * point
    }

    #[inline]
    pub fn turned(&self, time: usize, direction: Vector) -> Vector {
        self.turns[time] * direction
    }

    /// Whether it may come into a box at any time of the step.
    pub fn may_reach(&self, bounds: &Aabb) -> bool {
        if let Some(Smooth::Plane { normal, offset }) = self.solid.smooth() {
            return (0..2).any(|time| {
                let lowest = self.turned(time, *normal).abs().dot(&(bounds.high - bounds.low)) / 2.0;
                normal.dot(&self.to_local(time, bounds.centre())) - lowest <= *offset
            });
        }
        let [start, end] = self.bounds();
        start.union(end).overlaps(bounds)
    }

    /// False only if a box that goes from one of `boxes` to the other neither meets it nor lies inside it.
    pub fn may_touch(&self, boxes: [Aabb; 2]) -> bool {
        let local = self.local_box(boxes);
        self.may_reach(&boxes[0].union(boxes[1]))
            && match self.solid.smooth() {
                Some(smooth) => smooth.distance(local.centre()).0 <= (local.high - local.low).norm() / 2.0,
                None => {
                    self.solid.facets.tree.any_overlaps(&local)
                        || self.solid.way_out(local.centre()).is_some_and(|(gap, _)| gap < 0.0)
                }
            }
    }

    /// Around both boxes, in the solid's own coordinates.
    #[inline]
    pub fn local_box(&self, boxes: [Aabb; 2]) -> Aabb {
        let local = |time: usize| {
            boxes[time]
                .shifted(-self.frames[time].origin)
                .transformed(&self.turns[time].transpose(), Vector::zeros())
        };
        local(0).union(local(1))
    }
}

impl Moving for Placed<'_> {
    fn triangles(&self) -> &[Triangle] {
        &self.solid.facets.triangles
    }

    #[inline]
    fn path(&self, vertex: u32) -> [Vector; 2] {
        let local = self.solid.facets.vertices[vertex as usize];
        [self.to_world(0, local), self.to_world(1, local)]
    }

    fn normal(&self, vertex: u32) -> Vector {
        self.turned(0, self.solid.facets.normals[vertex as usize].cast())
    }

    fn bounds(&self) -> [Aabb; 2] {
        let placed =
            |bounds: Aabb| [0, 1].map(|time| bounds.transformed(&self.turns[time], self.frames[time].origin));
        self.solid.bounds.map_or([Aabb::everywhere(); 2], placed)
    }

    #[inline]
    fn near(&self, boxes: [Aabb; 2], distance: f64, visit: impl FnMut(usize)) {
        let bounds = if boxes[0].low.x.is_finite() { self.local_box(boxes) } else { Aabb::everywhere() };
        self.solid.facets.tree.overlapping(&bounds.grown(distance), visit);
    }

    fn crossed(&self, start: Vector, way: Vector, visit: impl FnMut(usize)) {
        self.solid.facets.tree.crossed(self.to_local(0, start), self.turns[0].tr_mul(&way), visit);
    }

    fn spot(&self, site: Site, offset: Vector) -> Spot {
        let corners = site.vertices.map(|vertex| self.solid.facets.vertices[vertex as usize]);
        Spot::Point(blend(&corners, &site.weights.map(f64::from)) + self.turns[1].tr_mul(&offset))
    }

    fn points_near(&self, boxes: [Aabb; 2], distance: f64, mut visit: impl FnMut(u32)) {
        if self.triangles().is_empty() {
            return (0..self.solid.facets.vertices.len() as u32).for_each(visit);
        }
        self.near(boxes, distance, |index| {
            let triangle = &self.triangles()[index];
            each(triangle.own_vertices).for_each(|corner| visit(triangle.vertices[corner]));
        });
    }

    fn is_two_sided(&self) -> bool {
        self.solid.is_hollow()
    }

    /// A mesh with no inside is given a thickness, so that the slop does not put a point on its other side.
    fn radius(&self, reach: &Reach) -> f64 {
        if self.is_two_sided() { 2.0 * reach.slop } else { self.solid.radius() }
    }
}
