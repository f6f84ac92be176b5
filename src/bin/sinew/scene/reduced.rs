//! `reduced`: a body's asset gets a reduced model, whose base is the body's pins.

use std::rc::Rc;

use sinew::{ReductionDesc, ReductionMethod, Sketch};

use super::files::{Files, identity};
use super::mesh::Mesh;
use super::value::Value;
use crate::failure::Result;
use crate::reduction::{self, METHODS};

/// Bodies that ask for the same of one mesh share the result.
pub fn read(value: &Value, mesh: &Rc<Mesh>, pins: &[u32], files: &mut Files) -> Result<Rc<Mesh>> {
    let table =
        value.table(&["modes", "method", "linear_modes", "cubature_error", "recordings", "sketches"])?;
    let mut desc = ReductionDesc::default();
    // The library knows the limits, and the way out of them.
    table.set("modes", &mut desc.modes, |value| value.count(1..=u32::MAX))?;
    table.set::<ReductionMethod, _>("method", &mut desc.method, |value| value.choice(METHODS))?;
    table.set("linear_modes", &mut desc.linear_modes, |value| value.count(1..=u32::MAX))?;
    table.set("cubature_error", &mut desc.cubature_error, Value::number)?;
    desc.sketches =
        table.items("sketches")?.iter().map(|entry| sketch(entry, mesh)).collect::<Result<_>>()?;
    desc.pins = pins.to_vec();
    let entries = table.optional("recordings", Value::list)?.unwrap_or_default();
    let paths = entries.iter().map(|entry| files.input(entry)).collect::<Result<Vec<_>>>()?;
    let recipe = format!(
        "reduced {:p} {desc:?} {:?}",
        *mesh,
        paths.iter().map(|path| identity(path)).collect::<Vec<_>>()
    );
    files.meshes.get(recipe, || {
        for (entry, path) in entries.iter().zip(&paths) {
            desc.poses
                .extend(reduction::read_recording(path, mesh.cells()).map_err(|error| entry.fail(error))?);
        }
        let asset = reduction::reduce(&mesh.asset, desc).map_err(|error| value.blame(error))?;
        Ok(Mesh { asset, ..Mesh::clone(mesh) })
    })
}

fn sketch(value: &Value, mesh: &Mesh) -> Result<Sketch> {
    let table = value.table(&["point", "force"])?;
    let (point, force) = (table.required("point")?.point()?, table.required("force")?.vector()?.into());
    Ok(Sketch { node: mesh.nearest_node(point), force })
}
