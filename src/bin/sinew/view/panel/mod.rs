//! The controls around the view: a bar above it, a panel beside it, and a line of help or a notice below.

mod bar;
mod body;
mod costs;
mod curve;
mod reduced;
mod rows;
mod settings;

use egui::{Color32, Context, RichText, ScrollArea, SidePanel, Theme, TopBottomPanel, Ui, Visuals};

pub use self::body::Selection;
use super::playback::Stride;
use super::probe;
use super::study::Topic;
use super::viewer::Viewer;

pub const INK: Color32 = Color32::from_rgb(34, 36, 58);
const PANEL_WIDTH: f32 = 320.0;
const ALARM: Color32 = Color32::from_rgb(184, 36, 36);
const HELP: &str = "Drag a body to pull it   ·   Drag elsewhere to orbit   ·   Shift-drag to pan   ·   Ctrl-drag to cut   ·   Scroll to zoom";

#[derive(Clone, Copy)]
pub enum Command {
    TogglePause,
    Step(Stride),
    Restart,
    Reload,
    Frame,
    /// Of a body.
    Study(Topic, usize),
    Reduce,
    EndStudy,
    Close,
}

pub fn set_style(ctx: &Context) {
    let mut visuals = Visuals::light();
    visuals.panel_fill = Color32::from_rgb(252, 252, 254);
    visuals.weak_text_color = Some(Color32::from_rgb(98, 102, 122));
    visuals.slider_trailing_fill = true;
    visuals.selection.bg_fill = Color32::from_rgb(178, 208, 250);
    visuals.widgets.noninteractive.fg_stroke.color = INK;
    visuals.widgets.noninteractive.bg_stroke.color = Color32::from_rgb(216, 218, 226);
    visuals.widgets.inactive.fg_stroke.color = INK;
    visuals.widgets.inactive.bg_fill = Color32::from_rgb(230, 232, 238);
    visuals.widgets.inactive.weak_bg_fill = Color32::from_rgb(234, 236, 241);
    ctx.set_theme(Theme::Light);
    ctx.set_visuals(visuals);
    ctx.style_mut(|style| {
        style.spacing.button_padding = egui::vec2(7.0, 2.0);
        style.interaction.selectable_labels = false;
        // The panel is often taller than the window, and must show that it scrolls.
        style.spacing.scroll.dormant_handle_opacity = 0.4;
    });
    ctx.options_mut(|options| {
        // Input is timed by pictures, and in a heavy scene those are far apart.
        options.input_options.max_click_duration = f64::INFINITY;
        // A second pass would act on the picture's input twice.
        options.max_passes = std::num::NonZeroUsize::MIN;
    });
}

/// Returns what the buttons and keys ask for. The other controls act on `viewer` themselves.
pub fn show(ctx: &Context, viewer: &mut Viewer) -> Vec<Command> {
    let mut commands = TopBottomPanel::top("bar").show(ctx, |ui| bar::show(ui, viewer)).inner;
    SidePanel::right("panel").resizable(false).exact_width(PANEL_WIDTH).show(ctx, |ui| {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            if let Some(study) = &mut viewer.study {
                return section(ui, "Reduced model", |ui| commands.extend(reduced::show_study(ui, study)));
            }
            commands.extend(body::show(ui, &mut viewer.session, &mut viewer.selection, &mut viewer.notice));
            section(ui, "Timings", |ui| costs::show_timings(ui, viewer));
            section(ui, "Memory", |ui| costs::show_memory(ui, viewer.session.simulation.world()));
        });
    });
    TopBottomPanel::bottom("notice").show(ctx, |ui| show_notice(ui, &mut viewer.notice));
    commands
}

/// To three digits, as in `12.5 kPa`.
pub fn with_prefix(value: f64, unit: &str) -> String {
    const PREFIXES: [&str; 5] = ["", "k", "M", "G", "T"];
    let rounded: f64 = format!("{value:.2e}").parse().unwrap_or(value);
    let thousands = ((rounded.abs().log10() / 3.0) as usize).min(PREFIXES.len() - 1);
    format!("{} {}{unit}", (rounded / 1e3f64.powi(thousands as i32)) as f32, PREFIXES[thousands])
}

fn section(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    ui.separator();
    let header = egui::CollapsingHeader::new(RichText::new(title).size(14.0).strong()).default_open(true);
    probe::mark(title, &header.show_unindented(ui, contents).header_response);
}

fn show_notice(ui: &mut Ui, notice: &mut Option<String>) {
    ui.add_space(2.0);
    ui.horizontal_wrapped(|ui| {
        let Some(text) = notice else {
            ui.add(egui::Label::new(RichText::new(HELP).weak()).truncate());
            return;
        };
        let dismiss = ui.button("Dismiss");
        probe::mark("Dismiss", &dismiss);
        ui.colored_label(ALARM, text.as_str());
        notice.take_if(|_| dismiss.clicked());
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prefix_is_chosen_after_rounding() {
        let texts = [0.0, 0.25, 999.4, 999.6, 12_540.0, 2.1e11].map(|value| with_prefix(value, "Pa"));
        assert_eq!(texts, ["0 Pa", "0.25 Pa", "999 Pa", "1 kPa", "12.5 kPa", "210 GPa"]);
    }
}
