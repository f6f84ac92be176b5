//! Materials

use std::ffi::c_char;

use super::geometry::SinewVec3;
use super::status::SinewStatus;
use crate::capi::arguments::{Enumeration, utf8};
use crate::capi::entry::entry;
use crate::capi::growable::{self, Growable, check_reserved};
use crate::error::check_count;
use crate::limits::{MAX_CURVE_POINTS, MAX_ELEMENTS};
use crate::{Curve, Fibre, Material, MaterialModel, Result};

/// How stress grows with strain: a SINEW_MODEL_* constant. All but ARAP agree at small strain.
pub type SinewModel = i32;

/// Hooke's law in each element's turned frame. The fastest that can bend.
pub const SINEW_MODEL_COROTATED: SinewModel = 0;
/// Hooke's law in the body's frame. It swells where the body bends far.
pub const SINEW_MODEL_LINEAR: SinewModel = 1;
/// As rigid as possible: corotated with a Poisson's ratio of zero, whatever `poisson` says.
pub const SINEW_MODEL_ARAP: SinewModel = 2;
/// St. Venant-Kirchhoff. It stiffens when pulled, and softens when pressed.
pub const SINEW_MODEL_STVK: SinewModel = 3;
/// Rubber and flesh. It softens when pulled, and stiffens when pressed.
pub const SINEW_MODEL_NEO_HOOKEAN: SinewModel = 4;
/// Neo-Hookean with no logarithm, which is gentler when crushed.
pub const SINEW_MODEL_STABLE_NEO_HOOKEAN: SinewModel = 5;
/// Rubber, with `second_invariant`.
pub const SINEW_MODEL_MOONEY_RIVLIN: SinewModel = 6;
/// Stiffens both ways, by `stiffening`.
pub const SINEW_MODEL_POLYNOMIAL: SinewModel = 7;
/// Follows `curve`.
pub const SINEW_MODEL_SPLINE: SinewModel = 8;

pub(super) const MODELS: Enumeration<MaterialModel> = Enumeration {
    prefix: "SINEW_MODEL_",
    values: &[
        (SINEW_MODEL_COROTATED, MaterialModel::Corotated),
        (SINEW_MODEL_LINEAR, MaterialModel::Linear),
        (SINEW_MODEL_ARAP, MaterialModel::Arap),
        (SINEW_MODEL_STVK, MaterialModel::Stvk),
        (SINEW_MODEL_NEO_HOOKEAN, MaterialModel::NeoHookean),
        (SINEW_MODEL_STABLE_NEO_HOOKEAN, MaterialModel::StableNeoHookean),
        (SINEW_MODEL_MOONEY_RIVLIN, MaterialModel::MooneyRivlin),
        (SINEW_MODEL_POLYNOMIAL, MaterialModel::Polynomial),
        (SINEW_MODEL_SPLINE, MaterialModel::Spline),
    ],
};

/// What a body is made of.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewMaterial {
    /// Set by sinew_material_init.
    pub struct_size: u32,
    /// Default: SINEW_MODEL_COROTATED.
    pub model: SinewModel,
    /// Young's modulus in Pa, from 1 to 1e13. Rubber is about 1e6, steel 2e11. Default: 1e6.
    pub young: f64,
    /// Poisson's ratio, from -0.99 to 0.4999, or 0.5 for the position-based solver. Rubber is about 0.49, steel
    /// 0.3. Default: 0.3.
    pub poisson: f64,
    /// In kg/m^3, from 0.001 to 1e6. Default: 1000.
    pub density: f64,
    /// Of Mooney-Rivlin: the share C01 / (C10 + C01) of the shear modulus, from 0 to 0.9. Default: 0.2.
    pub second_invariant: f64,
    /// Of the polynomial: a strain e meets `1 + stiffening * e^2` times Hooke's stress. Default: 10.
    pub stiffening: f64,
    /// Stretched past `1 + strain_limit`, or pressed past its inverse, it is 50 times as stiff. Default: 0, for
    /// no limit.
    pub strain_limit: f64,
    /// What fibres add to Young's modulus along them, in Pa. They pull and do not push. Default: 0, for none.
    pub fibre_young: f64,
    /// The share of their length that fibres lose at full activation, from 0 to 0.9. Default: 0.3.
    pub fibre_contraction: f64,
    /// In the mesh's axes, unless the SinewAssetDesc gives each element's. Default: 1, 0, 0.
    pub fibre_direction: SinewVec3,
    /// How many points of `curve` are used, up to SINEW_MAX_CURVE_POINTS. Default: 0, for a straight line.
    pub curve_count: u32,
    /// Must be zero.
    pub reserved: u32,
    /// Of the spline: pairs of a stretch and a stress over `young`, both rising. The curve also passes through
    /// 1, 0 with a slope of one.
    pub curve: [[f64; 2]; 12],
    /// Of a sheet, in m. Default: 0.001.
    pub thickness: f64,
    /// A sheet's stiffness along its weft, against `young` along its warp. The warp runs the way that u grows,
    /// or with no texture coordinates along `fibre_direction`. Default: 1.
    pub weft: f64,
    /// A sheet's stiffness in shear, against that of a plate. Woven cloth has 0.01 to 0.1. Default: 1.
    pub shear: f64,
    /// A sheet's or a rope's stiffness in bending, against that of a plate or a rod. Default: 1.
    pub bending: f64,
    /// Past this strain it flows, and does not spring back. Steel has 0.002. Default: 0, for never.
    pub yield_strain: f64,
    /// How fast the strain past that flows, in 1/s. Default: infinite.
    pub creep: f64,
    /// The most strain that can flow. Past it, the material is elastic again. Default: 1.
    pub max_plastic_strain: f64,
    /// It tears where it is stretched by more than this share. Default: 0, for never.
    pub tear_strain: f64,
}

