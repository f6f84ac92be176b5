using System;
using System.Linq;
using Sinew;
using UnityEngine;
using static Stage;

static class ThinTests {
    /// <summary>A square of 1 m and 200 g in the plane z = 0, which hangs from its top edge.</summary>
    static SoftBody Curtain(int cells = 8) {
        int side = cells + 1;
        var grid = Enumerable.Range(0, side * side).Select(at => new Vector2((float)(at / side) / cells, (float)(at % side) / cells));
        var mesh = new Mesh { vertices = grid.Select(uv => At(uv.x - 0.5f, uv.y - 0.5f)).ToArray(), uv = grid.ToArray() };
        mesh.triangles = Enumerable.Range(0, cells * cells).Select(at => at / cells * side + at % cells)
            .SelectMany(at => new[] { at, at + 1, at + side, at + 1, at + side + 1, at + side }).ToArray();
        var body = Soft(Vector3.zero, Vector3.one, 1e6f);
        body.GetComponent<MeshFilter>().sharedMesh = mesh;
        body.form = SoftForm.Sheet;
        body.material.density = 400;
        body.material.thickness = 0.0005f;
        body.massDamping = 3;
        var pin = PinEnd(body);
        pin.center = At(0, 0.5f);
        pin.size = At(2, 0.01f, 1);
        return body;
    }

    /// <summary>Hangs a box's lower corners, of 0.5 kg each, from its upper ones by 100 N/m. Each corner is three vertices.</summary>
    internal static SoftBody Hang(SoftBody body, float length = 0) {
        Vector3[] points = (body.GetComponent<MeshFilter>().sharedMesh = Primitives.Grid(1, false)).vertices;
        body.form = SoftForm.Springs;
        body.springs = points.Where(point => point.y > 0).Distinct().Select(top => new SoftSpring(
            Array.IndexOf(points, top), Array.LastIndexOf(points, top - Vector3.up), 100, length)).ToArray();
        body.masses = Array.ConvertAll(points, point => point.y > 0 ? 0.25f : 0.5f);
        body.massDamping = 10;
        body.canSleep = false;
        var pin = PinEnd(body);
        pin.center = At(0, 0.5f);
        pin.size = At(2, 0.01f, 2);
        return body;
    }

    static double VolumeDrawn(SoftBody body) {
        Vector3[] points = Drawn(body);
        int[] corners = body.Deformed.sharedMesh.triangles;
        return Enumerable.Range(0, corners.Length / 3)
            .Sum(at => Vector3.Dot(points[corners[3 * at]], Vector3.Cross(points[corners[3 * at + 1]], points[corners[3 * at + 2]]))) / 6;
    }

    public static void SheetHasTheMassOfItsThicknessAndStreamsInTheWind() {
        var body = Curtain();
        Run(1);
        Check.Near(body.Mass, 0.2, 1e-5, "the mass");
        Check.Near(body.CenterOfMass.z, 0, 0.01, "the depth in no air");
        SinewWorld.Current.air = true;
        SinewWorld.Current.wind = At(0, 0, 5);
        Run(3);
        Check.That(body.CenterOfMass.z > 0.3, $"that it streams downwind, not {body.CenterOfMass}");
        Check.Equal(body.ReadCells().Length, 128);
    }

    public static void RopeSwingsDownAndCarriesItsMesh() {
        var body = Soft(Vector3.zero, At(1, 0.02f, 0.02f), 1e7f, 16);
        body.form = SoftForm.Rope;
        body.massDamping = 3;
        body.material.bending = 0.01f;
        PinEnd(body);
        Run(5);
        Check.Near(body.Mass, 1000 * Math.PI * 1e-4, 1e-4, "the mass");
        Check.Near(Drawn(body).Min(point => point.y), -1, 0.03, "the free end");
    }

    public static void MassOnASpringSagsByItsWeightOverTheStiffness() {
        SoftBody plain = Hang(Soft(At(0, -0.5f), Vector3.one)), scaled = Hang(Soft(At(5, -0.2f), At(-2, 0.4f, 1)), 1.5f);
        Run(3);
        Check.Near(plain.Mass, 3, 1e-6, "the mass of eight corners");
        Check.Near(scaled.Mass, 3, 1e-6, "the mass at another scale");
        Check.Near(Drawn(plain).Min(point => point.y), -1 - 0.5 * Gravity / 100, 2e-4, "the lower corners");
        Check.Near(Drawn(scaled).Min(point => point.y), -1.5 * 0.4 - 0.5 * Gravity / 100, 2e-4, "those of longer springs");
        Check.NoGarbage(() => Player.Frame(Step));
    }

