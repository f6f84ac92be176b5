// What a reduced body has besides: a level of detail, and a rigid base that follows the pins that it started with.

using System;
using System.Collections.Generic;

namespace Sinew {
    internal sealed class Reduction {
        /// <summary>How far apart two pins may put the body, in m or in radians, and still be moving as one.</summary>
        const double Agreement = 1e-4;

        /// <summary>Those of the pins that it started with, while they last.</summary>
        public readonly List<PinHold> Holds = new List<PinHold>();

        readonly RunningBody body;
        readonly int[] baseNodes;
        int askedLimit;
        bool hasLostBase;
        int[] nodes = { };
        Core.Vec3[] targets = { };

        public Reduction(RunningBody body, int[] baseNodes) {
            this.body = body;
            this.baseNodes = baseNodes;
            Limit = askedLimit = Checked(body.Owner.modeLimit);
        }

        /// <summary>The most modes that the body uses now.</summary>
        public int Limit { get; private set; }

        // The library would read a negative count as a large one.
        public static int Checked(int limit) {
            if (limit < 0) throw new SetupException($"its Mode Limit of {limit} is negative (1 is the cheapest)");
            return limit;
        }

        public void BeforeStep() {
            if (askedLimit != body.Owner.modeLimit && !hasLostBase) FollowLimit();
            if (Holds.Count == 0) return;
            var pose = Holds[0].BodyPose;
            bool areAsOne = !hasLostBase;
            for (int hold = 1; areAsOne && hold < Holds.Count; hold++) areAsOne = AreAlike(pose, Holds[hold].BodyPose);
            if (areAsOne) body.World.MoveBase(body.Id, pose);
            else FitBase();
        }

        /// <summary>No mode moves the base, so a body needs its whole mesh to be let go there.</summary>
        public void BeforeFreeing(int[] freed) {
            if (hasLostBase || !Array.Exists(freed, node => Array.BinarySearch(baseNodes, node) >= 0)) return;
            body.World.SetModes(body.Id, 0);
            Limit = 0;
            hasLostBase = true;
        }

        static bool AreAlike(Core.Pose a, Core.Pose b) {
            var turn = a.Rotation.Inverse * b.Rotation;
            return (a.Position - b.Position).Length <= Agreement && 2 * new Core.Vec3(turn.X, turn.Y, turn.Z).Length <= Agreement;
        }

        void FollowLimit() {
            askedLimit = body.Owner.modeLimit;
            try {
                body.World.SetModes(body.Id, Checked(askedLimit));
                Limit = askedLimit;
            } catch (Exception failure) when (Report.IsRefusal(failure)) {
                Report.Error(body.Owner, $"{failure.Message}. The body keeps the modes that it had.");
            }
        }

        // The base is fitted to the nodes of one call, so all pins go in the same.
        void FitBase() {
            int count = 0;
            foreach (var hold in Holds) count += hold.Count;
            Array.Resize(ref nodes, count);
            Array.Resize(ref targets, count);
            count = 0;
            foreach (var hold in Holds) count += hold.WriteTargets(nodes, targets, count);
            body.World.MovePins(body.Id, nodes, targets);
        }
    }
}
