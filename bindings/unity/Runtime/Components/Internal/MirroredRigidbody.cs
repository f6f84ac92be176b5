// A Rigidbody's twin. Sinew solves contacts against its mass, and the Rigidbody gets the impulse that results.

using UnityEngine;

namespace Sinew {
    internal sealed class MirroredRigidbody {
        /// <summary>Stands for a frozen axis, which Unity gives as a moment of zero. In m², times the mass.</summary>
        const double Frozen = 1e6;

        public readonly Rigidbody Rigidbody;
        public readonly Core.RigidId Id;
        public long SeenAt;
        public int Links;

        readonly Core.World world;
        readonly float mass;
        readonly bool useGravity;
        readonly Vector3 centerOfMass, moments;
        readonly Quaternion axes;

        public MirroredRigidbody(Core.World world, Rigidbody rigidbody) {
            this.world = world;
            Rigidbody = rigidbody;
            mass = rigidbody.mass;
            useGravity = rigidbody.useGravity;
            centerOfMass = rigidbody.centerOfMass;
            moments = rigidbody.inertiaTensor;
            axes = rigidbody.inertiaTensorRotation;
            try {
                Id = world.AddRigid(new Core.RigidDesc {
                    State = State(),
                    Mass = mass,
                    CentreOfMass = centerOfMass.ToCore(),
                    Inertia = Inertia(),
                    GravityScale = useGravity ? 1 : 0,
                });
            } catch (Core.SinewException failure) {
                IsRemoved = true;
                Warn(failure);
            }
        }

        public bool IsRemoved { get; private set; }

        public bool IsOutdated =>
            !IsDynamic(Rigidbody) || mass != Rigidbody.mass || useGravity != Rigidbody.useGravity ||
            centerOfMass != Rigidbody.centerOfMass || !Geometry.AreAlike(moments, Rigidbody.inertiaTensor) ||
            axes != Rigidbody.inertiaTensorRotation;

        public static bool CanMove(Rigidbody rigidbody) =>
            !rigidbody.isKinematic &&
            (rigidbody.constraints & RigidbodyConstraints.FreezePosition) != RigidbodyConstraints.FreezePosition;

        public static bool IsDynamic(Rigidbody rigidbody) =>
            rigidbody != null && rigidbody.gameObject.activeInHierarchy && CanMove(rigidbody);

        public void Follow() {
            try {
                if (!IsRemoved) world.SetState(Id, State());
            } catch (Core.SinewException failure) {
                Warn(failure);
                Remove();
            }
        }

        public void ApplyImpulses() {
            if (IsRemoved) return;
            var info = world.GetInfo(Id);
            // Unity gives no gravity to a sleeper, so that needs no holding up.
            if (info.Asleep && Rigidbody.IsSleeping()) return;
            if (info.LinearImpulse.Length > 0) Rigidbody.AddForce(info.LinearImpulse.ToUnity(), ForceMode.Impulse);
            if (info.AngularImpulse.Length > 0) Rigidbody.AddTorque(info.AngularImpulse.ToUnity(), ForceMode.Impulse);
        }

        /// <summary>Its colliders and attachments go with it.</summary>
        public void Remove() {
            if (!IsRemoved) world.Remove(Id);
            IsRemoved = true;
        }

        void Warn(Core.SinewException failure) => Report.Warning(Rigidbody, $"soft bodies cannot push it: {failure.Message}");

        // The velocity's own property has another name since Unity 6.
        Core.RigidState State() => new Core.RigidState(
            Geometry.PoseOf(Rigidbody.position, Rigidbody.rotation),
            Rigidbody.GetPointVelocity(Rigidbody.worldCenterOfMass).ToCore(),
            Rigidbody.angularVelocity.ToCore());

        // The sum of moment · axis · axisᵀ over the principal axes.
        Core.DoubleArray9 Inertia() {
            var tensor = new Core.DoubleArray9();
            for (int principal = 0; principal < 3; principal++) {
                Vector3 axis = axes * (principal == 0 ? Vector3.right : principal == 1 ? Vector3.up : Vector3.forward);
                double moment = moments[principal] > 0 ? moments[principal] : Frozen * mass;
                for (int entry = 0; entry < 9; entry++) tensor[entry] += moment * ((double)axis[entry / 3] * axis[entry % 3]);
            }
            return tensor;
        }
    }
}
