//! Scene files, read into the library's descriptors. `docs/scenes.md` gives every key.
//!
//! Reading builds each asset, since pins choose among its cells' nodes, but no factor, so a slip
//! anywhere in a scene is reported before the slow part. Each table lists its keys beside the code that
//! reads them, and each shape or action is one row that names its reader.
//! Physical ranges are the library's to check: its refusal is placed by [`Value::blame`].

mod action;
mod asset;
mod attachment;
mod body;
mod collider;
mod document;
mod fibres;
mod files;
mod filter;
mod joint;
pub mod material;
mod mesh;
mod names;
mod placement;
mod reduced;
mod selection;
pub mod settings;
pub mod thin;
mod value;

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub use action::{Script, Tick};
pub use attachment::Attachment;
pub use body::Body;
pub use collider::Collider;
use files::Files;
use joint::Joint;
pub use mesh::Mesh;
use names::Names;
pub use names::{Item, label};
pub use placement::isometry;
pub use settings::Setup;
use value::Value;

use crate::failure::{Failure, Result};
use crate::geometry::Vector;

const KEYS: &[&str] = &[
    "frames",
    "dt",
    "substeps",
    "max_substeps",
    "step_budget",
    "gravity",
    "wind",
    "sleep",
    "sleep_speed",
    "camera",
    "body",
    "collider",
    "rigid",
    "joint",
    "rigid_substeps",
];
const MAX_FRAMES: u32 = 1_000_000;
pub const MAX_SUBSTEPS: u32 = 10_000;

pub struct Scene {
    pub frames: u32,
    /// One frame, in s.
    pub dt: f64,
    pub substeps: u32,
    /// The most parts that the library may cut a step into, and the computing time that they may take, in s.
    pub max_substeps: u32,
    pub step_budget: Option<f64>,
    pub sleep: bool,
    /// In m/s. `None` leaves it to the library.
    pub sleep_speed: Option<f64>,
    pub gravity: Vector,
    pub wind: Wind,
    pub viewpoint: Viewpoint,
    pub bodies: Vec<Body>,
    /// The rigid bodies are the last of them, from `first_rigid` on.
    pub colliders: Vec<Rc<Collider>>,
    pub first_rigid: usize,
    pub joints: Vec<Joint>,
    pub rigid_substeps: Option<u32>,
    pub attachments: Vec<Attachment>,
    /// Every file that the scene was read from.
    pub inputs: Vec<PathBuf>,
    source: Value,
}

/// The air, of which there is none by default.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Wind {
    /// In m/s, and kg/m³.
    pub velocity: [f64; 3],
    pub density: f64,
}

/// Where the camera stands, in degrees.
#[derive(Clone, Copy)]
pub struct Viewpoint {
    pub azimuth: f64,
    pub elevation: f64,
}

impl Scene {
    pub fn read(path: &Path) -> Result<Self> {
        let scene = Self::from_document(path, document::read(path)?)?;
        if scene.bodies.is_empty() && scene.centres().next().is_none() {
            return Err(scene.source.fail("the scene needs a [[body]] or a [[rigid]]"));
        }
        Ok(scene)
    }

    /// A ground, and one body that was read from the file at `path`.
    pub fn around(path: &Path, mesh: Mesh, desc: sinew::BodyDesc) -> Result<Self> {
        let mut scene = Self::from_document(path, document::parse(path, b"collider = [{ plane = {} }]")?)?;
        (scene.source.line, scene.source.key) = (None, "the body".into());
        let name = path.file_stem().map(|stem| stem.to_string_lossy().into_owned());
        let (script, source) = (Script::default(), scene.source.clone());
        scene.bodies.push(Body { name, mesh: Rc::new(mesh), desc, script, source });
        Ok(scene)
    }

