using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>An eigenvalue.</summary>
/// <param name="Energy">Its value.</param>
/// <param name="Error">A bound on the absolute error.</param>
/// <param name="Shot">The last meeting, whose mesh is still in the workspace.</param>
internal readonly record struct Level(double Energy, double Error, Shot Shot);

/// <summary>Finds a bound state by its index.</summary>
internal static class LevelSearch
{
    /// <summary>With no tolerance, a relative error above this comes from a formula that cancels, and double-double removes it.</summary>
    private const double DefaultTolerance = 1e-12;

    /// <summary>Newton's step is trusted as the distance to the level only within this many radians of it.</summary>
    private const double Linear = 0.1;

    /// <summary>A state less certain than this is found again from half of the interval, if V is symmetric.</summary>
    private const double Mixed = 1e-7;

    /// <summary>Enough to expand across, and then bisect, the whole range of doubles.</summary>
    private const int MostShots = 10_000;

    /// <summary>ψ = 0.</summary>
    private static readonly RealState s_wall = new(0, 1);

    /// <summary>ψ' = 0.</summary>
    private static readonly RealState s_mirror = new(1, 0);

    /// <summary>See <see cref="IWkbPotential.BoundState"/>.</summary>
    public static WkbBoundState Run<TKernel>(TKernel kernel, double epsilon, double from, double to, int index, WkbOptions options)
        where TKernel : struct, IPotentialKernel
    {
        Check(kernel.IsComplex, epsilon, from, to, index);
        Pass pass = Refinement.Prepare(ref kernel, Workspace.Rent(), epsilon, from, to, options);
        Level level = Find(ref kernel, ref pass, index, s_wall, LevelGuess.Of(kernel, epsilon, from, to, index));
        if (level.Error > Math.Min(options.Tolerance ?? 1, DefaultTolerance) * Scale(level, index))
        {
            (pass.Extended, pass.Budget) = (true, Refinement.TightestBudget);
            level = Find(ref kernel, ref pass, index, s_wall, level.Energy);
        }

        if (level.Error > options.Tolerance * Scale(level, index))
        {
            throw new WkbException(
                $"The tolerance {options.Tolerance} is out of reach: at the energy {level.Energy:G10} rounding alone may reach {level.Error / Scale(level, index):G2}. Loosen the tolerance.",
                level.Energy);
        }

        Eigenfunction wave = Eigenfunction.Join(ref kernel, pass, level, s_wall, options);
        if (wave.Estimate > Mixed && wave.HasSymmetricPotential(kernel))
        {
            wave = ByParity(ref kernel, pass, index, level, options)?.Mirrored(to, index % 2 == 0 ? 1 : -1, wave.Estimate) ?? wave;
        }

        pass.Workspace.Return();
        return new(level.Energy, level.Error, wave);
    }

    /// <summary>What a tolerance is relative to: |E|, or for a level near zero the kinetic energy, which is about Θ·(dE/dΘ)/2.</summary>
    private static double Scale(in Level level, int index) => Math.Max(Math.Abs(level.Energy), 0.5 * Math.PI * (index + 1.0) * level.Shot.Spacing);

    /// <summary>The half of an even or an odd state. The partner that rounding mixes into it has the other parity, and is absent here.</summary>
    private static Eigenfunction? ByParity<TKernel>(ref TKernel kernel, in Pass whole, int index, in Level level, WkbOptions options)
        where TKernel : struct, IPotentialKernel
    {
        RealState centre = index % 2 == 0 ? s_mirror : s_wall;
        Pass pass = Eigenfunction.Part(ref kernel, whole, whole.From, whole.From + (0.5 * (whole.To - whole.From)), options);
        Level half = Find(ref kernel, ref pass, index / 2, centre, level.Energy);
        return Math.Abs(half.Energy - level.Energy) <= half.Error + level.Error ? Eigenfunction.Join(ref kernel, pass, half, centre, options) : null;
    }

    private static Level Find<TKernel>(ref TKernel kernel, ref Pass pass, int index, RealState last, double energy)
        where TKernel : struct, IPotentialKernel
    {
        var shooting = new Shooting();
        var bracket = new LevelBracket();
        for (int shots = 0; shots < MostShots && double.IsFinite(energy); shots++)
        {
            kernel.Energy = energy;
            Marcher.Build(ref kernel, ref pass);
            Shot shot = shooting.Meet(pass.Workspace.Mesh, pass.Epsilon, last);
            double excess = shot.Excess(index), step = -excess * shot.Spacing, noise = shot.Noise + (2 * Lanes.Roundoff * Math.Abs(energy));
            if (!(double.IsFinite(step) && shot.Spacing > 0))
            {
                break;
            }

            bracket.Add(energy, excess, noise);
            if (Math.Abs(step) <= noise && Math.Abs(excess) < Linear)
            {
                return new(energy + step, noise + Math.Abs(step), shot);
            }

            if (bracket.Width <= 2 * bracket.Resolution)
            {
                return new(energy, noise + bracket.Width, shot);
            }

            energy = bracket.Next(energy, excess, shot.Spacing);
        }

        throw new WkbException($"The search for level {index} left the range of doubles, at the energy {kernel.Energy:G10}. Choose units in which ε and the interval are nearer to 1.", kernel.Energy);
    }

    private static void Check(bool isComplex, double epsilon, double from, double to, int index)
    {
        Arguments.Problem(epsilon, from, to);
        if (index < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(index), index, "index must not be negative. The ground state is 0.");
        }

        if (from == to)
        {
            throw new ArgumentException("to must differ from from: a bound state needs room between its walls.", nameof(to));
        }

        if (isComplex)
        {
            throw new WkbException(
                $"The potential is complex, at x = {from:G10} as elsewhere, so its levels are complex and have no nodes to be counted by. Drop the imaginary part, or look for resonances with Scatter.",
                from);
        }
    }
}
