//! The shapes of colliders, and the checked solids that they become.
//!
//! A solid is smooth or has facets. A smooth one answers with its distance, and bodies are marched towards it. One
//! with facets meets a body's vertices, edges and faces with its own.

mod convex;
mod distance_field;
mod facets;
mod height_field;
mod mass;
mod smooth;

use parry3d_f64::math::Vector as Point;
use parry3d_f64::shape::{Ball, Capsule, ConvexPolyhedron, Cuboid};

use self::convex::Convex;
use self::distance_field::DistanceField;
use self::facets::Facets;
use self::height_field::HeightField;
pub use self::mass::Mass;
pub(super) use self::smooth::Smooth;
use crate::error::{Error, Result, check_range, check_vector};
use crate::heap::Heap;
use crate::limits::MAX_COORDINATE;
use crate::math::Vector;
use crate::mesh::Aabb;

/// The shape of a collider, in its own coordinates and in m.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// The half-space that is solid where `normal · x < offset`.
    Plane {
        /// Points out of the solid. It is scaled to length one, and `offset` is not.
        normal: [f64; 3],
        /// The plane's distance from the origin along the normal.
        offset: f64,
    },
    /// A ball about the origin.
    Sphere {
        /// Its radius.
        radius: f64,
    },
    /// All that is within `radius` of a segment.
    Capsule {
        /// One end of the segment.
        a: [f64; 3],
        /// The other end.
        b: [f64; 3],
        /// Its radius.
        radius: f64,
    },
    /// A box with its centre at the origin.
    Box {
        /// The whole length of each side.
        size: [f64; 3],
    },
    /// The least convex solid that holds some points.
    ConvexHull {
        /// They must not all lie in one plane.
        points: Vec<[f64; 3]>,
    },
    /// Triangles that stop bodies from both sides. They need not be closed, and have no inside.
    TriangleMesh {
        /// The vertices. Those at the same place are joined.
        positions: Vec<[f64; 3]>,
        /// Indices into `positions`. A triangle with no area is left out.
        triangles: Vec<[u32; 3]>,
    },
    /// Ground that is solid below a grid of heights along y.
    ///
    /// Sample `(i, k)` stands at `x = i · spacing[0]`, `z = k · spacing[1]`. Each cell is two triangles, which
    /// share the diagonal from `(i, k)` to `(i + 1, k + 1)`.
    HeightField {
        /// How many samples there are along x and z: two or more.
        counts: [u32; 2],
        /// The distance between samples along x and z.
        spacing: [f64; 2],
        /// Sample `(i, k)` is at index `i · counts[1] + k`.
        heights: Vec<f32>,
    },
    /// A grid of signed distances, negative inside the solid. Sample `(i, j, k)` stands at `(i, j, k) · spacing`.
    DistanceField {
        /// How many samples there are along each axis: two or more.
        counts: [u32; 3],
        /// The distance between samples.
        spacing: f64,
        /// Sample `(i, j, k)` is at index `(i · counts[1] + j) · counts[2] + k`.
        distances: Vec<f32>,
    },
}

pub(crate) struct Solid {
    kind: Kind,
    /// A sphere or a capsule has the vertices of its core here, and no triangle.
    pub(super) facets: Facets,
    /// If it is convex and finite: the same for Parry, and where that has its origin.
    convex: Option<(Box<dyn parry3d_f64::shape::Shape>, Vector)>,
    /// `None` for a plane.
    pub bounds: Option<Aabb>,
}

enum Kind {
    Smooth(Smooth),
    Convex(Convex),
    Ground(HeightField),
    Hollow,
}

impl Heap for Solid {
    fn heap_bytes(&self) -> usize {
        let own = match &self.kind {
            Kind::Smooth(Smooth::Field(field)) => field.heap_bytes(),
            Kind::Convex(convex) => convex.heap_bytes(),
            Kind::Ground(field) => field.heap_bytes(),
            Kind::Smooth(_) | Kind::Hollow => 0,
        };
        let twin = self.convex.as_ref().map_or(0, |(shape, _)| {
            let lists = shape.as_convex_polyhedron().map_or(0, |hull| {
                size_of_val(hull.points())
                    + size_of_val(hull.vertices())
                    + size_of_val(hull.edges())
                    + size_of_val(hull.faces())
                    + 4 * size_of_val(hull.vertices_adj_to_face())
            });
            size_of_val(&**shape) + lists
        });
        own + twin + self.facets.heap_bytes()
    }
}

