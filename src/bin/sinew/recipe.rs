//! The options of `cook` and `view` that make an asset from a mesh file.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use sinew::{Asset, AssetDesc, Material, Mesh};

use crate::failure::Result;
use crate::source::{self, FIXED_BY_COOKING, MeshOptions};

#[derive(clap::Args)]
pub struct Recipe {
    #[command(flatten)]
    pub mesh: MeshOptions,
    /// A render mesh in the same coordinates [default: a surface is its own]
    #[arg(long, value_name = "FILE")]
    pub skin: Option<PathBuf>,
    #[command(flatten)]
    pub material: MaterialOptions,
    /// The world's step that the factors are built for [default: 1/60]
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    pub step: Option<f64>,
}

#[derive(clap::Args)]
pub struct MaterialOptions {
    /// A material by name [default: the file's own, or else 1 MPa, 0.3 and 1000 kg/m³]
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(Material::NAMES))]
    material: Option<String>,
    /// Young's modulus
    #[arg(long, value_name = "PA", allow_negative_numbers = true)]
    young: Option<f64>,
    /// Poisson's ratio
    #[arg(long, value_name = "RATIO", allow_negative_numbers = true)]
    poisson: Option<f64>,
    /// Density
    #[arg(long, value_name = "KG_PER_M3", allow_negative_numbers = true)]
    density: Option<f64>,
}

impl Recipe {
    pub fn build(&self) -> Result<Asset> {
        let given = self.material.read().map_err(|error| self.mesh.refuse(error))?;
        let Some(mesh) = self.mesh.read()? else {
            if self.skin.is_some() {
                return Err(self.mesh.refuse(format_args!("--skin {FIXED_BY_COOKING}")));
            }
            return Ok(Asset::load(&self.mesh.path, given.as_slice())?);
        };
        let mut desc = AssetDesc::default();
        desc.voxels = self.mesh.voxels.unwrap_or(desc.voxels);
        desc.skin = self.skin.as_ref().map(|path| source::read_skin(path, self.mesh.scale)).transpose()?;
        desc.materials = match (&mesh, given) {
            (Mesh::Volume(mesh), None) => {
                mesh.regions().iter().map(|region| region.material.unwrap_or_default()).collect()
            }
            _ => vec![given.unwrap_or_default()],
        };
        Asset::new(mesh, &desc).map_err(|error| self.mesh.refuse(error))
    }

    /// The first of the options that is given beside the file.
    pub fn first_flag(&self) -> Option<&'static str> {
        let MaterialOptions { material, young, poisson, density } = &self.material;
        let flags = [
            ("--scale", self.mesh.scale.is_some()),
            ("--voxels", self.mesh.voxels.is_some()),
            ("--skin", self.skin.is_some()),
            ("--material", material.is_some()),
            ("--young", young.is_some()),
            ("--poisson", poisson.is_some()),
            ("--density", density.is_some()),
            ("--step", self.step.is_some()),
        ];
        flags.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
    }
}

impl MaterialOptions {
    /// `None` if no option speaks of the material.
    fn read(&self) -> sinew::Result<Option<Material>> {
        let Self { material, young, poisson, density } = self;
        if material.is_none() && young.or(*poisson).or(*density).is_none() {
            return Ok(None);
        }
        let base = material.as_deref().map(Material::named).transpose()?.unwrap_or_default();
        let (young, poisson) = (young.unwrap_or(base.young), poisson.unwrap_or(base.poisson));
        Material::new(young, poisson, density.unwrap_or(base.density)).map(Some)
    }
}
