//! The rigid bodies that the world owns.

use std::f64::consts::PI;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use nalgebra::{Matrix3, Quaternion, Rotation3, UnitQuaternion};
use sinew::{ColliderDesc, EventKind, Pose, RigidDesc, RigidId, RigidMotion, RigidState, Shape};

use crate::scene::*;
use crate::stage::*;

pub fn ball(radius: f64) -> Shape {
    Shape::Sphere { radius }
}

pub fn brick(side: f64) -> Shape {
    Shape::Box { size: [side; 3] }
}

pub fn rotation(pose: &Pose) -> UnitQuaternion<f64> {
    UnitQuaternion::new_normalize(Quaternion::from(pose.rotation))
}

impl Stage {
    pub fn dynamic(&mut self, shape: Shape, position: [f64; 3]) -> RigidId {
        self.dynamic_with(shape, position, |_, _| {})
    }

    pub fn dynamic_with(
        &mut self,
        shape: Shape,
        position: [f64; 3],
        change: impl FnOnce(&mut RigidDesc, &mut ColliderDesc),
    ) -> RigidId {
        let (mut rigid, mut collider) = (RigidDesc::default(), ColliderDesc::default());
        (rigid.motion, rigid.state.pose, collider.shape, collider.density) =
            (RigidMotion::Dynamic, at(position), shape, 1000.0);
        change(&mut rigid, &mut collider);
        let id = *collider.rigid.insert(self.world.add_rigid(&rigid).unwrap());
        self.world.add_collider(&collider).unwrap();
        id
    }

    pub fn state_of(&self, rigid: RigidId) -> RigidState {
        self.world.rigid_state(rigid).unwrap()
    }

    pub fn place_of(&self, rigid: RigidId) -> Vector {
        self.state_of(rigid).pose.position.into()
    }
}

#[test]
fn every_shape_with_a_volume_has_the_mass_of_a_box_and_rests_on_every_ground() {
    for (name, shape, origin) in boxes([0.4, 0.2, 0.3]) {
        for (ground, floor, place) in boxes([2.0, 0.4, 2.0]) {
            let mut stage = Stage::new();
            stage.solid(floor, (place - Vector::y() * 0.2).into());
            let rigid = stage.dynamic_with(shape.clone(), [0.03, 0.2, 0.05], |_, own| own.pose = at(origin));
            let own = stage.world.rigid_mass(rigid).unwrap();
            assert_relative_eq!(own.mass, 24.0, max_relative = 0.06);
            assert_relative_eq!(own.inertia[1][1], 2.0 * 0.25, max_relative = 0.1);
            // Two distance fields do not meet.
            if !(matches!(shape, Shape::DistanceField { .. }) && name == ground) {
                let height = stage.run(90).place_of(rigid).y;
                assert!((height - 0.1).abs() < 0.015, "{name} on {ground}: {height}");
            }
        }
    }
}

#[test]
fn a_compound_has_the_inertia_of_its_parts_and_keeps_its_momentum_as_it_tumbles() {
    let mut stage = Stage::weightless();
    let rigid = stage.dynamic_with(Shape::Box { size: [0.1, 0.2, 0.6] }, [0.0; 3], |own, _| {
        own.state.spin = [0.1, 8.0, 0.1]
    });
    stage.solid_with(Shape::Box { size: [0.1, 0.2, 0.6] }, [0.3, 0.0, 0.0], |own| {
        (own.rigid, own.density) = (Some(rigid), 1000.0)
    });
    let own = stage.world.rigid_mass(rigid).unwrap();
    assert_relative_eq!(own.centre_of_mass[0], 0.15, epsilon = 1e-12);
    assert_relative_eq!(own.inertia[2][2], 24.0 * (0.05 / 12.0 + 0.15 * 0.15), epsilon = 1e-9);
    // x is the middle axis, so a spin about it turns the body over.
    stage
        .world
        .set_rigid_state(rigid, &RigidState { spin: [8.0, 0.1, 0.1], ..RigidState::default() })
        .unwrap();
    let measure = |state: RigidState| {
        let (turn, spin) = (rotation(&state.pose), Vector::from(state.spin));
        let momentum = turn * (Matrix3::from(own.inertia) * (turn.inverse() * spin));
        (momentum, momentum.dot(&spin), (turn * Vector::x()).x)
    };
    let (first, all): (_, Vec<_>) =
        (measure(stage.state_of(rigid)), (0..300).map(|_| measure(stage.run(1).state_of(rigid))).collect());
    assert!(all.iter().any(|own| own.2 < -0.9));
    assert_relative_eq!(all[299].0, first.0, epsilon = 0.01 * first.0.norm());
    assert_relative_eq!(all[299].1, first.1, max_relative = 0.01);
}

