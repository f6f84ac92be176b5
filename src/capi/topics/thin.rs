//! Sheets and ropes
//!
//! Any surface becomes cloth or a shell in an asset of the form SINEW_FORM_SHEET. Its vertices at one place are
//! joined into one node, and the nodes are in the order of their first vertices. Ropes and nets are volumes of
//! segments. docs/thin.md has the rest.

use std::mem::MaybeUninit;

use super::mesh::{SinewMesh, create, read};
use super::status::SinewStatus;
use super::vectors::SinewVectors;
use crate::capi::arguments::{Enumeration, array, copy_out};
use crate::capi::growable::{self, Growable};
use crate::limits::{MAX_ELEMENTS, MAX_NODES};
use crate::{Form, Spring, SurfaceMesh, VolumeMesh};

/// What kind of body a mesh makes: a SINEW_FORM_* constant.
pub type SinewForm = i32;

/// A surface is filled with cells. Any other mesh is used as it is.
pub const SINEW_FORM_SOLID: SinewForm = 0;
/// A surface is cloth or a shell, of its material's thickness.
pub const SINEW_FORM_SHEET: SinewForm = 1;
/// Only the asset's springs are stiff. A surface or lines give mass and contact.
pub const SINEW_FORM_SPRINGS: SinewForm = 2;
/// Overlapping clusters of a surface's vertices each keep their shape. It needs no cells, and keeps no volume.
pub const SINEW_FORM_CLUSTERS: SinewForm = 3;

pub(super) const FORMS: Enumeration<Form> = Enumeration {
    prefix: "SINEW_FORM_",
    values: &[
        (SINEW_FORM_SOLID, Form::Solid),
        (SINEW_FORM_SHEET, Form::Sheet),
        (SINEW_FORM_SPRINGS, Form::Springs),
        (SINEW_FORM_CLUSTERS, Form::Clusters),
    ],
};

/// A spring between two vertices of a mesh.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewSpring {
    /// They must be at different places.
    pub vertices: [u32; 2],
    /// In N/m.
    pub stiffness: f64,
    /// With no tension, in m. A negative one stands for its length in the mesh.
    pub length: f64,
}

/// Ropes or a net in the host's arrays: round segments between nodes.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewLinesDesc {
    /// Set by sinew_lines_desc_init.
    pub struct_size: u32,
    /// How many segments there are, at least 1.
    pub segment_count: u32,
    /// Two node indices for each segment. A rope bends where just two meet.
    pub segments: *const u32,
    /// The nodes' positions at rest, in m.
    pub nodes: SinewVectors,
    /// In m. Default: 0.005.
    pub radius: f64,
}

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_lines_desc_init(desc: *mut SinewLinesDesc, size: u32) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    unsafe { growable::init("desc", desc, size) }
}

/// Creates a volume of segments. The caller owns `*mesh` and must destroy it.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_mesh_create_lines(
    desc: *const SinewLinesDesc,
    mesh: Option<&mut MaybeUninit<*mut SinewMesh>>,
) -> SinewStatus {
    // SAFETY: by the caller's contract, the descriptor and its arrays are as long as they say.
    create(mesh, || unsafe {
        let SinewLinesDesc { segment_count, segments, nodes, radius, .. } = growable::read("desc", desc)?;
        let segments = array("segments", segments.cast::<[u32; 2]>(), segment_count as usize, MAX_ELEMENTS)?;
        VolumeMesh::lines(nodes.read("nodes", MAX_NODES)?.collect(), segments.to_vec(), radius)
    })
}

/// Creates a straight rope along +x from the origin, in m. Its nodes are numbered along it. The caller owns
/// `*mesh` and must destroy it.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_mesh_create_rope(
    length: f64,
    segments: u32,
    radius: f64,
    mesh: Option<&mut MaybeUninit<*mut SinewMesh>>,
) -> SinewStatus {
    create(mesh, || VolumeMesh::rope(length, segments, radius))
}

/// Creates a surface that spans x and z from the origin, in m, faces +y, and has texture coordinates from 0 to 1.
/// Vertex (i, k) has the index `i * (cells_z + 1) + k`. The caller owns `*mesh` and must destroy it.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_mesh_create_rectangle(
    size_x: f64,
    size_z: f64,
    cells_x: u32,
    cells_z: u32,
    mesh: Option<&mut MaybeUninit<*mut SinewMesh>>,
) -> SinewStatus {
    create(mesh, || SurfaceMesh::rectangle([size_x, size_z], [cells_x, cells_z]))
}

/// Writes two node indices for each segment of a volume. `capacity` counts segments.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_mesh_get_segments(
    mesh: Option<&SinewMesh>,
    segments: *mut u32,
    capacity: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, there is room for `capacity` segments.
    read(mesh, |mesh| unsafe { copy_out("segments", mesh.volume()?.segments(), segments.cast(), capacity) })
}

// SAFETY: it begins with its size and holds only numbers and raw pointers, with no padding.
unsafe impl Growable for SinewLinesDesc {}

impl Default for SinewLinesDesc {
    fn default() -> Self {
        Self {
            struct_size: 0,
            segment_count: 0,
            segments: std::ptr::null(),
            nodes: SinewVectors::default(),
            radius: 0.005,
        }
    }
}

impl From<&SinewSpring> for Spring {
    fn from(&SinewSpring { vertices, stiffness, length }: &SinewSpring) -> Self {
        Self { vertices, stiffness, length: if length < 0.0 { None } else { Some(length) } }
    }
}
