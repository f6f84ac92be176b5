//! Optimised cubature: the few points and weights whose forces best match those of all the elements.
//!
//! The poses are equilibria under random loads, since a random `q` only stretches the body and says little of its bending.
//! An error is measured as the root of the energy that it would store in its pose, against that of the true force.

use crate::element::{Cubature, History, Memory, Point, Rotations, Settings};
use crate::error::Result;
use crate::limits::MAX_CUBATURE_POINTS;
use crate::linalg::{LeastSquares, dense};
use crate::math::{LANES, Pack, RotationMethod};
use crate::reduced::{Basis, Source};
use crate::tasks::Crew;

/// The points are chosen from so many, which also stand in for the mesh while the poses are found.
const CANDIDATES: usize = 2048;
const POINTS_AT_ONCE: usize = 512;
/// Fewer would fit the poses that they were trained on, and no others.
const LEAST_POINTS_PER_MODE: usize = 2;
const POINTS_PER_MODE: usize = 24;
/// How many poses are trained on for each mode, at least and at most, and how many more are kept for the test.
const POSES_PER_MODE: usize = 8;
const POSES: [usize; 2] = [96, 200];
const TEST_POSES: usize = 40;
const MOST_EXAMPLES: usize = 48;
/// The RMS displacement gradient, and the RMS strain, that the greatest loads would give the linear model.
const GREATEST_SLOPE: f64 = 0.9;
const GREATEST_STRAIN: f64 = 0.15;
const RELAXATIONS: usize = 10;

struct Trainer<'a> {
    source: &'a Source<'a>,
    basis: &'a Basis,
    hourglass: &'a [f64],
    candidates: Cubature,
    /// The mean product of each two modes' displacement gradients.
    slopes: Vec<f64>,
    /// Young's modulus, summed over the volume.
    young: f64,
}

/// One pose's rows of the least squares.
struct Rows {
    /// For each batch of candidates, their forces on each mode.
    forces: Vec<Pack>,
    target: Vec<f64>,
}

/// Returns the points' ids with their weights, and the error on poses that they were not trained on.
pub fn train(
    source: &Source<'_>,
    basis: &Basis,
    hourglass: &[f64],
    examples: &[Vec<f64>],
    goal: f64,
    crew: &mut Crew,
) -> Result<(Vec<(u32, f64)>, f64)> {
    let (points, modes) = (source.elements.points(), basis.count);
    let candidates = candidates(&points, basis, crew)?;
    let trainer = Trainer::new(source, basis, hourglass, &candidates);
    let count = TEST_POSES + (POSES_PER_MODE * modes).clamp(POSES[0], POSES[1]);
    let mut poses = crew.towards(0.75, 1.0).map(count, |seed| trainer.pose(seed))?;
    poses.extend(examples.iter().step_by(examples.len().div_ceil(MOST_EXAMPLES).max(1)).cloned());
    let targets = trainer.true_forces(&points, &poses, crew.towards(0.87, 1.0))?;
    let mut rows =
        crew.towards(0.9, 1.0).map(poses.len(), |pose| trainer.rows(&poses[pose], &targets[pose]))?;
    let training: Vec<Rows> = rows.split_off(TEST_POSES).into_iter().flatten().collect();

    let products = |vector: &(dyn Fn(&Rows) -> Vec<f64> + Sync), crew: &mut Crew| {
        let (mut sum, chunks): (_, Vec<_>) = (vec![0.0; candidates.len()], training.chunks(32).collect());
        let of_chunk = |index: usize| {
            let mut sum = vec![0.0; candidates.len()];
            chunks[index].iter().for_each(|rows| rows.add_products(&vector(rows), &mut sum));
            sum
        };
        crew.for_each(chunks.len(), of_chunk, |part| dense::add_scaled(&mut sum, 1.0, &part)).map(|()| sum)
    };
    let square = |vector: &[f64]| dense::dot(vector, vector);
    let problem = LeastSquares {
        correlations: products(&|rows| rows.target.clone(), crew)?,
        squares: (0..candidates.len())
            .map(|at| training.iter().map(|rows| square(&rows.column(at))).sum())
            .collect(),
        target: training.iter().map(|rows| square(&rows.target)).sum(),
    };
    let most = (POINTS_PER_MODE * modes).min(MAX_CUBATURE_POINTS);
    // A batch costs as much when it is not full.
    let is_enough = |count: usize, miss: f64| {
        count >= LEAST_POINTS_PER_MODE * modes
            && count.is_multiple_of(LANES)
            && miss <= goal * goal * training.len() as f64
    };
    let mut chosen = problem.fit(is_enough, most, |at| {
        products(&|rows| rows.column(at), crew.towards(0.98, 3.0 / most as f64))
    })?;
    if chosen.is_empty() {
        chosen.extend((0..candidates.len().min(MAX_CUBATURE_POINTS)).map(|at| (at, 1.0)));
    }
    let misses = rows.iter().flatten().map(|rows| {
        let mut miss = rows.target.clone();
        chosen.iter().for_each(|&(at, weight)| dense::add_scaled(&mut miss, -weight, &rows.column(at)));
        square(&miss)
    });
    let error = (misses.sum::<f64>() / rows.iter().flatten().count().max(1) as f64).sqrt();
    Ok((
        chosen.into_iter().map(|(at, weight)| (candidates[at].0.id, weight * candidates[at].1)).collect(),
        error,
    ))
}

