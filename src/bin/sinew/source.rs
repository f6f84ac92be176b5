//! The files that an asset is made from, as every subcommand reads them.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use sinew::{AssetDesc, Form, Mesh, SurfaceMesh};

use crate::failure::{Failure, Result};
use crate::scene::thin::FORMS;

/// Why a cooked file takes nothing that changes its cells, their fibres or its skin.
pub const FIXED_BY_COOKING: &str = "cannot change a cooked asset; cook it again from its mesh";
/// Why a volume takes no voxel count.
pub const HAS_CELLS: &str = "is for a surface, and this mesh has cells of its own";

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

pub fn is_cooked(path: &Path) -> bool {
    has_extension(path, &["sinew"])
}

/// `path`, and the files that its name stands for: TetGen's two are named by either.
pub fn files_of(path: &Path) -> Vec<PathBuf> {
    const TETGEN: &[&str] = &["node", "ele", "NODE", "ELE"];
    let others = if has_extension(path, TETGEN) { TETGEN } else { &[] };
    others.iter().map(|extension| path.with_extension(extension)).chain([path.to_owned()]).collect()
}

pub fn scaled(mesh: Mesh, scale: Option<f64>) -> sinew::Result<Mesh> {
    match scale {
        Some(scale) => mesh.scaled(scale),
        None => Ok(mesh),
    }
}

pub fn read_skin(path: &Path, scale: Option<f64>) -> Result<SurfaceMesh> {
    match scaled(Mesh::read(path)?, scale).map_err(|error| Failure::in_file(path, error))? {
        Mesh::Surface(skin) => Ok(skin),
        _ => Err(Failure::in_file(path, "holds tets or hexes, and a skin must be a surface")),
    }
}

/// The options that say how a file becomes cells.
#[derive(clap::Args)]
pub struct MeshOptions {
    /// A volume mesh, a surface mesh, or a cooked .sinew file
    #[arg(value_name = "MESH")]
    pub path: PathBuf,
    /// Multiply every length, such as by 0.001 for a file in millimetres
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    pub scale: Option<f64>,
    /// Fill a surface with this many cells along its longest side
    #[arg(long, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=sinew::limits::MAX_VOXELS as i64))]
    pub voxels: Option<u32>,
    /// What kind of body a surface makes [default: solid]
    #[arg(long, value_name = "NAME", value_parser = one_of(FORMS))]
    pub form: Option<Form>,
}

impl MeshOptions {
    /// The scaled mesh, or `None` for a cooked file.
    pub fn read(&self) -> Result<Option<Mesh>> {
        if is_cooked(&self.path) {
            return self
                .first_flag()
                .map_or(Ok(None), |flag| Err(self.refuse(format_args!("{flag} {FIXED_BY_COOKING}"))));
        }
        match scaled(Mesh::read(&self.path)?, self.scale).map_err(|error| self.refuse(error))? {
            Mesh::Volume(_) if self.voxels.is_some() => {
                Err(self.refuse(format_args!("--voxels {HAS_CELLS}")))
            }
            _ if self.voxels.is_some() && self.form.is_some_and(|form| form != Form::Solid) => {
                Err(self.refuse("--voxels is for --form solid"))
            }
            _ if self.form == Some(Form::Springs) => {
                Err(self.refuse("--form springs needs the `springs` of a scene"))
            }
            mesh => Ok(Some(mesh)),
        }
    }

    /// The first that is given, beside the file.
    pub fn first_flag(&self) -> Option<&'static str> {
        self.scale.map(|_| "--scale").or(self.voxels.map(|_| "--voxels")).or(self.form.map(|_| "--form"))
    }

    pub fn desc(&self) -> AssetDesc {
        let mut desc = AssetDesc::default();
        (desc.voxels, desc.form) = (self.voxels.unwrap_or(desc.voxels), self.form.unwrap_or_default());
        desc
    }

    pub fn refuse(&self, problem: impl std::fmt::Display) -> Failure {
        Failure::in_file(&self.path, problem)
    }
}

/// Takes the names that a scene does.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(move |name| {
        choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or("is unknown")
    })
}
