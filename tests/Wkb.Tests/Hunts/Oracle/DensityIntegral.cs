using MathNet.Numerics.Integration;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>
/// The charge and the current by Gauss's rule. A resonance is a zero of the incoming amplitude, which is analytic and
/// has no fine structure, so a panel across which its logarithm is nearly linear has no resonance near it.
/// </summary>
internal sealed class DensityIntegral(
    Equation equation, Slice[] slices, bool upwards, Func<double, double> supply, double[] xs)
{
    private const int FirstPanels = 16;

    /// <summary>A zero at d half-widths bends the logarithm by 1/d². At this bend the rule's error is 1e-14.</summary>
    private const double MostBend = 0.15;

    private const double MostGrowth = 8;

    /// <summary>The narrowest panel on which double-double leaves the states ten digits.</summary>
    private const double Narrowest = 1e-22;

    private static readonly GaussLegendreRule s_rule = new(-1, 1, 10);

    public double[] Charge { get; } = new double[xs.Length];

    public double Current { get; private set; }

    /// <summary>False if a resonance is too narrow even for this, and the sums are void.</summary>
    public bool IsResolved { get; private set; } = true;

    /// <summary>Adds the energies between two, at each of which a lead may open.</summary>
    public void Add(Real lowest, Real highest)
    {
        // E is a cubic in s that is flat at both ends, which makes the leads' wavenumbers analytic.
        Real Energy(Real s) => lowest + ((highest - lowest) * s * s * (3.0 - s - s));
        Scattered At(Real s) => new(equation, slices, Energy(s), upwards);
        Real lead = upwards ? slices[^1].High : slices[0].Low;

        // The amplitude has a pole where its lead opens, which the impedance takes away.
        State Amplitude(Real s) => At(s).Incoming * equation.Impedance(Energy(s), lead);
        void Panel(Real low, Real high, State atLow, State atHigh)
        {
            Real centre = (low + high) * 0.5, radius = (high - low) * 0.5;
            State middle = Amplitude(centre);

            // Two zeros together can leave three values in line, so each half is tested too.
            if (!IsStraight(atLow, middle, atHigh, MostBend)
                || !IsStraight(atLow, Amplitude(centre - (0.5 * radius)), middle, MostBend / 2)
                || !IsStraight(middle, Amplitude(centre + (0.5 * radius)), atHigh, MostBend / 2))
            {
                IsResolved &= radius.High > Narrowest;
                if (!IsResolved)
                {
                    return;
                }

                Panel(low, centre, atLow, middle);
                Panel(centre, high, middle, atHigh);
                return;
            }

            foreach ((double node, double weight) in s_rule.Abscissas.Zip(s_rule.Weights))
            {
                Real s = centre + (radius * node);
                Accumulate(
                    At(s), (weight * radius * (highest - lowest) * 6.0 * s * (1.0 - s)).High * supply(Energy(s).High));
            }
        }

        Real Edge(int n) => (Real)n / (double)FirstPanels;
        State[] edges =
        [
            .. Enumerable.Range(0, FirstPanels + 1).Select(n => Amplitude(Real.Min(Real.Max(Edge(n), 1e-9), 1 - 1e-9))),
        ];
        for (int n = 0; n < FirstPanels; n++)
        {
            Panel(Edge(n), Edge(n + 1), edges[n], edges[n + 1]);
        }
    }

    private static bool IsStraight(State first, State middle, State last, double mostBend)
    {
        Number down = BoundaryProblem.Ratio(first, middle), up = BoundaryProblem.Ratio(last, middle);
        return ((down * up) - 1).Size <= mostBend && Math.Max(down.Size, up.Size) <= MostGrowth;
    }

    private void Accumulate(Scattered wave, double weight)
    {
        for (int n = 0; n < xs.Length; n++)
        {
            State state = wave.At(xs[n]);
            Charge[n] += weight * Math.ScaleB(state.Value.Norm.High, 2 * (int)state.Exponent);
        }

        State leaving = wave.At(upwards ? slices[0].Low : slices[^1].High);
        double flux = ((leaving.Flux / leaving.Value).Im * leaving.Value.Norm).High;
        Current += weight * equation.Epsilon * Math.ScaleB(flux, 2 * (int)leaving.Exponent);
    }
}
