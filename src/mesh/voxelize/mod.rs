//! Any triangle mesh as cubic hexes.
//!
//! The surface is cut into fragments, one per triangle and cell. Lines along all three axes are then walked
//! through the grid, past the fragments that they cross and past four sample points per cell. Wherever the
//! winding number says that the stretch between two such stops is inside, it joins them and adds to their volume.
//! What is joined within a cell is a piece, and each piece becomes a hex of its own. So two fingers in one cell
//! get a hex each however narrow the gap, and a fin that is thinner than the samples still gets its cells.

mod buried;
mod fragments;
mod grid;
mod lines;
mod pieces;
mod soup;
#[cfg(test)]
mod tests;
mod winding;

use self::fragments::Fragments;
use self::grid::Grid;
use self::lines::Stops;
use self::pieces::Pieces;
use self::soup::Soup;
use super::{SurfaceMesh, VolumeMesh};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_VOXELS;

/// The cells, and for each vertex the cell that it belongs to, if it has one of its own.
pub fn voxelize(surface: &SurfaceMesh, voxels: u32) -> Result<(VolumeMesh, Vec<Option<u32>>)> {
    if !(1..=MAX_VOXELS).contains(&(voxels as usize)) {
        let kind = if voxels == 0 { ErrorKind::InvalidArgument } else { ErrorKind::LimitExceeded };
        return Err(Error::about(
            kind,
            "voxels",
            format_args!("= {voxels} is outside 1..={MAX_VOXELS} (16 is usual)"),
        ));
    }
    let grid = Grid::around(surface, voxels)?;
    let soup = Soup::new(surface, &grid)?;
    let fragments = Fragments::new(&soup, &grid)?;
    let mut stops = Stops::new(&fragments, &grid);
    fragments.join(&soup, &grid, &mut stops);
    lines::walk(&soup, &fragments, &grid, &mut stops);
    buried::join(&soup, &fragments, &grid, &mut stops);
    let pieces = Pieces::new(&mut stops, &fragments);
    let (mesh, elements) = pieces.to_mesh(&grid)?;
    let at_points = fragments.at_points(&soup, &grid);
    let element = |&point: &u32| Some(elements[pieces.of_fragment(at_points[point as usize]?)?]);
    Ok((mesh, soup.points_of_vertices.iter().map(element).collect()))
}
