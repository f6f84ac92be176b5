//! `--vtk`, read by the rules of VTK's XML format.

use approx::{assert_abs_diff_eq, assert_relative_eq};

use crate::meshes::{OCTAHEDRON, OCTAHEDRON_VOLUME};
use crate::{CUBE, Folder, GRAVITY, TWO_TETS, Vector, read_npy, scene};

struct Grid {
    xml: String,
    data: Vec<u8>,
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split_once(&format!(" {name}=\"")).unwrap().1.split('"').next().unwrap()
}

/// Each frame's time and grid.
fn export(folder: &Folder) -> Vec<(f64, Grid)> {
    folder.succeed("run scene.toml --vtk a&b.pvd --trace out.npy");
    let index = String::from_utf8(folder.read("a&b.pvd")).unwrap();
    let entries = index.lines().filter(|line| line.contains("<DataSet")).map(|entry| {
        let file = attribute(entry, "file").strip_prefix("a&amp;").unwrap();
        let bytes = folder.read(&format!("a&{file}"));
        let start = bytes.windows(2).position(|pair| pair == b"\n_").unwrap();
        let grid = Grid {
            xml: String::from_utf8(bytes[..start].to_vec()).unwrap(),
            data: bytes[start + 2..].to_vec(),
        };
        (attribute(entry, "timestep").parse().unwrap(), grid)
    });
    entries.collect()
}

impl Grid {
    fn array(&self, name: &str) -> Vec<f64> {
        let element = self.xml.lines().find(|line| line.contains(&format!("Name=\"{name}\""))).unwrap();
        let (length, rest) =
            self.data[attribute(element, "offset").parse().unwrap()..].split_first_chunk().unwrap();
        let bytes = &rest[..u64::from_le_bytes(*length) as usize];
        match attribute(element, "type") {
            "Float64" => bytes.as_chunks().0.iter().map(|&word| f64::from_le_bytes(word)).collect(),
            "Float32" => bytes.as_chunks().0.iter().map(|&word| f32::from_le_bytes(word).into()).collect(),
            "Int64" => bytes.as_chunks().0.iter().map(|&word| i64::from_le_bytes(word) as f64).collect(),
            "Int32" => bytes.as_chunks().0.iter().map(|&word| i32::from_le_bytes(word).into()).collect(),
            _ => bytes.iter().map(|&byte| byte.into()).collect(),
        }
    }

    fn vectors(&self, name: &str) -> Vec<Vector> {
        self.array(name).chunks(3).map(Vector::from_row_slice).collect()
    }
}

#[test]
fn series_holds_the_traced_points_their_motion_and_every_bodys_cells() {
    let block =
        "[[body]]\nbox = { size = [1, 1, 1], cells = [1, 1, 1], element = 'hex' }\nposition = [5, 0, 0]";
    let folder = scene(&format!("frames = 3\ndt = 0.1\n[[body]]\nmesh = 'two.veg'\n{block}"))
        .with("two.veg", TWO_TETS);
    let series = export(&folder);
    let trace = read_npy(&folder.read("out.npy"));
    assert_eq!(series.len(), 4);
    for ((time, grid), points) in series.iter().zip(&trace) {
        assert_eq!(&grid.vectors("position"), points);
        for (point, (moved, velocity)) in
            grid.vectors("displacement").iter().zip(grid.vectors("velocity")).enumerate()
        {
            assert_abs_diff_eq!(*moved, points[point] - trace[0][point], epsilon = 1e-5);
            assert_abs_diff_eq!(velocity, Vector::y() * -GRAVITY * *time, epsilon = 1e-2);
        }
    }
    let grid = &series[3].1;
    assert_eq!([attribute(&grid.xml, "NumberOfPoints"), attribute(&grid.xml, "NumberOfCells")], ["13", "3"]);
    assert_eq!(grid.array("connectivity")[..8], [0.0, 1.0, 2.0, 3.0, 1.0, 2.0, 3.0, 4.0]);
    assert!(grid.array("connectivity")[8..].iter().all(|point| (5.0..13.0).contains(point)));
    assert_eq!([grid.array("offsets"), grid.array("types")], [[4.0, 8.0, 16.0], [10.0, 10.0, 12.0]]);
    assert_eq!([grid.array("body"), grid.array("region")], [[0.0, 0.0, 1.0], [0.0, 1.0, 0.0]]);
}

