//! Making a reduced asset: its bases, its cooking, and what is refused.

use std::sync::{Arc, Mutex};

use sinew::ElementKind::{Hex, Tet};
use sinew::MaterialModel::{StableNeoHookean, Stvk};
use sinew::{
    Asset, BodyDesc, ErrorKind, Integrator, Progress, ReductionDesc, ReductionMethod, Sketch, VolumeMesh,
};

use crate::reduced::*;
use crate::scene::*;
use crate::stage::*;
use crate::thin::{cotton, sheet};

/// [`small`], as version 3 of the format holds it. They must never be written again.
const VERSION_3: [&[u8]; 2] =
    [include_bytes!("../fixtures/v3-polynomial.sinew"), include_bytes!("../fixtures/v3-cubature.sinew")];

fn beam(model: sinew::MaterialModel) -> (Asset, ReductionDesc) {
    let whole = of_model(beam_mesh(Tet, [15, 3, 3]), model, 1e6);
    let desc = with(|desc: &mut ReductionDesc| desc.pins = nodes_at_x(whole.mesh(), 0.0));
    (whole, desc)
}

fn small(model: sinew::MaterialModel) -> Asset {
    let whole = of_model(beam_mesh(Hex, [5, 1, 1]), model, 1e7);
    reduce(&whole, 5, nodes_at_x(whole.mesh(), 0.0))
}

fn swing(asset: &Asset) -> Vec<Vector> {
    let mut stage = Stage::new();
    let body = stage.add(asset, [0.0; 3]);
    stage.run(10).positions(body)
}

#[test]
fn a_few_modes_from_a_recording_replay_it_better_than_those_of_vibration() {
    let ((whole, mut desc), mut stage) = (beam(Stvk), Stage::new());
    desc.modes = 4;
    let plain = whole.reduced(&desc).unwrap();
    // It is recorded somewhere else, as the frame must not matter.
    let body = stage.add_with(&whole, [5.0, 1.0, 0.0], |body| body.pins = desc.pins.clone());
    desc.poses = (0..300).map(|_| stage.run(1).world.positions(body).unwrap().collect()).collect();
    let [recorded, plain] = [whole.reduced(&desc).unwrap(), plain].map(|asset| {
        let mut stage = Stage::new();
        let bodies = twins(&mut stage, &asset, |_| {});
        error(stage.run(25), &asset, bodies)
    });
    assert!(recorded < 0.05 && recorded < 0.5 * plain, "{recorded} {plain}");
}

#[test]
fn a_sketched_force_bends_the_reduced_body_as_it_does_the_whole_mesh() {
    for model in MODELS {
        let ((whole, mut desc), mut stage) = (beam(model), Stage::weightless());
        let (node, force) = (8 * 16 + 15, [0.0, 300.0, -400.0]);
        desc.modes = 4;
        desc.sketches = (1..=200)
            .map(|at| Sketch { node, force: force.map(|part| part * (0.5 + f64::from(at) / 400.0)) })
            .collect();
        let asset = whole.reduced(&desc).unwrap();
        let bodies = twins(&mut stage, &asset, |body| body.solver = sinew::Solver::Static);
        bodies.iter().for_each(|&body| stage.world.apply_node_forces(body, &[node], &[force]).unwrap());
        assert!(error(stage.run(1), &asset, bodies) < 0.04, "{}", error(&stage, &asset, bodies));
    }
}

#[test]
fn a_cubature_reports_an_error_that_falls_as_it_gets_more_points() {
    let (whole, mut desc) = beam(StableNeoHookean);
    let [rough, fine] = [0.03, 0.005].map(|goal| {
        desc.cubature_error = goal;
        let asset = whole.reduced(&desc).unwrap();
        let own = asset.reduction().unwrap();
        assert!(
            own.method == ReductionMethod::Cubature && (0.5 * goal..3.0 * goal).contains(&own.cubature_error),
            "{own:?}"
        );
        own.cubature_points
    });
    assert!(rough < fine && fine < 810 / 2);
}

