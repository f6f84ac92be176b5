//! All that the window shows, and the order of things in one picture.

use std::sync::mpsc::{self, Receiver};

use egui::{CentralPanel, Context, Frame, Sense};
use sinew::{Log, LogLevel};

use super::orbit::Orbit;
use super::panel::{self, Command, Selection};
use super::picture::{Picture, Shown, overlay};
use super::playback::Playback;
use super::pointer::Pointer;
use super::session::Session;
use super::study::Study;
use super::{Options, probe, subject};
use crate::failure::Result;

pub struct Viewer {
    pub session: Session,
    /// While there is one, `session` is its own.
    pub study: Option<Study>,
    pub playback: Playback,
    pub orbit: Orbit,
    pub picture: Picture,
    pub shown: Shown,
    pub selection: Selection,
    /// The last warning or failure, until it is dismissed.
    pub notice: Option<String>,
    pub is_closed: bool,
    options: Options,
    pointer: Pointer,
    log: Log,
    warnings: Receiver<String>,
    /// Framing waits for the view's size, which the panel decides.
    wants_framing: bool,
}

impl Viewer {
    pub fn new(options: Options) -> Result<Self> {
        let ((sender, warnings), stepping) = (mpsc::channel(), options.stepping);
        let log = Log::new(move |level, message| {
            stepping.tell(level, message);
            if level == LogLevel::Warning {
                // Nobody listens only once the window is closed.
                let _ = sender.send(message.to_owned());
            }
        });
        let session = Session::new(subject::read(&options.recipe)?, stepping.threads(), log.clone())?;
        Ok(Self {
            playback: Playback::new(options.paused),
            orbit: Orbit::new(&session.scene),
            picture: Picture::new(&session.scene),
            shown: Shown::default(),
            selection: Selection::default(),
            notice: None,
            study: None,
            is_closed: false,
            pointer: Pointer::default(),
            wants_framing: true,
            session,
            options,
            log,
            warnings,
        })
    }

    pub fn title(&self) -> String {
        let path = &self.options.recipe.mesh.path;
        format!("{} - Sinew", path.file_name().unwrap_or(path.as_os_str()).display())
    }

    pub fn summary(&self) -> String {
        let (path, simulation) = (self.options.recipe.mesh.path.display(), &self.session.simulation);
        format!("{path}: closed at frame {}, {:.2} s", simulation.frame(), simulation.tick().start())
    }

    /// Takes the user's input, lets time pass, and makes the picture. A failure is shown, and closes nothing.
    pub fn update(&mut self, ctx: &Context) {
        for command in panel::show(ctx, self) {
            let obeyed = self.obey(command);
            self.report(obeyed);
            ctx.request_repaint();
        }
        CentralPanel::default().frame(Frame::NONE).show(ctx, |ui| {
            self.orbit.rect = ui.max_rect();
            let view = ui.allocate_rect(self.orbit.rect, Sense::CLICK | Sense::DRAG);
            probe::mark("view", &view);
            let taken = self.pointer.act(&view, &mut self.orbit, &mut self.session);
            self.report(taken).flatten().into_iter().for_each(|body| self.selection.point_at(body));

            let studied = self.play_study();
            self.report(studied);
            let tuned = self.session.tuner.poll(&mut self.session.simulation);
            let advanced = self.playback.advance(&mut self.session.simulation);
            self.playback.is_paused |= advanced.is_err();
            let has_changed = [tuned, advanced].map(|it| self.report(it).unwrap_or(true)).contains(&true);
            if has_changed {
                self.picture.forget();
            }
            let drawn = self.draw(ui.painter());
            self.report(drawn);
            let is_reducing = self.study.as_ref().and_then(Study::percent_done).is_some();
            if has_changed || is_reducing || self.session.tuner.is_busy() {
                ctx.request_repaint();
            }
        });
        self.notice = self.warnings.try_iter().last().or(self.notice.take());
    }

    /// Called once the picture is on the screen.
    pub fn presented(&self, ctx: &Context) -> Result<()> {
        self.options.probe.as_ref().map_or(Ok(()), |path| probe::write(path, self, ctx))
    }

    fn obey(&mut self, command: Command) -> Result<()> {
        self.picture.forget();
        match command {
            Command::TogglePause => self.playback.toggle(),
            Command::Step(stride) => self.playback.step(&mut self.session.simulation, stride)?,
            Command::Restart => {
                self.session.restart()?;
                self.playback.rewind();
            }
            Command::Reload => self.reload()?,
            Command::Frame => self.wants_framing = true,
            Command::Study(topic, body) => {
                self.study = Some(Study::begin(topic, body, &mut self.session)?);
                self.show_afresh();
                self.playback.is_paused = false;
            }
            Command::Reduce => self.study.iter_mut().try_for_each(Study::reduce)?,
            Command::EndStudy => self.end_study(),
            Command::Close => self.is_closed = true,
        }
        Ok(())
    }

    fn play_study(&mut self) -> Result<()> {
        if self.study.as_mut().map_or(Ok(false), |study| study.play(&mut self.session))? {
            self.end_study();
        }
        Ok(())
    }

    fn end_study(&mut self) {
        if let Some(study) = self.study.take() {
            self.session = study.parked;
            self.show_afresh();
        }
    }

    /// Follows a change to or from a study.
    fn show_afresh(&mut self) {
        (self.picture, self.selection) = (Picture::new(&self.session.scene), Selection::default());
        self.wants_framing = true;
        self.playback.rewind();
    }

    /// If the file has gone bad, all stays as it is.
    fn reload(&mut self) -> Result<()> {
        let scene = subject::read(&self.options.recipe)?;
        let session = Session::new(scene, self.options.stepping.threads(), self.log.clone())?;
        self.end_study();
        if session.scene.gravity != self.session.scene.gravity {
            (self.orbit, self.wants_framing) = (Orbit::new(&session.scene), true);
        }
        (self.picture, self.session) = (Picture::new(&session.scene), session);
        (self.selection, self.notice) = (Selection::default(), None);
        self.playback.rewind();
        Ok(())
    }

    fn draw(&mut self, painter: &egui::Painter) -> Result<()> {
        self.picture.update(&self.session, self.shown)?;
        if std::mem::take(&mut self.wants_framing) {
            self.orbit.frame(&self.picture.subject(self.orbit.up()));
        }
        if let Some(stroke) = self.pointer.stroke() {
            painter.line_segment(stroke, egui::Stroke::new(2.0, panel::INK));
        }
        overlay::draw(painter, &self.orbit, &self.session, &self.picture, self.shown)
    }

    fn report<T>(&mut self, result: Result<T>) -> Option<T> {
        let failure = match result {
            Ok(value) => return Some(value),
            Err(failure) => failure.to_string(),
        };
        if self.notice.as_ref() != Some(&failure) {
            self.options.stepping.tell(LogLevel::Warning, &failure);
        }
        self.notice = Some(failure);
        None
    }
}
