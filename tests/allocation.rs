//! A steady step allocates nothing, on any thread, and a world knows how much memory it holds.
//!
//! This is a program of its own with one test, as it counts every allocation.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering};

use sinew::{
    Asset, AssetDesc, BodyDesc, ColliderDesc, ElementKind, Form, GrabDesc, Integrator, Jobs, Log, Material,
    MaterialModel, Shape, Solver, SurfaceMesh, VolumeMesh, World, WorldDesc,
};

struct Counting;

static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);
static BYTES: AtomicUsize = AtomicUsize::new(0);

// SAFETY: every call goes on to the system's allocator unchanged. Growing goes through `alloc`.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.fetch_add(1, Ordering::Relaxed);
        BYTES.fetch_add(layout.size(), Ordering::Relaxed);
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        BYTES.fetch_sub(layout.size(), Ordering::Relaxed);
        // SAFETY: the caller's promises are the same.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn the_allocator_agrees() -> sinew::Result<()> {
    frames_with_contacts_events_pins_grabs_forces_and_reads_allocate_nothing()?;
    no_solver_material_or_integrator_allocates()?;
    thin_and_plastic_bodies_allocate_nothing()?;
    a_world_reports_what_it_holds()
}

fn thin_and_plastic_bodies_allocate_nothing() -> sinew::Result<()> {
    let mut world = World::new(&WorldDesc::default())?;
    world.set_wind([0.0, 0.0, 5.0], 1.2)?;
    let sheet = || SurfaceMesh::rectangle([1.0; 2], [6; 2]).map(sinew::Mesh::from);
    let bodies = [
        (sheet()?, Form::Sheet, Solver::Auto, None),
        (sheet()?, Form::Sheet, Solver::QuasiNewton, Some(0.01)),
        (sheet()?, Form::Clusters, Solver::Auto, None),
        (VolumeMesh::rope(1.0, 10, 0.01)?.into(), Form::Solid, Solver::Auto, None),
        (
            VolumeMesh::cuboid([1.0; 3], [2; 3], ElementKind::Hex)?.into(),
            Form::Solid,
            Solver::Auto,
            Some(0.001),
        ),
    ];
    for (index, (mesh, form, solver, yield_strain)) in (0_u32..).zip(bodies) {
        let (mut stuff, mut body, mut material) =
            (AssetDesc::default(), BodyDesc::default(), Material::default());
        (material.yield_strain, material.tear_strain) =
            (yield_strain, (form != Form::Clusters).then_some(50.0));
        (stuff.form, stuff.materials) = (form, vec![material]);
        (body.solver, body.pins, body.pose.position[2]) = (solver, vec![0, 1], 5.0 * f64::from(index));
        world.add_body(&Asset::new(mesh, &stuff)?, &body)?;
    }
    (0..3).for_each(|_| world.step());
    let before = ALLOCATIONS.load(Ordering::Relaxed);
    (0..10).for_each(|_| world.step());
    assert_eq!(ALLOCATIONS.load(Ordering::Relaxed), before);
    Ok(())
}

fn no_solver_material_or_integrator_allocates() -> sinew::Result<()> {
    let mut settings = WorldDesc::default();
    (settings.sleep, settings.max_substeps, settings.step_budget) = (false, 4, Some(1e3));
    let (mut world, mut muscles) = (World::new(&settings)?, Vec::new());
    let solvers =
        [Solver::QuasiNewton, Solver::Newton, Solver::Static, Solver::Projective, Solver::PositionBased];
    for (index, solver) in (0_u32..).zip(solvers) {
        let (mut stuff, mut body, mut material) =
            (AssetDesc::default(), BodyDesc::default(), Material::default());
        (body.solver, body.pins, body.damping.stiffness) = (solver, (0..9).collect(), 0.01);
        body.pose.position[2] = 3.0 * f64::from(index);
        if index < 3 {
            (material.model, material.fibre.young, stuff.nodal_volume) =
                (MaterialModel::NeoHookean, 1e6, true);
            body.integrator = if index == 0 { Integrator::Newmark } else { Integrator::Midpoint };
        }
        stuff.materials.push(material);
        let body = world
            .add_body(&Asset::new(VolumeMesh::cuboid([1.0; 3], [2; 3], ElementKind::Tet)?, &stuff)?, &body)?;
        muscles.extend((index < 3).then_some(body));
    }
    world.step();
    let before = ALLOCATIONS.load(Ordering::Relaxed);
    for frame in 0..20 {
        muscles.iter().try_for_each(|&body| world.set_activation(body, &[f64::from(frame) / 20.0]))?;
        world.step();
    }
    assert_eq!((ALLOCATIONS.load(Ordering::Relaxed), world.timings().substeps), (before, 4));
    Ok(())
}

