// What the tests of the engine-free layer build.

using System.Linq;
using Sinew.Core;

static class Scene {
    public const double Gravity = 9.81;

    public static Asset Box(Vec3 size, IntArray3 cells, double young) {
        using (var mesh = Mesh.CreateBox(new BoxDesc { Size = size, Cells = cells, Element = ElementKind.Hex }))
            return Asset.Create(mesh, new AssetDesc { Materials = new[] { new Material { Young = young } } });
    }

    /// <summary>It has 27 nodes, and a mass of 8 kg.</summary>
    public static Asset Cube() => Box(new Vec3(0.2, 0.2, 0.2), new IntArray3(2, 2, 2), 1e5);

    public static Asset Creature() {
        using (var mesh = Mesh.Load("samples/assets/creature.glb", 1))
            return Asset.Create(mesh, new AssetDesc { Materials = new[] { Material.Named("muscle") }, Voxels = 8 });
    }

    public static BodyDesc At(double x, double y) =>
        new BodyDesc { Pose = new Pose(new Vec3(x, y, 0), Quat.Identity) };

    public static void Run(World world, int steps) {
        for (int step = 0; step < steps; step++) world.Step();
    }

    public static Vec3[] Positions(World world, BodyId body) {
        var positions = new Vec3[world.GetInfo(body).NodeCount];
        world.GetPositions(body, positions);
        return positions;
    }

    /// <summary>Where the nodes of four cubes are once they have landed.</summary>
    public static Vec3[] Drop(World world) {
        using (var asset = Cube()) {
            world.AddCollider(new ShapeDesc(), new ColliderDesc());
            var bodies = Enumerable.Range(0, 4).Select(at => world.AddBody(asset, At(at, 0.1 * at))).ToArray();
            Run(world, 30);
            return bodies.SelectMany(body => Positions(world, body)).ToArray();
        }
    }
}
