//! How a scene's times in seconds fall on the solver's steps.

use crate::failure::Result;
use crate::scene::value::{Table, Value};

/// One step of the run.
#[derive(Clone, Copy)]
pub struct Tick {
    index: f64,
    step: f64,
    /// The index and the length of the step before, whose length may differ.
    last: (f64, f64),
}

impl Tick {
    pub fn first(step: f64) -> Self {
        Self { index: 0.0, step, last: (-1.0, step) }
    }

    pub fn next(self) -> Self {
        Self { index: self.index + 1.0, last: (self.index, self.step), ..self }
    }

    /// The step of another length that starts at the same time, which must be a multiple of both.
    pub fn with_length(self, step: f64) -> Self {
        Self { index: (self.start() / step).round(), step, ..self }
    }

    pub fn length(self) -> f64 {
        self.step
    }

    pub fn start(self) -> f64 {
        self.index * self.step
    }

    pub(super) fn end(self) -> f64 {
        self.next().start()
    }

    /// Whether this is the step whose start is nearest to `time`.
    pub fn is_at(self, time: f64) -> bool {
        self.has_reached(time) && !self.had_reached(time)
    }

    /// Whether this is the step at `time`, or a later one.
    pub(super) fn has_reached(self, time: f64) -> bool {
        self.index >= (time / self.step).round()
    }

    /// Whether the step at `time` came before this one.
    pub(super) fn had_reached(self, time: f64) -> bool {
        self.last.0 >= (time / self.last.1).round()
    }

    /// Whether this is the step at the span's start, or a later one before that at its end.
    pub fn is_in(self, span: Span) -> bool {
        self.has_reached(span.from) && !self.has_reached(span.until)
    }

    /// The share of this step that lies within `span`.
    pub(super) fn share_in(self, span: Span) -> f64 {
        let share = (span.until / self.step).min(self.index + 1.0) - (span.from / self.step).max(self.index);
        // A span that ends with the previous step can reach into this one by round-off.
        if share > 1e-6 { share } else { 0.0 }
    }
}

/// A stretch of the run, in s.
#[derive(Clone, Copy)]
pub struct Span {
    pub from: f64,
    pub until: f64,
}

impl Span {
    /// From a table's `from` and `until`. Left out, they are the start and never.
    pub fn read(table: Table) -> Result<Self> {
        let from = table.optional("from", Value::time)?.unwrap_or(0.0);
        let later = |value: &Value| match value.time()? {
            until if until > from => Ok(until),
            _ => Err(value.refuse(format_args!("must be later than from = {from}"))),
        };
        Ok(Self { from, until: table.optional("until", later)?.unwrap_or(f64::INFINITY) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_time_falls_on_one_step_though_the_length_changes() {
        let (mut ticks, mut tick) = (Vec::new(), Tick::first(0.1));
        for substeps in [1, 8, 1, 3, 2, 1] {
            tick = tick.with_length(0.1 / f64::from(substeps));
            for _ in 0..substeps {
                ticks.push(tick);
                tick = tick.next();
            }
        }
        assert!((tick.start() - 0.6).abs() < 1e-12);
        for time in (0..500).map(|milliseconds| f64::from(milliseconds) / 1e3) {
            assert_eq!(ticks.iter().filter(|tick| tick.is_at(time)).count(), 1, "{time} s");
        }
    }
}
