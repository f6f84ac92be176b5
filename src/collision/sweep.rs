//! A body's envelope over one step.

use super::part::Part;
use super::topology::Triangle;
use super::tree::NearBox;
use super::{BoxTree, Envelope, Moving, Reach, Site, Spot};
use crate::heap::heap;
use crate::math::Vector;
use crate::math::geometry::area_vector;
use crate::mesh::Aabb;

#[derive(Default)]
pub struct Sweep {
    /// The vertices at the start and at the end. After changing them, call [`Self::fit`].
    pub positions: [Vec<Vector>; 2],
    pub(super) bounds: Option<[Aabb; 2]>,
    /// How far the body goes as a whole. The tree moves with it, so that the boxes of a fast body stay small.
    pub(super) drift: Vector,
    pub(super) normals: Vec<Vector>,
    /// Around each vertex and each triangle, as they move against the drift.
    pub(super) paths: Vec<NearBox>,
    pub(super) tree: BoxTree,
    pub(super) has_faces: bool,
    /// What it holds, if that is not the whole envelope.
    pub(super) part: Option<Box<Part>>,
}

heap!(Sweep: positions, normals, paths, tree, part);

impl Sweep {
    /// Makes room, so that no step has to.
    pub fn new(envelope: &Envelope) -> Self {
        let mut sweep = Self { positions: [envelope.rest.clone(), envelope.rest.clone()], ..Self::default() };
        sweep.fit(envelope, true);
        sweep
    }

    /// Takes in new positions. Without `faces`, it serves only against planes, and costs much less.
    pub fn fit(&mut self, envelope: &Envelope, faces: bool) {
        let start = &self.positions[0];
        (self.bounds, self.has_faces) =
            (Some([Aabb::around(start.iter().copied()).grown(envelope.radius); 2]), faces);
        if faces {
            self.normals.clear();
            self.normals.resize(start.len(), Vector::zeros());
            for &Triangle { vertices: [a, b, c], .. } in &envelope.triangles {
                let area = area_vector(&[start[a as usize], start[b as usize], start[c as usize]]);
                [a, b, c].into_iter().for_each(|vertex| self.normals[vertex as usize] += area);
            }
            self.normals
                .iter_mut()
                .for_each(|normal| *normal *= normal.norm().max(f64::MIN_POSITIVE).recip());
        }
        self.fit_end(envelope);
    }

    /// As [`Self::fit`], if only the end has changed.
    pub fn fit_end(&mut self, envelope: &Envelope) {
        let ([start, end], Some(bounds)) = (&self.positions, &mut self.bounds) else { return };
        bounds[1] = Aabb::around(end.iter().copied()).grown(envelope.radius);
        let (origin, drift) = (bounds[0].centre(), bounds[1].centre() - bounds[0].centre());
        self.drift = drift;
        if self.has_faces {
            let path = |(&start, &end): (&Vector, &Vector)| {
                NearBox::new(origin, &Aabb::between(start, end - drift).grown(envelope.radius))
            };
            self.paths.clear();
            self.paths.extend(start.iter().zip(end).map(path));
            let of = |vertex: u32| self.paths[vertex as usize];
            let boxes = envelope
                .triangles
                .iter()
                .map(|&Triangle { vertices: [a, b, c], .. }| of(a).union(of(b)).union(of(c)));
            self.tree.refit_near(origin, boxes);
        }
    }

    /// Makes the end the same as the start, and fits that.
    pub fn stand_still(&mut self, envelope: &Envelope) {
        let [start, end] = &mut self.positions;
        end.clone_from(start);
        self.fit(envelope, true);
    }
}

#[derive(Clone, Copy)]
pub struct Swept<'a> {
    pub envelope: &'a Envelope,
    pub sweep: &'a Sweep,
}

impl Swept<'_> {
    /// The mean normal at a vertex, as its triangles are wound.
    #[inline]
    pub(super) fn facing(&self, vertex: u32) -> Vector {
        self.sweep.normals[vertex as usize]
    }

    #[inline]
    fn triangle_of(&self, leaf: usize) -> usize {
        self.sweep.part.as_ref().map_or(leaf, |part| part.triangles[leaf] as usize)
    }

    /// Whether the box of any face meets one that goes from `start` to `end`.
    pub fn has_any_face_near(&self, [start, end]: [Aabb; 2]) -> bool {
        self.sweep.tree.any_overlaps(&start.union(end.shifted(-self.sweep.drift)))
    }

    /// A quick test that is false only if no face comes within `distance` of a box that goes from `start` to `end`.
    pub(super) fn has_face_near(&self, [start, end]: [Aabb; 2], distance: f64) -> bool {
        self.sweep.tree.may_overlap(&start.union(end.shifted(-self.sweep.drift)).grown(distance))
    }
}

impl Moving for Swept<'_> {
    #[inline]
    fn triangles(&self) -> &[Triangle] {
        &self.envelope.triangles
    }

    #[inline]
    fn path(&self, vertex: u32) -> [Vector; 2] {
        let [start, end] = &self.sweep.positions;
        [start[vertex as usize], end[vertex as usize]]
    }

    #[inline]
    fn normal(&self, vertex: u32) -> Vector {
        if self.envelope.is_thin() { Vector::zeros() } else { self.facing(vertex) }
    }

    fn is_two_sided(&self) -> bool {
        self.envelope.is_thin()
    }

    fn thin_edge(&self) -> Option<f64> {
        self.envelope.is_thin().then_some(self.envelope.longest_edge)
    }

    fn radius(&self, _: &Reach) -> f64 {
        self.envelope.radius
    }

    fn bounds(&self) -> [Aabb; 2] {
        self.sweep.bounds.unwrap_or([Aabb::around([]); 2])
    }

    #[inline]
    fn near(&self, [start, end]: [Aabb; 2], distance: f64, mut visit: impl FnMut(usize)) {
        let bounds = start.union(end.shifted(-self.sweep.drift)).grown(distance);
        self.sweep.tree.overlapping(&bounds, |leaf| visit(self.triangle_of(leaf)));
    }

    fn crossed(&self, start: Vector, way: Vector, mut visit: impl FnMut(usize)) {
        self.sweep.tree.crossed(start, way, |leaf| visit(self.triangle_of(leaf)));
    }

    #[inline]
    fn spot(&self, site: Site, _: Vector) -> Spot {
        Spot::Site(site)
    }

    fn points_near(&self, [start, end]: [Aabb; 2], distance: f64, mut visit: impl FnMut(u32)) {
        let Self { envelope, sweep } = self;
        let points = sweep.part.as_ref().map_or(&envelope.points, |part| &part.points);
        if !sweep.has_faces || !start.low.x.is_finite() {
            return points.iter().copied().for_each(visit);
        }
        let reach =
            NearBox::new(self.bounds()[0].centre(), &start.union(end.shifted(-sweep.drift)).grown(distance));
        for &point in points {
            if sweep.paths[point as usize].overlaps(&reach) {
                visit(point);
            }
        }
    }
}