/// Fills `material` with the defaults. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_material_init(material: *mut SinewMaterial, size: u32) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    unsafe { growable::init("material", material, size) }
}

/// Fills `material` with the values of "jelly", "fat", "muscle", "foam", "rubber", "wood" or "steel".
/// `size` is its sizeof. docs/materials.md gives the values and their sources.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_material_init_named(
    material: *mut SinewMaterial,
    size: u32,
    name: *const c_char,
) -> SinewStatus {
    // SAFETY: by the caller's contract, the name is terminated and `size` bytes are writable.
    entry(|| unsafe { write(Material::named(utf8("name", name)?)?, material, size) })
}

/// Lists the names that sinew_material_init_named knows: gives the one at `index`, or null past the last.
/// The string is the library's, and lasts while that is loaded.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_material_name(index: u32) -> *const c_char {
    NAMES.get(index as usize).map_or(std::ptr::null(), |name| name.as_ptr().cast())
}

/// Terminated at compile time, so that unloading the library leaves nothing on the heap.
static NAMES: [[u8; 32]; Material::NAMES.len()] = {
    let mut names = [[0; 32]; Material::NAMES.len()];
    let mut index = 0;
    while index < names.len() {
        let name = Material::NAMES[index].as_bytes();
        assert!(name.len() < names[index].len());
        names[index].split_at_mut(name.len()).0.copy_from_slice(name);
        index += 1;
    }
    names
};

// SAFETY: it begins with its size and holds only numbers, with no padding.
unsafe impl Growable for SinewMaterial {}

impl Default for SinewMaterial {
    fn default() -> Self {
        Material::default().into()
    }
}

impl From<Material> for SinewMaterial {
    fn from(material: Material) -> Self {
        let Material { young, poisson, density, second_invariant, stiffening, fibre, .. } = material;
        let points = material.curve.points();
        Self {
            struct_size: 0,
            model: MODELS.encode(material.model),
            young,
            poisson,
            density,
            second_invariant,
            stiffening,
            strain_limit: material.strain_limit.unwrap_or(0.0),
            fibre_young: fibre.young,
            fibre_contraction: fibre.contraction,
            fibre_direction: fibre.direction.into(),
            thickness: material.thickness,
            weft: material.weft,
            shear: material.shear,
            bending: material.bending,
            yield_strain: material.yield_strain.unwrap_or(0.0),
            creep: material.creep,
            max_plastic_strain: material.max_plastic_strain,
            tear_strain: material.tear_strain.unwrap_or(0.0),
            curve_count: points.len() as u32,
            reserved: 0,
            curve: std::array::from_fn::<_, MAX_CURVE_POINTS, _>(|at| {
                points.get(at).copied().unwrap_or_default()
            }),
        }
    }
}

impl SinewMaterial {
    fn convert(self) -> Result<Material> {
        check_reserved(self.reserved)?;
        check_count("curve", self.curve_count as usize, MAX_CURVE_POINTS)?;
        let Self { young, poisson, density, second_invariant, stiffening, strain_limit, .. } = self;
        let material = Material {
            young,
            poisson,
            density,
            model: MODELS.decode("model", self.model)?,
            second_invariant,
            stiffening,
            curve: Curve::new(&self.curve[..self.curve_count as usize])?,
            strain_limit: (strain_limit != 0.0).then_some(strain_limit),
            thickness: self.thickness,
            weft: self.weft,
            shear: self.shear,
            bending: self.bending,
            yield_strain: (self.yield_strain != 0.0).then_some(self.yield_strain),
            creep: self.creep,
            max_plastic_strain: self.max_plastic_strain,
            tear_strain: (self.tear_strain != 0.0).then_some(self.tear_strain),
            fibre: Fibre {
                young: self.fibre_young,
                direction: self.fibre_direction.into(),
                contraction: self.fibre_contraction,
            },
        };
        material.check().map(|()| material)
    }
}

/// # Safety
///
/// As [`growable::write`].
pub(super) unsafe fn write(material: Material, target: *mut SinewMaterial, size: u32) -> Result<()> {
    // SAFETY: passed on to the caller.
    unsafe { growable::write("material", material.into(), target, size) }
}

/// # Safety
///
/// As [`growable::read_array`].
pub(super) unsafe fn material_list(materials: *const SinewMaterial, count: u32) -> Result<Vec<Material>> {
    // SAFETY: passed on to the caller.
    unsafe {
        growable::read_array("materials", materials, count as usize, MAX_ELEMENTS, SinewMaterial::convert)
    }
}
