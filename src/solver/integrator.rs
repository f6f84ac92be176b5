//! The time integrators, and Rayleigh damping.
//!
//! BDF2 and backward Euler have the form `v′ = (x′ − x − c Δx) / (γh)` and `M (v′ − v − c Δv) / (γh) = f(x′, v′)`,
//! where `Δ` is the change over the last step. BDF2 has `c = 1/3, γ = 2/3`, and backward Euler `c = 0, γ = 1`.
//!
//! The other two have `v′ = 2 (x′ − x) / h − v`. Midpoint takes half a step of backward Euler and goes as far again.
//! Newmark takes the mean of the accelerations at both ends of the step.

use super::Model;
use super::strides::Pace;
use crate::error::{Result, check_range};

/// The inertia of a static body, against the square of its lowest frequency.
const TRACE: f64 = 1e-10;

/// How far stretch spreads through a slack body in one step, against its radius. Less, and it would sag in jerks. A
/// rope has few nodes, and may be as stiff as the second.
const SLACK_REACHES: [f64; 2] = [0.7, 3.0];

/// How a body moves from one step to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Integrator {
    /// Second-order backward differences. It keeps the motion that the step can resolve.
    #[default]
    Bdf2,
    /// Backward Euler. It loses energy quickly, and more at longer steps.
    Euler,
    /// Implicit midpoint. It keeps energy and angular momentum, so a body rings on.
    ///
    /// A body takes BDF2 steps while it touches something, or if its energy has grown from nothing.
    Midpoint,
    /// Newmark's average acceleration. It keeps energy, and gives way to BDF2 as [`Self::Midpoint`] does.
    Newmark,
}

/// The form of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Multistep,
    Midpoint,
    Newmark,
    Static,
}

/// Rayleigh damping, `C = mass · M + stiffness · K`.
///
/// A vibration of `ω` rad/s gets the damping ratio `(mass / ω + stiffness · ω) / 2`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Damping {
    /// In 1/s. Like air, it slows all motion, a fall too.
    pub mass: f64,
    /// In s. It slows only deformation.
    pub stiffness: f64,
}

impl Damping {
    pub(crate) fn check(&self) -> Result<()> {
        check_range("damping.mass", self.mass, 0.0..=1e9, "in 1/s: 1 is gentle")?;
        check_range("damping.stiffness", self.stiffness, 0.0..=1e3, "in s: 0.01 is strong")
    }
}

/// The constants of a body's step.
#[derive(Clone, Copy, Debug)]
pub struct Scheme {
    pub rule: Rule,
    /// `h`.
    pub step: f64,
    /// `c`.
    pub lead: f64,
    /// `γh`.
    pub stage: f64,
    /// `a`: what multiplies the mass in the step's Hessian.
    pub inertia: f64,
    /// What stiffness damping adds to the Hessian, in units of the stiffness.
    pub viscosity: f64,
    /// The share of its stiffness that a slack thin body is solved with. Otherwise one.
    pub softening: f64,
}

impl Scheme {
    pub fn new(integrator: Integrator, damping: Damping, step: f64) -> Self {
        let (rule, lead, share) = match integrator {
            Integrator::Bdf2 => (Rule::Multistep, 1.0 / 3.0, 1.0 - 1.0 / 3.0),
            Integrator::Euler => (Rule::Multistep, 0.0, 1.0),
            Integrator::Midpoint => (Rule::Midpoint, 0.0, 0.5),
            Integrator::Newmark => (Rule::Newmark, 0.0, 0.5),
        };
        let stage = share * step;
        let (inertia, viscosity) = ((1.0 / stage + damping.mass) / stage, damping.stiffness / stage);
        Self { rule, step, lead, stage, inertia, viscosity, softening: 1.0 }
    }

    /// No momentum and no damping. A trace of inertia stays, so that loads can be written as a target as in any step.
    pub fn statics(model: &Model, step: f64) -> Self {
        Self {
            rule: Rule::Static,
            step,
            lead: 0.0,
            stage: step,
            inertia: TRACE * model.softest_bend,
            viscosity: 0.0,
            softening: 1.0,
        }
    }

    /// How much of the last step's motion the first guess repeats.
    pub fn span(&self) -> f64 {
        match self.rule {
            Rule::Multistep | Rule::Newmark => 1.0,
            Rule::Midpoint => 0.5,
            Rule::Static => 0.0,
        }
    }

    /// `c` for the rate of strain.
    pub fn strain_lead(&self) -> f64 {
        if self.rule == Rule::Newmark { 0.5 } else { self.lead }
    }

    /// The same for a thin body while it is slack, if that would make it softer by much.
    pub fn slackened(&self, model: &Model) -> Option<Self> {
        let [least, most] =
            SLACK_REACHES.map(|reach| (reach * model.span).powi(2) * self.inertia / model.stretch_rate);
        let softening = if model.is_sheet() {
            least
        } else {
            Pace::affordable_softening(model, self.step).min(most).max(least)
        };
        (softening < 0.5 && model.is_floppy(self.inertia)).then_some(Self { softening, ..*self })
    }

    /// In 1/s.
    pub fn mass_damping(&self) -> f64 {
        (self.inertia * self.stage - self.stage.recip()).max(0.0)
    }

    /// What multiplies the stiffness in the step's Hessian.
    pub fn stiffening(&self) -> f64 {
        self.softening * (1.0 + self.viscosity)
    }

    /// The Hessian is `stiffening · (shift · M + K)`.
    pub fn shift(&self) -> f64 {
        self.inertia / self.stiffening()
    }
}
