using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>How much a window needs along a stretch.</summary>
/// <param name="Stretches">The series, as a fraction.</param>
/// <param name="Steps">The shared steps, beside one for each piece.</param>
internal readonly record struct Extent(double Stretches, double Steps)
{
    /// <summary>What a step spans on average. Measured.</summary>
    public const double RadiansPerStep = 2.6;

    public static Extent operator +(Extent x, Extent y) => new(x.Stretches + y.Stretches, x.Steps + y.Steps);
}

/// <summary>
/// The coefficient on a coarse grid, from which to guess how the phase changes with the energy, and so where to divide
/// the interval. No result rests on it: a stretch that was guessed too long fails its own test, and is divided again.
/// </summary>
internal sealed class PhaseProfile
{
    /// <summary>The cells for a long list, and for a list of up to so many energies. Tuned.</summary>
    private const int FineCells = 128, CoarseCells = 32, ShortList = 256;

    /// <summary>How far a stretch's growth may bend away from a straight line in the energy. Tuned.</summary>
    private const double MostBend = 1.5;

    /// <summary>The coefficients that a growth needs if it bends by that much. Measured.</summary>
    private const double BentLength = 23;

    /// <summary>
    /// Joints are moved by this share of a stretch, off the round numbers where formulas have their flaws.
    /// </summary>
    private const double Nudge = 0.0414213562373095;

    private readonly StretchSolver _solver;

    /// <summary>
    /// The real and the imaginary parts of a at E = 0, and then those of w/p; and last 1 where they vary, or else 0.
    /// </summary>
    private readonly double[] _samples;

    public PhaseProfile(StretchSolver solver, double energies)
    {
        (_solver, Cells) = (solver, energies > ShortList ? FineCells : CoarseCells);
        _samples = new double[5 * Cells];

        // A constant layer is one step, however many radians it has.
        double beside = 1e-3 * Math.Min(1, (double)Cells / (solver.Breaks.Length + 1));
        for (int i = 0; i < Cells; i++)
        {
            (Complex offset, Complex factor) = solver.Equation.Sample(Position(i + 0.5));
            if (Complex.IsFinite(offset + factor))
            {
                (_samples[i], _samples[Cells + i]) = (offset.Real, offset.Imaginary);
                (_samples[(2 * Cells) + i], _samples[(3 * Cells) + i]) = (factor.Real, factor.Imaginary);
                bool isFlat = solver.Equation.HasPieces
                    && solver.Equation.Sample(Position(i + 0.5 + beside)) == (offset, factor);
                _samples[(4 * Cells) + i] = isFlat ? 0 : 1;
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

        /// <summary>The same where the formula is not constant.</summary>
        Varying,
    }

    private int Cells { get; }

    /// <summary>What a window needs between two joints.</summary>
    public Extent Measure(EnergyWindow window, Joint start, Joint end) =>
        new(Sum(Part.Stretch, window, start.X, end.X), Steps(window, start, end));

    /// <summary>See <see cref="Extent.Steps"/>.</summary>
    public double Steps(EnergyWindow window, Joint start, Joint end) =>
        Sum(Part.Varying, window, start.X, end.X) / Extent.RadiansPerStep;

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
    public List<Joint> Joints(EnergyWindow window, Joint start, Joint end)
    {
        Span<double> shares = stackalloc double[Cells];
        (double first, double last, double total) = (Cell(start.X), Cell(end.X), 0);
        int lowest = (int)first & -Vector<double>.Count;
        for (int i = lowest; i < Math.Min(last, Cells); i += Vector<double>.Count)
        {
            Vector<double> share = Of(Part.Stretch, i, window) * Inside(i, first, last);
            share.CopyTo(shares[i..]);
            total += Vector.Sum(share);
        }

        double step = total / Math.Ceiling(total), sum = 0, next = step * (1 + Nudge);
        List<Joint> joints = [start];
        for (int i = lowest; i < Math.Min(last, Cells) && total > 1; sum += shares[i++])
        {
            for (; next < sum + shares[i]; next += step)
            {
                double cell = double.Lerp(Math.Max(i, first), Math.Min(i + 1, last), (next - sum) / shares[i]);
                if (_solver.JointAt(Position(cell), joints[^1], end) is { } joint)
                {
                    joints.Add(joint);
                }
            }
        }

        joints.Add(end);
        return joints;
    }

    /// <summary>How much of each of some cells lies between two places.</summary>
    private static Vector<double> Inside(int cell, double first, double last)
    {
        Vector<double> starts = Vector.CreateSequence(cell, 1.0);
        return Vector.Max(Vector.Min(new(last), starts + Vector<double>.One) - Vector.Max(new(first), starts), default);
    }

    private double Cell(double x) => (x - _solver.First.X) * (Cells / (_solver.Last.X - _solver.First.X));

    private double Position(double cell) => _solver.First.X + ((_solver.Last.X - _solver.First.X) * (cell / Cells));

    private double Sum(Part part, EnergyWindow window, double from, double to)
    {
        (double first, double last) = (Cell(from), Cell(to));
        Vector<double> total = default;
        for (int i = (int)first & -Vector<double>.Count; i < Math.Min(last, Cells); i += Vector<double>.Count)
        {
            total += Of(part, i, window) * Inside(i, first, last);
        }

        return Vector.Sum(total);
    }

    private Vector<double> Of(Part part, int cell, EnergyWindow window)
    {
        Vector<double> rate = part == Part.Rise ? Rise(cell, window) : Rate(part, cell, window);
        rate = part == Part.Varying ? rate * new Vector<double>(_samples, (4 * Cells) + cell) : rate;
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
        Vector<double> result = part is Part.Radians or Part.Varying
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
