//! The arrays of a frame's grid. All bodies share one grid, whose points are those of the trace.

use super::grid::{Array, Section};
use crate::failure::Result;
use crate::geometry::{Vector, von_mises};
use crate::scene::{Body, isometry};
use crate::simulation::Simulation;

const VTK_TETRA: u8 = 10;
const VTK_HEXAHEDRON: u8 = 12;

/// The sizes of the arrays of [`moving`], for each point and for each cell.
pub const MOVING_BYTES: [usize; 2] = [3 * (8 + 4 + 4), 4 * (6 + 6 + 1)];

/// The arrays that are the same in every frame.
pub fn constant(bodies: &[Body]) -> Vec<Array> {
    let (mut corners, mut ends, mut types) = (Vec::new(), Vec::new(), Vec::new());
    let (mut owners, mut regions, mut fills) = (Vec::new(), Vec::new(), Vec::new());
    let mut first_point = 0;
    for (Body { mesh, .. }, owner) in bodies.iter().zip(0..) {
        let cells = mesh.cells();
        let tets = cells.tets().iter().map(|tet| (tet.as_slice(), VTK_TETRA));
        let hexes = cells.hexes().iter().map(|hex| (hex.as_slice(), VTK_HEXAHEDRON));
        for (element, (nodes, kind)) in tets.chain(hexes).enumerate() {
            corners.extend(nodes.iter().map(|&node| [(first_point + mesh.point_of(node)) as i64]));
            ends.push([corners.len() as i64]);
            types.push([kind]);
            owners.push([owner]);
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
pub fn rest_points(bodies: &[Body]) -> Vec<Vector> {
    let placed = bodies.iter().flat_map(|body| {
        let pose = isometry(&body.desc.pose);
        let rest = body.mesh.used_nodes.iter().map(|&node| body.mesh.rest_position(node));
        rest.map(move |point| pose.rotation * point + pose.translation.vector)
    });
    placed.collect()
}

pub fn moving(simulation: &Simulation, rest: &[Vector]) -> Result<[Array; 6]> {
    let (mut velocities, mut stresses, mut strains) = (Vec::new(), Vec::new(), Vec::new());
    for body in simulation.bodies() {
        velocities.extend(body.mesh.of_used(simulation.world().velocities(body.id)?).map(single));
        stresses.extend(simulation.world().stresses(body.id)?);
        strains.extend(simulation.world().strains(body.id)?.map(single));
    }
    let points = || simulation.bodies().iter().flat_map(|body| body.points.iter().copied());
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
