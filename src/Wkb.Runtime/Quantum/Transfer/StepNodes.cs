using System.Numerics;
using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>The matrices of a chain of steps at the nodes of its window.</summary>
internal static unsafe class StepNodes
{
    public static void Fill(StepChain steps, EnergyWindow window, double unit, EnergyNodes grid, Span<NodeMatrix> nodes)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Fill<Lanes512>(steps, window, unit, grid, nodes);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Fill<Lanes256>(steps, window, unit, grid, nodes);
        }
        else
        {
            Fill<Lanes128>(steps, window, unit, grid, nodes);
        }
    }

    private static void Fill<TLanes>(
        StepChain steps, EnergyWindow window, double unit, EnergyNodes grid, Span<NodeMatrix> nodes)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        for (int first = 0; first < grid.Count; first += TLanes.Count)
        {
            if (steps.IsComplex)
            {
                Fill<Complex<TLanes>, TLanes>(steps, window, unit, grid, first, nodes);
            }
            else
            {
                Fill<TLanes, TLanes>(steps, window, unit, grid, first, nodes);
            }
        }
    }

    /// <summary>As <see cref="NodeMatrix.Take"/> does on a mesh, for one vector of nodes.</summary>
    [MethodImpl(NoInlining)]
    private static void Fill<T, TLanes>(
        StepChain steps, EnergyWindow window, double unit, EnergyNodes grid, int first, Span<NodeMatrix> nodes)
        where T : unmanaged, IField<T, TLanes>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        byte* space = stackalloc byte[sizeof(TabulatedWave<T, TLanes>) + (Lanes.MaxCount * sizeof(double))];
        var wave = (TabulatedWave<T, TLanes>*)Lanes.Align(space);
        TLanes energies = default, starts = default, ends = default;
        for (int j = 0; j < TLanes.Count; j++)
        {
            Lanes.At(ref energies, j) = window.Energy(grid[first + j]);
            Lanes.At(ref starts, j) = steps.Wavenumbers.Start.At(grid[first + j]);
            Lanes.At(ref ends, j) = steps.Wavenumbers.End.At(grid[first + j]);
        }

        TLanes slope = starts * TLanes.From(1 / unit);
        for (int column = 0; column < (T.IsComplex ? 2 : 1); column++)
        {
            wave->Start(
                window,
                T.FromParts(energies, default),
                Complex<TLanes>.From(1 - column),
                T.IsComplex ? new(slope * TLanes.From(column), default) : new(default, slope),
                default);
            wave->Cross(steps);
            TLanes scales = wave->LogScale, estimates = wave->Estimate(ends * TLanes.From(1 / unit));
            for (int j = 0; j < TLanes.Count; j++)
            {
                (Complex y, Complex dy) = wave->Lane(j);
                var found = new NodeMatrix.Column(y, dy * unit, Lanes.At(ref scales, j), Lanes.At(ref estimates, j));
                if (column == 0)
                {
                    nodes[first + j].SetFirst(found, Lanes.At(ref starts, j), Lanes.At(ref ends, j), T.IsComplex);
                }
                else
                {
                    nodes[first + j].SetSecond(found);
                }
            }
        }
    }
}
