// The nodes that one guide has, and what the library was last told of them.

using System;
using UnityEngine;

namespace Sinew {
    internal sealed class GuideHold {
        /// <summary>Null while the guide has no body that runs.</summary>
        public readonly RunningBody Body;

        readonly SoftGuide guide;
        readonly Core.GuideDesc desc;
        int[] nodes = { };
        bool isTold;

        public GuideHold(SoftGuide guide, RunningBody body) {
            this.guide = guide;
            Body = body;
            if (body == null) return;
            desc = new Core.GuideDesc();
            int[] inside = guide.Select(Core.Pose.Identity, body.ReadNodes(false));
            nodes = Array.FindAll(inside, node => body.PinCounts[node] == 0 && !body.IsGuided[node]);
            if (nodes.Length == 0)
                Report.Error(guide, $"its box holds no free node of '{body.Owner.name}'. Enlarge it: its gizmo shows the nodes.");
            foreach (int node in nodes) body.IsGuided[node] = true;
        }

        public int Count => Body == null || Body.IsDisposed ? 0 : nodes.Length;

        bool IsCurrent =>
            isTold && desc.Freedom == guide.freedom && Geometry.AreSame(desc.Axis.ToUnity(), guide.axis) &&
            Geometry.AreSame(desc.Velocity.ToUnity(), guide.velocity);

        public Vector3 ReadReaction() => Readings.ReactionOn(Body, nodes);

        // Telling the library wakes the body, so it hears only of changes.
        public void Follow() {
            if (Count == 0 || IsCurrent) return;
            isTold = true;
            desc.Freedom = guide.freedom;
            desc.Axis = guide.axis.ToCore();
            desc.Velocity = guide.velocity.ToCore();
            try {
                Body.World.AddGuides(Body.Id, nodes, desc);
            } catch (Core.SinewException failure) {
                Report.Error(guide, $"{failure.Message}. The nodes move as they did.");
            }
        }

        public void Release() {
            if (Count == 0) return;
            foreach (int node in nodes) Body.IsGuided[node] = false;
            try {
                Body.World.RemoveGuides(Body.Id, nodes);
            } catch (Core.SinewException failure) {
                Report.Error(guide, failure.Message);
            }
            nodes = new int[0];
        }
    }
}
