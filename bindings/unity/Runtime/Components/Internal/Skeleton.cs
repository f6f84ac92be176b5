// Reads a SkinnedMeshRenderer's bones as the transforms that drive a body.

using System;
using UnityEngine;

namespace Sinew {
    internal sealed class Skeleton : IDisposable {
        /// <summary>A body starts in its bind pose, and would be torn into any other within one step.</summary>
        const float BlendSeconds = 0.2f;

        /// <summary>The whole character: the object of the Animator, or else the highest bone.</summary>
        public readonly Transform Root;

        readonly Source source;
        readonly Matrix4x4 unstretch;
        readonly Matrix4x4[] fromRest;
        readonly float[] rows;
        readonly Animator animator;
        readonly bool wasCulling;
        readonly AnimatorCullingMode culling;
        float blend;

        public Skeleton(Source source) {
            this.source = source;
            unstretch = source.Stretch.inverse;
            fromRest = Array.ConvertAll(source.BindPoses, bindPose => bindPose * unstretch);
            rows = new float[12 * fromRest.Length];
            animator = source.Anchor.GetComponentInParent<Animator>();
            Root = animator != null ? animator.transform : source.Anchor;
            if (animator == null) return;
            // An Animator takes a renderer that is not drawn for one that is out of sight, and would stop.
            culling = animator.cullingMode;
            wasCulling = culling != AnimatorCullingMode.AlwaysAnimate;
            animator.cullingMode = AnimatorCullingMode.AlwaysAnimate;
        }

        public float[] Read() {
            blend = Mathf.Clamp01(blend + Time.fixedDeltaTime / BlendSeconds);
            Matrix4x4 rest = source.Matrix * unstretch;
            for (int bone = 0, at = 0; bone < fromRest.Length; bone++) {
                Matrix4x4 posed = source.Bones[bone].localToWorldMatrix * fromRest[bone];
                for (int row = 0; row < 3; row++) {
                    for (int column = 0; column < 4; column++, at++)
                        rows[at] = blend < 1 ? Mathf.Lerp(rest[row, column], posed[row, column], blend) : posed[row, column];
                }
            }
            return rows;
        }

        public void Dispose() {
            if (wasCulling && animator != null) animator.cullingMode = culling;
        }
    }
}
