//! Rays, nearest points and overlaps, against the bodies' surfaces as the host reads them.

use std::sync::MutexGuard;

use super::body::Body;
use super::{BodyId, Pose, World};
use crate::collision::{self, Found, Moving, Placed, Shape, Site, Solid, Sweep, Swept};
use crate::error::{Error, Result, check_range, check_vector};
use crate::heap::heap;
use crate::limits::MAX_COORDINATE;
use crate::math::{Frame, Vector};
use crate::mesh::Aabb;
use crate::reduced::ModalPose;
use crate::tasks::lock;

/// A point of a body's surface that stays on the same material however the body moves.
///
/// It holds for every body of the same asset, but not from one version of the library to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Handle {
    /// A triangle of the surface that the body collides with.
    pub triangle: u32,
    /// Of its corners. They sum to 1.
    pub weights: [f32; 3],
}

/// A point that a query found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// The body that it is on.
    pub body: BodyId,
    /// For [`GrabDesc::handle`](super::GrabDesc::handle) and [`World::handle_position`].
    pub handle: Handle,
    /// In world coordinates.
    pub point: [f64; 3],
    /// Out of the body, of length one.
    pub normal: [f64; 3],
    /// From the query's origin, in m.
    pub distance: f64,
}

/// A body's surface as the host reads it. It is built by the first query that needs it.
#[derive(Default)]
pub(super) struct Outline {
    bounds: Option<Aabb>,
    sweep: Sweep,
    has_sweep: bool,
}

heap!(Outline: sweep);

impl Outline {
    pub fn forget(&mut self) {
        (self.bounds, self.has_sweep) = (None, false);
    }
}

impl World {
    /// The first point that a ray meets within `max_distance` in m, on a body with a layer in `mask`.
    ///
    /// A ray that starts inside a body meets its surface on the way out.
    pub fn cast_ray(
        &self,
        origin: [f64; 3],
        direction: [f64; 3],
        max_distance: f64,
        mask: u32,
    ) -> Result<Option<Hit>> {
        check_vector("origin", origin, MAX_COORDINATE)?;
        check_vector("direction", direction, f64::MAX.sqrt() / 2.0)?;
        let direction = Vector::from(direction)
            .try_normalize(1e-100)
            .ok_or_else(|| Error::invalid("direction", "is zero"))?;
        let origin = Vector::from(origin);
        self.search(max_distance, mask, |body, reach| {
            let bounds = body.outline_bounds(self.view.lag);
            let (along, radius) =
                ((bounds.centre() - origin).dot(&direction), (bounds.high - bounds.low).norm() / 2.0);
            let (first, last) = ((along - radius).max(0.0), (along + radius).min(reach));
            if first > last || (origin + direction * along - bounds.centre()).norm() > radius {
                return None;
            }
            let found = body.with_outline(self.view.lag, |surface| {
                surface.cast(origin + direction * first, direction * (last - first))
            })?;
            Some(Found { distance: first + found.distance * (last - first), ..found })
        })
    }

    /// The nearest point within `max_distance` in m, on the surface of a body with a layer in `mask`.
    pub fn closest_point(&self, point: [f64; 3], max_distance: f64, mask: u32) -> Result<Option<Hit>> {
        check_vector("point", point, MAX_COORDINATE)?;
        self.search(max_distance, mask, |body, reach| {
            (body.outline_bounds(self.view.lag).distance(&point.into()) <= reach)
                .then(|| body.with_outline(self.view.lag, |surface| surface.nearest(point.into(), reach)))?
        })
    }

    /// The bodies with a layer in `mask` that share any space with a shape at `pose`.
    pub fn overlapping_bodies(&self, shape: &Shape, pose: &Pose, mask: u32) -> Result<Vec<BodyId>> {
        let (frame, solid) = (pose.to_frame(Vector::zeros())?, Solid::new(shape)?);
        let (solid, mut scratch) = (Placed::new(&solid, [frame; 2]), Vec::new());
        let overlapping = self.bodies_in(mask).filter(|(_, body)| {
            solid.may_reach(&body.outline_bounds(self.view.lag))
                && body
                    .with_outline(self.view.lag, |surface| collision::overlaps(surface, &solid, &mut scratch))
        });
        Ok(overlapping.map(|(id, _)| id).collect())
    }

