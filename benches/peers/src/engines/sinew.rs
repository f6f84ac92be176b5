//! Sinew at its default settings, with one step a frame. All bodies share one asset.

use sinew::{Asset, AssetDesc, BodyDesc, BodyId, ColliderDesc, Shape, World, WorldDesc};

use super::{Engine, Simulation};
use crate::Result;
use crate::scene::Scene;

pub struct Sinew;

impl Engine for Sinew {
    fn label(&self) -> String {
        format!("Sinew, defaults, {}", sinew::instruction_set())
    }

    fn load(&self, scene: &Scene) -> Result<Box<dyn Simulation>> {
        let mut asset_desc = AssetDesc::default();
        asset_desc.materials = vec![scene.material];
        let asset = Asset::new(scene.mesh.clone(), &asset_desc)?;

        let mut world_desc = WorldDesc::default();
        world_desc.step = scene.step;
        world_desc.gravity = scene.gravity;
        world_desc.threads = 1;
        world_desc.sleep = false;
        let mut world = World::new(&world_desc)?;

        let mut body_desc = BodyDesc::default();
        body_desc.pins = scene.pins.clone();
        if let Some(friction) = scene.friction {
            body_desc.friction = friction;
            let mut ground = ColliderDesc::default();
            ground.friction = friction;
            if let Some(sheet) = scene.sheet {
                (ground.shape, body_desc.damping.mass) =
                    (Shape::Sphere { radius: sheet.sphere_radius }, sheet.damping);
            }
            world.add_collider(&ground)?;
        }

        let mut bodies = Vec::new();
        for &place in &scene.places {
            body_desc.pose.position = place;
            bodies.push(world.add_body(&asset, &body_desc)?);
        }
        Ok(Box::new(Running { asset, world, bodies }))
    }
}

struct Running {
    asset: Asset,
    world: World,
    bodies: Vec<BodyId>,
}

impl Simulation for Running {
    fn step(&mut self) -> Result<()> {
        self.world.step();
        Ok(())
    }

    fn positions(&self) -> Result<Vec<[f64; 3]>> {
        let mut positions = Vec::new();
        for &body in &self.bodies {
            positions.extend(self.world.positions(body)?);
        }
        Ok(positions)
    }

    fn asset_bytes(&self) -> Option<usize> {
        Some(self.asset.memory_bytes())
    }
}
