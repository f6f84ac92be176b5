//! How the wall clock becomes solver steps.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crate::failure::Result;
use crate::simulation::Simulation;
use crate::simulation::costs::StageTimes;

/// Stepping stops for a picture after this long, so a slow scene runs in slow motion under a live panel.
const BUDGET: Duration = Duration::from_millis(25);
/// A longer wait between pictures, as when the window was hidden, is not made up. In s.
const LONGEST_WAIT: f64 = 0.1;
/// How many samples are kept.
pub const HISTORY: usize = 120;

pub struct Playback {
    pub is_paused: bool,
    /// Simulated seconds to a real one.
    pub speed: f64,
    /// The share of the last step that is shown.
    fraction: f64,
    last_picture: Instant,
    /// The real time since the last sample, in s.
    waited: f64,
    /// One for each picture that took a step, oldest first.
    pub history: VecDeque<Sample>,
}

pub struct Sample {
    pub stages: StageTimes,
    pub steps: u32,
    /// In s.
    simulated: f64,
    real: f64,
}

#[derive(Clone, Copy)]
pub enum Stride {
    Frame,
    SolverStep,
}

impl Playback {
    pub fn new(is_paused: bool) -> Self {
        let (last_picture, history) = (Instant::now(), VecDeque::new());
        Self { is_paused, speed: 1.0, fraction: 1.0, last_picture, waited: 0.0, history }
    }

    pub fn toggle(&mut self) {
        (self.is_paused, self.last_picture) = (!self.is_paused, Instant::now());
    }

    /// For a simulation that has just been made.
    pub fn rewind(&mut self) {
        *self = Self { speed: self.speed, ..Self::new(self.is_paused) };
    }

    /// Takes the steps that have fallen due, and tells whether what is shown has changed.
    pub fn advance(&mut self, simulation: &mut Simulation) -> Result<bool> {
        let now = Instant::now();
        let waited = (now - std::mem::replace(&mut self.last_picture, now)).as_secs_f64();
        if self.is_paused {
            // A pause shows the end of a step, where stresses and contacts are measured.
            let was_between = std::mem::replace(&mut self.fraction, 1.0) < 1.0;
            return if was_between { simulation.read_back_at(1.0).map(|()| true) } else { Ok(false) };
        }
        self.waited += waited;
        let due = self.fraction + waited.min(LONGEST_WAIT) * self.speed / simulation.tick().length();
        let wanted = (due.ceil() - 1.0) as u32;
        let taken =
            self.step_while(simulation, |taken, _| taken < wanted && (taken == 0 || now.elapsed() < BUDGET))?;
        self.fraction = (due - f64::from(taken)).min(1.0);
        simulation.read_back_at(self.fraction).map(|()| true)
    }

    /// Pauses, and goes on by one `stride`.
    pub fn step(&mut self, simulation: &mut Simulation, stride: Stride) -> Result<()> {
        (self.is_paused, self.fraction, self.waited) = (true, 1.0, 0.0);
        self.step_while(simulation, |taken, simulation| {
            taken == 0 || matches!(stride, Stride::Frame) && simulation.is_within_frame()
        })?;
        simulation.read_back_at(1.0)
    }

    /// The simulated seconds to a real one of late, if it is running.
    pub fn pace(&self) -> Option<f64> {
        let recent = self.history.iter().rev().take(HISTORY / 4).filter(|sample| sample.real > 0.0);
        let (simulated, real) = recent.fold((0.0, 0.0), |sum, it| (sum.0 + it.simulated, sum.1 + it.real));
        (!self.is_paused && real > 0.0).then(|| simulated / real)
    }

    /// `goes_on` is given the count of steps so far, which is also returned.
    fn step_while(
        &mut self,
        simulation: &mut Simulation,
        goes_on: impl Fn(u32, &Simulation) -> bool,
    ) -> Result<u32> {
        let (before, mut steps) = (simulation.stage_times(), 0);
        while goes_on(steps, simulation) {
            simulation.step(drop)?;
            steps += 1;
        }
        if steps > 0 {
            if self.history.len() == HISTORY {
                self.history.pop_front();
            }
            self.history.push_back(Sample {
                stages: simulation.stage_times().since(before),
                steps,
                simulated: f64::from(steps) * simulation.tick().length(),
                real: std::mem::take(&mut self.waited),
            });
        }
        Ok(steps)
    }
}
