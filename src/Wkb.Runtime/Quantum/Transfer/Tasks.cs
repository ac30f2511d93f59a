using System.Runtime.ExceptionServices;

namespace Wkb.Quantum;

/// <summary>Shares numbered tasks among the threads that the options allow.</summary>
internal static class Tasks
{
    /// <summary>
    /// A short list is cut into this many batches for each thread, so that they finish together. Tuned.
    /// </summary>
    private const int BatchesPerThread = 32;

    /// <summary>Progress is reported in steps of at least this much, since a report may allocate.</summary>
    private const double ProgressStep = 0.005;

    public static int Threads(WkbOptions options) => options.MaxDegreeOfParallelism > 0
        ? Math.Min(options.MaxDegreeOfParallelism, Environment.ProcessorCount)
        : Environment.ProcessorCount;

    /// <summary>Runs each task once. If some throw, the exception is that of the first, as on one thread.</summary>
    public static void Run(int tasks, WkbOptions options, Action<int> run)
    {
        int threads = Math.Min(Threads(options), tasks);
        if (threads > 1)
        {
            RunInParallel(tasks, threads, run, options.CancellationToken);
            return;
        }

        for (int task = 0; task < tasks; task++)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            run(task);
        }
    }

    /// <summary>Covers a list with batches, reports the progress, and returns the largest of their results.</summary>
    /// <param name="count">The length of the list.</param>
    /// <param name="smallest">The least length of a batch, but for the last.</param>
    /// <param name="largest">The greatest.</param>
    /// <param name="options">The caller's options.</param>
    /// <param name="run">Takes the first index and the length of a batch.</param>
    public static double Batches(int count, int smallest, int largest, WkbOptions options, Func<int, int, double> run)
    {
        int batch = Math.Clamp(count / (BatchesPerThread * Threads(options)), smallest, largest), done = 0;
        double worst = 0, reported = 0;
        var gate = new Lock();
        Run((int)(((long)count + batch - 1) / batch), options, task =>
        {
            int first = task * batch, length = Math.Min(batch, count - first);
            double result = run(first, length);
            lock (gate)
            {
                worst = Math.Max(worst, result);
                done += length;
                if (done < count && (double)done / count >= reported + ProgressStep)
                {
                    reported = (double)done / count;
                    options.Progress?.Report(reported);
                }
            }
        });
        options.Progress?.Report(1);
        return worst;
    }

    private static void RunInParallel(int tasks, int threads, Action<int> run, CancellationToken cancellation)
    {
        var gate = new Lock();
        Exception? failure = null;
        int taken = -1, failedTask = int.MaxValue;
        Parallel.For(0, threads, new ParallelOptions { MaxDegreeOfParallelism = threads }, _ =>
        {
            int task = 0;
            try
            {
                while (Volatile.Read(ref failure) is null && (task = Interlocked.Increment(ref taken)) < tasks)
                {
                    cancellation.ThrowIfCancellationRequested();
                    run(task);
                }
            }
            catch (Exception exception)
            {
                lock (gate)
                {
                    if (task < failedTask)
                    {
                        (failedTask, failure) = (task, exception);
                    }
                }
            }
        });
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }
}
