// The parts of meshes, assets, worlds and materials that follow no pattern. Generated/ has the rest.

using System;
using System.Collections.Generic;

namespace Sinew.Core {
    /// <summary>A volume of tets and hexes, or a surface of triangles. It never changes.</summary>
    public sealed unsafe partial class Mesh : NativeObject {
        // A reference to the asset that lends this mesh, or zero.
        readonly IntPtr lender;

        internal Mesh(IntPtr pointer, IntPtr lender = default(IntPtr)) : base(pointer) {
            this.lender = lender;
        }

        /// <summary>
        /// As Load, but nothing is read from the disk. The first file is the mesh. The others are those that it
        /// refers to, such as a glTF's .bin, named as it names them.
        /// </summary>
        public static Mesh LoadFromMemory(double scale, params (string Name, byte[] Data)[] files) {
            using (var call = Call.Begin()) {
                var lent = new Native.File[Call.Given(files, nameof(files)).Length];
                for (int index = 0; index < lent.Length; index++) {
                    lent[index].Name = call.Lend(files[index].Name, nameof(files));
                    lent[index].Data = call.Pin(Call.Given(files[index].Data, nameof(files)));
                    lent[index].Size = files[index].Data.Length;
                }
                IntPtr mesh;
                fixed (Native.File* first = lent)
                    call.Check(Native.sinew_mesh_load_from_memory(first, lent.Length, scale, &mesh));
                return new Mesh(mesh);
            }
        }

        protected override bool ReleaseHandle() {
            if (lender == IntPtr.Zero) Native.sinew_mesh_destroy(handle);
            else Native.sinew_asset_release(lender);
            return true;
        }
    }

    /// <summary>
    /// A solid with its materials and its skin, which bodies share. A mesh that it lends keeps it alive until that
    /// mesh is disposed too.
    /// </summary>
    public sealed unsafe partial class Asset : NativeObject {
        internal Asset(IntPtr pointer) : base(pointer) { }

        /// <summary>The content of a .sinew file, with the factors that have been built so far.</summary>
        public byte[] Cook() {
            using (var call = Call.Begin()) {
                IntPtr asset = call.Read(this, null);
                long size;
                call.Check(Native.sinew_asset_cook(asset, null, 0, &size));
                var bytes = new byte[size];
                call.Check(Native.sinew_asset_cook(asset, call.Pin(bytes), bytes.Length, &size));
                Array.Resize(ref bytes, (int)size);
                return bytes;
            }
        }

        /// <summary>
        /// Creates an asset with the same cells, materials and skin, and a reduced model. That takes as long as some
        /// thousand steps of the whole mesh, so cook the result. What a hook throws comes out of this call.
        /// </summary>
        public Asset CreateReduced(ReductionDesc desc) {
            using (var call = Call.Begin()) {
                var lent = Call.Given(desc, nameof(desc)).Lend(call);
                IntPtr whole = call.Read(this, null), reduced = IntPtr.Zero;
                var hooks = new Hooks(desc, ref lent);
                try {
                    Status status = Native.sinew_asset_create_reduced(whole, &lent, &reduced);
                    if (status == Status.Ok && hooks.HasFailed) Native.sinew_asset_release(reduced);
                    hooks.Rethrow();
                    call.Check(status);
                    return new Asset(reduced);
                } finally {
                    hooks.Free();
                }
            }
        }

        Mesh Lend(IntPtr mesh) {
            if (mesh == IntPtr.Zero) return null;
            using (var call = Call.Begin()) call.Check(Native.sinew_asset_retain(handle));
            return new Mesh(mesh, handle);
        }

        protected override bool ReleaseHandle() {
            Native.sinew_asset_release(handle);
            return true;
        }
    }

    /// <summary>
    /// Bodies and all that acts on them. Calls that only read it may overlap. One that would overlap with a call
    /// that changes it throws an InvalidOperationException.
    /// </summary>
    public sealed unsafe partial class World : NativeObject {
        readonly Hooks hooks;

        World(IntPtr pointer, Hooks hooks) : base(pointer) {
            this.hooks = hooks;
        }

        /// <summary>Creates an empty world. It starts its threads, unless the descriptor has RunJobs.</summary>
        public static World Create(WorldDesc desc) {
            using (var call = Call.Begin()) {
                var lent = Call.Given(desc, nameof(desc)).Lend(call);
                var hooks = desc.RunJobs == null && desc.Log == null ? null : new Hooks(desc, ref lent);
                IntPtr world;
                Status status = Native.sinew_world_create(&lent, &world);
                if (status != Status.Ok) hooks?.Free();
                call.Check(status);
                return new World(world, hooks);
            }
        }

        /// <summary>Writes a body's skin to an array of vertices, and gives the box around it.</summary>
        public Bounds WriteSkin<T>(BodyId body, SkinLayout layout, T[] vertices) where T : struct =>
            WriteSkin(body, layout, new Span<T>(vertices));

        /// <summary>
        /// For a world with RunJobs: slow work for a body that has torn, or null. Run it once, on any thread.
        /// If that is not done in time, a later step does it. The motion is the same either way.
        /// </summary>
        public Action TakeBackgroundWork() {
            IntPtr taken;
            using (var call = Call.Begin()) call.Check(Native.sinew_world_take_background_work(call.Change(this), &taken));
            IntPtr work = taken;
            if (work == IntPtr.Zero) return null;
            return () => Native.sinew_work_run(System.Threading.Interlocked.Exchange(ref work, IntPtr.Zero));
        }

        protected override bool ReleaseHandle() {
            Native.sinew_world_destroy(handle);
            hooks?.Free();
            return true;
        }
    }

    unsafe partial class Material {
        /// <summary>The names that Named knows, such as "jelly" and "rubber".</summary>
        public static string[] GetNames() {
            var names = new List<string>();
            using (Call.Begin())
                for (byte* name; (name = Native.sinew_material_name(names.Count)) != null;) names.Add(Call.Text(name));
            return names.ToArray();
        }

        /// <summary>The material that has one of the names of GetNames.</summary>
        public static Material Named(string name) {
            using (var call = Call.Begin()) {
                Native.Material named;
                byte* text = call.Lend(name, nameof(name));
                call.Check(Native.sinew_material_init_named(&named, sizeof(Native.Material), text));
                return new Material(named);
            }
        }
    }
}
