//! The tets' volume term, averaged at the nodes so that they do not lock.
//!
//! A tet with the change of volume `θ` gives each of its nodes the weight `w = λV/4`. The energy is
//! `½ Σₙ (Σ wθ)² / Σ w`, so a mesh has one constraint for each node, and not one for each tet.

use fearless_simd::prelude::*;

use super::rest::RestElement;
use super::tet::TetBatch;
use crate::heap::heap;
use crate::linalg::{BlockMatrix, Graph};
use crate::material::law::State;
use crate::math::{Field, LANES, Mat3, Pack, Vec3, Vector, splat, sum, vectorize};

fn weight(tet: &RestElement<4>) -> f64 {
    tet.stuff.averaged * tet.volume / 4.0
}

/// For each node, the tets that give it a weight.
pub fn tets_around(tets: &[RestElement<4>], node_count: usize) -> Graph {
    let weighted = || tets.iter().zip(0..).filter(|(tet, _)| weight(tet) > 0.0);
    Graph::new(node_count, || weighted().flat_map(|(tet, index)| tet.nodes.map(|node| (node, index))))
}

/// Adds the term's second derivative at rest. It joins nodes that are two tets apart.
pub fn add_stiffness(tets: &[RestElement<4>], node_count: usize, matrix: &mut BlockMatrix<'_, 3>) {
    let (around, mut slopes) = (tets_around(tets, node_count), Vec::<(u32, Vector)>::new());
    for node in 0..node_count {
        let own = || around.list(node).iter().map(|&tet| &tets[tet as usize]);
        slopes.clear();
        for (tet, corner) in own().flat_map(|tet| (0..4).map(move |corner| (tet, corner))) {
            let slope = tet.gradients[corner] * weight(tet);
            match slopes.iter_mut().find(|(other, _)| *other == tet.nodes[corner]) {
                Some((_, total)) => *total += slope,
                None => slopes.push((tet.nodes[corner], slope)),
            }
        }
        let total: f64 = own().map(weight).sum();
        for ((i, a), (j, b)) in slopes.iter().flat_map(|a| slopes.iter().map(move |b| (a, b))) {
            matrix.add(*i, *j, || a * b.transpose() / total);
        }
    }
}

pub struct NodalVolume {
    /// `w`, for each batch of tets.
    weights: Vec<Pack>,
    /// `1 / Σ w`, for each node.
    inverse_totals: Vec<f32>,
}

heap!(NodalVolume: weights, inverse_totals);

/// What a body keeps of the term from its last pass over the elements. All but `nodes` are by batch.
#[derive(Default)]
pub struct Dilations {
    /// `θ`, until the nodes have been summed. Then the energy's derivative by `θ`.
    pub(super) values: Vec<Pack>,
    /// `∂θ/∂F`.
    pub(super) slopes: Vec<[[Pack; 3]; 3]>,
    /// The same as `values`, for a small change of shape.
    changes: Vec<Pack>,
    nodes: Field,
}

heap!(Dilations: values, slopes, changes, nodes);

impl Dilations {
    /// Adds to a batch's derivatives those of the term, with the nodes' pressures held.
    #[inline(always)]
    pub(super) fn add_pressure<S: Simd>(&self, batch: usize, state: &mut State<S>) {
        if let Some(pressure) = self.values.get(batch) {
            state.isotropic = state.volume.mul_add(pressure.load(state.volume.value.simd), state.isotropic);
        }
    }
}

impl NodalVolume {
    pub fn new(tets: &[RestElement<4>], node_count: usize) -> Option<Self> {
        let (mut weights, mut totals) =
            (vec![Pack::default(); tets.len().div_ceil(LANES)], vec![0.0; node_count]);
        for (index, tet) in tets.iter().enumerate() {
            weights[index / LANES].0[index % LANES] = weight(tet) as f32;
            tet.nodes.iter().for_each(|&node| totals[node as usize] += weight(tet));
        }
        let inverse_totals = totals.iter().map(|&total| if total > 0.0 { total.recip() as f32 } else { 0.0 });
        totals
            .iter()
            .any(|&total| total > 0.0)
            .then(|| Self { weights, inverse_totals: inverse_totals.collect() })
    }

    pub fn make_room(&self, dilations: &mut Dilations) {
        dilations.values.resize(self.weights.len(), Pack::default());
        dilations.changes.resize(self.weights.len(), Pack::default());
        dilations.slopes.resize(self.weights.len(), Default::default());
        dilations.nodes.resize(self.inverse_totals.len());
    }

    /// Ends a pass over the elements: adds the term's gradient, and returns its energy.
    pub fn evaluate(&self, tets: &[TetBatch], dilations: &mut Dilations, gradient: &mut Field) -> f64 {
        let Dilations { values, slopes, nodes, .. } = dilations;
        self.average(tets, values, slopes, nodes, gradient)
    }

    /// Adds to `product` how the gradient changes with `way`, as far as that comes from the change of `θ`.
    pub fn multiply(&self, tets: &[TetBatch], dilations: &mut Dilations, way: &Field, product: &mut Field) {
        let Dilations { changes, slopes, nodes, .. } = dilations;
        vectorize!(simd => {
            for ((tet, slope), change) in tets.iter().zip(&*slopes).zip(&mut *changes) {
                change.store(Mat3::load(simd, slope).dot(tet.displacement_gradient(simd, way.nodes())));
            }
        });
        self.average(tets, changes, slopes, nodes, product);
    }

    fn average(
        &self,
        tets: &[TetBatch],
        values: &mut [Pack],
        slopes: &[[[Pack; 3]; 3]],
        nodes: &mut Field,
        gradient: &mut Field,
    ) -> f64 {
        nodes.clear();
        let (nodes, gradient) = (nodes.nodes_mut(), gradient.nodes_mut());
        vectorize!(simd => {
            for ((tet, value), weight) in tets.iter().zip(&*values).zip(&self.weights) {
                let share = Vec3::repeat(value.load(simd) * weight.load(simd));
                for corner in &tet.nodes {
                    share.scatter_add(nodes, corner);
                }
            }
            for (node, inverse) in nodes.iter_mut().zip(&self.inverse_totals) {
                node[0] *= inverse;
            }
            let mut twice_energy = splat(simd, 0.0);
            for (((tet, value), weight), slope) in tets.iter().zip(values).zip(&self.weights).zip(slopes) {
                let mut pressure = splat(simd, 0.0);
                for corner in &tet.nodes {
                    pressure = Vec3::gather(simd, nodes, corner).x.mul_add(weight.load(simd), pressure);
                }
                twice_energy = pressure.mul_add(value.load(simd), twice_energy);
                value.store(pressure);
                tet.scatter(simd, Mat3::load(simd, slope).scaled(pressure), gradient);
            }
            sum(twice_energy) / 2.0
        })
    }
}
