//! The camera, which circles a point with its top against gravity.

use egui::{Pos2, Rect, Vec2};
use nalgebra::{Matrix4, Perspective3};

use crate::geometry::{Bounds, Vector};
use crate::render::camera::Rig;
use crate::scene::{Scene, Viewpoint};

/// The tangent of half the view's height.
const SLOPE: f64 = 0.3;
const DEGREES_PER_POINT: f64 = 0.35;
/// The share of the view's width or height that framed points fill.
const FILL: f64 = 0.78;
/// The clipping planes, in distances to the centre.
const DEPTHS: [f64; 2] = [0.02, 200.0];
/// In m.
const DISTANCES: [f64; 2] = [1e-6, 1e8];

#[derive(Clone, Copy)]
pub struct Ray {
    pub origin: Vector,
    pub direction: Vector,
}

pub struct Orbit {
    pub centre: Vector,
    pub distance: f64,
    pub viewpoint: Viewpoint,
    /// The part of the window that it fills.
    pub rect: Rect,
    /// Towards the light, which stays where the scene's own viewpoint puts it.
    pub light: Vector,
    gravity: Vector,
    rig: Rig,
}

impl Orbit {
    pub fn new(scene: &Scene) -> Self {
        let Scene { gravity, viewpoint, .. } = *scene;
        let rect = Rect::from_min_size(Pos2::ZERO, Vec2::splat(1.0));
        let rig = Rig::new(gravity, viewpoint);
        Self { centre: Vector::zeros(), distance: 1.0, viewpoint, rect, light: rig.light, gravity, rig }
    }

    /// Moves as near to `points` as it can while they are all in view.
    pub fn frame(&mut self, points: &[Vector]) {
        let bounds = Bounds::of(points.iter().map(|point| self.rig.view * point));
        if bounds.size().min() < 0.0 {
            return;
        }
        self.centre = self.rig.view.tr_mul(&bounds.centre());
        let needs = points.iter().map(|point| {
            let local = self.rig.view * (point - self.centre);
            local.z + (local.x.abs() / self.aspect()).max(local.y.abs()) / (FILL * SLOPE)
        });
        self.distance = needs.fold(bounds.size().norm(), f64::max).clamp(DISTANCES[0], DISTANCES[1]);
    }

    pub fn turn(&mut self, drag: Vec2) {
        let Viewpoint { azimuth, elevation } = &mut self.viewpoint;
        *azimuth -= f64::from(drag.x) * DEGREES_PER_POINT;
        *elevation = (*elevation + f64::from(drag.y) * DEGREES_PER_POINT).clamp(-90.0, 90.0);
        self.rig = Rig::new(self.gravity, self.viewpoint);
    }

    /// What is as deep as the centre moves with the pointer.
    pub fn pan(&mut self, drag: Vec2) {
        let across = Vector::new(drag.x.into(), (-drag.y).into(), 0.0);
        self.centre -= self.rig.view.tr_mul(&across) * self.distance / self.focal_length();
    }

    pub fn zoom(&mut self, factor: f64) {
        self.distance = (self.distance / factor).clamp(DISTANCES[0], DISTANCES[1]);
    }

    pub fn up(&self) -> Vector {
        self.rig.up
    }

    /// The way that it looks, of length one.
    pub fn sight(&self) -> Vector {
        -self.rig.view.row(2).transpose()
    }

    pub fn eye(&self) -> Vector {
        self.centre - self.sight() * self.distance
    }

    pub fn ray(&self, through: Pos2) -> Ray {
        let offset = through - self.rect.center();
        let local = Vector::new(offset.x.into(), (-offset.y).into(), -self.focal_length());
        Ray { origin: self.eye(), direction: self.rig.view.tr_mul(&local).normalize() }
    }

    /// Its place in the window, if it is in front.
    pub fn project(&self, point: Vector) -> Option<Pos2> {
        let local = self.rig.view * (point - self.eye());
        let seen = local * self.focal_length() / -local.z;
        let offset = Vec2::new(seen.x as f32, -seen.y as f32);
        (-local.z > DEPTHS[0] * self.distance && offset.is_finite()).then(|| self.rect.center() + offset)
    }

    /// From world axes about the centre, in units of the distance, to OpenGL's clip space.
    pub fn clip_matrix(&self) -> Matrix4<f64> {
        let lens = Perspective3::new(self.aspect(), 2.0 * SLOPE.atan(), DEPTHS[0], DEPTHS[1]);
        lens.as_matrix() * self.rig.view.to_homogeneous().append_translation(&-Vector::z())
    }

    fn aspect(&self) -> f64 {
        f64::from(self.rect.width().max(1.0) / self.rect.height().max(1.0))
    }

    /// In points.
    fn focal_length(&self) -> f64 {
        f64::from(self.rect.height().max(1.0)) / (2.0 * SLOPE)
    }
}
