//! The materials of eight elements, whichever they are: from a deformation to energy, stress and stiffness.
//!
//! With `F = U diag(1 + e) Vᵀ`, an isotropic energy has the stress `P = U diag(∂Ψ/∂e) Vᵀ`.

use fearless_simd::prelude::*;
use fearless_simd::{mask32x8, u32x8};
use fearless_simd_macros::simd;

use super::corotated::{self, Dilation, Lame};
use super::fibre::{Fibres, Pull};
use super::plastic::Yielding;
use super::spline::Spline;
use super::stretches::{Jet, Terms, outside};
use super::{
    Material, MaterialModel, mooney_rivlin, neo_hookean, polynomial, stable_neo_hookean, strain_limit, stvk,
};
use crate::heap::heap;
use crate::math::{LANES, Lanes, Mat3, Pack, Quat, Sym3, Vec3, Vector, eigen, rotation, splat};

/// One element's material.
#[derive(Clone, Copy, Debug)]
pub struct Stuff {
    pub region: u32,
    /// This and the moduli are thinned for a cell that is partly filled. The moduli are also softened for a sliver.
    pub density: f64,
    pub young: f64,
    pub mu: f64,
    /// Without the part that is `averaged` at the nodes.
    pub lambda: f64,
    pub averaged: f64,
    pub fibre_young: f64,
    /// Of length one.
    pub fibre: Vector,
}

impl Stuff {
    pub fn lame(&self) -> (f64, f64) {
        (self.mu, self.lambda)
    }
}

/// The splines of an asset's regions, in the order of those.
#[derive(Default)]
pub struct Splines {
    regions: Vec<u32>,
    splines: Vec<Spline>,
}

heap!(Splines: regions; each splines);

impl Splines {
    pub fn new(materials: &[Material]) -> Self {
        let own = (0..).zip(materials).filter(|(_, material)| material.model == MaterialModel::Spline);
        let (regions, splines) = own.map(|(region, material)| (region, Spline::new(&material.curve))).unzip();
        Self { regions, splines }
    }
}

/// What a body, and not its asset, says of its materials.
#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    pub splines: &'a Splines,
    pub dilation: Dilation,
    /// Of each region's fibres, or empty.
    pub activation: &'a [f32],
    /// Every model is to be taken for corotated.
    pub is_knotted: bool,
}

/// What eight elements have beyond [`Lame`]. The default is corotated and no more.
#[derive(Clone, Default)]
pub struct Law {
    regions: [u32; LANES],
    models: [MaterialModel; LANES],
    /// The same number in lanes that share their [`Terms`]: the first such lane.
    groups: [u32; LANES],
    /// The model's own number.
    parameter: Pack,
    /// What the shape term has of `λ`, times the volume.
    bulk_in_shape: Pack,
    is_linear: Pack,
    /// The stiffness times the volume, and the range.
    limit: Option<(Pack, [Pack; 2])>,
    fibres: Option<Fibres>,
    /// By the norm of the strain's deviator.
    pub yielding: Option<Yielding>,
}

/// A deformation in its principal axes.
#[derive(Clone, Copy)]
pub struct Principal<S: Simd> {
    pub u: Mat3<S>,
    pub v: Mat3<S>,
    pub strains: Vec3<S>,
}

impl<S: Simd> Principal<S> {
    /// `U diag(values) Vᵀ`.
    #[inline(always)]
    pub fn compose(&self, values: Vec3<S>) -> Mat3<S> {
        self.u.columns_scaled(values) * self.v.transpose()
    }
}

/// Eight elements in one state. Energies are those of their whole volume.
#[derive(Clone, Copy)]
pub struct State<S: Simd> {
    pub principal: Principal<S>,
    pub isotropic: Jet<S>,
    /// The model's measure of the change of volume.
    pub volume: Jet<S>,
    pub pull: Option<Pull<S>>,
}

impl<S: Simd> State<S> {
    #[inline(always)]
    pub fn energy(&self) -> Lanes<S> {
        match &self.pull {
            Some(pull) => self.isotropic.value + pull.energy(),
            None => self.isotropic.value,
        }
    }

    /// `P`, times the volume.
    #[inline(always)]
    pub fn stress(&self) -> Mat3<S> {
        let isotropic = self.principal.compose(self.isotropic.slope);
        match &self.pull {
            Some(pull) => pull.add_stress(isotropic),
            None => isotropic,
        }
    }
}

impl Law {
    /// From the stuff and the volume of up to eight elements, and the materials of their asset.
    pub fn new(elements: &[(Stuff, f64)], materials: &[Material]) -> Self {
        let (mut law, mut yielding) = (Self::default(), Yielding::default());
        for lane in 0..LANES {
            let (stuff, volume) = elements.get(lane).copied().unwrap_or((elements[0].0, 0.0));
            let material = &materials[stuff.region as usize];
            law.set_lane(lane, &stuff, volume, material);
            let uniaxial = material.young / (2.0 * material.lame().0) * (2.0_f64 / 3.0).sqrt();
            yielding.set_lane(lane, material, [uniaxial, 1.5_f64.sqrt()]);
        }
        law.yielding = elements
            .iter()
            .any(|(stuff, _)| materials[stuff.region as usize].yield_strain.is_some())
            .then_some(yielding);
        law
    }

