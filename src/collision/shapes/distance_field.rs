//! A grid of signed distances.

use super::{check_grid, check_length};
use crate::error::{Error, Result};
use crate::heap::heap;
use crate::math::Vector;
use crate::mesh::Aabb;

pub struct DistanceField {
    counts: [usize; 3],
    pub spacing: f64,
    distances: Vec<f32>,
    /// Where the least sample is.
    pub deepest: Vector,
}

heap!(DistanceField: distances);

impl DistanceField {
    pub fn new(counts: [u32; 3], spacing: f64, distances: &[f32]) -> Result<Self> {
        check_grid("distances", &counts, distances)?;
        check_length("spacing", spacing)?;
        let counts @ [_, rows, columns] = counts.map(|count| count as usize);
        let least = (0..distances.len()).min_by(|&a, &b| distances[a].total_cmp(&distances[b]));
        let Some(at) = least.filter(|&at| distances[at] <= 0.0) else {
            return Err(Error::invalid("distances", "are all positive, so nothing is solid"));
        };
        let deepest =
            Vector::new((at / columns / rows) as f64, (at / columns % rows) as f64, (at % columns) as f64)
                * spacing;
        Ok(Self { counts, spacing, distances: distances.to_vec(), deepest })
    }

    pub fn bounds(&self) -> Aabb {
        Aabb {
            low: Vector::zeros(),
            high: Vector::from_fn(|axis, _| (self.counts[axis] - 1) as f64 * self.spacing),
        }
    }

    /// The middle of each cell that has some of the solid, and about what share of it is filled.
    pub fn filled_cells(&self) -> impl Iterator<Item = (Vector, f64)> {
        let [layers, rows, columns] = self.counts.map(|count| count - 1);
        (0..layers * rows * columns).filter_map(move |at| {
            let middle = Vector::from(
                [at / columns / rows, at / columns % rows, at % columns]
                    .map(|index| (index as f64 + 0.5) * self.spacing),
            );
            let is_inside = |part: &usize| {
                let offset =
                    Vector::from([part / 16, part / 4 % 4, part % 4].map(|index| (index as f64 - 1.5) / 4.0));
                self.distance(middle + offset * self.spacing).0 < 0.0
            };
            let distance = self.distance(middle).0;
            let share = if distance.abs() > self.spacing {
                f64::from(distance < 0.0)
            } else {
                (0..64).filter(is_inside).count() as f64 / 64.0
            };
            (share > 0.0).then_some((middle, share))
        })
    }

    /// The distance and its direction. The solid ends where the grid does.
    pub fn distance(&self, point: Vector) -> (f64, Vector) {
        let within = point.sup(&Vector::zeros()).inf(&self.bounds().high);
        let along = within / self.spacing;
        let cell: [usize; 3] = std::array::from_fn(|axis| (along[axis] as usize).min(self.counts[axis] - 2));
        let (mut value, mut slope) = (0.0, Vector::zeros());
        for corner in 0..8 {
            let steps = [corner >> 2, corner >> 1 & 1, corner & 1];
            let [i, j, k] = [0, 1, 2].map(|axis| cell[axis] + steps[axis]);
            let sample = f64::from(self.distances[(i * self.counts[1] + j) * self.counts[2] + k]);
            let signs = steps.map(|step| 2.0 * step as f64 - 1.0);
            let [x, y, z] = [0, 1, 2].map(|axis| 0.5 + signs[axis] * (along[axis] - cell[axis] as f64 - 0.5));
            value += sample * x * y * z;
            slope += Vector::new(signs[0] * y * z, signs[1] * x * z, signs[2] * x * y) * sample;
        }
        let direction = slope.try_normalize(0.0).unwrap_or(Vector::y());
        if point == within {
            return (value, direction);
        }
        let away = point - within + direction * value.max(0.0);
        (away.norm(), away.try_normalize(0.0).unwrap_or(direction))
    }
}
