//! Planes have no end, so each is drawn as a checkered board around what the camera looks at.

use nalgebra::{Matrix4, Vector2};
use sinew::Shape;

use crate::geometry::{Plane, Vector, round_down};
use crate::tessellation::across;
use crate::view::orbit::Orbit;
use crate::view::session::Session;

/// Half a board's side, in distances from the camera to its centre.
const REACH: f64 = 2.5;
/// At least so many checks fit in that distance.
const CHECKS: f64 = 16.0;

pub struct Board {
    /// Takes the square from −1 to 1 in x and y to the world.
    pub placement: Matrix4<f64>,
    /// The square's point `p` is `scale·p + offset` checks from a corner of the pattern.
    pub scale: f64,
    pub offset: Vector2<f64>,
}

/// Those that stop bodies now.
pub fn of(session: &Session) -> Vec<Plane> {
    let solids = session.scene.colliders.iter().enumerate().filter(|(_, collider)| !collider.desc.trigger);
    let planes = solids.filter_map(|(index, collider)| {
        let Shape::Plane { normal, offset } = collider.desc.shape else { return None };
        let pose = session.simulation.collider_pose(index)?;
        let normal = pose * Vector::from(normal);
        Some(Plane { normal, offset: offset + normal.dot(&pose.translation.vector) })
    });
    planes.collect()
}

impl Board {
    /// `None` from behind, where a plane would hide the bodies.
    pub fn of(plane: &Plane, orbit: &Orbit) -> Option<Self> {
        let middle = orbit.centre - plane.normal * plane.height_of(orbit.centre);
        // Checks of a round size serve as a ruler.
        let ([u, v], check) = (across(plane.normal), round_down(orbit.distance / CHECKS));
        let reach = REACH * orbit.distance;
        let axes = nalgebra::Matrix3::from_columns(&[u, v, plane.normal]) * reach;
        (plane.height_of(orbit.eye()) > 0.0).then(|| Self {
            placement: axes.to_homogeneous().append_translation(&middle),
            scale: reach / check,
            offset: [u, v].map(|axis| (axis.dot(&middle) / check).rem_euclid(2.0)).into(),
        })
    }
}
