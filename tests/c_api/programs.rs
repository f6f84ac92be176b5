//! The header under strict compilers, the libraries' symbols, and the C programs' results.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use nalgebra::{Matrix3x4, Vector3};
use sinew::{
    Asset, AssetDesc, BodyDesc, BoneWeights, ElementKind, Material, Mesh, SurfaceMesh, VolumeMesh, World,
    WorldDesc, read_pins,
};

use crate::toolchain::{Library, Program, compiler, run};
use crate::{header, in_repository, read};

const GRAVITY: f64 = 9.81;

#[test]
fn header_compiles_as_c99_and_cpp11_with_no_implicit_padding() {
    for (variable, default, language, standard) in [("CC", "cc", "c", "c99"), ("CXX", "c++", "c++", "c++11")]
    {
        let flags = ["-x", language, &format!("-std={standard}"), "-Wpadded", "-fsyntax-only"];
        run(compiler(variable, default).args(flags).arg(in_repository("include/sinew.h")));
    }
}

#[test]
fn cpp_links_and_runs() {
    let mut compiler = compiler("CXX", "c++");
    run(&mut Program::build(compiler.arg("-std=c++11"), &["tests/c/linkage.cpp"], Library::Shared, &[])
        .command());
}

#[test]
fn shared_library_exports_the_headers_functions_and_nothing_else() {
    let table = run(Command::new("nm").args(["-D", "--defined-only", "-P"]).arg(Library::Shared.path()));
    let exported: BTreeSet<_> = table.lines().map(|row| row.split(' ').next().unwrap().to_owned()).collect();
    assert_eq!(exported, header::functions());
}

#[test]
fn c_tests_pass() {
    let names = "main volumes surfaces files assets skins cooking physics shapes colliders sleep rigids \
                 attachments events queries bad_input bad_contact_input settings solvers hooks host thin \
                 reduced joints ragdolls";
    let sources: Vec<_> = names.split(' ').map(|name| format!("tests/c/{name}.c")).collect();
    let program = Program::c(&sources.iter().map(String::as_str).collect::<Vec<_>>(), Library::Shared, &[]);
    let folder = tempfile::tempdir().unwrap();
    run(program.command().arg(folder.path()).current_dir(in_repository("samples/assets")));
}

#[test]
fn steady_frames_allocate_nothing() {
    let wrap = "-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=posix_memalign";
    run(&mut Program::c(&["tests/c/allocations.c"], Library::Static, &[wrap]).command());
}

#[test]
fn hello_beam_sags_as_beam_theory_predicts() {
    let (length, thickness, young, density) = (1.0_f64, 0.1_f64, 2e7, 1000.0);
    let expected = 1.5 * density * GRAVITY * length.powi(4) / (young * thickness.powi(2));
    for library in Library::BOTH {
        let printed = run(&mut Program::c(&["samples/c/hello.c"], library, &[]).command());
        assert_relative_eq!(number_after("sags by", &printed), expected, max_relative = 0.03);
    }
}

#[test]
fn pinned_mesh_stretches_a_bar_by_hookes_law_and_moves_the_arch_as_rust_does() {
    let (length, young, density) = (2.0, 1e7, 1000.0);
    let folder = tempfile::tempdir().unwrap();
    let bar = write_hanging_bar(folder.path(), length, young, density);
    let arch = ["veg", "bou"].map(|extension| in_repository("samples/assets/arch").with_extension(extension));
    let (crown, sag) = largest_displacement(&arch);

    for library in Library::BOTH {
        let program = Program::c(&["samples/c/pinned_mesh.c"], library, &[]);
        let stretch = number_after("displacement:", &run(program.command().args(&bar)));
        assert_relative_eq!(
            stretch,
            density * GRAVITY * length * length / (2.0 * young),
            max_relative = 0.01
        );

        let printed = run(program.command().args(&arch));
        assert_relative_eq!(number_after("displacement:", &printed), sag, max_relative = 1e-3);
        assert_eq!(number_after("at node", &printed), crown as f64);
        assert!(number_after("per step:", &printed) > 0.0);

        let refused = program.command().arg("missing.veg").arg(&arch[1]).output().unwrap();
        assert_eq!(refused.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&refused.stderr).contains("missing.veg: cannot be read"));
    }
}