/// Each thing is added in such bulk that it would be missed.
fn a_world_reports_what_it_holds() -> sinew::Result<()> {
    let start = BYTES.load(Ordering::Relaxed);
    // It counts its own size too, as a C host has it on the heap.
    let mut world = Box::new(World::new(&WorldDesc::default())?);
    let check = |world: &World, after: &str| {
        let (reported, held) = (world.memory().total, BYTES.load(Ordering::Relaxed) - start);
        assert!(reported.abs_diff(held) <= held / 200, "{reported} of {held} bytes after {after}");
    };
    let mut ground = ColliderDesc::default();
    ground.shape = Shape::HeightField { counts: [30; 2], spacing: [0.5; 2], heights: vec![0.0; 900] };
    world.add_collider(&ground)?;
    ground.shape = Shape::DistanceField { counts: [30; 3], spacing: 0.01, distances: vec![-1.0; 27_000] };
    world.add_collider(&ground)?;
    drop(ground);
    check(&world, "colliders");
    for skinned in [false, true] {
        let (cells, mut stuff) =
            (VolumeMesh::cuboid([0.3; 3], [4; 3], ElementKind::Tet)?, AssetDesc::default());
        let surface = SurfaceMesh::new(cells.nodes().to_vec(), cells.boundary_triangles())?;
        (stuff.materials, stuff.voxels) = (vec![Material::default()], 4);
        let asset = if skinned { Asset::new(surface, &stuff)? } else { Asset::new(cells, &stuff)? };
        for level in 0..4 {
            let mut body = BodyDesc::default();
            body.pose.position = [1.0 + f64::from(skinned), 0.3 * f64::from(level), 1.0];
            body.damping.stiffness = 0.01;
            body.solver =
                [Solver::Auto, Solver::Newton, Solver::Projective, Solver::PositionBased][level as usize];
            world.add_body(&asset, &body)?;
        }
    }
    check(&world, "bodies");
    (0..20).for_each(|_| world.step());
    world.closest_point([0.0; 3], f64::INFINITY, u32::MAX)?;
    check(&world, "steps");
    Ok(())
}

fn frames_with_contacts_events_pins_grabs_forces_and_reads_allocate_nothing() -> sinew::Result<()> {
    for (threads, jobs) in [(1, None), (3, None), (4, Some(Jobs::new(|count, job| (0..count).for_each(job))))]
    {
        let mut settings = WorldDesc::default();
        (settings.threads, settings.jobs, settings.log) = (threads, jobs, Some(Log::new(|_, _| {})));
        let mut world = World::new(&settings)?;
        world.add_collider(&ColliderDesc::default())?;
        let mut bodies = Vec::new();
        for (index, young) in (0_u32..).zip([1e3, 1e6, 2e11, 1e5, 1e7]) {
            let (mut stuff, mut body) = (AssetDesc::default(), BodyDesc::default());
            stuff.materials.push(Material::new(young, 0.3, 1000.0)?);
            let kind = if index % 2 == 0 { ElementKind::Tet } else { ElementKind::Hex };
            (body.pose.position, body.spin, body.damping.stiffness) =
                ([0.9 * f64::from(index), 1.0, 0.0], [2.0, 0.0, 1.0], 0.01 * f64::from(index % 2));
            body.pins = (0..index.saturating_sub(2).pow(3)).collect();
            bodies.push(world.add_body(
                &Asset::new(VolumeMesh::cuboid([1.0; 3], [index + 1; 3], kind)?, &stuff)?,
                &body,
            )?);
        }
        let mut grab = world.add_grab(bodies[1], &GrabDesc::default())?;

        let mut before = 0;
        for frame in 0..400 {
            // Room for contacts grows as they come, so the motion is played twice and counted the second time.
            if frame % 200 == 0 {
                world.step();
                bodies.iter().try_for_each(|&body| world.reset(body))?;
                grab = world.add_grab(bodies[1], &GrabDesc::default())?;
                world.apply_node_forces(bodies[2], &[0], &[[1.0; 3]])?;
                before = ALLOCATIONS.load(Ordering::Relaxed);
            }
            let frame = frame % 200;
            let sway = [0.2 * (f64::from(frame) / 10.0).sin(), 1.0, 0.0];
            world.move_grab(grab, sway)?;
            world.move_pins(bodies[3], &[0], &[sway])?;
            world.move_pins(bodies[4], &[0], &[sway])?;
            world.apply_node_forces(bodies[2], &[1], &[sway])?;
            world.apply_impulse(bodies[0], sway)?;
            if frame % 2 == 0 {
                world.step();
                world.interpolate(0.5)?;
            } else {
                world.advance(if frame % 50 == 1 { 1.0 } else { 0.025 })?;
            }
            while world.poll_event().is_some() {}
            assert!(world.contacts(bodies[0])?.all(|contact| contact.force[1].is_finite()));
            assert!(
                world.positions(bodies[0])?.chain(world.velocities(bodies[1])?).flatten().all(f64::is_finite)
            );
        }
        assert!(before > 0);
        assert_eq!(ALLOCATIONS.load(Ordering::Relaxed), before, "on {threads} threads");
    }
    Ok(())
}
