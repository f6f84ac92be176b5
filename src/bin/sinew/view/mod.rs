//! `sinew view`: a scene or a mesh in a window, running in real time under the user's hand.
//!
//! The `window` owns the display and asks the `viewer` for one picture after another. The viewer lays out the
//! `panel`, steps the `session`, and fills a `picture`, which the `gpu` draws.

mod gpu;
mod hand;
mod knife;
mod orbit;
mod panel;
mod picture;
mod playback;
mod pointer;
mod probe;
mod session;
mod study;
mod subject;
mod tuning;
mod viewer;
mod window;

use std::path::PathBuf;

use self::viewer::Viewer;
use crate::failure::Result;
use crate::recipe::Recipe;
use crate::stepping::Stepping;

const SIDES: std::ops::RangeInclusive<u32> = 480..=8192;

#[derive(clap::Args)]
#[command(mut_arg("path", |path| {
    path.value_name("SCENE_OR_MESH").help("A .toml scene, or else a mesh or a cooked asset to drop on the ground")
}))]
pub struct Options {
    /// Start paused
    #[arg(long)]
    paused: bool,
    /// The window's size
    #[arg(long, value_name = "WIDTHxHEIGHT", default_value = "1280x800", value_parser = parse_size)]
    size: [u32; 2],
    #[command(flatten)]
    stepping: Stepping,
    /// Keep this file up to date with what the window shows, for tests
    #[arg(long, value_name = "OUT.json", hide = true)]
    probe: Option<PathBuf>,
    #[command(flatten)]
    recipe: Recipe,
}

/// Returns the summary to print, once the window is closed.
pub fn view(options: Options) -> Result<String> {
    let size = options.size;
    let mut viewer = Viewer::new(options)?;
    window::show(&mut viewer, size)?;
    Ok(viewer.summary())
}

fn parse_size(text: &str) -> std::result::Result<[u32; 2], String> {
    let side = |text: &str| text.parse().ok().filter(|side| SIDES.contains(side));
    let size = text.split_once('x').and_then(|(width, height)| Some([side(width)?, side(height)?]));
    size.ok_or_else(|| {
        format!("expected two numbers from {} to {}, as in 1280x800", SIDES.start(), SIDES.end())
    })
}
