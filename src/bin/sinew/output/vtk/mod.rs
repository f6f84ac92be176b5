//! `--vtk`: a series for ParaView. `OUT.pvd` gives the time of each `.vtu` file in the folder `OUT_frames`.

mod fields;
mod grid;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use self::grid::Array;
use super::{MAX_POSITION_BYTES, OutputFile, Outputs, check_size};
use crate::failure::{Failure, Result};
use crate::geometry::Vector;
use crate::scene::Scene;
use crate::simulation::Simulation;
use crate::source::has_extension;

const FLAG: &str = "--vtk";
/// Each frame is a file, and a folder of many more is a burden to every program that lists it.
const MAX_FRAMES: u32 = 100_000;
const DIGITS: usize = 6;
/// No less than the XML of one frame.
const XML_BYTES: usize = 2_000;

pub struct Series {
    index: OutputFile,
    /// Where the frames are written, and that folder's final name as the text of an XML attribute.
    folder: PathBuf,
    folder_name: String,
    dt: f64,
    /// The count of tears that the next three are for.
    tears: Option<u64>,
    /// Of points and of cells.
    counts: [usize; 2],
    constant: Vec<Array>,
    rest: Vec<Vector>,
}

impl Series {
    pub fn new(outputs: &mut Outputs, path: &Path, scene: &Scene) -> Result<Self> {
        let stem =
            path.file_stem().and_then(|stem| stem.to_str()).filter(|stem| !stem.contains(char::is_control));
        let Some(stem) = stem.filter(|_| has_extension(path, &["pvd"])) else {
            return Err(Failure::in_file(
                path,
                format_args!("{FLAG} needs a printable name that ends in .pvd"),
            ));
        };
        if scene.frames > MAX_FRAMES {
            return Err(scene.refuse_frames(format_args!("is past {FLAG}'s limit of {MAX_FRAMES}")));
        }
        let counts = [scene.point_count(), scene.bodies.iter().map(|body| body.mesh.element_count()).sum()];
        let constant = fields::constant(scene.bodies.iter().map(|body| &*body.mesh).enumerate());
        let moving = counts.iter().zip(fields::MOVING_BYTES).map(|(count, bytes)| count * bytes);
        let frame = XML_BYTES + moving.chain(constant.iter().map(|array| array.bytes.len())).sum::<usize>();
        check_size(
            scene,
            FLAG,
            (u64::from(scene.frames) + 1).saturating_mul(frame as u64),
            MAX_POSITION_BYTES,
        )?;

        let name = format!("{stem}_frames");
        let mut index = outputs.open(FLAG, path)?;
        let folder = outputs.open_folder(FLAG, &path.with_file_name(&name), is_frame, &mut index)?;
        let header = "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>";
        writeln!(index, "{header}").map_err(|error| index.failure(error))?;
        Ok(Self {
            index,
            folder,
            folder_name: escaped(&name),
            dt: scene.dt,
            tears: None,
            counts,
            constant,
            rest: Vec::new(),
        })
    }

    pub fn add_frame(&mut self, frame: u32, simulation: &Simulation) -> Result<()> {
        if self.tears.replace(simulation.tears()) != Some(simulation.tears()) {
            self.constant = fields::constant(simulation.pieces().map(|(owner, piece)| (owner, &*piece.mesh)));
            self.rest = fields::rest_points(simulation);
            self.counts[0] = self.rest.len();
        }
        let moving = fields::moving(simulation, &self.rest)?;
        self.write_frame(frame, &moving).map_err(|error| self.index.failure(error))
    }

    fn write_frame(&mut self, frame: u32, moving: &[Array]) -> io::Result<()> {
        let name = format!("{frame:0DIGITS$}.vtu");
        let arrays: Vec<_> = moving.iter().chain(&self.constant).collect();
        grid::write(&mut BufWriter::new(File::create(self.folder.join(&name))?), self.counts, &arrays)?;
        let (time, folder) = (f64::from(frame) * self.dt, &self.folder_name);
        writeln!(self.index, r#"  <DataSet timestep="{time}" part="0" file="{folder}/{name}"/>"#)
    }

    pub fn finish(mut self) -> Result<OutputFile> {
        writeln!(self.index, "</Collection>\n</VTKFile>").map_err(|error| self.index.failure(error))?;
        Ok(self.index)
    }
}

fn is_frame(name: &str) -> bool {
    let number = name.strip_suffix(".vtu");
    number.is_some_and(|number| number.len() == DIGITS && number.bytes().all(|digit| digit.is_ascii_digit()))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
