using System;
using System.Linq;
using Sinew;
using UnityEngine;
using static Stage;
using Model = Sinew.Core.Model;
using ReductionMethod = Sinew.Core.ReductionMethod;
using SinewException = Sinew.Core.SinewException;

static class ReducedTests {
    const float Young = 1e8f, Side = 0.1f;

    /// <summary>Timoshenko's, for a cantilever of 1 m under its own weight.</summary>
    const double Sag = 1000 * Gravity * (1.5 / (Young * Side * Side) + 1.2 * 1.3 / Young);

    static SoftBody Loose(float z = 0, int voxels = 20) {
        var beam = Soft(At(0, 0, z), At(1, Side, Side), Young, voxels);
        beam.modes = 8;
        beam.stiffnessDamping = 0.05f;
        return beam;
    }

    static SoftBody Beam(float z = 0, int voxels = 20) {
        var beam = Loose(z, voxels);
        PinEnd(beam);
        return beam;
    }

    static SoftPin Clamp(SoftBody body, float x) {
        var pin = Empty(At(x, 0)).AddComponent<SoftPin>();
        pin.body = body;
        pin.size = At(0.01f, 1, 1);
        return pin;
    }

    /// <summary>The mean of the drawn vertices of the end at x = 0.5 or -0.5 of the mesh.</summary>
    static Vector3 End(SoftBody body, float x) {
        var rest = body.GetComponent<MeshFilter>().sharedMesh.vertices;
        var end = Drawn(body).Where((vertex, at) => rest[at].x == x).ToArray();
        return end.Aggregate((sum, vertex) => sum + vertex) / end.Length;
    }

    static void HasSagged(SoftBody beam, double share = 1) =>
        Check.Near(End(beam, -0.5f).y - End(beam, 0.5f).y, share * Sag, 0.05 * share * Sag, "the sag");

    static ReductionMethod MethodOf(SoftBody body) {
        var id = body.Id;
        using (var asset = SinewWorld.Current.CoreWorld.GetAsset(id)) return asset.GetReduction().Method;
    }

    public static void BeamSagsAsTimoshenkoPredictsByEitherMethodAndAfterAnEdit() {
        SoftBody sampled = Beam(0, 40), exact = Beam(1, 40);
        exact.material.model = Model.Stvk;
        Run(1);
        Check.That(MethodOf(sampled) == ReductionMethod.Cubature && MethodOf(exact) == ReductionMethod.Polynomial, "both methods");
        foreach (var beam in new[] { sampled, exact }) {
            HasSagged(beam);
            Near(beam.GetComponent<SoftPin>().ReadReaction(), At(0, 10 * Gravity), 1, "the pin's force");
            beam.material.young = 2 * Young;
            Run(1);
            HasSagged(beam, 0.5);
            Check.Equal(beam.ModesInUse, 8);
        }
        exact.reductionMethod = ReductionMethod.Cubature;
        Run(Step);
        Check.Equal(MethodOf(exact), ReductionMethod.Cubature);
    }

    public static void BeamStartsSettledOrSolvesStatically() {
        SoftBody settled = Beam(0, 40), still = Beam(1, 40), whole = Beam(2, 40);
        settled.startSettled = whole.startSettled = true;
        still.solver = Sinew.Core.Solver.Static;
        whole.modeLimit = 0;
        Run(2 * Step);
        foreach (var beam in new[] { settled, still, whole }) HasSagged(beam);
        Check.Equal(whole.ModesInUse, 0);
    }

    public static void PolynomialKeepsItsMaterialWhenGivenAnotherModel() {
        var beam = Beam(0, 40);
        beam.material.model = Model.Stvk;
        Run(Step);
        beam.material.model = Model.NeoHookean;
        Run(1);
        Logged("cubature", "keeps");
        HasSagged(beam);
        beam.Restart();
        Check.Equal(MethodOf(beam), ReductionMethod.Cubature);
    }

    public static void FreeBodyLandsAndMovesItsTransformDrawnOrNot() {
        Floor();
        SoftBody drawn = Cube(At(0, 2)), hidden = Cube(At(3, 2));
        drawn.modes = hidden.modes = 8;
        hidden.GetComponent<Renderer>().enabled = false;
        Run(3);
        foreach (var body in new[] { drawn, hidden }) Check.Near(body.transform.position.y, 0.1, 0.01, "the height");
    }

