//! A hierarchy of boxes with eight children to a node, which is refitted without allocating.
//!
//! It has no pointers: node `i` of one level holds the boxes `8i..8i + 8` of the level below. So the items must
//! be in an order that keeps neighbours together, which [`BoxTree::arrange`] finds.

use std::cell::Cell;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use crate::heap::heap;
use crate::math::{Vector, splat, vectorize};
use crate::mesh::Aabb;

const WIDTH: usize = 8;
/// More than the rounding of a coordinate to f32.
const ROUNDING: f32 = 2e-7;

type Lanes = [f32; WIDTH];

/// A box about a tree's origin. The fourth numbers are padding, which lets the compiler use vectors.
#[derive(Clone, Copy)]
pub struct NearBox {
    low: [f32; 4],
    high: [f32; 4],
}

impl NearBox {
    #[inline(always)]
    pub fn new(origin: Vector, bounds: &Aabb) -> Self {
        let ((low, high), mut own) = (
            ((bounds.low - origin).cast::<f32>().push(0.0), (bounds.high - origin).cast::<f32>().push(0.0)),
            Self { low: [0.0; 4], high: [0.0; 4] },
        );
        for axis in 0..4 {
            // A box with no end is cut short, or it would overlap the empty ones.
            own.low[axis] = most(low[axis] - low[axis].abs() * ROUNDING, -1e30);
            own.high[axis] = least(high[axis] + high[axis].abs() * ROUNDING, 1e30);
        }
        own
    }

    #[inline(always)]
    pub fn union(mut self, other: Self) -> Self {
        for axis in 0..4 {
            (self.low[axis], self.high[axis]) =
                (least(self.low[axis], other.low[axis]), most(self.high[axis], other.high[axis]));
        }
        self
    }

    #[inline(always)]
    pub fn overlaps(&self, other: &Self) -> bool {
        (0..4).fold(true, |all, axis| {
            all & (self.low[axis] <= other.high[axis]) & (other.low[axis] <= self.high[axis])
        })
    }
}

#[derive(Clone, Copy)]
struct Node {
    low: [Lanes; 3],
    high: [Lanes; 3],
}

impl Node {
    fn overlapping(&self, bounds: &NearBox) -> u32 {
        vectorize!(simd => {
            let mut gap = splat(simd, f32::NEG_INFINITY);
            for axis in 0..3 {
                let (low, high) = (f32x8::load_array_ref(simd, &self.low[axis]), f32x8::load_array_ref(simd, &self.high[axis]));
                gap = gap.max((low - bounds.high[axis]).max(-high + bounds.low[axis]));
            }
            gap.simd_le(0.0).to_bitmask() as u32
        })
    }
}

const EMPTY: Node = Node { low: [[f32::INFINITY; WIDTH]; 3], high: [[f32::NEG_INFINITY; WIDTH]; 3] };

#[derive(Clone, Default)]
pub struct BoxTree {
    /// The boxes are in f32 about this point.
    origin: Vector,
    nodes: Vec<Node>,
    /// Where each level starts in `nodes`, from the leaves to the root.
    levels: Vec<usize>,
}

heap!(BoxTree: nodes, levels);

impl BoxTree {
    pub fn arrange<T>(items: &mut [T], centre: &impl Fn(&T) -> Vector) {
        if items.len() > WIDTH {
            let bounds = Aabb::around(items.iter().map(centre));
            let (axis, half) = ((bounds.high - bounds.low).imax(), items.len().next_power_of_two() / 2);
            items.select_nth_unstable_by(half, |a, b| centre(a)[axis].total_cmp(&centre(b)[axis]));
            let (first, second) = items.split_at_mut(half);
            Self::arrange(first, centre);
            Self::arrange(second, centre);
        }
    }

    /// Gives the items new boxes. `origin` is any point near them.
    pub fn refit(&mut self, origin: Vector, boxes: impl ExactSizeIterator<Item = Aabb>) {
        self.refit_near(origin, boxes.map(|bounds| NearBox::new(origin, &bounds)));
    }

    pub fn refit_near(&mut self, origin: Vector, boxes: impl ExactSizeIterator<Item = NearBox>) {
        self.origin = origin;
        self.levels.clear();
        self.nodes.clear();
        self.nodes.resize(boxes.len().div_ceil(WIDTH).max(1), EMPTY);
        for (index, NearBox { low, high }) in boxes.enumerate() {
            let node = &mut self.nodes[index / WIDTH];
            for axis in 0..3 {
                (node.low[axis][index % WIDTH], node.high[axis][index % WIDTH]) = (low[axis], high[axis]);
            }
        }
        let mut level = 0..self.nodes.len();
        self.levels.push(0);
        while level.len() > 1 {
            self.levels.push(level.end);
            self.nodes.resize(level.end + level.len().div_ceil(WIDTH), EMPTY);
            for (index, child) in level.clone().enumerate() {
                let (child, parent) = (self.nodes[child], &mut self.nodes[level.end + index / WIDTH]);
                for axis in 0..3 {
                    parent.low[axis][index % WIDTH] = child.low[axis].into_iter().fold(f32::INFINITY, least);
                    parent.high[axis][index % WIDTH] =
                        child.high[axis].into_iter().fold(f32::NEG_INFINITY, most);
                }
            }
            level = level.end..self.nodes.len();
        }
    }

