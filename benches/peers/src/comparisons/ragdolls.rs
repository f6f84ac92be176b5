//! Thirty ragdolls fall in a heap. Both engines have the same capsules, joints and limits, and nothing sleeps.

#[path = "../../../support/humanoid.rs"]
mod humanoid;

use std::time::{Duration, Instant};

use rapier3d::prelude::{
    ColliderBuilder, GenericJointBuilder, JointAxesMask, JointAxis, PhysicsWorld, RigidBodyBuilder, Rotation,
    Vector,
};
use sinew::{ColliderDesc, RagdollDesc, World, WorldDesc};

use self::humanoid::{CHEST, heap};
use crate::Result;

const COUNT: u32 = 30;
const FRAMES: usize = 240;
const RUNS: usize = 5;

/// It takes a step, and gives the time of that and then every bone's place and rotation.
type Stepper = Box<dyn FnMut() -> Result<(Duration, Vec<(Vector, Rotation)>)>>;

pub fn compare() -> Result<()> {
    let engines =
        [("Rapier", 4), ("Rapier", 8), ("Rapier", 16), ("Sinew", 4), ("Sinew", 8), ("Sinew with a rod", 8)];
    let (mut best, mut gaps) = (engines.map(|_| [Duration::MAX; FRAMES]), engines.map(|_| [0.0; FRAMES]));
    for (index, &(name, substeps)) in (0..RUNS).flat_map(|_| engines.iter().enumerate()) {
        let descs = heap(COUNT, name.ends_with("rod"));
        let mut step = if name == "Rapier" { rapier(&descs, substeps) } else { sinew(&descs, substeps)? };
        for (best, gap) in best[index].iter_mut().zip(&mut gaps[index]) {
            let (time, poses) = step()?;
            (*best, *gap) = (time.min(*best), separation(&descs, &poses));
        }
    }
    println!("\nragdolls: {COUNT}, {FRAMES} frames, one thread, Rapier {}", rapier3d::VERSION);
    println!("| Engine | Substeps | ms a frame | Each frame's worst joint, mm: mean | worst |");
    for (((name, substeps), best), gaps) in engines.iter().zip(best).zip(gaps) {
        let time = 1e3 * best.iter().sum::<Duration>().as_secs_f64() / FRAMES as f64;
        let (mean, worst) = (gaps.iter().sum::<f32>() / FRAMES as f32, gaps.into_iter().fold(0.0, f32::max));
        println!("| {name} | {substeps} | {time:.3} | {:.2} | {:.1} |", 1e3 * mean, 1e3 * worst);
    }
    Ok(())
}

fn vector(parts: [f64; 3]) -> Vector {
    Vector::from_array(parts.map(|part| part as f32))
}

/// The worst over the joints of the limbs and the head.
fn separation(descs: &[RagdollDesc], poses: &[(Vector, Rotation)]) -> f32 {
    let mut worst = 0.0_f32;
    for (desc, poses) in descs.iter().zip(poses.chunks(descs[0].bones.len())) {
        for (bone, own) in desc.bones.iter().zip(poses).skip(CHEST as usize + 1) {
            let parent = bone.parent.unwrap_or(0) as usize;
            let rest = vector(bone.pose.position) - vector(desc.bones[parent].pose.position);
            worst = worst.max((poses[parent].0 + poses[parent].1 * rest - own.0).length());
        }
    }
    worst
}

fn sinew(descs: &[RagdollDesc], substeps: u32) -> Result<Stepper> {
    let mut settings = WorldDesc::default();
    (settings.sleep, settings.rigid_substeps) = (false, substeps);
    let mut world = World::new(&settings)?;
    world.add_collider(&ColliderDesc::default())?;
    let ids = descs.iter().map(|desc| world.add_ragdoll(desc)).collect::<sinew::Result<Vec<_>>>()?;
    Ok(Box::new(move || {
        let (start, mut poses) = (Instant::now(), Vec::new());
        world.step();
        let time = start.elapsed();
        for &id in &ids {
            poses.extend(world.ragdoll_poses(id)?.map(|own| {
                (vector(own.position), Rotation::from_array(own.rotation.map(|part| part as f32)))
            }));
        }
        Ok((time, poses))
    }))
}

/// Its joints are not damped, which spares it the rows that Sinew has for that.
fn rapier(descs: &[RagdollDesc], substeps: u32) -> Stepper {
    let (mut world, mut bodies) = (PhysicsWorld::new(), Vec::new());
    (world.gravity, world.integration_parameters.num_solver_iterations) =
        (Vector::Y * -9.81, substeps as usize);
    world.insert_collider(ColliderBuilder::cuboid(50.0, 0.5, 50.0).translation(Vector::Y * -0.5), None);
    for desc in descs {
        let first = bodies.len();
        for bone in &desc.bones {
            let body = RigidBodyBuilder::dynamic().translation(vector(bone.pose.position)).can_sleep(false);
            let capsule =
                ColliderBuilder::capsule_from_endpoints(Vector::ZERO, vector(bone.tip), bone.radius as f32);
            let own = world.insert(body, capsule.density(desc.density as f32)).0;
            bodies.push(own);
            let Some(parent) = bone.parent.map(|parent| parent as usize) else { continue };
            let joint = match bone.hinge {
                Some(_) => GenericJointBuilder::new(JointAxesMask::LOCKED_REVOLUTE_AXES),
                None => GenericJointBuilder::new(JointAxesMask::LOCKED_SPHERICAL_AXES)
                    .coupled_axes(JointAxesMask::ANG_Y | JointAxesMask::ANG_Z)
                    .limits(JointAxis::AngY, [0.0, bone.swing as f32]),
            };
            let axis = vector(bone.hinge.unwrap_or(bone.tip)).normalize();
            let anchor = vector(bone.pose.position) - vector(desc.bones[parent].pose.position);
            let joint =
                joint.local_axis1(axis).local_axis2(axis).local_anchor1(anchor).contacts_enabled(false);
            world.insert_impulse_joint(
                bodies[first + parent],
                own,
                joint.limits(JointAxis::AngX, bone.range.map(|end| end as f32)),
            );
        }
        // The parts of the spine that overlap at rest.
        for [lower, upper] in [[0, 2], [0, 3], [1, 3]] {
            world.insert_impulse_joint(
                bodies[first + lower],
                bodies[first + upper],
                GenericJointBuilder::new(JointAxesMask::empty()).contacts_enabled(false),
            );
        }
    }
    Box::new(move || {
        let start = Instant::now();
        world.step();
        let time = start.elapsed();
        Ok((
            time,
            bodies
                .iter()
                .map(|&own| (world.bodies[own].translation(), *world.bodies[own].rotation()))
                .collect(),
        ))
    })
}
