using System.Numerics;

namespace Wkb.Quantum;

/// <summary>
/// The coefficient on a coarse grid, from which to guess how the phase changes with the energy, and so where to cut the
/// interval. No result rests on it: a stretch that was guessed too long fails its own test, and is cut again.
/// </summary>
internal sealed class PhaseProfile
{
    private const int Cells = 128;

    /// <summary>How far a stretch's growth may bend away from a straight line in the energy. Tuned.</summary>
    private const double MostBend = 1.5;

    /// <summary>Cuts are moved by this share of a stretch, off the round numbers where formulas have their flaws.</summary>
    private const double Nudge = 0.0414213562373095;

    private readonly StretchSolver _solver;
    private readonly Complex[] _offsets = new Complex[Cells];
    private readonly Complex[] _factors = new Complex[Cells];

    public PhaseProfile(StretchSolver solver)
    {
        _solver = solver;
        for (int i = 0; i < Cells; i++)
        {
            (_offsets[i], _factors[i]) = solver.Equation.Sample(Position(i + 0.5));
        }
    }

    /// <summary>The width of a cell over ε.</summary>
    private double Unit => Math.Abs(_solver.Last.X - _solver.First.X) / (Cells * _solver.Equation.Epsilon);

    /// <summary>How many stretches a window needs, as a fraction.</summary>
    public double Stretches(EnergyWindow window)
    {
        double total = 0;
        for (int i = 0; i < Cells; i++)
        {
            total += Share(i, window);
        }

        return total;
    }

    /// <summary>By how much the oscillating phase between two points changes across a window.</summary>
    public double Turn(EnergyWindow window, double from, double to)
    {
        double perCell = Cells / (_solver.Last.X - _solver.First.X);
        (double first, double last) = ((from - _solver.First.X) * perCell, (to - _solver.First.X) * perCell);
        double total = 0;
        for (int i = (int)first; i < Math.Min(last, Cells); i++)
        {
            double change = Rates(i, window.Energy(1)).Turning - Rates(i, window.Energy(-1)).Turning;
            total += Math.Abs(change) * (Math.Min(last, i + 1) - Math.Max(first, i));
        }

        return total * Unit;
    }

    /// <summary>∫|k| dx at an energy.</summary>
    public double Phase(double energy)
    {
        double total = 0;
        for (int i = 0; i < Cells; i++)
        {
            (double turning, double growing) = Rates(i, energy);
            total += double.IsFinite(turning + growing) ? turning + growing : 0;
        }

        return total * Unit;
    }

    /// <summary>Both ends, and between them the cuts that give each stretch an equal share of the change.</summary>
    public List<Cut> Cuts(EnergyWindow window)
    {
        double total = Stretches(window), step = total / Math.Ceiling(total), sum = 0, next = step * (1 + Nudge);
        List<Cut> cuts = [_solver.First];
        for (int i = 0; i < Cells && total > 1; i++)
        {
            double share = Share(i, window);
            for (; next < sum + share; next += step)
            {
                if (_solver.CutAt(Position(i + ((next - sum) / share)), cuts[^1], _solver.Last) is { } cut)
                {
                    cuts.Add(cut);
                }
            }

            sum += share;
        }

        cuts.Add(_solver.Last);
        return cuts;
    }

    private double Position(double cell) => _solver.First.X + ((_solver.Last.X - _solver.First.X) * (cell / Cells));

    /// <summary>The share of a stretch that a cell takes. Growth that is linear in E is taken out, and so is free.</summary>
    private double Share(int cell, EnergyWindow window)
    {
        (double lowTurning, double lowGrowing) = Rates(cell, window.Centre - window.Half);
        (double highTurning, double highGrowing) = Rates(cell, window.Centre + window.Half);
        double growth = Math.Abs(highGrowing - lowGrowing), share = (Math.Abs(highTurning - lowTurning) + growth) / EnergyNodes.MostTurn;
        if (growth > 0)
        {
            double bend = Math.Abs(Rates(cell, window.Centre).Growing - (0.5 * (lowGrowing + highGrowing)));
            share = Math.Max(share, bend / MostBend);
        }

        return double.IsNaN(share) ? 0 : share * Unit;
    }

    /// <summary>The sizes of the real and the imaginary part of √a.</summary>
    private (double Turning, double Growing) Rates(int cell, double energy)
    {
        Complex a = _offsets[cell] + (energy * _factors[cell]);
        if (a.Imaginary == 0)
        {
            double size = Math.Sqrt(Math.Abs(a.Real));
            return a.Real > 0 ? (size, 0) : (0, size);
        }

        var root = Complex.Sqrt(a);
        return (root.Real, Math.Abs(root.Imaginary));
    }
}
