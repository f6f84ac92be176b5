//! `--gltf`, played back by the rules of the glTF specification.

use approx::assert_abs_diff_eq;
use serde_json::Value;
use sinew::Mesh;

use crate::meshes::{OCTAHEDRON, SQUARE};
use crate::{CUBE, Folder, Vector, read_npy, scene};

struct Glb {
    json: Value,
    data: Vec<u8>,
}

/// The file, and the trace of the same run.
fn export(folder: &Folder) -> (Glb, Vec<Vec<Vector>>) {
    folder.succeed("run scene.toml --gltf out.glb --trace out.npy");
    let bytes = folder.read("out.glb");
    let word = |at: usize| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize;
    assert_eq!((&bytes[..4], word(4), word(8), word(12) % 4), (&b"glTF"[..], 2, bytes.len(), 0));
    let (json, binary) = bytes[20..].split_at(word(12));
    let glb = Glb { json: serde_json::from_slice(json).unwrap(), data: binary[8..].to_vec() };
    (glb, read_npy(&folder.read("out.npy")))
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

impl Glb {
    fn floats(&self, accessor: &Value) -> Vec<f64> {
        let view = &self.json["bufferViews"][number(&self.json["accessors"][number(accessor)]["bufferView"])];
        let bytes = &self.data[number(&view["byteOffset"])..][..number(&view["byteLength"])];
        bytes.as_chunks().0.iter().map(|&word| f32::from_le_bytes(word).into()).collect()
    }

    fn vectors(&self, accessor: &Value) -> Vec<Vector> {
        self.floats(accessor).chunks(3).map(Vector::from_row_slice).collect()
    }

    fn sampler(&self, node: usize, path: &str) -> &Value {
        let animation = &self.json["animations"][0];
        let mut channels = animation["channels"].as_array().unwrap().iter();
        let channel =
            channels.find(|it| it["target"]["node"] == node && it["target"]["path"] == path).unwrap();
        &animation["samplers"][number(&channel["sampler"])]
    }

    /// An attribute at a keyframe, in the node's own axes.
    fn morphed(&self, node: usize, attribute: &str, frame: usize) -> Vec<Vector> {
        let primitive = &self.json["meshes"][number(&self.json["nodes"][node]["mesh"])]["primitives"][0];
        let targets = primitive["targets"].as_array().unwrap();
        let weights = self.floats(&self.sampler(node, "weights")["output"]);
        let mut values = self.vectors(&primitive["attributes"][attribute]);
        for (target, &weight) in targets.iter().zip(&weights[frame * targets.len()..]) {
            values
                .iter_mut()
                .zip(self.vectors(&target[attribute]))
                .for_each(|(sum, shift)| *sum += shift * weight);
        }
        values
    }

    fn positions(&self, node: usize, frame: usize) -> Vec<Vector> {
        let translation = self.vectors(&self.sampler(node, "translation")["output"])[frame];
        self.morphed(node, "POSITION", frame).iter().map(|position| position + translation).collect()
    }
}

#[test]
fn boundaries_follow_the_trace_with_y_up() {
    let block =
        "[[body]]\nbox = { size = [1, 2, 3], cells = [1, 1, 1], element = 'hex' }\nposition = [5, 0, 0]";
    type Turn = fn(&Vector) -> Vector;
    let turns: [(_, Turn); 3] = [
        ("[0, -9, 0]", |at| *at),
        ("[0, 0, -9]", |at| Vector::new(at.x, at.z, -at.y)),
        ("[0, 9, 0]", |at| Vector::new(at.x, -at.y, -at.z)),
    ];
    for (gravity, upright) in turns {
        let (glb, trace) = export(&scene(&format!(
            "frames = 4\ndt = 0.1\ngravity = {gravity}\n{CUBE}spin = [1, 2, 3]\n{block}"
        )));
        let times = glb.floats(&glb.sampler(1, "weights")["input"]);
        for (frame, points) in trace.iter().enumerate() {
            assert_abs_diff_eq!(times[frame], 0.1 * frame as f64, epsilon = 1e-6);
            let outer: Vec<_> = points.iter().enumerate().filter(|point| point.0 != 13).collect();
            let exported = [glb.positions(0, frame), glb.positions(1, frame)].concat();
            assert_eq!(exported.len(), outer.len());
            for (exported, (_, point)) in exported.iter().zip(outer) {
                assert_abs_diff_eq!(*exported, upright(point), epsilon = 1e-5);
            }
        }
    }
}

#[test]
fn skin_and_its_normals_turn_with_the_body() {
    let text = format!("frames = 30\ngravity = [0, 0, 0]\n{CUBE}skin = 'square.obj'\nspin = [0, 0, 2]");
    let (glb, trace) = export(&scene(&text).with("square.obj", SQUARE));
    // The square's corners lie on nodes of the cube.
    for (vertex, node) in glb.positions(0, 30).into_iter().zip([3, 5, 23, 21]) {
        assert_abs_diff_eq!(vertex, trace[30][node], epsilon = 1e-3);
    }
    for normal in glb.morphed(0, "NORMAL", 30) {
        assert_abs_diff_eq!(normal, (trace[30][16] - trace[30][10]).normalize(), epsilon = 1e-3);
    }
}

#[test]
fn first_frame_reads_back_as_the_mesh_with_its_uvs_counted_from_the_top() {
    for frames in [0, 3] {
        let folder = scene(&format!(
            "frames = {frames}\n[[body]]\nmesh = 'gem.obj'\nvoxels = 4\nposition = [1, 2, 3]"
        ));
        let folder = folder.with("gem.obj", OCTAHEDRON);
        export(&folder);
        let [Mesh::Surface(given), Mesh::Surface(read)] =
            ["gem.obj", "out.glb"].map(|name| Mesh::read(folder.path(name)).unwrap())
        else {
            panic!("both are surfaces")
        };
        assert_eq!(read.triangles(), given.triangles());
        assert_eq!(read.uvs(), given.uvs().iter().map(|&[u, v]| [u, 1.0 - v]).collect::<Vec<_>>());
        for (&read, &given) in read.positions().iter().zip(given.positions()) {
            assert_abs_diff_eq!(
                Vector::from(read),
                Vector::from(given) + Vector::new(1.0, 2.0, 3.0),
                epsilon = 1e-5
            );
        }
    }
}

#[test]
fn body_name_stays_text() {
    let (glb, _) = export(&scene(&format!("frames = 1\n{CUBE}name = '\"}}], é\\n<'\n{CUBE}")));
    assert_eq!([&glb.json["nodes"][0]["name"], &glb.json["nodes"][1]["name"]], ["\"}], é\\n<", "body 1"]);
}

#[test]
fn export_past_a_limit_is_refused_before_the_run() {
    let many = "[[body]]\nbox = { size = [1, 1, 1], cells = [30, 30, 1], element = 'hex' }\n".repeat(50);
    for (text, cause) in
        [(format!("frames = 2001\n{CUBE}"), "2000"), (format!("frames = 2000\n{many}"), "2 GB")]
    {
        scene(&text).refuse("run scene.toml --gltf a.glb", &["scene.toml:1: frames", "--gltf", cause]);
    }
}

#[test]
fn cut_ends_one_object_and_begins_one_for_each_piece() {
    let cut = "cut = [{ point = [0.5, 0, 0], normal = [1, 0, 0], at = 0.05 }]";
    let (glb, _) = export(&scene(&format!("frames = 6\n{CUBE}{cut}")));
    assert_eq!(glb.json["nodes"].as_array().unwrap().len(), 3);
    let shown = |node| {
        let scales = glb.vectors(&glb.sampler(node, "scale")["output"]);
        [scales[0].x, scales[scales.len() - 1].x]
    };
    assert_eq!([0, 1, 2].map(shown), [[1.0, 0.0], [0.0, 1.0], [0.0, 1.0]]);
}
