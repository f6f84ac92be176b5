//! The report's stages and memory, and the library's log.

use serde_json::Value;

use crate::{BLOCK, CUBE, GROUND, run, scene};

fn keys(table: &Value) -> Vec<&str> {
    table.as_object().unwrap().keys().map(String::as_str).collect()
}

fn sum<'a>(numbers: impl IntoIterator<Item = &'a Value>) -> f64 {
    numbers.into_iter().map(|number| number.as_f64().unwrap()).sum()
}

/// What a run that succeeds writes to stderr.
fn log(text: &str, flags: &str) -> String {
    let output = scene(text).command(&format!("run scene.toml{flags}")).output().unwrap();
    let log = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{log}");
    log
}

#[test]
fn stages_are_parts_of_the_mean_frame() {
    let report = run(&format!("frames = 20\nsubsteps = 3\n{BLOCK}{GROUND}")).report;
    let stages = &report["stage_ms"];
    assert_eq!(keys(stages), ["input", "predict", "meet", "solve", "report", "skin"]);
    assert!(stages["solve"].as_f64().unwrap() > 0.0);
    assert!(sum(stages.as_object().unwrap().values()) <= sum(report["step_ms"].as_array().unwrap()) / 20.0);
    assert_eq!(run(&format!("frames = 0\n{BLOCK}")).report["stage_ms"]["solve"], 0.0);
}

#[test]
fn memory_adds_up_and_counts_a_shared_asset_once() {
    let [one, two] = [CUBE.to_owned(), format!("{CUBE}{CUBE}position = [5, 0, 0]")]
        .map(|bodies| run(&format!("frames = 1\n{bodies}")).report["memory_bytes"].clone());
    assert_eq!(keys(&one), ["assets", "bodies", "colliders", "contacts", "other", "total"]);
    assert_eq!(sum(one.as_object().unwrap().values().take(5)), one["total"].as_f64().unwrap());
    assert_eq!(one["assets"], two["assets"]);
    // A body holds at least a position and a velocity for each node.
    assert!(two["bodies"].as_u64().unwrap() >= one["bodies"].as_u64().unwrap() + 27 * 6 * 4);
}

#[test]
fn verbose_run_tells_of_each_factor_that_it_builds() {
    let text = format!("frames = 2\n{CUBE}change = [{{ at = 0, material = 'wood' }}]");
    assert_eq!(log(&text, ""), "");
    let told = log(&text, " --verbose");
    assert_eq!(told.lines().filter(|line| line.starts_with("info: built a factor")).count(), 2, "{told}");
}

#[test]
fn body_that_diverges_is_warned_of_unasked() {
    let feather = "[[body]]\nbox = { size = [1e-3, 1e-3, 1e-3], cells = [2, 2, 2] }\n\
        material = { young = 1, density = 1e-3 }\n";
    let blow = "force = [{ value = [1e18, 0, 0], min = [0, 0, 0], max = [0, 0, 0] }]";
    let told = log(&format!("frames = 10\n{feather}{blow}"), "");
    assert!(told.starts_with("warning: ") && told.contains("diverged"), "{told}");
}
