//! Sheets and ropes, which have no inside: each vertex and edge goes along its path until it arrives at another.
//!
//! The side that it arrives from is the side that it is kept on.

use super::{Feature, Touch, at_time, faces};
use crate::collision::topology::{Triangle, each};
use crate::collision::{Moving, Reach, Site, Swept};
use crate::math::Vector;
use crate::math::geometry::{blend, crossing, nearest_on_segment, nearest_on_triangle};
use crate::mesh::Aabb;

const MOST_STRIDES: usize = 12;
/// The least distance between two thin bodies, in margins.
const LEAST_GAP: f64 = 1.0;
/// The share of the gap that two sheets' edges keep. Layers that lie flat then rest on their vertices alone.
const EDGE_SHARE: f64 = 0.6;
/// In slops: the distance within which two thin things have no sides, and how much of the gap they regain in a step.
const SIDELESS: f64 = 0.1;
const RECOVERY: f64 = 2.0;
/// The room that is left for a skin to stand out of the surface that is wrapped onto it, in margins.
const BULGE: f64 = 0.7;
/// The share of an edge at each end that is left to its vertex.
const END: f64 = 0.02;
/// Two contacts of a vertex whose normals have a greater cosine than this are one.
const SAME_WAY: f64 = 0.7;
/// Triangles of one sheet within so many edges of each other cannot touch while they face the same way.
const NEIGHBOURHOOD: f64 = 2.5;

struct Search<'a, A, B> {
    first: &'a A,
    second: &'a B,
    reach: &'a Reach,
    /// How far apart their middles stay.
    gap: f64,
    /// The vertices at rest, if both are one body.
    rest: Option<&'a [Vector]>,
    /// Whether the first's vertices are looked for, and whether the second's smooth edges are.
    is_whole: [bool; 2],
}

pub fn between(first: &Swept<'_>, second: &Swept<'_>, reach: &Reach, touches: &mut Vec<Touch>) {
    let gap = (first.envelope.radius + second.envelope.radius).max(LEAST_GAP * reach.margin);
    Search { first, second, reach, gap, rest: None, is_whole: [true; 2] }.run(|_, _| false, touches);
}

pub fn with_solid(thin: &Swept<'_>, solid: &Swept<'_>, reach: &Reach, touches: &mut Vec<Touch>) {
    let known = touches.len();
    faces::find(thin, solid, reach, reach.depth, |_, _| false, touches);
    with_corners(thin, solid, reach, touches);
    let room = if solid.envelope.shell.carriers.is_empty() { 0.0 } else { BULGE * reach.margin };
    for touch in &mut touches[known..] {
        (touch.start_gap, touch.standoff) = (touch.start_gap - room, touch.standoff + room);
    }
}

/// A solid's vertices and sharp edges against a thin body.
pub fn with_corners(first: &Swept<'_>, second: &impl Moving, reach: &Reach, touches: &mut Vec<Touch>) {
    let gap = first.envelope.radius + second.radius(reach);
    Search { first, second, reach, gap, rest: None, is_whole: [false; 2] }.run(|_, _| false, touches);
}

pub fn within(body: &Swept<'_>, touches: &mut Vec<Touch>) {
    let (envelope, rest) = (body.envelope, &body.envelope.rest[..]);
    let (reach, near) = (&envelope.reach, (NEIGHBOURHOOD * envelope.longest_edge).powi(2));
    let skip = |own: usize, other: usize| {
        let [a, b] = [own, other].map(|index| envelope.triangles[index].vertices[0]);
        let is_alike = |&vertex: &u32| body.facing(a).dot(&body.facing(vertex)) > 0.5;
        let corners = || [own, other].into_iter().flat_map(|index| &envelope.triangles[index].vertices);
        other <= own || (rest[a as usize] - rest[b as usize]).norm_squared() < near && corners().all(is_alike)
    };
    let gap = (2.0 * envelope.radius).max(LEAST_GAP * reach.margin);
    Search { first: body, second: body, reach, gap, rest: Some(rest), is_whole: [true; 2] }
        .run(skip, touches);
}

