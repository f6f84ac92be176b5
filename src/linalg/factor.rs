//! The Cholesky factor `A = L Lᵀ`: computed in f64, and repacked in f32 for [`Factor::solve`].
//!
//! A supernode's columns are cut into strips of eight. A strip with the diagonal block `L₁` over the rows `L₂`
//! is stored as `[L₁⁻¹; −L₂ L₁⁻¹]`, in tiles of eight rows, so that substituting through it is one product
//! with no division and no chain of dependent rows.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::supernodal::{SupernodalLltRef, SymbolicSupernodalCholesky};
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, SymbolicSupernodalParams};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMat};
use faer::{MatRef, Par, Side};

use super::graph::ABSENT;
use super::{BlockMatrix, Pattern};
use crate::error::{Error, ErrorKind, Result};
use crate::heap::{Heap, heap};
use crate::limits::MAX_FACTOR_BYTES;
use crate::math::{LANES, Pack};

/// Supernodes are merged up to each width while at most that share of their entries are zeros.
const RELAXATION: [(usize, f64); 4] = [(6, 1.0), (16, 0.25), (48, 0.08), (usize::MAX, 0.03)];

/// The factor of a matrix with `D` unknowns per node. With one, it is applied to each axis alike.
#[derive(Default)]
pub struct Factor<const D: usize> {
    pub(super) supernodes: Vec<Supernode>,
    /// For each supernode, its own nodes and then those that it updates.
    pub(super) nodes: Vec<u32>,
    /// For each strip, its tiles; for each tile, a pack per column.
    pub(super) panels: Vec<Pack>,
    /// The nodes that are left out of the system.
    pub(super) held: Vec<u32>,
    /// The most nodes that any supernode touches.
    pub(super) tallest: usize,
}

heap!([const D: usize] Factor<D>: supernodes, nodes, panels, held);

/// The count of its own nodes, and of all that it touches.
pub type Supernode = [u32; 2];

impl<const D: usize> Factor<D> {
    /// The supernodes, their nodes, the panels and the nodes that are held.
    pub fn parts(&self) -> (&[Supernode], &[u32], &[Pack], &[u32]) {
        (&self.supernodes, &self.nodes, &self.panels, &self.held)
    }

    /// The inverse of [`Self::parts`], unless a solve would run off an array or off a field of `node_count` nodes.
    pub fn from_parts(
        supernodes: Vec<Supernode>,
        nodes: Vec<u32>,
        panels: Vec<Pack>,
        held: Vec<u32>,
        node_count: usize,
    ) -> Option<Self> {
        let (mut nodes_left, mut panels_left, mut tallest) = (nodes.len(), panels.len(), 0);
        for [own, all] in supernodes.iter().map(|counts| counts.map(|count| count as usize)) {
            nodes_left = nodes_left.checked_sub(all).filter(|_| own <= all && all <= node_count)?;
            panels_left = panels_left.checked_sub(panel_length(D * own, D * all))?;
            tallest = tallest.max(all);
        }
        let fits = nodes_left + panels_left == 0
            && nodes.iter().chain(&held).all(|&node| (node as usize) < node_count);
        fits.then_some(Self { supernodes, nodes, panels, held, tallest })
    }
}

/// The shape of a factor, known before any of its values.
pub struct Analysis<const D: usize> {
    pub pattern: Pattern,
    upper: SymbolicSparseColMat<usize>,
    symbolic: SymbolicCholesky<usize>,
}

impl<const D: usize> Heap for Analysis<D> {
    /// Without the lists of faer's supernodes, which are far shorter.
    fn heap_bytes(&self) -> usize {
        self.pattern.heap_bytes() + size_of_val(self.upper.row_idx()) + size_of_val(self.upper.col_ptr())
    }
}

