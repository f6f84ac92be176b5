//! Tearing.

use std::sync::{Arc, Mutex};

use approx::assert_relative_eq;
use sinew::ElementKind::{Hex, Tet};
use sinew::{Asset, BodyId, EventKind, Jobs, Log, VolumeMesh};

use crate::scene::*;
use crate::stage::*;
use crate::thin::*;

fn bars(tear_strain: f64) -> [Asset; 4] {
    let material = fabric(1e6, 0.001, |own| (own.poisson, own.tear_strain) = (0.3, Some(tear_strain)));
    let [tets, hexes, rope] =
        [beam_mesh(Tet, [10, 2, 2]), beam_mesh(Hex, [20, 4, 4]), VolumeMesh::rope(1.0, 20, 0.01).unwrap()]
            .map(|mesh| asset(mesh, &[material]));
    [tets, hexes, sheet([1.0, 0.2], [30, 6], material), rope]
}

impl Stage {
    /// A body, and all that the waiting events say has come off it.
    pub fn family(&mut self, body: BodyId) -> Vec<BodyId> {
        [body]
            .into_iter()
            .chain(
                self.events()
                    .iter()
                    .filter(|event| event.kind == EventKind::Split)
                    .flat_map(|event| event.body),
            )
            .collect()
    }

    pub fn mass(&self, bodies: &[BodyId]) -> f64 {
        bodies.iter().map(|&body| self.world.body_info(body).unwrap().mass).sum()
    }

    fn add_stretched(&mut self, bar: &Asset, stretch: f64, z: f64) -> BodyId {
        self.add_with(bar, [0.0, 0.0, z], |body| {
            body.damping.mass = 4.0;
            (body.start, body.pins) =
                (scaled(bar, [stretch, 1.0, 1.0]), nodes_where(bar, |[x, ..]| x == 0.0 || x == 1.0))
        })
    }
}

#[test]
fn a_bar_tears_only_past_its_limit_keeps_its_mass_and_spares_others_of_its_asset() {
    for bar in bars(0.2) {
        let mut stage = Stage::weightless();
        let [held, torn] =
            [(1.05, 0.0), (1.5, 2.0)].map(|(stretch, z)| stage.add_stretched(&bar, stretch, z));
        let pieces = stage.run(120).family(torn);
        assert!(pieces.len() >= 2 && stage.world.body_info(torn).unwrap().pieces as usize == pieces.len());
        assert!(pieces[1..].iter().all(|&piece| stage.world.body_info(piece).unwrap().source == Some(torn)));
        assert_relative_eq!(stage.mass(&pieces), bar.mass(), max_relative = 1e-9);
        assert!(pieces.iter().all(|&piece| stage.world.energy(piece).unwrap().elastic
            < 0.05 * stage.world.energy(held).unwrap().elastic));
        assert!(
            stage.world.body_info(held).unwrap().pieces == 1
                && stage.world.asset(held).unwrap().mesh() == bar.mesh()
        );
    }
}

#[test]
fn a_free_body_that_bursts_keeps_its_momentum() {
    for bar in bars(0.1) {
        let mut stage = Stage::weightless();
        let body = stage.add_with(&bar, [0.0; 3], |body| {
            (body.velocity, body.spin) = ([1.0, 2.0, 0.0], [0.0, 0.0, 45.0])
        });
        let pieces = stage.run(30).family(body);
        assert!(pieces.len() >= 2);
        assert_relative_eq!(
            pieces.iter().map(|&piece| stage.momentum(piece)).sum::<Vector>() / bar.mass(),
            Vector::new(1.0, 2.0, 0.0),
            epsilon = 2e-3
        );
    }
}

#[test]
fn pins_that_are_pulled_apart_tear_a_bar_and_go_on_with_their_piece() {
    for bar in bars(0.2) {
        let (mut stage, end) = (Stage::weightless(), nodes_at_x(bar.mesh(), 1.0));
        let body = stage.add_stretched(&bar, 1.0, 0.0);
        let mut torn_at = None;
        for frame in 1..=100 {
            let shift = Vector::x() * 0.01 * f64::from(frame);
            let places: Vec<_> = end
                .iter()
                .map(|&node| (Vector::from(bar.mesh().nodes()[node as usize]) + shift).into())
                .collect();
            stage.world.move_pins(body, &end, &places).unwrap();
            torn_at = torn_at
                .or((!stage.run(1).world.asset(body).unwrap().source_nodes().is_empty()).then_some(shift.x));
        }
        assert!((0.13..=0.22).contains(&torn_at.unwrap()), "{torn_at:?}");
        let pieces = stage.family(body);
        let furthest = |piece: &BodyId| {
            stage
                .world
                .asset(*piece)
                .unwrap()
                .mesh()
                .used_nodes()
                .iter()
                .map(|&node| stage.positions(*piece)[node as usize].x)
                .fold(0.0, f64::max)
        };
        assert_eq!(pieces.iter().filter(|piece| (furthest(piece) - 2.0).abs() < 1e-4).count(), 1);
        stage.world.remove_pins(body, &end).unwrap();
    }
}

