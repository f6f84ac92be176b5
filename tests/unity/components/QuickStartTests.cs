// Hopper is the script in docs/unity.md.

using System.Linq;
using Sinew;
using UnityEngine;
using static Stage;

static class QuickStartTests {
    public static void SphereWithTheDefaultsSquashesOnAPlaneAndStaysOnIt() {
        AddPlane();
        var sphere = GameObject.CreatePrimitive(PrimitiveType.Sphere);
        sphere.transform.position = At(0, 2);
        var body = sphere.AddComponent<SoftBody>();
        float thinnest = 1, lowest = 1;
        for (int frame = 0; frame < 100; frame++) {
            Run(Step);
            thinnest = System.Math.Min(thinnest, body.Bounds.size.y);
            lowest = System.Math.Min(lowest, body.Bounds.min.y);
        }
        Check.That(thinnest < 0.9, $"a squash, not {thinnest} m");
        Check.Near(lowest, 0, 0.02, "the lowest point");
    }

    public static void HopperIsInTheAirAfterItLands() {
        AddPlane();
        Empty(Vector3.zero).AddComponent<Hopper>();
        Run(Step);
        var body = Resources.FindObjectsOfTypeAll<SoftBody>().Single();
        int landings = 0;
        body.ContactBegan += contact => landings++;
        Run(1);
        Check.That(landings > 0 && body.Bounds.min.y > 0.1, $"a hop, not {landings} landings and {body.Bounds.min.y} m");
    }
}
