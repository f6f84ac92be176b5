//! The rows for a material and for a body's solver. A new setting is one more line here.

use sinew::limits::{MAX_HISTORY, MAX_ITERATIONS};
use sinew::{BodyDesc, Material, MaterialModel, Solver};

use super::rows::{Range, Rows};
use crate::scene::Wind;
use crate::scene::material::{MODELS, has_fibres};
use crate::scene::settings::{INITIAL_HESSIANS, INTEGRATORS, ROTATION_METHODS, SOLVERS, VOLUME_TERMS};

pub fn material(rows: &mut Rows<Material>) {
    // A name stands for three values, and leaves the model and the fibres alone.
    let values = |it: &Material| (it.young, it.poisson, it.density);
    let named = Material::NAMES.iter().filter_map(|&name| Some((name, values(&Material::named(name).ok()?))));
    rows.preset("name", &named.collect::<Vec<_>>(), values, |it, own| {
        (it.young, it.poisson, it.density) = own
    });
    rows.choice("model", MODELS, |material| &mut material.model);
    rows.number("young", Range::Decades(1e3, 1e12), "Pa", |material| &mut material.young);
    rows.number("poisson", Range::Even(0.0, 0.499), "", |material| &mut material.poisson);
    rows.number("density", Range::Decades(10.0, 2e4), "kg/m³", |material| &mut material.density);
    match rows.shown().model {
        MaterialModel::MooneyRivlin => {
            rows.number("second_invariant", Range::Even(0.0, 0.9), "", |it| &mut it.second_invariant)
        }
        MaterialModel::Polynomial => {
            rows.number("stiffening", Range::Decades(0.0, 1e3), "", |it| &mut it.stiffening)
        }
        _ => {}
    }
    rows.optional("strain_limit", "none", 0.2, |material| &mut material.strain_limit);
    rows.number("fibre.young", Range::Decades(0.0, 1e8), "Pa", |material| &mut material.fibre.young);
    if has_fibres(rows.shown()) {
        rows.vector("fibre.direction", |material| &mut material.fibre.direction);
        rows.number("fibre.contraction", Range::Even(0.0, 0.9), "", |it| &mut it.fibre.contraction);
    }
}

pub fn thin(rows: &mut Rows<Material>) {
    rows.number("thickness", Range::Decades(1e-5, 0.1), "m", |material| &mut material.thickness);
    rows.number("weft", Range::Decades(0.01, 100.0), "", |material| &mut material.weft);
    rows.number("shear", Range::Decades(1e-3, 1.0), "", |material| &mut material.shear);
    rows.number("bending", Range::Decades(0.0, 100.0), "", |material| &mut material.bending);
}

pub fn damage(rows: &mut Rows<Material>) {
    rows.optional("yield_strain", "none", 0.02, |material| &mut material.yield_strain);
    if rows.shown().yield_strain.is_some() {
        rows.number("max_plastic_strain", Range::Decades(0.0, 10.0), "", |it| &mut it.max_plastic_strain);
    }
    rows.optional("tear_strain", "none", 0.3, |material| &mut material.tear_strain);
}

pub fn air(rows: &mut Rows<BodyDesc>) {
    rows.number("drag", Range::Even(0.0, 2.0), "", |desc| &mut desc.drag);
    rows.number("lift", Range::Even(0.0, 2.0), "", |desc| &mut desc.lift);
    rows.optional("pressure", "none", 1000.0, |desc| &mut desc.pressure);
}

pub fn wind(rows: &mut Rows<Wind>) {
    rows.vector("wind.velocity", |wind| &mut wind.velocity);
    rows.number("wind.density", Range::Decades(0.0, 1e3), "kg/m³", |wind| &mut wind.density);
}

pub fn activation(rows: &mut Rows<f64>) {
    rows.number("activation", Range::Even(0.0, 1.0), "", |activation| activation);
}

pub fn solver(rows: &mut Rows<BodyDesc>) {
    rows.choice("solver", SOLVERS, |desc| &mut desc.solver);
    rows.choice("integrator", INTEGRATORS, |desc| &mut desc.integrator);
    rows.choice("rotation_method", ROTATION_METHODS, |desc| &mut desc.rotation_method);
    rows.choice("initial_hessian", INITIAL_HESSIANS, |desc| &mut desc.initial_hessian);
    rows.choice("volume_term", VOLUME_TERMS, |desc| &mut desc.volume_term);
    rows.cap("iterations", MAX_ITERATIONS, |desc| &mut desc.iterations);
    rows.optional("tolerance", "auto", 0.05, |desc| &mut desc.tolerance);
    if matches!(rows.shown().solver, Solver::Auto | Solver::QuasiNewton) {
        rows.count("history", 0..=MAX_HISTORY, |desc| &mut desc.history);
    }
    rows.number("damping.mass", Range::Decades(0.0, 100.0), "/s", |desc| &mut desc.damping.mass);
    rows.number("damping.stiffness", Range::Decades(0.0, 1.0), "s", |desc| &mut desc.damping.stiffness);
}

pub fn contact(rows: &mut Rows<BodyDesc>) {
    rows.number("friction", Range::Even(0.0, 2.0), "", |desc| &mut desc.friction);
    rows.flag("self_collision", |desc| &mut desc.self_collision);
    rows.flag("sleep", |desc| &mut desc.sleep);
}
