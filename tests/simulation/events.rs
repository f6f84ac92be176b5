//! Contact events and triggers.

use approx::assert_relative_eq;
use sinew::EventKind::{ContactBegin, ContactEnd, TriggerEnter, TriggerExit};
use sinew::{Event, EventKind, Shape};

use crate::scene::*;
use crate::stage::*;

fn kinds(events: &[Event]) -> Vec<EventKind> {
    events.iter().map(|event| event.kind).collect()
}

#[test]
fn landing_gives_one_event_with_its_place_and_impulse_and_leaving_another() {
    let mut stage = Stage::with(|world| world.gravity = [0.0; 3]);
    let ground = stage.ground();
    let body = stage.add_with(&cube(2e11), [1.0, 0.1 + 1e-4, 2.0], |body| body.velocity = [0.0, -3.0, 0.0]);
    assert_eq!(stage.run(60).world.event_count(), 1);
    let event = stage.events()[0];
    assert_eq!(
        (event.kind, event.body.unwrap(), event.other_body, event.collider),
        (ContactBegin, body, None, Some(ground))
    );
    assert_relative_eq!(Vector::from(event.point), Vector::new(1.15, 0.0, 2.15), epsilon = 0.005);
    assert_relative_eq!(Vector::from(event.normal), Vector::y(), epsilon = 1e-9);
    assert_relative_eq!(Vector::from(event.impulse), Vector::y() * 81.0, epsilon = 2.0);
    stage.world.apply_impulse(body, [0.0, 27.0, 0.0]).unwrap();
    assert_eq!(kinds(&stage.run(10).events()), [ContactEnd]);
}

#[test]
fn two_bodies_get_one_event_and_a_removal_ends_their_contact() {
    let mut stage = Stage::new();
    stage.ground();
    let [lower, upper] =
        [0.0, 0.31].map(|y| stage.add_with(&cube(1e7), [0.0, y, 0.0], |body| body.damping.stiffness = 0.01));
    let events = stage.run(60).events();
    assert_eq!(kinds(&events), [ContactBegin; 2]);
    assert_eq!((events[1].body, events[1].other_body), (Some(lower), Some(upper)));
    assert!(events[1].normal[1] < -0.99 && events[1].impulse[1] < 0.0);
    stage.world.remove_body(lower).unwrap();
    assert_eq!(kinds(&stage.events()), [ContactEnd; 2]);
}

#[test]
fn trigger_of_any_shape_notices_a_body_at_any_speed_and_does_not_slow_it() {
    let small = [
        ("ball", Shape::Sphere { radius: 0.01 }, Vector::zeros()),
        ("pebble", Shape::Box { size: [0.02; 3] }, Vector::zeros()),
    ];
    for (name, shape, offset) in boxes([0.05, 0.8, 0.8]).into_iter().chain(small) {
        for (speed, steps) in [(2.0, 60), (50.0, 5)] {
            let mut stage = Stage::weightless();
            let trigger =
                stage.solid_with(shape.clone(), (offset + Vector::new(1.2, 0.11, 0.13)).into(), |desc| {
                    desc.trigger = true
                });
            let body = stage.add_with(&cube(1e6), [0.0; 3], |body| body.velocity = [speed, 0.0, 0.0]);
            let events = stage.run(steps).events();
            assert_eq!(kinds(&events), [TriggerEnter, TriggerExit], "{name} at {speed} m/s");
            assert!(events.iter().all(|event| event.body == Some(body) && event.collider == Some(trigger)));
            assert_relative_eq!(stage.velocity(body).x, speed, max_relative = 1e-5);
        }
    }
}

#[test]
fn trigger_notices_a_sleeper_without_waking_it() {
    let mut stage = Stage::with(|world| world.gravity = [0.0; 3]);
    let body = stage.add(&cube(1e6), [0.0; 3]);
    let trigger =
        stage.run(40).solid_with(Shape::Sphere { radius: 2.0 }, [0.0; 3], |desc| desc.trigger = true);
    assert_eq!(kinds(&stage.run(5).events()), [TriggerEnter]);
    stage.world.teleport_collider(trigger, &at([9.0; 3])).unwrap();
    assert_eq!(kinds(&stage.run(5).events()), [TriggerExit]);
    assert!(stage.is_asleep(body));
}