    fn set_lane(&mut self, lane: usize, stuff: &Stuff, volume: f64, material: &Material) {
        let model = material.model;
        (self.regions[lane], self.models[lane]) = (stuff.region, model);
        let is_alike = |&other: &usize| {
            self.models[other] == model
                && (model != MaterialModel::Spline || self.regions[other] == stuff.region)
        };
        self.groups[lane] = (0..lane).find(is_alike).unwrap_or(lane) as u32;
        let is_polynomial = model == MaterialModel::Polynomial;
        self.parameter.0[lane] =
            if is_polynomial { material.stiffening } else { material.second_invariant } as f32;
        self.bulk_in_shape.0[lane] = (material.bulk_in_shape() * stuff.mu * volume) as f32;
        self.is_linear.0[lane] = f32::from(model == MaterialModel::Linear);
        if let Some(limit) = material.strain_limit {
            let (stiffness, range) = self.limit.get_or_insert_default();
            stiffness.0[lane] = (strain_limit::stiffness(material) * stuff.young * volume) as f32;
            Pack::set_lane(range, lane, &strain_limit::range(limit));
        }
        if stuff.fibre_young > 0.0 {
            let fibres = self.fibres.get_or_insert_default();
            Pack::set_lane(&mut fibres.direction, lane, stuff.fibre.as_slice());
            fibres.stiffness.0[lane] = (stuff.fibre_young * volume) as f32;
            fibres.contraction.0[lane] = material.fibre.contraction as f32;
        }
    }

    /// The lanes whose material takes no notice of rotation.
    #[inline(always)]
    pub fn linear_lanes<S: Simd>(&self, simd: S) -> mask32x8<S> {
        self.is_linear.load(simd).simd_gt(0.0)
    }

    #[inline(always)]
    fn terms<S: Simd>(&self, conditions: &Conditions<'_>, lane: usize, e: Vec3<S>) -> Terms<S> {
        match self.models[lane] {
            _ if conditions.is_knotted => corotated::terms(e, Dilation::Trace),
            MaterialModel::Corotated => corotated::terms(e, conditions.dilation),
            MaterialModel::Linear | MaterialModel::Arap => corotated::terms(e, Dilation::Trace),
            MaterialModel::Stvk => stvk::terms(e),
            MaterialModel::NeoHookean => neo_hookean::terms(e),
            MaterialModel::StableNeoHookean => stable_neo_hookean::terms(e),
            MaterialModel::MooneyRivlin => mooney_rivlin::terms(e, self.parameter.load(e.x.simd)),
            MaterialModel::Polynomial => polynomial::terms(e, self.parameter.load(e.x.simd)),
            MaterialModel::Spline => {
                let Splines { regions, splines } = conditions.splines;
                splines[regions.binary_search(&self.regions[lane]).unwrap_or_default()].terms(e)
            }
        }
    }

    /// Takes off a state's energy what flows in a step, if it has flowed this way by `spent` already.
    #[inline(always)]
    pub fn relieve<S: Simd>(&self, lame: &Lame, state: &mut State<S>, spent: Option<&Pack>, step: f32) {
        let (Some(yielding), Some(spent), e) = (&self.yielding, spent, state.principal.strains) else {
            return;
        };
        let (simd, deviator) = (e.x.simd, e - Vec3::repeat(e.total() * (1.0 / 3.0)));
        let size = deviator.dot(deviator).sqrt().max(1e-18);
        let (flow, way) = (yielding.flow(size, spent.load(simd), step), deviator * size.recip());
        let (across, third) = (flow.amount / size, splat(simd, -1.0 / 3.0));
        let deviating = Sym3 { diagonal: Vec3::repeat(third + 1.0), off: Vec3::repeat(third) }.scaled(across);
        let curvature =
            Sym3 { diagonal: way.times(way), off: way.products() }.mul_add(flow.slope - across, deviating);
        let relief = Jet { value: flow.relief, slope: way * flow.amount, curvature };
        state.isotropic = relief.mul_add(lame.mu.load(simd) * -2.0, state.isotropic);
    }

    fn activation(&self, conditions: &Conditions<'_>) -> Pack {
        Pack(self.regions.map(|region| conditions.activation.get(region as usize).copied().unwrap_or(0.0)))
    }
}

/// The state at `F = I + h`, whose rotation is `rotation`. A [linear](Law::linear_lanes) lane must be given none.
#[simd]
pub fn state<S: Simd>(
    simd: S,
    (law, lame): (&Law, &Lame),
    conditions: &Conditions<'_>,
    h: Mat3<S>,
    rotation: Quat<S>,
) -> State<S> {
    let turn = rotation.matrix_less_identity();
    let (strains, v) = eigen(simd, rotation::unrotate(h, turn).symmetric_part());
    let (groups, zero) = (u32x8::load_array_ref(simd, &law.groups), splat(simd, 0.0));
    let (mut isotropic, mut volume) = (Jet::zero(simd), Jet::zero(simd));
    for lane in 0..LANES {
        if law.groups[lane] == lane as u32 {
            let is_own = groups.simd_eq(lane as u32);
            let terms = law.terms(conditions, lane, Vec3::select(is_own, strains, Vec3::zero(simd)));
            isotropic = terms.shape.mul_add(is_own.select(lame.mu.load(simd), zero), isotropic);
            volume = terms.volume.mul_add(is_own.select(splat(simd, 1.0), zero), volume);
        }
    }
    isotropic = volume.half_square().mul_add(
        lame.lambda.load(simd) - law.bulk_in_shape.load(simd) * f32::from(!conditions.is_knotted),
        isotropic,
    );
    if let Some((stiffness, [least, most])) = &law.limit {
        isotropic =
            outside(strains, [least.load(simd), most.load(simd)]).mul_add(stiffness.load(simd), isotropic);
    }
    let mut pull = None;
    if let Some(fibres) = &law.fibres {
        pull = Some(fibres.pull(h, law.activation(conditions).load(simd)));
    }
    State { principal: Principal { u: turn.plus_identity() * v, v, strains }, isotropic, volume, pull }
}
