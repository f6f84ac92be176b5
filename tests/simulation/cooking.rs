//! The `.sinew` file.

use approx::assert_relative_eq;
use sinew::{Asset, AssetDesc, BodyDesc, Bone, BoneWeights, ErrorKind, SkinLayout, World, WorldDesc};

use crate::scene::*;

/// [`small_asset`], as version 1 of the format holds it. It must never be written again.
const VERSION_1: &[u8] = include_bytes!("../fixtures/v1.sinew");
const VERSION_2: &[u8] = include_bytes!("../fixtures/v2.sinew");

/// A box of 1 × 0.4 × 0.25 m at 10 MPa in six cells, with every attribute, a bone and both factors.
fn small_asset() -> Asset {
    let surface = box_surface([0.0; 3], [1.0, 0.4, 0.25], [1; 3]).with_uvs(vec![[0.25, 0.75]; 8]).unwrap();
    let surface = surface
        .with_bone_weights(vec![BoneWeights { bones: [0; 4], weights: [1.0, 0.0, 0.0, 0.0] }; 8])
        .unwrap();
    let desc = with(|desc: &mut AssetDesc| {
        (desc.materials, desc.voxels, desc.bones) =
            (vec![material(1e7, 0.3)], 3, vec![Bone { origin: [0.0, 0.2, 0.1], parent: None }]);
    });
    let asset = Asset::new(surface.with_paint(vec![0.125; 8]).unwrap(), &desc).unwrap();
    asset.prepare(&WorldDesc::default(), &BodyDesc::default()).unwrap();
    asset
}

fn tumble(asset: &Asset, step: f64) -> (Vec<Vector>, Vec<Vertex>) {
    let body = with(|body: &mut BodyDesc| body.spin = [3.0, 1.0, 2.0]);
    let mut scene =
        Scene::new(asset.clone(), &with(|world: &mut WorldDesc| world.step = step), &body).on_ground();
    scene.run(10);
    scene
        .world
        .set_bones(
            scene.body,
            &vec![[[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.1], [0.0, 0.0, 1.0, 0.0]]; asset.bone_count()],
        )
        .unwrap();
    (scene.run(10).positions(), scene.skin())
}

#[test]
fn cooked_asset_moves_bit_for_bit_as_the_one_built_at_any_material_and_step() {
    let build = |young| {
        Asset::new(
            creature(),
            &with(|desc: &mut AssetDesc| (desc.materials, desc.voxels) = (vec![material(young, 0.4)], 8)),
        )
        .unwrap()
    };
    let original = build(1e6);
    original.prepare(&WorldDesc::default(), &BodyDesc::default()).unwrap();
    let bytes = original.cook();
    let loaded = Asset::from_cooked(&bytes, &[]).unwrap();
    assert!(loaded.cook() == bytes && loaded.mesh() == original.mesh());

    let with_its_factors = loaded.memory_bytes();
    assert!(tumble(&loaded, STEP) == tumble(&original, STEP));
    assert_eq!(loaded.memory_bytes(), with_its_factors);
    assert!(tumble(&loaded, 0.01) == tumble(&build(1e6), 0.01));
    assert!(
        tumble(&Asset::from_cooked(&bytes, &[material(2e5, 0.4)]).unwrap(), STEP)
            == tumble(&build(2e5), STEP)
    );
}

#[test]
fn file_of_version_1_opens_whole() {
    // A material that differs at all has its factors built anew, which checks the stored ones.
    let [asset, rebuilt] = [&[][..], &[material(1e7 + 1.0, 0.3)]]
        .map(|materials| Asset::from_cooked(VERSION_1, materials).unwrap());
    let skin = asset.skin().unwrap();
    assert_eq!(
        (asset.mesh().hexes().len(), asset.materials(), asset.bone_count()),
        (6, &[material(1e7, 0.3)][..], 1)
    );
    assert_eq!(
        (skin.triangles().len(), skin.uvs()[7], skin.paint()[7], skin.bone_weights()[7].weights[0]),
        (12, [0.25, 0.75], 0.125, 1.0)
    );
    assert_relative_eq!(asset.mass(), 100.0, max_relative = 0.15);
    for (found, expected) in tumble(&asset, STEP).1.iter().zip(tumble(&rebuilt, STEP).1) {
        assert_relative_eq!(found.position, expected.position, epsilon = 1e-3);
    }
    for (found, &rest) in tumble(&asset, STEP).1.iter().zip(skin.positions()) {
        assert_relative_eq!(found.position, Vector::from(rest) + Vector::y() * 0.1, epsilon = 0.05);
    }
}

