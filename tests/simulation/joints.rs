//! Joints and rods, against closed forms.

use std::f64::consts::{PI, TAU};

use approx::{assert_abs_diff_eq, assert_relative_eq};
use sinew::JointKind::{Ball, Distance, Fixed, Hinge, Rod, Slider};
use sinew::{Drive, ErrorKind, EventKind, JointDesc, JointId, JointInfo, JointKind, RigidId};

use crate::rigid_bodies::*;
use crate::scene::*;
use crate::stage::*;

/// Of a [`brick`] of 0.2 m, in N.
const WEIGHT: f64 = 8.0 * G;

fn desc(kind: JointKind, change: impl FnOnce(&mut JointDesc)) -> JointDesc {
    with(|own: &mut JointDesc| {
        own.kind = kind;
        change(own)
    })
}

fn drive(stiffness: f64, damping: f64) -> Option<Drive> {
    Some(with(|own: &mut Drive| (own.stiffness, own.damping) = (stiffness, damping)))
}

/// A damped brick at x = 0.5, which is joined to the world.
fn arm(mut stage: Stage, kind: JointKind, change: impl FnOnce(&mut JointDesc)) -> (Stage, RigidId, JointId) {
    let rigid = stage
        .dynamic_with(brick(0.2), [0.5, 0.0, 0.0], |own, _| (own.damping, own.spin_damping) = (6.0, 6.0));
    let joint = stage.world.add_joint(rigid, None, &desc(kind, change)).unwrap();
    (stage, rigid, joint)
}

fn at_rest(kind: JointKind, change: impl FnOnce(&mut JointDesc)) -> (Vector, JointInfo) {
    let (mut stage, rigid, joint) = arm(Stage::new(), kind, change);
    let info = stage.run(300).world.joint_info(joint).unwrap();
    assert!(info.separation < 1e-4, "{info:?}");
    (stage.place_of(rigid), info)
}

#[test]
fn a_pendulum_keeps_its_time_and_its_swing() {
    let (mut stage, angle) = (Stage::new(), 10_f64.to_radians());
    let bob = stage.dynamic(ball(0.05), [angle.sin(), -angle.cos(), 0.0]);
    stage.world.add_joint(bob, None, &JointDesc::default()).unwrap();
    let x: Vec<_> = (0..600).map(|_| stage.run(1).place_of(bob).x).collect();
    let crossings = (0..599).filter(|&at| x[at] > 0.0 && x[at + 1] <= 0.0);
    let times: Vec<_> = crossings.map(|at| (at as f64 + x[at] / (x[at] - x[at + 1])) / 60.0).collect();
    assert_relative_eq!(
        (times[4] - times[0]) / 4.0,
        TAU * (1.001 / G).sqrt() * (1.0 + angle * angle / 16.0),
        max_relative = 1e-3
    );
    assert!(x[480..].iter().any(|&own| own > 0.98 * angle.sin()));
}

#[test]
fn a_chain_carries_an_end_that_is_100_times_as_heavy() {
    let (mut stage, mut last) = (Stage::with(|world| world.rigid_substeps = 80), None);
    for link in 0..10 {
        let x = 0.1 * f64::from(link);
        let own = stage.dynamic_with(ball(0.04), [x + 0.05, 0.0, 0.0], |_, own| {
            own.density = if link == 9 { 1e5 } else { 1e3 }
        });
        stage
            .world
            .add_joint(own, last.replace(own), &desc(Ball, |joint| joint.anchor = [x, 0.0, 0.0]))
            .unwrap();
    }
    let reach = (0..200).map(|_| stage.run(1).place_of(last.unwrap()).norm()).fold(0.0, f64::max);
    assert_relative_eq!(reach, 0.95, max_relative = 0.02);
}

#[test]
fn each_kind_bears_the_load_that_statics_gives_it() {
    let (place, fixed) = at_rest(Fixed, |_| {});
    assert_abs_diff_eq!(place, Vector::x() * 0.5, epsilon = 1e-4);
    assert_relative_eq!(Vector::from(fixed.force), Vector::y() * WEIGHT, epsilon = 0.1);
    assert_relative_eq!(Vector::from(fixed.torque), Vector::z() * 0.5 * WEIGHT, epsilon = 0.1);
    let (_, hinge) = at_rest(Hinge, |own| (own.axis, own.range) = (Some([0.0, 0.0, 1.0]), Some([-0.4, 1.0])));
    assert_abs_diff_eq!(hinge.position, -0.4, epsilon = 1e-3);
    assert_abs_diff_eq!(at_rest(Ball, |own| own.swing = Some(0.3)).0.y, -0.5 * 0.3_f64.sin(), epsilon = 1e-3);
    let (_, twisted) =
        at_rest(Ball, |own| (own.axis, own.range) = (Some([0.0, 0.0, 1.0]), Some([-0.2, 0.2])));
    assert_abs_diff_eq!(twisted.position, -0.2, epsilon = 1e-3);
    let (place, _) =
        at_rest(Slider, |own| (own.axis, own.range) = (Some([3.0, -4.0, 0.0]), Some([-1.0, 0.5])));
    assert_abs_diff_eq!(place, Vector::new(0.8, -0.4, 0.0), epsilon = 1e-3);
    for (range, length) in [(None, 0.3), (Some([0.0, 0.7]), 0.7)] {
        let (place, _) = at_rest(Distance, |own| {
            (own.anchor, own.anchor_b, own.range) = ([0.5, 0.0, 0.0], Some([0.5, 0.3, 0.0]), range)
        });
        assert_abs_diff_eq!(place.y, 0.3 - length, epsilon = 1e-3);
    }
}

