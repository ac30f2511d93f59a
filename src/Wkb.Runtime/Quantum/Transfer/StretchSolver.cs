using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>A point inside a piece, or an end of the interval, at which a stretch begins or ends.</summary>
/// <param name="X">The point.</param>
/// <param name="BreaksBefore">How many breaks lie between the start of the interval and it.</param>
internal readonly record struct Cut(double X, int BreaksBefore);

/// <summary>The solver, for any stretch of one finite interval at any energy. It is immutable.</summary>
internal sealed class StretchSolver
{
    /// <summary>As for a whole solve, a formula's rounding may reach this and <see cref="NoisePerRadian"/>.</summary>
    private const double Noise = 2e-12, NoisePerRadian = 2e-15;

    private readonly Break[] _breaks;

    /// <summary>Finds the breaks between two finite ends.</summary>
    public StretchSolver(Equation equation, double from, double to, WkbOptions options)
        : this(equation, from, to, FindBreaks(equation, from, to, options), options)
    {
    }

    /// <summary>Takes those of a finite domain.</summary>
    public StretchSolver(Domain domain, WkbOptions options)
        : this(domain.Equation, domain.From, domain.To, domain.CoreBreaks, options)
    {
    }

    private StretchSolver(Equation equation, double from, double to, Break[] breaks, WkbOptions options)
    {
        (Equation, Options, _breaks) = (equation, options, breaks);
        (First, Last) = (new(from, 0), new(to, breaks.Length));
    }

    public Equation Equation { get; }

    public WkbOptions Options { get; }

    public Cut First { get; }

    public Cut Last { get; }

    public double Direction => Last.X < First.X ? -1 : 1;

    public ReadOnlySpan<Break> Breaks => _breaks;

    /// <summary>Whether a formula rounds so much along a phase that it needs double-double.</summary>
    public static bool Cancels(double noise, double phase) => noise > Noise + (NoisePerRadian * phase);

    /// <summary>The cut at x, or null unless x lies strictly between two cuts and is no break.</summary>
    public Cut? CutAt(double x, Cut after, Cut before)
    {
        int low = after.BreaksBefore, high = before.BreaksBefore;
        while (low < high)
        {
            int middle = (low + high) >> 1;
            (low, high) = Direction * _breaks[middle].X < Direction * x ? (middle + 1, high) : (low, middle);
        }

        bool inside = Direction * x > Direction * after.X && Direction * x < Direction * before.X;
        return inside && !(low < _breaks.Length && _breaks[low].X == x) ? new(x, low) : null;
    }

    /// <summary>A pass over a stretch. The caller returns its workspace.</summary>
    public Pass Begin(Cut start, Cut end)
    {
        var workspace = Workspace.Rent();
        workspace.Breaks.AddRange(_breaks.AsSpan(start.BreaksBefore..end.BreaksBefore));
        return new(workspace, Equation.Epsilon, start.X, end.X, Options);
    }

    /// <summary>
    /// Builds the mesh of a pass, in double-double if the formula cancels or if the finest is asked for.
    /// </summary>
    public void Build(ref Pass pass, double energy, bool finest = false)
    {
        (pass.Extended, pass.Budget) = (finest, finest ? Refinement.TightestBudget : Pass.DefaultBudget);
        Equation.Build(energy, ref pass);
        if (!finest && Cancels(pass.Noise, pass.Phase))
        {
            (pass.Extended, pass.Route) = (true, null);
            Equation.Build(energy, ref pass);
        }
    }

    private static Break[] FindBreaks(Equation equation, double from, double to, WkbOptions options)
    {
        Workspace workspace = equation.Prepare(Workspace.Rent(), from, to, options).Workspace;
        Break[] breaks = [.. workspace.Breaks];
        workspace.Return();
        return breaks;
    }
}
