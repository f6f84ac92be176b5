//! Ropes, against closed forms.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use sinew::{Asset, AttachmentDesc, RigidDesc, RigidState, Shape, VolumeMesh};

use crate::scene::*;
use crate::stage::*;
use crate::thin::*;

fn rope(segments: u32, radius: f64, young: f64) -> Asset {
    asset(VolumeMesh::rope(1.0, segments, radius).unwrap(), &[material(young, 0.3)])
}

/// `sinh(u) / u = 1 / 0.8` at this `u`.
#[test]
fn a_rope_hangs_as_a_catenary() {
    let (u, asset, mut stage) = (1.182_725_5_f64, rope(50, 0.0005, 1e7), Stage::new());
    let body = stage.add_with(&asset, [0.0; 3], |body| {
        (body.start, body.pins, body.damping.mass) = (scaled(&asset, [0.8, 1.0, 1.0]), vec![0, 50], 6.0)
    });
    assert_relative_eq!(-stage.run(400).extent(body)[0].y, 0.4 / u * (u.cosh() - 1.0), max_relative = 0.01);
}

#[test]
fn a_rod_bends_by_its_radius() {
    let (young, radius, mut stage) = (1e10, 0.01, Stage::new());
    let body = stage.add_with(&rope(50, radius, young), [0.0; 3], |body| {
        (body.pins, body.damping.mass) = (vec![0, 1], 30.0)
    });
    assert_relative_eq!(
        stage.run(180).positions(body)[50].y,
        -DENSITY * G * 0.99_f64.powi(4) / (2.0 * young * radius * radius),
        max_relative = 0.03
    );
}

#[test]
fn a_swinging_rope_keeps_its_length() {
    let mut stage = Stage::new();
    let body = stage.add_with(&rope(40, 0.004, 1e9), [0.0; 3], |body| body.pins = vec![0]);
    let mut lowest = 0.0_f64;
    for _ in 0..180 {
        let positions = stage.run(1).positions(body);
        assert_relative_eq!(
            positions.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum::<f64>(),
            1.0,
            max_relative = 0.02
        );
        lowest = lowest.min(positions[40].y);
    }
    assert!(lowest < -0.97);
}

#[test]
fn a_rope_between_two_solids_stretches_by_the_weight_of_the_lower() {
    let (young, radius) = (1e8, 0.005);
    let mut stage = Stage::with(|world| (world.gravity, world.sleep) = ([G, 0.0, 0.0], false));
    let line = stage.add_with(&rope(20, radius, young), [0.0; 3], |body| body.damping.mass = 10.0);
    let roof = stage
        .add_with(&block([0.2; 3], [2; 3], 1e9), [-0.2, -0.1, -0.1], |body| body.pins = (0..9).collect());
    let weight =
        stage.add_with(&block([0.2; 3], [2; 3], 1e8), [1.0, -0.1, -0.1], |body| body.damping.mass = 10.0);
    for (other, x) in [(roof, 0.0), (weight, 1.0)] {
        stage
            .world
            .attach_to_body(line, other, &with(|desc: &mut AttachmentDesc| desc.point = [x, 0.0, 0.0]))
            .unwrap();
    }
    assert_relative_eq!(
        stage.run(180).centre(weight).x - 1.1,
        8.0 * G / (young * PI * radius * radius) + DENSITY * G / (2.0 * young),
        max_relative = 0.03
    );
}

#[test]
fn a_rigid_body_swings_on_a_rope_with_a_pendulums_period() {
    let (mass, start) = (5.0, Vector::new(0.2_f64.cos(), 0.2_f64.sin(), 0.0));
    let mut stage = Stage::with(|world| (world.gravity, world.sleep) = ([G, 0.0, 0.0], false));
    let line = stage.add_with(&rope(20, 0.002, 1e9), [0.0; 3], |body| {
        (body.pins, body.pose.rotation) = (vec![0], quaternion(nalgebra::Rotation3::new(Vector::z() * 0.2)));
    });
    let bob = stage
        .world
        .add_rigid(&with(|desc: &mut RigidDesc| (desc.mass, desc.state.pose) = (mass, at(start))))
        .unwrap();
    stage
        .world
        .attach_to_rigid(line, bob, &with(|desc: &mut AttachmentDesc| desc.point = start.into()))
        .unwrap();
    let (mut position, mut velocity, mut crossings) = (start, Vector::zeros(), Vec::new());
    for frame in 0..240 {
        let state =
            with(|state: &mut RigidState| (state.pose, state.velocity) = (at(position), velocity.into()));
        stage.world.set_rigid_state(bob, &state).unwrap();
        velocity += Vector::from(stage.run(1).world.rigid_impulse(bob).unwrap().linear) / mass
            + Vector::x() * G * STEP;
        crossings
            .extend((position.y * (position.y + velocity.y * STEP) < 0.0).then_some(f64::from(frame) * STEP));
        position += velocity * STEP;
        assert_relative_eq!(position.norm(), 1.0, max_relative = 0.02);
    }
    assert_relative_eq!(crossings[2] - crossings[0], 2.0 * PI / G.sqrt(), max_relative = 0.03);
}

#[test]
fn a_rope_lies_over_a_bar_and_over_another_rope() {
    let mut stage = Stage::new();
    stage.solid(Shape::Capsule { a: [0.5, -0.1, -1.0], b: [0.5, -0.1, 1.0], radius: 0.05 }, [0.0; 3]);
    let over_bar = stage.add_with(&rope(30, 0.005, 1e6), [0.0; 3], |body| body.damping.mass = 3.0);
    let line = stage.add_with(&rope(15, 0.005, 1e9), [0.0, 0.0, 3.0], |body| {
        (body.pins, body.damping.mass) = (vec![0, 15], 3.0)
    });
    let across = stage.add_with(&rope(31, 0.005, 1e6), [0.5, 0.1, 3.5], |body| {
        (body.pose.rotation, body.damping.mass) =
            (quaternion(nalgebra::Rotation3::new(Vector::y() * PI / 2.0)), 3.0);
    });
    assert_relative_eq!(stage.run(180).extent(over_bar)[1].y, -0.045, epsilon = 0.003);
    assert_relative_eq!(stage.extent(across)[1].y, stage.extent(line)[0].y + 0.01, epsilon = 0.01);
    assert!(stage.extent(across)[0].y < -0.3);
}