#[test]
fn skinned_creature_weighs_what_its_surface_holds_and_hops_with_its_bones() {
    let path = in_repository("samples/assets/creature.glb");
    let Mesh::Surface(surface) = Mesh::read(&path).unwrap() else { panic!("the creature is a surface") };
    let program = Program::c(&["samples/c/skinned.c"], Library::Shared, &[]);
    let printed = run(program.command().arg(path));

    let mass = Material::named("fat").unwrap().density * surface.volume().unwrap();
    assert_relative_eq!(number_after("mass:", &printed), mass, max_relative = 0.03);
    assert_eq!(number_after("vertices:", &printed), surface.positions().len() as f64);
    let (rise, speed) = keyframed_rise_and_speed(&surface);
    assert_relative_eq!(number_after("rises by", &printed), rise, max_relative = 0.2);
    let fastest = number_after("fastest vertex:", &printed);
    assert!((0.8 * speed..4.0 * speed).contains(&fastest), "{fastest} m/s against the bones' {speed}");
}

#[test]
fn contacts_jelly_rides_the_tray_into_the_trigger_and_hangs_from_its_grab() {
    let (tray_speed, gap, side, weight, stiffness) = (0.5, 0.5, 0.2, 8.0 * GRAVITY, 2000.0);
    let printed = run(&mut Program::c(&["samples/c/contacts.c"], Library::Shared, &[]).command());
    let fall = (2.0 * 0.05 / GRAVITY).sqrt();
    assert_abs_diff_eq!(number_after("lands at", &printed), fall, epsilon = 0.03);
    assert_abs_diff_eq!(number_after("enters the gate at", &printed), 1.0 + gap / tray_speed, epsilon = 0.08);
    assert_relative_eq!(number_after("The tray bears", &printed), weight, max_relative = 0.01);
    assert_abs_diff_eq!(number_after("a height of", &printed), side, epsilon = 0.005);
    assert_relative_eq!(number_after("It hangs", &printed), weight / stiffness, max_relative = 0.02);
}

#[test]
fn muscle_lifts_its_arm_while_the_shoulder_bears_the_same_weight() {
    let printed = run(&mut Program::c(&["samples/c/muscle.c"], Library::Shared, &[]).command());
    let heights: Vec<_> = printed.lines().map(|line| number_after("raised by", line)).collect();
    assert!(heights.len() == 3 && heights.is_sorted() && heights[0] < 0.0 && heights[2] > 0.1, "{printed}");
    for line in printed.lines() {
        assert_relative_eq!(number_after("bears", line), 4.0 * GRAVITY, max_relative = 0.02);
    }
}

#[test]
fn ragdoll_leaves_its_walk_at_the_same_pace_and_falls_downstairs_in_one_piece() {
    let (pace, landing, belly_corner) = (1.5, 1.6, 0.29);
    let printed = run(&mut Program::c(&["samples/c/ragdoll.c"], Library::Shared, &[]).command());
    assert_relative_eq!(number_after("released at", &printed), pace, max_relative = 0.02);
    assert!((1.0..4.0).contains(&number_after("at x =", &printed)), "{printed}");
    assert!((0.12..landing / 2.0).contains(&number_after("and y =", &printed)), "{printed}");
    assert_abs_diff_eq!(number_after("reaches", &printed), belly_corner, epsilon = 0.03);
    assert!(number_after("parted by", &printed) < 0.02, "{printed}");
}

#[test]
fn flag_streams_in_the_wind_and_its_cut_end_blows_away() {
    let printed = run(&mut Program::c(&["samples/c/flag.c"], Library::Shared, &[]).command());
    assert!((0.2..0.31).contains(&number_after("streams to x =", &printed)), "{printed}");
    assert_relative_eq!(number_after("A piece of", &printed), 0.4 * 0.6 * 0.1, max_relative = 1e-3);
    assert!(number_after("has blown to x =", &printed) > 3.0, "{printed}");
}

