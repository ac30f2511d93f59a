using System.Numerics;
using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>Initial value problems at a list of energies.</summary>
/// <param name="device">The equation and its interval, which is finite.</param>
/// <param name="start">The start, or null if it is in the results.</param>
/// <param name="energies">The list.</param>
/// <param name="count">Its length.</param>
/// <param name="values">Where y goes.</param>
/// <param name="slopes">Where y' goes.</param>
internal sealed unsafe class InitialValueSweep(
    Device device, WkbStart? start, double* energies, int count, Complex* values, Complex* slopes)
    : EnergyList(device.Options, energies, count, default)
{
    /// <summary>
    /// A start's own error cannot be mended by a solve. So a result is kept if its estimate is within this many of
    /// those, which allows for the ellipse that holds both. Tuned.
    /// </summary>
    private const double StartGain = 16;

    /// <summary>The rounding of the factor that puts the scale back.</summary>
    private const double Roundings = 4;

    private readonly Domain _domain = device.Domain;
    private PureWaves? _waves;
    private LocalWavenumber _end;

    /// <summary>Fills the results, and returns the largest estimate.</summary>
    public double Run() => Run(default);

    protected override StretchSolver? Prepare(int count, double lowest, double highest)
    {
        // Next to a pole each energy has a launch of its own.
        if (!device.IsPlain || _domain.From == _domain.To
            || (start == WkbStart.Regular && _domain.Way(atTo: false, Options.CancellationToken) is not null))
        {
            return null;
        }

        var solver = new StretchSolver(_domain, Options);
        _waves = start == WkbStart.Wave ? new(solver, EnergyWindow.Covering(lowest, highest), count) : null;
        _end = LocalWavenumber.AtEnd(solver);
        return solver;
    }

    protected override void Clear(int place) => values[place] = slopes[place] = 0;

    protected override double SolveEach(ReadOnlySpan<double> energies, ReadOnlySpan<int> places)
    {
        double worst = 0;
        for (int i = 0; i < energies.Length; i++)
        {
            int place = places[i];
            WkbSolution solution = start is { } named
                ? NamedStart.Solve(_domain.Equation, energies[i], _domain.From, _domain.To, named, Options)
                : Solve(energies[i], values[place], slopes[place]);
            (values[place], slopes[place]) = (solution.Value(_domain.To), solution.Derivative(_domain.To));
            worst = Math.Max(worst, solution.ErrorEstimate);
        }

        return worst;
    }

    protected override int Tabulated(TransferTable table, Span<double> pending, Span<int> places, ref double worst)
    {
        Span<Passage> passages = stackalloc Passage[Lanes.MaxCount];
        (double limit, int left) = (Limit(table), 0);
        for (int first = 0; first < pending.Length; first += passages.Length)
        {
            Span<Passage> some = passages[..Math.Min(passages.Length, pending.Length - first)];
            for (int j = 0; j < some.Length; j++)
            {
                int place = places[first + j];
                some[j] = start == WkbStart.Regular
                    ? new(pending[first + j], 0, _domain.Direction)
                    : new(pending[first + j], values[place], slopes[place]);
            }

            _waves?.Start(some);
            Cross(table, some);
            for (int j = 0; j < some.Length; j++)
            {
                ref Passage found = ref some[j];
                int place = places[first + j];
                if (found.Estimate <= limit + (Options.Tolerance is null ? StartGain * found.SlopeError : 0)
                    || Keeps(table, found.Energy, found.Estimate))
                {
                    (values[place], slopes[place]) = (found.Value, found.Slope);
                    worst = double.MaxNative(worst, found.Estimate);
                }
                else
                {
                    (pending[left], places[left]) = (found.Energy, place);
                    left++;
                }
            }
        }

        return left;
    }

    private WkbSolution Solve(double energy, Complex value, Complex slope)
    {
        using var trajectory = new Trajectory(_domain.Equation, _domain.From, _domain.To, _domain.CoreBreaks, Options);
        return trajectory.Keep(trajectory.Solve(energy, value, slope, Options.Tolerance).Estimate);
    }

    private void Cross(TransferTable table, Span<Passage> passages)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Cross<Lanes512>(table, passages);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Cross<Lanes256>(table, passages);
        }
        else
        {
            Cross<Lanes128>(table, passages);
        }
    }

    private void Cross<TLanes>(TransferTable table, Span<Passage> passages)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        for (int first = 0; first < passages.Length; first += TLanes.Count)
        {
            Span<Passage> some = passages.Slice(first, Math.Min(TLanes.Count, passages.Length - first));
            if (table.IsComplex)
            {
                Cross<Complex<TLanes>, TLanes>(table, some);
            }
            else
            {
                Cross<TLanes, TLanes>(table, some);
            }
        }
    }

    /// <summary>Replaces each start by the solution at the end.</summary>
    [MethodImpl(NoInlining)]
    private void Cross<T, TLanes>(TransferTable table, Span<Passage> passages)
        where T : unmanaged, IField<T, TLanes>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        byte* space = stackalloc byte[
            (EnergyNodes.Most * sizeof(TLanes)) + sizeof(TabulatedWave<T, TLanes>) + (Lanes.MaxCount * sizeof(double))];
        var basis = (TLanes*)Lanes.Align(space);
        var wave = (TabulatedWave<T, TLanes>*)(basis + EnergyNodes.Most);
        Complex<TLanes> value = default, slope = default;
        TLanes at = default, errors = default, twos = default;
        for (int j = 0; j < TLanes.Count; j++)
        {
            ref Passage passage = ref passages[Math.Min(j, passages.Length - 1)];
            (Complex y, Complex dy) = (passage.Value, passage.Slope / table.Unit);

            // The start may have any size, and squares of it are taken.
            double size = Math.Max(
                Math.Max(Math.Abs(y.Real), Math.Abs(y.Imaginary)), Math.Max(Math.Abs(dy.Real), Math.Abs(dy.Imaginary)));
            int exponent = size is > 1e-30 and < 1e30 ? 0 : Math.Clamp(Math.ILogB(size), -1000, 1000);
            double factor = exponent == 0 ? 1 : Math.ScaleB(1, -exponent);
            (Lanes.At(ref value, j), Lanes.At(ref value, TLanes.Count + j)) = (y.Real * factor, y.Imaginary * factor);
            (Lanes.At(ref slope, j), Lanes.At(ref slope, TLanes.Count + j)) = (dy.Real * factor, dy.Imaginary * factor);
            (Lanes.At(ref at, j), Lanes.At(ref errors, j), Lanes.At(ref twos, j)) =
                (passage.Energy, passage.SlopeError, exponent);
        }

        wave->Start(table.Window, T.FromParts(at, default), value, slope, errors);
        wave->UseBasis(table, basis);
        wave->Cross(table);
        TLanes estimates = wave->Estimate(_end.At(at) * TLanes.From(1 / table.Unit));
        TLanes scales = TLanes.MultiplyAdd(twos, TLanes.From(Exponential.Ln2High + Exponential.Ln2Low), wave->LogScale);

        // In two factors, so that the first cannot overflow before the product does. Beyond that a solve takes over.
        TLanes roots = TLanes.Exp(TLanes.From(0.5) * scales);
        estimates += TLanes.From(Lanes.Roundoff) * (TLanes.From(Roundings) + TLanes.Abs(scales) + TLanes.Abs(twos));
        estimates += errors;
        for (int j = 0; j < passages.Length; j++)
        {
            (Complex y, Complex dy) = wave->Lane(j);
            (double root, double estimate) =
                (Math.Min(Lanes.At(ref roots, j), double.MaxValue), Lanes.At(ref estimates, j));
            (passages[j].Value, passages[j].Slope) = (y * root * root, dy * table.Unit * root * root);
            passages[j].Estimate = estimate < 0.5 ? estimate / (1 - estimate) : double.NaN;
        }
    }
}

/// <summary>One initial value problem: its start, and later its end.</summary>
internal record struct Passage(double Energy, Complex Value, Complex Slope)
{
    /// <summary>
    /// The relative error of the slope at the start, and of the size there. NaN if there is no start.
    /// </summary>
    public double SlopeError { get; set; }

    /// <summary>The relative error at the end.</summary>
    public double Estimate { get; set; }
}
