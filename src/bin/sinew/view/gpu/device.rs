//! The few OpenGL calls that the viewer makes, behind safe ones. Its objects go when the context does.
#![allow(unsafe_code)]

use std::mem::offset_of;
use std::rc::Rc;
use std::sync::Arc;

use egui_glow::glow::{self, HasContext};
use nalgebra::Matrix4;

use crate::geometry::Vector;
use crate::view::picture::{Geometry, Vertex};

/// The side of the shadow map, in texels.
const SHADOW_SIZE: i32 = 2048;

pub enum Pass {
    Shadow,
    /// The viewport is left, bottom, width and height, in pixels.
    View {
        viewport: [i32; 4],
        background: Vector,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Layer {
    Surface,
    Lines,
}

pub struct Device {
    gl: Arc<glow::Context>,
    shadow_program: glow::Program,
    view_program: glow::Program,
    /// That of the present pass.
    program: glow::Program,
    shadow_map: glow::Texture,
    shadow_target: glow::Framebuffer,
    slots: Vec<Slot>,
}

/// The buffers of one geometry, which are filled again only when it is another.
struct Slot {
    array: glow::VertexArray,
    vertices: glow::Buffer,
    geometry: Option<Rc<Geometry>>,
}

impl Device {
    pub fn new(gl: Arc<glow::Context>) -> Result<Self, String> {
        let shadow_program = link(&gl, "void main() {}")?;
        let view_program = link(&gl, include_str!("surface.frag"))?;
        // SAFETY: the context is current, and no call is given memory.
        let (shadow_map, shadow_target) = unsafe {
            let (map, target) = (gl.create_texture()?, gl.create_framebuffer()?);
            gl.bind_texture(glow::TEXTURE_2D, Some(map));
            let (format, empty) = (glow::DEPTH_COMPONENT24 as i32, glow::PixelUnpackData::Slice(None));
            let (size, depth) = (SHADOW_SIZE, glow::DEPTH_COMPONENT);
            gl.tex_image_2d(glow::TEXTURE_2D, 0, format, size, size, 0, depth, glow::UNSIGNED_INT, empty);
            for (name, value) in [
                (glow::TEXTURE_MIN_FILTER, glow::LINEAR),
                (glow::TEXTURE_MAG_FILTER, glow::LINEAR),
                (glow::TEXTURE_COMPARE_MODE, glow::COMPARE_REF_TO_TEXTURE),
            ] {
                gl.tex_parameter_i32(glow::TEXTURE_2D, name, value as i32);
            }
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(target));
            gl.framebuffer_texture_2d(
                glow::FRAMEBUFFER,
                glow::DEPTH_ATTACHMENT,
                glow::TEXTURE_2D,
                Some(map),
                0,
            );
            gl.draw_buffers(&[glow::NONE]);
            gl.read_buffer(glow::NONE);
            gl.bind_framebuffer(glow::FRAMEBUFFER, None);
            (map, target)
        };
        let (program, slots) = (view_program, Vec::new());
        Ok(Self { gl, shadow_program, view_program, program, shadow_map, shadow_target, slots })
    }

    /// Makes these the geometries that [`Self::draw`] numbers.
    pub fn hold<'a>(&mut self, geometries: impl Iterator<Item = &'a Rc<Geometry>>) -> Result<(), String> {
        for (index, geometry) in geometries.enumerate() {
            if index == self.slots.len() {
                self.slots.push(Slot::new(&self.gl)?);
            }
            self.slots[index].fill(&self.gl, geometry);
        }
        Ok(())
    }

    /// Sets all the state that the panel's painter changes, and clears the target.
    pub fn begin(&mut self, pass: Pass) {
        let gl = &self.gl;
        // SAFETY: the context is current, every object is its own, and no call is given memory.
        unsafe {
            gl.disable(glow::SCISSOR_TEST);
            [glow::DEPTH_TEST, glow::BLEND, glow::POLYGON_OFFSET_FILL]
                .into_iter()
                .for_each(|it| gl.enable(it));
            gl.blend_func_separate(glow::SRC_ALPHA, glow::ONE_MINUS_SRC_ALPHA, glow::ZERO, glow::ONE);
            gl.active_texture(glow::TEXTURE0);
            match pass {
                Pass::Shadow => {
                    self.program = self.shadow_program;
                    gl.bind_texture(glow::TEXTURE_2D, None);
                    gl.bind_framebuffer(glow::FRAMEBUFFER, Some(self.shadow_target));
                    gl.viewport(0, 0, SHADOW_SIZE, SHADOW_SIZE);
                    // A surface must not shade itself within the width of the shadow's blur.
                    gl.polygon_offset(4.0, 16.0);
                    gl.clear(glow::DEPTH_BUFFER_BIT);
                }
                Pass::View { viewport: [left, bottom, width, height], background } => {
                    self.program = self.view_program;
                    gl.bind_framebuffer(glow::FRAMEBUFFER, None);
                    gl.bind_texture(glow::TEXTURE_2D, Some(self.shadow_map));
                    gl.viewport(left, bottom, width.max(1), height.max(1));
                    // Surfaces give way to the lines that lie in them.
                    gl.polygon_offset(1.0, 2.0);
                    gl.clear_color(background.x as f32, background.y as f32, background.z as f32, 1.0);
                    gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
                }
            }
            gl.use_program(Some(self.program));
        }
    }

