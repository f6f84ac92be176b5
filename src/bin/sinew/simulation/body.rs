//! A body of the scene as it runs, with all that it has torn into.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use sinew::{BodyId, World};

use super::Piece;
use crate::failure::Result;
use crate::scene::material::has_fibres;
use crate::scene::{Body, Mesh, Script, Setup, Tick};

pub struct LiveBody {
    pub id: BodyId,
    /// Of the whole body.
    pub mesh: Rc<Mesh>,
    pub setup: Arc<Setup>,
    /// Of each region's fibres, from 0 to 1. The world hears of it before each step.
    pub activation: Vec<f64>,
    /// The first body with the same cells and skin.
    pub family: usize,
    /// The first has the body's id.
    pub pieces: Vec<Piece>,
    script: Script,
}

impl LiveBody {
    pub(super) fn new(body: &Body, family: usize, world: &mut World) -> Result<Self> {
        let asset = &body.mesh.asset;
        let id = world.add_body(asset, &body.desc).map_err(|error| body.blame(error))?;
        Ok(Self {
            id,
            mesh: body.mesh.clone(),
            setup: Arc::new(Setup { asset: asset.clone(), desc: body.desc.clone() }),
            activation: vec![0.0; asset.materials().len()],
            family,
            pieces: vec![Piece::new(id, body.mesh.clone())],
            script: body.script.clone(),
        })
    }

    /// Where each used node of the whole body is. One that has been split is where its first copy is.
    pub fn points(&self) -> Cow<'_, [[f64; 3]]> {
        if Rc::ptr_eq(&self.pieces[0].mesh, &self.mesh) {
            return Cow::Borrowed(&self.pieces[0].points);
        }
        let mut points = vec![[0.0; 3]; self.mesh.used_nodes.len()];
        for Piece { mesh, points: own, .. } in self.pieces.iter().rev() {
            for (&node, &point) in mesh.used_nodes.iter().zip(own).rev() {
                points[self.mesh.point_of(mesh.asset.source_nodes()[node as usize])] = point;
            }
        }
        Cow::Owned(points)
    }

    /// The nodes that are pinned as the step `tick` begins.
    pub fn pinned(&self, tick: Tick) -> impl Iterator<Item = u32> {
        self.script.pinned(tick)
    }

    pub(super) fn play(&mut self, world: &mut World, tick: Tick) -> Result<()> {
        let ids: Vec<_> = self.pieces[1..].iter().map(|piece| piece.id).collect();
        self.script.play(world, (self.id, &ids), &mut self.setup, &mut self.activation, tick)?;
        if self.setup.asset.materials().iter().any(has_fibres) {
            self.pieces.retain(|piece| world.asset(piece.id).is_ok());
            self.pieces.iter().try_for_each(|piece| world.set_activation(piece.id, &self.activation))?;
        }
        Ok(())
    }

    /// Brings its pieces up to date, after those in `changed` have torn, come off, or been mended.
    pub(super) fn renew(&mut self, changed: &[BodyId], world: &World) -> Result<()> {
        self.pieces.retain(|piece| world.asset(piece.id).is_ok());
        for &id in changed.iter().filter(|&&id| world.asset(id).is_ok()) {
            let renewed = Piece::renewed(id, &self.mesh, world)?;
            match self.pieces.iter_mut().find(|piece| piece.id == id) {
                Some(piece) => *piece = renewed,
                None => self.pieces.push(renewed),
            }
        }
        Ok(())
    }
}