    public static void BodiesShareModesIfTheirBaseAndKindOfMaterialAgree() {
        SoftBody first = Beam(), stiffer = Beam(1), free = Loose(2), fewer = Beam(3), rubber = Beam(4);
        stiffer.material.young *= 2;
        stiffer.transform.rotation = Quaternion.AngleAxis(10, Vector3.up);
        fewer.modes = 4;
        rubber.material.poisson = 0.45f;
        Check.That(first.SkinBasis == stiffer.SkinBasis, "shared modes");
        Check.Equal(new[] { first, free, fewer, rubber }.Select(body => body.SkinBasis).Distinct().Count(), 4);
        var world = SinewWorld.Current.CoreWorld;
        var before = world.GetMemory().Assets;
        Check.Equal(Beam(5).ModesInUse, 8);
        Check.Equal(world.GetMemory().Assets, before);
        var buffer = first.SkinBasis;
        Player.Reset();
        Check.That(!buffer.IsValid(), "a buffer that goes with its world");
    }

    public static void BaseFollowsItsPinAtEveryLevelOfDetail() {
        var beam = Loose(0, 40);
        var pin = Clamp(beam, -0.5f).transform;
        beam.canSleep = false;
        Run(Step);
        float turn = 0;
        foreach (int limit in new[] { 64, 0, 4 }) {
            beam.modeLimit = limit;
            for (int frame = 0; frame < 30; frame++) {
                pin.SetPositionAndRotation(pin.position + At(0.01f, 0.01f), Quaternion.AngleAxis(turn += 2, Vector3.up));
                Run(Step);
            }
            beam.friction += 0.1f;
            Run(1);
            Check.Equal(beam.ModesInUse, Math.Min(limit, 8));
            Near(End(beam, -0.5f), pin.position, 1e-4, "the root");
            Near(End(beam, 0.5f), pin.position + pin.rotation * At(1, (float)-Sag), 0.05 * Sag, "the tip");
        }
        Check.NoGarbage(() => Player.Frame(Step));
    }

    public static void TeleportCarriesTheBaseAndLeavesTheSag() {
        var beam = Beam(0, 40);
        Run(1);
        beam.Teleport(At(50, 3), Quaternion.AngleAxis(180, Vector3.up));
        Run(2 * Step);
        Near(End(beam, -0.5f), At(50.5f, 3), 1e-4, "the root");
        HasSagged(beam);
    }

    public static void BaseOfTwoPinsThatDisagreeGoesBetweenThem() {
        var beam = Loose();
        SoftPin left = Clamp(beam, -0.5f), right = Clamp(beam, 0.5f);
        Run(Step);
        right.transform.position += At(0.02f, 0);
        Run(0.2);
        Near(End(beam, -0.5f), At(-0.49f, 0), 1e-4, "the left end");
        Check.NoGarbage(() => Player.Frame(Step));
        left.transform.position += At(0.02f, 0);
        Run(0.2);
        Near(End(beam, 0.5f), At(0.52f, 0), 1e-4, "the right end");
    }

    public static void LaterPinLetsGoOfAReducedBodyAndThatOfTheBaseMakesItWhole() {
        var beam = Beam();
        Run(Step);
        var prop = Clamp(beam, 0.5f);
        Run(1);
        Check.Near(End(beam, 0.5f).y, 0, 0.2 * Sag, "the propped tip");
        prop.enabled = false;
        Run(1);
        Check.Equal(beam.ModesInUse, 8);
        beam.GetComponent<SoftPin>().enabled = false;
        beam.modeLimit = 4;
        beam.friction = 0.1f;
        Run(0.5);
        Check.Equal(beam.ModesInUse, 0);
        Check.Near(beam.Velocity.y, -Gravity * 0.5, 0.15, "the speed of a free fall");
    }

    public static void BasisAndStateGiveTheVerticesThatTheCpuDraws() {
        var beam = Beam();
        beam.material.young = 1e7f;
        beam.transform.SetPositionAndRotation(At(3, 2, 1), Quaternion.AngleAxis(40, Vector3.up));
        Run(0.1);
        Player.Frame(Step / 3);
        var coordinates = new float[beam.modes];
        var toWorld = beam.GetModalState(coordinates);
        var texels = new Vector4[beam.SkinBasis.count];
        beam.SkinBasis.GetData(texels);
        Vector3[] rest = beam.GetComponent<MeshFilter>().sharedMesh.vertices, drawn = Drawn(beam);
        Check.That(End(beam, 0.5f).y < 2 - Sag, "a bent beam");
        for (int vertex = 0; vertex < rest.Length; vertex++) {
            var place = Vector3.Scale(rest[vertex], beam.transform.lossyScale);
            for (int mode = 0; mode < beam.modes; mode++) {
                var move = texels[3 * (vertex * (beam.modes + 1) + mode + 1)];
                place += At(move.x, move.y, move.z) * coordinates[mode];
            }
            Near(toWorld.MultiplyPoint3x4(place), drawn[vertex], 1e-5, "a vertex");
        }
        Check.NoGarbage(() => beam.GetModalState(coordinates));
    }

