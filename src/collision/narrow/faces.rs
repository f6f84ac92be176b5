//! The vertices of one surface against the faces of another.

use super::{Feature, Spot, Touch, at_time, times, way_out};
use crate::collision::topology::{Triangle, each};
use crate::collision::{Moving, Placed, Reach, Site, Swept};
use crate::math::Vector;
use crate::math::geometry::{area_vector, barycentric};
use crate::mesh::Aabb;

/// A vertex faces a direction if the cosine between that and its normal is below minus this.
const FACING: f64 = 0.2;
/// Faces whose normals have a greater cosine than this are one to a vertex.
const SAME_WAY: f64 = 0.98;
const MOST_CANDIDATES: usize = 12;
/// As many as hold a vertex in a corner.
const MOST_CONTACTS: usize = 3;

/// A face that a vertex may touch.
#[derive(Clone, Copy, Default)]
struct Candidate {
    /// The lowest is the face that the vertex is really at.
    score: f64,
    site: Site,
    normal: Vector,
    /// Of the face, at the end.
    centre: Vector,
    start_gap: f64,
}

/// A vertex in search of faces.
struct Search<'a, F> {
    faces: &'a F,
    reach: &'a Reach,
    /// Of the vertex's surface and the faces' together.
    radius: f64,
    /// Where the vertex's own body is, for a face with two sides.
    home: Vector,
    /// How far behind a face that it does not face a vertex may start, and still be stopped by it.
    blind_depth: f64,
    candidates: [Candidate; MOST_CANDIDATES],
}

/// `skip` tells which vertices and faces never touch. A vertex is stopped even by a face that it does not face, if
/// it starts less than `blind_depth` behind that.
pub fn find(
    vertices: &impl Moving,
    faces: &impl Moving,
    reach: &Reach,
    blind_depth: f64,
    skip: impl Fn(u32, [u32; 3]) -> bool,
    touches: &mut Vec<Touch>,
) {
    let mut search = Search::new(vertices, faces, reach, blind_depth);
    vertices.points_near(faces.bounds(), reach.margin + search.radius, |vertex| {
        if vertices.normal(vertex) != Vector::zeros() || vertices.thin_edge().is_some() {
            search.run(vertices, vertex, |face| skip(vertex, face), touches);
        }
    });
}

/// As [`find`], but no vertex gets into a solid, and one that starts in it is taken out.
pub fn find_against_solid(body: &Swept<'_>, solid: &Placed<'_>, reach: &Reach, touches: &mut Vec<Touch>) {
    let mut search = Search::new(body, solid, reach, reach.depth);
    body.points_near(solid.bounds(), reach.margin + search.radius, |vertex| {
        let (known, start) = (touches.len(), solid.to_local(0, body.path(vertex)[0]));
        search.run(body, vertex, |_| false, touches);
        if touches.len() == known
            && let Some((start_gap, normal)) = solid.solid.way_out(start)
            && start_gap < -reach.rim()
        {
            let normal = way_out(body, solid, reach, (start_gap, normal));
            let spots = [Spot::Site(Site::new([vertex], [1.0])), Spot::Point(start - normal * start_gap)];
            touches.push(Touch {
                key: Feature::Vertex.key(vertex, 0),
                spots,
                normal: solid.turned(1, normal),
                start_gap: start_gap - body.envelope.radius,
                standoff: body.envelope.radius,
                clearance: None,
            });
        }
    });
}

impl<'a, F: Moving> Search<'a, F> {
    fn new(vertices: &impl Moving, faces: &'a F, reach: &'a Reach, blind_depth: f64) -> Self {
        let (radius, home) = (vertices.radius(reach) + faces.radius(reach), vertices.bounds()[0].centre());
        Self { faces, reach, radius, home, blind_depth, candidates: Default::default() }
    }

    fn run(
        &mut self,
        vertices: &impl Moving,
        vertex: u32,
        skip: impl Fn([u32; 3]) -> bool,
        touches: &mut Vec<Touch>,
    ) {
        let (faces, path, pointing, mut count) =
            (self.faces, vertices.path(vertex), vertices.normal(vertex), 0);
        let boxes = path.map(|point| Aabb { low: point, high: point });
        faces.near(boxes, self.reach.tangle_depth().max(self.reach.margin) + self.radius, |index| {
            let triangle = &faces.triangles()[index];
            if let Some(found) = self.test(path, pointing, triangle).filter(|_| !skip(triangle.vertices)) {
                let place = self.candidates[..count].partition_point(|other| other.score <= found.score);
                if place < MOST_CANDIDATES {
                    count = MOST_CANDIDATES.min(count + 1);
                    self.candidates.copy_within(place..count - 1, place + 1);
                    self.candidates[place] = found;
                }
            }
        });

        let mut kept = 0;
        for index in 0..count {
            let next = self.candidates[index];
            // Outside a ridge, either face alone keeps the vertex out. In a groove, it takes both.
            let makes_a_groove = |other: &Candidate| {
                other.normal.dot(&next.normal) < SAME_WAY
                    && other.normal.dot(&(next.centre - other.centre)) > self.reach.slop
            };
            if kept < MOST_CONTACTS && self.candidates[..kept].iter().all(makes_a_groove) {
                (self.candidates[kept], kept) = (next, kept + 1);
                let Candidate { site, normal, start_gap, .. } = next;
                let spots = [
                    vertices.spot(Site::new([vertex], [1.0]), normal * -vertices.radius(self.reach)),
                    faces.spot(site, normal * faces.radius(self.reach)),
                ];
                touches.push(Touch {
                    key: Feature::Vertex.key(vertex, 0),
                    spots,
                    normal,
                    start_gap,
                    standoff: vertices.standoff() + faces.standoff(),
                    clearance: None,
                });
            }
        }
    }

