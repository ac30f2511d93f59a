using System.Numerics;

namespace Wkb.Tests.Support;

/// <summary>A random interval, ε, tolerance and start for a random equation.</summary>
internal sealed record RandomProblem(
    int Seed,
    RandomEquation Equation,
    IWkbCoefficient Coefficient,
    double Epsilon,
    double From,
    double To,
    Complex Value,
    Complex Derivative,
    double? Tolerance)
{
    /// <summary>Problems for each equation.</summary>
    public const int PerEquation = 10;

    /// <summary>∫√|a|/ε, roughly.</summary>
    public double Phase =>
        Math.Abs(To - From) * Enumerable.Range(0, 200).Average(j =>
            Math.Sqrt(Coefficient.At(From + ((To - From) * (j + 0.5) / 200)).Magnitude)) / Epsilon;

    /// <summary>The problems of a range of equations. Their phases run from 0.1 to 2,000 radians.</summary>
    public static RandomProblem[] Create(int firstEquation, int equations)
    {
        RandomEquation[] drawn = [.. Enumerable.Range(firstEquation, equations).Select(RandomEquation.Create)];
        IWkbCoefficient[] compiled = Compiler.Coefficients(drawn);
        return [.. Enumerable.Range(0, equations * PerEquation).Select(i =>
            Create((firstEquation * PerEquation) + i, drawn[i / PerEquation], compiled[i / PerEquation]))];
    }

    public WkbSolution Solve() =>
        Coefficient.Solve(Epsilon, From, To, Value, Derivative, new() { Tolerance = Tolerance });

    /// <summary>
    /// The largest error at the far end, at random points, and at points of random panels, which favours the hard
    /// places.
    /// </summary>
    public double ErrorOf(WkbSolution solution)
    {
        var random = new Random(Seed);
        IEnumerable<double> inPanels = random.GetItems(solution.Panels.ToArray(), 24).Select(p =>
            p.From + ((p.To - p.From) * random.NextDouble()));
        double[] points = [.. Enumerable.Range(0, 8).Select(_ => From + ((To - From) * random.NextDouble()))
            .Concat(inPanels).Append(To).OrderBy(x => x * Math.Sign(To - From))];
        var integrator = new SmallStepIntegrator(Equation, Epsilon);
        return points.Zip(integrator.Solve(From, Value, Derivative, points), (x, exact) =>
        {
            // Where y leaves the range of double, only its logarithm can be compared.
            double scale = (double)DoubleDouble.Exp(-exact.LogScale), k = integrator.Wavenumber(x, Math.Abs(To - From));
            if (Math.Abs((double)exact.LogScale) < 550)
            {
                return InitialValueCase.Distance(
                    solution.Value(x) * scale, solution.Derivative(x) * scale, exact.Value, exact.Derivative, k);
            }

            Complex log = solution.LogValue(x);
            Complex value = Complex.FromPolarCoordinates(
                (double)DoubleDouble.Exp(log.Real - exact.LogScale), log.Imaginary);
            return Math.Max(InitialValueCase.Distance(value, exact.Derivative, exact.Value, exact.Derivative, k)
                - (2e-16 * Math.Abs(log.Real)), 0);
        }).Max();
    }

    public override string ToString() => InvariantText.Of(
        $"{Seed} ({Equation.Kind}): a = {Equation.Text}, damping = {Equation.Damping?.Text}, epsilon = {Epsilon}, from "
        + $"{From} to {To}, start {Value} {Derivative}, tolerance {Tolerance}");

    private static RandomProblem Create(int seed, RandomEquation equation, IWkbCoefficient coefficient)
    {
        var random = new Random(unchecked(seed * 48271) ^ 0x5bd1e995);
        double from = equation.Origin - (2 * random.NextDouble()), to = equation.Origin + (2 * random.NextDouble());
        (from, to) = random.Next(2) == 0 ? (from, to) : (to, from);
        var problem = new RandomProblem(
            seed,
            equation,
            coefficient,
            1,
            from,
            to,
            1,
            0,
            random.Next(4) == 0 ? Math.Pow(10, -3 - (10 * random.NextDouble())) : null);
        double phase = 0.1 * Math.Pow(2e4, Math.Sqrt(random.NextDouble())), k = phase / Math.Abs(to - from);
        Complex Draw() => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        (Complex value, Complex derivative) = random.Next(4) switch
        {
            0 => (1, 0),
            1 => (0, k),
            2 => (Draw().Real, k * Draw().Real),
            _ => (Draw(), k * Draw()),
        };
        return problem with { Epsilon = Math.Max(problem.Phase, 1e-6) / phase, Value = value, Derivative = derivative };
    }
}