    pub fn draw(&self, index: usize, layer: Layer) {
        let Slot { array, geometry: Some(geometry), .. } = &self.slots[index] else { return };
        let mode = if layer == Layer::Lines { glow::LINES } else { glow::TRIANGLES };
        // SAFETY: the context is current, and the array's buffers hold this geometry, whose indices were checked.
        unsafe {
            self.gl.bind_vertex_array(Some(*array));
            self.gl.draw_elements(mode, geometry.indices.len() as i32, glow::UNSIGNED_INT, 0);
        }
    }

    pub fn set_matrix(&self, name: &str, matrix: &Matrix4<f64>) {
        // SAFETY: the context is current, and the call is given the slice's length.
        unsafe {
            self.gl.uniform_matrix_4_f32_slice(self.locate(name).as_ref(), false, matrix.cast().as_slice())
        }
    }

    pub fn set_vectors(&self, name: &str, vectors: &[Vector]) {
        let numbers: Vec<_> = vectors.iter().flatten().map(|&number| number as f32).collect();
        // SAFETY: the context is current, and the call is given the slice's length.
        unsafe { self.gl.uniform_3_f32_slice(self.locate(name).as_ref(), &numbers) }
    }

    pub fn set_number(&self, name: &str, number: f64) {
        // SAFETY: the context is current.
        unsafe { self.gl.uniform_1_f32(self.locate(name).as_ref(), number as f32) }
    }

    pub fn set_integer(&self, name: &str, integer: i32) {
        // SAFETY: the context is current.
        unsafe { self.gl.uniform_1_i32(self.locate(name).as_ref(), integer) }
    }

    fn locate(&self, name: &str) -> Option<glow::UniformLocation> {
        // SAFETY: the context is current, and the program is its own.
        unsafe { self.gl.get_uniform_location(self.program, name) }
    }
}

impl Slot {
    fn new(gl: &glow::Context) -> Result<Self, String> {
        let fields = [
            (3, offset_of!(Vertex, position)),
            (3, offset_of!(Vertex, normal)),
            (1, offset_of!(Vertex, value)),
        ];
        // SAFETY: the context is current, and the offsets are into a bound buffer.
        unsafe {
            let (array, vertices) = (gl.create_vertex_array()?, gl.create_buffer()?);
            gl.bind_vertex_array(Some(array));
            gl.bind_buffer(glow::ARRAY_BUFFER, Some(vertices));
            gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(gl.create_buffer()?));
            for (location, (count, offset)) in (0..).zip(fields) {
                gl.enable_vertex_attrib_array(location);
                gl.vertex_attrib_pointer_f32(
                    location,
                    count,
                    glow::FLOAT,
                    false,
                    size_of::<Vertex>() as i32,
                    offset as i32,
                );
            }
            Ok(Self { array, vertices, geometry: None })
        }
    }

    fn fill(&mut self, gl: &glow::Context, geometry: &Rc<Geometry>) {
        let last = self.geometry.replace(geometry.clone());
        if last.as_ref().is_some_and(|last| Rc::ptr_eq(last, geometry)) {
            return;
        }
        let Geometry { vertices, indices } = &**geometry;
        assert!(indices.iter().all(|&index| (index as usize) < vertices.len()));
        // SAFETY: the context is current, and each call is given its slice's length.
        unsafe {
            gl.bind_vertex_array(Some(self.array));
            gl.bind_buffer(glow::ARRAY_BUFFER, Some(self.vertices));
            gl.buffer_data_u8_slice(glow::ARRAY_BUFFER, bytemuck::cast_slice(vertices), glow::DYNAMIC_DRAW);
            if last.is_none_or(|last| !Rc::ptr_eq(&last.indices, indices)) {
                gl.buffer_data_u8_slice(
                    glow::ELEMENT_ARRAY_BUFFER,
                    bytemuck::cast_slice(indices),
                    glow::STATIC_DRAW,
                );
            }
        }
    }
}

/// A program of the one vertex shader, and `fragment`.
fn link(gl: &glow::Context, fragment: &str) -> Result<glow::Program, String> {
    let header = match gl.version().is_embedded {
        true => "#version 300 es\nprecision highp float;\nprecision highp sampler2DShadow;\n",
        false => "#version 330 core\n",
    };
    // SAFETY: the context is current, and the sources are given with their lengths.
    unsafe {
        let program = gl.create_program()?;
        for (kind, source) in
            [(glow::VERTEX_SHADER, include_str!("surface.vert")), (glow::FRAGMENT_SHADER, fragment)]
        {
            let shader = gl.create_shader(kind)?;
            gl.shader_source(shader, &format!("{header}{source}"));
            gl.compile_shader(shader);
            if !gl.get_shader_compile_status(shader) {
                return Err(gl.get_shader_info_log(shader));
            }
            gl.attach_shader(program, shader);
        }
        gl.link_program(program);
        if gl.get_program_link_status(program) { Ok(program) } else { Err(gl.get_program_info_log(program)) }
    }
}
