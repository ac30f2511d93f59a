using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// ln R with relative accuracy, for one thread. On the real axis the reflected wave is below the rounding of the
/// incident one. Off it the one grows as the other falls, so the equation is solved along a <see cref="Detour"/>, and
/// each wave is then taken back to the axis by itself.
/// </summary>
internal sealed class FaintReflection(Scatterer device, WkbOptions options)
{
    /// <summary>What the quiet parts of a front may reflect, beside the incident wave there.</summary>
    private const double Unsolved = 1e-20;

    /// <summary>The series of a pure wave is summed to this.</summary>
    private const double Good = 1e-16;

    private Equation Equation => device.Equation;

    /// <summary>A point of the one piece.</summary>
    private double Piece => CompilerServices.Breaks.Inside(device.Domain.CoreFrom, device.Domain.CoreTo);

    /// <summary>ln R and its absolute error, which is <see cref="double.MaxValue"/> where R may be 0.</summary>
    /// <exception cref="WkbException">The problem cannot be solved on the real axis.</exception>
    public (double Log, double Error) At(double energy)
    {
        double wanted = options.Tolerance ?? Accuracy.LogReflection;
        (double Log, double Error) best = OnAxis(device.Solve(energy, tolerance: null));
        if (best.Error > wanted && Plan(energy) is var (front, detour))
        {
            // Rounding grows with the phase, and ln R is twice that of the descent.
            wanted = options.Tolerance ?? (wanted + (Accuracy.Pessimism * Accuracy.PerRadian * 4 * front.Level));
            foreach (Effort effort in (ReadOnlySpan<Effort>)[Effort.Within(0, Effort.UsualBudget), Effort.Finest])
            {
                (double Log, double Error)? found = best.Error > wanted ? OffAxis(energy, front, detour, effort) : null;
                best = found?.Error < best.Error ? found.Value : best;
            }
        }

        if (best.Error > wanted)
        {
            (double Log, double Error) finest = OnAxis(device.Attempt(energy, 0, Effort.TightestBudget));
            best = finest.Error < best.Error ? finest : best;
        }

        return best;
    }

    private static (double Log, double Error) OnAxis(in Amplitudes amplitudes) =>
        (Math.Log(amplitudes.Reflection), OfSquare(amplitudes.Estimate / Math.Sqrt(amplitudes.Reflection)));

    /// <summary>The error of ln |r|², from the relative error of r.</summary>
    private static double OfSquare(double share) => share < 1 ? 2 * share / (1 - share) : double.MaxValue;

    /// <summary>The direction of the wavenumber in a lead.</summary>
    private Complex Guide(in Lead lead, double energy) =>
        device.Direction * (lead.HasPlaneWaves ? lead.Wavenumber(energy, Equation.Epsilon) : 1);

    /// <summary>The outermost point on the way to a lead, or null if the formula has a break there.</summary>
    private double? Outermost(End end, bool atTo) =>
        end is not PlaneEnd && device.Domain.Way(atTo, options.CancellationToken) is { BreakRatios.Count: 0 } way
            ? way.Point(TailSurvey.FarthestRatio(way, 1))
            : null;

    private (Front Front, Detour Detour)? Plan(double energy)
    {
        if (device.Domain.CoreBreaks.Length > 0 || Equation.Deltas.Length > 0 || !device.Far.IsOpen(energy)
            || Outermost(device.NearEnd, atTo: true) is not { } near
            || Outermost(device.FarEnd, atTo: false) is not { } far)
        {
            return null;
        }

        var map = new LevelMap(Equation, energy, Piece, options.CancellationToken);
        Front? front = Front.Push(map, near, far, Guide(device.Near, energy));

        // In a complex barrier q may change its sign, and the wave that is transmitted is then the other one.
        return front is not null && (front.Axis[^1].Rate * Complex.Conjugate(Guide(device.Far, energy))).Real > 0
            && Detour.Of(map, front) is { } detour
            ? (front, detour)
            : null;
    }

    private (double Log, double Error)? OffAxis(double energy, Front front, Detour detour, Effort effort)
    {
        var line = new Polyline(Equation, energy, Piece, effort, options);
        Waves WavesAt(in ClearPoint point) =>
            Waves.Of(Equation.Wave(Ray.From(point.Z, 1, Piece), 0, energy, Good).Along(point.Rate));

        List<ClearPoint> descent = detour.Descent;
        Waves start = WavesAt(detour.Crossing[0]);
        Waves top = WavesAt(descent[0]);
        Waves bottom = WavesAt(descent[^1]);
        double gain = 0;
        if (Equation.IsComplex)
        {
            // What is absorbed between there and the lead counts too.
            double x = descent[^1].Z.Real;
            device.NearEnd.Open(energy, x, withPhase: true, options, out Port port);
            if (front.OnAxis(port.Launch.X) is not { } last)
            {
                return null;
            }

            bool IsBetween(ClearPoint point) => (point.Z.Real - x) * (port.Launch.X - point.Z.Real) > 0;
            descent = [.. descent, .. front.Axis.Where(IsBetween).OrderBy(point => Math.Abs(point.Z.Real - x)), last];
            bottom = new(device.Direction * port.Rate, device.Direction * port.Drift, port.Error);
            gain = port.LogGain.Real;
        }

        if (line.Carry(detour.Crossing, start.Incident, start.Error) is not var (wave, ofWave)
            || line.Carry(descent, top.Incident, top.Error) is not var (incident, ofIncident)
            || line.Carry([.. Enumerable.Reverse(descent)], bottom.Reflected, bottom.Error)
                is not var (reflected, ofReflected))
        {
            return null;
        }

        // r is the ratio of the two waves at the top, over what the one has gained and the other lost on the way there.
        double ofSplit = ofWave + Unsolved;
        (double Log, double Share) above = top.Part(wave, isReflected: true, ofSplit);
        (double Log, double Share)[] below =
        [
            top.Part(wave, isReflected: false, ofSplit),
            top.Part(reflected, isReflected: true, ofReflected),
            bottom.Part(incident, isReflected: false, ofIncident),
        ];
        double log = 2 * (above.Log - below.Sum(part => part.Log) + (2 * gain));
        double error = below.Append(above).Sum(part => OfSquare(part.Share)) + (4 * bottom.Error);
        error += 4 * Lanes.Roundoff * Math.Abs(log);
        return double.IsFinite(log + error) ? (log, error) : null;
    }

    /// <summary>The two pure waves at a point, whose y'/y are ±i·rate − drift, to a relative error.</summary>
    private readonly record struct Waves(Complex Rate, Complex Drift, double Error)
    {
        public Complex Reflected => (Complex.ImaginaryOne * Rate) - Drift;

        public Complex Incident => (-Complex.ImaginaryOne * Rate) - Drift;

        public static Waves Of(in AdiabaticWave wave) => new(wave.Rate, wave.Drift, wave.Error + wave.Rounding);

        /// <summary>The logarithm of the size of one wave in a solution, and the relative error of that size.</summary>
        public (double Log, double Share) Part(in State state, bool isReflected, double estimate)
        {
            Complex other = isReflected ? Incident : Reflected;
            double size = (state.Derivative.ToComplex() - (other * state.Value.ToComplex())).Magnitude;
            double rate = Rate.Magnitude;
            double error = (estimate + Error) * state.Size(rate) * double.Hypot(rate, other.Magnitude);
            return (state.LogScale + Math.Log(size / (2 * rate)), error / size);
        }
    }
}
