//! A body's `fibres`: a direction for each element, from boxes or from a file.

use super::files::Files;
use super::mesh::Mesh;
use super::selection;
use super::value::{Data, Value};
use crate::failure::Result;

/// An element follows the last box that holds its middle, and has no fibres if none does.
pub fn read(value: &Value, mesh: &Mesh, files: &mut Files) -> Result<Vec<[f64; 3]>> {
    if let Data::Text(_) = value.data {
        let read = crate::fibres::read(&files.input(value)?, mesh.element_count());
        return read.map_err(|error| value.fail(format_args!("fibres: {error}")));
    }
    let mut directions = vec![[0.0; 3]; mesh.element_count()];
    for entry in value.list()? {
        let table = entry.table(&["direction", "min", "max"])?;
        let direction = table.required("direction")?.vector()?.into();
        selection::elements(table, mesh)?.into_iter().for_each(|element| directions[element] = direction);
    }
    Ok(directions)
}