    /// Visits each item whose box overlaps `bounds`, in their order.
    #[inline]
    pub fn overlapping(&self, bounds: &Aabb, mut visit: impl FnMut(usize)) {
        let bounds = NearBox::new(self.origin, bounds);
        self.descend(self.levels.len(), 0, &|node| node.overlapping(&bounds), &mut visit);
    }

    /// False only if no item's box overlaps `bounds`. It looks at the root alone.
    pub fn may_overlap(&self, bounds: &Aabb) -> bool {
        self.nodes.last().is_some_and(|root| root.overlapping(&NearBox::new(self.origin, bounds)) != 0)
    }

    pub fn any_overlaps(&self, bounds: &Aabb) -> bool {
        let (bounds, is_found) = (NearBox::new(self.origin, bounds), Cell::new(false));
        let pick = |node: &Node| if is_found.get() { 0 } else { node.overlapping(&bounds) };
        self.descend(self.levels.len(), 0, &pick, &mut |_| is_found.set(true));
        is_found.get()
    }

    /// Visits each item whose box is met by the segment from `start` to `start + way`.
    pub fn crossed(&self, start: Vector, way: Vector, mut visit: impl FnMut(usize)) {
        let start = start - self.origin;
        let met = |node: &Node| {
            (0..WIDTH).fold(0, |bits, lane| {
                let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
                for axis in 0..3 {
                    let mut sides = [node.low[axis][lane], node.high[axis][lane]].map(f64::from);
                    if way[axis].is_sign_negative() {
                        sides.reverse();
                    }
                    let [near, far] = sides.map(|side| (side - start[axis]) / way[axis]);
                    (enter, leave) = (enter.max(near), leave.min(far));
                }
                bits | u32::from(enter <= leave) << lane
            })
        };
        self.descend(self.levels.len(), 0, &met, &mut visit);
    }

    /// `pick` sets a bit for each child that is to be visited.
    fn descend(
        &self,
        height: usize,
        index: usize,
        pick: &impl Fn(&Node) -> u32,
        visit: &mut impl FnMut(usize),
    ) {
        let Some(level) = height.checked_sub(1) else { return };
        let mut wanted = pick(&self.nodes[self.levels[level] + index]);
        while wanted != 0 {
            let child = index * WIDTH + wanted.trailing_zeros() as usize;
            wanted &= wanted - 1;
            if level == 0 { visit(child) } else { self.descend(level, child, pick, visit) }
        }
    }
}

/// `a`, unless `b` is less. It is one instruction, where `f32::min` must also look for NaN.
#[inline]
fn least(a: f32, b: f32) -> f32 {
    if b < a { b } else { a }
}

#[inline]
fn most(a: f32, b: f32) -> f32 {
    if b > a { b } else { a }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn queries_find_what_a_search_of_every_box_finds_far_from_the_origin() {
        let (mut random, far) = (fastrand::Rng::with_seed(2), Vector::repeat(1e6));
        let mut point = || far + Vector::from_fn(|_, _| random.f64());
        for count in [0, 1, 8, 9, 64, 65, 700] {
            let mut boxes: Vec<_> = (0..count).map(|_| Aabb::around([point()]).grown(0.03)).collect();
            BoxTree::arrange(&mut boxes, &Aabb::centre);
            let mut tree = BoxTree::default();
            tree.refit(far, boxes.iter().copied());
            for _ in 0..30 {
                let (start, end, mut found, mut met) = (point(), point(), Vec::new(), Vec::new());
                let query = Aabb::around([start, end]);
                tree.overlapping(&query, |item| found.push(item));
                assert_eq!(
                    found,
                    (0..count).filter(|&item| boxes[item].overlaps(&query)).collect::<Vec<_>>()
                );
                tree.crossed(start, end - start, |item| met.push(item));
                for (item, bounds) in boxes.iter().enumerate() {
                    let steps =
                        (0..=200).map(|step| bounds.distance(&start.lerp(&end, f64::from(step) / 200.0)));
                    let nearest = steps.fold(f64::INFINITY, f64::min);
                    assert!(if met.contains(&item) { nearest < 0.01 } else { nearest > 0.0 });
                }
            }
        }
    }
}
