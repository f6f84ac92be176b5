//! Shape matching (Lewin, section 5.4.1): `Σ wᵢ |xᵢ − c − R rᵢ|² / 2`, for the rotation `R` that makes it least.
//!
//! The centre `c` is a node of its own, so that a cluster is a star in the factor, and not a dense block.

use std::collections::BTreeMap;

use super::rest::Cluster;
use crate::math::{Field, Matrix, Vector, best_rotation};
use crate::mesh::Aabb;

/// Of a cluster, against the distance between two centres.
const RADIUS: f64 = 1.1;
const FEWEST_MEMBERS: usize = 4;

/// Groups points about a grid with `count` cells along their longest side. Each is in at least one group.
pub fn clusters_of(points: &[[f64; 3]], count: u32) -> Vec<Vec<u32>> {
    let bounds = Aabb::around(points.iter().map(|&point| point.into()));
    let side = (bounds.high - bounds.low).max() / f64::from(count);
    let first =
        bounds.centre() - (bounds.high - bounds.low).map(|extent| (extent / side).round() * side / 2.0);
    let mut groups = BTreeMap::<[i32; 3], Vec<u32>>::new();
    for (index, &point) in (0..).zip(points) {
        let place = (Vector::from(point) - first) / side;
        let near = (0..27).map(|at| {
            place.map(f64::round) + Vector::from([at / 9, at / 3 % 3, at % 3].map(|step| f64::from(step - 1)))
        });
        for centre in near.filter(|centre| (centre - place).norm() <= RADIUS) {
            groups.entry(centre.map(|at| at as i32).into()).or_default().push(index);
        }
    }
    let mut groups: Vec<_> = groups.into_values().filter(|group| group.len() >= FEWEST_MEMBERS).collect();
    let mut is_grouped = vec![false; points.len()];
    groups.iter().flatten().for_each(|&index| is_grouped[index as usize] = true);
    if is_grouped.contains(&false) {
        groups.push((0..points.len() as u32).collect());
    }
    groups
}

impl Cluster {
    /// Each member with its weight, its arm from the centre at rest, and that arm now.
    fn arms<'a>(
        &'a self,
        displacement: &'a Field,
    ) -> impl Iterator<Item = (usize, f64, Vector, Vector)> + 'a {
        let centre = displacement.get(self.centre as usize);
        self.members.iter().map(move |&(node, weight, rest)| {
            (node as usize, weight, rest, rest + displacement.get(node as usize) - centre)
        })
    }

    pub fn note_places(&self, displacement: &Field, places: &mut [Vector]) {
        let turn = best_rotation(
            &self.arms(displacement).map(|(_, weight, rest, now)| now * rest.transpose() * weight).sum(),
        );
        places
            .iter_mut()
            .zip(self.arms(displacement))
            .for_each(|(place, (.., now))| *place = turn.inverse_transform_vector(&now));
    }

    /// Adds the gradient, and returns the energy. Damping draws the members to their `places`.
    pub fn evaluate(
        &self,
        (places, viscosity): (&[Vector], f64),
        displacement: &Field,
        gradient: &mut Field,
    ) -> f64 {
        let arms = || {
            let blend = |((node, weight, rest, now), place): ((_, f64, Vector, _), &Vector)| {
                (node, weight * (1.0 + viscosity), rest.lerp(place, viscosity / (1.0 + viscosity)), now)
            };
            self.arms(displacement).zip(places).map(blend)
        };
        let covariance: Matrix =
            arms().map(|(_, weight, goal, now): (_, _, _, Vector)| now * goal.transpose() * weight).sum();
        let (turn, mut total, mut energy) =
            (best_rotation(&covariance).to_rotation_matrix(), Vector::zeros(), 0.0);
        for (node, weight, goal, now) in arms() {
            let miss = now - turn * goal;
            gradient.add(node, miss * weight);
            (total, energy) = (total + miss * weight, energy + 0.5 * weight * miss.norm_squared());
        }
        gradient.add(self.centre as usize, -total);
        energy
    }
}
