//! What a body is made of, in SI units, and the energy that it stores under strain.
//!
//! Each model is a file that gives its [`Terms`](stretches::Terms), and one line in [`law`].

pub(crate) mod corotated;
mod curve;
pub(crate) mod fibre;
pub(crate) mod law;
mod mooney_rivlin;
mod named;
mod neo_hookean;
pub(crate) mod plastic;
mod polynomial;
mod spline;
mod stable_neo_hookean;
pub(crate) mod strain_limit;
pub(crate) mod stretches;
mod stvk;
#[cfg(test)]
pub(crate) mod tests;

pub use self::curve::Curve;
pub use self::fibre::Fibre;
use crate::error::{Error, Result, check_range};

/// How stress grows with strain. All but ARAP agree at small strain, and all come back from being turned inside out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MaterialModel {
    /// Hooke's law in each element's turned frame. The fastest that can bend.
    #[default]
    Corotated,
    /// Hooke's law in the body's frame. It swells where the body bends far.
    Linear,
    /// As rigid as possible: corotated with a Poisson's ratio of zero, whatever `poisson` says.
    Arap,
    /// St. Venant-Kirchhoff: Hooke's law of Green's strain. It stiffens when pulled, and softens when pressed.
    Stvk,
    /// Rubber and flesh. It softens when pulled, and stiffens when pressed.
    NeoHookean,
    /// Neo-Hookean with no logarithm, which is gentler when crushed.
    StableNeoHookean,
    /// Rubber, with [`Material::second_invariant`].
    MooneyRivlin,
    /// Stiffens both ways, by [`Material::stiffening`].
    Polynomial,
    /// Follows [`Material::curve`].
    Spline,
}

/// What a body is made of.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// Young's modulus in Pa, from 1 to 1e13.
    pub young: f64,
    /// Poisson's ratio, from -0.99 to 0.4999. The position-based solver also takes 0.5.
    pub poisson: f64,
    /// Density in kg/m³, from 0.001 to 1e6.
    pub density: f64,
    /// Default: corotated.
    pub model: MaterialModel,
    /// Of Mooney-Rivlin: the share `C₀₁ / (C₁₀ + C₀₁)` of the shear modulus, from 0 to 0.9. Default: 0.2.
    pub second_invariant: f64,
    /// Of the polynomial: a strain `e` meets `1 + stiffening · e²` times Hooke's stress. Default: 10.
    pub stiffening: f64,
    /// Of the spline. Default: a straight line.
    pub curve: Curve,
    /// Stretched past `1 + strain_limit`, or pressed past its inverse, it is 50 times as stiff. Default: none.
    pub strain_limit: Option<f64>,
    /// Default: none.
    pub fibre: Fibre,
    /// Of a sheet, in m. Default: 0.001.
    pub thickness: f64,
    /// A sheet's stiffness along its weft, against `young` along its warp. Default: 1.
    ///
    /// The warp runs the way that `u` grows. With no UVs, it is the [direction](Fibre::direction) of `fibre`.
    pub weft: f64,
    /// A sheet's stiffness in shear, against that of a plate. Woven cloth has 0.01 to 0.1. Default: 1.
    pub shear: f64,
    /// A sheet's or a rope's stiffness in bending, against that of a plate or a rod. Default: 1.
    pub bending: f64,
    /// Past this strain it flows, and does not spring back. Steel has 0.002. Default: none.
    pub yield_strain: Option<f64>,
    /// How fast the strain past that flows, in 1/s. Default: infinite.
    pub creep: f64,
    /// The most strain that can flow. Past it, the material is elastic again. Default: 1.
    pub max_plastic_strain: f64,
    /// It tears where it is stretched by more than this share. Default: none.
    pub tear_strain: Option<f64>,
}

impl Material {
    /// A corotated material from Young's modulus (Pa), Poisson's ratio and density (kg/m³).
    pub fn new(young: f64, poisson: f64, density: f64) -> Result<Self> {
        let material = Self::corotated(young, poisson, density);
        material.check().map(|()| material)
    }

    pub(crate) const fn corotated(young: f64, poisson: f64, density: f64) -> Self {
        Self {
            young,
            poisson,
            density,
            model: MaterialModel::Corotated,
            second_invariant: 0.2,
            stiffening: 10.0,
            curve: Curve::STRAIGHT,
            strain_limit: None,
            fibre: Fibre::NONE,
            thickness: 0.001,
            weft: 1.0,
            shear: 1.0,
            bending: 1.0,
            yield_strain: None,
            creep: f64::INFINITY,
            max_plastic_strain: 1.0,
            tear_strain: None,
        }
    }

