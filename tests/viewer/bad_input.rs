//! Where there can be no window, the command says why.

use std::fs;
use std::process::Command;

use crate::CUBE;
use crate::screen::{Screen, without_display};
use crate::window::{folder_with, view};

#[track_caller]
fn fails(command: &mut Command, status: i32, parts: &[&str]) {
    let output = command.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{message}");
    assert!(parts.iter().all(|part| message.contains(part)), "expected {parts:?}, got: {message}");
    assert!(!message.contains("panicked") && !message.contains(".rs:"), "{message}");
}

#[test]
fn missing_display_is_named_with_a_way_to_do_without() {
    let folder = folder_with(CUBE);
    fails(without_display(view(&folder).arg("scene.toml")), 1, &["there is no display", "--gif"]);
    let mut misnamed = view(&folder);
    fails(without_display(misnamed.arg("scene.toml")).env("DISPLAY", "nonsense"), 1, &["DISPLAY=nonsense"]);
}

#[test]
fn old_driver_is_told_what_is_needed() {
    let (screen, folder) = (Screen::new(), folder_with(CUBE));
    let versions = [("MESA_GL_VERSION_OVERRIDE", "2.1"), ("MESA_GLES_VERSION_OVERRIDE", "2.0")];
    fails(screen.serve(view(&folder).arg("scene.toml")).envs(versions), 1, &["needs OpenGL 3.3"]);
}

#[test]
fn bad_file_or_option_is_refused_before_a_display_is_looked_for() {
    let folder = folder_with(&format!("{CUBE}friction = -1"));
    fs::write(folder.path().join("torn.obj"), "v 0 0 0\nf 1 2 3\n").unwrap();
    fs::write(
        folder.path().join("tet.obj"),
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n",
    )
    .unwrap();
    for (arguments, parts) in [
        ("scene.toml", ["scene.toml:4: ", "friction"]),
        ("absent.toml", ["absent.toml: ", "cannot read"]),
        ("absent.obj", ["absent.obj", "No such file"]),
        ("torn.obj", ["torn.obj:2", "vert"]),
        ("scene.toml --voxels 8", ["scene.toml: ", "--voxels is for a mesh"]),
        ("tet.obj --poisson 0.7", ["tet.obj: ", "poisson = 0.7"]),
        ("tet.obj --voxels 2 --step 0", ["tet.obj: ", "step = 0"]),
        ("tet.obj --size 12x", ["--size", "1280x800"]),
    ] {
        fails(without_display(view(&folder).args(arguments.split(' '))), 2, &parts);
    }
}
