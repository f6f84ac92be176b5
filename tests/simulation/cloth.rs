//! Sheets, springs and clusters by themselves, against closed forms.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use sinew::{
    Asset, AssetDesc, BodyDesc, Bone, BoneWeights, Form, Material, Solver, Spring, SurfaceMesh, VolumeMesh,
    WorldDesc,
};

use crate::scene::*;
use crate::stage::*;
use crate::thin::*;

/// How far the free end of a sheet moves that is held at `x ≤ clamp`.
fn tip(asset: &Asset, clamp: f64, gravity: [f64; 3], change: impl FnOnce(&mut BodyDesc)) -> Vector {
    let mut stage = Stage::with(|world| (world.gravity, world.sleep) = (gravity, false));
    let body = stage.add_with(asset, [0.0; 3], |body| {
        (body.pins, body.damping.mass) = (nodes_where(asset, |[x, ..]| x <= clamp), 20.0);
        change(body);
    });
    let length = stage.extent(body)[1].x;
    let end = nodes_where(asset, |[x, ..]| x > length - 1e-6);
    -stage.mean(body, &end) + stage.run(240).mean(body, &end)
}

#[test]
fn a_strip_stretches_by_hookes_law_at_any_fineness_and_stiffness() {
    for (young, cells, solver) in [
        (1e6, [20, 4], Solver::Auto),
        (1e6, [60, 12], Solver::Auto),
        (1e6, [20, 4], Solver::Projective),
        (1e8, [20, 4], Solver::Auto),
    ] {
        let strip = sheet([1.0, 0.2], cells, fabric(young, 0.001, |_| {}));
        assert_relative_eq!(
            tip(&strip, 0.0, [G, 0.0, 0.0], |body| body.solver = solver).x,
            DENSITY * G / (2.0 * young),
            max_relative = 0.02
        );
    }
}

#[test]
fn a_plate_bends_by_its_thickness() {
    for (young, thickness, cells) in [(1e9, 0.01, 50), (1e9, 0.02, 25), (2e11, 0.001, 50)] {
        let (plate, cell) =
            (sheet([0.5, 0.1], [cells, cells / 5], fabric(young, thickness, |_| {})), 0.5 / f64::from(cells));
        let expected = -1.5 * DENSITY * G * (0.5 - cell / 2.0).powi(4) / (young * thickness * thickness);
        assert_relative_eq!(tip(&plate, 1.01 * cell, [0.0, -G, 0.0], |_| {}).y, expected, max_relative = 0.1);
    }
}

#[test]
fn the_warp_follows_the_uvs_and_the_weft_has_its_own_stiffness() {
    let flat = SurfaceMesh::rectangle([1.0, 0.2], [20, 4]).unwrap();
    let turned = flat.clone().with_uvs(flat.uvs().iter().map(|&[u, v]| [v, u]).collect()).unwrap();
    for (surface, young) in [(flat, 1e6), (turned, 2.5e5)] {
        let strip = shell(surface, fabric(1e6, 0.001, |own| own.weft = 0.25));
        assert_relative_eq!(
            tip(&strip, 0.0, [G, 0.0, 0.0], |_| {}).x,
            DENSITY * G / (2.0 * young),
            max_relative = 0.02
        );
    }
}

/// The stress at the root is Young's modulus, and 51 times as much strain goes with that below the limit as above.
#[test]
fn a_strain_limit_holds_a_sheet_that_would_double() {
    let strip = sheet([1.0, 0.2], [20, 4], fabric(DENSITY * G, 0.001, |own| own.strain_limit = Some(0.1)));
    let expected = 0.1 * 0.05 + 0.9 * (0.1 + 0.45 / 50.0);
    assert_relative_eq!(tip(&strip, 0.0, [G, 0.0, 0.0], |_| {}).x, expected, max_relative = 0.03);
}

#[test]
fn a_curved_shell_goes_back_to_its_own_shape() {
    let flat = SurfaceMesh::rectangle([PI, 0.2], [16, 4]).unwrap();
    let arch =
        flat.positions().iter().map(|&[angle, _, z]| [0.2 * angle.cos(), 0.2 * angle.sin(), z]).collect();
    let asset = shell(SurfaceMesh::new(arch, flat.triangles().to_vec()).unwrap(), fabric(1e9, 0.003, |_| {}));
    let start = flat.positions().iter().map(|&[angle, _, z]| [-0.2 * angle, 0.0, z]).collect();
    let mut scene = Scene::new(
        asset,
        &WorldDesc::default(),
        &with(|body: &mut BodyDesc| (body.start, body.damping.mass) = (start, 10.0)),
    );
    assert!(scene.shape_error() > 0.05);
    assert!(scene.weightless().run(180).shape_error() < 1e-3, "{}", scene.shape_error());
}

