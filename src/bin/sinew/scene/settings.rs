//! The solver settings of a body, which a `change` or the viewer can alter as it runs.

use std::rc::Rc;

use sinew::limits::{MAX_HISTORY, MAX_ITERATIONS, MAX_MODES, MAX_PIECES};
use sinew::{
    Asset, BodyDesc, Damping, InitialHessian, Integrator, Material, RotationMethod, Solver, VolumeTerm,
};

use super::value::{Table, Value};
use crate::failure::Result;

/// Writes one setting into a descriptor.
pub type Edit = Rc<dyn Fn(&mut BodyDesc)>;
type Reader = fn(&Value) -> Result<Edit>;

pub const SETTINGS: &[(&str, Reader)] = &[
    ("solver", |value| edit(value.choice(SOLVERS)?, |desc| &mut desc.solver)),
    ("damping", |value| edit(read_damping(value)?, |desc| &mut desc.damping)),
    ("iterations", |value| edit(Some(value.count(1..=MAX_ITERATIONS)?), |desc| &mut desc.iterations)),
    ("tolerance", |value| edit(Some(value.number()?), |desc| &mut desc.tolerance)),
    ("history", |value| edit(value.count(0..=MAX_HISTORY)?, |desc| &mut desc.history)),
    ("volume_term", |value| edit(value.choice(VOLUME_TERMS)?, |desc| &mut desc.volume_term)),
    ("integrator", |value| edit(value.choice(INTEGRATORS)?, |desc| &mut desc.integrator)),
    ("rotation_method", |value| edit(value.choice(ROTATION_METHODS)?, |desc| &mut desc.rotation_method)),
    ("initial_hessian", |value| edit(value.choice(INITIAL_HESSIANS)?, |desc| &mut desc.initial_hessian)),
    ("drag", |value| edit(value.number()?, |desc| &mut desc.drag)),
    ("lift", |value| edit(value.number()?, |desc| &mut desc.lift)),
    ("pressure", |value| edit(Some(value.number()?), |desc| &mut desc.pressure)),
    ("ambient_pressure", |value| edit(value.number()?, |desc| &mut desc.ambient_pressure)),
    ("max_pieces", |value| edit(value.count(1..=MAX_PIECES)?, |desc| &mut desc.max_pieces)),
    ("modes", |value| edit(value.count(0..=MAX_MODES as u32)?, |desc| &mut desc.modes)),
];
pub const SOLVERS: &[(&str, Solver)] = &[
    ("auto", Solver::Auto),
    ("quasi-newton", Solver::QuasiNewton),
    ("projective", Solver::Projective),
    ("newton", Solver::Newton),
    ("position-based", Solver::PositionBased),
    ("static", Solver::Static),
];
pub const INTEGRATORS: &[(&str, Integrator)] = &[
    ("bdf2", Integrator::Bdf2),
    ("euler", Integrator::Euler),
    ("midpoint", Integrator::Midpoint),
    ("newmark", Integrator::Newmark),
];
pub const VOLUME_TERMS: &[(&str, VolumeTerm)] =
    &[("auto", VolumeTerm::Auto), ("trace", VolumeTerm::Trace), ("exact", VolumeTerm::Exact)];
pub const ROTATION_METHODS: &[(&str, RotationMethod)] = &[
    ("spin", RotationMethod::Spin),
    ("polar", RotationMethod::Polar),
    ("svd", RotationMethod::Svd),
    ("edges", RotationMethod::Edges),
];
pub const INITIAL_HESSIANS: &[(&str, InitialHessian)] = &[
    ("auto", InitialHessian::Auto),
    ("warped", InitialHessian::Warped),
    ("laplacian", InitialHessian::Laplacian),
    ("diagonal", InitialHessian::Diagonal),
    ("exact", InitialHessian::Exact),
];

/// What `value` is called among `choices`, or "custom".
pub fn name_of<'a, T: PartialEq>(choices: &[(&'a str, T)], value: T) -> &'a str {
    choices.iter().find(|choice| choice.1 == value).map_or("custom", |choice| choice.0)
}

/// What a body is made of and how it is solved, at one moment of a run.
pub struct Setup {
    pub asset: Asset,
    pub desc: BodyDesc,
}

impl Setup {
    /// With one material for each region. The asset and its factors are kept if they have these already.
    pub fn changed(&self, materials: &[Material], desc: BodyDesc) -> sinew::Result<Self> {
        let is_same = materials == self.asset.materials();
        Ok(Self { asset: if is_same { self.asset.clone() } else { self.asset.variant(materials)? }, desc })
    }
}

/// One for each setting that `table` has.
pub fn read(table: Table) -> Result<Vec<Edit>> {
    SETTINGS.iter().filter_map(|(key, read)| table.get(key).map(read)).collect()
}

fn edit<T: Copy + 'static>(value: T, field: fn(&mut BodyDesc) -> &mut T) -> Result<Edit> {
    Ok(Rc::new(move |desc| *field(desc) = value))
}

fn read_damping(value: &Value) -> Result<Damping> {
    let table = value.table(&["mass", "stiffness"])?;
    let mut damping = Damping::default();
    table.set("mass", &mut damping.mass, Value::number)?;
    table.set("stiffness", &mut damping.stiffness, Value::number)?;
    Ok(damping)
}
