//! Pausing, stepping, restarting and reloading.

use approx::assert_relative_eq;
use serde_json::Value;

use crate::window::{Window, number};
use crate::{CUBE, euler_fall};

fn fallen(state: &Value) -> f64 {
    0.5 - number(&state["bodies"][0]["centre"][1])
}

#[test]
fn scene_of_rigid_bodies_alone_runs() {
    let mut window = Window::paused("[[rigid]]\nbox = {}\n");
    window.click("Play");
    window.until("it to run", |state| state["frame"].as_u64() > Some(2) && state["notice"].is_null());
}

#[test]
fn body_falls_by_the_steps_that_were_taken_and_not_while_paused() {
    let mut window =
        Window::paused(&format!("frames = 2\ndt = 0.02\nsubsteps = 2\n{CUBE}integrator = 'euler'"));
    assert_eq!(window.point_at([20.0, 200.0])["frame"], 0);

    let stepped = window.click("Step");
    assert_eq!(stepped["frame"], 1);
    assert_relative_eq!(fallen(&stepped), euler_fall(2.0, 0.01), max_relative = 1e-3);
    window.xdotool("key shift+s");
    let halfway = window.until("a solver step", |state| state["time"] != stepped["time"]);
    assert_relative_eq!(fallen(&halfway), euler_fall(3.0, 0.01), max_relative = 1e-3);
    window.xdotool("key s");
    assert_eq!(window.until("the frame's end", |state| state["frame"] == 2)["time"], 0.04);

    window.click("Play");
    window.until("the clock to run past the scene's frames", |state| number(&state["frame"]) > 10.0);
    window.xdotool("key space");
    let paused = window.until("the pause", |state| state["paused"] == true);
    assert_relative_eq!(
        fallen(&paused),
        euler_fall(number(&paused["time"]) / 0.01, 0.01),
        max_relative = 1e-3
    );
    let later = window.point_at([20.0, 200.0]);
    assert_eq!((&later["time"], fallen(&later)), (&paused["time"], fallen(&paused)));
    window.until("it to stop drawing", |state| state["is_still"] == true);

    let restarted = window.click("Restart");
    assert!(restarted["frame"] == 0 && fallen(&restarted).abs() < 1e-6, "{restarted}");
    assert_eq!(window.quit(), "scene.toml: closed at frame 0, 0.00 s\n");
}

#[test]
fn reload_takes_a_good_file_and_keeps_the_scene_if_it_is_bad() {
    let mut window = Window::paused(CUBE);
    assert_eq!(window.xdotool("getwindowfocus getwindowname"), "scene.toml - Sinew\n");
    window.click("Step");
    window.rewrite_scene(&format!("{CUBE}frction = 1"));
    let kept = window.click("Reload");
    assert!(kept["notice"].as_str().unwrap().starts_with("scene.toml:4: unknown key `frction`"), "{kept}");
    assert!(window.log().contains("warning: scene.toml:4: "));
    assert_eq!(window.click("Step")["frame"], 2);

    window.rewrite_scene(&format!("{CUBE}{CUBE}position = [2, 0, 0]"));
    let read = window.click("Reload");
    assert!(read["notice"].is_null() && read["frame"] == 0 && read["bodies"][1].is_object(), "{read}");
}

#[test]
fn click_goes_to_the_button_under_it_though_the_pointer_moves_on_at_once() {
    let mut window = Window::paused(CUBE);
    let [step, restart] = ["Step", "Restart"].map(|name| window.corners(name)[0].map(|at| at.round() + 9.0));
    let click = format!("mousemove {} {} click 1 mousemove {} {}", step[0], step[1], restart[0], restart[1]);
    window.xdotool(&[&*click; 3].join(" "));
    assert_eq!(window.point_at([20.0, 200.0])["frame"], 3);
}
