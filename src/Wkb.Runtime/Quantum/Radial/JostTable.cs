using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Chebyshev;
using Wkb.Solver;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Scalar>;

namespace Wkb.Quantum;

/// <summary>
/// S across a window of energies, from Jost's functions A·exp(iσ) and B·exp(−iσ) as series in ln(E − threshold).
/// </summary>
/// <remarks>
/// S itself cannot be interpolated, since a narrow resonance would fall between the nodes. There A only has a zero, and
/// is as smooth as elsewhere. So the table finds every resonance, and its estimate rises beside it.
/// </remarks>
internal sealed class JostTable
{
    /// <summary>The first and the last degree. Each try doubles it, and keeps the nodes that it has.</summary>
    public const int LeastDegree = 16, MostDegree = 128;

    /// <summary>More nodes are of use until the truncation is this share of what an energy may have.</summary>
    private const double Share = 0.125;

    /// <summary>A table whose usual estimate is more than this many times that of its solves is of no use.</summary>
    private const double Caution = 256;

    /// <summary>Where |A| dips by more than this, as at a resonance, a single solve does better.</summary>
    private const double DeepestDip = 32;

    /// <summary>A trend of this degree takes out powers of k and Gamow's factor, but follows no resonance.</summary>
    private const int PlainDegree = 2;

    private readonly Window _window;
    private readonly AmplitudeCurve _incoming;

    /// <summary>B, unless it is the conjugate of A.</summary>
    private readonly AmplitudeCurve? _returning;

    private readonly int _l;

    /// <summary>The median estimate of the solves.</summary>
    private readonly double _usual;

    private JostTable(Window window, Node[] solved, int l, bool isReal)
    {
        (_window, _l) = (window, l);
        Number[] nodes = ChebyshevSeries.Nodes<Number>(solved.Length - 1);
        Complex[] logs = [.. solved.Select(node => node.Incoming)];
        for (int j = 1; j < logs.Length && !isReal; j++)
        {
            logs[j] = NearestBranch(logs[j], logs[j - 1].Imaginary);
        }

        var series = new Number[nodes.Length];
        ChebyshevSeries.Interpolate<Number>(nodes, [.. logs.Select(log => log.ToScalar())], series);
        double[] errors = [.. solved.Select(node => node.Incoming.Real + Math.Log(node.Estimate))];
        int[] degrees = [PlainDegree, nodes.Length / 4, nodes.Length / 2];
        _incoming = Best(degrees.Select(degree => Curve(logs, series[..(degree + 1)])));
        if (!isReal)
        {
            Complex[] returning = [.. solved.Select(node => node.Returning)];
            Number[][] trends = [_incoming.TrendTerms(conjugate: false), _incoming.TrendTerms(conjugate: true)];
            _returning = Best(trends.Select(trend => Curve(returning, trend)));
        }

        _usual = solved.Select(node => node.Estimate).Order().ElementAt(solved.Length / 2);
        double error = (_incoming.Error + (_returning ?? _incoming).Error) / _incoming.Size;
        Limit = Math.Max(Accuracy.TabulatedWave, DeepestDip * error);

        AmplitudeCurve Curve(Complex[] values, Number[] trend) => new(nodes, values, errors, trend, window.Blur);

        AmplitudeCurve Best(IEnumerable<AmplitudeCurve> curves) =>
            curves.MinBy(curve => double.MinNumber(curve.Error / (_incoming ?? curve).Size, double.MaxValue))!;
    }

    /// <summary>The estimate up to which a single solve would not be much better.</summary>
    public double Limit { get; }

