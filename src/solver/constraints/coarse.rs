//! A linear system with eight unknowns to a member, and a block for each two members that touch.
//!
//! It is solved by conjugate gradients. The preconditioner eliminates the members in turn and keeps only what
//! that does to the diagonal, which is exact for one body and for a stack.

use nalgebra::{SMatrix, SVector};

use super::share_capacity;
use crate::heap::heap;
use crate::math::vectorize;

pub type Block = SMatrix<f64, 8, 8>;
pub type Column = SVector<f64, 8>;

const MAX_ITERATIONS: usize = 100;
/// The share of the squared residual that may stay.
const TOLERANCE: f64 = 1e-3;

#[derive(Clone, Default)]
pub struct Member {
    pub diagonal: Block,
    /// The right-hand side, and then the residual.
    pub residual: Column,
    pub solution: Column,
    /// The diagonal after elimination, and then its inverse.
    pivot: Block,
    preconditioned: Column,
    search: Column,
    product: Column,
}

struct Coupling {
    /// The lower member has the rows.
    members: [usize; 2],
    block: Block,
    transposed: Block,
    eliminated: Block,
}

#[derive(Default)]
pub struct Coarse {
    pub members: Vec<Member>,
    /// In the order of their lower member.
    couplings: Vec<Coupling>,
}

heap!(Coarse: members, couplings);

impl Coarse {
    pub fn restart(&mut self, count: usize) {
        self.members.resize_with(count, Member::default);
        self.couplings.clear();
    }

    /// `block` has the rows of `first`, and the columns of `second`.
    pub fn couple(&mut self, first: usize, second: usize, block: Block) {
        let (members, block, transposed) = if first < second {
            ([first, second], block, block.transpose())
        } else {
            ([second, first], block.transpose(), block)
        };
        self.couplings.push(Coupling { members, block, transposed, eliminated: block });
    }

    /// Returns the product of the solution and the right-hand side.
    pub fn solve(&mut self) -> f64 {
        vectorize!(_simd => self.iterate())
    }

    #[inline(always)]
    fn iterate(&mut self) -> f64 {
        self.eliminate();
        let mut size = self.precondition();
        for member in &mut self.members {
            let first = if self.couplings.is_empty() { member.preconditioned } else { Column::zeros() };
            (member.solution, member.search) = (first, member.preconditioned);
        }
        if self.couplings.is_empty() {
            return size;
        }
        let mut gain = 0.0;
        for _ in 0..MAX_ITERATIONS {
            let curvature = self.multiply();
            if !(curvature > 0.0 && size > 0.0) {
                break;
            }
            let length = size / curvature;
            for member in &mut self.members {
                member.solution += member.search * length;
                member.residual -= member.product * length;
            }
            gain += length * size;
            let last = std::mem::replace(&mut size, self.precondition());
            if size.max(length * last * 0.1) <= TOLERANCE * gain || size <= TOLERANCE * TOLERANCE * gain {
                break;
            }
            for member in &mut self.members {
                member.search = member.preconditioned + member.search * (size / last);
            }
        }
        gain
    }

    #[inline(always)]
    fn eliminate(&mut self) {
        for member in &mut self.members {
            member.pivot = member.diagonal;
        }
        let mut next = 0;
        for index in 0..self.members.len() {
            let ([.., Member { diagonal, pivot, .. }], later) = self.members.split_at_mut(index + 1) else {
                return;
            };
            // Dropping the fill can leave a pivot indefinite, and the rounding of a far stiffer row a diagonal.
            for stiffening in [1.0, 1.0 + 1e-5, 2.0] {
                if invert(pivot) {
                    break;
                }
                *pivot = *diagonal;
                (0..8).for_each(|at| pivot[(at, at)] *= stiffening);
            }
            while let Some(coupling) =
                self.couplings.get_mut(next).filter(|coupling| coupling.members[0] == index)
            {
                let other = &mut later[coupling.members[1] - index - 1].pivot;
                for column in 0..8 {
                    coupling.eliminated.data.0[column] =
                        add_product([0.0; 8], pivot, &coupling.block.data.0[column], 1.0);
                    other.data.0[column] = add_product(
                        other.data.0[column],
                        &coupling.transposed,
                        &coupling.eliminated.data.0[column],
                        -1.0,
                    );
                }
                next += 1;
            }
        }
    }

