// scripts/test-unity runs these once for each way in which the native library can be wrong.

using System;
using Sinew;
using UnityEngine;
using static Stage;

static class Installation {
    public static readonly string Fault = Environment.GetEnvironmentVariable("SINEW_FAULT");

    static string Cause => Fault == "missing" ? "is missing" : Fault == "foreign" ? "has no sinew_check_version" : "is version 7.2.1";

    public static void EngineFreeLayerSaysWhatIsWrongEachTime() {
        for (int attempt = 0; attempt < 2; attempt++)
            Check.Throws<Exception>(() => new Sinew.Core.WorldDesc(), Cause, "Runtime/Plugins");
    }

    public static void BodySaysItOnceAndIsDrawnAsBefore() {
        var body = Cube(Vector3.zero);
        PinEnd(body);
        Run(0.2);
        Logged("error", Cause);
        Check.That(!body.GetComponent<Renderer>().forceRenderingOff, "the original");
        Check.That(!SinewWorld.Current.Raycast(new Ray(Vector3.zero, Vector3.up), out SoftHit _), "no hit");
    }

    public static void InspectorsSayItToo() {
        Player.Reset();
        var body = Cube(Vector3.zero);
        Check.Says(Inspect(body), Cause);
        Check.Says(Inspect(body.material), Cause);
        Check.Says(Inspect(Empty(Vector3.zero).AddComponent<SinewWorld>()), Cause);
        EditorTests.DrawGizmos(PinEnd(body));
    }
}
