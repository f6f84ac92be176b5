//! Lists of indices stored end to end: the neighbours of each node, or the rows of each column.

use crate::heap::heap;

#[derive(Clone, Debug)]
pub struct Graph {
    /// List `i` is `entries[offsets[i]..offsets[i + 1]]`, in increasing order.
    pub(super) offsets: Vec<usize>,
    pub(super) entries: Vec<u32>,
}

heap!(Graph: offsets, entries);

impl Graph {
    /// `count` lists from the `(list, entry)` pairs that `pairs` gives, on each of two calls. Repeats are dropped.
    pub fn new<I: Iterator<Item = (u32, u32)>>(count: usize, pairs: impl Fn() -> I) -> Self {
        let mut ends = vec![0; count + 1];
        pairs().for_each(|(list, _)| ends[list as usize + 1] += 1);
        (0..count).for_each(|list| ends[list + 1] += ends[list]);
        let mut all = vec![0; ends[count]];
        pairs().for_each(|(list, entry)| {
            all[ends[list as usize]] = entry;
            ends[list as usize] += 1;
        });
        let mut graph = Self { offsets: vec![0], entries: Vec::new() };
        let mut start = 0;
        for &end in &ends[..count] {
            all[start..end].sort_unstable();
            graph.entries.extend(all[start..end].chunk_by(u32::eq).map(|run| run[0]));
            graph.offsets.push(graph.entries.len());
            start = end;
        }
        graph
    }

    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn list(&self, index: usize) -> &[u32] {
        &self.entries[self.offsets[index]..self.offsets[index + 1]]
    }

    /// The graph among the nodes `kept`, with `kept[i]` renamed to `i`.
    pub(super) fn renumbered(&self, kept: &[u32]) -> Self {
        let places = &places(kept, self.len());
        Self::new(kept.len(), || {
            kept.iter().zip(0..).flat_map(move |(&node, place)| {
                let neighbours = self.list(node as usize).iter().map(move |&other| places[other as usize]);
                neighbours.filter(|&other| other != ABSENT).map(move |other| (place, other))
            })
        })
    }
}

pub(super) const ABSENT: u32 = u32::MAX;

/// Where each of `count` nodes stands in `order`, or [`ABSENT`].
pub(super) fn places(order: &[u32], count: usize) -> Vec<u32> {
    let mut places = vec![ABSENT; count];
    order.iter().zip(0..).for_each(|(&node, place)| places[node as usize] = place);
    places
}
