//! How a body is stepped: its solver's settings, checked against its asset, and what they need built.

use std::sync::Arc;

use super::{BodyDesc, World, WorldDesc};
use crate::asset::Asset;
use crate::error::{Error, Result};
use crate::heap::heap;
use crate::log::Log;
use crate::material::{Material, MaterialModel};
use crate::math::Vector;
use crate::solver::{Factors, Integrator, Method, Scheme, Solver, VolumeTerm};

const GENERAL_SOLVERS: &str = "the auto, quasi-newton or newton solver";

/// What a body must know of its world.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    /// The host's step, and the most parts that it is cut into.
    pub step: f64,
    pub max_substeps: u32,
    /// It is now cut into two to the power of this.
    pub level: usize,
    pub gravity: Vector,
    pub log: Option<&'a Log>,
}

impl<'a> Surroundings<'a> {
    pub fn of(desc: &WorldDesc) -> Self {
        Self {
            step: desc.step,
            max_substeps: desc.max_substeps,
            level: 0,
            gravity: desc.gravity.into(),
            log: None,
        }
    }

    pub fn with_log(self, log: Option<&'a Log>) -> Self {
        Self { log, ..self }
    }

    pub fn substep(&self, level: usize) -> f64 {
        self.step / f64::from(1 << level)
    }
}

impl World {
    /// Without its log, which the caller can borrow apart from the bodies.
    pub(super) fn surroundings(&self) -> Surroundings<'static> {
        let (max_substeps, level) = (self.pacing.max_substeps, self.pacing.level);
        Surroundings { step: self.whole_step(), max_substeps, level, gravity: self.gravity, log: None }
    }
}

/// For one length of step.
pub(super) struct Stage {
    pub scheme: Scheme,
    pub lossless: Option<Scheme>,
    pub factors: Arc<Factors>,
}

/// Making one is the part of a change that can fail, so it is done before anything is changed.
pub(super) struct Plan {
    pub method: Method,
    /// For the whole step, its half, and so on.
    pub stages: Vec<Stage>,
    /// The present one.
    pub level: usize,
}

heap!(Plan: stages);

impl Plan {
    /// `held` are the nodes that the factors leave out, in increasing order.
    pub fn new(asset: &Asset, desc: &BodyDesc, held: &[u32], world: &Surroundings<'_>) -> Result<Self> {
        check(asset, desc, held)?;
        let mut method = Method::new(desc.solver, desc.initial_hessian, desc.volume_term, desc.history);
        method.rotation = desc.rotation_method;
        method.max_iterations = desc.iterations.unwrap_or(method.max_iterations);
        method.tolerance = desc.tolerance.unwrap_or(method.tolerance);
        let stage = |level| {
            let step = world.substep(level);
            let own = Scheme::new(desc.integrator, desc.damping, step);
            let (scheme, lossless) = match desc.integrator {
                _ if desc.solver == Solver::Static => (Scheme::statics(asset.model(), step), None),
                Integrator::Bdf2 | Integrator::Euler => (own, None),
                _ => (Scheme::new(Integrator::Bdf2, desc.damping, step), Some(own)),
            };
            let factors = asset.factors(&lossless.unwrap_or(scheme), held, &method, world.log)?;
            Ok(Stage { scheme, lossless, factors })
        };
        let stages = (0..=world.max_substeps.ilog2() as usize).map(stage).collect::<Result<_>>()?;
        Ok(Self { method, stages, level: world.level })
    }

    pub fn stage(&self) -> &Stage {
        &self.stages[self.level]
    }
}

/// Refuses what cannot work, and names what would.
fn check(asset: &Asset, desc: &BodyDesc, held: &[u32]) -> Result<()> {
    if desc.solver == Solver::Static && held.is_empty() {
        let problem = format_args!(
            "= static needs a body that is made with pins, not all on one line (pin it, or use {GENERAL_SOLVERS})"
        );
        return Err(Error::invalid("solver", problem));
    }
    if desc.solver == Solver::PositionBased {
        let formulation = asset.formulation();
        let unknown = [
            (
                formulation.gauss_points && !asset.mesh().hexes().is_empty(),
                "Gauss points (use hexes with one point",
            ),
            (
                formulation.nodal_volume && !asset.mesh().tets().is_empty(),
                "nodal_volume (use hexes, which do not lock",
            ),
            (
                !matches!(desc.integrator, Integrator::Bdf2 | Integrator::Euler),
                "this integrator (use bdf2 or euler",
            ),
        ];
        if let Some((_, what)) = unknown.into_iter().find(|&(is_asked, _)| is_asked) {
            return Err(Error::invalid(
                "solver",
                format_args!("= position-based cannot have {what}, or {GENERAL_SOLVERS})"),
            ));
        }
    }
    asset.materials().iter().try_for_each(|material| check_material(material, desc))
}

fn check_material(material: &Material, desc: &BodyDesc) -> Result<()> {
    let sweeps = desc.solver == Solver::PositionBased;
    let is_corotated = material.model == MaterialModel::Corotated;
    let refuse = |what: &str| {
        let name = if sweeps { "position-based" } else { "projective" };
        Err(Error::invalid("solver", format_args!("= {name} cannot express {what}{GENERAL_SOLVERS})")))
    };
    if material.is_incompressible() && !sweeps {
        Err(Error::invalid(
            "poisson",
            "= 0.5 needs the position-based solver (use that, or a ratio up to 0.4999)",
        ))
    } else if (sweeps || desc.solver == Solver::Projective)
        && !is_corotated
        && material.model != MaterialModel::Arap
    {
        refuse("this material's model (use corotated or arap, or ")
    } else if sweeps && !material.is_plain() {
        refuse("fibres or a strain limit (use projective, or ")
    } else if is_corotated && material.poisson < 0.0 && sweeps {
        refuse("a negative Poisson's ratio (use ")
    } else if is_corotated && material.poisson < 0.0 && desc.volume_term == VolumeTerm::Exact {
        Err(Error::invalid("volume_term", "= exact cannot have a negative Poisson's ratio (use the trace)"))
    } else {
        Ok(())
    }
}
