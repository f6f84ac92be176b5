// Mirrors the colliders and rigidbodies that are near soft bodies and ragdolls. Unity's own broad phase finds them,
// so a large scene costs only what is near, and nothing has to be registered.

using System.Collections.Generic;
using UnityEngine;

namespace Sinew {
    internal sealed class Mirror {
        /// <summary>How far a chain of rigidbodies is followed, to learn what bears the first.</summary>
        const int MostLinks = 4;

        /// <summary>The gap within which a rigidbody may rest on something, in m.</summary>
        const float Touching = 0.05f;

        /// <summary>How many steps a twin lasts once it is not near. A collider can be slow to build again.</summary>
        const int ColliderSteps = 500, RigidbodySteps = 25;

        public readonly Names<Core.ColliderId, Collider> Colliders = new Names<Core.ColliderId, Collider>();

        readonly Core.World world;
        readonly Layers layers;
        readonly Twins<Collider, MirroredCollider> colliders = new Twins<Collider, MirroredCollider>();
        readonly Twins<Rigidbody, MirroredRigidbody> rigids = new Twins<Rigidbody, MirroredRigidbody>();
        readonly List<MirroredRigidbody> reached = new List<MirroredRigidbody>();
        readonly List<Collider> parts = new List<Collider>();
        readonly HashSet<Transform> roots = new HashSet<Transform>(), carriers = new HashSet<Transform>();
        Collider[] found = new Collider[64];
        long step;

        public Mirror(Core.World world, Layers layers) {
            this.world = world;
            this.layers = layers;
        }

        /// <summary>The twin that a rigidbody has in the world, or null.</summary>
        public MirroredRigidbody Find(Rigidbody rigidbody) {
            var twin = rigidbody != null ? rigids.Find(rigidbody) : null;
            return twin != null && !twin.IsRemoved ? twin : null;
        }

        public void Follow(List<RunningBody> bodies, List<RunningRagdoll> ragdolls, int mask, float searchDistance) {
            step++;
            // Queries and rigidbodies would not see what scripts have moved until Unity's own step, which is later.
            Physics.SyncTransforms();
            NoteOwners(bodies, ragdolls);
            DropChangedRigidbodies();
            Search(bodies, ragdolls, mask, searchDistance);
            foreach (var rigid in rigids.All) rigid.Follow();
            FollowColliders(mask);
        }

        public void ApplyImpulses() {
            foreach (var rigid in rigids.All) rigid.ApplyImpulses();
        }

        void NoteOwners(List<RunningBody> bodies, List<RunningRagdoll> ragdolls) {
            roots.Clear();
            carriers.Clear();
            foreach (var body in bodies) {
                roots.Add(body.Placement.Root);
                if (body.Source.HasBones) NoteCarriers(body.Placement.Root);
            }
            foreach (var ragdoll in ragdolls) {
                roots.Add(ragdoll.Owner.transform);
                NoteCarriers(ragdoll.Owner.transform);
            }
        }

        void NoteCarriers(Transform character) {
            for (var above = character; above != null; above = above.parent) carriers.Add(above);
        }

        /// <summary>Whether a collider stands for a soft body in Unity's physics, as a character's capsule does.</summary>
        bool IsOwned(Collider collider) {
            var link = collider.transform;
            if (carriers.Contains(link)) return true;
            while (link != null && !roots.Contains(link)) link = link.parent;
            return link != null;
        }

        void DropChangedRigidbodies() {
            for (int index = rigids.All.Count - 1; index >= 0; index--) {
                var rigid = rigids.All[index];
                if (step - rigid.SeenAt <= RigidbodySteps && !rigid.IsOutdated) continue;
                rigid.Remove();
                rigids.RemoveAt(index);
            }
        }

