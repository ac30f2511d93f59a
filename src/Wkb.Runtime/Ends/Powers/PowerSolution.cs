using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>A solution between a regular singular point and the point where the solver takes over.</summary>
/// <param name="Way">The way to the end.</param>
/// <param name="Ratio">Where on it the solver takes over.</param>
/// <param name="Principal">The series with the larger exponent.</param>
/// <param name="Weight">Its factor.</param>
/// <param name="Other">The series with the exponent 0, if a Neumann or Robin condition adds it.</param>
internal sealed record PowerSolution(
    Approach Way, double Ratio, PowerSeries Principal, Complex Weight, PowerSeries? Other)
{
    /// <summary>At the end itself, y' is taken this much nearer to it than the solver starts.</summary>
    private const double Nearest = 1e-100;

    /// <summary>The relative error of y here, beyond that where the solver takes over.</summary>
    public double Error { get; init; }

    /// <summary>The error of ln(y/sᵉˣᵖᵒⁿᵉⁿᵗ) at the end itself. It is infinite if that has no limit.</summary>
    public double ScaleError { get; init; }

    public State At(double x)
    {
        double share = Ratio / Way.Ratio(x);
        bool atEnd = share == 0;
        share = atEnd ? Nearest : share;
        double tau = Principal.Root == 1 ? share : Math.Sqrt(share);
        Complex exponent = Principal.Exponent * Math.Log(share);
        double whole = Other is null ? Math.Round(exponent.Real) : 0;
        Complex power = Weight * (Principal.Exponent.Imaginary == 0 && Math.Abs(exponent.Real) < 700
            ? Math.Pow(share, Principal.Exponent.Real) * Math.Exp(-whole)
            : Complex.Exp(exponent - whole));
        (Complex value, Complex slope) = Principal.Sum(tau);
        (Complex otherValue, Complex otherSlope) = Other?.Sum(tau) ?? default;
        value = (atEnd && Principal.Exponent.Real > 0 ? 0 : power * value) + otherValue;
        slope = (power * slope) + otherSlope;

        // dy/dx is θy/(x − pole), or −θy/x.
        double offset = Way.Offset(Ratio);
        slope = Way.IsInfinite ? -slope * share / offset : slope / share / offset;
        return new() { Value = value.ToScalar(), Derivative = slope.ToScalar(), LogScale = whole };
    }
}
