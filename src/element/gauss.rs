//! The hex with eight Gauss points. Each point is an element of its own, over the same corners.

use super::hex::BINARY_ORDER;
use super::rest::RestElement;
use crate::math::{Matrix, Vector};
use crate::mesh::VolumeMesh;
use crate::mesh::shape::{HEX_CORNERS, hex_shape};

/// A point whose share of the cell is below this is in a fold. It takes the cell's mean gradients.
const FOLDED: f64 = 0.01;

pub fn points(hex: &RestElement<8>, mesh: &VolumeMesh) -> [RestElement<8>; 8] {
    let corners = mesh.corners(&hex.nodes);
    let mut points = HEX_CORNERS.map(|point| {
        let point = point.map(|sign| sign / 3f64.sqrt());
        let slopes = BINARY_ORDER.map(|corner| hex_shape(HEX_CORNERS[corner], point).1);
        let jacobian: Matrix = (1..8).map(|i| (corners[i] - corners[0]) * slopes[i].transpose()).sum();
        let (volume, least) = (jacobian.determinant(), FOLDED * hex.volume);
        let gradients: [Vector; 8] = match jacobian.try_inverse().filter(|_| volume > least) {
            Some(inverse) => slopes.map(|slope| inverse.tr_mul(&slope)),
            None => hex.gradients,
        };
        RestElement { gradients, volume: volume.max(least), hourglass: None, ..hex.clone() }
    });
    let scale = hex.volume / points.iter().map(|point| point.volume).sum::<f64>();
    points.iter_mut().for_each(|point| point.volume *= scale);
    points
}
