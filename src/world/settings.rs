//! Changing the step, or a body's material and solver, while things move.

use std::sync::Arc;

use super::body::{Body, starting_placement};
use super::desc::check_step;
use super::{BodyDesc, BodyId, World};
use crate::asset::Asset;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::solver::{Factors, Scheme};

impl World {
    /// Changes the fixed step, in s. Bodies keep their shape and speed, and wake.
    ///
    /// Each body needs a factor for the new step. This call builds those that [`Asset::prepare`] has not.
    pub fn set_step(&mut self, step: f64) -> Result<()> {
        check_step(step)?;
        if step == self.step {
            return Ok(());
        }
        let log = self.warnings.log.as_ref();
        let plans = self.bodies.iter().map(|(_, body)| body.plan(&body.asset, &body.desc, step, log));
        let (plans, ratio): (Vec<_>, _) = (plans.collect::<Result<_>>()?, step / self.step);
        for (body, plan) in self.bodies.values_mut().zip(plans) {
            body.motion.change_step(self.step, ratio);
            body.adopt(plan);
        }
        self.rigids.values_mut().for_each(|mirror| mirror.rest.stir());
        (self.step, self.pending) = (step, self.pending * ratio);
        Ok(())
    }

    /// Gives a body another material or other settings. It keeps its shape, speed, pins, grabs and attachments.
    ///
    /// `asset` is its own, or a [variant](Asset::variant) of that. The pose, velocity, spin, start and pins of
    /// `desc` are what [`Self::reset`] goes back to. This call builds a factor if [`Asset::prepare`] has not.
    pub fn reconfigure_body(&mut self, body: BodyId, asset: &Asset, desc: &BodyDesc) -> Result<()> {
        let body = self.bodies.get_mut(body)?;
        if !asset.is_variant_of(&body.asset) {
            return Err(Error::invalid("asset", "is neither the body's own nor a variant of that"));
        }
        desc.check(asset.model().node_count())?;
        starting_placement(asset.model(), desc)?;
        let plan = body.plan(asset, desc, self.step, self.warnings.log.as_ref())?;

        let shift = asset.model().centre - body.asset.model().centre;
        body.motion.change_centre(shift);
        body.shown.iter_mut().flatten().for_each(|transforms| transforms.change_centre(shift));
        (body.asset, body.desc, body.filter) = (asset.clone(), desc.clone(), desc.filter);
        body.adopt(plan);
        Ok(())
    }
}

/// The part of a change that can fail, which is done before anything is changed.
struct Plan {
    scheme: Scheme,
    factors: Arc<Factors>,
}

impl Body {
    fn plan(&self, asset: &Asset, desc: &BodyDesc, step: f64, log: Option<&Log>) -> Result<Plan> {
        let scheme = Scheme::new(desc.integrator, desc.damping, step);
        Ok(Plan { factors: asset.factors(&scheme, &self.factors.held, desc.initial_hessian, log)?, scheme })
    }

    fn adopt(&mut self, plan: Plan) {
        (self.scheme, self.factors) = (plan.scheme, plan.factors);
        self.tune_ties();
        self.refit();
    }
}
