using System.Linq;
using System.Reflection;
using Sinew;
using UnityEditor;
using UnityEngine;
using static Stage;

static class EditorTests {
    internal static ILookup<string, Vector3> DrawGizmos(Component selected) {
        Player.Gizmos.Clear();
        var methods = Assembly.Load("Sinew.Editor").GetTypes()
            .SelectMany(type => type.GetMethods(BindingFlags.Static | BindingFlags.NonPublic));
        methods.Single(it => it.IsDefined(typeof(DrawGizmo)) && it.GetParameters()[0].ParameterType == selected.GetType())
            .Invoke(null, new object[] { selected, GizmoType.Selected });
        return Player.Gizmos.ToLookup(drawn => drawn.Key, drawn => drawn.Value);
    }

    static SoftBody CookedBeam() {
        Player.Reset();
        var beam = Soft(At(0, 1), At(1, 0.1f, 0.1f), 1e8f, 20);
        PinEnd(beam);
        Inspect(beam, "Cook");
        Check.Equal(AssetDatabase.GetAssetPath(beam.cooked), "Assets/Cube.asset");
        return beam;
    }

    static FieldInfo Data => typeof(CookedSoftBody).GetField("data", BindingFlags.Instance | BindingFlags.NonPublic);

    public static void CookedBodyBringsItsFactorAndMovesAsABuiltOne() {
        var beam = CookedBeam();
        var built = Soft(At(0, 1, 2), At(1, 0.1f, 0.1f), 1e8f, 20);
        PinEnd(built);
        Player.Play();
        var id = beam.Id;
        using (var asset = Sinew.Core.Asset.LoadFromMemory((byte[])Data.GetValue(beam.cooked)))
            Check.Equal(SinewWorld.Current.CoreWorld.GetMemory().Assets, asset.GetInfo().MemoryBytes);
        Run(0.2);
        Near(beam.Bounds.min + At(0, 0, 2), built.Bounds.min, 1e-5, "the tip");
    }

    public static void StaleOrDamagedCookingIsToldAndBuiltAnew() {
        var beam = CookedBeam();
        beam.transform.localScale = At(2, 0.2f, 0.2f);
        Check.Says(Inspect(beam), "Warning", "Cook it again");
        Player.Play();
        Check.Near(beam.Mass, 80, 0.1, "the mass at the new scale");
        Logged("warning", "another mesh, scale");

        beam = CookedBeam();
        ((byte[])Data.GetValue(beam.cooked))[100] ^= 1;
        Player.Play();
        Check.Near(beam.Mass, 10, 0.1, "the mass");
        Logged("warning", "cannot be read");
    }

    public static void CookingThatFailsKeepsWhatWasCooked() {
        var beam = CookedBeam();
        object before = Data.GetValue(beam.cooked);
        beam.friction = -1;
        beam.massDamping = -1;
        Inspect(beam, "Cook");
        Logged("cannot be cooked");
        Check.That(Data.GetValue(beam.cooked) == before, "the same bytes");
    }

    public static void InspectorsShowTheBodyAndTheWorld() {
        Player.Reset();
        var body = Cube(Vector3.zero);
        Check.Says(Inspect(body), "64 cells, 125 nodes", "Mass: 8 kg");
        body.voxels = 2;
        Inspect(body.material, "steel");
        Check.That(body.material.young > 1e11, "steel");
        Check.Says(Inspect(body), "8 cells, 27 nodes");
        Player.Play();
        Run(0.1);
        Check.Says(Inspect(body), "iterations");
        Check.Says(Inspect(SinewWorld.Current), $"Library: {Sinew.Core.Library.Version}", "Bodies: 1");
    }

    public static void InspectorTurnsOnReadWrite() {
        Player.Reset();
        var body = Cube(Vector3.zero);
        var mesh = body.GetComponent<MeshFilter>().sharedMesh = Primitives.Grid(1, false);
        AssetDatabase.CreateAsset(mesh, "Assets/Model.fbx");
        mesh.UploadMeshData(true);
        Check.Says(Inspect(body, "Turn On Read/Write"), "Error", "not readable");
        Check.Says(Inspect(body), "64 cells");
    }

    public static void GizmosShowTheCellsAndThePinnedNodes() {
        Player.Reset();
        var body = Cube(At(3, 1));
        // Six faces of 2 x 4 x 5 edges, less the 12 x 4 that two faces share.
        Check.Equal(DrawGizmos(body)["line"].Count(), 6 * 40 - 48);
        var held = DrawGizmos(PinEnd(body))["cube"].ToArray();
        Check.That(held.Length == 25 && held.All(node => System.Math.Abs(node.x - 2.9) < 1e-5), "one face's nodes");
        var attachment = JointTests.Hang(body, Crate(At(3, 0), 1, 1), At(0, -0.5f));
        Near(DrawGizmos(attachment)["wire sphere"].Single(), At(3, 0.9f), 1e-5, "the anchor");
    }
}
