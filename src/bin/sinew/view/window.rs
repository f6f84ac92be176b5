//! The window, its OpenGL context and its events.
#![allow(unsafe_code)]

use std::error::Error;
use std::num::NonZeroU32;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::Event;
use egui_glow::{EguiGlow, glow};
use glutin::config::{Config, ConfigTemplateBuilder};
use glutin::context::{ContextApi, ContextAttributesBuilder, PossiblyCurrentContext, Version};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, SurfaceAttributesBuilder, SwapInterval, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::raw_window_handle::HasWindowHandle;
use winit::window::{Window, WindowId};

use super::gpu::Gpu;
use super::panel;
use super::viewer::Viewer;
use crate::failure::{Failure, Result};

/// Keeps a display that has no vertical sync from taking a whole core.
const SHORTEST_PICTURE: Duration = Duration::from_millis(4);
const SAMPLES: u8 = 4;

type Opened<T> = std::result::Result<T, Box<dyn Error>>;

struct Application<'a> {
    viewer: &'a mut Viewer,
    size: [u32; 2],
    screen: Option<Screen>,
    outcome: Result<()>,
}

/// The fields are dropped in this order, the window last.
struct Screen {
    egui: EguiGlow,
    gpu: Gpu,
    surface: Surface<WindowSurface>,
    context: PossiblyCurrentContext,
    window: Window,
}

/// Returns once the window is closed.
pub fn show(viewer: &mut Viewer, size: [u32; 2]) -> Result<()> {
    let events = attempt(&display_advice(), || Ok(EventLoop::new()?))?;
    let mut application = Application { viewer, size, screen: None, outcome: Ok(()) };
    let ran = events.run_app(&mut application);
    application.outcome.and(ran.map_err(|error| Failure::System(format!("the display was lost: {error}"))))
}

fn display_advice() -> String {
    let named = ["WAYLAND_DISPLAY", "DISPLAY"].into_iter().find_map(|name| {
        let value = std::env::var_os(name).filter(|value| !value.is_empty())?;
        Some(format!("cannot use the display at {name}={}", value.display()))
    });
    named.filter(|_| cfg!(not(any(windows, target_os = "macos")))).unwrap_or("there is no display".into())
}

/// The window's crates panic where a system library or a driver is missing, which is no fault of the program.
fn attempt<T>(problem: &str, open: impl FnOnce() -> Opened<T>) -> Result<T> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(AssertUnwindSafe(open));
    panic::set_hook(hook);
    let cause = match outcome {
        Ok(Ok(opened)) => return Ok(opened),
        Ok(Err(error)) => error.to_string(),
        Err(panic) => match panic.downcast::<String>() {
            Ok(text) => *text,
            Err(panic) => panic.downcast_ref::<&str>().copied().unwrap_or("no cause was given").into(),
        },
    };
    // winit opens its messages with a place in its own source.
    let cause =
        cause.strip_prefix("os error at ").and_then(|it| it.split_once(": ")).map_or(&*cause, |it| it.1);
    Err(Failure::System(format!(
        "cannot open a window: {problem} ({})\n`sinew run SCENE.toml --gif OUT.gif` draws a scene without one",
        cause.trim_end_matches('.')
    )))
}

impl ApplicationHandler for Application<'_> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.screen.is_none() {
            let open = || Screen::open(events, &self.viewer.title(), self.size);
            match attempt("it needs OpenGL 3.3 or OpenGL ES 3.0", open) {
                Ok(screen) => self.screen = Some(screen),
                Err(failure) => self.stop(events, Err(failure)),
            }
        }
    }

    fn new_events(&mut self, events: &ActiveEventLoop, cause: StartCause) {
        if let (StartCause::ResumeTimeReached { .. }, Some(screen)) = (cause, &self.screen) {
            events.set_control_flow(ControlFlow::Wait);
            screen.window.request_redraw();
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(screen) = self.screen.as_mut().filter(|_| !events.exiting()) else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => events.exit(),
            WindowEvent::RedrawRequested => {
                let next = Instant::now() + SHORTEST_PICTURE;
                let drawn = screen.draw(self.viewer);
                if drawn.is_err() || self.viewer.is_closed {
                    self.stop(events, drawn);
                } else if screen.egui.egui_ctx.has_requested_repaint() {
                    events.set_control_flow(ControlFlow::WaitUntil(next));
                }
            }
            _ => {
                if let WindowEvent::Resized(_) = event {
                    screen.window.resize_surface(&screen.surface, &screen.context);
                }
                if screen.egui.on_window_event(&screen.window, &event).repaint {
                    screen.window.request_redraw();
                }
            }
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(mut screen) = self.screen.take() {
            screen.egui.destroy();
        }
    }
}

