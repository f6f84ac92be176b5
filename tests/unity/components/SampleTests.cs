using System;
using System.Linq;
using Sinew;
using UnityEngine;
using static Stage;

static class SampleTests {
    static void Mouse(EventType type, Vector3 towards) {
        Vector3 seen = Camera.main.transform.worldToLocalMatrix.MultiplyPoint3x4(towards);
        float scale = (float)Math.Sqrt(3) / seen.z * 300;
        Event.current = new Event { type = type, mousePosition = new Vector2(300 + seen.x * scale, 300 - seen.y * scale) };
        Player.SendToAll("OnGUI");
    }

    static T Named<T>(string name) => Player.Objects.Single(it => it.name == name).GetComponent<T>();

    public static void PlaygroundRunsAndTheMouseLiftsTheJelly() {
        Empty(Vector3.zero).AddComponent<Camera>();
        Empty(Vector3.zero).AddComponent<Sinew.Samples.Playground>();
        Player.Frame(0);
        // Unity computes this from the collider.
        Named<Rigidbody>("Crate").inertiaTensor = Vector3.one * 0.8f;
        Run(1.5);
        var jelly = Named<SoftBody>("Jelly");
        Check.Near(jelly.Bounds.min.y, 0, 0.05, "the jelly on the floor");
        Check.That(Named<Rigidbody>("Crate").position.y > 0.3, "the crate on the cushion");
        Picture.Save("target/unity/playground.ppm");

        Vector3 start = jelly.CenterOfMass;
        Mouse(EventType.MouseDown, start);
        Mouse(EventType.MouseDrag, start + At(0, 1.2f));
        Run(1);
        Check.That(jelly.Bounds.min.y > 0.2, "a lifted jelly");
        Mouse(EventType.MouseUp, start);
        Run(0.2);
        Check.That(jelly.Velocity.y < -0.5, "a fall");
    }
}
