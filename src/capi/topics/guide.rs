//! Guides
//!
//! A guide sets the velocity of nodes in one direction, two or all: a roller, a rail or a drive. It has no
//! friction.

use super::body::SinewBodyId;
use super::geometry::SinewVec3;
use super::status::SinewStatus;
use super::world::{SinewWorld, change, node_list};
use crate::capi::arguments::Enumeration;
use crate::capi::growable::{self, Growable};
use crate::{Freedom, GuideDesc};

/// Where a guided node may still move as it likes: a SINEW_FREEDOM_* constant.
pub type SinewFreedom = i32;

/// In the plane across the axis.
pub const SINEW_FREEDOM_PLANE: SinewFreedom = 0;
/// Along the axis.
pub const SINEW_FREEDOM_LINE: SinewFreedom = 1;
/// Nowhere.
pub const SINEW_FREEDOM_NONE: SinewFreedom = 2;

const FREEDOMS: Enumeration<Freedom> = Enumeration {
    prefix: "SINEW_FREEDOM_",
    values: &[
        (SINEW_FREEDOM_PLANE, Freedom::Plane),
        (SINEW_FREEDOM_LINE, Freedom::Line),
        (SINEW_FREEDOM_NONE, Freedom::None),
    ],
};

/// How to guide nodes.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewGuideDesc {
    /// Set by sinew_guide_desc_init.
    pub struct_size: u32,
    /// Default: SINEW_FREEDOM_PLANE.
    pub freedom: SinewFreedom,
    /// In world axes. Default: 0, 1, 0.
    pub axis: SinewVec3,
    /// What the nodes keep in the directions that are not free, in m/s and in world axes. Default: zero.
    pub velocity: SinewVec3,
}

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_guide_desc_init(desc: *mut SinewGuideDesc, size: u32) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    unsafe { growable::init("desc", desc, size) }
}

/// Guides `nodes` from where they are, in place of any guide that they had. A pin wins over a guide.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_add_guides(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    nodes: *const u32,
    node_count: u32,
    desc: *const SinewGuideDesc,
) -> SinewStatus {
    change(world, |world| {
        // SAFETY: by the caller's contract, the array and the descriptor are as long as they say.
        let (nodes, desc) = unsafe { (node_list(nodes, node_count)?, growable::read("desc", desc)?) };
        let freedom = FREEDOMS.decode("freedom", desc.freedom)?;
        world.add_guides(
            body.into(),
            nodes,
            &GuideDesc { freedom, axis: desc.axis.into(), velocity: desc.velocity.into() },
        )
    })
}

/// Lets `nodes` go from their guides. A node that has none stays as it is.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_remove_guides(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    nodes: *const u32,
    node_count: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, the array is as long as its count says.
    change(world, |world| world.remove_guides(body.into(), unsafe { node_list(nodes, node_count) }?))
}

// SAFETY: it begins with its size and holds only numbers, with no padding.
unsafe impl Growable for SinewGuideDesc {}

impl Default for SinewGuideDesc {
    fn default() -> Self {
        let GuideDesc { freedom, axis, velocity } = GuideDesc::default();
        Self {
            struct_size: 0,
            freedom: FREEDOMS.encode(freedom),
            axis: axis.into(),
            velocity: velocity.into(),
        }
    }
}
