//! A mesh of elements, checked once so that nothing after it need check again.

use nalgebra::Vector3;

use super::shape;
use crate::error::{Error, Result, check_count, check_range, check_vector};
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

/// What was put right in a mesh: elements turned round, vertices welded, and triangles left out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Repairs {
    pub reversed: usize,
    pub welded: usize,
    pub dropped: usize,
}

/// A body's matter, as nodes and the elements that join them: tets and then hexes, or a sheet's triangles, or segments.
#[derive(Clone, Debug, PartialEq)]
pub struct VolumeMesh {
    nodes: Vec<[f64; 3]>,
    tets: Vec<[u32; 4]>,
    hexes: Vec<[u32; 8]>,
    triangles: Vec<[u32; 3]>,
    segments: Vec<[u32; 2]>,
    radius: f64,
    element_regions: Vec<u32>,
    regions: Vec<Region>,
    fills: Vec<f32>,
    repairs: Repairs,
}

heap!(VolumeMesh: nodes, tets, hexes, triangles, segments, element_regions, regions, fills);

impl VolumeMesh {
    /// A mesh of one region, from node positions in metres and 0-based node indices.
    ///
    /// A hex lists four corners around one face, then the four across from them in the same order.
    /// Elements may have either orientation, and nodes that no element uses are allowed.
    pub fn new(nodes: Vec<[f64; 3]>, tets: Vec<[u32; 4]>, hexes: Vec<[u32; 8]>) -> Result<Self> {
        let mut mesh = Self { tets, hexes, ..Self::bare(nodes) }.checked("tet or hex")?;
        mesh.orient_elements();
        Ok(mesh)
    }

    /// Ropes or a net: round segments between nodes, with a `radius` in m.
    pub fn lines(nodes: Vec<[f64; 3]>, segments: Vec<[u32; 2]>, radius: f64) -> Result<Self> {
        check_range("radius", radius, 1e-7..=1e3, "in m: a washing line has 0.002")?;
        Self { segments, radius, ..Self::bare(nodes) }.checked("segment")
    }

    pub(crate) fn of_triangles(nodes: Vec<[f64; 3]>, triangles: Vec<[u32; 3]>) -> Result<Self> {
        Self { triangles, ..Self::bare(nodes) }.checked("triangle")
    }

    fn bare(nodes: Vec<[f64; 3]>) -> Self {
        let (tets, hexes, triangles, segments, element_regions, fills, repairs) = Default::default();
        Self {
            nodes,
            tets,
            hexes,
            triangles,
            segments,
            radius: 0.0,
            element_regions,
            regions: vec![Region::default()],
            fills,
            repairs,
        }
    }

    fn checked(self, kind: &str) -> Result<Self> {
        let (count, node_count) = (self.element_count(), self.nodes.len());
        check_count("nodes", node_count, MAX_NODES)?;
        check_count("elements", count, MAX_ELEMENTS)?;
        if count == 0 {
            return Err(Error::invalid(
                "elements",
                format_args!("are missing: a mesh needs at least one {kind}"),
            ));
        }
        check_positions("node", &self.nodes)?;
        check_indices("tets", &self.tets, node_count, ["node", "nodes"])?;
        check_indices("hexes", &self.hexes, node_count, ["node", "nodes"])?;
        check_indices("triangles", &self.triangles, node_count, ["node", "nodes"])?;
        check_indices("segments", &self.segments, node_count, ["node", "nodes"])?;
        Ok(Self { element_regions: vec![0; count], ..self })
    }

    /// A mesh of some of its `elements`, in increasing order. `node` gives the new node at each corner of each.
    pub(crate) fn part(
        &self,
        nodes: Vec<[f64; 3]>,
        elements: &[u32],
        node: impl Fn(usize, usize) -> u32,
    ) -> Self {
        let mut part = Self { radius: self.radius, regions: self.regions.clone(), ..Self::bare(nodes) };
        for element in elements.iter().map(|&element| element as usize) {
            let corner = |corner| node(element, corner);
            match self.element(element).len() {
                2 => part.segments.push(std::array::from_fn(corner)),
                3 => part.triangles.push(std::array::from_fn(corner)),
                4 => part.tets.push(std::array::from_fn(corner)),
                _ => part.hexes.push(std::array::from_fn(corner)),
            }
            part.element_regions.push(self.element_regions[element]);
            part.fills.extend(self.fills.get(element));
        }
        part
    }

    /// Adds nodes that are in no element.
    pub(crate) fn with_more_nodes(mut self, nodes: impl IntoIterator<Item = [f64; 3]>) -> Self {
        self.nodes.extend(nodes);
        self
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

    pub(crate) fn with_repairs(self, repairs: Repairs) -> Self {
        Self { repairs, ..self }
    }

    pub(crate) fn repairs(&self) -> Repairs {
        self.repairs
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

    /// The triangles of a sheet. Only an asset's mesh has any.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The segments of [lines](Self::lines).
    pub fn segments(&self) -> &[[u32; 2]] {
        &self.segments
    }

    /// Of the segments, in m.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    pub(crate) fn is_thin(&self) -> bool {
        self.tets.is_empty() && self.hexes.is_empty()
    }

    /// Its nodes.
    pub(crate) fn element(&self, index: usize) -> &[u32] {
        let tet = self.tets.get(index).map(|tet| &tet[..]);
        let thin =
            || self.triangles.get(index).map(|it| &it[..]).or(self.segments.get(index).map(|it| &it[..]));
        tet.or_else(thin).unwrap_or_else(|| &self.hexes[index - self.tets.len()])
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.element_count()).map(|index| self.element(index))
    }

    /// The mean of some nodes.
    pub(crate) fn middle(&self, nodes: &[u32]) -> Vector3<f64> {
        nodes.iter().map(|&node| Vector3::from(self.nodes[node as usize])).sum::<Vector3<f64>>()
            / nodes.len() as f64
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
        for &node in self.elements().flatten() {
            used[node as usize] = true;
        }
        (0..self.nodes.len() as u32).filter(|&node| used[node as usize]).collect()
    }

    /// The volume of its tets and hexes that is material, in m³.
    pub fn volume(&self) -> f64 {
        let tets = self.tets.iter().map(|tet| shape::tet_volume(&self.corners(tet)));
        let volumes = tets.chain(self.hexes.iter().map(|hex| shape::hex_volume(&self.corners(hex))));
        volumes.enumerate().map(|(element, volume)| volume * self.fill(element)).sum()
    }

    pub(crate) fn element_count(&self) -> usize {
        self.tets.len() + self.hexes.len() + self.triangles.len() + self.segments.len()
    }

    pub(crate) fn corners<const N: usize>(&self, element: &[u32; N]) -> [Vector3<f64>; N] {
        element.map(|node| self.nodes[node as usize].into())
    }

    /// `scale` is positive.
    pub(super) fn scaled(mut self, scale: f64) -> Result<Self> {
        self.nodes.as_flattened_mut().iter_mut().for_each(|coordinate| *coordinate *= scale);
        self.radius *= scale;
        check_positions("node", &self.nodes).map(|()| self)
    }

    fn orient_elements(&mut self) {
        for index in 0..self.tets.len() {
            if shape::tet_volume(&self.corners(&self.tets[index])) < 0.0 {
                self.tets[index].swap(2, 3);
                self.repairs.reversed += 1;
            }
        }
        for index in 0..self.hexes.len() {
            if shape::hex_volume(&self.corners(&self.hexes[index])) < 0.0 {
                self.hexes[index].rotate_left(4);
                self.repairs.reversed += 1;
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
