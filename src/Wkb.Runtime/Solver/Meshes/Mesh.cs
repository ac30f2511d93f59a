using System.Runtime.InteropServices;

namespace Wkb.Solver;

/// <summary>Panels and their coefficients, in a <see cref="Workspace"/> or in the one array that a solution keeps.</summary>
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
        Panels = MemoryMarshal.CreateSpan(ref Unsafe.As<double, Panel>(ref MemoryMarshal.GetArrayDataReference(store)), count);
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

    /// <summary>The first panel that reaches x, or −1 if x is outside. A boundary belongs to the panel that ends there.</summary>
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

    public double[] ToArray()
    {
        double[] store = GC.AllocateUninitializedArray<double>(checked((Panels.Length * PanelSize) + Data.Length));
        var copy = new Mesh(store, Panels.Length);
        Panels.CopyTo(copy.Panels);
        Data.CopyTo(copy.Data);
        return store;
    }

    public IReadOnlyList<WkbPanel> Describe()
    {
        var list = new WkbPanel[Panels.Length];
        for (int i = 0; i < list.Length; i++)
        {
            ref Panel panel = ref Panels[i];
            list[i] = panel.Is(PanelTraits.Wkb) ? new(panel.From, panel.To, WkbMethod.Wkb, panel.Order) : new(panel.From, panel.To, WkbMethod.Taylor, panel.Length - 1);
        }

        return list.AsReadOnly();
    }
}
