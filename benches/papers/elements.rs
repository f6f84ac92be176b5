//! Where elements fail (Lewin, figures 4.2 and 4.3).

use sinew::ElementKind::{Hex, Tet};
use sinew::{Asset, AssetDesc, BodyDesc, Solver, VolumeMesh};

use crate::specimen::*;
use crate::{Outcome, plot};

/// Poisson's ratio, and the beam's sag at 10 MPa by CalculiX, with 50 × 10 × 10 incompatible-mode hexes.
const SOLID: [(f64, f64); 2] = [(0.3, 0.037543), (0.49, 0.036309)];

pub fn locking() -> Outcome {
    let kinds = [
        ("Tets", Tet, false),
        ("Tets, nodal volume", Tet, true),
        ("Hexes", Hex, false),
        ("Hexes, Gauss points", Hex, true),
    ];
    let mut drawings = Vec::new();
    println!("| Elements | Share of the true sag at ν = 0.3 | At ν = 0.49 |\n| --- | --- | --- |");
    for (name, kind, is_special) in kinds {
        let settled = |young, poisson| {
            let mut desc = made_of(young, poisson);
            (desc.nodal_volume, desc.gauss_points) = (is_special, is_special);
            Specimen::beam(kind, &desc, FRAME, |body| body.settled = true)
        };
        print!("| {name} |");
        for (poisson, sag) in SOLID {
            print!(" {:.0}% |", 100.0 * settled(1e7, poisson)?.sag() / sag);
        }
        println!();
        drawings.push((name, settled(1e6, 0.499)?.grid_lines([30, 6, 6], 3)));
    }
    plot::drawings("locking", &drawings)
}

/// A block on a pinned base is pressed along one line of its top.
pub fn hourglass() -> Outcome {
    let (cells, mut drawings) = ([12, 6, 1], Vec::new());
    let mesh = VolumeMesh::cuboid([1.2, 0.6, 0.1], cells, Hex)?;
    let nodes_where = |is_wanted: fn(&[f64; 3]) -> bool| -> Vec<u32> {
        (0..).zip(mesh.nodes()).filter(|(_, node)| is_wanted(node)).map(|(index, _)| index).collect()
    };
    let (base, pressed) =
        (nodes_where(|node| node[1] == 0.0), nodes_where(|node| (node[0] - 0.6).hypot(node[1] - 0.6) < 1e-9));
    println!("| Hexes | Depth of the dent, mm |\n| --- | --- |");
    for (name, hourglass, gauss_points) in [
        ("One point, no control", 0.0, false),
        ("One point, with control", 1.0, false),
        ("Gauss points", 1.0, true),
    ] {
        let desc = with(|desc: &mut AssetDesc| {
            (desc.materials, desc.hourglass, desc.gauss_points) =
                (made_of(1e6, 0.3).materials, hourglass, gauss_points)
        });
        let body = with(|body: &mut BodyDesc| {
            (body.pins, body.solver, body.damping.mass) = (base.clone(), Solver::Newton, 30.0)
        });
        let mut block = Specimen::new(&Asset::new(mesh.clone(), &desc)?, &body, FRAME, [0.0; 3])?;
        for _ in 0..120 {
            block.world.apply_node_forces(block.body, &pressed, &[[0.0, -250.0, 0.0]; 2])?;
            block.run(1);
        }
        println!("| {name} | {:.0} |", 1e3 * (0.6 - block.positions()[pressed[0] as usize].y));
        drawings.push((name, block.grid_lines(cells, 0)));
    }
    plot::drawings("hourglass", &drawings)
}
