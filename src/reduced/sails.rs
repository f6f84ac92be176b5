//! What the wind meets of a reduced body: its triangles, merged into a few *sails* that each face one way.

use std::collections::BTreeMap;

use super::hull::Hull;
use super::{Basis, Cloud, Coordinates};
use crate::collision::{BoxTree, Envelope, Site};
use crate::heap::heap;
use crate::math::geometry::area_vector;
use crate::math::{LANES, Pack, Vec3, Vector, splat, vectorize};

/// For each of the 26 ways to face.
const SAILS_PER_WAY: usize = 4;
const MOST_BATCHES: usize = (26 * SAILS_PER_WAY).div_ceil(LANES);

/// In batches, with a sail in each lane.
pub struct Sails {
    /// For each batch, the area times the normal at rest, and then how that changes with each mode.
    areas: Vec<[Pack; 3]>,
    /// For each batch, the weight of each of the cloud's points in the sail's middle.
    weights: Vec<Pack>,
    mode_count: usize,
    point_count: usize,
}

heap!(Sails: areas, weights);

impl Sails {
    pub fn new(envelope: &Envelope, mesh: (&[Vector], &Basis), hull: &Hull, cloud: &Cloud) -> Self {
        let corners = |triangle: &[u32; 3]| triangle.map(|vertex| envelope.rest[vertex as usize]);
        let area = |triangle: &[u32; 3]| area_vector(&corners(triangle)) / 2.0;
        let mut ways = BTreeMap::<[i8; 3], Vec<[u32; 3]>>::new();
        for triangle in envelope.triangles().filter(|triangle| area(triangle) != Vector::zeros()) {
            let way = area(&triangle) / area(&triangle).amax();
            ways.entry(way.map(|part| part.round() as i8).into()).or_default().push(triangle);
        }
        ways.values_mut().for_each(|all| BoxTree::arrange(all, &|triangle| corners(triangle).iter().sum()));
        let sails: Vec<_> =
            ways.values().flat_map(|all| all.chunks(all.len().div_ceil(SAILS_PER_WAY))).collect();

        let shapes = hull.of_vertices(mesh.1);
        let turn = |triangle: &[u32; 3], mode: usize| {
            let ([a, b, c], [u, v, w]) =
                (corners(triangle), triangle.map(|vertex| shapes.get(vertex as usize, mode)));
            ((v - u).cross(&(c - a)) + (b - a).cross(&(w - u))) / 2.0
        };
        let (batches, mode_count, point_count) =
            (sails.len().div_ceil(LANES), shapes.count, cloud.rest.len());
        let mut areas = vec![[Pack::default(); 3]; batches * (1 + mode_count)];
        let mut weights = vec![Pack::default(); batches * point_count];
        for (index, sail) in sails.iter().enumerate() {
            let (batch, lane) = (index / LANES, index % LANES);
            let (mut nodes, total) =
                (Vec::new(), sail.iter().map(|triangle| area(triangle).norm()).sum::<f64>());
            for triangle in *sail {
                let site = Site::new(*triangle, [area(triangle).norm() / (3.0 * total); 3]);
                envelope.for_each_carrier(&site, |node, weight| nodes.push((node, weight.into())));
            }
            let own = cloud.weights(mesh, nodes.into_iter());
            for (pack, &weight) in weights[batch * point_count..].iter_mut().zip(&own.0[..point_count]) {
                pack.0[lane] = weight as f32;
            }
            let turns = (0..mode_count).map(|mode| sail.iter().map(|it| turn(it, mode)).sum());
            let terms = [sail.iter().map(area).sum::<Vector>()].into_iter().chain(turns);
            for (packs, term) in areas[batch * (1 + mode_count)..].iter_mut().zip(terms) {
                Pack::set_lane(packs, lane, term.as_slice());
            }
        }
        Self { areas, weights, mode_count, point_count }
    }

    /// Turns the velocities of the cloud's points into the forces on them.
    ///
    /// `force` is given each sail's area vector, in the body's frame, and its velocity.
    pub fn catch(
        &self,
        q: &Coordinates,
        points: &mut [[f32; 3]],
        mut force: impl FnMut(Vector, Vector) -> Vector,
    ) {
        let mut all = [[[Pack::default(); 3]; 2]; MOST_BATCHES];
        let batches = &mut all[..self.weights.len() / self.point_count];
        let terms = self.areas.chunks(1 + self.mode_count).zip(self.weights.chunks(self.point_count));
        vectorize!(simd => {
            for ([areas, velocities], (terms, weights)) in batches.iter_mut().zip(terms) {
                let (mut area, mut velocity) = (Vec3::load(simd, &terms[0]), Vec3::zero(simd));
                for (term, &amount) in terms[1..].iter().zip(q.values()) {
                    area = Vec3::load(simd, term).mul_add(splat(simd, amount), area);
                }
                for (weight, &[x, y, z]) in weights.iter().zip(&*points) {
                    velocity = Vec3::new(splat(simd, x), splat(simd, y), splat(simd, z)).mul_add(weight.load(simd), velocity);
                }
                area.store(areas);
                velocity.store(velocities);
            }
        });
        for [areas, velocities] in batches.iter_mut() {
            for lane in 0..LANES {
                let [area, velocity] =
                    [&*areas, velocities].map(|packs| Vector::from_fn(|axis, _| packs[axis].0[lane].into()));
                Pack::set_lane(areas, lane, force(area, velocity).as_slice());
            }
        }
        vectorize!(simd => {
            for (point, own) in points.iter_mut().enumerate() {
                let mut total = Vec3::zero(simd);
                for ([forces, _], weights) in batches.iter().zip(self.weights.chunks(self.point_count)) {
                    total = Vec3::load(simd, forces).mul_add(weights[point].load(simd), total);
                }
                *own = total.sum().cast().into();
            }
        });
    }
}
