//! One of the world's bodies as it was last read: a body of the scene, or something that has torn off one.

use std::rc::Rc;

use sinew::limits::MAX_COORDINATE;
use sinew::{BodyId, SkinLayout, World};

use crate::failure::Result;
use crate::geometry::Vector;
use crate::scene::Mesh;

pub struct Piece {
    pub id: BodyId,
    /// A new one after each tear.
    pub mesh: Rc<Mesh>,
    /// The world position of each used node.
    pub points: Vec<[f64; 3]>,
    /// Each vertex's position, from `skin_origin`, and its normal. Empty without a skin.
    skin: Vec<[[f32; 3]; 2]>,
    skin_origin: Vector,
}

impl Piece {
    /// It has yet to be read back.
    pub(super) fn new(id: BodyId, mesh: Rc<Mesh>) -> Self {
        let skin = vec![Default::default(); mesh.asset.skin().map_or(0, |skin| skin.positions().len())];
        Self { id, mesh, points: Vec::new(), skin, skin_origin: Vector::zeros() }
    }

    /// With the asset that the world has for it now. `whole` is the mesh that it came from.
    pub(super) fn renewed(id: BodyId, whole: &Rc<Mesh>, world: &World) -> Result<Self> {
        let asset = world.asset(id)?;
        let torn = || Rc::new(Mesh { v_runs_up: whole.v_runs_up, ..Mesh::new(asset.clone()) });
        let mut piece = Self::new(id, if asset.source_nodes().is_empty() { whole.clone() } else { torn() });
        piece.read_back(world).map(|()| piece)
    }

    /// In world coordinates.
    pub fn skin_positions(&self) -> impl Iterator<Item = Vector> {
        self.skin.iter().map(|[position, _]| self.skin_origin + Vector::from(position.map(f64::from)))
    }

    pub fn skin_normals(&self) -> impl Iterator<Item = Vector> {
        self.skin.iter().map(|[_, normal]| normal.map(f64::from).into())
    }

    pub(super) fn read_back(&mut self, world: &World) -> Result<()> {
        self.points.clear();
        let positions = world.positions(self.id)?;
        if positions.len() == self.mesh.used_nodes.len() {
            self.points.extend(positions);
        } else {
            self.points.extend(self.mesh.of_used(positions));
        }
        if self.skin.is_empty() {
            return Ok(());
        }
        let mut layout = SkinLayout::default();
        layout.stride = size_of_val(&self.skin[0]);
        layout.normal = Some(size_of::<[f32; 3]>());
        // Single precision keeps its digits near the body, wherever in the world that is.
        layout.origin = self.points[0].map(|at| at.clamp(-MAX_COORDINATE, MAX_COORDINATE));
        self.skin_origin = layout.origin.into();
        world.write_skin(self.id, &layout, bytemuck::cast_slice_mut(&mut self.skin))?;
        Ok(())
    }
}
