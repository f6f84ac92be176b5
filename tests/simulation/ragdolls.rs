//! Ragdolls: falling, animated and driven, and with flesh.

#[path = "../../benches/support/humanoid.rs"]
mod humanoid;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use nalgebra::Rotation3;
use sinew::{AttachmentDesc, JointDesc, JointKind, Pose, RagdollDesc, RagdollId, Shape};

use self::humanoid::{CHEST, heap, humanoid};
use crate::rigid_bodies::*;
use crate::scene::*;
use crate::stage::*;

fn poses(stage: &Stage, ragdoll: RagdollId) -> Vec<Pose> {
    stage.world.ragdoll_poses(ragdoll).unwrap().collect()
}

/// The furthest that a limb is from its place in its parent.
fn dislocation(desc: &RagdollDesc, poses: &[Pose]) -> f64 {
    let gap = |bone: usize| {
        let parent = desc.bones[bone].parent.unwrap() as usize;
        let rest =
            Vector::from(desc.bones[bone].pose.position) - Vector::from(desc.bones[parent].pose.position);
        (Vector::from(poses[parent].position) + rotation(&poses[parent]) * rest
            - Vector::from(poses[bone].position))
        .norm()
    };
    (CHEST as usize + 1..poses.len()).map(gap).fold(0.0, f64::max)
}

/// Each bone of the spine leans by `angle` from the last.
fn bowed(desc: &RagdollDesc, angle: f64, shift: Vector) -> Vec<Pose> {
    let mut poses: Vec<Pose> = Vec::new();
    for (index, bone) in desc.bones.iter().enumerate() {
        let (mut turn, mut place) = (Rotation3::identity(), Vector::from(bone.pose.position) + shift);
        if let Some(parent) = bone.parent.map(|parent| parent as usize) {
            let rest = Vector::from(bone.pose.position) - Vector::from(desc.bones[parent].pose.position);
            turn = rotation(&poses[parent]).to_rotation_matrix();
            place = Vector::from(poses[parent].position) + turn * rest;
            turn *= Rotation3::new(Vector::x() * if index <= CHEST as usize { angle } else { 0.0 });
        }
        poses.push(Pose { position: place.into(), rotation: quaternion(turn) });
    }
    poses
}

#[test]
fn it_falls_in_one_piece_and_comes_to_rest_at_any_scale_with_either_spine() {
    for (scale, has_rod) in [(1.0, true), (1.0, false), (0.25, true), (0.25, false)] {
        let (mut stage, desc) = (Stage::with(|_| {}), humanoid([0.0, 0.5 * scale, 0.0], scale, has_rod));
        stage.ground();
        let ragdoll = stage.world.add_ragdoll(&desc).unwrap();
        let chest = stage.world.ragdoll_rigid(ragdoll, CHEST).unwrap().unwrap();
        stage
            .world
            .apply_rigid_impulse(
                chest,
                [4.0, 0.0, 20.0].map(|part| part * scale.powf(3.5)),
                stage.place_of(chest).into(),
            )
            .unwrap();
        let worst = (0..1200).map(|_| dislocation(&desc, &poses(stage.run(1), ragdoll))).fold(0.0, f64::max);
        assert!(worst < 0.02 * scale, "{worst} at {scale}");
        assert!(poses(&stage, ragdoll).iter().all(|pose| (0.03..0.6).contains(&(pose.position[1] / scale))));
        let before = poses(&stage, ragdoll);
        for (own, last) in poses(stage.run(60), ragdoll).iter().zip(before) {
            assert_abs_diff_eq!(&own.position[..], &last.position[..], epsilon = 2e-3 * scale);
        }
    }
}

#[test]
fn its_limbs_stay_on_when_it_clips_an_edge_at_30_metres_a_second() {
    let (mut stage, desc) = (Stage::weightless(), humanoid([0.0; 3], 1.0, true));
    stage.solid(Shape::Box { size: [1.0; 3] }, [1.1, 1.4, 3.0]);
    let ragdoll = stage.world.add_ragdoll(&desc).unwrap();
    for frame in 0..3 {
        stage
            .world
            .animate_ragdoll(ragdoll, &bowed(&desc, 0.0, Vector::z() * 0.5 * f64::from(frame)))
            .unwrap();
        stage.run(1);
    }
    stage.world.release_ragdoll(ragdoll).unwrap();
    let gaps: Vec<_> = (0..30).map(|_| dislocation(&desc, &poses(stage.run(1), ragdoll))).collect();
    assert!(gaps.iter().all(|&gap| gap < 0.05) && gaps[29] < 0.003, "{gaps:?}");
    assert!(poses(&stage, ragdoll)[0].position[2] > 10.0);
}

