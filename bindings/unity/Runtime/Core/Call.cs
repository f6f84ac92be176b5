// One call into the library: it keeps the arguments alive and in place, and turns a status into an exception.

using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using System.Text;

namespace Sinew.Core {
    internal sealed unsafe class Call : IDisposable {
        // Calls are used again, so that they make no garbage. A hook can begin one within another.
        [ThreadStatic] static Call spare;
        Call nextSpare;

        readonly List<GCHandle> pinned = new List<GCHandle>();
        NativeObject[] held = new NativeObject[2];
        int heldCount;

        public static Call Begin() {
            var call = spare;
            if (call == null) {
                Library.Load();
                return new Call();
            }
            spare = call.nextSpare;
            return call;
        }

        public void Dispose() {
            for (int index = 0; index < pinned.Count; index++) pinned[index].Free();
            pinned.Clear();
            for (; heldCount > 0; heldCount--) {
                held[heldCount - 1].Leave();
                held[heldCount - 1] = null;
            }
            nextSpare = spare;
            spare = this;
        }

        public void Check(Status status) {
            if (status != Status.Ok) throw new SinewException(status, Text(Native.sinew_last_error()));
        }

        public IntPtr Read(NativeObject used, string name) => Hold(Given(used, name), false);

        public IntPtr Change(World world) => Hold(world, true);

        IntPtr Hold(NativeObject used, bool changes) {
            if (heldCount == held.Length) Array.Resize(ref held, 2 * heldCount);
            IntPtr pointer = used.Enter(changes);
            held[heldCount++] = used;
            return pointer;
        }

        /// <summary>The address of the first item, or null if there is none.</summary>
        public void* Pin(Array items) {
            if (items == null || items.Length == 0) return null;
            var handle = GCHandle.Alloc(items, GCHandleType.Pinned);
            pinned.Add(handle);
            return (void*)handle.AddrOfPinnedObject();
        }

        /// <summary>The same for an array that is absent, or has the length that the library assumes.</summary>
        public void* Pin(Array items, int length, string name) {
            if (items == null || items.Length == 0 || items.Length == length) return Pin(items);
            throw new ArgumentException($"{name} has {items.Length} entries, and needs {length}", name);
        }

        public byte* Lend(string text, string name) {
            if (Given(text, name).IndexOf('\0') >= 0) throw new ArgumentException($"{name} holds a zero", name);
            return (byte*)Pin(Encoding.UTF8.GetBytes(text + "\0"));
        }

        public Native.Material* Lend(Material[] materials) {
            var lent = new Native.Material[materials?.Length ?? 0];
            for (int index = 0; index < lent.Length; index++)
                lent[index] = Given(materials[index], nameof(materials)).Lend(this);
            return (Native.Material*)Pin(lent);
        }

        public static string Text(byte* utf8) {
            int length = 0;
            while (utf8[length] != 0) length++;
            return Encoding.UTF8.GetString(utf8, length);
        }

        public static T Given<T>(T argument, string name) where T : class {
            if (argument == null) throw new ArgumentNullException(name);
            return argument;
        }

        /// <summary>How many entries of <paramref name="width"/> numbers an array has.</summary>
        public static int Count(int length, int width, string name) {
            if (length % width == 0) return length / width;
            throw new ArgumentException($"{name} has {length} numbers, and needs {width} for each entry", name);
        }

        /// <summary>Copies the rows that are in use out of a table within a struct.</summary>
        public static double[,] Rows(double* table, int count, int width) {
            var rows = new double[count, width];
            for (int at = 0; at < rows.Length; at++) rows[at / width, at % width] = table[at];
            return rows;
        }

        /// <summary>Copies as many rows as fit, and gives the count of all, so that the library refuses too many.</summary>
        public static int Fill(double* table, int capacity, int width, double[,] rows, string name) {
            if (rows == null || rows.Length == 0) return 0;
            if (rows.GetLength(1) != width)
                throw new ArgumentException($"{name} has {rows.GetLength(1)} numbers in each row, and needs {width}", name);
            fixed (double* first = rows)
                for (int at = 0; at < Math.Min(rows.Length, capacity * width); at++) table[at] = first[at];
            return rows.GetLength(0);
        }

        public static int Index(int index, int length) {
            if (index >= 0 && index < length) return index;
            throw new IndexOutOfRangeException($"index {index} is outside an array of {length}");
        }
    }
}
