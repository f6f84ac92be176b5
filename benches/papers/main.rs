//! Repeats the papers' experiments, and measures the solvers and materials against each other.
//!
//! `cargo bench --bench papers -- [MESH.veg] [NAME...]` prints the tables of docs/papers.md and docs/choosing.md, and
//! writes their plots to `target/papers`. The mesh is pinned by the `.bou` file beside it. Names pick experiments.

mod convergence;
mod costs;
mod elements;
mod plot;
mod position_based;
mod specimen;

use std::path::PathBuf;

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn main() -> Outcome {
    let arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let (meshes, names): (Vec<_>, Vec<_>) = arguments.partition(|argument| argument.contains('.'));
    let mesh = PathBuf::from(
        meshes
            .first()
            .map_or(concat!(env!("CARGO_MANIFEST_DIR"), "/samples/assets/arch.veg"), String::as_str),
    );
    let experiments: [(&str, &dyn Fn() -> Outcome); 8] = [
        ("convergence", &|| convergence::run(&mesh)),
        ("volume", &position_based::volume),
        ("scramble", &position_based::scramble),
        ("scaling", &position_based::scaling),
        ("locking", &elements::locking),
        ("hourglass", &elements::hourglass),
        ("solvers", &costs::solvers),
        ("materials", &costs::materials),
    ];
    let known = experiments.map(|(name, _)| name);
    if let Some(name) = names.iter().find(|name| !known.contains(&name.as_str())) {
        return Err(format!("no experiment is named {name}: there are {}", known.join(", ")).into());
    }
    for (name, run) in
        experiments.iter().filter(|(name, _)| names.is_empty() || names.iter().any(|it| it == name))
    {
        println!("\n## {name}\n");
        run()?;
    }
    Ok(())
}
