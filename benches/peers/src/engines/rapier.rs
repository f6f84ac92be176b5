//! Rapier, with either of its soft-body solvers.
//!
//! Both get the scene's mesh, elastic constants and lumped masses, and no body sleeps.

use rapier3d::prelude::{
    ColliderBuilder, PhysicsWorld, SoftBodyBuilder, SoftBodyCellModel, SoftBodyHandle, SoftBodyMaterial,
    SoftBodySolver, SpringCoefficients, Vector,
};

use super::{Engine, Simulation};
use crate::Result;
use crate::scene::{Scene, Sheet};

pub enum Rapier {
    /// The constraint solver: Gauss-Seidel sweeps over cells and contacts, in 4 substeps and up to 4 more
    /// on impact.
    ///
    /// Two of the defaults show in the figures of accuracy. Each cell is critically damped, and each surface
    /// has a contact skin of 1 cm, so bodies rest that far above the ground and twice as far apart.
    Defaults,
    /// The FEM solver, undamped: one linearised backward Euler step per substep, by conjugate gradients.
    ///
    /// The linear solver keeps its defaults. On the beam at 1e6 Pa it is a small part of the frame: fewer
    /// iterations save little and lose accuracy, and even a converged solve needs 6 substeps to come
    /// within 5%.
    Fem { substeps: usize },
    /// The constraint solver on its own grid of cloth, whose edges have this natural `frequency` in Hz.
    ///
    /// Its bending edges are made soft enough for the sheet to drape, and its particles are as thick as the sheet.
    Cloth { substeps: usize, frequency: f32 },
}

impl Engine for Rapier {
    fn label(&self) -> String {
        match self {
            Self::Defaults => format!("Rapier {}, defaults", rapier3d::VERSION),
            Self::Cloth { substeps, frequency } => {
                format!("Rapier {}, {frequency} Hz, {substeps} substeps", rapier3d::VERSION)
            }
            Self::Fem { substeps } => format!("Rapier {} FEM, {substeps} substeps", rapier3d::VERSION),
        }
    }

    fn load(&self, scene: &Scene) -> Result<Box<dyn Simulation>> {
        let mut world = PhysicsWorld::new();
        world.gravity = vector(scene.gravity);
        let parameters = &mut world.integration_parameters;
        parameters.dt = scene.step as f32;

        let mut body = scene.sheet.map_or_else(|| soft_body(scene), |sheet| cloth(scene, sheet));
        if let Self::Cloth { substeps, frequency } = *self {
            (parameters.num_solver_iterations, parameters.soft_bodies.max_extra_substeps) = (substeps, 0);
            body.material.edge_softness = SpringCoefficients::new(frequency, 1.0);
        }
        if let Self::Fem { substeps } = *self {
            parameters.num_solver_iterations = substeps;
            // Substeps that Rapier adds by itself would make the label untrue.
            parameters.soft_bodies.max_extra_substeps = 0;
            body = body.solver(SoftBodySolver::Fem);
            // The true swing is undamped, and the default is critical damping of each cell.
            body.material.elastic_damping_ratio = 0.0;
        }
        if let Some(friction) = scene.friction {
            let ground =
                scene.sheet.map_or_else(ground, |sheet| ColliderBuilder::ball(sheet.sphere_radius as f32));
            world.insert_collider(ground.friction(friction as f32), None);
            // The body's boundary takes the place of this collider's shape.
            body = body.surface_collider(ColliderBuilder::default().friction(friction as f32));
        } else {
            // Nothing touches the body, so Rapier need not pay for a collider or for contact iterations.
            body = body.no_surface_collider().additional_pgs_iterations(0);
        }

        let place = |&place| world.insert_soft_body(body.clone().translated(vector(place)));
        let bodies = scene.places.iter().map(place).collect();
        Ok(Box::new(Running { world, bodies }))
    }
}

fn soft_body(scene: &Scene) -> SoftBodyBuilder {
    let material = SoftBodyMaterial {
        young_modulus: scene.material.young as f32,
        poisson_ratio: scene.material.poisson as f32,
        ..Default::default()
    };
    SoftBodyBuilder::new(scene.mesh.nodes().iter().copied().map(vector).collect())
        .cells(scene.mesh.tets().to_vec())
        // The default spreads the mass evenly over the nodes, which is a different body.
        .masses(scene.lumped_masses().into_iter().map(|mass| mass as f32).collect())
        .pinned_particles(scene.pins.iter().copied())
        .material(material)
        // The default is springs and volume constraints, which ignore Young's modulus.
        .cell_model(SoftBodyCellModel::Corotational)
        .can_sleep(false)
}

fn cloth(scene: &Scene, Sheet { cells, damping, .. }: Sheet) -> SoftBodyBuilder {
    let (spacing, side, material) = (1.0 / cells as f32, cells as usize + 1, &scene.material);
    let mut cloth =
        SoftBodyBuilder::cloth(Vector::ZERO, Vector::X * spacing, Vector::Z * spacing, side, side)
            .mass((material.density * material.thickness) as f32)
            .particle_radius(material.thickness as f32)
            .linear_damping(damping as f32)
            .can_sleep(false);
    cloth.material.bend_softness = SpringCoefficients::new(5.0, 1.0);
    cloth
}

/// The slab of Rapier's own soft-body tests, with its top at y = 0.
///
/// A half-space's bounds fill the world, so Rapier would test every triangle against it in every frame.
fn ground() -> ColliderBuilder {
    ColliderBuilder::cuboid(50.0, 0.5, 50.0).translation(Vector::new(0.0, -0.5, 0.0))
}

fn vector(components: [f64; 3]) -> Vector {
    Vector::from_array(components.map(|component| component as f32))
}

struct Running {
    world: PhysicsWorld,
    bodies: Vec<SoftBodyHandle>,
}

impl Simulation for Running {
    fn step(&mut self) -> Result<()> {
        self.world.step();
        Ok(())
    }

    fn positions(&self) -> Result<Vec<[f64; 3]>> {
        let positions =
            self.bodies.iter().flat_map(|&body| self.world.soft_bodies[body].particle_positions());
        Ok(positions.map(|position| position.to_array().map(f64::from)).collect())
    }
}
