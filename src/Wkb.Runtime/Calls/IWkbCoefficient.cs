using System.Numerics;

namespace Wkb;

/// <summary>The equation ε²(y'' + 2γ(x)y') + a(x)y = 0, for code that takes any coefficient.</summary>
/// <remarks>
/// The generator and this library implement it. Later releases may add members, with default implementations.
/// </remarks>
public interface IWkbCoefficient
{
    /// <summary>a(x).</summary>
    Complex At(double x);

    /// <summary>Solves the initial value problem.</summary>
    /// <param name="epsilon">ε, positive.</param>
    /// <param name="from">Where the initial values hold.</param>
    /// <param name="to">The other end of the interval, above or below <paramref name="from"/>.</param>
    /// <param name="value">y at <paramref name="from"/>.</param>
    /// <param name="derivative">y' at <paramref name="from"/>, with no factor ε.</param>
    /// <param name="options">A tolerance, a limit on panels, a cancellation token.</param>
    /// <exception cref="ArgumentException">An argument is not finite, or ε is not positive.</exception>
    /// <exception cref="WkbException">
    /// The interval holds a pole or a NaN, the tolerance is out of reach, or the panels are too many.
    /// </exception>
    WkbSolution Solve(
        double epsilon, double from, double to, Complex value, Complex derivative, WkbOptions? options = null);

    /// <summary>Solves for the solution that a start names.</summary>
    /// <param name="epsilon">ε, positive.</param>
    /// <param name="from">Where the start holds. For <see cref="WkbStart.Regular"/> it may lie on a pole.</param>
    /// <param name="to">The other end of the interval, above or below <paramref name="from"/>.</param>
    /// <param name="start">Which solution.</param>
    /// <param name="options">A tolerance, a limit on panels, a cancellation token.</param>
    /// <exception cref="ArgumentException">An argument is not finite, or ε is not positive.</exception>
    /// <exception cref="WkbException">
    /// There is no such solution at <paramref name="from"/>, or the solve fails.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    WkbSolution Solve(double epsilon, double from, double to, WkbStart start, WkbOptions? options = null) =>
        throw new NotSupportedException(
            "This coefficient does not come from Wkb, and solves only from a value and a derivative.");

    /// <summary>The WKB series on one interval where a is smooth and positive, term by term.</summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="DoubleDouble"/>.</typeparam>
    /// <param name="from">Where each S_n is zero.</param>
    /// <param name="to">The other end of the interval.</param>
    /// <param name="degree">The degree of the Chebyshev series.</param>
    /// <param name="maxOrder">The highest order of truncation that will be asked for.</param>
    /// <param name="differentiation">How the recurrence takes its derivatives.</param>
    WkbSeries<T> Series<T>(
        T from, T to, int degree, int maxOrder, WkbDifferentiation differentiation = WkbDifferentiation.Exact)
        where T : struct, INumber<T>;
}
