//! A spline of each principal stretch (Liu, after Xu et al.): `Ψ = 2μ Σ ∫ curve(σᵢ) dσᵢ + λ/2 (J − 1)²`.
//!
//! Between two points the stiffness ramps to a plateau, and on to that of the next point. The ramps are short enough
//! for the plateau to be positive, so the stress is smooth and never falls.

use fearless_simd::prelude::*;

use super::Curve;
use super::stretches::{Jet, Taylor, Terms, volume_change};
use crate::heap::heap;
use crate::math::{Lanes, Vec3, splat};

/// The size of the strain where it starts, and the energy and its three derivatives there.
type Piece = [f64; 5];

/// The pieces for tension, and those for compression, each from rest outwards.
pub struct Spline([Vec<[f32; 5]>; 2]);

heap!(Spline: 0);

impl Spline {
    pub fn new(curve: &Curve) -> Self {
        Self([1.0, -1.0].map(|side| {
            let outward =
                curve.points().iter().map(|[stretch, stress]| [side * (stretch - 1.0), side * stress]);
            let mut knots: Vec<_> = outward.filter(|knot| knot[0] > 0.0).chain([[0.0; 2]]).collect();
            knots.sort_by(|a, b| a[0].total_cmp(&b[0]));
            pieces(&knots).into_iter().map(|piece| piece.map(|number| number as f32)).collect()
        }))
    }

    #[inline(always)]
    pub fn terms<S: Simd>(&self, e: Vec3<S>) -> Terms<S> {
        Terms { shape: Jet::separable([self.at(e.x), self.at(e.y), self.at(e.z)]), volume: volume_change(e) }
    }

    #[inline(always)]
    fn at<S: Simd>(&self, strain: Lanes<S>) -> Taylor<S> {
        let simd = strain.simd;
        let mut own = [splat(simd, 0.0); 5];
        for (pieces, outward) in self.0.iter().zip([strain, -strain]) {
            for piece in pieces {
                let is_reached = outward.simd_ge(piece[0]);
                if !is_reached.any_true() {
                    break;
                }
                for (own, &number) in own.iter_mut().zip(piece) {
                    *own = is_reached.select(splat(simd, number), *own);
                }
            }
        }
        let [start, energy, stress, stiffness, ramp] = own;
        let x = strain.abs() - start;
        let value =
            (ramp * (1.0 / 3.0)).mul_add(x, stiffness).mul_add(x, stress * 2.0).mul_add(x, energy * 2.0);
        let slope = ramp.mul_add(x, stiffness * 2.0).mul_add(x, stress * 2.0);
        [value, slope.copysign(strain), ramp.mul_add(x, stiffness) * 2.0]
    }
}

fn pieces(knots: &[[f64; 2]]) -> Vec<Piece> {
    let secant = |pair: &[[f64; 2]]| (pair[1][1] - pair[0][1]) / (pair[1][0] - pair[0][0]);
    let (mut pieces, mut open) = (Vec::new(), [0.0, 0.0, 0.0, 1.0, 0.0]);
    for (index, pair) in knots.windows(2).enumerate() {
        let (own, next) = (secant(pair), knots.get(index + 1..index + 3).map(secant));
        let (first, last) = (open[3], next.map_or(own, |next| 2.0 * own * next / (own + next)));
        let length = pair[1][0] - pair[0][0];
        let ramp = length * (own / (first + last)).min(0.5);
        let plateau = (own * length - (first + last) * ramp / 2.0) / (length - ramp);
        for (width, end) in [(ramp, plateau), (length - 2.0 * ramp, plateau), (ramp, last)] {
            if width > 0.0 {
                open[4] = (end - open[3]) / width;
                pieces.push(open);
                open = end_of(open, width);
            }
        }
    }
    pieces.push(open);
    pieces
}

/// The straight piece that would follow.
fn end_of([start, energy, stress, stiffness, ramp]: Piece, x: f64) -> Piece {
    [
        start + x,
        energy + x * (stress + x * (stiffness / 2.0 + x * ramp / 6.0)),
        stress + x * (stiffness + x * ramp / 2.0),
        stiffness + x * ramp,
        0.0,
    ]
}