#[test]
fn a_stack_of_ten_stands_and_sleeps_and_falls_when_its_foot_is_removed() {
    for side in [0.2, 1.0] {
        let mut stage = Stage::with(|_| {});
        stage.ground();
        let all: Vec<_> = (0..10)
            .map(|level| stage.dynamic(brick(side), [0.0, (1.01 * f64::from(level) + 0.51) * side, 0.0]))
            .collect();
        assert_abs_diff_eq!(stage.run(600).place_of(all[9]) / side, Vector::y() * 9.5, epsilon = 0.03);
        assert!(stage.world.rigid_impulse(all[9]).unwrap().asleep);
        stage.world.remove_rigid(all[0]).unwrap();
        assert!(stage.run(40).place_of(all[9]).y < 8.7 * side);
    }
}

#[test]
fn a_ball_bounces_by_its_restitution_and_the_host_hears_of_it() {
    let mut stage = Stage::new();
    let (ground, rigid) =
        (stage.ground(), stage.dynamic_with(ball(0.1), [0.0, 2.1, 0.0], |_, own| own.restitution = 0.8));
    let trigger = stage.solid_with(brick(0.1), [0.0, 1.8, 0.0], |own| own.trigger = true);
    let highest = (0..110).map(|_| stage.run(1).place_of(rigid).y).skip(45).fold(0.0, f64::max);
    assert_relative_eq!(highest - 0.1, 2.0 * 0.64, max_relative = 0.03);
    let events = stage.events();
    let heard: Vec<_> = events.iter().take(4).map(|event| (event.kind, event.collider.unwrap())).collect();
    use EventKind::*;
    assert_eq!(
        heard,
        [(TriggerEnter, trigger), (TriggerExit, trigger), (ContactBegin, ground), (ContactEnd, ground)]
    );
    assert_eq!(events[2].rigid, Some(rigid));
    assert_relative_eq!(events[2].impulse[1], 4.0 / 3.0 * PI * 1.8 * (4.0 * G).sqrt(), max_relative = 0.03);
}

#[test]
fn on_a_slope_a_box_sticks_or_slides_and_a_ball_rolls() {
    for (slope, shape, share) in
        [(0.4_f64, brick(0.2), 0.0), (0.8, brick(0.2), 1.0 - 0.5 / 0.8), (0.4, ball(0.1), 5.0 / 7.0)]
    {
        for (floor, place) in [(ColliderDesc::default().shape, Vector::zeros()), terrain(|_, _| 0.0)] {
            let (sine, cosine) = slope.atan().sin_cos();
            let mut stage = Stage::with(|world| world.gravity = [G * sine, -G * cosine, 0.0]);
            stage.solid(floor, place.into());
            let rigid = stage.dynamic(shape.clone(), [-0.3, 0.1, 0.02]);
            assert_abs_diff_eq!(
                stage.run(30).state_of(rigid).velocity[0] / (0.5 * G * sine),
                share,
                epsilon = 0.02
            );
        }
    }
}

#[test]
fn a_bullet_does_not_pass_through_a_thin_wall_and_a_collision_keeps_momentum() {
    for shape in [ball(0.01), brick(0.02)] {
        let mut stage = Stage::weightless();
        stage.solid(Shape::Box { size: [0.01, 9.0, 9.0] }, [2.0, 0.0, 0.0]);
        let bullet =
            stage.dynamic_with(shape.clone(), [0.0; 3], |own, _| own.state.velocity = [300.0, 0.0, 0.0]);
        assert!(stage.run(5).place_of(bullet).x < 2.0);
    }
    let mut stage = Stage::weightless();
    let both =
        [0.0, 1.0].map(|x| stage.dynamic_with(ball(0.1), [x, 0.0, 0.0], |_, own| own.restitution = 1.0));
    stage.run(60).world.apply_rigid_impulse(both[0], [4.0 * PI, 0.0, 0.0], [0.0; 3]).unwrap();
    stage.run(30);
    assert_abs_diff_eq!(
        &both.map(|own| stage.state_of(own).velocity[0])[..],
        &[0.0, 3.0][..],
        epsilon = 1e-3
    );
}

