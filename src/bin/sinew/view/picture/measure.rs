//! Stress or strain as a colour: each node has the mean of its cells, weighted by how full they are.

use crate::failure::Result;
use crate::geometry::{round_down, von_mises};
use crate::simulation::{Piece, Simulation};

/// Evenly spaced from zero to the top of the scale, in sRGB. Each is lighter than the one before.
pub const RAMP: [[u8; 3]; 5] =
    [[48, 62, 150], [128, 66, 178], [222, 78, 128], [250, 146, 66], [252, 232, 110]];
/// The scale covers this share of the vertices, so that one sharp corner does not take all of it.
const COVERED: f64 = 0.98;
/// The simulated time in which the scale forgets all but 1/e of a peak, in s.
const MEMORY: f64 = 1.5;

#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    /// Von Mises's, in Pa.
    Stress,
    /// The size of the greatest principal strain.
    Strain,
}

/// Rises at once and falls slowly, so that a vibration shows as a change of colour.
#[derive(Default)]
pub struct Scale {
    measure: Option<Measure>,
    peak: f64,
    time: f64,
}

impl Scale {
    /// `values` are those that are drawn at `time`. With none, it forgets.
    pub fn fit(&mut self, measure: Option<Measure>, values: impl Iterator<Item = f32>, time: f64) {
        let mut all: Vec<_> = values.filter(|value| value.is_finite()).collect();
        let is_same = std::mem::replace(&mut self.measure, measure) == measure;
        let elapsed = time - std::mem::replace(&mut self.time, time);
        if all.is_empty() {
            self.peak = 0.0;
            return;
        }
        let rank = (all.len() as f64 * COVERED) as usize;
        let present = *all.select_nth_unstable_by(rank, f32::total_cmp).1;
        let remembered = if elapsed < 0.0 || !is_same { 0.0 } else { self.peak * (-elapsed / MEMORY).exp() };
        self.peak = remembered.max(present.into());
    }

    /// The peak, rounded up to two digits or fewer.
    pub fn top(&self) -> f64 {
        let round_off = if self.measure == Some(Measure::Strain) { 1e-5 } else { 1.0 };
        let peak = self.peak.max(round_off);
        let unit = round_down(peak / 4.0);
        (peak / unit).ceil() * unit
    }
}

impl Measure {
    /// For each piece, its value at each node of the mesh.
    pub fn at_nodes(self, simulation: &Simulation) -> Result<Vec<Vec<f32>>> {
        let of_body = |body: &Piece| {
            let values: Vec<_> = match self {
                Self::Stress => simulation.world().stresses(body.id)?.map(|it| von_mises(&it)).collect(),
                Self::Strain => simulation.world().strains(body.id)?.map(greatest_principal).collect(),
            };
            let cells = body.mesh.cells();
            let mut sums = vec![(0.0, 0.0); cells.nodes().len()];
            for (element, (nodes, value)) in body.mesh.elements().zip(values).enumerate() {
                let fill = cells.fills().get(element).copied().unwrap_or(1.0);
                for &node in nodes {
                    let (sum, weight) = &mut sums[node as usize];
                    (*sum, *weight) = (*sum + fill * value as f32, *weight + fill);
                }
            }
            Ok(sums.into_iter().map(|(sum, weight)| if weight > 0.0 { sum / weight } else { 0.0 }).collect())
        };
        simulation.pieces().map(|(_, piece)| of_body(piece)).collect()
    }
}

/// The size of the eigenvalue that is farthest from zero, by the trigonometric roots of the cubic.
fn greatest_principal(tensor: [f64; 6]) -> f64 {
    let [xx, yy, zz, xy, yz, zx] = tensor;
    let (mean, radius) = ((xx + yy + zz) / 3.0, von_mises(&tensor) / 3.0);
    if radius < 1e-12 {
        return mean.abs();
    }
    let [x, y, z] = [xx, yy, zz].map(|normal| normal - mean);
    let determinant = x * y * z + 2.0 * xy * yz * zx - x * yz * yz - y * zx * zx - z * xy * xy;
    let angle = (determinant / (2.0 * radius.powi(3))).clamp(-1.0, 1.0).acos() / 3.0;
    let [high, low] =
        [angle, angle + std::f64::consts::TAU / 3.0].map(|angle| mean + 2.0 * radius * angle.cos());
    high.max(-low)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn greatest_principal_strain_is_found_in_any_axes() {
        for (tensor, expected) in [
            ([0.1, -0.3, 0.2, 0.0, 0.0, 0.0], 0.3),
            ([0.0, 0.0, 0.0, 0.2, 0.0, 0.0], 0.2),
            ([0.1; 6], 0.3),
            ([-0.1, -0.1, -0.1, 0.0, 0.0, 0.0], 0.1),
        ] {
            assert!((greatest_principal(tensor) - expected).abs() < 1e-7, "{tensor:?}");
        }
    }
}
