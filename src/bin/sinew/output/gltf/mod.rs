//! `--gltf`: the motion as a binary glTF file, which Blender imports as shape keys.
//!
//! Each frame after the first is a morph target, whose weight is one at that frame and zero at the others. A tear
//! changes a mesh, so it ends one object and begins others. An object has a scale of zero outside its own frames.

mod buffer;
mod object;

use std::collections::HashMap;
use std::f64::consts::PI;
use std::io;
use std::rc::Rc;

use nalgebra::Rotation3;
use serde_json::{Value, json};
use sinew::BodyId;

use self::buffer::{Buffer, Usage};
use self::object::Object;
use super::{OutputFile, check_size};
use crate::failure::Result;
use crate::geometry::{Vector, up_against};
use crate::scene::{Mesh, Scene, label};
use crate::simulation::Simulation;

/// glTF keys every target's weight at every time, so a reader's work grows with the square of this.
const MAX_FRAMES: u32 = 2_000;
/// Many readers hold the file's offsets in signed 32-bit numbers.
const MAX_BYTES: u64 = 2_000_000_000;

pub struct Gltf {
    file: OutputFile,
    buffer: Buffer,
    /// Of the scene's bodies.
    names: Vec<String>,
    objects: Vec<Object>,
    /// Each piece's latest object, and the mesh of that.
    showing: HashMap<BodyId, (usize, Rc<Mesh>)>,
    /// How many have been added.
    frames: usize,
    /// From the scene's axes to glTF's, where +y is up.
    upright: Rotation3<f64>,
    /// Each frame's, in s.
    times: Vec<[f32; 1]>,
}

impl Gltf {
    pub fn new(file: OutputFile, scene: &Scene) -> Result<Self> {
        if scene.frames > MAX_FRAMES {
            let advice = "a longer `dt` with more `substeps` covers the same time";
            return Err(scene.refuse_frames(format_args!("is past --gltf's limit of {MAX_FRAMES}; {advice}")));
        }
        let names: Vec<_> =
            scene.bodies.iter().zip(0..).map(|(body, index)| label(&body.name, "body", index)).collect();
        let whole =
            scene.bodies.iter().zip(&names).map(|(body, name)| Object::new(name.clone(), &body.mesh, 0));
        let objects: Vec<_> = whole.collect();
        if let Some(index) = objects.iter().position(|object| object.shell.triangles.is_empty()) {
            return Err(scene.bodies[index]
                .source
                .fail("body has no outer faces for --gltf: its elements are doubled"));
        }
        let frames = u64::from(scene.frames) + 1;
        let weights = frames * frames * size_of::<f32>() as u64;
        let bytes = objects.iter().map(|object| object.bytes(frames)).fold(weights, u64::saturating_add);
        check_size(scene, "--gltf", bytes, MAX_BYTES)?;

        let upright = Rotation3::rotation_between(&up_against(scene.gravity), &Vector::y());
        Ok(Self {
            buffer: Buffer::new(file.scratch()?),
            upright: upright.unwrap_or_else(|| Rotation3::from_axis_angle(&Vector::x_axis(), PI)),
            times: (0..frames).map(|frame| [(frame as f64 * scene.dt) as f32]).collect(),
            file,
            names,
            objects: Vec::new(),
            showing: HashMap::new(),
            frames: 0,
        })
    }

    pub fn add_frame(&mut self, simulation: &Simulation) -> Result<()> {
        for (owner, piece) in simulation.pieces() {
            let known = self.showing.get(&piece.id).filter(|known| Rc::ptr_eq(&known.1, &piece.mesh));
            let index = known.map_or(self.objects.len(), |known| known.0);
            if index == self.objects.len() {
                self.showing.insert(piece.id, (index, piece.mesh.clone()));
                self.objects.push(Object::new(self.names[owner].clone(), &piece.mesh, self.frames));
            }
            let added = self.objects[index].add_frame(piece, &self.upright, &mut self.buffer);
            added.map_err(|error| self.file.failure(error))?;
        }
        self.frames += 1;
        Ok(())
    }

    pub fn finish(self) -> Result<OutputFile> {
        let Self { mut file, mut buffer, mut objects, times, .. } = self;
        // A piece may lie wholly outside its skin.
        objects.retain(|object| !object.shell.triangles.is_empty());
        let written =
            document(objects, &times, &mut buffer).and_then(|document| buffer.write_glb(document, &mut file));
        written.map_err(|error| file.failure(error))?;
        Ok(file)
    }
}

fn document(objects: Vec<Object>, times: &[[f32; 1]], buffer: &mut Buffer) -> io::Result<Value> {
    let mut document = json!({
        "asset": { "version": "2.0", "generator": concat!("Sinew ", env!("CARGO_PKG_VERSION")) },
        "scene": 0,
        "scenes": [{ "nodes": (0..objects.len()).collect::<Vec<_>>() }],
        "nodes": objects.iter().zip(0..).map(|(object, index)| object.node(index)).collect::<Vec<_>>(),
        // The default material is a metal, and hides the back of an open skin.
        "materials": [{
            "name": "soft body",
            "pbrMetallicRoughness": { "metallicFactor": 0, "roughnessFactor": 0.5 },
            "doubleSided": true,
        }],
    });
    if times.len() > 1 {
        document["animations"] = json!([animation(&objects, times, buffer)?]);
    }
    document["meshes"] =
        objects.into_iter().map(|object| object.finish_mesh(buffer)).collect::<io::Result<_>>()?;
    Ok(document)
}

fn animation(objects: &[Object], times: &[[f32; 1]], buffer: &mut Buffer) -> io::Result<Value> {
    let (mut samplers, mut channels, mut spans) = (Vec::new(), Vec::new(), HashMap::new());
    for (node, object) in objects.iter().enumerate() {
        let mut add = |path, input, output, interpolation| {
            channels.push(json!({ "sampler": samplers.len(), "target": { "node": node, "path": path } }));
            samplers.push(json!({ "input": input, "output": output, "interpolation": interpolation }));
        };
        let span = object.first..object.first + object.translations.len();
        if span.len() > 1 {
            if !spans.contains_key(&span) {
                spans.insert(span.clone(), add_keys(&times[span.clone()], buffer)?);
            }
            let [input, weights] = spans[&span];
            add("weights", input, weights, "LINEAR");
            add("translation", input, buffer.add_floats(&object.translations, Usage::Animation)?, "LINEAR");
        }
        if span.len() < times.len() {
            let mut turns = vec![0, span.start, span.end];
            turns.dedup();
            let key = |frame: usize| Some((*times.get(frame)?, [f32::from(span.contains(&frame)); 3]));
            let (input, scales): (Vec<_>, Vec<_>) = turns.into_iter().filter_map(key).unzip();
            add(
                "scale",
                buffer.add_floats(&input, Usage::Animation)?,
                buffer.add_floats(&scales, Usage::Animation)?,
                "STEP",
            );
        }
    }
    Ok(json!({ "name": "simulation", "samplers": samplers, "channels": channels }))
}

/// The accessors of `times`, and of the weights that show one target at each.
fn add_keys(times: &[[f32; 1]], buffer: &mut Buffer) -> io::Result<[usize; 2]> {
    let weights_at = |frame| (1..times.len()).map(move |target| [f32::from(target == frame)]);
    let weights: Vec<_> = (0..times.len()).flat_map(weights_at).collect();
    Ok([buffer.add_floats(times, Usage::Animation)?, buffer.add_floats(&weights, Usage::Animation)?])
}
