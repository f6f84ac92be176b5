//! The arrays of a frame's grid. All bodies and their pieces share one grid.

use super::grid::{Array, Section};
use crate::failure::Result;
use crate::geometry::{Vector, von_mises};
use crate::scene::{Mesh, isometry};
use crate::simulation::Simulation;

/// VTK's type for an element of so many corners: a line, a triangle, a tet or a hex.
fn cell_type(corners: usize) -> u8 {
    match corners {
        2 => 3,
        3 => 5,
        4 => 10,
        _ => 12,
    }
}

/// The sizes of the arrays of [`moving`], for each point and for each cell.
pub const MOVING_BYTES: [usize; 2] = [3 * (8 + 4 + 4), 4 * (6 + 6 + 1)];

/// The arrays that change only with a tear, of each mesh with the index of its body.
pub fn constant<'a>(meshes: impl Iterator<Item = (usize, &'a Mesh)>) -> Vec<Array> {
    let (mut corners, mut ends, mut types) = (Vec::new(), Vec::new(), Vec::new());
    let (mut owners, mut regions, mut fills) = (Vec::new(), Vec::new(), Vec::new());
    let mut first_point = 0;
    for (owner, mesh) in meshes {
        let cells = mesh.cells();
        for (element, nodes) in mesh.elements().enumerate() {
            corners.extend(nodes.iter().map(|&node| [(first_point + mesh.point_of(node)) as i64]));
            ends.push([corners.len() as i64]);
            types.push([cell_type(nodes.len())]);
            owners.push([owner as i32]);
            regions.push([cells.element_regions()[element] as i32]);
            fills.push([cells.fills().get(element).copied().unwrap_or(1.0)]);
        }
        first_point += mesh.used_nodes.len();
    }
    vec![
        Array::new::<i32, 1>(Section::CellData, "body", owners),
        Array::new(Section::CellData, "region", regions),
        Array::new(Section::CellData, "fill", fills),
        Array::new(Section::Cells, "connectivity", corners),
        Array::new(Section::Cells, "offsets", ends),
        Array::new(Section::Cells, "types", types),
    ]
}

/// Each point of the undeformed bodies, where the scene places them.
pub fn rest_points(simulation: &Simulation) -> Vec<Vector> {
    let placed = simulation.pieces().flat_map(|(owner, piece)| {
        let pose = isometry(&simulation.bodies()[owner].setup.desc.pose);
        let rest = piece.mesh.used_nodes.iter().map(|&node| piece.mesh.rest_position(node));
        rest.map(move |point| pose.rotation * point + pose.translation.vector)
    });
    placed.collect()
}

pub fn moving(simulation: &Simulation, rest: &[Vector]) -> Result<[Array; 6]> {
    let (mut velocities, mut stresses, mut strains) = (Vec::new(), Vec::new(), Vec::new());
    for (_, body) in simulation.pieces() {
        velocities.extend(body.mesh.of_used(simulation.world().velocities(body.id)?).map(single));
        stresses.extend(simulation.world().stresses(body.id)?);
        strains.extend(simulation.world().strains(body.id)?.map(single));
    }
    let points = || simulation.pieces().flat_map(|(_, piece)| piece.points.iter().copied());
    let displacements = points().zip(rest).map(|(point, rest)| single((Vector::from(point) - rest).into()));
    Ok([
        Array::new(Section::Points, "position", points()),
        Array::new::<f32, 3>(Section::PointData, "displacement", displacements),
        Array::new(Section::PointData, "velocity", velocities),
        Array::new(Section::CellData, "stress", stresses.iter().copied().map(single)),
        Array::new(Section::CellData, "strain", strains),
        Array::new(Section::CellData, "von_mises", stresses.iter().map(|stress| single([von_mises(stress)]))),
    ])
}

fn single<const N: usize>(numbers: [f64; N]) -> [f32; N] {
    numbers.map(|number| number as f32)
}
