//! The options that give an asset a reduced model.

use std::path::PathBuf;

use sinew::{Asset, ReductionDesc, ReductionMethod};

use crate::failure::{Failure, Result};
use crate::reduction::{self, METHODS};
use crate::source::{MeshOptions, one_of};

#[derive(clap::Args)]
pub struct ReducedOptions {
    /// Give it a reduced model with this many modes
    #[arg(long, value_name = "N")]
    pub modes: Option<u32>,
    /// What gives the reduced model's forces [default: auto]
    #[arg(long, value_name = "NAME", value_parser = one_of(METHODS), requires = "modes")]
    method: Option<ReductionMethod>,
    /// A .bou file with the nodes of the reduced model's base [default: it is free]
    #[arg(long, value_name = "FILE", requires = "modes", conflicts_with = "pin_box")]
    pins: Option<PathBuf>,
    /// The same nodes as a box in the mesh's coordinates: its least corner, and then its greatest
    #[arg(long, value_name = "X,Y,Z,X,Y,Z", value_parser = read_box, requires = "modes", allow_hyphen_values = true)]
    pin_box: Option<[f64; 6]>,
    /// How many of the modes are those of vibration [default: half]
    #[arg(long, value_name = "N", requires = "modes")]
    linear_modes: Option<u32>,
    /// The error of the forces that a cubature is trained to [default: 0.03]
    #[arg(long, value_name = "SHARE", requires = "modes", allow_negative_numbers = true)]
    cubature_error: Option<f64>,
    /// A trace of `sinew run` to take the modes from. It may be given several times
    #[arg(long, value_name = "FILE.npy", requires = "modes")]
    recording: Vec<PathBuf>,
}

impl ReducedOptions {
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.pins.iter().chain(&self.recording)
    }

    pub fn apply(&self, asset: Asset, mesh: &MeshOptions) -> Result<Asset> {
        let (Some(modes), mut desc) = (self.modes, ReductionDesc::default()) else { return Ok(asset) };
        (desc.modes, desc.method, desc.linear_modes) =
            (modes, self.method.unwrap_or_default(), self.linear_modes);
        desc.cubature_error = self.cubature_error.unwrap_or(desc.cubature_error);
        if let Some(path) = &self.pins {
            desc.pins = sinew::read_pins(path)?;
        } else if let Some(corners) = self.pin_box {
            let is_inside = |node: &[f64; 3]| {
                (0..3).all(|axis| (corners[axis]..=corners[3 + axis]).contains(&node[axis]))
            };
            desc.pins = (0..)
                .zip(asset.mesh().nodes())
                .filter(|(_, node)| is_inside(node))
                .map(|(node, _)| node)
                .collect();
            if desc.pins.is_empty() {
                return Err(Failure::in_file(
                    &mesh.path,
                    "--pin-box holds no node (`sinew info` gives the mesh's bounds)",
                ));
            }
        }
        for path in &self.recording {
            desc.poses.extend(reduction::read_recording(path, asset.mesh())?);
        }
        reduction::reduce(&asset, desc).map_err(|error| mesh.refuse(error))
    }
}

fn read_box(text: &str) -> std::result::Result<[f64; 6], &'static str> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or("it needs six numbers with commas between them, and points for decimals")
}
