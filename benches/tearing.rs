//! What the frame of a tear costs against the frames around it, and the memory of a sheet against its size.

use sinew::{
    Asset, AssetDesc, BodyDesc, ElementKind, EventKind, Form, Material, Mesh, Result, SurfaceMesh,
    VolumeMesh, World, WorldDesc,
};

const FRAMES: u32 = 90;
const RUNS: usize = 3;

fn main() -> Result<()> {
    let cuboid = |kind| VolumeMesh::cuboid([1.0, 0.2, 0.2], [30, 6, 6], kind);
    let skin = cuboid(ElementKind::Hex)?;
    let bodies: [(&str, Mesh, Form); 4] = [
        ("Sheet of 6,561 vertices", SurfaceMesh::rectangle([1.0; 2], [80; 2])?.into(), Form::Sheet),
        ("Beam of 6,480 tets", cuboid(ElementKind::Tet)?.into(), Form::Solid),
        ("Beam of 1,080 hexes", cuboid(ElementKind::Hex)?.into(), Form::Solid),
        (
            "The same, filled from its skin",
            SurfaceMesh::new(skin.nodes().to_vec(), skin.boundary_triangles())?.into(),
            Form::Solid,
        ),
    ];
    println!(
        "| Body | Frames with a tear | Their mean, ms | Their worst | The others' mean | Worst against that | With no worker |\n| --- | --- | --- | --- | --- | --- | --- |"
    );
    for (name, mesh, form) in bodies {
        let asset = build(mesh, form)?;
        let ([count, mean, worst, others], [.., alone, _]) =
            (measure(&asset, true)?, measure(&asset, false)?);
        println!(
            "| {name} | {count} | {mean:.1} | {worst:.1} | {others:.1} | {:.1} | {:.1} |",
            worst / others,
            alone / others
        );
    }

    println!("\n| Vertices | Bytes each, without the factors | With them |\n| --- | --- | --- |");
    for cells in [40, 80, 160, 320] {
        let asset = build(SurfaceMesh::rectangle([1.0; 2], [cells; 2])?.into(), Form::Sheet)?;
        let (bare, count, mut world) =
            (asset.memory_bytes(), asset.mesh().nodes().len(), World::new(&WorldDesc::default())?);
        world.add_body(&asset, &BodyDesc::default())?;
        world.step();
        println!(
            "| {count} | {} | {} |",
            (bare + world.memory().bodies) / count,
            world.memory().total / count
        );
    }
    Ok(())
}

/// How many frames tore, their mean and their worst, and the mean of the others.
fn measure(asset: &Asset, has_worker: bool) -> Result<[f64; 4]> {
    let mut frames = pull_apart(asset, has_worker)?;
    for _ in 1..RUNS {
        frames
            .iter_mut()
            .zip(pull_apart(asset, has_worker)?)
            .for_each(|(best, (time, _))| best.0 = best.0.min(time));
    }
    let times = |wanted: bool| frames.iter().filter(move |frame| frame.1 == wanted).map(|frame| frame.0);
    let mean = |wanted| times(wanted).sum::<f64>() / times(wanted).count() as f64;
    Ok([times(true).count() as f64, mean(true), times(true).fold(0.0, f64::max), mean(false)])
}

fn build(mesh: Mesh, form: Form) -> Result<Asset> {
    let (mut material, mut desc) = (Material::new(1e6, 0.3, 1000.0)?, AssetDesc::default());
    material.tear_strain = Some(0.3);
    (desc.materials, desc.form, desc.voxels) = (vec![material], form, 30);
    Asset::new(mesh, &desc)
}

/// One end is pinned, and the other is drawn away at 0.5 m/s. Each frame has its time in ms, and whether it tore.
fn pull_apart(asset: &Asset, has_worker: bool) -> Result<Vec<(f64, bool)>> {
    let nodes = asset.mesh().nodes();
    let near = |x: f64| {
        (0..)
            .zip(nodes)
            .filter(|(_, node)| (node[0] - x).abs() < 0.01)
            .map(|(index, _)| index)
            .collect::<Vec<u32>>()
    };
    let (mut settings, mut desc, end) = (WorldDesc::default(), BodyDesc::default(), near(1.0));
    // The background work is then done between the frames, where a second core would do it during those.
    settings.jobs = Some(sinew::Jobs::new(|count, job| (0..count).for_each(job)));
    (settings.sleep, desc.pins) = (false, [near(0.0), end.clone()].concat());
    let mut world = World::new(&settings)?;
    let body = world.add_body(asset, &desc)?;
    let frame = |frame: u32| {
        let places: Vec<_> = end
            .iter()
            .map(|&node| nodes[node as usize])
            .map(|[x, y, z]| [x + f64::from(frame) / 120.0, y, z])
            .collect();
        world.move_pins(body, &end, &places)?;
        world.step();
        let tears =
            std::iter::from_fn(|| world.poll_event()).filter(|event| event.kind == EventKind::Torn).count();
        std::iter::from_fn(|| world.take_background_work())
            .filter(|_| has_worker)
            .for_each(|work| work.run());
        Ok((world.timings().total.as_secs_f64() * 1e3, tears > 0))
    };
    (1..=FRAMES).map(frame).collect()
}