    public static void BodyWithItsRendererOffSkipsItsVerticesAndKeepsBounds() {
        SoftBody drawn = Beam(), hidden = Beam(1);
        foreach (var beam in new[] { drawn, hidden }) beam.transform.rotation = Quaternion.AngleAxis(30, Vector3.up);
        hidden.GetComponent<Renderer>().enabled = false;
        Run(Step);
        Check.NoGarbage(() => Player.Frame(Step));
        Check.That(hidden.IsSleeping, "a body at rest");
        Check.Near(End(hidden, 0.5f).y, 0, 1e-6, "a mesh that was left alone");
        var box = hidden.Bounds;
        foreach (var vertex in Drawn(drawn)) Near(Vector3.Max(box.min, Vector3.Min(box.max, vertex + At(0, 0, 1))), vertex + At(0, 0, 1), 1e-5, "a vertex");
        Near(box.size, drawn.Bounds.size, 3 * Sag, "the size");
        hidden.GetComponent<Renderer>().enabled = true;
        Run(Step);
        Near(End(hidden, 0.5f), End(drawn, 0.5f) + At(0, 0, 1), 1e-5, "the tip");
    }

    public static void BadSettingsAreToldInTheLibrarysWords() {
        Action<Action<SoftBody>, string> refuses = (spoil, words) => {
            var beam = Beam();
            spoil(beam);
            Run(2 * Step);
            Check.That(!beam.IsRunning, $"no body, for '{words}'");
            Logged("error", words);
            beam.gameObject.SetActive(false);
        };
        refuses(beam => beam.modes = 65, "limit of 64");
        refuses(beam => beam.modeLimit = -1, "negative");
        refuses(beam => beam.reductionMethod = ReductionMethod.Polynomial, "cubature");
        refuses(beam => beam.form = SoftForm.Sheet, "reduc");
        refuses(beam => beam.material.tearStrain = 0.5f, "tear");
        refuses(beam => beam.GetComponent<SoftPin>().size = At(0.01f, 2, 0.01f), "line");

        SkinTests.Arm(out Transform _).modes = 8;
        Run(2 * Step);
        Logged("error", "bones");

        var running = Beam();
        Run(Step);
        running.modeLimit = -1;
        Run(2 * Step);
        Logged("negative", "keeps");
        Check.Equal(running.ModesInUse, 8);
        Check.Throws<SinewException>(() => running.CutAlongPlane(Vector3.zero, Vector3.right), "reduced");
        Check.Throws<SinewException>(() => running.GetModalState(new float[7]), "8 are needed");
        running.modes = 0;
        Run(Step);
        Check.Throws<SinewException>(() => GC.KeepAlive(running.SkinBasis), "no reduced model");
    }

    public static void CookingShowsProgressCanBeCancelledAndKeepsTheModes() {
        Player.Reset();
        var beam = Beam(0, 40);
        Check.Says(Inspect(beam), "waits for its modes");
        Player.CancelsAt = 0.3f;
        Check.Says(Inspect(beam, "Cook"), "Finding the modes", "Progress cleared");
        Check.That(beam.cooked == null, "nothing cooked");
        Player.CancelsAt = 2;
        Check.Says(Inspect(beam, "Cook"), "Finding the modes", "Progress cleared");
        Check.That(!Inspect(beam).Contains("Cook it"), "nothing left to cook");

        // Modes that were found at the start would not be shared between these materials.
        var other = Beam(1, 40);
        other.cooked = beam.cooked;
        other.material.poisson = 0.2f;
        Player.Play();
        Run(1);
        Check.That(other.SkinBasis == beam.SkinBasis, "the cooked modes");
        HasSagged(beam);
        Check.Says(Inspect(beam), "Modes In Use: 8");
    }

    public static void CookingForOtherPinsOrModesIsToldAndReducedAnew() {
        foreach (bool movesPin in new[] { true, false }) {
            Player.Reset();
            var beam = Beam();
            beam.cooked = ScriptableObject.CreateInstance<CookedSoftBody>();
            beam.cooked.Cook(beam);
            Check.That(!Inspect(beam).Contains("Cook it again"), "a fresh asset");
            if (movesPin) beam.GetComponent<SoftPin>().center = At(0.5f, 0);
            else beam.modes = 6;
            Check.Says(Inspect(beam), "Cook it again");
            Player.Play();
            Run(0.2);
            Logged("warning", movesPin ? "other pins" : "reduction");
            Check.Equal(beam.ModesInUse, beam.modes);
            Check.Near(End(beam, movesPin ? 0.5f : -0.5f).y, 0, 1e-5, "the held end");
        }
    }
}
