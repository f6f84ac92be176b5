//! `--trace`: a NumPy array of shape `[frames + 1, points, 3]`, written a frame at a time.

use std::io::Write;

use super::{MAX_POSITION_BYTES, OutputFile, POINT_BYTES, check_size};
use crate::failure::Result;
use crate::geometry::Vector;
use crate::scene::{Scene, isometry};
use crate::simulation::Simulation;

/// The magic string and the format's version, 1.0.
const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
/// The data starts at a multiple of this.
const ALIGNMENT: usize = 64;

/// With the scene's [centres](Scene::centres).
pub struct Trace(OutputFile, Vec<(usize, Vector)>);

impl Trace {
    pub fn new(mut file: OutputFile, scene: &Scene) -> Result<Self> {
        let centres: Vec<_> = scene.centres().collect();
        let (frames, points) = (u64::from(scene.frames) + 1, (scene.point_count() + centres.len()) as u64);
        check_size(scene, "--trace", (frames * POINT_BYTES).saturating_mul(points), MAX_POSITION_BYTES)?;
        file.write_all(&header(frames, points)).map_err(|error| file.failure(error))?;
        Ok(Self(file, centres))
    }

    pub fn add_frame(&mut self, simulation: &Simulation) -> Result<()> {
        let mut points: Vec<_> = simulation.bodies().iter().map(|body| body.points()).collect();
        let place = |&(at, centre): &(usize, Vector)| {
            isometry(&simulation.colliders()[at].state.pose).transform_point(&centre.into()).into()
        };
        points.push(self.1.iter().map(place).collect());
        let numbers = points.iter().flat_map(|points| points.as_flattened());
        let bytes: Vec<u8> = numbers.flat_map(|number| number.to_le_bytes()).collect();
        self.0.write_all(&bytes).map_err(|error| self.0.failure(error))
    }

    pub fn finish(self) -> OutputFile {
        self.0
    }
}

fn header(frames: u64, points: u64) -> Vec<u8> {
    let fields = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({frames}, {points}, 3), }}");
    let prefix = MAGIC.len() + size_of::<u16>();
    let length = (prefix + fields.len() + 1).next_multiple_of(ALIGNMENT) - prefix;
    let padded = format!("{fields:<width$}\n", width = length - 1);
    [MAGIC, &(length as u16).to_le_bytes(), padded.as_bytes()].concat()
}
