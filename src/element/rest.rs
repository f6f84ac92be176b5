//! The elements at rest, in f64: the source of the batches, the masses and the stiffness matrices.

use std::sync::Arc;

use nalgebra::Matrix1;

use super::continuum::Fabric;
use super::hourglass::Hourglass;
use super::thin::RestThin;
use super::{Formulation, gauss, hex, nodal_volume, tet};
use crate::linalg::{BlockMatrix, Graph};
use crate::material::corotated::{laplacian_modulus, projective_modulus, rest_stiffness};
use crate::material::law::{Law, Stuff};
use crate::material::{Material, strain_limit};
use crate::math::{LANES, Matrix, Vector};
use crate::mesh::VolumeMesh;

/// What an element takes from its mesh, besides its corners.
pub struct Origin {
    pub index: usize,
    pub stuff: Stuff,
    pub is_sliver: bool,
}

#[derive(Clone)]
pub struct RestElement<const N: usize> {
    /// Its place in the mesh.
    pub index: usize,
    pub is_sliver: bool,
    pub nodes: [u32; N],
    /// The mean gradient of each corner's shape function.
    pub gradients: [Vector; N],
    /// Each corner's share of the mass.
    pub shares: [f64; N],
    pub volume: f64,
    pub stuff: Stuff,
    pub(super) hourglass: Option<Arc<Hourglass>>,
}

impl<const N: usize> RestElement<N> {
    fn hourglass_coupling(&self, i: usize, j: usize) -> Option<(f64, &Hourglass)> {
        let hourglass = self.hourglass.as_deref()?;
        Some((
            self.stuff.young * hourglass.coupling((i, &self.gradients[i]), (j, &self.gradients[j])),
            hourglass,
        ))
    }

    fn fibre_coupling(&self, i: usize, j: usize) -> f64 {
        let Stuff { fibre, fibre_young, .. } = &self.stuff;
        fibre_young * self.volume * fibre.dot(&self.gradients[i]) * fibre.dot(&self.gradients[j])
    }

    pub fn stiffness(&self, i: usize, j: usize) -> Matrix {
        let elastic = rest_stiffness(self.stuff.lame(), &self.gradients[i], &self.gradients[j]) * self.volume
            + self.stuff.fibre * self.stuff.fibre.transpose() * self.fibre_coupling(i, j);
        self.hourglass_coupling(i, j)
            .map_or(elastic, |(coupling, hourglass)| elastic + hourglass.stiffness * coupling)
    }

    fn laplacian(&self, modulus: f64, i: usize, j: usize) -> f64 {
        modulus * self.volume * self.gradients[i].dot(&self.gradients[j])
            + self.fibre_coupling(i, j)
            + self.hourglass_coupling(i, j).map_or(0.0, |(coupling, hourglass)| hourglass.range.1 * coupling)
    }

    fn pairs() -> impl Iterator<Item = (usize, usize)> {
        (0..N * N).map(|pair| (pair / N, pair % N))
    }

    fn links(&self) -> impl Iterator<Item = (u32, u32)> {
        Self::pairs().map(|(i, j)| (self.nodes[i], self.nodes[j]))
    }

    fn add_to_nodes(&self, sums: &mut NodeSums) {
        for (corner, &node) in self.nodes.iter().enumerate() {
            sums.masses[node as usize] += self.stuff.density * self.volume * self.shares[corner];
            sums.stiffnesses[node as usize] +=
                self.stuff.young * self.volume * self.gradients[corner].norm_squared()
                    + self.fibre_coupling(corner, corner);
        }
    }

    fn add_stiffness(&self, matrix: &mut BlockMatrix<'_, 3>) {
        Self::pairs().for_each(|(i, j)| matrix.add(self.nodes[i], self.nodes[j], || self.stiffness(i, j)));
    }

    fn add_laplacian(&self, modulus: f64, matrix: &mut BlockMatrix<'_, 1>) {
        Self::pairs().for_each(|(i, j)| {
            matrix.add(self.nodes[i], self.nodes[j], || Matrix1::new(self.laplacian(modulus, i, j)))
        });
    }
}

/// What the elements around each node add up to.
pub struct NodeSums {
    /// The lumped mass, in kg. It is zero at a node that no element with a volume uses.
    pub masses: Vec<f64>,
    /// About the force per metre that moves the node while its neighbours are held.
    pub stiffnesses: Vec<f64>,
}

