//! `--gif`: the motion as an animated picture, drawn with no GPU or display.
//!
//! The camera and the palette serve the whole animation, so nothing is drawn until the run is over.
//! Until then the bodies' vertices and the colliders' placements wait on the disk, and memory grows only with tears.

mod animation;
mod backdrop;
pub mod camera;
pub mod colour;
mod fade;
mod painter;
mod palette;
mod raster;
pub mod scenery;
mod shadow;
mod spool;
pub mod surface;

use indicatif::ProgressBar;

use self::animation::Animation;
use self::backdrop::Backdrop;
use self::camera::{Camera, Framing, Rig};
use self::fade::Fade;
use self::painter::Painter;
use self::palette::{Histogram, Palette};
use self::scenery::{PLACEMENT_VECTORS, Scenery};
use self::shadow::ShadowMap;
use self::spool::Spool;
use self::surface::Surface;
use crate::failure::Result;
use crate::geometry::{Bounds, Plane, Vector};
use crate::output::{MAX_POSITION_BYTES, OutputFile, POINT_BYTES};
use crate::scene::Scene;
use crate::simulation::Simulation;

const WIDTH: usize = 640;
const HEIGHT: usize = 400;
/// Frames are skipped to keep below this many pictures a second.
const MAX_RATE: f64 = 33.0;
const MAX_PICTURES: u32 = 20_000;
/// How many pictures, evenly spaced, the palette is fitted to.
const PALETTE_PICTURES: usize = 12;

pub struct Film {
    file: OutputFile,
    /// Each with its first picture.
    surfaces: Vec<(usize, Surface)>,
    /// The count of tears that the last of those is for.
    tears: u64,
    scenery: Scenery,
    planes: Vec<Plane>,
    rig: Rig,
    spool: Spool,
    skin_normals: Spool,
    placements: Spool,
    /// Frames from one picture to the next.
    stride: u32,
    /// Seconds from one picture to the next.
    interval: f64,
}

impl Film {
    pub fn new(file: OutputFile, scene: &Scene) -> Result<Self> {
        let surface = Surface::of(scene.bodies.iter().map(|body| &*body.mesh).enumerate());
        let stride = ((1.0 / MAX_RATE / scene.dt).ceil() as u32).min(scene.frames).max(1);
        let (vertex_count, normal_count) = (surface.vertex_count, surface.skin_normals.len());
        let scenery = Scenery::of(scene);
        let placement_count = PLACEMENT_VECTORS * scenery.props.len();
        let vector_count = vertex_count + normal_count + placement_count;
        let fit_on_disk = MAX_POSITION_BYTES / POINT_BYTES / vector_count.max(1) as u64;
        let (pictures, limit) = (scene.frames / stride + 1, fit_on_disk.min(MAX_PICTURES.into()));
        if u64::from(pictures) > limit {
            return Err(
                scene.refuse_frames(format!("makes a --gif of {pictures} pictures; the limit is {limit}"))
            );
        }
        let solids = scene.colliders.iter().filter(|collider| !collider.desc.trigger);
        Ok(Self {
            spool: Spool::new(file.scratch()?),
            skin_normals: Spool::new(file.scratch()?),
            placements: Spool::new(file.scratch()?),
            planes: solids.filter_map(|collider| collider.lasting_plane()).collect(),
            rig: Rig::new(scene.gravity, scene.viewpoint),
            interval: f64::from(stride) * scene.dt,
            file,
            surfaces: vec![(0, surface)],
            tears: 0,
            scenery,
            stride,
        })
    }

    pub fn add_frame(&mut self, frame: u32, simulation: &Simulation) -> Result<()> {
        if !frame.is_multiple_of(self.stride) {
            return Ok(());
        }
        if std::mem::replace(&mut self.tears, simulation.tears()) != self.tears {
            let meshes = simulation.pieces().map(|(body, piece)| (body, &*piece.mesh));
            self.surfaces.push((self.spool.len(), Surface::of(meshes)));
        }
        let shells = self.surfaces[self.surfaces.len() - 1].1.shells.iter().zip(simulation.pieces());
        let vertices = shells.flat_map(|(shell, (_, piece))| shell.positions(piece));
        let normals = simulation.pieces().flat_map(|(_, piece)| piece.skin_normals());
        let pushed = self.spool.push(vertices).and_then(|()| self.skin_normals.push(normals));
        let pushed = pushed.and_then(|()| self.placements.push(self.scenery.placements(simulation)));
        pushed.map_err(|error| self.file.failure(error))
    }

