//! A `[[joint]]`.

use sinew::{Drive, JointDesc, JointId, JointKind, RigidId, World};

use super::names::{Item, Names};
use super::placement;
use super::value::Value;
use crate::failure::Result;

const KINDS: &[(&str, JointKind)] = &[
    ("ball", JointKind::Ball),
    ("hinge", JointKind::Hinge),
    ("slider", JointKind::Slider),
    ("fixed", JointKind::Fixed),
    ("distance", JointKind::Distance),
    ("rod", JointKind::Rod),
];
const KEYS: &[&str] = &[
    "name",
    "kind",
    "a",
    "b",
    "anchor",
    "anchor_b",
    "axis",
    "axis_b",
    "range",
    "swing",
    "drive",
    "break_force",
    "break_torque",
    "collide",
];

pub struct Joint {
    pub name: Option<String>,
    /// Among the scene's colliders.
    a: usize,
    b: Option<usize>,
    desc: JointDesc,
    source: Value,
}

impl Joint {
    /// The colliders from `first_rigid` on are the rigid bodies.
    pub(super) fn read(value: &Value, names: &Names<'_>, first_rigid: usize) -> Result<Self> {
        let (table, mut desc) = (value.table(KEYS)?, JointDesc::default());
        let end =
            |value: &Value| match names.find(value)? {
                Item::Collider(at) if at >= first_rigid => Ok(at),
                _ => Err(value
                    .refuse("must name a [[rigid]]; leave out `b` for the world, and `attach` a soft body")),
            };
        let (a, b) = (end(table.required("a")?)?, table.optional("b", end)?);
        desc.kind = table.required("kind")?.choice(KINDS)?;
        desc.anchor = table.required("anchor")?.point()?.into();
        for (key, field) in
            [("anchor_b", &mut desc.anchor_b), ("axis", &mut desc.axis), ("axis_b", &mut desc.axis_b)]
        {
            *field = table.optional(key, Value::point)?.map(Into::into);
        }
        let is_length = matches!(desc.kind, JointKind::Slider | JointKind::Distance);
        let amount = |value: &Value| {
            if is_length { value.number() } else { Ok(value.number_in(-180.0..=180.0)?.to_radians()) }
        };
        desc.range = table.optional("range", |value| value.pair("the least and the most", amount))?;
        desc.swing = table.optional("swing", amount)?;
        table.set("break_force", &mut desc.break_force, Value::number)?;
        table.set("break_torque", &mut desc.break_torque, Value::number)?;
        table.set("collide", &mut desc.collide, Value::flag)?;
        if let Some(value) = table.get("drive") {
            let (table, mut drive) = (
                value.table(&[
                    "stiffness",
                    "damping",
                    "twist_share",
                    "max_force",
                    "rotation",
                    "position",
                    "speed",
                ])?,
                Drive::default(),
            );
            table.set("stiffness", &mut drive.stiffness, Value::number)?;
            table.set("damping", &mut drive.damping, Value::number)?;
            table.set("twist_share", &mut drive.twist_share, Value::number)?;
            table.set("max_force", &mut drive.max_force, Value::number)?;
            table.set("speed", &mut drive.speed, Value::number)?;
            drive.position = table.optional("position", amount)?;
            drive.rotation = table.optional("rotation", placement::rotation)?;
            desc.drive = Some(drive);
        }
        Ok(Self {
            name: table.optional("name", Value::text)?.map(str::to_owned),
            a,
            b,
            desc,
            source: value.clone(),
        })
    }

    /// `rigid` gives a collider's.
    pub fn add(&self, world: &mut World, rigid: impl Fn(usize) -> Option<RigidId>) -> Result<JointId> {
        let end = |at| {
            rigid(at)
                .ok_or_else(|| self.source.fail("the joint names a rigid body that is gone at the start"))
        };
        world
            .add_joint(end(self.a)?, self.b.map(end).transpose()?, &self.desc)
            .map_err(|error| self.source.blame(error))
    }
}