#[test]
fn seams_are_welded_and_bad_triangles_are_left_out_and_counted() {
    let whole = SurfaceMesh::rectangle([1.0, 0.2], [10, 2]).unwrap();
    let positions: Vec<_> =
        whole.triangles().as_flattened().iter().map(|&vertex| whole.positions()[vertex as usize]).collect();
    let mut triangles: Vec<_> = (0..40).map(|at| [3 * at, 3 * at + 1, 3 * at + 2]).collect();
    triangles.extend([[0, 0, 1], [2, 1, 0]]);
    let asset = shell(SurfaceMesh::new(positions, triangles).unwrap(), fabric(1e6, 0.001, |_| {}));
    let quality = asset.mesh().quality();
    assert_eq!(
        (asset.mesh().nodes().len(), quality.welded, quality.flat, quality.non_manifold),
        (33, 87, 2, 0)
    );
    assert_relative_eq!(asset.mass(), 0.2, max_relative = 1e-9);
    assert_relative_eq!(tip(&asset, 0.0, [G, 0.0, 0.0], |_| {}).x, DENSITY * G / 2e6, max_relative = 0.02);

    let fins = vec![[0.0; 3], [0.0, 0.0, 0.1], [0.1, 0.0, 0.0], [-0.1, 0.0, 0.0], [0.0, 0.1, 0.0]];
    let fins = shell(
        SurfaceMesh::new(fins, vec![[0, 1, 2], [1, 0, 3], [0, 1, 4]]).unwrap(),
        fabric(1e9, 0.003, |_| {}),
    );
    assert_eq!(fins.mesh().quality().non_manifold, 1);
    assert!(
        Scene::new(fins, &WorldDesc::default(), &BodyDesc::default()).on_ground().run(60).shape_error()
            < 1e-3
    );
}

#[test]
fn the_skin_of_a_sheet_follows_its_nodes_and_its_normals_turn_with_it() {
    let asset = sheet([1.0, 0.2], [10, 2], cotton());
    let pins = nodes_where(&asset, |[x, ..]| x == 0.0);
    let mut scene = Scene::new(
        asset,
        &WorldDesc::default(),
        &with(|body: &mut BodyDesc| (body.pins, body.damping.mass) = (pins, 5.0)),
    );
    for (vertex, node) in scene.run(300).skin().iter().zip(scene.positions()).skip(9) {
        assert_relative_eq!(vertex.position, node, epsilon = 1e-5);
        assert_relative_eq!(vertex.normal, Vector::x(), epsilon = 0.03);
    }
}

#[test]
fn a_falling_sheet_reaches_the_speed_at_which_drag_carries_it_however_light() {
    for thickness in [1e-6, 1e-3] {
        let mut stage = Stage::new();
        stage.world.set_wind([0.0; 3], 1.2).unwrap();
        let body =
            stage.add_with(&sheet([1.0; 2], [4; 2], fabric(1e7, thickness, |_| {})), [0.0; 3], |body| {
                body.drag = 1.3
            });
        assert_relative_eq!(
            -stage.run(120).velocity(body).y,
            (2.0 * DENSITY * thickness * G / (1.2 * 1.3)).sqrt(),
            max_relative = 0.01
        );
    }
}

#[test]
fn a_held_plate_gets_the_drag_and_the_lift_of_its_angle() {
    let (angle, plate) = (0.5_f64, sheet([1.0; 2], [2; 2], fabric(1e9, 0.01, |_| {})));
    let mut stage = Stage::weightless();
    stage.world.set_wind([10.0 * angle.cos(), 10.0 * angle.sin(), 0.0], 1.2).unwrap();
    let body = stage
        .add_with(&plate, [0.0; 3], |body| (body.pins, body.drag, body.lift) = ((0..9).collect(), 1.2, 0.4));
    let force = -stage.run(60).world.reactions(body).unwrap().map(Vector::from).sum::<Vector>();
    let (along, across) =
        (Vector::new(angle.cos(), angle.sin(), 0.0), Vector::new(-angle.sin(), angle.cos(), 0.0));
    assert_relative_eq!(
        force,
        (along * 1.2 + across * 0.4 * angle.cos()) * 60.0 * angle.sin(),
        max_relative = 0.01,
        epsilon = 0.01
    );
}

