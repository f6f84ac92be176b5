//! Cutting, and what becomes of skins and holds.

use approx::assert_relative_eq;
use sinew::ElementKind::{Hex, Tet};
use sinew::{
    Asset, AssetDesc, AttachmentDesc, BodyId, ErrorKind, EventKind, GrabDesc, SkinLayout, Solver,
    SurfaceMesh, VolumeMesh,
};

use crate::scene::*;
use crate::stage::*;
use crate::thin::*;

const X: [f64; 3] = [1.0, 0.0, 0.0];

/// The area of a skin as it is drawn, the volume within it, and the sum of its area vectors, which is zero if it is closed.
fn measure(
    stage: &Stage,
    body: BodyId,
    triangles: impl Fn(&Asset) -> std::ops::Range<usize>,
) -> (f64, f64, Vector) {
    let asset = stage.world.asset(body).unwrap();
    let mut vertices = vec![[0.0_f32; 3]; asset.skin().unwrap().positions().len()];
    let layout = with(|layout: &mut SkinLayout| (layout.stride, layout.normal) = (12, None));
    stage.world.write_skin(body, &layout, bytemuck::cast_slice_mut(&mut vertices)).unwrap();
    asset.skin().unwrap().triangles()[triangles(asset)].iter().fold(
        Default::default(),
        |(area, volume, sum), triangle| {
            let [a, b, c] = triangle
                .map(|vertex| Vector::from(vertices[vertex as usize].map(f64::from)) - stage.centre(body));
            let normal = (b - a).cross(&(c - a)) / 2.0;
            (area + normal.norm(), volume + a.dot(&normal) / 3.0, sum + normal)
        },
    )
}

fn all(asset: &Asset) -> std::ops::Range<usize> {
    0..asset.skin().unwrap().triangles().len()
}

fn voxelised(surface: SurfaceMesh, voxels: u32) -> Asset {
    Asset::new(
        surface,
        &with(|desc: &mut AssetDesc| (desc.materials, desc.voxels) = (vec![material(1e6, 0.3)], voxels)),
    )
    .unwrap()
}

#[test]
fn the_halves_of_a_cut_body_fall_apart_collide_and_come_to_rest_with_any_solver() {
    for (kind, solver) in [
        (Tet, Solver::Auto),
        (Hex, Solver::Auto),
        (Tet, Solver::Newton),
        (Hex, Solver::Projective),
        (Hex, Solver::PositionBased),
    ] {
        let parts = if solver == Solver::PositionBased { 6 } else { 1 };
        let mut stage = Stage::with(|world| world.step = STEP / parts as f64);
        stage.ground();
        let block = asset(VolumeMesh::cuboid([0.4; 3], [6; 3], kind).unwrap(), &[material(3e5, 0.3)]);
        let body = stage.add_with(&block, [0.0; 3], |body| (body.solver, body.damping.mass) = (solver, 4.0));
        assert!(stage.run(5).world.cut_along_plane(body, [0.0, 0.2, 0.0], [0.0, 1.0, 0.0]).unwrap());
        let mut halves = stage.family(body);
        halves.sort_by(|&a, &b| stage.centre(a).y.total_cmp(&stage.centre(b).y));
        assert_relative_eq!(stage.run(120 * parts).contact_force(halves[1]).y, 32.0 * G, max_relative = 0.02);
        assert_relative_eq!(stage.centre(halves[1]), Vector::new(0.2, 0.29, 0.2), epsilon = 0.015);
        stage.world.apply_impulse(halves[1], [0.0, 200.0, 0.0]).unwrap();
        assert!(stage.run(10 * parts).centre(halves[1]).y > 0.6 && stage.centre(halves[0]).y < 0.12);
    }
}

#[test]
fn each_piece_of_a_solid_gets_a_closed_skin_and_together_they_hold_the_same_volume() {
    let tets = VolumeMesh::cuboid([0.4; 3], [4; 3], Tet).unwrap();
    let on_tets = with(|desc: &mut AssetDesc| {
        (desc.materials, desc.skin) =
            (vec![material(1e6, 0.3)], Some(box_surface([0.0; 3], [0.4; 3], [1, 3, 2])))
    });
    for asset in [
        voxelised(ball(0.2, 6), 7),
        voxelised(box_surface([0.0; 3], [0.4; 3], [1; 3]), 5),
        voxelised(creature(), 12),
        Asset::new(tets, &on_tets).unwrap(),
    ] {
        let mut stage = Stage::weightless();
        let body = stage.add(&asset, [0.0; 3]);
        let ((area, volume, _), centre, mut pieces) =
            (measure(&stage, body, all), stage.centre(body), vec![body]);
        for normal in [[1.0, 0.3, 0.1], [0.0, 1.0, 0.4]] {
            pieces
                .clone()
                .into_iter()
                .for_each(|piece| _ = stage.world.cut_along_plane(piece, centre.into(), normal).unwrap());
            pieces.extend(&stage.family(body)[1..]);
        }
        assert!(pieces.len() >= 4);
        // A triangle that was left to the wrong side would now be drawn out.
        for (index, &piece) in pieces.iter().enumerate() {
            stage.world.teleport(piece, &at([index as f64, 0.0, 0.0])).unwrap();
        }
        stage.run(2);
        let outer =
            pieces.iter().map(|&piece| measure(&stage, piece, |asset| 0..asset.source_triangles().len()).0);
        assert_relative_eq!(outer.sum::<f64>(), area, max_relative = 1e-3);
        let whole: Vec<_> = pieces.iter().map(|&piece| measure(&stage, piece, all)).collect();
        assert!(whole.iter().all(|(.., gap)| gap.norm() < 1e-3 * area), "{whole:.5?}");
        assert_relative_eq!(whole.iter().map(|own| own.1).sum::<f64>(), volume, max_relative = 5e-3);
    }
}

