// This folder stands in for UnityEngine. It has the members that the package uses, with their published
// signatures, and as much behaviour as its tests need. None of it is Unity's code.

using System;

namespace UnityEngine {
    public struct Mathf {
        public static float Abs(float f) => Math.Abs(f);
        public static float Max(float a, float b) => a > b ? a : b;
        public static float Clamp01(float value) => value < 0 ? 0 : value > 1 ? 1 : value;
        public static float Lerp(float a, float b, float t) => a + (b - a) * Clamp01(t);
    }

    public struct Vector2 {
        public float x, y;

        public Vector2(float x, float y) { this.x = x; this.y = y; }
    }

    public struct Vector3 {
        public float x, y, z;

        public Vector3(float x, float y, float z) { this.x = x; this.y = y; this.z = z; }

        public static Vector3 zero => new Vector3();
        public static Vector3 one => new Vector3(1, 1, 1);
        public static Vector3 right => new Vector3(1, 0, 0);
        public static Vector3 up => new Vector3(0, 1, 0);
        public static Vector3 forward => new Vector3(0, 0, 1);

        public float sqrMagnitude => Dot(this, this);
        public float magnitude => (float)Math.Sqrt(sqrMagnitude);
        public Vector3 normalized => magnitude > 1e-5f ? this / magnitude : zero;

        public float this[int index] {
            get { return index == 0 ? x : index == 1 ? y : z; }
            set { this = new Vector3(index == 0 ? value : x, index == 1 ? value : y, index == 2 ? value : z); }
        }

        public static float Dot(Vector3 a, Vector3 b) => a.x * b.x + a.y * b.y + a.z * b.z;
        public static Vector3 Cross(Vector3 a, Vector3 b) =>
            new Vector3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
        public static Vector3 Scale(Vector3 a, Vector3 b) => new Vector3(a.x * b.x, a.y * b.y, a.z * b.z);
        public static Vector3 Max(Vector3 a, Vector3 b) =>
            new Vector3(Math.Max(a.x, b.x), Math.Max(a.y, b.y), Math.Max(a.z, b.z));
        public static Vector3 Min(Vector3 a, Vector3 b) => -Max(-a, -b);

        public static Vector3 operator +(Vector3 a, Vector3 b) => new Vector3(a.x + b.x, a.y + b.y, a.z + b.z);
        public static Vector3 operator -(Vector3 a, Vector3 b) => new Vector3(a.x - b.x, a.y - b.y, a.z - b.z);
        public static Vector3 operator -(Vector3 a) => a * -1;
        public static Vector3 operator *(Vector3 a, float d) => new Vector3(a.x * d, a.y * d, a.z * d);
        public static Vector3 operator /(Vector3 a, float d) => new Vector3(a.x / d, a.y / d, a.z / d);

        // As in Unity, the operator is approximate and Equals is exact.
        public static bool operator ==(Vector3 a, Vector3 b) => (a - b).sqrMagnitude < 1e-10f;
        public static bool operator !=(Vector3 a, Vector3 b) => !(a == b);
        public bool Equals(Vector3 other) => x == other.x && y == other.y && z == other.z;
        public override bool Equals(object other) => other is Vector3 && Equals((Vector3)other);
        public override int GetHashCode() => x.GetHashCode();
        public override string ToString() => $"({x}, {y}, {z})";
    }

    public struct Vector4 {
        public float x, y, z, w;

        public Vector4(float x, float y, float z, float w) { this.x = x; this.y = y; this.z = z; this.w = w; }

        public float this[int index] => index == 0 ? x : index == 1 ? y : index == 2 ? z : w;
    }

    public struct Color {
        public float r, g, b, a;

        public Color(float r, float g, float b, float a) { this.r = r; this.g = g; this.b = b; this.a = a; }
        public Color(float r, float g, float b) : this(r, g, b, 1) { }
    }

    public struct Quaternion {
        public float x, y, z, w;

        public Quaternion(float x, float y, float z, float w) { this.x = x; this.y = y; this.z = z; this.w = w; }
        Quaternion(Vector3 axis, float w) : this(axis.x, axis.y, axis.z, w) { }

        public static Quaternion identity => new Quaternion(0, 0, 0, 1);
        Vector3 Axis => new Vector3(x, y, z);

        public Quaternion normalized {
            get {
                float length = (float)Math.Sqrt(Dot(this, this));
                return new Quaternion(Axis / length, w / length);
            }
        }

        public static float Dot(Quaternion a, Quaternion b) => Vector3.Dot(a.Axis, b.Axis) + a.w * b.w;
        public static Quaternion Inverse(Quaternion rotation) => new Quaternion(-rotation.Axis, rotation.w);

        public static Quaternion AngleAxis(float angle, Vector3 axis) {
            double half = angle * Math.PI / 360;
            return new Quaternion(axis.normalized * (float)Math.Sin(half), (float)Math.Cos(half));
        }

