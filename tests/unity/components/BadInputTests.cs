using System;
using Sinew;
using UnityEngine;
using static Stage;

static class BadInputTests {
    /// <summary>A body that cannot run says why once, is drawn as before, and keeps no other from running.</summary>
    static void CheckRefused(Action<SoftBody> spoil, params string[] parts) {
        SoftBody body = Cube(Vector3.zero), sound = Cube(At(5, 0));
        body.GetComponent<MeshFilter>().sharedMesh = Primitives.Grid(1, false);
        spoil(body);
        Run(0.1);
        Check.Says(body.Problem, parts);
        Logged("error: Sinew: SoftBody 'Cube'", body.Problem);
        Check.Throws<InvalidOperationException>(() => body.AddForce(Vector3.up), parts);
        Check.That(!body.IsRunning && !body.GetComponent<Renderer>().forceRenderingOff && sound.IsRunning, "one refusal");
        Player.Reset();
        Player.Play();
    }

    static Mesh MeshOf(SoftBody body) => body.GetComponent<MeshFilter>().sharedMesh;

    public static void BodyThatCannotRunSaysWhy() {
        CheckRefused(body => MeshOf(body).UploadMeshData(true), "'Cube' is not readable", "Read/Write");
        CheckRefused(body => body.GetComponent<MeshFilter>().sharedMesh = null, "no mesh");
        CheckRefused(body => MeshOf(body).triangles = new int[0], "no triangles");
        CheckRefused(body => MeshOf(body).SetIndices(new[] { 0, 1 }, MeshTopology.Lines, 0), "Lines");
        CheckRefused(body => MeshOf(body).vertices = Array.ConvertAll(MeshOf(body).vertices, vertex => vertex * float.NaN), "NaN");
        CheckRefused(body => body.transform.localScale = At(1, 0, 1), "scale is zero");
        CheckRefused(body => body.voxels = 0, "voxels");
        CheckRefused(body => body.material.poisson = 0.75f, "poisson = 0.75");
        CheckRefused(body => body.friction = -1, "friction");
    }

    static Action<SoftBody> Sprung(Action<SoftBody> spoil) => body => spoil(ThinTests.Hang(body));

    public static void BadSpringOrMassIsNamed() {
        CheckRefused(Sprung(body => body.springs = null), "Springs is empty");
        CheckRefused(Sprung(body => body.springs[1].to = 24), "spring 1", "24", "0 to 23");
        CheckRefused(Sprung(body => body.springs[1].from = -1), "spring 1", "-1");
        CheckRefused(Sprung(body => body.springs[2].to = body.springs[2].from), "spring 2", "one place");
        CheckRefused(Sprung(body => body.springs[3].stiffness = 0), "spring 3", "stiffness");
        CheckRefused(Sprung(body => body.springs[3].length = float.NaN), "spring 3", "length NaN");
        CheckRefused(Sprung(body => body.masses = new float[8]), "8 masses for 24 vertices");
        CheckRefused(Sprung(body => body.masses[5] = -1), "mass 5 is -1");
        CheckRefused(Sprung(body => body.masses[23] = 7), "and 23 are at one place", "7 kg");
    }

    public static void BodyWithNoRendererOrALostBoneSaysWhy() {
        Empty(Vector3.zero).AddComponent<SoftBody>();
        Run(0.1);
        Logged("needs a MeshFilter");
        var arm = SkinTests.Arm(out Transform elbow);
        Run(0.1);
        UnityEngine.Object.Destroy(elbow.gameObject);
        Run(0.1);
        Logged("bone 1", "missing");
        Check.That(!arm.IsRunning, "a stop");
    }

    public static void CharacterWithItsBonesOptimisedAwaySaysSo() {
        SkinTests.Arm(out Transform _).GetComponent<SkinnedMeshRenderer>().bones = new Transform[0];
        Run(0.1);
        Logged("no bones", "Optimize Game Objects");
    }

