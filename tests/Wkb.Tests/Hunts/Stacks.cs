using System.Numerics;

namespace Wkb.Tests.Hunts;

/// <summary>Random stepped structures of 1 to 6 wells: equal, nearly equal, unequal or tilted.</summary>
internal static class Stacks
{
    /// <summary>Six wells, seven barriers and two leads.</summary>
    private const int Layers = 15;

    private static readonly Family s_plain = new(new(Steps("v#")), Members("v#"));
    private static readonly Family s_tilted = new(new($"({Steps("v#")}) + F*x"), Members("v#") + " F");
    private static readonly Family s_complex = new(new(Steps("v#_")), Members("v#_"));
    private static readonly Family s_general = new(
        new(Steps("v#"), Mass: Steps("m#"), Weight: Steps("w#")), Members("v#", "m#", "w#"));
    private static readonly Family s_optical = new(
        new(Steps("v#_"), Stiffness: Steps("p#_"), Weight: Steps("w#_")), Members("v#_", "p#_", "w#_"));

    [Flags]
    public enum Kind
    {
        Plain = 0,
        Tilted = 1,
        Complex = 2,

        /// <summary>With p and w.</summary>
        General = 4,

        /// <summary>The leads are as high as the barriers, so the wells have bound states.</summary>
        Closed = 8,
    }

    /// <summary>
    /// Each inner barrier damps a low state by at most exp(−thickest), so splittings reach down to about that.
    /// </summary>
    public static Structure Draw(Attempt draw, Kind kind, double thickest = 45, int mostWells = 6)
    {
        int wells = 1 + draw.Below(mostWells), last = (2 * wells) + 2;
        double length = draw.Unit(), height = draw.Unit() * draw.Spread(0.1, 100), radians = draw.Spread(2, 25);
        double epsilon = length * Math.Sqrt(height) / radians;
        double disorder = draw.Among(0, 0, draw.Spread(1e-15, 1e-3), 0.3);
        double Vary(double x) => x * (1 + (disorder * draw.Between(-1, 1)));

        // Widths that are multiples of a power of two make the wells exactly equal, and others equal to rounding.
        double grain = draw.OneIn(2) ? Math.ScaleB(1, Math.ILogB(length) - 10) : 0;
        double Width(double x) => grain == 0 ? x : grain * Math.Ceiling(x / grain);
        double well = Width(length), barrier = Width(length * draw.Between(0.5, thickest) / radians);
        double outer = draw.OneIn(2) ? barrier : Width(barrier * draw.Between(0.2, 1.2));
        double[] widths = [.. Enumerable.Range(1, last - 1).Select(n =>
            Vary(n % 2 == 0 ? well : n == 1 || n == last - 1 ? outer : barrier))];
        double first = draw.Among(-0.5 * widths.Sum(), 0, Width(length * draw.Between(-30, 30)));
        double[] edges = [.. Enumerable.Range(0, last).Select(n => first + widths.Take(n).Sum())];
        double margin = Width(length * draw.Between(0.1, 2)), low = edges[0] - margin, high = edges[^1] + margin;

        bool IsBarrier(int n) => n % 2 == 1 || (kind.HasFlag(Kind.Closed) && (n == 0 || n == last));
        double bias = draw.OneIn(2) ? 0 : height * draw.Between(-0.3, 0.1), loss = draw.Spread(1e-12, 0.3);
        Complex Lossy(double x, int n) =>
            kind.HasFlag(Kind.Complex) && n > 0 && n < last ? new Complex(0, x * loss * draw.Between(-1, 0.3)) : 0;
        Complex[] Column(Func<int, Complex> layer)
        {
            Complex[] used = [.. Enumerable.Range(0, last + 1).Select(layer)];
            return [.. used, .. Enumerable.Repeat(used[^1], Layers - used.Length)];
        }

        Complex[] values =
        [
            .. edges, .. Enumerable.Repeat(edges[^1], Layers - 1 - last),
            .. Column(n => (IsBarrier(n) ? Vary(height) : 0) + (n == 0 ? bias : 0) + Lossy(height, n)),
        ];
        if (kind.HasFlag(Kind.General))
        {
            double mass = draw.Spread(0.3, 3);
            double weight = draw.Among(1, draw.Spread(0.1, 1.5), kind.HasFlag(Kind.Closed) ? 1 : 0);
            values = [.. values, .. Column(n => Vary(IsBarrier(n) ? mass : 1) + Lossy(1, n))];
            values = [.. values, .. Column(n => Vary(IsBarrier(n) ? weight : 1) - Lossy(1, n))];
        }

        Family.Member member = (kind & ~Kind.Closed) switch
        {
            Kind.Plain => s_plain.With(values),
            Kind.Tilted => s_tilted.With([.. values, draw.Sign() * draw.Spread(1e-15, 0.1) * height / (high - low)]),
            Kind.Complex => s_complex.With(values),
            Kind.General => s_general.With(values),
            _ => s_optical.With(values),
        };
        return new(member, epsilon, low, high, (edges[0], edges[^1]), edges, wells, height);
    }

    private static IEnumerable<string> Numbered(string name, int count) =>
        Enumerable.Range(0, count).Select(n => name.Replace("#", $"{n}", StringComparison.Ordinal));

    private static string Steps(string name) =>
        string.Join(" : ", Numbered(name, Layers).Select((value, n) => n < Layers - 1 ? $"x < x{n} ? {value}" : value));

    private static string Members(params string[] names) =>
        string.Join(' ', Numbered("x#", Layers - 1).Concat(names.SelectMany(name => Numbered(name, Layers))));
}
