using System.Numerics;
using Wkb.Quantum;

namespace Wkb;

/// <summary>Integrals of many states at once.</summary>
public static class WkbIntegrals
{
    /// <summary>
    /// ∫ψ*·f·φ·w for every ψ of one list and φ of another, where their intervals overlap. The weight is that of ψ. If
    /// its formulas name the energy, the product is that of <see cref="WkbBoundState.MatrixElement"/>.
    /// </summary>
    /// <param name="left">The states ψ, which are conjugated.</param>
    /// <param name="right">The states φ. They may belong to other potentials.</param>
    /// <param name="f">f(x), as a formula, a table or a fit. It may be complex, and may have breaks and deltas.</param>
    /// <param name="results">Receives the integrals, in one row for each state of <paramref name="left"/>.</param>
    /// <param name="options">A bound on the absolute error as the tolerance, progress, a cancellation token.</param>
    /// <returns>A bound on the absolute error of every integral.</returns>
    /// <exception cref="ArgumentException">
    /// A state is null, <paramref name="results"/> is too short, or f is damped or does not come from this library.
    /// </exception>
    /// <exception cref="WkbException">
    /// f is not finite, an integral does not converge, or the tolerance is out of reach.
    /// </exception>
    public static double MatrixElements(
        IReadOnlyList<IWkbState> left,
        IReadOnlyList<IWkbState> right,
        IWkbCoefficient f,
        Span<Complex> results,
        WkbOptions? options = null)
    {
        (IWkbState[] rows, IWkbState[] columns) = (Checked(left), Checked(right));
        ArgumentNullException.ThrowIfNull(f);
        long count = (long)rows.Length * columns.Length;
        if (results.Length < count)
        {
            throw new ArgumentException(
                $"results has room for {results.Length} numbers, but there are {rows.Length} × {columns.Length} pairs.",
                nameof(results));
        }

        options ??= WkbOptions.Default;
        options.CancellationToken.ThrowIfCancellationRequested();
        double error = count == 0 ? 0 : ElementTable.Fill(rows, columns, f, results[..(int)count], options);
        return !(error > options.Tolerance) ? error : throw new WkbException(
            WkbFailure.ToleranceOutOfReach,
            $"The tolerance {options.Tolerance} is out of reach: the error of an integral may reach {error:G2}. "
            + $"Loosen it, or find the states with a tighter one.",
            double.NaN);
    }

    private static IWkbState[] Checked(
        IReadOnlyList<IWkbState> states, [CallerArgumentExpression(nameof(states))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(states, name);
        IWkbState[] copy = [.. states];
        int missing = Array.IndexOf(copy, null);
        return missing < 0 ? copy : throw new ArgumentException($"{name}[{missing}] is null.", name);
    }
}