#[test]
fn a_blade_cuts_only_as_far_as_it_has_gone() {
    let rope = asset(VolumeMesh::rope(1.0, 10, 0.01).unwrap(), &[material(1e6, 0.3)]);
    for (bar, first_opens) in [
        (voxelised(box_surface([0.0; 3], [1.0, 0.2, 0.2], [1; 3]), 20), true),
        (asset(beam_mesh(Tet, [10, 2, 4]), &[material(1e6, 0.3)]), true),
        (sheet([1.0, 0.2], [20, 4], cotton()), true),
        (rope, false),
    ] {
        let mut stage = Stage::weightless();
        let body = stage.add(&bar, [0.0; 3]);
        let blade = |z: f64| [[0.41 + 0.3 * z, -1.0, z], [0.41 + 0.3 * z, 1.0, z]];
        assert!(!stage.world.cut_with_blade(body, blade(0.5), blade(0.3)).unwrap());
        assert_eq!(stage.world.cut_with_blade(body, blade(0.3), blade(0.09)).unwrap(), first_opens);
        assert_eq!(stage.run(2).family(body).len(), 1);
        for z in (0..10).map(|at| 0.09 - 0.02 * f64::from(at)) {
            stage.run(1).world.cut_with_blade(body, blade(z), blade(z - 0.02)).unwrap();
        }
        let pieces = stage.family(body);
        assert_eq!(pieces.len(), 2);
        assert_relative_eq!(stage.mass(&pieces[1..]) / bar.mass(), 0.43, epsilon = 0.04);
    }
}

#[test]
fn the_skins_of_a_sheet_and_a_rope_split_with_them() {
    for asset in
        [sheet([1.0, 0.2], [20, 4], cotton()), asset(VolumeMesh::rope(1.0, 10, 0.01).unwrap(), &[cotton()])]
    {
        let mut stage = Stage::weightless();
        let body = stage.add(&asset, [0.0; 3]);
        let area = measure(&stage, body, all).0;
        stage.world.cut_along_plane(body, [0.3, 0.0, 0.0], X).unwrap();
        let pieces = stage.family(body);
        stage.world.apply_impulse(body, [asset.mass() * 10.0, 0.0, 0.0]).unwrap();
        stage.run(10);
        assert_relative_eq!(measure(&stage, pieces[0], all).0, 0.7 * area, max_relative = 0.01);
        assert_relative_eq!(measure(&stage, pieces[1], all).0, 0.3 * area, max_relative = 0.01);
        let own = stage.world.asset(pieces[1]).unwrap();
        assert!(
            own.source_nodes()
                .iter()
                .zip(own.mesh().nodes())
                .all(|(&source, node)| asset.mesh().nodes()[source as usize] == *node)
        );
    }
}

#[test]
fn grabs_and_attachments_go_with_the_pieces_that_they_hold() {
    let (mut stage, bar) = (Stage::new(), asset(beam_mesh(Hex, [10, 2, 2]), &[material(1e7, 0.3)]));
    let body = stage
        .add_with(&bar, [0.0; 3], |body| (body.pins, body.damping.mass) = (nodes_at_x(bar.mesh(), 0.0), 5.0));
    let grab = stage
        .world
        .add_grab(body, &with(|desc: &mut GrabDesc| (desc.point, desc.stiffness) = ([0.8, 0.2, 0.1], 1e5)))
        .unwrap();
    let charm =
        stage.add_with(&block([0.1; 3], [1; 3], 1e7), [0.75, -0.1, 0.05], |body| body.damping.mass = 5.0);
    stage
        .world
        .attach_to_body(
            charm,
            body,
            &with(|desc: &mut AttachmentDesc| (desc.point, desc.radius) = ([0.8, 0.0, 0.1], 0.08)),
        )
        .unwrap();
    stage.run(5).world.cut_along_plane(body, [0.6, 0.0, 0.0], X).unwrap();
    let end = stage.family(body)[1];
    stage.world.move_grab(grab, [2.0, 0.2, 0.1]).unwrap();
    assert_relative_eq!(stage.run(240).centre(end), Vector::new(2.0, 0.1, 0.1), epsilon = 0.01);
    assert_relative_eq!(stage.centre(charm), Vector::new(2.0, -0.05, 0.1), epsilon = 0.02);
    assert_relative_eq!(stage.centre(body), Vector::new(0.3, 0.1, 0.1), epsilon = 0.01);
}

