using System;
using UnityEngine;

namespace Sinew {
    /// <summary>What a soft body is made of, in real units. A change reaches bodies as they move.</summary>
    [CreateAssetMenu(menuName = "Sinew/Soft Material", fileName = "New Soft Material")]
    public sealed class SoftMaterial : ScriptableObject {
        internal const float DefaultYoung = 1e5f, DefaultPoisson = 0.4f, DefaultDensity = 1000, DefaultThickness = 0.001f;

        [Tooltip("Young's modulus in Pa. Rubber is about 1e6, and steel 2e11."), Min(1)]
        public float young = DefaultYoung;

        [Tooltip("Poisson's ratio. Near 0.5, the body keeps its volume. Only the position-based solver takes 0.5.")]
        [Range(-0.98f, 0.5f)]
        public float poisson = DefaultPoisson;

        [Tooltip("In kg/m³. Water is 1000."), Min(0.01f)]
        public float density = DefaultDensity;

        [Header("Large strains")]
        [Tooltip("How stress grows with strain. All but Arap agree at small strain.")]
        public Core.Model model;

        [Tooltip("For Mooney Rivlin: the share C01 / (C10 + C01) of the shear modulus."), Range(0, 0.9f)]
        public float secondInvariant = 0.2f;

        [Tooltip("For Polynomial: a strain e meets 1 + stiffening e² times Hooke's stress."), Min(0)]
        public float stiffening = 10;

        [Tooltip("For Spline: stress over Young's modulus, against stretch. Up to 12 keys must rise through (1, 0). " +
            "Their tangents are ignored.")]
        public AnimationCurve curve = new AnimationCurve(
            new Keyframe(0.5f, -0.5f, 1, 1), new Keyframe(1, 0, 1, 1), new Keyframe(2, 1, 1, 1));

        [Tooltip("Stretched past 1 plus this, or pressed past the inverse, it is 50 times as stiff. Zero is no limit."), Min(0)]
        public float strainLimit;

        [Header("Fibres")]
        [Tooltip("What they add to Young's modulus along them, in Pa. They pull and do not push. Zero is none."), Min(0)]
        public float fibreYoung;

        [Tooltip("The share of their length that they lose at a body's full Activation."), Range(0, 0.9f)]
        public float fibreContraction = 0.3f;

        [Header("Sheets and ropes")]
        [Tooltip("Of a sheet, in m."), Min(0.00001f)]
        public float thickness = DefaultThickness;

        [Tooltip("A sheet's stiffness along v, against that along u."), Min(0.001f)]
        public float weft = 1;

        [Tooltip("A sheet's stiffness in shear, against that of a plate. Woven cloth has 0.01 to 0.1."), Min(0.001f)]
        public float shear = 1;

        [Tooltip("The stiffness in bending, against that of a plate or a rod."), Min(0)]
        public float bending = 1;

        [Header("Dents and tears")]
        [Tooltip("Past this strain it flows, and does not spring back. Steel has 0.002. Zero is never."), Min(0)]
        public float yieldStrain;

        [Tooltip("How fast the strain past that flows, in 1/s. Zero is at once."), Min(0)]
        public float creep;

        [Tooltip("The most strain that can flow."), Min(0)]
        public float maxPlasticStrain = 1;

        [Tooltip("It tears where it is stretched by more than this share. Zero is never."), Min(0)]
        public float tearStrain;

        [NonSerialized] double[,] points;

        /// <summary>The curve's keys. An edit gives a new array, and nothing else makes garbage.</summary>
        internal double[,] Points {
            get {
                int count = curve?.length ?? 0;
                bool isCurrent = points != null && points.Length == 2 * count;
                for (int key = 0; isCurrent && key < count; key++)
                    isCurrent = points[key, 0].Equals(curve[key].time) && points[key, 1].Equals(curve[key].value);
                if (isCurrent) return points;
                points = new double[count, 2];
                for (int key = 0; key < count; key++) {
                    points[key, 0] = curve[key].time;
                    points[key, 1] = curve[key].value;
                }
                return points;
            }
        }

        /// <summary>Takes the values of one of Sinew.Core.Material.GetNames, such as "rubber".</summary>
        public void SetPreset(string preset) {
            var named = Core.Material.Named(preset);
            young = (float)named.Young;
            poisson = (float)named.Poisson;
            density = (float)named.Density;
        }
    }
}