        public static Quaternion Euler(float x, float y, float z) =>
            AngleAxis(y, Vector3.up) * AngleAxis(x, Vector3.right) * AngleAxis(z, Vector3.forward);

        public static Quaternion LookRotation(Vector3 forward, Vector3 upwards) {
            double level = Math.Sqrt(forward.x * forward.x + forward.z * forward.z);
            var aim = Euler(Degrees(-forward.y, level), Degrees(forward.x, forward.z), 0);
            Vector3 up = Inverse(aim) * upwards;
            return aim * AngleAxis(Degrees(-up.x, up.y), Vector3.forward);
        }

        static float Degrees(double y, double x) => (float)(Math.Atan2(y, x) * 180 / Math.PI);

        // Straight and then scaled, which is as good over the turn of one step.
        public static Quaternion Slerp(Quaternion a, Quaternion b, float t) {
            float share = Dot(a, b) < 0 ? -t : t;
            return new Quaternion(a.Axis * (1 - t) + b.Axis * share, a.w * (1 - t) + b.w * share).normalized;
        }

        public static Quaternion operator *(Quaternion a, Quaternion b) => new Quaternion(
            b.Axis * a.w + a.Axis * b.w + Vector3.Cross(a.Axis, b.Axis), a.w * b.w - Vector3.Dot(a.Axis, b.Axis));
        public static Vector3 operator *(Quaternion rotation, Vector3 point) =>
            (rotation * new Quaternion(point, 0) * Inverse(rotation)).Axis;

        public static bool operator ==(Quaternion a, Quaternion b) => Dot(a, b) > 1 - 1e-6f;
        public static bool operator !=(Quaternion a, Quaternion b) => !(a == b);
        public bool Equals(Quaternion other) => Axis.Equals(other.Axis) && w == other.w;
        public override bool Equals(object other) => other is Quaternion && Equals((Quaternion)other);
        public override int GetHashCode() => w.GetHashCode();
    }

    /// <summary>Affine matrices only.</summary>
    public struct Matrix4x4 {
        Vector3 x, y, z;
        public float m03, m13, m23;

        Matrix4x4(Vector3 x, Vector3 y, Vector3 z, Vector3 move) {
            this.x = x; this.y = y; this.z = z;
            m03 = move.x; m13 = move.y; m23 = move.z;
        }

        Vector3 Move => new Vector3(m03, m13, m23);

        public static Matrix4x4 identity => Rotate(Quaternion.identity);
        public float this[int row, int column] => (column == 0 ? x : column == 1 ? y : column == 2 ? z : Move)[row];
        public float determinant => Vector3.Dot(x, Vector3.Cross(y, z));

        public Matrix4x4 transpose => new Matrix4x4(
            new Vector3(x.x, y.x, z.x), new Vector3(x.y, y.y, z.y), new Vector3(x.z, y.z, z.z), Vector3.zero);

        public Matrix4x4 inverse {
            get {
                float d = determinant;
                var rows = new Matrix4x4(
                    Vector3.Cross(y, z) / d, Vector3.Cross(z, x) / d, Vector3.Cross(x, y) / d, Vector3.zero).transpose;
                return new Matrix4x4(rows.x, rows.y, rows.z, -rows.MultiplyVector(Move));
            }
        }

        public static Matrix4x4 TRS(Vector3 pos, Quaternion q, Vector3 s) =>
            new Matrix4x4(q * Vector3.right * s.x, q * Vector3.up * s.y, q * Vector3.forward * s.z, pos);
        public static Matrix4x4 Rotate(Quaternion q) => TRS(Vector3.zero, q, Vector3.one);

        public Vector3 MultiplyVector(Vector3 vector) => x * vector.x + y * vector.y + z * vector.z;
        public Vector3 MultiplyPoint3x4(Vector3 point) => MultiplyVector(point) + Move;

        public static Matrix4x4 operator *(Matrix4x4 a, Matrix4x4 b) => new Matrix4x4(
            a.MultiplyVector(b.x), a.MultiplyVector(b.y), a.MultiplyVector(b.z), a.MultiplyPoint3x4(b.Move));
    }

    public struct Bounds {
        public Bounds(Vector3 center, Vector3 size) { this.center = center; extents = size / 2; }

        public Vector3 center { get; }
        public Vector3 extents { get; }
        public Vector3 size => extents * 2;
        public Vector3 min => center - extents;
        public Vector3 max => center + extents;
    }

    public struct Ray {
        public Ray(Vector3 origin, Vector3 direction) { this.origin = origin; this.direction = direction.normalized; }

        public Vector3 origin { get; }
        public Vector3 direction { get; }
        public Vector3 GetPoint(float distance) => origin + direction * distance;
    }

    public struct LayerMask {
        int bits;

        public static implicit operator int(LayerMask mask) => mask.bits;
        public static implicit operator LayerMask(int intVal) => new LayerMask { bits = intVal };
    }
}
