//! Where a skin meets the facets that a tear has opened: its triangles end there, and so do the inner faces.

use nalgebra::{Vector2, Vector3, Vector4};

use crate::math::Vector;
use crate::math::geometry::{area_vector, barycentric};
use crate::mesh::Aabb;

/// The most parts that one triangle is cut into.
const MOST_PARTS: usize = 4096;
/// A point whose weights in a triangle are all above this is inside, and one with a weight below minus this is outside.
const RIM: f64 = 1e-4;

#[derive(Clone, Copy)]
pub struct Vertex {
    pub position: Vector,
    pub normal: Vector3<f32>,
    pub tangent: Vector4<f32>,
    pub uv: Vector2<f32>,
    /// The skin's vertex that it is, or that it was made beside.
    pub source: u32,
    pub is_new: bool,
}

impl Vertex {
    fn blend(corners: &[Self; 3], weights: [f64; 3]) -> Self {
        let shares = || corners.iter().zip(weights.map(|weight| weight as f32));
        let main = corners[Vector::from(weights).imax()];
        Self {
            position: corners.iter().zip(weights).map(|(corner, weight)| corner.position * weight).sum(),
            normal: shares()
                .map(|(corner, share)| corner.normal * share)
                .sum::<Vector3<f32>>()
                .try_normalize(0.0)
                .unwrap_or(main.normal),
            tangent: shares()
                .map(|(corner, share)| corner.tangent.xyz() * share)
                .sum::<Vector3<f32>>()
                .push(main.tangent.w),
            uv: shares().map(|(corner, share)| corner.uv * share).sum(),
            source: main.source,
            is_new: true,
        }
    }
}

/// How far along a segment it passes a triangle's plane, and the weights there. Its ends are `clearance` off that plane.
fn passage([from, to]: [Vector; 2], corners: &[Vector; 3], clearance: f64) -> Option<(f64, [f64; 3])> {
    let normal = area_vector(corners).try_normalize(0.0)?;
    let [start, end] = [from, to].map(|point| (point - corners[0]).dot(&normal));
    let passes = start.max(end) > clearance
        && start.min(end) < -clearance
        && (start - end).abs() > 4.0 * clearance.abs();
    passes.then(|| start / (start - end)).map(|along| (along, barycentric(from.lerp(&to, along), corners)))
}

/// Cuts a triangle into parts that cross none of the `facets`. Its neighbours get the same points on their shared edges.
pub fn conform(triangle: [Vertex; 3], facets: &[[Vector; 3]], tolerance: f64) -> Vec<[Vertex; 3]> {
    let (mut open, mut done) = (vec![triangle], Vec::new());
    while let Some(own) = open.pop() {
        let corners = own.map(|vertex| vertex.position);
        let bounds = Aabb::around(corners).grown(tolerance);
        let has_room = open.len() + done.len() < MOST_PARTS;
        let near = || {
            facets
                .iter()
                .filter(|facet| has_room && Aabb::around(**facet).overlaps(&bounds))
                .flat_map(|facet| (0..3).map(move |at| (facet, at)))
        };
        let crossing = near().find_map(|(facet, at)| {
            let (along, weights) = passage([corners[at], corners[(at + 1) % 3]], facet, tolerance)?;
            weights.iter().all(|&weight| weight > -RIM).then_some((at, along))
        });
        let piercing = || {
            let mut passages = near()
                .filter_map(|(facet, at)| passage([facet[at], facet[(at + 1) % 3]], &corners, -tolerance));
            passages.find(|(_, weights)| {
                weights.iter().all(|&weight| weight > 10.0 * RIM)
                    && corners.iter().all(|corner| {
                        (corner - Vertex::blend(&own, *weights).position).norm() > 10.0 * tolerance
                    })
            })
        };
        if let Some((at, along)) = crossing {
            let turned @ [a, b, c] = [0, 1, 2].map(|offset| own[(at + offset) % 3]);
            let point = Vertex::blend(&turned, [1.0 - along, along, 0.0]);
            open.extend([[a, point, c], [point, b, c]]);
        } else if let Some((_, weights)) = piercing() {
            let point = Vertex::blend(&own, weights);
            open.extend([0, 1, 2].map(|at| [own[at], own[(at + 1) % 3], point]));
        } else {
            done.push(own);
        }
    }
    done
}

/// A line along which the skin passes through a facet.
#[derive(Clone)]
pub struct Rim {
    ends: Vec<Vector>,
    /// In the facet's plane, of length one.
    outward: Vector,
}

impl Rim {
    /// `outward` is the triangle's normal.
    pub fn new(triangle: &[Vector; 3], outward: Vector, facet: &[Vector; 3], tolerance: f64) -> Option<Self> {
        let normal = area_vector(facet).try_normalize(0.0)?;
        let heights = triangle.map(|corner| (corner - facet[0]).dot(&normal) - tolerance);
        let crossed =
            (0..3).map(|at| [at, (at + 1) % 3]).filter(|&[a, b]| (heights[a] > 0.0) != (heights[b] > 0.0));
        let ends = crossed
            .map(|[a, b]| triangle[a].lerp(&triangle[b], heights[a] / (heights[a] - heights[b])))
            .collect();
        let whole = Self {
            ends,
            outward: (outward - normal * normal.dot(&outward)).try_normalize(1e-6 * outward.norm())?,
        };
        (0..3).try_fold(whole, |rim, at| {
            let out = (facet[(at + 1) % 3] - facet[at]).cross(&normal).normalize();
            rim.behind(facet[at] + out * (4.0 * tolerance), out, 20.0 * tolerance)
        })
    }

    fn behind(&self, origin: Vector, normal: Vector, shortest: f64) -> Option<Self> {
        let &[from, to] = &self.ends[..] else { return None };
        let [start, end] = [from, to].map(|point| (point - origin).dot(&normal));
        let crossing = from.lerp(&to, start / (start - end));
        let ends = vec![if start > 0.0 { crossing } else { from }, if end > 0.0 { crossing } else { to }];
        (start.min(end) <= 0.0 && (ends[1] - ends[0]).norm() > shortest).then_some(Self { ends, ..*self })
    }
}

/// The parts of a convex polygon that are inside the skin. With no rims, that is all of it or none, as it `is_inside`.
pub fn inside_parts(
    polygon: Vec<Vector>,
    rims: Vec<Rim>,
    is_inside: bool,
    tolerance: f64,
) -> Vec<Vec<Vector>> {
    let (mut open, mut done) = (vec![(polygon, rims, is_inside)], Vec::new());
    while let Some((polygon, mut rims, is_inside)) = open.pop() {
        let Some(Rim { ends, outward }) = rims.pop() else {
            done.extend(is_inside.then_some(polygon));
            continue;
        };
        for (normal, is_inside) in [(outward, true), (-outward, false)] {
            let part = behind(&polygon, ends[0], normal, tolerance);
            let own = rims
                .iter()
                .filter_map(|rim| rim.behind(ends[0] - normal * tolerance, normal, 20.0 * tolerance));
            if part.len() >= 3 {
                open.push((part, own.collect(), is_inside));
            }
        }
    }
    done
}

fn behind(polygon: &[Vector], origin: Vector, normal: Vector, tolerance: f64) -> Vec<Vector> {
    let mut part = Vec::new();
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let [start, end] = [from, to].map(|point| (point - origin).dot(&normal));
        part.extend((start <= tolerance).then_some(*from));
        if start.min(end) < -tolerance && start.max(end) > tolerance {
            part.push(from.lerp(to, start / (start - end)));
        }
    }
    part
}
