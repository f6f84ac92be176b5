//! The material models and the kinds of element, against closed forms and other finite-element codes.

use approx::assert_relative_eq;
use sinew::ElementKind::{Hex, Tet};
use sinew::MaterialModel::{self, *};
use sinew::{Asset, AssetDesc, BodyDesc, Curve, Material, Solver, VolumeMesh, WorldDesc};

use crate::scene::*;

const MODELS: [MaterialModel; 9] =
    [Corotated, Linear, Arap, Stvk, NeoHookean, StableNeoHookean, MooneyRivlin, Polynomial, Spline];

fn of_model(model: MaterialModel, young: f64, poisson: f64) -> Material {
    with(|material: &mut Material| {
        (material.model, material.young, material.poisson) = (model, young, poisson)
    })
}

/// A beam that is pinned at x = 0, in its equilibrium under `gravity`.
fn settled(mesh: VolumeMesh, desc: &AssetDesc, gravity: [f64; 3], solver: Solver) -> Scene {
    let body = with(|body: &mut BodyDesc| {
        (body.pins, body.damping.mass, body.solver) = (nodes_at_x(&mesh, 0.0), 8.0, solver)
    });
    let mut scene = Scene::new(
        Asset::new(mesh, desc).unwrap(),
        &with(|world: &mut WorldDesc| world.gravity = gravity),
        &body,
    );
    scene.run(if solver == Solver::Static { 1 } else { 300 });
    scene
}

fn made_of(material: Material) -> AssetDesc {
    with(|desc: &mut AssetDesc| desc.materials = vec![material])
}

#[test]
fn every_model_sags_alike_at_small_strain() {
    for model in MODELS.into_iter().filter(|&model| model != Arap) {
        let mut scene =
            Scene::beam(Tet, [30, 6, 6], of_model(model, 1e7, 0.3), |body| body.damping.mass = 41.0);
        assert!((scene.run(30).tip().y / -0.03355 - 1.0).abs() < 0.01, "{model:?}: {}", scene.tip().y);
    }
}

/// The stress at the root equals Young's modulus. The stretch is found at each height by bisection.
#[test]
fn a_hanging_bar_follows_each_models_law_at_large_strain() {
    type Law = fn(f64) -> f64;
    let laws: [(_, Law); 5] = [
        (Arap, |stretch| stretch - 1.0),
        (Linear, |stretch| stretch - 1.0),
        (Stvk, |stretch| stretch * (stretch * stretch - 1.0) / 2.0),
        (NeoHookean, |stretch| (stretch - 1.0 / stretch) / 2.0),
        (Polynomial, |stretch| (stretch - 1.0) * (1.0 + 10.0 * (stretch - 1.0).powi(2))),
    ];
    for (model, law) in laws {
        let strain = |stress: f64| {
            (0..30).fold(0.0, |low, bit| {
                low + f64::from(law(1.0 + low + 0.5_f64.powi(bit)) < stress) * 0.5_f64.powi(bit)
            })
        };
        let expected = (0..100).map(|slice| strain((f64::from(slice) + 0.5) / 100.0)).sum::<f64>() / 100.0;
        for solver in [Solver::Auto, Solver::Static] {
            let scene = settled(
                beam_mesh(Hex, [20, 1, 1]),
                &made_of(of_model(model, DENSITY * G, 0.0)),
                [G, 0.0, 0.0],
                solver,
            );
            assert!(
                (scene.tip().x / expected - 1.0).abs() < 0.005,
                "{model:?}, {solver:?}: {} for {expected}",
                scene.tip().x
            );
        }
    }
}

/// Pulls one cell along x with `stress`, and returns its stretches.
fn pulled(material: Material, stress: f64, solver: Solver) -> Vector {
    let mut scene = Scene::cube(Hex, 1, material, |body| (body.solver, body.damping.mass) = (solver, 30.0));
    let wall = with(|guide: &mut sinew::GuideDesc| guide.axis = [1.0, 0.0, 0.0]);
    scene.world.add_guides(scene.body, &[0, 1, 2, 3], &wall).unwrap();
    let forces: Vec<_> =
        (0..8).map(|node| [if node < 4 { -stress } else { stress } / 4.0, 0.0, 0.0]).collect();
    for _ in 0..300 {
        scene.world.apply_node_forces(scene.body, &[0, 1, 2, 3, 4, 5, 6, 7], &forces).unwrap();
        scene.weightless().run(1);
    }
    scene.positions()[7] - scene.positions()[0]
}

#[test]
fn nearly_incompressible_rubber_follows_mooney_and_rivlins_law() {
    let (rubber, stretch) = (of_model(MooneyRivlin, 3e5, 0.499), 2.0_f64);
    let stress = 1e5 * (stretch - stretch.powi(-2)) * (0.8 + 0.2 / stretch);
    assert_relative_eq!(
        pulled(rubber, stress, Solver::Newton),
        Vector::new(2.0, 0.5_f64.sqrt(), 0.5_f64.sqrt()),
        max_relative = 0.01
    );
}

#[test]
fn a_bar_follows_an_artists_curve() {
    let mut tendon = of_model(Spline, 1e6, 0.0);
    tendon.curve = Curve::new(&[[0.9, -0.05], [1.3, 0.1], [1.5, 1.0]]).unwrap();
    for [stretch, stress] in tendon.curve.points() {
        assert_relative_eq!(pulled(tendon, stress * 1e6, Solver::Auto).x, stretch, max_relative = 0.002);
    }
}

#[test]
fn past_its_strain_limit_a_bar_is_fifty_times_as_stiff() {
    let mut limited = material(1e5, 0.0);
    limited.strain_limit = Some(0.1);
    for solver in [Solver::Auto, Solver::Projective, Solver::Newton] {
        assert_relative_eq!(pulled(limited, 5e3, solver).x, 1.05, max_relative = 1e-3);
        assert_relative_eq!(pulled(limited, 1e5, solver).x, 1.1 + 0.9 / 50.0, max_relative = 1e-3);
    }
}