    /// Refuses what [`Asset::new`](crate::Asset::new) would refuse of it.
    pub fn check(&self) -> Result<()> {
        check_range("young", self.young, 1.0..=1e13, "in Pa: rubber is about 1e6, steel 2e11")?;
        if self.poisson != 0.5 {
            let hint = "rubber is about 0.49, steel 0.3; the position-based solver also takes 0.5";
            check_range("poisson", self.poisson, -0.99..=0.4999, hint)?;
        }
        check_range("density", self.density, 1e-3..=1e6, "in kg/m³: water is 1000, steel 7850")?;
        check_range("second_invariant", self.second_invariant, 0.0..=0.9, "rubber has about 0.2")?;
        check_range("stiffening", self.stiffening, 0.0..=1e6, "10 doubles the stress at a strain of 0.3")?;
        check_range("strain_limit", self.strain_limit.unwrap_or(1.0), 1e-4..=100.0, "0.1 is a tenth")?;
        self.fibre.check()?;
        check_range("thickness", self.thickness, 1e-7..=1e3, "in m: a shirt has 0.0003")?;
        check_range("weft", self.weft, 1e-4..=1e4, "1 is as stiff as the warp")?;
        check_range("shear", self.shear, 1e-4..=1.0, "woven cloth has 0.01 to 0.1")?;
        check_range("bending", self.bending, 0.0..=1e6, "1 is a solid plate or rod")?;
        self.check_permanence()?;
        self.check_volume_term()
    }

    fn check_permanence(&self) -> Result<()> {
        check_range("yield_strain", self.yield_strain.unwrap_or(1.0), 1e-6..=10.0, "steel has 0.002")?;
        check_range("creep", self.creep, 1e-6..=f64::INFINITY, "in 1/s: infinite flows at once")?;
        check_range("max_plastic_strain", self.max_plastic_strain, 0.0..=10.0, "1 is twice the length")?;
        check_range("tear_strain", self.tear_strain.unwrap_or(1.0), 1e-6..=100.0, "0.2 is a fifth")?;
        if self.yield_strain.is_some() && !self.is_corotated() {
            return Err(Error::invalid("yield_strain", "needs the corotated or arap model"));
        }
        Ok(())
    }

    pub(crate) fn is_corotated(&self) -> bool {
        matches!(self.model, MaterialModel::Corotated | MaterialModel::Arap)
    }

    /// A volume term that outgrows the rest must not be negative.
    fn check_volume_term(&self) -> Result<()> {
        use MaterialModel::{Arap, Corotated, Linear, Stvk};
        let share = self.bulk_in_shape() / 2.0;
        let least = share / (1.0 + 2.0 * share);
        if self.poisson >= least || matches!(self.model, Corotated | Linear | Arap | Stvk) {
            return Ok(());
        }
        let lower = if share > 0.0 { "lower second_invariant, or " } else { "" };
        let problem = format_args!(
            "= {} is below {least:.3}, the least for this model ({lower}use the corotated or stvk model)",
            self.poisson
        );
        Err(Error::invalid("poisson", problem))
    }

    pub(crate) fn is_incompressible(&self) -> bool {
        self.poisson == 0.5 && self.model != MaterialModel::Arap
    }

    /// The Lamé parameters `(μ, λ)`, in Pa. An incompressible material has a constraint in place of `λ`.
    pub(crate) fn lame(&self) -> (f64, f64) {
        let poisson = if self.model == MaterialModel::Arap { 0.0 } else { self.poisson };
        let mu = self.young / (2.0 * (1.0 + poisson));
        (mu, if poisson == 0.5 { 0.0 } else { 2.0 * mu * poisson / (1.0 - 2.0 * poisson) })
    }

    /// How much of `λ`, in units of `μ`, the model's shape term already has.
    pub(crate) fn bulk_in_shape(&self) -> f64 {
        if self.model == MaterialModel::MooneyRivlin { 2.0 * self.second_invariant } else { 0.0 }
    }

    /// Whether it is Hooke's law in the turned frame and nothing else.
    pub(crate) fn is_plain(&self) -> bool {
        self.is_corotated()
            && self.yield_strain.is_none()
            && self.strain_limit.is_none()
            && self.fibre.young == 0.0
    }
}

impl Default for Material {
    /// A soft rubber: 1 MPa, Poisson's ratio 0.3, the density of water.
    fn default() -> Self {
        Self::corotated(1e6, 0.3, 1000.0)
    }
}