impl<A: Moving, B: Moving> Search<'_, A, B> {
    fn run(&self, skip: impl Fn(usize, usize) -> bool, touches: &mut Vec<Touch>) {
        let (known, distance) = (touches.len(), self.gap + self.reach.margin);
        let mut visit = |index: usize| {
            let paths = self.first.paths(self.first.triangles()[index].vertices);
            self.second.near(paths.map(Aabb::around), distance - self.second.standoff(), |other| {
                if !skip(index, other) {
                    self.meet([index, other], &paths, touches);
                }
            });
        };
        match self.rest {
            Some(_) => (0..self.first.triangles().len()).for_each(&mut visit),
            None => self.first.near(self.second.bounds(), distance, visit),
        }
        keep_distinct(touches, known);
    }

    fn meet(&self, indices: [usize; 2], own_paths: &[[Vector; 3]; 2], touches: &mut Vec<Touch>) {
        let (own, other) = (&self.first.triangles()[indices[0]], &self.second.triangles()[indices[1]]);
        let paths = self.second.paths(other.vertices);
        // Boxes that move with the first corner stay small for two layers that fly together.
        let drift = own_paths[1][0] - own_paths[0][0];
        let boxes =
            |paths: &[[Vector; 3]; 2]| [0, 1, 2].map(|at| Aabb::between(paths[0][at], paths[1][at] - drift));
        let (own_boxes, other_boxes) =
            (boxes(own_paths).map(|it| it.grown(self.gap + self.reach.margin)), boxes(&paths));
        let [own_whole, other_whole] = [own_boxes, other_boxes].map(|[a, b, c]| a.union(b).union(c));
        if !own_whole.overlaps(&other_whole) {
            return;
        }
        for corner in each(if self.is_whole[0] { own.own_vertices } else { 0 })
            .filter(|&at| own_boxes[at].overlaps(&other_whole))
        {
            let vertex = own.vertices[corner];
            touches.extend(self.touch([vertex], other.vertices, Feature::Face.key(vertex, 0), 1.0));
        }
        for corner in each(other.own_vertices).filter(|&at| other_boxes[at].overlaps(&own_whole)) {
            let vertex = other.vertices[corner];
            touches.extend(self.touch(own.vertices, [vertex], Feature::Face.key(vertex, 1), 1.0));
        }
        let around = |boxes: &[Aabb; 3], edge: usize| boxes[(edge + 1) % 3].union(boxes[(edge + 2) % 3]);
        let is_rope = |triangle: &Triangle| triangle.vertices[1] == triangle.vertices[2];
        let share = if self.is_whole[1] && !is_rope(own) && !is_rope(other) { EDGE_SHARE } else { 1.0 };
        for second in each(other.own_edges & if self.is_whole[1] { 7 } else { other.sharp_edges }) {
            for first in each(own.own_edges)
                .filter(|&edge| around(&own_boxes, edge).overlaps(&around(&other_boxes, second)))
            {
                let key =
                    Feature::Edges.key((3 * indices[0] + first) as u32, (3 * indices[1] + second) as u32);
                touches.extend(self.touch(own.edge(first), other.edge(second), key, share));
            }
        }
    }

    /// They keep `share` of the gap.
    #[inline]
    fn touch<const N: usize, const M: usize>(
        &self,
        own: [u32; N],
        other: [u32; M],
        key: u64,
        share: f64,
    ) -> Option<Touch> {
        if self.rest.is_some() && own.iter().any(|vertex| other.contains(vertex)) {
            return None;
        }
        let (paths, mut gap, margin) = (
            (self.first.paths(own), self.second.paths(other)),
            share * self.gap,
            self.reach.margin * (2.0 * share - 1.0),
        );
        let at = |time: f64| Nearest::new(&at_time(&paths.0, time), &at_time(&paths.1, time));
        let (mut time, mut nearest) = (0.0, at(0.0)?);
        let start = nearest.distance;
        if self.is_whole[1] {
            // The lips of a cut have no sides yet, and must not be thrown apart once they have.
            if start < SIDELESS * self.reach.slop {
                return None;
            }
            gap = gap.min(start + RECOVERY * self.reach.slop);
        }
        for _ in 0..MOST_STRIDES {
            let along = |from: &Vector, to: &Vector| (to - from).dot(&nearest.normal);
            let own = (0..N).map(|at| along(&paths.0[0][at], &paths.0[1][at])).fold(f64::INFINITY, f64::min);
            let closing = (0..M).map(|at| along(&paths.1[0][at], &paths.1[1][at]) - own).fold(0.0, f64::max);
            let clear = nearest.distance - gap;
            if clear - closing * (1.0 - time) > margin {
                return None;
            } else if clear < self.reach.slop || time >= 1.0 {
                break;
            }
            time = (time + clear / closing).min(1.0);
            nearest = at(time)?;
        }
        // Against a solid's sharp edge, nothing else stops a vertex.
        let own_ends = nearest.own.iter().filter(|_| self.is_whole[0]);
        if N == 2 && own_ends.chain(&nearest.other).any(|&weight| weight < END) {
            return None;
        }
        if let Some(rest) = self.rest {
            // What is this near at rest, as the lips of a tear are, may come half as near.
            gap = gap.min(
                0.5 * Nearest::new(&own.map(|at| rest[at as usize]), &other.map(|at| rest[at as usize]))?
                    .distance,
            );
        }
        let (normal, radius) = (nearest.normal, self.second.radius(self.reach) - self.second.standoff());
        let spots = [
            self.first.spot(Site::new(own, nearest.own), Vector::zeros()),
            self.second.spot(Site::new(other, nearest.other), normal * radius),
        ];
        (nearest.distance - gap <= margin).then_some(Touch {
            key,
            spots,
            normal,
            start_gap: start - gap,
            standoff: gap - radius,
            clearance: None,
        })
    }
}

