// A material as a value that can be compared without garbage. By Equals, a NaN is the same as itself, and so is
// refused only once.

using UnityEngine;

namespace Sinew {
    internal struct Substance {
        public static readonly Substance Default = new Substance {
            young = SoftMaterial.DefaultYoung,
            poisson = SoftMaterial.DefaultPoisson,
            density = SoftMaterial.DefaultDensity,
            fibreDirection = Vector3.right,
            thickness = SoftMaterial.DefaultThickness,
            weft = 1,
            shear = 1,
            bending = 1,
            creep = float.PositiveInfinity,
            maxPlasticStrain = 1,
        };

        Core.Model model;
        float young, poisson, density, secondInvariant, stiffening, strainLimit, fibreYoung, fibreContraction;
        float thickness, weft, shear, bending, yieldStrain, creep, maxPlasticStrain, tearStrain;
        Vector3 fibreDirection;
        double[,] curve;

        /// <summary>The direction is in the stretched mesh. Without fibres, it must not part bodies from one factor.</summary>
        public Substance(SoftMaterial material, Vector3 direction) {
            this = Default;
            if (material == null) return;
            model = material.model;
            young = material.young;
            poisson = material.poisson;
            density = material.density;
            secondInvariant = material.secondInvariant;
            stiffening = material.stiffening;
            strainLimit = material.strainLimit;
            fibreYoung = material.fibreYoung;
            fibreContraction = material.fibreContraction;
            thickness = material.thickness;
            weft = material.weft;
            shear = material.shear;
            bending = material.bending;
            yieldStrain = material.yieldStrain;
            maxPlasticStrain = material.maxPlasticStrain;
            tearStrain = material.tearStrain;
            if (material.creep != 0) creep = material.creep;
            if (fibreYoung != 0 || weft != 1) fibreDirection = direction;
            if (model == Core.Model.Spline) curve = material.Points;
        }

        public Substance(Core.Material material) {
            model = material.Model;
            young = (float)material.Young;
            poisson = (float)material.Poisson;
            density = (float)material.Density;
            secondInvariant = (float)material.SecondInvariant;
            stiffening = (float)material.Stiffening;
            strainLimit = (float)material.StrainLimit;
            fibreYoung = (float)material.FibreYoung;
            fibreContraction = (float)material.FibreContraction;
            fibreDirection = material.FibreDirection.ToUnity();
            curve = material.Curve;
            thickness = (float)material.Thickness;
            weft = (float)material.Weft;
            shear = (float)material.Shear;
            bending = (float)material.Bending;
            yieldStrain = (float)material.YieldStrain;
            maxPlasticStrain = (float)material.MaxPlasticStrain;
            tearStrain = (float)material.TearStrain;
            creep = (float)material.Creep;
        }

        public Core.Material ToCore() => new Core.Material {
            Model = model,
            Young = young,
            Poisson = poisson,
            Density = density,
            SecondInvariant = secondInvariant,
            Stiffening = stiffening,
            StrainLimit = strainLimit,
            FibreYoung = fibreYoung,
            FibreContraction = fibreContraction,
            FibreDirection = fibreDirection.ToCore(),
            Curve = curve,
            Thickness = thickness,
            Weft = weft,
            Shear = shear,
            Bending = bending,
            YieldStrain = yieldStrain,
            MaxPlasticStrain = maxPlasticStrain,
            TearStrain = tearStrain,
            Creep = creep,
        };

        public bool Is(Substance other) =>
            model == other.model && young.Equals(other.young) && poisson.Equals(other.poisson) &&
            density.Equals(other.density) && secondInvariant.Equals(other.secondInvariant) &&
            stiffening.Equals(other.stiffening) && strainLimit.Equals(other.strainLimit) &&
            fibreYoung.Equals(other.fibreYoung) && fibreContraction.Equals(other.fibreContraction) &&
            thickness.Equals(other.thickness) && weft.Equals(other.weft) && shear.Equals(other.shear) &&
            bending.Equals(other.bending) && yieldStrain.Equals(other.yieldStrain) && creep.Equals(other.creep) &&
            maxPlasticStrain.Equals(other.maxPlasticStrain) && tearStrain.Equals(other.tearStrain) &&
            Geometry.AreAlike(fibreDirection, other.fibreDirection) && HasCurve(other.curve);

        /// <summary>Without fibres, stiffness and density change the frequencies of the modes, and not their shapes.</summary>
        public bool HasModesOf(Substance other) {
            if (fibreYoung == 0) {
                other.young = young;
                other.density = density;
            }
            return Is(other);
        }

        bool HasCurve(double[,] other) {
            int length = curve?.Length ?? 0;
            if (length != (other?.Length ?? 0)) return false;
            for (int at = 0; at < length; at++)
                if (!curve[at / 2, at % 2].Equals(other[at / 2, at % 2])) return false;
            return true;
        }
    }
}
