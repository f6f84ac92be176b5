//! Every solver describes the same physics.

use approx::assert_relative_eq;
use sinew::ElementKind::{Hex, Tet};
use sinew::Solver::{Newton, PositionBased, Projective, QuasiNewton, Static};
use sinew::{
    BodyDesc, ElementKind, GrabDesc, InitialHessian, RotationMethod, Solver, VolumeMesh, VolumeTerm,
    WorldDesc,
};

use crate::scene::*;
use crate::stage::*;

/// Of the tet beam at 1 MPa, by Newton's method in double precision.
const SAG: f64 = 0.312667;

fn in_parts(parts: u32) -> WorldDesc {
    with(|world: &mut WorldDesc| world.step = STEP / f64::from(parts))
}

#[test]
fn every_solver_finds_the_beams_sag() {
    let cases = [
        (Static, None, 1, 0.002),
        (Newton, None, 1, 0.002),
        (QuasiNewton, None, 1, 0.002),
        (Projective, Some(50), 1, 0.02),
        (PositionBased, Some(8), 30, 0.1),
    ];
    for (solver, iterations, parts, tolerance) in cases {
        let mut scene = Scene::beam(Tet, [30, 6, 6], material(1e6, 0.3), |body| {
            (body.solver, body.iterations, body.damping.mass) = (solver, iterations, 13.075)
        });
        scene.world.set_step(STEP / f64::from(parts)).unwrap();
        let sag = -scene.run(if solver == Static { 1 } else { 90 * parts as usize }).tip().y;
        assert!((sag / SAG - 1.0).abs() < tolerance, "{solver:?} gives {sag}");
    }
}

#[test]
fn every_history_initial_hessian_and_rotation_gives_the_same_swing() {
    let tip = |change: &dyn Fn(&mut BodyDesc)| {
        let mut scene = Scene::beam(Hex, [10, 2, 2], material(1e6, 0.3), |body| {
            (body.iterations, body.tolerance) = (Some(1000), Some(1e-4));
            change(body)
        });
        scene.run(20).tip()
    };
    let expected = tip(&|_| {});
    for hessian in [InitialHessian::Laplacian, InitialHessian::Diagonal, InitialHessian::Exact] {
        for (solver, history) in [(QuasiNewton, 2), (QuasiNewton, 20), (Newton, 0)] {
            let found =
                tip(&|body| (body.solver, body.initial_hessian, body.history) = (solver, hessian, history));
            assert!((found - expected).norm() < 2e-3, "{solver:?}, {hessian:?}, {history}: {found:?}");
        }
    }
    assert_relative_eq!(tip(&|body| body.rotation_method = RotationMethod::Edges), expected, epsilon = 0.01);
}

/// Stiffness warping is linear in each step, so it must be exact where the body is.
#[test]
fn one_newton_iteration_is_enough_at_small_strain() {
    let tip = |iterations| {
        Scene::beam(Tet, [10, 2, 2], material(1e8, 0.3), |body| {
            (body.solver, body.iterations) = (Newton, iterations)
        })
        .run(3)
        .tip()
    };
    assert_relative_eq!(tip(Some(1)).y, tip(None).y, max_relative = 0.01);
}

#[test]
fn every_solver_keeps_a_free_bodys_momentum_and_spin() {
    for (solver, kind) in
        [Newton, Projective, PositionBased].into_iter().flat_map(|it| [(it, Tet), (it, Hex)])
    {
        let mesh = cube_mesh(kind, 3);
        let body = with(|body: &mut BodyDesc| {
            (body.solver, body.velocity, body.spin) = (solver, [1.0, 2.0, 3.0], [0.0, 0.0, 2.0]);
            body.start = mesh.nodes().iter().map(|&[x, y, z]| [x, y, 1.1 * z]).collect();
        });
        let mut scene = Scene::new(asset(mesh, &[material(1e6, 0.3)]), &in_parts(4), &body);
        let arm = |scene: &Scene| scene.positions()[0] + scene.positions()[3] - 2.0 * scene.centre();
        let start = arm(&scene);
        assert_relative_eq!(
            scene.weightless().run(240).velocity(),
            Vector::new(1.0, 2.0, 3.0),
            epsilon = 1e-4
        );
        assert!(
            (arm(&scene).angle(&start) - 2.0).abs() < 0.04,
            "{solver:?}, {kind:?}: {}",
            arm(&scene).angle(&start)
        );
    }
}

