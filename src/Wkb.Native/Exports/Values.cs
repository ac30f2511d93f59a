namespace Wkb.Native;

/// <summary>Whatever is a function of x, at many points.</summary>
internal static unsafe class Values
{
    private delegate void Evaluator<T>(ReadOnlySpan<double> xs, Span<T> values, Span<T> derivatives);

    [UnmanagedCallersOnly(EntryPoint = "wkb_evaluate")]
    public static Status Evaluate(
        ulong handle, double* xs, nuint count, Complex* values, Complex* derivatives, nuint capacity) => Entry.Run(() =>
        Run(
            Handles.Get<object>(handle) switch
            {
                WkbSolution solution => solution.Evaluate,
                WkbBlochState state => state.Evaluate,
                WkbMode mode => mode.Evaluate,
                WkbContinuumState state => state.Evaluate,
                WkbScatteringState state => state.Evaluate,
                IWkbPotential potential => WithoutDerivative(potential.At),
                IWkbCoefficient coefficient => WithoutDerivative(coefficient.At),
                _ => throw Handles.WrongKind(nameof(handle)),
            },
            Memory.In(xs, count),
            Memory.Optional(values, capacity, count),
            Memory.Optional(derivatives, capacity, count)));

    [UnmanagedCallersOnly(EntryPoint = "wkb_evaluate_real")]
    public static Status EvaluateReal(
        ulong handle, double* xs, nuint count, double* values, double* derivatives, nuint capacity) => Entry.Run(() =>
        Run(
            Handles.Get<object>(handle) switch
            {
                WkbBoundState state => state.Evaluate,
                WkbFunction function => WithoutDerivative(function.At),
                _ => throw Handles.WrongKind(nameof(handle)),
            },
            Memory.In(xs, count),
            Memory.Optional(values, capacity, count),
            Memory.Optional(derivatives, capacity, count)));

    [UnmanagedCallersOnly(EntryPoint = "wkb_green_evaluate")]
    public static Status EvaluateGreen(
        ulong green, double* xs, double* ys, nuint count, Complex* values, Complex* derivatives, nuint capacity) =>
        Entry.Run(() =>
        {
            WkbGreenFunction function = Handles.Get<WkbGreenFunction>(green);
            Span<double> points = Memory.In(xs, count), sources = Memory.In(ys, count);
            Span<Complex> results = Memory.Optional(values, capacity, count);
            Span<Complex> slopes = Memory.Optional(derivatives, capacity, count);
            for (int first = 0, end; first < points.Length; first = end)
            {
                // Points that share a source go through the lanes together.
                double y = sources[first];
                int length = sources[first..].IndexOfAnyExcept(y);
                end = length < 0 ? points.Length : first + length;
                Run(
                    (at, g, derivative) => function.Evaluate(at, y, g, derivative),
                    points[first..end],
                    results.IsEmpty ? [] : results[first..end],
                    slopes.IsEmpty ? [] : slopes[first..end]);
            }
        });

    /// <summary>One value for each point, unless <paramref name="results"/> is empty.</summary>
    public static void Fill<T>(ReadOnlySpan<double> xs, Span<T> results, Func<double, T> function)
    {
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = double.IsNaN(xs[i])
                ? throw new ArgumentException($"Entry {i} is NaN.", nameof(xs))
                : function(xs[i]);
        }
    }

    private static void Run<T>(Evaluator<T> evaluate, ReadOnlySpan<double> xs, Span<T> values, Span<T> derivatives) =>
        evaluate(xs, values.IsEmpty ? new T[xs.Length] : values, derivatives);

    private static Evaluator<T> WithoutDerivative<T>(Func<double, T> function) => (xs, values, derivatives) =>
    {
        if (!derivatives.IsEmpty)
        {
            throw new ArgumentException("Only solutions and states have derivatives.", nameof(derivatives));
        }

        Fill(xs, values, function);
    };
}
