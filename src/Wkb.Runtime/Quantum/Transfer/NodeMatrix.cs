using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The matrix that takes (y, y') along a stretch at one energy, over exp(<see cref="LogScale"/>). Its size and its
/// error are Frobenius norms, for the state (y, y'/k) with the wavenumber k of each end.
/// </summary>
internal struct NodeMatrix
{
    public Complex M11, M12, M21, M22;
    public double LogScale;
    public double StartWavenumber;
    public double EndWavenumber;
    public double Size;
    public double Error;

    /// <summary>
    /// Takes the matrices from the start of a mesh to some points on it, and last to its end. A real mesh gives both
    /// columns at once, as the real and the imaginary part of one solution.
    /// </summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="isComplex">Whether the equation is complex.</param>
    /// <param name="xs">The points.</param>
    /// <param name="work">Twice as many numbers as there are points.</param>
    /// <param name="matrices">Receives one more matrix than there are points.</param>
    public static void Take(
        scoped in Mesh mesh, bool isComplex, ReadOnlySpan<double> xs, Span<Complex> work, Span<NodeMatrix> matrices)
    {
        double start = mesh.ErrorWavenumber(mesh.Panels[0], atEnd: false);
        double end = mesh.ErrorWavenumber(mesh.Panels[^1], atEnd: true);
        Span<Complex> values = work[..xs.Length], slopes = work.Slice(xs.Length, xs.Length);
        for (int column = 0; column < (isComplex ? 2 : 1); column++)
        {
            Complex slope = isComplex ? column * start : new Complex(0, start);
            Propagator.Run(mesh, 1 - column, slope, out Propagation outcome);
            if (!xs.IsEmpty)
            {
                Evaluator.Fill(mesh, xs, values, slopes);
            }

            for (int i = 0; i <= xs.Length; i++)
            {
                Column found = i < xs.Length
                    ? new(values[i], slopes[i], 0, outcome.Estimate)
                    : new(
                        outcome.Arrival.Value.ToComplex(),
                        outcome.Arrival.Derivative.ToComplex(),
                        outcome.Arrival.LogScale,
                        outcome.Estimate);
                if (column == 0)
                {
                    matrices[i].SetFirst(found, start, i < xs.Length ? mesh.WavenumberAt(xs[i]) : end, isComplex);
                }
                else
                {
                    matrices[i].SetSecond(found);
                }
            }
        }
    }

    public void SetFirst(in Column column, double start, double end, bool isComplex)
    {
        (LogScale, StartWavenumber, EndWavenumber) = (column.LogScale, start, end);
        Size = column.Envelope(end);
        Error = column.Estimate * Size;
        if (isComplex)
        {
            (M11, M21) = (column.Value, column.Slope);
            return;
        }

        (M11, M21) = (column.Value.Real, column.Slope.Real);
        (M12, M22) = (column.Value.Imaginary / start, column.Slope.Imaginary / start);
    }

    public void SetSecond(in Column column)
    {
        double factor = Math.Exp(column.LogScale - LogScale), size = factor * column.Envelope(EndWavenumber);
        (M12, M22) = (column.Value * (factor / StartWavenumber), column.Slope * (factor / StartWavenumber));
        Size = double.Hypot(Size, size);
        Error = double.Hypot(Error, column.Estimate * size);
    }

    /// <summary>A solution at the end, with its relative error.</summary>
    internal readonly record struct Column(Complex Value, Complex Slope, double LogScale, double Estimate)
    {
        public double Envelope(double wavenumber) =>
            Math.Sqrt(Value.ToScalar().Norm() + Slope.ToScalar().Times(1 / wavenumber).Norm());
    }
}