#[test]
fn a_cut_piece_keeps_its_dent_and_a_cut_balloon_loses_its_gas() {
    let bar = asset(beam_mesh(Hex, [10, 2, 2]), &[fabric(1e6, 0.01, |own| own.yield_strain = Some(0.02))]);
    let mut stage = Stage::weightless();
    let body = stage.add_with(&bar, [0.0; 3], |body| {
        (body.start, body.damping.mass) = (scaled(&bar, [1.3, 0.9, 0.9]), 20.0)
    });
    let balloon = stage.add_with(&shell(ball(0.2, 4), fabric(1e6, 0.001, |_| {})), [0.0, 2.0, 0.0], |body| {
        (body.pressure, body.damping.mass) = (Some(5000.0), 20.0)
    });
    let [low, high] = stage.run(90).extent(body);
    let energy = stage.world.energy(balloon).unwrap().elastic;
    stage.world.cut_along_plane(body, stage.centre(body).into(), X).unwrap();
    let half = stage.family(body)[1];
    stage.world.cut_along_plane(balloon, [0.0; 3], X).unwrap();
    let [from, to] = stage.run(60).extent(half);
    assert!(high.x - low.x > 1.2 && energy != 0.0);
    assert_relative_eq!(to.x - from.x, (high.x - low.x) / 2.0, max_relative = 0.01);
    assert!(stage.stretch(balloon) < 1e-3);
}

#[test]
fn a_cut_that_cannot_be_made_changes_nothing() {
    let (mut stage, bar) = (Stage::new(), asset(beam_mesh(Hex, [4, 1, 1]), &[material(1e6, 0.3)]));
    let body = stage.add_with(&bar, [0.0; 3], |body| body.max_pieces = 1);
    let fixed = stage.add_with(&bar, [0.0, 0.0, 1.0], |body| {
        (body.pins, body.solver) = ((0..4).collect(), Solver::Static)
    });
    let error = stage.world.cut_along_plane(body, [0.5; 3], X).unwrap_err();
    assert_eq!((error.kind(), error.parameter()), (ErrorKind::LimitExceeded, Some("max_pieces")));
    assert_eq!(
        stage.world.cut_along_plane(body, [0.5; 3], [0.0; 3]).unwrap_err().parameter(),
        Some("normal")
    );
    assert_eq!(
        stage.world.cut_with_blade(body, [X; 2], [[f64::NAN; 3]; 2]).unwrap_err().parameter(),
        Some("to")
    );
    assert_eq!(stage.world.cut_along_plane(fixed, [0.5; 3], X).unwrap_err().parameter(), Some("body"));
    assert!(
        !stage.world.cut_along_plane(body, [5.0; 3], X).unwrap()
            && !stage.world.cut_with_blade(body, [X; 2], [X; 2]).unwrap()
    );
    assert!(
        stage.world.asset(body).unwrap().mesh() == bar.mesh()
            && stage.events().iter().all(|event| event.kind != EventKind::Torn)
    );
}

#[test]
fn random_cuts_through_moving_bodies_keep_their_mass_and_stay_finite() {
    let mut random = fastrand::Rng::with_seed(7);
    for asset in [voxelised(creature(), 8), block([0.5; 3], [4; 3], 1e5), sheet([0.5; 2], [12; 2], cotton())]
    {
        let mut stage = Stage::new();
        stage.ground();
        let body = stage
            .add_with(&asset, [0.0, 0.3, 0.0], |body| (body.spin, body.max_pieces) = ([1.0, 2.0, 3.0], 500));
        let mut pieces = vec![body];
        for _ in 0..12 {
            let (piece, normal) =
                (pieces[random.usize(..pieces.len())], [(); 3].map(|()| random.f64() - 0.5));
            stage.world.cut_along_plane(piece, stage.centre(piece).into(), normal).unwrap();
            pieces.extend(&stage.run(5).family(body)[1..]);
        }
        stage.run(60);
        assert_relative_eq!(stage.mass(&pieces), asset.mass(), max_relative = 1e-6);
        // A cell that is nearly empty rests on its skin, and may have its centre below that.
        let lowest = |piece| {
            let count = stage.world.asset(piece).unwrap().skin().map_or(0, |skin| skin.positions().len());
            let skin = stage.world.write_skin(piece, &Default::default(), &mut vec![0; 12 * count]);
            skin.map_or_else(|_| stage.centre(piece).y, |bounds| bounds.min[1])
        };
        assert!(
            pieces.len() > 8
                && pieces.iter().all(|&piece| stage.centre(piece).norm() < 4.0 && lowest(piece) > -0.02)
        );
    }
}
