//! How an asset's mesh becomes elements.

use crate::error::{Error, Result, check_count, check_range, check_vector};
use crate::heap::heap;
use crate::limits::{MAX_COORDINATE, MAX_ELEMENTS};
use crate::math::Vector;
use crate::mesh::VolumeMesh;

/// What kind of body a mesh makes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A surface is filled with cells. Any other mesh is used as it is.
    #[default]
    Solid,
    /// A surface is cloth or a shell, of its material's thickness.
    Sheet,
    /// Only [`AssetDesc::springs`](crate::AssetDesc::springs) are stiff. A surface or lines give mass and contact.
    Springs,
    /// Overlapping clusters of a surface's vertices each keep their shape. It needs no cells, and keeps no volume.
    Clusters,
}

impl Form {
    /// Whether the mesh's own elements are what resists strain.
    pub(crate) fn has_elements(self) -> bool {
        matches!(self, Self::Solid | Self::Sheet)
    }
}

/// A spring between two vertices of a mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spring {
    /// They must be at different places.
    pub vertices: [u32; 2],
    /// In N/m.
    pub stiffness: f64,
    /// With no tension, in m. `None` is its length in the mesh.
    pub length: Option<f64>,
}

/// The fields of the same names in [`AssetDesc`](crate::AssetDesc), with nodes for vertices.
#[derive(Clone, Debug, PartialEq)]
pub struct Formulation {
    pub form: Form,
    pub gauss_points: bool,
    pub hourglass: f64,
    pub nodal_volume: bool,
    /// A sheet has its warp here.
    pub fibres: Vec<[f64; 3]>,
    /// Clusters have a spoke here from their centre to each member.
    pub springs: Vec<Spring>,
    pub masses: Vec<f64>,
    pub max_distance: f64,
    /// Of a closed surface in clusters: its volume over its area, which is the thickness that gives its mass.
    pub depth: f64,
}

heap!(Formulation: fibres, springs, masses);

impl Default for Formulation {
    fn default() -> Self {
        let (fibres, springs, masses) = Default::default();
        Self {
            form: Form::Solid,
            gauss_points: false,
            hourglass: 1.0,
            nodal_volume: false,
            fibres,
            springs,
            masses,
            max_distance: 1.0,
            depth: 0.0,
        }
    }
}

impl Formulation {
    pub fn check(&self, mesh: &VolumeMesh) -> Result<()> {
        check_range("hourglass", self.hourglass, 0.0..=100.0, "1 bends as the material does")?;
        check_range("max_distance", self.max_distance, 0.0..=MAX_COORDINATE, "in m")?;
        check_range("depth", self.depth, 0.0..=MAX_COORDINATE, "in m")?;
        check_length("fibres", self.fibres.len(), mesh.element_count(), "elements")?;
        for (at, &direction) in self.fibres.iter().enumerate() {
            check_vector("fibres", direction, 1e100).map_err(|error| error.at(format_args!("entry {at}")))?;
        }
        if self.form != Form::Solid && !mesh.is_thin() {
            return Err(Error::invalid(
                "form",
                "must be solid for a mesh of tets or hexes (give a surface for the others)",
            ));
        } else if self.form.has_elements() != self.springs.is_empty() {
            return Err(Error::invalid("springs", "are needed by the form springs, and taken by no other"));
        } else if self.form.has_elements() && !self.masses.is_empty() {
            return Err(Error::invalid(
                "masses",
                "are only for the form springs (others have their material's density)",
            ));
        }
        check_length("masses", self.masses.len(), mesh.nodes().len(), "vertices")?;
        self.masses.iter().try_for_each(|&mass| check_range("masses", mass, 1e-12..=1e12, "in kg"))?;
        check_count("springs", self.springs.len(), MAX_ELEMENTS)?;
        let check = |(at, spring): (usize, &Spring)| {
            self.check_spring(spring, mesh).map_err(|error| error.at(format_args!("spring {at}")))
        };
        self.springs.iter().enumerate().try_for_each(check)
    }

    fn check_spring(&self, spring: &Spring, mesh: &VolumeMesh) -> Result<()> {
        check_range("stiffness", spring.stiffness, 1e-9..=1e15, "in N/m")?;
        check_range("length", spring.length.unwrap_or(0.0), 0.0..=MAX_COORDINATE, "in m")?;
        let [Some(from), Some(to)] = spring.vertices.map(|node| mesh.nodes().get(node as usize)) else {
            return Err(Error::invalid(
                "springs",
                format_args!("joins {:?}, but there are {} vertices", spring.vertices, mesh.nodes().len()),
            ));
        };
        if self.form == Form::Springs && (Vector::from(*to) - Vector::from(*from)).norm() < 1e-9 {
            return Err(Error::invalid(
                "springs",
                "joins two vertices at one place (those are welded, and need no spring)",
            ));
        }
        Ok(())
    }

    /// Of length one, or zero for an element that is given none.
    pub(super) fn fibre(&self, element: usize, of_material: [f64; 3]) -> Vector {
        Vector::from(*self.fibres.get(element).unwrap_or(&of_material))
            .try_normalize(1e-100)
            .unwrap_or_default()
    }
}

pub fn check_length(parameter: &'static str, given: usize, needed: usize, noun: &str) -> Result<()> {
    if given == 0 || given == needed {
        return Ok(());
    }
    Err(Error::invalid(parameter, format_args!("has {given} entries for {needed} {noun}")))
}
