using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;
using Sinew.Core;

static class ReducedTests {
    const double Length = 1, Side = 0.05, Young = 1e9, Density = 1000;

    static ReductionDesc Clamped(int pins) => new ReductionDesc { Modes = 6, Pins = Enumerable.Range(0, pins).ToArray(), Threads = 2 };

    static Asset Cantilever() {
        using (var whole = Scene.Box(new Vec3(Length, Side, Side), new IntArray3(60, 3, 3), Young)) return whole.CreateReduced(Clamped(16));
    }

    public static void CantileverHasTheFrequencyAndShapeOfEulerAndBernoulli() {
        double expected = 1.8751 * 1.8751 / (2 * Math.PI * Length * Length) * Math.Sqrt(Young * Side * Side / (12 * Density));
        using (var asset = Cantilever()) {
            var info = asset.GetReduction();
            Check.That(info.Modes == 6 && info.Method == ReductionMethod.Cubature, "six modes by cubature");
            var pins = new int[info.PinCount];
            asset.GetBasePins(pins);
            Check.That(pins.SequenceEqual(Enumerable.Range(0, 16)), "the base that was asked for");
            var frequencies = new double[info.FrequencyCount];
            asset.GetFrequencies(frequencies);
            Check.Near(frequencies[0], expected, 0.03 * expected, "the first frequency");
            var shape = new Vec3[61 * 16];
            asset.GetModeShape(0, shape);
            Check.Near(shape.Last().Length, 2, 0.03, "the tip of a mode whose mean square is 1");
        }
    }

    public static void BaseThatRisesAtOneGBendsAWeightlessBeamAsItsWeightWould() {
        double expected = 1.5 * Density * Scene.Gravity * Math.Pow(Length, 4) / (Young * Side * Side);
        using (var asset = Cantilever())
        using (var world = World.Create(new WorldDesc { Gravity = new Vec3(), Step = 0.01 })) {
            var beam = world.AddBody(asset, new BodyDesc { Damping = new Damping(0, 0.03) });
            for (int step = 1; step <= 60; step++) {
                world.MoveBase(beam, new Pose(new Vec3(0, Scene.Gravity * Math.Pow(0.01 * step, 2) / 2, 0), Quat.Identity));
                world.Step();
            }
            var pose = world.GetModalState(beam, new float[6]);
            Check.Near(pose.Position.Y, Scene.Gravity * 0.18, 1e-5, "the base's height");
            double sag = pose.Position.Y + Side / 2 - Scene.Positions(world, beam).Skip(60 * 16).Average(node => node.Y);
            Check.Near(sag, expected, 0.04 * expected, "the sag");
            world.SetModes(beam, 2);
            Check.Equal(world.GetInfo(beam).Modes, 2);
        }
    }

    public static void HalfBasisIsTheFullOneRounded() {
        using (var mesh = Mesh.Load("samples/assets/creature.glb", 1))
        using (var whole = Asset.Create(mesh, new AssetDesc { Materials = new[] { Material.Named("muscle") }, Voxels = 4 }))
        using (var asset = whole.CreateReduced(Clamped(0))) {
            var full = new float[4 * 3 * 7 * mesh.GetInfo().PositionCount];
            var halves = new ushort[full.Length];
            asset.GetSkinBasis(full);
            asset.GetSkinBasisF16(halves);
            Check.That(full.Any(value => value > 0.5), "modes in the basis");
            for (int at = 0; at < full.Length; at += 7) {
                int exponent = halves[at] >> 10 & 31;
                double size = ((exponent > 0 ? 1024 : 0) + (halves[at] & 1023)) * Math.Pow(2, Math.Max(exponent, 1) - 25);
                Check.Near(halves[at] >> 15 == 0 ? size : -size, full[at], Math.Abs(full[at]) / 2048 + 1e-7, "a half");
            }
            Check.Throws<SinewException>(() => asset.GetSkinBasis(new float[full.Length - 1]));
        }
    }

    public static void ProgressGrowsOnTheCallersThreadAndHostsJobsGiveTheSameBytes() {
        var shares = new List<double>();
        var caller = Thread.CurrentThread;
        var desc = Clamped(9);
        int batches = 0;
        desc.Progress = share => {
            shares.Add(share);
            GC.Collect();
            return Thread.CurrentThread == caller;
        };
        desc.RunJobs = (count, job) => {
            batches++;
            Parallel.For(0, count, index => job());
        };
        using (var whole = Scene.Cube())
        using (Asset hooked = whole.CreateReduced(desc), plain = whole.CreateReduced(Clamped(9)))
            Check.That(hooked.Cook().SequenceEqual(plain.Cook()), "the same bytes");
        Check.That(batches > 0, "jobs for the host");
        Check.That(shares[0] >= 0 && shares.SequenceEqual(shares.OrderBy(share => share)), "shares that grow");
        Check.Equal(shares.Last(), 1.0);
    }

    public static void ProgressCancelsAndWhatAHookThrowsComesOut() {
        using (var whole = Scene.Cube()) {
            var desc = Clamped(9);
            desc.Progress = share => share < 0.3;
            Check.Equal(Check.Throws<SinewException>(() => whole.CreateReduced(desc)).Status, Status.Cancelled);
            desc.Progress = share => throw new FormatException("no bar");
            Check.Throws<FormatException>(() => whole.CreateReduced(desc), "no bar");
            desc.Progress = null;
            desc.RunJobs = (count, job) => throw new FormatException("no pool");
            Check.Throws<FormatException>(() => whole.CreateReduced(desc), "no pool");
            Check.Throws<ArgumentNullException>(() => whole.CreateReduced(null));
        }
    }
}
