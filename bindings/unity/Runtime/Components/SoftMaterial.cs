using UnityEngine;

namespace Sinew {
    /// <summary>What a soft body is made of, in real units. A change reaches bodies as they move.</summary>
    [CreateAssetMenu(menuName = "Sinew/Soft Material", fileName = "New Soft Material")]
    public sealed class SoftMaterial : ScriptableObject {
        internal const float DefaultYoung = 1e5f, DefaultPoisson = 0.4f, DefaultDensity = 1000;

        [Tooltip("Young's modulus in Pa. Rubber is about 1e6, and steel 2e11."), Min(1)]
        public float young = DefaultYoung;

        [Tooltip("Poisson's ratio. Near 0.5, the body keeps its volume."), Range(-0.98f, 0.499f)]
        public float poisson = DefaultPoisson;

        [Tooltip("In kg/m³. Water is 1000."), Min(0.01f)]
        public float density = DefaultDensity;

        /// <summary>Takes the values of one of Sinew.Core.Material.GetNames, such as "rubber".</summary>
        public void SetPreset(string preset) {
            var named = Core.Material.Named(preset);
            young = (float)named.Young;
            poisson = (float)named.Poisson;
            density = (float)named.Density;
        }
    }
}
