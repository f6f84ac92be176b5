//! Draws one picture: finds the nearest triangle at several samples a pixel, then shades each
//! triangle once for each pixel that it shows in.

use super::backdrop::Backdrop;
use super::camera::{Camera, Rig};
use super::colour::{self, Colour, Pixel};
use super::fade::Fade;
use super::raster::{self, Weights};
use super::shadow::ShadowMap;
use super::surface::{Owner, Surface, Triangle};
use super::{HEIGHT, WIDTH};
use crate::geometry::Vector;

/// Samples along each side of a pixel.
pub const SAMPLES: usize = 3;
const NO_TRIANGLE: u32 = u32::MAX;
/// The share of the tone that an element's edge takes away.
const EDGE_DEPTH: f64 = 0.25;
/// Props are cut off nearer to the eye than this share of the subject's depth.
const NEAR_CUT: f64 = 0.02;

/// Where a column or row of samples lies, in pixels.
pub fn sample_offset(index: usize) -> f64 {
    (index as f64 + 0.5) / SAMPLES as f64
}

pub struct Painter {
    camera: Camera,
    rig: Rig,
    backdrop: Backdrop,
    shadow: ShadowMap,
    fade: Fade,
    /// For each sample, the nearest triangle and its nearness.
    visible: Vec<u32>,
    nearness: Vec<f32>,
}

/// The surface at one moment.
struct Moment<'a> {
    surface: &'a Surface,
    vertices: &'a [Vector],
    projected: Vec<Vector>,
    normals: Vec<Vector>,
}

impl Painter {
    pub fn new(camera: Camera, rig: Rig, backdrop: Backdrop, shadow: ShadowMap, fade: Fade) -> Self {
        let nearness = backdrop.nearness.clone();
        Self { camera, rig, backdrop, shadow, fade, visible: vec![NO_TRIANGLE; nearness.len()], nearness }
    }

    /// The pixels, in rows from the top. `skin_normals` are those of all skins, in scene order.
    pub fn paint(&mut self, surface: &Surface, vertices: &[Vector], skin_normals: &[Vector]) -> Vec<Pixel> {
        let projected = vertices.iter().map(|&vertex| self.camera.project(vertex)).collect();
        let moment =
            Moment { surface, vertices, projected, normals: surface.normals(vertices, skin_normals) };
        self.shadow.cast(surface, vertices);
        self.find_visible(&moment);
        (0..WIDTH * HEIGHT).map(|pixel| colour::to_pixel(self.resolve(pixel, &moment))).collect()
    }

    fn find_visible(&mut self, moment: &Moment) {
        self.visible.fill(NO_TRIANGLE);
        self.nearness.copy_from_slice(&self.backdrop.nearness);
        let numbered = || moment.surface.triangles.iter().zip(0..);
        let depth = self.camera.depth_of(self.fade.centre);
        let near = (depth - self.fade.end).max(NEAR_CUT * depth);
        // Vast props come first, so that the rest can show through them.
        let vast = numbered().filter(|(triangle, _)| triangle.is_vast());
        // Faces that look away are drawn too, since an inverted body shows them.
        for (triangle, index) in vast.chain(numbered().filter(|(triangle, _)| !triangle.is_vast())) {
            let corners = triangle.vertices.map(|vertex| moment.projected[vertex]);
            if corners.iter().all(|corner| (0.0..1.0 / near).contains(&corner.z)) {
                self.draw(moment, corners, index);
            } else {
                let outline =
                    self.camera.project_beyond(triangle.vertices.map(|at| moment.vertices[at]), near);
                outline
                    .windows(2)
                    .skip(1)
                    .for_each(|side| self.draw(moment, [outline[0], side[0], side[1]], index));
            }
        }
    }

    /// A body that a vast prop hides still takes two samples in three.
    fn draw(&mut self, moment: &Moment, corners: [Vector; 3], index: u32) {
        let triangles = &moment.surface.triangles;
        let is_body = matches!(triangles[index as usize].owner, Owner::Body(_));
        let to_samples = Vector::new(SAMPLES as f64, SAMPLES as f64, 1.0);
        let corners = corners.map(|corner| corner.component_mul(&to_samples));
        raster::scan(corners, [WIDTH * SAMPLES, HEIGHT * SAMPLES], |sample, nearness| {
            let shows_through = || {
                is_body
                    && !(sample + sample / (WIDTH * SAMPLES)).is_multiple_of(SAMPLES)
                    && triangles.get(self.visible[sample] as usize).is_some_and(Triangle::is_vast)
            };
            if nearness as f32 > self.nearness[sample] || shows_through() {
                (self.nearness[sample], self.visible[sample]) = (nearness as f32, index);
            }
        });
    }

