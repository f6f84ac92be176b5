// What a soft body is built from: its renderer, its mesh, its bones, and where those stand.

using System;
using UnityEngine;

namespace Sinew {
    internal sealed class Source {
        public readonly Renderer Renderer;
        public readonly Mesh Mesh;
        public readonly Core.Pose Pose;
        public readonly Matrix4x4 Stretch;
        public readonly SoftForm Form;
        public readonly int Voxels, Modes;
        public readonly Core.ReductionMethod Method;
        public readonly bool GaussPoints;
        public readonly float Hourglass;
        public readonly Vector3[] FibrePath;
        public readonly Network Network;
        public readonly float Softness, MaxDistance;
        public readonly bool IsPainted;
        public readonly CookedSoftBody Cooked;

        /// <summary>Both are empty for a mesh that is not skinned.</summary>
        public readonly Transform[] Bones = { };
        public readonly Matrix4x4[] BindPoses = { };

        readonly SoftBody body;
        readonly int rootBone;
        readonly Vector3 scale;

        public Source(SoftBody body) {
            this.body = body;
            if (body.TryGetComponent(out SkinnedMeshRenderer skinned)) Renderer = skinned;
            else if (!body.TryGetComponent(out MeshFilter _) || !body.TryGetComponent(out Renderer))
                throw new SetupException("it needs a MeshFilter and a MeshRenderer, or a SkinnedMeshRenderer.");
            if (Renderer.isPartOfStaticBatch)
                throw new SetupException("it is in a static batch. Clear its Batching Static flag.");
            Mesh = MeshOf(body);
            Geometry.CheckReadable(Mesh);
            if (skinned != null && Mesh.bindposes.Length > 0) {
                Bones = skinned.bones;
                BindPoses = Mesh.bindposes;
                if (!HasBones)
                    throw new SetupException("its renderer has no bones. Turn off Optimize Game Objects in its model's Rig tab.");
                if (Bones.Length != BindPoses.Length)
                    throw new SetupException($"it has {Bones.Length} bones, and its mesh has {BindPoses.Length} bind poses.");
                CheckBones();
                rootBone = Math.Max(0, Array.IndexOf(Bones, skinned.rootBone));
            }
            Pose = CurrentPose;
            Stretch = Geometry.StretchOf(Matrix, Pose.Rotation.ToUnity());
            if (!(Mathf.Abs(Stretch.determinant) > 0)) throw new SetupException("its scale is zero along some axis.");
            scale = CurrentScale;
            Form = body.form;
            MaxDistance = body.maxDistance;
            Voxels = body.voxels;
            Modes = body.modes;
            Method = body.reductionMethod;
            GaussPoints = body.gaussPoints;
            Hourglass = body.hourglass;
            FibrePath = (Vector3[])body.fibrePath?.Clone() ?? new Vector3[0];
            Network = new Network(body);
            Softness = body.softness;
            IsPainted = body.paintedSoftness;
            Cooked = body.cooked;
        }

        public bool HasBones => Bones.Length > 0;

        public bool IsReduced => Modes != 0;

        public bool IsMirrored => Stretch.determinant < 0;

        public Transform Anchor => HasBones ? Bones[rootBone] : body.transform;

        /// <summary>From the mesh's coordinates to the world's. A skinned mesh goes with its root bone.</summary>
        public Matrix4x4 Matrix => HasBones ? Anchor.localToWorldMatrix * BindPoses[rootBone] : Anchor.localToWorldMatrix;

        public Core.Pose CurrentPose => HasBones ? Geometry.PoseOf(Matrix) : Geometry.PoseOf(Anchor);

        /// <summary>Whether the body would now be built in another way.</summary>
        public bool IsOutdated =>
            Renderer == null || Anchor == null || Mesh == null || Mesh != MeshOf(body) || Cooked != body.cooked ||
            Voxels != body.voxels || Softness != body.softness || IsPainted != body.paintedSoftness ||
            GaussPoints != body.gaussPoints || !Hourglass.Equals(body.hourglass) || !HasPath(body.fibrePath) ||
            Form != body.form || !MaxDistance.Equals(body.maxDistance) || !Network.Matches(body) ||
            Modes != body.modes || (IsReduced && Method != body.reductionMethod) || !Geometry.AreAlike(scale, CurrentScale);

        public void CheckBones() {
            for (int bone = 0; bone < Bones.Length; bone++)
                if (Bones[bone] == null) throw new SetupException($"bone {bone} of its renderer is missing.");
        }

        public static Mesh MeshOf(SoftBody body) {
            if (body.TryGetComponent(out SkinnedMeshRenderer skinned)) return skinned.sharedMesh;
            return body.TryGetComponent(out MeshFilter filter) ? filter.sharedMesh : null;
        }

        bool HasPath(Vector3[] path) {
            if (FibrePath.Length != (path?.Length ?? 0)) return false;
            for (int point = 0; point < FibrePath.Length; point++)
                if (!Geometry.AreSame(FibrePath[point], path[point])) return false;
            return true;
        }

        // Unlike lossyScale, this stays the same as the body tumbles below a parent that is scaled unevenly.
        Vector3 CurrentScale {
            get {
                Vector3 product = Vector3.one;
                for (var link = body.transform; link != null; link = link.parent)
                    product = Vector3.Scale(product, link.localScale);
                return product;
            }
        }
    }
}
