//! Tets at the surface that another body is about to press flat.
//!
//! Corotated elasticity lets a weak corner be pushed through its own base. The surface then folds into the body, and
//! the other body follows it in. So such a tet gets a contact between a corner and the face opposite.

use super::{Feature, Spot, Touch};
use crate::collision::{Moving, Site, Swept};
use crate::math::Vector;
use crate::math::geometry::{area_vector, barycentric};

/// The share of its volume that a tet keeps, and that from which it is given to the solver.
const LEAST_VOLUME: f64 = 0.35;
const WATCHED_VOLUME: f64 = 0.5;
/// The greatest weight of a corner of the base, for a tet that leans out over it.
const FURTHEST_LEAN: f64 = 4.0;
/// Each corner, and then the face opposite, which it stands over.
const STANCES: [[usize; 4]; 4] = [[3, 0, 1, 2], [2, 0, 3, 1], [1, 0, 2, 3], [0, 1, 3, 2]];

pub fn resist_crushing(body: &Swept<'_>, touches: &mut Vec<Touch>) {
    let [_, ends] = &body.sweep.positions;
    for (index, &(nodes, rest_volume)) in body.envelope.outer_tets.iter().enumerate() {
        let at = |corner: usize| ends[nodes[corner] as usize];
        if area_vector(&[at(0), at(1), at(2)]).dot(&(at(3) - at(0))) >= 6.0 * WATCHED_VOLUME * rest_volume {
            continue;
        }
        let paths = body.paths(nodes);
        let base = |time: usize, [_, a, b, c]: [usize; 4]| [paths[time][a], paths[time][b], paths[time][c]];
        let area = |stance: &[usize; 4]| area_vector(&base(0, *stance)).norm_squared();
        let stance @ [top, a, b, c] =
            STANCES.into_iter().max_by(|a, b| area(a).total_cmp(&area(b))).unwrap_or_default();
        let [start, end] = [0, 1].map(|time| area_vector(&base(time, stance)));
        let weights = barycentric(paths[1][top], &base(1, stance));
        // A first guess can twist the tet past all use. Its shape at the start then serves.
        let is_sound = start.dot(&end) > 0.5 * start.norm_squared()
            && weights.iter().all(|weight| weight.abs() < FURTHEST_LEAN);
        let (area, weights) =
            if is_sound { (end, weights) } else { (start, barycentric(paths[0][top], &base(0, stance))) };
        if area != Vector::zeros() && weights.iter().all(|weight| weight.abs() < FURTHEST_LEAN) {
            let clearance = 6.0 * LEAST_VOLUME * rest_volume / area.norm();
            touches.push(Touch {
                key: Feature::Cell.key(index as u32, 0),
                spots: [Site::new([nodes[top]], [1.0]), Site::new([nodes[a], nodes[b], nodes[c]], weights)]
                    .map(Spot::Site),
                normal: area.normalize(),
                start_gap: start.normalize().dot(&(paths[0][top] - paths[0][a])) - clearance,
                standoff: 0.0,
                clearance: Some(clearance),
            });
        }
    }
}
