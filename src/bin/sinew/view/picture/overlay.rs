//! What is drawn flat over the view, where no body can hide it: pins, contacts, the hand and the colour scale.

use std::collections::HashSet;

use egui::{Align2, Color32, FontId, Mesh, Painter, Rect, Stroke, vec2};
use sinew::Contact;

use super::measure::{Measure, RAMP};
use super::{Picture, Shown};
use crate::failure::Result;
use crate::geometry::Vector;
use crate::simulation::Simulation;
use crate::view::orbit::Orbit;
use crate::view::panel::{INK, with_prefix};
use crate::view::session::Session;

const CONTACT: Color32 = Color32::from_rgb(0, 64, 224);
/// The line of the greatest force is this share of the camera's distance long.
const LONGEST_FORCE: f64 = 0.035;

pub fn draw(
    painter: &Painter,
    orbit: &Orbit,
    session: &Session,
    picture: &Picture,
    shown: Shown,
) -> Result<()> {
    let simulation = &session.simulation;
    if shown.contacts {
        draw_pins(painter, orbit, simulation);
        draw_contacts(painter, orbit, simulation)?;
    }
    if let Some(hand) = &session.hand
        && let Some((held, target)) = orbit.project(hand.held(simulation)?).zip(orbit.project(hand.target))
    {
        painter.line_segment([held, target], Stroke::new(2.0, INK));
        painter.circle(held, 5.0, Color32::WHITE, Stroke::new(2.0, INK));
    }
    if let Some(measure) = shown.measure {
        draw_scale(painter, orbit.rect, measure, picture.scale.top());
    }
    Ok(())
}

fn draw_pins(painter: &Painter, orbit: &Orbit, simulation: &Simulation) {
    for body in simulation.bodies() {
        let points = body.points();
        let pinned = body.pinned(simulation.tick()).map(|node| points[body.mesh.point_of(node)]);
        for place in pinned.filter_map(|point| orbit.project(point.into())) {
            painter.rect_filled(Rect::from_center_size(place, vec2(5.0, 5.0)), 0.0, INK);
        }
    }
}

fn draw_contacts(painter: &Painter, orbit: &Orbit, simulation: &Simulation) -> Result<()> {
    let (mut contacts, mut listed) = (Vec::new(), HashSet::new());
    for (_, body) in simulation.pieces() {
        // Two bodies both list the contacts between them.
        let is_first = |it: &Contact| it.other_body.is_none_or(|other| !listed.contains(&other));
        contacts.extend(simulation.world().contacts(body.id)?.filter(is_first));
        listed.insert(body.id);
    }
    let greatest = contacts.iter().map(|contact| Vector::from(contact.force).norm()).fold(0.0, f64::max);
    for contact in contacts {
        let point = Vector::from(contact.point);
        let tip = point + Vector::from(contact.force) * (LONGEST_FORCE * orbit.distance / greatest);
        if let Some((point, tip)) = orbit.project(point).zip(orbit.project(tip)) {
            painter.line_segment([point, tip], Stroke::new(3.0, Color32::from_white_alpha(160)));
            painter.line_segment([point, tip], Stroke::new(1.5, CONTACT));
            painter.circle(point, 2.5, CONTACT, Stroke::new(1.0, Color32::WHITE));
        }
    }
    Ok(())
}

fn draw_scale(painter: &Painter, view: Rect, measure: Measure, top: f64) {
    let (title, top) = match measure {
        Measure::Stress => ("von Mises stress", with_prefix(top, "Pa")),
        Measure::Strain => ("greatest principal strain", format!("{}%", (100.0 * top) as f32)),
    };
    let width = (view.width() - 32.0).clamp(0.0, 200.0);
    let bar = Rect::from_min_size(view.left_top() + vec2(16.0, 32.0), vec2(width, 10.0));
    // The figures stay legible over a body.
    painter.rect_filled(bar.expand2(vec2(8.0, 23.0)), 4.0, Color32::from_white_alpha(200));
    let mut mesh = Mesh::default();
    for (stop, [red, green, blue]) in (0..).zip(RAMP) {
        for y in [0.0, 1.0] {
            let place = bar.min + bar.size() * vec2(stop as f32 / (RAMP.len() - 1) as f32, y);
            mesh.colored_vertex(place, Color32::from_rgb(red, green, blue));
        }
    }
    (2..2 * RAMP.len() as u32).for_each(|last| mesh.add_triangle(last - 2, last - 1, last));
    painter.add(mesh);
    let write =
        |place, anchor, text: &str| painter.text(place, anchor, text, FontId::proportional(12.5), INK);
    write(bar.left_top() - vec2(0.0, 4.0), Align2::LEFT_BOTTOM, title);
    write(bar.left_bottom() + vec2(0.0, 3.0), Align2::LEFT_TOP, "0");
    write(bar.right_bottom() + vec2(0.0, 3.0), Align2::RIGHT_TOP, &top);
}
