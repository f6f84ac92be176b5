//! `attach`: a patch of a body is joined to another body, or to a collider that has a mass.

use std::rc::Rc;

use sinew::AttachmentDesc;
use sinew::limits::MAX_COORDINATE;

use super::action::Span;
use super::collider::Collider;
use super::names::{Item, Names};
use super::value::Value;
use crate::failure::Result;

const KEYS: &[&str] = &["to", "point", "radius", "stiffness", "max_force", "collide", "from", "until"];

#[derive(Clone)]
pub struct Attachment {
    /// Its place among the scene's bodies.
    pub body: usize,
    pub other: Item,
    pub desc: AttachmentDesc,
    pub span: Span,
    pub source: Value,
}

impl Attachment {
    /// Those of all `bodies`, in order.
    pub(super) fn read_all(bodies: &[Value], names: &Names, colliders: &[Rc<Collider>]) -> Result<Vec<Self>> {
        let mut attachments = Vec::new();
        for (body, entries) in bodies.iter().enumerate() {
            for entry in entries.own("attach").map(Value::list).transpose()?.unwrap_or_default() {
                attachments.push(Self::read(entry, body, names, colliders)?);
            }
        }
        Ok(attachments)
    }

    fn read(value: &Value, body: usize, names: &Names, colliders: &[Rc<Collider>]) -> Result<Self> {
        let table = value.table(KEYS)?;
        let (to, span) = (table.required("to")?, Span::read(table)?);
        let other = names.find(to)?;
        match other {
            Item::Body(other) if other == body => return Err(to.refuse("is the body itself")),
            Item::Body(_) => {}
            Item::Collider(index) => check_collider(to, &colliders[index], span.from)?,
        }
        let mut desc = AttachmentDesc::default();
        desc.point = table.required("point")?.point()?.into();
        table.set("radius", &mut desc.radius, |value| value.number_in(0.0..=MAX_COORDINATE))?;
        table.set("stiffness", &mut desc.stiffness, Value::positive)?;
        table.set("max_force", &mut desc.max_force, Value::positive)?;
        table.set("collide", &mut desc.collide, Value::flag)?;
        Ok(Self { body, other, desc, span, source: value.clone() })
    }
}

fn check_collider(to: &Value, collider: &Collider, from: f64) -> Result<()> {
    if collider.rigid.is_none() {
        return Err(to.refuse("is a collider with no `mass`; give it one, or use a `pin`"));
    }
    if !(collider.span.from..collider.span.until).contains(&from) {
        return Err(to.refuse(format_args!("does not exist when the attachment is made, at from = {from}")));
    }
    Ok(())
}
