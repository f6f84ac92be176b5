//! Solids that are known by their distance.

use super::DistanceField;
use crate::error::{Error, Result, check_range, check_vector};
use crate::limits::MAX_COORDINATE;
use crate::math::Vector;
use crate::math::geometry::nearest_on_segment;
use crate::math::geometry::{blend, nearest_between_segments, nearest_on_triangle};
use crate::mesh::Aabb;

/// The most pieces that an edge is sampled in, against a distance field.
const MOST_PIECES: usize = 12;

pub enum Smooth {
    Plane {
        normal: Vector,
        offset: f64,
    },
    /// A sphere has both ends at its centre.
    Capsule {
        ends: [Vector; 2],
        radius: f64,
    },
    Field(DistanceField),
}

impl Smooth {
    pub(super) fn plane(normal: [f64; 3], offset: f64) -> Result<Self> {
        check_vector("normal", normal, MAX_COORDINATE)?;
        check_range("offset", offset, -MAX_COORDINATE..=MAX_COORDINATE, "in m")?;
        let normal =
            Vector::from(normal).try_normalize(1e-100).ok_or_else(|| Error::invalid("normal", "is zero"))?;
        Ok(Self::Plane { normal, offset })
    }

    pub(super) fn bounds(&self) -> Option<Aabb> {
        match self {
            Self::Plane { .. } => None,
            Self::Capsule { ends, radius } => Some(Aabb::around(*ends).grown(*radius)),
            Self::Field(field) => Some(field.bounds()),
        }
    }

    /// The signed distance of a point, and the way out.
    #[inline]
    pub fn distance(&self, point: Vector) -> (f64, Vector) {
        match self {
            Self::Plane { normal, offset } => (normal.dot(&point) - offset, *normal),
            Self::Capsule { ends, radius } => {
                let away = point - ends[0].lerp(&ends[1], nearest_on_segment(point, *ends));
                let sideways = || (ends[1] - ends[0]).cross(&Vector::new(0.6, 0.0, 0.8)).try_normalize(0.0);
                (away.norm() - radius, away.try_normalize(0.0).or_else(sideways).unwrap_or(Vector::y()))
            }
            Self::Field(field) => field.distance(point),
        }
    }

    /// How far its tangent plane can be trusted not to hide another part of it.
    pub fn horizon(&self) -> f64 {
        if let Self::Field(field) = self { field.spacing } else { f64::INFINITY }
    }

    /// The weights of the deepest point of a vertex, an edge or a triangle.
    pub fn deepest<const N: usize>(&self, corners: &[Vector; N]) -> [f64; N] {
        let weights = match (self, &corners[..]) {
            (Self::Capsule { ends, .. }, &[a, b]) => {
                let along = nearest_between_segments([a, b], *ends);
                [1.0 - along, along, 0.0]
            }
            (Self::Capsule { ends, .. }, &[a, b, c]) => {
                let [first, second] = ends.map(|end| {
                    let weights = nearest_on_triangle(end, &[a, b, c]);
                    ((blend(&[a, b, c], &weights) - end).norm_squared(), weights)
                });
                if first.0 <= second.0 { first.1 } else { second.1 }
            }
            (Self::Field(field), [_, _, ..]) => search(field, corners),
            _ => [1.0, 0.0, 0.0],
        };
        std::array::from_fn(|corner| weights[corner])
    }
}

/// Samples the edge or triangle as finely as the field is, and then closes in on the best sample.
fn search(field: &DistanceField, corners: &[Vector]) -> [f64; 3] {
    let arms = [corners[1] - corners[0], corners[corners.len() - 1] - corners[0]];
    let pieces = ((arms[0].norm().max(arms[1].norm()) / field.spacing).ceil() as usize).clamp(2, MOST_PIECES);
    let (across, mut step) = (f64::from(corners.len() == 3), 1.0 / pieces as f64);
    let mut best = (f64::INFINITY, [0.0; 2]);
    let offer = |best: &mut (f64, [f64; 2]), [s, t]: [f64; 2]| {
        if s >= 0.0 && t >= 0.0 && s + t <= 1.0 + 1e-9 {
            let distance = field.distance(corners[0] + arms[0] * s + arms[1] * t).0;
            if distance < best.0 {
                *best = (distance, [s, t]);
            }
        }
    };
    for row in 0..=pieces * (corners.len() - 2) {
        (0..=pieces - row).for_each(|column| offer(&mut best, [column as f64 * step, row as f64 * step]));
    }
    for _ in 0..4 {
        let [s, t] = best.1;
        step /= 2.0;
        for sign in [-step, step] {
            offer(&mut best, [s + sign, t]);
            if across > 0.0 {
                offer(&mut best, [s, t + sign]);
            }
        }
    }
    let [s, t] = best.1;
    [1.0 - s - t, s, t]
}
