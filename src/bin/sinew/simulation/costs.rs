//! The stages of a step and the parts of a world's memory, by the names that the report and the viewer give them.

use std::time::Duration;

use sinew::{Memory, Timings};

/// A name, and how to read it from the library's record.
type Field<Record, Value> = (&'static str, fn(&Record) -> Value);

pub const STAGES: &[Field<Timings, Duration>] = &[
    ("input", |timings| timings.input),
    ("predict", |timings| timings.predict),
    ("meet", |timings| timings.meet),
    ("solve", |timings| timings.solve),
    ("report", |timings| timings.report),
    ("skin", |timings| timings.skin),
];

/// In bytes.
pub const MEMORY: &[Field<Memory, usize>] = &[
    ("assets", |memory| memory.assets),
    ("bodies", |memory| memory.bodies),
    ("colliders", |memory| memory.colliders),
    ("contacts", |memory| memory.contacts),
    ("other", |memory| memory.other),
    ("total", |memory| memory.total),
];

/// Wall time in s, for each of the [`STAGES`].
#[derive(Clone, Copy, Default)]
pub struct StageTimes(pub [f64; STAGES.len()]);

impl StageTimes {
    pub fn add(&mut self, timings: &Timings) {
        self.0.iter_mut().zip(STAGES).for_each(|(sum, (_, read))| *sum += read(timings).as_secs_f64());
    }

    pub fn since(self, earlier: Self) -> Self {
        Self(std::array::from_fn(|stage| self.0[stage] - earlier.0[stage]))
    }

    pub fn total(self) -> f64 {
        self.0.iter().sum()
    }
}
