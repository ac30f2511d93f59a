using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// A <see cref="PassingWave"/> across a window of energies, however many radians it has. With v = 1/(E − floor), the
/// paper's series makes θ·√v, q·√v and the drift times v power series in v, so a few solves give them for all E. Its
/// terms shrink as the energy rises, so no reflection can hide between two energies at which it converges.
/// </summary>
internal sealed class WaveSeries
{
    /// <summary>The roundings in E − floor, its root, the scaling of a node, and the sum's last term.</summary>
    private const double Roundings = 3;

    /// <summary>The roundings in the matrix that is made of the five numbers.</summary>
    private const double MatrixRoundings = 12;

    /// <summary>
    /// The five series. Each is that of the difference from a constant, whose rounding is then its own.
    /// </summary>
    private readonly (double Phase, Vector256<double> Ends)[] _terms;
    private readonly (double Phase, Vector256<double> Ends) _constants;
    private readonly EnergyWindow _range;
    private readonly double _floor, _errorPerRoot;

    private WaveSeries(
        (double, Vector256<double>)[] terms,
        (double, Vector256<double>) constants,
        EnergyWindow range,
        double floor,
        double error) =>
        (_terms, _constants, _range, _floor, _errorPerRoot) = (terms, constants, range, floor, error);

    /// <summary>The series from the fewest nodes that converge, or null.</summary>
    /// <param name="window">The energies, all above the floor.</param>
    /// <param name="floor">An energy in the middle of those at which the stretch would hold a turning point.</param>
    /// <param name="nodes">How many nodes to try first.</param>
    /// <param name="solve">The waves at an energy, or null if they are not pure there.</param>
    public static WaveSeries? Fit(EnergyWindow window, double floor, double nodes, Func<double, PassingWave?> solve)
    {
        var range = EnergyWindow.Covering(1 / (window.Energy(1) - floor), 1 / (window.Energy(-1) - floor));
        Span<PassingWave> waves = stackalloc PassingWave[EnergyNodes.Most];
        Span<double> kinetics = stackalloc double[EnergyNodes.Most];
        for (var grid = EnergyNodes.AtLeast(nodes); range.Energy(-1) > 0; grid = EnergyNodes.AtLeast(2 * grid.Count))
        {
            // From the lowest energy, which is the likeliest to fail.
            for (int j = grid.Count - 1; j >= 0; j--)
            {
                double energy = floor + (1 / range.Energy(grid[j]));
                if (solve(energy) is not { } wave)
                {
                    return null;
                }

                (waves[j], kinetics[j]) = (wave, energy - floor);
            }

            WaveSeries? series = Fit(grid, range, floor, waves, kinetics);
            if (series is not null || grid.Count == EnergyNodes.Most)
            {
                return series;
            }
        }

        return null;
    }

    /// <summary>
    /// The five numbers at some energies of the window, and the relative error of what follows from them.
    /// </summary>
    [MethodImpl(NoInlining)]
    public void At<TLanes>(in TLanes energies, out LaneWave<TLanes> wave)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes kinetic = energies - TLanes.From(_floor), root = TLanes.Sqrt(kinetic);
        TLanes t = ((TLanes.From(1) / kinetic) - TLanes.From(_range.Centre)) * TLanes.From(1 / _range.Half);
        TLanes term = TLanes.From(1), next = t, twice = t + t;
        TLanes phase = default, startRate = default, startDrift = default, endRate = default, endDrift = default;
        foreach (ref readonly (double Phase, Vector256<double> Ends) c in _terms.AsSpan())
        {
            phase = TLanes.MultiplyAdd(TLanes.From(c.Phase), term, phase);
            startRate = TLanes.MultiplyAdd(TLanes.From(c.Ends[0]), term, startRate);
            endRate = TLanes.MultiplyAdd(TLanes.From(c.Ends[1]), term, endRate);
            startDrift = TLanes.MultiplyAdd(TLanes.From(c.Ends[2]), term, startDrift);
            endDrift = TLanes.MultiplyAdd(TLanes.From(c.Ends[3]), term, endDrift);
            TLanes later = TLanes.MultiplyAdd(twice, next, -term);
            term = next;
            next = later;
        }