impl Solid {
    pub fn new(shape: &Shape) -> Result<Self> {
        let (kind, facets) = match shape {
            &Shape::Plane { normal, offset } => {
                (Kind::Smooth(Smooth::plane(normal, offset)?), Facets::default())
            }
            &Shape::Sphere { radius } => capsule([0.0; 3], [0.0; 3], radius)?,
            &Shape::Capsule { a, b, radius } => capsule(a, b, radius)?,
            &Shape::Box { size } => convex(Convex::cuboid(size)?),
            Shape::ConvexHull { points } => convex(Convex::hull(points)?),
            Shape::TriangleMesh { positions, triangles } => {
                (Kind::Hollow, Facets::checked(positions, triangles)?)
            }
            Shape::HeightField { counts, spacing, heights } => {
                let (field, facets) = HeightField::new(*counts, *spacing, heights)?;
                (Kind::Ground(field), facets)
            }
            Shape::DistanceField { counts, spacing, distances } => (
                Kind::Smooth(Smooth::Field(DistanceField::new(*counts, *spacing, distances)?)),
                Facets::default(),
            ),
        };
        let around = Aabb::around(facets.vertices.iter().copied());
        let bounds = match &kind {
            Kind::Smooth(smooth) => smooth.bounds(),
            Kind::Ground(field) => Some(around.union(around.shifted(-Vector::y() * field.depth()))),
            Kind::Convex(_) | Kind::Hollow => Some(around),
        };
        let point = |at: &Vector| Point::from_array((*at).into());
        let convex: Option<(Box<dyn parry3d_f64::shape::Shape>, _)> = match (&kind, shape) {
            (Kind::Smooth(Smooth::Capsule { ends: [a, b], radius }), _) if a == b => {
                Some((Box::new(Ball::new(*radius)), *a))
            }
            (Kind::Smooth(Smooth::Capsule { ends: [a, b], radius }), _) => {
                Some((Box::new(Capsule::new(point(a), point(b), *radius)), Vector::zeros()))
            }
            (_, &Shape::Box { size }) => {
                Some((Box::new(Cuboid::new(Point::from_array(size) / 2.0)), Vector::zeros()))
            }
            (Kind::Convex(_), _) => {
                let corners: Vec<_> = facets.triangles.iter().map(|triangle| triangle.vertices).collect();
                let hull =
                    ConvexPolyhedron::from_convex_mesh(facets.vertices.iter().map(point).collect(), &corners);
                hull.map(|hull| (Box::new(hull) as _, Vector::zeros()))
            }
            _ => None,
        };
        Ok(Self { kind, facets, convex, bounds })
    }

    pub(super) fn convex(&self) -> Option<(&dyn parry3d_f64::shape::Shape, Vector)> {
        self.convex.as_ref().map(|(shape, origin)| (&**shape, *origin))
    }

    pub(super) fn smooth(&self) -> Option<&Smooth> {
        if let Kind::Smooth(smooth) = &self.kind { Some(smooth) } else { None }
    }

    pub(super) fn is_hollow(&self) -> bool {
        matches!(self.kind, Kind::Hollow)
    }

    pub fn radius(&self) -> f64 {
        if let Kind::Smooth(Smooth::Capsule { radius, .. }) = self.kind { radius } else { 0.0 }
    }

    /// Whether it ends on all sides, as a part of a rigid body must.
    pub fn is_finite(&self) -> bool {
        self.bounds.is_some() && !matches!(self.kind, Kind::Ground(_))
    }

    /// The signed distance and the way out. A solid with facets answers only for a point inside it.
    pub(super) fn way_out(&self, point: Vector) -> Option<(f64, Vector)> {
        match &self.kind {
            Kind::Smooth(smooth) => Some(smooth.distance(point)),
            Kind::Convex(convex) => convex.way_out(point),
            Kind::Ground(field) => field.way_out(point),
            Kind::Hollow => None,
        }
    }

    /// The one way out for a whole body at `centre`, whose points would otherwise leave on all sides.
    pub(super) fn common_way_out(&self, centre: Vector) -> Option<Vector> {
        match &self.kind {
            Kind::Smooth(smooth @ Smooth::Capsule { .. }) => Some(smooth.distance(centre).1),
            Kind::Convex(convex) => Some(convex.highest_plane(centre).1),
            _ => None,
        }
    }

    /// A point that belongs to the solid.
    pub(super) fn any_point(&self) -> Option<Vector> {
        match &self.kind {
            Kind::Smooth(Smooth::Field(field)) => Some(field.deepest),
            _ => self.facets.vertices.first().copied(),
        }
    }
}

fn convex((convex, facets): (Convex, Facets)) -> (Kind, Facets) {
    (Kind::Convex(convex), facets)
}

fn capsule(a: [f64; 3], b: [f64; 3], radius: f64) -> Result<(Kind, Facets)> {
    check_vector("a", a, MAX_COORDINATE)?;
    check_vector("b", b, MAX_COORDINATE)?;
    check_length("radius", radius)?;
    let ends = [a, b].map(Vector::from);
    Ok((Kind::Smooth(Smooth::Capsule { ends, radius }), Facets::loose(&ends[..if a == b { 1 } else { 2 }])))
}

fn check_length(parameter: &'static str, length: f64) -> Result<()> {
    check_range(parameter, length, 1e-6..=MAX_COORDINATE, "in m")
}

/// Refuses a grid with too few or too many samples, or with one that is not finite.
fn check_grid(parameter: &'static str, counts: &[u32], samples: &[f32]) -> Result<()> {
    if counts.iter().any(|&count| count < 2) {
        return Err(Error::invalid("counts", format_args!("= {counts:?} must each be 2 or more")));
    }
    let total = counts.iter().fold(1_usize, |total, &count| total.saturating_mul(count as usize));
    crate::error::check_count(parameter, total, crate::limits::MAX_SAMPLES)?;
    if samples.len() != total {
        let problem = format_args!("has {} entries, and counts = {counts:?} needs {total}", samples.len());
        return Err(Error::invalid(parameter, problem));
    }
    match samples.iter().position(|sample| !(0.0..=MAX_COORDINATE).contains(&sample.abs().into())) {
        None => Ok(()),
        Some(at) => {
            let problem = format_args!(
                "entry {at} = {} must be finite and within {MAX_COORDINATE:e} of zero",
                samples[at]
            );
            Err(Error::invalid(parameter, problem))
        }
    }
}
