//! The choice of a body, its state, and its material and solver.

use std::ops::Range;

use egui::{Color32, RichText, Sense, Ui};
use sinew::{Material, MaterialModel};

use super::{Command, curve, reduced, rows, section, settings};
use crate::render::colour;
use crate::scene::material::has_fibres;
use crate::scene::{MAX_SUBSTEPS, label};
use crate::view::session::Session;
use crate::view::tuning::{Change, Draft, Edit, Tuner};

/// What the rows change. `None` is all of them, and the rows then show the first.
#[derive(Clone, Copy)]
pub struct Selection {
    body: Option<usize>,
    region: Option<usize>,
}

impl Default for Selection {
    fn default() -> Self {
        Self { body: Some(0), region: None }
    }
}

impl Selection {
    /// The user has taken hold of `body`.
    pub fn point_at(&mut self, body: usize) {
        if self.body.is_some_and(|selected| selected != body) {
            *self = Self { body: Some(body), region: None };
        }
    }
}

pub fn show(
    ui: &mut Ui,
    session: &mut Session,
    selection: &mut Selection,
    notice: &mut Option<String>,
) -> Option<Command> {
    if session.scene.bodies.is_empty() {
        return None;
    }
    ui.add_space(6.0);
    show_choice(ui, session, selection);
    let bodies = selection.body.map_or(0..session.scene.bodies.len(), |body| body..body + 1);
    show_state(ui, session, bodies.clone());

    section(ui, "Material", |ui| show_material(ui, session, bodies.clone(), selection.region, notice));
    let Session { tuner, simulation, .. } = session;
    let (mut draft, mut edits) = (tuner.draft(simulation, bodies.start), Vec::new());
    let mut command = None;
    if let Some(own) = simulation.bodies()[bodies.start].setup.asset.reduction() {
        section(ui, "Reduced model", |ui| {
            command = reduced::show_model(ui, &own, bodies.start);
            draft.desc.modes = draft.desc.modes.min(own.modes);
            edits.extend(rows::show(ui, &mut draft.desc, |rows| {
                rows.count("modes", 0..=own.modes, |desc| &mut desc.modes)
            }));
        });
    }
    section(ui, "Solver", |ui| {
        edits.extend(rows::show(ui, &mut draft.desc, settings::solver));
        let mut substeps = tuner.substeps(simulation);
        for edit in
            rows::show(ui, &mut substeps, |rows| rows.count("substeps", 1..=MAX_SUBSTEPS, |count| count))
        {
            edit(&mut substeps);
            tuner.request(Change::Substeps(substeps));
        }
    });
    section(ui, "Contact", |ui| edits.extend(rows::show(ui, &mut draft.desc, settings::contact)));
    section(ui, "Dents and tears", |ui| {
        let material = &mut draft.materials[selection.region.unwrap_or(0)];
        edit_material(tuner, rows::show(ui, material, settings::damage), &bodies, selection.region);
    });
    section(ui, "Air", |ui| {
        let mut wind = simulation.wind();
        for edit in rows::show(ui, &mut wind, settings::wind) {
            edit(&mut wind);
            *notice = simulation.set_wind(wind).err().map(|error| error.to_string()).or(notice.take());
        }
        edits.extend(rows::show(ui, &mut draft.desc, settings::air));
    });
    for edit in edits {
        tuner.request(Change::Bodies(bodies.clone(), Box::new(move |draft| edit(&mut draft.desc))));
    }
    command
}

fn show_material(
    ui: &mut Ui,
    session: &mut Session,
    bodies: Range<usize>,
    region: Option<usize>,
    notice: &mut Option<String>,
) {
    let mut material = session.tuner.draft(&session.simulation, bodies.start).materials[region.unwrap_or(0)];
    let is_thin = session.scene.bodies[bodies.start].mesh.is_thin();
    let mut edits = rows::show(ui, &mut material, |rows| {
        settings::material(rows);
        if is_thin {
            settings::thin(rows);
        }
    });
    if material.model == MaterialModel::Spline {
        match curve::show(ui, &material.curve) {
            Some(Ok(curve)) => edits.push(Box::new(move |material: &mut Material| material.curve = curve)),
            Some(Err(refusal)) => *notice = Some(refusal.to_string()),
            None => {}
        }
    }
    edit_material(&mut session.tuner, edits, &bodies, region);
    show_activation(ui, session, bodies, region, notice);
}