    sealed class Hasty : MonoBehaviour {
        void OnEnable() => GetComponent<SoftBody>().AddForce(Vector3.up);
    }

    public static void UseBeforeUnityEnablesTheBodyNamesTheWayOut() {
        Player.Reset();
        Cube(Vector3.zero).gameObject.AddComponent<Hasty>();
        Player.Play();
        Logged("InvalidOperationException", "'Cube'", "in Start or later");
    }

    public static void BodyThatAScriptRemovesFromTheCoreWorldStopsAlone() {
        SoftBody body = Cube(Vector3.zero), other = Cube(At(5, 0));
        PinEnd(body);
        Run(0.1);
        SinewWorld.Current.CoreWorld.Remove(body.Id);
        Run(0.1);
        Logged("error: Sinew: SoftBody", "removed");
        Check.That(!body.IsRunning && other.IsRunning, "one stop");
    }

    public static void WorldThatAScriptDisposesIsToldOnceAndMadeAgain() {
        var body = Cube(Vector3.zero);
        PinEnd(body);
        Run(0.1);
        SinewWorld.Current.CoreWorld.Dispose();
        Run(0.1);
        Logged("SinewWorld", "disposed");
        Check.That(body.IsRunning && !SinewWorld.Current.CoreWorld.IsClosed, "the body in a new world");
    }

    public static void BodyRunsOnceItIsMended() {
        var body = Cube(Vector3.zero);
        body.voxels = 0;
        Run(0.1);
        Logged("voxels");
        body.voxels = 2;
        body.Restart();
        Check.That(body.IsRunning && body.Problem == null, "a start");

        body = Cube(At(5, 0));
        body.material.poisson = 2;
        Run(0.1);
        Logged("poisson");
        body.material.poisson = 0.3f;
        Inspect(body, "Restart");
        Check.That(body.IsRunning, "a start from the inspector");
    }

    public static void BadValueWhileRunningIsToldOnceAndChangesNothing() {
        var body = Cube(Vector3.zero);
        Run(0.1);
        body.material.young = float.NaN;
        Run(0.1);
        Logged("young", "keeps the settings");
        Physics.gravity = At(0, float.NaN);
        Run(0.1);
        Logged("gravity", "keeps the value");
        Check.Throws<Sinew.Core.SinewException>(() => body.AddForce(At(float.NaN, 0)), "NaN");
        Check.Throws<ArgumentException>(() => body.AddForceAtPosition(Vector3.up, Vector3.zero, -1), "radius");
        Check.Near(body.Velocity.y, -0.3 * Gravity, 0.01, "the same fall");
    }

    public static void UnreadableColliderIsToldOnce() {
        var rock = Empty(Vector3.zero).AddComponent<MeshCollider>();
        rock.sharedMesh = Primitives.Grid(1, true);
        rock.sharedMesh.UploadMeshData(true);
        var body = Cube(At(0, 1));
        Run(0.5);
        Logged("warning", "MeshCollider", "pass through", "Read/Write");
        Check.That(body.IsRunning, "a body that runs on");
    }

    public static void PinsAndAttachmentsThatHoldNothingSaySo() {
        var body = Cube(Vector3.zero);
        PinEnd(body).center = At(9, 0);
        Run(0.1);
        Logged("SoftPin", "holds no node");
        Empty(Vector3.zero).AddComponent<SoftPin>();
        Run(0.1);
        Logged("SoftPin", "no Body");
        var attachment = JointTests.Hang(body, null, Vector3.zero);
        Run(0.1);
        Logged("SoftAttachment", "needs a Connected");
        attachment.connectedRigidbody = Crate(At(5, 0), 1, 1);
        attachment.connectedRigidbody.isKinematic = true;
        Run(0.1);
        Logged("kinematic", "Soft Pin");
        attachment.connectedRigidbody.isKinematic = false;
        attachment.stiffness = -1;
        Run(0.1);
        Logged("stiffness");
    }
}
