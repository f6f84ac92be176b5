//! What each solver, integrator and material costs on the swinging beam.

use sinew::ElementKind::{Hex, Tet};
use sinew::Integrator::{Bdf2, Euler, Midpoint, Newmark};
use sinew::MaterialModel::*;
use sinew::Solver::{Auto, Newton, PositionBased, Projective};
use sinew::{AssetDesc, BodyDesc, ElementKind, Result, VolumeTerm};

use crate::Outcome;
use crate::specimen::*;

const FRAMES: u32 = 120;
/// The tet beam's sag at rest, in m.
const SAG: f64 = 0.312667;

/// The least time of a frame over three runs, in ms, and the tip's drop in each frame.
fn swing(
    kind: ElementKind,
    desc: &AssetDesc,
    parts: u32,
    change: impl Fn(&mut BodyDesc),
) -> Result<(f64, Vec<f64>)> {
    let (mut beam, mut best) =
        (Specimen::beam(kind, desc, FRAME / f64::from(parts), change)?, (f64::INFINITY, Vec::new()));
    for _ in 0..3 {
        beam.world.reset(beam.body)?;
        let (times, sags): (Vec<_>, _) = (0..FRAMES).map(|_| (beam.run(parts), beam.sag())).unzip();
        best = (best.0.min(times.iter().sum::<f64>() / f64::from(FRAMES)), sags);
    }
    Ok(best)
}

pub fn solvers() -> Outcome {
    let desc = made_of(1e6, 0.3);
    let truth = swing(Tet, &desc, 10, |body| body.tolerance = Some(0.01))?.1;
    let cases = [
        (Auto, Bdf2, 1, None),
        (Auto, Euler, 1, None),
        (Auto, Midpoint, 1, None),
        (Auto, Newmark, 1, None),
        (Newton, Bdf2, 1, None),
        (Newton, Bdf2, 1, Some(1)),
        (Projective, Bdf2, 1, None),
        (PositionBased, Bdf2, 1, None),
        (PositionBased, Bdf2, 20, Some(4)),
    ];
    println!(
        "| Solver | Integrator | Steps a frame | Iterations | ms a frame | Error |\n| --- | --- | --- | --- | --- | --- |"
    );
    for (solver, integrator, parts, iterations) in cases {
        let (time, sags) = swing(Tet, &desc, parts, |body| {
            (body.solver, body.integrator, body.iterations, body.volume_term) =
                (solver, integrator, iterations, VolumeTerm::Trace)
        })?;
        let error = (sags.iter().zip(&truth).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / f64::from(FRAMES))
            .sqrt()
            / SAG;
        let iterations = iterations.map_or("Its own".into(), |count| count.to_string());
        println!(
            "| {solver:?} | {integrator:?} | {parts} | {iterations} | {time:.2} | {:.1}% |",
            100.0 * error
        );
    }
    Ok(())
}

pub fn materials() -> Outcome {
    let plain = made_of(1e6, 0.3);
    let changed = |name: String, change: &dyn Fn(&mut AssetDesc)| {
        let mut desc = plain.clone();
        change(&mut desc);
        (name, desc)
    };
    let models =
        [Corotated, Linear, Arap, Stvk, NeoHookean, StableNeoHookean, MooneyRivlin, Polynomial, Spline];
    let others = [
        changed("Fibres".into(), &|desc| desc.materials[0].fibre.young = 1e6),
        changed("Nodal volume, Gauss points".into(), &|desc| {
            (desc.nodal_volume, desc.gauss_points) = (true, true)
        }),
    ];
    println!("| Material | ms a frame, tets | Hexes |\n| --- | --- | --- |");
    for (name, desc) in models
        .map(|model| changed(format!("{model:?}"), &|desc| desc.materials[0].model = model))
        .into_iter()
        .chain(others)
    {
        println!(
            "| {name} | {:.2} | {:.2} |",
            swing(Tet, &desc, 1, |_| {})?.0,
            swing(Hex, &desc, 1, |_| {})?.0
        );
    }
    Ok(())
}
