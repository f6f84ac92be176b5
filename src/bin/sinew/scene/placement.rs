//! Where a body is put, and the shape that it starts in.

use nalgebra::{Isometry3, Quaternion, Unit, UnitQuaternion};
use sinew::Pose;

use super::mesh::Mesh;
use super::value::{Data, Table, Value};
use crate::failure::Result;
use crate::geometry::Vector;

const SCRAMBLE_SEED: u64 = 1;

/// From a table's `position` and `rotation`.
pub fn pose(table: Table) -> Result<Pose> {
    let mut pose = Pose::default();
    table.set("position", &mut pose.position, Value::vector)?;
    table.set("rotation", &mut pose.rotation, rotation)?;
    Ok(pose)
}

pub fn isometry(pose: &Pose) -> Isometry3<f64> {
    let rotation = UnitQuaternion::new_normalize(Quaternion::from(pose.rotation));
    Isometry3::from_parts(pose.position.into(), rotation)
}

/// A quaternion, as `[x, y, z, w]`.
pub fn rotation(value: &Value) -> Result<[f64; 4]> {
    let table = value.table(&["axis", "degrees"])?;
    let axis = Unit::new_normalize(table.required("axis")?.nonzero_vector()?);
    let angle = table.required("degrees")?.number()?.to_radians();
    Ok(UnitQuaternion::from_axis_angle(&axis, angle).coords.into())
}

/// Every node's starting place, in the mesh's own coordinates.
pub fn start(value: &Value, mesh: &Mesh) -> Result<Vec<[f64; 3]>> {
    let nodes = mesh.cells().nodes().iter();
    if let Data::Text(_) = value.data {
        value.choice(&[("scrambled", ())])?;
        let mut random = fastrand::Rng::with_seed(SCRAMBLE_SEED);
        let mut anywhere = || mesh.bounds.min + mesh.bounds.size().map(|side| side * random.f64());
        return Ok(nodes.map(|_| anywhere().into()).collect());
    }
    let scale = value.table(&["scale"])?.optional("scale", Value::vector)?.unwrap_or(Vector::repeat(1.0));
    Ok(nodes.map(|&node| Vector::from(node).component_mul(&scale).into()).collect())
}
