//! The triangular solves `L Lᵀ x = b`, where most of a step's time goes.
//!
//! Each supernode gathers its nodes into a short dense vector, multiplies through its strips and scatters
//! the result. The panels are read once forwards and once backwards, each time as one stream.

use fearless_simd::f32x4;
use fearless_simd::prelude::*;

use super::Factor;
use super::factor::panel_length;
use crate::math::{Field, LANES, Lanes, Pack, splat, sum_each, vectorize};

impl<const D: usize> Factor<D> {
    /// The length that [`Self::solve`] needs in its scratch.
    pub fn scratch_length(&self) -> usize {
        3 / D * Self::stride(self.tallest)
    }

    /// Packs from one axis to the next in the scratch. The last one takes the zeros that pad a gather.
    #[inline(always)]
    fn stride(node_count: usize) -> usize {
        (D * node_count).div_ceil(LANES) + 1
    }

    /// Replaces `field` by `A⁻¹ field`, with zero at the nodes that are held.
    pub fn solve(&self, field: &mut Field, scratch: &mut [Pack]) {
        let values = field.nodes_mut();
        for &node in &self.held {
            values[node as usize] = [0.0; 4];
        }
        vectorize!(simd => self.forward(simd, values, scratch));
        vectorize!(simd => self.backward(simd, values, scratch));
    }

    #[inline(always)]
    fn forward<S: Simd>(&self, simd: S, values: &mut [[f32; 4]], scratch: &mut [Pack]) {
        let (mut later_nodes, mut later_panels) = (&self.nodes[..], &self.panels[..]);
        for &[own_nodes, all_nodes] in &self.supernodes {
            let (width, height) = (D * own_nodes as usize, D * all_nodes as usize);
            let (nodes, panel);
            (nodes, later_nodes) = later_nodes.split_at(all_nodes as usize);
            (panel, later_panels) = later_panels.split_at(panel_length(width, height));
            Self::gather(simd, values, nodes, scratch);
            for axis in 0..3 / D {
                let dense = &mut scratch[axis * Self::stride(nodes.len())..][..height.div_ceil(LANES)];
                let mut rest = panel;
                for index in 0..width.div_ceil(LANES) {
                    let (columns, strip) = (LANES.min(width - index * LANES), rest);
                    rest = &rest[columns * (dense.len() - index)..];
                    for_width!(columns, push(simd, strip, &mut dense[index..]));
                }
            }
            Self::scatter(simd, scratch, Self::stride(nodes.len()), nodes, values);
        }
    }

    #[inline(always)]
    fn backward<S: Simd>(&self, simd: S, values: &mut [[f32; 4]], scratch: &mut [Pack]) {
        let (mut earlier_nodes, mut earlier_panels) = (&self.nodes[..], &self.panels[..]);
        for &[own_nodes, all_nodes] in self.supernodes.iter().rev() {
            let (width, height) = (D * own_nodes as usize, D * all_nodes as usize);
            let (nodes, panel);
            (earlier_nodes, nodes) = earlier_nodes.split_at(earlier_nodes.len() - all_nodes as usize);
            (earlier_panels, panel) =
                earlier_panels.split_at(earlier_panels.len() - panel_length(width, height));
            Self::gather(simd, values, nodes, scratch);
            for axis in 0..3 / D {
                let dense = &mut scratch[axis * Self::stride(nodes.len())..][..height.div_ceil(LANES)];
                let mut rest = panel;
                for index in (0..width.div_ceil(LANES)).rev() {
                    let (columns, strip);
                    columns = LANES.min(width - index * LANES);
                    (rest, strip) = rest.split_at(rest.len() - columns * (dense.len() - index));
                    for_width!(columns, pull(simd, strip, &mut dense[index..]));
                }
            }
            Self::scatter(simd, scratch, Self::stride(nodes.len()), &nodes[..own_nodes as usize], values);
        }
    }

    #[inline(always)]
    fn gather<S: Simd>(simd: S, values: &[[f32; 4]], nodes: &[u32], scratch: &mut [Pack]) {
        let dense: &mut [f32] = bytemuck::cast_slice_mut(scratch);
        let stride = LANES * Self::stride(nodes.len());
        for (index, &node) in nodes.iter().enumerate() {
            let value = &values[node as usize];
            if D == 3 {
                // The fourth number is overwritten by the next node's first.
                dense[3 * index..][..4].copy_from_slice(value);
            } else {
                [dense[index], dense[stride + index], dense[2 * stride + index]] =
                    [value[0], value[1], value[2]];
            }
        }
        for axis in 0..3 / D {
            splat(simd, 0.0).store_slice(&mut dense[axis * stride + D * nodes.len()..][..LANES]);
        }
    }

    #[inline(always)]
    fn scatter<S: Simd>(simd: S, scratch: &[Pack], stride: usize, nodes: &[u32], values: &mut [[f32; 4]]) {
        let dense: &[f32] = bytemuck::cast_slice(scratch);
        let (stride, xyz) = (LANES * stride, f32x4::load_array(simd, [1.0, 1.0, 1.0, 0.0]));
        for (index, &node) in nodes.iter().enumerate() {
            let value = &mut values[node as usize];
            if D == 3 {
                (f32x4::from_slice(simd, &dense[3 * index..][..4]) * xyz).store_array(value);
            } else {
                *value = [dense[index], dense[stride + index], dense[2 * stride + index], 0.0];
            }
        }
    }
}

