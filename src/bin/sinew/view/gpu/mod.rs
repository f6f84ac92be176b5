//! Draws a picture with OpenGL: the depths that the light sees, then the planes, the surfaces and the lines.
//!
//! Shaders work about the camera's centre and in units of its distance, so any size of scene, anywhere, draws alike.

mod device;

use std::sync::Arc;

use egui_glow::glow;
use nalgebra::{Matrix3, Matrix4};

use self::device::{Device, Layer, Pass};
use super::orbit::Orbit;
use super::picture::measure::RAMP;
use super::picture::{Board, Geometry, Paint, Picture, Vertex};
use crate::geometry::Vector;
use crate::render::colour;
use crate::tessellation::across;

const BACKGROUND_TONE: f64 = 0.95;
/// Half the width and half the depth of what the light sees.
const LIT: [f64; 2] = [0.65, 4.0];

/// The values of `style` in `surface.frag`.
#[derive(Clone, Copy)]
enum Style {
    Solid,
    Measured,
    Line,
    Board,
}

pub struct Gpu {
    device: Device,
    square: std::rc::Rc<Geometry>,
}

impl Gpu {
    /// The context must be current for as long as this lives.
    pub fn new(gl: Arc<glow::Context>) -> Result<Self, String> {
        let corner = |[x, y]: [f32; 2]| Vertex { position: [x, y, 0.0], normal: [0.0, 0.0, 1.0], value: 0.0 };
        let vertices = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(corner).into();
        let square = Geometry { vertices, indices: [0, 1, 2, 0, 2, 3].into() };
        Ok(Self { device: Device::new(gl)?, square: square.into() })
    }

    /// The window is `height` pixels high, with `scale` pixels to a point.
    pub fn draw(&mut self, picture: &Picture, orbit: &Orbit, height: u32, scale: f32) -> Result<(), String> {
        let device = &mut self.device;
        device.hold(picture.parts.iter().map(|part| &part.geometry).chain([&self.square]))?;
        let from_world = Matrix4::new_translation(&-orbit.centre).append_scaling(1.0 / orbit.distance);
        let parts = || {
            picture
                .parts
                .iter()
                .enumerate()
                .map(|(at, it)| (at, it.paint, from_world * it.pose.to_homogeneous()))
        };
        let light_matrix = light_matrix(orbit.light);

        device.begin(Pass::Shadow);
        device.set_matrix("clip_matrix", &light_matrix);
        for (index, _, placement) in parts().filter(|part| part.1 != Paint::Lines) {
            device.set_matrix("placement", &placement);
            device.draw(index, Layer::Surface);
        }

        let rect = orbit.rect * scale;
        let viewport = [rect.left(), height as f32 - rect.bottom(), rect.width(), rect.height()];
        let background = colour::of_backdrop(BACKGROUND_TONE) / 255.0;
        device.begin(Pass::View { viewport: viewport.map(|pixels| pixels.round() as i32), background });
        device.set_matrix("clip_matrix", &orbit.clip_matrix());
        device.set_matrix("light_matrix", &light_matrix);
        for (name, vector) in [("eye", -orbit.sight()), ("up", orbit.up()), ("light", orbit.light)] {
            device.set_vectors(name, &[vector]);
        }
        device.set_vectors("ramp", &RAMP.map(|stop| Vector::from(stop.map(f64::from)) / 255.0));
        device.set_number("top_value", picture.scale.top());

        device.set_integer("style", Style::Board as i32);
        device.set_vectors("colour", &[background]);
        for board in picture.planes.iter().filter_map(|plane| Board::of(plane, orbit)) {
            device.set_matrix("placement", &(from_world * board.placement));
            device.set_vectors("checks", &[board.offset.push(board.scale)]);
            device.draw(picture.parts.len(), Layer::Surface);
        }
        // Lines are translucent, so they go over all that is solid.
        for layer in [Layer::Surface, Layer::Lines] {
            for (index, paint, placement) in
                parts().filter(|part| (part.1 == Paint::Lines) == (layer == Layer::Lines))
            {
                let style = match paint {
                    Paint::Solid(colour) => {
                        device.set_vectors("colour", &[colour / 255.0]);
                        Style::Solid
                    }
                    Paint::Measured => Style::Measured,
                    Paint::Lines => Style::Line,
                };
                device.set_integer("style", style as i32);
                device.set_matrix("placement", &placement);
                device.draw(index, layer);
            }
        }
        Ok(())
    }
}

/// To the clip space of a parallel view from the direction `light`.
fn light_matrix(light: Vector) -> Matrix4<f64> {
    let [u, v] = across(light);
    Matrix3::from_columns(&[u / LIT[0], v / LIT[0], -light / LIT[1]]).transpose().to_homogeneous()
}
