//! `cut`: a plane parts a body at one moment, or a blade is drawn through it.

use super::time::Span;
use super::{Action, Stage};
use crate::failure::Result;
use crate::geometry::Vector;
use crate::scene::mesh::Mesh;
use crate::scene::value::Value;

#[derive(Clone)]
struct Plane {
    point: Vector,
    normal: Vector,
    at: f64,
}

#[derive(Clone)]
struct Blade {
    /// Its ends at the span's start and at its end.
    places: [[Vector; 2]; 2],
    span: Span,
}

pub fn read(value: &Value, _: &Mesh) -> Result<Box<dyn Action>> {
    if value.own("blade").is_some() {
        let table = value.table(&["blade", "to", "from", "until"])?;
        let ends = |key| table.required(key)?.pair("the blade's ends", Value::point);
        table.required("until")?;
        return Ok(Box::new(Blade { places: [ends("blade")?, ends("to")?], span: Span::read(table)? }));
    }
    let table = value.table(&["point", "normal", "at", "blade"])?;
    Ok(Box::new(Plane {
        point: table.required("point")?.point()?,
        normal: table.required("normal")?.nonzero_vector()?.normalize(),
        at: table.optional("at", Value::time)?.unwrap_or(0.0),
    }))
}

impl Action for Plane {
    fn act(&mut self, stage: &mut Stage) -> sinew::Result<()> {
        if stage.tick.is_at(self.at) {
            for piece in stage.pieces() {
                stage.world.cut_along_plane(piece, self.point.into(), self.normal.into())?;
            }
        }
        Ok(())
    }
}

impl Action for Blade {
    fn act(&mut self, stage: &mut Stage) -> sinew::Result<()> {
        let (Span { from, until }, [start, end]) = (self.span, self.places);
        let ends_at = |time: f64| {
            let progress = ((time - from) / (until - from)).clamp(0.0, 1.0);
            [0, 1].map(|side| start[side].lerp(&end[side], progress).into())
        };
        if stage.tick.share_in(self.span) > 0.0 {
            for piece in stage.pieces() {
                stage.world.cut_with_blade(piece, ends_at(stage.tick.start()), ends_at(stage.tick.end()))?;
            }
        }
        Ok(())
    }
}
