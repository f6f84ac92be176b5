// A soft body while it is in a world.

using System;
using System.Collections.Generic;
using UnityEngine;

namespace Sinew {
    internal sealed class RunningBody : IDisposable {
        public readonly SoftBody Owner;
        public readonly Core.World World;
        public readonly Core.BodyId Id;
        public readonly Source Source;
        public readonly Placement Placement;
        public readonly Drawing Drawing;
        public readonly Solid Solid;

        /// <summary>Null unless it is reduced.</summary>
        public readonly Reduction Reduction;

        /// <summary>The body itself, and then all that has come off it.</summary>
        public readonly List<Core.BodyId> Pieces = new List<Core.BodyId>();

        /// <summary>How many pins hold each node.</summary>
        public int[] PinCounts;
        public bool[] IsGuided;

        readonly Simulation simulation;
        readonly Skeleton skeleton;
        readonly List<Collider> disabled = new List<Collider>();
        readonly int[] pinsAtStart;
        readonly int[] oneNode = { 0 };
        readonly Core.Vec3[] onePush = { new Core.Vec3() };
        readonly double[] activation = { 0 };
        Core.Vec3[] nodes;

        /// <summary>The nodes that have gone with pieces. Null until it tears.</summary>
        int[] gone;
        BodySettings settings;
        Core.Filter filter;
        bool isDisposed;

        public RunningBody(Simulation simulation, SoftBody owner) {
            this.simulation = simulation;
            Owner = owner;
            World = simulation.World;
            Source = new Source(owner);
            settings = new BodySettings(owner, Source);
            filter = simulation.Layers.FilterOf(owner, owner.excludeLayers);
            Solid = simulation.Solids.Find(owner, new Surface(Source), settings.Substance);
            pinsAtStart = PinHold.NodesAtStart(owner, Source.Pose, Solid.Nodes);
            if (Source.IsReduced) Reduction = new Reduction(this, pinsAtStart);
            var desc = Describe();
            desc.Settled = owner.startSettled;
            Id = World.AddBody(Solid.MadeOf(settings.Substance), desc);

            // All that can be refused is above, so a refusal leaves nothing to undo.
            Solid.Users++;
            Pieces.Add(Id);
            nodes = new Core.Vec3[Solid.Nodes.Length];
            PinCounts = new int[nodes.Length];
            IsGuided = new bool[nodes.Length];
            skeleton = Source.HasBones ? new Skeleton(Source) : null;
            Placement = new Placement(this, skeleton?.Root ?? owner.transform);
            Drawing = new Drawing(Source);
            Drawing.Write(World, Pieces, Source.Pose.Position.ToUnity());
            PinHold.TakeAtStart(this, Solid.Nodes);
            DisableOwnColliders();
        }

        public bool IsDisposed => isDisposed || World.IsClosed;

        public bool IsOutdated => Source.IsOutdated || Drawing.Filter == null;

        public bool IsTorn => gone != null;

        public Core.BodyInfo Info => World.GetInfo(Id);

        /// <summary>Where the nodes are drawn, or are at the end of the last step. The array is used again.
        /// Those that have gone with a piece are infinitely far away.</summary>
        public Core.Vec3[] ReadNodes(bool asDrawn) {
            if (!asDrawn) World.Interpolate(1);
            World.GetPositions(Id, nodes);
            if (IsTorn) foreach (int node in gone) nodes[node] = new Core.Vec3(double.PositiveInfinity, 0, 0);
            return nodes;
        }

        public void BeforeStep() {
            // This refuses a body that a script has removed from the world, before anything else relies on it.
            World.GetInfo(Id);
            var wanted = simulation.Layers.FilterOf(Owner, Owner.excludeLayers);
            if (!Layers.AreSame(filter, wanted)) foreach (var piece in Pieces) World.SetFilter(piece, filter = wanted);
            if (!settings.Is(new BodySettings(Owner, Source))) Reconfigure();
            if (!activation[0].Equals(Owner.activation)) Activate();
            Source.CheckBones();
            Placement.BeforeStep();
            Reduction?.BeforeStep();
            if (skeleton != null) World.SetBones(Id, skeleton.Read());
        }

        public void AfterStep() {
            var info = Info;
            bool allSleep = info.Asleep;
            for (int piece = 1; allSleep && piece < Pieces.Count; piece++) allSleep = World.GetInfo(Pieces[piece]).Asleep;
            Placement.AfterStep(info, allSleep);
        }

        /// <summary>Runs a cut on each piece. It gives 1 for one that it opens.</summary>
        public bool Cut(Func<Core.World, Core.BodyId, int> cut) {
            int opened = 0;
            try {
                foreach (var piece in Pieces) opened += cut(World, piece);
            } finally {
                simulation.TakeEvents();
            }
            return opened > 0;
        }

