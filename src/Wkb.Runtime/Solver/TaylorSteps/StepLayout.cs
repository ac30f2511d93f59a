using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>Where the steps of a block lie, one in each lane. Spare lanes repeat the last step.</summary>
internal struct StepLayout<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public TLanes Left, Right, Centre, Half;

    /// <summary>The lanes are set by selects. Stored singly, they would stall the load of the whole vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Set(in StepPlan plan)
    {
        double x = plan.From;
        double width = plan.First;
        TLanes index = Lanes.Indices<TLanes>();
        TLanes left = TLanes.From(x);
        TLanes right = TLanes.From(plan.To);
        for (int j = 1; j < plan.Count; j++, width *= plan.Growth)
        {
            x += width;
            TLanes edge = TLanes.From(x);
            TLanes lane = TLanes.From(j);
            left = TLanes.IfLess(index, lane, left, edge);
            right = TLanes.IfLess(TLanes.Abs(index + TLanes.From(1) - lane), TLanes.From(0.5), edge, right);
        }

        (Left, Right) = (left, right);
        Half = TLanes.From(0.5) * (right - left);
        Centre = left + Half;
    }

    /// <summary>t = (x − centre)/half-width.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly TLanes Variable(TLanes x) => (x - Centre) / Half;

    /// <summary>The x at a t.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly TLanes At(double t) => TLanes.MultiplyAdd(Half, TLanes.From(t), Centre);

    /// <summary>The radians in a half-width, from Σ|b_n|.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly TLanes Radians(TLanes size, double lowest) =>
        TLanes.Max(TLanes.From(lowest) * TLanes.Abs(Half), TLanes.Sqrt(size));

    /// <summary>
    /// The local wavenumber, from the sizes of b_0, b_1 and b_2; the later ones take over at a turning point.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly TLanes Wavenumber(TLanes b0, TLanes b1, TLanes b2, double lowest)
    {
        // The nearest power of two and one Newton step give a cube root to 10%.
        const double Tiny = 1e-300;
        b1 += TLanes.From(Tiny);
        TLanes root = Lanes.PowerOfTwo(TLanes.Round(Lanes.Exponent(b1) * TLanes.From(1.0 / 3)));
        root = (root + root + (b1 / (root * root))) * TLanes.From(1.0 / 3);
        root = TLanes.IfLess(b1, TLanes.From(2 * Tiny), default, root);
        TLanes largest = TLanes.Max(root, TLanes.Sqrt(TLanes.Max(b0, TLanes.Sqrt(b2))));
        return TLanes.Max(TLanes.From(lowest), largest / TLanes.Abs(Half));
    }
}
