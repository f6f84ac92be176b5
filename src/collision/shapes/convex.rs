//! Boxes and convex hulls.

use parry3d_f64::math::Vector as ParryVector;
use parry3d_f64::transformation::try_convex_hull;

use super::{Facets, check_length};
use crate::error::{Error, Result, check_count, check_vector};
use crate::heap::heap;
use crate::limits::{MAX_COORDINATE, MAX_HULL_POINTS};
use crate::math::Vector;
use crate::math::geometry::area_vector;
use crate::mesh::Aabb;

/// Of the corners `4x + 2y + z`, counter-clockwise from outside.
const BOX_FACES: [[u32; 4]; 6] =
    [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]];
/// A hull is flat if it has less than this share of the volume of the cube on its diagonal.
const FLAT: f64 = 1e-9;

pub struct Convex {
    /// Each face's normal and offset.
    planes: Vec<(Vector, f64)>,
}

heap!(Convex: planes);

impl Convex {
    pub fn cuboid(size: [f64; 3]) -> Result<(Self, Facets)> {
        size.into_iter().try_for_each(|side| check_length("size", side))?;
        let corner =
            |index: u32| Vector::from_fn(|axis, _| size[axis] * (f64::from(index >> (2 - axis) & 1) - 0.5));
        let triangles = BOX_FACES.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]);
        Ok(Self::new((0..8).map(corner).collect(), triangles.collect()))
    }

    pub fn hull(points: &[[f64; 3]]) -> Result<(Self, Facets)> {
        check_count("points", points.len(), MAX_HULL_POINTS)?;
        for (index, &point) in points.iter().enumerate() {
            check_vector("points", point, MAX_COORDINATE)
                .map_err(|error| error.at(format_args!("entry {index}")))?;
        }
        let flat =
            || Error::invalid("points", "enclose no volume: a hull needs four that are not in one plane");
        let points: Vec<Vector> = points.iter().map(|&point| point.into()).collect();
        let bounds = Aabb::around(points.iter().copied());
        if points.len() < 4 || widest_tet(&points) <= FLAT * (bounds.high - bounds.low).norm().powi(3) {
            return Err(flat());
        }
        let given: Vec<_> = points.iter().map(|point| ParryVector::from_array((*point).into())).collect();
        let (vertices, triangles) = try_convex_hull(&given).map_err(|_| flat())?;
        Ok(Self::new(vertices.into_iter().map(|vertex| vertex.to_array().into()).collect(), triangles))
    }

    fn new(vertices: Vec<Vector>, triangles: Vec<[u32; 3]>) -> (Self, Facets) {
        let plane = |triangle: &[u32; 3]| {
            let corners = triangle.map(|vertex| vertices[vertex as usize]);
            area_vector(&corners).try_normalize(0.0).map(|normal| (normal, normal.dot(&corners[0])))
        };
        let mut planes: Vec<_> = triangles.iter().filter_map(plane).collect();
        planes.dedup();
        (Self { planes }, Facets::new(vertices, triangles))
    }

    /// The point's height over the face that it is highest over, and that face's normal.
    pub fn highest_plane(&self, point: Vector) -> (f64, Vector) {
        let heights = self.planes.iter().map(|(normal, offset)| (normal.dot(&point) - offset, *normal));
        heights.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    }

    pub fn way_out(&self, point: Vector) -> Option<(f64, Vector)> {
        self.planes
            .iter()
            .all(|(normal, offset)| normal.dot(&point) <= *offset)
            .then(|| self.highest_plane(point))
    }
}

/// Six times the volume of a tet that is grown by taking the furthest point each time.
fn widest_tet(points: &[Vector]) -> f64 {
    let furthest = |measure: &dyn Fn(Vector) -> f64| {
        let arms = points.iter().map(|point| point - points[0]);
        arms.max_by(|a, b| measure(*a).total_cmp(&measure(*b))).unwrap_or_default()
    };
    let first = furthest(&|arm| arm.norm_squared());
    let area = first.cross(&furthest(&|arm| first.cross(&arm).norm_squared()));
    area.dot(&furthest(&|arm| area.dot(&arm).abs())).abs()
}
