//! A collider's shape as triangles, which turn counter-clockwise from outside.

mod level_set;

use std::f64::consts::{FRAC_PI_2, TAU};

use parry3d_f64::math::Vector as ParryVector;
use parry3d_f64::transformation::try_convex_hull;
use sinew::Shape;

use crate::geometry::Vector;

/// Around a sphere or a capsule, and from its equator to a pole.
const MERIDIANS: u32 = 48;
const PARALLELS: u32 = 12;
/// Half the side of the square that stands for a plane, in m.
const PLANE_REACH: f64 = 1e4;
/// Of the corners `4x + 2y + z`.
const BOX_FACES: [[u32; 4]; 6] =
    [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]];

#[derive(Default)]
pub struct Tessellation {
    pub vertices: Vec<Vector>,
    pub triangles: Vec<[u32; 3]>,
}

impl Tessellation {
    /// The library must have accepted `shape`. Of a plane, it is the part around `near`.
    pub fn of(shape: &Shape, near: Vector) -> Self {
        match shape {
            &Shape::Plane { normal, offset } => Self::plane(normal.into(), offset, near),
            &Shape::Sphere { radius } => Self::capsule(Vector::zeros(), Vector::zeros(), radius),
            &Shape::Capsule { a, b, radius } => Self::capsule(a.into(), b.into(), radius),
            &Shape::Box { size } => Self::cuboid(size),
            Shape::ConvexHull { points } => Self::hull(points),
            Shape::TriangleMesh { positions, triangles } => Self {
                vertices: positions.iter().copied().map(Vector::from).collect(),
                triangles: triangles.clone(),
            },
            Shape::HeightField { counts, spacing, heights } => Self::terrain(*counts, *spacing, heights),
            Shape::DistanceField { counts, spacing, distances } => {
                level_set::zero_of(*counts, *spacing, distances)
            }
            _ => Self::default(),
        }
    }

    pub fn hull(points: &[[f64; 3]]) -> Self {
        let points: Vec<_> = points.iter().copied().map(ParryVector::from_array).collect();
        let (vertices, triangles) = try_convex_hull(&points).unwrap_or_default();
        Self { vertices: vertices.into_iter().map(|vertex| vertex.to_array().into()).collect(), triangles }
    }

    fn plane(normal: Vector, offset: f64, near: Vector) -> Self {
        let middle = near - normal * (normal.dot(&near) - offset);
        let [u, v] = across(normal).map(|axis| axis * PLANE_REACH);
        Self::of_quads([u + v, v - u, -u - v, u - v].map(|arm| middle + arm).into(), [[0, 1, 2, 3]])
    }

    fn cuboid(size: [f64; 3]) -> Self {
        let corner =
            |index: u32| Vector::from_fn(|axis, _| size[axis] * (f64::from(index >> (2 - axis) & 1) - 0.5));
        Self::of_quads((0..8).map(corner).collect(), BOX_FACES)
    }

    /// Rings from the pole at `a` to the pole at `b`.
    fn capsule(a: Vector, b: Vector, radius: f64) -> Self {
        let axis = (b - a).try_normalize(0.0).unwrap_or(Vector::y());
        let [u, v] = across(axis);
        let latitude = |step: u32| FRAC_PI_2 * f64::from(step) / f64::from(PARALLELS);
        let south = (0..=PARALLELS).map(|step| (a, latitude(step) - FRAC_PI_2));
        let rings = south.chain((u32::from(a == b)..=PARALLELS).map(|step| (b, latitude(step))));
        let ring = |(centre, latitude): (Vector, f64)| {
            (0..MERIDIANS).map(move |step| {
                let (sine, cosine) = (TAU * f64::from(step) / f64::from(MERIDIANS)).sin_cos();
                centre + ((u * cosine + v * sine) * latitude.cos() + axis * latitude.sin()) * radius
            })
        };
        let vertices: Vec<_> = rings.flat_map(ring).collect();
        let quads = (0..vertices.len() as u32 - MERIDIANS).map(|at| {
            let next = at - at % MERIDIANS + (at + 1) % MERIDIANS;
            [at, next, next + MERIDIANS, at + MERIDIANS]
        });
        Self::of_quads(vertices, quads)
    }

    fn terrain([rows, columns]: [u32; 2], spacing: [f64; 2], heights: &[f32]) -> Self {
        let vertex = |(at, &height): (u32, &f32)| {
            Vector::new(
                f64::from(at / columns) * spacing[0],
                height.into(),
                f64::from(at % columns) * spacing[1],
            )
        };
        let cells = (0..rows - 1).flat_map(|i| (0..columns - 1).map(move |k| i * columns + k));
        let quads = cells.map(|at| [at, at + 1, at + columns + 1, at + columns]);
        Self::of_quads((0..).zip(heights).map(vertex).collect(), quads)
    }

    /// Each is cut from its first corner to its third.
    fn of_quads(vertices: Vec<Vector>, quads: impl IntoIterator<Item = [u32; 4]>) -> Self {
        Self {
            vertices,
            triangles: quads.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]).collect(),
        }
    }
}

/// Two unit vectors whose cross product is the unit vector `axis`.
pub fn across(axis: Vector) -> [Vector; 2] {
    let first = axis.cross(&Vector::ith(axis.iamin(), 1.0)).normalize();
    [first, axis.cross(&first)]
}
