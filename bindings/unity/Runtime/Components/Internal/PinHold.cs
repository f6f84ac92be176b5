// The nodes that one pin holds, and their places in the pin's frame.

using System;
using System.Collections.Generic;
using UnityEngine;

namespace Sinew {
    internal sealed class PinHold {
        /// <summary>Null while the pin has no body that runs.</summary>
        public readonly RunningBody Body;

        readonly SoftPin pin;
        readonly bool isOwn, isOfBase;
        readonly Core.Pose toPin;
        readonly Core.Vec3[] places, targets;
        int[] nodes = { };

        public PinHold(SoftPin pin, RunningBody body) : this(pin, body, Core.Pose.Identity, body?.ReadNodes(false), false) { }

        PinHold(SoftPin pin, RunningBody body, Core.Pose pose, Core.Vec3[] positions, bool isOfBase) {
            this.pin = pin;
            this.isOfBase = isOfBase;
            Body = body;
            if (body == null) return;
            nodes = pin.Select(pose, positions);
            if (nodes.Length == 0) {
                Report.Error(pin, $"its box holds no node of '{body.Owner.name}'. Enlarge it: its gizmo shows the nodes.");
                return;
            }
            toPin = Geometry.PoseOf(pin.transform).Inverse * pose;
            places = Array.ConvertAll(nodes, node => toPin * positions[node]);
            targets = new Core.Vec3[nodes.Length];
            body.World.AddPins(body.Id, nodes);
            foreach (int node in nodes) body.PinCounts[node]++;
            isOwn = pin.transform.IsChildOf(body.Owner.transform);
            if (isOwn) body.Placement.OwnPins++;
            if (isOfBase) body.Reduction.Holds.Add(this);
        }

        public int Count => Body == null || Body.IsDisposed ? 0 : nodes.Length;

        /// <summary>For a pin that the body started with: where the body would rest if this were its only one.</summary>
        public Core.Pose BodyPose => Geometry.PoseOf(pin.transform) * toPin;

        /// <summary>Pins that a body starts with are built into its factor, and so cost less in each step.</summary>
        public static int[] NodesAtStart(SoftBody body, Core.Pose pose, Core.Vec3[] positions) {
            var nodes = new SortedSet<int>();
            foreach (var pin in PinsOf(body)) nodes.UnionWith(pin.Select(pose, positions));
            return new List<int>(nodes).ToArray();
        }

        public static void TakeAtStart(RunningBody body, Core.Vec3[] positions) {
            foreach (var pin in PinsOf(body.Owner)) {
                pin.hold?.Release();
                pin.hold = new PinHold(pin, body, body.Source.Pose, positions, body.Reduction != null);
            }
        }

        public Vector3 ReadReaction() => Readings.ReactionOn(Body, nodes);

        /// <summary>Writes its nodes and where they belong, from an index on, and gives their count.</summary>
        public int WriteTargets(int[] allNodes, Core.Vec3[] allTargets, int first) {
            var pose = Geometry.PoseOf(pin.transform);
            nodes.CopyTo(allNodes, first);
            for (int index = 0; index < nodes.Length; index++) allTargets[first + index] = pose * places[index];
            return nodes.Length;
        }

        public void Follow() {
            if (Count == 0 || isOfBase) return;
            WriteTargets(nodes, targets, 0);
            try {
                Body.World.MovePins(Body.Id, nodes, targets);
            } catch (Core.SinewException failure) {
                Report.Error(pin, $"{failure.Message}. The pin lets go.");
                Release();
            }
        }

        public void Release() {
            if (Count == 0) return;
            int[] freed = Array.FindAll(nodes, node => --Body.PinCounts[node] == 0);
            nodes = new int[0];
            if (isOwn) Body.Placement.OwnPins--;
            if (isOfBase) Body.Reduction.Holds.Remove(this);
            // A body that goes with its pin needs no factor for being free.
            if (!Body.Owner.isActiveAndEnabled) return;
            try {
                Body.Reduction?.BeforeFreeing(freed);
                Body.World.RemovePins(Body.Id, freed);
            } catch (Core.SinewException failure) {
                Report.Error(pin, failure.Message);
            }
        }

        static List<SoftPin> PinsOf(SoftBody body) {
            if (Application.isPlaying) return SoftPin.Enabled.FindAll(pin => pin.Body == body);
            // No OnEnable has run, and the body may be in a prefab, which is in no scene.
            var pins = new List<SoftPin>(Resources.FindObjectsOfTypeAll<SoftPin>());
            return pins.FindAll(pin => pin.enabled && pin.gameObject.activeSelf && pin.Body == body);
        }
    }
}