#[test]
fn forest_leans_with_the_wind_at_three_levels_of_detail() {
    let folder = tempfile::tempdir().unwrap();
    let (plant, frame) = (in_repository("samples/assets/plant.obj"), folder.path().join("forest.obj"));
    let program = Program::c(&["samples/c/forest.c"], Library::Shared, &[]);
    let printed = run(program.command().arg(&plant).arg("30").arg(&frame));

    let levels: Vec<_> = printed.lines().filter(|line| line.starts_with("with ")).collect();
    let column = |label: &str| -> Vec<f64> { levels.iter().map(|line| number_after(label, line)).collect() };
    assert_eq!(column("with"), [12.0, 6.0, 3.0]);
    assert_eq!(column("modes:").iter().sum::<f64>(), 1000.0);
    let leans = column("lean by");
    assert!(leans.iter().rev().is_sorted() && leans[2] > 0.005, "fewer modes are stiffer: {printed}");
    assert!(number_after("per plant and step:", &printed) > 0.0);
    assert!((1.0..25.0).contains(&number_after("memory per plant:", &printed)), "{printed}");

    let count = |path: &Path| {
        std::fs::read_to_string(path).unwrap().lines().filter(|line| line.starts_with("v ")).count()
    };
    assert_eq!(count(&frame), 1000 * count(&plant));
}

#[test]
fn haptics_probe_feels_the_force_of_beam_theory_and_the_other_thread_draws_the_bend() {
    let (length, height, width, young, lever, depth) = (0.2, 0.01_f64, 0.02, 2e8, 0.18_f64, 0.005);
    let rigidity = young * width * height.powi(3) / 12.0;
    let (force, tip) =
        (3.0 * rigidity * depth / lever.powi(3), depth * (3.0 * length - lever) / (2.0 * lever));
    let program = Program::c(&["samples/c/haptics.c"], Library::Shared, &[]);
    let printed = run(program.command().arg("--unpaced"));
    assert_relative_eq!(number_after("steady force:", &printed), force, max_relative = 0.01);
    assert_relative_eq!(1e-3 * number_after("down by", &printed), tip, max_relative = 0.01);
    assert!(number_after("rate:", &printed) > 0.0 && number_after("worst step:", &printed) > 0.0);
}

#[test]
fn glsl_and_hlsl_deform_a_plant_as_the_library_does() {
    let folder = tempfile::tempdir().unwrap();
    let [desktop, spirv] = ["desktop.vert", "hlsl.spv"].map(|name| folder.path().join(name));
    let include = read("bindings/shaders/sinew_reduced.glsl");
    let glsl = read("tests/c/deform.vert").replace("#include \"sinew_reduced.glsl\"", &include);
    std::fs::write(&desktop, glsl.replace("#version 300 es", "#version 330 core")).unwrap();
    run(Command::new("glslangValidator").arg(&desktop));

    let flags = "-D -V -S vert -e main --auto-map-bindings -Ibindings/shaders tests/c/deform.hlsl -o";
    run(Command::new("glslangValidator").args(flags.split(' ')).arg(&spirv).current_dir(in_repository("")));
    let translated = run(Command::new("spirv-cross").arg(&spirv).args(["--es", "--version", "300"]));

    let mut compiler = compiler("CC", "cc");
    let libraries = ["-lEGL", "-lGLESv2"];
    let program =
        Program::build(compiler.arg("-std=c99"), &["tests/c/shaders.c"], Library::Shared, &libraries);
    for shader in [glsl, translated] {
        let plant = in_repository("samples/assets/plant.obj");
        run(program.command().arg(plant).arg(shader).env("LIBGL_ALWAYS_SOFTWARE", "1"));
    }
}

/// The sample asserts its own physics.
#[test]
fn bullet_crate_rests_on_a_cushion_and_a_ball_topples_a_stack() {
    let bullet = |flag| run(Command::new("pkg-config").args([flag, "bullet"])).replace("-I/", "-isystem/");
    let mut compiler = compiler("CXX", "c++");
    compiler.arg("-std=c++17").args(bullet("--cflags").split_whitespace());
    let libraries = bullet("--libs");
    let libraries: Vec<_> = libraries.split_whitespace().collect();
    let program = Program::build(&mut compiler, &["samples/cpp/bullet.cpp"], Library::Shared, &libraries);
    run(&mut program.command());
    assert!(run(program.command().arg("--positions")).lines().any(|line| line.starts_with("points stack ")));
}

