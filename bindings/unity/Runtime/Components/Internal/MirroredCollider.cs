// A Collider's twin. It is a part of a rigidbody's twin, or else it follows its transform.

using System;
using UnityEngine;

namespace Sinew {
    internal sealed class MirroredCollider {
        /// <summary>How far a part may seem to move on its rigidbody by rounding, in m.</summary>
        const double Slack = 1e-3;

        public readonly Collider Collider;
        public long SeenAt;

        readonly Core.World world;
        readonly Names<Core.ColliderId, Collider> names;
        Core.ColliderId id;
        bool wasBuilt;
        ColliderShape shape;
        MirroredRigidbody rigid;
        Core.Pose pose;
        Core.Filter filter;

        public MirroredCollider(Core.World world, Names<Core.ColliderId, Collider> names, Collider collider) {
            this.world = world;
            this.names = names;
            Collider = collider;
        }

        /// <summary>One that is refused is told of once, and tried again when its shape changes.</summary>
        public void Follow(MirroredRigidbody owner, Core.Filter wantedFilter) {
            var wanted = new ColliderShape(Collider);
            var place = owner == null ? wanted.Pose : Geometry.PoseOf(owner.Rigidbody.transform).Inverse * wanted.Pose;
            try {
                if (!wasBuilt || owner != rigid || !shape.Is(wanted) || owner != null && !IsAt(place)) {
                    Remove();
                    wasBuilt = true;
                    shape = wanted;
                    rigid = owner;
                    pose = place;
                    filter = wantedFilter;
                    Build();
                } else if (!id.IsNull) {
                    if (!Layers.AreSame(filter, wantedFilter)) world.SetFilter(id, filter = wantedFilter);
                    if (owner == null) Move(place);
                }
            } catch (Exception failure) when (Report.IsRefusal(failure)) {
                Report.Warning(Collider, $"soft bodies pass through it: {failure.Message}");
                Remove();
            }
        }

        public void Remove() {
            if (id.IsNull) return;
            if (rigid == null || !rigid.IsRemoved) world.Remove(id);
            names.Retire(id);
            id = new Core.ColliderId();
        }

        bool IsAt(Core.Pose place) =>
            (place.Position - pose.Position).Length < Slack && place.Rotation.ToUnity() == pose.Rotation.ToUnity();

        void Build() {
            var desc = new Core.ColliderDesc {
                Pose = pose,
                Trigger = shape.IsTrigger,
                Friction = shape.Friction,
                Filter = filter,
                Rigid = rigid?.Id ?? new Core.RigidId(),
            };
            id = world.AddCollider(shape.Describe(Collider), desc);
            names.Add(id, Collider);
        }

        void Move(Core.Pose place) {
            if (Geometry.IsJump(pose, place)) world.Teleport(id, place);
            else world.Move(id, place);
            pose = place;
        }
    }
}
