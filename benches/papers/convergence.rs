//! Error against time in one hard step, for every solver (Liu).

use std::path::Path;

use plotters::chart::SeriesLabelPosition;
use sinew::InitialHessian::{Auto, Exact, Laplacian};
use sinew::Solver::{Newton, PositionBased, Projective, QuasiNewton};
use sinew::{Asset, BodyDesc, Integrator, Mesh, VolumeTerm, read_pins};

use crate::specimen::*;
use crate::{Outcome, plot};

const STEP: f64 = 1.0 / 30.0;
/// Rounding leaves about this much.
const FLOOR: f64 = 1e-4;

/// The body starts in its equilibrium under a gravity that is this many times as strong, and is let go.
const PRELOAD: f64 = 3.0;

pub fn run(path: &Path) -> Outcome {
    let asset = Asset::new(Mesh::read(path)?, &made_of(1e7, 0.45))?;
    let pins = read_pins(path.with_extension("bou"))?;
    let loaded = with(|body: &mut BodyDesc| (body.pins, body.settled) = (pins.clone(), true));
    let start = Specimen::new(&asset, &loaded, STEP, GRAVITY.map(|part| part * PRELOAD))?.positions();
    let step = |solver, hessian, iterations| -> sinew::Result<(f64, Vec<Vector>)> {
        let body = with(|body: &mut BodyDesc| {
            (body.pins, body.start) = (pins.clone(), start.iter().map(|&node| node.into()).collect());
            (body.solver, body.initial_hessian, body.volume_term) = (solver, hessian, VolumeTerm::Trace);
            (body.integrator, body.iterations, body.tolerance) =
                (Integrator::Euler, Some(iterations), Some(1e-12));
        });
        let (mut specimen, mut best) = (Specimen::new(&asset, &body, STEP, GRAVITY)?, f64::INFINITY);
        for _ in 0..7 {
            specimen.world.reset(specimen.body)?;
            best = best.min(specimen.run(1));
        }
        Ok((best, specimen.positions()))
    };
    let solution = step(Newton, Exact, 20)?.1;
    let error = |positions: &[Vector]| rms_distance(positions, &solution) / rms_distance(&start, &solution);
    let solvers = [
        ("Quasi-Newton, warped stiffness", QuasiNewton, Auto, 10),
        ("Quasi-Newton, Laplacian", QuasiNewton, Laplacian, 10),
        ("Projective", Projective, Auto, 10),
        ("Newton, conjugate gradients", Newton, Auto, 1),
        ("Newton, direct solve", Newton, Exact, 1),
        ("Position-based", PositionBased, Auto, 10),
    ];
    println!("{} nodes, {} elements\n", start.len(), asset.mesh().tets().len() + asset.mesh().hexes().len());
    println!(
        "| Solver | Iterations | ms | Against one direct Newton iteration | Error |\n| --- | --- | --- | --- | --- |"
    );
    let ((direct, after_newton), mut curves) = (step(Newton, Exact, 1)?, Vec::new());
    let print = |name, iterations, (time, positions): (f64, Vec<Vector>)| {
        let (ratio, error) = (direct / time, error(&positions));
        println!("| {name} | {iterations} | {time:.1} | {ratio:.1} times as fast | {error:.1e} |");
    };
    for iterations in 1..10 {
        let result = step(QuasiNewton, Auto, iterations)?;
        if error(&result.1) <= error(&after_newton) {
            print("Quasi-Newton, as close as that Newton iteration", iterations, result);
            break;
        }
    }
    for (name, solver, hessian, iterations) in solvers {
        let result = step(solver, hessian, iterations)?;
        print(name, iterations, (if hessian == Exact { direct } else { result.0 }, result.1));
        let mut line = Vec::new();
        for iterations in [1, 2, 3, 5, 10, 20, 50, 100, 200, 500, 1000] {
            let (time, positions) = step(solver, hessian, iterations)?;
            line.push((time, error(&positions).max(FLOOR)));
            if error(&positions) <= FLOOR || time > 4.0 * direct {
                break;
            }
        }
        curves.push((name.to_owned(), line));
    }
    plot::curves("convergence", ["Time of the step, ms", "Error"], SeriesLabelPosition::MiddleRight, &curves)
}
