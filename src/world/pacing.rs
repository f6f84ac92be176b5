//! Adaptive steps (Martín, section 4.4): the host's step is cut into more parts or fewer, as time or need allows.
//!
//! The count doubles or halves, so that every body can have its factors ready for each length.

use std::time::{Duration, Instant};

use super::{World, WorldDesc};

/// Parts are doubled only if the last step took less than this share of the budget.
const ROOM_TO_DOUBLE: f64 = 0.4;
/// Without a budget, they are halved after this many steps in which every island converged.
const EASY_STEPS: u32 = 30;

pub(super) struct Pacing {
    pub max_substeps: u32,
    /// A step has two to the power of this many parts.
    pub level: usize,
    /// The level of the coming step.
    next: usize,
    budget: Option<Duration>,
    /// An island has run into its cap in this step.
    pub was_hard: bool,
    easy_steps: u32,
}

impl Pacing {
    pub fn new(desc: &WorldDesc) -> Self {
        let budget = desc.step_budget.map(Duration::from_secs_f64);
        Self { max_substeps: desc.max_substeps, level: 0, next: 0, budget, was_hard: false, easy_steps: 0 }
    }

    /// The level for the step after one that took `time`.
    fn next_level(&mut self, time: Duration) -> usize {
        let was_hard = std::mem::take(&mut self.was_hard);
        self.easy_steps = if was_hard { 0 } else { self.easy_steps % EASY_STEPS + 1 };
        let (wants_more, wants_fewer) = match self.budget {
            Some(budget) => (time < budget.mul_f64(ROOM_TO_DOUBLE), time > budget),
            None => (was_hard, self.easy_steps == EASY_STEPS),
        };
        (self.level + usize::from(wants_more))
            .saturating_sub(wants_fewer.into())
            .min(self.max_substeps.ilog2() as usize)
    }
}

impl World {
    fn substeps(&self) -> u32 {
        1 << self.pacing.level
    }

    /// The host's, in s.
    pub(super) fn whole_step(&self) -> f64 {
        self.step * f64::from(self.substeps())
    }

    /// As [`Self::take_step`], for the host's step.
    pub(super) fn take_whole_step(&mut self, load_share: f64, pin_share: f64) {
        self.stopwatch.timings.steps += 1;
        if self.pacing.max_substeps == 1 {
            return self.take_step(load_share, pin_share);
        }
        self.change_level(self.pacing.next);
        for motion in self.bodies.values_mut().map(|body| &mut body.motion) {
            motion.origin.iter_mut().for_each(|origin| origin.copy_from(&motion.now));
        }
        let (started, count) = (Instant::now(), f64::from(self.substeps()));
        for part in (0..self.substeps()).map(f64::from) {
            self.take_step(
                if part == 0.0 { load_share } else { 0.0 },
                pin_share / (count - part * pin_share),
            );
        }
        self.pacing.next = self.pacing.next_level(started.elapsed());
    }

    fn change_level(&mut self, level: usize) {
        if level != self.pacing.level {
            let (whole, last) = (self.whole_step(), self.step);
            self.pacing.level = level;
            self.step = whole / f64::from(self.substeps());
            for body in self.bodies.values_mut() {
                body.motion.change_step(last, self.step / last);
                body.plan.level = level;
                if body.plan.slack_softening().is_none() {
                    body.history.drop_preload();
                }
                body.resize();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_budget_is_filled_and_then_kept() {
        let desc = WorldDesc { max_substeps: 16, step_budget: Some(0.01), ..WorldDesc::default() };
        let mut pacing = Pacing::new(&desc);
        let mut run = |microseconds: u64| {
            (0..10).for_each(|_| {
                pacing.level = pacing.next_level(Duration::from_micros(microseconds << pacing.level))
            });
            1 << pacing.level
        };
        assert_eq!([1100, 4000, 10, 50_000].map(&mut run), [4, 2, 16, 1]);
    }
}
