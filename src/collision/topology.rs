//! Triangles that know their neighbours. Each vertex and edge belongs to one of them, so one tree finds all three.

use super::BoxTree;
use crate::math::Vector;
use crate::math::geometry::area_vector;
use crate::mesh::sides;

/// Edge `k` lies opposite corner `k`.
#[derive(Clone, Copy)]
pub struct Triangle {
    /// Counter-clockwise from outside.
    pub vertices: [u32; 3],
    /// The far corner of the triangle across each edge, or this one's own where there is none.
    pub wings: [u32; 3],
    /// One bit for each corner or edge, in this and the next two.
    pub own_vertices: u8,
    pub own_edges: u8,
    /// The surface folds or ends there.
    pub sharp_edges: u8,
}

impl Triangle {
    #[inline]
    pub fn edge(&self, edge: usize) -> [u32; 2] {
        [self.vertices[(edge + 1) % 3], self.vertices[(edge + 2) % 3]]
    }
}

/// The corners or edges that are set in `bits`.
#[inline]
pub fn each(bits: u8) -> impl Iterator<Item = usize> {
    (0..3).filter(move |index| bits >> index & 1 != 0)
}

/// Joins up `corners`, in the order for a [`BoxTree`]. An edge is sharp where its faces' normals part by `fold` rad.
pub fn connect(positions: &[Vector], corners: Vec<[u32; 3]>, fold: f64) -> Vec<Triangle> {
    let at = |vertices: [u32; 3]| vertices.map(|vertex| positions[vertex as usize]);
    let mut placed: Vec<(Vector, _)> =
        corners.into_iter().map(|vertices| (at(vertices).iter().sum(), vertices)).collect();
    BoxTree::arrange(&mut placed, &|&(centre, _)| centre);
    let corners = placed.into_iter().map(|(_, vertices)| vertices);
    let mut seen = vec![false; positions.len()];
    let triangle = |vertices: [u32; 3]| {
        let is_new = vertices.map(|vertex| u8::from(!std::mem::replace(&mut seen[vertex as usize], true)));
        let own_vertices = is_new[0] | is_new[1] << 1 | is_new[2] << 2;
        Triangle { vertices, wings: vertices, own_vertices, own_edges: 0, sharp_edges: 0 }
    };
    let mut triangles: Vec<Triangle> = corners.map(triangle).collect();

    let all: Vec<_> = triangles.iter().map(|triangle| triangle.vertices).collect();
    for shared in sides(&all).chunk_by(|a, b| a.0 == b.0).filter(|shared| shared[0].0[0] != shared[0].0[1]) {
        let place = |index: usize| {
            let side = shared[index % shared.len()].1 as usize;
            (side / 3, side % 3)
        };
        triangles[place(0).0].own_edges |= 1 << place(0).1;
        for index in 0..shared.len() {
            let ((own, edge), (other, corner)) = (place(index), place(index + 1));
            let ([a, b], wing) = (shared[0].0, triangles[other].vertices[corner]);
            // Taken from the corners, so that it holds however the two are wound.
            let normals =
                [area_vector(&at([a, b, triangles[own].vertices[edge]])), area_vector(&at([b, a, wing]))];
            let is_sharp = normals[0].dot(&normals[1]) < fold.cos() * normals[0].norm() * normals[1].norm();
            triangles[own].wings[edge] = wing;
            triangles[own].sharp_edges |= u8::from(is_sharp) << edge;
        }
    }
    triangles
}
