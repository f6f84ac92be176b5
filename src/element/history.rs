//! What a body's elements remember: their plastic strain, and the stretch that stands in for a slack one's stiffness.

use bytemuck::Pod;

use super::Elements;
use crate::heap::heap;
use crate::math::{LANES, Pack};

/// Each list has an entry for each batch, or is empty if no material has a use for it. Zero is no past.
#[derive(Clone, Default)]
pub struct History {
    /// Of tets and hexes: `Q − I`, where `F Q` is the elastic part of `F`.
    pub(super) cells: Vec<[[Pack; 3]; 3]>,
    /// How far each has flowed the way that it is now strained.
    pub(super) spent: Vec<Pack>,
    /// The hourglass modes that hexes have at rest.
    pub(super) modes: Vec<[[Pack; 3]; 4]>,
    /// The plastic strain, and the preload.
    pub(super) membranes: Vec<[[Pack; 3]; 2]>,
    /// The plastic fold.
    pub(super) hinges: Vec<Pack>,
    /// The preload.
    pub(super) links: Vec<Pack>,
}

heap!(History: cells, spent, modes, membranes, hinges, links);

/// Marks a spare lane, and an element that has gone.
pub const NO_ELEMENT: u32 = u32::MAX;

impl History {
    /// Makes room for what `elements` need, and keeps what it has.
    pub fn fit(&mut self, elements: &Elements) {
        if elements.yields && elements.thin.is_none() {
            self.cells.resize(elements.tets.len() + elements.hexes.len(), Default::default());
            self.spent.resize(self.cells.len(), Pack::default());
            self.modes.resize(elements.hexes.len(), Default::default());
        }
        if let Some(thin) = &elements.thin {
            self.membranes.resize(thin.membranes.len(), Default::default());
            self.hinges.resize(thin.hinges.len(), Pack::default());
            self.links.resize(thin.links.len(), Pack::default());
        }
    }

    pub fn drop_preload(&mut self) {
        self.membranes.iter_mut().for_each(|[_, preload]| *preload = Default::default());
        self.links.fill(Pack::default());
    }

    /// That of a piece, whose element `e` was the element `origins[e]` of the whole.
    pub fn of_piece(&self, whole: &Elements, piece: &Elements, origins: &[u32]) -> Self {
        let mut own = Self::default();
        let lanes = Lanes::new(&whole.ids, &piece.ids, |id| origins[id as usize]);
        let first_hexes = [whole.tets.len(), piece.tets.len()];
        (own.cells, own.spent) = (lanes.carry(&self.cells, [0; 2]), lanes.carry(&self.spent, [0; 2]));
        (own.modes, own.membranes) =
            (lanes.carry(&self.modes, first_hexes), lanes.carry(&self.membranes, [0; 2]));
        own.links = lanes.carry(&self.links, [0; 2]);
        if let (Some(whole), Some(piece)) = (&whole.thin, &piece.thin) {
            let lanes =
                Lanes::new(&whole.hinge_ids, &piece.hinge_ids, |id| 3 * origins[id as usize / 3] + id % 3);
            own.hinges = lanes.carry(&self.hinges, [0; 2]);
        }
        own.fit(piece);
        own
    }
}

/// For each lane of a piece's batches, the lane of the whole's that it was.
pub(super) struct Lanes(Vec<u32>);

impl Lanes {
    /// Lanes that share an id, as a hex's Gauss points do, follow each other.
    pub fn new(whole: &[u32], piece: &[u32], origin: impl Fn(u32) -> u32) -> Self {
        let count = whole.iter().filter(|&&id| id != NO_ELEMENT).max().map_or(0, |&id| id as usize + 1);
        let mut next = vec![NO_ELEMENT; count];
        for (lane, &id) in whole.iter().enumerate().rev().filter(|&(_, &id)| id != NO_ELEMENT) {
            next[id as usize] = lane as u32;
        }
        let take = |&id: &u32| match Some(id)
            .filter(|&id| id != NO_ELEMENT)
            .and_then(|id| next.get_mut(origin(id) as usize))
        {
            Some(lane) if *lane != NO_ELEMENT => std::mem::replace(lane, *lane + 1),
            _ => NO_ELEMENT,
        };
        Self(piece.iter().map(take).collect())
    }

    /// `batches` start at the first of `firsts` in the whole, and the result at the second in the piece.
    pub fn carry<T: Pod>(&self, batches: &[T], firsts: [usize; 2]) -> Vec<T> {
        if batches.is_empty() {
            return Vec::new();
        }
        let (lanes, width) = (&self.0[firsts[1] * LANES..], size_of::<T>() / size_of::<Pack>());
        let mut carried = vec![T::zeroed(); lanes.len() / LANES];
        let (from, to): (&[Pack], &mut [Pack]) =
            (bytemuck::cast_slice(batches), bytemuck::cast_slice_mut(&mut carried));
        for (new, &old) in lanes.iter().enumerate().filter(|&(_, &old)| old != NO_ELEMENT) {
            let old = old as usize - firsts[0] * LANES;
            (0..width).for_each(|at| {
                to[new / LANES * width + at].0[new % LANES] = from[old / LANES * width + at].0[old % LANES]
            });
        }
        carried
    }
}

/// One for each lane of the batches that hold these.
pub(super) fn padded(ids: impl Iterator<Item = usize>) -> Vec<u32> {
    let mut ids: Vec<u32> = ids.map(|id| id as u32).collect();
    ids.resize(ids.len().next_multiple_of(LANES), NO_ELEMENT);
    ids
}
