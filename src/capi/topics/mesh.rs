//! Meshes
//!
//! A mesh is a volume of elements, or a surface of triangles. It comes from a file or from the host's
//! arrays, is checked once, and never changes. It has no physics, so a host can look at its regions and its
//! skeleton before it builds an asset. An asset lends its own solid and skin as meshes too.
//!
//! A SinewMeshInfo gives the count of each array. A call for one kind of mesh refuses the other.

use std::mem::MaybeUninit;
use std::sync::OnceLock;

use super::status::SinewStatus;
use super::vectors::SinewVectorBuffer;
use crate::capi::arguments::{copy_out, output, required};
use crate::capi::entry::entry;
use crate::capi::growable::{self, Growable};
use crate::capi::names::Names;
use crate::{Asset, Error, Mesh, Region, Result, SurfaceMesh, VolumeMesh};

/// A mesh, which its creator owns or an asset lends.
pub struct SinewMesh {
    source: Source,
    /// Kept from the first call that asks, as the host needs their count before it can ask for them.
    boundary_triangles: OnceLock<Vec<[u32; 3]>>,
    pub(super) region_names: Names,
    pub(super) bone_names: Names,
    pub(super) animation_names: Names,
}

/// What a mesh is made of: a SINEW_MESH_* constant.
pub type SinewMeshKind = i32;

/// Nodes, and the elements that join them: tets and hexes, or segments, or the triangles of an asset's sheet.
pub const SINEW_MESH_VOLUME: SinewMeshKind = 0;
/// Vertices and triangles.
pub const SINEW_MESH_SURFACE: SinewMeshKind = 1;

/// A mesh's counts. Those of the other kind are zero.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct SinewMeshInfo {
    /// Set by sinew_mesh_get_info.
    pub struct_size: u32,
    /// Whether it is a volume or a surface.
    pub kind: SinewMeshKind,
    /// How many nodes a volume has, or vertices a surface, used or not.
    pub position_count: u32,
    /// How many triangles a surface has, or the outside of a volume.
    pub triangle_count: u32,
    /// How many regions it has, at least 1. A surface has one.
    pub region_count: u32,
    /// How many of a volume's nodes some element uses.
    pub used_node_count: u32,
    /// How many tets a volume has.
    pub tet_count: u32,
    /// How many hexes a volume has.
    pub hex_count: u32,
    /// 1 if a surface's vertices have normals, else 0.
    pub has_normals: u32,
    /// The same for tangents.
    pub has_tangents: u32,
    /// The same for texture coordinates.
    pub has_uvs: u32,
    /// The same for bone weights.
    pub has_bone_weights: u32,
    /// The same for paint.
    pub has_paint: u32,
    /// How many bones a surface's file has.
    pub bone_count: u32,
    /// How many animations of them it has.
    pub animation_count: u32,
    /// How many segments a volume has.
    pub segment_count: u32,
}

/// Destroys a mesh. Null is ignored, and so is a mesh that an asset lends.
///
/// Threads: any, once no other call uses the mesh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_mesh_destroy(mesh: *mut SinewMesh) {
    entry(|| {
        // SAFETY: the pointer is null or alive, and a mesh that the host owns came from `Box::into_raw`.
        unsafe {
            if mesh.as_ref().is_some_and(|mesh| matches!(mesh.source, Source::Owned(_))) {
                drop(Box::from_raw(mesh));
            }
        }
        Ok(())
    });
}

/// Fills `info`. `size` is its sizeof. This goes through the whole of a volume, so it is not for every frame.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_mesh_get_info(
    mesh: Option<&SinewMesh>,
    info: *mut SinewMeshInfo,
    size: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    read(mesh, |mesh| unsafe { growable::write("info", mesh.info(), info, size) })
}

/// Writes the position at rest of each node or vertex, in m and in the mesh's coordinates.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_mesh_get_positions(
    mesh: Option<&SinewMesh>,
    positions: SinewVectorBuffer,
) -> SinewStatus {
    // SAFETY: by the caller's contract, the buffer has the room that it says.
    read(mesh, |mesh| unsafe { positions.write("positions", mesh.positions().iter().copied()) })
}

/// Writes three indices of positions for each triangle of a surface, as it was given. For a volume they are
/// the triangles of its outside, counter-clockwise from there in right-handed axes.
/// `capacity` counts triangles.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_mesh_get_triangles(
    mesh: Option<&SinewMesh>,
    triangles: *mut u32,
    capacity: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, there is room for `capacity` triangles.
    read(mesh, |mesh| unsafe { copy_out("triangles", mesh.triangles(), triangles.cast(), capacity) })
}

/// Gives the room that a mesh takes at rest, in m^3: the filled share of a volume's elements, or the inside of
/// a surface. It is 0 for a surface that is open or inconsistently wound.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_mesh_get_volume(
    mesh: Option<&SinewMesh>,
    volume: Option<&mut MaybeUninit<f64>>,
) -> SinewStatus {
    let measure = |view| match view {
        View::Volume(mesh) => mesh.volume(),
        View::Surface(mesh) => mesh.volume().unwrap_or(0.0),
    };
    entry(|| output("volume", volume, || Ok(measure(required("mesh", mesh)?.view()))))
}

