//! The blocky boundary of a voxelised body, shrunk onto its skin.
//!
//! The skin itself may be open, wound either way, and far finer or coarser than the cells. The boundary is closed
//! and as fine as the motion is, so it keeps its triangles, and each of its nodes goes to the nearest of the skin.

use std::cell::OnceCell;

use super::BoxTree;
use crate::linalg::Graph;
use crate::math::Vector;
use crate::math::geometry::{area_vector, blend, nearest_on_triangle};
use crate::mesh::{Aabb, SkinWeights, Tree, VolumeMesh, locate};
use crate::skin::Skin;

/// A node that is further than this from the skin, in node spacings, has none to go to.
const FURTHEST: f64 = 2.2;
/// The steps of the boundary collapse onto the skin. Edges that end shorter than this, in spacings, are closed.
const SHORTEST_EDGE: f64 = 0.4;
/// The skin may stand this far out of the wrapped surface, in spacings, without a point of its own.
const HIDDEN_BULGE: f64 = 0.02;

/// For each of the wrapped `triangles`, the vertex of the skin that stands out of it furthest, if any does.
pub fn bulges(skin: &Skin, vertices: &[Vector], triangles: &[[u32; 3]], spacing: f64) -> Vec<SkinWeights> {
    let corners = |triangle: u32| triangles[triangle as usize].map(|vertex| vertices[vertex as usize]);
    let mut order: Vec<u32> = (0..triangles.len() as u32).collect();
    BoxTree::arrange(&mut order, &|&triangle| corners(triangle).iter().sum());
    let mut tree = BoxTree::default();
    tree.refit(
        vertices.first().copied().unwrap_or_default(),
        order.iter().map(|&triangle| Aabb::around(corners(triangle))),
    );
    let mut furthest = vec![(HIDDEN_BULGE * spacing, None); triangles.len()];
    for (vertex, &position) in skin.surface.positions().iter().enumerate() {
        let point = Vector::from(position);
        let way_to = |triangle: u32| {
            point - blend(&corners(triangle), &nearest_on_triangle(point, &corners(triangle)))
        };
        // Most of the skin is very near, so the search starts small.
        let nearest = [0.1, 0.5, FURTHEST].into_iter().find_map(|spacings| {
            let mut best = (spacings * spacing, None);
            tree.overlapping(&Aabb::between(point, point).grown(best.0), |index| {
                let distance = way_to(order[index]).norm();
                if distance < best.0 {
                    best = (distance, Some(order[index]));
                }
            });
            best.1
        });
        if let Some(triangle) = nearest {
            let (way, known) = (way_to(triangle), &mut furthest[triangle as usize]);
            if way.dot(&area_vector(&corners(triangle))) > 0.0 && way.norm() > known.0 {
                *known = (way.norm(), Some(vertex));
            }
        }
    }
    furthest.into_iter().filter_map(|(_, vertex)| Some(skin.weights(vertex?))).collect()
}

/// Returns the vertices, and renumbers the `boundary` from nodes to those.
pub fn onto_skin(
    mesh: &VolumeMesh,
    skin: &Skin,
    spacing: f64,
    boundary: &mut Vec<[u32; 3]>,
) -> Vec<SkinWeights> {
    let mut nodes = boundary.as_flattened().to_vec();
    nodes.sort_unstable();
    nodes.dedup();
    let mut points: Vec<Vector> = mesh.nodes().iter().map(|&node| node.into()).collect();
    let finder = Finder::new(mesh, skin);
    for &node in &nodes {
        let own = &mut points[node as usize];
        *own = finder
            .nearest(node, *own)
            .filter(|point| (point - *own).norm() < FURTHEST * spacing)
            .unwrap_or(*own);
    }
    let kept = close_short_edges(&points, nodes, boundary, SHORTEST_EDGE * spacing);

    let corners = || {
        let tets = mesh.tets().iter().map(|tet| &tet[..]);
        tets.chain(mesh.hexes().iter().map(|hex| &hex[..])).zip(0..)
    };
    let cells = Graph::new(points.len(), || {
        corners().flat_map(|(nodes, cell)| nodes.iter().map(move |&node| (node, cell)))
    });
    let centres: Vec<Vector> = corners()
        .map(|(nodes, _)| {
            nodes.iter().map(|&node| Vector::from(mesh.nodes()[node as usize])).sum::<Vector>()
                / nodes.len() as f64
        })
        .collect();
    let carrier = |node: u32| {
        let point = &points[node as usize];
        let distance = |cell: &&u32| (centres[**cell as usize] - point).norm_squared();
        let cell = cells.list(node as usize).iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        cell.map_or_else(SkinWeights::default, |&cell| locate(mesh, cell, point).0)
    };
    kept.into_iter().map(carrier).collect()
}

