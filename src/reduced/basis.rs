//! A vector for each item and mode, laid out so that `u = U q` is a few packed products for any one item.

use fearless_simd::prelude::*;

use crate::heap::heap;
use crate::limits::MAX_MODES;
use crate::math::{Block, Frame, LANES, Pack, Vec3, Vector, splat, sum_each, vectorize};

/// A number for each mode, and zeros after those.
pub type Column = [f64; MAX_MODES];

/// `q`, as the products take it.
#[derive(Clone, Copy, Default)]
pub struct Coordinates {
    packs: [Pack; MAX_MODES / LANES],
    /// The later ones are zero.
    count: usize,
}

impl Coordinates {
    pub fn new(values: &[f64]) -> Self {
        let mut own = Self { count: values.len(), ..Self::default() };
        let numbers: &mut [f32] = bytemuck::cast_slice_mut(&mut own.packs);
        numbers.iter_mut().zip(values).for_each(|(number, &value)| *number = value as f32);
        own
    }

    pub fn values(&self) -> &[f32] {
        &bytemuck::cast_slice(&self.packs)[..self.count]
    }

    pub fn abs(mut self) -> Self {
        self.packs.iter_mut().for_each(|pack| pack.0 = pack.0.map(f32::abs));
        self
    }
}

/// Where a reduced body is: `x = frame(X + U q)`.
#[derive(Clone, Copy, Default)]
pub struct ModalPose {
    pub frame: Frame,
    pub q: Coordinates,
}

pub struct Basis {
    /// Of modes.
    pub count: usize,
    /// For each item and each eight modes, a pack for each axis.
    pub packs: Vec<[Pack; 3]>,
}

heap!(Basis: packs);

impl Basis {
    pub fn from_fn(items: usize, count: usize, vector: impl Fn(usize, usize) -> Vector) -> Self {
        let width = count.div_ceil(LANES);
        let mut packs = vec![[Pack::default(); 3]; items * width];
        for (item, mode) in (0..items).flat_map(|item| (0..count).map(move |mode| (item, mode))) {
            Pack::set_lane(
                &mut packs[item * width + mode / LANES],
                mode % LANES,
                vector(item, mode).as_slice(),
            );
        }
        Self { count, packs }
    }

    #[inline(always)]
    pub fn of(&self, item: usize) -> &[[Pack; 3]] {
        let width = self.count.div_ceil(LANES);
        &self.packs[item * width..][..width]
    }

    #[inline]
    pub fn get(&self, item: usize, mode: usize) -> Vector {
        let [x, y, z] = &self.of(item)[mode / LANES];
        Vector::new(x.0[mode % LANES].into(), y.0[mode % LANES].into(), z.0[mode % LANES].into())
    }

    pub fn at(&self, item: usize, q: &Coordinates) -> Vector {
        vectorize!(simd => self.products(simd, item, q).sum())
    }

    /// The same for the items from `first` on, as far as there are any.
    pub fn fill(&self, first: usize, q: &Coordinates, blocks: &mut [Block]) {
        let last = self.packs.len() / self.count.div_ceil(LANES) - 1;
        vectorize!(simd => {
            for (index, block) in blocks.iter_mut().enumerate() {
                let [mut x, mut y, mut z] = [[splat(simd, 0.0); LANES]; 3];
                for lane in 0..LANES {
                    let own = self.products(simd, last.min(first + index * LANES + lane), q);
                    (x[lane], y[lane], z[lane]) = (own.x, own.y, own.z);
                }
                block.store(Vec3::new(sum_each(x), sum_each(y), sum_each(z)));
            }
        });
    }

    #[inline(always)]
    fn products<S: Simd>(&self, simd: S, item: usize, q: &Coordinates) -> Vec3<S> {
        let mut total = Vec3::zero(simd);
        for (own, amounts) in self.of(item).iter().zip(&q.packs[..q.count.div_ceil(LANES)]) {
            total = Vec3::load(simd, own).mul_add(amounts.load(simd), total);
        }
        total
    }
}
