using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// The breaks of the longest interval asked for so far, for one thread. Where the solver starts at an infinite or a
/// singular end moves with the energy, and the breaks do not.
/// </summary>
internal struct BreakCache(Equation equation, double from, double to, Break[] breaks)
{
    private readonly double _direction = to < from ? -1 : 1;
    private Break[] _breaks = breaks;
    private double _from = from;
    private double _to = to;

    /// <summary>A first pass on an interval that runs the same way, with its breaks in the workspace.</summary>
    public Pass Begin(Workspace workspace, double from, double to, WkbOptions options)
    {
        workspace.Breaks.Clear();
        if (equation.HasPieces && (_direction * from < _direction * _from || _direction * to > _direction * _to))
        {
            _from = _direction * from < _direction * _from ? from : _from;
            _to = _direction * to > _direction * _to ? to : _to;
            _breaks = [.. equation.Prepare(workspace, _from, _to, options).Workspace.Breaks];
            workspace.Breaks.Clear();
        }

        ReadOnlySpan<Break> inside = _breaks;
        while (from != _from && !inside.IsEmpty && _direction * inside[0].X <= _direction * from)
        {
            inside = inside[1..];
        }

        while (to != _to && !inside.IsEmpty && _direction * inside[^1].X >= _direction * to)
        {
            inside = inside[..^1];
        }

        workspace.Breaks.AddRange(inside);
        return new(workspace, equation.Epsilon, from, to, options);
    }
}
