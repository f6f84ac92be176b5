//! How a body is stepped: its solver's settings, checked against its asset, and what they need built.

use std::sync::Arc;

use super::{BodyDesc, World, WorldDesc};
use crate::asset::Asset;
use crate::error::{Error, Result};
use crate::heap::heap;
use crate::log::Log;
use crate::material::{Material, MaterialModel};
use crate::math::Vector;
use crate::solver::{FactorKind, Factors, InitialHessian, Integrator, Method, Scheme, Solver, VolumeTerm};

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
    stages: Vec<Stage>,
    /// The same for a thin body while it is slack, where that differs.
    slack_stages: Vec<Option<Stage>>,
    /// These two pick the present one.
    pub level: usize,
    pub is_slack: bool,
}

heap!(Plan: stages, slack_stages);

impl Plan {
    /// `held` are the nodes that the factors leave out, in increasing order.
    pub fn new(asset: &Asset, desc: &BodyDesc, held: &[u32], world: &Surroundings<'_>) -> Result<Self> {
        check(asset, desc, held)?;
        let mut method = Method::new(desc.solver, desc.initial_hessian, desc.volume_term, desc.history);
        let reduced = asset.reduced_for(desc);
        if reduced.is_some() {
            // Its own dense solves take the place of any solver's.
            let solver = if desc.solver == Solver::Static { Solver::Static } else { Solver::QuasiNewton };
            method = Method {
                solver: Solver::QuasiNewton,
                history: 0,
                ..Method::new(solver, InitialHessian::Diagonal, desc.volume_term, 0)
            };
        }
        let model = reduced.map_or(asset.model(), |own| &own.model);
        method.rotation = desc.rotation_method;
        method.max_iterations = desc.iterations.unwrap_or(method.max_iterations);
        method.tolerance = desc.tolerance.unwrap_or(method.tolerance);
        let stage = |level| {
            let step = world.substep(level);
            let own = Scheme::new(desc.integrator, desc.damping, step);
            let (scheme, lossless) = match desc.integrator {
                _ if desc.solver == Solver::Static => (Scheme::statics(model, step), None),
                Integrator::Bdf2 | Integrator::Euler => (own, None),
                _ => (Scheme::new(Integrator::Bdf2, desc.damping, step), Some(own)),
            };
            let factors = asset.factors(&lossless.unwrap_or(scheme), held, &method, world.log)?;
            Ok(Stage { scheme, lossless, factors })
        };
        let stages: Vec<Stage> =
            (0..=world.max_substeps.ilog2() as usize).map(stage).collect::<Result<_>>()?;
        let slack_stage = |taut: &Stage| {
            let scheme = taut.scheme.slackened(asset.model()).filter(|_| {
                taut.lossless.is_none() && desc.pressure.is_none() && !asset.model().elements.yields
            });
            let stage = |scheme| {
                Ok(Stage {
                    scheme,
                    lossless: None,
                    factors: asset.factors(&scheme, held, &method, world.log)?,
                })
            };
            scheme.map(stage).transpose()
        };
        let slack_stages = stages.iter().map(slack_stage).collect::<Result<_>>()?;
        Ok(Self { method, stages, slack_stages, level: world.level, is_slack: true })
    }

    pub fn stage(&self) -> &Stage {
        self.slack_stages[self.level].as_ref().filter(|_| self.is_slack).unwrap_or(&self.stages[self.level])
    }

    pub fn level_count(&self) -> usize {
        self.stages.len()
    }

    /// The share of its stiffness that the body has while it is slack, if it can be.
    pub fn slack_softening(&self) -> Option<f64> {
        Some(self.slack_stages[self.level].as_ref()?.scheme.softening)
    }

    pub fn held(&self) -> &[u32] {
        &self.stages[0].factors.held
    }

    /// Whether it has factors that would be slow to build again.
    pub fn can_lend(&self) -> bool {
        !matches!(self.method.factor, FactorKind::None | FactorKind::Exact)
    }

    /// For a `piece` of a body of `node_count` nodes: see [`Factors::lent`].
    pub fn lent(&self, node_count: usize, piece: &Asset, homes: &[(u32, bool)], held: &[u32]) -> Self {
        piece.prepare_tables(&self.method);
        let lent = |stage: &Stage| Stage { factors: stage.factors.lent(node_count, homes, held), ..*stage };
        let slack_stages = self.slack_stages.iter().map(|stage| stage.as_ref().map(lent)).collect();
        Self { stages: self.stages.iter().map(lent).collect(), slack_stages, ..*self }
    }
}

/// The part of [`check`] for thin bodies, dents and tears.
fn check_form(asset: &Asset, desc: &BodyDesc) -> Result<()> {
    let any = |has: fn(&Material) -> bool| asset.materials().iter().any(has);
    let (is_thin, solver) = (asset.mesh().is_thin(), desc.solver);
    let is_closed = asset.model().elements.thin.as_ref().is_some_and(|thin| thin.enclosed.is_some());
    let (parameter, problem) = if is_thin
        && matches!(solver, Solver::Newton | Solver::Static | Solver::PositionBased)
    {
        ("solver", "must be auto, quasi-newton or projective for a body with no cells")
    } else if is_thin && desc.initial_hessian == InitialHessian::Exact {
        ("initial_hessian", "= exact is for solids (use auto)")
    } else if is_thin && desc.settled {
        ("settled", "is for solids (give the body damping, and let it come to rest)")
    } else if is_thin && any(Material::is_incompressible) {
        ("poisson", "= 0.5 is for solids (use a ratio up to 0.4999)")
    } else if solver == Solver::PositionBased && any(|material| material.yield_strain.is_some()) {
        (
            "solver",
            "= position-based cannot express a yield_strain (use the auto, quasi-newton or newton solver)",
        )
    } else if solver == Solver::Static && any(|material| material.tear_strain.is_some()) {
        (
            "solver",
            "= static cannot have a tear_strain, as nothing would hold the pieces (use the auto or newton solver)",
        )
    } else if desc.pressure.is_some() && !is_closed && asset.source_nodes().is_empty() {
        ("pressure", "needs a sheet that is closed, with its triangles all wound the same way")
    } else {
        return Ok(());
    };
    Err(Error::invalid(parameter, problem))
}

/// Refuses what cannot work, and names what would.
fn check(asset: &Asset, desc: &BodyDesc, held: &[u32]) -> Result<()> {
    check_form(asset, desc)?;
    let reduced = asset.reduced_for(desc);
    if desc.solver == Solver::Static && reduced.map_or(held, |own| own.reduced.pins()).is_empty() {
        let problem = format_args!(
            "= static needs a body that is made with pins, not all on one line (pin it, or use {GENERAL_SOLVERS})"
        );
        return Err(Error::invalid("solver", problem));
    }
    if reduced.is_some() && desc.integrator == Integrator::Midpoint {
        return Err(Error::invalid(
            "integrator",
            "= midpoint cannot step a reduced body (use newmark, which keeps energy too)",
        ));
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
