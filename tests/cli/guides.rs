//! `guide`: rollers, rails and drives.

use approx::assert_relative_eq;

use crate::{CUBE, GRAVITY, Vector, WEIGHTLESS, run};

const ALL: &str = "min = [0, 0, 0], max = [1, 1, 1]";

#[test]
fn body_slides_down_a_rail_or_a_plane_as_gravity_along_it_asks() {
    for guide in ["freedom = 'line', axis = [4, -3, 0]", "axis = [3, 4, 0]"] {
        let slid = run(&format!("frames = 60\n{CUBE}guide = [{{ {ALL}, {guide} }}]")).moved(60);
        assert_relative_eq!(slid, Vector::new(0.8, -0.6, 0.0) * 0.6 * GRAVITY / 2.0, epsilon = 0.03);
    }
}

#[test]
fn tensile_test_on_rollers_measures_poissons_ratio_and_the_energy() {
    let ends = "{ min = [0, 0, 0], max = [0, 1, 1], axis = [1, 0, 0] }, \
        { min = [1, 0, 0], max = [1, 1, 1], axis = [1, 0, 0], velocity = [0.01, 0, 0] }";
    let cube = run(&format!("frames = 60\n{WEIGHTLESS}{CUBE}solver = 'newton'\nguide = [{ends}]"));
    assert_relative_eq!(
        cube.trace[60][26] - cube.trace[60][0],
        Vector::new(1.01, 0.997, 0.997),
        epsilon = 1e-4
    );
    assert_relative_eq!(cube.number("/bodies/0/energy/elastic"), 0.5 * 1e8 * 1e-4, max_relative = 0.01);
}

#[test]
fn node_follows_the_last_guide_that_is_on_even_after_a_reset_and_falls_with_none() {
    let guides = format!(
        "{{ {ALL}, freedom = 'none', until = 2 }}, \
        {{ {ALL}, freedom = 'none', velocity = [0, 0, 1], from = 0.5, until = 1 }}"
    );
    let cube = run(&format!("frames = 180\n{CUBE}guide = [{guides}]\nreset = [1.5]"));
    for (frame, along) in [(30, 0.0), (60, 0.5), (90, 0.5), (120, 0.0)] {
        assert_relative_eq!(cube.moved(frame), Vector::z() * along, epsilon = 0.002);
    }
    assert_relative_eq!(cube.moved(180).y, -GRAVITY / 2.0, max_relative = 0.03);
}
