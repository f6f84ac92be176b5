//! From what is joined within and between cells to hexes and the nodes that they share.

use super::fragments::Fragments;
use super::grid::{self, Cell, Grid};
use super::lines::Stops;
use crate::error::Result;
use crate::linalg::Sets;
use crate::math::Vector;
use crate::mesh::VolumeMesh;
use crate::mesh::shape::HEX_CORNERS;
use crate::mesh::tree::Aabb;

/// The thickness, in cells, of a sheet that is only a fin on a solid. One that is the body fills its cells.
const FIN_THICKNESS: f64 = 0.125;
/// A piece with less than this share of the mean fill is a crumb. One that must stay is filled up to it.
const CRUMB: f64 = 0.02;
/// A crumb is given to a piece beside it if it reaches no further than this from that one's cell, in cells.
const CRUMB_REACH: f64 = 0.1;
const NONE: u32 = u32::MAX;

struct Piece {
    cell: Cell,
    fill: f64,
    /// Of its surface.
    bounds: Aabb,
    /// The piece whose hex stands for it: itself, unless it is a crumb that was given away, or dust.
    host: u32,
}

pub struct Pieces {
    all: Vec<Piece>,
    /// Each pair of joined pieces, once.
    links: Vec<[u32; 2]>,
    of_fragments: Vec<u32>,
    least_fill: f64,
}

impl Pieces {
    pub fn new(stops: &mut Stops, fragments: &Fragments) -> Self {
        let solid: f64 = stops.volumes.as_flattened().iter().map(|&volume| f64::from(volume) / 3.0).sum();
        let sheet: f64 = stops.sheet_areas.iter().copied().map(f64::from).sum();
        let thickness = if solid < sheet / 2.0 { 1.0 } else { FIN_THICKNESS };
        let (mut all, mut measures, mut of_stops) = (Vec::new(), Vec::new(), vec![NONE; stops.cells.len()]);
        for stop in 0..stops.cells.len() {
            if stop >= fragments.all.len() && !stops.has_volume(stop as u32) {
                continue;
            }
            let index = &mut of_stops[stops.pieces.find(stop as u32) as usize];
            if *index == NONE {
                *index = all.len() as u32;
                all.push(Piece {
                    cell: stops.cells[stop],
                    fill: 0.0,
                    bounds: Aabb::around([]),
                    host: *index,
                });
                measures.push((Vector::zeros(), Vector::repeat(1e-3)));
            }
            let (piece, (volumes, facings)) = (&mut all[*index as usize], &mut measures[*index as usize]);
            *volumes += Vector::from(stops.volumes[stop].map(f64::from));
            if let Some(fragment) = fragments.all.get(stop) {
                *facings += Vector::from(stops.facings[stop].map(f64::from));
                piece.fill += thickness * f64::from(stops.sheet_areas[stop]);
                piece.bounds = piece.bounds.union(fragment.bounds);
            }
        }
        // Lines that cross a face place it exactly, and those that run along it only to the nearest line.
        all.iter_mut().zip(measures).for_each(|(piece, (volumes, facings))| {
            piece.fill += volumes.dot(&facings.component_mul(&facings)) / facings.norm_squared()
        });
        let mut piece_of = |stop: u32| of_stops[stops.pieces.find(stop) as usize];
        let mut links: Vec<_> = stops
            .links
            .iter()
            .map(|link| link.map(&mut piece_of))
            .filter(|link| !link.contains(&NONE))
            .collect();
        links.sort_unstable();
        links.dedup();
        let mean_fill = all.iter().map(|piece| piece.fill).sum::<f64>() / all.len() as f64;
        let of_fragments = (0..fragments.all.len() as u32).map(piece_of).collect();
        // A wire that every line misses has no fill at all.
        let mut pieces = Self { all, links, of_fragments, least_fill: (CRUMB * mean_fill).max(1e-6) };
        pieces.give_away_crumbs();
        pieces.give_away_twins();
        pieces.drop_dust();
        pieces
    }

    /// The index of the piece that stands for a fragment.
    pub fn of_fragment(&self, fragment: u32) -> Option<usize> {
        let host = self.all[self.of_fragments[fragment as usize] as usize].host;
        (host != NONE).then_some(host as usize)
    }

