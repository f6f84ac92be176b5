use approx::assert_relative_eq;

use super::corotated::{Dilation, Lame};
use super::law::{self, Conditions, Law, Splines, Stuff};
use super::{Curve, Fibre, Material, MaterialModel};
use crate::math::{
    LANES, Mat3, Matrix, Pack, Quat, Vec3, Vector, on_every_instruction_set, splat, sum, vectorize,
};

/// One of each model, with its default numbers, and then a strain limit and fibres.
pub fn samples() -> Vec<Material> {
    use MaterialModel::*;
    let curve = Curve::new(&[[0.3, -3.0], [0.8, -0.25], [1.2, 0.15], [1.6, 0.3], [2.0, 2.0]]).unwrap();
    let plain = Material { curve, ..Material::default() };
    let models =
        [Corotated, Linear, Arap, Stvk, NeoHookean, StableNeoHookean, MooneyRivlin, Polynomial, Spline];
    let fibre = Fibre { young: 3e6, direction: [1.0, 2.0, 0.5], ..Fibre::default() };
    let others =
        [Material { strain_limit: Some(0.05), ..plain }, Material { fibre, model: NeoHookean, ..plain }];
    models.map(|model| Material { model, ..plain }).into_iter().chain(others).collect()
}

/// The energy of a unit volume at the principal `strains`, and its first and second derivatives by those.
fn at(material: &Material, strains: Vector) -> (f64, Vector, Matrix) {
    let (mu, lambda) = material.lame();
    let stuff = Stuff {
        region: 0,
        density: 1.0,
        young: material.young,
        mu,
        lambda,
        averaged: 0.0,
        fibre_young: 0.0,
        fibre: Vector::x(),
    };
    let (law, splines) = (Law::new(&[(stuff, 1.0); LANES], &[*material]), Splines::new(&[*material]));
    let lame = Lame { mu: Pack([mu as f32; LANES]), lambda: Pack([lambda as f32; LANES]) };
    let conditions =
        Conditions { splines: &splines, dilation: Dilation::Trace, activation: &[], is_knotted: false };
    let (value, slope, curvature) = vectorize!(simd => {
        let (h, unturned) = (Mat3::splat(simd, &Matrix::from_diagonal(&strains)), Quat { v: Vec3::zero(simd), w: splat(simd, 1.0) });
        let jet = law::state(simd, (&law, &lame), &conditions, h, unturned).isotropic;
        (sum(jet.value), jet.slope.sum(), jet.curvature.full().sum())
    });
    (value / LANES as f64, slope / LANES as f64, curvature / LANES as f64)
}

#[test]
fn slope_and_curvature_match_finite_differences_even_inside_out() {
    let states = [[0.1, -0.07, 0.02], [1.3, -0.3, 0.45], [-0.55, 0.25, -0.85], [0.35, 0.1, -1.6]];
    on_every_instruction_set(|| {
        for (material, strains) in
            samples().iter().flat_map(|one| states.map(|state| (one, Vector::from(state))))
        {
            let (_, slope, curvature) = at(material, strains);
            for axis in 0..3 {
                let [ahead, behind] = [2e-3, -2e-3].map(|way| at(material, strains + Vector::ith(axis, way)));
                assert_relative_eq!((ahead.0 - behind.0) / 4e-3, slope[axis], epsilon = 1e-3 * slope.norm());
                let error = (ahead.1 - behind.1) / 4e-3 - curvature.column(axis);
                assert!(
                    error.norm() < 2e-3 * curvature.norm(),
                    "{:?} at {strains:?}: {error:?}",
                    material.model
                );
            }
        }
    });
}

#[test]
fn every_model_has_its_youngs_modulus_and_poissons_ratio_at_small_strain() {
    for (material, strain) in samples().iter().flat_map(|one| [(one, 1e-9), (one, -1e-4)]) {
        let poisson = if material.model == MaterialModel::Arap { 0.0 } else { material.poisson };
        let (energy, stress, _) = at(material, Vector::new(1.0, -poisson, -poisson) * strain);
        assert_relative_eq!(stress / (material.young * strain), Vector::x(), epsilon = 1e-3);
        assert_relative_eq!(
            energy,
            material.young * strain * strain / 2.0,
            max_relative = 1e-3,
            epsilon = 0.0
        );
    }
}

#[test]
fn uniaxial_stress_follows_each_models_closed_form() {
    let (stretch, plain) = (1.5_f64, Material::corotated(1.0, 0.0, 1.0));
    let laws = [
        (MaterialModel::Corotated, stretch - 1.0),
        (MaterialModel::Stvk, stretch * (stretch * stretch - 1.0) / 2.0),
        (MaterialModel::NeoHookean, (stretch - stretch.recip()) / 2.0),
        (MaterialModel::Polynomial, 0.5 * (1.0 + 10.0 * 0.25)),
    ];
    for (model, expected) in laws {
        let (_, stress, _) = at(&Material { model, ..plain }, Vector::x() * (stretch - 1.0));
        assert_relative_eq!(stress, Vector::x() * expected, epsilon = 1e-5);
    }
}

#[test]
fn energy_falls_all_the_way_from_inside_out_to_rest() {
    let mut random = fastrand::Rng::with_seed(3);
    for (material, poisson) in samples().into_iter().flat_map(|one| [(one, 0.2), (one, 0.45)]) {
        let material = Material { poisson, ..material };
        for _ in 0..6 {
            let mut strains =
                Vector::new(2.0 * random.f64() - 1.0, 2.0 * random.f64() - 1.0, -1.0 - random.f64());
            let mut length = 1e-8;
            for _ in 0..3000 {
                let (energy, slope, _) = at(&material, strains);
                let falls = at(&material, strains - slope * length).0 < energy;
                strains -= slope * length * f64::from(falls);
                length *= if falls { 1.3 } else { 0.3 };
            }
            // Two stretches of −1 are a half turn.
            let stretches = strains.add_scalar(1.0);
            assert!(
                stretches.product() > 0.0 && stretches.abs().add_scalar(-1.0).amax() < 0.02,
                "{material:?}: {strains:?}"
            );
        }
    }
}

#[test]
fn a_spline_passes_through_its_points_and_never_falls() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..30 {
        let (mut points, mut stress) = (vec![[0.9, -random.f64() - 0.01]], 0.0);
        for index in 1..6 {
            stress += 10_f64.powf(3.0 * random.f64() - 3.0);
            points.push([1.0 + 0.3 * f64::from(index), stress]);
        }
        let curve = Curve::new(&points).unwrap();
        let material = Material { model: MaterialModel::Spline, curve, ..Material::corotated(1.0, 0.0, 1.0) };
        let stress_at = |stretch: f64| at(&material, Vector::x() * (stretch - 1.0)).1.x;
        for [stretch, stress] in points {
            assert_relative_eq!(stress_at(stretch), stress, epsilon = 1e-5);
        }
        assert!((0..300).map(|step| stress_at(0.01 * f64::from(step))).is_sorted());
    }
}
