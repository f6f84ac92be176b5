//! What a step tells the host's log. A fault that lasts is told now and then, and not in every frame.

use super::BodyId;
use crate::limits::MAX_EVENTS;
use crate::log::{Log, LogLevel};

/// After a warning, no other of its kind is given for this many steps.
const QUIET_STEPS: u32 = 300;

#[derive(Clone, Copy)]
pub(super) enum Warning {
    /// So many seconds.
    DroppedTime(f64),
    DroppedEvents,
    Diverged(BodyId),
    /// After so many iterations.
    Unconverged(BodyId, u32),
    /// At so many pieces.
    TearingStopped(BodyId, u32),
}

pub(super) struct Warnings {
    pub log: Option<Log>,
    /// For each kind, the steps until it may be given again.
    waits: [u32; 5],
}

impl Warnings {
    pub fn new(log: Option<Log>) -> Self {
        Self { log, waits: [0; 5] }
    }

    pub fn count_step(&mut self) {
        self.waits = self.waits.map(|wait| wait.saturating_sub(1));
    }

    pub fn give(&mut self, warning: Warning) {
        let Some(log) = &self.log else { return };
        let mut tell = |kind: usize, message: std::fmt::Arguments<'_>| {
            if self.waits[kind] == 0 {
                self.waits[kind] = QUIET_STEPS;
                log.write(LogLevel::Warning, message);
            }
        };
        match warning {
            Warning::DroppedTime(seconds) => tell(
                0,
                format_args!(
                    "a frame was longer than max_steps steps, so {seconds:.3e} s of it were dropped"
                ),
            ),
            Warning::DroppedEvents => {
                tell(1, format_args!("{MAX_EVENTS} events wait to be polled, so the oldest are dropped"));
            }
            Warning::Diverged(body) => tell(
                2,
                format_args!(
                    "body {} and all that touch it diverged, and were stopped (try a shorter step or less force)",
                    body.to_bits()
                ),
            ),
            Warning::TearingStopped(body, pieces) => {
                tell(
                    4,
                    format_args!("body {} tears no further, as its max_pieces is {pieces}", body.to_bits()),
                );
            }
            Warning::Unconverged(body, iterations) => tell(
                3,
                format_args!(
                    "body {} did not converge in {iterations} iterations, and keeps the best shape found (allow more, or load it less)",
                    body.to_bits()
                ),
            ),
        }
    }
}
