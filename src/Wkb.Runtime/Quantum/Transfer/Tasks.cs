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

    /// <summary>How often the calling thread spins or yields before it sleeps. Tuned.</summary>
    private const int Spins = 200;

    public static int Threads(WkbOptions options) => options.MaxDegreeOfParallelism > 0
        ? Math.Min(options.MaxDegreeOfParallelism, Environment.ProcessorCount)
        : Environment.ProcessorCount;

    /// <summary>Runs each task once. If some throw, the exception is that of the first, as on one thread.</summary>
    public static void Run(int tasks, WkbOptions options, Action<int> run)
    {
        int threads = Math.Min(Threads(options), tasks);
        if (threads > 1)
        {
            new Crew(tasks, run, options.CancellationToken).Run(threads);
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

    /// <summary>
    /// The calling thread works too, and waits only for helpers that have begun. One that a busy pool starts late
    /// finds nothing left.
    /// </summary>
    private sealed class Crew(int tasks, Action<int> run, CancellationToken cancellation)
    {
        private readonly object _gate = new();
        private int _taken;
        private int _running;
        private (int Task, Exception Cause)? _failure;

        public void Run(int threads)
        {
            for (int helper = 1; helper < threads; helper++)
            {
                ThreadPool.QueueUserWorkItem(static crew => crew.Work(), this, preferLocal: false);
            }

            Work();

            // A task is short, so spinning for the last one costs less than to sleep and be woken.
            for (var spin = default(SpinWait); Volatile.Read(ref _running) > 0 && spin.Count < Spins;)
            {
                spin.SpinOnce(sleep1Threshold: -1);
            }

            lock (_gate)
            {
                while (_running > 0)
                {
                    Monitor.Wait(_gate);
                }
            }

            if (_failure is var (_, cause))
            {
                ExceptionDispatchInfo.Throw(cause);
            }
        }

        private void Work()
        {
            while (Take() is { } task)
            {
                Exception? failure = null;
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    run(task);
                }
                catch (Exception exception)
                {
                    failure = exception;
                }

                Finish(task, failure);
            }
        }

        private int? Take()
        {
            lock (_gate)
            {
                if (_failure is not null || _taken == tasks)
                {
                    return null;
                }

                _running++;
                return _taken++;
            }
        }

        private void Finish(int task, Exception? failure)
        {
            lock (_gate)
            {
                if (failure is not null && !(_failure?.Task < task))
                {
                    _failure = (task, failure);
                }

                _running--;
                Monitor.Pulse(_gate);
            }
        }
    }

    /// <summary>Does work of about a solve or more for each index, and returns the largest estimate.</summary>
    public static double Each(int count, WkbOptions options, Func<int, double> run)
    {
        // That many are about a millisecond of work, beside which sharing them out costs nothing.
        const int LargestBatch = 16;
        return Batches(count, 1, LargestBatch, options, (first, length) => Enumerable.Range(first, length).Max(run));
    }
}