/// The elements that have a volume, ordered so that those close in the list are close in space.
pub struct RestElements {
    pub tets: Vec<RestElement<4>>,
    pub hexes: Vec<RestElement<8>>,
    /// Eight for each hex, or none.
    gauss_points: Vec<RestElement<8>>,
    /// All of a body that has no cells.
    pub thin: Option<RestThin>,
    pub node_count: usize,
    /// One for each region.
    pub materials: Vec<Material>,
}

impl RestElements {
    pub fn new(mesh: &VolumeMesh, materials: &[Material], formulation: &Formulation) -> Self {
        let thin = mesh.is_thin().then(|| RestThin::new(mesh, materials, formulation));
        let soundness = if mesh.is_thin() { Vec::new() } else { mesh.soundness() };
        let origin = |index: usize| {
            let (region, fill) = (mesh.element_regions()[index], mesh.fill(index));
            let (whole, share) = (&materials[region as usize], fill * soundness[index]);
            let ((mu, lambda), fibre) = (whole.lame(), formulation.fibre(index, whole.fibre.direction));
            let is_averaged = formulation.nodal_volume && index < mesh.tets().len();
            let averaged = if is_averaged { (lambda - whole.bulk_in_shape() * mu).max(0.0) } else { 0.0 };
            let stuff = Stuff {
                region,
                density: whole.density * fill,
                young: whole.young * share,
                mu: mu * share,
                lambda: (lambda - averaged) * share,
                averaged: averaged * share,
                fibre_young: whole.fibre.young * share * fibre.norm_squared(),
                fibre,
            };
            (soundness[index] > 0.0).then_some(Origin { index, stuff, is_sliver: soundness[index] < 1.0 })
        };
        let (tets, hexes) = (mesh.tets().iter().zip(0..), mesh.hexes().iter().zip(mesh.tets().len()..));
        let tets =
            tets.filter_map(|(nodes, index)| tet::at_rest(*nodes, &mesh.corners(nodes), origin(index)?));
        let mut shapes = hex::Shapes::new(formulation.hourglass);
        let hexes = hexes
            .filter_map(|(nodes, index)| Some(shapes.at_rest(*nodes, &mesh.corners(nodes), origin(index)?)));
        let (tets, hexes) = (in_morton_order(tets.collect(), mesh), in_morton_order(hexes.collect(), mesh));
        let with_points = hexes.iter().filter(|_| formulation.gauss_points);
        let gauss_points = with_points.flat_map(|hex| gauss::points(hex, mesh)).collect();
        Self {
            tets,
            hexes,
            gauss_points,
            thin,
            node_count: mesh.nodes().len(),
            materials: materials.to_vec(),
        }
    }

    /// Of no mesh.
    pub fn of_tets(tets: Vec<RestElement<4>>, node_count: usize, materials: &[Material]) -> Self {
        let (hexes, gauss_points, thin) = Default::default();
        Self { tets, hexes, gauss_points, thin, node_count, materials: materials.to_vec() }
    }

    /// Where the hexes' energy is taken.
    pub fn hex_points(&self) -> &[RestElement<8>] {
        if self.gauss_points.is_empty() { &self.hexes } else { &self.gauss_points }
    }

    /// One for each batch.
    pub(super) fn laws(&self) -> Vec<Law> {
        let tets: Vec<_> = self.tets.iter().map(|tet| (tet.stuff, tet.volume)).collect();
        let hexes: Vec<_> = self.hex_points().iter().map(|hex| (hex.stuff, hex.volume)).collect();
        tets.chunks(LANES).chain(hexes.chunks(LANES)).map(|batch| Law::new(batch, &self.materials)).collect()
    }

    /// Of the whole cells, filled or not.
    pub fn volume(&self) -> f64 {
        self.tets.iter().map(|tet| tet.volume).chain(self.hexes.iter().map(|hex| hex.volume)).sum()
    }

    pub fn node_sums(&self) -> NodeSums {
        if let Some(thin) = &self.thin {
            return thin.node_sums();
        }
        let mut sums =
            NodeSums { masses: vec![0.0; self.node_count], stiffnesses: vec![0.0; self.node_count] };
        self.tets.iter().for_each(|tet| tet.add_to_nodes(&mut sums));
        self.hexes.iter().for_each(|hex| hex.add_to_nodes(&mut sums));
        sums
    }

    fn links(&self) -> impl Iterator<Item = (u32, u32)> {
        self.tets.iter().flat_map(RestElement::links).chain(self.hexes.iter().flat_map(RestElement::links))
    }