/// The share of its volume that a bar keeps when it is held at 2.5 times its length.
fn kept_volume(poisson: f64, change: impl FnOnce(&mut BodyDesc)) -> f64 {
    let cuboid = |kind| VolumeMesh::cuboid([1.0, 0.4, 0.4], [10, 4, 4], kind).unwrap();
    let mesh = cuboid(Hex);
    let mut body = with(|body: &mut BodyDesc| {
        (body.pins, body.damping.mass) = ([0.0, 1.0].map(|x| nodes_at_x(&mesh, x)).concat(), 10.0);
        body.start = mesh.nodes().iter().map(|&[x, y, z]| [2.5 * x, y, z]).collect();
    });
    change(&mut body);
    let positions = Scene::new(asset(mesh, &[material(1e5, poisson)]), &in_parts(10), &body)
        .weightless()
        .run(1200)
        .positions();
    let volume = |nodes: &[Vector], tet: &[u32; 4]| {
        let [a, b, c, d] = tet.map(|node| nodes[node as usize]);
        (b - a).cross(&(c - a)).dot(&(d - a))
    };
    let (tets, rest) = (cuboid(Tet), cuboid(Tet).nodes().iter().map(|&node| node.into()).collect::<Vec<_>>());
    tets.tets().iter().map(|tet| volume(&positions, tet) / volume(&rest, tet)).sum::<f64>()
        / tets.tets().len() as f64
}

#[test]
fn a_stretched_bar_keeps_its_volume_under_the_exact_term_and_loses_it_under_the_trace() {
    assert_relative_eq!(kept_volume(0.5, |body| body.solver = PositionBased), 1.0, epsilon = 0.03);
    for solver in [QuasiNewton, Projective] {
        let kept = kept_volume(0.49, |body| (body.solver, body.volume_term) = (solver, VolumeTerm::Exact));
        assert!((kept - 1.0).abs() < 0.1, "{solver:?} keeps {kept}");
    }
    assert!(kept_volume(0.49, |_| {}) < 0.5);
}

fn unscrambled(kind: ElementKind, solver: Solver) -> f64 {
    let mut random = fastrand::Rng::with_seed(2);
    let start = (0..343).map(|_| [(); 3].map(|()| random.f64())).collect();
    let mut scene = Scene::cube(kind, 6, material(1e6, 0.3), |body| {
        (body.solver, body.start, body.damping.mass) = (solver, start, 5.0)
    });
    scene.weightless().run(300).shape_error()
}

#[test]
fn every_solver_unscrambles_a_cube() {
    for (solver, kind) in
        [Newton, Projective, PositionBased].into_iter().flat_map(|it| [(it, Tet), (it, Hex)])
    {
        let error = unscrambled(kind, solver);
        assert!(error < 0.01, "{solver:?} leaves {kind:?} {error} m off");
    }
}

