//! The keys of sheets, ropes, springs, air, dents and cuts.

use approx::{assert_abs_diff_eq, assert_relative_eq};

use crate::{BAR, Folder, GRAVITY, WEIGHTLESS, run, scene};

/// A square metre of 200 g, with 25 vertices.
const SHEET: &str = "[[body]]\nsheet = { size = [1, 1], cells = [4, 4] }\n\
    material = { young = 1e7, density = 400, thickness = 0.0005 }\n";
/// Three faces on one edge, the last with its own copy of a vertex, and one with no area.
const FAN: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 0 -1 0\nv 1 0 0\nv 2 0 0\n\
    f 1 2 3\nf 2 1 4\nf 6 1 5\nf 1 2 7\n";

#[test]
fn flat_sheet_falls_at_the_speed_where_drag_bears_its_weight() {
    let fall =
        run(&format!("frames = 60\nwind = {{ velocity = [0, 0, 0], density = 2 }}\n{SHEET}drag = 1.5"));
    assert_relative_eq!(fall.mass(0), 0.2, max_relative = 1e-6);
    let speed = (2.0 * 0.2 * GRAVITY / (2.0 * 1.5)).sqrt();
    assert_relative_eq!((fall.moved(59) - fall.moved(60)).y * 60.0, speed, max_relative = 0.02);
}

#[test]
fn mass_on_a_spring_hangs_by_its_length_and_its_weight() {
    let hung = run("[[body]]\nlines = { points = [[0, 0, 0], [0, -1, 0]], segments = [[0, 1]] }\n\
        springs = [{ vertices = [0, 1], stiffness = 100, length = 0.8 }]\nmasses = [1, 2]\n\
        pin = [{ min = [0, 0, 0], max = [0, 0, 0] }]\ndamping = { mass = 10 }");
    assert_relative_eq!(hung.trace[240][1].y, -0.8 - 2.0 * GRAVITY / 100.0, max_relative = 0.002);
}

#[test]
fn plane_and_blade_each_part_a_body_and_keep_its_mass() {
    let cuts = [
        "{ point = [0.5, 0, 0], normal = [1, 0, 0], at = 0.1 }",
        "{ blade = [[0.5, 1, -1], [0.5, 1, 2]], to = [[0.5, -1, -1], [0.5, -1, 2]], until = 0.2 }",
    ];
    let rope = "[[body]]\nrope = { length = 1, segments = 10, radius = 0.01 }\n";
    for (body, mass) in [(SHEET, 0.2), (BAR, 40.0), (rope, std::f64::consts::PI / 10.0)] {
        for cut in cuts {
            let parted = run(&format!("frames = 20\n{WEIGHTLESS}{body}cut = [{cut}]"));
            assert_eq!(parted.number("/bodies/0/pieces"), 2.0, "{body}{cut}");
            assert_relative_eq!(parted.mass(0), mass, max_relative = 1e-5);
            let events = parted.report["events"].as_array().unwrap();
            assert!(["torn", "split"].iter().all(|kind| events.iter().any(|event| event["kind"] == *kind)));
        }
    }
}

#[test]
fn trace_follows_the_nodes_that_fall_with_a_piece() {
    let fall = run(&format!("frames = 30\n{BAR}cut = [{{ point = [0.5, 0, 0], normal = [1, 0, 0] }}]"));
    assert_eq!(fall.trace[30].len(), 44);
    assert_abs_diff_eq!(fall.tip(30).y, -GRAVITY / 8.0, epsilon = 0.1);
}

#[test]
fn faults_of_a_sheet_are_repaired_and_counted_in_a_scene_and_in_a_cooked_file() {
    let folder = scene("frames = 5\n[[body]]\nmesh = 'fan.obj'\nform = 'sheet'").with("fan.obj", FAN);
    folder.succeed("cook fan.obj --form sheet --thickness 0.002 -o fan.sinew");
    let repairs = &folder.run("scene.toml").report["bodies"][0]["repairs"];
    assert_eq!(["flat", "welded", "non_manifold"].map(|key| repairs[key].as_u64()), [Some(1); 3]);
    let cooked = folder.with("scene.toml", "frames = 5\n[[body]]\nmesh = 'fan.sinew'").run("scene.toml");
    assert_relative_eq!(cooked.mass(0), 1.5 * 0.002 * 1000.0, max_relative = 1e-6);
}

#[test]
fn bad_thin_bodies_are_refused_by_name() {
    let sheet = "[[body]]\nsheet = { size = [1, 1], cells = [2, 2] }\n";
    for (text, name) in [
        (format!("{sheet}material = {{ thickness = 0 }}"), "thickness"),
        (format!("{sheet}material = {{ tear_strain = -1 }}"), "tear_strain"),
        (format!("{sheet}max_pieces = 0"), "max_pieces"),
        (format!("{sheet}pressure = 10"), "pressure"),
        (format!("{sheet}voxels = 4"), "voxels"),
        (format!("{sheet}cut = [{{ point = [0, 0, 0], normal = [0, 0, 0] }}]"), "normal"),
        (format!("wind = {{ velocity = [1, 0, 0], density = -1 }}\n{sheet}"), "density"),
        ("[[body]]\nrope = { radius = -0.1 }".into(), "radius"),
    ] {
        scene(&text).refuse("run scene.toml", &["scene.toml", name]);
    }
    Folder::new()
        .with("fan.obj", FAN)
        .refuse("cook fan.obj --form sheet --thickness -1 -o a.sinew", &["thickness"]);
}
