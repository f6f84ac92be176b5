//! All that never moves: checkered planes that fade into an even background.

use super::camera::{Camera, Rig};
use super::fade::Fade;
use super::painter::{SAMPLES, sample_offset};
use super::shadow::ShadowMap;
use super::{HEIGHT, WIDTH};
use crate::geometry::{Bounds, Plane, Vector, round_down};

/// Tones, from 0 for black to 1 for white.
const BACKGROUND: f64 = 0.95;
const CHECKS: [f64; 2] = [0.93, 0.885];
/// The share of a plane's tone that a full shadow takes away.
const SHADOW_DEPTH: f64 = 0.3;

pub struct Backdrop {
    pixels: Vec<Patch>,
    /// For each sample, the nearness of the plane that it shows, or zero.
    pub nearness: Vec<f32>,
}

#[derive(Clone, Copy, Default)]
struct Patch {
    tone: f64,
    /// The part of the tone that a shadow takes away.
    sunlit: f64,
    point: Vector,
}

impl Backdrop {
    pub fn new(camera: &Camera, rig: &Rig, planes: &[Plane], bounds: &Bounds) -> Self {
        // A wall between the camera and the bodies is left out, as on a stage.
        let facing = planes.iter().filter(|plane| plane.height_of(camera.eye) > 0.0);
        let boards: Vec<_> = facing.map(|&plane| Board::new(plane, rig, bounds)).collect();
        let mut pixels = vec![Patch::default(); WIDTH * HEIGHT];
        let mut nearness = vec![0.0; WIDTH * HEIGHT * SAMPLES * SAMPLES];
        for (index, nearness) in nearness.iter_mut().enumerate() {
            let (column, row) = (index % (WIDTH * SAMPLES), index / (WIDTH * SAMPLES));
            let ray = camera.ray(sample_offset(column), sample_offset(row));
            let hits = boards.iter().map(|board| (board, board.nearness(camera.eye, ray)));
            let mut patch = Patch { tone: BACKGROUND, sunlit: 0.0, point: camera.eye };
            if let Some((board, near)) = hits.filter(|hit| hit.1 > 0.0).max_by(|a, b| a.1.total_cmp(&b.1)) {
                *nearness = near as f32;
                patch = board.patch(camera.eye + ray / near);
            }
            let pixel = &mut pixels[row / SAMPLES * WIDTH + column / SAMPLES];
            pixel.tone += patch.tone / (SAMPLES * SAMPLES) as f64;
            pixel.sunlit += patch.sunlit / (SAMPLES * SAMPLES) as f64;
            if [column % SAMPLES, row % SAMPLES] == [SAMPLES / 2; 2] {
                pixel.point = patch.point;
            }
        }
        Self { pixels, nearness }
    }

    pub fn tone(&self, pixel: usize, shadow: &ShadowMap) -> f64 {
        let Patch { tone, sunlit, point } = self.pixels[pixel];
        if sunlit > 0.0 { tone - sunlit * (1.0 - shadow.light_at(point)) } else { tone }
    }
}

/// A plane with its pattern and its lighting.
struct Board {
    plane: Plane,
    /// Along the plane, each of one over a check's side in length.
    axes: [Vector; 2],
    fade: Fade,
    brightness: f64,
    shadow_depth: f64,
}

impl Board {
    fn new(plane: Plane, rig: &Rig, bounds: &Bounds) -> Self {
        let reach = bounds.size().norm();
        let along = plane.normal.cross(&Vector::ith(plane.normal.iamin(), 1.0)).normalize();
        let lit = plane.normal.dot(&rig.light);
        Self {
            plane,
            // Checks of a round size serve as a ruler.
            axes: [along, plane.normal.cross(&along)].map(|axis| axis / round_down(reach / 8.0)),
            fade: Fade::of_plane(bounds, bounds.centre() - plane.normal * plane.height_of(bounds.centre())),
            brightness: 1.0 - 0.1 * (plane.normal - rig.up).norm(),
            shadow_depth: SHADOW_DEPTH * (3.0 * lit).clamp(0.0, 1.0),
        }
    }

    /// Not positive if the ray misses.
    fn nearness(&self, eye: Vector, ray: Vector) -> f64 {
        -self.plane.normal.dot(&ray) / self.plane.height_of(eye)
    }

    fn patch(&self, point: Vector) -> Patch {
        let check: f64 = self.axes.iter().map(|axis| axis.dot(&point).floor()).sum();
        let tone = CHECKS[usize::from(check.rem_euclid(2.0) >= 1.0)] * self.brightness;
        let opacity = self.fade.opacity_at(point);
        Patch {
            tone: BACKGROUND + (tone - BACKGROUND) * opacity,
            sunlit: tone * self.shadow_depth * opacity,
            point,
        }
    }
}
