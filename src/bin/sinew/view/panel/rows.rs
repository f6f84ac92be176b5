//! Labelled controls for the fields of a `T`. Each gives an edit of its one field, which many bodies can take.

use std::ops::RangeInclusive;

use egui::{ComboBox, DragValue, Grid, Slider, SliderClamping, Ui};

use crate::scene::settings::name_of;
use crate::view::probe;
use crate::view::tuning::Edit;

const LABEL_WIDTH: f32 = 106.0;
const SLIDER_WIDTH: f32 = 90.0;
const MENU_WIDTH: f32 = 178.0;
const MENU_HEIGHT: f32 = 300.0;
/// The cap that a body gets as it leaves the solver's own.
const FIRST_CAP: u32 = 10;

/// What a slider spans. A number that is typed may lie outside, and the library judges it.
pub enum Range {
    Even(f64, f64),
    /// From zero, it spans four decades.
    Decades(f64, f64),
}

pub struct Rows<'a, T> {
    ui: &'a mut Ui,
    shown: &'a mut T,
    edits: Vec<Edit<T>>,
}

/// Lays out the rows that `add` gives, with the values of `shown`, and returns what the user changed.
pub fn show<T>(ui: &mut Ui, shown: &mut T, add: impl FnOnce(&mut Rows<T>)) -> Vec<Edit<T>> {
    (ui.spacing_mut().slider_width, ui.spacing_mut().combo_width) = (SLIDER_WIDTH, MENU_WIDTH);
    let grid = Grid::new(ui.next_auto_id()).num_columns(2).min_col_width(LABEL_WIDTH).spacing([6.0, 3.0]);
    let lay_out = |ui: &mut Ui| {
        let mut rows = Rows { ui, shown, edits: Vec::new() };
        add(&mut rows);
        rows.edits
    };
    grid.show(ui, lay_out).inner
}

impl<T: 'static> Rows<'_, T> {
    /// A value that is none of the `choices` shows as "custom".
    pub fn choice<V: Copy + PartialEq + 'static>(
        &mut self,
        key: &str,
        choices: &[(&str, V)],
        field: fn(&mut T) -> &mut V,
    ) {
        self.row(key, field, |ui, value| menu(ui, key, choices, value));
    }

    /// A choice of several fields at once, which `get` reads and `set` writes.
    pub fn preset<V: Copy + PartialEq + 'static>(
        &mut self,
        key: &str,
        choices: &[(&str, V)],
        get: fn(&T) -> V,
        set: fn(&mut T, V),
    ) {
        self.ui.label(key);
        let mut value = get(self.shown);
        if self.ui.horizontal(|ui| menu(ui, key, choices, &mut value)).inner {
            self.edits.push(Box::new(move |target| set(target, value)));
        }
        self.ui.end_row();
    }

    pub fn shown(&self) -> &T {
        self.shown
    }

    pub fn number(&mut self, key: &str, range: Range, unit: &str, field: fn(&mut T) -> &mut f64) {
        self.row(key, field, |ui, value| {
            let (before, Range::Even(low, high) | Range::Decades(low, high)) = (*value, &range);
            let slider = Slider::new(value, *low..=*high).logarithmic(matches!(range, Range::Decades(..)));
            let slider =
                slider.smallest_positive(high * 1e-4).clamping(SliderClamping::Never).show_value(false);
            probe::mark(&format!("{key} slider"), &ui.add(slider));
            typed(ui, key, unit, value);
            *value != before
        });
    }

    /// A number that may be left out, which `absent` names. It comes in as `first`.
    pub fn optional(&mut self, key: &str, absent: &str, first: f64, field: fn(&mut T) -> &mut Option<f64>) {
        self.row(key, field, |ui, value| {
            let (before, mut is_absent) = (*value, value.is_none());
            probe::mark(&format!("{key}: {absent}"), &ui.checkbox(&mut is_absent, absent));
            *value = (!is_absent).then_some(value.unwrap_or(first));
            value.iter_mut().for_each(|value| typed(ui, key, "", value));
            *value != before
        });
    }

    pub fn vector(&mut self, key: &str, field: fn(&mut T) -> &mut [f64; 3]) {
        self.row(key, field, |ui, value| {
            let before = *value;
            for (part, axis) in value.iter_mut().zip(["x", "y", "z"]) {
                typed(ui, &format!("{key}.{axis}"), "", part);
            }
            *value != before
        });
    }

    pub fn count(&mut self, key: &str, range: RangeInclusive<u32>, field: fn(&mut T) -> &mut u32) {
        self.row(key, field, |ui, value| count(ui, key, range, value));
    }

    /// A count that may be left to the library.
    pub fn cap(&mut self, key: &str, most: u32, field: fn(&mut T) -> &mut Option<u32>) {
        self.row(key, field, |ui, value| {
            let mut is_auto = value.is_none();
            let switch = ui.checkbox(&mut is_auto, "auto");
            probe::mark(&format!("{key}: auto"), &switch);
            *value = (!is_auto).then_some(value.unwrap_or(FIRST_CAP));
            switch.changed() | value.as_mut().is_some_and(|value| count(ui, key, 1..=most, value))
        });
    }

    pub fn flag(&mut self, key: &str, field: fn(&mut T) -> &mut bool) {
        self.row(key, field, |ui, value| {
            let switch = ui.checkbox(value, "");
            probe::mark(key, &switch);
            switch.changed()
        });
    }

    /// `control` tells whether the user has set the value.
    fn row<V: Copy + 'static>(
        &mut self,
        key: &str,
        field: fn(&mut T) -> &mut V,
        control: impl FnOnce(&mut Ui, &mut V) -> bool,
    ) {
        self.ui.label(key);
        let mut value = *field(self.shown);
        if self.ui.horizontal(|ui| control(ui, &mut value)).inner {
            self.edits.push(Box::new(move |target| *field(target) = value));
        }
        self.ui.end_row();
    }
}

fn menu<V: Copy + PartialEq>(ui: &mut Ui, key: &str, choices: &[(&str, V)], value: &mut V) -> bool {
    let mut is_chosen = false;
    let menu = ComboBox::from_id_salt(key).selected_text(name_of(choices, *value)).height(MENU_HEIGHT);
    let menu = menu.truncate().show_ui(ui, |ui| {
        for &(name, choice) in choices {
            let entry = ui.selectable_value(value, choice, name);
            probe::mark(&format!("{key}: {name}"), &entry);
            is_chosen |= entry.clicked();
        }
    });
    probe::mark(key, &menu.response);
    is_chosen
}

fn typed(ui: &mut Ui, key: &str, unit: &str, value: &mut f64) {
    let number = DragValue::new(value).speed(0.0).update_while_editing(false);
    let number = number.custom_formatter(|value, _| brief(value)).suffix(format!(" {unit}").trim_end());
    probe::mark(key, &ui.add(number).on_hover_cursor(egui::CursorIcon::Text));
}

fn count(ui: &mut Ui, key: &str, range: RangeInclusive<u32>, value: &mut u32) -> bool {
    let before = *value;
    probe::mark(key, &ui.add(DragValue::new(value).range(range).speed(0.1).update_while_editing(false)));
    *value != before
}

/// Up to four digits, as a scene file would have them.
pub fn brief(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e4).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}