/// The nearest points of a vertex and a triangle, or of two edges.
struct Nearest<const N: usize, const M: usize> {
    own: [f64; N],
    other: [f64; M],
    distance: f64,
    /// From the second to the first.
    normal: Vector,
}

impl<const N: usize, const M: usize> Nearest<N, M> {
    /// `None` if they meet, and so have no sides.
    #[inline]
    fn new(first: &[Vector; N], second: &[Vector; M]) -> Option<Self> {
        let (own, other) = match (&first[..], &second[..]) {
            (&[point], &[a, b, c]) => ([1.0; 3], nearest_on_triangle(point, &[a, b, c])),
            (&[a, b, c], &[point]) => (nearest_on_triangle(point, &[a, b, c]), [1.0; 3]),
            _ => {
                let (first, second) = ([first[0], first[N - 1]], [second[0], second[M - 1]]);
                let s = crossing(first, second).map_or(0.0, |[s, _]| s.clamp(0.0, 1.0));
                let t = nearest_on_segment(first[0].lerp(&first[1], s), second);
                let s = nearest_on_segment(second[0].lerp(&second[1], t), first);
                ([1.0 - s, s, 0.0], [1.0 - t, t, 0.0])
            }
        };
        let (own, other) = (std::array::from_fn(|at| own[at]), std::array::from_fn(|at| other[at]));
        let way = blend(first, &own) - blend(second, &other);
        let distance = way.norm();
        (distance > 1e-9).then(|| Self { own, other, distance, normal: way / distance })
    }
}

/// Of a vertex's contacts from `known` on that point the same way, keeps the nearest.
fn keep_distinct(touches: &mut Vec<Touch>, known: usize) {
    touches[known..].sort_unstable_by(|a, b| a.key.cmp(&b.key).then(a.start_gap.total_cmp(&b.start_gap)));
    let mut kept = known;
    for index in known..touches.len() {
        let next = touches[index];
        let mut same = touches[known..kept].iter().rev().take_while(|other| other.key == next.key);
        if !same.any(|other| other.normal.dot(&next.normal) > SAME_WAY) {
            (touches[kept], kept) = (next, kept + 1);
        }
    }
    touches.truncate(kept);
}
