//! An X server with no monitor, and the pixels that it shows.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

pub const SIZE: [usize; 2] = [680, 660];

pub type Pixel = [u8; 3];

pub struct Screen {
    server: Child,
    display: String,
    folder: TempDir,
}

/// In rows from the top.
pub struct Shot(Vec<Pixel>);

impl Screen {
    pub fn new() -> Self {
        let (folder, mut command) = (TempDir::new().unwrap(), Command::new("Xvfb"));
        command.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-nocursor", "-screen", "0"]);
        command.arg(format!("{}x{}x24", SIZE[0], SIZE[1])).arg("-fbdir").arg(folder.path());
        let server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut screen =
            Self { server: server.expect("Xvfb is needed: run scripts/setup"), display: ":".into(), folder };
        // The server takes a free display, and names it once it is ready.
        BufReader::new(screen.server.stdout.as_mut().unwrap()).read_line(&mut screen.display).unwrap();
        assert_eq!(screen.display.pop(), Some('\n'), "Xvfb did not start");
        screen
    }

    /// Makes `command` use this screen, at a pixel to a point.
    pub fn serve<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        without_display(command).env("DISPLAY", &self.display).env("WINIT_X11_SCALE_FACTOR", "1")
    }

    /// Returns what xdotool prints.
    #[track_caller]
    pub fn xdotool(&self, arguments: &str) -> String {
        let output = self.serve(&mut Command::new("xdotool")).args(arguments.split(' ')).output();
        let output = output.expect("xdotool is needed: run scripts/setup");
        assert!(output.status.success(), "xdotool {arguments}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// The server keeps its screen in an XWD file, which ends in the pixels as blue, green, red and a spare byte.
    pub fn shot(&self) -> Shot {
        let bytes = fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        let pixels = bytes[bytes.len() - 4 * SIZE[0] * SIZE[1]..].as_chunks().0;
        Shot(pixels.iter().map(|&[blue, green, red, _]| [red, green, blue]).collect())
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // A server that is asked to end takes its socket away, and one that is killed does not.
        let asked = Command::new("sh").args(["-c", "kill $0", &self.server.id().to_string()]).status();
        if !asked.is_ok_and(|status| status.success()) {
            let _ = self.server.kill();
        }
        let _ = self.server.wait();
    }
}

impl Shot {
    pub fn at(&self, [x, y]: [f64; 2]) -> Pixel {
        self.0[y as usize * SIZE[0] + x as usize]
    }

    /// How many pixels between two corners pass `test`.
    pub fn count(&self, [min, max]: [[f64; 2]; 2], test: impl Fn(Pixel) -> bool) -> usize {
        let rows = self.0.chunks(SIZE[0]).take(max[1] as usize).skip(min[1] as usize);
        rows.flat_map(|row| &row[min[0] as usize..max[0] as usize]).filter(|&&pixel| test(pixel)).count()
    }
}

pub fn without_display(command: &mut Command) -> &mut Command {
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET")
}

/// The first body is red, in the light or in the shade.
pub fn is_red([red, green, blue]: Pixel) -> bool {
    red > 120 && red - 60 > green.max(blue)
}
