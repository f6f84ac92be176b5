//! A solver, material, guide or muscle that cannot work is refused at its line, with what would work.

use crate::{BAR, CUBE, Folder, TWO_TETS, scene};

const FIBRES: &str = "material = { fibre = { young = 1e5 } }";

/// The fault lies in the first line of `keys`.
#[track_caller]
fn refuse(keys: &str, causes: &[&str]) {
    scene(&format!("frames = 1\n{BAR}{keys}"))
        .refuse("run scene.toml", &[&["scene.toml:5: "], causes].concat());
}

#[test]
fn combination_that_cannot_work_names_the_alternatives() {
    refuse(
        "solver = 'projective'\nmaterial = { model = 'stvk' }",
        &["projective", "corotated or arap", "newton"],
    );
    refuse(&format!("solver = 'position-based'\n{FIBRES}"), &["fibres", "use projective"]);
    refuse("solver = 'position-based'\nintegrator = 'newmark'", &["use bdf2"]);
    refuse("material = { poisson = 0.5 }", &["poisson = 0.5", "position-based"]);
    refuse("material = { model = 'neo-hookean', poisson = -0.2 }", &["poisson = -0.2", "corotated or stvk"]);
    refuse("volume_term = 'exact'\nmaterial = { poisson = -0.2 }", &["volume_term", "trace"]);
    for key in ["solver = 'static'", "settled = true"] {
        scene(&format!("{CUBE}{key}")).refuse("run scene.toml", &["scene.toml:4: ", "pins", "pin it"]);
    }
}

#[test]
fn change_is_judged_with_those_before_it_though_the_run_would_never_reach_it() {
    let (stvk, projective) = ("material = { model = 'stvk' }", "solver = 'projective'");
    refuse(&format!("change = [{{ at = 9, {projective} }},\n{{ at = 8, {stvk} }}]"), &["corotated or arap"]);
    refuse(&format!("change = [{{ at = 9, {stvk} }}]\n{projective}"), &["corotated or arap"]);
    let both = format!("frames = 1\n{BAR}{projective}\nchange = [{{ at = 0, {stvk}, solver = 'newton' }}]");
    scene(&both).run("scene.toml");
}

#[test]
fn wrong_value_is_named_with_its_line() {
    for (keys, cause) in [
        ("solver = 'newtom'", "did you mean `newton`?"),
        ("tolerance = 0", "tolerance = 0"),
        ("history = 33", "history = 33"),
        ("settled = 1", "settled = 1"),
        ("hourglass = -1", "hourglass = -1"),
        ("gauss_points = true", "hex8"),
        ("material = { model = 'neohookean' }", "did you mean `neo-hookean`?"),
        ("material = { stiffening = 3 }", "is for model = \"polynomial\""),
        ("material = { model = 'polynomial', stiffening = -1 }", "stiffening = -1"),
        ("material = { model = 'mooney-rivlin', second_invariant = 1 }", "second_invariant = 1"),
        ("material = { model = 'spline', curve = [[1.2, 0.3], [1.4, 0.2]] }", "does not increase"),
        ("material = { model = 'spline', curve = [1.2, 0.3] }", "[stretch, stress]"),
        ("material = { strain_limit = 0 }", "strain_limit = 0"),
        ("material = { fibre = { contraction = 0.2 } }", "fibre needs `young`"),
        ("material = { fibre = { young = 1, direction = [0, 0, 0] } }", "fibre.direction"),
        ("guide = [{ axis = [1, 0, 0] }]", "guide needs either"),
        ("guide = [{ min = [0, 0, 0], max = [1, 1, 1], axis = [0, 0, 0] }]", "axis = [0, 0, 0]"),
        ("guide = [{ min = [0, 0, 0], max = [1, 1, 1], freedom = 'rail' }]", "`line`"),
        ("activation = [{ value = 1 }]", "activation needs a material with `fibre"),
        ("fibres = [{ direction = [1, 0, 0] }]", "fibres needs a material with `fibre"),
    ] {
        refuse(keys, &[cause]);
    }
    for (keys, cause) in [
        ("activation = [{ value = 2 }]", "value = 2"),
        ("activation = [{ value = 1, over = -1 }]", "over = -1"),
        ("activation = [{ value = 1, region = 'top' }]", "named regions"),
        ("fibres = [{ direction = [1, 0, 0], min = [5, 5, 5], max = [6, 6, 6] }]", "selects no element"),
        ("fibres = 'none.txt'", "none.txt"),
    ] {
        refuse(&format!("{keys}\n{FIBRES}"), &[cause]);
    }
    for (keys, cause) in [
        ("max_substeps = 3", "power of two"),
        ("step_budget = 0.004", "needs a max_substeps"),
        ("step_budget = -1\nmax_substeps = 2", "step_budget = -1"),
    ] {
        scene(&format!("frames = 1\n{keys}\n{CUBE}")).refuse("run scene.toml", &["scene.toml:2: ", cause]);
    }
}

#[test]
fn wrong_file_of_fibres_is_named_with_its_own_line() {
    for (text, cause) in [
        ("1 0 0\n1 0\n".to_owned(), "fibres.txt:2: expected three"),
        ("1 0 nan\n".into(), "fibres.txt:1: expected three finite"),
        ("1 0 0\n".into(), "1 directions, but the mesh has 10 elements"),
        (" ".repeat(100_000), "too long"),
    ] {
        let folder = scene(&format!("{BAR}fibres = 'fibres.txt'\n{FIBRES}")).with("fibres.txt", text);
        folder.refuse("run scene.toml", &["scene.toml:4: ", cause]);
    }
}

#[test]
fn cook_refuses_what_a_scene_would() {
    let folder = Folder::new().with("two.veg", TWO_TETS).with("fibres.txt", "1 0 0\n0 1 0");
    folder.succeed("cook two.veg -o two.sinew");
    for (arguments, cause) in [
        ("two.veg --model hooke", "neo-hookean"),
        ("two.veg --curve 1.2:0.3", "--curve is for --model spline"),
        ("two.veg --model spline --curve 1.2:0.3,1.4:0.2", "does not increase"),
        ("two.veg --model spline --curve 1.2,0.3", "STRETCH:STRESS"),
        ("two.veg --model stvk --solver projective", "corotated or arap"),
        ("two.veg --poisson 0.5", "position-based"),
        ("two.veg --solver static", "pins"),
        ("two.veg --fibre-young 1 --fibre-direction 1,0", "three"),
        ("two.veg --fibre-contraction 0.2", "--fibre-contraction needs --fibre-young"),
        ("two.sinew --nodal-volume", "cook it again"),
    ] {
        folder.refuse(&format!("cook {arguments} -o out.sinew"), &[cause]);
    }
    let folder = folder.with("scene.toml", "[[body]]\nmesh = 'two.sinew'\nhourglass = 2");
    folder.refuse("run scene.toml", &["scene.toml:3: ", "cook it again"]);
    assert_eq!(folder.names(""), ["fibres.txt", "scene.toml", "two.sinew", "two.veg"]);
}
