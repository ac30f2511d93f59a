using System.Numerics;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Support;

/// <summary>
/// The midpoint rule with Richardson extrapolation (Gragg, Bulirsch and Stoer), in double-double, to 1e-20 a step.
/// It resolves every oscillation and sees only values of the formula, so it shares no method with the solver.
/// </summary>
internal sealed class SmallStepIntegrator(RandomEquation equation, double epsilon)
{
    private const int Columns = 12;
    private const double StepError = 1e-20;

    private readonly Real _inverseSquare = 1 / ((Real)epsilon * epsilon);

    /// <summary>a/ε² and 2γ at each fraction of the current step. The columns share most of their points.</summary>
    private readonly Dictionary<double, (WkbComplex<Real> A, Real Drag)> _known = [];
    private Real _inside;

    /// <summary>y and y' at each point, over exp(LogScale). The points are in order from the start.</summary>
    public (Complex Value, Complex Derivative, Real LogScale)[] Solve(
        double from, Complex value, Complex derivative, double[] points)
    {
        double to = points[^1], direction = Math.Sign(to - from);
        IEnumerable<Real> marks = equation.Marks.Select(m => (Real)m).Concat(Breaks(from, to))
            .Where(m => (m - from) * (to - m) > 0);
        Real[] y = [value.Real, value.Imaginary, derivative.Real, derivative.Imaginary];
        Real x = from, logScale = 0;
        double step = Math.Abs(to - from) / 16;
        var found = new List<(Complex, Complex, Real)>();
        foreach ((Real stop, bool wanted) in points.Select(p => ((Real)p, true)).Concat(marks.Select(m => (m, false)))
            .OrderBy(s => s.Item1 * direction))
        {
            for (_inside = x + ((stop - x) * 0.4321); x != stop;)
            {
                Real next = Real.Abs(stop - x) <= step ? stop : x + (direction * step);
                int columns = TryStep(x, next - x, ref y, 1 / Math.Abs(to - from));
                step = columns > Columns ? 0.4 * Math.Abs((double)(next - x))
                    : next == stop ? step
                    : Math.Min(step * (columns <= 9 ? 1.4 : columns == 10 ? 1 : 0.8), Math.Abs(to - from) / 16);
                x = columns > Columns ? x : next;
                int exponent = Math.ILogB(y.Sum(part => Math.Abs((double)part)));
                if (Math.Abs(exponent) > 100)
                {
                    y = [.. y.Select(part => part * Math.ScaleB(1, -exponent))];
                    logScale += Real.Log(2.0) * (double)exponent;
                }
            }

            if (wanted)
            {
                found.Add((new((double)y[0], (double)y[1]), new((double)y[2], (double)y[3]), logScale));
            }
        }

        return [.. found];
    }

    /// <summary>The local wavenumber of the reference files, with derivatives by differences.</summary>
    public double Wavenumber(double x, double length)
    {
        const double H = 1e-11;
        _inside = x;
        WkbComplex<Real> below = A((Real)x - H), at = A(x), above = A((Real)x + H);
        double[] roots =
        [
            1 / length,
            Math.Sqrt(Size(at)),
            Math.Cbrt(Size(above - below) / (2 * H)),
            Math.Pow(Size(above + below - at - at) / (2 * H * H), 0.25),
        ];
        return roots.Where(double.IsFinite).Max();
    }

    private static double Size(WkbComplex<Real> z) => double.Hypot((double)z.Real, (double)z.Imaginary);

    private WkbComplex<Real> A(Real x) =>
        new(
            equation.Coefficient.At(x, _inside) * _inverseSquare,
            equation.Imaginary is { } imaginary ? imaginary.At(x, _inside) * _inverseSquare : default);

    /// <summary>Sign changes of the switches, by a fine scan and bisection.</summary>
    private IEnumerable<Real> Breaks(double from, double to)
    {
        double[] grid =
            [.. Enumerable.Range(0, 601).Select(i => from + ((to - from) * i / 600)).Concat(equation.Marks).Order()];
        foreach (Expression function in equation.Coefficient.Switches.Concat(equation.Damping?.Switches ?? []))
        {
            bool Negative(Real x) => function.At(x, x) < 0;
            bool before = Negative(grid[0]);
            for (int cell = 1; cell < grid.Length; cell++)
            {
                Real low = grid[cell - 1], high = grid[cell];
                if (Negative(high) != before)
                {
                    for (int i = 0; i < 90; i++)
                    {
                        Real middle = (low + high) * 0.5;
                        (low, high) = Negative(middle) == before ? (middle, high) : (low, middle);
                    }

                    before = !before;
                    yield return low;
                    yield return high;
                }
            }
        }
    }

    /// <returns>The number of columns used; more than there are, if the step was too long and y is unchanged.</returns>
    private int TryStep(Real x, Real length, ref Real[] y, double lowestWavenumber)
    {
        // So short a step, at a branch point or within a break, changes nothing.
        if (Math.Abs((double)length) < 1e-24)
        {
            return 1;
        }

        double k = Math.Max(Math.Sqrt(Size(A(x + (length * 0.5)))), lowestWavenumber);
        _known.Clear();
        var table = new Real[Columns][];
        for (int column = 0; column < Columns; column++)
        {
            table[column] = Midpoint(x, length, y, 2 * (column + 1));
            for (int j = column - 1; j >= 0; j--)
            {
                Real factor =
                    (Real)((j + 1.0) * (j + 1)) / (double)(((column + 1) * (column + 1)) - ((j + 1) * (j + 1)));
                for (int i = 0; i < 4; i++)
                {
                    table[j][i] = table[j + 1][i] + ((table[j + 1][i] - table[j][i]) * factor);
                }
            }

            double Norm(Func<int, Real> part) =>
                Enumerable.Range(0, 4).Sum(i => Math.Abs((double)part(i)) / (i < 2 ? 1 : k));
            if (column >= 3 && Norm(i => table[0][i] - table[1][i]) <= StepError * Norm(i => table[0][i]))
            {
                y = table[0];
                return column + 1;
            }
        }

        return Columns + 1;
    }

    /// <summary>Gragg's rule, with his last smoothing step, which also makes it look at the far end.</summary>
    private Real[] Midpoint(Real x, Real length, Real[] start, int count)
    {
        Real h = length / (double)count;
        Real[] before = [.. start], now = [.. start], smoothed = new Real[4];
        for (int j = 0; j <= count; j++)
        {
            if (!_known.TryGetValue((double)j / count, out (WkbComplex<Real> A, Real Drag) here))
            {
                Real at = x + (h * (double)j);
                _known[(double)j / count] =
                    here = (A(at), equation.Damping is { } damping ? damping.At(at, _inside) * 2.0 : default);
            }

            Real stride = j == 0 ? h : h + h, drag = here.Drag;
            WkbComplex<Real> force = here.A * new WkbComplex<Real>(now[0], now[1]);
            for (int i = 0; i < 4 && j == count; i++)
            {
                smoothed[i] = before[i] + now[i] + now[i];
            }

            before[0] += stride * now[2];
            before[1] += stride * now[3];
            before[2] -= stride * (force.Real + (drag * now[2]));
            before[3] -= stride * (force.Imaginary + (drag * now[3]));
            (before, now) = (now, before);
        }

        return [.. smoothed.Zip(now, (sum, last) => (sum + last) * 0.25)];
    }
}
