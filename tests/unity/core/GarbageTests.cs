using System;
using Sinew.Core;

static class GarbageTests {
    public static void FrameMakesNoGarbage() {
        var worldDesc = new WorldDesc { Sleep = false, Threads = 2, Log = (level, text) => { } };
        worldDesc.RunJobs = (count, job) => {
            for (int index = 0; index < count; index++) job();
        };
        using (var world = World.Create(worldDesc))
        using (Asset creature = Scene.Creature(), cube = Scene.Cube())
        using (var skin = creature.GetSkin()) {
            var ground = world.AddCollider(new ShapeDesc(), new ColliderDesc());
            var rigid = world.AddRigid(new RigidDesc());
            int[] pins = { 0 };
            BodyId rabbit = world.AddBody(creature, new BodyDesc()), block = world.AddBody(cube, Scene.At(3, 0));
            world.AddPins(block, pins);
            var grab = world.AddGrab(block, new GrabDesc { Point = new Vec3(3.2, 0.2, 0.2) });
            var bones = new float[12 * creature.GetInfo().BoneCount];
            skin.SampleAnimation(0, 0, bones);
            var vertices = new float[3 * skin.GetInfo().PositionCount];
            Vec3[] nodes = new Vec3[27], target = { new Vec3(3, 0, 0) };
            var layout = new SkinLayout();
            var events = new Event[8];
            var contacts = new Contact[8];
            Check.NoGarbage(() => {
                int total;
                world.SetBones(rabbit, bones);
                world.MovePins(block, pins, target);
                world.Move(grab, new Vec3(3.2, 0.25, 0.2));
                world.Move(ground, Pose.Identity);
                world.SetState(rigid, new RigidState { Pose = Pose.Identity });
                world.ApplyForce(block, new Vec3(1, 0, 0));
                world.Step();
                world.Interpolate(0.5);
                world.Advance(0.01);
                world.WriteSkin(rabbit, layout, vertices);
                world.GetPositions(block, nodes);
                world.GetInfo(block);
                world.GetInfo(rigid);
                world.GetTimings();
                world.GetContacts(block, contacts, out total);
                world.PollEvents(events, out total);
                world.CastRay(new Vec3(3.1, 1, 0.1), new Vec3(0, -1, 0), 10, Constants.AllLayers);
            });
        }
    }
}