/// How high the first animation lifts the lowest vertex, and the highest speed of any, with no physics.
fn keyframed_rise_and_speed(surface: &SurfaceMesh) -> (f64, f64) {
    let skinned = |frame: u32| -> Vec<Vector3<f64>> {
        let pose = surface.skeleton().unwrap().pose(0, f64::from(frame) / 60.0).unwrap();
        let matrix = |bone: u16| Matrix3x4::from_row_slice(pose[usize::from(bone)].as_flattened());
        let blend = |(&rest, BoneWeights { bones, weights }): (&[f64; 3], &BoneWeights)| {
            let rest = Vector3::from(rest).push(1.0);
            bones.iter().zip(weights).map(|(&bone, &weight)| matrix(bone) * rest * f64::from(weight)).sum()
        };
        surface.positions().iter().zip(surface.bone_weights()).map(blend).collect()
    };
    let frames: Vec<_> = (0..=60).map(skinned).collect();
    let lowest = frames.iter().map(|frame| frame.iter().map(|at| at.y).fold(f64::INFINITY, f64::min));
    let moves = frames.windows(2).flat_map(|pair| pair[0].iter().zip(&pair[1]).map(|(a, b)| (a - b).norm()));
    (lowest.fold(0.0, f64::max), 60.0 * moves.fold(0.0, f64::max))
}

/// Writes a Vega mesh, and a pin file that holds its top. The paths are not ASCII.
fn write_hanging_bar(folder: &Path, length: f64, young: f64, density: f64) -> [PathBuf; 2] {
    let mesh = VolumeMesh::cuboid([0.2, length, 0.2], [2, 20, 2], ElementKind::Hex).unwrap();
    let (nodes, hexes) = (mesh.nodes(), mesh.hexes());
    let mut text = format!("*VERTICES\n{} 3 0 0\n", nodes.len());
    text.extend((1..).zip(nodes).map(|(number, [x, y, z])| format!("{number} {x} {y} {z}\n")));
    text += &format!("*ELEMENTS\nCUBIC\n{} 8 0\n", hexes.len());
    let corners = |hex: &[u32; 8]| hex.map(|node| (node + 1).to_string()).join(" ");
    text.extend((1..).zip(hexes).map(|(number, hex)| format!("{number} {}\n", corners(hex))));
    text += &format!("*MATERIAL bar\nENU, {density}, {young}, 0\n*REGION\nallElements, bar\n");
    let top = (1..).zip(nodes).filter(|(_, node)| node[1] == length);

    let paths = ["stäb.veg", "stäb.bou"].map(|name| folder.join(name));
    std::fs::write(&paths[0], text).unwrap();
    std::fs::write(&paths[1], top.map(|(number, _)| format!("{number},")).collect::<String>()).unwrap();
    paths
}

/// What `pinned_mesh` does by default, through the Rust API.
fn largest_displacement([mesh, pins]: &[PathBuf; 2]) -> (usize, f64) {
    let asset = Asset::new(Mesh::read(mesh).unwrap(), &AssetDesc::default()).unwrap();
    let mut world = World::new(&WorldDesc::default()).unwrap();
    let mut desc = BodyDesc::default();
    (desc.pins, desc.damping.mass) = (read_pins(pins).unwrap(), 3.0);
    let body = world.add_body(&asset, &desc).unwrap();
    (0..600).for_each(|_| world.step());
    let pairs = world.positions(body).unwrap().zip(asset.mesh().nodes());
    let distances =
        pairs.map(|(now, rest)| (0..3).map(|axis| (now[axis] - rest[axis]).powi(2)).sum::<f64>().sqrt());
    distances.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
}

fn number_after(label: &str, printed: &str) -> f64 {
    let word = printed.split_once(label).and_then(|(_, rest)| rest.split_whitespace().next());
    word.and_then(|word| word.parse().ok())
        .unwrap_or_else(|| panic!("no number after {label:?} in: {printed}"))
}
