//! The colliders that are drawn as triangles: all but triggers, and the planes of the backdrop.

use nalgebra::Matrix3;
use sinew::Shape;

use crate::geometry::{Bounds, Vector};
use crate::scene::{Scene, isometry};
use crate::simulation::Simulation;
use crate::tessellation::Tessellation;

/// A placement is the three columns of a rotation, and a shift.
pub const PLACEMENT_VECTORS: usize = 4;
/// A prop is vast if it is a height field, or its diagonal is more than this many of the diagonals of the bodies' motion.
const VAST: f64 = 2.0;
/// The camera takes in a prop that is not vast while it is this near to the motion, in the same diagonals.
const NEAR: f64 = 0.3;

pub struct Scenery {
    pub props: Vec<Prop>,
}

pub struct Prop {
    /// Its place among the scene's colliders.
    pub collider: usize,
    pub shape: Tessellation,
    pub can_move: bool,
    /// It is framed as the bodies are.
    pub is_rigid: bool,
    /// It is a setting such as a wall or a terrain, which the camera does not try to take in.
    pub is_vast: bool,
}

impl Scenery {
    pub fn of(scene: &Scene) -> Self {
        let start = scene.bodies.first().map_or([0.0; 3], |body| body.desc.pose.position);
        let colliders = scene.colliders.iter().enumerate();
        let drawn = colliders.filter(|(_, own)| !own.desc.trigger && own.lasting_plane().is_none());
        let props = drawn.map(|(collider, own)| {
            let near = isometry(&own.desc.pose).inverse_transform_point(&start.into());
            let shape = Tessellation::of(&own.desc.shape, near.coords);
            let is_vast = matches!(own.desc.shape, Shape::HeightField { .. });
            Prop {
                collider,
                shape,
                can_move: own.can_move(),
                is_rigid: collider >= scene.first_rigid,
                is_vast,
            }
        });
        Self { props: props.collect() }
    }

    /// Where each prop is now. That of one which does not exist is NaN, and no such triangle is drawn.
    pub fn placements(&self, simulation: &Simulation) -> impl Iterator<Item = Vector> {
        self.props.iter().flat_map(|prop| {
            let live = &simulation.colliders()[prop.collider];
            let pose = isometry(&live.state.pose);
            let shift = if live.exists { pose.translation.vector } else { Vector::repeat(f64::NAN) };
            [pose * Vector::x(), pose * Vector::y(), pose * Vector::z(), shift]
        })
    }

    /// Each prop, with its vertices in world coordinates.
    pub fn placed(
        &self,
        placements: &[Vector],
    ) -> impl Iterator<Item = (&Prop, impl Iterator<Item = Vector>)> {
        self.props.iter().zip(placements.as_chunks::<PLACEMENT_VECTORS>().0).map(
            |(prop, &[x, y, z, shift])| {
                let turn = Matrix3::from_columns(&[x, y, z]);
                (prop, prop.shape.vertices.iter().map(move |vertex| turn * vertex + shift))
            },
        )
    }

    /// Tells which props are vast beside the bodies' `motion`.
    pub fn measure(&mut self, motion: &Bounds) {
        for prop in &mut self.props {
            let size = Bounds::of(prop.shape.vertices.iter().copied()).size();
            prop.is_vast |= size.norm() > VAST * motion.size().norm();
        }
    }

    /// The vertices that the camera should take in at one moment, along with the bodies.
    pub fn of_interest(&self, placements: &[Vector], motion: &Bounds) -> Vec<Vector> {
        let around = motion.grown(NEAR * motion.size().norm());
        let small = self.placed(placements).filter(|(prop, _)| !prop.is_vast);
        let vertices = small.map(|(_, vertices)| vertices.collect::<Vec<_>>());
        vertices.filter(|vertices| Bounds::of(vertices.iter().copied()).meets(&around)).flatten().collect()
    }
}
