// A ragdoll in a world. Its transforms carry both the animation and the result, so the animation is kept apart:
// it is the last local pose of each bone that something else wrote.

using System;
using UnityEngine;

namespace Sinew {
    internal sealed class RunningRagdoll {
        const double Radians = Math.PI / 180;

        public readonly Ragdoll Owner;
        public readonly Core.RagdollId Id;

        readonly Simulation simulation;
        readonly Transform[] bones;
        readonly Core.Pose[] poses;
        readonly LocalPose[] animation, shown;

        /// <summary>How far any capsule reaches from its joint, in m.</summary>
        readonly float extent;

        RagdollMode mode = RagdollMode.Limp;

        /// <summary>Whether the transforms have the result, and not the animation.</summary>
        bool isShown;

        public RunningRagdoll(Simulation simulation, Ragdoll owner) {
            this.simulation = simulation;
            Owner = owner;
            bones = ReadBones(owner);
            var desc = new Core.RagdollDesc {
                Bones = owner.bones.ConvertAll(Describe).ToArray(),
                Filter = simulation.Layers.FilterOf(owner),
            };
            if (owner.rodBase != null || owner.rodTop != null) {
                desc.RodBase = Array.IndexOf(bones, owner.rodBase);
                desc.RodTop = Array.IndexOf(bones, owner.rodTop);
                if (desc.RodBase < 0 || desc.RodTop <= desc.RodBase)
                    throw new SetupException("its Rod Base and Rod Top must both be in Bones, with the base first.");
            }
            foreach (var bone in desc.Bones) extent = Mathf.Max(extent, (float)(bone.Tip.Length + bone.Radius));
            poses = Array.ConvertAll(desc.Bones, bone => bone.Pose);
            animation = new LocalPose[bones.Length];
            shown = new LocalPose[bones.Length];
            Id = World.AddRagdoll(desc);
            simulation.Ragdolls.Add(this);
        }

        Core.World World => simulation.World;

        /// <summary>A box that holds its capsules.</summary>
        public Bounds Reach {
            get {
                Vector3 least = poses[0].Position.ToUnity(), most = least;
                foreach (var pose in poses) {
                    least = Vector3.Min(least, pose.Position.ToUnity());
                    most = Vector3.Max(most, pose.Position.ToUnity());
                }
                return new Bounds((least + most) * 0.5f, most - least + Vector3.one * (2 * extent));
            }
        }

        public void BeforeStep() {
            CheckBones();
            var last = poses[0];
            if (Owner.mode != RagdollMode.Limp) ReadAnimation();
            if (Owner.mode == RagdollMode.Animated) {
                // One that was limp is put in its new place, and does not travel there.
                if (Geometry.IsJump(last, poses[0])) World.Release(Id);
                World.Animate(Id, poses);
            } else {
                if (Owner.mode == RagdollMode.Driven) World.Drive(Id, poses, Owner.frequency);
                else if (mode != RagdollMode.Limp) World.Release(Id);
                World.GetPoses(Id, poses);
            }
            mode = Owner.mode;
        }

        public void Draw() {
            if (World.IsClosed) return;
            CheckBones();
            if (Owner.mode == RagdollMode.Animated) {
                ShowAnimation();
            } else if (mode != RagdollMode.Animated) {
                World.GetPoses(Id, poses);
                NoteAnimation();
                for (int bone = 0; bone < bones.Length; bone++) {
                    bones[bone].SetPositionAndRotation(poses[bone].Position.ToUnity(), poses[bone].Rotation.ToUnity());
                    shown[bone] = new LocalPose(bones[bone]);
                }
                isShown = true;
            }
        }

        public void Remove() {
            simulation.Ragdolls.Remove(this);
            ShowAnimation();
            try {
                if (!World.IsClosed) World.Remove(Id);
            } catch (Core.SinewException) {
                // A script has removed it, or the world has failed and says so in its next step.
            }
        }

        static Transform[] ReadBones(Ragdoll owner) {
            if (owner.bones == null || owner.bones.Count == 0) throw new SetupException("it has no Bones.");
            var bones = owner.bones.ConvertAll(bone => bone?.transform).ToArray();
            for (int bone = 0; bone < bones.Length; bone++) {
                if (bones[bone] == null) throw new SetupException($"bone {bone} has no Transform.");
                if (Array.IndexOf(bones, bones[bone]) < bone)
                    throw new SetupException($"bone {bone}, '{bones[bone].name}', is in the list twice.");
            }
            return bones;
        }

        Core.RagdollBone Describe(Ragdoll.Bone bone) {
            int parent = -1;
            for (var above = bone.transform.parent; above != null && parent < 0; above = above.parent)
                parent = Array.IndexOf(bones, above);
            var pose = Geometry.PoseOf(bone.transform);
            var stretch = Geometry.StretchOf(bone.transform.localToWorldMatrix, bone.transform.rotation);
            return new Core.RagdollBone(
                parent, pose, stretch.MultiplyVector(bone.tip).ToCore(), bone.radius, bone.hinge.ToCore(),
                bone.minAngle * Radians, bone.maxAngle * Radians, bone.swing * Radians);
        }

        void CheckBones() {
            for (int bone = 0; bone < bones.Length; bone++)
                if (bones[bone] == null) throw new SetupException($"bone {bone} was destroyed.");
        }

        void NoteAnimation() {
            for (int bone = 0; bone < bones.Length; bone++) {
                if (bones[bone] == null) continue;
                var now = new LocalPose(bones[bone]);
                // Most clips turn a bone and leave its position.
                if (!isShown || !now.Position.Equals(shown[bone].Position)) animation[bone].Position = now.Position;
                if (!isShown || !now.Rotation.Equals(shown[bone].Rotation)) animation[bone].Rotation = now.Rotation;
            }
        }

        void ShowAnimation() {
            if (!isShown) return;
            NoteAnimation();
            Put(animation);
            isShown = false;
        }

        // Through the transforms, since there may be others between two bones.
        void ReadAnimation() {
            bool wasShown = isShown;
            ShowAnimation();
            for (int bone = 0; bone < bones.Length; bone++) poses[bone] = Geometry.PoseOf(bones[bone]);
            if (!wasShown || Owner.mode == RagdollMode.Animated) return;
            Put(shown);
            // Unity may round a rotation as it is set.
            for (int bone = 0; bone < bones.Length; bone++) shown[bone] = new LocalPose(bones[bone]);
            isShown = true;
        }

        void Put(LocalPose[] locals) {
            for (int bone = 0; bone < bones.Length; bone++) {
                if (bones[bone] == null) continue;
                bones[bone].localPosition = locals[bone].Position;
                bones[bone].localRotation = locals[bone].Rotation;
            }
        }

        struct LocalPose {
            public Vector3 Position;
            public Quaternion Rotation;

            public LocalPose(Transform transform) {
                Position = transform.localPosition;
                Rotation = transform.localRotation;
            }
        }
    }
}