    pub fn draw(mut self, progress: &ProgressBar) -> Result<OutputFile> {
        self.write_pictures(progress).map_err(|error| self.file.failure(error))?;
        Ok(self.file)
    }

    fn write_pictures(&mut self, progress: &ProgressBar) -> std::io::Result<()> {
        let count = self.spool.len();
        progress.set_length(count as u64);
        let motion = self.bounds(Self::moving)?;
        self.scenery.measure(&motion);
        for (_, surface) in &mut self.surfaces {
            self.scenery.props.iter().for_each(|prop| surface.add_prop(prop));
        }
        let bounds = self.bounds(|film, index| film.subject(index, &motion))?;
        let camera = self.frame(&motion, &bounds)?;
        let fade = Fade::of_props(&bounds);
        let lit = if self.scenery.props.iter().any(|prop| prop.is_vast) { fade.bounds() } else { bounds };
        let shadow = ShadowMap::new(self.rig.light, &lit, camera.pixel_size_at(bounds.centre()));
        let backdrop = Backdrop::new(&camera, &self.rig, &self.planes, &bounds);
        let mut painter = Painter::new(camera, self.rig, backdrop, shadow, fade);
        let mut paint = |index| {
            let (mut vertices, placements) = (self.spool.get(index)?, self.placements.get(index)?);
            vertices.extend(self.scenery.placed(&placements).flat_map(|(_, vertices)| vertices));
            let (_, surface) =
                &self.surfaces[self.surfaces.partition_point(|surface| surface.0 <= index) - 1];
            std::io::Result::Ok(painter.paint(surface, &vertices, &self.skin_normals.get(index)?))
        };

        let mut histogram = Histogram::default();
        for index in (0..count).step_by(count.div_ceil(PALETTE_PICTURES)) {
            histogram.add(&paint(index)?);
        }
        let mut animation = Animation::new(&mut self.file, Palette::fit(histogram), self.interval)?;
        for index in 0..count {
            animation.add(&paint(index)?)?;
            progress.inc(1);
        }
        animation.finish()
    }

    /// The vertices of the soft and the rigid bodies in one picture.
    fn moving(&mut self, index: usize) -> std::io::Result<Vec<Vector>> {
        let (mut vertices, placements) = (self.spool.get(index)?, self.placements.get(index)?);
        let rigids = self.scenery.placed(&placements).filter(|(prop, _)| prop.is_rigid);
        vertices.extend(rigids.flat_map(|(_, own)| own).filter(|vertex| !vertex.x.is_nan()));
        Ok(vertices)
    }

    /// The vertices of the bodies in one picture, and of the small props near to their `motion`.
    fn subject(&mut self, index: usize, motion: &Bounds) -> std::io::Result<Vec<Vector>> {
        let mut vertices = self.spool.get(index)?;
        vertices.extend(self.scenery.of_interest(&self.placements.get(index)?, motion));
        Ok(vertices)
    }

    /// Around the `vertices` of every picture.
    fn bounds(
        &mut self,
        vertices: impl Fn(&mut Self, usize) -> std::io::Result<Vec<Vector>>,
    ) -> std::io::Result<Bounds> {
        let mut bounds = Bounds::default();
        for index in 0..self.spool.len() {
            vertices(self, index)?.into_iter().for_each(|vertex| bounds.include(vertex));
        }
        // A body may be crushed to a point, which no camera can fill the picture with.
        Ok(bounds.grown(1e-6))
    }

    /// A camera that sees the subject at every moment, and its shadow if the ground is near.
    fn frame(&mut self, motion: &Bounds, bounds: &Bounds) -> std::io::Result<Camera> {
        let reach = bounds.size().norm();
        let floors = self.planes.iter().filter(|plane| plane.normal.dot(&self.rig.up) > 0.7);
        let floor =
            floors.min_by(|a, b| a.height_of(bounds.centre()).total_cmp(&b.height_of(bounds.centre())));
        let floor = floor.copied().filter(|floor| floor.height_of(bounds.centre()) < reach);
        let mut framing = Framing::new(&self.rig, bounds);
        for index in 0..self.spool.len() {
            for vertex in self.subject(index, motion)? {
                framing.include(vertex);
                if let Some(floor) = floor {
                    let along_light = floor.height_of(vertex) / floor.normal.dot(&self.rig.light);
                    framing.include(vertex - self.rig.light * along_light);
                }
            }
        }
        Ok(framing.camera())
    }
}