#[test]
fn fibres_stiffen_only_along_themselves_and_only_in_tension() {
    let mut corded = material(1e6, 0.0);
    corded.fibre.young = 3e6;
    assert_relative_eq!(pulled(corded, 4e4, Solver::Auto).x, 1.01, epsilon = 1e-4);
    assert_relative_eq!(pulled(corded, -4e4, Solver::Auto).x, 0.96, epsilon = 1e-4);
    corded.fibre.direction = [0.0, 5.0, 0.0];
    assert_relative_eq!(pulled(corded, 4e4, Solver::Auto).x, 1.04, epsilon = 1e-4);
}

/// Fibres of stiffness `k` that would shorten by `c` balance the flesh at a strain of `k c / (k + E)`.
#[test]
fn a_muscle_contracts_where_it_has_fibres_and_as_far_as_it_is_activated() {
    let mut muscle = material(1e6, 0.0);
    muscle.fibre.young = 3e6;
    let mut desc = made_of(muscle);
    desc.fibres = (0..10).map(|cell| [f64::from(cell < 6), 0.0, 0.0]).collect();
    let mut scene = settled(beam_mesh(Hex, [10, 1, 1]), &desc, [0.0; 3], Solver::Auto);
    for activation in [0.5, 1.0, 0.0] {
        scene.world.set_activation(scene.body, &[activation]).unwrap();
        assert_relative_eq!(scene.run(100).tip().x, -0.6 * 0.75 * 0.3 * activation, epsilon = 1e-4);
    }
}

#[test]
fn every_model_comes_back_from_inside_out() {
    let (mut random, mut failures) = (fastrand::Rng::with_seed(2), Vec::new());
    for (model, kind) in MODELS.into_iter().flat_map(|model| [(model, Tet), (model, Hex)]) {
        let rest = cube_mesh(kind, 4);
        let mirrored = rest.nodes().iter().map(|&[x, y, z]| [x, -0.5 * y, z]).collect();
        let scrambled = rest.nodes().iter().map(|_| [(); 3].map(|()| random.f64())).collect();
        for (index, start) in [mirrored, scrambled].into_iter().enumerate() {
            let mut scene = Scene::cube(kind, 4, of_model(model, 1e6, 0.3), |body| {
                (body.start, body.damping.mass) = (start, 5.0)
            });
            let error = scene.weightless().run(200).shape_error();
            failures.extend((error > 0.01).then_some((model, kind, index, error)));
        }
    }
    assert!(failures.is_empty(), "{failures:?}");
}

#[test]
fn regions_of_different_models_share_a_body() {
    let mesh = beam_mesh(Hex, [9, 1, 1]).with_regions((0..9).collect()).unwrap();
    let mut desc =
        with(|desc: &mut AssetDesc| desc.materials = MODELS.map(|model| of_model(model, 1e7, 0.0)).to_vec());
    desc.materials[6].second_invariant = 0.0;
    assert_relative_eq!(
        settled(mesh, &desc, [G, 0.0, 0.0], Solver::Auto).tip().x,
        DENSITY * G / 2e7,
        max_relative = 0.005
    );
}

/// The solid's sags are from CalculiX, with 50 × 10 × 10 incompatible-mode hexes.
#[test]
fn gauss_points_and_nodal_volumes_bend_as_the_solid_does_where_plain_tets_lock() {
    let sag = |kind, poisson, change: fn(&mut AssetDesc), solver| {
        let mut desc = made_of(material(1e7, poisson));
        change(&mut desc);
        -settled(beam_mesh(kind, [30, 6, 6]), &desc, [0.0, -G, 0.0], solver).tip().y
    };
    for solver in [Solver::Static, Solver::Auto] {
        assert_relative_eq!(
            sag(Hex, 0.3, |desc| desc.gauss_points = true, solver),
            0.037543,
            max_relative = 0.04
        );
        assert_relative_eq!(
            sag(Tet, 0.49, |desc| desc.nodal_volume = true, solver),
            0.036309,
            max_relative = 0.12
        );
    }
    assert!(sag(Tet, 0.49, |_| {}, Solver::Static) < 0.5 * 0.036309);
}

#[test]
fn a_stretched_body_reports_its_strain_stress_and_energy_in_world_axes() {
    for (kind, model, stress, energy) in
        [(Tet, Corotated, 0.2, 0.02), (Hex, Stvk, 1.2 * 0.22, 0.22 * 0.22 / 2.0)]
    {
        let scene = Scene::cube(kind, 2, of_model(model, 1e6, 0.0), |body| {
            body.start = cube_mesh(kind, 2).nodes().iter().map(|&[x, y, z]| [1.2 * x, y, z]).collect();
            (body.pose.rotation, body.velocity) = ([0.0, 0.0, 1.0, 1.0], [3.0, 0.0, 0.0]);
        });
        let (world, body) = (&scene.world, scene.body);
        for (found_strain, found_stress) in world.strains(body).unwrap().zip(world.stresses(body).unwrap()) {
            assert_relative_eq!(found_strain[..], [0.0, 0.2, 0.0, 0.0, 0.0, 0.0], epsilon = 1e-5);
            assert_relative_eq!(found_stress[..], [0.0, stress * 1e6, 0.0, 0.0, 0.0, 0.0], epsilon = 10.0);
        }
        assert_relative_eq!(world.energy(body).unwrap().elastic, energy * 1e6, max_relative = 1e-4);
        assert_relative_eq!(world.energy(body).unwrap().kinetic, 4500.0, max_relative = 1e-5);
    }
}