#[test]
fn a_flag_streams_down_the_wind() {
    let asset = sheet([1.0, 0.6], [20, 12], cotton());
    let mut stage = Stage::with(|world| world.gravity = [0.0, 0.0, -G]);
    stage.world.set_wind([0.0, 15.0, 0.0], 1.2).unwrap();
    let body = stage.add_with(&asset, [0.0; 3], |body| body.pins = nodes_where(&asset, |[x, ..]| x == 0.0));
    for _ in 0..6 {
        assert!(
            stage.run(60).centre(body).y > 0.25 && stage.stretch(body) < 0.1,
            "{} {}",
            stage.centre(body),
            stage.stretch(body)
        );
    }
}

/// With no air around it, the gas keeps its pressure but for the growth of its volume.
#[test]
fn gas_stretches_a_sphere_by_laplaces_law_and_keeps_its_volume_under_a_load() {
    let asset = shell(ball(0.2, 8), fabric(1e8, 0.001, |_| {}));
    let used = asset.mesh().used_nodes();
    let mut stage = Stage::weightless();
    let body = stage.add_with(&asset, [0.0; 3], |body| {
        (body.pressure, body.ambient_pressure, body.damping.mass) = (Some(5000.0), 0.0, 20.0)
    });
    let positions = stage.run(90).positions(body);
    let strain =
        used.iter().map(|&node| positions[node as usize].norm() / 0.2 - 1.0).sum::<f64>() / used.len() as f64;
    assert_relative_eq!(strain, 5000.0 * 0.2 / (2.0 * 1e8 * 0.001), max_relative = 0.06);

    let (bag, mut stage) = (shell(ball(0.2, 8), fabric(1e6, 0.001, |_| {})), Stage::new());
    stage.ground();
    let bodies = [(0.0, Some(100.0)), (2.0, None)].map(|(x, pressure)| {
        stage.add_with(&bag, [x, 0.5, 0.0], |body| (body.pressure, body.damping.mass) = (pressure, 1.0))
    });
    stage.run(240);
    let [full, empty] = bodies.map(|body| {
        let now =
            SurfaceMesh::new(stage.world.positions(body).unwrap().collect(), bag.mesh().triangles().to_vec())
                .unwrap();
        now.volume().unwrap() / bag.skin().unwrap().volume().unwrap()
    });
    assert!((full - 1.0).abs() < 0.005 && empty < 0.8, "{full} {empty}");
}

#[test]
fn a_cape_stays_within_its_painted_distance_of_the_pose() {
    let flat = SurfaceMesh::rectangle([1.0, 0.4], [15, 6]).unwrap();
    let (paint, weights) = flat
        .positions()
        .iter()
        .map(|&[x, ..]| (x as f32, BoneWeights { bones: [0; 4], weights: [1.0, 0.0, 0.0, 0.0] }))
        .unzip();
    let desc = with(|desc: &mut AssetDesc| {
        (desc.form, desc.materials, desc.bones, desc.max_distance) =
            (Form::Sheet, vec![cotton()], vec![Bone::default()], 0.3)
    });
    let asset =
        Asset::new(flat.with_paint(paint).unwrap().with_bone_weights(weights).unwrap(), &desc).unwrap();
    let mut stage = Stage::new();
    let body = stage.add_with(&asset, [0.0; 3], |body| body.damping.mass = 4.0);
    for frame in 0..300 {
        let shift = Vector::z() * (f64::from(frame.min(90)) / 8.0).sin() * 0.4;
        stage
            .world
            .set_bones(body, &[[[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, shift.z]]])
            .unwrap();
        for (now, &rest) in stage.run(1).positions(body).iter().zip(asset.mesh().nodes()) {
            assert!((now - shift - Vector::from(rest)).norm() <= 0.3 * rest[0] + 1e-5);
        }
    }
    assert!(
        stage.extent(body)[0].y < -0.27 && stage.top_speed(body) < 0.02,
        "{} {}",
        stage.extent(body)[0].y,
        stage.top_speed(body)
    );
}

fn springs(mesh: VolumeMesh, springs: Vec<Spring>, masses: Vec<f64>) -> sinew::Result<Asset> {
    Asset::new(
        mesh,
        &with(|desc: &mut AssetDesc| {
            (desc.form, desc.materials, desc.springs, desc.masses) =
                (Form::Springs, vec![Material::default()], springs, masses)
        }),
    )
}

#[test]
fn a_chain_of_springs_hangs_by_their_stiffness_and_length() {
    let chain = (0..3)
        .map(|at| Spring { vertices: [at, at + 1], stiffness: 500.0, length: (at == 1).then_some(0.5) })
        .collect();
    let asset = springs(VolumeMesh::rope(3.0, 3, 0.01).unwrap(), chain, vec![1.0, 1.0, 2.0, 3.0]).unwrap();
    assert_relative_eq!(
        tip(&asset, 0.0, [G, 0.0, 0.0], |body| body.damping.mass = 8.0).x,
        (6.0 + 5.0 + 3.0) * G / 500.0 - 0.5,
        max_relative = 1e-3
    );
}

