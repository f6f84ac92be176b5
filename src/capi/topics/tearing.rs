//! Tears and cuts
//!
//! A body tears where it is stretched past its material's `tear_strain`, and any solid, sheet or rope can be cut.
//! It then has a new asset, and what comes off it is a new body with an asset of its own. On SINEW_EVENT_TORN and
//! SINEW_EVENT_SPLIT, get that asset and build the body's render mesh anew. docs/tearing.md has the rest.

use std::mem::MaybeUninit;

use super::asset::{self, SinewAsset};
use super::body::SinewBodyId;
use super::geometry::SinewVec3;
use super::status::SinewStatus;
use super::world::{SinewWorld, change, read};
use crate::BackgroundWork;
use crate::capi::arguments::{copy_out, output};
use crate::capi::entry::entry;

/// A straight edge, in m and in world coordinates.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewBlade {
    /// One end.
    pub hilt: SinewVec3,
    /// The other.
    pub tip: SinewVec3,
}

/// Slow work for a body that has torn.
pub struct SinewWork(BackgroundWork);

/// Cuts right through a body, along a plane in world coordinates. The cut runs between the elements, so it is as
/// fine as they are. Unless `opened` is null, it gets 1 if the body has a new asset, else 0. A cut into more than
/// the body's `max_pieces` is refused.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_body_cut_along_plane(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    point: SinewVec3,
    normal: SinewVec3,
    opened: Option<&mut MaybeUninit<u32>>,
) -> SinewStatus {
    change(world, |world| {
        opened
            .unwrap_or(&mut MaybeUninit::uninit())
            .write(world.cut_along_plane(body.into(), point.into(), normal.into())?.into());
        Ok(())
    })
}

/// Cuts where a blade passes on its way `from` one place `to` another, as sinew_body_cut_along_plane does. The
/// strokes of successive frames join into one cut.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_body_cut_with_blade(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    from: SinewBlade,
    to: SinewBlade,
    opened: Option<&mut MaybeUninit<u32>>,
) -> SinewStatus {
    let [from, to] = [from, to].map(|blade| [blade.hilt.into(), blade.tip.into()]);
    change(world, |world| {
        opened
            .unwrap_or(&mut MaybeUninit::uninit())
            .write(world.cut_with_blade(body.into(), from, to)?.into());
        Ok(())
    })
}

/// Gives the asset that a body has now. The caller owns one reference to `*asset`.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_body_get_asset(
    world: Option<&SinewWorld>,
    body: SinewBodyId,
    asset: Option<&mut MaybeUninit<*mut SinewAsset>>,
) -> SinewStatus {
    read(world, |world| output("asset", asset, || Ok(asset::share(world.asset(body.into())?.clone()))))
}

/// For the asset of a body that has torn, writes the node of the whole asset that each of its own came from.
/// `capacity` counts indices, and a SinewAssetInfo has the count.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_get_source_nodes(
    asset: Option<&SinewAsset>,
    nodes: *mut u32,
    capacity: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, there is room for `capacity` indices.
    asset::read(asset, |own| unsafe { copy_out("nodes", own.asset.source_nodes(), nodes, capacity) })
}

/// The same for the triangles of its skin, so that a host can give each its old material. The skin's other
/// triangles, after these, are the faces that tears and cuts have opened.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_asset_get_source_triangles(
    asset: Option<&SinewAsset>,
    sources: *mut u32,
    capacity: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, there is room for `capacity` indices.
    asset::read(asset, |own| unsafe { copy_out("sources", own.asset.source_triangles(), sources, capacity) })
}

/// Takes slow work that a host with `run_jobs` should run beside the steps, or gives null. There is some when a
/// solid is about to tear, and after a tear. If it is not done in time, a step does it, and takes that much longer. The
/// motion is the same either way. A world with no `run_jobs` has a thread for it, and gives none.
///
/// The caller owns `*work`, and must hand it to sinew_work_run.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_world_take_background_work(
    world: Option<&mut SinewWorld>,
    work: Option<&mut MaybeUninit<*mut SinewWork>>,
) -> SinewStatus {
    change(world, |world| {
        output("work", work, || {
            Ok(world
                .take_background_work()
                .map_or(std::ptr::null_mut(), |work| Box::into_raw(Box::new(SinewWork(work)))))
        })
    })
}

/// Does the work, and destroys it. It returns at once if the work is no longer needed, as when its world has been
/// destroyed. Null is ignored.
///
/// Threads: any, during any other call.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_work_run(work: Option<Box<SinewWork>>) {
    entry(|| {
        work.into_iter().for_each(|work| work.0.run());
        Ok(())
    });
}
