using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// The distance from the origin at which an equation on an infinite interval has its well or its features, in whatever
/// units. Searches towards infinity count in multiples of it, so it must not be far too small; one too large costs
/// time.
/// </summary>
internal readonly struct LengthScale(Equation equation, double from, double to, double origin)
{
    /// <summary>Samples lie at the powers of 2 within this many octaves of 1.</summary>
    private const int Octaves = 60;

    /// <summary>
    /// If those show nothing, they reach this far, which leaves room within <see cref="Approach.Range"/>.
    /// </summary>
    private const int MostOctaves = 300;

    /// <summary>A strength that falls by this much in each octave is that of a hard core.</summary>
    private const double Falling = 0.9;

    /// <summary>
    /// A change of V by this share of the energy of confinement is a feature, unless all are weaker. Tuned.
    /// </summary>
    private const double Feature = 0.01;

    /// <summary>A change of V that is this share of that in the octave before is of 1/x² or a slower tail.</summary>
    private const double Powerlike = 0.24;

    /// <summary>
    /// A strength that rises in each octave by a factor between the first two is followed towards the distance 1, until
    /// it reaches the third. Tuned.
    /// </summary>
    private const double Still = 1.005, Creeping = 1.2, Strong = 100;

    /// <summary>Values of V this close, relative to their size, have levelled off.</summary>
    private const double Level = 1e-9;

    /// <summary>An interval no wider than this is what underflow leaves of 0.</summary>
    private const double Underflowed = 1e-200;

    /// <summary>So many e-folds in one scale are more than a double counts exactly.</summary>
    private const double DeepInWall = 1e14;

    /// <summary>With fewer than this many, the origin is as good as any point of the well, and stays.</summary>
    private const double InWall = 1e3;

    /// <summary>The way to an infinite end needs the equation in range for at least this many scales.</summary>
    private const double Room = 8;

    /// <summary>
    /// The origin for the whole line: 0, or if the equation overflows there, the lowest of samples in sixteenths of an
    /// octave.
    /// </summary>
    public static double Foothold(Equation equation)
    {
        double unit = Math.Sqrt(Approach.Range) / equation.Epsilon;
        if (!Approach.Overflows(equation.Sample(0), unit) || !Approach.Overflows(equation.Sample(Level), unit))
        {
            return 0;
        }

        return Lowest(equation, 0) ?? 0;
    }

    /// <summary>
    /// A far lower place than an origin on the whole line, if that lies so deep in a wall that the way from it would
    /// end before the well; or else null.
    /// </summary>
    public static double? OutOfWall(Equation equation, double origin, double scale)
    {
        (double height, double factor) = equation.Profile(origin);
        double rate = Math.Sqrt(height * factor), unit = equation.Epsilon / scale;

        // Every solution is followed for a scale to either side, and so that much deeper into the wall.
        bool IsDeep(double x) => equation.Profile(x) is var at && Math.Sqrt(at.Height * at.Factor) > DeepInWall * unit;
        return rate > InWall * unit && (IsDeep(origin) || IsDeep(origin - scale) || IsDeep(origin + scale))
            && Lowest(equation, origin) is { } lowest
            && Math.Abs(equation.Profile(lowest).Height) < Level * height
            ? lowest
            : null;
    }

    private static double? Lowest(Equation equation, double origin) =>
        Lowest(equation, origin, Octaves) is { } near && Math.Abs(near - origin) < Math.ScaleB(1, Octaves)
            ? near
            : Lowest(equation, origin, MostOctaves);

    private static double? Lowest(Equation equation, double origin, int octaves)
    {
        (double? best, double lowest) = (null, double.PositiveInfinity);
        for (int step = -16 * octaves; step <= 16 * octaves; step++)
        {
            double distance = Math.Pow(2, step / 16.0);
            foreach (double x in (ReadOnlySpan<double>)[origin + distance, origin - distance])
            {
                double height = equation.Profile(x).Height;
                (best, lowest) = height < lowest ? (x, height) : (best, lowest);
            }
        }

        return best;
    }

    /// <summary>
    /// The distance d at which V/w plus the energy ε²p/wd² of confinement is least. Where nothing binds so, the last at
    /// which V changes much beside that energy, and if it never stops, the first.
    /// </summary>
    public double Find()
    {
        int octave = Octave(isCareful: false);

        // The rounding of a formula that cancels ever more, as √(x² + 1) − x does, looks like a feature.
        if (IsNoisy(from, Math.ScaleB(1, octave)) || IsNoisy(to, Math.ScaleB(1, octave)))
        {
            octave = Octave(isCareful: true);
        }

        return WithinRange(Math.ScaleB(1, octave));
    }

    private int Octave(bool isCareful) =>
        Octave(Octaves, isCareful) ?? Octave(MostOctaves, isCareful) ?? Unsampled()
            ?? Math.Max(FirstOctave(MostOctaves), 0);

    /// <summary>Nearer to an origin other than 0, a distance would have few digits.</summary>
    private int FirstOctave(int last) =>
        Math.Clamp(origin == 0 ? int.MinValue : Math.ILogB(origin) - 30, -last, last - 1);

    /// <summary>
    /// The last octave in which intervals show a change, where all samples are equal. A narrow well far from the origin
    /// falls between them, however large its units are.
    /// </summary>
    private int? Unsampled()
    {
        int? found = null;
        foreach (double end in (ReadOnlySpan<double>)[from, to])
        {
            int first = FirstOctave(MostOctaves), last = MostOctaves;
            if (!double.IsInfinity(end) || Change(end, first, last) <= 0)
            {
                continue;
            }

            while (last > first && !(Change(end, last - 1, last) > 0))
            {
                last--;
            }

            if (last > first && last < MostOctaves)
            {
                found = Math.Max(found ?? last, last);
            }
        }

        return found;
    }

    /// <summary>
    /// How far intervals let A change between two octaves beyond its rounding, on the piece at the second.
    /// </summary>
    private double Change(double end, int first, int last)
    {
        double far = origin + Math.CopySign(Math.ScaleB(1, last), end);
        var stretch = Interval.Between(origin + Math.CopySign(Math.ScaleB(1, first), end), far);
        Rectangle a = equation.Range(stretch, far, Complex.Zero);
        double width = a.Re.High - a.Re.Low + (a.Im.High - a.Im.Low);
        double unit = equation.Epsilon / Math.ScaleB(1, last);
        double least = Math.Max(Underflowed, Lanes.Roundoff * unit * unit);
        return width - (Level * Math.Min(a.Re.Size + a.Im.Size, double.MaxValue)) - least;
    }

    /// <summary>Whether the formula has lost half of its digits, that far towards an infinite end.</summary>
    private bool IsNoisy(double end, double distance)
    {
        double x = origin + Math.CopySign(distance, end);
        Measured a = double.IsInfinity(end) ? equation.Probe(x, x).Base : default;
        return a.Error > Level * a.Value.Magnitude;
    }

    /// <summary>That distance as a power of 2 up to the last, or null if more octaves might tell better.</summary>
    private int? Octave(int last, bool isCareful)
    {
        int first = FirstOctave(last);
        Span<double> strengths = stackalloc double[last - first + 1];
        strengths.Clear();
        (double lowest, int chosen) = (double.PositiveInfinity, last);
        foreach (double side in (ReadOnlySpan<double>)[1, -1])
        {
            (double before, double step, double strength) = (double.NaN, 0, 0);
            bool goesOn = false;
            for (int octave = first;
                octave <= last && double.IsInfinity(side > 0 ? Math.Max(from, to) : Math.Min(from, to));
                octave++)
            {
                double distance = Math.ScaleB(1, octave);
                double x = origin + (side * distance);
                (double height, double factor) = equation.Profile(x);
                double noise = isCareful ? equation.Probe(x, x).Base.Error / Math.Abs(factor) : 0;
                double confinement = equation.Epsilon / distance * (equation.Epsilon / distance) / Math.Abs(factor);

                // Rounding must not pass for a dip or a feature, nor the first value beside a pole for a dip.
                bool levelled = Math.Abs(height - before) < (Level * Math.Abs(height)) + (4 * noise);
                bool dips = !(levelled && confinement < (Level * Math.Abs(height)) + (4 * noise))
                    && !double.IsNaN(before);
                if (height + noise + confinement < lowest)
                {
                    (lowest, chosen) = (height + noise + confinement, dips ? octave : last);
                }

                // A power tail goes on, though beside a limit that is not 0 it sinks into rounding.
                double change = Math.Abs(height - before);
                goesOn |= levelled && strength > 0 && change > Powerlike * step;
                strength = goesOn ? strength : levelled ? 0 : change / confinement;
                step = change;
                strengths[octave - first] = strength > strengths[octave - first] ? strength : strengths[octave - first];
                before = height;
            }
        }

        if (chosen > first && chosen < last)
        {
            return chosen;
        }

        int? byFeatures = first + ByFeatures(strengths);

        // A power near 1/x² hardly has a scale, and becomes a feature at a distance of no meaning.
        while (byFeatures is { } at and < 0 && strengths[at - first] is > 0 and < Strong
            && strengths[at + 1 - first] / strengths[at - first] is > Still and < Creeping)
        {
            byFeatures++;
        }

        return last == MostOctaves || IsTelling(strengths) ? byFeatures : null;
    }

    /// <summary>Whether the strengths rise from the first octave and do not merely begin at the last.</summary>
    private static bool IsTelling(ReadOnlySpan<double> strengths) =>
        strengths.Length > 8 && strengths[1] <= Feature && strengths[..^8].ContainsAnyExcept(0)
            && (strengths[^1] <= strengths[^2] || strengths[^1] > 1);

    private static int? ByFeatures(ReadOnlySpan<double> strengths)
    {
        double largest = 0;
        foreach (double strength in strengths)
        {
            largest = Math.Max(largest, strength);
        }

        (int first, int last) = (-1, -1);
        for (int i = 0; i < strengths.Length; i++)
        {
            (first, last) = strengths[i] > Feature * Math.Min(largest, 1) ? (first < 0 ? i : first, i) : (first, last);
        }

        if (last < 0 || last < strengths.Length - 1)
        {
            return last < 0 ? null : last;
        }

        int core = first;
        while (core < last && strengths[core] > 1 && !(strengths[core + 1] > Falling * strengths[core]))
        {
            core++;
        }

        return core > first && core < last ? core : first > 1 ? Math.Min(first + 6, last) : null;
    }

    /// <summary>A scale that one side asks for may lie where the other overflows.</summary>
    private double WithinRange(double scale)
    {
        for (double reduced = scale; reduced > Math.ScaleB(scale, -Octaves); reduced *= 0.5)
        {
            if (!Overflows(from, Room * reduced) && !Overflows(to, Room * reduced))
            {
                return reduced;
            }
        }

        return scale;
    }

    private bool Overflows(double end, double distance) =>
        double.IsInfinity(end)
            && Approach.Overflows(equation.Sample(origin + Math.CopySign(distance, end)), distance / equation.Epsilon);
}
