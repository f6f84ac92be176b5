//! A body's surface over a step. That of a reduced body is computed only where something is near it.

use super::hull::Item;
use super::{Coordinates, ModalPose, Reduced};
use crate::collision::{Envelope, Moving, Placed, Sweep, Swept};
use crate::math::Matrix;
use crate::mesh::Aabb;

#[expect(clippy::large_enum_variant, reason = "it lives on the stack, during one search")]
pub enum Surface<'a> {
    Whole(Swept<'a>),
    Reduced(Deforming<'a>),
}

pub struct Deforming<'a> {
    reduced: &'a Reduced,
    envelope: &'a Envelope,
    /// At the start and at the end, each with its matrix and `|q|`.
    poses: [(ModalPose, Matrix, Coordinates); 2],
}

impl Reduced {
    pub fn surface<'a>(&'a self, envelope: &'a Envelope, poses: [ModalPose; 2]) -> Surface<'a> {
        let poses = poses.map(|pose| (pose, pose.frame.matrix(), pose.q.abs()));
        Surface::Reduced(Deforming { reduced: self, envelope, poses })
    }

    /// Around the body, in the world.
    pub fn bounds(&self, ModalPose { frame, q }: &ModalPose) -> Aabb {
        self.hull.bounds(0, q, &q.abs()).transformed(&frame.matrix(), frame.origin)
    }
}

impl Deforming<'_> {
    fn bounds(&self, branch: usize) -> [Aabb; 2] {
        self.poses.each_ref().map(|(pose, turn, sizes)| {
            self.reduced.hull.bounds(branch, &pose.q, sizes).transformed(turn, pose.frame.origin)
        })
    }

    /// With all the room that any contact is looked for in.
    fn reach(&self, branch: usize) -> [Aabb; 2] {
        self.bounds(branch).map(|bounds| bounds.grown(self.envelope.reach.depth + self.envelope.reach.margin))
    }
}

impl Surface<'_> {
    /// At least the parts whose boxes are `wanted`. They are computed in `room`.
    pub fn part<'s>(&'s self, room: &'s mut Sweep, wanted: impl Fn([Aabb; 2]) -> bool) -> Swept<'s> {
        let own @ Deforming { reduced, envelope, poses } = match self {
            Self::Whole(swept) => return *swept,
            Self::Reduced(own) => own,
        };
        let part = room.begin_part();
        reduced.hull.any(0, &|branch| wanted(own.reach(branch)), &mut |items| {
            items.iter().for_each(|item| match *item {
                Item::Triangle(index) => part.triangles.push(index),
                Item::Point(vertex) => part.points.push(vertex),
            });
            false
        });
        let shapes = reduced.hull.of_vertices(reduced.basis());
        room.fit_part(envelope, own.bounds(0), |vertex| {
            let place = |(pose, turn, _): &(ModalPose, Matrix, _)| {
                pose.frame.origin + turn * (envelope.rest[vertex] + shapes.at(vertex, &pose.q))
            };
            poses.each_ref().map(place)
        });
        Swept { envelope, sweep: room }
    }

    pub fn near_solid<'s>(&'s self, room: &'s mut Sweep, solid: &Placed<'_>) -> Swept<'s> {
        self.part(room, |boxes| solid.may_touch(boxes))
    }

    /// The parts of two bodies that are near each other. With `is_deep`, also those that are deep inside the other.
    pub fn pair<'s>(both: &'s [Self; 2], rooms: &'s mut [Sweep; 2], is_deep: bool) -> [Swept<'s>; 2] {
        let ([first, second], [first_room, second_room]) = (both, rooms);
        let first = first.part(first_room, |boxes| second.is_near(boxes, is_deep));
        [first, second.part(second_room, |boxes| Surface::Whole(first).is_near(boxes, is_deep))]
    }

    fn is_near(&self, boxes: [Aabb; 2], is_deep: bool) -> bool {
        let meets = |[start, end]: [Aabb; 2]| start.union(end).overlaps(&boxes[0].union(boxes[1]));
        match self {
            Self::Whole(swept) if is_deep => meets(swept.bounds()),
            Self::Whole(swept) => swept.has_any_face_near(boxes),
            Self::Reduced(own) if is_deep => meets(own.bounds(0)),
            Self::Reduced(own) => own.reduced.hull.any(0, &|branch| meets(own.bounds(branch)), &mut |_| true),
        }
    }
}
