//! Time: the fixed step, and the host's frames of any length.

use super::World;
use super::queries::Outline;
use super::statistics::Stopwatch;
use super::warnings::Warning;
use crate::error::{Result, check_range};
use crate::math::FloatMode;

/// A frame that falls short of a step by less than this share still takes it, as only rounding parts them.
const CLOCK_SLACK: f64 = 1e-6;

/// Where in the last step the host's reads lie.
#[derive(Clone, Copy, Default)]
pub(super) struct View {
    /// How far back from its end, in steps.
    pub lag: f64,
    /// Pins lie there too, unless they were moved since. Otherwise they are where the host has put them.
    pub pins_lag: bool,
}

/// How the host goes from one drawn frame to the next.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pace {
    Steps,
    Advances,
    /// It takes any number of steps, and draws only after `interpolate`.
    Interpolates {
        has_stepped: bool,
    },
}

impl World {
    /// Takes exactly one step. Reads then give the state at its end.
    ///
    /// It allocates only to hold more pairs, contacts or waiting events than ever before.
    pub fn step(&mut self) {
        let _mode = FloatMode::enter();
        self.begin_frame();
        self.take_whole_step(1.0, 1.0);
        (self.pending, self.view) = (0.0, View::default());
        self.end_frame(match self.pace {
            Pace::Interpolates { .. } => Pace::Interpolates { has_stepped: true },
            _ => Pace::Steps,
        });
    }

    /// Lets `elapsed` seconds pass, takes the steps that fall due, and returns how many.
    ///
    /// Positions are then read between the last two steps, one step behind the host's time, so that motion is
    /// smooth at any frame rate. To pause, pass zero: no body changes, and forces that
    /// were applied for the frame act for no time.
    pub fn advance(&mut self, elapsed: f64) -> Result<u32> {
        check_range("elapsed", elapsed, 0.0..=f64::MAX, "in s")?;
        let _mode = FloatMode::enter();
        self.begin_frame();
        let step = self.whole_step();
        if elapsed > 0.0 {
            let (mut collected, most) = (self.pending, step * f64::from(self.max_steps));
            if elapsed > most * (1.0 + CLOCK_SLACK) {
                self.warnings.give(Warning::DroppedTime(elapsed - most));
            }
            let mut pending = collected + elapsed.min(most);
            while pending >= step * (1.0 - CLOCK_SLACK) {
                self.take_whole_step(1.0 - collected / step, (step / pending).min(1.0));
                (collected, pending) = (0.0, (pending - step).max(0.0));
            }
            let share = if collected > 0.0 { 1.0 - collected / pending } else { 1.0 };
            self.bodies.values_mut().for_each(|body| body.loads.collect(share));
            self.pending = pending;
        }
        // Until a step is taken, reads stay where they were, as they must not go back in time.
        let steps = self.timings().steps;
        if steps > 0 || self.pace == Pace::Advances {
            self.view = View { lag: 1.0 - self.pending / step, pins_lag: false };
            self.end_frame(Pace::Advances);
        } else {
            self.end_frame(Pace::Steps);
        }
        Ok(steps)
    }

    /// Puts reads `fraction` of the way through the last step, from 0 to 1, for a host that calls [`Self::step`].
    ///
    /// Call it once for each frame that is drawn. From then on, and until an [`advance`](Self::advance), a skin's
    /// previous positions are those of the call before.
    pub fn interpolate(&mut self, fraction: f64) -> Result<()> {
        check_range("fraction", fraction, 0.0..=1.0, "the share of a step that has passed since the last")?;
        let _mode = FloatMode::enter();
        self.view = View { lag: 1.0 - fraction, pins_lag: true };
        self.show(Pace::Interpolates { has_stepped: false });
        Ok(())
    }

    fn begin_frame(&mut self) {
        self.stopwatch = Stopwatch::start();
        self.rigids.values_mut().for_each(|mirror| mirror.impulse.fill(0.0));
    }

    fn end_frame(&mut self, pace: Pace) {
        self.bodies.values_mut().for_each(|body| body.loads.end_frame());
        if self.events.has_begun_to_drop() {
            self.warnings.give(Warning::DroppedEvents);
        }
        self.show(pace);
        self.stopwatch.lap(|timings| &mut timings.skin);
    }

    /// Brings skins and outlines to the present view.
    fn show(&mut self, pace: Pace) {
        let [was_drawn, is_drawn] =
            [self.pace, pace].map(|pace| pace != Pace::Interpolates { has_stepped: true });
        let (view, mut any_skin) = (self.view, false);
        for body in self.bodies.values_mut().filter(|body| body.looks_different()) {
            body.outline.get_mut().into_iter().for_each(Outline::forget);
            any_skin |= body.asset.skin().is_some();
        }
        if any_skin {
            self.pool.for_each(self.bodies.values_mut(), &mut self.scratches, |body, _| {
                if body.looks_different() && body.asset.skin().is_some() {
                    body.show(view, was_drawn);
                }
            });
        }
        for body in self.bodies.values_mut() {
            body.frames_asleep =
                if body.rest.is_asleep() { body.frames_asleep.saturating_add(is_drawn.into()) } else { 0 };
        }
        self.pace = pace;
    }
}