        /// <summary>Follows the new assets of its pieces.</summary>
        public void Reshape() {
            // A reset through the CoreWorld removes them.
            if (Info.Pieces == 1) Pieces.RemoveRange(1, Pieces.Count - 1);
            using (var asset = World.GetAsset(Id)) {
                nodes = Solid.NodesOf(asset);
                var unused = new HashSet<int>();
                for (int node = 0; node < nodes.Length; node++) unused.Add(node);
                unused.ExceptWith(Solid.CornersOf(asset, out int _));
                gone = new List<int>(unused).ToArray();
            }
            Array.Resize(ref PinCounts, Math.Max(PinCounts.Length, nodes.Length));
            Array.Resize(ref IsGuided, PinCounts.Length);
            if (IsOutdated) return;
            Drawing.Reshape(new TornSkin(Source.Mesh, World, Pieces));
            Drawing.Write(World, Pieces, Drawing.Origin);
        }

        public void Draw(float fraction) {
            if (Drawing.Filter == null || Source.Renderer == null) return;
            Vector3 origin = Placement.Draw(fraction);
            Drawing.CopySettings();
            bool hasChanged = Placement.TakeChange();
            // A reduced body whose renderer is off is left to a shader, and costs the same whatever its mesh.
            if (Reduction != null && !Drawing.IsShown && Info.Modes > 0) {
                if (hasChanged) Drawing.Skip(Solid.ModalBounds.Of(World, Id), origin);
            } else if (hasChanged || Drawing.IsStale) {
                Drawing.Write(World, Pieces, origin);
            }
        }

        public void Push(Vector3 force, ForceMode mode) {
            if (IsImpulse(mode)) World.ApplyImpulse(Id, Amount(force, mode));
            else World.ApplyForce(Id, Amount(force, mode));
        }

        public void Push(Vector3 force, Vector3 position, float radius, ForceMode mode) {
            if (!(radius >= 0) || !(position.sqrMagnitude < float.PositiveInfinity))
                throw new ArgumentException($"The position {position} must be finite, and the radius {radius} not negative.");
            ReadNodes(true);
            var point = position.ToCore();
            double reach = double.PositiveInfinity;
            foreach (var node in nodes) reach = Math.Min(reach, (node - point).Length);
            reach = Math.Max(reach, radius);
            int count = 0;
            foreach (var node in nodes) count += (node - point).Length <= reach ? 1 : 0;
            onePush[0] = Amount(force, mode) / count;
            for (int node = 0; node < nodes.Length; node++) {
                if ((nodes[node] - point).Length > reach) continue;
                oneNode[0] = node;
                if (IsImpulse(mode)) World.ApplyNodeImpulses(Id, oneNode, onePush);
                else World.ApplyNodeForces(Id, oneNode, onePush);
            }
        }

        public void Dispose() {
            isDisposed = true;
            simulation.Remove(this);
            Solid.Users--;
            skeleton?.Dispose();
            Drawing.Dispose();
            foreach (var collider in disabled)
                if (collider != null) collider.enabled = true;
        }

        static bool IsImpulse(ForceMode mode) => mode == ForceMode.Impulse || mode == ForceMode.VelocityChange;

        Core.Vec3 Amount(Vector3 force, ForceMode mode) =>
            force.ToCore() * (mode == ForceMode.Force || mode == ForceMode.Impulse ? 1 : Info.Mass);

        Core.BodyDesc Describe() {
            var desc = settings.Describe(pinsAtStart);
            desc.Pose = Source.Pose;
            desc.Filter = filter;
            if (Reduction != null) desc.Modes = Reduction.Limit;
            return desc;
        }

        void Reconfigure() {
            settings = new BodySettings(Owner, Source);
            try {
                var asset = Solid.MadeOf(settings.Substance);
                var desc = Describe();
                foreach (var piece in Pieces) World.Reconfigure(piece, asset, desc);
            } catch (Core.SinewException failure) {
                Report.Error(Owner, $"{failure.Message}. The body keeps the settings that it had.");
            }
        }

        void Activate() {
            activation[0] = Owner.activation;
            try {
                World.SetActivation(Id, activation);
            } catch (Core.SinewException failure) {
                Report.Error(Owner, $"{failure.Message}. The body keeps the activation that it had.");
            }
        }

        // Unity's rigidbodies would strike the undeformed collider, and never reach the soft body.
        void DisableOwnColliders() {
            if (Source.HasBones || Owner.TryGetComponent(out Rigidbody _)) return;
            Owner.GetComponents(disabled);
            disabled.RemoveAll(collider => !collider.enabled || collider.isTrigger);
            foreach (var collider in disabled) collider.enabled = false;
        }
    }
}
