//! A surface against a smooth solid: each vertex, edge and face goes along its path until it arrives.

use super::{Feature, Spot, Touch, at_time, way_out};
use crate::collision::shapes::Smooth;
use crate::collision::topology::each;
use crate::collision::{Moving, Placed, Reach, Site};
use crate::math::Vector;
use crate::math::geometry::blend;

const MOST_STRIDES: usize = 48;
/// Normals with a greater cosine than this are on the same side of the solid.
const SAME_SIDE: f64 = 0.9;
/// How far an edge or a face may sink, in slops, so that on a gentle curve its corners bear the load.
const SAG: f64 = 0.5;
/// How far past the end of the step the point of contact is looked for, in steps.
const LEAD: f64 = 0.3;

struct March<'a, M> {
    surface: &'a M,
    solid: &'a Placed<'a>,
    smooth: &'a Smooth,
    reach: &'a Reach,
    /// The surface's own radius.
    radius: f64,
    /// What a wire is thickened by, so that the slop does not put an edge on its other side.
    padding: f64,
}

/// The deepest point of a vertex, edge or face at one time, in the solid's coordinates.
#[derive(Clone, Copy)]
struct Probe<const N: usize> {
    time: f64,
    weights: [f64; N],
    point: Vector,
    gap: f64,
    normal: Vector,
}

pub fn find(
    surface: &impl Moving,
    solid: &Placed<'_>,
    smooth: &Smooth,
    reach: &Reach,
    touches: &mut Vec<Touch>,
) {
    let (radius, is_wire) = (surface.radius(reach), solid.radius(reach) > 0.0);
    let padding = if is_wire { (2.0 * reach.slop - solid.radius(reach) - radius).max(0.0) } else { 0.0 };
    let (march, distance) = (March { surface, solid, smooth, reach, radius, padding }, reach.margin + radius);
    if let Smooth::Plane { normal, offset } = smooth {
        if solid.may_reach(&surface.bounds()[1].grown(distance)) {
            march.plane(*normal, *offset, touches);
        }
        return;
    }
    surface.points_near(solid.bounds(), distance, |vertex| {
        march.run([vertex], Feature::Vertex.key(vertex, 0), touches)
    });
    // An edge cuts into a ball by an eighth of its square over the radius. A fine sheet's own thickness hides that.
    if surface.thin_edge().is_some_and(|edge| edge * edge < 8.0 * radius * solid.radius(reach)) {
        return;
    }
    surface.near(solid.bounds(), distance, |index| {
        let triangle = &surface.triangles()[index];
        if triangle.vertices[1] != triangle.vertices[2] {
            march.run(triangle.vertices, Feature::Face.key(index as u32, 0), touches);
        }
        for edge in each(triangle.own_edges) {
            march.run(triangle.edge(edge), Feature::Edge.key(index as u32, edge as u32), touches);
        }
    });
    if surface.triangles().is_empty() {
        // It is a capsule if it has a second vertex, and its core is then an edge.
        let mut count = 0;
        surface.points_near(solid.bounds(), distance, |_| count += 1);
        if count == 2 {
            march.run([0, 1], Feature::Edge.key(0, 0), touches);
        }
    }
}

