//! Choosing nodes or elements of a mesh, by a box or by a file. Only nodes that elements use are chosen.

use super::files::Files;
use super::mesh::Mesh;
use super::value::{Table, Value};
use crate::failure::Result;
use crate::geometry::{Bounds, Vector};

/// A share of the mesh's size, so that round-off keeps no node out of a box whose face it lies on.
const BOX_SLACK: f64 = 1e-9;

/// The nodes in the table's box or in its `file`, of which it must have one.
pub fn nodes(table: Table, mesh: &Mesh, files: &mut Files) -> Result<Vec<u32>> {
    match (table.get("file"), in_box(table, mesh)?) {
        (Some(file), None) => in_file(file, mesh, files),
        (None, Some(nodes)) => Ok(nodes),
        _ => Err(table
            .source
            .fail(format_args!("{} needs either `min` and `max`, or `file`", table.source.key))),
    }
}

/// The rest nodes between the table's `min` and `max`, if it has either.
pub fn in_box(table: Table, mesh: &Mesh) -> Result<Option<Vec<u32>>> {
    within(table, mesh, "node", mesh.used_nodes.iter().map(|&node| (node, mesh.rest_position(node))))
}

/// The elements whose middles lie between the table's `min` and `max`, or all if it has neither.
pub fn elements(table: Table, mesh: &Mesh) -> Result<Vec<usize>> {
    let middle = |nodes: &[u32]| {
        nodes.iter().map(|&node| mesh.rest_position(node)).sum::<Vector>() / nodes.len() as f64
    };
    let chosen = within(table, mesh, "element's middle", mesh.elements().map(middle).enumerate())?;
    Ok(chosen.unwrap_or_else(|| (0..mesh.element_count()).collect()))
}

fn within<T>(
    table: Table,
    mesh: &Mesh,
    noun: &str,
    places: impl Iterator<Item = (T, Vector)>,
) -> Result<Option<Vec<T>>> {
    if table.get("min").or(table.get("max")).is_none() {
        return Ok(None);
    }
    let given = Bounds { min: table.required("min")?.vector()?, max: table.required("max")?.vector()? };
    let bounds = given.grown(BOX_SLACK * mesh.bounds.size().max());
    let chosen: Vec<_> = places.filter_map(|(item, place)| bounds.contains(place).then_some(item)).collect();
    if chosen.is_empty() {
        return Err(table.source.fail(format_args!(
            "{} selects no {noun} from min to max, {given}; in its own coordinates the mesh spans {}",
            table.source.key, mesh.bounds
        )));
    }
    Ok(Some(chosen))
}

/// The nodes that the file at `value` lists, in increasing order.
fn in_file(value: &Value, mesh: &Mesh, files: &mut Files) -> Result<Vec<u32>> {
    let mut nodes = sinew::read_pins(files.input(value)?).map_err(|error| value.blame(error))?;
    nodes.sort_unstable();
    nodes.dedup();
    let count = mesh.cells().nodes().len();
    if let Some(&last) = nodes.last().filter(|&&last| last as usize >= count) {
        let number = u64::from(last) + 1;
        return Err(value.refuse(format_args!("lists node {number}, but the mesh has {count} nodes")));
    }
    nodes.retain(|node| mesh.used_nodes.binary_search(node).is_ok());
    if nodes.is_empty() {
        return Err(value.refuse("lists no node that an element uses"));
    }
    Ok(nodes)
}
