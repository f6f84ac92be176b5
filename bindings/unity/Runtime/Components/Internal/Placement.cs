// Keeps a body and its transform together. A free body leads, as a Rigidbody does, and moving its transform
// teleports it. If bones, a Rigidbody or a pin below the transform hold the body, the transform leads.

using UnityEngine;

namespace Sinew {
    internal sealed class Placement {
        /// <summary>The object that the body belongs to: its own, or its Animator's.</summary>
        public readonly Transform Root;

        /// <summary>How many pins on the transform or below it hold the body.</summary>
        public int OwnPins;

        readonly RunningBody body;
        Core.Pose previous, current, anchor;
        Vector3 velocity, shownPosition, shownLocalPosition;
        Quaternion shownRotation, shownLocalRotation;
        bool isAsleep, hasChanged;

        public Placement(RunningBody body, Transform root) {
            this.body = body;
            Root = root;
            previous = current = anchor = body.Source.Pose;
            RememberTransform();
        }

        bool BodyLeads => OwnPins == 0 && !body.Source.HasBones && !Root.TryGetComponent(out Rigidbody _);

        /// <summary>A box that holds the body until the end of the next step.</summary>
        public Bounds Reach {
            get {
                var drawn = body.Drawing.Bounds;
                Vector3 moved = current.Position.ToUnity() - body.Drawing.Origin;
                Vector3 travel = Geometry.Abs(velocity) * (2 * Time.fixedDeltaTime);
                return new Bounds(drawn.center + moved, drawn.size + travel);
            }
        }

        public void Teleport(Vector3 position, Quaternion rotation) {
            var wanted = Geometry.PoseOf(position, rotation);
            var shift = wanted * Geometry.PoseOf(Root).Inverse;
            MoveBody(BodyLeads ? wanted : shift * current);
            anchor = shift * anchor;
            Root.SetPositionAndRotation(position, rotation);
            RememberTransform();
        }

        public void BeforeStep() {
            var now = body.Source.CurrentPose;
            if (BodyLeads) FollowTransform();
            else if (Geometry.IsJump(anchor, now)) MoveBody(now * anchor.Inverse * current);
            anchor = now;
            RememberTransform();
        }

        public void AfterStep(Core.BodyInfo info, bool allSleep) {
            hasChanged |= !isAsleep || !allSleep;
            isAsleep = allSleep;
            previous = current;
            current = info.Pose;
            velocity = info.Velocity.ToUnity();
        }

        /// <summary>Gives the position of the body between its last two steps, and puts the transform there.</summary>
        public Vector3 Draw(float fraction) {
            bool leads = BodyLeads;
            if (leads) FollowTransform();
            Vector3 position = (previous.Position + (current.Position - previous.Position) * fraction).ToUnity();
            if (leads) {
                var rotation = Quaternion.Slerp(previous.Rotation.ToUnity(), current.Rotation.ToUnity(), fraction);
                Root.SetPositionAndRotation(position, rotation);
                anchor = Geometry.PoseOf(position, rotation);
            }
            RememberTransform();
            return position;
        }

        /// <summary>Whether the body may look different than at the last call.</summary>
        public bool TakeChange() {
            bool changed = hasChanged || !isAsleep;
            hasChanged = false;
            return changed;
        }

        // A parent that moves changes only the world's values, and a new parent only the local ones.
        void FollowTransform() {
            bool inWorld = !shownPosition.Equals(Root.position) || !shownRotation.Equals(Root.rotation);
            bool inParent = !shownLocalPosition.Equals(Root.localPosition) || !shownLocalRotation.Equals(Root.localRotation);
            if (inWorld && inParent) MoveBody(Geometry.PoseOf(Root));
        }

        void MoveBody(Core.Pose pose) {
            body.World.Teleport(body.Id, pose);
            previous = current = pose;
            hasChanged = true;
        }

        void RememberTransform() {
            shownPosition = Root.position;
            shownRotation = Root.rotation;
            shownLocalPosition = Root.localPosition;
            shownLocalRotation = Root.localRotation;
        }
    }
}
