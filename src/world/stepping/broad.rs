//! The broad phase: which bodies and colliders are near a box.

use crate::collision::BoxTree;
use crate::heap::heap;
use crate::math::Vector;
use crate::mesh::Aabb;

/// Things that move drift apart from their neighbours in the tree, so it is arranged anew after this many fits.
const FITS_PER_ARRANGEMENT: u32 = 32;

pub struct Broad<I> {
    items: Vec<(I, Aabb)>,
    tree: BoxTree,
    /// Fits since it was arranged, or `None` if the set of items has changed.
    age: Option<u32>,
}

heap!([I] Broad<I>: items, tree);

impl<I> Default for Broad<I> {
    fn default() -> Self {
        Self { items: Vec::new(), tree: BoxTree::default(), age: None }
    }
}

impl<I: Copy> Broad<I> {
    pub fn forget(&mut self) {
        self.age = None;
    }

    pub fn is_stale(&self) -> bool {
        self.age.is_none()
    }

    /// `all` is read only if the set of items has changed.
    pub fn fit(&mut self, all: impl Iterator<Item = I>, bounds: impl Fn(I) -> Aabb) {
        if self.is_stale() {
            self.items.clear();
            self.items.extend(all.map(|item| (item, Aabb::everywhere())));
        }
        self.items.iter_mut().for_each(|(item, own)| *own = bounds(*item));
        self.age = self.age.map(|age| age + 1).filter(|&age| age < FITS_PER_ARRANGEMENT).or_else(|| {
            BoxTree::arrange(&mut self.items, &|(_, bounds)| bounds.centre());
            Some(0)
        });
        let origin =
            self.items.get(self.items.len() / 2).map_or(Vector::zeros(), |(_, bounds)| bounds.centre());
        self.tree.refit(origin, self.items.iter().map(|&(_, bounds)| bounds));
    }

    pub fn overlapping(&self, bounds: &Aabb, mut visit: impl FnMut(I)) {
        self.tree.overlapping(bounds, |index| {
            let (item, own) = self.items[index];
            if own.overlaps(bounds) {
                visit(item);
            }
        });
    }
}
