//! A tree of boxes over a reduced body's surface, any one of which follows from `q` alone.
//!
//! A branch knows the least and the most that each mode moves its vertices along each axis. So nothing is refitted, and
//! a search computes only the boxes that it visits.

use std::ops::Range;

use super::{Basis, Coordinates};
use crate::collision::{BoxTree, Envelope, Site};
use crate::heap::heap;
use crate::math::Vector;
use crate::mesh::Aabb;

const LEAF: usize = 8;

#[derive(Clone, Copy)]
pub enum Item {
    Triangle(u32),
    /// A vertex that is on no triangle.
    Point(u32),
}

struct Branch {
    at_rest: Aabb,
    items: Range<usize>,
    /// The first child follows it. A leaf has none.
    second: Option<usize>,
}

pub struct Hull {
    items: Vec<Item>,
    branches: Vec<Branch>,
    /// For each branch, the middle of each mode's range and half its width.
    ranges: [Basis; 2],
    /// Unless the vertices are the nodes.
    vertices: Option<Basis>,
}

heap!(Hull: items, branches, ranges, vertices);

impl Hull {
    pub fn new(envelope: &Envelope, basis: &Basis) -> Self {
        let carried = |vertex: usize, mode: usize| {
            let mut sum = Vector::zeros();
            envelope.for_each_carrier(&Site::new([vertex as u32], [1.0]), |node, weight| {
                sum += basis.get(node as usize, mode) * f64::from(weight)
            });
            sum
        };
        let carriers = envelope.shell.carriers.len();
        let vertices = (carriers > 0).then(|| Basis::from_fn(carriers, basis.count, carried));
        let (mut is_loose, triangles) =
            (vec![true; envelope.rest.len()], envelope.triangles().collect::<Vec<_>>());
        triangles.as_flattened().iter().for_each(|&vertex| is_loose[vertex as usize] = false);
        let points = (0..carriers as u32).filter(|&vertex| is_loose[vertex as usize]).map(Item::Point);
        let mut items: Vec<_> = (0..triangles.len() as u32).map(Item::Triangle).chain(points).collect();
        let corners = |item: &Item| match *item {
            Item::Triangle(index) => triangles[index as usize].map(|vertex| vertex as usize),
            Item::Point(vertex) => [vertex as usize; 3],
        };
        BoxTree::arrange(&mut items, &|item| corners(item).iter().map(|&vertex| envelope.rest[vertex]).sum());

        let (mut branches, shapes) = (Vec::new(), vertices.as_ref().unwrap_or(basis));
        divide(&mut branches, 0..items.len());
        let mut ranges = vec![Aabb::around([]); branches.len() * basis.count];
        for index in (0..branches.len()).rev() {
            let (second, own) = (branches[index].second, &items[branches[index].items.clone()]);
            let leaf = |at: &dyn Fn(usize) -> Vector| Aabb::around(own.iter().flat_map(corners).map(at));
            branches[index].at_rest = second.map_or_else(
                || leaf(&|vertex| envelope.rest[vertex]),
                |second| branches[index + 1].at_rest.union(branches[second].at_rest),
            );
            for mode in 0..basis.count {
                ranges[index * basis.count + mode] = second.map_or_else(
                    || leaf(&|vertex| shapes.get(vertex, mode)),
                    |second| {
                        ranges[(index + 1) * basis.count + mode].union(ranges[second * basis.count + mode])
                    },
                );
            }
        }
        let half = |sign: f64| {
            Basis::from_fn(branches.len(), basis.count, |index, mode| {
                let Aabb { low, high } = ranges[index * basis.count + mode];
                (high + low * sign) / 2.0
            })
        };
        Self { ranges: [half(1.0), half(-1.0)], items, branches, vertices }
    }

    /// The basis over the envelope's vertices, from that over the nodes.
    pub fn of_vertices<'a>(&'a self, of_nodes: &'a Basis) -> &'a Basis {
        self.vertices.as_ref().unwrap_or(of_nodes)
    }

    /// Around a branch, in the body's frame. The root is the first. `sizes` is `|q|`.
    pub fn bounds(&self, branch: usize, q: &Coordinates, sizes: &Coordinates) -> Aabb {
        let (middle, half) = (self.ranges[0].at(branch, q), self.ranges[1].at(branch, sizes));
        let Aabb { low, high } = self.branches[branch].at_rest;
        Aabb { low: low + middle - half, high: high + middle + half }
    }

    /// No vertex is moved further by these coordinates.
    pub fn furthest(&self, q: &Coordinates) -> f64 {
        (self.ranges[0].at(0, q).abs() + self.ranges[1].at(0, &q.abs())).norm()
    }

    /// Goes down through the branches that are `wanted`, until `visit` returns true for a leaf. Returns whether it did.
    pub fn any(
        &self,
        branch: usize,
        wanted: &impl Fn(usize) -> bool,
        visit: &mut impl FnMut(&[Item]) -> bool,
    ) -> bool {
        let Branch { items, second, .. } = &self.branches[branch];
        wanted(branch)
            && match *second {
                Some(second) => self.any(branch + 1, wanted, visit) || self.any(second, wanted, visit),
                None => visit(&self.items[items.clone()]),
            }
    }
}

/// Where [`BoxTree::arrange`] did.
fn divide(branches: &mut Vec<Branch>, items: Range<usize>) {
    let index = branches.len();
    branches.push(Branch { at_rest: Aabb::around([]), items: items.clone(), second: None });
    if items.len() > LEAF {
        let middle = items.start + items.len().next_power_of_two() / 2;
        divide(branches, items.start..middle);
        branches[index].second = Some(branches.len());
        divide(branches, middle..items.end);
    }
}
