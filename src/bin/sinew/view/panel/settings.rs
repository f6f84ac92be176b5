//! The rows for a material and for a body's solver. A new setting is one more line here.

use sinew::limits::MAX_ITERATIONS;
use sinew::{BodyDesc, Material};

use super::rows::{Range, Rows};
use crate::scene::settings::{INITIAL_HESSIANS, INTEGRATORS, ROTATION_METHODS};

pub fn material(rows: &mut Rows<Material>) {
    let named = Material::NAMES.iter().filter_map(|&name| Some((name, Material::named(name).ok()?)));
    rows.choice("name", &named.collect::<Vec<_>>(), |material| material);
    rows.number("young", Range::Decades(1e3, 1e12), "Pa", |material| &mut material.young);
    rows.number("poisson", Range::Even(0.0, 0.499), "", |material| &mut material.poisson);
    rows.number("density", Range::Decades(10.0, 2e4), "kg/m³", |material| &mut material.density);
}

pub fn solver(rows: &mut Rows<BodyDesc>) {
    rows.choice("integrator", INTEGRATORS, |desc| &mut desc.integrator);
    rows.choice("rotation_method", ROTATION_METHODS, |desc| &mut desc.rotation_method);
    rows.choice("initial_hessian", INITIAL_HESSIANS, |desc| &mut desc.initial_hessian);
    rows.cap("iterations", MAX_ITERATIONS, |desc| &mut desc.iterations);
    rows.number("damping.mass", Range::Decades(0.0, 100.0), "/s", |desc| &mut desc.damping.mass);
    rows.number("damping.stiffness", Range::Decades(0.0, 1.0), "s", |desc| &mut desc.damping.stiffness);
}

pub fn contact(rows: &mut Rows<BodyDesc>) {
    rows.number("friction", Range::Even(0.0, 2.0), "", |desc| &mut desc.friction);
    rows.flag("self_collision", |desc| &mut desc.self_collision);
    rows.flag("sleep", |desc| &mut desc.sleep);
}
