//! Prints measurements, one engine to a row. Ratios are against the first row.

use std::time::Duration;

use crate::measure::Measurement;
use crate::scene::Scene;

const LABEL_WIDTH: usize = 38;
const COLUMN_WIDTH: usize = 13;

/// The scene's heading, then each engine's mean frame, worst frame and speed.
pub fn print_times(scene: &Scene, rows: &[Measurement]) {
    let baseline = &rows[0];
    println!("\n{}: {} elements, {} frames, one thread", scene.name, scene.element_count(), scene.frames);
    println!("Speed and set-up are against the mean frame of {}.", baseline.label);
    print_columns(["ms/frame", "worst frame", "speed"], rows, |row| {
        [
            format!("{:.3}", milliseconds(row.frame())),
            format!("{:.3}", milliseconds(row.worst_frame())),
            format!("{:.2}x", baseline.frame().div_duration_f64(row.frame())),
        ]
    });
    for row in rows {
        print_asset_cost(row, baseline);
    }
}

/// A table with the `cells` of each row under `headings`.
pub fn print_columns<const N: usize>(
    headings: [impl AsRef<str>; N],
    rows: &[Measurement],
    cells: impl Fn(&Measurement) -> [String; N],
) {
    println!();
    print_line("engine", &headings);
    for row in rows {
        print_line(&row.label, &cells(row));
    }
}

/// A cell for a length in m.
pub fn millimetres(length: f64) -> String {
    format!("{:.2} mm", 1e3 * length)
}

fn print_line(label: &str, cells: &[impl AsRef<str>]) {
    print!("{label:<LABEL_WIDTH$}");
    for cell in cells {
        print!("{:>COLUMN_WIDTH$}", cell.as_ref());
    }
    println!();
}

/// An engine with no asset may put its set-up off until the first step, so its time would mislead.
fn print_asset_cost(row: &Measurement, baseline: &Measurement) {
    if let Some(bytes) = row.asset_bytes {
        println!(
            "\n{}: set-up takes {:.1} ms, or {:.2} frames; the asset holds {:.2} MB.",
            row.label,
            milliseconds(row.set_up),
            row.set_up.div_duration_f64(baseline.frame()),
            bytes as f64 / 1e6,
        );
    }
}

fn milliseconds(time: Duration) -> f64 {
    1e3 * time.as_secs_f64()
}
