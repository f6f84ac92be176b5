using System.Linq;

namespace UnityEngine {
    public struct Keyframe {
        public Keyframe(float time, float value) { this.time = time; this.value = value; }
        public Keyframe(float time, float value, float inTangent, float outTangent) : this(time, value) { }

        public float time { get; set; }
        public float value { get; set; }
    }

    public class AnimationCurve {
        readonly Keyframe[] sorted;

        public AnimationCurve(params Keyframe[] keys) { sorted = keys.OrderBy(key => key.time).ToArray(); }

        public int length => sorted.Length;
        public Keyframe this[int index] => sorted[index];
    }
}
