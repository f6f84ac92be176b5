//! Frames of any length, pauses and threads.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use sinew::ElementKind::{Hex, Tet};
use sinew::{BodyDesc, ColliderDesc, World, WorldDesc};

use crate::scene::*;

fn swinging() -> Scene {
    Scene::beam(Tet, [5, 1, 1], material(1e5, 0.3), |_| {})
}

#[test]
fn frames_of_any_length_take_the_same_steps() {
    let (mut framed, mut random, mut steps) = (swinging(), fastrand::Rng::with_seed(1), 0);
    for _ in 0..50 {
        steps += framed.world.advance(0.04 * random.f64()).unwrap() as usize;
    }
    assert!(steps > 40);
    assert_eq!(framed.run(1).positions(), swinging().run(steps + 1).positions());
}

#[test]
fn frames_as_long_as_the_step_take_one_step_each() {
    let mut scene = swinging();
    for elapsed in [STEP, f64::from(STEP as f32)] {
        assert!((0..200).all(|_| scene.world.advance(elapsed).unwrap() == 1));
    }
}

#[test]
fn reads_between_steps_move_evenly_one_step_behind() {
    let mut scene = Scene::cube(Hex, 1, material(1e6, 0.3), |body| body.velocity = [2.0, 0.0, 0.0]);
    for frame in 1..100 {
        scene.weightless().world.advance(0.007).unwrap();
        assert_relative_eq!(
            scene.positions()[0].x,
            2.0 * (f64::from(frame) * 0.007 - STEP).max(0.0),
            epsilon = 1e-6
        );
    }
}

#[test]
fn reads_never_go_back_when_advance_follows_step() {
    let mut scene = Scene::cube(Hex, 1, material(1e6, 0.3), |_| {});
    let mut height = scene.run(30).lowest();
    for _ in 0..20 {
        scene.world.advance(0.003).unwrap();
        assert!(scene.lowest() <= std::mem::replace(&mut height, scene.lowest()));
    }
}

#[test]
fn long_frame_takes_only_the_most_steps_and_drops_the_rest() {
    let mut scene = swinging();
    assert_eq!([1e9, STEP / 2.0].map(|elapsed| scene.world.advance(elapsed).unwrap()), [4, 0]);
}

#[test]
fn pausing_changes_nothing() {
    let [mut paused, mut running] = [swinging(), swinging()];
    for _ in 0..20 {
        let before = paused.positions();
        assert_eq!((paused.world.advance(0.0).unwrap(), paused.positions()), (0, before));
        assert_eq!(paused.world.advance(0.01).unwrap(), running.world.advance(0.01).unwrap());
        assert_eq!(paused.positions(), running.positions());
    }
}

#[test]
fn force_gives_the_same_impulse_at_any_frame_rate() {
    for frames in [7, 30, 77] {
        let mut scene = Scene::cube(Hex, 2, material(1e8, 0.3), |_| {});
        for _ in 0..frames {
            scene.world.apply_force(scene.body, [1000.0, 0.0, 0.0]).unwrap();
            scene.world.apply_node_forces(scene.body, &[13], &[[0.0, 2000.0, 0.0]]).unwrap();
            scene.weightless().world.advance(0.41 / f64::from(frames)).unwrap();
        }
        (0..30).for_each(|_| drop(scene.world.advance(0.01)));
        assert_relative_eq!(scene.velocity(), Vector::new(0.41, 0.82, 0.0), epsilon = 1e-4);
    }
}

#[test]
fn pin_moved_once_a_frame_is_there_in_that_frame_and_moves_evenly_over_its_steps() {
    for elapsed in [0.004, 0.045] {
        let mut scene = Scene::beam(Hex, [5, 1, 1], material(1e9, 0.3), |_| {});
        let rest = scene.positions();
        for frame in 1..=100 {
            let goals =
                [0, 1, 2, 3].map(|node| (rest[node] + Vector::x() * elapsed * f64::from(frame)).into());
            scene.world.move_pins(scene.body, &[0, 1, 2, 3], &goals).unwrap();
            scene.weightless().world.advance(elapsed).unwrap();
            assert_eq!(scene.positions()[2], Vector::from(goals[2]));
        }
        assert_relative_eq!(scene.velocity(), Vector::x(), epsilon = 1e-3);
    }
}

#[test]
fn thread_count_does_not_change_a_single_bit() {
    let assets = [(Tet, 3, 1e5), (Hex, 4, 1e9), (Tet, 1, 1e3)]
        .map(|(kind, cells, young)| asset(cube_mesh(kind, cells), &[material(young, 0.3)]));
    let [one, two, five] = [1, 2, 5].map(|threads| {
        let mut world = World::new(&with(|world: &mut WorldDesc| world.threads = threads)).unwrap();
        world.add_collider(&ColliderDesc::default()).unwrap();
        let add = |index: usize| {
            let desc = with(|body: &mut BodyDesc| {
                (body.pose.position, body.spin) = ([0.0, 0.1 * index as f64, 0.0], [1.0, 0.0, index as f64]);
                body.damping.stiffness = 0.01 * (index % 2) as f64;
            });
            world.add_body(&assets[index % 3], &desc).unwrap()
        };
        let bodies: Vec<_> = (0..9).map(add).collect();
        (0..60).for_each(|_| world.step());
        bodies.iter().flat_map(|&body| world.positions(body).unwrap()).collect::<Vec<_>>()
    });
    assert!(one == two && one == five);
}

#[test]
fn a_host_with_its_own_fixed_loop_draws_steady_motion_at_any_frame_rate() {
    let solid = asset(box_surface([0.0; 3], [1.0; 3], [1; 3]), &[material(1e6, 0.3)]);
    for frame in [STEP / 2.7, 2.3 * STEP] {
        let flying = with(|body: &mut BodyDesc| body.velocity = [1.0, 0.0, 0.0]);
        let mut scene = Scene::new(solid.clone(), &WorldDesc::default(), &flying);
        let (start, mut stepped) = (scene.weightless().skin()[0].position, 0.0);
        for count in 1..=12 {
            let now = f64::from(count) * frame;
            while stepped < now {
                scene.run(1);
                stepped += STEP;
            }
            scene.world.interpolate(1.0 - (stepped - now) / STEP).unwrap();
            let vertex = scene.skin()[0];
            assert_abs_diff_eq!(vertex.position.x - start.x, now, epsilon = 1e-5);
            assert!(count == 1 || (vertex.position.x - vertex.previous.x - frame).abs() < 1e-5);
        }
        assert!([-0.1, 1.1, f64::NAN].iter().all(|&fraction| scene.world.interpolate(fraction).is_err()));
    }
}

#[test]
fn interpolated_pins_keep_pace_with_their_body_until_they_are_moved_again() {
    let mut scene = Scene::cube(Hex, 1, material(1e6, 0.3), |body| body.pins = vec![0]);
    scene.world.move_pins(scene.body, &[0], &[[0.04, 0.0, 0.0]]).unwrap();
    scene.run(1).world.interpolate(0.25).unwrap();
    assert_abs_diff_eq!(scene.positions()[0].x, 0.01, epsilon = 1e-6);
    scene.world.move_pins(scene.body, &[0], &[[0.08, 0.0, 0.0]]).unwrap();
    assert_eq!(scene.positions()[0].x, 0.08);
}
