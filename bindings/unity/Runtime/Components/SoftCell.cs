using System.Runtime.InteropServices;
using UnityEngine;

namespace Sinew {
    /// <summary>A strain or a stress in world axes. Tension is positive.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct SoftTensor {
        public float XX, YY, ZZ, XY, YZ, ZX;
    }

    /// <summary>One cell of a soft body.</summary>
    public struct SoftCell {
        /// <summary>In world space, as it is drawn.</summary>
        public Vector3 Center;

        /// <summary>A bar of twice its length has a strain of 1.</summary>
        public SoftTensor Strain;

        /// <summary>In Pa, as force for each area at rest.</summary>
        public SoftTensor Stress;
    }
}