impl Application<'_> {
    fn stop(&mut self, events: &ActiveEventLoop, outcome: Result<()>) {
        self.outcome = outcome;
        events.exit();
    }
}

impl Screen {
    fn open(events: &ActiveEventLoop, title: &str, [width, height]: [u32; 2]) -> Opened<Self> {
        let attributes =
            Window::default_attributes().with_title(title).with_inner_size(LogicalSize::new(width, height));
        let template = ConfigTemplateBuilder::new().with_alpha_size(0).with_depth_size(24);
        let builder = DisplayBuilder::new().with_window_attributes(Some(attributes));
        let (window, config) = builder.build(events, template, |configs| {
            let misfit = |it: &Config| {
                (!it.hardware_accelerated(), it.num_samples().abs_diff(SAMPLES), it.alpha_size())
            };
            configs.min_by_key(misfit).expect("the driver has no format with a depth buffer")
        })?;
        let (window, display) = (window.ok_or("no window was made")?, config.display());
        let handle = window.window_handle()?.as_raw();
        let create = |api| {
            let attributes = ContextAttributesBuilder::new().with_context_api(api).build(Some(handle));
            // SAFETY: the handle is that of `window`, which outlives the context.
            unsafe { display.create_context(&config, &attributes) }
        };
        let context = create(ContextApi::OpenGl(Some(Version::new(3, 3))))
            .or_else(|error| create(ContextApi::Gles(Some(Version::new(3, 0)))).map_err(|_| error))?;
        let attributes =
            window.build_surface_attributes(SurfaceAttributesBuilder::new().with_srgb(Some(false)))?;
        // SAFETY: the attributes name `window`, which outlives the surface.
        let surface = unsafe { display.create_window_surface(&config, &attributes)? };
        let context = context.make_current(&surface)?;
        // Where there is no vertical sync, the pictures are paced by the clock.
        let _ = surface.set_swap_interval(&context, SwapInterval::Wait(NonZeroU32::MIN));
        // SAFETY: the context is current, and stays so on this thread until the screen is dropped.
        let gl = Arc::new(unsafe {
            glow::Context::from_loader_function_cstr(|name| display.get_proc_address(name))
        });
        let gpu = Gpu::new(gl.clone())?;
        let egui = EguiGlow::new(events, gl, None, Some(window.scale_factor() as f32), true);
        panel::set_style(&egui.egui_ctx);
        window.request_redraw();
        Ok(Self { egui, gpu, surface, context, window })
    }

    fn draw(&mut self, viewer: &mut Viewer) -> Result<()> {
        let lost =
            |error: &dyn std::fmt::Display| Failure::System(format!("cannot draw the window: {error}"));
        let later = split_after_button(&mut self.egui.egui_winit.egui_input_mut().events);
        self.egui.run(&self.window, |ctx| viewer.update(ctx));
        if !later.is_empty() {
            self.egui.egui_winit.egui_input_mut().events = later;
            self.egui.egui_ctx.request_repaint();
        }
        let (size, scale) = (self.window.inner_size(), self.egui.egui_ctx.pixels_per_point());
        let drawn = self.gpu.draw(&viewer.picture, &viewer.orbit, size.height, scale);
        drawn.map_err(|error| lost(&error))?;
        self.egui.paint(&self.window);
        self.window.pre_present_notify();
        self.surface.swap_buffers(&self.context).map_err(|error| lost(&error))?;
        viewer.presented(&self.egui.egui_ctx)
    }
}

/// Takes out the events from the first move or button that follows a button. egui sees one state of the pointer in a
/// picture, so between two slow ones a click would go to where the pointer ends up, and a tap on a slider be lost.
fn split_after_button(events: &mut Vec<Event>) -> Vec<Event> {
    let is_button = |event: &Event| matches!(event, Event::PointerButton { .. });
    let after = events.iter().skip_while(|event| !is_button(event)).skip(1);
    let later =
        after.skip_while(|event| !is_button(event) && !matches!(event, Event::PointerMoved(_))).count();
    events.split_off(events.len() - later)
}