fn edit_material(
    tuner: &mut Tuner,
    edits: Vec<Edit<Material>>,
    bodies: &Range<usize>,
    region: Option<usize>,
) {
    for edit in edits {
        let edit = move |draft: &mut Draft| match region {
            Some(region) => edit(&mut draft.materials[region]),
            None => draft.materials.iter_mut().for_each(&edit),
        };
        tuner.request(Change::Bodies(bodies.clone(), Box::new(edit)));
    }
}

/// Only where there are fibres. It needs no factor, so it acts at once.
fn show_activation(
    ui: &mut Ui,
    session: &mut Session,
    bodies: Range<usize>,
    region: Option<usize>,
    notice: &mut Option<String>,
) {
    let live = session.simulation.bodies();
    let materials = |body: usize| live[body].setup.asset.materials();
    let all = bodies.flat_map(|body| (0..materials(body).len()).map(move |own| (body, own)));
    let is_muscle = |&(body, own): &(usize, usize)| {
        region.is_none_or(|it| it == own) && has_fibres(&materials(body)[own])
    };
    let muscles: Vec<_> = all.filter(is_muscle).collect();
    let Some(mut activation) = muscles.first().map(|&(body, own)| live[body].activation[own]) else { return };
    for edit in rows::show(ui, &mut activation, settings::activation) {
        edit(&mut activation);
        if (0.0..=1.0).contains(&activation) {
            muscles.iter().for_each(|&(body, own)| session.activate(body, own, activation));
        } else {
            *notice = Some(format!("activation = {activation} is outside 0..=1"));
        }
    }
}

fn show_choice(ui: &mut Ui, session: &Session, selection: &mut Selection) {
    let bodies = &session.scene.bodies;
    let names: Vec<_> =
        bodies.iter().zip(0..).map(|(body, index)| label(&body.name, "body", index)).collect();
    let regions = selection.body.map_or(&[][..], |body| bodies[body].mesh.cells().regions());
    let regions = regions.iter().zip(0..).map(|(region, index)| {
        label(&Some(region.name.clone()).filter(|name| !name.is_empty()), "region", index)
    });
    let (regions, before): (Vec<_>, _) = (regions.collect(), selection.body);
    let edits = rows::show(ui, selection, |rows| {
        rows.choice("body", &all_or_one(&names), |selection| &mut selection.body);
        if regions.len() > 1 {
            rows.choice("region", &all_or_one(&regions), |selection| &mut selection.region);
        }
    });
    edits.iter().for_each(|edit| edit(selection));
    selection.region.take_if(|_| selection.body != before);
}

fn all_or_one(names: &[String]) -> Vec<(&str, Option<usize>)> {
    [("(all)", None)].into_iter().chain(names.iter().map(String::as_str).zip((0..).map(Some))).collect()
}

fn show_state(ui: &mut Ui, session: &Session, bodies: Range<usize>) {
    let (simulation, first) = (&session.simulation, bodies.start);
    let bodies = &simulation.bodies()[bodies];
    let infos: Vec<_> = bodies
        .iter()
        .flat_map(|body| &body.pieces)
        .filter_map(|piece| simulation.world().body_info(piece.id).ok())
        .collect();
    let elements: usize = bodies.iter().map(|body| body.mesh.element_count()).sum();
    let mass = rows::brief(infos.iter().map(|info| info.mass).sum());
    let state = match infos.iter().filter(|info| !info.asleep).map(|info| info.iterations).max() {
        _ if session.tuner.is_busy() => "building…".into(),
        None => "asleep".into(),
        Some(most) if infos.iter().any(|info| !info.converged) => format!("capped at {most}"),
        Some(1) => "1 iteration".into(),
        Some(most) => format!("{most} iterations"),
    };
    ui.horizontal(|ui| {
        if bodies.len() == 1 {
            let [red, green, blue] = colour::to_pixel(colour::of_body(first, 1.0));
            let swatch = ui.allocate_exact_size(egui::vec2(10.0, 10.0), Sense::hover()).0;
            ui.painter().rect_filled(swatch, 2.0, Color32::from_rgb(red, green, blue));
        }
        ui.add(
            egui::Label::new(RichText::new(format!("{elements} cells · {mass} kg · {state}")).weak())
                .truncate(),
        );
    });
}
