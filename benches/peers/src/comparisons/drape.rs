//! A sheet that falls over a sphere: the cost of cloth that hardly stretches.

use nalgebra::Vector3;

use crate::Result;
use crate::engines::{Engine, Rapier, Sinew};
use crate::measure::{Measurement, measure};
use crate::scene::{Scene, Sheet};
use crate::table::{millimetres, print_columns, print_times};

pub fn compare() -> Result<()> {
    let scene = Scene::drape(80)?;
    let Sheet { cells, sphere_radius, .. } = scene.sheet.ok_or("the drape has no sheet")?;
    let ladder =
        [(16, 1e4), (12, 1e4), (4, 30.0)].map(|(substeps, frequency)| Rapier::Cloth { substeps, frequency });
    let engines: Vec<&dyn Engine> =
        ladder.iter().map(|it| it as &dyn Engine).chain([&Sinew as &dyn Engine]).collect();
    let rows = measure(&scene, &engines)?;

    print_times(&scene, &rows);
    println!("\nStretch is that of the longest edge of the grid, in the last frame and in any.");
    println!(
        "Depth is that of the deepest node in the sphere, and corners is the height of the highest at the end."
    );
    let side = cells as usize + 1;
    let stretch = |nodes: &Vec<[f64; 3]>| {
        let edges = (0..side).flat_map(|i| {
            (1..side)
                .flat_map(move |k| [[i * side + k - 1, i * side + k], [(k - 1) * side + i, k * side + i]])
        });
        edges
            .map(|[a, b]| (Vector3::from(nodes[a]) - Vector3::from(nodes[b])).norm() * f64::from(cells) - 1.0)
            .fold(0.0, f64::max)
    };
    print_columns(["stretch", "worst", "depth", "corners"], &rows, |Measurement { trace, .. }| {
        let depth = trace
            .iter()
            .flatten()
            .map(|&node| sphere_radius - Vector3::from(node).norm())
            .fold(0.0, f64::max);
        let corners =
            [0, side - 1, side * (side - 1), side * side - 1].map(|node| trace[scene.frames][node][1]);
        let [last, worst] = [stretch(&trace[scene.frames]), trace.iter().map(stretch).fold(0.0, f64::max)];
        [
            format!("{:.1}%", 100.0 * last),
            format!("{:.1}%", 100.0 * worst),
            millimetres(depth),
            millimetres(corners.into_iter().fold(f64::MIN, f64::max)),
        ]
    });
    Ok(())
}
