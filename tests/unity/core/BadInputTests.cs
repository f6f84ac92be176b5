using System;
using System.IO;
using System.Linq;
using System.Runtime.CompilerServices;
using System.Text;
using System.Threading;
using Sinew.Core;

static class BadInputTests {
    public static void DisposedObjectsSaySo() {
        var mesh = Mesh.CreateBox(new BoxDesc());
        var asset = Scene.Cube();
        using (var world = World.Create(new WorldDesc())) {
            var body = world.AddBody(asset, new BodyDesc());
            mesh.Dispose();
            mesh.Dispose();
            asset.Dispose();
            Check.Throws<ObjectDisposedException>(() => mesh.GetInfo(), "Sinew Mesh was disposed");
            Check.Throws<ObjectDisposedException>(() => world.AddBody(asset, new BodyDesc()), "Sinew Asset");
            world.Step();
            world.Remove(body);
            Check.Equal(Check.Throws<SinewException>(() => world.GetInfo(body)).Status, Status.StaleId);
            world.Dispose();
            Check.Throws<ObjectDisposedException>(world.Step, "Sinew World was disposed");
        }
    }

    public static void LentMeshOutlivesItsAsset() {
        Mesh cells;
        using (var asset = Scene.Cube()) {
            Check.That(asset.GetSkin() == null, "no skin");
            cells = asset.GetMesh();
        }
        using (Scene.Creature())
        using (cells) Check.Near(cells.GetVolume(), 0.008, 1e-9, "the volume");
    }

    public static void UnreadableMeshesNameTheFile() {
        var missing = Check.Throws<SinewException>(() => Mesh.Load("no/such/größe.obj", 1), "größe.obj");
        Check.Equal(missing.Status, Status.Io);
        byte[] cut = File.ReadAllBytes("samples/assets/creature.glb").Take(500).ToArray();
        var damaged = Check.Throws<SinewException>(() => Mesh.LoadFromMemory(1, ("cut.glb", cut)), "cut.glb");
        Check.Equal(damaged.Status, Status.Format);
        Check.Equal(Check.Throws<SinewException>(() => Asset.LoadFromMemory(cut)).Status, Status.Format);
        byte[] sound = Encoding.UTF8.GetBytes("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
        using (var mesh = Mesh.LoadFromMemory(1, ("one.obj", sound))) Check.Equal(mesh.GetInfo().TriangleCount, 1);
    }

    public static void BadArgumentsAreRefusedAndChangeNothing() {
        using (var asset = Scene.Cube())
        using (var world = World.Create(new WorldDesc())) {
            var body = world.AddBody(asset, new BodyDesc());
            var before = Scene.Positions(world, body);
            Check.Throws<SinewException>(() => asset.CreateVariant(new Material { Poisson = 0.7 }), "poisson = 0.7");
            Check.Throws<SinewException>(() => Material.Named("cheese"), "cheese");
            Check.Throws<SinewException>(() => world.ApplyForce(body, new Vec3(double.NaN, 0, 0)), "NaN");
            Check.Throws<SinewException>(() => world.GetPositions(body, new float[80]), "27");
            Check.Throws<SinewException>(() => world.AddPins(body, new[] { -1 }));
            Check.Throws<ArgumentNullException>(() => world.AddBody(null, new BodyDesc()), "asset");
            Check.Throws<ArgumentNullException>(() => world.AddBody(asset, null), "desc");
            Check.Throws<ArgumentException>(() => Mesh.Load("a\0b.obj", 1), "zero");
            Check.Throws<ArgumentException>(
                () => world.GetPositions(body, VectorBuffer.Of(before, Scalar.F64, 8)), "no room");
            var surface = new SurfaceDesc { Positions = new float[9], Triangles = new int[4] };
            Check.Throws<ArgumentException>(() => Mesh.CreateSurface(surface), "Triangles has 4");
            surface.Triangles = new[] { 0, 1, 2 };
            surface.BoneWeights = new BoneWeights[2];
            Check.Throws<ArgumentException>(() => Mesh.CreateSurface(surface), "BoneWeights has 2", "needs 3");
            Check.That(before.SequenceEqual(Scene.Positions(world, body)), "the body as it was");
        }
    }

    static int Threads() => Directory.GetDirectories("/proc/self/task")
        .Count(task => File.ReadAllText($"{task}/comm").StartsWith("sinew"));

    [MethodImpl(MethodImplOptions.NoInlining)]
    static void Forget(int before) {
        World world = null;
        world = World.Create(new WorldDesc { Threads = 3, Log = (level, text) => GC.KeepAlive(world) });
        Check.That(SpinWait.SpinUntil(() => Threads() == before + 2, 30000), "two workers");
        GC.KeepAlive(world);
    }

    public static void ForgottenWorldEndsItsThreads() {
        int before = Threads();
        // The collector takes anything on a stack for a reference, so this stack must go.
        var thread = new Thread(() => Forget(before));
        thread.Start();
        thread.Join();
        Func<bool> ended = () => {
            GC.Collect();
            GC.WaitForPendingFinalizers();
            try {
                return Threads() == before;
            } catch (IOException) {
                return false; // A thread ended while it was counted.
            }
        };
        Check.That(SpinWait.SpinUntil(ended, 30000), "no workers");
    }
}
