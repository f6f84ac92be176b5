//! An ideal gas at a constant temperature, in a closed sheet: `(p + pₐ) V` keeps its value at rest.

use fearless_simd::prelude::*;

use super::Thin;
use crate::math::{Field, Vec3, splat, sum, vectorize};

/// Below this share of its volume, the pressure grows in a line.
const CRUSHED: f64 = 0.05;

/// In Pa.
#[derive(Clone, Copy)]
pub struct Gas {
    /// `p` at rest.
    pub pressure: f64,
    /// `pₐ`.
    pub ambient: f64,
}

impl Gas {
    /// At a volume that has grown by `growth`: the energy for each volume at rest, `p`, and how fast that falls.
    fn at(&self, growth: f64) -> [f64; 3] {
        let (sound, whole) = (growth.max(CRUSHED - 1.0), self.pressure + self.ambient);
        let (pressure, fall, past) =
            (whole / (1.0 + sound) - self.ambient, whole / (1.0 + sound).powi(2), growth - sound);
        [
            self.ambient * sound - whole * sound.ln_1p() + past * (0.5 * fall * past - pressure),
            pressure - fall * past,
            fall,
        ]
    }
}

impl Thin {
    /// Adds the gas's gradient, and returns its energy. A sheet that is open holds none.
    pub(super) fn press(&self, gas: &Gas, displacement: &Field, gradient: &mut Field) -> f64 {
        let Some(volume) = self.enclosed else { return 0.0 };
        let [energy, pressure, _] = gas.at(self.gained_volume(displacement) / volume);
        self.add_volume_slope(displacement, -pressure * volume.signum(), gradient);
        energy * volume.abs()
    }

    /// Writes the `g` of the gas's share `g gᵀ` of the Hessian.
    pub fn gas_stiffness(&self, gas: &Gas, displacement: &Field, slope: &mut Field) {
        slope.clear();
        if let Some(volume) = self.enclosed {
            let [.., fall] = gas.at(self.gained_volume(displacement) / volume);
            self.add_volume_slope(displacement, (fall / volume.abs()).sqrt(), slope);
        }
    }

    /// Each term has a displacement as a factor, so a small change keeps its digits.
    fn gained_volume(&self, displacement: &Field) -> f64 {
        let nodes = displacement.nodes();
        vectorize!(simd => {
            let mut total = splat(simd, 0.0);
            for batch in &self.membranes {
                let first = Vec3::gather(simd, nodes, &batch.nodes[0]);
                let (second, third) = (Vec3::gather(simd, nodes, &batch.nodes[1]) - first, Vec3::gather(simd, nodes, &batch.nodes[2]) - first);
                let (a, b) = (Vec3::load(simd, &batch.corners[1]), Vec3::load(simd, &batch.corners[2]));
                let gained_area = a.cross(third) + second.cross(b + third);
                let gained = first.dot(a.cross(b) + gained_area) + Vec3::load(simd, &batch.corners[0]).dot(gained_area);
                total = gained.mul_add(batch.is_own.load(simd), total);
            }
            sum(total) / 6.0
        })
    }

    fn add_volume_slope(&self, displacement: &Field, factor: f64, field: &mut Field) {
        let (nodes, field) = (displacement.nodes(), field.nodes_mut());
        vectorize!(simd => {
            for batch in &self.membranes {
                let first = Vec3::gather(simd, nodes, &batch.nodes[0]);
                let a = Vec3::gather(simd, nodes, &batch.nodes[1]) - first + Vec3::load(simd, &batch.corners[1]);
                let b = Vec3::gather(simd, nodes, &batch.nodes[2]) - first + Vec3::load(simd, &batch.corners[2]);
                let share = a.cross(b) * (batch.is_own.load(simd) * (factor / 6.0) as f32);
                for corner in &batch.nodes {
                    share.scatter_add(field, corner);
                }
            }
        });
    }
}
