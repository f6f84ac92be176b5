//! What the mouse does in the view: it holds or cuts a body, or else moves the camera.

use egui::{CursorIcon, Event, Modifiers, PointerButton, Pos2, Response};

use super::hand::Hand;
use super::knife;
use super::orbit::Orbit;
use super::session::Session;
use crate::failure::Result;

/// The logarithm of the zoom for each point that is scrolled.
const ZOOM_RATE: f32 = 0.003;

#[derive(Default)]
pub struct Pointer {
    /// The button that is down, and what it does.
    drag: Option<(PointerButton, Drag)>,
    position: Pos2,
}

#[derive(Clone, Copy, PartialEq)]
enum Drag {
    Hold,
    /// From where it began.
    Cut(Pos2),
    Turn,
    Pan,
}

impl Pointer {
    /// Goes through the events one by one, since many may come between two slow pictures.
    /// Returns the body that was taken hold of, if any.
    pub fn act(
        &mut self,
        view: &Response,
        orbit: &mut Orbit,
        session: &mut Session,
    ) -> Result<Option<usize>> {
        let (ctx, mut taken) = (&view.ctx, None);
        let is_open = |at| {
            view.interact_rect.contains(at) && ctx.layer_id_at(at).is_none_or(|top| top == view.layer_id)
        };
        for event in ctx.input(|input| input.events.clone()) {
            match event {
                Event::PointerButton { pos, button, pressed: true, modifiers }
                    if self.drag.is_none() && is_open(pos) =>
                {
                    self.position = pos;
                    self.drag = Some((button, self.press(button, modifiers, orbit, session)?));
                    taken = session.hand.as_ref().map(|hand| hand.body).or(taken);
                }
                Event::PointerButton { button, pressed: false, .. }
                    if self.drag.is_some_and(|drag| drag.0 == button) =>
                {
                    let stroke = self.stroke();
                    self.release(session);
                    stroke.map_or(Ok(()), |stroke| knife::cut(&mut session.simulation, orbit, stroke))?;
                }
                Event::WindowFocused(false) => self.release(session),
                Event::PointerMoved(position) => self.move_to(position, orbit, session),
                _ => {}
            }
        }
        if view.contains_pointer() && session.hand.is_none() {
            let factor =
                ctx.input(|input| (input.smooth_scroll_delta.y * ZOOM_RATE).exp() * input.zoom_delta());
            orbit.zoom(factor.into());
        }
        // The camera or the scene may have changed under a pointer that is still.
        self.move_to(self.position, orbit, session);
        if session.hand.is_some() {
            ctx.set_cursor_icon(CursorIcon::Grabbing);
        }
        Ok(taken)
    }

    /// The line that will be cut once the button is let go.
    pub fn stroke(&self) -> Option<[Pos2; 2]> {
        if let Some((_, Drag::Cut(start))) = self.drag { Some([start, self.position]) } else { None }
    }

    fn press(
        &self,
        button: PointerButton,
        keys: Modifiers,
        orbit: &Orbit,
        session: &mut Session,
    ) -> Result<Drag> {
        Ok(match button {
            PointerButton::Primary if keys.shift => Drag::Pan,
            PointerButton::Primary if keys.command => Drag::Cut(self.position),
            PointerButton::Primary => {
                session.hand = Hand::take(&mut session.simulation, orbit.ray(self.position), session.grip)?;
                if session.hand.is_some() { Drag::Hold } else { Drag::Turn }
            }
            PointerButton::Secondary => Drag::Turn,
            _ => Drag::Pan,
        })
    }

    fn move_to(&mut self, position: Pos2, orbit: &mut Orbit, session: &mut Session) {
        let moved = position - std::mem::replace(&mut self.position, position);
        match self.drag.map(|drag| drag.1) {
            Some(Drag::Hold) => {
                let follow =
                    |hand: Hand| hand.follow(&mut session.simulation, orbit.ray(position), orbit.sight());
                session.hand = session.hand.take().and_then(follow);
            }
            Some(Drag::Turn) => orbit.turn(moved),
            Some(Drag::Pan) => orbit.pan(moved),
            Some(Drag::Cut(_)) | None => {}
        }
    }

    fn release(&mut self, session: &mut Session) {
        self.drag = None;
        if let Some(hand) = session.hand.take() {
            hand.let_go(&mut session.simulation);
        }
    }
}
