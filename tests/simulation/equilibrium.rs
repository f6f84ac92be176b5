//! The static solver, bodies that start settled, guides, and the forces that hold them.

use approx::assert_relative_eq;
use sinew::ElementKind::{Hex, Tet};
use sinew::{BodyDesc, Freedom, GuideDesc, Solver, VolumeMesh, WorldDesc};

use crate::scene::*;
use crate::stage::*;

fn reactions(scene: &Scene) -> Vec<Vector> {
    scene.world.reactions(scene.body).unwrap().map(Vector::from).collect()
}

fn has_converged(scene: &Scene) -> bool {
    scene.world.body_info(scene.body).unwrap().converged
}

#[test]
fn reactions_balance_the_weight_and_its_moment() {
    for (solver, steps, tolerance) in
        [(Solver::Static, 1, 1e-3), (Solver::Auto, 150, 0.01), (Solver::PositionBased, 1500, 0.02)]
    {
        let mut scene = Scene::beam(Tet, [10, 2, 2], material(1e6, 0.3), |body| {
            (body.solver, body.damping.mass) = (solver, 13.0)
        });
        scene.world.set_step((2.5 / steps as f64).min(STEP)).unwrap();
        let (forces, weight) = (reactions(scene.run(steps)), Vector::y() * 40.0 * G);
        let moment: Vector =
            scene.positions().iter().zip(&forces).map(|(at, force)| (at - scene.centre()).cross(force)).sum();
        assert!((forces.iter().sum::<Vector>() - weight).norm() < tolerance * weight.y, "{solver:?}");
        assert!(moment.norm() < tolerance * weight.y, "{solver:?}: {moment:?}");
    }
}

/// At `P L² / (E I) = 10` the elastica's tip drops by 0.8106 of its length, and comes in by 0.5550.
#[test]
fn load_steps_bend_a_strip_as_far_as_the_elastica_in_one_step() {
    let mesh = VolumeMesh::cuboid([1.0, 0.02, 0.02], [50, 1, 1], Hex).unwrap();
    let (tip, load) = (nodes_at_x(&mesh, 1.0), 10.0 * 1e9 * 0.02_f64.powi(4) / 12.0);
    let body =
        with(|body: &mut BodyDesc| (body.pins, body.solver) = (nodes_at_x(&mesh, 0.0), Solver::Static));
    let mut scene = Scene::new(asset(mesh, &[material(1e9, 0.0)]), &WorldDesc::default(), &body);
    scene.world.apply_node_forces(scene.body, &tip, &[[0.0, -load / 4.0, 0.0]; 4]).unwrap();
    assert_relative_eq!(scene.weightless().run(1).tip(), Vector::new(-0.5550, -0.8106, 0.0), epsilon = 0.005);
    assert!(has_converged(&scene));
    assert!(scene.run(1).tip().norm() < 1e-4);
}

#[test]
fn a_body_that_starts_settled_stays_still() {
    let mut scene = Scene::beam(Tet, [30, 6, 6], material(1e6, 0.3), |body| body.settled = true);
    assert_relative_eq!(scene.tip().y, -0.312667, max_relative = 0.002);
    assert_relative_eq!(reactions(&scene).iter().sum::<Vector>().y, 40.0 * G, max_relative = 0.002);
    assert!((0..30).all(|_| scene.run(1).top_speed() < 2e-3));
    scene.world.reset(scene.body).unwrap();
    assert_relative_eq!(scene.tip().y, -0.312667, max_relative = 0.002);
}

#[test]
fn a_solve_that_runs_into_its_cap_says_so_and_goes_on_from_there() {
    let mut scene = Scene::beam(Tet, [10, 2, 2], material(1e5, 0.3), |body| {
        (body.solver, body.iterations) = (Solver::Static, Some(1))
    });
    let expected = Scene::beam(Tet, [10, 2, 2], material(1e5, 0.3), |body| body.settled = true).tip();
    assert!(!has_converged(scene.run(1)));
    assert!(has_converged(scene.run(60)));
    assert_relative_eq!(scene.tip(), expected, epsilon = 1e-3);
}

