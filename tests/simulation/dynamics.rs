//! Motion against the true swing, closed forms and conservation laws.

use std::f64::consts::{PI, TAU};

use approx::assert_relative_eq;
use nalgebra::Rotation3;
use sinew::ElementKind::{Hex, Tet};
use sinew::{InitialHessian, Integrator, RotationMethod};

use crate::scene::*;

/// How far the beam's tip has dropped after each step at E = 1 MPa, in 0.1 mm: velocity Verlet in f64 at 200
/// steps a frame, which `benches/peers` repeats.
const TRUE_SWING: [u16; 120] = [
    14, 54, 121, 221, 388, 615, 889, 1196, 1525, 1871, 2213, 2532, 2844, 3164, 3493, 3827, 4147, 4456, 4746,
    4999, 5211, 5394, 5543, 5665, 5747, 5787, 5799, 5784, 5738, 5669, 5573, 5444, 5277, 5062, 4807, 4530,
    4229, 3909, 3578, 3245, 2924, 2599, 2270, 1946, 1626, 1309, 997, 704, 463, 278, 141, 51, 7, 3, 29, 67,
    131, 237, 385, 578, 816, 1102, 1431, 1773, 2112, 2448, 2782, 3115, 3439, 3751, 4060, 4360, 4639, 4898,
    5133, 5338, 5507, 5628, 5706, 5754, 5771, 5764, 5732, 5670, 5576, 5444, 5272, 5074, 4851, 4597, 4312,
    3996, 3662, 3320, 2974, 2638, 2323, 2020, 1720, 1416, 1117, 838, 585, 364, 196, 85, 34, 25, 48, 105, 190,
    294, 423, 585, 797, 1057, 1352, 1680, 2031, 2390,
];

fn swing(integrator: Integrator) -> f64 {
    let mut scene = Scene::beam(Tet, [30, 6, 6], material(1e6, 0.3), |body| body.integrator = integrator);
    let squares = TRUE_SWING.map(|truth| (-scene.run(1).tip().y - f64::from(truth) * 1e-4).powi(2));
    (squares.iter().sum::<f64>() / 120.0).sqrt() / 0.312667
}

#[test]
fn beam_follows_the_true_swing_and_backward_euler_damps_it() {
    for integrator in [Integrator::Bdf2, Integrator::Midpoint, Integrator::Newmark] {
        assert!(swing(integrator) < 0.03, "{integrator:?}: {}", swing(integrator));
    }
    assert!((0.2..0.3).contains(&swing(Integrator::Euler)));
}

#[test]
fn every_rotation_method_and_initial_hessian_gives_the_same_swing() {
    for kind in [Tet, Hex] {
        let tip = |method, hessian| {
            let mut scene = Scene::beam(kind, [10, 2, 2], material(1e6, 0.3), |body| {
                (body.rotation_method, body.initial_hessian, body.iterations) = (method, hessian, Some(100));
            });
            scene.run(20).tip()
        };
        let expected = tip(RotationMethod::Spin, InitialHessian::Auto);
        assert!(expected.y < -0.2);
        assert_relative_eq!(tip(RotationMethod::Polar, InitialHessian::Warped), expected, epsilon = 1e-4);
        assert_relative_eq!(tip(RotationMethod::Svd, InitialHessian::Warped), expected, epsilon = 1e-4);
        assert_relative_eq!(tip(RotationMethod::Spin, InitialHessian::Laplacian), expected, epsilon = 0.02);
    }
}

#[test]
fn thrown_body_follows_the_parabola_near_the_origin_and_far_from_it() {
    for (young, place) in [(1e3, 0.0), (1e6, 0.0), (2e11, 1e7)] {
        let mut scene = Scene::cube(Tet, 3, material(young, 0.3), |body| {
            (body.pose.position, body.velocity) = ([place; 3], [1e-3, 2.0, 0.0]);
        });
        let start = scene.centre();
        assert_relative_eq!(
            scene.run(60).centre() - start,
            Vector::new(1e-3, 2.0 - G / 2.0, 0.0),
            epsilon = 2e-5
        );
    }
}

#[test]
fn spinning_bar_keeps_its_rate() {
    for young in [1e6, 2e11] {
        let mut scene = Scene::beam(Tet, [15, 3, 3], material(young, 0.3), |body| {
            (body.pins, body.spin) = (vec![], [0.0, 0.0, 6.0])
        });
        let [before, after] = [110, 10].map(|steps| {
            let positions = scene.weightless().run(steps).positions();
            positions[positions.len() - 16] - positions[0]
        });
        assert_relative_eq!(before.angle(&after) * 6.0, 6.0, max_relative = 0.03);
    }
}

#[test]
fn vibration_leaves_the_momentum_of_a_free_body_alone() {
    let mut scene = Scene::cube(Hex, 4, material(1e5, 0.3), |_| {});
    scene.world.apply_node_impulses(scene.body, &[0, 7], &[[30.0, 0.0, 10.0], [0.0, -20.0, 0.0]]).unwrap();
    assert_relative_eq!(
        scene.weightless().run(120).velocity() * 1000.0,
        Vector::new(30.0, -20.0, 10.0),
        epsilon = 0.01
    );
}