    /// For each node, the nodes that share an element with it, itself among them.
    pub fn neighbours(&self) -> Graph {
        self.thin
            .as_ref()
            .map_or_else(|| Graph::new(self.node_count, || self.links()), |thin| thin.neighbours(false))
    }

    /// The nodes that the stiffness joins, if those are more than the [neighbours](Self::neighbours).
    pub fn far_neighbours(&self) -> Option<Graph> {
        if let Some(thin) = &self.thin {
            return Some(thin.neighbours(true));
        }
        self.tets.iter().find(|tet| tet.stuff.averaged > 0.0)?;
        let near = &Graph::new(self.node_count, || self.tets.iter().flat_map(RestElement::links));
        let through =
            |node| near.list(node).iter().flat_map(move |&i| near.list(node).iter().map(move |&j| (i, j)));
        Some(Graph::new(self.node_count, || self.links().chain((0..self.node_count).flat_map(through))))
    }

    pub fn add_stiffness(&self, matrix: &mut BlockMatrix<'_, 3>) {
        self.tets.iter().for_each(|tet| tet.add_stiffness(matrix));
        self.hex_points().iter().for_each(|hex| hex.add_stiffness(matrix));
        self.thin.iter().for_each(|thin| thin.add_stiffness(matrix));
        nodal_volume::add_stiffness(&self.tets, self.node_count, matrix);
    }

    /// With `is_projective` it is the matrix of projective dynamics, which no state is stiffer than.
    pub fn add_laplacian(&self, is_projective: bool, matrix: &mut BlockMatrix<'_, 1>) {
        let modulus = |stuff: &Stuff| {
            let lame = (stuff.mu, stuff.lambda + stuff.averaged);
            let limit = strain_limit::stiffness(&self.materials[stuff.region as usize]) * stuff.young;
            if is_projective { projective_modulus(lame) + limit } else { laplacian_modulus(lame) }
        };
        self.thin
            .iter()
            .for_each(|thin| thin.add_laplacian(is_projective.then_some(&self.materials), matrix));
        self.tets.iter().for_each(|tet| tet.add_laplacian(modulus(&tet.stuff), matrix));
        self.hex_points().iter().for_each(|hex| hex.add_laplacian(modulus(&hex.stuff), matrix));
    }
}

fn in_morton_order<const N: usize>(
    mut elements: Vec<RestElement<N>>,
    mesh: &VolumeMesh,
) -> Vec<RestElement<N>> {
    let position = |element: &RestElement<N>| Vector::from(mesh.nodes()[element.nodes[0] as usize]);
    let low = elements.iter().map(position).fold(Vector::repeat(f64::MAX), |low, point| low.inf(&point));
    let extent = elements.iter().map(|element| (position(element) - low).max()).fold(0.0, f64::max);
    elements.sort_by_cached_key(|element| {
        let cell = (position(element) - low).map(|offset| (offset / extent * 1023.0) as u32);
        spread_bits(cell.x) | spread_bits(cell.y) << 1 | spread_bits(cell.z) << 2
    });
    elements
}

/// Puts two zeros between each two of the lowest ten bits.
fn spread_bits(bits: u32) -> u32 {
    let stages = [(16, 0x0300_00ff), (8, 0x0300_f00f), (4, 0x030c_30c3), (2, 0x0924_9249)];
    stages.into_iter().fold(bits, |bits, (shift, mask)| (bits | bits << shift) & mask)
}

/// The nodes of up to eight elements, by corner. Spare lanes repeat the last element's.
pub(super) fn batch_nodes<const N: usize>(elements: &[RestElement<N>]) -> [[u32; LANES]; N] {
    std::array::from_fn(|corner| {
        std::array::from_fn(|lane| elements[lane.min(elements.len() - 1)].nodes[corner])
    })
}

/// The material of up to eight elements. Spare lanes have no stiffness.
pub(super) fn batch_fabric<const N: usize>(elements: &[RestElement<N>]) -> Fabric {
    let Fabric { mut lame, mut is_sound } = Fabric::default();
    for (lane, element) in elements.iter().enumerate() {
        let (mu, lambda) = element.stuff.lame();
        is_sound.0[lane] = f32::from(!element.is_sliver);
        (lame.mu.0[lane], lame.lambda.0[lane]) =
            ((mu * element.volume) as f32, (lambda * element.volume) as f32);
    }
    Fabric { lame, is_sound }
}
