//! Reducing an asset. Sketched forces are first solved on the whole mesh, in worlds of their own (Barbič and James, section 5.2).

use super::desc::{check_nodes, check_vectors};
use super::{BodyDesc, World, WorldDesc};
use crate::asset::{Asset, ReductionDesc, Sketch};
use crate::error::{Error, Result, check_count, check_vector};
use crate::limits::{MAX_COORDINATE, MAX_FORCE, MAX_POSES};
use crate::math::Vector;
use crate::solver::Solver;
use crate::tasks::{Crew, thread_count};

/// Each force is solved in so many equal steps, and each step gives a pose.
const LOAD_STEPS: u32 = 3;
const MOST_SOLVED: usize = 64;
/// Two forces are one if they differ by less than this share, and their places by less than this share of the radius.
const LEAST_SEPARATION: f64 = 0.15;

impl Asset {
    /// An asset with the same cells, materials and skin, and a reduced model. The step of its bodies costs the same
    /// whatever the size of the mesh.
    ///
    /// It takes as long as some thousand steps of the whole mesh, so [cook](Self::cook) the result. If the descriptor's
    /// `progress` cancels it, the error is [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    pub fn reduced(&self, desc: &ReductionDesc) -> Result<Self> {
        check(desc, self.model().node_count())?;
        let mut order = self.order(desc)?;
        let mut crew = Crew::new(thread_count(desc.threads), desc.jobs.as_ref(), desc.progress.clone())?;
        crew.reach(0.0)?;
        let sketched = self.solve_sketches(desc, &mut crew)?;
        order.poses.extend(sketched.iter().map(Vec::as_slice));
        self.with_subspace(order, &mut crew)
    }

    fn solve_sketches(&self, desc: &ReductionDesc, crew: &mut Crew) -> Result<Vec<Vec<[f64; 3]>>> {
        let (sketches, mut poses) = (self.distinct(&desc.sketches), Vec::new());
        if sketches.is_empty() {
            return Ok(poses);
        }
        let (whole, body) = (
            self.unreduced()?,
            BodyDesc { solver: Solver::Static, pins: desc.pins.clone(), ..BodyDesc::default() },
        );
        let solve = |index: usize| -> Result<Vec<Vec<[f64; 3]>>> {
            let mut world =
                World::new(&WorldDesc { gravity: [0.0; 3], sleep: false, ..WorldDesc::default() })?;
            let (id, Sketch { node, force }) = (world.add_body(&whole, &body)?, sketches[index]);
            let pose = |step: u32| {
                world.apply_node_forces(
                    id,
                    &[node],
                    &[force.map(|part| part * f64::from(step) / f64::from(LOAD_STEPS))],
                )?;
                world.step();
                Ok(world.positions(id)?.collect())
            };
            (1..=LOAD_STEPS).map(pose).collect()
        };
        for solved in crew.towards(0.2, 1.0).map(sketches.len(), solve)? {
            poses.extend(solved?);
        }
        Ok(poses)
    }

    /// A drag of the mouse gives hundreds that are nearly the same.
    fn distinct(&self, sketches: &[Sketch]) -> Vec<Sketch> {
        let (model, mut separation) = (self.model(), LEAST_SEPARATION);
        loop {
            let is_like = |a: &Sketch, b: &Sketch| {
                let [own, other] = [a, b].map(|sketch| Vector::from(sketch.force));
                (own - other).norm() <= separation * own.norm().max(other.norm())
                    && (model.rest[a.node as usize] - model.rest[b.node as usize]).norm()
                        <= separation * model.radius
            };
            let mut kept: Vec<Sketch> = Vec::new();
            for sketch in sketches.iter().filter(|sketch| sketch.force != [0.0; 3]) {
                if kept.len() <= MOST_SOLVED && !kept.iter().any(|other| is_like(sketch, other)) {
                    kept.push(*sketch);
                }
            }
            if kept.len() <= MOST_SOLVED {
                return kept;
            }
            separation *= 1.3;
        }
    }
}

fn check(desc: &ReductionDesc, node_count: usize) -> Result<()> {
    check_nodes("pins", &desc.pins, node_count)?;
    check_count("poses", desc.poses.len(), MAX_POSES)?;
    check_count("sketches", desc.sketches.len(), MAX_POSES)?;
    for (index, pose) in desc.poses.iter().enumerate() {
        check_vectors("poses", pose, node_count, MAX_COORDINATE)
            .map_err(|error| error.at(format_args!("pose {index}")))?;
    }
    check_nodes("sketches", &desc.sketches.iter().map(|sketch| sketch.node).collect::<Vec<_>>(), node_count)?;
    desc.sketches.iter().try_for_each(|sketch| check_vector("sketches", sketch.force, MAX_FORCE))?;
    if !desc.sketches.is_empty() && desc.pins.is_empty() {
        return Err(Error::invalid(
            "sketches",
            "need pins to push against (give pins, or record poses of the free body)",
        ));
    }
    Ok(())
}
