//! A sweep of only some of an envelope, for a body whose vertices are costly to find.
//!
//! The lists over the vertices have their full length, but only the part's own entries are written or read.

use super::topology::Triangle;
use super::tree::NearBox;
use super::{Envelope, Sweep};
use crate::heap::heap;
use crate::math::Vector;
use crate::math::geometry::area_vector;
use crate::mesh::Aabb;

#[derive(Default)]
pub struct Part {
    /// Neighbours should be near each other in this list.
    pub triangles: Vec<u32>,
    /// The vertices on no triangle. Fitting adds the triangles' own.
    pub points: Vec<u32>,
    /// Those that lie across an edge of the part.
    wings: Vec<u32>,
    /// All false between fits.
    is_listed: Vec<bool>,
}

heap!(Part: triangles, points, wings, is_listed);

impl Sweep {
    /// An empty part to fill in, before [`Self::fit_part`].
    pub fn begin_part(&mut self) -> &mut Part {
        let part = self.part.get_or_insert_default();
        [&mut part.triangles, &mut part.points, &mut part.wings].into_iter().for_each(Vec::clear);
        part
    }

    /// `bounds` are around the whole body at the start and at the end, and `path` gives a vertex at both.
    pub fn fit_part(&mut self, envelope: &Envelope, bounds: [Aabb; 2], path: impl Fn(usize) -> [Vector; 2]) {
        let Self { positions: [start, end], normals, paths, tree, part: Some(part), .. } = self else {
            return;
        };
        let Part { triangles, points, wings, is_listed } = &mut **part;
        let (origin, drift) = (bounds[0].centre(), bounds[1].centre() - bounds[0].centre());
        if start.len() < envelope.rest.len() {
            [&mut *start, end, normals].into_iter().for_each(|list| list.resize(envelope.rest.len(), origin));
            paths.resize(start.len(), NearBox::new(origin, &bounds[0]));
            is_listed.resize(start.len(), false);
        }
        let own = || triangles.iter().map(|&index| &envelope.triangles[index as usize]);
        let mut is_new = |vertex: &u32| !std::mem::replace(&mut is_listed[*vertex as usize], true);
        points.extend(own().flat_map(|triangle| triangle.vertices).filter(&mut is_new));
        wings.extend(own().flat_map(|triangle| triangle.wings).filter(&mut is_new));
        for vertex in points.iter().chain(&*wings).map(|&vertex| vertex as usize) {
            ([start[vertex], end[vertex]], normals[vertex], is_listed[vertex]) =
                (path(vertex), Vector::zeros(), false);
            paths[vertex] = NearBox::new(origin, &Aabb::between(start[vertex], end[vertex] - drift));
        }
        for corners in own().map(|triangle| triangle.vertices.map(|vertex| vertex as usize)) {
            let area = area_vector(&corners.map(|vertex| start[vertex]));
            corners.into_iter().for_each(|vertex| normals[vertex] += area);
        }
        for &vertex in &*points {
            normals[vertex as usize].try_normalize_mut(0.0);
        }
        let of = |vertex: u32| paths[vertex as usize];
        tree.refit_near(
            origin,
            own().map(|&Triangle { vertices: [a, b, c], .. }| of(a).union(of(b)).union(of(c))),
        );
        (self.bounds, self.drift, self.has_faces) = (Some(bounds), drift, true);
    }
}
