using System;
using Sinew;
using UnityEngine;
using static Stage;
using Core = Sinew.Core;

static class RagdollTests {
    const float Length = 0.4f, Radius = 0.05f;

    /// <summary>A row of capsules along x, whose hinges turn about z by up to 60 degrees.</summary>
    static Ragdoll Chain(float height, RagdollMode mode, int count = 2) {
        var doll = Empty(At(0, height)).AddComponent<Ragdoll>();
        doll.mode = mode;
        Transform above = doll.transform;
        for (int bone = 0; bone < count; bone++) {
            above = Empty(At(Length * bone, height), above).transform;
            doll.bones.Add(new Ragdoll.Bone {
                transform = above, tip = At(Length, 0), radius = Radius, hinge = At(0, 0, 1), minAngle = -60, maxAngle = 60,
            });
        }
        return doll;
    }

    static Transform Bone(Ragdoll doll, int bone) => doll.bones[bone].transform;

    static double Bend(Ragdoll doll) {
        var way = Bone(doll, 1).localRotation * Vector3.right;
        return Math.Atan2(way.y, way.x) * 180 / Math.PI;
    }

    static void ShowEachStep() => SinewWorld.Current.interpolate = false;

    public static void LimpOneLiesOnTheFloorAndNotOnItsOwnColliders() {
        Floor();
        var doll = Chain(3, RagdollMode.Limp);
        Box(At(0.4f, -2), At(2, 0.1f, 2)).transform.SetParent(doll.transform, false);
        ShowEachStep();
        Run(0.5);
        Near(Bone(doll, 1).position, At(Length, 3 - Gravity / 8), 0.02, "the fall");
        Run(2);
        for (int bone = 0; bone < 2; bone++) Check.Near(Bone(doll, bone).position.y, Radius, 0.005, "the height");
    }

    public static void ScaledOneWithARodLiesOnAMeshCollider() {
        AddPlane();
        var doll = Chain(0.3f, RagdollMode.Limp, 4);
        doll.transform.localScale = Vector3.one * 0.5f;
        doll.rodBase = Bone(doll, 0);
        doll.rodTop = Bone(doll, 3);
        ShowEachStep();
        Run(2);
        var world = SinewWorld.Current.CoreWorld;
        Check.That(world.GetRigid(doll.Id, 1).IsNull, "no rigid between the rod's ends");
        double capsule = 1000 * Math.PI * Radius * Radius * (Length / 2 + 4 * Radius / 3);
        Check.Near(world.GetInfo(world.GetRigid(doll.Id, 0)).Mass, capsule, 1e-3, "the mass");
        for (int bone = 0; bone < 4; bone++) Near(Bone(doll, bone).position, At(bone * Length / 2, Radius), 0.03, "a bone");
    }

    public static void AnimatedOneGoesLimpWithItsSpeedAndComesBack() {
        var doll = Chain(2, RagdollMode.Animated);
        ShowEachStep();
        for (int step = 0; step <= 10; step++) {
            doll.transform.position = At(2 * Step * step, 2);
            Run(Step);
        }
        doll.mode = RagdollMode.Limp;
        Run(0.5);
        Near(Bone(doll, 0).position, At(0.4f + 1, 2 - Gravity / 8), 0.02, "the parabola");
        doll.mode = RagdollMode.Animated;
        Run(Step);
        Near(Bone(doll, 0).position, At(0.4f, 2), 1e-5, "the animation");
    }

    public static void TeleportGivesAnAnimatedOneNoSpeed() {
        var doll = Chain(2, RagdollMode.Animated);
        ShowEachStep();
        Run(0.1);
        doll.transform.position = At(50, 2);
        Run(Step);
        doll.mode = RagdollMode.Limp;
        Run(0.5);
        Near(Bone(doll, 0).position, At(50, 2 - Gravity / 8), 0.02, "the fall");
    }

    public static void DrivenOneTakesThePoseThatWasLastWrittenWithinItsLimits() {
        Physics.gravity = Vector3.zero;
        var doll = Chain(2, RagdollMode.Driven);
        doll.frequency = 3;
        ShowEachStep();
        Run(0.1);
        Bone(doll, 1).localRotation = Quaternion.AngleAxis(40, Vector3.forward);
        Run(Step);
        Check.That(Bend(doll) > 0 && Bend(doll) < 30, "a bend that is under way");
        Run(1.5);
        Check.Near(Bend(doll), 40, 0.5, "the bend");
        for (int frame = 0; frame < 75; frame++) {
            Bone(doll, 1).localRotation = Quaternion.AngleAxis(-75, Vector3.forward);
            Run(Step);
        }
        Check.Near(Bend(doll), -60, 1.5, "the limit");
        Check.NoGarbage(() => Player.Frame(Step));
    }

