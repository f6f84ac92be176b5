using UnityEngine;

namespace Sinew {
    /// <summary>A soft body's cells, skin and factor, which load far faster than they build.</summary>
    [PreferBinarySerialization]
    public sealed class CookedSoftBody : ScriptableObject {
        [SerializeField, HideInInspector] internal byte[] data;
        [SerializeField, HideInInspector] long fingerprint;
        [SerializeField, HideInInspector] Matrix4x4 stretch;

        /// <summary>
        /// Replaces the content with that of a body as it is set up now, with its pins and the current fixed step.
        /// If that throws, the content stays.
        /// </summary>
        public void Cook(SoftBody body) {
            if (body == null) throw new System.ArgumentNullException(nameof(body));
            var source = new Source(body);
            var surface = new Surface(source);
            var settings = new BodySettings(body, source);
            using (var asset = surface.Build(settings.Substance)) {
                int[] pins = PinHold.NodesAtStart(body, source.Pose, Solid.NodesOf(asset));
                asset.Prepare(new Core.WorldDesc { Step = Time.fixedDeltaTime }, settings.Describe(pins));
                data = asset.Cook();
            }
            fingerprint = surface.Fingerprint;
            stretch = source.Stretch;
        }

        internal bool Fits(Surface surface) =>
            fingerprint == surface.Fingerprint && Geometry.AreAlike(stretch, surface.Source.Stretch);
    }
}
