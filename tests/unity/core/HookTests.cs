using System;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using System.Threading.Tasks;
using Sinew.Core;

static class HookTests {
    static Vec3[] Drop(Action<int, Action> runJobs) {
        using (var world = World.Create(new WorldDesc { Threads = 3, RunJobs = runJobs })) return Scene.Drop(world);
    }

    public static void HostsJobsGiveTheSameBitsWhileTheCollectorRuns() {
        int batches = 0;
        var pooled = Drop((count, job) => {
            if (batches++ % 8 == 0) GC.Collect();
            Parallel.For(0, count, index => job());
        });
        Check.That(batches > 0, "jobs for the host");
        Check.That(pooled.SequenceEqual(Drop(null)), "the same motion");
    }

    public static void HostThatSkipsOrRepeatsJobsChangesNothing() {
        Check.That(Drop((count, job) => { }).SequenceEqual(Drop(null)), "the same motion with no calls");
        var eager = Drop((count, job) => Parallel.For(0, 2 * count, index => job()));
        Check.That(eager.SequenceEqual(Drop(null)), "the same motion with too many");
    }

    public static void ExceptionOfAJobSystemComesOutAfterTheStep() {
        bool throws = false;
        var desc = new WorldDesc { Threads = 2 };
        desc.RunJobs = (count, job) => Check.That(!throws, "no pool");
        using (var world = World.Create(desc))
        using (var asset = Scene.Cube()) {
            var body = world.AddBody(asset, Scene.At(0, 0));
            world.AddBody(asset, Scene.At(1, 0));
            throws = true;
            Check.Throws<Exception>(world.Step, "no pool");
            Check.That(world.GetInfo(body).Velocity.Y < -0.1, "that the step was taken");
            throws = false;
            world.Step();
        }
    }

    public static void LogHearsOfDroppedTime() {
        var warnings = new List<string>();
        var desc = new WorldDesc { Log = (level, text) => warnings.Add($"{level}: {text}") };
        using (var world = World.Create(desc)) world.Advance(10);
        Check.Says(warnings.Single(), "Warning", "drop");
    }

    public static void LogThatCallsItsWorldIsRefused() {
        World world = null;
        using (world = World.Create(new WorldDesc { Log = (level, text) => world.Step() })) {
            Check.Throws<InvalidOperationException>(() => world.Advance(10), "another call");
            world.Step();
        }
    }

    public static void WorldThatAHookDisposesOutlivesTheCall() {
        World world = null;
        world = World.Create(new WorldDesc { Log = (level, text) => world.Dispose() });
        Check.Equal(world.Advance(10), 4);
        Check.Throws<ObjectDisposedException>(world.Step);
    }

    public static void CallbacksAreStaticAndMarkedAsIl2CppNeeds() {
        var hooks = typeof(World).Assembly.GetType("Sinew.Core.Hooks");
        var callbacks = hooks.GetFields(BindingFlags.Static | BindingFlags.NonPublic)
            .Select(field => field.GetValue(null)).OfType<Delegate>().Distinct().ToArray();
        Check.Equal(callbacks.Length, 3);
        foreach (var method in callbacks.Select(callback => callback.Method)) {
            var names = method.GetCustomAttributes().Select(attribute => attribute.GetType().Name);
            Check.That(method.IsStatic && names.Contains("MonoPInvokeCallbackAttribute"), $"{method.Name} marked");
        }
    }
}
