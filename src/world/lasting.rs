//! What a step leaves in a body's material: dents, the tension of a thin body, and strain that will tear it.

use super::World;
use super::body::Body;
use crate::element::Aftermath;

/// A slack body becomes taut once its stand-in strain has had this RMS for so many steps, or twice this for one.
const TAUT_STRAIN: f64 = 0.07;
const TAUT_STEPS: u32 = 15;
/// It is slack again after so many steps in which that strain would have been below this share of that.
const SLACK_STEPS: u32 = 30;
const SLACK_SHARE: f64 = 0.6;
/// A body stays awake while any element flows faster than this, in 1/s.
const CREEPING: f64 = 1e-3;

impl World {
    /// For the bodies that have just been stepped.
    pub(super) fn finish_materials(&mut self) {
        let has_work = |body: &Body| {
            body.rest.is_stepping()
                && (body.asset.model().elements.has_history() || body.asset.model().elements.tears())
        };
        if self.bodies.iter().any(|(_, body)| has_work(body)) {
            self.pool.for_each(self.bodies.values_mut(), &mut self.scratches, |body, _| {
                if has_work(body) {
                    body.finish_material();
                }
            });
        }
    }
}

impl Body {
    fn finish_material(&mut self) {
        let (elements, scheme, shape) =
            (&self.asset.model().elements, &self.plan.stage().scheme, &self.motion.now.displacement);
        let weights = [scheme.softening, scheme.viscosity, scheme.step].map(|weight| weight as f32);
        let state = (&mut self.history, &self.motion.rotations);
        let Aftermath { tension, flow } =
            elements.finish_step((self.plan.method.rotation, weights), state, shape);
        if f64::from(flow) > CREEPING * scheme.step {
            self.rest.stir();
        }
        if !self.damage.has_stopped {
            elements.find_overstrained(&self.history, shape, &mut self.damage.overstrained);
        }
        let Some((softening, thin)) = self.plan.slack_softening().zip(elements.thin.as_ref()) else { return };
        let (is_slack, is_torn) = (self.plan.is_slack, !self.damage.overstrained.is_empty());
        let is_calm = || {
            2.0 * tension < SLACK_SHARE * TAUT_STRAIN * softening && !is_torn && self.attachments.is_empty()
        };
        let is_due = if is_slack { tension > TAUT_STRAIN } else { is_calm() };
        self.due_steps = if is_due { self.due_steps + 1 } else { 0 };
        if self.due_steps >= if is_slack { TAUT_STEPS } else { SLACK_STEPS }
            || is_slack && (is_torn || tension > 2.0 * TAUT_STRAIN)
        {
            thin.keep_stress(
                if is_slack { [softening, 1.0] } else { [1.0, softening] },
                &mut self.history,
                shape,
            );
            // Only its true strain may tear it.
            self.damage.overstrained.clear();
            (self.plan.is_slack, self.due_steps) = (!is_slack, 0);
            self.resize();
        }
    }

    /// What hangs from a body needs its true stiffness from the first step.
    pub(super) fn tighten(&mut self) {
        if std::mem::take(&mut self.plan.is_slack) {
            self.history.drop_preload();
            self.resize();
        }
    }
}
