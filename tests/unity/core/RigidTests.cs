using System;
using Sinew.Core;

static class RigidTests {
    const double Radius = 0.1, BallMass = 1000 * 4 * Math.PI / 3 * Radius * Radius * Radius;
    static readonly Vec3 AlongZ = new Vec3(0, 0, 1);

    static Pose At(double x, double y) => new Pose(new Vec3(x, y, 0), Quat.Identity);

    static RigidId Ball(World world, double x, double y) {
        var state = new RigidState { Pose = At(x, y) };
        var ball = world.AddRigid(new RigidDesc { Motion = RigidMotion.Dynamic, State = state });
        var sphere = new ShapeDesc { Kind = ShapeKind.Sphere, Radius = Radius };
        world.AddCollider(sphere, new ColliderDesc { Rigid = ball, Density = 1000 });
        return ball;
    }

    /// <summary>Two capsules of 0.4 m along x, with a hinge between them that turns by up to 1 rad.</summary>
    static RagdollDesc Arm() => new RagdollDesc {
        Bones = new[] {
            new RagdollBone(-1, At(0, 2), new Vec3(0.4, 0, 0), 0.05, new Vec3(), 0, 0, 0),
            new RagdollBone(0, At(0.4, 2), new Vec3(0.4, 0, 0), 0.05, AlongZ, -1, 1, 0),
        },
    };

    static double Bend(World world, RagdollId arm) {
        var poses = new Pose[2];
        world.GetPoses(arm, poses);
        var way = (poses[0].Inverse * poses[1]).Rotation * new Vec3(1, 0, 0);
        return Math.Atan2(way.Y, way.X);
    }

    public static void BallHasTheMassOfItsShapeAndTakesAnImpulseAsNewtonPredicts() {
        using (var world = World.Create(new WorldDesc { Step = 0.01 })) {
            var ball = Ball(world, 0, 0);
            Check.Near(world.GetInfo(ball).Mass, BallMass, 1e-6, "the mass");
            world.ApplyImpulse(ball, new Vec3(BallMass, 0, 0), new Vec3(0, Radius, 0));
            Scene.Run(world, 100);
            var state = world.GetInfo(ball).State;
            Check.Near((state.Velocity - new Vec3(1, -Scene.Gravity, 0)).Length, 0, 1e-3, "the velocity's error");
            Check.Near(state.Pose.Position.Y, -Scene.Gravity / 2, 0.01, "the fall");
            Check.Near(state.Spin.Z, -2.5 / Radius, 0.05, "the spin");
        }
    }

    public static void PendulumHasThePeriodOfACompoundOne() {
        const double angle = 0.05, step = 0.005;
        double period = 2 * Math.PI * Math.Sqrt((1 + 0.4 * Radius * Radius) / Scene.Gravity);
        using (var world = World.Create(new WorldDesc { Step = step })) {
            var bob = Ball(world, Math.Sin(angle), -Math.Cos(angle));
            world.AddJoint(new JointDesc { Kind = JointKind.Hinge, A = bob, Axis = AlongZ });
            int steps = 0;
            for (; steps < 1000 && world.GetInfo(bob).State.Pose.Position.X > 0; steps++) world.Step();
            Check.Near(steps * step, period / 4, step, "a quarter of the period");
        }
    }

    public static void DriveSagsAsHookePredictsAndBearsTheWeight() {
        using (var world = World.Create(new WorldDesc())) {
            var slider = new JointDesc { Kind = JointKind.Slider, A = Ball(world, 0, 0), Axis = new Vec3(0, 1, 0) };
            var joint = world.AddJoint(slider);
            world.SetDrive(joint, new DriveDesc { Stiffness = 400, Damping = 60 });
            Scene.Run(world, 180);
            var info = world.GetInfo(joint);
            Check.Near(info.Position, -BallMass * Scene.Gravity / 400, 1e-3, "the sag");
            Check.Near(info.Force.Y, BallMass * Scene.Gravity, 0.4, "the force");
        }
    }

