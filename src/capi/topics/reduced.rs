//! Reduced models
//!
//! A reduced asset's bodies mix a few shapes, its modes, and their step costs the same whatever the size of the
//! mesh. They take the same calls as any body, but cannot tear, dent, be cut or follow bones. docs/reduced.md has
//! the rest.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use super::asset::{self, SinewAsset};
use super::body::SinewBodyId;
use super::geometry::{SinewPose, SinewVec3};
use super::hooks::{self, SinewProgress, SinewRunJobs};
use super::status::SinewStatus;
use super::vectors::{SinewVectorBuffer, SinewVectors};
use super::world::{SinewWorld, change, read};
use crate::capi::arguments::{Enumeration, array, copy_out, null, output, required, write_out};
use crate::capi::entry::entry;
use crate::capi::growable::{self, Growable, check_reserved};
use crate::error::{Error, Result, check_count};
use crate::limits::{MAX_MODES, MAX_NODES, MAX_POSES};
use crate::{ReductionDesc, ReductionMethod, Sketch};

/// What gives a reduced body's forces: a SINEW_REDUCTION_* constant.
pub type SinewReductionMethod = i32;

/// The polynomial where it can be had, and otherwise cubature.
pub const SINEW_REDUCTION_AUTO: SinewReductionMethod = 0;
/// Exact cubic polynomials. The model must be St. Venant-Kirchhoff, and the cost grows with the fourth power of the modes.
pub const SINEW_REDUCTION_POLYNOMIAL: SinewReductionMethod = 1;
/// A few weighted elements stand in for all. It takes every model.
pub const SINEW_REDUCTION_CUBATURE: SinewReductionMethod = 2;

const METHODS: Enumeration<ReductionMethod> = Enumeration {
    prefix: "SINEW_REDUCTION_",
    values: &[
        (SINEW_REDUCTION_AUTO, ReductionMethod::Auto),
        (SINEW_REDUCTION_POLYNOMIAL, ReductionMethod::Polynomial),
        (SINEW_REDUCTION_CUBATURE, ReductionMethod::Cubature),
    ],
};

/// A force that the reduced body must bend under as the whole mesh would.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewSketch {
    /// In N, in the mesh's axes.
    pub force: SinewVec3,
    /// Where it acts.
    pub node: u32,
    /// Must be zero.
    pub reserved: u32,
}

/// How to reduce an asset.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewReductionDesc {
    /// Set by sinew_reduction_desc_init.
    pub struct_size: u32,
    /// How many shapes the body can mix, up to SINEW_MAX_MODES. Default: 15.
    pub modes: u32,
    /// Default: SINEW_REDUCTION_AUTO.
    pub method: SinewReductionMethod,
    /// How many `pins` there are. Default: 0, for a free body.
    pub pin_count: u32,
    /// The nodes of the body's base, not all on one line.
    pub pins: *const u32,
    /// How many of the modes are those of vibration. The rest let it bend far. Default: 0, for half.
    pub linear_modes: u32,
    /// Must be zero.
    pub reserved: u32,
    /// Shapes to take the modes from, as recorded from a full body, end to end. Each has every node's position, in
    /// any frame. Default: none.
    pub poses: SinewVectors,
    /// Loads to take the modes from. Each is solved on the whole mesh, so there must be `pins`.
    pub sketches: *const SinewSketch,
    /// How many `sketches` there are. Default: 0.
    pub sketch_count: u32,
    /// How many threads do the work, the caller among them. Default: 0, for one per core.
    pub threads: u32,
    /// The error of the forces that a cubature is trained to. Less takes more points. Default: 0.03.
    pub cubature_error: f64,
    /// The host's job system, in place of those threads. Default: null.
    pub run_jobs: SinewRunJobs,
    /// Is handed to `run_jobs`.
    pub jobs_context: *mut c_void,
    /// Default: null.
    pub progress: SinewProgress,
    /// Is handed to `progress`.
    pub progress_context: *mut c_void,
}