    public static void LimpOneRestsOnASoftBody() {
        Floor();
        Soft(At(Length, 0.1f), At(1.2f, 0.2f, 0.6f));
        var doll = Chain(0.3f, RagdollMode.Limp);
        ShowEachStep();
        Run(1);
        Check.Near(Bone(doll, 1).position.y, 0.2 + Radius, 0.015, "the height");
    }

    public static void BlowOnARigidbodyKeepsMomentum() {
        Physics.gravity = Vector3.zero;
        var crate = Crate(At(0.8f, 2), 0.4f, 5);
        var doll = Chain(2, RagdollMode.Limp, 1);
        ShowEachStep();
        Run(Step);
        var world = SinewWorld.Current.CoreWorld;
        var bone = world.GetRigid(doll.Id, 0);
        world.ApplyImpulse(bone, new Core.Vec3(10, 0, 0), new Core.Vec3(0, 2, 0));
        Run(0.4);
        var info = world.GetInfo(bone);
        Check.That(crate.linearVelocity.x > 1, "a crate that was pushed");
        Check.Near(5 * crate.linearVelocity.x + info.Mass * info.State.Velocity.X, 10, 0.1, "the momentum");
    }

    public static void ItStartsAgainFromItsAnimationAfterItOrItsWorldIsDisabled() {
        var doll = Chain(2, RagdollMode.Limp);
        ShowEachStep();
        foreach (var stopped in new Behaviour[] { doll, SinewWorld.Current }) {
            Run(0.2);
            Check.That(Bone(doll, 0).position.y < 1.9, "a fall");
            stopped.enabled = false;
            Check.That(doll.Id.IsNull, "no ragdoll");
            Near(Bone(doll, 0).position, At(0, 2), 1e-5, "the animation");
            stopped.enabled = true;
        }
        Run(0.5);
        Near(Bone(doll, 0).position, At(0, 2 - Gravity / 8), 0.02, "the fall");
    }

    public static void BadSetUpIsToldOnce() {
        ShowEachStep();
        Action<string, Action<Ragdoll>> refused = (words, spoil) => {
            var doll = Chain(2, RagdollMode.Driven);
            spoil(doll);
            Run(0.1);
            Logged("Ragdoll", words);
            Check.Says(doll.Problem, words);
            Check.That(doll.Id.IsNull, "no ragdoll");
        };
        refused("no Bones", doll => doll.bones.Clear());
        refused("bone 1 has no Transform", doll => doll.bones[1].transform = null);
        refused("twice", doll => doll.bones.Add(doll.bones[0]));
        refused("before its child", doll => doll.bones.Reverse());
        refused("Rod Top", doll => doll.rodBase = Bone(doll, 0));
        refused("radius", doll => doll.bones[0].radius = -1);
        refused("frequency", doll => doll.frequency = float.NaN);
        refused("bone 1 was destroyed", doll => {
            Run(0.1);
            UnityEngine.Object.Destroy(Bone(doll, 1).gameObject);
        });
    }

    public static void EventsOfRigidsReachNoSoftBody() {
        Floor();
        var cube = Cube(At(0, 0.1f));
        ShowEachStep();
        Run(0.5);
        int heard = 0;
        cube.ContactBegan += contact => heard++;
        var world = SinewWorld.Current.CoreWorld;
        var state = new Core.RigidState { Pose = new Core.Pose(new Core.Vec3(2, 0.5, 0), Core.Quat.Identity) };
        var ball = world.AddRigid(new Core.RigidDesc { Motion = Core.RigidMotion.Dynamic, State = state });
        var sphere = new Core.ShapeDesc { Kind = Core.ShapeKind.Sphere, Radius = 0.1 };
        world.AddCollider(sphere, new Core.ColliderDesc { Rigid = ball });
        world.AddJoint(new Core.JointDesc { A = ball, Anchor = state.Pose.Position, BreakForce = 1 });
        Run(1);
        Check.Near(world.GetInfo(ball).State.Pose.Position.Y, 0.1, 0.005, "a ball that broke free and landed");
        Check.Equal(heard, 0);
    }
}
