using System.Numerics;
using Wkb.Tests.Hunts;

namespace Wkb.Tests.Quantum;

/// <summary>A rectangle of energies, and the oracle's count of the zeros of a mismatch in it.</summary>
internal sealed record Rectangle(Complex Low, Complex High)
{
    /// <summary>Each side is first cut into this many parts, so that no whole turn fits into one.</summary>
    private const int Parts = 48;

    /// <summary>A zero beside a part would change ln W by more than this on one of its halves.</summary>
    private const double MostChange = 0.6;

    public bool Contains(Complex energy) => energy.Real > Low.Real && energy.Real < High.Real
        && energy.Imaginary > Low.Imaginary && energy.Imaginary < High.Imaginary;

    public IReadOnlyList<WkbMode> ModesOf(WkbSpectrum spectrum) => spectrum.Modes(Low, High);

    public int Winding(Func<Number, State> mismatch)
    {
        Complex[] corners = [Low, new(High.Real, Low.Imaginary), High, new(Low.Real, High.Imaginary), Low];
        Complex Point(int n) => n % Parts == 0
            ? corners[n / Parts]
            : corners[n / Parts] + ((corners[(n / Parts) + 1] - corners[n / Parts]) * (n % Parts) / Parts);
        (Complex, State) Sample(Complex energy) => (energy, mismatch(energy));

        double Turn((Complex Energy, State Value) from, (Complex Energy, State Value) to)
        {
            (Complex Energy, State Value) middle = Sample(0.5 * (from.Energy + to.Energy));
            Assert.True(middle.Energy != from.Energy && middle.Energy != to.Energy, "A zero is on the edge.");
            Complex first = Complex.Log(BoundaryProblem.Ratio(middle.Value, from.Value).Rounded);
            Complex second = Complex.Log(BoundaryProblem.Ratio(to.Value, middle.Value).Rounded);
            return Math.Max(first.Magnitude, second.Magnitude) < MostChange
                ? first.Imaginary + second.Imaginary
                : Turn(from, middle) + Turn(middle, to);
        }

        (Complex, State)[] samples = [.. Enumerable.Range(0, (4 * Parts) + 1).Select(n => Sample(Point(n)))];
        return (int)Math.Round(samples.Zip(samples.Skip(1), Turn).Sum() / Math.Tau);
    }
}
