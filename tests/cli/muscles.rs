//! `fibres` and `activation`.

use approx::assert_relative_eq;

use crate::{BAR, Run, TWO_TETS, WEIGHTLESS, run, scene};

/// Fibres of stiffness `k` that would shorten by `c` balance the flesh at a strain of `k c / (k + E)`.
const MUSCLE: &str = "material = { young = 1e6, poisson = 0, fibre = { young = 3e6, contraction = 0.2 } }\n";
const SHORTENING: f64 = 0.75 * 0.2;

/// It has no inertia, and a frame is a tenth of a second.
fn muscle(frames: u32, keys: &str) -> String {
    format!("frames = {frames}\ndt = 0.1\n{WEIGHTLESS}{BAR}{MUSCLE}solver = 'static'\n{keys}")
}

fn activation(muscle: &Run, frame: usize) -> f64 {
    -muscle.tip(frame).x / SHORTENING
}

#[test]
fn activation_ramps_holds_and_is_taken_over_from_where_it_is() {
    let entries = "{ value = 1, at = 1.2 }, { value = 0.8, at = 0.2, over = 0.4 }, \
        { value = 0, at = 0.8, over = 0.8 }, { value = 0.5, at = 1.4, over = 0.2 }";
    let muscle = run(&muscle(20, &format!("activation = [{entries}]\nreset = [1.8]")));
    for (frame, expected) in [
        (2, 0.0),
        (4, 0.4),
        (6, 0.8),
        (8, 0.8),
        (12, 0.4),
        (13, 1.0),
        (14, 1.0),
        (15, 0.75),
        (17, 0.5),
        (20, 0.5),
    ] {
        let found = activation(&muscle, frame);
        assert!((found - expected).abs() < 1e-3, "frame {frame}: {found}");
    }
}

#[test]
fn only_the_elements_that_boxes_or_a_file_give_fibres_contract() {
    let boxes = "[{ direction = [1, 0, 0] }, { direction = [0, 0, 0], min = [0.6, 0, 0], max = [1, 1, 1] }]";
    for fibres in [boxes, "[{ direction = [-2, 0, 0], min = [0, 0, 0], max = [0.6, 1, 1] }]", "'fibres.txt'"]
    {
        let folder = scene(&muscle(1, &format!("fibres = {fibres}\nactivation = [{{ value = 1 }}]")));
        let folder = folder.with("fibres.txt", "1 0 0\r\n".repeat(6) + &"0 0 0 # tendon\r\n".repeat(4));
        assert_relative_eq!(activation(&folder.run("scene.toml"), 1), 0.6, epsilon = 1e-3);
    }
}

/// With every node held, a region's fibres store `k/2 (c · activation)²` for each volume.
#[test]
fn each_region_has_its_own_activation() {
    let text = format!(
        "frames = 1\n[[body]]\nmesh = 'two.veg'\n{MUSCLE}pin = [{{ min = [0, 0, 0], max = [1, 1, 1] }}]\n\
        activation = [{{ value = 1 }}, {{ value = 0.5, region = 'high' }}]"
    );
    let energy = scene(&text).with("two.veg", TWO_TETS).run("scene.toml").number("/bodies/0/energy/elastic");
    assert_relative_eq!(energy, 1.5e6 * (0.04 / 6.0 + 0.01 / 3.0), max_relative = 1e-3);
}

#[test]
fn activation_waits_for_a_material_with_fibres() {
    let change = format!("change = [{{ at = 0.2, {} }}, {{ at = 0.4, material = 'rubber' }}]", MUSCLE.trim());
    let muscle =
        run(&muscle(6, &format!("activation = [{{ value = 1 }}]\n{change}")).replacen(MUSCLE, "", 1));
    for (frame, expected) in [(2, 0.0), (4, 1.0), (6, 0.0)] {
        assert_relative_eq!(activation(&muscle, frame), expected, epsilon = 1e-3);
    }
}
