//! Bodies
//!
//! A body is one instance of an asset in a world. It has the nodes of the asset's mesh, in the same order.

use std::mem::MaybeUninit;

use super::asset::SinewAsset;
use super::filter::SinewFilter;
use super::geometry::{SinewPose, SinewVec3};
use super::solver::{
    INITIAL_HESSIANS, INTEGRATORS, ROTATION_METHODS, SOLVERS, SinewInitialHessian, SinewIntegrator,
    SinewRotationMethod, SinewSolver, SinewVolumeTerm, VOLUME_TERMS,
};
use super::status::SinewStatus;
use super::vectors::SinewVectors;
use super::world::{SinewWorld, change};
use crate::capi::arguments::{array, flag, output, required};
use crate::capi::growable::{self, Growable, check_reserved};
use crate::limits::MAX_NODES;
use crate::{BodyDesc, BodyId, Damping, Result};

/// Names a body of one world.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct SinewBodyId {
    /// Opaque. Zero is null.
    pub bits: u64,
}

/// Rayleigh damping. A vibration of w rad/s gets the damping ratio `(mass / w + stiffness * w) / 2`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewDamping {
    /// In 1/s, from 0 to 1e9. Like air, it slows all motion, a fall too. 1 is gentle.
    pub mass: f64,
    /// In s, from 0 to 1000. It slows only deformation. 0.01 is strong.
    pub stiffness: f64,
}

/// How to make a body from an asset.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewBodyDesc {
    /// Set by sinew_body_desc_init.
    pub struct_size: u32,
    /// How many `pins` there are. Default: 0.
    pub pin_count: u32,
    /// The indices of nodes that are held where they start. They cost less than pins that are added later.
    pub pins: *const u32,
    /// Where the body starts. Default: the mesh's coordinates are the world's.
    pub pose: SinewPose,
    /// In m/s, in world axes. Default: zero.
    pub velocity: SinewVec3,
    /// In rad/s about the centre of mass, in world axes. Default: zero.
    pub spin: SinewVec3,
    /// Every node's position at the start, in m and in the mesh's coordinates. Default: none, for undeformed.
    pub start: SinewVectors,
    /// Default: none.
    pub damping: SinewDamping,
    /// Coulomb's coefficient, from 0 to 100. A contact uses the geometric mean of its two sides. Default: 0.5.
    pub friction: f64,
    /// Which bodies and colliders it meets. Default: on the lowest layer, and it meets all.
    pub filter: SinewFilter,
    /// 1 if its own parts collide with each other, else 0. Default: 0.
    pub self_collision: u32,
    /// 1 if it may sleep, in a world that allows that, else 0. Default: 1.
    pub sleep: u32,
    /// Default: SINEW_INTEGRATOR_BDF2.
    pub integrator: SinewIntegrator,
    /// A cap on the solver's iterations in one step. Default: 0, which leaves it to the solver.
    pub iterations: u32,
    /// Default: SINEW_ROTATION_SPIN.
    pub rotation_method: SinewRotationMethod,
    /// Default: SINEW_HESSIAN_AUTO.
    pub initial_hessian: SinewInitialHessian,
    /// Default: SINEW_SOLVER_AUTO.
    pub solver: SinewSolver,
    /// Default: SINEW_VOLUME_AUTO.
    pub volume_term: SinewVolumeTerm,
    /// 1 if it starts in its equilibrium under gravity, else 0. That needs `pins` that hold it. Default: 0.
    pub settled: u32,
    /// How many iterations the quasi-Newton solver remembers, up to SINEW_MAX_HISTORY. Default: 5.
    pub history: u32,
    /// The iterations end at one that is this share of the first. Default: 0, which leaves it to the solver.
    pub tolerance: f64,
    /// The coefficient of the wind's force along the flow, on a face that meets it squarely. Default: 1.
    pub drag: f64,
    /// The same across the flow. With as much as `drag`, the force is along the face's normal. Default: 1.
    pub lift: f64,
    /// 1 if it is a closed sheet that holds a gas, else 0. Default: 0.
    pub has_gas: u32,
    /// Tearing stops before it makes more pieces than this, the body among them. Up to SINEW_MAX_PIECES.
    /// Default: 64.
    pub max_pieces: u32,
    /// Of the gas at rest, in Pa above the ambient. Default: 0.
    pub pressure: f64,
    /// In Pa. The higher it is, the harder the gas is to squeeze. Default: 101325.
    pub ambient_pressure: f64,
    /// The most modes that it uses, if its asset is reduced. With 0 it is the whole mesh, pinned at the same nodes.
    /// Default: SINEW_MAX_MODES.
    pub modes: u32,
    /// Must be zero.
    pub reserved: u32,
}

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_desc_init(desc: *mut SinewBodyDesc, size: u32) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    unsafe { growable::init("desc", desc, size) }
}

/// Adds a body, which the world owns. The caller's reference to the asset stays the caller's.
///
/// The first body of an asset with a given step, integrator, damping and set of pins factorises a matrix,
/// which takes as long as some hundred steps. Later ones share that factor, and it can be cooked.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_add(
    world: Option<&mut SinewWorld>,
    asset: Option<&SinewAsset>,
    desc: *const SinewBodyDesc,
    body: Option<&mut MaybeUninit<SinewBodyId>>,
) -> SinewStatus {
    change(world, |world| {
        let asset = &required("asset", asset)?.asset;
        // SAFETY: by the caller's contract, the descriptor and its arrays are as long as they say.
        let desc = unsafe { growable::read("desc", desc)?.convert() }?;
        output("body", body, || Ok(world.add_body(asset, &desc)?.into()))
    })
}

