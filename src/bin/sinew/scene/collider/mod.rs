//! A `[[collider]]`.

mod field;
mod mass;
mod primitive;
mod rigid;
mod surface;

use sinew::{ColliderDesc, RigidDesc, Shape, World, WorldDesc};

use super::action::{Motion, Span};
use super::files::Files;
use super::value::{Table, Value, keys_of};
use super::{filter, placement};
use crate::failure::{Failure, Result};
use crate::geometry::{Plane, Vector};

/// Takes the shape's value and the whole collider. Gives the shape about its pivot, and where that is.
type Reader = fn(&Value, Table, &mut Files) -> Result<(Shape, Vector)>;

/// A collider has exactly one of these keys.
const SHAPES: &[(&str, Reader)] = &[
    ("plane", primitive::read_plane),
    ("sphere", primitive::read_sphere),
    ("capsule", primitive::read_capsule),
    ("box", primitive::read_box),
    ("hull", surface::read_hull),
    ("mesh", surface::read_mesh),
    ("height_field", field::read_heights),
    ("distance_field", field::read_distances),
];
const KEYS: &[&str] = &[
    "name",
    "scale",
    "position",
    "rotation",
    "friction",
    "layers",
    "mask",
    "trigger",
    "from",
    "until",
    "move",
    "mass",
    "velocity",
    "spin",
    "restitution",
];

pub struct Collider {
    pub name: Option<String>,
    /// Its pose is that of the start, in the world.
    pub desc: ColliderDesc,
    /// When it exists.
    pub span: Span,
    pub motion: Motion,
    /// For one with a mass.
    pub rigid: Option<RigidDesc>,
    /// Of a `[[rigid]]`: its centre of mass, in its own coordinates.
    pub centre: Option<Vector>,
    pub source: Value,
}

impl Collider {
    pub(super) fn read(value: &Value, files: &mut Files) -> Result<Self> {
        let table = value.table(&keys_of(SHAPES).chain(KEYS.iter().copied()).collect::<Vec<_>>())?;
        let name = table.optional("name", Value::text)?.map(str::to_owned);
        let desc = read_desc(table, files)?;
        // A collider may appear late in the run, so the library judges it now, in a world of its own.
        let mut trial = World::new(&WorldDesc::default())?;
        trial.add_collider(&desc).map_err(|error| blame(table, error))?;
        let rigid = mass::read(table, &desc)?;
        if let Some(rigid) = &rigid {
            trial.add_rigid(rigid).map_err(|error| value.blame(error))?;
        }
        let (span, motion) = (Span::read(table)?, Motion::read(table.items("move")?)?);
        Ok(Self { name, desc, span, motion, rigid, centre: None, source: value.clone() })
    }

    pub fn can_move(&self) -> bool {
        self.rigid.is_some() || !self.motion.is_empty()
    }

    /// In world coordinates, if this is a plane that stays as it is for the whole run.
    pub fn lasting_plane(&self) -> Option<Plane> {
        let Shape::Plane { normal, offset } = self.desc.shape else { return None };
        let pose = placement::isometry(&self.desc.pose);
        let normal = pose * Vector::from(normal);
        let lasts = self.span.from == 0.0 && self.span.until.is_infinite() && !self.can_move();
        lasts.then(|| Plane { normal, offset: offset + normal.dot(&pose.translation.vector) })
    }
}

fn read_desc(table: Table, files: &mut Files) -> Result<ColliderDesc> {
    let (shape, read_shape) = table.one_of(SHAPES)?;
    if table.get("hull").or(table.get("mesh")).is_none() {
        table.forbid("scale", "is for a `hull` or a `mesh`; give this shape its own sizes")?;
    }
    let mut desc = ColliderDesc::default();
    let pivot;
    (desc.shape, pivot) = read_shape(shape, table, files)?;
    desc.pose = placement::pose(table)?;
    desc.pose.position = (pivot + Vector::from(desc.pose.position)).into();
    desc.filter = filter::read(table)?;
    table.set("friction", &mut desc.friction, Value::number)?;
    table.set("restitution", &mut desc.restitution, Value::number)?;
    table.set("trigger", &mut desc.trigger, Value::flag)?;
    Ok(desc)
}

/// Places the library's refusal at the key that it names, or else at the shape, whose file may be at fault.
fn blame(table: Table, error: sinew::Error) -> Failure {
    let is_named = error.parameter().and_then(|key| table.source.find(key)).is_some();
    let shape = keys_of(SHAPES).find_map(|key| table.get(key)).filter(|_| !is_named);
    shape.unwrap_or(table.source).blame(error)
}
