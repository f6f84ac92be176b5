//! The `sinew` command: runs and shows scene files, and describes and cooks meshes, through the public API alone.

// The scene and the simulation have parts that only the viewer uses.
#![cfg_attr(not(feature = "view"), allow(dead_code))]

mod cook;
mod failure;
mod fibres;
mod geometry;
mod info;
mod output;
mod recipe;
mod reduction;
mod render;
mod run;
mod scene;
mod shell;
mod simulation;
mod source;
mod stepping;
mod tessellation;
#[cfg_attr(not(feature = "view"), path = "view/absent.rs")]
mod view;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

/// Real-time soft bodies with real materials.
#[derive(Parser)]
#[command(name = "sinew", version)]
enum Command {
    /// Simulate a scene file
    Run(run::Options),
    /// Show a scene, a mesh or a cooked asset in a window, and play with it
    View(view::Options),
    /// Describe a mesh file or a cooked asset
    Info(info::Options),
    /// Build an asset and save it, ready to load
    Cook(cook::Options),
}

fn main() -> ExitCode {
    let done = match Command::parse() {
        Command::Run(options) => run::run(&options),
        Command::View(options) => view::view(options),
        Command::Info(options) => info::info(&options),
        Command::Cook(options) => cook::cook(&options),
    };
    match done.and_then(|text| print(&text)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            // If stderr is closed too, the exit status is all that is left to say it.
            let _ = writeln!(io::stderr(), "{failure}");
            failure.exit_code()
        }
    }
}

/// A reader that has stopped listening, as `head` does, is not a failure.
fn print(text: &str) -> failure::Result<()> {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(failure::Failure::System(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}
