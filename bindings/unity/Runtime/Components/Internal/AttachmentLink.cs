// One attachment in a world. The library removes it with either side, and it is made again when both are back.

namespace Sinew {
    internal sealed class AttachmentLink {
        readonly SoftAttachment owner;
        RunningBody body, otherBody;
        MirroredRigidbody rigid;
        Core.AttachmentId id;
        string told;

        public AttachmentLink(SoftAttachment owner) {
            this.owner = owner;
        }

        public bool IsAlive => !id.IsNull && !body.IsDisposed && !(otherBody?.IsDisposed ?? rigid.IsRemoved);

        public void Follow(Mirror mirror) {
            string fault = Fault();
            if (fault != null && fault != told) Report.Error(owner, fault);
            told = fault;
            var first = fault == null ? owner.Body.running : null;
            var second = first != null && owner.connectedSoftBody != null ? owner.connectedSoftBody.running : null;
            var mirrored = first != null ? mirror.Find(owner.connectedRigidbody) : null;
            if (first == body && second == otherBody && mirrored == rigid) return;
            Release();
            body = first;
            otherBody = second;
            rigid = mirrored;
            if (second != null || mirrored != null) Attach();
        }

        public void Release() {
            try {
                if (IsAlive) body.World.Remove(id);
            } catch (Core.SinewException failure) {
                Report.Error(owner, failure.Message);
            }
            id = new Core.AttachmentId();
        }

        string Fault() {
            bool hasRigid = owner.connectedRigidbody != null, hasSoft = owner.connectedSoftBody != null;
            if (owner.Body == null) return "it has no Body, and there is none on its object or a parent.";
            if (hasRigid && hasSoft) return "it has both a Connected Rigidbody and a Connected Soft Body, and needs one.";
            // One whose other side is destroyed just ends.
            if (!hasRigid && !hasSoft && body == null) return "it needs a Connected Rigidbody or a Connected Soft Body.";
            if (hasRigid && !MirroredRigidbody.CanMove(owner.connectedRigidbody))
                return "its Rigidbody is kinematic or frozen in place, and so feels no force. Use a Soft Pin for that.";
            return null;
        }

        void Attach() {
            try {
                id = body.World.AddAttachment(body.Id, new Core.AttachmentDesc {
                    OtherBody = otherBody?.Id ?? new Core.BodyId(),
                    Rigid = rigid?.Id ?? new Core.RigidId(),
                    Point = owner.transform.TransformPoint(owner.anchor).ToCore(),
                    Radius = owner.radius,
                    Stiffness = owner.stiffness,
                    MaxForce = owner.maxForce,
                    Collide = owner.enableCollision,
                });
            } catch (Core.SinewException failure) {
                Report.Error(owner, failure.Message);
            }
        }
    }
}
