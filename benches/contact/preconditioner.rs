//! Lewin's figure 5.4: a cubic metre of steel meets the ground at 10 m/s, on springs of a given stiffness.
//!
//! One backward Euler step is solved by plain conjugate gradients, with each of three preconditioners.

use nalgebra::{DVector, Matrix3};

use crate::Result;
use crate::element::RestElements;
use crate::linalg::{Analysis, Pattern};
use crate::material::Material;
use crate::math::{Field, Pack};
use crate::mesh::{ElementKind, VolumeMesh};

type Column = DVector<f64>;

const CELLS: u32 = 8;
const STEP: f64 = 1.0 / 60.0;
const SPEED: f64 = 10.0;
const TOLERANCE: f64 = 1e-6;
const MAX_ITERATIONS: usize = 10_000;

/// Returns the solution and the count of iterations.
fn solve(
    multiply: impl Fn(&Column) -> Column,
    load: &Column,
    mut precondition: impl FnMut(&Column) -> Column,
) -> (Column, usize) {
    let (mut solution, mut residual, mut search) = (load * 0.0, load.clone(), precondition(load));
    for iteration in 1..MAX_ITERATIONS {
        let product = multiply(&search);
        let length = residual.dot(&search) / search.dot(&product);
        (solution, residual) = (solution + &search * length, residual - &product * length);
        if residual.norm() <= TOLERANCE * load.norm() {
            return (solution, iteration);
        }
        // This form bears a preconditioner that rounds to f32.
        let next = precondition(&residual);
        search = &next - &search * (next.dot(&product) / search.dot(&product));
    }
    (solution, MAX_ITERATIONS)
}

pub fn run() -> Result<()> {
    let mesh = VolumeMesh::cuboid([1.0; 3], [CELLS; 3], ElementKind::Hex)?;
    let (elements, count) = (
        RestElements::new(&mesh, &[Material::new(2e11, 0.3, 8050.0)?], &Default::default()),
        mesh.nodes().len(),
    );
    let inertias: Vec<f64> = elements.node_sums().masses.iter().map(|mass| mass / (STEP * STEP)).collect();
    let corner_pairs = || (0..64).map(|pair| (pair / 8, pair % 8));
    let elastic = elements
        .hexes
        .iter()
        .flat_map(|hex| corner_pairs().map(|(i, j)| (hex.nodes[i], hex.nodes[j], hex.stiffness(i, j))));
    let blocks: Vec<_> = elastic
        .chain((0..).zip(&inertias).map(|(node, &own)| (node, node, Matrix3::identity() * own)))
        .collect();

    let pattern = Pattern::new(&elements.neighbours(), &(0..count as u32).collect::<Vec<_>>(), None);
    let factor = Analysis::<3>::new(pattern)?
        .factorize(|matrix| blocks.iter().for_each(|&(i, j, block)| matrix.add(i, j, || block)))?;
    let mut scratch = vec![Pack::default(); factor.scratch_length()];
    let mut with_factor = |residual: &Column| {
        let mut field = Field::from_fn(count, |node| residual.fixed_rows::<3>(3 * node).into());
        factor.solve(&mut field, &mut scratch);
        Column::from_fn(3 * count, |row, _| field.get(row / 3)[row % 3])
    };
    let load = Column::from_fn(
        3 * count,
        |row, _| if row % 3 == 1 { -inertias[row / 3] * SPEED * STEP } else { 0.0 },
    );
    let on_ground =
        Column::from_fn(3 * count, |row, _| f64::from(row % 3 == 1 && mesh.nodes()[row / 3][1] == 0.0));
    let mut diagonal = Column::zeros(3 * count);
    for (i, _, block) in blocks.iter().filter(|(i, j, _)| i == j) {
        diagonal.fixed_rows_mut::<3>(3 * *i as usize).axpy(1.0, &block.diagonal(), 1.0);
    }

    println!(
        "Steel cube of {} hexes at {SPEED} m/s: iterations to a residual of {TOLERANCE:e}",
        elements.hexes.len()
    );
    println!("{:>12}{:>12}{:>8}{:>10}{:>8}", "spring N/m", "depth mm", "none", "diagonal", "factor");
    for exponent in 4..=12 {
        let springs = &on_ground * 10_f64.powi(exponent);
        let multiply = |column: &Column| {
            let mut product = springs.component_mul(column);
            for (i, j, block) in &blocks {
                product.fixed_rows_mut::<3>(3 * *i as usize).gemv(
                    1.0,
                    block,
                    &column.fixed_rows::<3>(3 * *j as usize),
                    1.0,
                );
            }
            product
        };
        let (_, plain) = solve(multiply, &load, Column::clone);
        let (_, scaled) = solve(multiply, &load, |residual| residual.component_div(&(&diagonal + &springs)));
        let (solution, factored) = solve(multiply, &load, &mut with_factor);
        let depth = -1e3 * solution.component_mul(&on_ground).min();
        println!("{:>12}{depth:>12.4}{plain:>8}{scaled:>10}{factored:>8}", format!("1e{exponent}"));
    }
    Ok(())
}