/// An even sample of the points with its weights, denser where the modes store their energy.
fn candidates<'a>(points: &[Point<'a>], basis: &Basis, crew: &mut Crew) -> Result<Vec<(Point<'a>, f64)>> {
    if points.len() <= CANDIDATES {
        return Ok(points.iter().map(|&point| (point, 1.0)).collect());
    }
    let energy = |point: &Point<'_>, mode: usize| {
        let strain = point.slope(|node| basis.get(node, mode)).symmetric_part();
        point.hooke(&strain).dot(&strain)
    };
    let totals = crew.map(basis.count, |mode| points.iter().map(|point| energy(point, mode)).sum::<f64>())?;
    let chance = |point: &Point<'_>| {
        let shares =
            totals.iter().enumerate().map(|(mode, total)| energy(point, mode) / total.max(f64::MIN_POSITIVE));
        CANDIDATES as f64 * (0.8 * shares.sum::<f64>() / basis.count as f64 + 0.2 / points.len() as f64)
    };
    let chunks: Vec<_> = points.chunks(8 * POINTS_AT_ONCE).collect();
    let chances =
        crew.map(chunks.len(), |index| chunks[index].iter().map(chance).collect::<Vec<_>>())?.concat();
    // Chance alone decides, as a regular stride could fall in step with the cells' own pattern.
    let mut random = fastrand::Rng::with_seed(0);
    let drawn = points.iter().zip(chances).filter(|(_, chance)| random.f64() < *chance);
    Ok(drawn.map(|(&point, chance)| (point, chance.min(1.0).recip())).collect())
}

impl Rows {
    fn column(&self, candidate: usize) -> Vec<f64> {
        let batch = &self.forces[candidate / LANES * self.target.len()..][..self.target.len()];
        batch.iter().map(|pack| pack.0[candidate % LANES].into()).collect()
    }

    /// Adds each candidate's product with a vector.
    fn add_products(&self, vector: &[f64], sums: &mut [f64]) {
        let vector: Vec<f32> = vector.iter().map(|&value| value as f32).collect();
        for (batch, sums) in self.forces.chunks(vector.len()).zip(sums.chunks_mut(LANES)) {
            let mut products = [0.0; LANES];
            for (pack, value) in batch.iter().zip(&vector) {
                (0..LANES).for_each(|lane| products[lane] += pack.0[lane] * value);
            }
            sums.iter_mut().zip(products).for_each(|(sum, product)| *sum += f64::from(product));
        }
    }
}

