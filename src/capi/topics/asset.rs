//! Assets
//!
//! An asset is a mesh with its materials, its skin and all that is computed from them. It never changes, and
//! any number of bodies, worlds and threads may use it at once. Creating one takes long, so do it while
//! loading, or cook it beforehand.

use std::mem::MaybeUninit;
use std::sync::Arc;

use super::material::{SinewMaterial, material_list};
use super::mesh::SinewMesh;
use super::skeleton::{SinewBone, bone_list};
use super::status::SinewStatus;
use super::thin::{FORMS, SinewForm, SinewSpring};
use super::vectors::SinewVectors;
use crate::capi::arguments::{array, flag, null, output, required};
use crate::capi::entry::entry;
use crate::capi::growable::{self, Growable, check_reserved};
use crate::limits::{MAX_ELEMENTS, MAX_VERTICES};
use crate::{Asset, AssetDesc, Result};

/// An asset, with a count of the host's references to it.
pub struct SinewAsset {
    pub(super) asset: Asset,
    pub(super) mesh: SinewMesh,
    pub(super) skin: Option<SinewMesh>,
}

/// How to build an asset from a mesh.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewAssetDesc {
    /// Set by sinew_asset_desc_init.
    pub struct_size: u32,
    /// 0 to use the materials of the mesh's file, 1 for one material throughout, or the count of the mesh's
    /// regions for one each. Default: 0.
    pub material_count: u32,
    /// An array of materials, each filled by sinew_material_init or sinew_material_init_named.
    pub materials: *const SinewMaterial,
    /// A surface to draw, in the mesh's coordinates, which then moves with the solid. Default: null, with
    /// which a surface is its own skin, segments get tubes, and another volume has none.
    pub skin: *const SinewMesh,
    /// How many cells a surface gets along its longest side, from 1 to SINEW_MAX_VOXELS. A volume ignores
    /// it. Default: 16.
    pub voxels: u32,
    /// How many `bones` there are. Default: 0, which takes those of the skin's file.
    pub bone_count: u32,
    /// The bones that the skin's bone weights index.
    pub bones: *const SinewBone,
    /// Nodes this near a bone follow it, in m. Default: 0, for about one cell.
    pub bone_radius: f64,
    /// 1 if each hex has eight Gauss points, or 0 for one. They cost more, and lock near a Poisson's ratio of
    /// 0.5. Default: 0.
    pub gauss_points: u32,
    /// 1 if the tets' volume term is averaged at the nodes, so that they do not lock, else 0. Default: 0.
    pub nodal_volume: u32,
    /// Scales the stiffness that keeps hexes with one point from hourglassing, from 0 to 100. Default: 1.
    pub hourglass: f64,
    /// The direction of each element's fibres, or zero for none. Default: none, to use the materials' own.
    pub fibres: SinewVectors,
    /// Default: SINEW_FORM_SOLID.
    pub form: SinewForm,
    /// For clusters: how many lie along the longest side, up to SINEW_MAX_CLUSTERS. More make it suppler.
    /// Default: 3.
    pub clusters: u32,
    /// For the form springs.
    pub springs: *const SinewSpring,
    /// How many `springs` there are. Default: 0.
    pub spring_count: u32,
    /// Must be zero.
    pub reserved: u32,
    /// For the form springs, 1 number each: every vertex's mass in kg. Default: none, to use the material's density.
    pub masses: SinewVectors,
    /// How far from its skinned place a thin body's vertex may go if it is painted 1, in m. Default: 1.
    pub max_distance: f64,
}

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_desc_init(desc: *mut SinewAssetDesc, size: u32) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    unsafe { growable::init("desc", desc, size) }
}

/// Creates an asset. A volume keeps its nodes and elements in their order. A solid surface is filled with
/// hexes, and one that is partly inside gets that share of mass and stiffness.
///
/// The caller owns one reference to `*asset`. The meshes are copied, so they may be destroyed at once.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_create(
    mesh: Option<&SinewMesh>,
    desc: *const SinewAssetDesc,
    asset: Option<&mut MaybeUninit<*mut SinewAsset>>,
) -> SinewStatus {
    create(asset, || {
        let mesh = required("mesh", mesh)?;
        // SAFETY: by the caller's contract, the descriptor and its arrays are as long as they say.
        let desc = unsafe { growable::read("desc", desc)?.convert() }?;
        Asset::new(mesh.to_mesh(), &desc)
    })
}

