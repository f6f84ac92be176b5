//! The mass properties of a solid.

use parry3d_f64::mass_properties::MassProperties;
use parry3d_f64::math::Vector as Point;

use super::{Kind, Smooth, Solid};
use crate::error::{Error, Result};
use crate::math::{Frame, Matrix, Vector};

/// Of something, or of several together.
#[derive(Clone, Copy, Default)]
pub struct Mass {
    pub mass: f64,
    pub centre: Vector,
    /// About the centre.
    pub inertia: Matrix,
}

impl Mass {
    pub fn placed(self, frame: Frame) -> Self {
        let turn = frame.matrix();
        Self { centre: frame.to_world(self.centre), inertia: turn * self.inertia * turn.transpose(), ..self }
    }

    pub fn with(self, other: Self) -> Self {
        let (mass, way) = (self.mass + other.mass, other.centre - self.centre);
        let apart = (Matrix::from_diagonal_element(way.norm_squared()) - way * way.transpose())
            * (self.mass * other.mass / mass);
        Self {
            mass,
            centre: self.centre + way * (other.mass / mass),
            inertia: self.inertia + other.inertia + apart,
        }
    }
}

impl Solid {
    /// In its own coordinates.
    pub fn mass(&self, density: f64) -> Result<Mass> {
        let own = |found: MassProperties| Mass {
            mass: found.mass(),
            centre: found.local_com.to_array().into(),
            inertia: Matrix::from_column_slice(&found.reconstruct_inertia_matrix().to_cols_array()),
        };
        let point = |at: &Vector| Point::from_array((*at).into());
        let (triangles, vertices) = (&self.facets.triangles, &self.facets.vertices);
        let is_closed = triangles.iter().all(|own| (0..3).all(|edge| own.wings[edge] != own.vertices[edge]));
        let found = match &self.kind {
            Kind::Smooth(Smooth::Capsule { ends: [a, b], radius }) if a == b => {
                Mass { centre: *a, ..own(MassProperties::from_ball(density, *radius)) }
            }
            Kind::Smooth(Smooth::Capsule { ends: [a, b], radius }) => {
                own(MassProperties::from_capsule(density, point(a), point(b), *radius))
            }
            Kind::Smooth(Smooth::Field(field)) => {
                let (side, mut total) = (field.spacing, Mass::default());
                for (centre, share) in field.filled_cells() {
                    let mass = density * share * side.powi(3);
                    total = total.with(Mass {
                        mass,
                        centre,
                        inertia: Matrix::from_diagonal_element(mass * side * side / 6.0),
                    });
                }
                total
            }
            Kind::Convex(_) | Kind::Hollow if is_closed => {
                let corners: Vec<_> = triangles.iter().map(|own| own.vertices).collect();
                own(MassProperties::from_trimesh(
                    density,
                    &vertices.iter().map(point).collect::<Vec<_>>(),
                    &corners,
                ))
            }
            _ => Mass::default(),
        };
        if found.mass > 0.0 && found.inertia.determinant() > 0.0 {
            return Ok(found);
        }
        Err(Error::invalid(
            "density",
            "needs a shape with a volume (close the mesh, use its hull, or give the rigid body a mass)",
        ))
    }
}
