// The settings that a body can change as it moves, as values that can be compared without garbage.

namespace Sinew {
    internal struct BodySettings {
        public readonly Substance Substance;
        readonly Core.Solver solver;
        readonly Core.Integrator integrator;
        readonly float massDamping, stiffnessDamping, friction, tolerance;
        readonly int iterations;
        readonly bool canSleep, selfCollision;

        public BodySettings(SoftBody body, Source source) {
            Substance = new Substance(body.material, source.Stretch.MultiplyVector(body.fibreDirection));
            solver = body.solver;
            integrator = body.integrator;
            massDamping = body.massDamping;
            stiffnessDamping = body.stiffnessDamping;
            friction = body.friction;
            tolerance = body.tolerance;
            iterations = body.iterations;
            canSleep = body.canSleep;
            selfCollision = body.selfCollision;
        }

        public Core.BodyDesc Describe(int[] pins) => new Core.BodyDesc {
            Pins = pins,
            Solver = solver,
            Integrator = integrator,
            Damping = new Core.Damping(massDamping, stiffnessDamping),
            Friction = friction,
            Tolerance = tolerance,
            Iterations = iterations,
            Sleep = canSleep,
            SelfCollision = selfCollision,
        };

        public bool Is(BodySettings other) =>
            Substance.Is(other.Substance) && solver == other.solver && integrator == other.integrator &&
            massDamping.Equals(other.massDamping) && stiffnessDamping.Equals(other.stiffnessDamping) &&
            friction.Equals(other.friction) && tolerance.Equals(other.tolerance) &&
            iterations == other.iterations && canSleep == other.canSleep && selfCollision == other.selfCollision;
    }
}
