using System;

static class Check {
    public static void That(bool holds, string what) {
        if (!holds) throw new Exception($"expected: {what}");
    }

    public static void Equal<T>(T found, T expected) => That(Equals(found, expected), $"{expected}, not {found}");

    public static void Near(double found, double expected, double tolerance, string what) =>
        That(Math.Abs(found - expected) <= tolerance, $"{what} within {tolerance:G3} of {expected:G6}, not {found:G6}");

    public static void Says(string message, params string[] parts) {
        foreach (string part in parts) That(message != null && message.Contains(part), $"'{part}' in '{message}'");
    }

    public static T Throws<T>(Action action, params string[] parts) where T : Exception {
        try {
            action();
        } catch (T thrown) {
            Says(thrown.Message, parts);
            return thrown;
        }
        throw new Exception($"expected: a {typeof(T).Name}");
    }

    /// <summary>Checks that a frame makes no garbage, once its buffers have grown.</summary>
    public static void NoGarbage(Action frame) {
        That(BytesOf(() => GC.KeepAlive(new byte[100])) >= 100 * 100, "that the runtime counts allocations");
        for (int index = 0; index < 100; index++) frame();
        Equal(BytesOf(frame), 0);
    }

    static long BytesOf(Action frame) {
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int index = 0; index < 100; index++) frame();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
