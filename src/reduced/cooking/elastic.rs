//! The solid at small strain: its modes of vibration, and their derivatives (Barbič and James, section 5.1).
//!
//! Both come from one sparse factor of `K + σM`. The small shift `σ` lets a free body have one, and its rigid motion is
//! taken out on each side of a solve.

use nalgebra::SMatrix;

use super::components::{self, extend, remove};
use super::{Shape, triple};
use crate::element::Point;
use crate::error::Result;
use crate::linalg::{Analysis, Factor, Pattern};
use crate::math::{Field, Pack, Vector};
use crate::reduced::Source;
use crate::tasks::Crew;

/// `σ`, against the guess at the lowest frequency's square.
const SHIFT: f64 = 1e-3;
/// The iteration carries so many more shapes than it needs, or as many again, which makes it converge.
const SPARE: usize = 6;
const MAX_ITERATIONS: usize = 60;
const CONVERGED: f64 = 3e-5;

pub struct Elastic<'a> {
    pub source: &'a Source<'a>,
    points: Vec<Point<'a>>,
    factor: Factor<3>,
    /// Of each node's share of the mass. It is zero where the node is pinned.
    roots: Vec<f64>,
    /// Orthonormal. A body with pins has none.
    rigid: Vec<Shape>,
}

impl<'a> Elastic<'a> {
    pub fn new(source: &'a Source<'a>, pins: &[u32]) -> Result<Self> {
        let mut roots: Vec<f64> = source.shares.iter().map(|share| share.sqrt()).collect();
        pins.iter().for_each(|&pin| roots[pin as usize] = 0.0);
        let free: Vec<u32> = (0..roots.len() as u32).filter(|&node| roots[node as usize] > 0.0).collect();
        let analysis = Analysis::<3>::new(Pattern::new(&source.elements.neighbours(), &free, None))?;
        crate::linalg::check_factor_size(analysis.memory_bytes())?;
        let factor = analysis.factorize(|matrix| {
            source.elements.add_stiffness(matrix);
            for &node in &free {
                let inertia = SHIFT * source.softest_bend * source.mass * source.shares[node as usize];
                matrix.add(node, node, || SMatrix::from_diagonal_element(inertia));
            }
        })?;
        let mut own = Self { source, points: source.elements.points(), factor, roots, rigid: Vec::new() };
        for axis in (0..3).filter(|_| pins.is_empty()).map(|axis| Vector::ith(axis, 1.0)) {
            for shape in [own.shape(|_| axis), own.shape(|node| axis.cross(&source.rest[node]))] {
                extend(&mut own.rigid, shape, 0.0);
            }
        }
        Ok(own)
    }

    /// Without its rigid part.
    pub fn shape(&self, mut displacement: impl FnMut(usize) -> Vector) -> Shape {
        let scaled = self
            .roots
            .iter()
            .enumerate()
            .flat_map(|(node, &root)| <[f64; 3]>::from(displacement(node) * root));
        let mut shape = Shape::from_iterator(3 * self.roots.len(), scaled);
        remove(&self.rigid, &mut shape);
        shape
    }

    pub fn displacement(&self, shape: &Shape, node: usize) -> Vector {
        if self.roots[node] > 0.0 { triple(shape, node) / self.roots[node] } else { Vector::zeros() }
    }

    pub fn random_shape(&self, seed: usize) -> Shape {
        let mut random = fastrand::Rng::with_seed(seed as u64);
        self.shape(|_| Vector::from_fn(|_, _| random.f64() - 0.5))
    }

    /// The displacement under the load `M a` of an acceleration.
    pub fn respond(&self, acceleration: &Shape) -> Shape {
        let (scale, count) = (acceleration.amax().max(f64::MIN_POSITIVE), self.roots.len());
        let mut field = Field::from_fn(count, |node| triple(acceleration, node) * (self.roots[node] / scale));
        self.factor.solve(&mut field, &mut vec![Pack::default(); self.factor.scratch_length()]);
        self.shape(|node| field.get(node) * (scale * self.source.mass))
    }

    /// The lowest, each with the square of its angular frequency, by subspace iteration.
    pub fn modes(&self, count: usize, freedoms: usize, crew: &mut Crew) -> Result<Vec<(f64, Shape)>> {
        let size = (count + count.max(SPARE)).min(freedoms);
        let (mut found, mut last): (Vec<_>, _) =
            ((0..size).map(|seed| (0.0, self.random_shape(seed))).collect(), vec![0.0; count]);
        let mut shapes = Vec::new();
        for iteration in 0..=MAX_ITERATIONS {
            let values: Vec<f64> = found.iter().map(|pair| pair.0).collect();
            shapes.clear();
            found.into_iter().for_each(|(_, shape)| extend(&mut shapes, shape, 0.0));
            let has_settled =
                values.iter().zip(&last).all(|(now, last)| (now - last).abs() < CONVERGED * now);
            last = values[..count.min(values.len())].to_vec();
            if has_settled || iteration == MAX_ITERATIONS {
                break;
            }
            let responses =
                crew.towards(0.55, 0.15).map(shapes.len(), |index| self.respond(&shapes[index]))?;
            found = components::diagonalize(&shapes, &responses, size, crew)?;
        }
        crew.reach(0.55)?;
        Ok(last
            .into_iter()
            .map(|value| value.recip() - SHIFT * self.source.softest_bend)
            .zip(shapes)
            .collect())
    }

    /// How one mode changes as the body moves along another: `K Φ = −∂²f`, with the forces of St. Venant-Kirchhoff.
    ///
    /// That term is mostly the turning of the material, so it serves every model.
    pub fn derivative(&self, modes: [&Shape; 2]) -> Shape {
        let count = self.roots.len();
        let fields =
            modes.map(|mode| (0..count).map(|node| self.displacement(mode, node)).collect::<Vec<_>>());
        let mut forces = vec![Vector::zeros(); count];
        for point in &self.points {
            let [a, b] = fields.each_ref().map(|field| point.slope(|node| field[node]));
            let stress = a * point.hooke(&b.symmetric_part())
                + b * point.hooke(&a.symmetric_part())
                + point.hooke(&a.tr_mul(&b).symmetric_part());
            point
                .nodes
                .iter()
                .zip(point.gradients)
                .for_each(|(&node, gradient)| forces[node as usize] -= stress * gradient);
        }
        self.respond(
            &self.shape(|node| forces[node] / (self.source.mass * self.source.shares[node]).max(1e-300)),
        )
    }
}
