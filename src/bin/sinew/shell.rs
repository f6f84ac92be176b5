//! The triangles that show a body: its skin, or else the boundary of its cells.

use crate::geometry::Vector;
use crate::scene::Mesh;
use crate::simulation::Piece;

pub struct Shell {
    pub triangles: Vec<[u32; 3]>,
    pub vertex_count: usize,
    /// For a boundary, each vertex's index among the body's points. `None` for a skin.
    pub points: Option<Vec<usize>>,
}

impl Shell {
    pub fn of(mesh: &Mesh) -> Self {
        let Some(skin) = mesh.asset.skin() else { return Self::of_cells(mesh) };
        Self { triangles: skin.triangles().to_vec(), vertex_count: skin.positions().len(), points: None }
    }

    pub fn of_cells(mesh: &Mesh) -> Self {
        let mut triangles = mesh.cells().boundary_triangles();
        let mut nodes = triangles.as_flattened().to_vec();
        nodes.sort_unstable();
        nodes.dedup();
        for corner in triangles.as_flattened_mut() {
            *corner = nodes.partition_point(|node| node < corner) as u32;
        }
        let points = nodes.iter().map(|&node| mesh.point_of(node)).collect();
        Self { triangles, vertex_count: nodes.len(), points: Some(points) }
    }

    /// Where the vertices are now, in world coordinates.
    pub fn positions(&self, body: &Piece) -> Vec<Vector> {
        match &self.points {
            Some(points) => points.iter().map(|&point| body.points[point].into()).collect(),
            None => body.skin_positions().collect(),
        }
    }
}