impl<M: Moving> March<'_, M> {
    /// Only vertices can be first at a plane, and where they end says all.
    fn plane(&self, normal: Vector, offset: f64, touches: &mut Vec<Touch>) {
        let (way, base) =
            (self.solid.turned(1, normal), self.solid.to_world(1, normal * (offset + self.radius)));
        self.surface.points_near(self.solid.bounds(), 0.0, |vertex| {
            if (self.surface.path(vertex)[1] - base).dot(&way) < self.reach.margin {
                let paths = self.local_paths([vertex]);
                let start_gap = self.probe(&paths, 0.0).gap;
                touches.push(self.touch(
                    [vertex],
                    Feature::Vertex.key(vertex, 0),
                    &self.probe(&paths, 1.0),
                    start_gap,
                ));
            }
        });
    }

    fn run<const N: usize>(&self, vertices: [u32; N], key: u64, touches: &mut Vec<Touch>) {
        let paths = self.local_paths(vertices);
        if self.stays_clear(&paths) {
            return;
        }
        let start = self.probe(&paths, 0.0);
        let mut arrival = self.arrival(&paths, start);
        if N > 1 || arrival.time < 1.0 {
            // A contact that lagged behind a rolling body would drive it on. The end is only a guess, so it leads that.
            let end = self.probe_at(&paths[1], self.smooth.deepest(&at_time(&paths, 1.0 + LEAD)), 1.0);
            if end.gap.abs() < self.reach.margin && end.normal.dot(&arrival.normal) > SAME_SIDE {
                arrival = end;
            }
        }
        if start.gap < -self.reach.depth {
            arrival.normal = way_out(self.surface, self.solid, self.reach, (start.gap, start.normal));
        }
        let mut offer = |probe: &Probe<N>, start_gap: f64| {
            if probe.gap < self.reach.margin && self.adds_to_its_corners(vertices, &paths, probe) {
                touches.push(self.touch(vertices, key, probe, start_gap));
            }
        };
        offer(&arrival, start.gap);
        if arrival.time < 1.0 && self.smooth.horizon().is_finite() {
            // The solid may be hollowed, so sliding along the first tangent can lead into another wall.
            let behind = (blend(&paths[1], &arrival.weights) - arrival.point).dot(&arrival.normal).min(0.0);
            let slid = [at_time(&paths, arrival.time), paths[1].map(|end| end - arrival.normal * behind)];
            let next = self.arrival(&slid, Probe { time: 0.0, ..arrival }.nudged(self.reach));
            if next.normal.dot(&arrival.normal) < SAME_SIDE
                && next.normal.dot(&(arrival.point - next.point)) > 0.0
            {
                offer(&next, start.gap);
            }
        }
    }

    /// The distance from the solid at which a feature of `N` vertices rests.
    fn standoff<const N: usize>(&self) -> f64 {
        self.radius + self.padding - if N > 1 { SAG * self.reach.slop } else { 0.0 }
    }

    fn local_paths<const N: usize>(&self, vertices: [u32; N]) -> [[Vector; N]; 2] {
        let paths = self.surface.paths(vertices);
        [0, 1].map(|time| paths[time].map(|point| self.solid.to_local(time, point)))
    }

    /// A test by the one corner, which spares most edges and faces their search.
    fn stays_clear<const N: usize>(&self, paths: &[[Vector; N]; 2]) -> bool {
        let furthest =
            paths.as_flattened().iter().map(|point| (point - paths[0][0]).norm_squared()).fold(0.0, f64::max);
        self.smooth.distance(paths[0][0]).0 - self.radius > furthest.sqrt() + self.reach.margin
    }

    #[inline]
    fn probe<const N: usize>(&self, paths: &[[Vector; N]; 2], time: f64) -> Probe<N> {
        let corners = at_time(paths, time);
        self.probe_at(&corners, self.smooth.deepest(&corners), time)
    }

    #[inline]
    fn probe_at<const N: usize>(&self, corners: &[Vector; N], weights: [f64; N], time: f64) -> Probe<N> {
        let point = blend(corners, &weights);
        let (distance, normal) = self.smooth.distance(point);
        Probe { time, weights, point, gap: distance - self.standoff::<N>(), normal }
    }

    /// Where the feature first comes within the slop on its way in, or else where it ends.
    fn arrival<const N: usize>(&self, paths: &[[Vector; N]; 2], mut probe: Probe<N>) -> Probe<N> {
        for _ in 0..MOST_STRIDES {
            let moves = (0..N).map(|corner| paths[1][corner] - paths[0][corner]);
            let (closing, speed) = moves.fold((0.0_f64, 0.0_f64), |(closing, speed), way| {
                (closing.max(-way.dot(&probe.normal)), speed.max(way.norm()))
            });
            if probe.time >= 1.0
                || probe.gap < self.reach.slop && (closing > 0.0 || probe.gap < -self.reach.rim())
            {
                break;
            }
            let stride =
                (probe.gap.max(self.reach.slop) / closing).min(probe.gap.max(self.smooth.horizon()) / speed);
            probe = self.probe(paths, (probe.time + stride).min(1.0));
        }
        probe
    }

    /// An edge or a face is a contact only where it is ahead of its corners, and meets the solid with its outside.
    fn adds_to_its_corners<const N: usize>(
        &self,
        vertices: [u32; N],
        paths: &[[Vector; N]; 2],
        probe: &Probe<N>,
    ) -> bool {
        if N == 1 {
            return true;
        }
        let outwards: Vector = vertices.iter().map(|&vertex| self.surface.normal(vertex)).sum();
        let level = probe.gap + self.standoff::<N>() + 0.01 * self.reach.slop;
        (self.surface.is_two_sided() || outwards.dot(&self.solid.turned(0, probe.normal)) <= 0.0)
            && at_time(paths, probe.time).iter().all(|&corner| self.smooth.distance(corner).0 > level)
    }

    fn touch<const N: usize>(&self, vertices: [u32; N], key: u64, probe: &Probe<N>, start_gap: f64) -> Touch {
        let normal = self.solid.turned(1, probe.normal);
        let own = self.surface.spot(Site::new(vertices, probe.weights), normal * -self.radius);
        Touch {
            key,
            spots: [own, Spot::Point(probe.point - probe.normal * (probe.gap + self.radius))],
            normal,
            start_gap,
            standoff: self.surface.standoff(),
            clearance: None,
        }
    }
}

impl<const N: usize> Probe<N> {
    /// The same, but as if it were just clear of the solid.
    fn nudged(self, reach: &Reach) -> Self {
        Self { gap: reach.slop, ..self }
    }
}