struct Finder<'a> {
    skin: &'a Skin,
    /// For each node, the triangles with a corner in one of its cells.
    own: Graph,
    all: OnceCell<Tree>,
}

impl<'a> Finder<'a> {
    fn new(mesh: &VolumeMesh, skin: &'a Skin) -> Self {
        let triangles = || skin.surface.triangles().iter().zip(0..);
        let own = Graph::new(mesh.nodes().len(), || {
            let corners = triangles().flat_map(|(corners, index)| corners.map(|vertex| (vertex, index)));
            corners.flat_map(|(vertex, index)| skin.weights(vertex as usize).nodes.map(|node| (node, index)))
        });
        Self { skin, own, all: OnceCell::new() }
    }

    fn all(&self) -> &Tree {
        let surface = &self.skin.surface;
        let boxes = (0..)
            .zip(surface.triangles())
            .map(|(index, corners)| (index, Aabb::around(surface.corners(corners))));
        self.all.get_or_init(|| Tree::new(boxes.collect()))
    }

    /// A node's own triangles come first, as the nearest of all may belong to the next finger.
    fn nearest(&self, node: u32, point: Vector) -> Option<Vector> {
        let on = |triangle: u32| {
            let corners = self.skin.surface.corners(&self.skin.surface.triangles()[triangle as usize]);
            blend(&corners, &nearest_on_triangle(point, &corners))
        };
        let own = self.own.list(node as usize).iter().map(|&triangle| on(triangle));
        own.min_by(|a, b| (a - point).norm_squared().total_cmp(&(b - point).norm_squared()))
            .or_else(|| self.all().nearest(&point, |triangle| (on(triangle) - point).norm()).map(on))
    }
}

/// Returns the nodes that stay, and renumbers the `boundary` to index them.
fn close_short_edges(
    points: &[Vector],
    mut nodes: Vec<u32>,
    boundary: &mut Vec<[u32; 3]>,
    shortest: f64,
) -> Vec<u32> {
    let neighbours =
        Graph::new(points.len(), || boundary.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]));
    // The outermost go first and take in their neighbours, so that corners stay.
    let centre = Aabb::around(nodes.iter().map(|&node| points[node as usize])).centre();
    let distance = |node: &u32| (points[*node as usize] - centre).norm_squared();
    nodes.sort_by(|a, b| distance(b).total_cmp(&distance(a)));
    let (mut vertices, mut kept) = (vec![None; points.len()], Vec::new());
    for node in nodes {
        if vertices[node as usize].is_none() {
            for &near in neighbours.list(node as usize).iter().chain([&node]) {
                if (points[near as usize] - points[node as usize]).norm() < shortest {
                    vertices[near as usize].get_or_insert(kept.len() as u32);
                }
            }
            kept.push(node);
        }
    }
    boundary
        .as_flattened_mut()
        .iter_mut()
        .for_each(|corner| *corner = vertices[*corner as usize].unwrap_or(0));
    boundary.retain(|&[a, b, c]| a != b && b != c && c != a);
    kept
}
