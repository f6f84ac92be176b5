// Unity is left-handed, and Sinew's laws hold in either hand, so a world runs in Unity's own axes and no sign
// changes. A triangle that is clockwise in left-handed axes has the numbers of a counter-clockwise one in
// right-handed axes, so windings agree too.

using System.Runtime.CompilerServices;
using UnityEngine;

[assembly: InternalsVisibleTo("Sinew.Editor")]

namespace Sinew {
    /// <summary>Between Unity's values and those of Sinew.Core.</summary>
    public static class Conversions {
        public static Core.Vec3 ToCore(this Vector3 vector) => new Core.Vec3(vector.x, vector.y, vector.z);

        public static Core.Quat ToCore(this Quaternion turn) => new Core.Quat(turn.x, turn.y, turn.z, turn.w);

        public static Vector3 ToUnity(this Core.Vec3 vector) =>
            new Vector3((float)vector.X, (float)vector.Y, (float)vector.Z);

        public static Quaternion ToUnity(this Core.Quat turn) =>
            new Quaternion((float)turn.X, (float)turn.Y, (float)turn.Z, (float)turn.W);
    }
}
