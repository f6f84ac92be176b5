//! The points of a stress curve that an artist edits.

use crate::error::{Error, Result, check_count};
use crate::limits::MAX_CURVE_POINTS;

const REST: [f64; 2] = [1.0, 0.0];
const MAX_STRETCH: f64 = 100.0;
const LEAST_GAP: f64 = 1e-3;
/// The range of the slope between two points.
const SLOPES: [f64; 2] = [1e-4, 1e4];

/// Stress against stretch, as a bar with a Poisson's ratio of zero would show it.
///
/// A point is `[stretch, stress / young]`, where a stretch of 2 is twice the length, and stress is force per area at
/// rest. The curve passes through `[1, 0]` with a slope of one, so Young's modulus holds at small strain. It
/// rises smoothly through the points, and goes straight on past the outermost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Curve {
    points: [[f64; 2]; MAX_CURVE_POINTS],
    count: usize,
}

impl Curve {
    pub(super) const STRAIGHT: Self = Self { points: [[0.0; 2]; MAX_CURVE_POINTS], count: 0 };

    /// Both the stretch and the stress must increase from each point to the next. `[1, 0]` may be left out.
    pub fn new(points: &[[f64; 2]]) -> Result<Self> {
        check_count("curve", points.len(), MAX_CURVE_POINTS)?;
        let is_in_range =
            |&&[stretch, stress]: &&[f64; 2]| (0.0..=MAX_STRETCH).contains(&stretch) && stress.is_finite();
        if let Some(point) = points.iter().find(|point| !is_in_range(point)) {
            let problem =
                format_args!("has {point:?}, but needs a stretch in 0..={MAX_STRETCH} and a finite stress");
            return Err(Error::invalid("curve", problem));
        }
        let mut whole = points.to_vec();
        if !whole.contains(&REST) {
            whole.insert(points.iter().take_while(|point| point[0] < 1.0).count(), REST);
        }
        whole.windows(2).try_for_each(|pair| check_rise(pair[0], pair[1]))?;
        let mut curve = Self { count: points.len(), ..Self::STRAIGHT };
        curve.points[..points.len()].copy_from_slice(points);
        Ok(curve)
    }

    /// As they were given.
    pub fn points(&self) -> &[[f64; 2]] {
        &self.points[..self.count]
    }
}

impl Default for Curve {
    /// A straight line: Hooke's law.
    fn default() -> Self {
        Self::STRAIGHT
    }
}

fn check_rise(from: [f64; 2], to: [f64; 2]) -> Result<()> {
    let (run, rise) = (to[0] - from[0], to[1] - from[1]);
    let fault = if run <= 0.0 || rise <= 0.0 {
        "does not increase"
    } else if run < LEAST_GAP {
        "goes less than 0.001 in stretch"
    } else if !(SLOPES[0]..=SLOPES[1]).contains(&(rise / run)) {
        "has a slope outside 1e-4..=1e4"
    } else {
        return Ok(());
    };
    let advice = "each point is [stretch, stress / young], and both must rise, through [1, 0]";
    Err(Error::invalid("curve", format_args!("{fault} from {from:?} to {to:?} ({advice})")))
}
