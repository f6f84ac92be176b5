//! Each refusal names its cause, and leaves the world as it was.

use sinew::ElementKind::Tet;
use sinew::{
    Asset, AssetDesc, BodyDesc, ColliderDesc, Curve, Error, ErrorKind, GrabDesc, GuideDesc, Integrator,
    Material, MaterialModel, Pose, Shape, Solver, VolumeMesh, World, WorldDesc,
};

use crate::scene::*;

const NAN: [f64; 3] = [0.0, f64::NAN, 0.0];

#[track_caller]
fn refused<T>(result: Result<T, Error>, kind: ErrorKind, cause: &str) {
    let error = result.err().expect("the call is refused");
    assert!(error.kind() == kind && error.to_string().contains(cause), "{:?}: {error}", error.kind());
}

#[track_caller]
fn invalid<T>(result: Result<T, Error>, cause: &str) {
    refused(result, ErrorKind::InvalidArgument, cause);
}

#[test]
fn bad_materials_meshes_and_worlds_are_refused() {
    invalid(Material::new(1e6, 0.7, 1000.0), "poisson = 0.7");
    invalid(Material::new(f64::NAN, 0.3, 1000.0), "young = NaN");
    invalid(Material::new(1e6, 0.3, -1.0), "density = -1");
    invalid(VolumeMesh::new(vec![[0.0; 3]; 4], vec![[0, 1, 2, 4]], vec![]), "node 4");
    invalid(VolumeMesh::new(vec![NAN; 4], vec![[0, 1, 2, 3]], vec![]), "node 0");
    refused(VolumeMesh::cuboid([1.0; 3], [90_000; 3], Tet), ErrorKind::LimitExceeded, "cells");

    let of = |count| with(|desc: &mut AssetDesc| desc.materials = vec![Material::default(); count]);
    invalid(Asset::new(cube_mesh(Tet, 1), &of(0)), "material is needed");
    invalid(Asset::new(cube_mesh(Tet, 1), &of(2)), "2 entries");
    invalid(
        Asset::new(VolumeMesh::new(vec![[0.0; 3]; 4], vec![[0, 1, 2, 3]], vec![]).unwrap(), &of(1)),
        "no element with a volume",
    );

    invalid(World::new(&with(|world: &mut WorldDesc| world.step = 0.0)), "step = 0");
    invalid(World::new(&with(|world: &mut WorldDesc| world.max_steps = 0)), "max_steps");
    refused(
        World::new(&with(|world: &mut WorldDesc| world.threads = 1 << 20)),
        ErrorKind::LimitExceeded,
        "threads",
    );
}

#[test]
fn refused_calls_leave_the_motion_bit_for_bit_the_same() {
    let [mut scene, mut untouched] =
        [(); 2].map(|()| Scene::beam(Tet, [5, 1, 1], material(1e6, 0.3), |_| {}));
    let Scene { world, body, asset } = scene.run(5);
    let (body, up) = (*body, [0.0, 1.0, 0.0]);
    let mut add = |change: fn(&mut BodyDesc)| world.add_body(asset, &with(change));
    invalid(add(|body| body.pins = vec![24]), "node 24");
    invalid(add(|body| body.start = vec![NAN; 24]), "start");
    invalid(add(|body| body.start = vec![[0.0; 3]]), "1 entries for 24 nodes");
    invalid(add(|body| body.pose.rotation = [0.0; 4]), "rotation");
    invalid(add(|body| body.spin = NAN), "spin");
    invalid(add(|body| body.friction = -1.0), "friction");
    invalid(add(|body| body.damping.stiffness = -1.0), "damping.stiffness");
    invalid(add(|body| body.iterations = Some(0)), "iterations");
    let flat =
        with(|collider: &mut ColliderDesc| collider.shape = Shape::Plane { normal: [0.0; 3], offset: 0.0 });
    invalid(world.add_collider(&flat), "normal is zero");
    invalid(world.set_gravity(NAN), "gravity");
    invalid(world.advance(-1.0), "elapsed");
    invalid(world.advance(f64::INFINITY), "elapsed");
    invalid(world.apply_force(body, NAN), "force");
    invalid(world.apply_impulse(body, [1e12, 0.0, 0.0]), "m/s");
    invalid(world.apply_node_forces(body, &[20, 21], &[up, NAN]), "entry 1");
    invalid(world.apply_node_impulses(body, &[20, 21], &[up, [1e12; 3]]), "m/s");
    invalid(world.apply_node_impulses(body, &[20, 21], &[up]), "1 entries for 2 nodes");
    invalid(world.add_pins(body, &[20, 99]), "node 99");
    invalid(world.move_pins(body, &[0, 20], &[up, up]), "not pinned");
    invalid(world.move_pins(body, &[0, 1], &[up, NAN]), "positions");
    invalid(world.remove_pins(body, &[0, 20]), "not pinned");
    invalid(world.add_grab(body, &with(|grab: &mut GrabDesc| grab.stiffness = 0.0)), "stiffness");
    invalid(world.teleport(body, &Pose { position: NAN, ..Pose::default() }), "position");
    assert_eq!(scene.run(5).positions(), untouched.run(10).positions());
}

