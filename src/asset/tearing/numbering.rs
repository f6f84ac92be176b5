//! Splitting the nodes on a crack, and sorting what is left into pieces.

use std::collections::{BTreeMap, BTreeSet};

use super::joints::{Joint, Seams, shared_nodes};
use crate::asset::Asset;
use crate::linalg::Sets;
use crate::mesh::VolumeMesh;

const NONE: u32 = u32::MAX;

/// Where all of a body goes. The lists are over its nodes or its elements.
pub struct Numbering {
    /// For each piece, the nodes and the elements that its own were.
    pub pieces: Vec<[Vec<u32>; 2]>,
    /// Each element's piece, and its nodes there.
    pub element_pieces: Vec<u32>,
    pub corners: Vec<[u32; 8]>,
    /// Each node's first piece, and its number there.
    pub heirs: Vec<(u32, u32)>,
    pub is_split: Vec<bool>,
}

impl Numbering {
    /// `None` if no node of `joints` splits. `hold` is as for [`Asset::tear`].
    pub fn new(asset: &Asset, seams: &Seams, joints: &[Joint], hold: &[f64]) -> Option<Self> {
        let (mesh, count) = (asset.mesh(), asset.mesh().nodes().len());
        let mut corners: Vec<[u32; 8]> = mesh
            .elements()
            .map(|nodes| std::array::from_fn(|at| *nodes.get(at).unwrap_or(&nodes[0])))
            .collect();
        let sources = split_nodes(asset, seams, joints, &mut corners);
        if sources.len() == count {
            return None;
        }
        let mut is_split = vec![false; count];
        sources[count..].iter().for_each(|&node| is_split[node as usize] = true);
        let (element_pieces, piece_count) = sort_into_pieces(asset, &corners, &sources, (&is_split, hold));

        let mut node_pieces = vec![0; sources.len()];
        let mut pieces: Vec<[Vec<u32>; 2]> = vec![Default::default(); piece_count];
        for (element, (nodes, &piece)) in (0..).zip(corners.iter().zip(&element_pieces)) {
            nodes.iter().for_each(|&node| node_pieces[node as usize] = piece);
            pieces[piece as usize][1].push(element);
        }
        pieces[0][0].extend(0..count as u32);
        let mut heirs = vec![(NONE, 0); count];
        let number = |(&source, piece): (&u32, u32)| {
            let (heir, nodes) = (&mut heirs[source as usize], &mut pieces[piece as usize][0]);
            let number =
                if piece == 0 && heir.0 != 0 { source } else { (nodes.len() as u32, nodes.push(source)).0 };
            if piece < heir.0 {
                *heir = (piece, number);
            }
            number
        };
        let numbers: Vec<u32> = sources.iter().zip(node_pieces).map(number).collect();
        corners.as_flattened_mut().iter_mut().for_each(|node| *node = numbers[*node as usize]);
        Some(Self { pieces, element_pieces, corners, heirs, is_split })
    }

    /// What an element's old `node` has become.
    pub fn node_in(&self, mesh: &VolumeMesh, element: u32, node: u32) -> u32 {
        self.corners[element as usize]
            [mesh.element(element as usize).iter().position(|&own| own == node).unwrap_or(0)]
    }

    pub fn are_apart(&self, mesh: &VolumeMesh, joint @ [a, b]: Joint) -> bool {
        self.element_pieces[a as usize] != self.element_pieces[b as usize]
            || shared_nodes(mesh, joint)
                .any(|node| self.node_in(mesh, a, node) != self.node_in(mesh, b, node))
    }
}

/// Gives each group of elements around a node a copy of its own. Returns the node that each was, the old ones first.
fn split_nodes(asset: &Asset, seams: &Seams, joints: &[Joint], corners: &mut [[u32; 8]]) -> Vec<u32> {
    let mut sources: Vec<u32> = (0..asset.mesh().nodes().len() as u32).collect();
    for node in joints.iter().flat_map(|&joint| shared_nodes(asset.mesh(), joint)).collect::<BTreeSet<_>>() {
        let around = asset.around().list(node as usize);
        let (mut groups, mut copies) = (Sets::new(around.len()), vec![node; around.len()]);
        for joint in asset.joints_at(node, seams, |_| true) {
            let [a, b] = joint.map(|element| around.partition_point(|&other| other < element) as u32);
            groups.join(a, b);
        }
        for (at, &element) in around.iter().enumerate().skip(1) {
            let first = groups.find(at as u32) as usize;
            copies[at] =
                if first == at { (sources.len() as u32, sources.push(node)).0 } else { copies[first] };
            corners[element as usize]
                .iter_mut()
                .filter(|own| **own == node)
                .for_each(|own| *own = copies[at]);
        }
    }
    sources
}

/// Returns each element's piece, and their count. A part that the crack has not touched, or that has no mass, stays in the first.
fn sort_into_pieces(
    asset: &Asset,
    corners: &[[u32; 8]],
    sources: &[u32],
    (is_split, hold): (&[bool], &[f64]),
) -> (Vec<u32>, usize) {
    let mut parts = Sets::new(sources.len());
    for (nodes, own) in corners.iter().zip(asset.mesh().elements()) {
        nodes[1..own.len()].iter().for_each(|&node| parts.join(nodes[0], node));
    }
    let on_crack = (0..).zip(sources).filter(|&(_, &source)| is_split[source as usize]);
    let mut worths: BTreeMap<u32, [f64; 2]> =
        on_crack.map(|(node, _)| (parts.find(node), [0.0; 2])).collect();
    for (node, &source) in (0..).zip(sources) {
        if let Some([held, mass]) = worths.get_mut(&parts.find(node)) {
            (*held, *mass) =
                (*held + hold[source as usize], *mass + asset.model().node_mass(source as usize));
        }
    }
    let mut has_matter = vec![false; sources.len()];
    for (element, nodes) in corners.iter().enumerate() {
        let known = &mut has_matter[parts.find(nodes[0]) as usize];
        *known = *known || !asset.mesh().is_flat(element);
    }
    let mut ranked: Vec<_> = worths.into_iter().filter(|&(part, _)| has_matter[part as usize]).collect();
    ranked.sort_by(|a, b| b.1[0].total_cmp(&a.1[0]).then(b.1[1].total_cmp(&a.1[1])));
    let mut pieces = vec![0; sources.len()];
    (0..).zip(&ranked).for_each(|(piece, &(part, _))| pieces[part as usize] = piece);
    (corners.iter().map(|nodes| pieces[parts.find(nodes[0]) as usize]).collect(), ranked.len().max(1))
}
