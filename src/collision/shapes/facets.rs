//! The vertices, edges and triangles of a collider.

use nalgebra::Vector3;

use crate::collision::BoxTree;
use crate::collision::topology::{Triangle, connect, each};
use crate::error::{Error, Result};
use crate::heap::heap;
use crate::math::Vector;
use crate::math::geometry::area_vector;
use crate::mesh::{Aabb, SurfaceMesh};

/// An edge that folds by less than this, in rad, is left to the faces beside it.
const FOLD: f64 = 0.01;

#[derive(Default)]
pub struct Facets {
    pub vertices: Vec<Vector>,
    /// The way that each vertex sticks out, however the triangles are wound. Zero where the surface is flat.
    pub normals: Vec<Vector3<f32>>,
    pub triangles: Vec<Triangle>,
    pub tree: BoxTree,
}

heap!(Facets: vertices, normals, triangles, tree);

impl Facets {
    pub fn new(vertices: Vec<Vector>, corners: Vec<[u32; 3]>) -> Self {
        let (triangles, mut tree) = (connect(&vertices, corners, FOLD), BoxTree::default());
        let bounds =
            |triangle: &Triangle| Aabb::around(triangle.vertices.map(|vertex| vertices[vertex as usize]));
        tree.refit(Aabb::around(vertices.iter().copied()).centre(), triangles.iter().map(bounds));
        Self { normals: normals(&vertices, &triangles), vertices, triangles, tree }
    }

    pub fn checked(positions: &[[f64; 3]], triangles: &[[u32; 3]]) -> Result<Self> {
        let surface = SurfaceMesh::new(positions.to_vec(), triangles.to_vec())?;
        let welded = surface.welded_vertices();
        let with_area =
            triangles.iter().filter(|&triangle| area_vector(&surface.corners(triangle)).norm_squared() > 0.0);
        let corners: Vec<_> =
            with_area.map(|triangle| triangle.map(|vertex| welded[vertex as usize])).collect();
        let Some(&[used, ..]) = corners.first() else {
            return Err(Error::invalid("triangles", "has none with an area"));
        };
        // A vertex that no triangle uses must not widen the bounds.
        let mut vertices = vec![Vector::from(positions[used as usize]); positions.len()];
        corners
            .as_flattened()
            .iter()
            .for_each(|&vertex| vertices[vertex as usize] = positions[vertex as usize].into());
        Ok(Self::new(vertices, corners))
    }

    /// Vertices on no triangle.
    pub fn loose(vertices: &[Vector]) -> Self {
        Self {
            vertices: vertices.to_vec(),
            normals: vec![Vector3::zeros(); vertices.len()],
            ..Self::default()
        }
    }
}

fn normals(vertices: &[Vector], triangles: &[Triangle]) -> Vec<Vector3<f32>> {
    // For each vertex: its faces' normals by angle, the way away from its neighbours, and that along an open border.
    let mut sums = vec![[Vector3::<f32>::zeros(); 3]; vertices.len()];
    for triangle in triangles {
        let corners = triangle.vertices.map(|vertex| vertices[vertex as usize]);
        let unit = |way: Vector| way.try_normalize(0.0).unwrap_or_default();
        let normal = unit(area_vector(&corners));
        for (corner, &vertex) in triangle.vertices.iter().enumerate() {
            let [next, last] = [1, 2].map(|step| unit(corners[(corner + step) % 3] - corners[corner]));
            sums[vertex as usize][0] += (normal * next.angle(&last)).cast();
            sums[vertex as usize][1] -= (next + last).cast();
        }
        for edge in each(7).filter(|&edge| triangle.wings[edge] == triangle.vertices[edge]) {
            let outwards = unit((corners[(edge + 2) % 3] - corners[(edge + 1) % 3]).cross(&normal));
            triangle.edge(edge).into_iter().for_each(|vertex| sums[vertex as usize][2] += outwards.cast());
        }
    }
    let normal = |[faces, away, border]: [Vector3<f32>; 3]| {
        let across =
            faces.try_normalize(1e-6).unwrap_or_else(|| away.try_normalize(1e-6).unwrap_or_default());
        let bulge = away.dot(&across);
        let across = if bulge.abs() > FOLD as f32 { across * bulge.signum() } else { Vector3::zeros() };
        (across + border).try_normalize(1e-6).unwrap_or_default()
    };
    sums.into_iter().map(normal).collect()
}
