//! What a reduced body costs against the whole mesh, and how far it errs. It runs on one thread.
//!
//! `cargo bench --bench reduced -- MESH PINS.bou` adds a mesh of your own, of 10 MPa.

use std::time::Instant;

use sinew::{
    Asset, AssetDesc, BodyDesc, ColliderDesc, ElementKind, Material, MaterialModel, Mesh, ReductionDesc,
    Result, VolumeMesh, World, WorldDesc,
};

const FRAMES: usize = 120;

fn main() -> Result<()> {
    let mut meshes = Vec::new();
    if let [mesh, pins] = &std::env::args().skip(1).filter(|it| it != "--bench").collect::<Vec<_>>()[..] {
        meshes.push(("Given".to_owned(), Mesh::read(mesh)?, sinew::read_pins(pins)?, (1e7, 0.45)));
    }
    for cells in [[30, 6, 6], [100, 16, 16]] {
        let mesh = VolumeMesh::cuboid([1.0, 0.2, 0.2], cells, ElementKind::Tet)?;
        let pins = (0..).zip(mesh.nodes()).filter(|(_, node)| node[0] == 0.0).map(|(node, _)| node).collect();
        meshes.push((format!("Beam of {} tets", mesh.tets().len()), mesh.into(), pins, (1e6, 0.3)));
    }
    println!(
        "| Mesh | Method | Full step, ms | Reduced, µs | Ratio | With `u = Uq` | Cook, in full steps | Worst node's error | Points | Their error | Body, kB |"
    );
    println!("{}|", "| --- ".repeat(11));
    for (name, mesh, pins, (young, poisson)) in meshes {
        for (method, model) in
            [("Polynomial", MaterialModel::Stvk), ("Cubature", MaterialModel::StableNeoHookean)]
        {
            let (whole, mut desc, mut body) =
                (build(mesh.clone(), young, poisson, model)?, ReductionDesc::default(), BodyDesc::default());
            (desc.pins, desc.threads, body.pins) = (pins.clone(), 1, pins.clone());
            let start = Instant::now();
            let reduced = whole.reduced(&desc)?;
            let cook = start.elapsed().as_secs_f64();
            let (full, small) = (run(&whole, &body, false)?, run(&reduced, &BodyDesc::default(), false)?);
            let furthest = |others: &mut dyn Iterator<Item = &[f64; 3]>| {
                let way = |(own, other): (&[f64; 3], &[f64; 3])| {
                    (0..3).map(|axis| (own[axis] - other[axis]).powi(2)).sum::<f64>()
                };
                full.trace.iter().zip(others).map(way).fold(0.0, f64::max).sqrt()
            };
            let (points, error) =
                reduced.reduction().map_or((0, 0.0), |own| (own.cubature_points, own.cubature_error));
            println!(
                "| {name} | {method} | {:.2} | {:.1} | {:.0} | {:.0} | {:.0} | {:.1}% | {points} | {:.1}% | {:.1} |",
                1e3 * full.step,
                1e6 * small.step,
                full.step / small.step,
                (full.step + full.read) / (small.step + small.read),
                cook / full.step,
                100.0 * furthest(&mut small.trace.iter())
                    / furthest(&mut whole.mesh().nodes().iter().cycle()),
                100.0 * error,
                small.bytes as f64 / 1e3,
            );
        }
    }
    println!("\n| Tets of a cube that stands on one edge | Contacts | Step, µs |\n| --- | --- | --- |");
    for cells in [6, 12, 24] {
        let mesh = VolumeMesh::cuboid([0.5; 3], [cells; 3], ElementKind::Tet)?;
        let (count, mut body) = (mesh.tets().len(), BodyDesc::default());
        let (sine, cosine) = std::f64::consts::FRAC_PI_8.sin_cos();
        (body.pose.rotation, body.damping.mass) = ([0.0, 0.0, sine, cosine], 20.0);
        let found = run(
            &build(mesh.into(), 1e7, 0.3, MaterialModel::Stvk)?.reduced(&ReductionDesc::default())?,
            &body,
            true,
        )?;
        println!("| {count} | {} | {:.0} |", found.contacts, 1e6 * found.step);
    }
    Ok(())
}

fn build(mesh: Mesh, young: f64, poisson: f64, model: MaterialModel) -> Result<Asset> {
    let (mut material, mut desc) = (Material::new(young, poisson, 1000.0)?, AssetDesc::default());
    material.model = model;
    desc.materials = vec![material];
    Asset::new(mesh, &desc)
}

struct Run {
    /// Medians, in s.
    step: f64,
    read: f64,
    /// The positions in each frame of the first second.
    trace: Vec<[f64; 3]>,
    bytes: usize,
    contacts: usize,
}

fn run(asset: &Asset, desc: &BodyDesc, has_ground: bool) -> Result<Run> {
    let mut settings = WorldDesc::default();
    settings.sleep = false;
    let mut world = World::new(&settings)?;
    if has_ground {
        world.add_collider(&ColliderDesc::default())?;
    }
    let (body, mut steps, mut reads, mut trace, mut positions) =
        (world.add_body(asset, desc)?, Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for frame in 1..=FRAMES {
        world.step();
        steps.push(world.timings().total.as_secs_f64());
        let start = Instant::now();
        positions.clear();
        positions.extend(world.positions(body)?);
        reads.push(start.elapsed().as_secs_f64());
        if frame <= 60 {
            trace.extend(&positions);
        }
    }
    let [step, read] =
        [steps, reads].map(|mut times| *times.select_nth_unstable_by(FRAMES / 2, f64::total_cmp).1);
    let (contacts, one) = (world.contacts(body)?.count(), world.memory().bodies);
    // The first body pays for the room of the world's list.
    (0..63).try_for_each(|_| asset.reduction().map_or(Ok(()), |_| world.add_body(asset, desc).map(drop)))?;
    Ok(Run { step, read, trace, bytes: (world.memory().bodies - one) / 63, contacts })
}
