// The host's arrays of vectors, in the host's own layout. Counts come from lengths, so no call can pass an end.

using System;
using System.Runtime.InteropServices;

namespace Sinew.Core {
    /// <summary>Vectors for Sinew to read: packed floats or doubles, Vec3s, or a field of any struct.</summary>
    public struct Vectors {
        Array items;
        int bytes, offset, stride;
        Scalar scalar;

        /// <summary>One vector in each item, <paramref name="offset"/> bytes from its start.</summary>
        public static Vectors Of<T>(T[] items, Scalar scalar, int offset = 0) where T : struct {
            var vectors = Packed(items, scalar);
            vectors.stride = items?.Length > 0 ? vectors.bytes / items.Length : 0;
            vectors.offset = offset;
            return vectors;
        }

        public static implicit operator Vectors(float[] numbers) => Packed(numbers, Scalar.F32);
        public static implicit operator Vectors(double[] numbers) => Packed(numbers, Scalar.F64);
        public static implicit operator Vectors(Vec3[] vectors) => Of(vectors, Scalar.F64);

        static Vectors Packed<T>(T[] items, Scalar scalar) where T : struct =>
            new Vectors { items = items, bytes = MemoryMarshal.AsBytes(new Span<T>(items)).Length, scalar = scalar };

        internal unsafe Native.Vectors Lend(Call call, int width, string name) {
            if (bytes == 0) return new Native.Vectors();
            if (stride == 0) Call.Count(items.Length, width, name);
            int count = Count(bytes, offset, stride, scalar, width);
            byte* first = (byte*)call.Pin(items) + offset;
            return new Native.Vectors { Data = first, Count = count, Scalar = scalar, Stride = stride };
        }

        internal static int Count(int bytes, int offset, int stride, Scalar scalar, int width) {
            int size = width * (scalar == Scalar.F32 ? sizeof(float) : sizeof(double));
            if (stride == 0) return bytes / size;
            if (offset >= 0 && offset <= stride - size) return bytes / stride;
            throw new ArgumentException($"an item of {stride} bytes has no room for {size} at the offset {offset}");
        }
    }

    /// <summary>Room for Sinew to write vectors: packed floats or doubles, Vec3s, or a field of any struct.</summary>
    public ref struct VectorBuffer {
        internal Span<byte> Bytes;
        int offset, stride;
        Scalar scalar;

        /// <summary>One vector in each item, <paramref name="offset"/> bytes from its start.</summary>
        public static VectorBuffer Of<T>(Span<T> items, Scalar scalar, int offset = 0) where T : struct {
            var buffer = Packed(items, scalar);
            buffer.stride = items.Length > 0 ? buffer.Bytes.Length / items.Length : 0;
            buffer.offset = offset;
            return buffer;
        }

        /// <summary>The same for an array.</summary>
        public static VectorBuffer Of<T>(T[] items, Scalar scalar, int offset = 0) where T : struct =>
            Of(new Span<T>(items), scalar, offset);

        public static implicit operator VectorBuffer(Span<float> numbers) => Packed(numbers, Scalar.F32);
        public static implicit operator VectorBuffer(Span<double> numbers) => Packed(numbers, Scalar.F64);
        public static implicit operator VectorBuffer(float[] numbers) => Packed<float>(numbers, Scalar.F32);
        public static implicit operator VectorBuffer(double[] numbers) => Packed<double>(numbers, Scalar.F64);
        public static implicit operator VectorBuffer(Vec3[] vectors) => Of<Vec3>(vectors, Scalar.F64);

        static VectorBuffer Packed<T>(Span<T> items, Scalar scalar) where T : struct =>
            new VectorBuffer { Bytes = MemoryMarshal.AsBytes(items), scalar = scalar };

        internal unsafe Native.VectorBuffer Lend(byte* first, int width) {
            int capacity = Vectors.Count(Bytes.Length, offset, stride, scalar, width);
            return new Native.VectorBuffer { Data = first + offset, Capacity = capacity, Scalar = scalar, Stride = stride };
        }
    }
}
