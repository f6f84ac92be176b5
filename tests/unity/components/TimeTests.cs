using Sinew;
using UnityEngine;
using static Stage;

static class TimeTests {
    static SoftBody Glider() {
        Physics.gravity = Vector3.zero;
        var body = Cube(Vector3.zero);
        body.AddForce(At(1, 0), ForceMode.VelocityChange);
        Run(0.1);
        return body;
    }

    public static void MotionIsSmoothAtAnyFrameRateAndTimeScale() {
        var body = Glider();
        foreach (float scale in new[] { 1, 0.1f, 0, 3 }) {
            foreach (double frame in new[] { 1 / 144.0, 1 / 60.0, 1 / 23.0 }) {
                Time.timeScale = scale;
                for (int index = 0; index < 10; index++) {
                    Player.Frame(frame);
                    double expected = Time.timeAsDouble - Step;
                    Check.Near(body.transform.position.x, expected, 1e-4, "the transform, one step behind");
                    Check.Near(Drawn(body)[0].x, expected + 0.1, 1e-4, "a vertex");
                }
            }
        }
    }

    public static void WithoutInterpolationTheLastStepIsDrawn() {
        var body = Glider();
        SinewWorld.Current.interpolate = false;
        Player.Frame(0.01);
        Check.Near(body.Bounds.center.x, Time.fixedTimeAsDouble, 1e-5, "the body");
    }

    public static void WorldFollowsTheFixedStepAndGravity() {
        var body = Glider();
        Time.fixedDeltaTime = 0.005f;
        Physics.gravity = At(0, 0, 2);
        Run(1);
        Near(body.Velocity, At(1, 0, 2), 0.02, "the velocity");
        Check.Near(body.CenterOfMass.x, Time.fixedTimeAsDouble, 1e-3, "the way");
    }

    public static void FrameMakesNoGarbage() {
        Floor();
        var cushion = Soft(At(0, 0.1f), At(1, 0.2f, 1), 1e5f, 5);
        Crate(At(0, 0.35f), 0.3f, 5);
        var beam = Soft(At(3, 1), At(1, 0.2f, 0.2f), 1e7f, 5);
        PinEnd(beam);
        JointTests.Hang(beam, Crate(At(3.5f, 0.8f), 0.2f, 1), At(0.5f, -0.5f));
        var arm = SkinTests.Arm(out Transform elbow);
        var sweeper = Box(At(0, 0.1f, 0.9f), Vector3.one * 0.2f).transform;
        cushion.ContactBegan += contact => { };
        Check.NoGarbage(() => {
            elbow.localRotation *= Quaternion.Euler(0, 0, 0.2f);
            sweeper.position += At(0.001f, 0);
            cushion.AddForce(At(0, -1));
            beam.AddForceAtPosition(At(0, 1), At(3.5f, 1), 0.1f);
            SinewWorld.Current.Raycast(new Ray(At(0, 2), At(0, -1)), out SoftHit _);
            Player.Frame(1 / 60.0);
        });
        Check.That(arm.IsRunning && cushion.IsRunning && beam.IsRunning, "that all ran");
    }
}