#[test]
fn cooking_gives_the_same_bytes_on_any_threads_and_loads_to_the_same_motion() {
    for model in MODELS {
        let (whole, mut desc) = beam(model);
        let [one, three] = [1, 3].map(|threads| {
            desc.threads = threads;
            whole.reduced(&desc).unwrap()
        });
        assert!(one.cook() == three.cook());
        let loaded = Asset::from_cooked(&one.cook(), &[]).unwrap();
        assert!(loaded.reduction() == one.reduction() && swing(&loaded) == swing(&one));
    }
}

#[test]
fn files_of_version_3_open_whole() {
    for (bytes, model) in VERSION_3.into_iter().zip(MODELS) {
        let (loaded, fresh) = (Asset::from_cooked(bytes, &[]).unwrap(), small(model));
        let [own, expected] = [&loaded, &fresh].map(|asset| asset.reduction().unwrap());
        assert_eq!((own.method, own.modes, own.pins), (expected.method, 5, &[0, 1, 2, 3][..]));
        assert!((own.frequencies[0] / expected.frequencies[0] - 1.0).abs() < 1e-3);
        let mut stage = Stage::new();
        let bodies = twins(&mut stage, &loaded, |body| body.settled = true);
        assert!(error(stage.run(1), &loaded, bodies) < 0.05);
    }
}

#[test]
fn a_file_that_is_damaged_behind_its_checksum_is_refused_or_steps() {
    let mut random = fastrand::Rng::with_seed(9);
    for file in VERSION_3.repeat(500) {
        let mut bytes = file.to_vec();
        let at = random.usize(1200..bytes.len());
        bytes[at] = random.u8(..);
        let checksum = crc32fast::hash(&bytes[24..]);
        bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
        match Asset::from_cooked(&bytes, &[]) {
            Ok(asset) => {
                let mut stage = Stage::new();
                stage.ground();
                if let Ok(body) = stage.world.add_body(&asset, &BodyDesc::default()) {
                    assert_eq!(stage.run(2).positions(body).len(), 24);
                }
            }
            Err(error) => assert_eq!(error.kind(), ErrorKind::Format),
        }
    }
}

#[test]
fn progress_grows_to_one_and_can_cancel_at_any_time() {
    let ((whole, mut desc), heard) = (beam(StableNeoHookean), Arc::new(Mutex::new(Vec::new())));
    let shares = Arc::clone(&heard);
    desc.progress = Some(Progress::new(move |share| {
        shares.lock().unwrap().push(share);
        true
    }));
    whole.reduced(&desc).unwrap();
    let heard = heard.lock().unwrap();
    assert!(heard.is_sorted() && heard[0] == 0.0 && heard[heard.len() - 1] == 1.0 && heard.len() > 50);
    for limit in [0.0, 0.4, 0.8, 0.95, 1.0] {
        desc.progress = Some(Progress::new(move |share| share < limit));
        assert_eq!(whole.reduced(&desc).unwrap_err().kind(), ErrorKind::Cancelled);
    }
}

#[test]
fn a_mesh_can_have_as_many_modes_as_it_has_freedoms() {
    let cell = of_model(cube_mesh(Hex, 1), Stvk, 1e6);
    let (all, mut stage) = (reduce(&cell, 12, nodes_at_x(cell.mesh(), 0.0)), Stage::new());
    let bodies = twins(&mut stage, &all, |body| body.tolerance = Some(1e-4));
    assert!(error(stage.run(5), &all, bodies) < 1e-3);
    assert_eq!(reduce(&cell, 18, Vec::new()).reduction().unwrap().modes, 18);
}

