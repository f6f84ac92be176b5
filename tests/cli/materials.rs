//! Each material model and its own keys, in a scene and in a cooked file.

use approx::assert_relative_eq;

use crate::meshes::OCTAHEDRON;
use crate::{BAR, Folder, TWO_TETS, WEIGHTLESS, run};

/// The stretch of a bar of 1 MPa under an end load of `stress` MPa.
fn stretch(material: &str, stress: f64) -> f64 {
    let force = format!("force = [{{ value = [{}, 0, 0], min = [1, 0, 0], max = [1, 1, 1] }}]", 4e4 * stress);
    let keys = format!("material = {{ poisson = 0, {material} }}\nsolver = 'static'\n{force}");
    1.0 + run(&format!("frames = 1\n{WEIGHTLESS}{BAR}{keys}")).tip(1).x
}

#[test]
fn bar_is_half_as_long_again_under_the_stress_that_its_model_gives_for_that() {
    for (material, stress) in [
        ("model = 'corotated'", 0.5),
        ("model = 'linear'", 0.5),
        ("model = 'arap'", 0.5),
        ("model = 'stvk'", 1.5 * (1.5 * 1.5 - 1.0) / 2.0),
        ("model = 'neo-hookean'", (1.5 - 1.0 / 1.5) / 2.0),
        ("model = 'mooney-rivlin', second_invariant = 0", (1.5 - 1.0 / 1.5) / 2.0),
        ("model = 'polynomial', stiffening = 4", 0.5 * (1.0 + 4.0 * 0.25)),
        ("model = 'spline', curve = [[1.3, 0.1], [1.5, 0.7]]", 0.7),
        ("strain_limit = 0.49", 0.49 + 50.0 * 0.01),
        ("fibre = { young = 2e6 }", 3.0 * 0.5),
        ("fibre = { young = 2e6, direction = [0, 1, 0] }", 0.5),
    ] {
        let stretch = stretch(material, stress);
        assert!((stretch - 1.5).abs() < 0.002, "{material}: {stretch}");
    }
}

/// It is `μ/2 (Σ σᵢ² − 3) − μ (J − 1) + (λ + μ)/2 (J − 1)²`, where `μ` and `λ` are both 1 MPa.
#[test]
fn stable_neo_hookean_bar_stores_the_energy_of_its_formula() {
    let keys = "material = { model = 'stable-neo-hookean', young = 2.5e6, poisson = 0.25 }\n\
        start = { scale = [1.5, 1.2, 1] }";
    let energy = run(&format!("frames = 0\n{BAR}{keys}")).number("/bodies/0/energy/elastic");
    let (squares, swelling) = (1.5 * 1.5 + 1.2 * 1.2 - 2.0, 1.5 * 1.2 - 1.0);
    assert_relative_eq!(
        energy,
        0.04e6 * (squares / 2.0 - swelling + swelling * swelling),
        max_relative = 1e-4
    );
}

#[test]
fn cooked_file_keeps_its_model_elements_and_fibres() {
    let folder = Folder::new().with("gem.obj", OCTAHEDRON).with("two.veg", TWO_TETS);
    let mut folder = folder.with("fibres.txt", "# low, and then high\n0 1 0\n\n1, 0, -1\n");
    for (mesh, flags, shape, material) in [
        ("gem.obj", "--voxels 3 --gauss-points", "voxels = 3\ngauss_points = true", ""),
        ("gem.obj", "--voxels 3 --hourglass 5", "voxels = 3\nhourglass = 5", ""),
        ("two.veg", "--nodal-volume", "nodal_volume = true", ""),
        ("two.veg", "--strain-limit 0.05", "", "strain_limit = 0.05"),
        ("two.veg", "--model polynomial --stiffening 3", "", "model = 'polynomial', stiffening = 3"),
        (
            "two.veg",
            "--model spline --curve 1.1:0.05,1.5:1",
            "",
            "model = 'spline', curve = [[1.1, 0.05], [1.5, 1]]",
        ),
        (
            "two.veg",
            "--model mooney-rivlin --second-invariant 0.4",
            "",
            "model = 'mooney-rivlin', second_invariant = 0.4",
        ),
        (
            "two.veg",
            "--fibre-young 1e5 --fibre-direction -1,1,0 --fibre-contraction 0.5",
            "",
            "fibre = { young = 1e5, direction = [-1, 1, 0], contraction = 0.5 }",
        ),
        (
            "two.veg",
            "--fibre-young 1e5 --fibres fibres.txt",
            "fibres = 'fibres.txt'",
            "fibre = { young = 1e5 }",
        ),
    ] {
        folder.succeed(&format!("cook {mesh} --material fat {flags} -o cooked.sinew"));
        let comma = if material.is_empty() { "" } else { "," };
        let mut body =
            "frames = 5\n[[body]]\nstart = { scale = [1.3, 1, 0.9] }\nspin = [1, 2, 0]\n".to_owned();
        body += if material.contains("fibre") { "activation = [{ value = 1 }]\n" } else { "" };
        let direct =
            format!("{body}mesh = '{mesh}'\n{shape}\nmaterial = {{ name = 'fat'{comma} {material} }}");
        folder =
            folder.with("direct.toml", direct).with("cooked.toml", format!("{body}mesh = 'cooked.sinew'"));
        assert!(folder.run("cooked.toml").trace == folder.run("direct.toml").trace, "{flags}");
    }
}

#[test]
fn info_gives_a_cooked_files_model() {
    let folder = Folder::new().with("two.veg", TWO_TETS);
    folder.succeed("cook two.veg --model spline --curve 1.5:2 --strain-limit 0.7 -o two.sinew");
    folder.prints("info two.sinew", &["model = spline", "curve = [[1.5, 2.0]]", "strain_limit = 0.7"]);
}

#[test]
fn file_that_is_cooked_for_a_solver_needs_no_factor_with_it() {
    let folder = Folder::new().with("two.veg", TWO_TETS);
    let folder = folder.with("scene.toml", "frames = 1\n[[body]]\nmesh = 'two.sinew'\nsolver = 'projective'");
    for (flags, builds) in [("--solver projective", false), ("--integrator euler", true)] {
        folder.succeed(&format!("cook two.veg {flags} -o two.sinew"));
        let log = folder.command("run scene.toml --verbose").output().unwrap().stderr;
        assert_eq!(String::from_utf8(log).unwrap().contains("built a factor"), builds, "{flags}");
    }
}