/// Calls a strip kernel with its width as a constant, so that its columns stay in registers.
macro_rules! for_width {
    ($width:expr, $kernel:ident $arguments:tt) => {
        match $width {
            1 => $kernel::<S, 1> $arguments,
            2 => $kernel::<S, 2> $arguments,
            3 => $kernel::<S, 3> $arguments,
            4 => $kernel::<S, 4> $arguments,
            5 => $kernel::<S, 5> $arguments,
            6 => $kernel::<S, 6> $arguments,
            7 => $kernel::<S, 7> $arguments,
            _ => $kernel::<S, 8> $arguments,
        }
    };
}
use for_width;

/// Forward substitution: solves for the first `W` entries of `dense`, and takes them off the rest.
#[inline(always)]
fn push<S: Simd, const W: usize>(simd: S, strip: &[Pack], dense: &mut [Pack]) {
    let mut known = [splat(simd, 0.0); W];
    for (known, &value) in known.iter_mut().zip(&dense[0].0) {
        *known = splat(simd, value);
    }
    let others = own_lanes::<S, W>(simd).select(splat(simd, 0.0), dense[0].load(simd));
    dense[0].store(others);
    for (tile, rows) in strip.as_chunks::<W>().0.iter().zip(dense) {
        let mut total = rows.load(simd);
        for column in 0..W {
            total = tile[column].load(simd).mul_add(known[column], total);
        }
        rows.store(total);
    }
}

/// Backward substitution: solves for the first `W` entries of `dense`, given the rest.
#[inline(always)]
fn pull<S: Simd, const W: usize>(simd: S, strip: &[Pack], dense: &mut [Pack]) {
    let mut sums = [splat(simd, 0.0); LANES];
    for (tile, rows) in strip.as_chunks::<W>().0.iter().zip(&*dense).rev() {
        let rows = rows.load(simd);
        for column in 0..W {
            sums[column] = tile[column].load(simd).mul_add(rows, sums[column]);
        }
    }
    let solved = own_lanes::<S, W>(simd).select(sum_each(sums), dense[0].load(simd));
    dense[0].store(solved);
}

#[inline(always)]
fn own_lanes<S: Simd, const W: usize>(simd: S) -> fearless_simd::mask32x8<S> {
    Lanes::load_array(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]).simd_lt(W as f32)
}

#[cfg(test)]
mod tests {
    use nalgebra::SMatrix;

    use super::*;
    use crate::linalg::{Analysis, Graph, Pattern};
    use crate::math::{Vector, on_every_instruction_set};

    /// Joins random nodes by random springs, makes `b = A x` from a known `x`, and solves for it.
    fn recovers_a_known_solution<const D: usize>(count: u32, seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        let springs: Vec<(u32, u32, SMatrix<f64, D, D>)> = (0..3 * count)
            .map(|index| {
                let root = SMatrix::<f64, D, D>::from_fn(|_, _| random.f64() - 0.5);
                (index / 3, (index / 3 + random.u32(..12)) % count, root * root.transpose())
            })
            .collect();
        let blocks = || {
            let masses = (0..count).map(|node| (node, node, SMatrix::identity() * 0.1));
            springs.iter().flat_map(|&(i, j, k)| [(i, i, k), (j, j, k), (i, j, -k), (j, i, -k)]).chain(masses)
        };
        let free: Vec<u32> = (0..count).filter(|node| node % 7 != 0).collect();
        let pattern =
            Pattern::new(&Graph::new(count as usize, || blocks().map(|(i, j, _)| (i, j))), &free, None);
        let analysis = Analysis::<D>::new(pattern).unwrap();
        let factor =
            analysis.factorize(|matrix| blocks().for_each(|(i, j, k)| matrix.add(i, j, || k))).unwrap();
        assert_eq!(size_of_val(&*factor.panels), analysis.memory_bytes());

        let x = Field::from_fn(count as usize, |node| {
            Vector::from_fn(|_, _| random.f64() * f64::from(node % 7 != 0))
        });
        let mut b = Field::zeros(count as usize);
        for (i, j, k) in blocks() {
            let full =
                crate::math::Matrix::from_fn(
                    |r, c| if D == 3 { k[(r, c)] } else { k[0] * f64::from(r == c) },
                );
            b.add(i as usize, full * x.get(j as usize));
        }
        on_every_instruction_set(|| {
            let mut solved = b.clone();
            factor.solve(&mut solved, &mut vec![Pack([f32::NAN; LANES]); factor.scratch_length()]);
            solved.add_scaled(-1.0, &x);
            assert!(solved.dot(&solved).sqrt() < 1e-4, "{count} nodes, {D} unknowns each");
        });
    }

    #[test]
    fn solve_inverts_random_sparse_matrices_of_every_size() {
        for (seed, count) in (0..).zip((1..20).chain([50, 333])) {
            recovers_a_known_solution::<1>(count, seed);
            recovers_a_known_solution::<3>(count, seed);
        }
    }
}