/// Removes a body with its grabs and attachments. Their ids become stale. What rested on it wakes, and its
/// contacts end with events. Pieces that have come off it stay.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_body_remove(world: Option<&mut SinewWorld>, body: SinewBodyId) -> SinewStatus {
    change(world, |world| world.remove_body(body.into()))
}

/// Gives a body another material or other settings. It keeps its id, shape, speed, pins, grabs, bones and
/// attachments. `asset` is its own or the one that it was added with, or a variant or a reduction of either.
/// The pose, velocity, spin, start and pins of `desc`
/// are what sinew_body_reset goes back to. This call builds a factor if sinew_asset_prepare has not.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_reconfigure(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    asset: Option<&SinewAsset>,
    desc: *const SinewBodyDesc,
) -> SinewStatus {
    change(world, |world| {
        // SAFETY: by the caller's contract, the descriptor and its arrays are as long as they say.
        let desc = unsafe { growable::read("desc", desc)?.convert() }?;
        world.reconfigure_body(body.into(), &required("asset", asset)?.asset, &desc)
    })
}

/// Changes which bodies and colliders a body meets.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_body_set_filter(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    filter: SinewFilter,
) -> SinewStatus {
    change(world, |world| world.set_body_filter(body.into(), filter.into()))
}

impl From<BodyId> for SinewBodyId {
    fn from(id: BodyId) -> Self {
        Self { bits: id.to_bits() }
    }
}

impl From<SinewBodyId> for BodyId {
    fn from(id: SinewBodyId) -> Self {
        Self::from_bits(id.bits)
    }
}

// SAFETY: it begins with its size and holds only numbers and raw pointers, with no padding.
unsafe impl Growable for SinewBodyDesc {}

impl Default for SinewBodyDesc {
    fn default() -> Self {
        let desc = BodyDesc::default();
        Self {
            struct_size: 0,
            pin_count: 0,
            pins: std::ptr::null(),
            pose: desc.pose.into(),
            velocity: desc.velocity.into(),
            spin: desc.spin.into(),
            start: SinewVectors::default(),
            damping: SinewDamping { mass: desc.damping.mass, stiffness: desc.damping.stiffness },
            friction: desc.friction,
            filter: desc.filter.into(),
            self_collision: desc.self_collision.into(),
            sleep: desc.sleep.into(),
            integrator: INTEGRATORS.encode(desc.integrator),
            iterations: desc.iterations.unwrap_or(0),
            rotation_method: ROTATION_METHODS.encode(desc.rotation_method),
            initial_hessian: INITIAL_HESSIANS.encode(desc.initial_hessian),
            solver: SOLVERS.encode(desc.solver),
            volume_term: VOLUME_TERMS.encode(desc.volume_term),
            settled: desc.settled.into(),
            history: desc.history,
            tolerance: desc.tolerance.unwrap_or(0.0),
            drag: desc.drag,
            lift: desc.lift,
            has_gas: desc.pressure.is_some().into(),
            max_pieces: desc.max_pieces,
            pressure: desc.pressure.unwrap_or(0.0),
            ambient_pressure: desc.ambient_pressure,
            modes: desc.modes,
            reserved: 0,
        }
    }
}

impl SinewBodyDesc {
    /// # Safety
    ///
    /// Each array must hold as much as its count says.
    pub(super) unsafe fn convert(self) -> Result<BodyDesc> {
        // SAFETY: passed on to the caller.
        let (start, pins) = unsafe {
            let start = self.start.read("start", MAX_NODES)?.collect();
            (start, array("pins", self.pins, self.pin_count as usize, MAX_NODES)?)
        };
        check_reserved(self.reserved)?;
        Ok(BodyDesc {
            pose: self.pose.into(),
            velocity: self.velocity.into(),
            spin: self.spin.into(),
            start,
            pins: pins.to_vec(),
            damping: Damping { mass: self.damping.mass, stiffness: self.damping.stiffness },
            friction: self.friction,
            filter: self.filter.into(),
            self_collision: flag("self_collision", self.self_collision)?,
            sleep: flag("sleep", self.sleep)?,
            integrator: INTEGRATORS.decode("integrator", self.integrator)?,
            iterations: (self.iterations > 0).then_some(self.iterations),
            rotation_method: ROTATION_METHODS.decode("rotation_method", self.rotation_method)?,
            initial_hessian: INITIAL_HESSIANS.decode("initial_hessian", self.initial_hessian)?,
            solver: SOLVERS.decode("solver", self.solver)?,
            volume_term: VOLUME_TERMS.decode("volume_term", self.volume_term)?,
            settled: flag("settled", self.settled)?,
            history: self.history,
            tolerance: (self.tolerance != 0.0).then_some(self.tolerance),
            drag: self.drag,
            lift: self.lift,
            pressure: flag("has_gas", self.has_gas)?.then_some(self.pressure),
            ambient_pressure: self.ambient_pressure,
            max_pieces: self.max_pieces,
            modes: self.modes,
        })
    }
}
