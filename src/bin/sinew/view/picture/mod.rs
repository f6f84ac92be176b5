//! What there is to draw at one moment, in terms that know nothing of OpenGL.

mod figure;
pub mod measure;
pub mod overlay;
mod planes;

use std::collections::HashMap;
use std::rc::Rc;

use nalgebra::{Isometry3, Translation3};
use sinew::Shape;

use self::figure::Figure;
pub use self::figure::{Geometry, Vertex};
use self::measure::{Measure, Scale};
pub use self::planes::Board;
use super::session::Session;
use crate::failure::Result;
use crate::geometry::{Bounds, Plane, Vector};
use crate::render::colour::{self, Colour};
use crate::render::scenery::Scenery;
use crate::scene::{Mesh, Scene};

/// A collider is framed with the bodies if it is near them, and at most this many of their diagonals across.
const FRAMED_SIZE: f64 = 2.0;
/// A floor is framed if it is within this many of the bodies' diagonals.
const FRAMED_FALL: f64 = 8.0;

/// What is drawn besides the surfaces.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Shown {
    pub cells: bool,
    pub contacts: bool,
    /// What colours the bodies.
    pub measure: Option<Measure>,
}

pub struct Picture {
    /// Among the colliders.
    first_rigid: usize,
    /// The bodies in scene order, and then the colliders.
    pub parts: Vec<Part>,
    pub planes: Vec<Plane>,
    pub scale: Scale,
    /// One for each mesh that is shown.
    figures: HashMap<*const Mesh, Figure>,
    /// For each collider but the planes and the triggers: its index, its shape and its colour.
    props: Vec<(usize, Rc<Geometry>, Colour)>,
    /// What the parts show and after how many tears, unless the simulation has changed since.
    made_for: Option<(Shown, u64)>,
}

pub struct Part {
    pub geometry: Rc<Geometry>,
    pub pose: Isometry3<f64>,
    pub paint: Paint,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Paint {
    Solid(Colour),
    /// By each vertex's value.
    Measured,
    /// Its indices are the ends of lines, and not the corners of triangles.
    Lines,
}

impl Picture {
    pub fn new(scene: &Scene) -> Self {
        let is_plane = |collider: usize| matches!(scene.colliders[collider].desc.shape, Shape::Plane { .. });
        let props =
            Scenery::of(scene).props.into_iter().filter(|prop| !is_plane(prop.collider)).map(|prop| {
                let colour = colour::of_collider(prop.can_move, prop.is_vast, 1.0);
                (prop.collider, Rc::new(Geometry::of_prop(&prop)), colour)
            });
        Self {
            parts: Vec::new(),
            planes: Vec::new(),
            scale: Scale::default(),
            figures: HashMap::new(),
            props: props.collect(),
            made_for: None,
            first_rigid: scene.first_rigid,
        }
    }

    /// The simulation has changed.
    pub fn forget(&mut self) {
        self.made_for = None;
    }

    pub fn update(&mut self, session: &Session, shown: Shown) -> Result<()> {
        let wanted = (shown, session.simulation.tears());
        if self.made_for.replace(wanted) == Some(wanted) {
            return Ok(());
        }
        self.parts.clear();
        self.add_bodies(session, shown)?;
        for (collider, geometry, colour) in &self.props {
            let pose = session.simulation.collider_pose(*collider);
            self.parts.extend(pose.map(|pose| Part {
                geometry: geometry.clone(),
                pose,
                paint: Paint::Solid(*colour),
            }));
        }
        self.planes = planes::of(session);
        Ok(())
    }

    /// The points to frame: the bodies, where they would land, and the small colliders beside them.
    pub fn subject(&self, up: Vector) -> Vec<Vector> {
        let (bodies, props) = self.parts.split_at(self.parts.partition_point(|part| !self.is_prop(part)));
        let is_rigid = |part: &&Part| {
            self.props.iter().any(|(at, own, _)| *at >= self.first_rigid && Rc::ptr_eq(own, &part.geometry))
        };
        let mut points: Vec<_> =
            bodies.iter().chain(props.iter().filter(is_rigid)).flat_map(Part::points).collect();
        let diagonal = Bounds::of(points.iter().copied()).size().norm();
        let floors = || self.planes.iter().filter(|plane| plane.normal.dot(&up) > 0.7);
        let landing = |point: &Vector| {
            let falls = floors().map(|floor| floor.height_of(*point) / floor.normal.dot(&up));
            falls
                .reduce(f64::min)
                .filter(|fall| fall.abs() < FRAMED_FALL * diagonal)
                .map(|fall| point - up * fall)
        };
        let landings: Vec<_> = points.iter().filter_map(landing).collect();
        points.extend(landings);
        let reach = Bounds::of(points.iter().copied());
        let diagonal = reach.size().norm();
        for prop in props {
            let bounds = Bounds::of(prop.points());
            if bounds.size().norm() <= FRAMED_SIZE * diagonal && bounds.meets(&reach.grown(diagonal / 2.0)) {
                points.extend(prop.points());
            }
        }
        points
    }

    fn is_prop(&self, part: &Part) -> bool {
        self.props.iter().any(|(_, geometry, _)| Rc::ptr_eq(geometry, &part.geometry))
    }

    fn add_bodies(&mut self, session: &Session, shown: Shown) -> Result<()> {
        let simulation = &session.simulation;
        let values =
            shown.measure.map(|measure| measure.at_nodes(simulation)).transpose()?.unwrap_or_default();
        let mut known = std::mem::take(&mut self.figures);
        for (index, (owner, body)) in simulation.pieces().enumerate() {
            let key = Rc::as_ptr(&body.mesh);
            let figure = self
                .figures
                .entry(key)
                .or_insert_with(|| known.remove(&key).unwrap_or_else(|| Figure::of(&body.mesh)));
            // Single precision keeps its digits near the body, wherever in the world that is.
            let origin = Vector::from(body.points[0]);
            let mut add = |geometry, paint| {
                self.parts.push(Part {
                    geometry: Rc::new(geometry),
                    pose: Translation3::from(origin).into(),
                    paint,
                });
            };
            let paint = if shown.measure.is_some() {
                Paint::Measured
            } else {
                Paint::Solid(colour::of_body(owner, 1.0))
            };
            add(figure.surface(body, origin, values.get(index).map(Vec::as_slice)), paint);
            if shown.cells {
                add(figure.cage(body, origin), Paint::Lines);
            }
        }
        let painted = self.parts.iter().filter(|part| part.paint == Paint::Measured);
        let seen = painted.flat_map(|part| &part.geometry.vertices).map(|vertex| vertex.value);
        self.scale.fit(shown.measure, seen, simulation.tick().start());
        Ok(())
    }
}

impl Part {
    fn points(&self) -> impl Iterator<Item = Vector> {
        let local = self.geometry.vertices.iter().map(|vertex| vertex.position.map(f64::from));
        local.map(|point| self.pose.transform_point(&point.into()).coords)
    }
}
