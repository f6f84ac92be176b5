//! Meshes with no cells: sheets that are made from a surface, and ropes.

use std::collections::HashSet;
use std::f64::consts::TAU;

use super::quality::{FLAT, triangle_quality};
use super::volume::Repairs;
use super::{SurfaceMesh, VolumeMesh};
use crate::error::{Error, Result, check_count, check_range};
use crate::limits::{MAX_ELEMENTS, MAX_NODES};
use crate::math::Vector;

/// Of the tube that a rope is drawn as.
const TUBE_SIDES: u32 = 6;

/// Each edge of each triangle, by its sorted ends, with three times the triangle and its corner across. They are in
/// the order of the ends.
pub fn sides(triangles: &[[u32; 3]]) -> Vec<([u32; 2], u32)> {
    let side = |side: usize| {
        let [a, b] = [1, 2].map(|offset| triangles[side / 3][(side + offset) % 3]);
        u128::from(a.min(b)) << 64 | u128::from(a.max(b)) << 32 | side as u128
    };
    let mut keys: Vec<u128> = (0..3 * triangles.len()).map(side).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| ([(key >> 64) as u32, (key >> 32) as u32], key as u32)).collect()
}

/// A sheet, and where the parts of its surface went.
pub struct Welded {
    pub mesh: VolumeMesh,
    /// For each vertex.
    pub nodes: Vec<u32>,
    /// For each of the sheet's triangles, the surface's.
    pub sources: Vec<usize>,
}

impl SurfaceMesh {
    /// A rectangle that spans `[0, size]` in x and z, faces +y, and has UVs from 0 to 1.
    ///
    /// With `cells = [nx, nz]`, vertex `(i, k)` has the index `i·(nz+1) + k`.
    pub fn rectangle(size: [f64; 2], cells: [u32; 2]) -> Result<Self> {
        size.into_iter().try_for_each(|side| check_range("size", side, 1e-6..=1e6, "in m"))?;
        if cells.contains(&0) {
            return Err(Error::invalid(
                "cells",
                format_args!("= {cells:?} must be at least 1 along each axis"),
            ));
        }
        check_count("cells", (cells[0] as usize + 1).saturating_mul(cells[1] as usize + 1), MAX_NODES)?;
        let grid = |[rows, columns]: [u32; 2]| (0..rows).flat_map(move |i| (0..columns).map(move |k| [i, k]));
        let shares = || {
            grid(cells.map(|count| count + 1))
                .map(|at| [0, 1].map(|axis| f64::from(at[axis]) / f64::from(cells[axis])))
        };
        // The diagonals alternate, so that the sheet folds alike both ways.
        let triangles = grid(cells).flat_map(|[i, k]| {
            let [a, b, c, d] =
                [[i, k], [i, k + 1], [i + 1, k + 1], [i + 1, k]].map(|[i, k]| i * (cells[1] + 1) + k);
            if (i + k) % 2 == 0 { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] }
        });
        Self::new(shares().map(|[u, v]| [u * size[0], 0.0, v * size[1]]).collect(), triangles.collect())?
            .with_uvs(shares().map(|uv| uv.map(|share| share as f32)).collect())
    }

    /// Joins vertices at one place, and leaves out triangles that have no area or repeat another.
    pub(crate) fn welded(&self) -> Result<Welded> {
        let (mut nodes, mut positions) = (self.welded_vertices(), Vec::new());
        for vertex in 0..nodes.len() {
            nodes[vertex] = if nodes[vertex] as usize == vertex {
                positions.push(self.positions()[vertex]);
                positions.len() as u32 - 1
            } else {
                nodes[nodes[vertex] as usize]
            };
        }
        let (mut known, corners) =
            (HashSet::new(), |index: usize| self.triangles()[index].map(|vertex| nodes[vertex as usize]));
        let is_kept = |&index: &usize| {
            let mut key = corners(index);
            key.sort_unstable();
            triangle_quality(&self.corners(&self.triangles()[index])) >= FLAT && known.insert(key)
        };
        let sources: Vec<usize> = (0..self.triangles().len()).filter(is_kept).collect();
        if sources.is_empty() {
            return Err(Error::invalid("mesh", "has no triangle with an area"));
        }
        let repairs = Repairs {
            reversed: 0,
            welded: nodes.len() - positions.len(),
            dropped: self.triangles().len() - sources.len(),
        };
        let mesh =
            VolumeMesh::of_triangles(positions, sources.iter().map(|&index| corners(index)).collect())?
                .with_repairs(repairs);
        Ok(Welded { mesh, nodes, sources })
    }

    /// The way that `u` grows over a triangle, or zero.
    pub(crate) fn along_u(&self, triangle: usize) -> Vector {
        let vertices = &self.triangles()[triangle];
        let ([a, b, c], [at_a, at_b, at_c]) =
            (self.corners(vertices), vertices.map(|vertex| f64::from(self.uvs()[vertex as usize][1])));
        (b - a) * (at_c - at_a) - (c - a) * (at_b - at_a)
    }
}

