using System.Linq;
using Sinew;
using UnityEngine;
using static Stage;

static class JointTests {
    internal static SoftAttachment Hang(SoftBody body, Rigidbody weight, Vector3 anchor) {
        var attachment = body.gameObject.AddComponent<SoftAttachment>();
        attachment.connectedRigidbody = weight;
        attachment.anchor = anchor;
        attachment.radius = 0.09f;
        return attachment;
    }

    public static void PinnedBodyGoesWithItsTransformUntilThePinLetsGo() {
        var body = Cube(At(0, 1));
        var pin = PinEnd(body);
        for (int frame = 0; frame < 50; frame++) {
            body.transform.position += At(0, 0, Step);
            Run(Step);
        }
        Run(0.5);
        Near(body.Bounds.center, At(0, 1, 1), 0.005, "the body");
        body.transform.position = At(300, 1);
        Run(Step);
        Near(body.Velocity, Vector3.zero, 0.01, "the velocity after a jump");
        body.Teleport(At(300, 1.5f), Quaternion.Euler(0, 90, 0));
        Run(Step);
        Near(body.Velocity, Vector3.zero, 0.01, "the velocity after a teleport");
        pin.enabled = false;
        Run(0.5);
        Check.Near(body.Velocity.y, -0.5 * Gravity, 0.15, "a free fall");
        Near(body.transform.position, body.Bounds.center, 0.01, "the transform");
    }

    public static void PinsTakeHoldLaterAndMayOverlap() {
        Physics.gravity = Vector3.zero;
        var body = Cube(Vector3.zero);
        Run(0.1);
        var hands = new[] { Empty(At(0, 0.1f)).AddComponent<SoftPin>(), Empty(At(0, 0.1f)).AddComponent<SoftPin>() };
        foreach (var hand in hands) {
            hand.body = body;
            hand.size = At(1, 0.01f, 1);
        }
        Run(0.1);
        hands[0].enabled = false;
        Physics.gravity = At(0, -Gravity);
        hands[1].transform.position = At(0, 0.2f);
        Run(1);
        Check.Equal(hands[1].NodeCount, 25);
        Check.Near(body.Bounds.max.y, 0.2, 1e-3, "the top");
        UnityEngine.Object.Destroy(body.gameObject);
        Run(0.1);
        Check.Equal(hands[1].NodeCount, 0);
    }

    public static void WeightStretchesABarAsHookePredicts() {
        var bar = Soft(At(0, 2), At(1, 0.1f, 0.1f), 1e7f, 20);
        bar.transform.rotation = Quaternion.Euler(0, 0, -90);
        bar.stiffnessDamping = 0.05f;
        PinEnd(bar);
        var weight = Crate(At(0, 1.4f), 0.2f, 100);
        var attachment = Hang(bar, weight, At(0.5f, 0));
        attachment.radius = 0.072f;
        Run(3);
        double stretch = (100 + 10 / 2) * Gravity / (1e7 * 0.01);
        Check.Near(1.4 - weight.position.y, stretch, 0.1 * stretch, "the stretch");
        attachment.enabled = false;
        Run(0.5);
        Check.That(!attachment.IsAttached && weight.linearVelocity.y < -4, "a weight that falls");
    }

    public static void BodyHangsFromAnotherUntilThatIsDestroyed() {
        SoftBody upper = Cube(At(0, 1)), lower = Cube(At(0, 0.8f));
        PinEnd(upper);
        var attachment = Hang(lower, null, At(0, 0.5f));
        attachment.connectedSoftBody = upper;
        Run(1);
        Check.Near(lower.CenterOfMass.y, 0.8, 0.01, "the lower body");
        upper.Restart();
        Run(0.2);
        Check.That(attachment.IsAttached, "an attachment after a restart");
        UnityEngine.Object.Destroy(upper.gameObject);
        Run(0.5);
        Check.That(!attachment.IsAttached && Drawn(lower).All(vertex => vertex.y < 0), "a fall");
    }
}
