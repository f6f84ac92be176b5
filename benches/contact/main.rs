//! What contacts cost: Lewin's figures 5.4 and 5.5, and the growth with the number of bodies.
//!
//! Run it with `cargo bench --bench contact`. The factor is private, so its source is compiled in.
#![allow(dead_code, unused_imports, clippy::wrong_self_convention)]

#[path = "../../src/element/mod.rs"]
mod element;
#[path = "../../src/error.rs"]
mod error;
#[path = "../../src/heap.rs"]
mod heap;
#[path = "../../src/limits.rs"]
mod limits;
#[path = "../../src/linalg/mod.rs"]
mod linalg;
#[path = "../../src/material/mod.rs"]
mod material;
#[path = "../../src/math/mod.rs"]
mod math;
#[path = "../../src/mesh/mod.rs"]
mod mesh;

mod crowd;
mod impact;
mod preconditioner;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    preconditioner::run()?;
    impact::run()?;
    crowd::run()
}