#[test]
fn a_moving_collider_and_a_kinematic_body_wake_a_box_and_carry_it() {
    for is_kinematic in [false, true] {
        let (mut stage, deck) = (Stage::with(|_| {}), Shape::Box { size: [2.0, 0.2, 2.0] });
        let rigid = is_kinematic.then(|| {
            stage.dynamic_with(deck.clone(), [0.0; 3], |own, _| own.motion = RigidMotion::Kinematic)
        });
        let (collider, load) = (
            (!is_kinematic).then(|| stage.solid(deck, [0.0; 3])),
            stage.dynamic(brick(0.2), [0.0, 0.2, 0.0]),
        );
        assert!(stage.run(60).world.rigid_impulse(load).unwrap().asleep);
        for frame in 1..=60 {
            let pose = at(Vector::new(1.0, 1.0, 0.0) * (f64::from(frame) / 60.0).powi(2));
            rigid.into_iter().for_each(|rigid| stage.world.move_rigid(rigid, &pose).unwrap());
            collider.into_iter().for_each(|collider| stage.world.move_collider(collider, &pose).unwrap());
            stage.run(1);
        }
        assert_abs_diff_eq!(stage.place_of(load), Vector::new(1.0, 1.2, 0.0), epsilon = 0.02);
    }
}

#[test]
fn a_weight_compresses_a_soft_block_and_a_mirror_feels_one() {
    let mut stage = Stage::new();
    stage.ground();
    let soft = asset(
        sinew::VolumeMesh::cuboid([0.5; 3], [4; 3], sinew::ElementKind::Tet).unwrap(),
        &[material(1e6, 0.0)],
    );
    let body = stage.add_with(&soft, [0.0; 3], |own| own.damping.stiffness = 0.02);
    let weight = stage.dynamic_with(Shape::Box { size: [0.6, 0.2, 0.6] }, [0.25, 0.61, 0.25], |_, own| {
        own.density = 8000.0
    });
    let mirror = stage.dynamic_with(brick(1.0), [5.0, 0.5, 0.0], |own, _| own.motion = RigidMotion::Mirrored);
    stage.dynamic(brick(0.2), [5.0, 1.1, 0.0]);
    let rest = stage.state_of(mirror);
    for _ in 0..200 {
        stage.world.set_rigid_state(mirror, &rest).unwrap();
        stage.run(1);
    }
    let [low, high] = stage.extent(body);
    assert_relative_eq!(
        0.5 - (high.y - low.y),
        (0.072 * 8000.0 / 0.25 + 250.0) * G * 0.5 / 1e6,
        max_relative = 0.1
    );
    assert_abs_diff_eq!(stage.place_of(weight).y - 0.1, high.y, epsilon = 0.002);
    assert_relative_eq!(
        stage.world.rigid_impulse(mirror).unwrap().linear[1] * 60.0,
        -8.0 * G,
        max_relative = 0.05
    );
}

#[test]
fn a_heap_ends_with_the_same_bits_on_any_threads_and_nothing_below_the_ground() {
    let [one, three] = [1, 3].map(|threads| {
        let (mut stage, mut random) =
            (Stage::with(|world| world.threads = threads), fastrand::Rng::with_seed(1));
        stage.ground();
        let shapes =
            [ball(0.1), brick(0.2), Shape::Capsule { a: [-0.1, 0.0, 0.0], b: [0.1, 0.0, 0.0], radius: 0.05 }];
        let mut add = |index: u32| {
            let place = [
                0.3 * random.f64(),
                0.2 + 0.35 * f64::from(index / 2),
                9.0 * f64::from(index % 2) + 0.3 * random.f64(),
            ];
            let turn = quaternion(Rotation3::new(Vector::from_fn(|_, _| random.f64())));
            stage.dynamic_with(shapes[index as usize % 3].clone(), place, |own, _| {
                own.state.pose.rotation = turn
            })
        };
        let all: Vec<_> = (0..40).map(&mut add).collect();
        stage.run(240);
        all.into_iter().map(|own| stage.place_of(own)).collect::<Vec<_>>()
    });
    assert!(one == three && one.iter().all(|place| (0.048..1.0).contains(&place.y)), "{one:?}");
}