    fn from_document(path: &Path, source: Value) -> Result<Self> {
        let table = source.table(KEYS)?;
        let mut files = Files::new(path);
        let (bodies, colliders) = (table.items("body")?, table.items("collider")?);
        let (rigids, first_rigid) = (table.items("rigid")?, colliders.len());
        let names = Names::read(bodies, colliders.iter().chain(rigids))?;
        let colliders = colliders.iter().map(|entry| Collider::read(entry, &mut files).map(Rc::new));
        let mut colliders = colliders.collect::<Result<Vec<_>>>()?;
        for entry in rigids {
            colliders.push(Rc::new(Collider::read_rigid(entry, &mut files)?));
        }
        let parts = |value: &Value| value.count(1..=sinew::limits::MAX_SUBSTEPS);
        let max_substeps = table.optional("max_substeps", parts)?.unwrap_or(1);
        if max_substeps == 1 {
            table.forbid("step_budget", "needs a max_substeps above 1")?;
        }
        Ok(Self {
            max_substeps,
            step_budget: table.optional("step_budget", Value::number)?,
            frames: table.optional("frames", |value| value.count(0..=MAX_FRAMES))?.unwrap_or(240),
            dt: table.optional("dt", Value::positive)?.unwrap_or(1.0 / 60.0),
            substeps: table.optional("substeps", |value| value.count(1..=MAX_SUBSTEPS))?.unwrap_or(1),
            gravity: table.optional("gravity", Value::vector)?.unwrap_or(Vector::new(0.0, -9.81, 0.0)),
            wind: table.optional("wind", Wind::read)?.unwrap_or_default(),
            sleep: table.optional("sleep", Value::flag)?.unwrap_or(true),
            sleep_speed: table.optional("sleep_speed", Value::number)?,
            viewpoint: table.optional("camera", Viewpoint::read)?.unwrap_or_default(),
            bodies: bodies.iter().map(|entry| Body::read(entry, &mut files)).collect::<Result<_>>()?,
            attachments: Attachment::read_all(bodies, &names, &colliders)?,
            colliders,
            first_rigid,
            joints: table
                .items("joint")?
                .iter()
                .map(|entry| Joint::read(entry, &names, first_rigid))
                .collect::<Result<_>>()?,
            rigid_substeps: table
                .optional("rigid_substeps", |value| value.count(1..=sinew::limits::MAX_RIGID_SUBSTEPS))?,
            inputs: files.into_paths(),
            source,
        })
    }

    /// Each rigid body's place among the colliders, and its centre of mass in its own coordinates.
    pub fn centres(&self) -> impl Iterator<Item = (usize, Vector)> {
        self.colliders.iter().enumerate().filter_map(|(at, own)| Some((at, own.centre?)))
    }

    /// What a collider or a rigid body is called.
    pub fn label_of(&self, collider: usize) -> String {
        let name = &self.colliders[collider].name;
        collider
            .checked_sub(self.first_rigid)
            .map_or_else(|| label(name, "collider", collider), |rigid| label(name, "rigid", rigid))
    }

    /// How many points the soft bodies have.
    pub fn point_count(&self) -> usize {
        self.bodies.iter().map(|body| body.mesh.used_nodes.len()).sum()
    }

    /// Refuses a run too long for one of its outputs.
    pub fn refuse_frames(&self, problem: impl Display) -> Failure {
        let place = self.source.find("frames").unwrap_or(&self.source);
        place.fail(format_args!("frames = {} {problem}", self.frames))
    }

    pub fn blame_wind(&self, error: sinew::Error) -> Failure {
        self.source.own("wind").unwrap_or(&self.source).blame(error)
    }

    /// Places the library's refusal of the world's descriptor.
    pub fn blame(&self, error: sinew::Error) -> Failure {
        if error.parameter() != Some("step") {
            return self.source.blame(error);
        }
        let place = self.source.find("dt").or(self.source.find("substeps")).unwrap_or(&self.source);
        place.fail(format_args!("dt = {:?} over substeps = {}: {error}", self.dt, self.substeps))
    }
}

impl Wind {
    fn read(value: &Value) -> Result<Self> {
        let table = value.table(&["velocity", "density"])?;
        let mut wind = Self { density: 1.2, ..Self::default() };
        table.set("velocity", &mut wind.velocity, Value::vector)?;
        table.set("density", &mut wind.density, Value::number)?;
        Ok(wind)
    }
}

impl Viewpoint {
    fn read(value: &Value) -> Result<Self> {
        let table = value.table(&["azimuth", "elevation"])?;
        let mut viewpoint = Self::default();
        table.set("azimuth", &mut viewpoint.azimuth, |value| value.number_in(-360.0..=360.0))?;
        table.set("elevation", &mut viewpoint.elevation, |value| value.number_in(-90.0..=90.0))?;
        Ok(viewpoint)
    }
}

impl Default for Viewpoint {
    fn default() -> Self {
        Self { azimuth: 25.0, elevation: 20.0 }
    }
}
