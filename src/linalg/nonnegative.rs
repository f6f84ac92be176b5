//! Least squares with few weights, none negative: `|A x − b|` by Lawson and Hanson's method, stopped early.
//!
//! It takes in one column at a time, the one most like the residual, so it is also the greedy selection of cubature.

use super::dense;
use crate::error::Result;

/// A column with less than this share of its square outside those already chosen adds only rounding.
const DEPENDENT: f64 = 1e-5;

pub struct LeastSquares {
    /// `Aᵀb`.
    pub correlations: Vec<f64>,
    /// The diagonal of `AᵀA`.
    pub squares: Vec<f64>,
    /// `bᵀb`.
    pub target: f64,
}

struct Chosen {
    column: usize,
    weight: f64,
    /// With every column.
    products: Vec<f64>,
}

impl LeastSquares {
    /// Returns at most `most` columns with their weights. It stops once `is_enough` says so of their count and the residual's square.
    ///
    /// `products` gives a column of `AᵀA`.
    pub fn fit(
        &self,
        is_enough: impl Fn(usize, f64) -> bool,
        most: usize,
        mut products: impl FnMut(usize) -> Result<Vec<f64>>,
    ) -> Result<Vec<(usize, f64)>> {
        let (mut chosen, mut factor) = (Vec::<Chosen>::new(), Vec::new());
        let mut is_open: Vec<bool> = self.squares.iter().map(|&square| square > 0.0).collect();
        for _ in 0..4 * most {
            let explained: f64 = chosen.iter().map(|own| own.weight * self.correlations[own.column]).sum();
            if chosen.len() == most || is_enough(chosen.len(), self.target - explained) {
                break;
            }
            let mut slopes = self.correlations.clone();
            chosen.iter().for_each(|own| dense::add_scaled(&mut slopes, -own.weight, &own.products));
            let worth = |column: &usize| slopes[*column] / self.squares[*column].sqrt();
            let open = (0..slopes.len()).filter(|&column| is_open[column] && slopes[column] > 0.0);
            let Some(column) = open.max_by(|a, b| worth(a).total_cmp(&worth(b))) else { break };
            is_open[column] = false;
            chosen.push(Chosen { column, weight: 0.0, products: products(column)? });
            if extend(&mut factor, &chosen, chosen.len() - 1, DEPENDENT) {
                self.settle(&mut chosen, &mut factor, |dropped| is_open[dropped] = dropped != column);
            } else {
                chosen.pop();
            }
        }
        Ok(chosen.into_iter().map(|own| (own.column, own.weight)).collect())
    }

    /// Moves the weights towards their least squares, and drops each column whose weight reaches zero on the way.
    fn settle(&self, chosen: &mut Vec<Chosen>, factor: &mut Vec<f64>, mut drop: impl FnMut(usize)) {
        loop {
            let mut goal: Vec<f64> = chosen.iter().map(|own| self.correlations[own.column]).collect();
            dense::solve(factor, &mut goal);
            let stops = chosen.iter().zip(&goal).enumerate().filter(|(_, (_, goal))| **goal <= 0.0);
            let stops =
                stops.map(|(at, (own, goal))| (own.weight / (own.weight - goal).max(f64::MIN_POSITIVE), at));
            let stop = stops.min_by(|a, b| a.0.total_cmp(&b.0));
            let share = stop.map_or(1.0, |stop| stop.0);
            chosen.iter_mut().zip(goal).for_each(|(own, goal)| own.weight += share * (goal - own.weight));
            let Some((_, at)) = stop else { return };
            drop(chosen.remove(at).column);
            // Fewer columns are only less dependent.
            extend(factor, chosen, at, 0.0);
        }
    }
}

/// Brings the factor of the columns before `first` up to all of them.
fn extend(factor: &mut Vec<f64>, chosen: &[Chosen], first: usize, least: f64) -> bool {
    factor.truncate(dense::length(first));
    for (row, own) in chosen.iter().enumerate().skip(first) {
        factor.extend(chosen[..=row].iter().map(|other| own.products[other.column]));
    }
    dense::factorize(factor, first..chosen.len(), least)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_result_meets_the_conditions_of_a_minimum() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut vector = || [(); 30].map(|()| random.f64() - 0.3);
        let (columns, target) = ([(); 20].map(|()| vector()), vector());
        let with = |other: &[f64]| columns.iter().map(|own| dense::dot(own, other)).collect::<Vec<_>>();
        let squares = columns.iter().map(|own| dense::dot(own, own)).collect();
        let problem =
            LeastSquares { correlations: with(&target), squares, target: dense::dot(&target, &target) };
        let found = problem.fit(|_, _| false, 20, |column| Ok(with(&columns[column]))).unwrap();
        let mut residual = target;
        found
            .iter()
            .for_each(|&(column, weight)| dense::add_scaled(&mut residual, -weight, &columns[column]));
        let slopes = with(&residual);
        assert!((2..20).contains(&found.len()) && slopes.iter().all(|&slope| slope < 1e-10));
        assert!(found.iter().all(|&(column, weight)| weight > 0.0 && slopes[column].abs() < 1e-10));
    }
}
