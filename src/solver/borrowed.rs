//! The factors of a whole body, in use by what it has torn into (Liu).
//!
//! Each node answers as the one that it came from, as if the crack were still closed. A node on the crack also gives by
//! itself, which is what lets the crack open.

use std::sync::Arc;

use super::Factors;
use crate::heap::heap;
use crate::math::{Field, Pack};

pub struct Borrowed {
    pub(super) source: Arc<Factors>,
    /// Of the source's body.
    pub(super) node_count: usize,
    /// For each node, the source's, and whether it lies on a crack.
    homes: Vec<(u32, bool)>,
}

heap!(Borrowed: homes);

impl Factors {
    /// For a piece of a body of `node_count` nodes. `nodes` gives for each of the piece's own the node that it was,
    /// and whether that has been split.
    pub fn lent(self: &Arc<Self>, node_count: usize, nodes: &[(u32, bool)], held: &[u32]) -> Arc<Self> {
        let nodes = nodes.iter().copied();
        let borrowed = match &self.borrowed {
            None => Borrowed { source: Arc::clone(self), node_count, homes: nodes.collect() },
            Some(Borrowed { source, node_count, homes }) => {
                let home = |(node, is_split): (u32, bool)| {
                    (homes[node as usize].0, homes[node as usize].1 || is_split)
                };
                Borrowed {
                    source: Arc::clone(source),
                    node_count: *node_count,
                    homes: nodes.map(home).collect(),
                }
            }
        };
        Arc::new(Self { borrowed: Some(borrowed), held: held.to_vec(), ..Self::default() })
    }
}

impl Borrowed {
    /// `compliances` are the piece's own, for a stiffness that is `stiffening` times that in the factor.
    pub(super) fn solve(
        &self,
        (compliances, stiffening): (&[Pack], f64),
        field: &mut Field,
        wide: &mut Field,
        solve: impl FnOnce(&mut Field),
    ) {
        wide.clear();
        for (force, &(home, _)) in field.nodes().iter().zip(&self.homes) {
            let sum = &mut wide.nodes_mut()[home as usize];
            *sum = std::array::from_fn(|axis| sum[axis] + force[axis]);
        }
        solve(wide);
        let compliances: &[f32] = bytemuck::cast_slice(compliances);
        for ((value, &(home, is_split)), &compliance) in
            field.nodes_mut().iter_mut().zip(&self.homes).zip(compliances)
        {
            let (own, shared) =
                (f32::from(is_split) * compliance * stiffening as f32, wide.nodes()[home as usize]);
            *value = if compliance > 0.0 {
                std::array::from_fn(|axis| shared[axis] + own * value[axis])
            } else {
                [0.0; 4]
            };
        }
    }
}
