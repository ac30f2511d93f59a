using System.Buffers;
using System.Numerics;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The matrix along a stretch, and those from its start to the points on it, and its largest wavenumber.
/// </summary>
internal sealed record TabulatedStretch(MatrixSeries Matrix, MatrixSeries[] Points, double Fastest);

/// <summary>
/// The transfer matrices of an interval's stretches across a window of energies. It costs at most
/// <see cref="EnergyNodes.Most"/> solves, however many stretches there are. It is immutable.
/// </summary>
internal sealed class TransferTable
{
    /// <summary>
    /// How often a stretch may be divided again. A guess that is 16 times too long says that no table will pay.
    /// </summary>
    private const int MostDivisions = 4;

    /// <summary>
    /// A stretch whose size varies more than this across the window is divided, which saves a digit. Tuned.
    /// </summary>
    private const double MostSpread = 12;

    /// <summary>
    /// Shared steps may number one for each radian, and this many more for the formula's own features. Tuned.
    /// </summary>
    private const double SpareSteps = 64;

    private TransferTable(EnergyWindow window, double unit, double phase, TabulatedStretch[] stretches)
    {
        (Window, Unit, Phase, Stretches) = (window, unit, phase, stretches);
        foreach (TabulatedStretch stretch in stretches)
        {
            Fastest = Math.Max(Fastest, stretch.Fastest);
            Length = Math.Max(Length, stretch.Matrix.Length);
            foreach (MatrixSeries point in stretch.Points)
            {
                Length = Math.Max(Length, point.Length);
            }
        }
    }

    public EnergyWindow Window { get; }

    /// <summary>
    /// A typical wavenumber. The matrices take (y, y'/Unit), whose squares stay in range in any units.
    /// </summary>
    public double Unit { get; }

    /// <summary>∫|k| dx, roughly, with the largest |k| in the window.</summary>
    public double Phase { get; }

    /// <summary>In order from the start.</summary>
    public TabulatedStretch[] Stretches { get; }

    public bool IsComplex => Stretches[0].Matrix.Coefficients.Length > 4 * Stretches[0].Matrix.Nodes;

    /// <summary>The largest wavenumber at either end of the window.</summary>
    public double Fastest { get; }

    /// <summary>The length of the longest series.</summary>
    public int Length { get; }

    /// <summary>
    /// One table for each window, or null where none could be made. Its bits do not depend on the threads.
    /// </summary>
    /// <param name="solver">The equation.</param>
    /// <param name="profile">Its profile.</param>
    /// <param name="windows">The windows.</param>
    /// <param name="xs">Points at which the solution is wanted too, in order from the start.</param>
    public static TransferTable?[] Build(
        StretchSolver solver, PhaseProfile profile, List<EnergyWindow> windows, double[] xs)
    {
        List<Job> jobs = [];
        var starts = new int[windows.Count + 1];
        var phases = new double[windows.Count];
        for (int w = 0; w < windows.Count; w++)
        {
            EnergyWindow window = windows[w];
            phases[w] = profile.Radians(window, solver.First.X, solver.Last.X);
            double unit = Math.ScaleB(1, Math.ILogB((1 + phases[w]) / Math.Abs(solver.Last.X - solver.First.X)));
            List<Joint> joints = profile.Joints(window);
            for (int i = 1; i < joints.Count; i++)
            {
                jobs.Add(new(solver, profile, window, unit, xs, joints[i - 1], joints[i]));
            }

            starts[w + 1] = jobs.Count;
        }

        Tasks.Run(jobs.Count, solver.Options, task => jobs[task].Run());
        var tables = new TransferTable?[windows.Count];
        for (int w = 0; w < tables.Length; w++)
        {
            List<TabulatedStretch> stretches = [];
            bool complete = true;
            for (int i = starts[w]; i < starts[w + 1]; i++)
            {
                complete &= jobs[i].IsComplete;
                stretches.AddRange(jobs[i].Stretches);
            }

            tables[w] = complete ? new(windows[w], jobs[starts[w]].Unit, phases[w], [.. stretches]) : null;
        }

        return tables;
    }

