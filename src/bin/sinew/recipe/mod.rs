//! The options of `cook` and `view` that make an asset from a mesh file, and say how its body is solved.

mod material;
mod reduced;

use std::path::PathBuf;

use sinew::{Asset, AssetDesc, BodyDesc, Form, Integrator, Material, Mesh, Solver};

use self::material::MaterialOptions;
use self::reduced::ReducedOptions;
use crate::failure::Result;
use crate::fibres;
use crate::scene::settings::{INTEGRATORS, SOLVERS};
use crate::source::{self, FIXED_BY_COOKING, MeshOptions, one_of};

#[derive(clap::Args)]
pub struct Recipe {
    #[command(flatten)]
    pub mesh: MeshOptions,
    /// A render mesh in the same coordinates [default: a surface is its own]
    #[arg(long, value_name = "FILE")]
    pub skin: Option<PathBuf>,
    /// A text file with the direction of each element's fibres, one to a line
    #[arg(long, value_name = "FILE")]
    pub fibres: Option<PathBuf>,
    /// Give each hex eight Gauss points, and not one
    #[arg(long)]
    gauss_points: bool,
    /// Scale the stiffness that keeps hexes with one point from hourglassing [default: 1]
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true)]
    hourglass: Option<f64>,
    /// Average the tets' volume term at the nodes, against locking
    #[arg(long)]
    nodal_volume: bool,
    /// Of the form clusters: how many lie along the longest side [default: 3]
    #[arg(long, value_name = "N")]
    clusters: Option<u32>,
    /// How far from its skinned place a sheet's vertex may go if it is painted 1 [default: 1]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true)]
    max_distance: Option<f64>,
    /// The world's step that the factors are built for [default: 1/60]
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    pub step: Option<f64>,
    /// The body's solver [default: auto]
    #[arg(long, value_name = "NAME", value_parser = one_of(SOLVERS))]
    solver: Option<Solver>,
    /// The body's integrator [default: bdf2]
    #[arg(long, value_name = "NAME", value_parser = one_of(INTEGRATORS))]
    integrator: Option<Integrator>,
    #[command(flatten)]
    material: MaterialOptions,
    #[command(flatten)]
    pub reduced: ReducedOptions,
}

impl Recipe {
    pub fn build(&self) -> Result<Asset> {
        self.reduced.apply(self.build_whole()?, &self.mesh)
    }

    fn build_whole(&self) -> Result<Asset> {
        let Some(mesh) = self.mesh.read()? else { return self.load() };
        let mut desc = self.mesh.desc();
        if self.clusters.is_some() && desc.form != Form::Clusters {
            return Err(self.mesh.refuse("--clusters is for --form clusters"));
        }
        desc.clusters = self.clusters.unwrap_or(desc.clusters);
        desc.max_distance = self.max_distance.unwrap_or(desc.max_distance);
        desc.skin = self.skin.as_ref().map(|path| source::read_skin(path, self.mesh.scale)).transpose()?;
        (desc.gauss_points, desc.nodal_volume) = (self.gauss_points, self.nodal_volume);
        desc.hourglass = self.hourglass.unwrap_or(desc.hourglass);
        let own = match &mesh {
            Mesh::Volume(mesh) => {
                mesh.regions().iter().map(|region| region.material.unwrap_or_default()).collect()
            }
            _ => vec![Material::default()],
        };
        desc.materials = self.material.over(&own).map_err(|error| self.mesh.refuse(error))?;
        let build =
            |mesh: Mesh, desc: &AssetDesc| Asset::new(mesh, desc).map_err(|error| self.mesh.refuse(error));
        if let Some(path) = &self.fibres {
            // A surface has no elements until it is built.
            desc.fibres = fibres::read(path, build(mesh.clone(), &desc)?.mesh().element_regions().len())?;
        }
        build(mesh, &desc)
    }

    pub fn body(&self) -> BodyDesc {
        let mut desc = BodyDesc::default();
        (desc.solver, desc.integrator) =
            (self.solver.unwrap_or_default(), self.integrator.unwrap_or_default());
        desc
    }

    /// The first of the options that is given beside the file.
    pub fn first_flag(&self) -> Option<&'static str> {
        let others = given([
            ("--step", self.step.is_some()),
            ("--solver", self.solver.is_some()),
            ("--modes", self.reduced.modes.is_some()),
            ("--integrator", self.integrator.is_some()),
        ]);
        self.mesh.first_flag().or(others.chain(self.build_flags()).chain(self.material.flags()).next())
    }

    fn load(&self) -> Result<Asset> {
        if let Some(flag) = self.build_flags().next() {
            return Err(self.mesh.refuse(format_args!("{flag} {FIXED_BY_COOKING}")));
        }
        let cooked = Asset::load(&self.mesh.path, &[])?;
        let materials = self.material.over(cooked.materials()).map_err(|error| self.mesh.refuse(error))?;
        if materials == cooked.materials() {
            return Ok(cooked);
        }
        cooked.variant(&materials).map_err(|error| self.mesh.refuse(error))
    }

    /// Those that are given, of the options whose effect is built into a cooked file.
    fn build_flags(&self) -> impl Iterator<Item = &'static str> {
        given([
            ("--skin", self.skin.is_some()),
            ("--fibres", self.fibres.is_some()),
            ("--gauss-points", self.gauss_points),
            ("--hourglass", self.hourglass.is_some()),
            ("--nodal-volume", self.nodal_volume),
            ("--clusters", self.clusters.is_some()),
            ("--max-distance", self.max_distance.is_some()),
        ])
    }
}

fn given<const N: usize>(flags: [(&'static str, bool); N]) -> impl Iterator<Item = &'static str> {
    flags.into_iter().filter_map(|(flag, is_given)| is_given.then_some(flag))
}