        wave.Phase = (phase + TLanes.From(_constants.Phase)) * root;
        wave.StartRate = (startRate + TLanes.From(_constants.Ends[0])) * root;
        wave.EndRate = (endRate + TLanes.From(_constants.Ends[1])) * root;
        wave.StartDrift = (startDrift + TLanes.From(_constants.Ends[2])) * kinetic;
        wave.EndDrift = (endDrift + TLanes.From(_constants.Ends[3])) * kinetic;
        wave.Error =
            TLanes.MultiplyAdd(TLanes.From(_errorPerRoot), root, TLanes.From(MatrixRoundings * Lanes.Roundoff));
    }

    /// <summary>Every error is measured as an angle over √(E − floor).</summary>
    private static WaveSeries? Fit(
        EnergyNodes grid,
        EnergyWindow range,
        double floor,
        ReadOnlySpan<PassingWave> waves,
        ReadOnlySpan<double> kinetics)
    {
        int count = grid.Count;
        Span<Vector256<double>> values = stackalloc Vector256<double>[2 * count];
        Span<Vector256<double>> series = stackalloc Vector256<double>[2 * count];
        double noise = 0, slowest = double.PositiveInfinity;
        for (int j = 0; j < count; j++)
        {
            (PassingWave wave, double root) = (waves[j], Math.Sqrt(kinetics[j]));
            values[j] = Vector256.Create(wave.Phase / root);
            values[count + j] = Vector256.Create(
                wave.Start.Rate / root,
                wave.End.Rate / root,
                wave.Start.Drift / kinetics[j],
                wave.End.Drift / kinetics[j]);
            noise = Math.Max(noise, (wave.Error + (Roundings * Lanes.Roundoff * (2 + Math.Abs(wave.Phase)))) / root);
            slowest = Math.Min(slowest, Math.Min(wave.Start.Rate, wave.End.Rate) / root);
        }

        (double, Vector256<double>) constants = (values[0][0], values[count]);
        for (int j = 0; j < count; j++)
        {
            values[j] -= Vector256.Create(constants.Item1);
            values[count + j] -= constants.Item2;
        }

        grid.Interpolate(values, series);
        grid.Interpolate(values[count..], series[count..]);
        double ofRate = Math.Sqrt(range.Energy(1)) / slowest;
        var weights = Vector256.Create(ofRate, ofRate, 1 / slowest, 1 / slowest);
        double tail = 0, dropped = 0, slope = 0;
        int length = count;
        for (int k = count - 1; k >= 0; k--)
        {
            double size = Math.Abs(series[k][0]) + Vector256.Dot(Vector256.Abs(series[count + k]), weights);
            tail += k >= count - EnergyNodes.TailLength ? size : 0;

            // |T_k'| ≤ k², and the transform and the sum round a few times more.
            slope += (4 + (k * k)) * size;
            if (k == length - 1 && dropped + size <= 0.5 * noise)
            {
                dropped += size;
                length = k;
            }
        }

        // A node's energy is rounded, which moves its t, and so is the t of an energy that is asked for.
        double blurred = slope * range.Blur * (2 + (Math.Abs(floor) * range.Energy(1)));
        double error = (EnergyNodes.Lebesgue * (noise + blurred)) + tail + dropped;
        if (!(tail <= EnergyNodes.NoisyTail * (noise + blurred) && double.IsFinite(error)))
        {
            return null;
        }

        var terms = new (double, Vector256<double>)[length];
        for (int k = 0; k < length; k++)
        {
            terms[k] = (series[k][0], series[count + k]);
        }

        return new(terms, constants, range, floor, error);
    }
}

/// <summary>A <see cref="PassingWave"/> in each lane.</summary>
internal struct LaneWave<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public TLanes Phase, StartRate, StartDrift, EndRate, EndDrift, Error;
}
