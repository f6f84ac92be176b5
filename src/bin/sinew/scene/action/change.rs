//! `change`: a body gets another material or other solver settings, and goes on from its present motion.

use std::sync::Arc;

use sinew::{Asset, BodyDesc, InitialHessian, Material, WorldDesc};

use super::{Action, Stage};
use crate::failure::Result;
use crate::scene::mesh::Mesh;
use crate::scene::settings::{self, Edit, SETTINGS};
use crate::scene::value::{Table, Value, keys_of};
use crate::scene::{asset, material};

#[derive(Clone)]
struct Change {
    at: f64,
    /// One for each region. `None` leaves it as it is.
    materials: Vec<Option<Material>>,
    edits: Vec<Edit>,
}

pub fn read(value: &Value, mesh: &Mesh) -> Result<Box<dyn Action>> {
    Ok(Box::new(Change::read(value, mesh)?))
}

/// A change may come late in the run, so the library judges each now, after those that come before it.
///
/// Returns the materials that the body has at the start, and after each.
pub fn rehearse(body: Table, mesh: &Mesh, desc: &BodyDesc) -> Result<Vec<Vec<Material>>> {
    let changes = body.items("change")?.iter().map(|entry| Ok((Change::read(entry, mesh)?, entry)));
    let mut changes = changes.collect::<Result<Vec<_>>>()?;
    changes.sort_by(|a, b| a.0.at.total_cmp(&b.0.at));
    let (mut history, mut desc) = (vec![mesh.asset.materials().to_vec()], desc.clone());
    if !changes.is_empty() {
        judge(&mesh.asset, &history[0], desc.clone()).map_err(|error| asset::blame(body.source, error))?;
    }
    for (change, entry) in changes {
        let materials = change.materials_after(&history[history.len() - 1]);
        desc = change.edited(desc);
        judge(&mesh.asset, &materials, desc.clone()).map_err(|error| entry.blame(error))?;
        history.push(materials);
    }
    Ok(history)
}

/// Makes a body and drops it, without the slow parts: its settling and its large factors.
fn judge(asset: &Asset, materials: &[Material], mut desc: BodyDesc) -> sinew::Result<()> {
    (desc.settled, desc.initial_hessian) = (false, InitialHessian::Diagonal);
    asset.variant(materials)?.prepare(&WorldDesc::default(), &desc)
}

impl Change {
    fn read(value: &Value, mesh: &Mesh) -> Result<Self> {
        let keys: Vec<_> = ["at", "material", "materials"].into_iter().chain(keys_of(SETTINGS)).collect();
        let table = value.table(&keys)?;
        let change = Self {
            at: table.required("at")?.time()?,
            materials: material::given(table, mesh.cells().regions())?,
            edits: settings::read(table)?,
        };
        if change.edits.is_empty() && change.materials.iter().all(Option::is_none) {
            return Err(value.fail("change needs a material or a solver setting"));
        }
        Ok(change)
    }

    fn edited(&self, mut desc: BodyDesc) -> BodyDesc {
        self.edits.iter().for_each(|edit| edit(&mut desc));
        desc
    }

    fn materials_after(&self, present: &[Material]) -> Vec<Material> {
        self.materials.iter().zip(present).map(|(given, &present)| given.unwrap_or(present)).collect()
    }
}

impl Action for Change {
    fn act(&mut self, stage: &mut Stage) -> sinew::Result<()> {
        if !stage.tick.is_at(self.at) {
            return Ok(());
        }
        let materials = self.materials_after(stage.setup.asset.materials());
        let setup = stage.setup.changed(&materials, self.edited(stage.setup.desc.clone()))?;
        for piece in stage.pieces() {
            stage.world.reconfigure_body(piece, &setup.asset, &setup.desc)?;
        }
        *stage.setup = Arc::new(setup);
        Ok(())
    }
}
