using System;
using System.Linq;
using Sinew.Core;

static class MaterialTests {
    static Asset Cube(Material material, Vectors fibres = default(Vectors)) {
        var box = new BoxDesc { Size = new Vec3(0.2, 0.2, 0.2), Cells = new IntArray3(2, 2, 2), Element = ElementKind.Hex };
        using (var mesh = Mesh.CreateBox(box))
            return Asset.Create(mesh, new AssetDesc { Materials = new[] { material }, Fibres = fibres });
    }

    public static void CurveComesBackAsItWasGivenAndABadOneIsRefused() {
        Check.Equal(new Material().Curve.Length, 0);
        var full = new double[Constants.MaxCurvePoints, 2];
        for (int row = 0; row < Constants.MaxCurvePoints; row++) {
            full[row, 0] = 2 + row / 4.0;
            full[row, 1] = 1 + row;
        }
        using (var asset = Cube(new Material { Model = Model.Spline, Curve = full }))
            Check.That(asset.GetMaterial(0).Curve.Cast<double>().SequenceEqual(full.Cast<double>()), "the same points");
        Check.Throws<SinewException>(() => Cube(new Material { Curve = new double[1000, 2] }), "curve", "1000");
        Check.Throws<ArgumentException>(() => Cube(new Material { Curve = new double[2, 3] }), "Curve", "needs 2");
    }

    // Fibres as stiff as the flesh get half of their way.
    public static void EachElementsFibresContractIt() {
        var muscle = new Material { Poisson = 0, FibreYoung = 1e6, FibreDirection = new Vec3(0, 1, 0) };
        using (var asset = Cube(muscle, Enumerable.Repeat(new Vec3(1, 0, 0), 8).ToArray()))
        using (var world = World.Create(new WorldDesc { Gravity = new Vec3() })) {
            var body = world.AddBody(asset, new BodyDesc { Pins = Enumerable.Range(0, 9).ToArray(), Solver = Solver.Static });
            world.SetActivation(body, new[] { 1.0 });
            world.Step();
            var strains = new double[6 * 8];
            world.GetStrains(body, strains);
            Check.Near(strains[6 * 7], -0.15, 1e-3, "the last cell's strain");
            Check.Throws<SinewException>(() => world.GetStrains(body, new double[6 * 8 - 1]), "strains");
        }
    }
}
