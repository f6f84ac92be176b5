using System;
using UnityEngine;

namespace Sinew {
    /// <summary>A soft body's cells, skin, factor and modes, which load far faster than they build.</summary>
    [PreferBinarySerialization]
    public sealed class CookedSoftBody : ScriptableObject {
        [SerializeField, HideInInspector] internal byte[] data;
        [SerializeField, HideInInspector] internal int[] baseNodes = { };
        [SerializeField, HideInInspector] long fingerprint;
        [SerializeField, HideInInspector] Matrix4x4 stretch;

        /// <summary>
        /// Replaces the content with that of a body as it is set up now, with its pins and the current fixed step.
        /// If that throws, the content stays. While modes are found, `progress` hears a share from 0 to 1, and returns
        /// whether to go on. If not, this throws a SinewException with Status.Cancelled.
        /// </summary>
        public void Cook(SoftBody body, Func<double, bool> progress = null) {
            if (body == null) throw new ArgumentNullException(nameof(body));
            var source = new Source(body);
            var surface = new Surface(source);
            var settings = new BodySettings(body, source);
            using (var asset = surface.BuildFor(body, settings.Substance, progress)) {
                int[] pins = PinHold.NodesAtStart(body, source.Pose, Solid.NodesOf(asset));
                var desc = settings.Describe(pins);
                if (source.IsReduced) desc.Modes = Reduction.Checked(body.modeLimit);
                asset.Prepare(new Core.WorldDesc { Step = Time.fixedDeltaTime }, desc);
                data = asset.Cook();
                baseNodes = Solid.BaseOf(asset);
            }
            fingerprint = surface.Fingerprint;
            stretch = source.Stretch;
        }

        internal bool Fits(Surface surface) =>
            fingerprint == surface.Fingerprint && Geometry.AreAlike(stretch, surface.Source.Stretch);
    }
}
