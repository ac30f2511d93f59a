using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>
/// Layers between two half-spaces. Each that has a thickness is a piece: its own value, plus the tail of each rough
/// edge that reaches it. So nothing cancels, and the cost of a piece does not grow with the stack.
/// </summary>
internal sealed class LayerStack
{
    /// <summary>
    /// Past this many standard deviations an edge's tail is 2e-33 of its step, which double-double does not hold. An
    /// edge is still kept on the whole of each layer that begins nearer.
    /// </summary>
    private const double Reach = 12;

    /// <summary>
    /// The most pairs of a layer and an edge that reaches it. They take 200 MB, and a solve many minutes.
    /// </summary>
    private const int MostPairs = 50_000_000;

    private readonly double[] _values;
    private readonly RoughEdge[] _edges;

    /// <summary>The edges that reach piece n are _near[_starts[n].._starts[n + 1]].</summary>
    private readonly int[] _starts, _near;

    /// <exception cref="ArgumentException">See <see cref="WkbFunction.FromLayers"/>.</exception>
    public LayerStack(
        ReadOnlySpan<double> thicknesses, ReadOnlySpan<double> values, ReadOnlySpan<double> roughness, double start)
    {
        Check(thicknesses, values, roughness, start);
        List<double> highs = [], lows = [], levels = [values[0]];
        List<RoughEdge> edges = [];
        Wide<Scalar> place = Wide<Scalar>.From(start);
        for (int edge = 0; edge <= thicknesses.Length; edge++)
        {
            if (!roughness.IsEmpty && roughness[edge] > 0 && values[edge] != values[edge + 1])
            {
                edges.Add(new(place, highs.Count, roughness[edge], values[edge], values[edge + 1]));
            }

            if (edge == thicknesses.Length || thicknesses[edge] > 0)
            {
                highs.Add(place.High);
                lows.Add(place.Low);
                levels.Add(values[edge + 1]);
                place = edge < thicknesses.Length ? Beyond(place, thicknesses, edge) : place;
            }
        }

        (_values, _edges) = ([.. levels], [.. edges]);
        Knots = new([.. highs], [.. lows], isBounded: false);
        (_starts, _near) = Neighbours(nameof(roughness));
    }

    public Knots Knots { get; }

    /// <summary>A derivative of one piece.</summary>
    [MethodImpl(AggressiveInlining)]
    public T At<T>(int piece, int order, in T u)
        where T : unmanaged, IKernelNumber<T>
    {
        T sum = T.From(order == 0 ? _values[piece] : 0);
        foreach (int edge in Near(piece))
        {
            sum += _edges[edge].Tail(piece, order, u);
        }

        return sum;
    }

    /// <summary>The Taylor coefficients in t of a piece at u + unit·t. It returns how many it has written.</summary>
    public int Jet<T>(int piece, in T u, in T unit, Span<T> jet)
        where T : unmanaged, IKernelNumber<T>
    {
        jet = Near(piece).IsEmpty ? jet[..1] : jet;
        jet.Clear();
        jet[0] = T.From(_values[piece]);
        foreach (int edge in Near(piece))
        {
            _edges[edge].AddJet(piece, u, unit, jet);
        }

        return jet.Length;
    }

    /// <summary>1 over the length on which a piece varies, or 1 if it does not.</summary>
    public double Scale(int piece)
    {
        double narrowest = double.PositiveInfinity;
        foreach (int edge in Near(piece))
        {
            narrowest = Math.Min(narrowest, _edges[edge].Deviation);
        }

        return Near(piece).IsEmpty ? 1 : 1 / narrowest;
    }

    private static void Check(
        ReadOnlySpan<double> thicknesses, ReadOnlySpan<double> values, ReadOnlySpan<double> roughness, double start)
    {
        int count = thicknesses.Length;
        if (values.Length != count + 2)
        {
            throw new ArgumentException(
                $"values has {values.Length} entries, and {count} thicknesses need {count + 2}: one for each layer, "
                    + "and one for the half-space on either side.",
                nameof(values));
        }

        if (!roughness.IsEmpty && roughness.Length != count + 1)
        {
            throw new ArgumentException(
                $"roughness has {roughness.Length} entries, and {count} thicknesses have {count + 1} edges. "
                    + "Give one for each, or none.",
                nameof(roughness));
        }

        Arguments.Finite(start);
        TableChecks.RequireFinite(values, nameof(values));
        TableChecks.RequireLengths(thicknesses, nameof(thicknesses));
        TableChecks.RequireLengths(roughness, nameof(roughness));
    }

    /// <summary>The far edge of a layer.</summary>
    private static Wide<Scalar> Beyond(Wide<Scalar> place, ReadOnlySpan<double> thicknesses, int layer)
    {
        Wide<Scalar> next = place + Wide<Scalar>.From(thicknesses[layer]);
        return double.IsFinite(next.High) ? next : throw new ArgumentException(
            $"thicknesses add up to more than the largest double at index {layer}. Rescale them.", nameof(thicknesses));
    }

    private ReadOnlySpan<int> Near(int piece) => _near.AsSpan(_starts[piece].._starts[piece + 1]);

    /// <summary>The first and the last piece that an edge reaches.</summary>
    private (int First, int Last) Reached(in RoughEdge edge) => (
        Math.Min(Knots.Locate(edge.Place.High - (Reach * edge.Deviation)), edge.PieceBelow),
        Math.Max(Knots.Locate(edge.Place.High + (Reach * edge.Deviation)), edge.PieceBelow + 1));

    private (int[] Starts, int[] Near) Neighbours(string name)
    {
        (int First, int Last)[] reached = [.. _edges.Select(edge => Reached(edge))];
        if (reached.Sum(range => range.Last - range.First + 1L) > MostPairs)
        {
            throw new ArgumentException(
                $"{name} is so large that too many edges overlap. Sample the profile, and use FromSmoothTable.", name);
        }

        // Each start is first counted two places on, and moves into its own place as the piece before it is filled.
        int[] starts = new int[_values.Length + 2];
        foreach ((int first, int last) in reached)
        {
            for (int piece = first; piece <= last; piece++)
            {
                starts[piece + 2]++;
            }
        }

        for (int piece = 2; piece < starts.Length; piece++)
        {
            starts[piece] += starts[piece - 1];
        }

        int[] near = new int[starts[^1]];
        for (int edge = 0; edge < reached.Length; edge++)
        {
            for (int piece = reached[edge].First; piece <= reached[edge].Last; piece++)
            {
                near[starts[piece + 1]++] = edge;
            }
        }

        return (starts, near);
    }
}