    public static void EditedSpringsBuildTheBodyAgainAndOutdateWhatWasCooked() {
        var body = Hang(Soft(At(0, -0.5f), Vector3.one));
        var cooked = ScriptableObject.CreateInstance<CookedSoftBody>();
        cooked.Cook(body);
        body.cooked = cooked;
        Run(3);
        Check.Near(Drawn(body).Min(point => point.y), -1 - 0.5 * Gravity / 100, 2e-4, "the sag as it was cooked");
        for (int at = 0; at < body.springs.Length; at++) body.springs[at].stiffness = 50;
        Run(3);
        Logged("Cook it again");
        Check.Near(Drawn(body).Min(point => point.y), -1 - 0.5 * Gravity / 50, 2e-4, "twice the sag");
        body.cooked = null;
        body.masses = null;
        Run(0.1);
        Check.Near(body.Mass, 6 * 0.001 * 1000, 1e-5, "the mass of a sheet");
    }

    public static void ClustersKeepTheirShapeOnTheFloor() {
        Floor();
        var body = Soft(At(0, 0.2f), Vector3.one * 0.2f, 1e6f, 1);
        body.form = SoftForm.Clusters;
        Run(2);
        Check.Near(body.Bounds.max.y, 0.2, 0.02, "the top");
    }

    public static void CutPiecesAreDrawnClosedAndGoWithTheirBody() {
        foreach (float mirror in new[] { 1, -1 }) {
            Physics.gravity = Vector3.zero;
            SoftBody body = Soft(Vector3.zero, At(0.4f * mirror, 0.2f, 0.2f)), twin = Soft(At(0, 1), At(0.4f * mirror, 0.2f, 0.2f));
            int tears = 0;
            body.Torn += point => tears++;
            Run(0.1);
            double volume = VolumeDrawn(body);
            Check.That(!body.CutAlongPlane(At(5, 0), Vector3.right), "that a plane beside it cuts nothing");
            Check.That(body.CutAlongPlane(Vector3.zero, Vector3.right), "a cut");
            Check.Near(VolumeDrawn(body), volume, 1e-5, "the volume inside the faces");
            Check.Near(body.Mass, 8, 1e-3, "half the mass");
            body.AddForceAtPosition(At(0, 0, 1), Vector3.zero, 1, ForceMode.VelocityChange);
            body.friction = 0;
            Run(1);
            Check.That(body.PieceCount == 2 && twin.PieceCount == 1 && tears == 1, $"two pieces and one event, not {tears}");
            Check.That(body.Bounds.size.z > 0.9, $"that the pieces have parted, not {body.Bounds.size}");
            body.enabled = twin.enabled = false;
            foreach (float x in new[] { -0.1f, 0.1f })
                Check.That(!SinewWorld.Current.Raycast(new Ray(At(x, 0, -5), Vector3.forward), out SoftHit _), "that no piece is left");
        }
    }

    public static void WhatABladeCutsOffFallsAndKeepsItsUvs() {
        var body = Curtain();
        Run(0.1);
        Check.That(body.CutWithBlade(At(-1, 0, -1), At(-1, 0, 1), At(1, 0, -1), At(1, 0, 1)), "a cut");
        Run(1);
        Vector3[] points = Drawn(body);
        Vector2[] uvs = body.Deformed.sharedMesh.uv;
        for (int at = 0; at < points.Length; at++)
            Check.That(Math.Abs(uvs[at].y - 0.5) < 0.1 || uvs[at].y < 0.5 == points[at].y < -1, $"that only the lower half falls: {uvs[at].y} is at {points[at]}");
    }

    public static void SheetTearsUnderALoadUpToItsMostPieces() {
        var body = Curtain();
        body.material.tearStrain = 0.05f;
        Run(0.5);
        Check.Equal(body.PieceCount, 1);
        Physics.gravity = At(0, -300);
        Run(0.5);
        Check.That(body.PieceCount > 1, "a tear");
        body.maxPieces = 1;
        body.Restart();
        Run(0.5);
        Check.Equal(body.PieceCount, 1);
        Logged("max_pieces");
    }
}
