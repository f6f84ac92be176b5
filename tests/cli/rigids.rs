//! `[[rigid]]` and `[[joint]]`.

use approx::{assert_abs_diff_eq, assert_relative_eq};

use crate::{BLOCK, GRAVITY, GROUND, Vector, run, scene};

const BOB: &str =
    "[[rigid]]\nname = 'bob'\nsphere = { radius = 0.1 }\nposition = [1, 1, 0]\nmass = 2\ndamping = 5\n";

#[test]
fn centres_follow_the_nodes_in_the_trace_and_landings_are_reported() {
    let wedge = "hull = { points = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]] }\nposition = [3, 0.1, 0]";
    let found = run(&format!("frames = 90\n{GROUND}{BLOCK}{BOB}[[rigid]]\n{wedge}"));
    assert_abs_diff_eq!(found.trace[90][27], Vector::new(1.0, 0.1, 0.0), epsilon = 1e-3);
    assert_abs_diff_eq!(found.trace[90][28], Vector::new(3.25, 0.25, 0.25), epsilon = 5e-3);
    let events = found.report["events"].as_array().unwrap();
    assert!(
        ["bob", "rigid 1"]
            .iter()
            .all(|name| events.iter().any(|own| own["body"] == *name && own["other"] == "collider 0"))
    );
}

#[test]
fn a_hinge_stops_at_its_limit_in_degrees_and_breaks_past_its_strength() {
    let hinge = format!(
        "frames = 120\n{BOB}[[joint]]\nkind = 'hinge'\na = 'bob'\nanchor = [0, 1, 0]\naxis = [0, 0, 1]\nrange = [-30, 0]\n"
    );
    let held = run(&hinge);
    assert_abs_diff_eq!(held.trace[120][0].y, 0.5, epsilon = 1e-3);
    assert_relative_eq!(held.number("/joints/0/force/1"), 2.0 * GRAVITY, max_relative = 0.01);
    let broken = run(&format!("{hinge}break_force = 15"));
    assert!(
        broken.report["events"][0]["kind"] == "joint_broken" && broken.report["joints"][0]["gone"] == true
    );
}

#[test]
fn bad_rigid_bodies_and_joints_are_refused_at_their_key() {
    let joint = |keys: &str| format!("{BOB}[[joint]]\na = 'bob'\nanchor = [0, 0, 0]\n{keys}");
    for (text, parts) in [
        (BOB.replace("mass = 2", "mass = 0"), ["scene.toml:5", "mass"]),
        (joint("kind = 'ball'\nb = 'bob'"), ["scene.toml:11", "the same rigid body"]),
        (joint("kind = 'ball'\nb = 'rob'"), ["scene.toml:11", "bob"]),
        (joint("kind = 'slider'\nrange = [1, 0]"), ["scene.toml:11", "least first"]),
        (joint("kind = 'rod'"), ["anchor_b", "no length"]),
    ] {
        scene(&text).refuse("run scene.toml", &parts);
    }
}
