//! `--probe`: what the last picture showed and where its controls are, so that a test need not guess or sleep.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use egui::{Context, Id, Rect, Response};
use serde_json::{Value, json};

use super::picture::measure::Measure;
use super::viewer::Viewer;
use crate::failure::{Failure, Result};
use crate::geometry::Bounds;
use crate::scene::material::MODELS;
use crate::scene::settings::{SOLVERS, name_of};
use crate::simulation::LiveBody;

#[derive(Clone, Default)]
struct Controls(BTreeMap<String, Rect>);

/// Tells where the control `name` is in this picture, if it can be used.
pub fn mark(name: &str, control: &Response) {
    if control.enabled() && control.interact_rect.is_positive() {
        control.ctx.data_mut(|data| {
            let controls = &mut data.get_temp_mut_or_default::<Controls>(Id::NULL).0;
            controls.insert(name.to_owned(), control.interact_rect);
        });
    }
}

/// The file is replaced whole, so a reader never sees a part of it.
pub fn write(path: &Path, viewer: &Viewer, ctx: &Context) -> Result<()> {
    let state = describe(viewer, ctx)?.to_string();
    let written = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(path)).and_then(|mut file| {
        file.write_all(state.as_bytes())?;
        Ok(file.persist(path)?)
    });
    written.map(drop).map_err(|error| Failure::in_file(path, format_args!("cannot write: {error}")))
}

/// Places in the window are in points.
fn describe(viewer: &Viewer, ctx: &Context) -> Result<Value> {
    let Viewer { session, orbit, playback, shown, .. } = viewer;
    let simulation = &session.simulation;
    let body = |body: &LiveBody| {
        let (info, bounds) =
            (simulation.world().body_info(body.id)?, Bounds::of(body.points().iter().map(|&it| it.into())));
        let material = body.setup.asset.materials()[0];
        Ok(json!({
            "centre": info.centre_of_mass,
            "seen_at": orbit.project(info.centre_of_mass.into()).map(<[f32; 2]>::from),
            "lowest": bounds.min.y,
            "mass": info.mass,
            "asleep": info.asleep,
            "pieces": body.pieces.len(),
        "modes": info.modes,
        "extent": <[f64; 3]>::from(bounds.size()),
            "solver": name_of(SOLVERS, body.setup.desc.solver),
            "model": name_of(MODELS, material.model),
            "curve": material.curve.points(),
            "activation": body.activation,
        }))
    };
    let controls = ctx.data_mut(|data| data.remove_temp::<Controls>(Id::NULL)).unwrap_or_default().0;
    let corners = controls.into_iter().map(|(name, rect)| (name, [rect.min, rect.max].map(<[f32; 2]>::from)));
    Ok(json!({
        "picture": ctx.cumulative_frame_nr(),
        "pointer": ctx.pointer_latest_pos().map(<[f32; 2]>::from),
        "is_typing": ctx.wants_keyboard_input(),
        "is_still": !ctx.has_requested_repaint(),
        "controls": corners.collect::<BTreeMap<_, _>>(),
        "frame": simulation.frame(),
        "time": simulation.tick().start(),
        "substeps": simulation.substeps(),
        "paused": playback.is_paused,
        "tuning": session.tuner.is_busy(),
        "held": session.hand.as_ref().map(|hand| hand.body),
        "azimuth": orbit.viewpoint.azimuth,
        "distance": orbit.distance,
        "shown": {
            "cells": shown.cells,
            "contacts": shown.contacts,
            "stress": shown.measure == Some(Measure::Stress),
            "strain": shown.measure == Some(Measure::Strain),
        },
        "scale": viewer.picture.scale.top(),
        "notice": viewer.notice,
    "sketches": viewer.study.as_ref().map(|study| study.sketches.iter().map(|own| own.force).collect::<Vec<_>>()),
        "bodies": simulation.bodies().iter().map(body).collect::<Result<Vec<_>>>()?,
    }))
}
