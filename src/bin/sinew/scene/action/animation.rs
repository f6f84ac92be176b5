//! `animation`: the skeleton of a body's skin plays one of its animations, and the body follows.

use nalgebra::Matrix3x4;
use sinew::{Pose, Skeleton};

use super::{Action, Stage};
use crate::failure::Result;
use crate::scene::mesh::Mesh;
use crate::scene::placement;
use crate::scene::value::{Table, Value};

const MAX_SPEED: f64 = 1000.0;

#[derive(Clone)]
struct Animation {
    skeleton: Skeleton,
    index: usize,
    speed: f64,
    /// In s of the animation's own time. `None` holds the last pose.
    period: Option<f64>,
    until: f64,
    /// Where the skeleton plays at the start, and where it plays now.
    home: Pose,
    stand: Pose,
}

pub fn read(value: &Value, body: Table, mesh: &Mesh) -> Result<Box<dyn Action>> {
    let table = value.table(&["name", "speed", "loop", "until"])?;
    let skeleton = mesh.asset.skin().and_then(|skin| skin.skeleton());
    let Some(skeleton) = skeleton.filter(|skeleton| !skeleton.animation_names().is_empty()) else {
        let need = "a `mesh` or `skin` from a glTF file with an animated skeleton";
        return Err(value.fail(format_args!("animation needs {need}; a cooked file keeps none")));
    };
    let names: Vec<_> = skeleton.animation_names().iter().map(String::as_str).zip(0..).collect();
    let index = table.optional("name", |name| name.choice(&names))?.unwrap_or(0);
    let duration = skeleton.duration(index).map_err(|error| value.blame(error))?;
    let loops = table.optional("loop", Value::flag)?.unwrap_or(true);
    let home = placement::pose(body)?;
    Ok(Box::new(Animation {
        skeleton: skeleton.clone(),
        index,
        speed: table.optional("speed", |speed| speed.number_in(0.0..=MAX_SPEED))?.unwrap_or(1.0),
        period: (loops && duration > 0.0).then_some(duration),
        until: table.optional("until", Value::time)?.unwrap_or(f64::INFINITY),
        home,
        stand: home,
    }))
}

impl Action for Animation {
    fn act(&mut self, stage: &mut Stage) -> sinew::Result<()> {
        if stage.tick.has_reached(self.until) {
            return if stage.tick.is_at(self.until) { stage.world.release_bones(stage.body) } else { Ok(()) };
        }
        self.stand = stage.teleported_to.unwrap_or(if stage.was_reset { self.home } else { self.stand });
        let time = stage.tick.end() * self.speed;
        let mut bones = self.skeleton.pose(self.index, self.period.map_or(time, |period| time % period))?;
        bones.iter_mut().for_each(|bone| place(bone, &self.stand));
        stage.world.set_bones(stage.body, &bones)
    }
}

/// Follows the affine map whose rows are `bone` by `pose`.
fn place(bone: &mut [[f64; 4]; 3], pose: &Pose) {
    let map = Matrix3x4::from_row_slice(bone.as_flattened());
    let stand = placement::isometry(pose);
    let mut placed = stand.rotation.to_rotation_matrix().matrix() * map;
    placed.set_column(3, &(placed.column(3) + stand.translation.vector));
    *bone = placed.transpose().into();
}
