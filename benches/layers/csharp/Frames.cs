// Times a frame through the C# layer against the same frame in ../frame.c.
//
// Two worlds hold the same scene and are stepped in turn, so neither finds itself in the cache. The layers swap
// worlds after each frame. The ratio is the median over pairs of frames, which a busy machine hardly moves.

using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.Linq;
using System.Runtime.InteropServices;
using System.Text;
using Sinew.Core;

static class Frames {
    const int WarmUp = 200, Count = 2000;

    static void Main() {
        byte[] corners = Encoding.ASCII.GetBytes("v 0 0 0\nv .2 0 0\nv 0 .2 0\nv 0 0 .2\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
        using (var pebble = Solid(Mesh.LoadFromMemory(1, ("pebble.obj", corners)), 1))
        using (var creature = Solid(Mesh.Load("samples/assets/creature.glb", 1), 8)) {
            Console.WriteLine("| Scene | Vertices | C, us | C#, us | Ratio |\n| --- | --- | --- | --- | --- |");
            Measure("The sample creature", creature, 1, 1);
            Measure("100 bodies of one cell", pebble, 100, 100);
            // The least work for each call, and so the worst case for a wrapper.
            Measure("1,000 of those, asleep", pebble, 1000, 0);
        }
    }

    static Asset Solid(Mesh mesh, int voxels) {
        using (mesh) return Asset.Create(mesh, new AssetDesc { Materials = new[] { Material.Named("rubber") }, Voxels = voxels });
    }

    static void Measure(string name, Asset asset, int bodyCount, int pushedCount) {
        using (Stage first = new Stage(asset, bodyCount, pushedCount), second = new Stage(asset, bodyCount, pushedCount)) {
            double mass = asset.GetInfo().Mass;
            var times = new[] { new List<double>(), new List<double>() };
            for (int frame = 0; frame < WarmUp + Count; frame++) {
                var force = new Vec3(3 * mass * Math.Sin(0.2 * frame), 0, 0);
                for (int turn = 0; turn < 2; turn++) {
                    int layer = (turn + frame) % 2;
                    var stage = turn == 0 ? first : second;
                    long start = Stopwatch.GetTimestamp();
                    if (layer == 0) stage.FrameInC(force);
                    else stage.FrameInCSharp(force);
                    if (frame >= WarmUp) times[layer].Add(1e6 * (Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
                }
            }
            if (!first.Vertices.SequenceEqual(second.Vertices)) throw new Exception($"{name}: the layers gave different vertices");
            double ratio = Median(Pairs(times[1]).Zip(Pairs(times[0]), (sharp, c) => sharp / c));
            Console.WriteLine($"| {name} | {first.Vertices.Length / Stage.Floats} | {Median(times[0]):F1} | {Median(times[1]):F1} | {ratio:F3} |");
        }
    }

    static IEnumerable<double> Pairs(List<double> times) =>
        Enumerable.Range(0, Count / 2).Select(pair => times[2 * pair] + times[2 * pair + 1]);

    static double Median(IEnumerable<double> values) => values.OrderBy(value => value).ElementAt(values.Count() / 2);
}

sealed class Stage : IDisposable {
    /// <summary>A position and a normal.</summary>
    public const int Floats = 6;
    const double Elapsed = 1.0 / 60;

    public readonly float[] Vertices;

    readonly World world = World.Create(new WorldDesc());
    readonly SkinLayout layout = new SkinLayout { Stride = 4 * Floats, Normal = 12 };
    readonly BodyId[] bodies;
    readonly int pushedCount, vertexCount;

    public Stage(Asset asset, int bodyCount, int pushedCount) {
        this.pushedCount = pushedCount;
        world.AddCollider(new ShapeDesc(), new ColliderDesc());
        bodies = new BodyId[bodyCount];
        var desc = new BodyDesc { Damping = new Damping(5, 0) };
        for (int index = 0; index < bodyCount; index++, desc.Pose.Position.Z += 2) bodies[index] = world.AddBody(asset, desc);
        using (var skin = asset.GetSkin()) vertexCount = skin.GetInfo().PositionCount;
        Vertices = new float[Floats * vertexCount * bodyCount];
    }

    public void FrameInCSharp(Vec3 force) {
        for (int index = 0; index < pushedCount; index++) world.ApplyForce(bodies[index], force);
        world.Advance(Elapsed);
        int length = Floats * vertexCount;
        for (int index = 0; index < bodies.Length; index++)
            world.WriteSkin(bodies[index], layout, new Span<float>(Vertices, index * length, length));
    }

    public void FrameInC(Vec3 force) {
        if (run_frame(world.DangerousGetHandle(), ref bodies[0], bodies.Length, pushedCount, ref force, ref Vertices[0], vertexCount, Elapsed) == 0)
            throw new Exception("the frame in C failed");
    }

    public void Dispose() => world.Dispose();

    [DllImport("frame")]
    static extern int run_frame(
        IntPtr world, ref BodyId bodies, int bodyCount, int pushedCount, ref Vec3 force, ref float vertices, int vertexCount,
        double elapsed);
}
