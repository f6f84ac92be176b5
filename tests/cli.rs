//! The `sinew` command, run as a user runs it.
#![cfg(feature = "cli")]

#[path = "cli/actions.rs"]
mod actions;
#[path = "cli/assets.rs"]
mod assets;
#[path = "cli/attachments.rs"]
mod attachments;
#[path = "cli/bad_contact.rs"]
mod bad_contact;
#[path = "cli/bad_input.rs"]
mod bad_input;
#[path = "cli/bad_solvers.rs"]
mod bad_solvers;
#[path = "cli/changes.rs"]
mod changes;
#[path = "cli/colliders.rs"]
mod colliders;
#[path = "cli/cooking.rs"]
mod cooking;
#[path = "cli/costs.rs"]
mod costs;
#[path = "cli/events.rs"]
mod events;
#[path = "cli/gltf.rs"]
mod gltf;
#[path = "cli/guides.rs"]
mod guides;
#[path = "cli/info.rs"]
mod info;
#[path = "cli/masses.rs"]
mod masses;
#[path = "cli/materials.rs"]
mod materials;
#[path = "cli/meshes.rs"]
mod meshes;
#[path = "cli/muscles.rs"]
mod muscles;
#[path = "cli/outputs.rs"]
mod outputs;
#[path = "cli/pictures.rs"]
mod pictures;
#[path = "cli/reduced.rs"]
mod reduced;
#[path = "cli/rigids.rs"]
mod rigids;
#[path = "cli/scenes.rs"]
mod scenes;
#[path = "cli/solvers.rs"]
mod solvers;
#[path = "cli/thin.rs"]
mod thin;
#[path = "cli/vtk.rs"]
mod vtk;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use nalgebra::Vector3;
use tempfile::TempDir;

type Vector = Vector3<f64>;

const GRAVITY: f64 = 9.81;
/// A body of 27 nodes and 1000 kg, stiff enough to move as one piece.
const CUBE: &str = "[[body]]\nbox = { size = [1, 1, 1], cells = [2, 2, 2] }\nmaterial = { young = 1e8 }\n";
const CUBE_MASS: f64 = 1000.0;
/// A damped cube of 27 nodes, 0.2 m and 8 kg, which comes to rest quickly.
const BLOCK: &str = "[[body]]\nbox = { size = [0.2, 0.2, 0.2], cells = [2, 2, 2], element = 'hex' }\n\
    material = { young = 1e6 }\ndamping = { stiffness = 0.01 }\n";
const BLOCK_MASS: f64 = 8.0;
/// A bar along x, of 1 m and 0.04 m², with ten cells. It is held at x = 0, and has no material yet.
const BAR: &str = "[[body]]\nbox = { size = [1, 0.2, 0.2], cells = [10, 1, 1], element = 'hex' }\n\
    pin = [{ min = [0, 0, 0], max = [0, 1, 1] }]\n";
const GROUND: &str = "[[collider]]\nplane = {}\n";
const WEIGHTLESS: &str = "gravity = [0, 0, 0]\n";
/// A Vega mesh of two tets in regions `low` and `high`, of 1/6 and 1/3 m³. No element uses node 2.
const TWO_TETS: &str = "*VERTICES\n6 3 0 0\n1 0 0 0\n2 9 9 9\n3 1 0 0\n4 0 1 0\n5 0 0 1\n6 1 1 1\n\
    *ELEMENTS\nTET\n2 4 0\n1 1 3 4 5\n2 3 4 5 6\n\
    *MATERIAL light\nENU, 600, 1e6, 0.3\n*MATERIAL heavy\nENU, 3000, 1e7, 0.3\n\
    *SET low\n1\n*SET high\n2\n*REGION\nlow, light\n*REGION\nhigh, heavy\n";

/// A temporary folder to run the command in.
struct Folder(TempDir);

