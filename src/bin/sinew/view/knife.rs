//! A cut with the mouse: a blade along the line of sight, drawn from one point of the view to another.

use egui::Pos2;

use super::orbit::Orbit;
use crate::failure::Result;
use crate::simulation::Simulation;

/// The blade's ends, in distances from the camera to its centre.
const DEPTHS: [f64; 2] = [0.02, 20.0];

pub fn cut(simulation: &mut Simulation, orbit: &Orbit, stroke: [Pos2; 2]) -> Result<()> {
    let [from, to] = stroke.map(|place| {
        let ray = orbit.ray(place);
        DEPTHS.map(|depth| (ray.origin + ray.direction * depth * orbit.distance).into())
    });
    simulation.cut(from, to)
}