/// The energy, the rotations, and the forces as [`Cubature::evaluate`] lays them out.
fn evaluate(cubature: &Cubature, q: &[f64], stride: usize) -> (f64, Rotations, Vec<Pack>) {
    let (history, mut rotations) = (History::default(), cubature.elements.unturned());
    let mut forces = vec![Pack::default(); (cubature.batch_count() * stride).max(q.len())];
    let settings = Settings::plain(RotationMethod::Svd, &history);
    let response =
        cubature.evaluate(&settings, (&mut Memory::default(), &mut rotations), q, (&mut forces, stride));
    (response.energy, rotations, forces)
}

fn totals(forces: &[Pack]) -> Vec<f64> {
    forces.iter().map(|pack| pack.0.iter().copied().map(f64::from).sum()).collect()
}

impl<'a> Trainer<'a> {
    fn new(
        source: &'a Source<'a>,
        basis: &'a Basis,
        hourglass: &'a [f64],
        candidates: &[(Point<'_>, f64)],
    ) -> Self {
        let stiffness = |(point, weight): &(Point<'_>, f64)| point.volume * weight * point.stuff.young;
        let (young, mut rows): (f64, Vec<f64>) = (candidates.iter().map(stiffness).sum(), Vec::new());
        for own @ (point, _) in candidates {
            let slope = |mode| point.slope(|node| basis.get(node, mode)) * (stiffness(own) / young).sqrt();
            let slopes: Vec<_> = (0..basis.count).map(slope).collect();
            (0..9).for_each(|entry| rows.extend(slopes.iter().map(|slope| slope[entry])));
        }
        let candidates = Self::cubature(source, basis, candidates);
        Self { source, basis, hourglass, candidates, slopes: dense::sum_of_outers(&rows, basis.count), young }
    }

    fn cubature(source: &Source<'_>, basis: &Basis, points: &[(Point<'_>, f64)]) -> Cubature {
        Cubature::new(points, &source.elements.materials, basis.count, |node, mode| basis.get(node, mode))
    }

    fn hourglass_forces(&self, q: &[f64]) -> Vec<f64> {
        let mut forces = vec![0.0; q.len()];
        if !self.hourglass.is_empty() {
            dense::add_product(&mut forces, 1.0, self.hourglass, q);
        }
        forces
    }

    /// Of the stiffness. A mode that has none gets a little.
    fn factor(&self, rotations: &Rotations) -> Option<Vec<f64>> {
        let (modes, mut matrix) = (self.basis.count, vec![0.0; dense::length(self.basis.count)]);
        self.candidates.add_stiffness(rotations, modes, 1.0, &mut matrix);
        dense::add_scaled(&mut matrix, 1.0, self.hourglass);
        let least = 1e-10 * matrix.iter().copied().fold(0.0, f64::max);
        (0..modes).for_each(|mode| {
            matrix[dense::place(mode, mode)] = matrix[dense::place(mode, mode)] * 1.000_001 + least
        });
        dense::factorize(&mut matrix, 0..modes, 0.0).then_some(matrix)
    }

    /// Every other load is as strong in each mode, as smooth loads are. The rest put as much energy into each.
    fn pose(&self, seed: usize) -> Vec<f64> {
        let (mut random, modes) = (fastrand::Rng::with_seed(seed as u64), self.basis.count);
        let mut linear: Vec<f64> = (0..modes).map(|_| random.f64() + random.f64() - 1.0).collect();
        let Some(factor) = self.factor(&self.candidates.elements.unturned()) else { return vec![0.0; modes] };
        if seed.is_multiple_of(2) {
            dense::forward(&factor, &mut linear);
        }
        // With `K = L Lᵀ`, it is now `Lᵀ q`.
        let row = |row: usize| {
            let own = &factor[dense::length(row)..dense::length(row + 1)];
            dense::dot(&own[..row], &linear) + linear[row] / own[row]
        };
        let (load, strain): (Vec<f64>, _) =
            ((0..modes).map(row).collect(), (dense::dot(&linear, &linear) / self.young).sqrt());
        dense::backward(&factor, &mut linear);
        let mut slopes = vec![0.0; modes];
        dense::add_product(&mut slopes, 1.0, &self.slopes, &linear);
        let scale = (0.05 + 0.95 * random.f64())
            * (GREATEST_SLOPE / dense::dot(&slopes, &linear).sqrt()).min(GREATEST_STRAIN / strain);
        self.relax(
            &load.iter().map(|force| force * scale).collect::<Vec<_>>(),
            2.0 * scale * dense::dot(&linear, &linear).sqrt(),
        )
    }

    /// Goes towards equilibrium with a load, but no further from rest than `furthest`.
    fn relax(&self, load: &[f64], furthest: f64) -> Vec<f64> {
        let state = |q: Vec<f64>| {
            let ((energy, rotations, forces), hourglass) =
                (evaluate(&self.candidates, &q, 0), self.hourglass_forces(&q));
            let unbalanced: Vec<f64> =
                totals(&forces).iter().zip(&hourglass).zip(load).map(|((a, b), load)| load - a - b).collect();
            (energy + 0.5 * dense::dot(&hourglass, &q) - dense::dot(load, &q), q, rotations, unbalanced)
        };
        let mut now = state(vec![0.0; load.len()]);
        for _ in 0..RELAXATIONS {
            let (objective, q, rotations, way) = &mut now;
            let Some(factor) = self.factor(rotations) else { break };
            dense::solve(&factor, way);
            let mut trials = [1.0, 0.5, 0.25, 0.1, 0.03]
                .into_iter()
                .map(|length| state(q.iter().zip(&*way).map(|(from, way)| from + length * way).collect()));
            match trials
                .find(|next| next.0 < *objective && dense::dot(&next.1, &next.1) < furthest * furthest)
            {
                Some(next) => now = next,
                None => break,
            }
        }
        now.1
    }

    fn true_forces(
        &self,
        points: &[Point<'_>],
        poses: &[Vec<f64>],
        crew: &mut Crew,
    ) -> Result<Vec<Vec<f64>>> {
        let (mut sums, chunks): (_, Vec<_>) =
            (vec![vec![0.0; self.basis.count]; poses.len()], points.chunks(POINTS_AT_ONCE).collect());
        let of_chunk = |index: usize| {
            let points: Vec<_> = chunks[index].iter().map(|&point| (point, 1.0)).collect();
            let cubature = Self::cubature(self.source, self.basis, &points);
            poses.iter().map(|q| totals(&evaluate(&cubature, q, 0).2)).collect::<Vec<_>>()
        };
        crew.for_each(chunks.len(), of_chunk, |parts| {
            sums.iter_mut().zip(parts).for_each(|(sum, part)| dense::add_scaled(sum, 1.0, &part))
        })?;
        Ok(sums)
    }

    /// `None` for a pose with no force, or none that is finite.
    fn rows(&self, q: &[f64], true_forces: &[f64]) -> Option<Rows> {
        let (_, rotations, forces) = evaluate(&self.candidates, q, q.len());
        let (factor, mut whole) = (self.factor(&rotations)?, self.hourglass_forces(q));
        dense::add_scaled(&mut whole, 1.0, true_forces);
        dense::forward(&factor, &mut whole);
        let scale = Some(dense::dot(&whole, &whole).sqrt().recip()).filter(|scale| scale.is_normal())?;
        let measured = |mut vector: Vec<f64>| {
            dense::forward(&factor, &mut vector);
            vector.into_iter().map(|value| value * scale).collect::<Vec<_>>()
        };
        let mut rows = Rows { forces, target: measured(true_forces.to_vec()) };
        for candidate in 0..self.candidates.batch_count() * LANES {
            let column = measured(rows.column(candidate));
            Pack::set_lane(&mut rows.forces[candidate / LANES * q.len()..], candidate % LANES, &column);
        }
        rows.forces.iter().all(|pack| pack.0.iter().all(|force| force.is_finite())).then_some(rows)
    }
}
