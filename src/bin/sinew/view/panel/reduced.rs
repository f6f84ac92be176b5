//! What a body with a reduced model adds to the panel, and the panel of a study.

use egui::{Button, Label, RichText, Ui};
use sinew::{Reduction, Sketch};

use super::{Command, rows};
use crate::reduction::METHODS;
use crate::scene::settings::name_of;
use crate::view::probe;
use crate::view::study::{Study, Topic};

const SHOWN_FREQUENCIES: usize = 6;

pub fn show_model(ui: &mut Ui, reduction: &Reduction<'_>, body: usize) -> Option<Command> {
    describe(ui, reduction);
    let buttons = |ui: &mut Ui| {
        let modes = button(ui, "Show modes", true).then_some(Topic::Mode(0));
        modes.or(button(ui, "Sketch forces", !reduction.pins.is_empty()).then_some(Topic::Sketch))
    };
    ui.horizontal(buttons).inner.map(|topic| Command::Study(topic, body))
}

pub fn show_study(ui: &mut Ui, study: &mut Study) -> Option<Command> {
    let (reduction, mut command) = (study.mesh.asset.reduction()?, None);
    describe(ui, &reduction);
    if let Topic::Mode(mode) = &mut study.topic {
        let edits = rows::show(ui, mode, |rows| rows.count("mode", 0..=reduction.modes - 1, |mode| mode));
        edits.iter().for_each(|edit| edit(mode));
    } else {
        ui.label("Drag the body as the game will push it. Each drag is one sketch.");
        let listed = |values: [f64; 3]| values.map(rows::brief).join(", ");
        let entry = |&Sketch { node, force }: &Sketch| {
            format!(
                "  {{ point = [{}], force = [{}] }},\n",
                listed(study.mesh.rest_position(node).into()),
                listed(force)
            )
        };
        let text = format!("sketches = [\n{}]", study.sketches.iter().map(entry).collect::<String>());
        ui.add(Label::new(RichText::new(text).monospace().size(10.0)).selectable(true));
        match study.percent_done() {
            Some(percent) => drop(ui.add(egui::ProgressBar::new(percent as f32 / 100.0).show_percentage())),
            None => command = button(ui, "Reduce", !study.sketches.is_empty()).then_some(Command::Reduce),
        }
    }
    command.or(button(ui, "Back to the scene", true).then_some(Command::EndStudy))
}

fn describe(ui: &mut Ui, reduction: &Reduction<'_>) {
    let lowest: Vec<_> =
        reduction.frequencies.iter().take(SHOWN_FREQUENCIES).map(|&own| rows::brief(own)).collect();
    let method = name_of(METHODS, reduction.method);
    ui.label(RichText::new(format!("{} modes · {method}\n{} Hz", reduction.modes, lowest.join(", "))).weak());
}

fn button(ui: &mut Ui, text: &str, is_enabled: bool) -> bool {
    let response = ui.add_enabled(is_enabled, Button::new(text));
    probe::mark(text, &response);
    response.clicked()
}
