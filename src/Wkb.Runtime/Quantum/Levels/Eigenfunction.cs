using System.Numerics;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// A normalised bound state: two solutions, each from an end inwards, in which direction it does not decay.
/// </summary>
/// <param name="Domain">The equation and its interval.</param>
/// <param name="First">The solution from the first end to the meeting point.</param>
/// <param name="Second">The solution from the other end, or from the centre if there is a parity.</param>
/// <param name="Estimate">See <see cref="WkbBoundState.ValueErrorEstimate"/>.</param>
/// <param name="Parity">±1 if the solutions cover the first half and the second is its mirror image, or else 0.</param>
internal sealed record Eigenfunction(
    Domain Domain, WkbSolution First, WkbSolution Second, double Estimate, double Parity = 0)
{
    /// <summary>
    /// A state less certain than this is found again from half of the interval, if the problem is symmetric.
    /// </summary>
    private const double Mixed = 1e-7;

    /// <summary>How many points are evaluated together.</summary>
    private const int BlockSize = 1024;

    /// <summary>
    /// The point about which a problem may be symmetric. On the whole line it is that of the breaks, or 0.
    /// </summary>
    public double Centre { get; private init; }

    /// <summary>The state of a level whose last mesh is in the shooter.</summary>
    public static Eigenfunction Of(Shooter shooter, int index, in Level level)
    {
        LevelProblem problem = shooter.Problem;
        Eigenfunction whole = Join(shooter, level, 1);
        if (!(whole.Estimate > Mixed && problem.HasMirrorEnds && whole.IsSymmetric()))
        {
            return whole;
        }

        // The partner that rounding mixes into the state has the other parity, and is absent from half of the interval.
        using var half = new Shooter(problem.Half(whole.Centre, even: index % 2 == 0)) { IsFine = shooter.IsFine };
        Level own = LevelSearch.Converge(half, index / 2, level.Energy);
        return Math.Abs(own.Energy - level.Energy) <= own.Error + level.Error
            ? Join(half, own, 0.5) with
            {
                Parity = index % 2 == 0 ? 1 : -1,
                Estimate = whole.Estimate,
                Centre = whole.Centre,
            }
            : whole;
    }

    public double At(double x, Quantity quantity)
    {
        double sign = Fold(ref x, nameof(x));
        double value = Evaluator.Unscaled((IsOfFirst(x) ? First : Second).Scaled(x), quantity).Real;
        return sign == 0 ? value : (quantity == Quantity.Derivative ? -sign : sign) * value;
    }

    /// <summary>The spans are long enough; that for derivatives may be empty.</summary>
    public void Fill(ReadOnlySpan<double> xs, Span<double> values, Span<double> derivatives)
    {
        int size = Math.Min(xs.Length, BlockSize);
        Span<double> points = stackalloc double[size], signs = stackalloc double[size], run = stackalloc double[size];
        Span<Complex> found = stackalloc Complex[size], slopes = stackalloc Complex[derivatives.IsEmpty ? 0 : size];
        for (int start = 0; start < xs.Length; start += size)
        {
            int length = Math.Min(size, xs.Length - start);
            for (int i = 0; i < length; i++)
            {
                points[i] = xs[start + i];
                signs[i] = Fold(ref points[i], nameof(xs));
            }

            foreach (bool ofFirst in (ReadOnlySpan<bool>)[true, false])
            {
                int count = 0;
                for (int i = 0; i < length; i++)
                {
                    run[count] = points[i];
                    count += IsOfFirst(points[i]) == ofFirst ? 1 : 0;
                }

                (ofFirst ? First : Second).Evaluate(run[..count], found, slopes);
                for (int i = 0, j = 0; j < count; i++)
                {
                    if (IsOfFirst(points[i]) == ofFirst)
                    {
                        values[start + i] = (signs[i] == 0 ? 1 : signs[i]) * found[j].Real;
                        if (!derivatives.IsEmpty)
                        {
                            derivatives[start + i] = (signs[i] == 0 ? 1 : -signs[i]) * slopes[j].Real;
                        }

                        j++;
                    }
                }
            }
        }
    }

    /// <summary>The image of a point about the centre.</summary>
    public double Mirror(double x) => x == Domain.To ? Domain.From : x == Domain.From ? Domain.To
        : Math.Clamp(Centre + Centre - x, Math.Min(Domain.From, Domain.To), Math.Max(Domain.From, Domain.To));

    /// <summary>Solves both halves, and gives them that norm together.</summary>
    private static Eigenfunction Join(Shooter shooter, in Level level, double norm)
    {
        LevelProblem problem = shooter.Problem;
        Mesh mesh = shooter.Mesh;
        Meeting meeting = level.Shot.Meeting(mesh);
        bool cuts = !problem.Equation.IsDamped;
        Launch start = Start(problem.First, level.Energy, cuts ? UnderflowCut.Start(mesh, level.Shot.Boundary) : null);
        Launch end = Start(problem.Last, level.Energy, cuts ? UnderflowCut.End(mesh, level.Shot.Boundary) : null);
        var first = new HalfState(
            problem.Equation, shooter.Begin(start.X, meeting.X), problem.First, start, level, meeting.Wavenumber);
        var second = new HalfState(
            problem.Equation, shooter.Begin(end.X, meeting.X), problem.Last, end, level, meeting.Wavenumber);

        double overlap = (meeting.Wavenumber * first.End.Value * second.End.Value)
            + (first.End.Slope * second.End.Slope / meeting.Wavenumber);
        double logRoot = problem.Equation.HasStiffness
            ? 0.5 * problem.Equation.Stiffness(meeting.X, meeting.Piece).Log
            : 0;
        double factor = Math.Exp(Math.Round(logRoot) - logRoot) / Math.Sqrt((first.Norm + second.Norm) / norm);
        first.Mesh.Multiply(factor, -Math.Round(logRoot));
        second.Mesh.Multiply(overlap < 0 ? -factor : factor, -Math.Round(logRoot));
        double estimate = HalfState.JointError(first, second) + (4 * Arithmetic.Lanes.Roundoff * Math.Abs(logRoot));
        if (!double.IsFinite(factor))
        {
            throw new WkbException(
                $"The state near x = {meeting.X:G10} cannot be normalised: "
                + $"it is narrower than the spacing of doubles there. Shift x so that the well lies nearer to 0.",
                meeting.X);
        }

        return new(problem.Domain, first.Solution, second.Solution, estimate) { Centre = CentreOf(problem) };
    }

    private static Launch Start(End end, double energy, double? cut) => cut is { } x
        ? new(x, 0, end.Inward) { IsRough = true, Underflows = true }
        : end.Require(energy, End.UnderflowDepth);

    private static double CentreOf(LevelProblem problem)
    {
        Domain domain = problem.Domain;
        if (domain.IsFinite)
        {
            return domain.From + (0.5 * (domain.To - domain.From));
        }

        static double? Farthest(End end) =>
            end is DecayingEnd { Way: { BreakRatios: [.., double ratio] } way } ? way.Point(ratio) : null;
        double[] outermost =
        [
            .. new[] { Farthest(problem.First), Farthest(problem.Last) }.OfType<double>(),
            .. domain.CoreBreaks.Select(at => at.X),
        ];
        double centre = outermost.Length == 0 ? 0 : 0.5 * (outermost.Min() + outermost.Max());
        return Math.Abs(centre) < 1e-14 * outermost.Select(Math.Abs).DefaultIfEmpty().Max() ? 0 : centre;
    }

    /// <summary>
    /// Whether V, p and w agree with their mirror images to rounding, at a point of each panel; panels crowd at any
    /// feature.
    /// </summary>
    private bool IsSymmetric()
    {
        foreach (WkbSolution half in (ReadOnlySpan<WkbSolution>)[First, Second])
        {
            foreach (ref Panel panel in half.Mesh.Panels)
            {
                double x = Breaks.Inside(panel.From, panel.To);
                double reach = Domain.IsFinite
                    ? Math.Abs(Domain.From) + Math.Abs(Domain.To)
                    : 2 * (Math.Abs(Centre) + Math.Abs(x));
                if (!panel.Is(PanelTraits.Junction) && !Domain.Equation.Agrees(x, Mirror(x), reach))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private bool IsOfFirst(double x) => Domain.Direction * x <= Domain.Direction * First.Mesh.To;

    /// <summary>
    /// Brings x to where the solutions are, and returns the parity if that took its mirror image, or else 0.
    /// </summary>
    private double Fold(ref double x, string name)
    {
        x = Arguments.Within(x, Domain.From, Domain.To, name);
        if (Parity == 0 || Domain.Direction * x <= Domain.Direction * Centre)
        {
            return 0;
        }

        x = Domain.Direction * Mirror(x) < Domain.Direction * Centre ? Mirror(x) : Centre;
        return Parity;
    }
}
