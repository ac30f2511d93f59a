using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Expansion;

namespace Wkb.Solver;

/// <summary>
/// At a wall where the equation is bounded, a term may have a pole whose amplitude is 0. Panels give the solution
/// there only to the rounding of its envelope, which that pole would amplify. So it gets the series of a pole.
/// </summary>
internal static class HiddenPoles
{
    /// <summary>A state, with a series at each end that needs one.</summary>
    public static JoinedSolution WithSeries(JoinedSolution state, Complex energy, FormulaDerivatives formula)
    {
        Segment Of(Segment segment) => segment.Wave.Start == state.From || segment.Wave.Start == state.To
            ? segment with { Wave = WithSeries(segment.Wave, state.Equation, energy, formula) }
            : segment;
        return state with { Segments = Array.ConvertAll(state.Segments, Of) };
    }

    /// <summary>A solution, with a series at its start if it needs one.</summary>
    public static WkbSolution WithSeries(
        WkbSolution wave, Equation equation, Complex energy, FormulaDerivatives formula)
    {
        (double x, double inner) = (wave.Mesh.From, wave.Mesh.Panels[0].To);
        if (wave.Outskirts?.First is not null || inner == x || wave.Mesh.Panels[0].Start.Value.ToComplex() != 0)
        {
            return wave;
        }

        var terms = new Complex[2 * formula.Columns.Length];
        formula.SelectPiece(Breaks.Inside(x, inner));
        formula.At(DerivativeParts.Equation, new(x), terms);
        if (terms.All(Complex.IsFinite))
        {
            return wave;
        }

        Approach way =
            Approach.ToPole(equation, x, Math.Sign(inner - x), Wide<Scalar>.From(x), 0.5 * Math.Abs(inner - x));
        var end = new PowerEnd(way, WkbEnd.Natural, default);
        return end.Start(energy) is { } launch
            ? wave.With(new(EndOutskirt.Before(end, energy, launch, wave.Mesh), wave.Outskirts?.Last))
            : wave;
    }
}
