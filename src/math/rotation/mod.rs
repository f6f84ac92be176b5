//! The rotation nearest to a deformation gradient `F = I + H`: the `R` that maximises `tr(RᵀF)`.
//!
//! Every method gives a proper rotation, also where `F` is flat or inverted.

mod edges;
mod polar;
mod spin;
mod svd;

use fearless_simd::Simd;

use super::{Mat3, Quat};

/// How each element's rotation is found. All but [`Self::Edges`] give the same motion, to rounding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RotationMethod {
    /// Tracks the rotation from its last value by a Newton step. The fastest.
    #[default]
    Spin,
    /// Polar decomposition by Higham's iteration.
    Polar,
    /// Singular value decomposition by Jacobi rotations.
    Svd,
    /// A frame built on three edges. It is not the nearest rotation, so it errs where the shear is large.
    Edges,
}

/// The rotation of `I + h`, given that it was `last` a moment ago.
#[inline(always)]
pub fn find<S: Simd>(method: RotationMethod, h: Mat3<S>, last: Quat<S>) -> Quat<S> {
    let found = match method {
        RotationMethod::Spin => spin::track(h, last),
        RotationMethod::Polar => polar::rotation(h.x.x.simd, h.plus_identity()),
        RotationMethod::Edges => edges::rotation(h.x.x.simd, h.plus_identity()),
        RotationMethod::Svd => None,
    };
    match found {
        Some(rotation) => rotation,
        None => svd::rotation(h.x.x.simd, h.plus_identity()),
    }
}

/// `RᵀF − I` from `H` and `R − I`. No term is of size one, so a strain of 1e-9 survives in f32.
#[inline(always)]
pub fn unrotate<S: Simd>(h: Mat3<S>, turn: Mat3<S>) -> Mat3<S> {
    turn.plus_identity().transpose() * (h - turn)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Matrix, Pack, Rotation, Vector, on_every_instruction_set, vectorize};

    const METHODS: [RotationMethod; 3] = [RotationMethod::Spin, RotationMethod::Polar, RotationMethod::Svd];

    fn found(method: RotationMethod, f: Matrix, last: Rotation) -> Rotation {
        let mut packs = [0, 1, 2, 3].map(|part| Pack([last.coords[part] as f32; 8]));
        vectorize!(simd => {
            find(method, Mat3::splat(simd, &(f - Matrix::identity())), Quat::load(simd, &packs)).store(&mut packs);
        });
        let coords = nalgebra::Vector4::from(packs.map(|pack| f64::from(pack.0[3])));
        assert!((coords.norm() - 1.0).abs() < 1e-6, "{method:?} gave {coords}");
        Rotation::new_normalize(coords.into())
    }

    fn random_rotation(random: &mut fastrand::Rng, reach: f64) -> Rotation {
        Rotation::new(Vector::from_fn(|_, _| reach * (2.0 * random.f64() - 1.0)))
    }

    #[test]
    fn every_method_finds_the_rotation_that_a_stretch_was_given() {
        on_every_instruction_set(|| {
            let mut random = fastrand::Rng::with_seed(1);
            for stretch in
                [[1.0, 1.0, 1.0], [1.1, 0.9, 1.0], [5.0, 0.5, 0.2], [1.0, 0.8, 0.0], [1.2, 0.9, -0.4]]
            {
                for (method, cold) in METHODS.into_iter().flat_map(|method| [(method, 0.02), (method, 3.0)]) {
                    for _ in 0..50 {
                        let [rotation, axes] = [(); 2].map(|()| random_rotation(&mut random, 3.0));
                        let f = (rotation * axes).to_rotation_matrix()
                            * Matrix::from_diagonal(&stretch.into())
                            * axes.inverse().to_rotation_matrix();
                        let error = found(method, f, rotation * random_rotation(&mut random, cold))
                            .angle_to(&rotation);
                        assert!(error < 3e-3, "{method:?} is {error} rad off for {stretch:?}");
                    }
                }
            }
        });
    }

    #[test]
    fn edges_find_the_rotation_of_a_stretch_along_them_and_survive_having_none() {
        let mut random = fastrand::Rng::with_seed(4);
        for stretch in [[1.0; 3], [3.0, 0.5, 0.2]] {
            let rotation = random_rotation(&mut random, 3.0);
            let f = rotation.to_rotation_matrix() * Matrix::from_diagonal(&stretch.into());
            assert!(found(RotationMethod::Edges, f, Rotation::identity()).angle_to(&rotation) < 1e-3);
        }
        found(RotationMethod::Edges, Matrix::zeros(), Rotation::identity());
        let inverted = Matrix::from_diagonal(&Vector::new(1.0, 0.9, -0.4));
        assert!(found(RotationMethod::Edges, inverted, Rotation::identity()).angle() < 1e-3);
    }

    #[test]
    fn an_element_crushed_to_a_line_or_a_point_still_has_a_rotation() {
        for method in METHODS {
            found(method, Matrix::zeros(), Rotation::identity());
            let onto_y = found(method, Vector::y() * Vector::x().transpose(), Rotation::identity());
            assert!((onto_y * Vector::x() - Vector::y()).norm() < 1e-5);
        }
    }
}
