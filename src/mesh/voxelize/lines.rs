//! The walk along the grid's lines, which measures the solid and finds what is joined to what.
//!
//! On a line, the winding number is the count of the crossings so far, plus a part that is continuous. That part
//! is zero for a closed surface, and is otherwise interpolated between a few evaluations.

use super::fragments::Fragments;
use super::grid::{Cell, Grid};
use super::soup::Soup;
use super::winding::Winding;
use crate::linalg::Sets;
use crate::math::Vector;

/// Samples along a cell's side.
const SAMPLES: usize = 4;
/// The share of a cell's cross-section that one line stands for.
const LINE_AREA: f64 = 1.0 / (SAMPLES * SAMPLES) as f64;
/// Where a sample lies between two whole numbers of samples: off the middle, so that no model's edge meets a line.
const OFFSETS: [f64; 3] = [0.500_141_421_356, 0.499_826_794_919, 0.500_223_606_798];
/// The size of the winding number past which a point is inside. Beside a flat sheet it is just under a half.
pub const INSIDE: f64 = 0.55;
/// A surface is a sheet unless the winding number on one side of it passes this.
const SOLID: f64 = 0.75;
/// Parts whose gap is less than this, in cells, touch.
pub const NO_GAP: f64 = 1e-4;
/// The continuous part is evaluated this many samples apart, and closer where it changes by more than the second.
const KNOT_SPACING: usize = 8;
const KNOT_CHANGE: f64 = 0.15;

/// The places where a line can stop: the fragments, then each cell's samples.
///
/// A cell with no surface in it has no gap in it, so all its samples are one stop.
pub struct Stops {
    pub cells: Vec<Cell>,
    /// In cells, as the lines along each axis measure it.
    pub volumes: Vec<[f32; 3]>,
    /// For each fragment and axis, the lines that cross it, each counted by how squarely it does.
    pub facings: Vec<[f32; 3]>,
    /// Of surface that has the outside on both sides, in cell faces.
    pub sheet_areas: Vec<f32>,
    /// Stops that are joined within a cell.
    pub pieces: Sets,
    /// Stops that are joined from one cell to another.
    pub links: Vec<[u32; 2]>,
    /// The other end of each stop's last link. Neighbouring lines repeat a link, and this spares storing it again.
    last_links: Vec<u32>,
    /// For each cell of the grid, its first sample, and whether it has more.
    samples: Vec<(u32, bool)>,
}

impl Stops {
    pub fn new(fragments: &Fragments, grid: &Grid) -> Self {
        let mut cells: Vec<Cell> = fragments.all.iter().map(|fragment| fragment.cell).collect();
        let mut samples = vec![(0, false); grid.counts.iter().product()];
        cells.iter().for_each(|&cell| samples[grid.index(cell)].1 = true);
        for (cell, (first, has_surface)) in grid.cells().zip(&mut samples) {
            *first = cells.len() as u32;
            cells.extend(std::iter::repeat_n(cell, if *has_surface { SAMPLES.pow(3) } else { 1 }));
        }
        let (count, links) = (cells.len(), Vec::new());
        let (volumes, sheet_areas) = (vec![[0.0; 3]; count], vec![0.0; fragments.all.len()]);
        Self {
            cells,
            volumes,
            facings: vec![[0.0; 3]; fragments.all.len()],
            sheet_areas,
            pieces: Sets::new(count),
            links,
            last_links: vec![u32::MAX; count],
            samples,
        }
    }

    pub fn join(&mut self, a: u32, b: u32) {
        if self.cells[a as usize] == self.cells[b as usize] {
            self.pieces.join(a, b);
        } else if std::mem::replace(&mut self.last_links[a as usize], b) != b {
            self.links.push([a, b]);
        }
    }

    pub fn has_volume(&self, stop: u32) -> bool {
        self.volumes[stop as usize] != [0.0; 3]
    }