    /// Returns the residual's product with its preconditioned self.
    #[inline(always)]
    fn precondition(&mut self) -> f64 {
        let (members, mut next, mut size) = (&mut self.members, 0, 0.0);
        for member in members.iter_mut() {
            member.preconditioned = member.residual;
        }
        for index in 0..members.len() {
            let own =
                add_product([0.0; 8], &members[index].pivot, members[index].preconditioned.as_ref(), 1.0);
            members[index].preconditioned = own.into();
            while let Some(coupling) =
                self.couplings.get(next).filter(|coupling| coupling.members[0] == index)
            {
                let other = &mut members[coupling.members[1]].preconditioned;
                (*other, next) =
                    (add_product((*other).into(), &coupling.transposed, &own, -1.0).into(), next + 1);
            }
        }
        for &Coupling { members: [low, high], ref eliminated, .. } in self.couplings.iter().rev() {
            members[low].preconditioned = add_product(
                members[low].preconditioned.into(),
                eliminated,
                members[high].preconditioned.as_ref(),
                -1.0,
            )
            .into();
        }
        for member in members.iter() {
            size += member.residual.dot(&member.preconditioned);
        }
        size
    }

    /// Returns the curvature along the search direction.
    #[inline(always)]
    fn multiply(&mut self) -> f64 {
        let (members, mut curvature) = (&mut self.members, 0.0);
        for member in members.iter_mut() {
            member.product = add_product([0.0; 8], &member.diagonal, member.search.as_ref(), 1.0).into();
        }
        for &Coupling { members: [low, high], ref block, ref transposed, .. } in &self.couplings {
            members[low].product =
                add_product(members[low].product.into(), block, members[high].search.as_ref(), 1.0).into();
            members[high].product =
                add_product(members[high].product.into(), transposed, members[low].search.as_ref(), 1.0)
                    .into();
        }
        for member in members.iter() {
            curvature += member.search.dot(&member.product);
        }
        curvature
    }

    pub fn share_capacity(&mut self, other: &mut Self) {
        share_capacity(&mut self.members, &mut other.members);
        share_capacity(&mut self.couplings, &mut other.couplings);
    }
}

/// `sum + sign · block · column`, in loops that the compiler turns into a few vector instructions.
#[inline(always)]
fn add_product(mut sum: [f64; 8], block: &Block, column: &[f64; 8], sign: f64) -> [f64; 8] {
    for (entries, weight) in block.data.0.iter().zip(column) {
        for row in 0..8 {
            sum[row] += entries[row] * (weight * sign);
        }
    }
    sum
}

/// By Gauss and Jordan. It returns false, and leaves the block spoilt, if that is not positive definite.
#[inline(always)]
fn invert(block: &mut Block) -> bool {
    let columns = &mut block.data.0;
    for index in 0..8 {
        let (mut own, pivot) = (columns[index], columns[index][index]);
        if pivot.is_nan() || pivot <= 0.0 {
            return false;
        }
        // Whole columns are worked on, with the pivot's row picked by a mask, so that they stay in registers.
        let (mut keep, scale) = ([1.0; 8], pivot.recip());
        for row in 0..8 {
            (own[row], keep[row]) = if row == index { (scale, 0.0) } else { (own[row] * -scale, 1.0) };
        }
        for column in columns.iter_mut() {
            let factor = column[index];
            for row in 0..8 {
                column[row] = column[row] * keep[row] + own[row] * factor;
            }
        }
        columns[index] = own;
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_solution_is_recovered_on_a_chain_and_on_a_web() {
        let mut random = fastrand::Rng::with_seed(4);
        for (reach, tolerance) in [(1, 1e-9), (4, 0.1)] {
            let (mut coarse, truth) =
                (Coarse::default(), [(); 12].map(|()| Column::from_fn(|_, _| random.f64())));
            coarse.restart(truth.len());
            coarse
                .members
                .iter_mut()
                .zip(truth)
                .for_each(|(member, own)| (member.diagonal, member.residual) = (Block::identity(), own));
            for (low, high) in
                (0..12).flat_map(|low| (low + 1..12.min(low + 1 + reach)).map(move |high| (low, high)))
            {
                let root = Block::from_fn(|_, _| random.f64() - 0.5);
                let spring = root * root.transpose();
                coarse.couple(high, low, -spring);
                for (own, other) in [(low, high), (high, low)] {
                    coarse.members[own].diagonal += spring;
                    coarse.members[own].residual += spring * (truth[own] - truth[other]);
                }
            }
            coarse.solve();
            assert!(
                coarse
                    .members
                    .iter()
                    .zip(truth)
                    .all(|(member, own)| (member.solution - own).amax() < tolerance)
            );
        }
    }
}
