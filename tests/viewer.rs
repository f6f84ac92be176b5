//! `sinew view`, in a real window on an X server of its own, under real mouse and key events.
//!
//! Nothing here waits for a length of time. Each test waits until `--probe` or the screen shows what it needs.
#![cfg(all(feature = "view", target_os = "linux"))]

#[path = "viewer/bad_input.rs"]
mod bad_input;
#[path = "viewer/clock.rs"]
mod clock;
#[path = "viewer/materials.rs"]
mod materials;
#[path = "viewer/mouse.rs"]
mod mouse;
#[path = "viewer/panel.rs"]
mod panel;
#[path = "viewer/pictures.rs"]
mod pictures;
#[path = "viewer/reduced.rs"]
mod reduced;
#[path = "viewer/screen.rs"]
mod screen;
#[path = "viewer/window.rs"]
mod window;

use std::process::Command;

const GRAVITY: f64 = 9.81;
/// A body of 1000 kg with its centre at a height of 0.5 m, stiff enough to move as one piece.
const CUBE: &str = "[[body]]\nbox = { size = [1, 1, 1], cells = [2, 2, 2] }\nmaterial = { young = 1e8 }\n";
const WEIGHTLESS: &str = "gravity = [0, 0, 0]\n";

/// How far backward Euler falls in `count` steps of `step` seconds.
fn euler_fall(count: f64, step: f64) -> f64 {
    GRAVITY * step * step * count * (count + 1.0) / 2.0
}

#[test]
fn window_crates_come_with_the_default_command_and_never_with_the_library() {
    let has_window = |features: &[&str]| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["tree", "--frozen", "--edges=normal", "--prefix=none"]).args(features);
        let output = cargo.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let tree = String::from_utf8(output.stdout).unwrap();
        ["egui ", "glow ", "glutin ", "winit "].map(|name| tree.lines().any(|line| line.starts_with(name)))
    };
    assert_eq!(has_window(&[]), [true; 4]);
    assert_eq!(has_window(&["--no-default-features"]), [false; 4]);
    assert_eq!(has_window(&["--no-default-features", "--features=cli"]), [false; 4]);
}