#[test]
fn it_leaves_an_animation_with_no_jump_and_with_its_speed_and_goes_back() {
    let (mut stage, desc) = (Stage::weightless(), humanoid([0.0; 3], 1.0, true));
    let ragdoll = stage.world.add_ragdoll(&desc).unwrap();
    for _ in 0..2 {
        let animation = |frame: u32| bowed(&desc, 0.25, Vector::x() * (f64::from(frame) / 60.0));
        let is_at = |stage: &Stage, frame: u32, epsilon: f64| {
            for (own, wanted) in poses(stage, ragdoll).iter().zip(animation(frame)) {
                assert_abs_diff_eq!(&own.position[..], &wanted.position[..], epsilon = epsilon);
            }
        };
        for frame in 0..5 {
            stage.world.animate_ragdoll(ragdoll, &animation(frame)).unwrap();
            is_at(stage.run(1), frame, 1e-9);
        }
        stage.world.drive_ragdoll(ragdoll, &animation(0), 5.0).unwrap();
        is_at(&stage, 4, 1e-9);
        is_at(stage.run(30), 34, 1e-3);
        stage.world.release_ragdoll(ragdoll).unwrap();
        // The limp spine straightens.
        let now = poses(stage.run(200), ragdoll);
        assert!(rotation(&now[0]).angle_to(&rotation(&now[CHEST as usize])) < 0.05);
    }
}

#[test]
fn it_is_driven_to_a_pose_and_carries_its_flesh() {
    let (mut stage, desc) = (Stage::new(), humanoid([0.0; 3], 1.0, true));
    let ragdoll = stage.world.add_ragdoll(&desc).unwrap();
    let rigids: Vec<_> = (0..13).flat_map(|bone| stage.world.ragdoll_rigid(ragdoll, bone).unwrap()).collect();
    let stand = stage
        .world
        .add_joint(
            rigids[0],
            None,
            &with(|own: &mut JointDesc| (own.kind, own.anchor) = (JointKind::Fixed, [0.0, 1.0, 0.0])),
        )
        .unwrap();
    let flesh = stage
        .add_with(&block([0.2; 3], [2; 3], 1e5), [-0.1, 1.25, -0.36], |own| own.damping.stiffness = 0.02);
    stage
        .world
        .attach_to_rigid(
            flesh,
            rigids[1],
            &with(|own: &mut AttachmentDesc| (own.point, own.radius) = ([0.0, 1.35, -0.16], 0.11)),
        )
        .unwrap();
    stage.world.drive_ragdoll(ragdoll, &bowed(&desc, 0.2, Vector::zeros()), 10.0).unwrap();
    assert_abs_diff_eq!(
        rotation(&poses(stage.run(240), ragdoll)[CHEST as usize]).scaled_axis(),
        Vector::x() * 0.6,
        epsilon = 0.02
    );
    let mass: f64 = rigids.iter().map(|&own| stage.world.rigid_mass(own).unwrap().mass).sum();
    assert_relative_eq!(
        stage.world.joint_info(stand).unwrap().force[1],
        (mass + 8.0) * G,
        max_relative = 0.02
    );
    assert_eq!(stage.world.remove_rigid(rigids[0]).unwrap_err().parameter(), Some("rigid"));
    stage.world.remove_ragdoll(ragdoll).unwrap();
    assert!(stage.world.joint_info(stand).is_err() && stage.run(30).velocity(flesh).y < -4.0);
}

#[test]
fn thirty_fall_in_a_heap_and_stay_whole() {
    let (mut stage, descs) = (Stage::new(), heap(30, true));
    stage.ground();
    let all: Vec<_> = descs.iter().map(|desc| stage.world.add_ragdoll(desc).unwrap()).collect();
    stage.run(300);
    for (desc, ragdoll) in descs.iter().zip(all) {
        let now = poses(&stage, ragdoll);
        assert!(
            dislocation(desc, &now) < 0.005 && now.iter().all(|pose| (0.02..2.0).contains(&pose.position[1]))
        );
    }
}
