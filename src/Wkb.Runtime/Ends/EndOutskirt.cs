using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// The solution that an end selects, outside its panels: its series, or else solves from farther out.
/// </summary>
internal sealed class EndOutskirt : Outskirt
{
    /// <summary>A share of a WKB panel across which its rate, which the panel resolves, changes little.</summary>
    private const double SmallShare = 1.0 / 64;

    private readonly End _end;
    private readonly Complex _energy;
    private readonly Launch _launch;

    private EndOutskirt(End end, Complex energy, double inner, Launch launch)
        : base(end.X, inner) => (_end, _energy, _launch) = (end, energy, launch);

    /// <summary>The end, with its condition.</summary>
    public End Selector => _end;

    public override bool IsNil => _launch.Underflows;

    protected override bool Dies => _end is DecayingEnd;

    /// <summary>What lies before a mesh that was solved from a launch, if anything.</summary>
    /// <param name="end">The end.</param>
    /// <param name="energy">E.</param>
    /// <param name="launch">The launch.</param>
    /// <param name="mesh">The mesh.</param>
    public static EndOutskirt? Before(End end, Complex energy, in Launch launch, scoped in Mesh mesh)
    {
        if (!launch.IsRough || launch.Underflows)
        {
            return launch.X == end.X ? null : new(end, energy, launch.X, launch);
        }

        return new(end, energy, FirstGood(mesh), launch);
    }

    protected override State? AtEnd()
    {
        if (double.IsInfinity(End) && _end is DecayingEnd { Equation.IsDamped: true })
        {
            throw new ArgumentOutOfRangeException(
                null, End, "x must be finite: where p varies, ψ may have no limit at infinity.");
        }

        return Dies ? default(State) : null;
    }

    protected override Shell? TrySolve(double from, in State state, double to, int maxPanels, out WkbException? failure)
    {
        failure = null;
        if (_launch.Series is not null || _launch.IsExponential)
        {
            return new(End, x => Beyond(_launch, x));
        }

        Launch launch = _end.Require(_energy, cover: Dies ? to : from);
        if (!IsBeyond(launch.X, from))
        {
            return new(End, x => Beyond(launch, x));
        }

        using var trajectory = new Trajectory(_end.Equation, launch.X, from, WkbOptions.Default);
        trajectory.MaxPanels = maxPanels;
        failure = trajectory.TryBuildNarrowest(_energy, Effort.Finest);
        if (failure is not null)
        {
            return null;
        }

        trajectory.Carry(launch.Value, launch.Slope);
        WkbSolution solution = trajectory.Keep(0);
        State At(double x) => IsBeyond(x, launch.X) ? Beyond(launch, x) : solution.Scaled(x);

        // An exact start serves all the way, and so must a rough one at the last point that the formula can reach.
        bool isLast = !launch.IsRough || !IsBeyond(launch.X, to);
        return isLast ? new(End, At) : Shell.Of(solution, to, At);
    }

    /// <summary>The point of a mesh from which on a rough start is forgotten.</summary>
    private static double FirstGood(scoped in Mesh mesh)
    {
        double missing = Solver.End.RoundingDepth;
        for (int i = 0; ; i++)
        {
            ref Panel panel = ref mesh.Panels[i];
            (double depth, bool isLast) = (Mesh.Depth(panel), i == mesh.Panels.Length - 1);
            if (!(missing > 0) || (isLast && !(depth > 1)))
            {
                return panel.From;
            }

            // Across a small share of a barrier the rate changes by far less than the factor 2.
            double share = 2 * missing / mesh.Wavenumber(panel, atEnd: false) / Math.Abs(panel.To - panel.From);
            if (depth > 2 * missing && share < SmallShare && panel.IsBarrier)
            {
                double x = panel.From + (share * (panel.To - panel.From));
                return x != panel.From ? x : Stretch.Toward(x, panel.To);
            }

            // The whole mesh may be one barrier. Shells need a part of it to start from.
            if (isLast)
            {
                return double.Lerp(panel.To, panel.From, SmallShare);
            }

            missing -= depth;
        }
    }

    /// <summary>What a launch tells of the solution between it and the end. A rough one tells that it is nil.</summary>
    private static State Beyond(in Launch launch, double x) =>
        launch.IsExponential ? Exponential(launch, x) : launch.Series?.At(x) ?? default;

    private static State Exponential(in Launch launch, double x)
    {
        double log = (launch.Slope / launch.Value).Real * (x - launch.X);
        double whole = Math.Round(log);
        double rest = double.IsFinite(log) ? Math.Exp(log - whole) : 1;
        return new()
        {
            Value = (rest * launch.Value).ToScalar(),
            Derivative = (rest * launch.Slope).ToScalar(),
            LogScale = whole,
        };
    }
}
