using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The start of <see cref="WkbStart.Wave"/> at many energies. It is that of a <see cref="WaveSeries"/> of no length, or
/// else found for each.
/// </summary>
internal sealed class PureWaves
{
    /// <summary>A shorter list does not pay for the series. Tuned.</summary>
    private const int FewestEnergies = 32, FewestNodes = 16;

    private readonly StretchSolver _solver;
    private readonly double _piece;
    private readonly WaveSeries? _series;

    /// <summary>How far the first knot of a table is from the start.</summary>
    private readonly double _toKnot;

    public PureWaves(StretchSolver solver, EnergyWindow window, int count)
    {
        double from = solver.First.X, next = solver.Breaks.IsEmpty ? solver.Last.X : solver.Breaks[0].X;
        (_solver, _piece) = (solver, Breaks.Inside(from, next));
        _toKnot = !solver.Breaks.IsEmpty && solver.Equation.HasKnots ? Math.Abs(next - from) : double.PositiveInfinity;
        (Complex effective, Complex factor) = solver.Equation.Sample(Wide<Scalar>.From(from), _piece).Narrow();
        double floor = -effective.Real / factor.Real;
        if (count >= FewestEnergies && !solver.Equation.IsComplex && factor.Real > 0 && floor < window.Energy(-1))
        {
            _series = WaveSeries.Fit(window, floor, FewestNodes, energy => At(energy) is { } wave
                ? new(
                    0, (wave.Rate.Real, wave.Drift.Real), (wave.Rate.Real, wave.Drift.Real), wave.Error + wave.Rounding)
                : null);
        }
    }

    /// <summary>Gives each passage its start. Where there is none its error is NaN, and a solve will say why.</summary>
    public void Start(Span<Passage> passages)
    {
        foreach (ref Passage passage in passages)
        {
            (Complex rate, Complex drift, double error) = (1, 0, double.NaN);
            if (_series is not null)
            {
                _series.At(new Scalar(passage.Energy), out LaneWave<Scalar> wave);
                (rate, drift, error) = (wave.StartRate.Value, wave.StartDrift.Value, wave.Error);
            }

            // The series loses digits towards the top of a wide window.
            if (!(error <= Accuracy.Default) && At(passage.Energy) is { } own)
            {
                (rate, drift, error) = (own.Rate, own.Drift, own.Error + own.Rounding);
            }

            double value = 1 / Math.Sqrt(2 * (rate.Imaginary == 0 ? rate.Real : rate.Magnitude));
            (passage.Value, passage.Slope) = (value, (new Complex(rate.Imaginary, -rate.Real) - drift) * value);
            passage.SlopeError = 2 * error;
            if (double.IsFinite(error) && _toKnot * rate.Real <= PureWave.Radians)
            {
                passage.SlopeError += AmongKnots(passage.Energy, rate.Real);
            }
        }
    }

    private AdiabaticWave? At(double energy)
    {
        AdiabaticWave wave = _solver.Equation.Wave(_solver.First.X, _piece, energy, Lanes.Roundoff);
        return PureWave.IsGoodEnough(wave, _solver.Options.Tolerance) && wave.Root.Real > 0 ? wave : null;
    }

    /// <summary>
    /// The estimate of a solve across the first few radians holds what <see cref="PureWave.AmongKnots"/> finds.
    /// </summary>
    private double AmongKnots(double energy, double rate)
    {
        double from = _solver.First.X, length = (PureWave.Radians + 1) / rate;
        double to = length < Math.Abs(_solver.Last.X - from) ? from + (_solver.Direction * length) : _solver.Last.X;
        var options = new WkbOptions { CancellationToken = _solver.Options.CancellationToken };
        return NamedStart.Solve(_solver.Equation, energy, from, to, WkbStart.Wave, options).ErrorEstimate;
    }
}