    /// Of a cell's samples that are inside the solid, the nearest to `point`.
    pub fn nearest_inside(&self, grid: &Grid, cell: Cell, point: &Vector) -> Option<u32> {
        let within = (0..SAMPLES.pow(3))
            .map(|index| [index / (SAMPLES * SAMPLES), index / SAMPLES % SAMPLES, index % SAMPLES]);
        let places =
            within.map(|within| [0, 1, 2].map(|axis| usize::from(cell[axis]) * SAMPLES + within[axis]));
        let samples =
            places.map(|place| (self.sample(grid, place), (position(place) - point).norm_squared()));
        Some(samples.filter(|&(sample, _)| self.has_volume(sample)).min_by(|a, b| a.1.total_cmp(&b.1))?.0)
    }

    fn sample(&self, grid: &Grid, place: [usize; 3]) -> u32 {
        let (first, has_more) = self.samples[grid.index(place.map(|index| (index / SAMPLES) as u8))];
        if has_more {
            first + place.iter().fold(0, |sum, index| sum * SAMPLES + index % SAMPLES) as u32
        } else {
            first
        }
    }

    /// Joins two stops on a line along `axis`, and shares out the volume between them.
    fn fill(&mut self, axis: usize, (from, start): (u32, f64), (to, end): (u32, f64)) {
        self.join(from, to);
        let wall = f64::from(self.cells[to as usize][axis]).min(end).max(start);
        self.volumes[from as usize][axis] += ((wall - start) * LINE_AREA) as f32;
        self.volumes[to as usize][axis] += ((end - wall) * LINE_AREA) as f32;
    }
}

struct Crossing {
    /// The line's place among the samples, with zero along its own axis.
    line: [usize; 3],
    at: f64,
    fragment: u32,
    /// What it adds to the winding number.
    sign: f64,
    /// The size of the unit normal's component along the line.
    facing: f64,
}

pub fn walk(soup: &Soup, fragments: &Fragments, grid: &Grid, stops: &mut Stops) {
    let winding = (!soup.is_closed()).then(|| Winding::new(soup));
    for axis in 0..3 {
        let all_crossings = crossings(soup, fragments, grid, axis);
        let mut ends = grid.counts.map(|count| count * SAMPLES);
        let (mut later, mut continuous) =
            (&all_crossings[..], vec![0.0; std::mem::replace(&mut ends[axis], 1)]);
        for line in
            (0..ends[0]).flat_map(|x| (0..ends[1]).flat_map(move |y| (0..ends[2]).map(move |z| [x, y, z])))
        {
            let crossings;
            (crossings, later) =
                later.split_at(later.iter().take_while(|crossing| crossing.line == line).count());
            if let Some(winding) = &winding {
                interpolate(&mut continuous, |sample| {
                    let point = position(moved(line, axis, sample));
                    let passed = crossings.iter().take_while(|crossing| crossing.at < point[axis]);
                    winding.at(&point) - passed.map(|crossing| crossing.sign).sum::<f64>()
                });
            } else if crossings.is_empty() {
                continue;
            }
            walk_line(grid, axis, line, crossings, &continuous, stops);
        }
    }
}

fn walk_line(
    grid: &Grid,
    axis: usize,
    line: [usize; 3],
    crossings: &[Crossing],
    continuous: &[f64],
    stops: &mut Stops,
) {
    let (mut crossings, mut count, mut last) = (crossings.iter().peekable(), 0.0, None);
    for sample in 0..=continuous.len() {
        let at = if sample < continuous.len() { coordinate(axis, sample) } else { f64::INFINITY };
        let is_inside = |count: f64| (count + continuous[sample.min(continuous.len() - 1)]).abs() > INSIDE;
        while let Some(crossing) = crossings.next_if(|crossing| crossing.at < at) {
            let stop = (crossing.fragment, crossing.at);
            if let Some(last) = last.replace(stop).filter(|last| is_inside(count) || stop.1 - last.1 < NO_GAP)
            {
                stops.fill(axis, last, stop);
            }
            stops.facings[crossing.fragment as usize][axis] += crossing.facing as f32;
            let [before, after] =
                [sample.saturating_sub(1), sample.min(continuous.len() - 1)].map(|it| continuous[it]);
            let near_side = count
                + before
                + (after - before) * (crossing.at * SAMPLES as f64 - OFFSETS[axis]).rem_euclid(1.0);
            if near_side.abs().max((near_side + crossing.sign).abs()) < SOLID {
                stops.sheet_areas[crossing.fragment as usize] += (crossing.facing * LINE_AREA) as f32;
            }
            count += crossing.sign;
        }
        if at.is_finite() && is_inside(count) {
            let stop = (stops.sample(grid, moved(line, axis, sample)), at);
            stops.fill(axis, last.replace(stop).unwrap_or((stop.0, sample as f64 / SAMPLES as f64)), stop);
        } else if let Some((stop, start)) = last.take().filter(|_| is_inside(count)) {
            // The line leaves the grid through a hole.
            stops.fill(axis, (stop, start), (stop, grid.counts[axis] as f64));
        } else if at.is_finite() {
            last = None;
        }
    }
}

