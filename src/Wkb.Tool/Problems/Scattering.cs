using System.Numerics;
using Wkb.Tool.Output;

namespace Wkb.Tool.Problems;

/// <summary>What a potential does to waves of many energies.</summary>
internal sealed class Scattering
{
    /// <summary>An ln R that r gives less well is worth the milliseconds of a path in the complex plane.</summary>
    private const double FaintError = 1e-8;

    private readonly Problem<IWkbPotential> _problem;
    private readonly WkbDevice _device;
    private readonly WkbOptions _options;
    private readonly double[] _energies;

    /// <summary>A bound on the absolute error of each r.</summary>
    private readonly double _amplitudeError;

    public Scattering(Problem<IWkbPotential> problem, double[] energies, WkbOptions options, ProgressBar progress)
    {
        (_problem, _energies, _options) = (problem, energies, options with { Progress = null });
        progress.Begin("Transmission");
        _device = new WkbDevice(problem.Equation, problem.Epsilon, problem.From, problem.To, options);
        Transmission = new double[energies.Length];
        Estimate = _device.Transmission(energies, Transmission);

        // R is not 1 − T: that loses the digits of a weak reflection, and a complex potential absorbs.
        progress.Begin("Reflection");
        (Transmitted, Reflected) = (new Complex[energies.Length], new Complex[energies.Length]);
        _amplitudeError = _device.Amplitudes(energies, Transmitted, Reflected);
        Estimate = Math.Max(Estimate, 2 * _amplitudeError);
        Reflection = Array.ConvertAll(Reflected, r => (r.Real * r.Real) + (r.Imaginary * r.Imaginary));
    }

    public double[] Transmission { get; }

    public double[] Reflection { get; }

    public Complex[] Transmitted { get; }

    public Complex[] Reflected { get; }

    /// <summary>A bound on the absolute errors of ln T and of R, in all that has been asked for so far.</summary>
    public double Estimate { get; private set; }

    /// <summary>An R below this may be 0.</summary>
    public double ReflectionNoise => _amplitudeError * _amplitudeError;

    /// <summary>At how many energies no wave can enter.</summary>
    public int Closed => Enumerable.Range(0, _energies.Length).Count(IsClosed);

    /// <summary>ln T. Where T underflows it takes a solve of its own.</summary>
    public double[] LogTransmission => field ??=
    [
        .. Enumerable.Range(0, _energies.Length).Select(i => IsTiny(i) ? Solved(i) : Math.Log(Transmission[i])),
    ];

    /// <summary>ln R, and a bound on its absolute error, which is infinite if some R may be 0.</summary>
    public (double[] Values, double Estimate) LogReflection(ProgressBar progress)
    {
        double Error(int i) =>
            IsClosed(i) ? 0 : 2 * _amplitudeError / Math.Max(0, Reflected[i].Magnitude - _amplitudeError);
        double[] values = Array.ConvertAll(Reflected, r => 2 * Math.Log(r.Magnitude));
        ILookup<bool, int> isFaint = Enumerable.Range(0, _energies.Length).ToLookup(i => Error(i) > FaintError);
        double[] faint = [.. isFaint[true].Select(i => _energies[i])];
        progress.Begin("Faint reflections");
        double estimate = faint.Length > 0 ? _device.LogReflection(faint, faint) : 0;
        foreach ((int i, double value) in isFaint[true].Zip(faint))
        {
            values[i] = value;
        }

        estimate = isFaint[false].Select(Error).Append(estimate).Max();
        return (values, estimate < double.MaxValue ? estimate : double.PositiveInfinity);
    }

    /// <summary>At how many energies T is too small for a double, and not 0 because the far lead is closed.</summary>
    /// <param name="hasThreshold">Whether one energy parts those at which that lead is closed from the others.</param>
    public int CountUnderflows(bool hasThreshold)
    {
        int[] tiny = [.. Enumerable.Range(0, _energies.Length).Where(IsTiny).OrderBy(i => _energies[i])];
        if (!hasThreshold)
        {
            return tiny.Count(i => double.IsFinite(LogTransmission[i]));
        }

        // Bisection finds the first energy above the threshold.
        (int closed, int open) = (0, tiny.Length);
        while (closed < open)
        {
            int middle = (closed + open) / 2;
            if (double.IsFinite(Scatter(tiny[middle]).LogTransmission))
            {
                open = middle;
            }
            else
            {
                closed = middle + 1;
            }
        }

        return tiny.Length - open;
    }

    private bool IsClosed(int i) => Transmitted[i] == 0 && Reflected[i] == 0;

    private bool IsTiny(int i) => Transmission[i] < Doubles.LeastNormal && !IsClosed(i);

    private WkbScatteringState Scatter(int i) =>
        _problem.Equation.Scatter(_problem.Epsilon, _problem.From, _problem.To, _energies[i], _options);

    private double Solved(int i)
    {
        WkbScatteringState state = Scatter(i);
        Estimate = Math.Max(Estimate, state.ErrorEstimate);
        return state.LogTransmission;
    }
}
