//! Tears and cuts: from the joints that break to the assets of the pieces.
//!
//! Two elements that share a facet have a *joint*. A node is split once the broken joints part the elements around
//! it, so no matter is lost and no element changes its shape.

mod clipping;
mod joints;
mod numbering;
mod skins;

pub use self::joints::{Joint, Seams};
use self::numbering::Numbering;
use super::{Asset, Descent, Parts};
use crate::element::Formulation;
use crate::error::Result;
use crate::skin::Tie;
use crate::solver::FactorCache;

/// What a body tears into. The first has the nodes of the body before, in their places, and then new ones.
pub struct Piece {
    pub asset: Asset,
    pub seams: Seams,
    /// For each of its nodes and elements, the one that it was.
    pub nodes: Vec<u32>,
    pub elements: Vec<u32>,
}

pub struct Torn {
    pub pieces: Vec<Piece>,
    /// For each node of the body before: the piece and the node there that take over what held it.
    pub heirs: Vec<(u32, u32)>,
    /// For each of those nodes, whether it has become several.
    pub is_split: Vec<bool>,
}

pub enum Tear {
    /// The joints are broken, but the elements around every node still hang together.
    Hidden(Seams),
    Open(Torn),
    TooManyPieces,
}

impl Asset {
    /// Breaks `joints`, and makes at most `most_pieces`. The part whose nodes have the most `hold` comes first, or the largest.
    pub(crate) fn tear(
        &self,
        seams: &Seams,
        joints: &[Joint],
        hold: &[f64],
        most_pieces: usize,
    ) -> Result<Tear> {
        let mut seams = seams.with(joints);
        let Some(numbering) = Numbering::new(self, &seams, joints, hold) else {
            return Ok(Tear::Hidden(seams));
        };
        if numbering.pieces.len() > most_pieces {
            return Ok(Tear::TooManyPieces);
        }
        let opened = seams.open(|joint| numbering.are_apart(self.mesh(), joint));
        let mut skins = self
            .skin_data()
            .map(|skin| skins::split(self, skin, &numbering, &opened))
            .transpose()?
            .map(Vec::into_iter);
        let (mesh, descent, mut pieces) = (self.mesh(), &self.0.descent, Vec::new());
        for (index, [nodes, elements]) in numbering.pieces.iter().enumerate() {
            let positions = nodes.iter().map(|&node| mesh.nodes()[node as usize]).collect();
            let fibres = elements
                .iter()
                .filter_map(|&element| self.formulation().fibres.get(element as usize))
                .copied()
                .collect();
            let (skin, triangles) = skins.as_mut().and_then(Iterator::next).unzip();
            let through = |earlier: &[u32], own: &[u32]| {
                own.iter().map(|&at| *earlier.get(at as usize).unwrap_or(&at)).collect()
            };
            let parts = Parts {
                mesh: mesh.part(positions, elements, |element, corner| numbering.corners[element][corner]),
                materials: self.materials().to_vec(),
                formulation: Formulation { fibres, ..self.formulation().clone() },
                skin,
                shell: None,
                subspace: None,
                bone_count: if index == 0 { self.bone_count() } else { 0 },
                ties: if index == 0 { self.ties_of(nodes, &numbering.heirs) } else { Vec::new() },
                factors: FactorCache::default(),
                descent: Descent {
                    span: self.model().span,
                    nodes: through(&descent.nodes, nodes),
                    triangles: through(&descent.triangles, &triangles.unwrap_or_default()),
                },
            };
            let seams = seams.among(elements);
            pieces.push(Piece {
                asset: Self(parts.assemble()?.into()),
                seams,
                nodes: nodes.clone(),
                elements: elements.clone(),
            });
        }
        Ok(Tear::Open(Torn { pieces, heirs: numbering.heirs, is_split: numbering.is_split }))
    }

    /// Those of the first piece.
    fn ties_of(&self, nodes: &[u32], heirs: &[(u32, u32)]) -> Vec<Tie> {
        let tie = |(node, &source): (u32, &u32)| {
            let at = self.ties().binary_search_by_key(&source, |tie| tie.node).ok()?;
            (heirs[source as usize].0 == 0).then_some(Tie { node, ..self.ties()[at] })
        };
        (0..).zip(nodes).filter_map(tie).collect()
    }
}
