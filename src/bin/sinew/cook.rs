//! `sinew cook`: builds an asset and its factors once, for a host to load.

use std::io::Write;
use std::path::PathBuf;

use sinew::WorldDesc;

use crate::failure::{Failure, Result};
use crate::output::Outputs;
use crate::recipe::Recipe;
use crate::source;

#[derive(clap::Args)]
pub struct Options {
    /// The file to write
    #[arg(short, long, value_name = "OUT.sinew")]
    output: PathBuf,
    #[command(flatten)]
    recipe: Recipe,
}

/// Returns the summary to print.
pub fn cook(options: &Options) -> Result<String> {
    let recipe = &options.recipe;
    let inputs = [&recipe.mesh.path]
        .into_iter()
        .chain(&recipe.skin)
        .chain(&recipe.fibres)
        .chain(recipe.reduced.files());
    let inputs: Vec<_> = inputs.flat_map(|path| source::files_of(path)).collect();
    let open = || Outputs::sparing(&inputs).open("-o", &options.output);
    // It is not held open, so that an interrupted cook leaves nothing behind.
    drop(open()?);
    if !source::is_cooked(&options.output) {
        return Err(Failure::in_file(&options.output, "-o must end in .sinew, which marks a cooked file"));
    }

    let asset = recipe.build()?;
    let mut world = WorldDesc::default();
    world.step = recipe.step.unwrap_or(world.step);
    asset.prepare(&world, &recipe.body()).map_err(|error| recipe.mesh.refuse(error))?;

    let (bytes, mut file) = (asset.cook(), open()?);
    file.write_all(&bytes).map_err(|error| file.failure(error))?;
    Outputs::commit(vec![file])?;
    Ok(format!(
        "{}: {} nodes, {} elements, {} skin vertices, {:?} kg, {} bytes",
        options.output.display(),
        asset.mesh().used_nodes().len(),
        asset.mesh().element_regions().len(),
        asset.skin().map_or(0, |skin| skin.positions().len()),
        asset.mass() as f32,
        bytes.len(),
    ))
}
