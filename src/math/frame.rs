//! A rigid placement in double precision.

use nalgebra::Vector6;

use super::{Matrix, Rotation, Vector};

/// The map from local to world coordinates, `x = origin + rotation · y`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Frame {
    pub origin: Vector,
    pub rotation: Rotation,
}

impl Frame {
    #[inline]
    pub fn to_world(self, local: Vector) -> Vector {
        self.origin + self.rotation * local
    }

    #[inline]
    pub fn to_local(self, world: Vector) -> Vector {
        self.rotation.inverse_transform_vector(&(world - self.origin))
    }

    pub fn matrix(&self) -> Matrix {
        self.rotation.to_rotation_matrix().into_inner()
    }

    /// The motion that turns by `rotation` about `pivot`, and then moves by `shift`.
    pub fn turning_about(pivot: Vector, rotation: Rotation, shift: Vector) -> Self {
        Self { origin: pivot - rotation * pivot + shift, rotation }
    }

    pub fn inverse(self) -> Self {
        Self { origin: self.to_local(Vector::zeros()), rotation: self.rotation.inverse() }
    }

    /// The placement `share` of the way to `other`.
    pub fn towards(self, other: Self, share: f64) -> Self {
        let turn = Rotation::new((other.rotation / self.rotation).scaled_axis() * share);
        Self { origin: self.origin.lerp(&other.origin, share), rotation: turn * self.rotation }
    }

    /// After a shift, and a turn about its origin, both in world axes.
    pub fn moved_by(self, travel: &Vector6<f64>) -> Self {
        let rotation = Rotation::new_normalize(*(Rotation::new(travel.fixed_rows::<3>(3)) * self.rotation));
        Self { origin: self.origin + travel.xyz(), rotation }
    }

    /// What [`Self::moved_by`] needs to get to `other`.
    pub fn travel_to(self, other: &Self) -> Vector6<f64> {
        let (shift, turn) = (other.origin - self.origin, (other.rotation / self.rotation).scaled_axis());
        Vector6::new(shift.x, shift.y, shift.z, turn.x, turn.y, turn.z)
    }

    /// The placement `inner`, then `self`.
    pub fn after(self, inner: Self) -> Self {
        let rotation = Rotation::new_normalize(*(self.rotation * inner.rotation));
        Self { origin: self.to_world(inner.origin), rotation }
    }
}

/// The rotation that takes points `aᵢ` nearest to `bᵢ`, from `Σ bᵢ aᵢᵀ` about their centres.
pub fn best_rotation(covariance: &Matrix) -> Rotation {
    let decomposition = covariance.try_svd(true, true, f64::EPSILON, 64);
    let Some((mut u, v_t)) = decomposition.and_then(|svd| svd.u.zip(svd.v_t)) else {
        return Rotation::identity();
    };
    if (u * v_t).determinant() < 0.0 {
        u.column_mut(2).neg_mut();
    }
    Rotation::from_rotation_matrix(&nalgebra::Rotation3::from_matrix_unchecked(u * v_t))
}

/// The placement that takes the first of each two points nearest to the second, by their weights.
///
/// It turns no further than they ask, so one point or a line of them will do.
pub fn best_fit(pairs: impl Iterator<Item = (Vector, Vector, f64)> + Clone) -> Frame {
    let total: f64 = pairs.clone().map(|pair| pair.2).sum();
    let from_centre: Vector = pairs.clone().map(|(from, _, weight)| from * (weight / total)).sum();
    let to_centre: Vector = pairs.clone().map(|(_, to, weight)| to * (weight / total)).sum();
    let covariance: Matrix =
        pairs.map(|(from, to, weight)| (to - to_centre) * (from - from_centre).transpose() * weight).sum();
    let steadied = covariance + Matrix::from_diagonal_element(1e-12 * covariance.norm() + 1e-30);
    Frame::turning_about(from_centre, best_rotation(&steadied), to_centre - from_centre)
}
