//! The panel's changes have the effect that their meaning predicts.

use approx::assert_relative_eq;
use serde_json::Value;

use crate::window::{Window, number};
use crate::{CUBE, GRAVITY, euler_fall};

fn masses<const N: usize>(state: &Value) -> [f64; N] {
    std::array::from_fn(|body| number(&state["bodies"][body]["mass"]).round())
}

#[test]
fn hanging_bar_stretches_by_hookes_law_for_the_modulus_that_is_typed_as_it_runs() {
    let bar = "[[body]]\nbox = { size = [0.2, 1, 0.2], cells = [1, 5, 1], element = 'hex' }\n\
        material = { young = 4e5, poisson = 0, density = 500 }\n\
        pin = [{ min = [0, 1, 0], max = [1, 1, 1] }]\ndamping = { mass = 30 }";
    let mut window = Window::open(bar, |command| command.arg("scene.toml"));
    let expect_stretch = |window: &mut Window, since: Value, young: f64| {
        let rested = window.until("rest", |state| number(&state["time"]) > number(&since["time"]) + 1.0);
        let stretch = -number(&rested["bodies"][0]["lowest"]);
        assert_relative_eq!(stretch, 500.0 * GRAVITY / (2.0 * young), max_relative = 0.02);
    };
    let start = window.state();
    expect_stretch(&mut window, start, 4e5);
    let softened = window.enter("young", "1e5");
    expect_stretch(&mut window, softened, 1e5);

    for bad in ["0.7", "nan"] {
        let refused = window.enter("poisson", bad);
        assert!(refused["notice"].as_str().unwrap().starts_with("poisson = "), "{refused}");
        assert!(window.click("Dismiss")["notice"].is_null());
    }
    let restarted = window.click("Restart");
    expect_stretch(&mut window, restarted, 1e5);
}

#[test]
fn material_goes_to_the_body_that_is_chosen_or_held_or_to_all() {
    let mut window = Window::paused(&format!("{CUBE}{CUBE}name = 'twin'\nposition = [2, 0, 0]"));
    assert_eq!(masses(&window.choose("name", "steel")), [7850.0, 1000.0]);
    let twin = crate::window::place(&window.state()["bodies"][1]["seen_at"]);
    window.point_at(twin);
    window.xdotool("click 1");
    assert_eq!(masses(&window.choose("name", "foam")), [7850.0, 33.0]);

    window.choose("body", "(all)");
    window.click("density slider");
    let [first, second] = masses(&window.until("the change", |state| state["tuning"] == false));
    // Halfway along decades from 10 to 20,000 is 447.
    assert!(first == second && (350.0..550.0).contains(&first), "{first} and {second}");
}

#[test]
fn region_takes_a_material_of_its_own() {
    let arch = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/assets/arch.veg");
    let mut window = Window::open("", |command| command.args([arch, "--paused", "--density=1000"]));
    let [whole] = masses(&window.state());
    window.choose("region", "crown");
    let [part] = masses(&window.enter("density", "2000"));
    assert!(1.05 * whole < part && part < 1.95 * whole, "{whole} and {part}");
    window.choose("region", "(all)");
    assert_relative_eq!(masses::<1>(&window.enter("density", "3000"))[0], 3.0 * whole, max_relative = 0.01);
}

#[test]
fn integrator_and_substeps_change_a_fall_and_outlast_a_restart_as_the_scenes_changes_do_not() {
    let mut window =
        Window::paused(&format!("dt = 0.1\n{CUBE}change = [{{ at = 0.1, material = 'steel' }}]"));
    window.choose("integrator", "euler");
    assert_eq!(window.enter("substeps", "4")["substeps"], 4);
    for _ in 0..2 {
        assert_eq!(masses(&window.click("Step")), [1000.0]);
        let state = window.click("Step");
        assert_eq!(masses(&state), [7850.0]);
        let fallen = 0.5 - number(&state["bodies"][0]["centre"][1]);
        assert_relative_eq!(fallen, euler_fall(8.0, 0.025), max_relative = 1e-3);
        window.click("Restart");
    }
}
