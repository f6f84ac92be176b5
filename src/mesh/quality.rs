//! How well shaped a mesh's elements are, and what is done about those that are not.
//!
//! An element's quality is its volume over that of a regular one with the same RMS edge. A sliver is far worse
//! than its own mesh's median: a plate that is meshed in thin elements throughout has none.

use super::{VolumeMesh, shape, sides};
use crate::math::Vector;

/// Below this quality an element is too thin for f32 to strain.
pub(super) const FLAT: f64 = 1e-6;
/// Below this share of the median quality an element is a sliver.
const SLIVER: f64 = 0.02;

const TET_EDGES: [[usize; 2]; 6] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];
const HEX_EDGES: [[usize; 2]; 12] =
    [[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4], [0, 4], [1, 5], [2, 6], [3, 7]];

/// The shape of a mesh's elements, and the repairs that an asset of it gets.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Quality {
    /// Elements that were listed inside out, and have been turned round.
    pub reversed: usize,
    /// Elements with no volume, and a sheet's triangles that have no area or repeat another. They are left out.
    pub flat: usize,
    /// Vertices of a sheet's surface that were joined to another at the same place.
    pub welded: usize,
    /// Edges of a sheet that more than two triangles share. Each is hinged to the next.
    pub non_manifold: usize,
    /// Elements far thinner than the rest, which are softened so that they cannot lock the mesh.
    pub slivers: usize,
    /// The least quality of any element: 1 is a regular tet or a cube, and 0 is flat.
    pub worst: f64,
    /// The median quality of the elements that are not flat.
    pub median: f64,
}

impl VolumeMesh {
    /// Measures the elements.
    pub fn quality(&self) -> Quality {
        let qualities = self.qualities();
        let (median, count) =
            (median(&qualities), |limit: f64| qualities.iter().filter(|&&it| it < limit).count());
        let (flat, worst) = (count(FLAT), qualities.iter().copied().fold(1.0, f64::min));
        Quality {
            reversed: self.repairs().reversed,
            flat: flat + self.repairs().dropped,
            welded: self.repairs().welded,
            non_manifold: sides(self.triangles())
                .chunk_by(|a, b| a.0 == b.0)
                .filter(|shared| shared.len() > 2)
                .count(),
            slivers: count(SLIVER * median).saturating_sub(flat),
            worst,
            median,
        }
    }

    /// The share of its stiffness that each element keeps: zero if it is flat, and under one for a sliver.
    pub(crate) fn soundness(&self) -> Vec<f64> {
        let qualities = self.qualities();
        let limit = SLIVER * median(&qualities);
        // Across its thickness an element stiffens as it thins, and this holds that stiffness level.
        qualities
            .into_iter()
            .map(|quality| if quality < FLAT { 0.0 } else { (quality / limit).min(1.0) })
            .collect()
    }

    pub(crate) fn is_flat(&self, element: usize) -> bool {
        self.quality_of(element) < FLAT
    }

    fn qualities(&self) -> Vec<f64> {
        (0..self.element_count()).map(|element| self.quality_of(element)).collect()
    }

    fn quality_of(&self, element: usize) -> f64 {
        match *self.element(element) {
            [a, b] => f64::from((self.middle(&[b]) - self.middle(&[a])).norm() > 1e-9),
            [a, b, c] => triangle_quality(&self.corners(&[a, b, c])),
            [a, b, c, d] => {
                let corners = self.corners(&[a, b, c, d]);
                quality(72f64.sqrt() * shape::tet_volume(&corners), &corners, &TET_EDGES)
            }
            _ => {
                let corners = self.corners(&self.hexes()[element - self.tets().len()]);
                quality(shape::hex_volume(&corners), &corners, &HEX_EDGES)
            }
        }
    }
}

pub(super) fn triangle_quality([a, b, c]: &[Vector; 3]) -> f64 {
    let (area, squares) = (
        (b - a).cross(&(c - a)).norm(),
        (b - a).norm_squared() + (c - b).norm_squared() + (a - c).norm_squared(),
    );
    if area > 0.0 { 12f64.sqrt() * area / squares } else { 0.0 }
}

fn quality(volume: f64, corners: &[Vector], edges: &[[usize; 2]]) -> f64 {
    let square = edges.iter().map(|&[a, b]| (corners[a] - corners[b]).norm_squared()).sum::<f64>()
        / edges.len() as f64;
    if volume > 0.0 { volume / (square * square.sqrt()) } else { 0.0 }
}

fn median(qualities: &[f64]) -> f64 {
    let mut solid: Vec<f64> = qualities.iter().copied().filter(|&quality| quality >= FLAT).collect();
    let middle = solid.len() / 2;
    if solid.is_empty() { 0.0 } else { *solid.select_nth_unstable_by(middle, f64::total_cmp).1 }
}
