//! What a step has cost of late, stage by stage, and the memory that the world holds.

use egui::{Align, Align2, Color32, FontId, Grid, Layout, Rect, RichText, Sense, Ui, vec2};
use sinew::World;

use super::with_prefix;
use crate::geometry::round_down;
use crate::render::colour;
use crate::simulation::costs::{MEMORY, STAGES};
use crate::view::playback::{HISTORY, Sample};
use crate::view::probe;
use crate::view::viewer::Viewer;

const CHART_HEIGHT: f32 = 54.0;
const CELL_WIDTH: f32 = 138.0;

pub fn show_timings(ui: &mut Ui, viewer: &Viewer) {
    let history = &viewer.playback.history;
    let steps: u32 = history.iter().map(|sample| sample.steps).sum();
    let mean = |stage: usize| {
        // An empty `sum` is −0, which would show its sign.
        1e3 * history.iter().fold(0.0, |sum, it| sum + it.stages.0[stage]) / f64::from(steps.max(1))
    };
    let total: f64 = (0..STAGES.len()).map(mean).sum();
    let pace = viewer.playback.pace().map(|pace| format!(" · {pace:.2}× real time")).unwrap_or_default();
    ui.label(format!("{total:.2} ms a step{pace}"));
    show_chart(ui, history.iter());
    let stages = STAGES.iter().enumerate();
    table(
        ui,
        stages.map(|(stage, (name, _))| (Some(stage_colour(stage)), *name, format!("{:.3} ms", mean(stage)))),
    );
    let threads = viewer.session.simulation.world().threads();
    ui.weak(format!(
        "{} on {threads} thread{}",
        sinew::instruction_set(),
        if threads == 1 { "" } else { "s" }
    ));
}

pub fn show_memory(ui: &mut Ui, world: &World) {
    let memory = world.memory();
    table(ui, MEMORY.iter().map(|(name, read)| (None, *name, with_prefix(read(&memory) as f64, "B"))));
}

/// One bar for each sample, the newest on the right.
fn show_chart<'a>(ui: &mut Ui, samples: impl DoubleEndedIterator<Item = &'a Sample> + Clone) {
    let (chart, response) = ui.allocate_exact_size(vec2(ui.available_width(), CHART_HEIGHT), Sense::hover());
    probe::mark("chart", &response);
    let painter = ui.painter_at(chart);
    painter.rect_filled(chart, 2.0, ui.visuals().widgets.inactive.weak_bg_fill);
    let Some(longest) = samples.clone().map(|it| it.stages.total() / f64::from(it.steps)).reduce(f64::max)
    else {
        return;
    };
    let unit = round_down(longest.max(1e-6) / 2.0);
    let (top, width) = ((longest / unit).ceil().max(1.0) * unit, chart.width() / HISTORY as f32);
    let mut bars = egui::Mesh::default();
    for (age, sample) in samples.rev().enumerate() {
        let mut corner = chart.right_bottom() - vec2(age as f32 * width, 0.0);
        for (stage, time) in sample.stages.0.into_iter().enumerate() {
            let height = (time / f64::from(sample.steps) / top) as f32 * chart.height();
            bars.add_colored_rect(
                Rect::from_two_pos(corner - vec2(width, height), corner),
                stage_colour(stage),
            );
            corner.y -= height;
        }
    }
    painter.add(bars);
    let label = format!("{} ms", (1e3 * top) as f32);
    painter.text(chart.min + vec2(4.0, 2.0), Align2::LEFT_TOP, label, FontId::proportional(10.5), super::INK);
}

/// Two entries to a line, each of a swatch, a name and a figure.
fn table<'a>(ui: &mut Ui, entries: impl Iterator<Item = (Option<Color32>, &'a str, String)>) {
    Grid::new(ui.next_auto_id()).min_row_height(15.0).spacing([20.0, 1.0]).show(ui, |ui| {
        for (index, (swatch, name, figure)) in entries.enumerate() {
            ui.allocate_ui_with_layout(vec2(CELL_WIDTH, 15.0), Layout::left_to_right(Align::Center), |ui| {
                if let Some(colour) = swatch {
                    let rect = ui.allocate_exact_size(vec2(8.0, 8.0), Sense::hover()).0;
                    ui.painter().rect_filled(rect, 2.0, colour);
                }
                ui.label(name);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.label(RichText::new(figure)));
            });
            if index % 2 == 1 {
                ui.end_row();
            }
        }
    });
}

fn stage_colour(stage: usize) -> Color32 {
    let [red, green, blue] = colour::to_pixel(colour::of_body(stage, 1.0));
    Color32::from_rgb(red, green, blue)
}
