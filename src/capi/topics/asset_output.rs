//! Reading an asset
//!
//! To draw a body with no skin, read the triangles of its asset's mesh once as an index buffer, and the body's
//! positions each frame as the vertex buffer.

use std::mem::MaybeUninit;

use super::asset::{SinewAsset, read};
use super::material::{self, SinewMaterial};
use super::mesh::SinewMesh;
use super::status::SinewStatus;
use crate::capi::arguments::{item, output};
use crate::capi::growable::{self, Growable};

/// An asset as a whole.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewAssetInfo {
    /// Set by sinew_asset_get_info.
    pub struct_size: u32,
    /// How many bones drive it.
    pub bone_count: u32,
    /// Of one body, in kg.
    pub mass: f64,
    /// The memory that the asset holds, with the factors built so far.
    pub memory_bytes: u64,
    /// How many indices sinew_asset_get_source_nodes writes. It is 0 unless the asset is of a body that has torn.
    pub source_node_count: u32,
    /// The same for sinew_asset_get_source_triangles.
    pub source_triangle_count: u32,
}

/// Fills `info`. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_get_info(
    asset: Option<&SinewAsset>,
    info: *mut SinewAssetInfo,
    size: u32,
) -> SinewStatus {
    read(asset, |SinewAsset { asset, .. }| {
        let (bone_count, memory_bytes) = (asset.bone_count() as u32, asset.memory_bytes() as u64);
        let [source_node_count, source_triangle_count] =
            [asset.source_nodes(), asset.source_triangles()].map(|list| list.len() as u32);
        let found = SinewAssetInfo {
            struct_size: 0,
            bone_count,
            mass: asset.mass(),
            memory_bytes,
            source_node_count,
            source_triangle_count,
        };
        // SAFETY: by the caller's contract, `size` bytes are writable.
        unsafe { growable::write("info", found, info, size) }
    })
}

/// Lends the volume that is simulated: the one that was given, the cells that fill a surface, or a sheet.
/// It is the asset's, and lasts until the last reference to that is released.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_asset_get_mesh(
    asset: Option<&SinewAsset>,
    mesh: Option<&mut MaybeUninit<*const SinewMesh>>,
) -> SinewStatus {
    read(asset, |asset| output("mesh", mesh, || Ok(&raw const asset.mesh)))
}

/// Lends the skin at rest, or gives null if there is none. It keeps the order of its vertices, and always has
/// normals and tangents. It is the asset's, and lasts until the last reference to that is released.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_asset_get_skin(
    asset: Option<&SinewAsset>,
    skin: Option<&mut MaybeUninit<*const SinewMesh>>,
) -> SinewStatus {
    read(asset, |asset| {
        output("skin", skin, || Ok(asset.skin.as_ref().map_or(std::ptr::null(), std::ptr::from_ref)))
    })
}

/// Fills `material` with the one that the asset uses for a region of its mesh. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_get_material(
    asset: Option<&SinewAsset>,
    region: u32,
    material: *mut SinewMaterial,
    size: u32,
) -> SinewStatus {
    read(asset, |SinewAsset { asset, .. }| {
        // SAFETY: by the caller's contract, `size` bytes are writable.
        unsafe { material::write(*item("region", asset.materials(), region)?, material, size) }
    })
}

// SAFETY: it begins with its size and holds only numbers, with no padding.
unsafe impl Growable for SinewAssetInfo {}
