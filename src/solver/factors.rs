//! The constant factors of `shift · M + K`, built when a body is added and shared by the bodies that can.

use std::sync::{Arc, Mutex};

use nalgebra::SMatrix;

use super::Model;
use super::borrowed::Borrowed;
use crate::element::RestElements;
use crate::error::Result;
use crate::heap::{Heap, heap};
use crate::linalg::{Analysis, BlockMatrix, EdgeMatrix, Factor, Pattern, check_factor_size};
use crate::tasks::lock;

/// Past this size, `Auto` does without the stiffness factor.
const AUTO_BUDGET_BYTES: usize = 1_000_000_000;
/// Where no node's stiffness is more than this times its inertia, the Laplacian is as good and far cheaper.
const SOFT_RATIO: f64 = 1.5;
/// The least inertia, against a node's stiffness, that keeps a free body's matrix definite in f64.
const LEAST_INERTIA: f64 = 1e-10;
/// The same for a Hessian that was assembled in f32.
const LEAST_ASSEMBLED_INERTIA: f64 = 1e-7;
/// How many factors an asset keeps that no body uses.
const SPARE_FACTORS: usize = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FactorKind {
    /// The Laplacian, and the stiffness where that is worth its size.
    Auto,
    Warped,
    Laplacian,
    /// The Laplacian with the weights of projective dynamics.
    Projective,
    /// Only the shape of the stiffness's factor, which each step fills.
    Exact,
    #[default]
    None,
}

#[derive(Default)]
pub struct Factors {
    pub warped: Option<Factor<3>>,
    pub laplacian: Option<Factor<1>>,
    pub analysis: Option<Analysis<3>>,
    pub shift: f64,
    pub held: Vec<u32>,
    /// Of elimination. It depends on `held`, but on neither material nor step.
    pub order: Vec<u32>,
    pub choice: FactorKind,
    /// What a body that has torn uses, until it has factors of its own.
    pub borrowed: Option<Borrowed>,
}

heap!(Factors: warped, laplacian, analysis, held, order, borrowed);

impl Factors {
    fn new(
        model: &Model,
        elements: &RestElements,
        shift: f64,
        held: &[u32],
        choice: FactorKind,
        order: Option<&[u32]>,
    ) -> Result<Self> {
        let is_free =
            |&node: &u32| model.node_mass(node as usize) > 0.0 && held.binary_search(&node).is_err();
        let free: Vec<u32> = (0..model.node_count() as u32).filter(is_free).collect();
        let inertia = |node: u32| {
            (shift * model.node_mass(node as usize)).max(LEAST_INERTIA * model.stiffnesses[node as usize])
        };
        let scalar = Analysis::<1>::new(Pattern::new(&elements.neighbours(), &free, order))?;
        check_factor_size(scalar.memory_bytes())?;
        // The stiffness factor has nine entries for each of the Laplacian's, and less padding.
        let least_warped_bytes = 6 * scalar.memory_bytes();
        let is_stiff = free.iter().any(|&node| model.stiffnesses[node as usize] > SOFT_RATIO * inertia(node));
        let wants_blocks = match choice {
            FactorKind::Auto => {
                is_stiff && !model.is_floppy(shift) && 9 * scalar.memory_bytes() <= AUTO_BUDGET_BYTES
            }
            FactorKind::Warped | FactorKind::Exact => check_factor_size(least_warped_bytes).map(|()| true)?,
            _ => false,
        };
        let order = scalar.pattern.order.clone();
        let mut factors = Self { shift, held: held.to_vec(), order, choice, ..Self::default() };
        if wants_blocks {
            let far = elements.far_neighbours().filter(|_| choice != FactorKind::Exact);
            let pattern = far.map_or_else(|| scalar.pattern.clone(), |far| Pattern::new(&far, &free, None));
            let blocked = Analysis::<3>::new(pattern)?;
            check_factor_size(blocked.memory_bytes())?;
            if choice == FactorKind::Exact {
                return Ok(Self { analysis: Some(blocked), ..factors });
            }
            factors.warped = Some(blocked.factorize(|matrix| {
                elements.add_stiffness(matrix);
                add_diagonal(matrix, &free, inertia);
            })?);
        }
        if choice != FactorKind::Warped {
            factors.laplacian = Some(scalar.factorize(|matrix| {
                elements.add_laplacian(choice == FactorKind::Projective, matrix);
                add_diagonal(matrix, &free, inertia);
            })?);
        }
        Ok(factors)
    }