impl<const D: usize> Analysis<D> {
    pub fn new(pattern: Pattern) -> Result<Self> {
        let (mut rows, size) = (Vec::new(), D * pattern.order.len());
        let offsets = pattern.for_each_scalar::<D>(|_, _, _, row| rows.push(row));
        let upper = SymbolicSparseColMat::new_checked(size, size, offsets, None, rows);
        let parameters = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            supernodal_params: SymbolicSupernodalParams { relax: Some(&RELAXATION) },
            ..Default::default()
        };
        let symbolic =
            factorize_symbolic_cholesky(upper.as_ref(), Side::Upper, SymmetricOrdering::Identity, parameters)
                .map_err(|_| out_of_memory())?;
        Ok(Self { pattern, upper, symbolic })
    }

    /// The size that the factor's panels will have.
    pub fn memory_bytes(&self) -> usize {
        let Some(supernodal) = self.supernodal() else { return 0 };
        let packs = (0..supernodal.n_supernodes()).map(|index| {
            let width = supernodal.supernode_end()[index] - supernodal.supernode_begin()[index];
            panel_length(width, width + supernodal.supernode(index).pattern().len())
        });
        packs.sum::<usize>() * size_of::<Pack>()
    }

    /// Factorises the matrix that `assemble` adds up, which must be positive definite.
    pub fn factorize(&self, assemble: impl FnOnce(&mut BlockMatrix<'_, D>)) -> Result<Factor<D>> {
        let places = self.pattern.places.iter().zip(0..);
        let held = places.filter(|&(&place, _)| place == ABSENT).map(|(_, node)| node).collect();
        let mut factor = Factor { held, ..Factor::default() };
        let Some(supernodal) = self.supernodal() else { return Ok(factor) };
        let mut matrix = BlockMatrix::zeros(&self.pattern);
        assemble(&mut matrix);
        let values = self.numeric(&matrix.into_values())?;
        factor
            .panels
            .try_reserve_exact(self.memory_bytes() / size_of::<Pack>())
            .map_err(|_| out_of_memory())?;
        let lower = SupernodalLltRef::new(supernodal, &values);
        for supernode in (0..supernodal.n_supernodes()).map(|index| lower.supernode(index)) {
            let (start, columns) = (supernode.start(), supernode.val());
            let rows = (start..start + columns.ncols()).chain(supernode.pattern().iter().copied());
            factor.nodes.extend(rows.step_by(D).map(|row| self.pattern.order[row / D]));
            let (own_nodes, all_nodes) = ((columns.ncols() / D) as u32, (columns.nrows() / D) as u32);
            factor.supernodes.push([own_nodes, all_nodes]);
            factor.tallest = factor.tallest.max(all_nodes as usize);
            for first in (0..columns.ncols()).step_by(LANES) {
                let last = columns.ncols().min(first + LANES);
                pack_strip(columns.get(first.., first..last), &mut factor.panels);
            }
        }
        Ok(factor)
    }

    /// `None` only for a matrix with no unknowns.
    fn supernodal(&self) -> Option<&SymbolicSupernodalCholesky<usize>> {
        match self.symbolic.raw() {
            SymbolicCholeskyRaw::Supernodal(supernodal) => Some(supernodal),
            SymbolicCholeskyRaw::Simplicial(_) => {
                assert!(self.pattern.order.is_empty(), "the supernodal form was asked for");
                None
            }
        }
    }

    fn numeric(&self, upper_values: &[f64]) -> Result<Vec<f64>> {
        let mut values = Vec::new();
        values.try_reserve_exact(self.symbolic.len_val()).map_err(|_| out_of_memory())?;
        values.resize(self.symbolic.len_val(), 0.0);
        let needed = self.symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default());
        let mut memory = MemBuffer::try_new(needed).map_err(|_| out_of_memory())?;
        let (matrix, stack) =
            (SparseColMatRef::new(self.upper.as_ref(), upper_values), MemStack::new(&mut memory));
        self.symbolic
            .factorize_numeric_llt(
                &mut values,
                matrix,
                Side::Upper,
                Default::default(),
                Par::Seq,
                stack,
                Default::default(),
            )
            .map_err(|_| Error::invalid("mesh", "has a stiffness matrix that is singular to rounding"))?;
        Ok(values)
    }
}

/// The count of packs in a supernode of `width` columns and `height` rows.
#[inline(always)]
pub(super) fn panel_length(width: usize, height: usize) -> usize {
    let (strips, tiles) = (width / LANES, height.div_ceil(LANES));
    LANES * (strips * tiles - strips * strips.saturating_sub(1) / 2) + width % LANES * (tiles - strips)
}

fn pack_strip(strip: MatRef<'_, f64>, panels: &mut Vec<Pack>) {
    let width = strip.ncols();
    for first_row in (0..strip.nrows()).step_by(LANES) {
        // Solves `tile · L₁ = [I; −L₂]` from the last column to the first.
        let mut tile = [[0.0; LANES]; LANES];
        for column in (0..width).rev() {
            let mut values = [0.0; LANES];
            for (value, row) in values.iter_mut().zip(first_row..strip.nrows()) {
                *value = if row < width { f64::from(row == column) } else { -strip[(row, column)] };
            }
            for later in column + 1..width {
                let entry = strip[(later, column)];
                values = std::array::from_fn(|lane| values[lane] - tile[later][lane] * entry);
            }
            let inverse = strip[(column, column)].recip();
            tile[column] = values.map(|value| value * inverse);
        }
        panels.extend(tile[..width].iter().map(|column| Pack(column.map(|value| value as f32))));
    }
}

pub fn check_factor_size(bytes: usize) -> Result<()> {
    if bytes <= MAX_FACTOR_BYTES {
        return Ok(());
    }
    let (needed, limit) = (bytes / 1_000_000, MAX_FACTOR_BYTES / 1_000_000);
    let problem =
        format_args!("needs a factor of {needed} MB or more, past the limit of {limit} MB (use fewer nodes)");
    Err(Error::about(ErrorKind::LimitExceeded, "mesh", problem))
}

fn out_of_memory() -> Error {
    Error::new(ErrorKind::Io, "there is not enough memory to factorise the mesh's stiffness")
}
