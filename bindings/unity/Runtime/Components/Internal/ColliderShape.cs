// A Collider's shape in the world, scaled by Unity's rules: a sphere or a capsule stays round, and a box square.

using UnityEngine;

namespace Sinew {
    internal struct ColliderShape {
        /// <summary>Of a collider with no physics material.</summary>
        const float DefaultFriction = 0.6f;

        public Core.Pose Pose;
        public bool IsTrigger;
        public float Friction;

        Core.ShapeKind? kind;
        float radius;
        // A box's sides, half a capsule's segment, a mesh's scale or a terrain's size.
        Vector3 size;
        Object data;

        public ColliderShape(Collider collider) : this() {
            var transform = collider.transform;
            Vector3 scale = Geometry.Abs(transform.lossyScale), center = Vector3.zero;
            var material = collider.sharedMaterial;
            Friction = material != null ? material.dynamicFriction : DefaultFriction;
            IsTrigger = collider.isTrigger;
            if (collider is BoxCollider box) {
                kind = Core.ShapeKind.Box;
                center = box.center;
                // Unity takes a box with no thickness, as for a floor.
                size = Vector3.Max(Geometry.Abs(Vector3.Scale(box.size, scale)), Vector3.one * 1e-4f);
            } else if (collider is SphereCollider sphere) {
                center = sphere.center;
                SetRound(sphere.radius * Mathf.Max(scale.x, Mathf.Max(scale.y, scale.z)), 0, 0);
            } else if (collider is CapsuleCollider capsule) {
                center = capsule.center;
                SetCapsule(capsule.radius, capsule.height, capsule.direction, scale);
            } else if (collider is CharacterController character) {
                SetCapsule(character.radius, character.height, 1, scale);
                // It stays upright, however its transform is turned.
                Pose = Geometry.PoseOf(transform.TransformPoint(character.center), Quaternion.identity);
                return;
            } else if (collider is MeshCollider mesh) {
                kind = mesh.convex ? Core.ShapeKind.ConvexHull : Core.ShapeKind.TriangleMesh;
                size = transform.lossyScale;
                data = mesh.sharedMesh;
#if SINEW_TERRAIN
            } else if (collider is TerrainCollider terrain && terrain.terrainData != null) {
                kind = Core.ShapeKind.HeightField;
                size = terrain.terrainData.size;
                data = terrain.terrainData;
                // A terrain ignores its transform's rotation and scale.
                Pose = Geometry.PoseOf(transform.position, Quaternion.identity);
                return;
#endif
            }
            Pose = Geometry.PoseOf(transform, center);
        }

        /// <summary>Whether it is the same but for its pose.</summary>
        public bool Is(ColliderShape other) =>
            kind == other.kind && data == other.data && IsTrigger == other.IsTrigger && Friction.Equals(other.Friction) &&
            Geometry.AreAlike(size, other.size) && Geometry.AreAlike(Vector3.one * radius, Vector3.one * other.radius);

        public Core.ShapeDesc Describe(Collider collider) {
            if (kind == null) throw new SetupException("Sinew has no such shape.");
            var desc = new Core.ShapeDesc { Kind = kind.Value, Radius = radius };
            if (kind == Core.ShapeKind.Box) {
                desc.Size = size.ToCore();
            } else if (kind == Core.ShapeKind.Capsule) {
                desc.A = -size.ToCore();
                desc.B = size.ToCore();
            } else if (kind == Core.ShapeKind.ConvexHull || kind == Core.ShapeKind.TriangleMesh) {
                DescribeMesh(desc, (Mesh)data, collider.transform);
#if SINEW_TERRAIN
            } else if (kind == Core.ShapeKind.HeightField) {
                DescribeTerrain(desc, (TerrainData)data);
#endif
            }
            return desc;
        }

        void SetCapsule(float localRadius, float height, int axis, Vector3 scale) =>
            SetRound(localRadius * Mathf.Max(scale[(axis + 1) % 3], scale[(axis + 2) % 3]), height * scale[axis], axis);

        void SetRound(float worldRadius, float height, int axis) {
            radius = Mathf.Abs(worldRadius);
            size[axis] = Mathf.Max(0, Mathf.Abs(height) / 2 - radius);
            kind = size[axis] > 1e-4f * radius ? Core.ShapeKind.Capsule : Core.ShapeKind.Sphere;
            if (kind == Core.ShapeKind.Sphere) size = Vector3.zero;
        }

        static void DescribeMesh(Core.ShapeDesc desc, Mesh mesh, Transform transform) {
            Geometry.CheckReadable(mesh);
            var stretch = Geometry.StretchOf(transform.localToWorldMatrix, transform.rotation);
            desc.Points = desc.Positions = Geometry.AsVectors(Geometry.Stretched(mesh.vertices, stretch));
            desc.Triangles = mesh.triangles;
        }

#if SINEW_TERRAIN
        static void DescribeTerrain(Core.ShapeDesc desc, TerrainData terrain) {
            int count = terrain.heightmapResolution;
            Vector3 size = terrain.size;
            float[,] shares = terrain.GetHeights(0, 0, count, count);
            var heights = new float[count * count];
            for (int x = 0; x < count; x++)
                for (int z = 0; z < count; z++) heights[x * count + z] = shares[z, x] * size.y;
            desc.Heights = heights;
            desc.Counts = new Core.IntArray3(count, 2, count);
            desc.Spacing = new Core.Vec3(size.x / (count - 1.0), 1, size.z / (count - 1.0));
        }
#endif
    }
}
