//! `sinew info`: what a mesh file or a cooked asset holds.

mod json;
mod text;

use sinew::{Asset, Material, Mesh, SurfaceMesh, VolumeMesh};

pub use self::json::{reduction, repairs};
use crate::failure::Result;
use crate::source::MeshOptions;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    mesh: MeshOptions,
    /// Print the counts, the volume, the quality and the repairs as JSON
    #[arg(long)]
    json: bool,
}

enum Content {
    Volume(VolumeMesh),
    /// With its cells, if `--voxels` or `--form` asks for them.
    Surface(SurfaceMesh, Option<Asset>),
    Cooked(Asset),
}

/// Returns the text to print.
pub fn info(options: &Options) -> Result<String> {
    let content = read(&options.mesh)?;
    if options.json {
        return Ok(json::describe(&content).to_string());
    }
    Ok(format!("{}\n{}", options.mesh.path.display(), text::describe(&content)?))
}

fn read(options: &MeshOptions) -> Result<Content> {
    match options.read()? {
        None => Ok(Content::Cooked(Asset::load(&options.path, &[])?)),
        Some(Mesh::Volume(mesh)) => Ok(Content::Volume(mesh)),
        Some(Mesh::Surface(mesh)) => {
            let cells = (options.voxels.is_some() || options.form.is_some())
                .then(|| build(&mesh, options))
                .transpose();
            Ok(Content::Surface(mesh, cells.map_err(|error| options.refuse(error))?))
        }
        Some(_) => Err(options.refuse("holds a kind of mesh that this command cannot describe")),
    }
}

fn build(surface: &SurfaceMesh, options: &MeshOptions) -> sinew::Result<Asset> {
    let mut desc = options.desc();
    desc.materials = vec![Material::default()];
    Asset::new(surface.clone(), &desc)
}
