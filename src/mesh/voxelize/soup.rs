//! The surface made fit for winding numbers: welded, without repeats, and wound one way within each patch.

use std::collections::HashMap;

use super::grid::Grid;
use crate::error::{Error, Result};
use crate::linalg::Sets;
use crate::math::Vector;
use crate::mesh::SurfaceMesh;

/// Vertices that round to the same multiple of this, in cells, are one point.
const WELD: f64 = 1.0 / 8192.0;
/// A patch keeps the winding that has this many times the area of the other. Else it is wound outwards.
const CLEAR_MAJORITY: f64 = 3.0;

pub struct Soup {
    /// In the grid's coordinates.
    pub points: Vec<Vector>,
    pub points_of_vertices: Vec<u32>,
    pub triangles: Vec<[u32; 3]>,
    /// False for a triangle that has the same on both sides, such as the wall between two parts.
    pub bounds_solid: Vec<bool>,
}

/// One side of one triangle.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    /// The lesser first.
    pub ends: [u32; 2],
    pub triangle: u32,
    pub backwards: bool,
}

impl Soup {
    pub fn new(surface: &SurfaceMesh, grid: &Grid) -> Result<Self> {
        let (mut points, mut known) = (Vec::new(), HashMap::new());
        let mut weld = |point: Vector| {
            *known.entry(point.map(|coordinate| (coordinate / WELD).round() as i64)).or_insert_with(|| {
                points.push(point);
                points.len() as u32 - 1
            })
        };
        let points_of_vertices: Vec<u32> =
            surface.positions().iter().map(|&position| weld(grid.to_grid(position))).collect();
        let triangles = surface
            .triangles()
            .iter()
            .map(|triangle| triangle.map(|vertex| points_of_vertices[vertex as usize]));
        let (triangles, bounds_solid) =
            without_repeats(triangles.filter(|[a, b, c]| a != b && b != c && c != a));
        if triangles.is_empty() {
            return Err(Error::invalid("mesh", "has no triangle with three distinct corners"));
        }
        let mut soup = Self { points, points_of_vertices, triangles, bounds_solid };
        soup.wind_patches(Vector::from(grid.counts.map(|count| count as f64 / 2.0)));
        Ok(soup)
    }

    pub fn corners(&self, triangle: u32) -> [Vector; 3] {
        self.triangles[triangle as usize].map(|point| self.points[point as usize])
    }

    pub fn solid_triangles(&self) -> impl Iterator<Item = u32> {
        (0..self.triangles.len() as u32).filter(|&triangle| self.bounds_solid[triangle as usize])
    }

    /// Sorted, so that the sides on one edge are together.
    pub fn edges(&self, triangles: impl Iterator<Item = u32>) -> Vec<Edge> {
        let sides = |triangle: u32| {
            let [a, b, c] = self.triangles[triangle as usize];
            [(a, b), (b, c), (c, a)].map(|(from, to)| Edge {
                ends: [from.min(to), from.max(to)],
                triangle,
                backwards: from > to,
            })
        };
        let mut edges: Vec<Edge> = triangles.flat_map(sides).collect();
        edges.sort_unstable();
        edges
    }

    /// Every edge is run as often each way, so the winding number is a whole number everywhere.
    pub fn is_closed(&self) -> bool {
        let balanced = |sides: &[Edge]| 2 * sides.iter().filter(|side| side.backwards).count() == sides.len();
        self.edges(self.solid_triangles()).chunk_by(|a, b| a.ends == b.ends).all(balanced)
    }

    fn wind_patches(&mut self, centre: Vector) {
        // Member `2t` is triangle `t` as it is, and `2t + 1` is that triangle turned over.
        let mut windings = Sets::new(2 * self.triangles.len());
        for sides in self.edges(self.solid_triangles()).chunk_by(|a, b| a.ends == b.ends) {
            let [a, b] = sides else { continue };
            let (first, agreeing) = (2 * a.triangle, 2 * b.triangle + u32::from(a.backwards == b.backwards));
            // A Möbius strip has an edge where no winding agrees.
            if windings.find(first) != windings.find(agreeing ^ 1) {
                windings.join(first, agreeing);
                windings.join(first ^ 1, agreeing ^ 1);
            }
        }
        let names: Vec<usize> =
            (0..2 * self.triangles.len() as u32).map(|member| windings.find(member) as usize).collect();
        let (mut areas, mut volumes) = (vec![0.0; names.len()], vec![0.0; names.len()]);
        for (triangle, &name) in (0..).zip(names.iter().step_by(2)) {
            let [a, b, c] = self.corners(triangle);
            let normal = (b - a).cross(&(c - a));
            areas[name] += normal.norm();
            volumes[name] += normal.dot(&(a - centre));
        }
        for (triangle, &[kept, turned]) in self.triangles.iter_mut().zip(names.as_chunks().0) {
            let is_clear = areas[kept].max(areas[turned]) >= CLEAR_MAJORITY * areas[kept].min(areas[turned]);
            let scores = if is_clear { &areas } else { &volumes };
            if (scores[kept], kept) < (scores[turned], turned) {
                triangle.swap(1, 2);
            }
        }
    }
}

/// Each triangle once, and whether it bounds the solid.
fn without_repeats(triangles: impl Iterator<Item = [u32; 3]>) -> (Vec<[u32; 3]>, Vec<bool>) {
    let sorted = |mut triangle: [u32; 3]| {
        let [a, b, c] = triangle;
        triangle.sort_unstable();
        (triangle, if (a < b) ^ (b < c) ^ (c < a) { -1 } else { 1 })
    };
    let mut all: Vec<([u32; 3], i32)> = triangles.map(sorted).collect();
    all.sort_unstable();
    let distinct = all.chunk_by(|a, b| a.0 == b.0).map(|copies| {
        let ([a, b, c], balance) = (copies[0].0, copies.iter().map(|copy| copy.1).sum::<i32>());
        (if balance < 0 { [a, c, b] } else { [a, b, c] }, balance != 0)
    });
    let (triangles, mut bounds_solid): (Vec<_>, Vec<_>) = distinct.unzip();
    // Where most triangles are there both ways round, the mesh was only made two-sided for drawing.
    if 2 * bounds_solid.iter().filter(|&&bounds| bounds).count() < bounds_solid.len() {
        bounds_solid.fill(true);
    }
    (triangles, bounds_solid)
}
