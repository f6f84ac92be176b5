//! A `[[body]]`.

use std::rc::Rc;

use sinew::BodyDesc;

use super::action::{self, Script};
use super::asset::{self, BUILD_KEYS, SHAPES};
use super::files::Files;
use super::mesh::Mesh;
use super::settings::{self, SETTINGS};
use super::value::{Table, Value, keys_of};
use super::{filter, placement, reduced};
use crate::failure::{Failure, Result};

/// Besides those of the shapes, their building, the settings and the actions.
const KEYS: &[&str] = &[
    "name",
    "material",
    "materials",
    "position",
    "rotation",
    "velocity",
    "spin",
    "start",
    "settled",
    "reduced",
    "pin",
    "guide",
    "activation",
    "attach",
    "animation",
    "friction",
    "layers",
    "mask",
    "self_collision",
    "sleep",
];

pub struct Body {
    pub name: Option<String>,
    pub mesh: Rc<Mesh>,
    pub desc: BodyDesc,
    pub script: Script,
    pub source: Value,
}

impl Body {
    pub(super) fn read(value: &Value, files: &mut Files) -> Result<Self> {
        let keys =
            keys_of(SHAPES).chain(BUILD_KEYS.iter().chain(KEYS).copied()).chain(keys_of(action::KINDS));
        let table = value.table(&keys.chain(keys_of(SETTINGS)).collect::<Vec<_>>())?;
        let name = table.optional("name", Value::text)?.map(str::to_owned);
        let (shape, read_mesh) = table.one_of(SHAPES)?;
        let mut mesh = read_mesh(shape, table, files)?;

        let mut desc = BodyDesc::default();
        read_motion(table, &mesh, &mut desc)?;
        read_contact(table, &mut desc)?;
        settings::read(table)?.iter().for_each(|edit| edit(&mut desc));
        let pins = action::read_pins(table.items("pin")?, &mesh, files)?;
        desc.pins = pins.iter().flat_map(|pin| pin.nodes()).copied().collect();
        if let Some(value) = table.get("reduced") {
            mesh = reduced::read(value, &mesh, &desc.pins, files)?;
        }
        let script = Script::read(table, &mesh, &desc, pins, files)?;
        Ok(Self { name, mesh, desc, script, source: value.clone() })
    }

    /// Places the library's refusal to make it.
    pub fn blame(&self, error: sinew::Error) -> Failure {
        asset::blame(&self.source, error)
    }
}

fn read_motion(table: Table, mesh: &Mesh, desc: &mut BodyDesc) -> Result<()> {
    desc.pose = placement::pose(table)?;
    table.set("velocity", &mut desc.velocity, Value::vector)?;
    table.set("spin", &mut desc.spin, Value::vector)?;
    table.set("start", &mut desc.start, |value| placement::start(value, mesh))?;
    table.set("settled", &mut desc.settled, Value::flag)?;
    table.set("sleep", &mut desc.sleep, Value::flag)
}

fn read_contact(table: Table, desc: &mut BodyDesc) -> Result<()> {
    desc.filter = filter::read(table)?;
    table.set("self_collision", &mut desc.self_collision, Value::flag)?;
    table.set("friction", &mut desc.friction, Value::number)
}
