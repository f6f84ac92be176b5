// The settings that a body can change as it moves, as values that can be compared without garbage.

namespace Sinew {
    internal struct Substance {
        float young, poisson, density;

        public Substance(SoftMaterial material) {
            bool isSet = material != null;
            young = isSet ? material.young : SoftMaterial.DefaultYoung;
            poisson = isSet ? material.poisson : SoftMaterial.DefaultPoisson;
            density = isSet ? material.density : SoftMaterial.DefaultDensity;
        }

        public Substance(Core.Material material) {
            young = (float)material.Young;
            poisson = (float)material.Poisson;
            density = (float)material.Density;
        }

        public Core.Material ToCore() => new Core.Material { Young = young, Poisson = poisson, Density = density };

        // By Equals, a NaN is the same as itself, and so is refused only once.
        public bool Is(Substance other) =>
            young.Equals(other.young) && poisson.Equals(other.poisson) && density.Equals(other.density);
    }

    internal struct BodySettings {
        public readonly Substance Substance;
        readonly float massDamping, stiffnessDamping, friction;
        readonly int iterations;
        readonly bool canSleep, selfCollision;

        public BodySettings(SoftBody body) {
            Substance = new Substance(body.material);
            massDamping = body.massDamping;
            stiffnessDamping = body.stiffnessDamping;
            friction = body.friction;
            iterations = body.iterations;
            canSleep = body.canSleep;
            selfCollision = body.selfCollision;
        }

        public Core.BodyDesc Describe(int[] pins) => new Core.BodyDesc {
            Pins = pins,
            Damping = new Core.Damping(massDamping, stiffnessDamping),
            Friction = friction,
            Iterations = iterations,
            Sleep = canSleep,
            SelfCollision = selfCollision,
        };

        public bool Is(BodySettings other) =>
            Substance.Is(other.Substance) && massDamping.Equals(other.massDamping) &&
            stiffnessDamping.Equals(other.stiffnessDamping) && friction.Equals(other.friction) &&
            iterations == other.iterations && canSleep == other.canSleep && selfCollision == other.selfCollision;
    }
}
