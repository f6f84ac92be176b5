//! `activation`: a body's fibres contract or relax, at once or steadily, and then stay so.

use super::{Action, Stage};
use crate::failure::Result;
use crate::scene::material::NEEDS_FIBRES;
use crate::scene::mesh::Mesh;
use crate::scene::value::Value;

#[derive(Clone)]
struct Ramp {
    goal: f64,
    at: f64,
    /// In s.
    over: f64,
    /// Each region that it still drives, with the activation that it began from.
    regions: Vec<(usize, f64)>,
}

/// All of a body's entries, since a later one takes over from an earlier.
#[derive(Clone)]
struct Activation(Vec<Ramp>);

/// `has_fibres` tells of each region whether it ever has any.
pub fn read(entries: &[Value], mesh: &Mesh, has_fibres: &[bool]) -> Result<Box<dyn Action>> {
    let ramps = entries.iter().map(|entry| Ramp::read(entry, mesh, has_fibres));
    Ok(Box::new(Activation(ramps.collect::<Result<_>>()?)))
}

impl Ramp {
    fn read(value: &Value, mesh: &Mesh, has_fibres: &[bool]) -> Result<Self> {
        let table = value.table(&["value", "at", "over", "region"])?;
        let region = table.optional("region", |name| named_region(name, mesh))?;
        let regions = region.map_or(0..has_fibres.len(), |region| region..region + 1);
        if !has_fibres[regions.clone()].contains(&true) {
            return Err(value.fail(format_args!("activation {NEEDS_FIBRES}")));
        }
        Ok(Self {
            goal: table.required("value")?.number_in(0.0..=1.0)?,
            at: table.optional("at", Value::time)?.unwrap_or(0.0),
            over: table.optional("over", |value| value.number_in(0.0..=1e9))?.unwrap_or(0.0),
            regions: regions.map(|region| (region, 0.0)).collect(),
        })
    }
}

fn named_region(name: &Value, mesh: &Mesh) -> Result<usize> {
    let names = mesh.cells().regions().iter().map(|region| region.name.as_str()).zip(0..);
    let names: Vec<_> = names.filter(|(name, _)| !name.is_empty()).collect();
    if names.is_empty() { Err(name.refuse("needs a mesh with named regions")) } else { name.choice(&names) }
}

impl Action for Activation {
    fn act(&mut self, stage: &mut Stage) -> sinew::Result<()> {
        let tick = stage.tick;
        for index in 0..self.0.len() {
            if tick.is_at(self.0[index].at) {
                let mut taken = std::mem::take(&mut self.0[index].regions);
                taken.iter_mut().for_each(|(region, start)| *start = stage.activation[*region]);
                for running in self.0.iter_mut().filter(|ramp| tick.had_reached(ramp.at)) {
                    running.regions.retain(|own| taken.iter().all(|other| other.0 != own.0));
                }
                self.0[index].regions = taken;
            }
        }
        for ramp in self.0.iter_mut().filter(|ramp| tick.has_reached(ramp.at)) {
            let share =
                if ramp.over > 0.0 { ((tick.end() - ramp.at) / ramp.over).clamp(0.0, 1.0) } else { 1.0 };
            for &(region, start) in &ramp.regions {
                stage.activation[region] = (start + share * (ramp.goal - start)).clamp(0.0, 1.0);
            }
            if share == 1.0 {
                ramp.regions.clear();
            }
        }
        Ok(())
    }
}
