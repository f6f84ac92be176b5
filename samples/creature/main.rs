//! Writes the sample creature: a plump rabbit, 0.6 m long, with a skeleton and a hop.
//!
//! `cargo run --example creature [-- FILE]` writes `FILE`, or else `samples/assets/creature.glb`, and
//! `cape.glb` beside it. Lengths are in metres. The creature stands on `y = 0` and faces `+z`, so its left is `+x`.

mod anatomy;
mod cape;
mod glb;
mod hop;
mod mesher;
mod paint;
mod scene;
mod shape;
mod skeleton;
mod unwrap;
mod vector;

use std::path::PathBuf;
use std::process::ExitCode;

/// Finest at the face. The spacing keeps the file under 250 kB, and is one at which the surface has no flaw.
const GRID: mesher::Grid = mesher::Grid {
    bounds: anatomy::BOUNDS,
    spacing: 0.0191,
    focus: vector::vector(0.0, 0.335, 0.25),
    reach: 0.21,
};

fn main() -> ExitCode {
    let path = PathBuf::from(std::env::args_os().nth(1).unwrap_or("samples/assets/creature.glb".into()));

    let anatomy = anatomy::Anatomy::rabbit();
    let surface = mesher::mesh(&|point| anatomy.distance(point), &GRID);
    if let Some(place) = surface.flaw() {
        eprintln!("the surface is folded or pinched near {place:.3?}: move a part or change the spacing");
        return ExitCode::FAILURE;
    }
    let paint = paint::paint(&anatomy, &surface);
    let unwrapped = unwrap::unwrap(&surface);
    let bytes = scene::encode(&surface, &paint, &unwrapped, &hop::hop());

    let cape = || std::fs::write(path.with_file_name("cape.glb"), cape::encode(&hop::hop()));
    if let Err(error) = std::fs::write(&path, &bytes).and_then(|()| cape()) {
        eprintln!("{}: {error}", path.display());
        return ExitCode::FAILURE;
    }
    let (vertices, triangles) = (unwrapped.vertices.len(), unwrapped.triangles.len());
    println!("{}: {vertices} vertices, {triangles} triangles, {} bytes", path.display(), bytes.len());
    ExitCode::SUCCESS
}
