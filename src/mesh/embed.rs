//! Points as weighted sums of the nodes of the element that holds them, or of the nearest.

use super::tree::{Aabb, Tree};
use super::{VolumeMesh, shape};
use crate::math::geometry::{blend, nearest_on_triangle};
use crate::math::{Matrix, Vector};

const NEWTON_STEPS: usize = 8;

/// The nodes that move one vertex of a skin.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SkinWeights {
    /// An element with fewer lists its first node again in the last places.
    pub nodes: [u32; 8],
    /// They sum to 1. Some are negative for a vertex outside the cells.
    pub weights: [f32; 8],
}

impl SkinWeights {
    pub(crate) fn of(nodes: &[u32], weights: &[f64]) -> Self {
        Self {
            nodes: std::array::from_fn(|at| *nodes.get(at).unwrap_or(&nodes[0])),
            weights: std::array::from_fn(|at| weights.get(at).map_or(0.0, |&weight| weight as f32)),
        }
    }
}

/// `known` may give the element of each point. Equal points that have no element given get equal weights.
pub fn embed(mesh: &VolumeMesh, points: &[[f64; 3]], known: &[Option<u32>]) -> Vec<SkinWeights> {
    let tree = std::cell::LazyCell::new(|| element_tree(mesh));
    let embed_one = |(index, &point): (usize, &[f64; 3])| {
        let point = Vector::from(point);
        let nearest = || tree.nearest(&point, |element| locate(mesh, element, &point).1);
        let element = known.get(index).copied().flatten().or_else(nearest);
        element.map_or_else(SkinWeights::default, |element| locate(mesh, element, &point).0)
    };
    points.iter().enumerate().map(embed_one).collect()
}

/// Slivers are left out, as a point beside one would get huge weights.
fn element_tree(mesh: &VolumeMesh) -> Tree {
    let boxes = mesh
        .elements()
        .map(|nodes| Aabb::around(nodes.iter().map(|&node| mesh.nodes()[node as usize].into())));
    Tree::new(
        (0..)
            .zip(boxes)
            .zip(mesh.soundness())
            .filter(|&(_, kept)| kept == 1.0)
            .map(|(item, _)| item)
            .collect(),
    )
}

/// The point's weights in an element, and its distance from a near point of that element.
pub fn locate(mesh: &VolumeMesh, element: u32, point: &Vector) -> (SkinWeights, f64) {
    if mesh.is_thin() {
        let nodes = mesh.element(element as usize);
        let corners = mesh.corners(&[nodes[0], nodes[1], nodes[nodes.len() - 1]]);
        let [a, b, c] = nearest_on_triangle(*point, &corners);
        let weights = if nodes.len() == 3 { [a, b, c] } else { [a, b + c, 0.0] };
        return (SkinWeights::of(nodes, &weights), (blend(&corners, &weights) - point).norm());
    }
    if let Some(tet) = mesh.tets().get(element as usize) {
        let corners = mesh.corners(tet);
        let local = shape::tet_edges(&corners).try_inverse().unwrap_or_default() * (point - corners[0]);
        let weights = [1.0 - local.sum(), local.x, local.y, local.z];
        let inside = weights.map(|weight| weight.max(0.0));
        let miss = (0..4).map(|corner| (corners[corner] - point) * inside[corner]).sum::<Vector>()
            / inside.iter().sum::<f64>();
        return (SkinWeights::of(tet, &weights), miss.norm());
    }
    let nodes = mesh.hexes()[element as usize - mesh.tets().len()];
    let arms = mesh.corners(&nodes).map(|corner| corner - point);
    let (mut natural, mut located) = (Vector::zeros(), ([0.125; 8], f64::INFINITY));
    for _ in 0..NEWTON_STEPS {
        let shapes = shape::HEX_CORNERS.map(|corner| shape::hex_shape(corner, natural.into()));
        let miss: Vector = (0..8).map(|corner| arms[corner] * shapes[corner].0).sum();
        let jacobian: Matrix = (0..8).map(|corner| arms[corner] * shapes[corner].1.transpose()).sum();
        let Some(step) = jacobian.try_inverse().map(|inverse| -inverse * miss) else { break };
        // Going on linearly from the last point inside gives the point back exactly, however far out it is.
        located = (shapes.map(|(value, slope)| value + slope.dot(&step)), miss.norm());
        let next = (natural + step).map(|coordinate| coordinate.clamp(-1.0, 1.0));
        if (next - std::mem::replace(&mut natural, next)).amax() < 1e-9 {
            break;
        }
    }
    (SkinWeights { nodes, weights: located.0.map(|weight| weight as f32) }, located.1)
}
