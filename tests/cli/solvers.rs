//! The keys that choose a body's solver, integrator and elements, and what the report says of the solve.

use approx::assert_relative_eq;

use crate::{BAR, CUBE, GRAVITY, Run, Vector, WEIGHTLESS, run, scene};

const ALONG_X: &str = "gravity = [9.81, 0, 0]\n";
/// How far [`BAR`] stretches when it hangs, at 1 MPa: `ρ g L² / 2E`.
const STRETCH: f64 = 1000.0 * GRAVITY / 2e6;
const FIRM: &str = "material = { young = 1e6, poisson = 0 }\n";

fn hang(world: &str, keys: &str) -> Run {
    run(&format!("{world}\n{ALONG_X}{BAR}{FIRM}{keys}"))
}

/// Of a beam of 1 m and 10 MPa, under its own weight.
fn sag(element: &str, poisson: f64, keys: &str) -> f64 {
    let beam = BAR.replace("[10, 1, 1]", "[30, 6, 6]").replace("hex", element);
    let material = format!("material = {{ young = 1e7, poisson = {poisson} }}");
    -run(&format!("frames = 1\n{beam}{material}\nsolver = 'static'\n{keys}")).tip(1).y
}

#[test]
fn every_solver_hangs_a_bar_by_hookes_law_and_reports_its_energy_and_reaction() {
    for (solver, substeps) in [
        ("auto", 1),
        ("quasi-newton", 1),
        ("projective", 1),
        ("newton", 1),
        ("position-based", 20),
        ("static", 1),
    ] {
        let keys = format!("solver = '{solver}'\ndamping = {{ mass = 60 }}");
        let bar = hang(&format!("frames = 40\nsubsteps = {substeps}"), &keys);
        let (weight, stretch) = (40.0 * GRAVITY, bar.tip(40).x);
        assert!((stretch / STRETCH - 1.0).abs() < 0.02, "{solver}: {stretch}");
        assert_relative_eq!(bar.vector("/bodies/0/reaction"), Vector::x() * -weight, epsilon = 0.02 * weight);
        assert_relative_eq!(
            bar.number("/bodies/0/energy/elastic"),
            weight * STRETCH / 3.0,
            max_relative = 0.04
        );
    }
}

#[test]
fn static_body_is_at_rest_after_one_frame_and_a_settled_one_from_the_start() {
    assert_relative_eq!(hang("frames = 1", "solver = 'static'").tip(1).x, STRETCH, max_relative = 0.005);
    let settled = hang("frames = 10", "settled = true");
    for frame in &settled.trace {
        assert_relative_eq!(frame[43].x - 1.0, STRETCH, max_relative = 0.005);
    }
}

#[test]
fn solve_that_is_cut_short_says_so_in_the_log_and_the_report() {
    let beam = format!("frames = 1\n{BAR}material = {{ young = 1e5 }}\nsolver = 'static'\n");
    assert_eq!(run(&beam).report["bodies"][0]["converged"], true);
    let folder = scene(&format!("{beam}iterations = 1"));
    let output = folder.command("run scene.toml --report out.json").output().unwrap();
    let log = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success() && log.starts_with("warning: ") && log.contains("converge"), "{log}");
    let report: serde_json::Value = serde_json::from_slice(&folder.read("out.json")).unwrap();
    assert_eq!(report["bodies"][0]["converged"], false);
}

#[test]
fn tolerance_history_and_initial_hessian_change_the_iterations_and_not_the_answer() {
    let solve = |hessian: &str, history: u32, tolerance: f64| {
        let keys = format!("initial_hessian = '{hessian}'\nhistory = {history}\ntolerance = {tolerance}");
        let beam = run(&format!("frames = 1\n{BAR}material = {{ young = 1e5 }}\niterations = 1000\n{keys}"));
        (beam.number("/bodies/0/iterations"), beam.tip(1))
    };
    let [exact, diagonal, forgetful, loose] =
        [("exact", 5, 1e-4), ("diagonal", 5, 1e-4), ("diagonal", 0, 1e-4), ("diagonal", 5, 0.1)]
            .map(|(hessian, history, tolerance)| solve(hessian, history, tolerance));
    assert!(exact.0 < diagonal.0 && diagonal.0 < forgetful.0, "{exact:?}, {diagonal:?}, {forgetful:?}");
    assert!(loose.0 < diagonal.0, "{loose:?}, {diagonal:?}");
    for (_, tip) in [diagonal, forgetful] {
        assert_relative_eq!(tip, exact.1, epsilon = 0.01 * exact.1.norm());
    }
}

