// A body's own springs and masses, as they were when it was built.

using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using UnityEngine;

namespace Sinew {
    internal sealed class Network {
        /// <summary>Both are empty unless the form is springs.</summary>
        public readonly SoftSpring[] Springs = { };
        public readonly float[] Masses = { };

        public Network(SoftBody body) {
            if (body.form != SoftForm.Springs) return;
            Springs = (SoftSpring[])body.springs?.Clone() ?? Springs;
            Masses = (float[])body.masses?.Clone() ?? Masses;
        }

        public bool Matches(SoftBody body) =>
            body.form != SoftForm.Springs || (HaveSameBits(Springs, body.springs) && HaveSameBits(Masses, body.masses));

        /// <summary>Takes the mesh's vertices, and the same at their size in the world.</summary>
        public void Describe(Core.AssetDesc desc, Vector3[] vertices, Vector3[] stretched) {
            if (Springs.Length == 0) throw new SetupException("its Form is Springs, but its list of Springs is empty.");
            desc.Form = Core.Form.Springs;
            desc.Springs = new Core.Spring[Springs.Length];
            for (int at = 0; at < Springs.Length; at++) desc.Springs[at] = ToCore(at, vertices, stretched);
            if (Masses.Length > 0) desc.Masses = OnePerPlace(stretched);
        }

        Core.Spring ToCore(int at, Vector3[] vertices, Vector3[] stretched) {
            int from = Springs[at].from, to = Springs[at].to;
            if (Math.Min(from, to) < 0 || Math.Max(from, to) >= vertices.Length)
                throw new SetupException($"spring {at} joins vertices {from} and {to}, but the mesh has 0 to {vertices.Length - 1}.");
            double span = (vertices[to] - vertices[from]).magnitude, length = Springs[at].length;
            if (span == 0) throw new SetupException($"spring {at} joins vertices {from} and {to}, which are at one place.");
            if (!(length >= 0))
                throw new SetupException($"spring {at} has the length {length}. Make it positive, or 0 for its length in the mesh.");
            double scaled = length == 0 ? -1 : length * (stretched[to] - stretched[from]).magnitude / span;
            return new Core.Spring(new Core.IntArray2(from, to), Springs[at].stiffness, scaled);
        }

        // The library adds up the masses at one place, which would make a vertex heavier for each seam through it.
        float[] OnePerPlace(Vector3[] points) {
            if (Masses.Length != points.Length)
                throw new SetupException($"it has {Masses.Length} masses for {points.Length} vertices. Give one each, or none.");
            var firsts = new Dictionary<Vector3, int>();
            var shares = new float[points.Length];
            for (int at = 0; at < points.Length; at++) {
                if (!(Masses[at] > 0)) throw new SetupException($"mass {at} is {Masses[at]} kg, and must be above zero.");
                // Adding zero gives -0 the hash of 0.
                Vector3 place = points[at] + Vector3.zero;
                if (!firsts.TryGetValue(place, out int first)) {
                    firsts.Add(place, at);
                    shares[at] = Masses[at];
                } else if (Masses[first] != Masses[at]) {
                    throw new SetupException(
                        $"vertices {first} and {at} are at one place, so need one mass, not {Masses[first]} and {Masses[at]} kg.");
                }
            }
            return shares;
        }

        static bool HaveSameBits<T>(T[] kept, T[] given) where T : struct =>
            MemoryMarshal.AsBytes(new Span<T>(kept)).SequenceEqual(MemoryMarshal.AsBytes(new Span<T>(given)));
    }
}
