using System.Numerics;

namespace Wkb.Quantum;

/// <summary>
/// The coefficient on a coarse grid, from which to guess how the phase changes with the energy, and so where to divide
/// the interval. No result rests on it: a stretch that was guessed too long fails its own test, and is divided again.
/// </summary>
internal sealed class PhaseProfile
{
    private const int Cells = 128;

    /// <summary>How far a stretch's growth may bend away from a straight line in the energy. Tuned.</summary>
    private const double MostBend = 1.5;

    /// <summary>The coefficients that a growth needs if it bends by that much. Measured.</summary>
    private const double BentLength = 23;

    /// <summary>
    /// Joints are moved by this share of a stretch, off the round numbers where formulas have their flaws.
    /// </summary>
    private const double Nudge = 0.0414213562373095;

    private readonly StretchSolver _solver;

    /// <summary>The real and the imaginary parts of a at E = 0, and then those of w/p.</summary>
    private readonly double[] _samples = new double[4 * Cells];

    public PhaseProfile(StretchSolver solver)
    {
        _solver = solver;
        for (int i = 0; i < Cells; i++)
        {
            (Complex offset, Complex factor) = solver.Equation.Sample(Position(i + 0.5));
            if (Complex.IsFinite(offset + factor))
            {
                (_samples[i], _samples[Cells + i]) = (offset.Real, offset.Imaginary);
                (_samples[(2 * Cells) + i], _samples[(3 * Cells) + i]) = (factor.Real, factor.Imaginary);
            }
        }
    }

    /// <summary>What a cell adds to some measure of a window.</summary>
    private enum Part
    {
        /// <summary>The share of a stretch. Growth that is linear in E is taken out, and so is free.</summary>
        Stretch,

        /// <summary>The change of the phase across the window, where it oscillates at either end.</summary>
        Turn,

        /// <summary>What that change would be if a were 0 at the window's lower end.</summary>
        Rise,

        /// <summary>How far the growth bends away from a line, over <see cref="MostBend"/>.</summary>
        Bend,

        /// <summary>∫|k| dx, at the end of the window where it is larger.</summary>
        Radians,
    }

    /// <summary>How many stretches a window needs, as a fraction, and its <see cref="Radians"/> in all.</summary>
    public (double Stretches, double Radians) Measure(EnergyWindow window) =>
        (Sum(Part.Stretch, window, _solver.First.X, _solver.Last.X), Radians(window, _solver.First.X, _solver.Last.X));

    /// <summary>
    /// How many coefficients the matrix between two points is likely to need. Those of a phase that turns by 2ω are
    /// J_k(ω), which reach rounding at about ω + 10.5·∛ω. If it rises from 0, as √E, they are J_2k(2ω), which
    /// fall sooner, and no window of that width needs more.
    /// </summary>
    public double SeriesLength(EnergyWindow window, double from, double to)
    {
        static double Length(double turn, double transition) => (0.5 * turn) + (transition * Math.Cbrt(0.5 * turn));
        double bend = Sum(Part.Bend, window, from, to);
        double turning = double.Hypot(Length(Sum(Part.Turn, window, from, to), 10.5), BentLength * Math.Cbrt(bend));
        return Math.Min(turning, 1 + (3 * bend) + Length(Sum(Part.Rise, window, from, to), 6.6));
    }

    /// <summary>∫|k| dx between two points, with the largest |k| in a window.</summary>
    public double Radians(EnergyWindow window, double from, double to) => Sum(Part.Radians, window, from, to);

    /// <summary>Both ends, and between them the joints that give each stretch an equal share of the change.</summary>
    public List<Joint> Joints(EnergyWindow window)
    {
        Span<double> shares = stackalloc double[Cells];
        double total = 0;
        for (int i = 0; i < Cells; i += Vector<double>.Count)
        {
            Vector<double> share = Of(Part.Stretch, i, window);
            share.CopyTo(shares[i..]);
            total += Vector.Sum(share);
        }

        double step = total / Math.Ceiling(total), sum = 0, next = step * (1 + Nudge);
        List<Joint> joints = [_solver.First];
        for (int i = 0; i < Cells && total > 1; sum += shares[i++])
        {
            for (; next < sum + shares[i]; next += step)
            {
                if (_solver.JointAt(Position(i + ((next - sum) / shares[i])), joints[^1], _solver.Last) is { } joint)
                {
                    joints.Add(joint);
                }
            }
        }

        joints.Add(_solver.Last);
        return joints;
    }

