//! The modes of a reduced body, and forces that are sketched on it.

use serde_json::Value;

use crate::window::{Window, number, place};

/// Its one mode goes along z, in which it is thin, and gravity pulls along y.
const BLADE: &str = "camera = { azimuth = 0, elevation = 0 }\n[[body]]\n\
    box = { size = [1, 0.2, 0.1], cells = [8, 2, 2], element = 'hex' }\nmaterial = { young = 2e7 }\n\
    pin = [{ min = [0, 0, 0], max = [0, 1, 1] }]\nreduced = { modes = 1 }\ndamping = { mass = 30 }\n";

fn extent(state: &Value, axis: usize) -> f64 {
    number(&state["bodies"][0]["extent"][axis])
}

#[test]
fn mode_swings_and_the_scene_waits() {
    let mut window = Window::paused(BLADE);
    window.click("Material");
    window.click("Show modes");
    let bent = window.until("it to bend", |state| extent(state, 2) > 0.2);
    assert!(extent(&bent, 1) < 0.21, "{bent}");
    window.until("it to swing back", |state| extent(state, 2) < 0.15);
    window.xdotool("key space");
    window.until("the pause", |state| state["paused"] == true);
    window.click("Back to the scene");
    let back = window.until("the scene", |state| state["sketches"].is_null());
    assert!(back["frame"] == 0 && back["bodies"][0]["modes"] == 1, "{back}");
}

#[test]
fn sketched_force_gives_the_mode_that_it_needs() {
    let mut window = Window::paused(BLADE);
    window.click("Material");
    window.click("Sketch forces");
    let [x, y] =
        place(&window.until("the study", |state| state["sketches"].is_array())["bodies"][0]["seen_at"]);
    window.point_at([x + 60.0, y]);
    window.xdotool("mousedown 1");
    window.point_at([x + 60.0, y + 15.0]);
    window.until("it to bend", |state| extent(state, 1) > 0.22);
    window.xdotool("mouseup 1");
    let force = window.until("the sketch", |state| state["sketches"][0].is_array())["sketches"][0].clone();
    assert!(-number(&force[1]) > 3.0 * number(&force[2]).abs(), "{force}");
    window.click("Reduce");
    // Beam theory gives a sag of 18 mm.
    window.until("it to sag", |state| {
        state["bodies"][0]["modes"] == 1 && number(&state["bodies"][0]["lowest"]) < -0.008
    });
}
