//! `change`: a body gets another material or other solver settings, and goes on from its present motion.

use std::sync::Arc;

use sinew::{Asset, AssetDesc, BodyDesc, ElementKind, Material, VolumeMesh, WorldDesc};

use super::{Action, Stage};
use crate::failure::Result;
use crate::scene::material;
use crate::scene::mesh::Mesh;
use crate::scene::settings::{self, Edit, SETTINGS};
use crate::scene::value::{Value, keys_of};

#[derive(Clone)]
struct Change {
    at: f64,
    /// One for each region. `None` leaves it as it is.
    materials: Vec<Option<Material>>,
    edits: Vec<Edit>,
}

pub fn read(value: &Value, mesh: &Mesh) -> Result<Box<dyn Action>> {
    let keys: Vec<_> = ["at", "material", "materials"].into_iter().chain(keys_of(SETTINGS)).collect();
    let table = value.table(&keys)?;
    let change = Change {
        at: table.required("at")?.time()?,
        materials: material::given(table, mesh.cells().regions())?,
        edits: settings::read(table)?,
    };
    if change.edits.is_empty() && change.materials.iter().all(Option::is_none) {
        return Err(value.fail("change needs a material or a solver setting"));
    }
    change.check().map_err(|error| value.blame(error))?;
    Ok(Box::new(change))
}

impl Change {
    fn edited(&self, mut desc: BodyDesc) -> BodyDesc {
        self.edits.iter().for_each(|edit| edit(&mut desc));
        desc
    }

    /// A change may come late in the run, so the library judges its settings now, on a body of one cell.
    fn check(&self) -> sinew::Result<()> {
        let mut desc = AssetDesc::default();
        desc.materials.push(Material::default());
        let cell = Asset::new(VolumeMesh::cuboid([1.0; 3], [1; 3], ElementKind::Hex)?, &desc)?;
        cell.prepare(&WorldDesc::default(), &self.edited(BodyDesc::default()))
    }
}

impl Action for Change {
    fn act(&mut self, stage: &mut Stage) -> sinew::Result<()> {
        if !stage.tick.is_at(self.at) {
            return Ok(());
        }
        let both = self.materials.iter().zip(stage.setup.asset.materials());
        let materials: Vec<_> = both.map(|(given, &present)| given.unwrap_or(present)).collect();
        let setup = stage.setup.changed(&materials, self.edited(stage.setup.desc.clone()))?;
        stage.world.reconfigure_body(stage.body, &setup.asset, &setup.desc)?;
        *stage.setup = Arc::new(setup);
        Ok(())
    }
}