#[test]
fn midpoint_and_newmark_keep_the_energy_that_backward_euler_loses() {
    let kept = |integrator: &str| {
        let bar = run(&format!(
            "frames = 60\n{WEIGHTLESS}{BAR}{FIRM}start = {{ scale = [1.01, 1, 1] }}\n\
            solver = 'newton'\nintegrator = '{integrator}'"
        ));
        let energy = bar.number("/bodies/0/energy/elastic") + bar.number("/bodies/0/energy/kinetic");
        energy / (0.5 * 1e6 * 0.01 * 0.01 * 0.04)
    };
    assert_relative_eq!(kept("midpoint"), 1.0, max_relative = 0.05);
    assert_relative_eq!(kept("newmark"), 1.0, max_relative = 0.05);
    assert!(kept("euler") < 0.01);
}

#[test]
fn every_rotation_method_sees_no_strain_in_a_spin() {
    for method in ["spin", "polar", "svd", "edges"] {
        let cube =
            run(&format!("frames = 60\n{WEIGHTLESS}{CUBE}spin = [0, 0, 1]\nrotation_method = '{method}'"));
        assert_relative_eq!((cube.trace[60][26] - cube.trace[60][0]).norm(), 3.0_f64.sqrt(), epsilon = 1e-3);
    }
}

/// The solid's sags are those of `tests/simulation/statics.rs`.
#[test]
fn gauss_points_and_nodal_volumes_cure_what_soft_hourglasses_and_locked_tets_get_wrong() {
    assert_relative_eq!(sag("hex8", 0.3, "hourglass = 0"), 0.037543, max_relative = 0.04);
    assert!(sag("hex", 0.3, "hourglass = 50") < 0.7 * 0.037543);
    assert_relative_eq!(sag("tet", 0.49, "nodal_volume = true"), 0.036309, max_relative = 0.15);
    assert!(sag("tet", 0.49, "") < 0.5 * 0.036309);
}

/// Stretched by `s` between rollers, a cube's sides are `1/√s` if it keeps its volume, and `1 − ν (s − 1)` by the trace.
#[test]
fn volume_term_sets_how_thin_a_stretched_cube_gets() {
    let side = |poisson: f64, keys: &str| {
        let cube = run(&format!(
            "frames = 120\nsubsteps = 4\n{WEIGHTLESS}[[body]]\n\
            box = {{ size = [1, 1, 1], cells = [1, 1, 1], element = 'hex' }}\nstart = {{ scale = [2, 0.7, 0.7] }}\n\
            guide = [{{ min = [0, 0, 0], max = [1, 1, 1], axis = [1, 0, 0] }}]\ndamping = {{ mass = 20 }}\n\
            material = {{ young = 1e5, poisson = {poisson} }}\n{keys}"
        ));
        cube.trace[120][7].y - cube.trace[120][0].y
    };
    assert_relative_eq!(side(0.49, "volume_term = 'trace'"), 0.51, max_relative = 0.01);
    assert_relative_eq!(side(0.49, "volume_term = 'exact'"), 0.5_f64.sqrt(), max_relative = 0.01);
    assert_relative_eq!(side(0.5, "solver = 'position-based'"), 0.5_f64.sqrt(), max_relative = 0.01);
}

#[test]
fn steps_are_cut_while_they_do_not_converge_or_while_a_budget_has_room() {
    let steps =
        |world: &str, body: &str| run(&format!("frames = 4\n{world}\n{body}")).number("/solver_steps");
    let capped = format!("{BAR}start = 'scrambled'\niterations = 2\ntolerance = 1e-9");
    assert_eq!(steps("substeps = 3", &capped), 12.0);
    assert_eq!(steps("max_substeps = 4", &capped), 1.0 + 2.0 + 4.0 + 4.0);
    assert_eq!(steps("max_substeps = 4", CUBE), 4.0);
    assert_eq!(steps("max_substeps = 8\nstep_budget = 1000", CUBE), 1.0 + 2.0 + 4.0 + 8.0);
}

#[test]
fn change_gives_a_moving_body_another_solver_and_model() {
    let change = "change = [{ at = 0.1, solver = 'static', material = { model = 'arap', young = 5e5 } }]";
    assert_relative_eq!(hang("frames = 7", change).tip(7).x, 2.0 * STRETCH, max_relative = 0.005);
}
