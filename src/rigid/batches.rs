//! Packing constraints into lanes, so that no two in a batch move the same body.

use crate::heap::heap;
use crate::math::LANES;

const COLOURS: usize = u64::BITS as usize;

pub struct Batches<B> {
    pub all: Vec<B>,
    /// For each body, a bit for each colour that it has a constraint of.
    colours: Vec<u64>,
    /// For each colour, the batch that is being filled and its next lane.
    open: [(usize, usize); COLOURS + 1],
}

heap!([B] Batches<B>: all, colours);

impl<B> Default for Batches<B> {
    fn default() -> Self {
        Self { all: Vec::new(), colours: Vec::new(), open: [(0, LANES); COLOURS + 1] }
    }
}

impl<B: Default> Batches<B> {
    /// What is added next shares no batch with what came before.
    pub fn begin(&mut self, body_count: usize) {
        self.colours.clear();
        self.colours.resize(body_count, 0);
        self.open.fill((0, LANES));
    }

    /// The batch and the lane for a constraint that moves these bodies.
    pub fn add(&mut self, moved: [Option<u32>; 2]) -> (&mut B, usize) {
        let moved = moved.into_iter().flatten().map(|body| body as usize);
        let colour = moved.clone().fold(0, |taken, body| taken | self.colours[body]).trailing_ones();
        moved.for_each(|body| self.colours[body] |= 1_u64.unbounded_shl(colour));
        let (batch, lane) = &mut self.open[colour as usize];
        // A body that has all the colours gets a batch for each further constraint.
        if *lane == LANES || colour as usize == COLOURS {
            (*batch, *lane) = (self.all.len(), 0);
            self.all.push(B::default());
        }
        *lane += 1;
        (&mut self.all[*batch], *lane - 1)
    }
}
