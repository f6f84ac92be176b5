// What meshes, assets and worlds share: ownership of a pointer, and the rules for using it.

using System;
using System.Runtime.InteropServices;
using System.Threading;

namespace Sinew.Core {
    /// <summary>
    /// An object of the library. Dispose of it, or the finalizer will. If a call is using it, it goes when that
    /// call returns, and any later use throws an ObjectDisposedException.
    /// </summary>
    public abstract class NativeObject : SafeHandle {
        const int Changing = -1;

        // How many calls read it, or Changing.
        int users;
        volatile bool disposed;

        internal NativeObject(IntPtr pointer) : base(IntPtr.Zero, true) {
            SetHandle(pointer);
        }

        public override bool IsInvalid => handle == IntPtr.Zero;

        protected override void Dispose(bool disposing) {
            disposed = true;
            base.Dispose(disposing);
        }

        internal IntPtr Enter(bool changes) {
            if (disposed) {
                string name = GetType().Name;
                throw new ObjectDisposedException(name, $"This Sinew {name} was disposed, and cannot be used.");
            }
            bool added = false;
            DangerousAddRef(ref added);
            while (true) {
                int seen = Volatile.Read(ref users);
                if (changes ? seen != 0 : seen == Changing) break;
                if (Interlocked.CompareExchange(ref users, changes ? Changing : seen + 1, seen) == seen) return handle;
            }
            DangerousRelease();
            throw new InvalidOperationException(
                "This Sinew World is in another call, from a hook or a thread. A call that changes it must be alone.");
        }

        internal void Leave() {
            if (Volatile.Read(ref users) == Changing) Volatile.Write(ref users, 0);
            else Interlocked.Decrement(ref users);
            DangerousRelease();
        }
    }
}
