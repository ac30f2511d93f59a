using System.Runtime.InteropServices;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// Panels and their coefficients, in a <see cref="Workspace"/> or in the one array that a solution keeps.
/// </summary>
internal readonly ref struct Mesh
{
    public Mesh(Span<Panel> panels, Span<double> data)
    {
        Panels = panels;
        Data = data;
    }

    /// <summary>A view of what <see cref="ToArray"/> made.</summary>
    [MethodImpl(AggressiveInlining)]
    public Mesh(double[] store, int count)
    {
        Panels = MemoryMarshal.CreateSpan(
            ref Unsafe.As<double, Panel>(ref MemoryMarshal.GetArrayDataReference(store)), count);
        Data = store.AsSpan(count * PanelSize);
    }

    /// <summary>At least one, in order from the start.</summary>
    public Span<Panel> Panels { get; }

    public Span<double> Data { get; }

    public double From => Panels[0].From;

    public double To => Panels[^1].To;

    private static int PanelSize => Unsafe.SizeOf<Panel>() / sizeof(double);

    [MethodImpl(AggressiveInlining)]
    public ref WkbEnds Ends(in Panel panel) => ref Unsafe.As<double, WkbEnds>(ref Data[panel.Offset]);

    [MethodImpl(AggressiveInlining)]
    public ref DampedEnds Damping(in Panel panel) => ref Unsafe.As<double, DampedEnds>(ref Data[panel.DampingOffset]);

    /// <summary>
    /// The first panel that reaches x, or −1 if x is outside. A boundary belongs to the panel that ends there.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public int Locate(double x)
    {
        double from = From, to = To, direction = to < from ? -1 : 1;
        if (!(direction * x >= direction * from && direction * x <= direction * to))
        {
            return -1;
        }

        int low = 0, high = Panels.Length - 1;
        while (low < high)
        {
            int middle = (low + high) >> 1;
            if (direction * x <= direction * Panels[middle].To)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }

    /// <summary>The points for which <see cref="Locate"/> gives this index.</summary>
    [MethodImpl(AggressiveInlining)]
    public PanelDomain DomainOf(int index)
    {
        (double from, double to) = (Panels[index].From, Panels[index].To);
        return To < From
            ? new(Math.BitDecrement(to), index == 0 ? Math.BitIncrement(from) : from)
            : new(index == 0 ? Math.BitDecrement(from) : from, Math.BitIncrement(to));
    }

    /// <summary>Some consecutive panels.</summary>
    public Mesh Part(Range range) => new(Panels[range], Data);

    public double[] ToArray()
    {
        double[] store = GC.AllocateUninitializedArray<double>(checked((Panels.Length * PanelSize) + Data.Length));
        var copy = new Mesh(store, Panels.Length);
        Panels.CopyTo(copy.Panels);
        Data.CopyTo(copy.Data);
        return store;
    }

    /// <summary>The wavenumber of u at the start of a panel, or at its end.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Wavenumber(in Panel panel, bool atEnd)
    {
        if (!panel.Is(PanelTraits.Wkb))
        {
            return panel.Wavenumber;
        }

        Complex<Scalar> q = atEnd ? Ends(panel).Q1 : Ends(panel).Q0;
        return panel.Is(PanelTraits.Complex) ? Complex<Scalar>.Abs(q).Value : Math.Abs(q.Re.Value);
    }

    /// <summary>
    /// The wavenumber by which the error of y is measured there. With damping it is that of a, not of A.
    /// </summary>
    public double ErrorWavenumber(in Panel panel, bool atEnd) =>
        !panel.HasDampedEnds ? Wavenumber(panel, atEnd) : atEnd ? Damping(panel).K1 : Damping(panel).K0;

    /// <summary>That at the nearer end of the panel that holds x.</summary>
    public double WavenumberAt(double x)
    {
        ref Panel panel = ref Panels[Locate(x)];
        return ErrorWavenumber(panel, atEnd: Math.Abs(x - panel.To) < Math.Abs(x - panel.From));
    }

    /// <summary>The larger wavenumber of u at the two ends of a panel.</summary>
    public double LargestWavenumber(in Panel panel) =>
        Math.Max(Wavenumber(panel, atEnd: false), Wavenumber(panel, atEnd: true));

    public double LargestWavenumber()
    {
        double largest = 0;
        foreach (ref Panel panel in Panels)
        {
            largest = Math.Max(largest, LargestWavenumber(panel));
        }

        return largest;
    }

    /// <summary>The radians of a panel that reflects nothing, or the e-folds of a barrier. Any other gives 0.</summary>
    public double Radians(in Panel panel) => panel.Is(PanelTraits.Wkb) ? Math.Abs(Ends(panel).Phase) : 0;

    /// <summary>The e-folds by which a panel parts two solutions, at least and roughly.</summary>
    public static double Depth(in Panel panel)
    {
        if (panel.Is(PanelTraits.Wkb))
        {
            return panel.Growth - 1;
        }

        Complex<Scalar> trace = panel.M11 + panel.M22;
        Complex<Scalar> determinant = (panel.M11 * panel.M22) - (panel.M12 * panel.M21);
        return Math.Acosh(Math.Max(0.5 * Math.Sqrt(trace.Norm() / Math.Sqrt(determinant.Norm())), 1));
    }

    /// <summary>Counts an error of a/ε² on the panels from the first on.</summary>
    public void AddCoefficientError(int first, double error)
    {
        foreach (ref Panel panel in Panels[first..])
        {
            double least = Math.Min(Wavenumber(panel, atEnd: false), Wavenumber(panel, atEnd: true));
            AddCoefficientError(ref panel, error, error * Math.Abs(panel.To - panel.From) / least);
        }
    }

    /// <summary>
    /// Counts an error δ of a/ε² on one panel. On a WKB panel Δq = δ/2q, and the caller gives ∫δ/|q|.
    /// </summary>
    public void AddCoefficientError(ref Panel panel, double error, double overRate)
    {
        double half = 0.5 * Math.Abs(panel.To - panel.From);
        if (panel.Is(PanelTraits.Wkb))
        {
            double least = Math.Min(Wavenumber(panel, atEnd: false), Wavenumber(panel, atEnd: true));
            Ends(panel).PhaseError += 0.5 * overRate;
            panel.Error += 0.5 * error / least / least;
            if (panel.Is(PanelTraits.Overdamped))
            {
                Damping(panel).Error += 0.5 * overRate;
                Damping(panel).RateError += 0.5 * error / least;
            }
        }
        else if (half > 0)
        {
            double pull = (panel.Pull * panel.Error) + (error * half);
            panel.Error += error * half * half;
            panel.Pull = pull / panel.Error;
        }
    }

    /// <summary>Counts an error of the initial values on the first panel.</summary>
    /// <param name="value">|y|.</param>
    /// <param name="slope">|y'|.</param>
    /// <param name="wronskian">A bound on the Wronskian of the error with them.</param>
    public void AddStartError(double value, double slope, double wronskian)
    {
        if (wronskian == 0 || From == To)
        {
            return;
        }

        ref Panel panel = ref Panels[0];
        double half = 0.5 * Math.Abs(panel.To - panel.From);
        if (panel.Is(PanelTraits.Wkb))
        {
            double k = Wavenumber(panel, atEnd: false);
            panel.Error += wronskian / ((k * value * value) + (slope * slope / k));
            return;
        }

        // The error is put into y', unless y is nearly zero.
        double pull = value > 0.1 * half * slope ? wronskian / (value * value) : 0;
        double error = pull > 0 ? pull * half : wronskian / (half * slope * slope);
        panel.Pull = ((panel.Pull * panel.Error) + pull) / (panel.Error + error);
        panel.Error += error;
    }

    /// <summary>Multiplies the solution by factor·exp(logScale), where the second is a whole number.</summary>
    public void Multiply(System.Numerics.Complex factor, double logScale)
    {
        Complex<Scalar> scalar = factor.ToScalar();
        foreach (ref Panel panel in Panels)
        {
            panel.Start.Value *= scalar;
            panel.Start.Derivative *= scalar;
            panel.Start.LogScale += logScale;
        }
    }

    /// <summary>The panels as users see them. A junction counts as part of the panel before it.</summary>
    public IReadOnlyList<WkbPanel> Describe()
    {
        var list = new List<WkbPanel>(Panels.Length);
        for (int i = 0; i < Panels.Length; i++)
        {
            ref Panel panel = ref Panels[i];
            while (i + 1 < Panels.Length && Panels[i + 1].Is(PanelTraits.Junction))
            {
                i++;
            }

            bool wkb = panel.Is(PanelTraits.Wkb);
            list.Add(new(
                panel.From,
                Panels[i].To,
                wkb ? WkbMethod.Wkb : WkbMethod.Taylor,
                wkb ? panel.Order : panel.Length - 1));
        }

        return list.AsReadOnly();
    }
}