// SAFETY: it begins with its size and holds only numbers, with no padding.
unsafe impl Growable for SinewMeshInfo {}

/// The entry of a call that hands the host a new mesh.
pub(super) fn create<Kind: Into<Mesh>>(
    handle: Option<&mut MaybeUninit<*mut SinewMesh>>,
    build: impl FnOnce() -> Result<Kind>,
) -> SinewStatus {
    let own = |mesh: Kind| Box::into_raw(Box::new(SinewMesh::new(Source::Owned(Box::new(mesh.into())))));
    entry(|| output("mesh", handle, || build().map(own)))
}

/// The entry of a call that reads a mesh.
pub(super) fn read(mesh: Option<&SinewMesh>, call: impl FnOnce(&SinewMesh) -> Result<()>) -> SinewStatus {
    entry(|| call(required("mesh", mesh)?))
}

enum Source {
    Owned(Box<Mesh>),
    SolidOf(Asset),
    SkinOf(Asset),
}

enum View<'a> {
    Volume(&'a VolumeMesh),
    Surface(&'a SurfaceMesh),
}

/// The regions of the cells that a surface will get.
static ONE_REGION: [Region; 1] = [Region { name: String::new(), material: None }];

impl SinewMesh {
    /// The asset's solid, and its skin if it has one.
    pub(super) fn lent_by(asset: &Asset) -> (Self, Option<Self>) {
        let skin = asset.skin().map(|_| Self::new(Source::SkinOf(asset.clone())));
        (Self::new(Source::SolidOf(asset.clone())), skin)
    }

    pub(super) fn to_mesh(&self) -> Mesh {
        match self.view() {
            View::Volume(mesh) => mesh.clone().into(),
            View::Surface(mesh) => mesh.clone().into(),
        }
    }

    pub(super) fn volume(&self) -> Result<&VolumeMesh> {
        match self.view() {
            View::Volume(mesh) => Ok(mesh),
            View::Surface(_) => Err(Error::invalid("mesh", "is a surface, but a volume is needed")),
        }
    }

    pub(super) fn surface(&self) -> Result<&SurfaceMesh> {
        match self.view() {
            View::Volume(_) => Err(Error::invalid("mesh", "is a volume, but a surface is needed")),
            View::Surface(mesh) => Ok(mesh),
        }
    }

    pub(super) fn regions(&self) -> &[Region] {
        match self.view() {
            View::Volume(mesh) => mesh.regions(),
            View::Surface(_) => &ONE_REGION,
        }
    }

    fn new(source: Source) -> Self {
        Self {
            source,
            boundary_triangles: OnceLock::new(),
            region_names: Names::default(),
            bone_names: Names::default(),
            animation_names: Names::default(),
        }
    }

    fn view(&self) -> View<'_> {
        match &self.source {
            Source::Owned(mesh) => match &**mesh {
                Mesh::Volume(mesh) => View::Volume(mesh),
                Mesh::Surface(mesh) => View::Surface(mesh),
            },
            Source::SolidOf(asset) => View::Volume(asset.mesh()),
            Source::SkinOf(asset) => View::Surface(asset.skin().expect("lent only if there is one")),
        }
    }

    fn positions(&self) -> &[[f64; 3]] {
        match self.view() {
            View::Volume(mesh) => mesh.nodes(),
            View::Surface(mesh) => mesh.positions(),
        }
    }

    fn triangles(&self) -> &[[u32; 3]] {
        match self.view() {
            View::Volume(mesh) => self.boundary_triangles.get_or_init(|| mesh.boundary_triangles()),
            View::Surface(mesh) => mesh.triangles(),
        }
    }

    /// The limits keep every count within 32 bits.
    fn info(&self) -> SinewMeshInfo {
        let either = SinewMeshInfo {
            position_count: self.positions().len() as u32,
            triangle_count: self.triangles().len() as u32,
            region_count: self.regions().len() as u32,
            ..SinewMeshInfo::default()
        };
        match self.view() {
            View::Volume(mesh) => SinewMeshInfo {
                kind: SINEW_MESH_VOLUME,
                used_node_count: mesh.used_nodes().len() as u32,
                tet_count: mesh.tets().len() as u32,
                hex_count: mesh.hexes().len() as u32,
                segment_count: mesh.segments().len() as u32,
                ..either
            },
            View::Surface(mesh) => SinewMeshInfo {
                kind: SINEW_MESH_SURFACE,
                has_normals: u32::from(!mesh.normals().is_empty()),
                has_tangents: u32::from(!mesh.tangents().is_empty()),
                has_uvs: u32::from(!mesh.uvs().is_empty()),
                has_bone_weights: u32::from(!mesh.bone_weights().is_empty()),
                has_paint: u32::from(!mesh.paint().is_empty()),
                bone_count: mesh.skeleton().map_or(0, |skeleton| skeleton.bone_names().len() as u32),
                animation_count: mesh
                    .skeleton()
                    .map_or(0, |skeleton| skeleton.animation_names().len() as u32),
                ..either
            },
        }
    }
}