/// Creates a variant: an asset with the same cells, skin and bones, and other materials. `material_count` is as
/// in a SinewAssetDesc. A body can change to it as it moves, by sinew_body_reconfigure. The caller owns one
/// reference to `*variant`.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_create_variant(
    asset: Option<&SinewAsset>,
    materials: *const SinewMaterial,
    material_count: u32,
    variant: Option<&mut MaybeUninit<*mut SinewAsset>>,
) -> SinewStatus {
    if variant.is_none() {
        return entry(|| Err(null("variant")));
    }
    create(variant, || {
        // SAFETY: by the caller's contract, the array is as long as its count says.
        let materials = unsafe { material_list(materials, material_count) }?;
        required("asset", asset)?.asset.variant(&materials)
    })
}

/// Adds a reference, which the caller owns and must release.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_retain(asset: *mut SinewAsset) -> SinewStatus {
    entry(|| {
        if asset.is_null() {
            return Err(null("asset"));
        }
        // SAFETY: the pointer came from `Arc::into_raw`, and the caller holds a reference.
        unsafe { Arc::increment_strong_count(asset) };
        Ok(())
    })
}

/// Gives up a reference. After the last one the pointer is invalid, but bodies keep what they need of the
/// asset, so it may be released as soon as they are added. Null is ignored.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_release(asset: *mut SinewAsset) {
    entry(|| {
        if !asset.is_null() {
            // SAFETY: the pointer came from `Arc::into_raw`, and the caller gives its reference up.
            unsafe { Arc::decrement_strong_count(asset) };
        }
        Ok(())
    });
}

// SAFETY: it begins with its size and holds only numbers and raw pointers, with no padding.
unsafe impl Growable for SinewAssetDesc {}

impl Default for SinewAssetDesc {
    fn default() -> Self {
        let AssetDesc {
            voxels,
            bone_radius,
            gauss_points,
            nodal_volume,
            hourglass,
            form,
            clusters,
            max_distance,
            ..
        } = AssetDesc::default();
        Self {
            struct_size: 0,
            material_count: 0,
            materials: std::ptr::null(),
            skin: std::ptr::null(),
            voxels,
            bone_count: 0,
            bones: std::ptr::null(),
            bone_radius,
            gauss_points: gauss_points.into(),
            nodal_volume: nodal_volume.into(),
            hourglass,
            fibres: SinewVectors::default(),
            form: FORMS.encode(form),
            clusters,
            springs: std::ptr::null(),
            spring_count: 0,
            reserved: 0,
            masses: SinewVectors::default(),
            max_distance,
        }
    }
}

impl SinewAssetDesc {
    /// # Safety
    ///
    /// Each array must hold as much as its count says, and the skin must be null or alive.
    unsafe fn convert(self) -> Result<AssetDesc> {
        // SAFETY: passed on to the caller.
        let (materials, bones, skin, fibres) = unsafe {
            let materials = material_list(self.materials, self.material_count)?;
            let fibres = self.fibres.read("fibres", MAX_ELEMENTS)?.collect();
            (materials, bone_list(self.bones, self.bone_count)?, self.skin.as_ref(), fibres)
        };
        check_reserved(self.reserved)?;
        // SAFETY: as above.
        let (springs, masses) = unsafe {
            (
                array("springs", self.springs, self.spring_count as usize, MAX_ELEMENTS)?,
                self.masses.read("masses", MAX_VERTICES)?,
            )
        };
        let skin = skin.map(|skin| skin.surface().map_err(|error| error.at("skin"))).transpose()?.cloned();
        Ok(AssetDesc {
            materials,
            voxels: self.voxels,
            skin,
            bones,
            bone_radius: self.bone_radius,
            gauss_points: flag("gauss_points", self.gauss_points)?,
            nodal_volume: flag("nodal_volume", self.nodal_volume)?,
            hourglass: self.hourglass,
            fibres,
            form: FORMS.decode("form", self.form)?,
            springs: springs.iter().map(Into::into).collect(),
            masses: masses.map(|[mass]| mass).collect(),
            clusters: self.clusters,
            max_distance: self.max_distance,
        })
    }
}

/// The entry of a call that hands the host a new asset.
pub(super) fn create(
    handle: Option<&mut MaybeUninit<*mut SinewAsset>>,
    build: impl FnOnce() -> Result<Asset>,
) -> SinewStatus {
    entry(|| output("asset", handle, || build().map(share)))
}

/// With one reference.
pub(super) fn share(asset: Asset) -> *mut SinewAsset {
    let (mesh, skin) = SinewMesh::lent_by(&asset);
    Arc::into_raw(Arc::new(SinewAsset { asset, mesh, skin })).cast_mut()
}

/// The entry of a call that uses an asset.
pub(super) fn read(asset: Option<&SinewAsset>, call: impl FnOnce(&SinewAsset) -> Result<()>) -> SinewStatus {
    entry(|| call(required("asset", asset)?))
}