#[test]
fn what_cannot_be_reduced_is_refused_before_any_work_with_the_way_out() {
    let ((whole, good), cell) = (beam(Stvk), of_model(cube_mesh(Hex, 1), Stvk, 1e6));
    let refuse = |asset: &Asset, change: &dyn Fn(&mut ReductionDesc), parameter: &str, way_out: &str| {
        let mut desc = good.clone();
        desc.progress = Some(Progress::new(|_| panic!("the work has begun")));
        change(&mut desc);
        let error = asset.reduced(&desc).unwrap_err();
        assert!(error.parameter() == Some(parameter) && error.to_string().contains(way_out), "{error}");
    };
    let with_material = |change: fn(&mut sinew::Material)| {
        let mut own = material(1e6, 0.3);
        change(&mut own);
        whole.variant(&[own]).unwrap()
    };
    refuse(&whole, &|desc| desc.modes = 65, "modes", "limit of 64");
    refuse(&whole, &|desc| desc.modes = 0, "modes", "15 is usual");
    refuse(
        &whole,
        &|desc| (desc.modes, desc.method) = (33, ReductionMethod::Polynomial),
        "modes",
        "cubature",
    );
    refuse(&cell, &|desc| (desc.modes, desc.pins) = (19, Vec::new()), "modes", "the 18 that the mesh has");
    refuse(&with_material(|_| {}), &|desc| desc.method = ReductionMethod::Polynomial, "method", "cubature");
    refuse(&with_material(|own| own.tear_strain = Some(0.2)), &|_| {}, "tear_strain", "leave it out");
    refuse(&with_material(|own| own.yield_strain = Some(0.2)), &|_| {}, "yield_strain", "leave it out");
    refuse(&sheet([1.0; 2], [8; 2], cotton()), &|_| {}, "reduced", "solids");
    refuse(&whole, &|desc| desc.pins = vec![0, 1, 2], "pins", "one line");
    refuse(&whole, &|desc| desc.pins = vec![9999], "pins", "256 nodes");
    refuse(&whole, &|desc| desc.poses = vec![vec![[0.0; 3]; 7]], "poses", "256 nodes");
    refuse(
        &whole,
        &|desc| (desc.pins, desc.sketches) = (Vec::new(), vec![Sketch { node: 0, force: [1.0; 3] }]),
        "sketches",
        "pins",
    );
    let nodes = cell.mesh().nodes().iter().flat_map(|&[x, y, z]| [[x, y, z], [x + 2.0, y, z]]).collect();
    let two = VolumeMesh::new(
        nodes,
        Vec::new(),
        [0, 1].map(|copy| cell.mesh().hexes()[0].map(|node| 2 * node + copy)).into(),
    );
    refuse(&of_model(two.unwrap(), Stvk, 1e6), &|desc| desc.pins.clear(), "reduced", "an asset of each");
}

#[test]
fn what_a_reduced_body_cannot_do_is_refused_and_changes_nothing() {
    let (beam, mut stage) = (small(Stvk), Stage::new());
    let (body, free) = (stage.add(&beam, [0.0; 3]), stage.add(&cube(1e6), [0.0, 0.0, 3.0]));
    let (world, midpoint) =
        (&mut stage.world, with(|desc: &mut BodyDesc| desc.integrator = Integrator::Midpoint));
    let refusals = [
        (world.cut_along_plane(body, [0.5, 0.0, 0.0], [1.0, 0.0, 0.0]).map(drop), "body"),
        (world.remove_pins(body, &[0]), "nodes"),
        (world.reconfigure_body(body, &beam, &midpoint), "integrator"),
        (world.modal_state(body, &mut [0.0; 4]).map(drop), "coordinates"),
        (world.set_modes(free, 3), "asset"),
        (world.move_base(free, &at([0.0; 3])), "body"),
        (beam.variant(&[material(1e6, 0.3)]).map(drop), "method"),
        (beam.mode_shape(5).map(drop), "mode"),
        (beam.skin_basis().map(drop), "asset"),
    ];
    refusals
        .into_iter()
        .for_each(|(result, parameter)| assert_eq!(result.unwrap_err().parameter(), Some(parameter)));
    assert!(stage.run(10).positions(body) == swing(&beam));
    stage.world.set_modes(body, 0).unwrap();
    stage.world.remove_pins(body, &[0]).unwrap();
    assert_eq!(stage.world.set_modes(body, 5).unwrap_err().parameter(), Some("modes"));
}
