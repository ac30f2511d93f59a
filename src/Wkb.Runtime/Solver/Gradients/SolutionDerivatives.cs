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
    /// <summary>
    /// A pole at 0 is approached to this share of the first panel's distance, so that even a series in its root has
    /// come to its first term. A pole elsewhere is approached to this share of its x.
    /// </summary>
    private const double NearestToZero = 1e-30, NearestToOther = 1e-10;

    /// <summary>A second start this many times farther from the pole shows what that leaves.</summary>
    private const double Farther = 16;

    public override double Gradient(WkbSolution solution, double x, ReadOnlySpan<string> names, Span<Complex> results)
    {
        FormulaDerivatives formula = GradientRefusals.Want(new KernelDerivatives<TKernel>(kernel, epsilon), names);
        double from = solution.Start;
        bool atPole = solution.Outskirts?.First is not null;
        if (names.IsEmpty || (x == from && Start != WkbStart.Wave))
        {
            results[..names.Length].Clear();
            return !atPole || solution.Value(x) == 0 || names.IsEmpty ? 0 : throw GradientRefusals.Diverges(x);
        }

        ComplexTally[] sums = atPole ? FromPole(formula, solution, x) : Integrate(formula, solution, from, x);
        return GradientRefusals.Deliver(sums, results);
    }

    public override SolutionSource WithValues() =>
        Start is null ? this : new SolutionDerivatives<TKernel>(kernel, epsilon);

    private ComplexTally[] FromPole(FormulaDerivatives formula, WkbSolution solution, double x)
    {
        double pole = solution.Start, reach = Math.Min(Math.Abs(solution.Mesh.From - pole), Math.Abs(x - pole));
        double distance =
            Math.Max(NearestToZero * reach, Math.Min(NearestToOther * Math.Abs(pole), reach / (Farther * Farther)));
        distance = Math.CopySign(distance, x - pole);
        ComplexTally[] near = Integrate(formula, solution, pole + distance, x);
        ComplexTally[] far = Integrate(formula, solution, pole + (Farther * distance), x);
        return [.. near.Zip(far, (first, second) => first.Plus(2 * (first.Value - second.Value).Magnitude))];
    }

    private static double WavenumberAtPole(WkbSolution solution) =>
        Math.Max(solution.Mesh.LargestWavenumber(), 1 / Math.Abs(solution.Mesh.From - solution.Start));

    /// <summary>The derivatives at x, from the identity between a first point and x.</summary>
    private ComplexTally[] Integrate(FormulaDerivatives formula, WkbSolution solution, double first, double x)
    {
        TKernel own = kernel;
        WkbSolution adjoint = Refinement.Solve(ref own, epsilon, x, first, 0, -1, options: null);
        Equation equation = new KernelEquation<WeightlessKernel<TKernel>>(new(kernel), epsilon);
        JoinedSolution Whole(WkbSolution wave) => new(equation, first, x, [new(x, wave)], wave.ErrorEstimate);

        // The cells are those of v, whose panels reach the first point even where y is a series.
        var pair = new WavePair(Whole(solution), Whole(adjoint))
        {
            Panels = Whole(adjoint),
            Pole = first == solution.Start ? double.PositiveInfinity : solution.Start,
            MostWavenumber = first == solution.Start ? double.PositiveInfinity : WavenumberAtPole(solution),
            Damping = formula.IsDamped && !formula.HasStiffness ? new(formula, adjoint) : null,
        };
        var identity = new GreenIdentity(formula, pair);
        identity.AddMiddle(Math.Min(first, x), Math.Max(first, x));

        // The start is added with the sign of the way, which the integral lacks.
        double direction = x < first ? -1 : 1;
        Mesh mesh = solution.Mesh;
        formula.SelectPiece(x == first ? Breaks.Inside(mesh.From, mesh.Panels[0].To) : identity.PieceAt(first));
        PairValue at = pair.At(first, formula);
        ComplexTally[] starts =
            first != solution.Start ? StartTerms.AtPole(identity.Densities, at, first, solution.Start)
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
