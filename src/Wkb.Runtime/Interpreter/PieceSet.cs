using System.Collections.Concurrent;

namespace Wkb.Interpreter;

/// <summary>The pieces of an equation that have been met, for one binding or for all.</summary>
/// <param name="equation">The equation.</param>
/// <param name="binding">The parameters, or null for the set that builds the operations of all.</param>
internal sealed class PieceSet(ExpandedEquation equation, Binding? binding)
{
    private ConcurrentDictionary<string, Piece>? _pieces;
    private int _made;

    public ExpandedEquation Equation => equation;

    public Binding? Binding => binding;

    /// <summary>The routines of those switches that are the same on every piece, once they are known.</summary>
    public Routine?[] Switches { get; } = new Routine?[equation.Switches.Count];

    /// <summary>The piece with these outcomes, which is kept for the next time.</summary>
    public Piece With(ReadOnlySpan<char> outcomes)
    {
        ConcurrentDictionary<string, Piece> pieces = _pieces ??= [];
        if (pieces.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(outcomes, out Piece? piece))
        {
            return piece;
        }

        if (Interlocked.Increment(ref _made) % equation.MostPieces == 0)
        {
            pieces.Clear();
        }

        piece = Create(outcomes.ToString());
        return pieces.GetOrAdd(piece.Outcomes, piece);
    }

    /// <summary>A piece that is not kept.</summary>
    public Piece Create(string outcomes) =>
        new(this, outcomes, binding is null ? null : equation.SharedPieces.With(outcomes));
}
