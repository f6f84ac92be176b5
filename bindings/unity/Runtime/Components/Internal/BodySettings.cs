// The settings that a body can change as it moves, as values that can be compared without garbage.

namespace Sinew {
    internal struct BodySettings {
        public readonly Substance Substance;
        readonly Core.Solver solver;
        readonly Core.Integrator integrator;
        readonly float massDamping, stiffnessDamping, friction, tolerance, drag, lift, pressure;
        readonly int iterations, maxPieces;
        readonly bool canSleep, selfCollision, hasGas;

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
            drag = body.drag;
            lift = body.lift;
            hasGas = body.hasGas;
            pressure = body.pressure;
            maxPieces = body.maxPieces;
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
            Drag = drag,
            Lift = lift,
            HasGas = hasGas,
            Pressure = pressure,
            MaxPieces = maxPieces,
        };

        public bool Is(BodySettings other) =>
            Substance.Is(other.Substance) && solver == other.solver && integrator == other.integrator &&
            massDamping.Equals(other.massDamping) && stiffnessDamping.Equals(other.stiffnessDamping) &&
            friction.Equals(other.friction) && tolerance.Equals(other.tolerance) &&
            drag.Equals(other.drag) && lift.Equals(other.lift) && pressure.Equals(other.pressure) &&
            hasGas == other.hasGas && maxPieces == other.maxPieces &&
            iterations == other.iterations && canSleep == other.canSleep && selfCollision == other.selfCollision;
    }
}
