//! A `change` of material or solver settings while a scene runs.

use approx::assert_relative_eq;

use crate::{CUBE, CUBE_MASS, GRAVITY, TWO_TETS, WEIGHTLESS, run, scene};

#[test]
fn hanging_bar_follows_hookes_law_for_each_material_in_turn() {
    let bar =
        run("frames = 180\n[[body]]\nbox = { size = [0.2, 1, 0.2], cells = [1, 5, 1], element = 'hex' }\n\
        material = { young = 4e5, poisson = 0, density = 500 }\n\
        pin = [{ min = [0, 1, 0], max = [1, 1, 1] }]\ndamping = { mass = 30 }\n\
        change = [{ at = 1, material = { young = 2e5, poisson = 0, density = 500 } },\n\
                  { at = 2, material = { young = 2e5, poisson = 0, density = 1500 } }]");
    for (frame, density, young) in [(60, 500.0, 4e5), (120, 500.0, 2e5), (180, 1500.0, 2e5)] {
        assert_relative_eq!(-bar.trace[frame][0].y, density * GRAVITY / (2.0 * young), max_relative = 0.02);
    }
    assert_relative_eq!(bar.mass(0), 1500.0 * 0.04, max_relative = 1e-6);
}

#[test]
fn damping_that_comes_in_mid_fall_outlasts_a_later_change_and_a_reset() {
    let changes = "change = [{ at = 1, damping = { mass = 5 } }, { at = 1.5, iterations = 20 }]\nreset = [2]";
    let fall = run(&format!("frames = 240\n{CUBE}{changes}"));
    assert_relative_eq!(fall.moved(60).y, -GRAVITY / 2.0, max_relative = 0.01);
    assert_relative_eq!((fall.moved(240) - fall.moved(239)).y * 60.0, -GRAVITY / 5.0, max_relative = 0.01);
}

#[test]
fn changed_body_keeps_its_velocity_and_its_twin_keeps_its_material() {
    let change = "change = [{ at = 0.5, material = 'steel', integrator = 'euler' }]";
    let moving = format!("{CUBE}velocity = [2, 0, 0]\n");
    let pair = run(&format!("frames = 60\n{WEIGHTLESS}{moving}{change}\n{moving}position = [0, 5, 0]"));
    assert_relative_eq!(pair.trace[60][0].x, 2.0, max_relative = 1e-4);
    assert_relative_eq!(pair.mass(0), 7850.0, max_relative = 1e-6);
    assert_relative_eq!(pair.mass(1), CUBE_MASS, max_relative = 1e-6);
}

#[test]
fn change_of_one_region_leaves_the_other() {
    let text = "frames = 2\n[[body]]\nmesh = 'two.veg'\nchange = [{ at = 0, materials = { high = { density = 30 } } }]";
    let changed = scene(text).with("two.veg", TWO_TETS).run("scene.toml");
    assert_relative_eq!(changed.mass(0), 600.0 / 6.0 + 30.0 / 3.0, max_relative = 1e-6);
}

#[test]
fn bad_change_is_refused_though_the_run_would_never_reach_it() {
    for (entry, cause) in [
        ("material = 'jelly'", "change needs `at`"),
        ("at = 99", "needs a material or a solver setting"),
        ("at = -1, iterations = 2", "at = -1"),
        ("at = 99, material = { poisson = 0.7 }", "poisson = 0.7"),
        ("at = 99, damping = { mass = -1 }", "damping.mass"),
        ("at = 99, integrator = 'eular'", "did you mean `euler`?"),
        ("at = 99, materials = { top = 'steel' }", "named regions"),
        ("at = 99, position = [0, 0, 0]", "unknown key `position`"),
    ] {
        let folder = scene(&format!("frames = 1\n{CUBE}change = [{{ {entry} }}]"));
        folder.refuse("run scene.toml", &["scene.toml:5: ", cause]);
    }
}
