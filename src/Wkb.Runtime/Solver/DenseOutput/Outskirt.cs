namespace Wkb.Solver;

/// <summary>
/// A solution between one end of its interval and its panels: next to a pole, or on the way to infinity.
/// </summary>
/// <remarks>
/// It is found when it is first asked for, in shells from the panels outwards, and kept. The shells do not depend on
/// the points that were asked for, so neither does any value. The panels must have their final scale by then.
/// </remarks>
/// <param name="end">That end, which may be infinite.</param>
/// <param name="inner">The last point that the panels serve.</param>
internal abstract class Outskirt(double end, double inner)
{
    /// <summary>Each shell ends this many times farther out than the last, or nearer to a finite end. Tuned.</summary>
    private const double Growth = 8;

    /// <summary>
    /// A shell that fails, as where the formula overflows, is halved this often before the failure is the caller's.
    /// </summary>
    private const int MostHalvings = 24;

    /// <summary>A solution that dies is 0 beyond this many e-folds, which no factor brings back into range.</summary>
    private const double NilDepth = 2000;

    /// <summary>
    /// A shell that is solved inwards through more e-folds than this is halved too. Its values are differences of such
    /// logarithms, and at a steep wall those would soon pass the whole numbers that doubles hold.
    /// </summary>
    private const double MostDepth = 1e5;

    private readonly Lock _gate = new();
    private volatile Shell[] _shells = [];

    public double End { get; } = end;

    public double Inner { get; } = inner;

    /// <summary>Whether the solution has underflowed here.</summary>
    public virtual bool IsNil => false;

    /// <summary>Whether the solution falls outwards, for good.</summary>
    protected abstract bool Dies { get; }

    /// <summary>Whether x is this part's to serve.</summary>
    public bool Holds(double x) => IsBeyond(x, Inner);

    /// <summary>The solution at a point that this part holds.</summary>
    /// <param name="mesh">The panels, whose solution it continues.</param>
    /// <param name="x">The point.</param>
    /// <exception cref="WkbException">The equation cannot be solved that far out.</exception>
    public State At(scoped in Mesh mesh, double x)
    {
        if (x == End && AtEnd() is { } limit)
        {
            return limit;
        }

        if (IsNil)
        {
            return default;
        }

        Shell[] shells = _shells;
        for (int i = 0; ; i++)
        {
            if (i == shells.Length)
            {
                shells = Extend(mesh, i);
            }

            if (!IsBeyond(x, shells[i].Reach))
            {
                return shells[i].At(x);
            }
        }
    }

    /// <summary>Drops the shells, since the panels are scaled anew. The solution has not been handed out yet.</summary>
    public void Forget() => _shells = [];

    protected bool IsBeyond(double x, double other) => End < Inner ? x < other : x > other;

    /// <summary>The solution at the end itself, or null if a shell gives it.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It has no value there.</exception>
    protected abstract State? AtEnd();

    /// <summary>The next shell, at any scale, or null with the reason.</summary>
    /// <param name="from">Where the last one ends.</param>
    /// <param name="state">The solution there.</param>
    /// <param name="to">How far it is to reach, at least.</param>
    /// <param name="maxPanels">How many panels it may take.</param>
    /// <param name="failure">The reason.</param>
    protected abstract Shell? TrySolve(
        double from, in State state, double to, int maxPanels, out WkbException? failure);

    /// <summary>The shells, with one behind the first so many.</summary>
    private Shell[] Extend(scoped in Mesh mesh, int count)
    {
        lock (_gate)
        {
            if (_shells.Length == count)
            {
                _shells = [.. _shells, Next(mesh)];
            }

            return _shells;
        }
    }

    private Shell Next(scoped in Mesh mesh)
    {
        Shell? last = _shells.Length > 0 ? _shells[^1] : null;
        double from = last?.Reach ?? Inner;
        State state = last?.At(from) ?? Evaluator.Scaled(mesh, from);
        double wavenumber = last?.Wavenumber ?? mesh.WavenumberAt(from);
        if (Dies && state.LogSize(wavenumber) < -NilDepth)
        {
            return new(End, _ => default);
        }

        int maxPanels = Math.Max(Pass.DefaultMaxPanels - _shells.Sum(shell => shell.Panels), 1);
        double to = Reach(mesh, from);
        for (int halvings = 0; ; halvings++)
        {
            double shorter = from + (0.5 * (to - from));
            bool isLast = halvings == MostHalvings || shorter == from;
            Shell? shell = TrySolve(from, state, to, maxPanels, out WkbException? failure);
            if (shell is not null && (isLast || !(Dies && Depth(shell, from, to) > MostDepth)))
            {
                return shell.Continuing(from, state, wavenumber);
            }

            to = !isLast ? shorter : throw failure!;
        }
    }

    /// <summary>The e-folds between the ends of a shell. It may have been started from much farther out.</summary>
    private static double Depth(Shell shell, double from, double to) =>
        shell.Solution(from).LogScale is var scale && scale > MostDepth && !ExactScale.IsRounded(scale)
            ? scale - shell.Solution(to).LogScale
            : scale;

    /// <summary>Where the shell from a point is to end. Distances count from the other end of the mesh.</summary>
    private double Reach(scoped in Mesh mesh, double from)
    {
        if (double.IsInfinity(End))
        {
            double origin = IsBeyond(mesh.From, mesh.To) ? mesh.To : mesh.From;
            return Math.Clamp(origin + (Growth * (from - origin)), double.MinValue, double.MaxValue);
        }

        double to = End + ((from - End) / Growth);
        return to != End ? to : Stretch.Toward(End, Inner);
    }
}
