//! Ground from a grid of heights.

use super::{Facets, check_grid, check_length};
use crate::error::{Result, check_count};
use crate::heap::heap;
use crate::limits::{MAX_COORDINATE, MAX_VERTICES};
use crate::math::Vector;

pub struct HeightField {
    counts: [usize; 2],
    spacing: [f64; 2],
    heights: Vec<f32>,
}

heap!(HeightField: heights);

impl HeightField {
    pub fn new(counts: [u32; 2], spacing: [f64; 2], heights: &[f32]) -> Result<(Self, Facets)> {
        check_grid("heights", &counts, heights)?;
        check_count("heights", heights.len(), MAX_VERTICES)?;
        spacing.into_iter().try_for_each(|length| check_length("spacing", length))?;
        let row = counts[1];
        let vertex = |(index, &height): (u32, &f32)| {
            Vector::new(
                f64::from(index / row) * spacing[0],
                height.into(),
                f64::from(index % row) * spacing[1],
            )
        };
        let cells = (0..counts[0] - 1).flat_map(|i| (0..row - 1).map(move |k| i * row + k));
        let triangles = cells.flat_map(|at| [[at, at + 1, at + row + 1], [at, at + row + 1, at + row]]);
        let facets = Facets::new((0..).zip(heights).map(vertex).collect(), triangles.collect());
        Ok((Self { counts: counts.map(|count| count as usize), spacing, heights: heights.to_vec() }, facets))
    }

    /// How far under its lowest point it is solid: as far as it is wide.
    pub fn depth(&self) -> f64 {
        let widths = [0, 1].map(|axis| (self.counts[axis] - 1) as f64 * self.spacing[axis]);
        widths[0].max(widths[1]).min(MAX_COORDINATE)
    }

    pub fn way_out(&self, point: Vector) -> Option<(f64, Vector)> {
        let cell = |axis: usize, coordinate: f64| {
            let (along, last) = (coordinate / self.spacing[axis], self.counts[axis] - 1);
            let index = (along as usize).min(last - 1);
            (0.0..=last as f64).contains(&along).then_some((index, along - index as f64))
        };
        let ((i, u), (k, w)) = (cell(0, point.x)?, cell(1, point.z)?);
        let at = |di: usize, dk: usize| f64::from(self.heights[(i + di) * self.counts[1] + k + dk]);
        let [by_u, by_w] = if u > w {
            [at(1, 0) - at(0, 0), at(1, 1) - at(1, 0)]
        } else {
            [at(1, 1) - at(0, 1), at(0, 1) - at(0, 0)]
        };
        let normal = Vector::new(-by_u / self.spacing[0], 1.0, -by_w / self.spacing[1]).normalize();
        let above = point.y - at(0, 0) - by_u * u - by_w * w;
        (above <= 0.0).then_some((above * normal.y, normal))
    }
}
