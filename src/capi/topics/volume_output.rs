//! Reading a volume

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::material::{self, SinewMaterial};
use super::mesh::{SinewMesh, read};
use super::status::SinewStatus;
use super::vectors::SinewVectorBuffer;
use crate::capi::arguments::{copy_out, item, output};
use crate::capi::growable::{self, Growable};
use crate::{Error, Quality};

/// How well a volume's elements are shaped, and what Sinew does about the bad ones.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewMeshQuality {
    /// Set by sinew_mesh_get_quality.
    pub struct_size: u32,
    /// How many were given inside out, and are turned round.
    pub reversed_count: u32,
    /// How many have no volume, or in a sheet have no area or repeat another. They are left out.
    pub flat_count: u32,
    /// How many are so thin that they are softened.
    pub sliver_count: u32,
    /// The shape of the worst, from 0 for flat to 1 for regular.
    pub worst: f64,
    /// The median of the shapes.
    pub median: f64,
    /// How many vertices of a sheet's surface were joined to another at the same place.
    pub welded_count: u32,
    /// How many edges of a sheet are shared by more than two triangles. Each is hinged to the next.
    pub non_manifold_count: u32,
}

/// Writes the indices of the nodes that some element uses, in increasing order. `capacity` counts indices.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_mesh_get_used_nodes(
    mesh: Option<&SinewMesh>,
    nodes: *mut u32,
    capacity: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, there is room for `capacity` indices.
    read(mesh, |mesh| unsafe { copy_out("nodes", &mesh.volume()?.used_nodes(), nodes, capacity) })
}

/// Writes four node indices for each tet, ordered so that its volume is positive. `capacity` counts tets.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_mesh_get_tets(
    mesh: Option<&SinewMesh>,
    tets: *mut u32,
    capacity: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, there is room for `capacity` tets.
    read(mesh, |mesh| unsafe { copy_out("tets", mesh.volume()?.tets(), tets.cast(), capacity) })
}

/// Writes eight node indices for each hex, ordered so that its volume is positive. `capacity` counts hexes.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_mesh_get_hexes(
    mesh: Option<&SinewMesh>,
    hexes: *mut u32,
    capacity: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, there is room for `capacity` hexes.
    read(mesh, |mesh| unsafe { copy_out("hexes", mesh.volume()?.hexes(), hexes.cast(), capacity) })
}

/// Writes one number for each element: the share of it that is filled. That is below 1 only in the cells that
/// an asset made from a surface.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_mesh_get_fills(
    mesh: Option<&SinewMesh>,
    fills: SinewVectorBuffer,
) -> SinewStatus {
    read(mesh, |mesh| {
        let mesh = mesh.volume()?;
        let fill = |element| [mesh.fills().get(element).copied().unwrap_or(1.0_f32)];
        // SAFETY: by the caller's contract, the buffer has the room that it says.
        unsafe { fills.write("fills", (0..mesh.element_regions().len()).map(fill)) }
    })
}

/// Fills `quality`. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_mesh_get_quality(
    mesh: Option<&SinewMesh>,
    quality: *mut SinewMeshQuality,
    size: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    read(mesh, |mesh| unsafe { growable::write("quality", mesh.volume()?.quality().into(), quality, size) })
}

/// Writes each element's region index. `capacity` counts elements.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_mesh_get_element_regions(
    mesh: Option<&SinewMesh>,
    regions: *mut u32,
    capacity: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, there is room for `capacity` indices.
    read(mesh, |mesh| unsafe { copy_out("regions", mesh.volume()?.element_regions(), regions, capacity) })
}

/// Gives the name or tag that the mesh's file has for a region, or "" if it has none, as for a surface.
/// The string is the mesh's, and lasts as long as that does.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_mesh_get_region_name(
    mesh: Option<&SinewMesh>,
    region: u32,
    name: Option<&mut MaybeUninit<*const c_char>>,
) -> SinewStatus {
    read(mesh, |mesh| {
        let names = mesh.regions().iter().map(|region| &region.name);
        output("name", name, || mesh.region_names.get("region", names, region))
    })
}

/// Fills `material` with the one that the mesh's file has for a region. `size` is its sizeof. It is an invalid
/// argument if the file has none.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_mesh_get_region_material(
    mesh: Option<&SinewMesh>,
    region: u32,
    material: *mut SinewMaterial,
    size: u32,
) -> SinewStatus {
    read(mesh, |mesh| {
        let missing = || Error::invalid("region", format_args!("{region} has no material from a file"));
        let found = item("region", mesh.regions(), region)?.material.ok_or_else(missing)?;
        // SAFETY: by the caller's contract, `size` bytes are writable.
        unsafe { material::write(found, material, size) }
    })
}

// SAFETY: it begins with its size and holds only numbers, with no padding.
unsafe impl Growable for SinewMeshQuality {}

impl From<Quality> for SinewMeshQuality {
    fn from(Quality { reversed, flat, slivers, worst, median, welded, non_manifold }: Quality) -> Self {
        let [reversed_count, flat_count, sliver_count, welded_count, non_manifold_count] =
            [reversed, flat, slivers, welded, non_manifold].map(|count| count as u32);
        Self {
            struct_size: 0,
            reversed_count,
            flat_count,
            sliver_count,
            worst,
            median,
            welded_count,
            non_manifold_count,
        }
    }
}
