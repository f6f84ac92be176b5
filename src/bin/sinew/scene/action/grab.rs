//! `grab`: a spring takes hold of the nodes near a point or where a ray hits, draws them along a line, and lets go.

use sinew::{GrabDesc, GrabId};

use super::time::Span;
use super::{Action, Stage};
use crate::failure::Result;
use crate::geometry::Vector;
use crate::scene::mesh::Mesh;
use crate::scene::value::Value;

#[derive(Clone)]
struct Grab {
    desc: GrabDesc,
    /// Its origin and its direction.
    ray: Option<[Vector; 2]>,
    to: Option<Vector>,
    span: Span,
    held: Option<GrabId>,
}

pub fn read(value: &Value, _: &Mesh) -> Result<Box<dyn Action>> {
    let table = value.table(&["point", "ray", "radius", "stiffness", "max_force", "to", "from", "until"])?;
    let mut desc = GrabDesc::default();
    table.one_of(&[("point", ()), ("ray", ())])?;
    table.set("point", &mut desc.point, Value::vector)?;
    let ray = table.optional("ray", read_ray)?;
    table.set("radius", &mut desc.radius, |value| value.number_in(0.0..=sinew::limits::MAX_COORDINATE))?;
    table.set("stiffness", &mut desc.stiffness, Value::positive)?;
    table.set("max_force", &mut desc.max_force, Value::positive)?;
    let to = table.optional("to", Value::vector)?;
    if to.is_some() {
        table.required("until")?;
    }
    Ok(Box::new(Grab { desc, ray, to, span: Span::read(table)?, held: None }))
}

fn read_ray(value: &Value) -> Result<[Vector; 2]> {
    let table = value.table(&["origin", "direction"])?;
    Ok([table.required("origin")?.point()?, table.required("direction")?.nonzero_vector()?.normalize()])
}

impl Grab {
    /// Takes nothing if a ray misses the body, or meets another first.
    fn take_hold(&mut self, stage: &mut Stage) -> sinew::Result<Option<GrabId>> {
        if let Some([origin, direction]) = self.ray {
            let hit = stage.world.cast_ray(origin.into(), direction.into(), f64::INFINITY, u32::MAX)?;
            let Some(hit) = hit.filter(|hit| hit.body == stage.body) else { return Ok(None) };
            (self.desc.point, self.desc.handle) = (hit.point, Some(hit.handle));
        }
        stage.world.add_grab(stage.body, &self.desc).map(Some)
    }
}

impl Action for Grab {
    fn act(&mut self, stage: &mut Stage) -> sinew::Result<()> {
        let Span { from, until } = self.span;
        let over = stage.tick.has_reached(until);
        if let Some(grab) = self.held.take_if(|_| over || stage.jumped)
            && !stage.was_reset
        {
            stage.world.remove_grab(grab)?;
        }
        if stage.tick.is_at(from) && !over {
            self.held = self.take_hold(stage)?;
        }
        let Some((grab, to)) = self.held.zip(self.to) else { return Ok(()) };
        let progress = ((stage.tick.end() - from) / (until - from)).clamp(0.0, 1.0);
        stage.world.move_grab(grab, Vector::from(self.desc.point).lerp(&to, progress).into())
    }
}
