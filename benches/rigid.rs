//! The rod against ball joints, as in Lewin's chapter 7, and the cost of ragdolls against their count. It runs on one thread.

#[path = "support/humanoid.rs"]
mod humanoid;

use nalgebra::{Quaternion, UnitQuaternion, Vector3};
use sinew::{ColliderDesc, JointDesc, JointKind, Pose, Result, RigidDesc, RigidMotion, World, WorldDesc};

use self::humanoid::{CHEST, heap, humanoid};

fn main() -> Result<()> {
    println!("| Joint | ns a joint and substep |\n| --- | --- |");
    for (name, kind, is_full) in [
        ("Ball", JointKind::Ball, false),
        ("Ball with limits and a drive", JointKind::Ball, true),
        ("Rod", JointKind::Rod, true),
    ] {
        println!(
            "| {name} | {:.1} |",
            1e9 * (substep_time(kind, is_full, true)? - substep_time(kind, is_full, false)?)
        );
    }
    println!(
        "\n| Spine, at 20 substeps | Mean dislocation as it bends, mm | In the heap | Chest's shift under 2,000 N, mm |\n| --- | --- | --- | --- |"
    );
    for (name, has_rod) in [("Three balls", false), ("Rod", true)] {
        let [bending, heaped] = [1, 30].map(|count| dislocation(count, has_rod));
        println!(
            "| {name} | {:.4} | {:.4} | {:.1} |",
            1e3 * bending?,
            1e3 * heaped?,
            1e3 * shift_under_load(has_rod)?
        );
    }
    println!("\n| Ragdolls | µs a ragdoll and step | kB a ragdoll |\n| --- | --- | --- |");
    for count in [30, 90, 300] {
        let (mut world, mut time) = (world(8)?, 0.0);
        world.add_collider(&ColliderDesc::default())?;
        heap(count, true).iter().try_for_each(|desc| world.add_ragdoll(desc).map(drop))?;
        for _ in 0..240 {
            world.step();
            time += world.timings().total.as_secs_f64() / 240.0;
        }
        println!(
            "| {count} | {:.1} | {:.0} |",
            1e6 * time / f64::from(count),
            world.memory().total as f64 / 1e3 / f64::from(count)
        );
    }
    Ok(())
}

fn world(substeps: u32) -> Result<World> {
    let mut desc = WorldDesc::default();
    (desc.sleep, desc.rigid_substeps) = (false, substeps);
    World::new(&desc)
}

/// For each body of a hanging chain. Without `is_full_length`, a substep's share of all but the substeps.
fn substep_time(kind: JointKind, is_full: bool, is_full_length: bool) -> Result<f64> {
    let (mut world, mut last, count) = (world(if is_full_length { 201 } else { 1 })?, None, 256);
    for link in (1..=count).map(f64::from) {
        let (mut rigid, mut joint) = (RigidDesc::default(), JointDesc::default());
        (rigid.motion, rigid.state.pose.position[1]) = (RigidMotion::Dynamic, -link);
        (joint.kind, joint.anchor[1], joint.anchor_b) =
            (kind, -link, (kind == JointKind::Rod).then_some([0.0, 1.0 - link, 0.0]));
        if is_full {
            (joint.swing, joint.drive) = (Some(1.0), Some(Default::default()));
        }
        let own = world.add_rigid(&rigid)?;
        world.add_joint(own, last.replace(own), &joint)?;
    }
    let times = (0..30).map(|_| {
        world.step();
        world.timings().solve.as_secs_f64()
    });
    Ok(times.fold(f64::INFINITY, f64::min) / f64::from(200 * count))
}

fn hold_hips(world: &mut World, ragdoll: sinew::RagdollId) -> Result<()> {
    world
        .ragdoll_rigid(ragdoll, 0)?
        .map_or(Ok(()), |hips| world.set_rigid_motion(hips, RigidMotion::Kinematic))
}

/// Figure 7.5: the total over a ragdoll's joints. One alone has its hips held, and gravity from the side.
fn dislocation(count: u32, has_rod: bool) -> Result<f64> {
    let (mut world, descs, mut total) = (world(20)?, heap(count, has_rod), 0.0);
    let ids = descs.iter().map(|desc| world.add_ragdoll(desc)).collect::<Result<Vec<_>>>()?;
    if count == 1 {
        world.set_gravity([3.0, 0.0, 9.3])?;
        hold_hips(&mut world, ids[0])?;
    } else {
        world.add_collider(&ColliderDesc::default())?;
    }
    for _ in 0..240 {
        world.step();
        for &id in &ids {
            for bone in 0..descs[0].bones.len() as u32 {
                total += world
                    .ragdoll_joint(id, bone)?
                    .map_or(Ok(0.0), |joint| world.joint_info(joint).map(|own| own.separation))?;
            }
        }
    }
    Ok(total / f64::from(240 * count))
}

/// Figure 7.6: the hips are held, and the drives are as stiff as the solver lets them be.
fn shift_under_load(has_rod: bool) -> Result<f64> {
    let (mut world, desc) = (world(20)?, humanoid([0.0; 3], 1.0, has_rod));
    let (ragdoll, rest): (_, Vec<Pose>) =
        (world.add_ragdoll(&desc)?, desc.bones.iter().map(|bone| bone.pose).collect());
    world.drive_ragdoll(ragdoll, &rest, 1e3)?;
    hold_hips(&mut world, ragdoll)?;
    let tip = |pose: Pose| {
        Vector3::from(pose.position)
            + UnitQuaternion::new_normalize(Quaternion::from(pose.rotation)) * Vector3::y() * 0.12
    };
    let (mut worst, Some(chest)) = (0.0_f64, world.ragdoll_rigid(ragdoll, CHEST)?) else {
        return Ok(f64::NAN);
    };
    for _ in 0..120 {
        world.apply_rigid_impulse(chest, [0.0, 0.0, 2000.0 / 60.0], tip(world.rigid_pose(chest)?).into())?;
        world.step();
        worst = worst.max((tip(world.rigid_pose(chest)?) - tip(rest[CHEST as usize])).norm());
    }
    Ok(worst)
}