    /// <summary>Tabulates what was guessed to be one stretch.</summary>
    private sealed class Job(
        StretchSolver solver,
        PhaseProfile profile,
        EnergyWindow window,
        double unit,
        double[] xs,
        Joint first,
        Joint last)
    {
        /// <summary>
        /// Whether a solve has failed. A node is no energy that was asked for, so that only ends the table. Those are
        /// then solved singly, and throw if they must.
        /// </summary>
        private bool _hasFailed;

        public double Unit => unit;

        public List<TabulatedStretch> Stretches { get; } = [];

        public bool IsComplete { get; private set; }

        public void Run() => IsComplete = Cover(first, last, MostDivisions);

        private bool Cover(Joint start, Joint end, int divisions)
        {
            var grid = EnergyNodes.For(profile.SeriesLength(window, start.X, end.X));
            TabulatedStretch? stretch = Tabulate(grid, start, end);
            if (stretch is null && grid.Count < EnergyNodes.Most && !_hasFailed)
            {
                stretch = Tabulate(EnergyNodes.For(EnergyNodes.Most), start, end);
            }

            if (_hasFailed)
            {
                return false;
            }

            Joint? middle = divisions > 0 ? solver.JointAt(Breaks.Inside(start.X, end.X), start, end) : null;
            if (middle is { } joint && !(stretch?.Matrix.Spread <= MostSpread))
            {
                return Cover(start, joint, divisions - 1) && Cover(joint, end, divisions - 1);
            }

            if (stretch is not null)
            {
                Stretches.Add(stretch);
            }

            return stretch is not null;
        }

        private TabulatedStretch? Tabulate(EnergyNodes grid, Joint start, Joint end)
        {
            ReadOnlySpan<double> points =
                xs.AsSpan((start == solver.First ? 0 : PointsUpTo(start.X))..PointsUpTo(end.X));
            NodeMatrix[] nodes = ArrayPool<NodeMatrix>.Shared.Rent((points.Length + 1) * grid.Count);
            double? shared = points.IsEmpty ? Share(grid, start, end, nodes) : null;
            double? solved = shared ?? Solve(grid, start, end, points, nodes);
            _hasFailed |= solved is null;
            TabulatedStretch? stretch = solved is { } fastest ? Fit(grid, nodes, points.Length, fastest) : null;
            ArrayPool<NodeMatrix>.Shared.Return(nodes);
            return stretch;
        }

        /// <summary>Fills the nodes from one set of Taylor steps, where that serves and pays.</summary>
        /// <returns>The largest wavenumber, or null.</returns>
        private double? Share(EnergyNodes grid, Joint start, Joint end, NodeMatrix[] nodes)
        {
            if (solver.Equation.IsComplex || start.BreaksBefore != end.BreaksBefore)
            {
                return null;
            }

            double radians = profile.Radians(window, start.X, end.X), cost = radians * Costs.SharedRadian;
            if (!(cost < Costs.Joint || cost < Costs.Joint + Costs.OfSolve(solver, start, end, window.Centre)))
            {
                return null;
            }

            using Trajectory trajectory = solver.Along(start, end);
            return SharedSteps.Cross(solver.Equation, trajectory.Pass, window, grid, radians + SpareSteps, nodes);
        }

        /// <summary>Fills the nodes by solving at each.</summary>
        /// <returns>The largest wavenumber, or null if a solve fails.</returns>
        private double? Solve(EnergyNodes grid, Joint start, Joint end, ReadOnlySpan<double> points, NodeMatrix[] nodes)
        {
            int stride = points.Length + 1;
            Complex[] work = points.IsEmpty ? [] : new Complex[2 * points.Length];
            using Trajectory trajectory = solver.Along(start, end);
            double fastest = 0;
            for (int j = 0; j < grid.Count; j++)
            {
                if (trajectory.TryBuildAtLeast(window.Energy(grid[j]), Effort.Usual) is not null)
                {
                    return null;
                }

                Mesh mesh = trajectory.Mesh;
                fastest = j == 0 || j == grid.Count - 1 ? Math.Max(fastest, mesh.LargestWavenumber()) : fastest;
                NodeMatrix.Take(mesh, solver.Equation.IsComplex, points, work, nodes.AsSpan(j * stride, stride));
            }

            return fastest;
        }

        private TabulatedStretch? Fit(EnergyNodes grid, NodeMatrix[] nodes, int count, double fastest)
        {
            MatrixSeries? Series(int i) =>
                MatrixSeries.Fit(grid, nodes.AsSpan(i), count + 1, solver.Equation.IsComplex, unit, window.Blur);
            MatrixSeries[] points = count == 0 ? [] : new MatrixSeries[count];
            for (int i = 0; i < count; i++)
            {
                if (Series(i) is not { } point)
                {
                    return null;
                }

                points[i] = point;
            }

            return Series(count) is { } matrix ? new(matrix, points, fastest) : null;
        }

        private int PointsUpTo(double x)
        {
            int low = 0, high = xs.Length;
            while (low < high)
            {
                int middle = (low + high) >> 1;
                if (solver.Direction * xs[middle] <= solver.Direction * x)
                {
                    low = middle + 1;
                }
                else
                {
                    high = middle;
                }
            }

            return low;
        }
    }
}
