//! St. Venant-Kirchhoff in a subspace, exactly (Barbič and James, section 4).
//!
//! Green's strain is `E = Σ qₐ Lₐ + ½ Σ qₐ q_b D_ab`, with `Lₐ = sym Hₐ` and `D_ab = sym(Hₐᵀ H_b)`. So the energy `½ ⟨E, E⟩`
//! needs only the products of those *terms* with each other. The stiffness is `K₀ + K₁(q) + K₂(q, q)`, and the cubic force
//! follows from it as `(K₀ + K₁/2 + K₂/3) q`. It is all in f64, as the parts nearly cancel in a slender body.

use super::Column;
use crate::heap::heap;
use crate::limits::{MAX_MODES, MAX_POLYNOMIAL_MODES};
use crate::linalg::dense::{self, length, place};
use crate::material::Material;
use crate::math::vectorize;

#[derive(Clone, Copy, PartialEq)]
pub enum Modulus {
    Mu,
    Lambda,
    /// Of the hourglass control.
    Young,
}

/// What one modulus of one region multiplies, so that materials can change with no pass over the elements (section 6.5).
pub struct Part {
    pub region: u32,
    pub modulus: Modulus,
    /// Of each two terms: the `L`, and then the `D` unless it has none.
    pub products: Vec<f64>,
}

heap!(Part: products);

impl Part {
    pub fn term_count(modes: usize) -> usize {
        modes + length(modes)
    }

    pub fn sum(parts: &[Self], materials: &[Material]) -> Vec<f64> {
        let mut sum = vec![0.0; parts.iter().map(|part| part.products.len()).max().unwrap_or(0)];
        for Self { region, modulus, products } in parts {
            let material = &materials[*region as usize];
            let weight = match modulus {
                Modulus::Mu => material.lame().0,
                Modulus::Lambda => material.lame().1,
                Modulus::Young => material.young,
            };
            dense::add_scaled(&mut sum, weight, products);
        }
        sum
    }
}

/// Each table has a matrix for one, for each coordinate, and for each product of two.
pub struct Polynomial {
    count: usize,
    tangent: Vec<f64>,
    /// The part of the tangent that is no stress: `⟨∂E/∂qₐ, ∂E/∂q_b⟩`. It is never indefinite.
    stretching: Vec<f64>,
}

heap!(Polynomial: tangent, stretching);

impl Polynomial {
    pub fn new(mut products: Vec<f64>, count: usize) -> Self {
        products.resize(length(Part::term_count(count)), 0.0);
        let (of, pair) = (|a, b| products[place(a, b)], |a, b| count + place(a, b));
        let table = |stress: f64| {
            let entries = || dense::places(count);
            let mut table: Vec<f64> = entries().map(|(a, b)| of(a, b)).collect();
            for c in 0..count {
                table.extend(
                    entries()
                        .map(|(a, b)| of(a, pair(b, c)) + of(b, pair(a, c)) + stress * of(c, pair(a, b))),
                );
            }
            for (c, d) in entries() {
                let entry = |(a, b)| {
                    of(pair(a, c), pair(b, d))
                        + of(pair(a, d), pair(b, c))
                        + stress * of(pair(a, b), pair(c, d))
                };
                table.extend(entries().map(|at| entry(at) * if c == d { 0.5 } else { 1.0 }));
            }
            table
        };
        Self { count, tangent: table(1.0), stretching: table(0.0) }
    }

    /// Returns the energy and its gradient over the modes in `q`, and writes their stiffness.
    pub fn evaluate(&self, q: &[f64], stiffness: &mut [f64]) -> (f64, Column) {
        let (mut energy, mut forces) = (0.0, [0.0; MAX_MODES]);
        // The matrix is a running sum, so each of these is what its degree needs, less what the later ones add.
        let mut shares =
            [(1.0 / 12.0 - 1.0 / 6.0, 1.0 / 3.0 - 0.5), (1.0 / 6.0 - 0.5, 0.5 - 1.0), (0.5, 1.0)].into_iter();
        self.add_up(&self.tangent, q, stiffness, |matrix| {
            let ((of_energy, of_force), mut product) =
                (shares.next().unwrap_or_default(), [0.0; MAX_POLYNOMIAL_MODES]);
            dense::add_product(&mut product, 1.0, matrix, q);
            energy += of_energy * dense::dot(&product, q);
            dense::add_scaled(&mut forces, of_force, &product);
        });
        (energy, forces)
    }

    pub fn stretching(&self, q: &[f64], stiffness: &mut [f64]) {
        self.add_up(&self.stretching, q, stiffness, |_| {});
    }

    /// `visit` sees the matrix after each degree, from the highest down.
    fn add_up(&self, table: &[f64], q: &[f64], matrix: &mut [f64], mut visit: impl FnMut(&[f64])) {
        let (width, matrix) = (length(self.count), &mut matrix[..length(q.len())]);
        let mut pairs = [0.0; length(MAX_POLYNOMIAL_MODES)];
        for (row, value) in q.iter().enumerate() {
            dense::add_scaled(&mut pairs[length(row)..length(row + 1)], *value, q);
        }
        matrix.fill(0.0);
        for (first, amounts) in [(1 + self.count, &pairs[..matrix.len()]), (1, q), (0, &[1.0])] {
            add_rows(matrix, &table[first * width..], width, amounts);
            visit(matrix);
        }
    }
}

/// Four at a time, which saves most of the stores.
fn add_rows(total: &mut [f64], rows: &[f64], width: usize, amounts: &[f64]) {
    let (fours, rest) = amounts.as_chunks::<4>();
    vectorize!(_simd => {
        let count = total.len();
        for (rows, [w, x, y, z]) in rows.chunks(4 * width).zip(fours) {
            let (a, b, c, d) = (&rows[..count], &rows[width..][..count], &rows[2 * width..][..count], &rows[3 * width..][..count]);
            for at in 0..count {
                total[at] += (a[at] * w + b[at] * x) + (c[at] * y + d[at] * z);
            }
        }
        for (row, &amount) in rows[4 * fours.len() * width..].chunks(width).zip(rest) {
            dense::add_scaled(total, amount, row);
        }
    });
}