    private double Position(double cell) => _solver.First.X + ((_solver.Last.X - _solver.First.X) * (cell / Cells));

    private double Sum(Part part, EnergyWindow window, double from, double to)
    {
        double perCell = Cells / (_solver.Last.X - _solver.First.X);
        (double first, double last) = ((from - _solver.First.X) * perCell, (to - _solver.First.X) * perCell);
        Vector<double> total = default;
        for (int i = (int)first & -Vector<double>.Count; i < Math.Min(last, Cells); i += Vector<double>.Count)
        {
            Vector<double> starts = Vector.CreateSequence(i, 1.0);
            Vector<double> inside = Vector.Min(new(last), starts + Vector<double>.One) - Vector.Max(new(first), starts);
            total += Of(part, i, window) * Vector.Max(inside, default);
        }

        return Vector.Sum(total);
    }

    private Vector<double> Of(Part part, int cell, EnergyWindow window)
    {
        Vector<double> rate = part == Part.Rise ? Rise(cell, window) : Rate(part, cell, window);
        rate *= Math.Abs(_solver.Last.X - _solver.First.X) / (Cells * _solver.Equation.Epsilon);
        return Vector.ConditionalSelect(Vector.IsFinite(rate), rate, default);
    }

    private Vector<double> Rise(int cell, EnergyWindow window)
    {
        Vector<double> real = new(_samples, (2 * Cells) + cell), imaginary = new(_samples, (3 * Cells) + cell);
        return Vector.SquareRoot(2 * window.Half * (Vector.Abs(real) + Vector.Abs(imaginary)));
    }

    private Vector<double> Rate(Part part, int cell, EnergyWindow window)
    {
        Rates(cell, window.Centre - window.Half, out Vector<double> lowTurning, out Vector<double> lowGrowing);
        Rates(cell, window.Centre + window.Half, out Vector<double> highTurning, out Vector<double> highGrowing);
        Vector<double> change = Vector.Abs(highTurning - lowTurning) + Vector.Abs(highGrowing - lowGrowing);
        Vector<double> result = part == Part.Radians
            ? Vector.Max(lowTurning + lowGrowing, highTurning + highGrowing)
            : Vector.ConditionalSelect(Vector.IsZero(lowTurning + highTurning), default, change);
        if (part is Part.Stretch or Part.Bend)
        {
            Rates(cell, window.Centre, out _, out Vector<double> growing);
            Vector<double> bend = Vector.Abs(growing - (0.5 * (lowGrowing + highGrowing))) / MostBend;
            result = part == Part.Bend ? bend : Vector.Max(change / EnergyNodes.MostTurn, bend);
        }

        return result;
    }

    /// <summary>The sizes of the real and the imaginary part of √a.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Rates(int cell, double energy, out Vector<double> turning, out Vector<double> growing)
    {
        Vector<double> real = new Vector<double>(_samples, cell)
            + (energy * new Vector<double>(_samples, (2 * Cells) + cell));
        if (!_solver.Equation.IsComplex)
        {
            Vector<double> root = Vector.SquareRoot(Vector.Abs(real));
            turning = Vector.ConditionalSelect(Vector.IsPositive(real), root, default);
            growing = root - turning;
            return;
        }

        Vector<double> imaginary = new Vector<double>(_samples, Cells + cell)
            + (energy * new Vector<double>(_samples, (3 * Cells) + cell));
        Vector<double> size = Vector.Max(Vector.Hypot(real, imaginary), Vector.Abs(real));
        (turning, growing) = (Vector.SquareRoot(0.5 * (size + real)), Vector.SquareRoot(0.5 * (size - real)));
    }
}
