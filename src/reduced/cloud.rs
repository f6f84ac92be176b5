//! A few equal point masses that have exactly the inertia of a reduced body, however it turns and bends.
//!
//! Each axis of `frame(X + U q)`, and so of any velocity, is a sum of the same few *features* of the nodes: one, and
//! each axis of `X` and of the modes. With an orthonormal basis `ψ` of those and the cosine transform `D`, the weights
//! `w = D ψ / N` give every node as `Σ wₖ yₖ` from `N` points `yₖ`. They sum to one, and the points have the body's
//! mass, momentum and kinetic energy. So the solver steps the points as it steps nodes, and Coriolis forces, a moving
//! base and contacts need nothing of their own.

use std::f64::consts::{PI, SQRT_2};

use fearless_simd::prelude::*;
use nalgebra::{DMatrix, DVector};

use super::{Basis, Column, Source};
use crate::error::{Error, Result};
use crate::heap::heap;
use crate::limits::MAX_MODES;
use crate::linalg::dense;
use crate::math::{Field, Pack, Vector, splat, sum, vectorize};

pub const MAX_POINTS: usize = 4 + 3 * MAX_MODES;
/// A feature with a smaller mean square outside those before it gets no point.
const DEPENDENT: f64 = 1e-9;
const NODES_AT_ONCE: usize = 1024;

pub struct Cloud {
    pub rest: Vec<Vector>,
    /// How each mode moves the points.
    pub shapes: Vec<Field>,
    /// Their products with a displacement are its coordinates.
    duals: Vec<Field>,
    /// The modes' mass matrix, for a mass of one.
    pub mass: Vec<f64>,
    /// For each feature, what it adds to each point's weight.
    weights: Vec<f64>,
    radius: f64,
}

heap!(Cloud: rest, mass, weights; each shapes, duals);

impl Cloud {
    pub fn new(source: &Source<'_>, basis: &Basis) -> Result<Self> {
        let moments = moments(source, basis);
        let orthonormal = orthonormal(&moments);
        let count = orthonormal.nrows();
        let cosine = |point: usize, wave: usize| match wave {
            0 => 1.0,
            _ => SQRT_2 * (PI * wave as f64 * (point as f64 + 0.5) / count as f64).cos(),
        };
        let mixed = DMatrix::from_fn(count, count, cosine) * orthonormal;
        let values = &mixed * moments;
        let triple = |point: usize, first: usize| Vector::from_fn(|axis, _| values[(point, first + axis)]);
        let shape = |point: usize, mode: usize| triple(point, 4 + 3 * mode);
        let product = |(a, b)| {
            (0..count).map(|point| shape(point, a).dot(&shape(point, b))).sum::<f64>() / count as f64
        };
        let mass: Vec<f64> = dense::places(basis.count).map(product).collect();
        let mut factor = mass.clone();
        if count < 4 || !dense::factorize(&mut factor, 0..basis.count, 1e-9) {
            return Err(Error::invalid(
                "density",
                "leaves a mode with no mass (reduce the asset again with these materials)",
            ));
        }
        let dual = |mode: usize| {
            let mut row = vec![0.0; basis.count];
            row[mode] = 1.0 / count as f64;
            dense::solve(&factor, &mut row);
            Field::from_fn(count, |point| {
                row.iter().enumerate().map(|(other, &by)| shape(point, other) * by).sum()
            })
        };
        Ok(Self {
            rest: (0..count).map(|point| triple(point, 1) * source.radius).collect(),
            shapes: (0..basis.count).map(|mode| Field::from_fn(count, |point| shape(point, mode))).collect(),
            duals: (0..basis.count).map(dual).collect(),
            mass,
            weights: (mixed / count as f64).as_slice().to_vec(),
            radius: source.radius,
        })
    }

    /// The first `modes` coordinates of a displacement of the points.
    pub fn coordinates(&self, displacement: &Field, modes: usize) -> Column {
        products(&self.duals[..modes], displacement)
    }

    pub fn displace(&self, q: &[f64], displacement: &mut Field) {
        combine(&self.shapes, q, displacement);
    }

    /// What forces on the points put on each of the first `modes`.
    pub fn modal_forces(&self, forces: &Field, modes: usize) -> Column {
        products(&self.shapes[..modes], forces)
    }

    /// Writes forces on the points that put these on the modes.
    pub fn push(&self, modal_forces: &[f64], forces: &mut Field) {
        combine(&self.duals, modal_forces, forces);
    }

    /// The points' weights in a weighted sum of nodes, and that sum in each mode. The mesh is its rest shape and the basis.
    pub fn weights(
        &self,
        mesh: (&[Vector], &Basis),
        nodes: impl Iterator<Item = (u32, f64)>,
    ) -> ([f64; MAX_POINTS], [[f64; 3]; MAX_MODES]) {
        let (mut sum, mut weights) = ([0.0; MAX_POINTS], [0.0; MAX_POINTS]);
        for (node, weight) in nodes {
            for_each_feature(mesh, self.radius, node as usize, |feature, value| {
                sum[feature] += weight * value
            });
        }
        vectorize!(_simd => {
            for (column, &amount) in self.weights.chunks(self.rest.len()).zip(&sum) {
                dense::add_scaled(&mut weights, amount, column);
            }
        });
        let mut shapes = [[0.0; 3]; MAX_MODES];
        shapes.as_flattened_mut().copy_from_slice(&sum[4..]);
        (weights, shapes)
    }

