//! The fixed perspective camera, and the nearest place from which it sees a set of points.

use nalgebra::Matrix3;

use super::{HEIGHT, WIDTH};
use crate::geometry::{Bounds, Vector, up_against};
use crate::scene::Viewpoint;

/// In pixels. The picture's height spans about 28°.
const FOCAL_LENGTH: f64 = 2.0 * HEIGHT as f64;
/// The share of the picture's width or height that the motion fills.
const FILL: f64 = 0.9;

/// The directions of the camera and the light, all of unit length.
#[derive(Clone, Copy)]
pub struct Rig {
    /// Against gravity.
    pub up: Vector,
    /// Towards the light, which stands above the camera's left shoulder.
    pub light: Vector,
    /// From the world's axes to the picture's right, its top, and out of it.
    pub view: Matrix3<f64>,
}

impl Rig {
    pub fn new(gravity: Vector, viewpoint: Viewpoint) -> Self {
        let up = up_against(gravity);
        // At azimuth zero, x runs to the right in both y-up and z-up scenes.
        let across = if up.x.abs() < 0.9 { Vector::x() } else { Vector::y() };
        let front = across.cross(&up).normalize();
        let (azimuth, elevation) = (viewpoint.azimuth.to_radians(), viewpoint.elevation.to_radians());
        let level = front * azimuth.cos() + up.cross(&front) * azimuth.sin();
        let right = up.cross(&level);
        let out = level * elevation.cos() + up * elevation.sin();
        Self {
            up,
            light: (up - 0.42 * right + 0.24 * level).normalize(),
            view: Matrix3::from_columns(&[right, out.cross(&right), out]).transpose(),
        }
    }
}

/// Pushes the four sides of the view's pyramid out until they hold every point.
pub struct Framing {
    view: Matrix3<f64>,
    /// For the picture's x and y, the most of `slope·z + x` and of `slope·z − x`, in the camera's axes.
    sides: [[f64; 2]; 2],
    /// The least `z` of the eye. It keeps a motion along the line of sight clear of the lens.
    nearest: f64,
}

const SLOPES: [f64; 2] =
    [FILL * WIDTH as f64 / 2.0 / FOCAL_LENGTH, FILL * HEIGHT as f64 / 2.0 / FOCAL_LENGTH];

impl Framing {
    pub fn new(rig: &Rig, bounds: &Bounds) -> Self {
        let nearest = (rig.view * bounds.centre()).z + 0.75 * bounds.size().norm();
        Self { view: rig.view, sides: [[f64::NEG_INFINITY; 2]; 2], nearest }
    }

    pub fn include(&mut self, point: Vector) {
        let local = self.view * point;
        for (axis, [high, low]) in self.sides.iter_mut().enumerate() {
            *high = high.max(SLOPES[axis] * local.z + local[axis]);
            *low = low.max(SLOPES[axis] * local.z - local[axis]);
        }
    }

    pub fn camera(&self) -> Camera {
        let [x, y] = self.sides.map(|[high, low]| (high - low) / 2.0);
        let apex = |axis: usize| self.sides[axis].iter().sum::<f64>() / (2.0 * SLOPES[axis]);
        let eye = Vector::new(x, y, apex(0).max(apex(1)).max(self.nearest));
        Camera { eye: self.view.tr_mul(&eye), view: self.view }
    }
}

pub struct Camera {
    pub eye: Vector,
    view: Matrix3<f64>,
}

impl Camera {
    /// Pixels from the left, pixels from the top, and nearness: one over the depth, which is linear
    /// across a flat face in the picture.
    pub fn project(&self, point: Vector) -> Vector {
        let local = self.view * (point - self.eye);
        let nearness = -1.0 / local.z;
        let scale = FOCAL_LENGTH * nearness;
        Vector::new(WIDTH as f64 / 2.0 + local.x * scale, HEIGHT as f64 / 2.0 - local.y * scale, nearness)
    }

    /// How far in front of the eye `point` is, in m.
    pub fn depth_of(&self, point: Vector) -> f64 {
        -(self.view * (point - self.eye)).z
    }

    /// The projected outline of the part of a triangle that lies deeper than `near`. It has up to four corners.
    pub fn project_beyond(&self, corners: [Vector; 3], near: f64) -> Vec<Vector> {
        let mut outline = Vec::new();
        for [from, to] in [[0, 1], [1, 2], [2, 0]].map(|side| side.map(|corner| corners[corner])) {
            let [first, second] = [from, to].map(|end| self.depth_of(end) - near);
            if first >= 0.0 {
                outline.push(self.project(from));
            }
            if (first >= 0.0) != (second >= 0.0) {
                outline.push(self.project(from.lerp(&to, first / (first - second))));
            }
        }
        outline
    }

    /// From the eye through a place in the picture, to a depth of one.
    pub fn ray(&self, x: f64, y: f64) -> Vector {
        let local = Vector::new(x - WIDTH as f64 / 2.0, HEIGHT as f64 / 2.0 - y, -FOCAL_LENGTH);
        self.view.tr_mul(&local) / FOCAL_LENGTH
    }

    /// The width of a pixel at `point`, in m.
    pub fn pixel_size_at(&self, point: Vector) -> f64 {
        1.0 / (FOCAL_LENGTH * self.project(point).z)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn framed_points_fill_the_picture_with_up_at_its_top() {
        let points = [Vector::new(5.0, 1.0, -3.0), Vector::new(5.0, 1.0, 4.0), Vector::new(6.0, 0.0, 0.0)];
        let rig = Rig::new(-Vector::z(), Viewpoint::default());
        let mut framing = Framing::new(&rig, &Bounds::of(points));
        points.into_iter().for_each(|point| framing.include(point));
        let [bottom, top, _] = points.map(|point| framing.camera().project(point).y / HEIGHT as f64);
        assert_relative_eq!(top, (1.0 - FILL) / 2.0, epsilon = 1e-9);
        assert_relative_eq!(bottom, (1.0 + FILL) / 2.0, epsilon = 1e-9);
    }
}
