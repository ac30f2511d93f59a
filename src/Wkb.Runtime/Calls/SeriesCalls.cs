using System.ComponentModel;
using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Series;

namespace Wkb.CompilerServices;

/// <summary>What the generated <c>Series</c> method calls.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SeriesCalls
{
    /// <summary>One break is enough to refuse. The search may find this many, so that it can name the first.</summary>
    private const int MostBreaks = 1000;

    /// <summary>The terms of the WKB series on one interval.</summary>
    public static WkbSeries<T> Series<TKernel, T>(
        TKernel kernel,
        T from,
        T to,
        int degree,
        int maxOrder,
        WkbDifferentiation differentiation = WkbDifferentiation.Exact)
        where TKernel : struct, IKernel
        where T : struct, INumber<T>
    {
        if (typeof(T) != typeof(double) && typeof(T) != typeof(DoubleDouble))
        {
            throw new ArgumentException(
                $"T must be double or DoubleDouble, not {typeof(T).Name}. Name it, as in Series<double>(...).",
                nameof(from));
        }

        RequireRange(degree, 1, Smoothness.MaxDegree);
        RequireRange(maxOrder, 0, SeriesTable.LargestOrder);
        if (differentiation is not (WkbDifferentiation.Exact or WkbDifferentiation.ChebyshevMatrix))
        {
            throw new ArgumentOutOfRangeException(
                nameof(differentiation), differentiation, "differentiation must be Exact or ChebyshevMatrix.");
        }

        var grid = new SeriesGrid(Precision.Finite(from), Precision.Finite(to), degree);
        if (!double.IsNormal(grid.Length))
        {
            throw new ArgumentException("to must differ from from, by a length that a double can hold.", nameof(to));
        }

        if (kernel.IsComplex || kernel.IsDamped)
        {
            throw new WkbException(
                WkbFailure.Unsupported,
                $"The equation is {(kernel.IsComplex ? "complex" : "damped")}, at x = {grid.From.High:G6} as "
                + $"elsewhere, and Series takes only a real a(x) without damping. Use Solve.",
                grid.From.High);
        }

        SelectOnlyPiece(ref DataChecks.On(ref kernel, grid.Left, grid.Right, null), grid);
        ISeriesFormula formula = typeof(T) == typeof(double)
            ? new SeriesFormula<TKernel, Scalar>(kernel)
            : new SeriesFormula<TKernel, Wide<Scalar>>(kernel);
        return new WkbSeries<T>(new SeriesTable(formula, grid, maxOrder, differentiation));
    }

    private static void SelectOnlyPiece<TKernel>(ref TKernel kernel, SeriesGrid grid)
        where TKernel : struct, IKernel
    {
        // An end that was meant to lie on a break may miss it by a rounding.
        double slack = Math.Min(grid.Slack, grid.Length / 4);
        List<Break> breaks = [];
        (double left, double right) = (grid.Left + slack, grid.Right - slack);
        if (Breaks.TryFind(ref kernel, left, right, breaks, MostBreaks, CancellationToken.None) is { } failure)
        {
            breaks = failure.Kind == WkbFailure.NotFinite ? throw failure : [new(failure.X)];
        }

        if (breaks is [var first, ..])
        {
            throw new WkbException(
                WkbFailure.NotSmooth,
                $"a(x) changes from one piece to another at x = {first.X:G6}. {Smoothness.Advice}",
                first.X);
        }

        kernel.SelectPiece(Breaks.Inside(grid.Left, grid.Right));
    }

    private static void RequireRange(
        int value, int least, int most, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (value < least || value > most)
        {
            throw new ArgumentOutOfRangeException(name, value, $"{name} must lie between {least} and {most}.");
        }
    }
}