    /// Shares out forces on nodes to the points, so that they do the same work in every motion.
    pub fn share_out(
        &self,
        mesh: (&[Vector], &Basis),
        forces: impl Iterator<Item = (usize, Vector)>,
    ) -> impl Iterator<Item = Vector> {
        let mut sums = [Vector::zeros(); MAX_POINTS];
        for (node, force) in forces {
            for_each_feature(mesh, self.radius, node, |feature, value| sums[feature] += force * value);
        }
        let columns = || self.weights.chunks(self.rest.len());
        (0..self.rest.len())
            .map(move |point| columns().zip(&sums).map(|(column, sum)| sum * column[point]).sum())
    }

    /// A field over the points, as one over the nodes.
    pub fn on_nodes(&self, mesh: (&[Vector], &Basis), value: impl Fn(usize) -> Vector) -> Field {
        let amount =
            |column: &[f64]| column.iter().enumerate().map(|(point, &weight)| value(point) * weight).sum();
        let amounts: Vec<Vector> = self.weights.chunks(self.rest.len()).map(amount).collect();
        Field::from_fn(mesh.0.len(), |node| {
            let mut sum = Vector::zeros();
            for_each_feature(mesh, self.radius, node, |feature, value| sum += amounts[feature] * value);
            sum
        })
    }
}

#[inline]
fn for_each_feature(
    (rest, basis): (&[Vector], &Basis),
    radius: f64,
    node: usize,
    mut visit: impl FnMut(usize, f64),
) {
    visit(0, 1.0);
    (0..3).for_each(|axis| visit(1 + axis, rest[node][axis] / radius));
    for mode in 0..basis.count {
        let shape = basis.get(node, mode);
        (0..3).for_each(|axis| visit(4 + 3 * mode + axis, shape[axis]));
    }
}

/// The mean product of each two features.
fn moments(source: &Source<'_>, basis: &Basis) -> DMatrix<f64> {
    let size = 4 + 3 * basis.count;
    let (mut sum, mut rows) = (vec![0.0; dense::length(size)], Vec::new());
    for (chunk, shares) in source.shares.chunks(NODES_AT_ONCE).enumerate() {
        rows.clear();
        for (node, root) in (chunk * NODES_AT_ONCE..).zip(shares.iter().map(|share| share.sqrt())) {
            for_each_feature((source.rest, basis), source.radius, node, |_, value| rows.push(root * value));
        }
        dense::add_scaled(&mut sum, 1.0, &dense::sum_of_outers(&rows, size));
    }
    DMatrix::from_fn(size, size, |row, column| sum[dense::place(row, column)])
}

/// `ψ`, each as a row of amounts of the features. They are taken in order, so that one and `X` are exact.
fn orthonormal(moments: &DMatrix<f64>) -> DMatrix<f64> {
    let mut found: Vec<[DVector<f64>; 2]> = Vec::new();
    for feature in 0..moments.nrows() {
        let mut own = DVector::from_fn(moments.nrows(), |other, _| f64::from(other == feature));
        for [earlier, weighed] in found.iter().chain(&found) {
            own.axpy(-weighed.dot(&own), earlier, 1.0);
        }
        let weighed = moments * &own;
        let square = weighed.dot(&own);
        if square > DEPENDENT * if feature < 4 { 1e-3 } else { 1.0 } {
            found.push([own, weighed].map(|it| it / square.sqrt()));
        }
    }
    DMatrix::from_fn(found.len(), moments.nrows(), |row, feature| found[row][0][feature])
}

fn products(fields: &[Field], other: &Field) -> Column {
    let (mut products, other): (_, &[[Pack; 2]]) = ([0.0; MAX_MODES], bytemuck::cast_slice(&other.blocks));
    vectorize!(simd => {
        for (product, field) in products.iter_mut().zip(fields) {
            let mut sums = [splat(simd, 0.0); 2];
            for (left, right) in bytemuck::cast_slice::<_, [Pack; 2]>(&field.blocks).iter().zip(other) {
                sums = [left[0].load(simd).mul_add(right[0].load(simd), sums[0]), left[1].load(simd).mul_add(right[1].load(simd), sums[1])];
            }
            *product = sum(sums[0] + sums[1]);
        }
    });
    products
}

fn combine(fields: &[Field], amounts: &[f64], total: &mut Field) {
    vectorize!(simd => {
        for (index, block) in total.blocks.iter_mut().enumerate() {
            let mut sums = [splat(simd, 0.0); 4];
            for (field, &amount) in fields.iter().zip(amounts) {
                let packs: &[Pack; 4] = bytemuck::cast_ref(&field.blocks[index]);
                for part in 0..4 {
                    sums[part] = packs[part].load(simd).mul_add(amount as f32, sums[part]);
                }
            }
            for (pack, sum) in bytemuck::cast_mut::<_, [Pack; 4]>(block).iter_mut().zip(sums) {
                pack.store(sum);
            }
        }
    });
}
