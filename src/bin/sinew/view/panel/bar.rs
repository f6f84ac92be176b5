//! The bar above the view, and the keys that do the same.

use egui::{Align, Button, Event, Key, Layout, Slider, Ui};

use super::Command;
use crate::view::picture::Shown;
use crate::view::picture::measure::Measure;
use crate::view::playback::Stride;
use crate::view::probe;
use crate::view::viewer::Viewer;

/// With the speed beside it.
const CLOCK_WIDTH: f32 = 400.0;
const BUTTONS: [(&str, Key, Command, &str); 5] = [
    ("Pause", Key::Space, Command::TogglePause, "Stop or start the clock"),
    ("Step", Key::S, Command::Step(Stride::Frame), "Go on by one frame, or with Shift by one solver step"),
    ("Restart", Key::R, Command::Restart, "Go back to the start, and keep the panel's settings"),
    ("Reload", Key::L, Command::Reload, "Read the file again"),
    ("Fit", Key::F, Command::Frame, "Bring every body into view"),
];
const SWITCHES: [(&str, Key, Switch, &str); 4] = [
    ("Cells", Key::Num1, Switch::Cells, "The edges of the outer cells"),
    ("Contacts", Key::Num2, Switch::Contacts, "Contact points with their forces, and pins"),
    ("Stress", Key::Num3, Switch::Colour(Measure::Stress), "The von Mises stress"),
    ("Strain", Key::Num4, Switch::Colour(Measure::Strain), "The greatest principal strain"),
];

#[derive(Clone, Copy)]
enum Switch {
    Cells,
    Contacts,
    /// At most one of these is on.
    Colour(Measure),
}

impl Switch {
    fn is_on(self, shown: &Shown) -> bool {
        match self {
            Self::Cells => shown.cells,
            Self::Contacts => shown.contacts,
            Self::Colour(measure) => shown.measure == Some(measure),
        }
    }

    fn flip(self, shown: &mut Shown) {
        match self {
            Self::Cells => shown.cells ^= true,
            Self::Contacts => shown.contacts ^= true,
            Self::Colour(measure) => shown.measure = (!self.is_on(shown)).then_some(measure),
        }
    }
}

pub fn show(ui: &mut Ui, viewer: &mut Viewer) -> Vec<Command> {
    let mut commands = read_keys(ui, &mut viewer.shown);
    let hint = |text, key: Key| format!("{text} ({})", key.name());
    ui.add_space(4.0);
    ui.horizontal_wrapped(|ui| {
        for (name, key, command, help) in BUTTONS {
            let text = if matches!(command, Command::TogglePause) && viewer.playback.is_paused {
                "Play"
            } else {
                name
            };
            let button =
                ui.add(Button::new(text).min_size(egui::vec2(52.0, 22.0))).on_hover_text(hint(help, key));
            probe::mark(text, &button);
            commands
                .extend(button.clicked().then(|| shifted(command, ui.input(|input| input.modifiers.shift))));
        }
        ui.separator();
        for (name, key, switch, help) in SWITCHES {
            let checkbox = ui.checkbox(&mut switch.is_on(&viewer.shown), name).on_hover_text(hint(help, key));
            probe::mark(name, &checkbox);
            if checkbox.changed() {
                switch.flip(&mut viewer.shown);
            }
        }
        make_room(ui, CLOCK_WIDTH);
        ui.label("Speed");
        ui.add(
            Slider::new(&mut viewer.playback.speed, 0.01..=4.0).logarithmic(true).max_decimals(2).suffix("×"),
        );
        let simulation = &viewer.session.simulation;
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let clock = format!("frame {}   {:.3} s", simulation.frame(), simulation.tick().start());
            ui.add(egui::Label::new(egui::RichText::new(clock).monospace()).truncate());
        });
    });
    ui.add_space(2.0);
    commands
}

/// Starts a group that is `width` wide, on the next line if this one is too short.
fn make_room(ui: &mut Ui, width: f32) {
    if ui.available_size_before_wrap().x < width {
        ui.end_row();
    } else {
        ui.separator();
    }
}

fn read_keys(ui: &Ui, shown: &mut Shown) -> Vec<Command> {
    let mut commands = Vec::new();
    if ui.ctx().wants_keyboard_input() {
        return commands;
    }
    for event in ui.input(|input| input.events.clone()) {
        let Event::Key { key, pressed: true, repeat, modifiers, .. } = event else { continue };
        if modifiers.command {
            commands.extend((key == Key::Q).then_some(Command::Close));
        } else if let Some(&(_, _, command, _)) = BUTTONS.iter().find(|button| button.1 == key) {
            commands.extend(
                (!repeat || matches!(command, Command::Step(_))).then(|| shifted(command, modifiers.shift)),
            );
        } else if let Some((_, _, switch, _)) = SWITCHES.iter().find(|switch| switch.1 == key && !repeat) {
            switch.flip(shown);
        }
    }
    commands
}

fn shifted(command: Command, has_shift: bool) -> Command {
    match command {
        Command::Step(_) if has_shift => Command::Step(Stride::SolverStep),
        _ => command,
    }
}
