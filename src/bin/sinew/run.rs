//! `sinew run`: simulates a scene and writes what was asked for.

use std::path::PathBuf;
use std::time::Instant;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use sinew::Log;

use crate::failure::Result;
use crate::output::{Gltf, Outputs, Report, Series, Trace};
use crate::render::Film;
use crate::scene::Scene;
use crate::simulation::Simulation;
use crate::stepping::Stepping;

#[derive(clap::Args)]
pub struct Options {
    /// The scene, a TOML file
    scene: PathBuf,
    #[command(flatten)]
    stepping: Stepping,
    /// Write every node's position in every frame, as a NumPy array
    #[arg(long, value_name = "OUT.npy")]
    trace: Option<PathBuf>,
    /// Write the timings, the events, and a summary of each body and collider, as JSON
    #[arg(long, value_name = "OUT.json")]
    report: Option<PathBuf>,
    /// Draw the motion as an animated GIF
    #[arg(long, value_name = "OUT.gif")]
    gif: Option<PathBuf>,
    /// Export the animation as binary glTF, for Blender
    #[arg(long, value_name = "OUT.glb")]
    gltf: Option<PathBuf>,
    /// Export the cells with their stress and strain as a VTK series, for ParaView. The frames go in OUT_frames/
    #[arg(long, value_name = "OUT.pvd")]
    vtk: Option<PathBuf>,
}

/// Returns the summary to print.
pub fn run(options: &Options) -> Result<String> {
    let started = Instant::now();
    let scene = Scene::read(&options.scene)?;
    let reading = started.elapsed();

    let mut outputs = Outputs::sparing(&scene.inputs);
    let mut series = options.vtk.as_ref().map(|path| Series::new(&mut outputs, path, &scene)).transpose()?;
    let mut open =
        |flag, path: &Option<PathBuf>| path.as_ref().map(|path| outputs.open(flag, path)).transpose();
    let mut trace = open("--trace", &options.trace)?.map(|file| Trace::new(file, &scene)).transpose()?;
    let mut film = open("--gif", &options.gif)?.map(|file| Film::new(file, &scene)).transpose()?;
    let mut gltf = open("--gltf", &options.gltf)?.map(|file| Gltf::new(file, &scene)).transpose()?;
    let report_file = open("--report", &options.report)?;

    let (started, progress) = (Instant::now(), progress_bar("simulating", scene.frames.into()));
    let log = log_above(&progress, options.stepping);
    let mut simulation = Simulation::new(&scene, options.stepping.threads(), log)?;
    let mut report = Report::new(reading + started.elapsed(), report_file.is_some());

    for frame in 0..=scene.frames {
        if frame > 0 {
            let started = Instant::now();
            simulation.advance_frame(|event| report.events.add(frame, event))?;
            report.add_frame(started.elapsed());
            progress.inc(1);
        }
        if let Some(trace) = &mut trace {
            trace.add_frame(&simulation)?;
        }
        if let Some(film) = &mut film {
            film.add_frame(frame, &simulation)?;
        }
        if let Some(gltf) = &mut gltf {
            gltf.add_frame(&simulation)?;
        }
        if let Some(series) = &mut series {
            series.add_frame(frame, &simulation)?;
        }
    }
    drop(progress);

    let written = [
        trace.map(Trace::finish),
        report_file.map(|file| report.write(file, &scene, &simulation)).transpose()?,
        gltf.map(Gltf::finish).transpose()?,
        series.map(Series::finish).transpose()?,
        film.map(|film| film.draw(&progress_bar("drawing", 0))).transpose()?,
    ];
    Outputs::commit(written.into_iter().flatten().collect())?;
    Ok(summary(&scene, &simulation, &report))
}

/// Draws on stderr, and only if that is a terminal.
fn progress_bar(task: &'static str, length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg:10} {wide_bar} {pos}/{len}, {eta} left");
    ProgressBar::new(length)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_message(task)
        .with_finish(ProgressFinish::AndClear)
}

/// Writes the library's log to stderr, clear of the bar.
fn log_above(progress: &ProgressBar, stepping: Stepping) -> Log {
    let progress = progress.downgrade();
    Log::new(move |level, message| match progress.upgrade() {
        Some(progress) => progress.suspend(|| stepping.tell(level, message)),
        None => stepping.tell(level, message),
    })
}

fn summary(scene: &Scene, simulation: &Simulation, report: &Report) -> String {
    let counted = |count: usize, one, many| format!("{count} {}", if count == 1 { one } else { many });
    format!(
        "{}, {} elements, {}: set up in {:.0} ms, {:.2} ms a frame on {} ({})",
        counted(scene.bodies.len(), "body", "bodies"),
        scene.bodies.iter().map(|body| body.mesh.element_count()).sum::<usize>(),
        counted(scene.frames as usize, "frame", "frames"),
        report.setup_ms(),
        report.mean_frame_ms(),
        counted(simulation.world().threads(), "thread", "threads"),
        sinew::instruction_set(),
    )
}
