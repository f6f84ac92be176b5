//! Times the three rotation methods alone, on elements that turn and strain a little between calls.
//!
//! Run it with `cargo bench --bench rotations`. The kernels are private, so their source is compiled in.

#[allow(dead_code)]
#[path = "../src/heap.rs"]
mod heap;
#[allow(dead_code, unused_imports, clippy::wrong_self_convention)]
#[path = "../src/math/mod.rs"]
mod math;

use std::hint::black_box;
use std::time::Instant;

use math::{LANES, Mat3, Matrix, Pack, Quat, Rotation, RotationMethod, Vector, rotation, vectorize};

/// As many elements as the benchmark beam has.
const BATCHES: usize = 810;
/// About the most that an element of that beam turns in one step, in rad.
const TURN: f64 = 0.04;
const STRAIN: f64 = 0.1;
const ROUNDS: usize = 500;

type Gradients = Vec<[[Pack; 3]; 3]>;

/// Displacement gradients for two moments, between which every element turns by `TURN`.
fn two_moments() -> [Gradients; 2] {
    let mut random = fastrand::Rng::with_seed(1);
    let mut noise = move || 2.0 * random.f64() - 1.0;
    let mut moments = [(); 2].map(|()| vec![<[[Pack; 3]; 3]>::default(); BATCHES]);
    for element in 0..BATCHES * LANES {
        let start = Rotation::new(Vector::from_fn(|_, _| noise()));
        let turn = Rotation::new(Vector::from_fn(|_, _| noise()).normalize() * TURN);
        for (moment, rotation) in moments.iter_mut().zip([start, turn * start]) {
            let stretch = Matrix::identity() + Matrix::from_fn(|_, _| STRAIN * noise()).symmetric_part();
            let h = rotation.to_rotation_matrix() * stretch - Matrix::identity();
            Pack::set_lane(moment[element / LANES].as_flattened_mut(), element % LANES, h.as_slice());
        }
    }
    moments
}

fn find_all(method: RotationMethod, gradients: &Gradients, rotations: &mut [[Pack; 4]]) {
    vectorize!(simd => {
        for (h, tracked) in gradients.iter().zip(rotations) {
            rotation::find(method, Mat3::load(simd, h), Quat::load(simd, tracked)).store(tracked);
        }
    });
}

fn main() {
    let (moments, methods) =
        (two_moments(), [RotationMethod::Spin, RotationMethod::Polar, RotationMethod::Svd]);
    let mut rotations = vec![[0.0, 0.0, 0.0, 1.0].map(|part| Pack([part; LANES])); BATCHES];
    find_all(RotationMethod::Svd, &moments[1], &mut rotations);
    let mut best = [f64::INFINITY; 3];
    for _ in 0..ROUNDS {
        for (method, best) in methods.into_iter().zip(&mut best) {
            let start = Instant::now();
            moments.iter().for_each(|moment| find_all(black_box(method), moment, black_box(&mut rotations)));
            *best = best.min(start.elapsed().as_secs_f64() * 1e9 / (2 * BATCHES * LANES) as f64);
        }
    }
    println!("Best of {ROUNDS} rounds, on {}", math::instruction_set());
    for (method, time) in methods.into_iter().zip(best) {
        println!(
            "{:<6}{time:>7.2} ns an element,{:>6.2} times as fast as the SVD",
            format!("{method:?}"),
            best[2] / time
        );
    }
}
