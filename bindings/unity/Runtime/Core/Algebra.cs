// Arithmetic on vectors, rotations and poses. The formulas are the same in left- and right-handed axes.

using System;

namespace Sinew.Core {
    partial struct Vec3 {
        public double Length => Math.Sqrt(Dot(this, this));

        public static double Dot(Vec3 a, Vec3 b) => a.X * b.X + a.Y * b.Y + a.Z * b.Z;
        public static Vec3 Cross(Vec3 a, Vec3 b) =>
            new Vec3(a.Y * b.Z - a.Z * b.Y, a.Z * b.X - a.X * b.Z, a.X * b.Y - a.Y * b.X);

        public static Vec3 operator +(Vec3 a, Vec3 b) => new Vec3(a.X + b.X, a.Y + b.Y, a.Z + b.Z);
        public static Vec3 operator -(Vec3 a, Vec3 b) => new Vec3(a.X - b.X, a.Y - b.Y, a.Z - b.Z);
        public static Vec3 operator -(Vec3 a) => a * -1;
        public static Vec3 operator *(Vec3 a, double factor) => new Vec3(a.X * factor, a.Y * factor, a.Z * factor);
        public static Vec3 operator /(Vec3 a, double divisor) => a * (1 / divisor);

        public override string ToString() => FormattableString.Invariant($"({X:G6}, {Y:G6}, {Z:G6})");
    }

    partial struct Quat {
        public static Quat Identity => new Quat(0, 0, 0, 1);

        /// <summary>The opposite of a rotation of length one.</summary>
        public Quat Inverse => new Quat(-X, -Y, -Z, W);

        /// <summary>The rotation by <paramref name="b"/>, then by <paramref name="a"/>.</summary>
        public static Quat operator *(Quat a, Quat b) {
            Vec3 u = new Vec3(a.X, a.Y, a.Z), v = new Vec3(b.X, b.Y, b.Z);
            Vec3 axis = v * a.W + u * b.W + Vec3.Cross(u, v);
            return new Quat(axis.X, axis.Y, axis.Z, a.W * b.W - Vec3.Dot(u, v));
        }

        public static Vec3 operator *(Quat turn, Vec3 vector) {
            var axis = new Vec3(turn.X, turn.Y, turn.Z);
            return vector + Vec3.Cross(axis, Vec3.Cross(axis, vector) + vector * turn.W) * 2;
        }
    }

    partial struct Pose {
        public static Pose Identity => new Pose(new Vec3(), Quat.Identity);

        public Pose Inverse => new Pose(Rotation.Inverse * -Position, Rotation.Inverse);

        public static Vec3 operator *(Pose pose, Vec3 point) => pose.Position + pose.Rotation * point;
        public static Pose operator *(Pose outer, Pose inner) =>
            new Pose(outer * inner.Position, outer.Rotation * inner.Rotation);
    }
}
