// Lets the library call managed code: its log, jobs and progress. IL2CPP compiles ahead of time, so the callbacks
// are static and find their owner through a GCHandle. No exception may unwind through the library.

using System;
using System.Collections.Generic;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using System.Threading;

namespace Sinew.Core {
    partial class WorldDesc {
        /// <summary>
        /// The host's job system, with which Sinew starts no thread. It gets a count and a job, calls the job that
        /// many times on any threads, and returns when all have returned. Default: null.
        /// </summary>
        public Action<int, Action> RunJobs;

        /// <summary>
        /// Hears what no exception can carry, on the thread that changes the world. It must not call that world.
        /// What either hook throws comes out of the next Step, Advance or Interpolate, once that has done its work.
        /// Default: null.
        /// </summary>
        public Action<LogLevel, string> Log;
    }

    partial class ReductionDesc {
        /// <summary>The host's job system, as in a WorldDesc. Default: null.</summary>
        public Action<int, Action> RunJobs;

        /// <summary>
        /// Hears a share that grows from 0 to 1, on the calling thread, and returns whether to go on. If not,
        /// CreateReduced throws a SinewException with Status.Cancelled. Default: null.
        /// </summary>
        public Func<double, bool> Progress;
    }

    internal sealed unsafe class Hooks {
        // The library holds pointers to these, so they must never be collected.
        static readonly Native.RunJobs RunJobsCallback = OnRunJobs;
        static readonly Native.Log LogCallback = OnLog;
        static readonly Native.Progress ProgressCallback = OnProgress;

        readonly Action<int, Action> runJobs;
        readonly Action<LogLevel, string> log;
        readonly Func<double, bool> progress;
        readonly Action runOne;
        readonly Dictionary<long, Native.Job> knownJobs = new Dictionary<long, Native.Job>();
        GCHandle self;
        Exception failure;

        Native.Job job;
        void* data;
        int unstarted, unfinished;

        // Weak, as a hook may refer to its world, which could then never be finalized. The world keeps this alive.
        public Hooks(WorldDesc desc, ref Native.WorldDesc native)
            : this(desc.RunJobs, GCHandleType.WeakTrackResurrection, ref native.RunJobs, ref native.JobsContext) {
            log = desc.Log;
            if (log != null) {
                native.Log = Marshal.GetFunctionPointerForDelegate(LogCallback);
                native.LogContext = (void*)GCHandle.ToIntPtr(self);
            }
        }

        public Hooks(ReductionDesc desc, ref Native.ReductionDesc native)
            : this(desc.RunJobs, GCHandleType.Normal, ref native.RunJobs, ref native.JobsContext) {
            progress = desc.Progress;
            if (progress != null) {
                native.Progress = Marshal.GetFunctionPointerForDelegate(ProgressCallback);
                native.ProgressContext = (void*)GCHandle.ToIntPtr(self);
            }
        }

        Hooks(Action<int, Action> runJobs, GCHandleType strength, ref IntPtr callback, ref void* context) {
            this.runJobs = runJobs;
            runOne = () => TryRunOne();
            self = GCHandle.Alloc(this, strength);
            if (runJobs != null) {
                callback = Marshal.GetFunctionPointerForDelegate(RunJobsCallback);
                context = (void*)GCHandle.ToIntPtr(self);
            }
        }

        public bool HasFailed => failure != null;

        public void Free() => self.Free();

        public void Rethrow() {
            var thrown = failure;
            failure = null;
            if (thrown != null) ExceptionDispatchInfo.Capture(thrown).Throw();
        }

        static Hooks Of(void* context) => (Hooks)GCHandle.FromIntPtr((IntPtr)context).Target;

        [MonoPInvokeCallback(typeof(Native.Log))]
        static void OnLog(void* context, LogLevel level, byte* message) {
            var hooks = Of(context);
            try {
                hooks.log(level, Call.Text(message));
            } catch (Exception thrown) {
                hooks.failure = hooks.failure ?? thrown;
            }
        }

        [MonoPInvokeCallback(typeof(Native.Progress))]
        static int OnProgress(void* context, double share) {
            var hooks = Of(context);
            try {
                return !hooks.HasFailed && hooks.progress(share) ? 1 : 0;
            } catch (Exception thrown) {
                hooks.failure = thrown;
                return 0;
            }
        }

        [MonoPInvokeCallback(typeof(Native.RunJobs))]
        static void OnRunJobs(void* context, int count, IntPtr job, void* data) => Of(context).Run(count, job, data);

        // Each job runs once and before this returns, even if the host throws, skips some or calls too often.
        void Run(int count, IntPtr pointer, void* argument) {
            if (!knownJobs.TryGetValue((long)pointer, out job))
                knownJobs[(long)pointer] = job = Marshal.GetDelegateForFunctionPointer<Native.Job>(pointer);
            data = argument;
            unfinished = count;
            Interlocked.Exchange(ref unstarted, count);
            try {
                runJobs(count, runOne);
            } catch (Exception thrown) {
                failure = failure ?? thrown;
            }
            while (TryRunOne()) { }
            while (Volatile.Read(ref unfinished) > 0) Thread.Yield();
        }

        bool TryRunOne() {
            int index = Interlocked.Decrement(ref unstarted);
            if (index < 0) return false;
            job(data, index);
            Interlocked.Decrement(ref unfinished);
            return true;
        }
    }

    /// <summary>IL2CPP and Mono know this attribute by its name, so it needs no reference to Unity's.</summary>
    [AttributeUsage(AttributeTargets.Method)]
    internal sealed class MonoPInvokeCallbackAttribute : Attribute {
        public MonoPInvokeCallbackAttribute(Type callback) { }
    }
}