#[test]
fn hanging_bar_is_stressed_and_strained_by_the_weight_below() {
    let series = export(&scene(
        "frames = 60\n[[body]]\nbox = { size = [0.2, 1, 0.2], cells = [1, 5, 1], element = 'hex' }\n\
        material = { young = 2e6, poisson = 0 }\n\
        pin = [{ min = [0, 1, 0], max = [1, 1, 1] }]\ndamping = { mass = 30 }",
    ));
    let grid = &series[60].1;
    for (cell, (stress, von_mises)) in grid.array("stress").chunks(6).zip(grid.array("von_mises")).enumerate()
    {
        let expected = 1000.0 * GRAVITY * 0.2 * (cell as f64 + 0.5);
        assert_relative_eq!(stress[1], expected, max_relative = 0.02);
        assert_relative_eq!(von_mises, expected, max_relative = 0.02);
        assert_relative_eq!(grid.array("strain")[6 * cell + 1], expected / 2e6, max_relative = 0.02);
    }
}

#[test]
fn fills_add_up_to_the_solids_volume() {
    let series =
        export(&scene("frames = 0\n[[body]]\nmesh = 'gem.obj'\nvoxels = 8").with("gem.obj", OCTAHEDRON));
    let (grid, corners) = (&series[0].1, series[0].1.array("connectivity"));
    let [low, high] = [0, 6].map(|corner| grid.vectors("position")[corners[corner] as usize]);
    let filled = grid.array("fill").iter().sum::<f64>() * (high - low).product().abs();
    assert_relative_eq!(filled, OCTAHEDRON_VOLUME, max_relative = 0.05);
}

#[test]
fn series_replaces_an_earlier_one_whole_or_not_at_all() {
    let failing = format!("{CUBE}impulse = [{{ value = [1e30, 0, 0], at = 0.1 }}]");
    let folder = scene(&format!("frames = 3\n{CUBE}")).with("short.toml", format!("frames = 1\n{CUBE}"));
    let folder = folder.with("failing.toml", failing);
    folder.succeed("run scene.toml --vtk a.pvd");
    let state = || (folder.names(""), folder.names("a_frames"), folder.read("a.pvd"));
    let before = state();
    folder.refuse("run failing.toml --vtk a.pvd --gltf a.glb", &["failing.toml:4: "]);
    assert_eq!(state(), before);
    folder.succeed("run short.toml --vtk a.pvd");
    assert_eq!(folder.names("a_frames"), ["000000.vtu", "000001.vtu"]);
    assert_eq!(folder.names(""), before.0);
}

#[test]
fn series_never_takes_the_place_of_other_files() {
    let folder =
        scene(&format!("frames = 1\n{CUBE}")).with("a_frames/notes.txt", "mine").with("b_frames", "mine");
    let folder = folder.with("c_frames/000000.vtu", "").with("long.toml", format!("frames = 100001\n{CUBE}"));
    let before = folder.names("");
    folder.refuse("run scene.toml --vtk a.pvd", &["a_frames", "notes.txt"]);
    folder.refuse("run scene.toml --vtk b.pvd", &["b_frames"]);
    folder.refuse("run scene.toml --vtk c.pvd --trace c_frames/a.npy", &["--vtk", "--trace"]);
    folder.refuse("run scene.toml --vtk d.vtu", &[".pvd"]);
    folder.refuse("run long.toml --vtk d.pvd", &["long.toml:1: frames", "limit"]);
    assert_eq!(folder.names(""), before);
}

#[test]
fn cut_sheet_keeps_its_cells_and_gains_the_points_along_the_cut() {
    let sheet = "[[body]]\nsheet = { size = [1, 1], cells = [2, 2] }\n";
    let cut = "cut = [{ point = [0.5, 0, 0], normal = [1, 0, 0], at = 0.05 }]";
    let frames = export(&scene(&format!("frames = 6\n{sheet}{cut}")));
    let counts = [0, 6].map(|frame| ["velocity", "von_mises"].map(|name| frames[frame].1.array(name).len()));
    assert_eq!(counts, [[3 * 9, 8], [3 * 12, 8]]);
}
