using System;
using System.Linq;
using Sinew;
using UnityEngine;
using static Stage;

static class TransformTests {
    public static void BodyIsDrawnWhereUnityWouldDrawItsMesh() {
        Physics.gravity = Vector3.zero;
        int row = 0;
        foreach (var outer in new[] { Vector3.one, At(2, 0.5f, 1), At(-1, 1, 1) }) {
            foreach (var inner in new[] { At(0.5f, 1, 2), At(-0.5f, 1, 2), At(-1, -1, 0.5f) }) {
                var parent = Empty(At(10 * row++, 3, 1)).transform;
                parent.localScale = outer;
                parent.rotation = Quaternion.Euler(10, 70, -20);
                var body = Soft(At(0.3f, 0.2f, 0.1f), inner);
                body.transform.localRotation = Quaternion.Euler(25, -40, 55);
                body.transform.SetParent(parent, false);
                var matrix = body.transform.localToWorldMatrix;
                Run(0.1);
                CheckDrawn(body, matrix);
                double mass = 1000 * Math.Abs(matrix.determinant);
                Check.Near(body.Mass, mass, 0.05 * mass, "the mass");
            }
        }
    }

    static void CheckDrawn(SoftBody body, Matrix4x4 matrix) {
        Mesh source = body.GetComponent<MeshFilter>().sharedMesh, mesh = body.Deformed.sharedMesh;
        Vector3[] drawn = Drawn(body), normals = mesh.normals;
        for (int vertex = 0; vertex < drawn.Length; vertex++) {
            Near(drawn[vertex], matrix.MultiplyPoint3x4(source.vertices[vertex]), 1e-4, "a vertex");
            Near(normals[vertex], matrix.inverse.transpose.MultiplyVector(source.normals[vertex]).normalized, 1e-3, "a normal");
            Vector3 upwards = matrix.MultiplyVector(Bitangent(source, vertex));
            Check.That(Vector3.Dot(Bitangent(mesh, vertex), upwards) > 0, "a normal map the right way up");
        }
        int[] corners = mesh.triangles;
        for (int first = 0; first < corners.Length; first += 3) {
            Vector3 a = drawn[corners[first]], b = drawn[corners[first + 1]], c = drawn[corners[first + 2]];
            // Unity draws the side from which a triangle is clockwise, which this points to.
            Check.That(Vector3.Dot(Vector3.Cross(b - a, c - a), a - body.CenterOfMass) > 0, "a triangle that faces out");
        }
    }

    static Vector3 Bitangent(Mesh mesh, int vertex) {
        Vector4 tangent = mesh.tangents[vertex];
        return Vector3.Cross(mesh.normals[vertex], At(tangent.x, tangent.y, tangent.z)) * tangent.w;
    }

    public static void BeamSagsAsTimoshenkoPredictsMirroredOrNot() {
        const double young = 1e8, area = 0.01, load = 1000 * Gravity * area;
        const double expected = load / (8 * young * area * area / 12) + load / (2 * 5.0 / 6 * young / 2.6 * area);
        foreach (float side in new[] { 1f, -1f }) {
            var beam = Soft(At(0, 1, side), At(side, 0.1f, 0.1f), (float)young, 40);
            beam.massDamping = 20;
            var pin = PinEnd(beam);
            Run(2);
            Check.Equal(pin.NodeCount, 25);
            double tip = Drawn(beam).Where(vertex => vertex.x * side > 0).Average(vertex => vertex.y);
            Check.Near(1 - tip, expected, 0.03 * expected, "the sag");
        }
    }

    // Unity's positive turn about y takes z to x.
    public static void PushOffCentreTurnsTheTransformTheWayOfThePush() {
        Physics.gravity = Vector3.zero;
        var body = Cube(Vector3.zero);
        body.AddForceAtPosition(At(0.4f, 0), At(0, 0, 0.1f), 0.01f, ForceMode.Impulse);
        Run(0.5);
        Near(body.Velocity, At(0.05f, 0), 1e-4, "the velocity");
        float turn = 0.5f * 0.4f * 0.1f / (8 * 0.04f / 6);
        // Nodes lump the mass further out than the solid has it, by an eighth of the moment with four cells.
        Check.Near(Math.Asin((body.transform.rotation * Vector3.forward).x), turn / 1.125, 0.08 * turn, "the turn");
    }

    public static void ForceModesAreUnitys() {
        Physics.gravity = Vector3.zero;
        var modes = new[] { ForceMode.Force, ForceMode.Acceleration, ForceMode.Impulse, ForceMode.VelocityChange };
        var bodies = modes.Select((mode, index) => Cube(At(index, 0))).ToArray();
        for (int index = 0; index < 4; index++) bodies[index].AddForce(At(0, 8), modes[index]);
        Run(0.3);
        var speeds = new[] { Step, 8 * Step, 1, 8 };
        for (int index = 0; index < 4; index++) Near(bodies[index].Velocity, At(0, speeds[index]), 0.01 * speeds[index], $"{modes[index]}");
    }

    public static void MovingTheTransformOfAFreeBodyTeleportsIt() {
        Physics.gravity = Vector3.zero;
        var parent = Empty(Vector3.zero);
        var body = Cube(Vector3.zero);
        body.transform.SetParent(parent.transform, false);
        Run(1);
        Check.That(body.IsSleeping, "sleep");
        body.transform.position = At(0.5f, 0);
        Player.Frame(0.001);
        Near(body.Bounds.center, At(0.5f, 0), 1e-5, "the body");
        parent.transform.position = At(0, 3);
        Run(0.1);
        Near(body.transform.position, At(0.5f, 0), 1e-5, "the body whose parent moved");
        body.Teleport(At(5000, 0), Quaternion.identity);
        Run(0.1);
        Near(body.Velocity, Vector3.zero, 1e-5, "the velocity");
        Near(body.Deformed.sharedMesh.bounds.size, Vector3.one * 0.2f, 1e-6, "the size far from the origin");
    }

    public static void NewScaleBuildsTheBodyAgain() {
        var body = Cube(Vector3.zero);
        Run(0.1);
        body.transform.localScale = At(-0.4f, 0.2f, 0.2f);
        Run(0.1);
        Check.Near(body.Mass, 16, 0.01, "the mass");
    }

    public static void BoundsHoldTheDeformedMeshTightly() {
        var beam = Soft(At(3, 1), At(1, 0.1f, 0.1f), 2e5f, 20);
        beam.GetComponent<MeshFilter>().sharedMesh = Primitives.Grid(8, false);
        PinEnd(beam);
        Run(0.4);
        var mesh = beam.Deformed.sharedMesh;
        Check.That(mesh.bounds.size.y > 0.4, "a beam that hangs");
        Near(mesh.bounds.min, mesh.vertices.Aggregate(Vector3.Min), 1e-5, "the lower corner");
        Near(mesh.bounds.max, mesh.vertices.Aggregate(Vector3.Max), 1e-5, "the upper corner");
    }
}
