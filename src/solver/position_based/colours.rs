//! The elements in batches of one colour, so that no two lanes of a batch move the same node.

use crate::element::{RestElement, RestElements, Stencil};
use crate::heap::heap;
use crate::math::{LANES, Pack};

pub struct Batch {
    pub stencil: Stencil,
    /// `1 / 2μV`.
    pub compliance: Pack,
    /// `1 / λV`, which is zero for an incompressible element.
    pub volume_compliance: Pack,
    /// One, or zero where `λ` is.
    pub keeps_volume: Pack,
}

heap!(Batch: stencil);

/// The hexes come first.
pub struct Colours {
    pub batches: Vec<Batch>,
    pub hex_batch_count: usize,
}

heap!(Colours: each batches);

impl Colours {
    pub fn new(rest: &RestElements) -> Self {
        let mut batches = batches_of(&rest.hexes, rest);
        let hex_batch_count = batches.len();
        batches.extend(batches_of(&rest.tets, rest));
        batches.shrink_to_fit();
        Self { batches, hex_batch_count }
    }
}

fn batches_of<const N: usize>(elements: &[RestElement<N>], rest: &RestElements) -> Vec<Batch> {
    let colours = colour(elements, rest.node_count);
    colours.iter().flat_map(|colour| colour.chunks(LANES)).map(|elements| batch(elements, rest)).collect()
}

/// Gives each element the first colour that none of its nodes has, 64 colours at a time.
fn colour<const N: usize>(elements: &[RestElement<N>], node_count: usize) -> Vec<Vec<&RestElement<N>>> {
    let (mut colours, mut waiting, mut taken) =
        (Vec::new(), elements.iter().collect::<Vec<_>>(), vec![0_u64; node_count]);
    while !waiting.is_empty() {
        let first = colours.len();
        colours.resize(first + u64::BITS as usize, Vec::new());
        waiting.iter().flat_map(|element| element.nodes).for_each(|node| taken[node as usize] = 0);
        waiting.retain(|&element| {
            let colour =
                element.nodes.iter().fold(0, |all, &node| all | taken[node as usize]).trailing_ones();
            if colour < u64::BITS {
                element.nodes.iter().for_each(|&node| taken[node as usize] |= 1 << colour);
                colours[first + colour as usize].push(element);
            }
            colour == u64::BITS
        });
    }
    colours
}

fn batch<const N: usize>(elements: &[&RestElement<N>], rest: &RestElements) -> Batch {
    let mut batch = Batch {
        stencil: Stencil::new(elements),
        compliance: Pack([1.0; LANES]),
        volume_compliance: Pack([1.0; LANES]),
        keeps_volume: Pack::default(),
    };
    for (lane, RestElement { stuff, volume, is_sliver, .. }) in elements.iter().copied().enumerate() {
        batch.compliance.0[lane] = (0.5 / (stuff.mu * volume)) as f32;
        if rest.materials[stuff.region as usize].is_incompressible() && !is_sliver {
            (batch.volume_compliance.0[lane], batch.keeps_volume.0[lane]) = (0.0, 1.0);
        } else if stuff.lambda > 1e-6 * stuff.mu {
            (batch.volume_compliance.0[lane], batch.keeps_volume.0[lane]) =
                ((stuff.lambda * volume).recip() as f32, 1.0);
        }
    }
    batch
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::element::Formulation;
    use crate::material::Material;
    use crate::mesh::VolumeMesh;

    #[test]
    fn a_fan_of_more_tets_than_one_round_has_colours_gets_one_each() {
        let rim = (0..100)
            .map(|step| f64::from(step) / 100.0 * std::f64::consts::TAU)
            .map(|at| [at.cos(), at.sin(), 0.0]);
        let nodes = rim.chain([[0.0, 0.0, -0.1], [0.0, 0.0, 0.1]]).collect();
        let mesh =
            VolumeMesh::new(nodes, (0..100).map(|at| [at, (at + 1) % 100, 100, 101]).collect(), vec![])
                .unwrap();
        let colours =
            Colours::new(&RestElements::new(&mesh, &[Material::default()], &Formulation::default()));
        assert!(colours.batches.iter().all(|batch| batch.stencil.volumes.0[1] == 0.0));
        assert_eq!(
            colours.batches.iter().map(|batch| batch.stencil.elements[0]).collect::<HashSet<_>>().len(),
            100
        );
    }
}