#[test]
fn id_stays_stale_after_its_slot_is_used_again() {
    let Scene { mut world, body, asset } = Scene::cube(Tet, 1, material(1e6, 0.3), |_| {});
    let grab = world.add_grab(body, &GrabDesc::default()).unwrap();
    world.remove_body(body).unwrap();
    let next = world.add_body(&asset, &BodyDesc::default()).unwrap();
    refused(world.body_info(body), ErrorKind::StaleId, "body id is stale");
    refused(world.move_grab(grab, [0.0; 3]), ErrorKind::StaleId, "grab id is stale");
    assert_eq!(world.body_info(next).unwrap().node_count, 8);
}

#[test]
fn greatest_force_that_is_allowed_leaves_every_position_finite() {
    for young in [1.0, 1e13] {
        let mut scene = Scene::cube(Tet, 2, material(young, 0.3), |_| {}).on_ground();
        for _ in 0..30 {
            scene
                .world
                .apply_node_forces(scene.body, &[0, 5], &[[1e18, -1e18, 0.0], [0.0, 1e18, 1e18]])
                .unwrap();
            assert!(
                scene.run(1).positions().iter().all(|position| position.norm().is_finite())
                    && scene.top_speed().is_finite()
            );
        }
    }
}

#[test]
fn a_combination_that_cannot_work_names_what_would() {
    let make = |stuff: fn(&mut Material), body: fn(&mut BodyDesc)| {
        let asset =
            Asset::new(cube_mesh(Tet, 1), &with(|desc: &mut AssetDesc| desc.materials = vec![with(stuff)]))?;
        World::new(&WorldDesc::default())?.add_body(&asset, &with(body))
    };
    let (projective, sweeps) = (
        |body: &mut BodyDesc| body.solver = Solver::Projective,
        |body: &mut BodyDesc| body.solver = Solver::PositionBased,
    );
    invalid(
        make(|it| it.model = MaterialModel::Stvk, projective),
        "use corotated or arap, or the auto, quasi-newton",
    );
    invalid(make(|it| it.model = MaterialModel::Spline, sweeps), "position-based cannot express");
    invalid(make(|it| it.fibre.young = 1e6, sweeps), "fibres or a strain limit (use projective");
    invalid(make(|it| it.poisson = 0.5, |_| {}), "0.5 needs the position-based solver");
    invalid(
        make(|it| (it.model, it.poisson) = (MaterialModel::NeoHookean, -0.2), |_| {}),
        "use the corotated or stvk",
    );
    invalid(make(|_| {}, |body| body.solver = Solver::Static), "pin it, or use the auto");
    invalid(
        make(|_| {}, |body| (body.solver, body.pins) = (Solver::Static, vec![0, 1])),
        "not all on one line",
    );
    invalid(make(|_| {}, |body| body.settled = true), "settled needs pins");
    invalid(
        make(|_| {}, |body| (body.solver, body.integrator) = (Solver::PositionBased, Integrator::Newmark)),
        "use bdf2",
    );
    invalid(make(|_| {}, |body| body.history = 33), "history = 33");
    invalid(Curve::new(&[[1.2, 0.3], [1.4, 0.2]]), "does not increase from [1.2, 0.3] to [1.4, 0.2]");
    invalid(Curve::new(&[[0.5, 0.1]]), "does not increase from [0.5, 0.1] to [1.0, 0.0]");
    invalid(Curve::new(&[[f64::NAN, 0.1]]), "NaN");
    invalid(World::new(&with(|world: &mut WorldDesc| world.max_substeps = 3)), "power of two");

    let Scene { mut world, body, asset } = Scene::cube(Tet, 1, Material::default(), |_| {});
    invalid(world.set_activation(body, &[0.5]), "fibre.young");
    invalid(world.add_guides(body, &[8], &GuideDesc::default()), "node 8");
    invalid(world.add_guides(body, &[0], &with(|guide: &mut GuideDesc| guide.axis = [0.0; 3])), "axis");
    let few =
        with(|desc: &mut AssetDesc| (desc.materials, desc.fibres) = (asset.materials().to_vec(), vec![NAN]));
    invalid(Asset::new(cube_mesh(Tet, 1), &few), "1 entries for 6 elements");
}
