//! A mesh of tetrahedra and hexahedra, checked once so that nothing after it need check again.

use nalgebra::Vector3;

use super::shape;
use crate::error::{Error, Result, check_count, check_vector};
use crate::heap::heap;
use crate::limits::{MAX_COORDINATE, MAX_ELEMENTS, MAX_NODES};
use crate::material::Material;

/// A group of elements that share a material.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Region {
    /// The name or tag that the mesh's file gives it. Empty if it has none.
    pub name: String,
    /// The material that the mesh's file gives it.
    pub material: Option<Material>,
}

/// A solid as nodes and the elements that join them. Elements are numbered tets first, then hexes.
#[derive(Clone, Debug, PartialEq)]
pub struct VolumeMesh {
    nodes: Vec<[f64; 3]>,
    tets: Vec<[u32; 4]>,
    hexes: Vec<[u32; 8]>,
    element_regions: Vec<u32>,
    regions: Vec<Region>,
    fills: Vec<f32>,
    reversed_count: usize,
}

heap!(VolumeMesh: nodes, tets, hexes, element_regions, regions, fills);

impl VolumeMesh {
    /// A mesh of one region, from node positions in metres and 0-based node indices.
    ///
    /// A hex lists four corners around one face, then the four across from them in the same order.
    /// Elements may have either orientation, and nodes that no element uses are allowed.
    pub fn new(nodes: Vec<[f64; 3]>, tets: Vec<[u32; 4]>, hexes: Vec<[u32; 8]>) -> Result<Self> {
        let element_count = tets.len() + hexes.len();
        check_count("nodes", nodes.len(), MAX_NODES)?;
        check_count("elements", element_count, MAX_ELEMENTS)?;
        if element_count == 0 {
            return Err(Error::invalid("elements", "are missing: a mesh needs at least one tet or hex"));
        }
        check_positions("node", &nodes)?;
        check_indices("tets", &tets, nodes.len(), ["node", "nodes"])?;
        check_indices("hexes", &hexes, nodes.len(), ["node", "nodes"])?;
        let mut mesh = Self {
            nodes,
            tets,
            hexes,
            element_regions: vec![0; element_count],
            regions: vec![Region::default()],
            fills: Vec::new(),
            reversed_count: 0,
        };
        mesh.orient_elements();
        Ok(mesh)
    }

    /// Sorts the elements into unnamed regions: element `e` goes to region `element_regions[e]`.
    pub fn with_regions(self, element_regions: Vec<u32>) -> Result<Self> {
        let count = element_regions.iter().max().map_or(0, |&last| (last as usize).saturating_add(1));
        check_count("regions", count, MAX_ELEMENTS)?;
        self.with_named_regions(element_regions, vec![Region::default(); count])
    }

    /// As [`Self::with_regions`], with the table that the indices point into.
    pub(crate) fn with_named_regions(self, element_regions: Vec<u32>, regions: Vec<Region>) -> Result<Self> {
        let (given, needed) = (element_regions.len(), self.element_count());
        if given != needed {
            return Err(Error::invalid(
                "element_regions",
                format_args!("has {given} entries for {needed} elements"),
            ));
        }
        debug_assert!(element_regions.iter().all(|&region| (region as usize) < regions.len()));
        Ok(Self { element_regions, regions, ..self })
    }

    /// Sets [`Self::fills`].
    pub(crate) fn with_fills(self, fills: Vec<f32>) -> Result<Self> {
        let are_shares = fills.iter().all(|fill| (1e-9..=1.0).contains(fill));
        if !are_shares || ![0, self.element_count()].contains(&fills.len()) {
            return Err(Error::invalid("fills", "must be one share from 0 to 1 for each element"));
        }
        Ok(Self { fills, ..self })
    }

    /// Keeps the count of a mesh whose elements were turned round before it was stored.
    pub(crate) fn with_reversed_count(self, reversed_count: usize) -> Self {
        Self { reversed_count, ..self }
    }

    pub(crate) fn reversed_count(&self) -> usize {
        self.reversed_count
    }

    /// The share of each element that is material, and so of its mass and stiffness. Empty if all are full.
    pub fn fills(&self) -> &[f32] {
        &self.fills
    }

    pub(crate) fn fill(&self, element: usize) -> f64 {
        self.fills.get(element).map_or(1.0, |&fill| fill.into())
    }

    /// Node positions, in m.
    pub fn nodes(&self) -> &[[f64; 3]] {
        &self.nodes
    }

    /// The tets, each turned to have a positive volume.
    pub fn tets(&self) -> &[[u32; 4]] {
        &self.tets
    }

    /// The hexes, each turned to have a positive volume.
    pub fn hexes(&self) -> &[[u32; 8]] {
        &self.hexes
    }

    /// The regions. There is at least one.
    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// Each element's index into [`Self::regions`].
    pub fn element_regions(&self) -> &[u32] {
        &self.element_regions
    }

    /// The nodes that some element uses, in increasing order.
    pub fn used_nodes(&self) -> Vec<u32> {
        let mut used = vec![false; self.nodes.len()];
        for &node in self.tets.as_flattened().iter().chain(self.hexes.as_flattened()) {
            used[node as usize] = true;
        }
        (0..self.nodes.len() as u32).filter(|&node| used[node as usize]).collect()
    }

    /// The volume of the material, in m³.
    pub fn volume(&self) -> f64 {
        let tets = self.tets.iter().map(|tet| shape::tet_volume(&self.corners(tet)));
        let volumes = tets.chain(self.hexes.iter().map(|hex| shape::hex_volume(&self.corners(hex))));
        volumes.enumerate().map(|(element, volume)| volume * self.fill(element)).sum()
    }

    pub(crate) fn element_count(&self) -> usize {
        self.tets.len() + self.hexes.len()
    }

    pub(crate) fn corners<const N: usize>(&self, element: &[u32; N]) -> [Vector3<f64>; N] {
        element.map(|node| self.nodes[node as usize].into())
    }

    /// `scale` is positive.
    pub(super) fn scaled(mut self, scale: f64) -> Result<Self> {
        self.nodes.as_flattened_mut().iter_mut().for_each(|coordinate| *coordinate *= scale);
        check_positions("node", &self.nodes).map(|()| self)
    }

    fn orient_elements(&mut self) {
        for index in 0..self.tets.len() {
            if shape::tet_volume(&self.corners(&self.tets[index])) < 0.0 {
                self.tets[index].swap(2, 3);
                self.reversed_count += 1;
            }
        }
        for index in 0..self.hexes.len() {
            if shape::hex_volume(&self.corners(&self.hexes[index])) < 0.0 {
                self.hexes[index].rotate_left(4);
                self.reversed_count += 1;
            }
        }
    }
}

pub(super) fn check_positions(noun: &str, positions: &[[f64; 3]]) -> Result<()> {
    positions.iter().enumerate().try_for_each(|(index, position)| {
        check_vector("position", *position, MAX_COORDINATE)
            .map_err(|error| error.at(format_args!("{noun} {index}")))
    })
}

pub(super) fn check_indices<const N: usize>(
    parameter: &'static str,
    elements: &[[u32; N]],
    node_count: usize,
    [noun, plural]: [&str; 2],
) -> Result<()> {
    let indices = elements.as_flattened();
    match indices.iter().position(|&node| node as usize >= node_count) {
        None => Ok(()),
        Some(at) => Err(Error::invalid(
            parameter,
            format_args!("entry {} uses {noun} {}, but there are {node_count} {plural}", at / N, indices[at]),
        )),
    }
}
