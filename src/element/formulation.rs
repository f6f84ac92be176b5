//! How an asset's cells become elements.

use crate::error::{Error, Result, check_range, check_vector};
use crate::heap::heap;
use crate::math::Vector;

/// The fields of the same names in [`AssetDesc`](crate::AssetDesc).
#[derive(Clone, Debug, PartialEq)]
pub struct Formulation {
    pub gauss_points: bool,
    pub hourglass: f64,
    pub nodal_volume: bool,
    pub fibres: Vec<[f64; 3]>,
}

heap!(Formulation: fibres);

impl Default for Formulation {
    fn default() -> Self {
        Self { gauss_points: false, hourglass: 1.0, nodal_volume: false, fibres: Vec::new() }
    }
}

impl Formulation {
    pub fn check(&self, element_count: usize) -> Result<()> {
        check_range("hourglass", self.hourglass, 0.0..=100.0, "1 bends as the material does")?;
        if ![0, element_count].contains(&self.fibres.len()) {
            let problem = format_args!("has {} entries for {element_count} elements", self.fibres.len());
            return Err(Error::invalid("fibres", problem));
        }
        self.fibres.iter().enumerate().try_for_each(|(at, &direction)| {
            check_vector("fibres", direction, 1e100).map_err(|error| error.at(format_args!("entry {at}")))
        })
    }

    /// Of length one, or zero for an element that is given none.
    pub(super) fn fibre(&self, element: usize, of_material: [f64; 3]) -> Vector {
        Vector::from(*self.fibres.get(element).unwrap_or(&of_material))
            .try_normalize(1e-100)
            .unwrap_or_default()
    }
}
