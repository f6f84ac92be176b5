using System;
using System.Linq;
using Sinew.Core;

static class PhysicsTests {
    public static void BeamSagsAsTimoshenkoPredicts() {
        const double length = 1, side = 0.1, young = 1e8, poisson = 0.3, density = 1000;
        double area = side * side, load = density * Scene.Gravity * area, shear = young / (2 * (1 + poisson));
        double expected = load * Math.Pow(length, 4) / (8 * young * area * area / 12) +
            load * length * length / (2 * 5.0 / 6 * shear * area);

        using (var asset = Scene.Box(new Vec3(length, side, side), new IntArray3(40, 4, 4), young))
        using (var world = World.Create(new WorldDesc())) {
            var desc = new BodyDesc { Pins = Enumerable.Range(0, 25).ToArray(), Damping = new Damping(20, 0) };
            var beam = world.AddBody(asset, desc);
            Scene.Run(world, 120);
            double sag = side / 2 - Scene.Positions(world, beam).Skip(40 * 25).Average(node => node.Y);
            Console.WriteLine($"       the tip sags by {sag:F5} m, and by {expected:F5} m in theory");
            Check.Near(sag, expected, 0.03 * expected, "the sag");
        }
    }

    public static void GroundBearsTheWeightAndTellsOfTheContact() {
        using (var asset = Scene.Cube())
        using (var world = World.Create(new WorldDesc())) {
            var ground = world.AddCollider(new ShapeDesc(), new ColliderDesc());
            var cube = world.AddBody(asset, Scene.At(0, 0.01));
            Scene.Run(world, 180);
            var contacts = new Contact[64];
            int total, count = world.GetContacts(cube, contacts, out total);
            Check.Near(contacts.Take(count).Sum(contact => contact.Force.Y), 8 * Scene.Gravity, 1, "the force");
            var events = new Event[1];
            Check.Equal(world.PollEvents(events, out total), 1);
            Check.That(events[0].Kind == EventKind.ContactBegin, "a contact's beginning");
            Check.That(events[0].Body == cube && events[0].Collider == ground, "the cube on the ground");
            var hit = world.CastRay(new Vec3(0.1, 1, 0.1), new Vec3(0, -1, 0), 10, Constants.AllLayers);
            Check.Near(hit.Distance, 0.8, 0.005, "the way to the top");
        }
    }

    public static void VectorsGoToAFieldOfAStructAndLeaveTheRest() {
        using (var asset = Scene.Cube())
        using (var world = World.Create(new WorldDesc())) {
            var cube = world.AddBody(asset, Scene.At(1, 2));
            var states = Enumerable.Repeat(new RigidState { Spin = new Vec3(7, 7, 7) }, 27).ToArray();
            world.GetPositions(cube, VectorBuffer.Of(states, Scalar.F64, 56));
            Check.Near((states[26].Velocity - new Vec3(1.2, 2.2, 0.2)).Length, 0, 1e-6, "the last corner");
            Check.That(states.All(state => state.Spin.X == 7 && state.Pose.Rotation.W == 0), "other fields kept");
        }
    }

    public static void CookedAssetMovesAsItsSource() {
        using (var source = Scene.Creature())
        using (var cooked = Asset.LoadFromMemory(source.Cook()))
        using (var world = World.Create(new WorldDesc())) {
            world.AddCollider(new ShapeDesc(), new ColliderDesc());
            var apart = new BodyDesc { Filter = new Filter(2, 1) };
            BodyId first = world.AddBody(source, apart), second = world.AddBody(cooked, apart);
            Scene.Run(world, 20);
            var gaps = Scene.Positions(world, first).Zip(Scene.Positions(world, second), (a, b) => (a - b).Length);
            Check.Near(gaps.Max(), 0, 1e-5, "the gap");
        }
    }
}
