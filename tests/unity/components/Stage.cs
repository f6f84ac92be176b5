// What the tests of the components build and read.

using System;
using System.Linq;
using Sinew;
using UnityEngine;

static class Stage {
    public const float Gravity = 9.81f, Step = 0.02f;

    public static Vector3 At(float x, float y, float z = 0) => new Vector3(x, y, z);

    public static GameObject Empty(Vector3 position, Component parent = null) {
        var made = new GameObject("Empty");
        if (parent != null) made.transform.SetParent(parent.transform, false);
        made.transform.position = position;
        return made;
    }

    public static GameObject Box(Vector3 position, Vector3 size) {
        var box = GameObject.CreatePrimitive(PrimitiveType.Cube);
        box.transform.position = position;
        box.transform.localScale = size;
        return box;
    }

    public static GameObject Floor() => Box(At(0, -0.5f), At(20, 1, 20));

    public static void AddPlane() => Empty(Vector3.zero).AddComponent<MeshCollider>().sharedMesh = new Mesh {
        vertices = new[] { At(-5, 0, -5), At(-5, 0, 5), At(5, 0, 5), At(5, 0, -5) },
        triangles = new[] { 0, 1, 2, 0, 2, 3 },
    };

    public static Rigidbody Crate(Vector3 position, float side, float mass) {
        var crate = Box(position, Vector3.one * side).AddComponent<Rigidbody>();
        crate.mass = mass;
        crate.inertiaTensor = Vector3.one * (mass * side * side / 6);
        return crate;
    }

    public static SoftBody Soft(Vector3 position, Vector3 size, float young = 1e6f, int voxels = 4) {
        var body = Box(position, size).AddComponent<SoftBody>();
        body.material = ScriptableObject.CreateInstance<SoftMaterial>();
        body.material.young = young;
        body.material.poisson = 0.3f;
        body.voxels = voxels;
        return body;
    }

    /// <summary>Its sides are 0.2 m, and its mass is 8 kg.</summary>
    public static SoftBody Cube(Vector3 position) => Soft(position, Vector3.one * 0.2f);

    /// <summary>Holds the face at x = -0.5 of a box's mesh.</summary>
    public static SoftPin PinEnd(SoftBody body) {
        var pin = body.gameObject.AddComponent<SoftPin>();
        pin.center = At(-0.5f, 0);
        pin.size = At(0.01f, 2, 2);
        return pin;
    }

    public static void Run(double seconds) {
        for (int frame = 0; frame < Math.Round(seconds / Step); frame++) Player.Frame(Step);
    }

    /// <summary>The vertices as a camera would get them.</summary>
    public static Vector3[] Drawn(SoftBody body) =>
        body.Deformed.sharedMesh.vertices.Select(body.Deformed.transform.TransformPoint).ToArray();

    public static void Near(Vector3 found, Vector3 expected, double tolerance, string what) =>
        Check.That((found - expected).magnitude <= tolerance, $"{what} within {tolerance} of {expected}, not {found}");

    /// <summary>Takes the one line that the console must have.</summary>
    public static void Logged(params string[] parts) {
        Check.Equal(Player.Console.Count, 1);
        Check.Says(Player.Console[0], parts);
        Player.Console.Clear();
    }

    /// <summary>Draws an inspector, clicks one of its controls, and gives all the text that it showed.</summary>
    public static string Inspect(UnityEngine.Object target, string click = null) {
        Player.Shown.Clear();
        Player.Clicked = click;
        UnityEditor.Editor.CreateEditor(target).OnInspectorGUI();
        return string.Join("\n", Player.Shown);
    }
}