    /// The factor of `inertia · M + hessian`, if this is of the exact kind and that is definite.
    pub(super) fn exact(&self, model: &Model, inertia: f64, hessian: &EdgeMatrix) -> Option<Factor<3>> {
        let factor = self.analysis.as_ref()?.factorize(|matrix| {
            hessian.add_to(model.tables.assembly().1, matrix);
            add_diagonal(matrix, &self.order, |node| {
                (inertia * model.node_mass(node as usize))
                    .max(LEAST_ASSEMBLED_INERTIA * model.stiffnesses[node as usize])
            });
        });
        factor.ok()
    }

    /// Those that hold the numbers.
    pub(super) fn source(&self) -> &Self {
        self.borrowed.as_ref().map_or(self, |borrowed| &borrowed.source)
    }

    pub(super) fn scratch_length(&self) -> usize {
        self.warped
            .as_ref()
            .map_or(0, Factor::scratch_length)
            .max(self.laplacian.as_ref().map_or(0, Factor::scratch_length))
    }
}

fn add_diagonal<const D: usize>(matrix: &mut BlockMatrix<'_, D>, nodes: &[u32], value: impl Fn(u32) -> f64) {
    nodes.iter().for_each(|&node| matrix.add(node, node, || SMatrix::from_diagonal_element(value(node))));
}

/// An asset's factors.
#[derive(Default)]
pub struct FactorCache {
    /// Oldest first.
    known: Mutex<Vec<Arc<Factors>>>,
    /// Held while a factor is built, so that two threads do not build the same, and none waits for a known one.
    building: Mutex<()>,
    /// The held nodes and the order of each factor that was built for another material.
    inherited_orders: Vec<[Vec<u32>; 2]>,
}

impl Heap for FactorCache {
    fn heap_bytes(&self) -> usize {
        let factors: usize = lock(&self.known).iter().map(|factors| factors.heap_bytes()).sum();
        factors + crate::heap::with_items(&self.inherited_orders)
    }
}

impl FactorCache {
    pub fn holding(factors: Vec<Arc<Factors>>) -> Self {
        Self { known: Mutex::new(factors), ..Self::default() }
    }

    /// An empty one for the same mesh, which need not order the nodes again.
    pub fn for_other_material(&self) -> Self {
        let own = self.all().into_iter().map(|it| [it.held.clone(), it.order.clone()]);
        let mut inherited_orders: Vec<_> = own.collect();
        if inherited_orders.is_empty() {
            inherited_orders.clone_from(&self.inherited_orders);
        }
        Self { inherited_orders, ..Self::default() }
    }

    pub fn all(&self) -> Vec<Arc<Factors>> {
        lock(&self.known).clone()
    }

    /// The factors with the sorted nodes `held` left out. `elements` is called only if they must be built.
    pub fn get(
        &self,
        model: &Model,
        elements: impl FnOnce() -> RestElements,
        shift: f64,
        held: &[u32],
        choice: FactorKind,
    ) -> Result<Arc<Factors>> {
        if choice == FactorKind::None {
            return Ok(Arc::new(Factors { held: held.to_vec(), ..Factors::default() }));
        }
        let find = || {
            lock(&self.known)
                .iter()
                .find(|it| it.shift == shift && it.choice == choice && it.held == held)
                .cloned()
        };
        if let Some(found) = find() {
            return Ok(found);
        }
        let _building = lock(&self.building);
        if let Some(found) = find() {
            return Ok(found);
        }
        let sibling = lock(&self.known).iter().find(|it| it.held == held).cloned();
        let inherited =
            || self.inherited_orders.iter().find(|[nodes, _]| nodes == held).map(|[_, order]| order);
        let order = sibling.as_ref().map(|it| &it.order).or_else(inherited).map(Vec::as_slice);
        let built = Arc::new(Factors::new(model, &elements(), shift, held, choice, order)?);
        drop(sibling);
        let mut known = lock(&self.known);
        let is_spare = |factors: &Arc<Factors>| Arc::strong_count(factors) == 1;
        while known.iter().filter(|factors| is_spare(factors)).count() > SPARE_FACTORS {
            let Some(oldest) = known.iter().position(is_spare) else { break };
            known.remove(oldest);
        }
        known.push(Arc::clone(&built));
        Ok(built)
    }
}
