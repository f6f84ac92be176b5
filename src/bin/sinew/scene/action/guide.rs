//! `guide`: nodes on a roller, a rail or a drive, for a time.

use sinew::limits::MAX_SPEED;
use sinew::{Freedom, GuideDesc};

use super::{Action, Span, Stage};
use crate::failure::Result;
use crate::scene::files::Files;
use crate::scene::mesh::Mesh;
use crate::scene::selection;
use crate::scene::value::Value;

const FREEDOMS: &[(&str, Freedom)] =
    &[("plane", Freedom::Plane), ("line", Freedom::Line), ("none", Freedom::None)];

#[derive(Clone)]
struct Guide {
    nodes: Vec<u32>,
    desc: GuideDesc,
    span: Span,
    is_on: bool,
}

/// All of a body's entries, since a node follows the last of those that are on.
#[derive(Clone)]
struct Guides(Vec<Guide>);

pub fn read(entries: &[Value], mesh: &Mesh, files: &mut Files) -> Result<Box<dyn Action>> {
    let guides = entries.iter().map(|entry| Guide::read(entry, mesh, files));
    Ok(Box::new(Guides(guides.collect::<Result<_>>()?)))
}

impl Guide {
    fn read(value: &Value, mesh: &Mesh, files: &mut Files) -> Result<Self> {
        let table = value.table(&["min", "max", "file", "freedom", "axis", "velocity", "from", "until"])?;
        let mut desc = GuideDesc::default();
        table.set("freedom", &mut desc.freedom, |value| value.choice(FREEDOMS))?;
        table.set("axis", &mut desc.axis, |value| Ok(value.nonzero_vector()?.normalize()))?;
        table.set("velocity", &mut desc.velocity, |value| value.vector_within(MAX_SPEED))?;
        Ok(Self {
            nodes: selection::nodes(table, mesh, files)?,
            desc,
            span: Span::read(table)?,
            is_on: false,
        })
    }
}

impl Action for Guides {
    fn act(&mut self, stage: &mut Stage) -> sinew::Result<()> {
        if !stage.was_reset && self.0.iter().all(|guide| guide.is_on == stage.tick.is_in(guide.span)) {
            return Ok(());
        }
        for guide in &mut self.0 {
            if std::mem::replace(&mut guide.is_on, stage.tick.is_in(guide.span)) {
                stage.world.remove_guides(stage.body, &guide.nodes)?;
            }
        }
        let mut on = self.0.iter().filter(|guide| guide.is_on);
        on.try_for_each(|guide| stage.world.add_guides(stage.body, &guide.nodes, &guide.desc))
    }
}
