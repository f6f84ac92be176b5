using System;
using System.Linq;
using Sinew;
using UnityEngine;
using static Stage;

static class LifeCycleTests {
    public static void DisablingPutsEverythingBack() {
        var body = Cube(At(0, 1));
        var source = body.GetComponent<MeshFilter>().sharedMesh;
        var before = source.vertices;
        Run(0.2);
        var deformed = body.Deformed;
        var mesh = deformed.sharedMesh;
        Check.That(body.GetComponent<Renderer>().forceRenderingOff && !body.GetComponent<Collider>().enabled, "a stand-in");
        body.enabled = false;
        Run(Step);
        Check.That(!body.GetComponent<Renderer>().forceRenderingOff && body.GetComponent<Collider>().enabled, "the original");
        Check.That(deformed == null && mesh == null && source.vertices.SequenceEqual(before), "nothing left or changed");
        Check.Throws<InvalidOperationException>(() => body.AddForce(Vector3.up), "'Cube' is not running", "not enabled");
        body.enabled = true;
        Run(0.2);
        Check.Near(body.Velocity.y, -0.2 * Gravity, 0.01, "a new fall");
    }

    public static void DrawnMeshKeepsPartsColoursUvsAndTheRenderersSettings() {
        var body = Cube(Vector3.zero);
        var source = body.GetComponent<MeshFilter>().sharedMesh = Primitives.Grid(2, false);
        source.colors = source.vertices.Select(vertex => new Color(vertex.x, vertex.y, vertex.z, 0.5f)).ToArray();
        source.uv2 = source.vertices.Select(vertex => new Vector2(vertex.z, vertex.x)).ToArray();
        int[] all = source.triangles;
        source.subMeshCount = 2;
        source.SetTriangles(all.Take(30).ToArray(), 0, true);
        source.SetTriangles(all.Skip(30).ToArray(), 1, true);
        Run(0.1);
        var mesh = body.Deformed.sharedMesh;
        Check.That(mesh.colors.SequenceEqual(source.colors), "the colours");
        Check.That(mesh.uv.SequenceEqual(source.uv) && mesh.uv2.SequenceEqual(source.uv2), "the UVs");
        Check.That(mesh.GetTriangles(1).SequenceEqual(all.Skip(30)), "the second part");

        Renderer original = body.GetComponent<Renderer>(), shown = body.Deformed.GetComponent<Renderer>();
        original.sharedMaterials = new[] { new Material(), new Material() };
        original.SetPropertyBlock(new MaterialPropertyBlock());
        original.enabled = false;
        Run(Step);
        Check.That(shown.sharedMaterials.SequenceEqual(original.sharedMaterials), "the materials");
        Check.That(shown.HasPropertyBlock() && !shown.enabled, "the block, and nothing drawn");
    }

    public static void MeshOfManyVerticesIsDrawnWithWideIndices() {
        var body = Cube(Vector3.zero);
        body.GetComponent<MeshFilter>().sharedMesh = Primitives.Grid(105, false);
        Check.Equal(body.Deformed.sharedMesh.vertexCount, 6 * 106 * 106);
        Check.Equal(body.Deformed.sharedMesh.indexFormat, UnityEngine.Rendering.IndexFormat.UInt32);
    }

    sealed class MeshMaker : MonoBehaviour {
        void Start() {
            var cube = Primitives.Grid(1, false);
            GetComponent<MeshFilter>().sharedMesh = new Mesh { vertices = cube.vertices, triangles = cube.triangles };
        }
    }

    public static void BareMeshThatAScriptMakesInStartIsInTime() {
        var body = Cube(Vector3.zero);
        body.GetComponent<MeshFilter>().sharedMesh = null;
        body.gameObject.AddComponent<MeshMaker>();
        Run(0.1);
        Check.Near(body.Mass, 8, 1e-3, "the mass");
        Check.That(body.Deformed.sharedMesh.normals.All(normal => Math.Abs(normal.magnitude - 1) < 1e-4), "normals");
    }

    public static void DomainReloadEndsTheWorldAndTheSceneGoesOn() {
        Empty(Vector3.zero).AddComponent<SinewWorld>().threads = 3;
        Floor();
        SoftBody resting = Cube(At(0, 0.1f)), held = Cube(At(2, 1));
        var pin = PinEnd(held);
        var attachment = JointTests.Hang(held, Crate(At(2, 0.8f), 0.2f, 1), At(0, -0.5f));
        Run(0.5);
        var world = SinewWorld.Current.CoreWorld;
        int objects = Player.Objects.Count;
        Player.ReloadDomain(() => Check.That(world.IsClosed, "a world that is destroyed before the domain ends"));
        Run(0.5);
        Check.Throws<ObjectDisposedException>(world.Step, "disposed");
        Check.Equal(SinewWorld.Current.CoreWorld.GetThreads(), 3);
        Check.Equal(Player.Objects.Count, objects);
        Check.That(pin.NodeCount == 25 && attachment.IsAttached, "the pin and the attachment");
        Check.Near(resting.Bounds.min.y, 0, 0.002, "the body on the floor");
    }

    public static void ScenesWorldTakesOverFromTheAutomaticOne() {
        var body = Cube(Vector3.zero);
        Run(0.1);
        var automatic = SinewWorld.Current;
        var placed = Empty(Vector3.zero).AddComponent<SinewWorld>();
        Run(0.1);
        Check.That(automatic == null && SinewWorld.Current == placed && body.IsRunning, "the body in the new world");
        Empty(Vector3.zero).AddComponent<SinewWorld>();
        Logged("warning", "enabled too");
    }

    public static void BodiesOfOneMeshAndMaterialShareAnAsset() {
        Cube(Vector3.zero);
        Run(Step);
        long one = SinewWorld.Current.CoreWorld.GetMemory().Assets;
        for (int index = 1; index < 20; index++) Cube(At(index, 0)).transform.rotation = Quaternion.Euler(index, 7 * index, 0);
        Run(Step);
        Check.Equal(SinewWorld.Current.CoreWorld.GetMemory().Assets, one);
    }

    public static void MaterialChangesReachAMovingBody() {
        var beam = Soft(At(0, 1), At(1, 0.1f, 0.1f), 1e8f, 20);
        beam.massDamping = 20;
        PinEnd(beam);
        Run(2);
        var id = beam.Id;
        float sag = 0.95f - beam.Bounds.min.y;
        for (int step = 1; step <= 20; step++) {
            beam.material.young = 1e8f + step * 0.5e7f;
            Run(Step);
        }
        Run(2);
        Check.Near(0.95 - beam.Bounds.min.y, sag / 2, 0.02 * sag, "the sag at twice the stiffness");
        Check.That(beam.Id == id, "the same body");
    }
}
