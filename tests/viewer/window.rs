//! A running viewer, and a user's hands on it.

use std::fs::{self, File};
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

use crate::screen::{SIZE, Screen, Shot};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(180);
const POLL: Duration = Duration::from_millis(10);

pub struct Window {
    viewer: Child,
    screen: Screen,
    folder: TempDir,
}

pub fn folder_with(scene: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("scene.toml"), scene).unwrap();
    folder
}

pub fn view(folder: &TempDir) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sinew"));
    command.current_dir(folder.path()).arg("view");
    command
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[track_caller]
pub fn place(value: &Value) -> [f64; 2] {
    [0, 1].map(|axis| number(&value[axis]))
}

impl Window {
    pub fn paused(scene: &str) -> Self {
        Self::open(scene, |command| command.args(["scene.toml", "--paused"]))
    }

    /// `finish` names the file to show.
    pub fn open(scene: &str, finish: impl FnOnce(&mut Command) -> &mut Command) -> Self {
        let (screen, folder) = (Screen::new(), folder_with(scene));
        let (mut command, log) = (view(&folder), File::create(folder.path().join("log")).unwrap());
        command.args(["--threads=1", "--probe=probe.json", &format!("--size={}x{}", SIZE[0], SIZE[1])]);
        finish(screen.serve(&mut command)).stdout(log.try_clone().unwrap()).stderr(log);
        let mut window = Self { viewer: command.spawn().unwrap(), screen, folder };
        // The bars have found their heights by the third picture.
        window.until("the first pictures", |state| {
            number(&state["picture"]) >= 3.0 || state["is_still"] == true
        });
        // There is no window manager to give it the keyboard.
        window.xdotool("search --sync --onlyvisible --name Sinew windowfocus --sync");
        window
    }

    #[track_caller]
    pub fn xdotool(&self, arguments: &str) -> String {
        self.screen.xdotool(arguments)
    }

    pub fn rewrite_scene(&self, scene: &str) {
        fs::write(self.folder.path().join("scene.toml"), scene).unwrap();
    }

    /// What the viewer has written to stdout and stderr.
    pub fn log(&self) -> String {
        fs::read_to_string(self.folder.path().join("log")).unwrap()
    }

    /// Waits for a picture of which `holds` is true, and returns its probe.
    #[track_caller]
    pub fn until(&mut self, what: &str, holds: impl Fn(&Value) -> bool) -> Value {
        self.wait(what, |window| window.probe().filter(&holds))
    }

    #[track_caller]
    pub fn until_seen(&mut self, what: &str, holds: impl Fn(&Shot) -> bool) -> Shot {
        self.wait(what, |window| Some(window.screen.shot()).filter(&holds))
    }

    #[track_caller]
    pub fn state(&mut self) -> Value {
        self.until("a picture", |_| true)
    }

    /// The two corners of a control.
    #[track_caller]
    pub fn corners(&mut self, control: &str) -> [[f64; 2]; 2] {
        let state = self.until(control, |state| state["controls"][control].is_array());
        [0, 1].map(|corner| place(&state["controls"][control][corner]))
    }

    /// Returns once the viewer has seen the pointer arrive, and so all that came before.
    #[track_caller]
    pub fn point_at(&mut self, target: [f64; 2]) -> Value {
        let [x, y] = target.map(f64::round);
        self.xdotool(&format!("mousemove {x} {y}"));
        self.until("the pointer", |state| state["pointer"] == serde_json::json!([x, y]))
    }

    /// Returns once the viewer has acted on the click.
    #[track_caller]
    pub fn click(&mut self, control: &str) -> Value {
        let [min, max] = self.corners(control);
        let [x, y] = [0, 1].map(|axis| (min[axis] + max[axis]) / 2.0);
        self.point_at([x, y]);
        // A notice takes a picture to find its height, and its button moves meanwhile.
        if self.corners(control) != [min, max] {
            return self.click(control);
        }
        self.xdotool("click 1");
        self.point_at([x + 1.0, y])
    }

    /// Returns once the choice has taken effect.
    #[track_caller]
    pub fn choose(&mut self, menu: &str, entry: &str) -> Value {
        let entry = format!("{menu}: {entry}");
        self.click(menu);
        self.click(&entry);
        self.until("the choice", |state| state["controls"][&entry].is_null() && state["tuning"] == false)
    }

    /// Returns once the number has taken effect, or been refused.
    #[track_caller]
    pub fn enter(&mut self, field: &str, text: &str) -> Value {
        self.click(field);
        self.until("the field to open", |state| state["is_typing"] == true);
        self.xdotool(&format!("type {text}"));
        self.xdotool("key Return");
        self.until("the number", |state| state["is_typing"] == false && state["tuning"] == false)
    }

    /// Closes it as a user would, and returns its log.
    #[track_caller]
    pub fn quit(mut self) -> String {
        self.xdotool("key ctrl+q");
        let status = self.wait("the exit", |window| window.viewer.try_wait().unwrap());
        assert!(status.success(), "{status}: {}", self.log());
        self.log()
    }

    fn probe(&self) -> Option<Value> {
        fs::read(self.folder.path().join("probe.json"))
            .ok()
            .map(|bytes| serde_json::from_slice(&bytes).unwrap())
    }

    #[track_caller]
    fn wait<T>(&mut self, what: &str, look: impl Fn(&mut Self) -> Option<T>) -> T {
        let started = Instant::now();
        loop {
            let exit = self.viewer.try_wait().unwrap();
            if let Some(found) = look(self) {
                return found;
            }
            if exit.is_some() || started.elapsed() > PATIENCE {
                let state = self.probe().unwrap_or_default();
                panic!("gave up waiting for {what}\nexit: {exit:?}\nlog: {}\nprobe: {state}", self.log());
            }
            std::thread::sleep(POLL);
        }
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        let _ = self.viewer.kill();
        let _ = self.viewer.wait();
    }
}
