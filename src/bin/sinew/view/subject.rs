//! The scene to show: a scene file's own, or one made around a mesh.

use crate::failure::Result;
use crate::recipe::Recipe;
use crate::scene::{Mesh, Scene};
use crate::source::has_extension;

/// A mesh starts this share of its longest side above the ground.
const DROP: f64 = 0.2;
/// In s. It lets a mesh come to rest.
const STIFFNESS_DAMPING: f64 = 0.005;

pub fn read(recipe: &Recipe) -> Result<Scene> {
    let path = &recipe.mesh.path;
    if has_extension(path, &["toml"]) {
        return match recipe.first_flag() {
            Some(flag) => Err(recipe.mesh.refuse(format_args!("{flag} is for a mesh; a scene sets its own"))),
            None => Scene::read(path),
        };
    }
    let mesh = Mesh::new(recipe.build()?);
    let (centre, size) = (mesh.bounds.centre(), mesh.bounds.size());
    let mut desc = recipe.body();
    desc.pose.position = [-centre.x, DROP * size.max() - mesh.bounds.min.y, -centre.z];
    desc.damping.stiffness = STIFFNESS_DAMPING;
    let mut scene = Scene::around(path, mesh, desc)?;
    scene.dt = recipe.step.unwrap_or(scene.dt);
    Ok(scene)
}
