//! The host's job system and log, and the timings.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use sinew::{Jobs, Log, LogLevel, Timings, WorldDesc, limits};

use crate::scene::STEP;
use crate::stage::{Stage, at, block, cube};

type Lines = Arc<Mutex<Vec<(LogLevel, String)>>>;

fn logged(change: impl FnOnce(&mut WorldDesc)) -> (Stage, Lines) {
    let lines = Lines::default();
    let sink = Arc::clone(&lines);
    let stage = Stage::with(|world| {
        world.log =
            Some(Log::new(move |level, message| sink.lock().unwrap().push((level, message.to_owned()))));
        change(world);
    });
    (stage, lines)
}

fn count(lines: &Lines, level: LogLevel, words: &str) -> usize {
    lines.lock().unwrap().iter().filter(|line| line.0 == level && line.1.contains(words)).count()
}

#[test]
fn the_hosts_jobs_give_the_same_bits_as_one_thread() {
    let widest = Arc::new(AtomicUsize::new(0));
    let seen = Arc::clone(&widest);
    let jobs = Jobs::new(move |count, job| {
        seen.fetch_max(count, Ordering::Relaxed);
        std::thread::scope(|scope| (0..count).rev().for_each(|index| drop(scope.spawn(move || job(index)))));
    });
    let asset = cube(1e5);
    let [alone, hosted] = [(1, None), (3, Some(jobs))].map(|choice| {
        let mut stage = Stage::with(|world| (world.threads, world.jobs) = choice);
        stage.ground();
        let place =
            |index: u32| [f64::from(index / 2) + 0.05 * f64::from(index), 0.4 * f64::from(index % 2), 0.0];
        let bodies: Vec<_> = (0..8).map(|index| stage.add(&asset, place(index))).collect();
        stage.run(30);
        bodies.into_iter().map(|body| stage.positions(body)).collect::<Vec<_>>()
    });
    assert_eq!(alone, hosted);
    assert_eq!(widest.load(Ordering::Relaxed), 3);
}

#[test]
fn the_log_hears_of_a_factor_once_and_of_nothing_in_a_quiet_run() {
    let (mut stage, lines) = logged(|_| {});
    let asset = cube(1e5);
    stage.ground();
    stage.add(&asset, [0.0; 3]);
    stage.add(&asset, [1.0, 0.0, 0.0]);
    (0..20).for_each(|_| assert_eq!(stage.world.advance(4.0 * STEP).unwrap(), 4));
    assert_eq!((count(&lines, LogLevel::Info, "125 nodes"), lines.lock().unwrap().len()), (1, 1));
}

#[test]
fn dropped_time_is_told_once_in_300_steps() {
    let (mut stage, lines) = logged(|world| (world.step, world.max_steps) = (0.01, 10));
    (0..61).for_each(|_| assert_eq!(stage.world.advance(0.35).unwrap(), 10));
    assert_eq!(count(&lines, LogLevel::Warning, "2.500e-1 s of it were dropped"), 3);
}

#[test]
fn a_host_that_never_polls_hears_once_that_events_are_dropped() {
    let (mut stage, lines) = logged(|world| world.gravity = [0.0; 3]);
    let body = stage.add(&block([0.1; 3], [1; 3], 1e5), [0.0; 3]);
    for _ in 0..256 {
        stage.solid_with(sinew::Shape::Sphere { radius: 1.0 }, [0.0; 3], |desc| desc.trigger = true);
    }
    for step in 0..limits::MAX_EVENTS / 256 + 400 {
        stage.world.teleport(body, &at([10.0 * (step % 2) as f64, 0.0, 0.0])).unwrap();
        stage.run(1);
    }
    assert_eq!(count(&lines, LogLevel::Warning, "events wait to be polled"), 1);
}

#[test]
fn a_body_that_diverges_is_named_in_the_log() {
    let (mut stage, lines) = logged(|world| world.step = 1.0);
    let body = stage.add(&block([1e-3; 3], [1; 3], 1.0), [0.0; 3]);
    stage.world.apply_node_forces(body, &[0], &[[limits::MAX_FORCE; 3]]).unwrap();
    stage.run(1);
    assert_eq!(count(&lines, LogLevel::Warning, "diverged"), 1);
    assert!(stage.positions(body).iter().all(|point| point.norm() < 1.0));
}

#[test]
fn the_stages_add_up_to_no_more_than_the_call_took() {
    let mut stage = Stage::new();
    stage.ground();
    stage.add(&cube(1e5), [0.0; 3]);
    let started = Instant::now();
    stage.world.advance(3.5 * STEP).unwrap();
    let (outside, Timings { steps, input, predict, meet, solve, report, skin, total, .. }) =
        (started.elapsed(), stage.world.timings());
    assert_eq!((steps, input + predict + meet + solve + report + skin), (3, total));
    assert!(predict.min(solve) > Duration::ZERO && total <= outside);

    stage.world.advance(0.1 * STEP).unwrap();
    assert_eq!((stage.world.timings().steps, stage.world.timings().solve), (0, Duration::ZERO));
}
