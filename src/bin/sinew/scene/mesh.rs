//! A body's asset, with what scenes and outputs need to know of its cells.

use sinew::{Asset, VolumeMesh};

use crate::geometry::{Bounds, Vector};

#[derive(Clone)]
pub struct Mesh {
    pub asset: Asset,
    /// The nodes that are traced, in increasing order.
    pub used_nodes: Vec<u32>,
    pub bounds: Bounds,
    /// Whether the skin's UVs count `v` up from a picture's bottom, as OBJ and PLY do.
    pub v_runs_up: bool,
}

impl Mesh {
    pub fn new(asset: Asset) -> Self {
        let (used_nodes, bounds) = (asset.mesh().used_nodes(), Bounds::of_mesh(asset.mesh()));
        Self { asset, used_nodes, bounds, v_runs_up: false }
    }

    pub fn cells(&self) -> &VolumeMesh {
        self.asset.mesh()
    }

    pub fn rest_position(&self, node: u32) -> Vector {
        self.cells().nodes()[node as usize].into()
    }

    /// Of the used ones, at rest.
    pub fn nearest_node(&self, point: Vector) -> u32 {
        let distance = |node: &u32| (self.rest_position(*node) - point).norm();
        self.used_nodes.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
    }

    pub fn element_count(&self) -> usize {
        self.cells().element_regions().len()
    }

    pub fn is_thin(&self) -> bool {
        self.cells().tets().is_empty() && self.cells().hexes().is_empty()
    }

    /// Each element's nodes: the tets and then the hexes, or the triangles, or the segments.
    pub fn elements(&self) -> impl Iterator<Item = &[u32]> {
        let cells = self.cells();
        fn slices<const N: usize>(elements: &[[u32; N]]) -> impl Iterator<Item = &[u32]> {
            elements.iter().map(|nodes| &nodes[..])
        }
        slices(cells.tets())
            .chain(slices(cells.hexes()))
            .chain(slices(cells.triangles()))
            .chain(slices(cells.segments()))
    }

    /// A used node's index among the used ones.
    pub fn point_of(&self, node: u32) -> usize {
        self.used_nodes.partition_point(|&used| used < node)
    }

    /// Of a value for every node, those of the used nodes.
    pub fn of_used<T>(&self, values: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        let mut used = self.used_nodes.iter().peekable();
        values.zip(0..).filter_map(move |(value, node)| used.next_if_eq(&&node).map(|_| value))
    }
}
