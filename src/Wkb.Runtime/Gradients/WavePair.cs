using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// Two solutions at a point, and the weight of their product. Only the product of the three has a meaning.
/// </summary>
internal record struct PairValue(Complex Weight, Complex U, Complex USlope, Complex V, Complex VSlope)
{
    /// <summary>The product of their envelopes, to within a factor of 2.</summary>
    public readonly double RoughEnvelope(double k)
    {
        static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);
        return (Size(U) + (Size(USlope) / k)) * (Size(V) + (Size(VSlope) / k));
    }

    /// <summary>|weight| times the product of their envelopes, at a wavenumber.</summary>
    public readonly double Envelope(double k) =>
        Weight.Magnitude * (U.Magnitude + (USlope.Magnitude / k)) * (V.Magnitude + (VSlope.Magnitude / k));
}

/// <summary>Two solutions u and v of one equation at one energy, for Green's identity.</summary>
/// <param name="first">u.</param>
/// <param name="second">v, or null for u itself.</param>
internal sealed class WavePair(JoinedSolution first, JoinedSolution? second = null)
{
    /// <summary>Within this many e-folds of 1, a product of two solutions and a formula stays in range.</summary>
    private const double PlainLog = 150;

    private bool? _isScaled;

    public JoinedSolution First => first;

    /// <summary>The one of the two whose panels give the cells.</summary>
    public JoinedSolution Panels
    {
        get => field ?? first;
        init;
    }

    /// <summary>Whether v is the conjugate of u, as for a Bloch state.</summary>
    public bool Conjugates { get; init; }

    /// <summary>Whether their products are known to be real.</summary>
    public bool IsReal { get; init; }

    /// <summary>The least envelope to which their errors are relative.</summary>
    public double Floor { get; init; }

    /// <summary>The largest wavenumber on the panels of u, where the cells go on from them towards a pole.</summary>
    public double MostWavenumber { get; init; } = double.PositiveInfinity;

    /// <summary>That pole. Beside it both go as powers, whatever a is.</summary>
    public double Pole { get; init; } = double.PositiveInfinity;

    /// <summary>2∫γ, the logarithm of the weight, where there is damping but no p.</summary>
    public DampingIntegral? Damping { get; init; }

    /// <summary>The relative error of the product.</summary>
    public double Estimate => first.Estimate + (second ?? first).Estimate + (Damping?.Error ?? 0);

    /// <summary>Whether either may leave the range of doubles where their product does not.</summary>
    private bool IsScaled =>
        _isScaled ??= Damping is not null || (second is not null && (Spans(first) || Spans(second)));

    /// <summary>The values at some points, with the weight apart from p.</summary>
    public void Fill(ReadOnlySpan<double> xs, Span<PairValue> values, Span<Complex> logs)
    {
        if (IsScaled)
        {
            for (int j = 0; j < xs.Length; j++)
            {
                (State u, State v) = (Scaled(first, xs[j]), Scaled(second ?? first, xs[j]));
                values[j] = new(
                    1, u.Value.ToComplex(), u.Derivative.ToComplex(), v.Value.ToComplex(), v.Derivative.ToComplex());
                logs[j] = u.LogScale + v.LogScale + (Damping?.At(xs[j]) ?? 0);
            }

            return;
        }

        Span<Complex> room = stackalloc Complex[4 * xs.Length];
        Span<Complex> us = room[..xs.Length], uSlopes = room.Slice(xs.Length, xs.Length), vs = us, vSlopes = uSlopes;
        first.Fill(xs, us, uSlopes);
        if (second is not null)
        {
            vs = room.Slice(2 * xs.Length, xs.Length);
            vSlopes = room[(3 * xs.Length)..];
            second.Fill(xs, vs, vSlopes);
        }

        logs[..xs.Length].Clear();
        for (int j = 0; j < xs.Length; j++)
        {
            values[j] = Conjugates
                ? new(1, us[j], uSlopes[j], Complex.Conjugate(vs[j]), Complex.Conjugate(vSlopes[j]))
                : new(1, us[j], uSlopes[j], vs[j], vSlopes[j]);
        }
    }

    /// <summary>The values at one point, where p is known.</summary>
    public PairValue At(double x, in StiffnessValue p)
    {
        (PairValue value, Complex log) = (default, 0);
        Fill([x], new(ref value), new(ref log));
        return value with { Weight = Weight(p.Factor.Narrow(), p.Exponent.Narrow() + log) };
    }

    /// <summary>The same with the p of the chosen piece.</summary>
    public PairValue At(double x, FormulaDerivatives formula) =>
        At(x, formula.HasStiffness ? formula.Side(new(x)).Stiffness : StiffnessValue.One);

    public static Complex Weight(Complex factor, Complex log) =>
        log == 0 ? factor : log.Imaginary == 0 ? factor * Math.Exp(log.Real) : factor * Complex.Exp(log);

    private static State Scaled(JoinedSolution solution, double x) => solution.SegmentAt(x).Wave.Scaled(x);

    private static bool Spans(JoinedSolution solution)
    {
        foreach (ref Panel panel in solution.Segments[0].Wave.Mesh.Panels)
        {
            if (Math.Abs(panel.Start.LogScale) + panel.Growth > PlainLog)
            {
                return true;
            }
        }

        return false;
    }
}