#[test]
fn a_solid_bar_that_is_pulled_snaps_in_two_and_does_not_shatter() {
    let material = fabric(1e6, 0.001, |own| (own.poisson, own.tear_strain) = (0.3, Some(0.3)));
    for kind in [Tet, Hex] {
        let bar = asset(beam_mesh(kind, [20, 4, 4]), &[material]);
        let (mut stage, end) = (Stage::weightless(), nodes_at_x(bar.mesh(), 1.0));
        let body = stage.add_stretched(&bar, 1.0, 0.0);
        for frame in 1..=60 {
            let shift = Vector::x() * 0.01 * f64::from(frame);
            let place = |&node: &u32| (Vector::from(bar.mesh().nodes()[node as usize]) + shift).into();
            stage.world.move_pins(body, &end, &end.iter().map(place).collect::<Vec<_>>()).unwrap();
            stage.run(1);
        }
        // A tet at the ragged edge may come off too.
        assert!((2..=4).contains(&stage.family(body).len()), "{kind:?}");
    }
}

#[test]
fn tearing_stops_at_the_cap_and_says_so() {
    let messages = Arc::new(Mutex::new(String::new()));
    let heard = Arc::clone(&messages);
    let mut stage = Stage::with(|world| {
        world.log = Some(Log::new(move |_, message| heard.lock().unwrap().push_str(message)))
    });
    let [bar, ..] = bars(0.002);
    stage.ground();
    let body = stage.add_with(&bar, [0.0, 0.2, 0.0], |body| {
        (body.velocity, body.spin, body.max_pieces) = ([0.0, -10.0, 0.0], [0.0, 0.0, 5.0], 5)
    });
    let stops = stage
        .run(90)
        .events()
        .iter()
        .filter(|event| event.kind == EventKind::TearingStopped && event.body == Some(body))
        .count();
    assert!(
        stops == 1
            && stage.world.body_info(body).unwrap().pieces <= 5
            && messages.lock().unwrap().contains("max_pieces is 5")
    );
}

#[test]
fn the_motion_is_the_same_whoever_builds_the_new_factors() {
    let [_, bar, ..] = bars(0.2);
    let run = |has_jobs: bool, helps: bool| {
        let builds = Arc::new(Mutex::new(0));
        let counted = Arc::clone(&builds);
        let mut stage = Stage::with(|world| {
            world.jobs = has_jobs.then(|| Jobs::new(|count, job| (0..count).for_each(job)));
            world.log = Some(Log::new(move |_, message| {
                *counted.lock().unwrap() += u32::from(message.contains("built a factor"))
            }));
        });
        let body = stage.add_with(&bar, [0.0; 3], |body| body.pins = nodes_at_x(bar.mesh(), 0.0));
        assert!(stage.run(5).world.cut_along_plane(body, [0.5, 0.0, 0.0], [1.0, 0.0, 0.0]).unwrap());
        *builds.lock().unwrap() = 0;
        for _ in 0..60 {
            stage
                .run(1)
                .world
                .take_background_work()
                .into_iter()
                .filter(|_| helps)
                .for_each(|work| work.run());
        }
        let builds = *builds.lock().unwrap();
        (stage.family(body).iter().map(|&piece| stage.positions(piece)).collect::<Vec<_>>(), builds)
    };
    let [own, helped, left] = [run(false, false), run(true, true), run(true, false)];
    assert!(own.0 == helped.0 && own.0 == left.0);
    assert_eq!([helped.1, left.1], [0, 2]);
}

#[test]
fn reset_makes_a_body_whole_and_a_torn_one_can_change_its_material() {
    let ([bar, ..], mut stage) = (bars(0.2), Stage::weightless());
    let body = stage.add_stretched(&bar, 1.5, 0.0);
    let pieces = stage.run(10).family(body);
    let (heavy, mass) =
        (bar.variant(&[sinew::Material::new(1e6, 0.3, 2000.0).unwrap()]).unwrap(), stage.mass(&[body]));
    stage.world.reconfigure_body(body, &heavy, &Default::default()).unwrap();
    assert_relative_eq!(stage.run(3).mass(&[body]), 2.0 * mass, max_relative = 1e-9);
    assert_eq!(stage.world.reset(pieces[1]).unwrap_err().parameter(), Some("body"));
    stage.world.reset(body).unwrap();
    assert!(
        stage.world.body_info(pieces[1]).is_err()
            && stage.events().iter().any(|event| event.kind == EventKind::Torn)
    );
    assert_relative_eq!(stage.run(3).mass(&[body]), heavy.mass(), max_relative = 1e-9);
}
