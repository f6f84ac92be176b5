//! A `[[rigid]]`: a collider that the world moves.

use sinew::{ColliderDesc, Pose, RigidDesc, RigidMotion, World, WorldDesc};

use super::{Collider, SHAPES, blame, read_desc};
use crate::failure::Result;
use crate::scene::action::{Motion, Span};
use crate::scene::files::Files;
use crate::scene::value::{Value, keys_of};

const KEYS: &[&str] = &[
    "name",
    "scale",
    "position",
    "rotation",
    "friction",
    "restitution",
    "layers",
    "mask",
    "until",
    "move",
    "density",
    "mass",
    "velocity",
    "spin",
    "gravity_scale",
    "damping",
    "spin_damping",
];

impl Collider {
    pub(in crate::scene) fn read_rigid(value: &Value, files: &mut Files) -> Result<Self> {
        let table = value.table(&keys_of(SHAPES).chain(KEYS.iter().copied()).collect::<Vec<_>>())?;
        let name = table.optional("name", Value::text)?.map(str::to_owned);
        let (mut desc, mut rigid) = (read_desc(table, files)?, RigidDesc::default());
        let (span, motion) = (Span::read(table)?, Motion::read(table.items("move")?)?);
        desc.density = table.optional("density", Value::positive)?.unwrap_or(1000.0);
        (rigid.state.pose, rigid.motion) =
            (desc.pose, if motion.is_empty() { RigidMotion::Dynamic } else { RigidMotion::Kinematic });
        if !motion.is_empty() {
            ["velocity", "spin"]
                .iter()
                .try_for_each(|key| table.forbid(key, "belongs in `move`, which drives this body"))?;
        }
        table.set("velocity", &mut rigid.state.velocity, Value::vector)?;
        table.set("spin", &mut rigid.state.spin, Value::vector)?;
        table.set("gravity_scale", &mut rigid.gravity_scale, Value::number)?;
        table.set("damping", &mut rigid.damping, Value::number)?;
        table.set("spin_damping", &mut rigid.spin_damping, Value::number)?;
        let weigh = |desc: &ColliderDesc| {
            let (mut trial, mut own) = (World::new(&WorldDesc::default())?, desc.clone());
            let id = trial.add_rigid(&rigid).map_err(|error| value.blame(error))?;
            (own.rigid, own.pose) = (Some(id), Pose::default());
            trial.add_collider(&own).map_err(|error| blame(table, error))?;
            Result::Ok(trial.rigid_mass(id)?)
        };
        if let Some(mass) = table.optional("mass", Value::positive)? {
            table.forbid("density", "is implied by `mass`; give one of them")?;
            desc.density *= mass / weigh(&desc)?.mass;
        }
        let centre = Some(weigh(&desc)?.centre_of_mass.into());
        Ok(Self { name, desc, span, motion, rigid: Some(rigid), centre, source: value.clone() })
    }
}
