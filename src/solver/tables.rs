//! What only some solvers need to know of an asset. Each table is built for the first body that does.

use std::sync::OnceLock;

use super::Method;
use super::position_based::Colours;
use crate::element::{RestElements, Stencils, corner_pairs};
use crate::heap::heap;
use crate::linalg::Edges;

const PREPARED: &str = "a body's tables are built before its first step";

#[derive(Default)]
pub struct Tables {
    stencils: OnceLock<Stencils>,
    edges: OnceLock<Edges>,
    colours: OnceLock<Colours>,
}

heap!(Tables: stencils, edges, colours);

impl Tables {
    pub fn prepare(&self, method: &Method, node_count: usize, elements: impl Fn() -> RestElements) {
        if method.assembles() {
            let stencils = self.stencils(&elements);
            self.edges.get_or_init(|| Edges::new(node_count, || corner_pairs(stencils)));
        }
        if method.sweeps() {
            self.colours.get_or_init(|| Colours::new(&elements()));
        }
    }

    pub fn stencils(&self, elements: impl FnOnce() -> RestElements) -> &Stencils {
        self.stencils.get_or_init(|| Stencils::new(&elements()))
    }

    pub(super) fn assembly(&self) -> (&Stencils, &Edges) {
        self.stencils.get().zip(self.edges.get()).expect(PREPARED)
    }

    pub(super) fn colours(&self) -> &Colours {
        self.colours.get().expect(PREPARED)
    }
}