#[test]
fn drives_are_springs_and_motors_in_real_units() {
    let (place, _) =
        at_rest(Slider, |own| (own.axis, own.drive) = (Some([0.0, 1.0, 0.0]), drive(1000.0, 50.0)));
    assert_relative_eq!(-place.y, WEIGHT / 1000.0, max_relative = 0.01);
    for (kind, axis) in [(Hinge, Some([0.0, 0.0, 1.0])), (Ball, None)] {
        let (place, _) = at_rest(kind, |own| (own.axis, own.drive) = (axis, drive(100.0, 10.0)));
        assert_relative_eq!(100.0 * (-place.y).atan2(place.x), WEIGHT * place.x, max_relative = 0.01);
    }
    let (mut stage, rigid, joint) = arm(Stage::weightless(), Hinge, |_| {});
    let motor = drive(0.0, 1000.0).map(|mut own| {
        (own.speed, own.max_force) = (50.0, 1.0);
        own
    });
    stage.world.set_drive(joint, motor).unwrap();
    // Its torque meets the damping, 6 I ω.
    assert_relative_eq!(
        stage.run(120).state_of(rigid).spin[0],
        1.0 / (6.0 * 8.0 * 0.04 / 6.0),
        max_relative = 0.02
    );
}

#[test]
fn a_rod_is_an_arc_of_its_length_and_bends_to_the_least_energy() {
    for stiffness in [4000.0, 400.0, 15.0] {
        let (mut stage, rigid, rod) = arm(Stage::new(), Rod, |own| {
            (own.anchor, own.anchor_b, own.drive) = ([0.5, 0.0, 0.0], Some([0.0; 3]), drive(stiffness, 1.0))
        });
        let bend = stage.run(400).world.joint_info(rod).unwrap().swing;
        let end = |bend: f64| Vector::new(bend.sin(), bend.cos() - 1.0, 0.0) * (0.5 / bend);
        assert_abs_diff_eq!(stage.place_of(rigid), end(bend), epsilon = 1e-4);
        assert_relative_eq!(
            stiffness * bend,
            WEIGHT * (end(0.99 * bend) - end(1.01 * bend)).y / (0.02 * bend),
            max_relative = 0.02
        );
        let middle = Vector::from(stage.world.rod_pose(rod, 0.5).unwrap().position);
        assert_abs_diff_eq!(middle, end(bend / 2.0) / 2.0, epsilon = 1e-4);
    }
}

#[test]
fn a_rod_that_is_made_bent_stays_so() {
    let (mut stage, rigid, rod) = arm(Stage::weightless(), Rod, |own| {
        (own.anchor, own.anchor_b, own.axis) = ([0.5, 0.0, 0.0], Some([0.0; 3]), Some([1.0, 0.6, 0.8]))
    });
    assert_abs_diff_eq!(stage.run(20).place_of(rigid), Vector::x() * 0.5, epsilon = 1e-5);
    assert_abs_diff_eq!(stage.world.joint_info(rod).unwrap().swing, PI / 2.0, epsilon = 1e-4);
}

#[test]
fn a_joint_that_breaks_or_loses_a_body_is_reported() {
    for (strength, kind) in [(0.9, EventKind::JointBroken), (1.1, EventKind::JointRemoved)] {
        let (mut stage, rigid, joint) = arm(Stage::new(), Fixed, |own| own.break_force = strength * WEIGHT);
        stage.run(10).world.remove_rigid(rigid).unwrap();
        let events: Vec<_> = stage.events().iter().map(|event| (event.kind, event.joint)).collect();
        assert_eq!(events, [(kind, Some(joint))]);
        assert_eq!(stage.world.joint_info(joint).unwrap_err().kind(), ErrorKind::StaleId);
    }
}

#[test]
fn bad_joints_are_refused_by_name_and_change_nothing() {
    let mut stage = Stage::new();
    let [rigid, gone] = [0.0, 1.0].map(|x| stage.dynamic(ball(0.1), [x, 0.0, 0.0]));
    stage.world.remove_rigid(gone).unwrap();
    for (b, joint, name) in [
        (Some(rigid), desc(Ball, |_| {}), "b"),
        (Some(gone), desc(Ball, |_| {}), "rigid body"),
        (None, desc(Hinge, |own| own.range = Some([1.0, -1.0])), "range"),
        (None, desc(Rod, |_| {}), "anchor_b"),
        (None, desc(Hinge, |own| own.axis = Some([0.0; 3])), "axis"),
        (None, desc(Ball, |own| own.drive = drive(f64::NAN, 0.0)), "stiffness"),
    ] {
        assert_eq!(stage.world.add_joint(rigid, b, &joint).unwrap_err().parameter(), Some(name));
    }
    assert_relative_eq!(stage.run(60).state_of(rigid).velocity[1], -G, max_relative = 1e-4);
}