    public static void JointBreaksOnlyUnderMoreThanItBearsAndItsEventHasNoBody() {
        using (var world = World.Create(new WorldDesc())) {
            RigidId held = Ball(world, 0, 0), dropped = Ball(world, 1, 0);
            double weight = BallMass * Scene.Gravity;
            world.AddJoint(new JointDesc { A = held, BreakForce = 1.5 * weight });
            var weak = world.AddJoint(new JointDesc { A = dropped, Anchor = new Vec3(1, 0, 0), BreakForce = 0.9 * weight });
            Scene.Run(world, 10);
            var events = new Event[4];
            int total;
            Check.Equal(world.PollEvents(events, out total), 1);
            Check.Equal(events[0].Kind, EventKind.JointBroken);
            Check.That(events[0].Body.IsNull && events[0].Rigid == dropped && events[0].Joint == weak, "the weak joint");
            Check.Throws<SinewException>(() => world.GetInfo(weak));
        }
    }

    public static void RodOfAQuarterTurnIsAnArcOfACircle() {
        using (var world = World.Create(new WorldDesc())) {
            var rod = world.AddJoint(new JointDesc {
                Kind = JointKind.Rod,
                A = Ball(world, 0, 1),
                Anchor = new Vec3(0, 1, 0),
                AnchorB = new Vec3(1, 0, 0),
                HasAnchorB = true,
                Axis = new Vec3(-1, 0, 0),
            });
            var middle = new Vec3(1, 1, 0) * Math.Sqrt(0.5);
            Check.Near((world.GetRodPose(rod, 0.5).Position - middle).Length, 0, 1e-4, "the middle's error");
        }
    }

    public static void ReleasedRagdollKeepsTheSpeedOfItsAnimation() {
        using (var world = World.Create(new WorldDesc { Step = 0.01 })) {
            var arm = world.AddRagdoll(Arm());
            double capsule = 1000 * Math.PI * 0.05 * 0.05 * (0.4 + 4 * 0.05 / 3);
            Check.Near(world.GetInfo(world.GetRigid(arm, 1)).Mass, capsule, 1e-6, "a bone's mass");
            var poses = new Pose[2];
            for (int step = 0; step <= 10; step++) {
                world.Animate(arm, new[] { At(0.02 * step, 2), At(0.4 + 0.02 * step, 2) });
                world.Step();
            }
            world.Release(arm);
            Scene.Run(world, 50);
            world.GetPoses(arm, poses);
            var expected = new Vec3(0.2 + 2 * 0.5, 2 - Scene.Gravity / 8, 0);
            Check.Near((poses[0].Position - expected).Length, 0, 0.01, "the way from the parabola");
        }
    }

    public static void DrivenRagdollReachesItsPoseWithinItsLimits() {
        using (var world = World.Create(new WorldDesc { Gravity = new Vec3() })) {
            var arm = world.AddRagdoll(Arm());
            foreach (double angle in new[] { 0.6, 1.3 }) {
                var turn = new Quat(0, 0, Math.Sin(angle / 2), Math.Cos(angle / 2));
                world.Drive(arm, new[] { At(0, 2), new Pose(new Vec3(0.4, 2, 0), turn) }, 3);
                Scene.Run(world, 90);
                Check.Near(Bend(world, arm), Math.Min(angle, 1), 0.02, "the bend");
            }
        }
    }

    public static void RagdollRefusesTooFewPosesAndTheLossOfAPart() {
        using (var world = World.Create(new WorldDesc())) {
            var arm = world.AddRagdoll(Arm());
            Check.Throws<SinewException>(() => world.Animate(arm, new[] { At(0, 0) }), "2 bones");
            Check.Throws<SinewException>(() => world.GetPoses(arm, new Pose[1]));
            Check.Throws<SinewException>(() => world.Remove(world.GetRigid(arm, 0)));
            world.Remove(arm);
            Check.Throws<SinewException>(() => world.Release(arm));
        }
    }
}
