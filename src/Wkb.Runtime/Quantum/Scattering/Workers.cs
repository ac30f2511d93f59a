using System.Runtime.ExceptionServices;
using Wkb.CompilerServices;

namespace Wkb.Quantum;

/// <summary>Shares numbered tasks among threads, each with a device of its own.</summary>
internal static class Workers
{
    public static int Count(WkbOptions options) =>
        options.MaxDegreeOfParallelism > 0 ? Math.Min(options.MaxDegreeOfParallelism, Environment.ProcessorCount) : Environment.ProcessorCount;

    /// <summary>Runs each task once. If some throw, the exception is that of the first, as it would be on one thread.</summary>
    public static void Run<TKernel>(Scatterer<TKernel> device, int tasks, WkbOptions options, Action<Scatterer<TKernel>, int> run)
        where TKernel : struct, IPotentialKernel
    {
        int threads = Math.Min(Count(options), tasks);
        if (threads <= 1)
        {
            for (int task = 0; task < tasks; task++)
            {
                options.CancellationToken.ThrowIfCancellationRequested();
                run(device, task);
            }

            return;
        }

        var failures = new (int Task, Exception? Exception)[threads];
        int taken = -1;
        bool failed = false;
        Parallel.For(0, threads, new ParallelOptions { MaxDegreeOfParallelism = threads }, thread =>
        {
            int task = 0;
            try
            {
                using var own = new Scatterer<TKernel>(device);
                while (!Volatile.Read(ref failed) && (task = Interlocked.Increment(ref taken)) < tasks)
                {
                    options.CancellationToken.ThrowIfCancellationRequested();
                    run(own, task);
                }
            }
            catch (Exception exception)
            {
                failures[thread] = (task, exception);
                Volatile.Write(ref failed, true);
            }
        });
        if (failed)
        {
            ExceptionDispatchInfo.Throw(failures.Where(failure => failure.Exception is not null).MinBy(failure => failure.Task).Exception!);
        }
    }
}
