//! The keys of bodies with no cells: their shapes, and their form.

use sinew::limits::{MAX_CLUSTERS, MAX_NODES};
use sinew::{AssetDesc, Form, Mesh, Spring, SurfaceMesh, VolumeMesh};

use super::value::{Table, Value};
use crate::failure::Result;

pub const FORMS: &[(&str, Form)] = &[
    ("solid", Form::Solid),
    ("sheet", Form::Sheet),
    ("springs", Form::Springs),
    ("clusters", Form::Clusters),
];

pub(super) fn sheet(value: &Value) -> Result<Mesh> {
    let table = value.table(&["size", "cells"])?;
    let size = table.required("size")?.pair("[x, z]", Value::number)?;
    let cells = table.required("cells")?.pair("[x, z]", |count| count.count(1..=MAX_NODES as u32))?;
    SurfaceMesh::rectangle(size, cells).map(Into::into).map_err(|error| value.blame(error))
}

pub(super) fn rope(value: &Value) -> Result<Mesh> {
    let table = value.table(&["length", "segments", "radius"])?;
    let length = table.optional("length", Value::number)?.unwrap_or(1.0);
    let segments = table.optional("segments", |count| count.count(1..=MAX_NODES as u32))?.unwrap_or(50);
    let radius = table.optional("radius", Value::number)?.unwrap_or(0.005);
    VolumeMesh::rope(length, segments, radius).map(Into::into).map_err(|error| value.blame(error))
}

pub(super) fn lines(value: &Value) -> Result<Mesh> {
    let table = value.table(&["points", "segments", "radius"])?;
    let points = table.required("points")?.each(|point| point.triple(Value::number))?;
    let segments = table.required("segments")?.each(ends)?;
    let radius = table.optional("radius", Value::number)?.unwrap_or(0.005);
    VolumeMesh::lines(points, segments, radius).map(Into::into).map_err(|error| value.blame(error))
}

pub(super) fn read_form(body: Table, desc: &mut AssetDesc) -> Result<()> {
    if body.get("springs").is_some() {
        desc.form = Form::Springs;
    } else if body.get("sheet").is_some() {
        desc.form = Form::Sheet;
    }
    body.set("form", &mut desc.form, |value| value.choice(FORMS))?;
    if desc.form != Form::Clusters {
        body.forbid("clusters", "is for form = \"clusters\"")?;
    }
    if desc.form == Form::Solid {
        body.forbid("max_distance", "is for a sheet on a skeleton")?;
    } else {
        body.forbid("voxels", "is for form = \"solid\"")?;
    }
    body.set("clusters", &mut desc.clusters, |value| value.count(1..=MAX_CLUSTERS))?;
    body.set("max_distance", &mut desc.max_distance, Value::number)?;
    body.set("masses", &mut desc.masses, |list| list.each(Value::number))?;
    body.set("springs", &mut desc.springs, |list| list.each(spring))
}

fn spring(value: &Value) -> Result<Spring> {
    let table = value.table(&["vertices", "stiffness", "length"])?;
    Ok(Spring {
        vertices: ends(table.required("vertices")?)?,
        stiffness: table.required("stiffness")?.number()?,
        length: table.optional("length", Value::number)?,
    })
}

fn ends(value: &Value) -> Result<[u32; 2]> {
    value.pair("[from, to]", |index| index.count(0..=MAX_NODES as u32))
}