#[test]
fn bodies_of_different_solvers_stack_and_the_lowest_bears_them_all() {
    let mut solvers = [QuasiNewton, PositionBased, Newton, Projective];
    for _ in 0..solvers.len() {
        let mut stage = Stage::with(|world| (world.sleep, world.step) = (false, STEP / 2.0));
        stage.ground();
        let add = |level: usize| {
            let side = 0.6 - 0.1 * level as f64;
            let place = [-side / 2.0, 0.21 * level as f64, -side / 2.0];
            stage.add_with(&block([side, 0.2, side], [3, 2, 3], 3e5), place, |body| {
                (body.solver, body.damping.mass) = (solvers[level], 2.0)
            })
        };
        let bodies = [0, 1, 2, 3].map(add);
        stage.run(240);
        for (level, body) in (0..).zip(bodies) {
            let (weight, centre) = (stage.world.body_info(body).unwrap().mass * G, stage.centre(body));
            assert!(
                (centre - Vector::y() * (0.1 + 0.2 * f64::from(level))).norm() < 0.02,
                "{solvers:?}: {centre:?}"
            );
            assert!(
                (stage.contact_force(body).y / weight - 1.0).abs() < 0.05,
                "{solvers:?}: {:?}",
                stage.contact_force(body) / weight
            );
        }
        solvers.rotate_left(1);
    }
}

#[test]
fn a_grab_holds_a_body_of_any_solver_at_the_stretch_of_its_spring() {
    for solver in [Newton, Projective, PositionBased] {
        let mut scene =
            Scene::cube(Hex, 2, material(1e7, 0.3), |body| (body.solver, body.damping.mass) = (solver, 6.0));
        let grab = with(|grab: &mut GrabDesc| (grab.point, grab.stiffness) = ([0.5, 1.0, 0.5], 1e5));
        scene.world.add_grab(scene.body, &grab).unwrap();
        let drop = 1.0 - scene.run(200).positions()[16].y;
        assert!((drop / (DENSITY * G / 1e5) - 1.0).abs() < 0.02, "{solver:?} drops by {drop}");
    }
}

#[test]
fn a_live_body_changes_its_solver_without_a_jolt() {
    let mut scene = Scene::beam(Hex, [10, 2, 2], material(1e6, 0.3), |body| body.settled = true);
    scene.world.set_step(STEP / 10.0).unwrap();
    let sag = scene.tip();
    for solver in [Newton, PositionBased, Projective, Static, QuasiNewton] {
        let desc = with(|body: &mut BodyDesc| (body.solver, body.volume_term) = (solver, VolumeTerm::Trace));
        scene.world.reconfigure_body(scene.body, &scene.asset, &desc).unwrap();
        assert!((scene.run(20).tip() - sag).norm() < 3e-3, "{solver:?}: {:?}", scene.tip() - sag);
    }
}

#[test]
fn steps_are_cut_finer_while_they_do_not_converge_and_join_again_after() {
    let mesh = beam_mesh(Tet, [10, 2, 2]);
    let body = with(|body: &mut BodyDesc| {
        (body.pins, body.solver, body.iterations, body.damping.mass) =
            (nodes_at_x(&mesh, 0.0), Newton, Some(3), 5.0);
        body.start = mesh.nodes().iter().map(|&[x, y, z]| [x, y + 2.0 * x * x, z]).collect();
    });
    let mut scene = Scene::new(
        asset(mesh, &[material(1e7, 0.3)]),
        &with(|world: &mut WorldDesc| world.max_substeps = 8),
        &body,
    );
    scene.run(1);
    assert!(!scene.world.body_info(scene.body).unwrap().converged);
    let counts: Vec<_> = (0..400).map(|_| scene.run(1).world.timings().substeps).collect();
    assert_eq!((counts[0], counts[399]), (2, 1), "{counts:?}");
}

#[test]
fn free_fall_stays_exact_while_a_budget_changes_the_parts() {
    let world = with(|world: &mut WorldDesc| (world.max_substeps, world.step_budget) = (16, Some(1e3)));
    let mut scene = Scene::new(asset(cube_mesh(Hex, 1), &[material(1e6, 0.3)]), &world, &BodyDesc::default());
    assert_relative_eq!(scene.run(30).centre().y, 0.5 - G / 8.0, epsilon = 1e-4);
    assert_eq!(scene.world.timings().substeps, 16);
}