    /// Where a handle is now, in world coordinates.
    pub fn handle_position(&self, body: BodyId, handle: Handle) -> Result<[f64; 3]> {
        let body = self.bodies.get(body)?;
        let site = body.site(handle)?;
        let [now, before] = [&body.motion.now, body.motion.last_shown()]
            .map(|placement| body.site_position(placement, &site));
        Ok(now.lerp(&before, self.view.lag).into())
    }

    fn bodies_in(&self, mask: u32) -> impl Iterator<Item = (BodyId, &Body)> {
        self.bodies.iter().filter(move |(_, body)| body.filter.layers & mask != 0)
    }

    /// `find` is given each body, and the distance that it must beat.
    fn search(
        &self,
        max_distance: f64,
        mask: u32,
        find: impl Fn(&Body, f64) -> Option<Found>,
    ) -> Result<Option<Hit>> {
        check_range("max_distance", max_distance, 0.0..=f64::INFINITY, "in m")?;
        let mut best: Option<Hit> = None;
        for (body, state) in self.bodies_in(mask) {
            let reach = best.map_or(max_distance.min(10.0 * MAX_COORDINATE), |best| best.distance);
            if let Some(Found { triangle, weights, point, normal, distance }) = find(state, reach) {
                let handle =
                    Handle { triangle, weights: weights.map(|weight| weight.clamp(0.0, 1.0) as f32) };
                best = Some(Hit { body, handle, point: point.into(), normal: normal.into(), distance });
            }
        }
        Ok(best)
    }
}

impl Body {
    pub(super) fn site(&self, Handle { triangle, weights }: Handle) -> Result<Site> {
        let are_shares =
            weights.iter().all(|&weight| weight >= 0.0) && (weights.iter().sum::<f32>() - 1.0).abs() < 1e-3;
        match self.asset.envelope().triangle(triangle).filter(|_| are_shares) {
            Some(vertices) => Ok(Site { vertices, weights }),
            None => Err(Error::invalid("handle", "is not a point of this body's surface")),
        }
    }

    pub(super) fn site_position(&self, placement: &crate::solver::Placement, site: &Site) -> Vector {
        if let Some(modal) = self.modal() {
            let (pose, mut local) =
                (ModalPose { frame: Frame::default(), ..modal.pose(placement) }, Vector::zeros());
            self.asset.envelope().for_each_carrier(site, |node, weight| {
                local += modal.position(&pose, node as usize) * f64::from(weight)
            });
            return placement.frame.to_world(local);
        }
        let mut local = Vector::zeros();
        self.asset.envelope().for_each_carrier(site, |node, weight| {
            local += placement.local(self.asset.model(), node as usize) * f64::from(weight);
        });
        placement.frame.to_world(local)
    }

    fn outline(&self) -> MutexGuard<'_, Outline> {
        lock(&self.outline)
    }

    fn outline_bounds(&self, lag: f64) -> Aabb {
        *self.outline().bounds.get_or_insert_with(|| {
            let bounds = |placement: &crate::solver::Placement| self.bounds_of(placement);
            let now = bounds(&self.motion.now);
            if lag > 0.0 { now.union(bounds(self.motion.last_shown())) } else { now }
                .grown(self.asset.envelope().reach.depth)
        })
    }

    fn with_outline<T>(&self, lag: f64, query: impl FnOnce(&Swept<'_>) -> T) -> T {
        let (outline, envelope) = (&mut *self.outline(), self.asset.envelope());
        if !std::mem::replace(&mut outline.has_sweep, true) {
            let [now, before] = &mut outline.sweep.positions;
            envelope.place(&self.motion.now.frame, &self.on_nodes(&self.motion.now).displacement, now);
            if lag > 0.0 {
                let shown = self.on_nodes(self.motion.last_shown());
                envelope.place(&shown.frame, &shown.displacement, before);
                now.iter_mut().zip(&*before).for_each(|(now, before)| *now = now.lerp(before, lag));
            }
            outline.sweep.stand_still(envelope);
        }
        query(&Swept { envelope, sweep: &outline.sweep })
    }
}