#[test]
fn mass_damping_gives_the_terminal_speed_of_linear_drag() {
    let mut scene = Scene::cube(Tet, 2, material(1e6, 0.3), |body| body.damping.mass = 2.0);
    assert_relative_eq!(scene.run(60).velocity().y, -G / 2.0 * (1.0 - f64::exp(-2.0)), max_relative = 1e-3);
}

#[test]
fn bar_rings_at_its_wave_speed_and_stiffness_damping_decays_it_at_the_rayleigh_rate() {
    let (young, damping, periods) = (1e4, 0.01, 3.0);
    let omega = PI / 2.0 * f64::sqrt(young / DENSITY);
    for kind in [Tet, Hex] {
        let mut scene = Scene::beam(kind, [20, 1, 1], material(young, 0.0), |body| {
            body.damping.stiffness = damping;
            let rest = beam_mesh(kind, [20, 1, 1]);
            body.start =
                rest.nodes().iter().map(|&[x, y, z]| [x + 0.01 * (PI / 2.0 * x).sin(), y, z]).collect();
        });
        let steps = (periods * TAU / omega / STEP).round();
        let expected = 0.01 * f64::exp(-damping * omega * omega / 2.0 * steps * STEP);
        assert_relative_eq!(scene.weightless().run(steps as usize).tip().x, expected, max_relative = 0.02);
    }
}

#[test]
fn scrambled_or_flattened_or_inverted_cube_finds_its_shape_again() {
    let mut random = fastrand::Rng::with_seed(2);
    for (kind, young) in [(Tet, 1e6), (Hex, 1e6), (Tet, 1e9), (Hex, 1e5)] {
        let rest = cube_mesh(kind, 5);
        let scaled = |y_scale: f64| rest.nodes().iter().map(|&[x, y, z]| [x, y * y_scale, z]).collect();
        let scrambled = rest.nodes().iter().map(|_| [(); 3].map(|()| random.f64())).collect();
        for (index, start) in [scrambled, scaled(0.0), scaled(-0.5)].into_iter().enumerate() {
            let mut scene = Scene::cube(kind, 5, material(young, 0.3), |body| {
                (body.start, body.damping.mass) = (start, 5.0)
            });
            assert!(scene.shape_error() > 0.3);
            let error = scene.weightless().run(300).shape_error();
            assert!(error < 0.01, "{kind:?} at {young} from start {index} is {error} m off");
        }
    }
}

#[test]
fn motion_is_the_same_whichever_way_is_up() {
    let turn = Rotation3::new(Vector::new(0.4, 2.0, -1.0));
    let mut upright = Scene::beam(Hex, [8, 2, 2], material(1e6, 0.3), |_| {});
    let mut turned =
        Scene::beam(Hex, [8, 2, 2], material(1e6, 0.3), |body| body.pose.rotation = quaternion(turn));
    turned.world.set_gravity((turn * Vector::new(0.0, -G, 0.0)).into()).unwrap();
    for (a, b) in upright.run(30).positions().iter().zip(turned.run(30).positions()) {
        assert_relative_eq!(turn * a, b, epsilon = 1e-4);
    }
}

/// BDF2 would lose nearly all of it, as a period is only ten steps.
#[test]
fn midpoint_and_newmark_keep_the_energy_of_a_ringing_spinning_body() {
    for integrator in [Integrator::Midpoint, Integrator::Newmark] {
        let mut scene = Scene::cube(Hex, 3, material(1e5, 0.3), |body| {
            body.start = cube_mesh(Hex, 3).nodes().iter().map(|&[x, y, z]| [1.05 * x, y, z]).collect();
            (body.integrator, body.spin, body.tolerance) = (integrator, [0.3, 0.5, 0.0], Some(1e-3));
        });
        let total = |scene: &Scene| scene.world.energy(scene.body).map(|it| it.elastic + it.kinetic).unwrap();
        let start = total(&scene);
        let kept = total(scene.weightless().run(300)) / start;
        assert!((kept - 1.0).abs() < 0.05, "{integrator:?} keeps {kept}");
    }
}

#[test]
fn midpoint_and_newmark_fall_exactly_and_survive_an_impact_and_a_scramble() {
    let mut random = fastrand::Rng::with_seed(3);
    for (integrator, young) in
        [Integrator::Midpoint, Integrator::Newmark].into_iter().flat_map(|it| [(it, 1e5), (it, 1e9)])
    {
        let dropped = |body: &mut sinew::BodyDesc| {
            (body.integrator, body.pose.position) = (integrator, [0.0, 5.0, 0.0])
        };
        let mut scene = Scene::cube(Tet, 4, material(young, 0.3), dropped).on_ground();
        assert_relative_eq!(scene.run(30).centre().y, 5.5 - G / 8.0, epsilon = 1e-4);
        assert!(
            (0..300).all(|_| scene.run(1).centre().y < 5.5 && scene.lowest() > -0.01),
            "{integrator:?}, {young}"
        );

        let start = (0..125).map(|_| [(); 3].map(|()| random.f64())).collect();
        let mut scene = Scene::cube(Tet, 4, material(young, 0.3), |body| {
            (body.integrator, body.start, body.damping.stiffness) = (integrator, start, 0.01)
        });
        let error = scene.weightless().run(300).shape_error();
        assert!(error < 0.02, "{integrator:?} at {young} is {error} m off");
    }
}
