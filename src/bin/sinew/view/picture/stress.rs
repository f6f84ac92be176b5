//! The von Mises stress as a colour: each node has the mean of its cells, weighted by how full they are.

use crate::failure::Result;
use crate::geometry::{round_down, von_mises};
use crate::simulation::{LiveBody, Simulation};

/// Evenly spaced from no stress to the top of the scale, in sRGB. Each is lighter than the one before.
pub const RAMP: [[u8; 3]; 5] =
    [[48, 62, 150], [128, 66, 178], [222, 78, 128], [250, 146, 66], [252, 232, 110]];
/// The scale covers this share of the vertices, so that one sharp corner does not take all of it.
const COVERED: f64 = 0.98;
/// The simulated time in which the scale forgets all but 1/e of a peak, in s.
const MEMORY: f64 = 1.5;
/// In Pa. Less than this is round-off.
const LEAST: f64 = 1.0;

/// Rises at once and falls slowly, so that a vibration shows as a change of colour.
#[derive(Default)]
pub struct Scale {
    peak: f64,
    time: f64,
}

impl Scale {
    /// `stresses` are those that are drawn at `time`. With none, it forgets.
    pub fn fit(&mut self, stresses: impl Iterator<Item = f32>, time: f64) {
        let mut all: Vec<_> = stresses.filter(|stress| stress.is_finite()).collect();
        let elapsed = time - std::mem::replace(&mut self.time, time);
        if all.is_empty() {
            self.peak = 0.0;
            return;
        }
        let rank = (all.len() as f64 * COVERED) as usize;
        let present = *all.select_nth_unstable_by(rank, f32::total_cmp).1;
        let remembered = if elapsed < 0.0 { 0.0 } else { self.peak * (-elapsed / MEMORY).exp() };
        self.peak = remembered.max(present.into());
    }

    /// In Pa: the peak, rounded up to two digits or fewer.
    pub fn top(&self) -> f64 {
        let peak = self.peak.max(LEAST);
        let unit = round_down(peak / 4.0);
        (peak / unit).ceil() * unit
    }
}

/// For each body, the stress at each node of its mesh, in Pa.
pub fn at_nodes(simulation: &Simulation) -> Result<Vec<Vec<f32>>> {
    let of_body = |body: &LiveBody| {
        let cells = body.mesh.cells();
        let mut sums = vec![(0.0, 0.0); cells.nodes().len()];
        let elements =
            cells.tets().iter().map(|tet| &tet[..]).chain(cells.hexes().iter().map(|hex| &hex[..]));
        for (element, (nodes, stress)) in elements.zip(simulation.world().stresses(body.id)?).enumerate() {
            let (fill, stress) =
                (cells.fills().get(element).copied().unwrap_or(1.0), von_mises(&stress) as f32);
            for &node in nodes {
                let (sum, weight) = &mut sums[node as usize];
                (*sum, *weight) = (*sum + fill * stress, *weight + fill);
            }
        }
        Ok(sums.into_iter().map(|(sum, weight)| if weight > 0.0 { sum / weight } else { 0.0 }).collect())
    };
    simulation.bodies().iter().map(of_body).collect()
}
