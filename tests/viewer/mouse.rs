//! Dragging bodies, and moving the camera.

use approx::assert_abs_diff_eq;
use serde_json::Value;

use crate::screen::is_red;
use crate::window::{Window, number, place};
use crate::{CUBE, WEIGHTLESS};

fn seen(state: &Value, body: usize) -> [f64; 2] {
    place(&state["bodies"][body]["seen_at"])
}

fn is_near(a: [f64; 2], b: [f64; 2], reach: f64) -> bool {
    (a[0] - b[0]).hypot(a[1] - b[1]) < reach
}

#[test]
fn dragged_body_follows_the_pointer_and_the_rest_stays() {
    let damped = format!("{CUBE}damping = {{ mass = 20 }}\n");
    let camera = "camera = { azimuth = 0, elevation = 0 }\n";
    let mut window = Window::paused(&format!("{WEIGHTLESS}{camera}{damped}{damped}position = [4, 0, 0]"));
    let before = window.click("Play");
    let (from, to) = (seen(&before, 0), [seen(&before, 0)[0], seen(&before, 0)[1] - 120.0]);
    window.until_seen("the body", |shot| is_red(shot.at(from)) && !is_red(shot.at(to)));

    window.point_at(from);
    window.xdotool("mousedown 1");
    assert_eq!(window.point_at(to)["held"], 0);
    // It swings about the point of its face that is held, so its centre is within half a side of the pointer.
    let half_side = (seen(&before, 1)[0] - from[0]) / 8.0;
    window.until("the body to arrive", |state| is_near(seen(state, 0), to, 1.2 * half_side));
    window.until_seen("the body to move", |shot| {
        !is_red(shot.at(from)) && is_red(shot.at([to[0] + 9.0, to[1] + 9.0]))
    });

    window.xdotool("mouseup 1");
    let after = window.point_at([20.0, 500.0]);
    assert!(after["held"].is_null() && after["azimuth"] == before["azimuth"], "{after}");
    assert!(is_near(seen(&after, 1), seen(&before, 1), 0.01));
    let rested = window.until("it to rest where it was let go", |state| state["bodies"][0]["asleep"] == true);
    assert!(is_near(seen(&rested, 0), to, 2.0 * half_side), "{rested}");
}

#[test]
fn reset_and_restart_take_a_body_out_of_the_hand() {
    let mut window = Window::paused(&format!("{WEIGHTLESS}{CUBE}reset = [0]"));
    let middle = seen(&window.state(), 0);
    for key in ["s", "r"] {
        window.point_at(middle);
        window.xdotool("mousedown 1");
        window.until("the hold", |state| state["held"] == 0);
        window.xdotool(&format!("key {key}"));
        window.until("the hand to be empty", |state| state["held"].is_null());
        window.xdotool("mouseup 1");
        assert!(window.point_at([20.0, 200.0])["notice"].is_null());
    }
}

#[test]
fn camera_orbits_pans_and_zooms_and_fit_finds_the_body_again() {
    let mut window = Window::paused(&format!("camera = {{ azimuth = 0, elevation = 0 }}\n{CUBE}"));
    let start = window.point_at([10.0, 100.0]);
    let drag = |window: &mut Window, button: u8, [x, y]: [f64; 2]| {
        window.point_at([10.0, 100.0]);
        // A whole drag at once, as it comes between two slow pictures.
        window.xdotool(&format!("mousedown {button} mousemove {} {} mouseup {button}", 10.0 + x, 100.0 + y));
        window.point_at([5.0, 90.0])
    };

    let panned = drag(&mut window, 2, [60.0, 150.0]);
    assert_abs_diff_eq!(seen(&panned, 0)[0] - seen(&start, 0)[0], 60.0, epsilon = 0.1);
    assert_abs_diff_eq!(seen(&panned, 0)[1] - seen(&start, 0)[1], 150.0, epsilon = 0.1);
    assert!(is_near(seen(&window.click("Fit"), 0), seen(&start, 0), 0.1));

    // The scene turns with the pointer, so the camera goes the other way.
    let turned = drag(&mut window, 1, [100.0, 0.0]);
    assert!(number(&turned["azimuth"]) < -10.0, "{turned}");
    assert!(is_near(seen(&turned, 0), seen(&start, 0), 0.1));
    assert_eq!(turned["bodies"][0]["centre"], start["bodies"][0]["centre"]);

    let view = window.corners("view");
    let area = window.until_seen("the body", |shot| shot.count(view, is_red) > 10_000).count(view, is_red);
    window.xdotool("click --repeat 5 --delay 1 5");
    window.until("the zoom", |state| number(&state["distance"]) > 1.5 * number(&start["distance"]));
    window.until_seen("a smaller body", |shot| (1000..area / 2).contains(&shot.count(view, is_red)));
}

#[test]
fn stroke_with_control_cuts_a_body_and_a_restart_mends_it() {
    let mut window =
        Window::paused(&format!("{WEIGHTLESS}camera = {{ azimuth = 0, elevation = 0 }}\n{CUBE}"));
    let [x, y] = seen(&window.state(), 0);
    window.point_at([x, y - 220.0]);
    window.xdotool("keydown ctrl mousedown 1");
    window.point_at([x, y]);
    window.point_at([x, y + 220.0]);
    window.xdotool("mouseup 1 keyup ctrl");
    window.until("the cut", |state| state["bodies"][0]["pieces"] == 2);
    window.xdotool("key r");
    window.until("the restart", |state| state["bodies"][0]["pieces"] == 1);
}
