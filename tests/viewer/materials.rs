//! The menus of solvers and models, the spline's editor, and the activation of fibres.

use approx::assert_relative_eq;
use serde_json::{Value, json};

use crate::GRAVITY;
use crate::window::{Window, number, place};

/// A bar of 1 m and 0.04 m² that hangs from its top, with no material yet.
const BAR: &str = "[[body]]\nbox = { size = [0.2, 1, 0.2], cells = [1, 5, 1], element = 'hex' }\n\
    pin = [{ min = [0, 1, 0], max = [1, 1, 1] }]\n";

/// A static bar with no weight, of 1 MPa, whose end is pulled with `stress` MPa.
fn pulled(material: &str, stress: f64) -> Window {
    let force =
        format!("force = [{{ value = [0, {}, 0], min = [0, 0, 0], max = [1, 0, 1] }}]", -4e4 * stress);
    let keys = format!("solver = 'static'\nmaterial = {{ poisson = 0, {material} }}\n{force}");
    Window::paused(&format!("gravity = [0, 0, 0]\n{BAR}{keys}"))
}

fn length_after_a_step(window: &mut Window) -> f64 {
    1.0 - number(&window.click("Step")["bodies"][0]["lowest"])
}

/// Where a point lies in the plot, while that spans stretches from 0 to 2 and stresses from −1 to 1.
fn in_plot(window: &mut Window, [stretch, stress]: [f64; 2]) -> [f64; 2] {
    let [min, max] = window.corners("curve");
    [min[0] + (max[0] - min[0]) * stretch / 2.0, max[1] - (max[1] - min[1]) * (stress + 1.0) / 2.0]
}

/// Uses the mouse at a point of the plot, and returns once that has taken effect.
fn use_mouse(window: &mut Window, point: [f64; 2], action: &str) -> Value {
    let [x, y] = in_plot(window, point);
    window.point_at([x + 1.0, y]);
    window.point_at([x, y]);
    window.xdotool(action);
    window.point_at([x + 1.0, y]);
    window.until("the curve", |state| state["tuning"] == false)
}

#[test]
fn solver_from_the_menu_takes_over_and_one_that_cannot_express_the_model_is_refused() {
    let mut window = Window::paused(&format!("{BAR}material = {{ model = 'stvk', poisson = 0 }}"));
    let refused = window.choose("solver", "projective");
    assert!(refused["notice"].as_str().unwrap().contains("corotated or arap"), "{refused}");
    assert_eq!(refused["bodies"][0]["solver"], "auto");
    window.click("Dismiss");
    window.choose("solver", "static");
    assert_relative_eq!(length_after_a_step(&mut window) - 1.0, 1000.0 * GRAVITY / 2e6, max_relative = 0.02);
}

#[test]
fn model_from_the_menu_gives_its_own_stretch() {
    let mut window = pulled("model = 'corotated'", 0.75);
    assert_relative_eq!(length_after_a_step(&mut window), 1.75, epsilon = 0.002);
    window.choose("model", "neo-hookean");
    assert_relative_eq!(length_after_a_step(&mut window), 2.0, epsilon = 0.002);
    window.choose("model", "polynomial");
    window.enter("stiffening", "2");
    assert_relative_eq!(length_after_a_step(&mut window), 1.5, epsilon = 0.002);
}

#[test]
fn bar_follows_a_point_of_the_curve_that_is_added_dragged_and_removed() {
    let mut window = pulled("model = 'spline'", 0.4);
    let expect_point = |window: &mut Window, state: Value, stretch: f64| {
        let point = place(&state["bodies"][0]["curve"][0]);
        assert_relative_eq!(point[..], [stretch, 0.4][..], epsilon = 0.02);
        assert_relative_eq!(length_after_a_step(window), stretch, epsilon = 0.04);
    };
    let added = use_mouse(&mut window, [1.6, 0.4], "click 1");
    expect_point(&mut window, added, 1.6);

    use_mouse(&mut window, [1.6, 0.4], "mousedown 1");
    let dragged = use_mouse(&mut window, [1.2, 0.4], "mouseup 1");
    expect_point(&mut window, dragged, 1.2);

    let refused = use_mouse(&mut window, [1.6, -0.5], "click 1");
    assert!(refused["notice"].as_str().unwrap().contains("does not increase"), "{refused}");
    window.click("Dismiss");
    expect_point(&mut window, refused, 1.2);

    assert_eq!(use_mouse(&mut window, [1.2, 0.4], "click 3")["bodies"][0]["curve"], json!([]));
    assert_relative_eq!(length_after_a_step(&mut window), 1.4, epsilon = 0.002);
}

/// Fibres of stiffness `k` that would shorten by `c` balance the flesh at a strain of `k c / (k + E)`.
#[test]
fn activation_contracts_a_muscle_and_outlasts_a_restart() {
    let mut window = pulled("fibre = { young = 3e6, direction = [0, 1, 0], contraction = 0.2 }", 0.0);
    window.enter("activation", "0.5");
    for _ in 0..2 {
        assert_relative_eq!(length_after_a_step(&mut window), 1.0 - 0.75 * 0.2 * 0.5, epsilon = 0.001);
        window.click("Restart");
    }
    let refused = window.enter("activation", "2");
    assert_eq!(refused["notice"], "activation = 2 is outside 0..=1");
    assert_eq!(refused["bodies"][0]["activation"], json!([0.5]));
}
