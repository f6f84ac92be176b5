// A world while it runs. Step is what happens between the scripts' FixedUpdate and Unity's own physics.

using System;
using System.Collections.Generic;
using UnityEngine;

namespace Sinew {
    internal sealed class Simulation {
        public readonly Core.World World;
        public readonly Mirror Mirror;
        public readonly Layers Layers = new Layers();
        public readonly Solids Solids = new Solids();
        public readonly List<RunningBody> Running = new List<RunningBody>();
        public readonly List<RunningRagdoll> Ragdolls = new List<RunningRagdoll>();
        public readonly Names<Core.BodyId, SoftBody> Bodies = new Names<Core.BodyId, SoftBody>();

        readonly SinewWorld owner;
        readonly Core.Event[] events = new Core.Event[64];
        readonly Queue<Core.Event> untold = new Queue<Core.Event>();
        readonly List<RunningBody> torn = new List<RunningBody>();
        Vector3 wind;
        float airDensity;
        float step = Time.fixedDeltaTime;
        Vector3 gravity = Physics.gravity;

        public Simulation(SinewWorld owner) {
            this.owner = owner;
            World = Core.World.Create(new Core.WorldDesc {
                Threads = owner.threads,
                Step = step,
                MaxSubsteps = (int)owner.maxSubsteps,
                StepBudget = owner.stepBudget,
                Gravity = gravity.ToCore(),
                Log = Log,
            });
            Mirror = new Mirror(World, Layers);
        }

        public RunningBody Add(SoftBody body) {
            var running = new RunningBody(this, body);
            Running.Add(running);
            Bodies.Add(running.Id, body);
            return running;
        }

        public void Remove(RunningBody body) {
            Running.Remove(body);
            torn.Remove(body);
            foreach (var piece in body.Pieces) {
                Bodies.Retire(piece);
                try {
                    if (!World.IsClosed) World.Remove(piece);
                } catch (Core.SinewException) {
                    // A script has removed it, or the world has failed and says so in its next step.
                }
            }
        }

        /// <summary>Lets bodies follow their tears at once. Listeners hear of all events after the next step.</summary>
        public void TakeEvents() {
            int count, total;
            while ((count = World.PollEvents(events, out total)) > 0)
                for (int index = 0; index < count; index++) Note(events[index]);
            while (torn.Count > 0) {
                var body = torn[0];
                torn.RemoveAt(0);
                try {
                    body.Reshape();
                } catch (Exception failure) when (Report.IsRefusal(failure)) {
                    body.Owner.Stop(failure);
                }
            }
        }

        void Note(Core.Event happened) {
            // Only soft bodies have listeners, and an event of a rigid may name none.
            if (happened.Body.IsNull && happened.OtherBody.IsNull) return;
            untold.Enqueue(happened);
            bool isSplit = happened.Kind == Core.EventKind.Split;
            if (!isSplit && happened.Kind != Core.EventKind.Torn) return;
            var parent = isSplit ? happened.OtherBody : happened.Body;
            var body = Bodies.Find(parent)?.running;
            if (body == null || !body.Pieces.Contains(parent)) return;
            if (!torn.Contains(body)) torn.Add(body);
            if (!isSplit) return;
            body.Pieces.Add(happened.Body);
            Bodies.Add(happened.Body, body.Owner);
        }

        public void Step() {
            TakeEvents();
            FollowSettings();
            FollowBodies();
            FollowRagdolls();
            foreach (var pin in SoftPin.Enabled) pin.Follow();
            foreach (var guide in SoftGuide.Enabled) guide.Follow();
            Mirror.Follow(Running, Ragdolls, owner.colliderLayers, owner.searchDistance);
            foreach (var attachment in SoftAttachment.Enabled) attachment.Follow(Mirror);
            World.Step();
            TakeEvents();
            Mirror.ApplyImpulses();
            foreach (var body in Running) body.AfterStep();
            RaiseEvents();
        }

        public void Draw(float fraction) {
            TakeEvents();
            World.Interpolate(fraction);
            for (int index = Running.Count - 1; index >= 0; index--) {
                var body = Running[index];
                try {
                    body.Draw(fraction);
                } catch (Exception failure) when (Report.IsRefusal(failure)) {
                    body.Owner.Stop(failure);
                }
            }
        }

        /// <summary>With no failure, the bodies start again in the next world.</summary>
        public void Close(Exception failure) {
            World.Dispose();
            while (Running.Count > 0) Running[Running.Count - 1].Owner.Stop(failure);
            while (Ragdolls.Count > 0) Ragdolls[Ragdolls.Count - 1].Owner.Stop(failure);
            Solids.Dispose();
        }

        void FollowSettings() {
            Layers.Forget();
            try {
                if (!step.Equals(Time.fixedDeltaTime)) World.SetStep(step = Time.fixedDeltaTime);
                if (!Geometry.AreSame(gravity, Physics.gravity)) World.SetGravity((gravity = Physics.gravity).ToCore());
                float density = owner.air ? owner.airDensity : 0;
                if (!airDensity.Equals(density) || !Geometry.AreSame(wind, owner.wind))
                    World.SetWind((wind = owner.wind).ToCore(), airDensity = density);
            } catch (Core.SinewException failure) {
                Report.Error(owner, $"{failure.Message}. The world keeps the value that it had.");
            }
        }

        void FollowBodies() {
            for (int index = Running.Count - 1; index >= 0; index--) {
                var body = Running[index];
                try {
                    body.BeforeStep();
                } catch (Exception failure) when (Report.IsRefusal(failure)) {
                    body.Owner.Stop(failure);
                }
            }
        }

        void FollowRagdolls() {
            for (int index = Ragdolls.Count - 1; index >= 0; index--) {
                var ragdoll = Ragdolls[index];
                try {
                    ragdoll.BeforeStep();
                } catch (Exception failure) when (Report.IsRefusal(failure)) {
                    ragdoll.Owner.Stop(failure);
                }
            }
        }

        // A listener may do anything, even remove bodies or close this world.
        void RaiseEvents() {
            while (untold.Count > 0 && !World.IsClosed) {
                var happened = untold.Dequeue();
                Raise(happened, happened.Body, happened.OtherBody, 1);
                Raise(happened, happened.OtherBody, happened.Body, -1);
                if (untold.Count == 0 && !World.IsClosed) TakeEvents();
            }
            Bodies.ForgetRetired();
            Mirror.Colliders.ForgetRetired();
        }

        void Raise(Core.Event happened, Core.BodyId to, Core.BodyId other, float sign) {
            var body = Bodies.Find(to);
            if (body == null || body.running == null) return;
            try {
                body.Raise(happened.Kind, new SoftContact {
                    Collider = Mirror.Colliders.Find(happened.Collider),
                    OtherBody = Bodies.Find(other),
                    Point = happened.Point.ToUnity(),
                    Normal = happened.Normal.ToUnity() * sign,
                    Impulse = happened.Impulse.ToUnity() * sign,
                });
            } catch (Exception thrown) {
                Debug.LogException(thrown, body);
            }
        }

        void Log(Core.LogLevel level, string message) {
            if (level == Core.LogLevel.Warning) Report.Warning(owner, message);
        }
    }
}
