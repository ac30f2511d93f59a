using System.Globalization;
using System.Numerics;

namespace Wkb.Sampled;

/// <summary>The checked arguments of a call of FromFunction, with which each of its functions is fitted.</summary>
internal readonly struct FitRequest
{
    /// <summary>
    /// Advice leaves this much room above the noise that was measured, which differs from run to run.
    /// </summary>
    private const double Margin = 2;

    /// <summary>Tuned: advice that fails is raised by at least this factor, and tried at most so many times.</summary>
    private const int Escalation = 5, MostTrials = 6;

    /// <summary>The least level that is tried. Each failure takes a second, so there must be few below 1e-12.</summary>
    private const double Faintest = 1e-17;

    private readonly SampledRange _range;
    private readonly CheckGrid _grid;
    private readonly double[] _breaks;
    private readonly double _noise;

    public FitRequest(double from, double to, ReadOnlySpan<double> breaks, double noise, double? resolution)
    {
        Arguments.Problem(1, from, to);
        if (Math.Abs(to - from) < FunctionSampler.Tiny)
        {
            throw new ArgumentException("to must differ from from: an empty range cannot be sampled.", nameof(to));
        }

        if (noise is not (>= 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(noise), noise, "noise is a fraction of the function's largest size, from 0 to below 1.");
        }

        _range = new(Math.Min(from, to), Math.Max(from, to));
        _grid = new(_range, resolution);
        _breaks = Sorted(breaks, _range);
        _noise = noise;
    }

    /// <summary>A fit for each function that is there.</summary>
    /// <exception cref="WkbException">One has a pole, is undefined on a stretch, or is too noisy.</exception>
    public SampledFunction?[] Fit(params ReadOnlySpan<UserFunction> functions)
    {
        try
        {
            return Fit(functions, _noise);
        }
        catch (NoiseException failure)
        {
            return Retry(functions, failure);
        }
    }

    private static double[] Sorted(ReadOnlySpan<double> breaks, SampledRange range)
    {
        double[] sorted = breaks.ToArray();
        for (int i = 0; i < sorted.Length; i++)
        {
            try
            {
                sorted[i] = range.Within(sorted[i]);
            }
            catch (ArgumentOutOfRangeException)
            {
                string message =
                    InvariantText.Of($"breaks has {breaks[i]} at index {i}, outside the range {range}. Leave it out.");
                throw new ArgumentOutOfRangeException(nameof(breaks), breaks[i], message);
            }
        }

        Array.Sort(sorted);
        return sorted;
    }

    private static double ToOneDigit(double level) =>
        double.Parse(level.ToString("0e0", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>
    /// The fits at the least level of noise that works, if that is always accepted. A higher level is named in a
    /// refusal, but only once it has been tried, since the noise may be larger further on.
    /// </summary>
    private SampledFunction?[] Retry(ReadOnlySpan<UserFunction> functions, NoiseException failure)
    {
        const double Accepted = FunctionFit.OrdinaryNoise;
        double level = ToOneDigit(Margin * Math.Max(failure.Share, _noise));
        for (int trial = 0; trial < MostTrials && level < 1; trial += level > Accepted ? 1 : 0)
        {
            level = Math.Max(level, Faintest);
            try
            {
                SampledFunction?[] fits = Fit(functions, level);
                return level <= Accepted ? fits : throw failure.Advice(level);
            }
            catch (NoiseException next)
            {
                double raised = ToOneDigit(Math.Max(Margin * next.Share, Escalation * level));
                failure = level <= Accepted ? next : failure;
                level = level < Accepted && next.Share < Accepted ? Math.Min(raised, Accepted) : raised;
            }
        }

        throw failure.Refusal();
    }

    private SampledFunction?[] Fit(ReadOnlySpan<UserFunction> functions, double noise)
    {
        var fits = new SampledFunction?[functions.Length];
        for (int i = 0; i < fits.Length; i++)
        {
            UserFunction function = functions[i];
            fits[i] = function.Function switch
            {
                null => null,
                Func<double, Complex> => new(FitPart(function, false, noise), FitPart(function, true, noise)),
                _ => new(FitPart(function, false, noise)),
            };
        }

        return fits;
    }

    private PiecewisePolynomial FitPart(UserFunction function, bool imaginary, double noise)
    {
        var sampler = new FunctionSampler(function, imaginary, _range);
        PiecewisePolynomial pieces = new FunctionFit(sampler, _grid, noise).Run(_breaks);
        if (function.KeepsSign && !sampler.SawNegative)
        {
            PolynomialExtremes.LiftAboveZero(pieces);
        }

        return pieces;
    }
}