impl VolumeMesh {
    /// A straight rope along +x from the origin, in m. Its nodes are numbered along it.
    pub fn rope(length: f64, segments: u32, radius: f64) -> Result<Self> {
        check_range("length", length, 1e-6..=1e6, "in m")?;
        check_range("segments", segments.into(), 1.0..=f64::INFINITY, "50 is usual")?;
        check_count("segments", segments as usize + 1, MAX_NODES.min(MAX_ELEMENTS))?;
        let nodes = (0..=segments).map(|node| [length * f64::from(node) / f64::from(segments), 0.0, 0.0]);
        Self::lines(nodes.collect(), (0..segments).map(|node| [node, node + 1]).collect(), radius)
    }

    /// A tube around each segment with flat ends, and the node of each vertex. Segments that follow
    /// each other get rings that match.
    pub(crate) fn tubes(&self) -> Result<(SurfaceMesh, Vec<u32>)> {
        let (mut positions, mut normals, mut uvs, mut triangles, mut nodes) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let (mut across, mut distance) = (Vector::zeros(), 0.0);
        for segment in self.segments() {
            let ends = self.corners(segment);
            let Some(way) = (ends[1] - ends[0]).try_normalize(0.0) else { continue };
            let anew = || way.cross(&Vector::ith(way.iamin(), 1.0)).normalize();
            across = (across - way * way.dot(&across)).try_normalize(0.1).unwrap_or_else(anew);
            let (first, ring) = (positions.len() as u32, TUBE_SIDES + 1);
            for (end, side) in (0..2)
                .flat_map(|end| (0..ring).map(move |side| (end, f64::from(side) / f64::from(TUBE_SIDES))))
            {
                let normal = across * (TAU * side).cos() + way.cross(&across) * (TAU * side).sin();
                positions.push((ends[end] + normal * self.radius()).into());
                normals.push(normal.cast().into());
                uvs.push(
                    [(distance + (ends[end] - ends[0]).norm()) / (TAU * self.radius()), side]
                        .map(|it| it as f32),
                );
                nodes.push(segment[end]);
            }
            triangles.extend(
                (first..first + TUBE_SIDES)
                    .flat_map(|at| [[at, at + 1, at + ring + 1], [at, at + ring + 1, at + ring]]),
            );
            triangles.extend(
                (first + 1..first + TUBE_SIDES - 1)
                    .flat_map(|at| [[first, at + 1, at], [first + ring, at + ring, at + ring + 1]]),
            );
            distance += (ends[1] - ends[0]).norm();
        }
        if triangles.is_empty() {
            return Err(Error::invalid("mesh", "has no segment with a length"));
        }
        Ok((SurfaceMesh::new(positions, triangles)?.with_normals(normals)?.with_uvs(uvs)?, nodes))
    }
}
