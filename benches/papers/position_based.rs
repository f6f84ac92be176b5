//! Lewin's experiments with position-based finite elements (section 5.3).

use plotters::chart::SeriesLabelPosition;
use sinew::ElementKind::{Hex, Tet};
use sinew::RotationMethod::{Edges, Polar, Spin, Svd};
use sinew::{Asset, BodyDesc, Solver, VolumeMesh, VolumeTerm};

use crate::specimen::*;
use crate::{Outcome, plot};

/// Figure 5.1: a bar is held at 2.5 times its length.
pub fn volume() -> Outcome {
    let (size, cells, mut drawings) = ([1.0, 0.4, 0.4], [20, 8, 8], Vec::new());
    let (mesh, tets) = (VolumeMesh::cuboid(size, cells, Hex)?, VolumeMesh::cuboid(size, cells, Tet)?);
    let six_volumes = |nodes: &[Vector]| -> Vec<f64> {
        let corners = tets.tets().iter().map(|tet| tet.map(|node| nodes[node as usize]));
        corners.map(|[a, b, c, d]| (b - a).cross(&(c - a)).dot(&(d - a))).collect()
    };
    let rest: f64 =
        six_volumes(&mesh.nodes().iter().map(|&node| node.into()).collect::<Vec<_>>()).iter().sum();
    println!("| Volume term | Volume kept |\n| --- | --- |");
    for (name, term) in [("Exact", VolumeTerm::Exact), ("Trace", VolumeTerm::Trace)] {
        let body = with(|body: &mut BodyDesc| {
            (body.solver, body.volume_term, body.damping.mass) = (Solver::PositionBased, term, 10.0);
            body.pins = [0.0, 1.0].map(|x| nodes_at_x(&mesh, x)).concat();
            body.start = mesh.nodes().iter().map(|&[x, y, z]| [2.5 * x, y, z]).collect();
        });
        let mut bar =
            Specimen::new(&Asset::new(mesh.clone(), &made_of(1e5, 0.5))?, &body, FRAME / 10.0, [0.0; 3])?;
        bar.run(1200);
        println!("| {name} | {:.1}% |", 100.0 * six_volumes(&bar.positions()).iter().sum::<f64>() / rest);
        drawings.push((name, bar.grid_lines(cells, 4)));
    }
    plot::drawings("volume", &drawings)
}

/// Figure 5.2: every node of a cube of 32³ hexes is put at random within it.
pub fn scramble() -> Outcome {
    let asset = Asset::new(VolumeMesh::cuboid([1.0; 3], [32; 3], Hex)?, &made_of(1e6, 0.3))?;
    let (mut random, mut curves) = (fastrand::Rng::with_seed(1), Vec::new());
    let start: Vec<_> = asset.mesh().nodes().iter().map(|_| [(); 3].map(|()| random.f64())).collect();
    println!("| Rotation method | Steps until within 1 cm | ms a step |\n| --- | --- | --- |");
    for (name, method) in
        [("Spin tracking", Spin), ("Polar decomposition", Polar), ("SVD", Svd), ("Edges", Edges)]
    {
        let body = with(|body: &mut BodyDesc| {
            (body.solver, body.rotation_method, body.start, body.damping.mass) =
                (Solver::PositionBased, method, start.clone(), 5.0)
        });
        let (mut cube, mut line, mut time) =
            (Specimen::new(&asset, &body, FRAME, [0.0; 3])?, plot::Line::new(), 0.0);
        while line.len() < 600 && line.last().is_none_or(|point| point.1 > 0.01) {
            time += cube.run(1);
            line.push((line.len() as f64 + 1.0, cube.shape_error()));
        }
        let steps = if cube.shape_error() > 0.01 { "Not in 600".into() } else { line.len().to_string() };
        println!("| {name} | {steps} | {:.0} |", time / line.len() as f64);
        curves.push((name.to_owned(), line));
    }
    plot::curves(
        "scramble",
        ["Steps", "RMS distance from the cube, m"],
        SeriesLabelPosition::LowerLeft,
        &curves,
    )
}

/// A cube that is let go from a stretch, at ten sweeps a step.
pub fn scaling() -> Outcome {
    let mut curves = ["Time of a step, ms", "Memory, MB"].map(|name| (name.to_owned(), plot::Line::new()));
    println!(
        "| Hexes | ms a step | ns a hex and sweep | MB | Bytes a hex |\n| --- | --- | --- | --- | --- |"
    );
    for cells in [[10; 3], [15, 20, 10], [20, 20, 25], [25, 30, 40], [40, 50, 50]] {
        let mesh = VolumeMesh::cuboid(cells.map(|count| 0.1 * f64::from(count)), cells, Hex)?;
        let start = mesh.nodes().iter().map(|&[x, y, z]| [1.2 * x, y, z]).collect();
        let body = with(|body: &mut BodyDesc| (body.solver, body.start) = (Solver::PositionBased, start));
        let mut cube = Specimen::new(&Asset::new(mesh, &made_of(1e5, 0.45))?, &body, FRAME, [0.0; 3])?;
        let time = (0..10).map(|_| cube.run(1)).fold(f64::INFINITY, f64::min);
        let (count, bytes) = (f64::from(cells.iter().product::<u32>()), cube.world.memory().total as f64);
        println!(
            "| {count} | {time:.2} | {:.0} | {:.1} | {:.0} |",
            1e5 * time / count,
            bytes / 1e6,
            bytes / count
        );
        curves[0].1.push((count, time));
        curves[1].1.push((count, bytes / 1e6));
    }
    plot::curves("scaling", ["Hexes", ""], SeriesLabelPosition::UpperLeft, &curves)
}
