//! Changing the step, or a body's material and solver, while things move.

use super::body::{Body, starting_placement};
use super::desc::check_step;
use super::plan::{Plan, Surroundings};
use super::{BodyDesc, BodyId, World};
use crate::asset::Asset;
use crate::error::{Error, Result};

impl World {
    /// Changes the fixed step, in s. Bodies keep their shape and speed, and wake.
    ///
    /// Each body needs a factor for the new step. This call builds those that [`Asset::prepare`] has not.
    pub fn set_step(&mut self, step: f64) -> Result<()> {
        check_step(step)?;
        if step == self.whole_step() {
            return Ok(());
        }
        let world = Surroundings { step, ..self.surroundings() }.with_log(self.warnings.log.as_ref());
        let plans = self.bodies.iter().map(|(_, body)| body.replan(&body.asset, &body.desc, &world));
        let (plans, ratio): (Vec<_>, _) = (plans.collect::<Result<_>>()?, step / self.whole_step());
        for (body, plan) in self.bodies.values_mut().zip(plans) {
            body.motion.change_step(self.step, ratio);
            body.adopt(plan);
        }
        self.rigids.values_mut().for_each(|mirror| mirror.rest.stir());
        (self.step, self.pending) = (world.substep(world.level), self.pending * ratio);
        Ok(())
    }

    /// Gives a body another material or other settings. It keeps its shape, speed, pins, grabs and attachments.
    ///
    /// `asset` is its own or the one that it was added with, or a [variant](Asset::variant) or [reduction](Asset::reduced) of either.
    /// The pose, velocity, spin, start and pins of
    /// `desc` are what [`Self::reset`] goes back to. This call builds a factor if [`Asset::prepare`] has not.
    pub fn reconfigure_body(&mut self, body: BodyId, asset: &Asset, desc: &BodyDesc) -> Result<()> {
        let world = self.surroundings().with_log(self.warnings.log.as_ref());
        let body = self.bodies.get_mut(body)?;
        let Some((whole, asset)) = &body.variants(asset)? else {
            return Err(Error::invalid("asset", "is neither the body's own nor a variant of that"));
        };
        desc.check(whole.model().node_count())?;
        starting_placement(whole.model(), desc)?;
        let plan = Plan::new(asset, desc, &body.held_with(asset, desc)?, &world)?;
        let stays_reduced =
            body.detail.is_some() && asset.address() == body.asset.address() && desc.modes > 0;
        if !stays_reduced {
            body.expand();
        }

        let shift = asset.model().centre - body.asset.model().centre;
        body.motion.change_centre(shift);
        body.shown.iter_mut().flatten().for_each(|transforms| transforms.change_centre(shift));
        (body.asset, body.desc, body.filter) = (asset.clone(), desc.clone(), desc.filter);
        body.damage.whole = whole.clone();
        (body.damage.has_stopped, body.damage.crack) = (false, None);
        if stays_reduced {
            body.use_modes()
        } else {
            body.reduce()
        }
        body.adopt(plan);
        Ok(())
    }
}

impl Body {
    /// The whole asset and the body's own, if it is to be made of the materials of `given`.
    fn variants(&self, given: &Asset) -> Result<Option<(Asset, Asset)>> {
        let (whole, is_torn) = (&self.damage.whole, !self.asset.source_nodes().is_empty());
        let like_given = |own: &Asset| {
            if own.materials() == given.materials() {
                Ok(own.clone())
            } else {
                own.variant(given.materials())
            }
        };
        if is_torn && given.reduction().is_some() {
            return Err(Error::invalid("asset", "is reduced, and the body has torn (reset it first)"));
        }
        Ok(if given.is_variant_of(whole) {
            Some((given.clone(), if is_torn { like_given(&self.asset)? } else { given.clone() }))
        } else if is_torn && given.is_variant_of(&self.asset) {
            Some((like_given(whole)?, given.clone()))
        } else {
            None
        })
    }

    fn replan(&self, asset: &Asset, desc: &BodyDesc, world: &Surroundings<'_>) -> Result<Plan> {
        Plan::new(asset, desc, self.plan.held(), world)
    }

    pub(super) fn adopt(&mut self, mut plan: Plan) {
        plan.is_slack = self.plan.is_slack;
        if plan.slack_softening().is_none() {
            self.history.drop_preload();
        }
        (self.plan, self.damage.borrowing) = (plan, None);
        self.refit();
    }
}
