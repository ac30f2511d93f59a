using System.Numerics;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// ∂y(x) of an initial value problem. With the solution v that has v = 0 and v' = −1 at x, Green's identity gives
/// ε²p(x)·∂y(x) as the integral from the start to x, plus ε²·(v·∂(py') − ∂y·pv') at the start.
/// </summary>
/// <param name="kernel">The equation.</param>
/// <param name="epsilon">ε.</param>
internal sealed class SolutionDerivatives<TKernel>(TKernel kernel, double epsilon) : SolutionSource
    where TKernel : struct, IKernel
{
    private Equation Equation => field ??= new KernelEquation<WeightlessKernel<TKernel>>(new(kernel), epsilon);

    public override double Gradient(WkbSolution solution, double x, ReadOnlySpan<string> names, Span<Complex> results)
    {
        FormulaDerivatives formula = GradientRefusals.Want(new KernelDerivatives<TKernel>(kernel, epsilon), names);
        double from = solution.Start;
        solution = Start == WkbStart.Regular ? HiddenPoles.WithSeries(solution, Equation, 0, formula) : solution;
        var pole = (solution.Outskirts?.First as EndOutskirt)?.Selector as PowerEnd;
        if (names.IsEmpty || (x == from && Start != WkbStart.Wave))
        {
            results[..names.Length].Clear();
            return pole is null || solution.Value(x) == 0 || names.IsEmpty ? 0 : throw GradientRefusals.Diverges(x);
        }

        // The series begins well short of x, so that there is room for a cell between them.
        double half = from + (0.5 * (x - from));
        double inner = solution.Outskirts?.First is { } series && !series.Holds(half) ? series.Inner : half;
        PowerTail? tail = pole is null ? null : new(pole, 0, formula, inner, isSquare: false);
        return GradientRefusals.Deliver(Integrate(formula, solution, tail, x), results);
    }

    public override SolutionSource WithValues() =>
        Start is null ? this : new SolutionDerivatives<TKernel>(kernel, epsilon);

    private static double WavenumberAtPole(WkbSolution solution) =>
        Math.Max(solution.Mesh.LargestWavenumber(), 1 / Math.Abs(solution.Outskirts!.First!.Inner - solution.Start));

    /// <summary>The derivatives at x, from the identity between x and the start, or the series at a pole.</summary>
    private ComplexTally[] Integrate(FormulaDerivatives formula, WkbSolution solution, PowerTail? tail, double x)
    {
        double first = tail?.X ?? solution.Start;
        TKernel own = kernel;
        WkbSolution adjoint = Refinement.Solve(ref own, epsilon, x, first, 0, -1, options: null);
        JoinedSolution Whole(WkbSolution wave) => new(Equation, first, x, [new(x, wave)], wave.ErrorEstimate);

        // The cells are those of v, whose panels reach the first point even where y is a series.
        var pair = new WavePair(Whole(solution), Whole(adjoint))
        {
            Panels = Whole(adjoint),
            Pole = first == solution.Start ? double.PositiveInfinity : solution.Start,
            MostWavenumber = first == solution.Start ? double.PositiveInfinity : WavenumberAtPole(solution),
            Damping = formula.IsDamped && !formula.HasStiffness ? new(formula, adjoint) : null,
        };
        var identity = new GreenIdentity(formula, pair);
        identity.AddMiddle();

        // The start is added with the sign of the way, which the integral lacks.
        double direction = x < first ? -1 : 1;
        Mesh mesh = solution.Mesh;
        formula.SelectPiece(x == first ? Breaks.Inside(mesh.From, mesh.Panels[0].To) : identity.PieceAt(first));
        PairValue at = pair.At(first, formula);
        ComplexTally[] starts =
            tail is not null ? tail.Terms(pair, Held.Amplitude, out _)
            : Start == WkbStart.Wave ? StartTerms.OfWave(identity.Densities, at, first)
            : StartTerms.OfValues(identity.Densities, at, first);
        for (int column = 0; column < starts.Length; column++)
        {
            identity.Sums.Add(column, starts[column] * direction);
        }

        // Where p jumps, y has a kink that moves across x.
        ComplexTally[] sums = x == first ? identity.Finish()
            : formula.HasStiffness ? identity.Finish(solution.Start, x)
            : identity.Finish(solution.Start);
        formula.SelectPiece(identity.PieceAt(x));
        Complex factor = direction / (epsilon * epsilon) / formula.Side(new(x)).Stiffness.Value;
        return Array.ConvertAll(sums, sum => sum * factor);
    }
}
