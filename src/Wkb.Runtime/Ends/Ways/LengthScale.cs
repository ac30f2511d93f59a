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
    /// A change of V by this share of the energy of confinement is a feature, unless all are weaker. Tuned.
    /// </summary>
    private const double Feature = 0.01;

    /// <summary>Values of V this close, relative to their size, have levelled off.</summary>
    private const double Level = 1e-9;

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

        (double best, double lowest) = (0, double.PositiveInfinity);
        for (int step = -16 * Octaves; step <= 16 * Octaves; step++)
        {
            foreach (double x in (ReadOnlySpan<double>)[Math.Pow(2, step / 16.0), -Math.Pow(2, step / 16.0)])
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
        int first = Math.Clamp(origin == 0 ? int.MinValue : Math.ILogB(origin) - 30, -Octaves, Octaves - 1);
        Span<double> strengths = stackalloc double[Octaves - first + 1];
        strengths.Clear();
        (double lowest, int chosen) = (double.PositiveInfinity, Octaves);
        foreach (double side in (ReadOnlySpan<double>)[1, -1])
        {
            double before = double.NaN;
            for (int octave = first;
                octave <= Octaves && double.IsInfinity(side > 0 ? Math.Max(from, to) : Math.Min(from, to));
                octave++)
            {
                double distance = Math.ScaleB(1, octave);
                (double height, double factor) = equation.Profile(origin + (side * distance));
                double confinement = equation.Epsilon / distance * (equation.Epsilon / distance) / Math.Abs(factor);

                // Rounding must not pass for a dip or a feature.
                bool levelled = Math.Abs(height - before) < Level * Math.Abs(height);
                bool dips = !(levelled && confinement < Level * Math.Abs(height));
                (lowest, chosen) = height + confinement < lowest
                    ? (height + confinement, dips ? octave : Octaves)
                    : (lowest, chosen);
                double strength = levelled ? 0 : Math.Abs(height - before) / confinement;
                strengths[octave - first] = strength > strengths[octave - first] ? strength : strengths[octave - first];
                before = height;
            }
        }

        chosen = chosen > first && chosen < Octaves ? chosen : first + ByFeatures(strengths, -first);
        return WithinRange(Math.ScaleB(1, Math.Max(chosen, first)));
    }

    private static int ByFeatures(ReadOnlySpan<double> strengths, int otherwise)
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

        return last >= 0 && last < strengths.Length - 1 ? last : first > 1 ? Math.Min(first + 6, last) : otherwise;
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