        void Search(List<RunningBody> bodies, List<RunningRagdoll> ragdolls, int mask, float distance) {
            reached.Clear();
            foreach (var body in bodies) Search(body.Placement.Reach, distance, mask, QueryTriggerInteraction.Collide, 0);
            foreach (var ragdoll in ragdolls) Search(ragdoll.Reach, distance, mask, QueryTriggerInteraction.Ignore, 0);
            foreach (var attachment in SoftAttachment.Enabled) See(attachment.connectedRigidbody, 0);
            for (int index = 0; index < reached.Count; index++) {
                var rigid = reached[index];
                rigid.Rigidbody.GetComponentsInChildren(false, parts);
                foreach (var part in parts) {
                    if (part.attachedRigidbody != rigid.Rigidbody || (mask & 1 << part.gameObject.layer) == 0) continue;
                    See(part, rigid.Links);
                    if (rigid.Links < MostLinks && part.enabled && !part.isTrigger)
                        Search(part.bounds, Touching, mask, QueryTriggerInteraction.Ignore, rigid.Links + 1);
                }
            }
        }

        void Search(Bounds box, float margin, int mask, QueryTriggerInteraction triggers, int links) {
            Vector3 half = box.extents + Vector3.one * margin;
            int count;
            while ((count = Physics.OverlapBoxNonAlloc(box.center, half, found, Quaternion.identity, mask, triggers)) == found.Length)
                found = new Collider[2 * count];
            for (int index = 0; index < count; index++) See(found[index], links);
        }

        void See(Collider collider, int links) {
            if (!collider.enabled || IsOwned(collider)) return;
            var twin = colliders.Find(collider) ?? colliders.Add(collider, new MirroredCollider(world, Colliders, collider));
            twin.SeenAt = step;
            See(collider.attachedRigidbody, links);
        }

        void See(Rigidbody rigidbody, int links) {
            if (!MirroredRigidbody.IsDynamic(rigidbody)) return;
            var twin = rigids.Find(rigidbody) ?? rigids.Add(rigidbody, new MirroredRigidbody(world, rigidbody));
            if (twin.SeenAt == step) return;
            twin.SeenAt = step;
            twin.Links = links;
            reached.Add(twin);
        }

        void FollowColliders(int mask) {
            for (int index = colliders.All.Count - 1; index >= 0; index--) {
                var twin = colliders.All[index];
                var collider = twin.Collider;
                if (IsKept(twin, mask)) {
                    twin.Follow(Find(collider.attachedRigidbody), layers.FilterOf(collider));
                } else {
                    twin.Remove();
                    colliders.RemoveAt(index);
                }
            }
        }

        bool IsKept(MirroredCollider twin, int mask) {
            if (twin.SeenAt == step) return true;
            var collider = twin.Collider;
            if (step - twin.SeenAt > ColliderSteps || collider == null) return false;
            if ((mask & 1 << collider.gameObject.layer) == 0) return false;
            if (!collider.enabled || !collider.gameObject.activeInHierarchy || IsOwned(collider)) return false;
            return !MirroredRigidbody.IsDynamic(collider.attachedRigidbody) || Find(collider.attachedRigidbody) != null;
        }

        /// <summary>A dictionary that keeps an order, so that a scene moves the same way in each run.</summary>
        sealed class Twins<TKey, TTwin> where TTwin : class {
            public readonly List<TTwin> All = new List<TTwin>();
            readonly List<TKey> keys = new List<TKey>();
            readonly Dictionary<TKey, TTwin> byKey = new Dictionary<TKey, TTwin>();

            public TTwin Find(TKey key) {
                TTwin twin;
                return byKey.TryGetValue(key, out twin) ? twin : null;
            }

            public TTwin Add(TKey key, TTwin twin) {
                keys.Add(key);
                All.Add(twin);
                return byKey[key] = twin;
            }

            public void RemoveAt(int index) {
                byKey.Remove(keys[index]);
                keys.RemoveAt(index);
                All.RemoveAt(index);
            }
        }
    }
}
