using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// One state of a table of matrix elements, at the nodes of the cell at hand. It is 0 outside its interval.
/// </summary>
internal sealed class StateSamples(IWkbState state)
{
    private const int Nodes = CellRule.Size;

    public JoinedSolution Wave { get; } = state.Wave;

    public AtEnergy Energy { get; } = new(state.Wave.Equation, state.Energy);

    /// <summary>The ends between which it is not nil.</summary>
    public (double Low, double High) Extent { get; } = Support.ExtentOf(state.Wave);

    /// <summary>Whether it is a bound state, which is real and dies away.</summary>
    public bool IsReal { get; } = state is WkbBoundState;

    public Complex[] Values { get; } = new Complex[Nodes];

    public Complex[] Slopes { get; } = new Complex[Nodes];

    /// <summary>
    /// The real parts of the values, their imaginary parts, and the envelope to which its error is relative.
    /// </summary>
    public double[] Planes { get; } = new double[3 * Nodes];

    /// <summary>The wavenumber of that envelope.</summary>
    public double Wavenumber { get; private set; }

    /// <summary>Whether it is 0 on all of the cell.</summary>
    public bool IsNil { get; private set; }

    public bool Holds(double x) => x >= Extent.Low && x <= Extent.High;

    public void Move(ReadOnlySpan<double> xs)
    {
        double middle = xs[Nodes / 2], width = Math.Abs(xs[^1] - xs[0]);
        if (IsNil = !Holds(middle))
        {
            return;
        }

        Wave.Fill(xs, Values, Slopes);
        Wavenumber = WavenumberAt(middle, width);
        double length = 1 / Wavenumber;
        for (int j = 0; j < Nodes; j++)
        {
            (Planes[j], Planes[Nodes + j]) = (Values[j].Real, Values[j].Imaginary);
            Planes[(2 * Nodes) + j] = Size(Values[j]) + (length * Size(Slopes[j]));
        }
    }

    /// <summary>Its envelope at one edge of a cell of that width.</summary>
    public double Envelope(double x, double width)
    {
        if (!Holds(x))
        {
            return 0;
        }

        (Complex value, Complex slope) = Wave.SegmentAt(x).At(x);
        return Size(value) + (Size(slope) / WavenumberAt(x, width));
    }

    /// <summary>Next to a pole a state goes as a power, and the cells are as long as their distance from it.</summary>
    public double WavenumberAt(double x, double width)
    {
        WkbSolution wave = Wave.SegmentAt(x).Wave;
        double k = wave.WavenumberNear(x);
        return wave.Outskirts?.First is { } first && double.IsFinite(first.End) && first.Holds(x)
            ? Math.Max(k, 1 / width)
            : k;
    }

    private static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);
}