/// A unit cube of six tets of muscle, which has all that version 2 added.
fn muscle() -> Asset {
    let mut flesh = material(1e6, 0.0);
    (flesh.model, flesh.strain_limit, flesh.fibre.young) = (sinew::MaterialModel::Spline, Some(0.9), 3e6);
    flesh.curve = sinew::Curve::new(&[[0.5, -0.5], [2.0, 3.0]]).unwrap();
    let desc = with(|desc: &mut AssetDesc| {
        (desc.materials, desc.fibres) = (vec![flesh], vec![[0.0, 1.0, 0.0]; 6]);
        (desc.gauss_points, desc.nodal_volume, desc.hourglass) = (true, true, 2.0);
    });
    let asset = Asset::new(cube_mesh(sinew::ElementKind::Tet, 1), &desc).unwrap();
    asset.prepare(&WorldDesc::default(), &BodyDesc::default()).unwrap();
    asset
}

#[test]
fn file_of_version_2_opens_whole() {
    for bytes in [VERSION_2, &muscle().cook()] {
        let asset = Asset::from_cooked(bytes, &[]).unwrap();
        assert_eq!(asset.materials(), muscle().materials());
        let mut scene = Scene::new(asset, &WorldDesc::default(), &BodyDesc::default());
        // Only an asset with the same elements and fibres is a variant.
        scene.world.reconfigure_body(scene.body, &muscle(), &BodyDesc::default()).unwrap();
        scene.world.set_activation(scene.body, &[1.0]).unwrap();
        let positions = scene.weightless().run(100).positions();
        assert_relative_eq!((positions[2] - positions[0]).norm(), 1.0 - 0.75 * 0.3, epsilon = 1e-3);
    }
}

#[test]
fn every_cut_and_every_flipped_bit_is_refused() {
    for at in 0..VERSION_1.len() {
        let mut flipped = VERSION_1.to_vec();
        flipped[at] ^= 1 << (at % 8);
        for bytes in [&VERSION_1[..at], &flipped] {
            let error = Asset::from_cooked(bytes, &[]).unwrap_err();
            assert!(error.kind() == ErrorKind::Format && error.to_string().contains("byte"), "{error}");
        }
    }
}

#[test]
fn file_from_a_newer_release_says_so() {
    let mut newer = VERSION_1.to_vec();
    newer[8] = 200;
    assert!(Asset::from_cooked(&newer, &[]).unwrap_err().to_string().contains("version 200 is unknown"));
}

#[test]
fn damage_behind_a_matching_checksum_is_refused_or_harmless() {
    let (mut random, mut refused) = (fastrand::Rng::with_seed(8), 0);
    for file in [VERSION_1, VERSION_1, VERSION_2].repeat(2000) {
        let mut bytes = file.to_vec();
        // Most of the structure is at the front, and most of the rest is the factors' numbers.
        let reach = if random.bool() { bytes.len().min(4000) } else { bytes.len() };
        bytes[random.usize(24..reach)] = [0, 1, 0x7f, 0xff, random.u8(..)][random.usize(..5)];
        let checksum = crc32fast::hash(&bytes[24..]);
        bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
        let mut world = World::new(&WorldDesc::default()).unwrap();
        let Ok(body) =
            Asset::from_cooked(&bytes, &[]).and_then(|asset| world.add_body(&asset, &BodyDesc::default()))
        else {
            refused += 1;
            continue;
        };
        drop(world.set_bones(body, &[[[1.0; 4]; 3]]));
        world.step();
        drop(world.write_skin(body, &SkinLayout::default(), &mut [0; 96]));
        assert!(world.positions(body).unwrap().flatten().all(f64::is_finite));
    }
    assert!(refused > 400);
}

#[test]
fn saving_replaces_a_file_whole_and_a_failure_names_it_and_leaves_nothing() {
    let (folder, asset) = (tempfile::tempdir().unwrap(), small_asset());
    let path = folder.path().join("légère.sinew");
    std::fs::write(&path, "old").unwrap();
    assert!(Asset::load(&path, &[]).unwrap_err().to_string().contains("légère.sinew: byte 0"));
    asset.save(&path).unwrap();
    assert!(Asset::load(&path, &[]).unwrap().cook() == asset.cook());
    for bad in [folder.path().join("missing/a.sinew"), folder.path().to_owned()] {
        assert_eq!(asset.save(bad).unwrap_err().kind(), ErrorKind::Io);
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}