/// Where the lines along `axis` cross the triangles, line by line and in order along each.
fn crossings(soup: &Soup, fragments: &Fragments, grid: &Grid, axis: usize) -> Vec<Crossing> {
    let (u, v, mut crossings) = ((axis + 1) % 3, (axis + 2) % 3, Vec::new());
    for triangle in 0..soup.triangles.len() as u32 {
        let corners = soup.corners(triangle);
        let lines = |across: usize| {
            let places = corners.map(|corner| corner[across] * SAMPLES as f64 - OFFSETS[across]);
            let (low, high) =
                (places[0].min(places[1]).min(places[2]), places[0].max(places[1]).max(places[2]));
            low.ceil() as usize..((high + 1.0) as usize).min(grid.counts[across] * SAMPLES)
        };
        for line in lines(u).flat_map(|i| lines(v).map(move |j| moved(moved([0; 3], u, i), v, j))) {
            let mut point = position(line);
            let [a, b, c] = corners.map(|corner| corner - point);
            // Two triangles get exactly opposite numbers for the edge between them, so no line slips through.
            let areas = [(b, c), (c, a), (a, b)].map(|(p, q)| p[u] * q[v] - p[v] * q[u]);
            if areas.iter().all(|&area| area > 0.0) || areas.iter().all(|&area| area < 0.0) {
                let total: f64 = areas.iter().sum();
                point[axis] += (a[axis] * areas[0] + b[axis] * areas[1] + c[axis] * areas[2]) / total;
                let sign = if soup.bounds_solid[triangle as usize] { -total.signum() } else { 0.0 };
                let facing = (total.abs() / (b - a).cross(&(c - a)).norm()).min(1.0);
                crossings.push(Crossing {
                    line,
                    at: point[axis],
                    fragment: fragments.at(grid, triangle, &point),
                    sign,
                    facing,
                });
            }
        }
    }
    crossings.sort_by(|a, b| a.line.cmp(&b.line).then(a.at.total_cmp(&b.at)));
    crossings
}

/// Fills `values` with a function that is evaluated at only some of them.
fn interpolate(values: &mut [f64], exact: impl Fn(usize) -> f64) {
    fn between(values: &mut [f64], low: usize, high: usize, exact: &impl Fn(usize) -> f64) {
        let (start, change) = (values[low], values[high] - values[low]);
        if change.abs() > KNOT_CHANGE && high - low > 1 {
            let middle = low.midpoint(high);
            values[middle] = exact(middle);
            between(values, low, middle, exact);
            between(values, middle, high, exact);
        } else {
            (low..high).for_each(|index| {
                values[index] = start + change * (index - low) as f64 / (high - low) as f64
            });
        }
    }
    values[0] = exact(0);
    for low in (0..values.len() - 1).step_by(KNOT_SPACING) {
        let high = (low + KNOT_SPACING).min(values.len() - 1);
        values[high] = exact(high);
        between(values, low, high, &exact);
    }
}

fn moved(mut place: [usize; 3], axis: usize, index: usize) -> [usize; 3] {
    place[axis] = index;
    place
}

fn coordinate(axis: usize, sample: usize) -> f64 {
    (sample as f64 + OFFSETS[axis]) / SAMPLES as f64
}

fn position(place: [usize; 3]) -> Vector {
    Vector::from_fn(|axis, _| coordinate(axis, place[axis]))
}
