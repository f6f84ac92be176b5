//! Bad input exits 2 and names the file, the line and the key.

use crate::{CUBE, Folder, TWO_TETS, scene};

const GOOD: &str = "\
frames = 2
dt = 0.01
substeps = 1
[[body]]
box = { size = [1, 1, 1], cells = [2, 2, 2] }
friction = 0.5
pin = [{ min = [0, 0, 0], max = [0, 1, 1] }]
[body.material]
model = 'corotated'
young = 1e6
poisson = 0.3
[[collider]]
plane = { normal = [0, 1, 0] }
friction = 0.25
";

#[test]
fn wrong_value_is_named_with_its_line() {
    for (old, new, line, cause) in [
        ("frames", "frmaes", 1, "`frmaes` in the scene; did you mean `frames`?"),
        ("frames = 2", "frames = 2.5", 1, "frames = 2.5"),
        ("frames = 2", "frames = 99999999999", 1, "to 1000000"),
        ("0.01", "-1", 2, "dt = -1"),
        ("0.01", "1e9", 2, "dt = "),
        ("0.01", "\u{a0}0.01", 2, "dt = <U+00A0>0.01"),
        ("0.01", "0,01", 2, "dt = 0,01"),
        ("0.01", "'fast'", 2, "dt = \"fast\""),
        ("substeps = 1", "substeps = 0", 3, "substeps = 0"),
        ("substeps = 1", "gravity = [0, -9.81]", 3, "gravity = [0, -9.81]"),
        ("substeps = 1", "sleep = 1", 3, "sleep = 1"),
        ("substeps = 1", "camera = { elevation = 100 }", 3, "elevation = 100"),
        ("[[body]]", "[body]", 4, "body must be a list"),
        ("box =", "# box =", 4, "`box`, `mesh`"),
        ("box =", "torus =", 5, "unknown key `torus`"),
        ("size", "sise", 5, "did you mean `size`?"),
        (", cells = [2, 2, 2]", "", 5, "box needs `cells`"),
        ("[2, 2, 2]", "[0, 2, 2]", 5, "cells"),
        ("[2, 2, 2]", "[90000, 90000, 90000]", 5, "cells"),
        ("[1, 1, 1]", "[1, 0, 1]", 5, "size"),
        ("friction = 0.5", "friction = -1", 6, "friction"),
        ("friction = 0.5", "mesh = 'a.veg'", 6, "only one of"),
        ("friction = 0.5", "damping = { mass = -1 }", 6, "mass"),
        ("friction = 0.5", "velocity = [1e30, 0, 0]", 6, "velocity"),
        ("friction = 0.5", "position = [1e30, 0, 0]", 6, "position"),
        ("friction = 0.5", "rotation = { axis = [0, 0, 0], degrees = 1 }", 6, "axis"),
        ("friction = 0.5", "start = 'scrambeld'", 6, "did you mean `scrambled`?"),
        ("friction = 0.5", "materials = { top = {} }", 6, "named regions"),
        ("friction = 0.5", "force = [{ value = [1, 0, 0], from = 2, until = 1 }]", 6, "until = 1"),
        ("friction = 0.5", "grab = [{ point = [0, 0, 0], radius = -1 }]", 6, "radius"),
        ("friction = 0.5", "reset = [-1]", 6, "reset = -1"),
        ("max = [0, 1, 1]", "max = [-1, 1, 1]", 7, "pin selects no node"),
        ("min = [0, 0, 0], max = [0, 1, 1]", "file = 'none.bou'", 7, "none.bou"),
        ("corotated", "jelly", 9, "model = \"jelly\""),
        ("1e6", "nan", 10, "young"),
        ("0.3", "0.7", 11, "poisson = 0.7"),
        ("[0, 1, 0]", "[0, 0, 0]", 13, "normal"),
        ("0.25", "-1", 14, "friction"),
    ] {
        let text = GOOD.replacen(old, new, 1).replace('\n', "\r\n");
        scene(&text).refuse("run scene.toml", &[&format!("scene.toml:{line}: "), cause]);
    }
}

#[test]
fn wrong_mesh_region_or_pin_number_is_named() {
    let with = |keys: &str| scene(&format!("[[body]]\nmesh = 'two.veg'\n{keys}")).with("two.veg", TWO_TETS);
    with("materials = { hihg = {} }").refuse("run scene.toml", &["scene.toml:3: ", "did you mean `high`?"]);
    let pinned = with("pin = [{ file = 'a.bou' }]").with("a.bou", "1, 7,\n");
    pinned.refuse("run scene.toml", &["scene.toml:3: ", "node 7", "6 nodes"]);
    let rigid = with("").with("two.veg", TWO_TETS.replace("0.3", "0.5"));
    rigid.refuse("run scene.toml", &["scene.toml:2: ", "two.veg", "poisson = 0.5"]);
    let cut = with("").with("two.veg", &TWO_TETS[..40]);
    cut.refuse("run scene.toml", &["scene.toml:2: ", "two.veg"]);
    cut.refuse("info two.veg", &["two.veg"]);
}

#[test]
fn scene_that_is_missing_empty_or_in_a_code_page_is_refused() {
    Folder::new().refuse("run none.toml", &["none.toml"]);
    scene("").refuse("run scene.toml", &["scene.toml:1: ", "[[body]]"]);
    let latin = Folder::new().with("scene.toml", b"[[body]]\nname = 'l\xe9g\xe8re'");
    latin.refuse("run scene.toml", &["scene.toml:2: ", "UTF-8"]);
}

#[test]
fn two_bodies_cannot_share_a_name() {
    scene(&format!("{CUBE}name = 'a'\n").repeat(2)).refuse("run scene.toml", &["scene.toml:8: ", "name"]);
}

#[test]
fn output_past_its_limit_is_refused_before_the_run() {
    let long = scene("frames = 1000000\n[[body]]\nbox = { size = [1, 1, 1], cells = [10, 10, 10] }");
    long.refuse("run scene.toml --trace a.npy", &["scene.toml:1: frames", "--trace", "limit"]);
    long.refuse("run scene.toml --gif a.gif", &["scene.toml:1: frames", "--gif", "limit"]);
}