    /// <summary>The table of a window, or null if that many solves do not resolve it.</summary>
    /// <param name="problem">The problem, whose end at <c>from</c> does not open inside the window.</param>
    /// <param name="lowest">The least energy.</param>
    /// <param name="highest">The greatest.</param>
    /// <param name="l">l.</param>
    /// <param name="mostSolves">How many it may take.</param>
    /// <param name="options">The caller's options.</param>
    public static JostTable? Build(
        RadialProblem problem, double lowest, double highest, int l, int mostSolves, WkbOptions options)
    {
        var window = new Window(problem.Lead.Threshold, lowest, highest);
        var wall = new AnchoredEnd(problem.Inner, problem.Inner.Fix([lowest, highest], End.RoundingDepth, options));
        bool isReal = !problem.Domain.Equation.IsComplex && !problem.Inner.Lead.IsOpen(highest);
        Node[] solved = [];
        for (int degree = LeastDegree; degree <= MostDegree && degree < mostSolves; degree *= 2)
        {
            Scalar[] nodes = ChebyshevSeries.Nodes<Scalar>(degree);
            Node[] known = solved;
            var all = new Node[nodes.Length];
            Tasks.Run(all.Length, options, j =>
                all[j] = known.Length > 0 && j % 2 == 0 ? known[j / 2] : Solve(window.Energy(nodes[j])));
            solved = all;
            var table = new JostTable(window, solved, l, isReal);
            if (table.IsResolved(options.Tolerance))
            {
                return table;
            }
        }

        return null;

        Node Solve(double energy)
        {
            using Scatterer scatterer = problem.NewScatterer(options, wall);
            PartialWave wave = PartialWave.Solve(scatterer, energy, l, tolerance: null);
            return Node.Of(scatterer, wave, wall.Log(energy), isReal);
        }
    }

    /// <summary>S at an energy of the window, and its absolute error, which may be NaN.</summary>
    public (Complex SMatrix, double Estimate) At(double energy)
    {
        double t = _window.Place(energy);
        Complex level = _incoming.Trend(t);
        Complex incoming = _incoming.Rest(t);
        Complex returning = _returning?.Rest(t) ?? Complex.Conjugate(incoming);
        Complex turn = Complex.Exp((_returning?.Trend(t) ?? Complex.Conjugate(level)) - level);
        Complex ratio = turn * returning / incoming;
        double room = incoming.Magnitude - _incoming.Error;
        double error = (_returning ?? _incoming).Error + (ratio.Magnitude * _incoming.Error);
        return (PartialWave.FromRatio(ratio, _l), room > 0 ? error / room : double.PositiveInfinity);
    }

    private static Complex NearestBranch(Complex log, double phase) =>
        new(log.Real, log.Imaginary + (Math.Tau * Math.Round((phase - log.Imaginary) / Math.Tau)));

    private bool IsResolved(double? tolerance)
    {
        double wanted = (tolerance ?? Accuracy.TabulatedWave) * _incoming.Size;
        double mostNoise = tolerance is null ? Math.Max(wanted, Caution * _usual * _incoming.Size) : wanted;
        return new[] { _incoming, _returning ?? _incoming }.All(curve =>
            curve.Truncation <= Math.Max(Share * wanted, curve.Noise) && curve.Noise <= mostNoise);
    }

    /// <summary>The logarithms of the two functions at one energy, and their error beside the first.</summary>
    private readonly record struct Node(Complex Incoming, Complex Returning, double Estimate)
    {
        public static Node Of(Scatterer scatterer, in PartialWave wave, Complex log, bool isReal)
        {
            Amplitudes amplitudes = wave.Amplitudes;
            Complex incoming = Complex.Log(amplitudes.Incoming);
            if (isReal)
            {
                incoming = NearestBranch(incoming, -scatterer.TransmittedPhase(amplitudes));
            }

            Complex scale = log + amplitudes.LogScale;
            var sigma = new Complex(0, wave.Sigma);
            return new(incoming + scale + sigma, Complex.Log(amplitudes.Returning) + scale - sigma, wave.Estimate);
        }
    }

    /// <summary>The energies between two, by a t in [−1, 1] that is linear in ln(E − threshold).</summary>
    private readonly record struct Window(double Threshold, double Lowest, double Highest)
    {
        private readonly double _length = Math.Log((Highest - Threshold) / (Lowest - Threshold));

        /// <summary>How far rounding may move a t.</summary>
        public double Blur =>
            4 * Lanes.Roundoff * (1 + ((1 + (Math.Abs(Lowest) / (Lowest - Threshold))) / _length));

        public double Energy(double t) =>
            Math.Clamp(Threshold + ((Lowest - Threshold) * Math.Exp(0.5 * (1 + t) * _length)), Lowest, Highest);

        public double Place(double energy) =>
            (2 * Math.Log((energy - Threshold) / (Lowest - Threshold)) / _length) - 1;
    }
}