/// What an asset's reduced model is like. All of it is 0 if the asset has none.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct SinewReductionInfo {
    /// Set by sinew_asset_get_reduction.
    pub struct_size: u32,
    /// How many it has.
    pub modes: u32,
    /// The polynomial or cubature.
    pub method: SinewReductionMethod,
    /// How many nodes its base has.
    pub pin_count: u32,
    /// One for each linear mode, and at least six if the mesh has so many.
    pub frequency_count: u32,
    /// How many points a cubature has.
    pub cubature_points: u32,
    /// The RMS share by which a cubature's forces err on poses that it was not trained on.
    pub cubature_error: f64,
}

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_reduction_desc_init(desc: *mut SinewReductionDesc, size: u32) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    unsafe { growable::init("desc", desc, size) }
}

/// Creates an asset with the same cells, materials and skin, and a reduced model. That takes as long as some
/// thousand steps of the whole mesh, so cook the result. If `progress` cancels it, the status is
/// SINEW_ERROR_CANCELLED. The caller owns one reference to `*reduced`.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_create_reduced(
    asset: Option<&SinewAsset>,
    desc: *const SinewReductionDesc,
    reduced: Option<&mut MaybeUninit<*mut SinewAsset>>,
) -> SinewStatus {
    if reduced.is_none() {
        return entry(|| Err(null("reduced")));
    }
    asset::create(reduced, || {
        let asset = &required("asset", asset)?.asset;
        // SAFETY: by the caller's contract, the descriptor and its arrays are as long as they say.
        asset.reduced(&unsafe { growable::read("desc", desc)?.convert(asset.mesh().nodes().len()) }?)
    })
}

/// Fills `info`. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_get_reduction(
    asset: Option<&SinewAsset>,
    info: *mut SinewReductionInfo,
    size: u32,
) -> SinewStatus {
    asset::read(asset, |own| {
        let found = own.asset.reduction().map(|own| SinewReductionInfo {
            struct_size: 0,
            modes: own.modes,
            method: METHODS.encode(own.method),
            pin_count: own.pins.len() as u32,
            frequency_count: own.frequencies.len() as u32,
            cubature_points: own.cubature_points,
            cubature_error: own.cubature_error,
        });
        // SAFETY: by the caller's contract, `size` bytes are writable.
        unsafe { growable::write("info", found.unwrap_or_default(), info, size) }
    })
}

/// Writes the frequencies of a reduced asset's slowest vibrations, in Hz and the lowest first.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_get_frequencies(
    asset: Option<&SinewAsset>,
    frequencies: *mut f64,
    capacity: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, there is room for `capacity` numbers.
    asset::read(asset, |own| unsafe {
        copy_out(
            "frequencies",
            &own.asset.required_reduced_model()?.reduced.frequencies,
            frequencies,
            capacity,
        )
    })
}

/// Writes the nodes of a reduced asset's base, in increasing order.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_get_base_pins(
    asset: Option<&SinewAsset>,
    nodes: *mut u32,
    capacity: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, there is room for `capacity` indices.
    asset::read(asset, |own| unsafe {
        copy_out("nodes", own.asset.required_reduced_model()?.reduced.pins(), nodes, capacity)
    })
}

/// Writes how far each node moves in one mode, for a coordinate of 1. The mean square over the mass is 1.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_get_mode_shape(
    asset: Option<&SinewAsset>,
    mode: u32,
    shape: SinewVectorBuffer,
) -> SinewStatus {
    // SAFETY: by the caller's contract, the buffer has the room that it says.
    asset::read(asset, |own| unsafe { shape.write("shape", own.asset.mode_shape(mode)?) })
}

/// Writes the texels from which a shader deforms the skin: see bindings/shaders. A texel is four floats, and
/// `capacity` counts texels. Each vertex has `3 * (modes + 1)`: three for its rest and then three for each mode,
/// which are how it moves, its tangent and its bitangent.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_get_skin_basis(
    asset: Option<&SinewAsset>,
    texels: *mut f32,
    capacity: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, there is room for `capacity` texels.
    asset::read(asset, |own| unsafe { write_out("texels", own.asset.skin_basis()?, texels.cast(), capacity) })
}

