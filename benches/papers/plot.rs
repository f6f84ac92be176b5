//! Plots, as SVG files.

use std::ops::Range;
use std::path::{Path, PathBuf};

use plotters::prelude::*;

use crate::Outcome;

pub type Line = Vec<(f64, f64)>;

const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(60, 60, 60),
];
const FONT: (&str, u32) = ("sans-serif", 16);
const WIDTH: u32 = 720;

fn path(name: &str) -> std::io::Result<PathBuf> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("papers");
    std::fs::create_dir_all(&folder).map(|()| folder.join(name).with_extension("svg"))
}

fn range(values: impl Iterator<Item = f64> + Clone) -> Range<f64> {
    values.clone().fold(f64::INFINITY, f64::min)..values.fold(f64::NEG_INFINITY, f64::max)
}

/// Both axes are logarithmic.
pub fn curves(
    name: &str,
    [x_label, y_label]: [&str; 2],
    legend: SeriesLabelPosition,
    curves: &[(String, Line)],
) -> Outcome {
    let (path, points) = (path(name)?, curves.iter().flat_map(|(_, line)| line));
    let [x, y] = [range(points.clone().map(|point| point.0)), range(points.map(|point| point.1))]
        .map(|it| it.start / 1.2..it.end * 1.2);
    let room_for_legend = if matches!(legend, SeriesLabelPosition::MiddleRight) { 50.0 } else { 1.0 };
    let x = x.start..x.end * room_for_legend;
    let page = SVGBackend::new(&path, (WIDTH, 420)).into_drawing_area();
    page.fill(&WHITE)?;
    let mut builder = ChartBuilder::on(&page);
    let mut chart = builder
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(70)
        .build_cartesian_2d(x.log_scale(), y.log_scale())?;
    let short = |value: &f64| format!("{}", *value as f32);
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(x_label).y_desc(y_label).x_label_formatter(&short).y_label_formatter(&short);
    mesh.y_labels(6).label_style(FONT).light_line_style(TRANSPARENT).draw()?;
    for ((label, line), colour) in curves.iter().zip(COLOURS) {
        let style = colour.stroke_width(2);
        let series = chart.draw_series(LineSeries::new(line.iter().copied(), style))?;
        series.label(label).legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    chart
        .configure_series_labels()
        .position(legend)
        .label_font(FONT)
        .background_style(WHITE.mix(0.85))
        .draw()?;
    Ok(page.present()?)
}

/// Captioned line drawings side by side, at one scale.
pub fn drawings(name: &str, drawings: &[(&str, Vec<Line>)]) -> Outcome {
    let (path, points) = (path(name)?, drawings.iter().flat_map(|(_, lines)| lines).flatten());
    let (x, y) = (range(points.clone().map(|point| point.0)), range(points.map(|point| point.1)));
    let width = WIDTH / drawings.len() as u32;
    let scale = f64::from(width - 30) / (x.end - x.start);
    let page = SVGBackend::new(&path, (WIDTH, (scale * (y.end - y.start)) as u32 + 55)).into_drawing_area();
    page.fill(&WHITE)?;
    for ((caption, lines), area) in drawings.iter().zip(page.split_evenly((1, drawings.len()))) {
        area.draw(&Text::new(*caption, (15, 12), FONT))?;
        for line in lines {
            let pixel = |point: &(f64, f64)| {
                (15 + (scale * (point.0 - x.start)) as i32, 40 + (scale * (y.end - point.1)) as i32)
            };
            area.draw(&PathElement::new(line.iter().map(pixel).collect::<Vec<_>>(), COLOURS[0]))?;
        }
    }
    Ok(page.present()?)
}
