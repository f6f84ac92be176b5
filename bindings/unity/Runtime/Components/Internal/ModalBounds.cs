// A box around a reduced body, found with no pass over its mesh. Along each axis, no node moves further than
// `Σₘ |qₘ| maxᵢ |uₘᵢ|`, where `qₘ` is a coordinate and `uₘᵢ` is how node i moves in that mode.

using System;
using UnityEngine;

namespace Sinew {
    internal sealed class ModalBounds {
        readonly Bounds rest;
        readonly Vector3[] reaches;
        readonly float[] coordinates;

        public ModalBounds(Core.Asset asset, Core.Vec3[] nodes) {
            Vector3 min = nodes[0].ToUnity(), max = min;
            foreach (var node in nodes) {
                min = Vector3.Min(min, node.ToUnity());
                max = Vector3.Max(max, node.ToUnity());
            }
            rest = new Bounds((min + max) / 2, max - min);
            reaches = new Vector3[asset.GetReduction().Modes];
            coordinates = new float[reaches.Length];
            var shape = new Core.Vec3[nodes.Length];
            for (int mode = 0; mode < reaches.Length; mode++) {
                asset.GetModeShape(mode, shape);
                foreach (var move in shape) reaches[mode] = Vector3.Max(reaches[mode], Geometry.Abs(move.ToUnity()));
            }
        }

        public Bounds Of(Core.World world, Core.BodyId body) {
            var pose = world.GetModalState(body, coordinates);
            Vector3 size = rest.size;
            for (int mode = 0; mode < reaches.Length; mode++) size += reaches[mode] * (2 * Math.Abs(coordinates[mode]));
            var turn = pose.Rotation.ToUnity();
            Vector3 turned = Geometry.Abs(turn * Vector3.right) * size.x + Geometry.Abs(turn * Vector3.up) * size.y +
                Geometry.Abs(turn * Vector3.forward) * size.z;
            return new Bounds((pose * rest.center.ToCore()).ToUnity(), turned);
        }
    }
}