#[test]
fn clusters_bring_a_surface_back_to_its_shape_and_hold_it_up() {
    let desc =
        with(|desc: &mut AssetDesc| (desc.form, desc.materials) = (Form::Clusters, vec![material(2e5, 0.3)]));
    let asset = Asset::new(creature(), &desc).unwrap();
    let (start, size) = (
        scaled(&asset, [1.4, 0.5, 1.0]),
        asset.mesh().nodes().iter().map(|node| node[1]).fold(0.0, f64::max),
    );
    let mut scene = Scene::new(
        asset,
        &WorldDesc::default(),
        &with(|body: &mut BodyDesc| {
            (body.start, body.damping.mass, body.pose.position[1]) = (start, 3.0, size)
        }),
    )
    .on_ground();
    assert!(scene.shape_error() > 0.1 * size);
    assert!(
        scene.run(180).shape_error() < 0.02 * size && scene.lowest().abs() < 0.02 * size,
        "{} {} {size}",
        scene.shape_error(),
        scene.lowest()
    );
}

#[test]
fn what_a_thin_body_cannot_be_is_refused_by_name() {
    let flat = || SurfaceMesh::rectangle([1.0; 2], [2; 2]).unwrap();
    let build = |material| {
        Asset::new(
            flat(),
            &with(|desc: &mut AssetDesc| (desc.form, desc.materials) = (Form::Sheet, vec![material])),
        )
        .map(drop)
    };
    let add = |change: fn(&mut BodyDesc)| {
        Stage::new().world.add_body(&shell(flat(), cotton()), &with(change)).map(drop)
    };
    let line = || VolumeMesh::rope(1.0, 1, 0.01).unwrap();
    let refusals = [
        ("thickness", build(fabric(1e6, 0.0, |_| {}))),
        ("thickness", build(fabric(1e6, f64::NAN, |_| {}))),
        ("model", build(fabric(1e6, 0.001, |own| own.model = sinew::MaterialModel::Stvk))),
        ("radius", VolumeMesh::rope(1.0, 5, -0.1).map(drop)),
        ("cells", SurfaceMesh::rectangle([1.0; 2], [u32::MAX; 2]).map(drop)),
        (
            "springs",
            springs(line(), vec![Spring { vertices: [0, 2], stiffness: 1.0, length: None }], vec![])
                .map(drop),
        ),
        ("springs", springs(line(), vec![], vec![]).map(drop)),
        ("solver", add(|body| body.solver = Solver::Newton)),
        ("pressure", add(|body| body.pressure = Some(1.0))),
        ("drag", add(|body| body.drag = -1.0)),
        ("density", Stage::new().world.set_wind([0.0; 3], -1.0)),
    ];
    for (parameter, outcome) in refusals {
        assert_eq!(outcome.unwrap_err().parameter(), Some(parameter));
    }
}

#[test]
fn thin_assets_are_cooked_and_move_bit_for_bit_as_before() {
    let clusters = Asset::new(
        ball(0.2, 3),
        &with(|desc: &mut AssetDesc| (desc.form, desc.materials) = (Form::Clusters, vec![cotton()])),
    )
    .unwrap();
    let chain = springs(
        VolumeMesh::rope(1.0, 1, 0.01).unwrap(),
        vec![Spring { vertices: [0, 1], stiffness: 9.0, length: Some(0.5) }],
        vec![1.0, 2.0],
    )
    .unwrap();
    let woven = sheet(
        [1.0; 2],
        [5; 2],
        fabric(1e7, 0.001, |own| {
            (own.weft, own.shear, own.yield_strain, own.tear_strain) = (0.5, 0.1, Some(0.1), Some(2.0))
        }),
    );
    for original in [woven, asset(VolumeMesh::rope(1.0, 8, 0.01).unwrap(), &[cotton()]), chain, clusters] {
        let run = |asset: &Asset| {
            Scene::new(asset.clone(), &WorldDesc::default(), &with(|body: &mut BodyDesc| body.pins = vec![0]))
                .run(20)
                .positions()
        };
        let expected = run(&original);
        let loaded = Asset::from_cooked(&original.cook(), &[]).unwrap();
        assert!(
            run(&loaded) == expected
                && loaded.materials() == original.materials()
                && loaded.mesh() == original.mesh()
        );
    }
}
