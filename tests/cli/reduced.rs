//! Reduced bodies in scenes, and in `sinew cook`.

use std::f64::consts::TAU;
use std::fs;

use approx::assert_relative_eq;

use crate::meshes::OCTAHEDRON;
use crate::{Folder, GRAVITY, Run, repository, run, scene};

const YOUNG: f64 = 2e8;

/// Of 1 m by 0.1 m by 0.1 m, and held at one end.
fn beam(keys: &str) -> String {
    format!(
        "frames = 60\n[[body]]\nbox = {{ size = [1, 0.1, 0.1], cells = [20, 2, 2], element = 'hex' }}\n\
         material = {{ model = 'stvk', young = {YOUNG} }}\npin = [{{ min = [0, 0, 0], max = [0, 1, 1] }}]\n\
         damping = {{ mass = 60 }}\n{keys}\n"
    )
}

fn furthest(first: &Run, second: &Run) -> f64 {
    let pairs = first.trace.iter().flatten().zip(second.trace.iter().flatten());
    pairs.map(|(a, b)| (a - b).norm()).fold(0.0, f64::max)
}

#[test]
fn both_methods_give_the_sag_and_the_frequency_of_beam_theory() {
    let (bending, line_mass) = (YOUNG * 1e-4 / 12.0, 10.0);
    for method in ["polynomial", "cubature"] {
        let found = run(&beam(&format!("reduced = {{ modes = 8, method = '{method}' }}")));
        assert_relative_eq!(-found.tip(60).y, line_mass * GRAVITY / (8.0 * bending), max_relative = 0.05);
        let lowest = 1.8751f64.powi(2) * (bending / line_mass).sqrt() / TAU;
        assert_relative_eq!(found.number("/bodies/0/frequencies_hz/0"), lowest, max_relative = 0.03);
        assert_eq!(found.report["bodies"][0]["reduced"]["method"], method);
    }
}

#[test]
fn modes_set_the_level_of_detail_and_zero_is_the_whole_mesh() {
    let (whole, unreduced) = (run(&beam("")), run(&beam("reduced = {}\nmodes = 0")));
    assert!(furthest(&whole, &unreduced) < 1e-6);
    let changed = run(&beam("reduced = {}\nmodes = 0\nchange = [{ at = 0.5, modes = 4 }]"));
    assert_eq!([&unreduced, &changed].map(|own| own.number("/bodies/0/modes")), [0.0, 4.0]);
    assert!(furthest(&whole, &changed) < -0.05 * whole.tip(60).y);
}

#[test]
fn a_recording_or_a_sketch_gives_one_mode_the_way_that_the_body_is_pushed() {
    // The lowest mode of a beam that is wider than it is high goes up and down.
    let wide =
        |keys: &str| format!("gravity = [0, 0, 9.81]\n{}", beam(keys).replace("0.1, 0.1]", "0.1, 0.15]"));
    let folder = scene(&wide(""));
    let whole = folder.run("scene.toml").tip(60).z;
    fs::rename(folder.path("out.npy"), folder.path("pushed.npy")).unwrap();
    for (keys, share) in [
        ("", 0.0),
        (", recordings = ['pushed.npy']", 1.0),
        (", sketches = [{ point = [0.7, 0.05, 0.075], force = [0, 0, 50] }]", 1.0),
    ] {
        fs::write(folder.path("scene.toml"), wide(&format!("reduced = {{ modes = 1{keys} }}"))).unwrap();
        assert!((folder.run("scene.toml").tip(60).z / whole - share).abs() < 0.1, "{keys}");
    }
}

#[test]
fn cooked_model_moves_exactly_as_the_direct_one() {
    let folder = Folder::new().with("gem.obj", OCTAHEDRON);
    folder.succeed("cook gem.obj --voxels 6 --modes 6 --pin-box -9,-9,-9,9,-0.5,9 -o gem.sinew");
    assert_eq!(folder.info("gem.sinew")["reduced"]["modes"], 6);
    let direct = "mesh = 'gem.obj'\nvoxels = 6\nreduced = { modes = 6 }\npin = [{ min = [-9, -9, -9], max = [9, -0.5, 9] }]";
    let [direct, cooked] = [direct, "mesh = 'gem.sinew'"].map(|keys| {
        fs::write(folder.path("scene.toml"), format!("frames = 10\ngravity = [5, 0, 0]\n[[body]]\n{keys}"))
            .unwrap();
        folder.run("scene.toml")
    });
    assert!(direct.trace == cooked.trace && cooked.moved(10).x > 1e-4);
}

#[test]
fn what_cannot_be_reduced_is_refused_with_the_way_out() {
    let few = beam("reduced = { modes = 13 }").replace("[20, 2, 2]", "[1, 1, 1]");
    let with_material = |keys: &str, reduced: &str| beam(reduced).replace("model = 'stvk'", keys);
    for (text, parts) in [
        (beam("reduced = { modes = 65 }"), ["limit of 64", "use fewer"]),
        (beam("reduced = { modes = 33, method = 'polynomial' }"), ["fourth power", "cubature"]),
        (few, ["more than the 12", "finer mesh"]),
        (with_material("model = 'corotated'", "reduced = { method = 'polynomial' }"), ["stvk", "cubature"]),
        (with_material("tear_strain = 0.3", "reduced = {}"), ["tear_strain", "leave it out"]),
        (beam("reduced = { recordings = ['scene.toml'] }"), ["scene.toml", "is not a trace"]),
    ] {
        scene(&text).refuse("run scene.toml", &parts);
    }
}

#[test]
fn interrupted_cook_leaves_the_earlier_file_whole() {
    let folder = Folder::new().with("plant.obj", fs::read(repository("samples/assets/plant.obj")).unwrap());
    folder.succeed("cook plant.obj --voxels 8 -o plant.sinew");
    let earlier = folder.read("plant.sinew");
    let mut cook = folder.command("cook plant.obj --voxels 128 --modes 64 -o plant.sinew").spawn().unwrap();
    std::thread::sleep(std::time::Duration::from_millis(300));
    cook.kill().unwrap();
    assert!(cook.wait().unwrap().code() != Some(2) && folder.read("plant.sinew") == earlier);
}