    fn resolve(&self, pixel: usize, moment: &Moment) -> Colour {
        let (left, top) = (pixel % WIDTH * SAMPLES, pixel / WIDTH * SAMPLES);
        let place = |sample: usize| (left + sample % SAMPLES, top + sample / SAMPLES);
        let seen: [u32; SAMPLES * SAMPLES] = std::array::from_fn(|sample| {
            let (column, row) = place(sample);
            self.visible[row * WIDTH * SAMPLES + column]
        });
        let backdrop = || colour::of_backdrop(self.backdrop.tone(pixel, &self.shadow));
        if seen == [NO_TRIANGLE; SAMPLES * SAMPLES] {
            return backdrop();
        }
        let mut sum = Colour::zeros();
        for (_, &index) in seen.iter().enumerate().filter(|&(first, index)| !seen[..first].contains(index)) {
            // The mean of a triangle's own samples lies inside it, where the pixel's centre may not.
            let own = (0..seen.len()).filter(|&sample| seen[sample] == index).map(place);
            let total: Vector = own.map(|(x, y)| Vector::new(sample_offset(x), sample_offset(y), 1.0)).sum();
            let triangle = moment.surface.triangles.get(index as usize);
            let shaded =
                triangle.and_then(|face| self.shade(face, total.x / total.z, total.y / total.z, moment));
            let (colour, opacity) = shaded.unwrap_or_default();
            sum += if opacity < 1.0 { backdrop().lerp(&colour, opacity) } else { colour } * total.z;
        }
        sum / seen.len() as f64
    }

    /// The colour and its opacity.
    fn shade(&self, triangle: &Triangle, x: f64, y: f64, moment: &Moment) -> Option<(Colour, f64)> {
        let corners = triangle.vertices.map(|vertex| moment.projected[vertex]);
        let weights = Weights::of(corners)?;
        let flat = weights.at(x, y);
        let in_depth = Vector::from_fn(|corner, _| flat[corner] * corners[corner].z);
        let blend =
            |values: [Vector; 3]| nalgebra::Matrix3::from_columns(&values) * in_depth / in_depth.sum();
        let point = blend(triangle.vertices.map(|vertex| moment.vertices[vertex]));
        let normal = blend(triangle.normals.map(|normal| moment.normals[normal]));
        let [a, b, c] = corners;
        // The picture's y runs down, so a face seen from outside turns clockwise. Each corner behind the eye
        // reverses that.
        let side = -((b - a).cross(&(c - a)).z * a.z * b.z * c.z).signum();
        let tone = self.tone(point, normal.try_normalize(0.0).unwrap_or(self.rig.up) * side);
        let edge = edge_strength(triangle, flat, weights.heights());
        let colour = match triangle.owner {
            Owner::Body(body) => colour::of_body(body as usize, tone * (1.0 - EDGE_DEPTH * edge)),
            Owner::Prop { can_move, is_vast } => colour::of_collider(can_move, is_vast, tone),
        };
        Some((colour, if triangle.is_vast() { self.fade.opacity_at(point) } else { 1.0 }))
    }

    /// Light from the sky, from the camera, and from the sun with its highlight.
    fn tone(&self, point: Vector, normal: Vector) -> f64 {
        let to_eye = (self.camera.eye - point).normalize();
        let ambient = 0.48 + 0.1 * normal.dot(&self.rig.up) + 0.22 * normal.dot(&to_eye).max(0.0);
        let sun = normal.dot(&self.rig.light);
        if sun <= 0.0 {
            return ambient;
        }
        let highlight = normal.dot(&(self.rig.light + to_eye).normalize()).max(0.0).powi(24);
        ambient + (0.46 * sun + 0.2 * highlight) * self.shadow.light_on_body(point, normal)
    }
}

/// One on an element's edge, and zero a pixel away from it.
fn edge_strength(triangle: &Triangle, weights: [f64; 3], heights: [f64; 3]) -> f64 {
    let strength = |corner: usize| {
        // The edges of elements only a few pixels wide would be noise.
        let legible = ((heights[corner] - 2.0) / 5.0).clamp(0.0, 1.0);
        legible * (1.0 - weights[corner] * heights[corner]).clamp(0.0, 1.0)
    };
    (0..3).filter(|&corner| triangle.outlined[corner]).map(strength).fold(0.0, f64::max)
}
