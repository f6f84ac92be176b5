using System;
using System.Linq;
using Sinew;
using UnityEngine;
using static Stage;

static class SkinTests {
    /// <summary>A limb from x = 0 to 1 m at y = 5, with an elbow in the middle. Its mesh is in centimetres.</summary>
    internal static SoftBody Arm(out Transform elbow, float side = 1) {
        var character = Empty(At(0, 5));
        character.AddComponent<Animator>().cullingMode = AnimatorCullingMode.CullUpdateTransforms;
        character.transform.localScale = At(0.01f * side, 0.01f, 0.01f);
        var shoulder = Empty(At(0, 5), character.transform).transform;
        elbow = Empty(At(0.5f * side, 5), shoulder).transform;
        var bones = new[] { shoulder, elbow, Empty(At(side, 5), elbow).transform };

        var mesh = Primitives.Grid(10, false);
        mesh.vertices = mesh.vertices.Select(vertex => Vector3.Scale(vertex, At(100, 15, 15)) + At(50, 0)).ToArray();
        mesh.boneWeights = mesh.vertices.Select(vertex => new BoneWeight { boneIndex0 = vertex.x > 51 ? 1 : 0, weight0 = 1 }).ToArray();
        mesh.bindposes = bones.Select(bone => bone.worldToLocalMatrix * character.transform.localToWorldMatrix).ToArray();

        // Skinning does not depend on where the renderer's own transform is.
        var renderer = Empty(At(7, 7, 7), character.transform).AddComponent<SkinnedMeshRenderer>();
        renderer.sharedMesh = mesh;
        renderer.bones = bones;
        renderer.rootBone = shoulder;
        renderer.sharedMaterials = new[] { new Material { color = new Color(0.9f, 0.7f, 0.5f) } };
        var body = renderer.gameObject.AddComponent<SoftBody>();
        body.voxels = 14;
        return body;
    }

    static Vector3 Hand(SoftBody arm) {
        var rest = arm.GetComponent<SkinnedMeshRenderer>().sharedMesh.vertices;
        var end = Drawn(arm).Where((vertex, index) => rest[index].x > 99).ToArray();
        return end.Aggregate((a, b) => a + b) / end.Length;
    }

    public static void FleshFollowsScaledAndMirroredBones() {
        foreach (float side in new[] { 1f, -1f }) {
            var arm = Arm(out Transform elbow, side);
            elbow.parent.parent.rotation = Quaternion.Euler(0, 90, 0);
            elbow.localRotation = Quaternion.Euler(0, 0, 60);
            Run(1);
            Near(Hand(arm), elbow.TransformPoint(At(50, 0)), 0.01, "the hand");
            Check.Near(arm.Mass, 22.5, 1, "the mass");
            arm.enabled = false;
        }
    }

    public static void PaintedFleshSagsFromItsBones() {
        var arm = Arm(out Transform _);
        var mesh = arm.GetComponent<SkinnedMeshRenderer>().sharedMesh;
        mesh.colors = mesh.vertices.Select(vertex => new Color(vertex.x > 51 ? 1 : 0, 0, 0)).ToArray();
        arm.softness = 1;
        arm.paintedSoftness = true;
        arm.massDamping = 5;
        Run(2);
        Check.That(Hand(arm).y < 4.85, "a limp hand");
        Check.That(Drawn(arm).Where(vertex => vertex.x < 0.2).All(vertex => Math.Abs(vertex.y - 5) < 0.085), "a firm shoulder");
    }

    public static void CharacterKeepsAnimatingAndIgnoresItsOwnCapsule() {
        var arm = Arm(out Transform elbow);
        var animator = elbow.GetComponentInParent<Animator>();
        var player = Empty(Vector3.zero).AddComponent<BoxCollider>();
        player.center = At(1, 5.45f);
        animator.transform.SetParent(player.transform, false);
        bool wasTouched = false;
        arm.ContactBegan += contact => wasTouched = true;
        Run(0.5);
        Check.That(!wasTouched && animator.cullingMode == AnimatorCullingMode.AlwaysAnimate, "no contact and no culling");
        player.transform.position = At(500, 0);
        Run(0.04);
        Near(Hand(arm), At(501, 5), 0.01, "the hand after a jump");
        arm.enabled = false;
        Check.Equal(animator.cullingMode, AnimatorCullingMode.CullUpdateTransforms);
    }
}