    #[inline]
    fn test(&self, path: [Vector; 2], pointing: Vector, triangle: &Triangle) -> Option<Candidate> {
        let (reach, corners) = (self.reach, self.faces.paths(triangle.vertices));
        let (mut start, mut end) = (area_vector(&corners[0]), area_vector(&corners[1]));
        let height = end.dot(&(path[1] - corners[1][0]));
        if !self.faces.is_two_sided()
            && height * height.abs() > (reach.margin + self.radius).powi(2) * end.norm_squared()
        {
            return None;
        }
        (start, end) = (start * start.norm().recip(), end * end.norm().recip());
        let (mut start_gap, mut end_gap) =
            (start.dot(&(path[0] - corners[0][0])), end.dot(&(path[1] - corners[1][0])));
        if self.faces.is_two_sided()
            && (if start_gap.abs() > 0.1 * reach.slop {
                start_gap
            } else {
                start.dot(&(self.home - path[0]))
            }) < 0.0
        {
            (start, end, start_gap, end_gap) = (-start, -end, -start_gap, -end_gap);
        }
        let (gaps, is_faced) =
            ([start_gap - self.radius, end_gap - self.radius], pointing.dot(&start) < -FACING);
        // It is written so that a triangle with no area fails.
        if !(gaps[1] <= reach.margin && gaps[0] >= if is_faced { -reach.depth } else { -self.blind_depth }) {
            return None;
        }

        let (weights, beside) = times(gaps, reach).find_map(|time| {
            let (point, corners_then) = (path[0].lerp(&path[1], time), at_time(&corners, time));
            let weights = barycentric(point, &corners_then);
            let end_weights = || barycentric(path[1], &corners[1]);
            let pointing = if is_faced { Some(pointing) } else { None };
            self.foot(weights, end_weights, pointing, &corners_then, triangle.sharp_edges, gaps)
        })?;
        let distance = if gaps[0] < 0.0 { -4.0 * gaps[0] } else { 0.1 * gaps[0] };
        Some(Candidate {
            score: distance + 2.0 * beside + if is_faced { 0.0 } else { reach.margin },
            site: Site::new(triangle.vertices, weights),
            normal: end,
            centre: corners[1][0] + ((corners[1][1] - corners[1][0]) + (corners[1][2] - corners[1][0])) / 3.0,
            start_gap: gaps[0],
        })
    }

    /// The weights of the nearest point and how far beside the triangle the vertex is, unless it misses.
    ///
    /// `pointing` is the vertex's normal, if it faces the triangle.
    #[inline]
    fn foot(
        &self,
        weights: [f64; 3],
        end_weights: impl Fn() -> [f64; 3],
        pointing: Option<Vector>,
        corners: &[Vector; 3],
        sharp_edges: u8,
        [start_gap, end_gap]: [f64; 2],
    ) -> Option<([f64; 3], f64)> {
        if !weights.iter().all(|&weight| weight > -0.5) {
            return None;
        }
        let (area, mut beside) = (area_vector(corners), 0.0_f64);
        for edge in each(7) {
            let outwards = (corners[(edge + 2) % 3] - corners[(edge + 1) % 3]).cross(&area);
            let length = outwards.norm();
            let height = area.norm_squared() / length;
            let inside = weights[edge] * height;
            // Behind a groove and over a ridge, the faces leave a wedge that widens with the distance.
            let is_sharp = sharp_edges >> edge & 1 != 0;
            let wedge = (-0.3 * start_gap).max(if is_sharp { 0.0 } else { 0.5 * end_gap }).max(0.0);
            if inside < -self.reach.rim() - wedge {
                return None;
            }
            // On the rim of a face, a vertex is held only if its own body lies over that face, or if it would end
            // well within it. So equal boxes stack, and yet slide past each other.
            let is_flush = || pointing.is_some_and(|pointing| pointing.dot(&outwards) > -FACING * length);
            if is_sharp && inside < self.inset() && !is_flush() && end_weights()[edge] * height < self.inset()
            {
                return None;
            }
            beside = beside.max(-inside);
        }
        let weights = weights.map(|weight| weight.max(0.0));
        let total: f64 = weights.iter().sum();
        Some((weights.map(|weight| weight / total), beside))
    }

    /// How far inside a sharp edge a passing vertex must be. A mesh with no inside could not take back one that
    /// slipped through there, and its thickness lets things pass.
    fn inset(&self) -> f64 {
        if self.faces.is_two_sided() { -0.1 * self.reach.slop } else { self.reach.rim() }
    }
}
