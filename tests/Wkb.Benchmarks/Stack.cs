using System.Numerics;

namespace Wkb.Benchmarks;

/// <summary>Layers from x = 0, as a table with repeated xs. The outermost ones go on as the leads.</summary>
internal sealed record Stack(double[] Edges, double[] Heights)
{
    public const double Epsilon = 0.7541;

    public static readonly Stack Twenty = Of(
        [5, 2.1, 4.4, 1.3, 3.2, 2.6, 5.1, 1.1, 3.9, 1.8, 4.7, 2.2, 2.9, 1.5, 6, 2.4, 3.5, 1.2, 2, 5],
        [0, .25, 0, .3, .08, .2, 0, .3, .04, .25, 0, .15, .06, .3, 0, .2, .1, .3, .12, 0]) with
    {
        Drop = 0.12,
    };

    /// <summary>How far a uniform field lowers the far end.</summary>
    public double Drop { get; init; }

    /// <summary>−Im V in the inner layers.</summary>
    public double Absorption { get; init; }

    public double Length => Edges[^1];

    private double[] Xs => field ??= [.. Enumerable.Range(0, 2 * Heights.Length).Select(row => Edges[(row + 1) / 2])];

    private double[] Values => field ??= [.. Xs.Select((x, row) => Heights[row / 2] - (Drop * x / Length))];

    private Complex[] ComplexValues => field ??=
        [.. Values.Select((v, row) => new Complex(v, row < 2 || row >= Values.Length - 2 ? 0 : -Absorption))];

    /// <summary>Widths from 1 to 3 and heights up to 0.3, with no period.</summary>
    public static Stack Random(int count) => Of(
        [.. Enumerable.Range(0, count).Select(i => 1 + (2 * (0.6180339887498949 * i * i % 1)))],
        [.. Enumerable.Range(0, count).Select(i => i == count - 1 ? 0 : 0.3 * (0.41421356237309503 * i * i % 1))]);

    public IWkbPotential Potential() => Absorption == 0
        ? SampledPotential.FromTable(Xs, Values, WkbInterpolation.Linear)
        : SampledPotential.FromComplexTable(Xs, ComplexValues, WkbInterpolation.Linear);

    private static Stack Of(double[] widths, double[] heights)
    {
        var edges = new double[widths.Length + 1];
        for (int i = 0; i < widths.Length; i++)
        {
            edges[i + 1] = edges[i] + widths[i];
        }

        return new(edges, heights);
    }
}
