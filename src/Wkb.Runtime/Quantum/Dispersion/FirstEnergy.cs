using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Chooses where a <see cref="NodeOrder"/> begins. That is 0 if it can be. A frequency cannot begin there, and the
/// levels that it finds must not depend on its unit.
/// </summary>
/// <param name="source">The equation, which names the energy.</param>
/// <param name="from">One end.</param>
/// <param name="to">The other.</param>
/// <param name="options">The caller's options.</param>
internal sealed class FirstEnergy(Equation source, double from, double to, WkbOptions options)
{
    /// <summary>Energies are looked for among so many powers of 4 on either side of 1.</summary>
    private const int MostPowers = 60;

    /// <summary>A start is moved to the first that will do of so many powers of 4, and at most so often.</summary>
    private const int Tries = 8;

    /// <summary>
    /// A table in the energy may span less than a factor of 4, so it is also looked for in steps of this ratio.
    /// </summary>
    private const double FineStep = 1.02;

    /// <summary>Far above the first level the tangent of E·w is a deep well, which is slow to solve. Tuned.</summary>
    private const double MostRadians = 10;

    /// <summary>Under a high power of E the phase overstates the way down, so a move has at most this ratio.</summary>
    private const double LongestMove = 1e6;

    private SignFault? _first;

    /// <summary>A proof that holds at its <see cref="SignProof.Start"/>.</summary>
    /// <exception cref="WkbException">The nodes count nothing at any energy that is tried.</exception>
    public SignProof Find()
    {
        IEnumerable<double> coarse = AroundOne(4).Prepend(0);
        SignProof proof = Begin(source.HasPiecesInEnergy ? coarse.Concat(AroundOne(FineStep)) : coarse)
            ?? throw (_first ?? new(SignFault.NoValue, double.NaN, 0)).Refusal();
        proof = proof.Start != 0 && proof.Cancels(proof.Start) ? Raised(proof)
            : proof.Start > 0 ? Lowered(proof)
            : proof;
        return proof.Start > 0 ? BelowPoles(proof) : proof;
    }

    /// <summary>The powers of a ratio, from ±1 outwards.</summary>
    private static IEnumerable<double> AroundOne(double ratio) => Enumerable
        .Range(0, (int)(2 * MostPowers * Math.Log(4, ratio)))
        .Select(n => Math.Pow(ratio, n % 2 == 0 ? -n / 2 : (n + 1) / 2))
        .SelectMany(power => (double[])[power, -power]);

    /// <summary>An energy times powers of a ratio, from the first on.</summary>
    private static IEnumerable<double> Beyond(double energy, double ratio, int count) =>
        Enumerable.Range(1, count).Select(n => energy * Math.Pow(ratio, n));

    private SignProof? Begin(IEnumerable<double> energies)
    {
        foreach (double energy in energies.Where(source.IsInTables))
        {
            if (SignProof.TryBegin(source, energy, from, to, options, out SignFault? fault) is { } proof)
            {
                return proof;
            }

            // That a formula has no value at 0, or no weight, is seldom the cause.
            _first = _first is null or { Reason: SignFault.NoValue or SignFault.NoWeight, Energy: 0 } ? fault : _first;
        }

        return null;
    }

    /// <summary>Far below a plasma's frequency even the sign of ∂(Ew)/∂E is lost in rounding.</summary>
    private SignProof Raised(SignProof proof)
    {
        IEnumerable<double> higher = Beyond(Math.Abs(proof.Start), 4, MostPowers).Where(source.IsInTables);
        return Begin(higher.SkipWhile(proof.Cancels).Take(Tries)) ?? proof;
    }

    /// <summary>The phase grows at least in proportion to a frequency.</summary>
    private SignProof Lowered(SignProof proof)
    {
        for (int move = 0; move < Tries && proof.Radians is > MostRadians and var radians; move++)
        {
            double energy = proof.Start / Math.Min(radians, LongestMove);
            if (Begin([energy]) is not { } lower || lower.Cancels(energy))
            {
                break;
            }

            proof = lower;
        }

        return proof;
    }

    /// <summary>Beyond each pole of the dispersion the count of nodes begins anew.</summary>
    private SignProof BelowPoles(SignProof proof)
    {
        double lowest = Beyond(proof.Start, 1 / 256.0, MostPowers / 4).Reverse().FirstOrDefault(proof.HasValue);
        return lowest > 0 && proof.LowestPole(lowest, proof.Start) is { } pole
            ? Begin(Beyond(pole, 0.25, Tries)) ?? proof
            : proof;
    }
}