/// A cantilever gives a prop at the share `a` of its length `(6 − 4a + a²) / 8a` of its weight.
#[test]
fn a_static_beam_leans_on_a_collider_or_a_roller() {
    let mesh = VolumeMesh::cuboid([1.0, 0.04, 0.04], [25, 1, 1], Hex).unwrap();
    let body = with(|body: &mut BodyDesc| {
        (body.pins, body.solver, body.friction) = (nodes_at_x(&mesh, 0.0), Solver::Static, 0.0)
    });
    let (asset, share) = (asset(mesh.clone(), &[material(1e8, 0.0)]), 3.0 / 8.0 * 1.6 * G);
    let mut stage = Stage::new();
    stage.solid(sinew::Shape::Box { size: [0.2; 3] }, [1.08, -0.1, 0.0]);
    let beam = stage.world.add_body(&asset, &body).unwrap();
    assert_relative_eq!(
        stage.run(3).contact_force(beam).y,
        1.6 * G * (6.0 - 4.0 * 0.98 + 0.98 * 0.98) / (8.0 * 0.98),
        max_relative = 0.02
    );

    let mut scene = Scene::new(asset, &WorldDesc::default(), &body);
    scene.world.add_guides(scene.body, &[100, 101], &GuideDesc::default()).unwrap();
    assert_relative_eq!(
        reactions(scene.run(1))[100..].iter().sum::<Vector>(),
        Vector::y() * share,
        epsilon = 0.02 * share
    );
}

#[test]
fn a_body_slides_down_a_rail_or_a_plane_as_gravity_along_it_asks() {
    let slope = Vector::new(4.0, -3.0, 0.0) / 5.0;
    for solver in [Solver::Auto, Solver::Newton, Solver::PositionBased] {
        for (freedom, axis) in [(Freedom::Line, [4.0, -3.0, 0.0]), (Freedom::Plane, [3.0, 4.0, 0.0])] {
            let mut scene = Scene::cube(Hex, 1, material(1e8, 0.3), |body| body.solver = solver);
            let guide = with(|guide: &mut GuideDesc| (guide.freedom, guide.axis) = (freedom, axis));
            scene.world.add_guides(scene.body, &[0, 1, 4, 5], &guide).unwrap();
            let way = scene.run(60).positions()[0];
            assert!(
                (way - slope * 0.6 * G / 2.0).norm() < 0.06 && way.cross(&slope).norm() < 1e-3,
                "{solver:?}, {freedom:?}: {way:?}"
            );
            scene.world.remove_guides(scene.body, &[0, 1, 4, 5]).unwrap();
            let speed = scene.run(10).velocity().y;
            assert_relative_eq!(scene.run(6).velocity().y - speed, -0.1 * G, max_relative = 0.01);
        }
    }
}

#[test]
fn a_tensile_test_on_rollers_measures_youngs_modulus_and_poissons_ratio() {
    let mut scene = Scene::cube(Hex, 2, material(1e7, 0.3), |body| {
        (body.solver, body.damping.mass) = (Solver::Newton, 1.0)
    });
    let ends = [0.0, 1.0].map(|x| nodes_at_x(scene.asset.mesh(), x));
    for (nodes, speed) in ends.iter().zip([0.0, 0.01]) {
        let guide =
            with(|guide: &mut GuideDesc| (guide.axis, guide.velocity) = ([1.0, 0.0, 0.0], [speed, 0.0, 0.0]));
        scene.world.add_guides(scene.body, nodes, &guide).unwrap();
    }
    let positions = scene.weightless().run(60).positions();
    assert_relative_eq!(positions[26] - positions[0], Vector::new(1.01, 0.997, 0.997), epsilon = 1e-4);
    assert_relative_eq!(reactions(&scene)[18..].iter().sum::<Vector>().x, 1e5, max_relative = 0.01);
}
