using System.Numerics;

namespace Wkb.Quantum;

/// <summary>S at many energies: from tables where they pay and are good enough, and else from single solves.</summary>
internal sealed class PartialWaveSweep
{
    /// <summary>A table may take one solve for this many energies, so one that fails wastes little.</summary>
    private const int EnergiesPerSolve = 3;

    /// <summary>A window that fails is halved if each half can pay for a table of the highest degree.</summary>
    private const int FewestToHalve = 2 * EnergiesPerSolve * (JostTable.MostDegree + 1);

    /// <summary>The most single solves in one task, which is some milliseconds of work.</summary>
    private const int LargestBatch = 16;

    private readonly RadialProblem _problem;
    private readonly int _l;
    private readonly WkbOptions _options;

    /// <summary>The energies, rising, and the place of each in the caller's list.</summary>
    private readonly double[] _energies;
    private readonly int[] _places;

    private readonly Complex[] _results;

    /// <summary>The indices of the energies that no table serves.</summary>
    private readonly List<int> _left = [];

    private double _worst;

    private PartialWaveSweep(RadialProblem problem, ReadOnlySpan<double> energies, int l, WkbOptions options)
    {
        (_problem, _l, _options) = (problem, l, options);
        _energies = energies.ToArray();
        _places = [.. Enumerable.Range(0, energies.Length)];
        _results = new Complex[energies.Length];
        Array.Sort(_energies, _places);
    }

    /// <summary>See <see cref="WkbSpectrum.SMatrix"/>.</summary>
    public static double Run(
        RadialProblem problem, ReadOnlySpan<double> energies, Span<Complex> results, int l, WkbOptions options)
    {
        for (int i = 0; i < energies.Length; i++)
        {
            problem.CheckEnergy(energies[i], nameof(energies), i);
        }

        options.CancellationToken.ThrowIfCancellationRequested();
        var sweep = new PartialWaveSweep(problem, energies, l, options);
        int closed = sweep._energies.Count(energy => !problem.IsOpenAtFrom(energy));
        sweep.Tabulate(0, closed);
        sweep.Tabulate(closed, energies.Length - closed);
        double singly = Tasks.Batches(sweep._left.Count, 1, LargestBatch, options, sweep.SolveEach);
        sweep._results.CopyTo(results);
        return Math.Max(sweep._worst, singly);
    }

    private void Tabulate(int first, int count)
    {
        int mostSolves = count / EnergiesPerSolve;
        bool isWorthTrying = mostSolves > JostTable.LeastDegree && _problem.Lead.Factor.Real > 0
            && _energies[first] < _energies[first + count - 1];
        JostTable? table = isWorthTrying
            ? JostTable.Build(_problem, _energies[first], _energies[first + count - 1], _l, mostSolves, _options)
            : null;
        if (table is null && isWorthTrying && count >= FewestToHalve)
        {
            Tabulate(first, count / 2);
            Tabulate(first + (count / 2), count - (count / 2));
            return;
        }

        for (int i = first; i < first + count; i++)
        {
            _options.CancellationToken.ThrowIfCancellationRequested();
            if (table?.At(_energies[i]) is var (matrix, estimate) && estimate <= (_options.Tolerance ?? table.Limit))
            {
                _results[_places[i]] = matrix;
                _worst = Math.Max(_worst, estimate);
            }
            else
            {
                _left.Add(i);
            }
        }
    }

    private double SolveEach(int first, int count)
    {
        using Scatterer scatterer = _problem.NewScatterer(_options);
        double worst = 0;
        foreach (int i in _left.GetRange(first, count))
        {
            PartialWave wave = PartialWave.Solve(scatterer, _energies[i], _l, _options.Tolerance);
            _results[_places[i]] = wave.SMatrix;
            worst = Math.Max(worst, wave.Estimate);
        }

        return worst;
    }
}