struct Run {
    /// Each frame's points.
    trace: Vec<Vec<Vector>>,
    report: serde_json::Value,
}

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Of all that is in the folder `name`, sorted.
    fn names(&self, name: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(name)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sinew"));
        command.current_dir(self.0.path()).args(arguments.split(' '));
        command
    }

    /// Returns stdout.
    #[track_caller]
    fn succeed(&self, arguments: &str) -> String {
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        assert!(status.success() && stderr.is_empty(), "{status}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    /// Checks that the command succeeds and says all of `parts`.
    #[track_caller]
    fn prints(&self, arguments: &str, parts: &[&str]) {
        let text = self.succeed(arguments);
        assert!(parts.iter().all(|part| text.contains(part)), "expected {parts:?}, got: {text}");
    }

    #[track_caller]
    fn info(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.succeed(&format!("info {arguments} --json"))).unwrap()
    }

    /// Checks that the command exits 2 and says all of `parts`.
    #[track_caller]
    fn refuse(&self, arguments: &str, parts: &[&str]) {
        let Output { status, stderr, .. } = self.command(arguments).output().unwrap();
        let message = String::from_utf8_lossy(&stderr);
        assert_eq!(status.code(), Some(2), "expected {parts:?}, got: {message}");
        assert!(parts.iter().all(|part| message.contains(part)), "expected {parts:?}, got: {message}");
    }

    #[track_caller]
    fn run(&self, scene: &str) -> Run {
        self.succeed(&format!("run {scene} --threads 1 --trace out.npy --report out.json"));
        Run {
            trace: read_npy(&self.read("out.npy")),
            report: serde_json::from_slice(&self.read("out.json")).unwrap(),
        }
    }
}

impl Run {
    /// The mean of the points' displacements since the start.
    fn moved(&self, frame: usize) -> Vector {
        mean(&self.trace[frame]) - mean(&self.trace[0])
    }

    /// The mean displacement of the points that start farthest along x.
    fn tip(&self, frame: usize) -> Vector {
        let end = self.trace[0].iter().map(|point| point.x).fold(f64::MIN, f64::max);
        let pairs = self.trace[0].iter().zip(&self.trace[frame]).filter(|(start, _)| start.x > end - 1e-6);
        mean(&pairs.map(|(start, now)| now - start).collect::<Vec<_>>())
    }

    /// The number at a JSON pointer into the report.
    fn number(&self, pointer: &str) -> f64 {
        self.report.pointer(pointer).unwrap().as_f64().unwrap()
    }

    /// The vector at a JSON pointer into the report.
    fn vector(&self, pointer: &str) -> Vector {
        vector(self.report.pointer(pointer).unwrap())
    }

    fn mass(&self, body: usize) -> f64 {
        self.report["bodies"][body]["mass"].as_f64().unwrap()
    }
}

fn scene(text: &str) -> Folder {
    Folder::new().with("scene.toml", text)
}

#[track_caller]
fn run(text: &str) -> Run {
    scene(text).run("scene.toml")
}

fn vector(list: &serde_json::Value) -> Vector {
    Vector::from_fn(|axis, _| list[axis].as_f64().unwrap())
}

fn mean(points: &[Vector]) -> Vector {
    points.iter().sum::<Vector>() / points.len() as f64
}

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn read_npy(bytes: &[u8]) -> Vec<Vec<Vector>> {
    assert_eq!(&bytes[..8], b"\x93NUMPY\x01\x00");
    let (header, data) = bytes.split_at(10 + usize::from(u16::from_le_bytes([bytes[8], bytes[9]])));
    assert_eq!((header.len() % 64, header.last()), (0, Some(&b'\n')));
    let fields = str::from_utf8(&header[10..]).unwrap();
    let shape = fields.strip_prefix("{'descr': '<f8', 'fortran_order': False, 'shape': (").unwrap();
    let shape: Vec<usize> =
        shape.split(", 3)").next().unwrap().split(", ").map(|n| n.parse().unwrap()).collect();
    let numbers: Vec<_> = data.as_chunks().0.iter().map(|&number| f64::from_le_bytes(number)).collect();
    assert_eq!(numbers.len(), shape[0] * shape[1] * 3);
    assert!(numbers.iter().all(|number| number.is_finite()));
    numbers.chunks(shape[1] * 3).map(|frame| frame.chunks(3).map(Vector::from_row_slice).collect()).collect()
}