/// The same as the bits of half floats, which place a vertex to a thousandth of how far it has moved.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_get_skin_basis_f16(
    asset: Option<&SinewAsset>,
    texels: *mut u16,
    capacity: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, there is room for `capacity` texels.
    asset::read(asset, |own| unsafe {
        write_out("texels", own.asset.skin_basis_f16()?, texels.cast(), capacity)
    })
}

/// Changes the most modes that a body of a reduced asset uses. With 0 it is the whole mesh. Nothing jumps. A change
/// between two counts is quick. One to or from 0 passes over the mesh, and may build a factor.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_body_set_modes(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    modes: u32,
) -> SinewStatus {
    change(world, |world| world.set_modes(body.into(), modes))
}

/// Writes a reduced body's pose and one coordinate for each of its asset's modes, in m. They are interpolated as
/// positions are. With the skin's basis, they are all that a shader needs.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_get_modal_state(
    world: Option<&SinewWorld>,
    body: SinewBodyId,
    pose: Option<&mut MaybeUninit<SinewPose>>,
    coordinates: *mut f32,
    capacity: u32,
) -> SinewStatus {
    read(world, |world| {
        output("pose", pose, || {
            let mut own = [0.0; MAX_MODES];
            let pose = world.modal_state(body.into(), &mut own)?;
            let count = world.asset(body.into())?.reduction().map_or(0, |own| own.modes as usize);
            // SAFETY: by the caller's contract, there is room for `capacity` numbers.
            unsafe { copy_out("coordinates", &own[..count], coordinates, capacity) }.map(|()| pose.into())
        })
    })
}

// SAFETY: it begins with its size and holds only numbers and raw pointers, with no padding.
unsafe impl Growable for SinewReductionDesc {}
// SAFETY: as above.
unsafe impl Growable for SinewReductionInfo {}

impl Default for SinewReductionDesc {
    fn default() -> Self {
        let ReductionDesc { modes, method, cubature_error, .. } = ReductionDesc::default();
        Self {
            struct_size: 0,
            modes,
            method: METHODS.encode(method),
            pin_count: 0,
            pins: std::ptr::null(),
            linear_modes: 0,
            reserved: 0,
            poses: SinewVectors::default(),
            sketches: std::ptr::null(),
            sketch_count: 0,
            threads: 0,
            cubature_error,
            run_jobs: None,
            jobs_context: std::ptr::null_mut(),
            progress: None,
            progress_context: std::ptr::null_mut(),
        }
    }
}

impl SinewReductionDesc {
    /// # Safety
    ///
    /// Each array must hold as much as its count says, and the hooks must be callable while the result is used.
    unsafe fn convert(self, node_count: usize) -> Result<ReductionDesc> {
        check_reserved(self.reserved)?;
        let count = self.poses.count as usize;
        if !count.is_multiple_of(node_count) {
            return Err(Error::invalid(
                "poses",
                format_args!("has {count} positions, which is no multiple of the {node_count} nodes"),
            ));
        }
        check_count("poses", count / node_count, MAX_POSES)?;
        // SAFETY: passed on to the caller.
        let mut positions = unsafe { self.poses.read("poses", count) }?;
        let sketch = |own: &SinewSketch| {
            check_reserved(own.reserved).map(|()| Sketch { node: own.node, force: own.force.into() })
        };
        // SAFETY: as above.
        unsafe {
            Ok(ReductionDesc {
                modes: self.modes,
                method: METHODS.decode("method", self.method)?,
                pins: array("pins", self.pins, self.pin_count as usize, MAX_NODES)?.to_vec(),
                linear_modes: (self.linear_modes > 0).then_some(self.linear_modes),
                poses: (0..count / node_count)
                    .map(|_| positions.by_ref().take(node_count).collect())
                    .collect(),
                sketches: array("sketches", self.sketches, self.sketch_count as usize, MAX_POSES)?
                    .iter()
                    .map(sketch)
                    .collect::<Result<_>>()?,
                cubature_error: self.cubature_error,
                threads: self.threads as usize,
                jobs: hooks::jobs(self.run_jobs, self.jobs_context),
                progress: hooks::progress(self.progress, self.progress_context),
            })
        }
    }
}