    /// A loose speck with no volume gets no cell that would fall off. Its vertices ride on the nearest.
    fn drop_dust(&mut self) {
        let (mut parts, mut fills) = (Sets::new(self.all.len()), vec![0.0; self.all.len()]);
        self.links.iter().for_each(|&[a, b]| parts.join(a, b));
        (0..).zip(&self.all).for_each(|(index, piece)| fills[parts.find(index) as usize] += piece.fill);
        let least = self.least_fill.min(fills.iter().copied().fold(0.0, f64::max));
        for (index, piece) in (0..).zip(&mut self.all) {
            if fills[parts.find(index) as usize] < least {
                piece.host = NONE;
            }
        }
    }

    /// A face that lies on a plane of the grid would otherwise get a layer of empty cells.
    fn give_away_crumbs(&mut self) {
        // A crumb at a corner is three links from the cell that the corner belongs to.
        for _ in 0..3 {
            for [crumb, other] in self.links.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
                let (piece, host) = (&self.all[crumb as usize], self.all[other as usize].host);
                let (taker, fill) = (&self.all[host as usize], piece.fill);
                if piece.host == crumb && fill < self.least_fill && taker.fill >= self.least_fill {
                    let room = grid::bounds(taker.cell);
                    if (room.low - piece.bounds.low).max().max((piece.bounds.high - room.high).max())
                        <= CRUMB_REACH
                    {
                        self.all[crumb as usize].host = host;
                        self.all[host as usize].fill += fill;
                    }
                }
            }
        }
    }

    /// Where the surface only grazes a corner of a cell, no line joins it to the rest of that cell. The two hexes would
    /// share all their other nodes, and leave a pocket in the boundary.
    fn give_away_twins(&mut self) {
        let mut shared = self.shared_corners();
        for pair in self.kept().windows(2) {
            let mut pair = [pair[0], pair[1]];
            pair.sort_by(|&a, &b| self.all[a as usize].fill.total_cmp(&self.all[b as usize].fill));
            let ([crumb, other], [small, large]) = (pair, pair.map(|piece| &self.all[piece as usize]));
            if small.cell == large.cell
                && small.fill < self.least_fill
                && (0..8).filter(|at| shared.find(8 * crumb + at) == shared.find(8 * other + at)).count() >= 7
            {
                self.all[crumb as usize].host = large.host;
                self.links.push(pair);
            }
        }
        // The taker may have been given away in its turn.
        for piece in 0..self.all.len() {
            while let host = self.all[self.all[piece].host as usize].host
                && host != self.all[piece].host
            {
                self.all[piece].host = host;
            }
        }
    }

    fn corner(&self, piece: u32, corner: usize) -> [u8; 3] {
        std::array::from_fn(|axis| {
            self.all[piece as usize].cell[axis] + u8::from(HEX_CORNERS[corner][axis] > 0.0)
        })
    }

    /// Over eight corners to a piece.
    fn shared_corners(&self) -> Sets {
        let mut shared = Sets::new(8 * self.all.len());
        for &[a, b] in &self.links {
            let theirs: [_; 8] = std::array::from_fn(|index| self.corner(b, index));
            for own in 0..8 {
                let same = theirs.iter().position(|&place| place == self.corner(a, own));
                same.into_iter().for_each(|other| shared.join(8 * a + own as u32, 8 * b + other as u32));
            }
        }
        shared
    }

    /// Those that get a hex, in the order of their cells.
    fn kept(&self) -> Vec<u32> {
        let mut kept: Vec<u32> =
            (0..self.all.len() as u32).filter(|&piece| self.all[piece as usize].host == piece).collect();
        kept.sort_by_key(|&piece| self.all[piece as usize].cell);
        kept
    }

    /// The hexes, in the order of their cells, and the hex of each piece that has one.
    pub fn to_mesh(&self, grid: &Grid) -> Result<(VolumeMesh, Vec<u32>)> {
        let (mut shared, kept) = (self.shared_corners(), self.kept());
        let (mut nodes, mut node_of, mut hex_of) =
            (Vec::new(), vec![NONE; 8 * self.all.len()], vec![NONE; self.all.len()]);
        let mut hexes = Vec::with_capacity(kept.len());
        for &piece in &kept {
            hex_of[piece as usize] = hexes.len() as u32;
            hexes.push(std::array::from_fn(|index| {
                let node = &mut node_of[shared.find(8 * piece + index as u32) as usize];
                if *node == NONE {
                    *node = nodes.len() as u32;
                    nodes.push(grid.to_metres(Vector::from(self.corner(piece, index).map(f64::from))));
                }
                *node
            }));
        }
        let fills = kept
            .iter()
            .map(|&piece| self.all[piece as usize].fill.max(self.least_fill).min(1.0) as f32)
            .collect();
        Ok((VolumeMesh::new(nodes, Vec::new(), hexes)?.with_fills(fills)?, hex_of))
    }
}
