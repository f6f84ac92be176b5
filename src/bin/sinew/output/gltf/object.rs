//! One body or piece, from one tear to the next, as a glTF node and mesh: its first frame, and a morph target for each later one.
//!
//! The node follows the middle of the body, so the targets hold small numbers however far it travels.

use std::io;

use nalgebra::Rotation3;
use serde_json::{Value, json};

use super::buffer::{Buffer, Usage};
use crate::geometry::{Bounds, Vector};
use crate::scene::Mesh;
use crate::shell::Shell;
use crate::simulation::Piece;

pub struct Object {
    name: String,
    /// The frame in which it appears.
    pub first: usize,
    has_normals: bool,
    /// As glTF has them.
    uvs: Vec<[f32; 2]>,
    pub shell: Shell,
    /// The first frame's values of each attribute that moves.
    base: Vec<Vec<[f32; 3]>>,
    /// For each frame, the accessors of those attributes.
    frames: Vec<Value>,
    pub translations: Vec<[f32; 3]>,
}

impl Object {
    pub fn new(name: String, mesh: &Mesh, first: usize) -> Self {
        // glTF counts `v` down from a picture's top.
        let down = |&[u, v]: &[f32; 2]| [u, if mesh.v_runs_up { 1.0 - v } else { v }];
        Self {
            name,
            first,
            has_normals: mesh.asset.skin().is_some(),
            uvs: mesh.asset.skin().iter().flat_map(|skin| skin.uvs()).map(down).collect(),
            shell: Shell::of(mesh),
            base: Vec::new(),
            frames: Vec::new(),
            translations: Vec::new(),
        }
    }

    /// A boundary has no normals, which in glTF asks for flat faces.
    fn attributes(&self) -> &'static [&'static str] {
        if self.has_normals { &["POSITION", "NORMAL"] } else { &["POSITION"] }
    }

    /// No less than it adds to the file in `frames` frames.
    pub fn bytes(&self, frames: u64) -> u64 {
        const JSON_PER_ACCESSOR: usize = 400;
        let Shell { triangles, vertex_count, .. } = &self.shell;
        let frame = self.attributes().len() * (vertex_count * size_of::<[f32; 3]>() + JSON_PER_ACCESSOR);
        let once = size_of_val(triangles.as_slice()) + vertex_count * size_of::<[f32; 2]>();
        frames * frame as u64 + (once + 4 * JSON_PER_ACCESSOR + 12 * self.name.len()) as u64
    }

    pub fn add_frame(
        &mut self,
        body: &Piece,
        upright: &Rotation3<f64>,
        buffer: &mut Buffer,
    ) -> io::Result<()> {
        let single = |vector: Vector| <[f32; 3]>::from(vector.cast());
        let positions: Vec<_> = self.shell.positions(body).into_iter().map(|at| upright * at).collect();
        let translation = single(Bounds::of(positions.iter().copied()).centre());
        let origin = Vector::from(translation.map(f64::from));
        let values: [Vec<_>; 2] = [
            positions.into_iter().map(|position| single(position - origin)).collect(),
            // glTF allows no normal but a unit one, and a crushed face has none.
            body.skin_normals()
                .map(|normal| single((upright * normal).try_normalize(0.0).unwrap_or(Vector::y())))
                .collect(),
        ];
        let mut accessors = json!({});
        for (index, (name, mut values)) in self.attributes().iter().zip(values).enumerate() {
            match self.base.get(index) {
                Some(base) => values
                    .as_flattened_mut()
                    .iter_mut()
                    .zip(base.as_flattened())
                    .for_each(|(now, base)| *now -= base),
                None => self.base.push(values.clone()),
            }
            accessors[name] = buffer.add_floats(&values, Usage::Vertices)?.into();
        }
        self.frames.push(accessors);
        self.translations.push(translation);
        Ok(())
    }

    /// For the object whose mesh has the index `mesh`.
    pub fn node(&self, mesh: usize) -> Value {
        let mut node = json!({ "name": self.name, "mesh": mesh, "translation": self.translations[0] });
        if self.first > 0 {
            node["scale"] = json!([0, 0, 0]);
        }
        node
    }

    pub fn finish_mesh(mut self, buffer: &mut Buffer) -> io::Result<Value> {
        let mut attributes = self.frames.remove(0);
        if !self.uvs.is_empty() {
            attributes["TEXCOORD_0"] = buffer.add_floats(&self.uvs, Usage::Vertices)?.into();
        }
        let indices = buffer.add_indices(self.shell.triangles.as_flattened())?;
        let mut primitive = json!({ "attributes": attributes, "indices": indices, "material": 0 });
        if !self.frames.is_empty() {
            primitive["targets"] = self.frames.into();
        }
        Ok(json!({ "name": self.name, "primitives": [primitive] }))
    }
}
