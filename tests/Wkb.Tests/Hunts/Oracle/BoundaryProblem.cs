using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>An equation with a condition at each end, given as the direction of (ψ, pψ') at each energy.</summary>
internal sealed record BoundaryProblem(
    Equation Equation, Slice[] Slices, Func<Number, State> Low, Func<Number, State> High)
{
    public static State Wall(Number energy) => new(0, 1);

    /// <summary>The Wronskian of the two ends' solutions, as the value of a state. It is 0 at an eigenvalue.</summary>
    public State Mismatch(Number energy) => Mismatch(new Shot(Slices, energy, upwards: true, Low(energy)), energy);

    public long CountBelow(Real energy) => Probe(energy).Count;

    /// <summary>
    /// The level with this many nodes, bracketed by counting them. The guess and the reach only save time. The level is
    /// not isolated if another lies within 1e-8 of the reach, and is then known to that.
    /// </summary>
    public (Real Energy, bool Isolated) Level(int index, double guess, double reach, double ceiling)
    {
        Trial low = Probe((Real)guess - reach), high = Probe(Real.Min((Real)guess + reach, ceiling));
        for (double wider = 8 * reach; low.Count > index || high.Count <= index; wider *= 8)
        {
            Assert.True(wider < 1e40 * reach, $"There is no level {index}.");
            low = low.Count > index ? Probe((Real)guess - wider) : low;
            high = high.Count <= index ? Probe(Real.Min((Real)guess + wider, ceiling)) : high;
        }

        while (high.Count - low.Count > 1)
        {
            Trial middle = Probe((low.Energy + high.Energy) * 0.5);
            (low, high) = middle.Count > index ? (low, middle) : (middle, high);
            if ((high.Energy - low.Energy).High < 1e-8 * reach)
            {
                return (middle.Energy, false);
            }
        }

        // The secant method, which falls back on halving when it leaves the bracket.
        (Trial older, Trial newer) = (low, high);
        for (int step = 0; step < 200; step++)
        {
            Real next = Secant(older.Energy, older.Mismatch, newer.Energy, newer.Mismatch).Re;
            if (Math.Abs((next - newer.Energy).High) < 1e-13 * reach || (high.Energy - low.Energy).High < 1e-13 * reach)
            {
                return (Real.IsFinite(next) ? next : newer.Energy, true);
            }

            (older, newer) =
                (newer, Probe(low.Energy < next && next < high.Energy ? next : (low.Energy + high.Energy) * 0.5));
            (low, high) = newer.Count > index ? (low, newer) : (newer, high);
        }

        throw new InvalidOperationException("The oracle's level does not converge.");
    }

    /// <summary>The state with ∫wψ² = 1, joined where the product of the two ends' solutions is largest.</summary>
    /// <param name="energy">An eigenvalue.</param>
    /// <param name="tail">∫wψ² beyond an end, for the state there.</param>
    public Func<Real, State> Eigenfunction(Number energy, Func<Real, State, Number>? tail = null)
    {
        Shot up = new(Slices, energy, upwards: true, Low(energy));
        Shot down = new(Slices, energy, upwards: false, High(energy));
        double Impedance(Slice s) =>
            (1 + Math.Sqrt((s.Mass[0] * (s.Potential[0] - (energy * s.Weight[0]))).Size)) / s.Mass[0].Size;
        (State Up, State Down) Edge(int n) =>
            n < Slices.Length ? (up.Parts[n].At(-1.0), down.Parts[n].At(-1.0)) : (up.End, down.Parts[^1].At(1.0));
        double ImpedanceAt(int n) => Impedance(Slices[Math.Min(n, Slices.Length - 1)]);
        int join = Enumerable.Range(0, Slices.Length + 1)
            .MaxBy(n => Edge(n).Up.LogSize(ImpedanceAt(n)) + Edge(n).Down.LogSize(ImpedanceAt(n)));
        (State first, State second) = Edge(join);
        Number ratio = first.Value.Size * ImpedanceAt(join) > first.Flux.Size
            ? first.Value / second.Value
            : first.Flux / second.Flux;

        State Unscaled(Real x)
        {
            bool below = join == Slices.Length || x < Slices[join].Low;
            State state = below ? up.At(x) : down.At(x) * ratio;
            return state with { Exponent = state.Exponent - (below ? first : second).Exponent };
        }

        Number Square(int n) => n < join
            ? up.Parts[n].SquareIntegral(first.Exponent)
            : down.Parts[n].SquareIntegral(second.Exponent) * ratio * ratio;
        Number Tail(Real x) => tail?.Invoke(x, Unscaled(x)) ?? 0;
        Number inside = Enumerable.Range(0, Slices.Length).Aggregate((Number)0, (sum, n) => sum + Square(n));
        Number norm = (inside * Equation.Epsilon * Equation.Epsilon) + Tail(Slices[0].Low) + Tail(Slices[^1].High);
        return x => Unscaled(x) * (1 / Number.Sqrt(norm));
    }

    /// <summary>Where the line through two values of the mismatch is 0.</summary>
    public static Number Secant(Number older, State atOlder, Number newer, State atNewer) => atNewer.Value.Size == 0
        ? newer
        : newer - ((newer - older) / (1 - Ratio(atOlder, atNewer)));

    /// <summary>The quotient of two values, kept within the range of doubles.</summary>
    public static Number Ratio(State s, State t) =>
        (s.Value / t.Value).Scale(Math.Clamp(s.Exponent - t.Exponent, -300, 300));

    private State Mismatch(Shot shot, Number energy)
    {
        State end = shot.End, wanted = High(energy);
        return new State((end.Value * wanted.Flux) - (end.Flux * wanted.Value), 0, end.Exponent) * 1;
    }

    private Trial Probe(Real energy)
    {
        var shot = new Shot(Slices, energy, upwards: true, Low(energy));
        State end = shot.End, wanted = High(energy);
        bool past = wanted.Value.Size > 0 && (end.Flux / end.Value).Re < (wanted.Flux / wanted.Value).Re;
        return new(energy, shot.Parts.Sum(part => part.Nodes()) + (past ? 1 : 0), Mismatch(shot, energy));
    }

    private readonly record struct Trial(Real Energy, long Count, State Mismatch);
}
