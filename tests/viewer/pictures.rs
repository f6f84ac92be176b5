//! What is on the screen.

use crate::screen::{Pixel, is_red};
use crate::window::{Window, number, place};
use crate::{CUBE, GRAVITY};

fn is_blue([red, _, blue]: Pixel) -> bool {
    blue > 180 && red < 100
}

#[test]
fn switches_show_the_cells_the_contacts_the_stress_and_the_strain_of_a_standing_column() {
    let mut window = Window::open(
        "camera = { azimuth = 0, elevation = 10 }\n[[collider]]\nplane = {}\n\
        [[body]]\nbox = { size = [0.4, 1, 0.4], cells = [3, 9, 3], element = 'hex' }\n\
        material = { young = 1e7, poisson = 0 }\ndamping = { mass = 30 }",
        |command| command.arg("scene.toml"),
    );
    window.until("rest", |state| state["bodies"][0]["asleep"] == true);
    let [x, y] = place(&window.click("Pause")["bodies"][0]["seen_at"]);
    // The chart lies below the window until sections above it are folded.
    for (section, row) in [("Solver", "solver"), ("Air", "drag"), ("Contact", "friction")] {
        window.click(section);
        window.until("the fold", |state| state["controls"][row].is_null() && state["is_still"] == true);
    }
    let (view, chart) = (window.corners("view"), window.corners("chart"));
    window.until_seen("the time to solve", |shot| shot.count(chart, is_blue) > 0);

    // A strip down the middle of the face, which crosses the edges between its cells.
    let strip = [[x, y - 100.0], [x + 1.0, y + 100.0]];
    let plain = window.until_seen("a plain face", |shot| shot.count(strip, is_red) == 200);
    assert_eq!(plain.count(view, is_blue), 0);
    let is_edge = |pixel: Pixel| pixel[0] < plain.at([x, y])[0] - 30;
    assert_eq!(plain.count(strip, is_edge), 0);
    window.click("Cells");
    window.until_seen("edges", |shot| (4..=12).contains(&shot.count(strip, is_edge)));

    window.xdotool("key 1 2");
    let [upper, lower] = [[view[0], [view[1][0], y]], [[0.0, y], view[1]]];
    let touching = window.until_seen("contacts", |shot| shot.count(lower, is_blue) > 16 * 5);
    assert_eq!(touching.count(upper, is_blue), 0);

    // The lowest cells bear the column above their middles.
    let (scale, greatest) = (number(&window.click("Stress")["scale"]), 1000.0 * GRAVITY * 8.5 / 9.0);
    assert!((greatest..1.25 * greatest).contains(&scale), "{scale} Pa");
    window.until_seen("a face that is blue at the top and lighter all the way down", |shot| {
        let [top, middle, bottom] = [-150.0, 0.0, 140.0].map(|down| shot.at([x, y + down]));
        top[2] > top[0] && bottom[2] < bottom[0] && top[1] < middle[1] && middle[1] < bottom[1]
    });

    let strained = window.click("Strain");
    let scale = number(&strained["scale"]);
    assert!((greatest..1.25 * greatest).contains(&(1e7 * scale)), "a strain of {scale}");
    assert!(strained["shown"]["strain"] == true && strained["shown"]["stress"] == false);
}

#[test]
fn surface_mesh_is_dropped_on_a_ground() {
    let creature = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/assets/creature.glb");
    let mut window = Window::open("", |command| command.args([creature, "--voxels=6", "--paused"]));
    let (start, view) = (window.state(), window.corners("view"));
    window.until_seen("the skin", |shot| shot.count(view, is_red) > 10_000);
    window.click("Play");
    let later = window.until("a second", |state| number(&state["time"]) > 1.0);
    let [high, low] = [start, later].map(|state| number(&state["bodies"][0]["centre"][1]));
    assert!(0.0 < low && low < high - 0.05, "from {high} to {low}");
}

#[test]
fn driver_with_only_opengl_es_draws_too() {
    let mut window = Window::open(CUBE, |command| {
        command.args(["scene.toml", "--paused"]).env("MESA_GL_VERSION_OVERRIDE", "2.1")
    });
    let view = window.corners("view");
    window.until_seen("the body", |shot| shot.count(view, is_red) > 10_000);
}
