using System.Buffers;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// The memory in which a mesh is built. Each thread keeps two between calls, so that a solve allocates only its
/// result. It holds no result: all of it is written anew by each solve.
/// </summary>
internal sealed unsafe class Workspace
{
    /// <summary>
    /// A workspace that has grown past this many doubles (2 MB) goes back to the shared pool, which frees it in time.
    /// </summary>
    private const int LargestKept = 1 << 18;

    /// <summary>The second serves a search that holds the first while it solves with another.</summary>
    [ThreadStatic]
    private static Workspace? s_idle, s_spare;

    private Panel[] _panels = ArrayPool<Panel>.Shared.Rent(32);
    private double[] _data = ArrayPool<double>.Shared.Rent(2048);
    private double[] _scratch = [];
    private double* _alignedScratch;
    private int _dataLength;
    private Route? _route;

    /// <summary>The breaks of the kernel at hand, which the caller finds before building a mesh.</summary>
    public List<Break> Breaks { get; } = [];

    /// <summary>Memory for a <see cref="Pass.Route"/>.</summary>
    public Route Route => _route ??= new();

    public int PanelCount { get; private set; }

    public Mesh Mesh
    {
        [MethodImpl(AggressiveInlining)]
        get => new(_panels.AsSpan(0, PanelCount), _data.AsSpan(0, _dataLength));
    }

    public ref Panel LastPanel => ref _panels[PanelCount - 1];

    /// <summary>
    /// Each piece is at least one panel. Growing to that at once spares a long table the garbage of doubling.
    /// </summary>
    private int LeastPanels => Breaks.Count + 1;

    /// <summary>Takes one of this thread's workspaces, with no breaks. If a call throws, it is not reused.</summary>
    public static Workspace Rent()
    {
        Workspace workspace = s_idle ?? TakeSpare();
        s_idle = null;
        workspace.Breaks.Clear();
        return workspace;
    }

    /// <summary>Ends the use of the workspace and of its mesh.</summary>
    public void Return()
    {
        if (_data.Length + _scratch.Length + Breaks.Capacity + (_route?.Size ?? 0) <= LargestKept)
        {
            if (s_idle is null)
            {
                s_idle = this;
            }
            else if (s_idle != this)
            {
                s_spare = this;
            }

            return;
        }

        ArrayPool<Panel>.Shared.Return(_panels);
        ArrayPool<double>.Shared.Return(_data);
        (_panels, _data) = ([], []);
    }

    /// <summary>Forgets the mesh, and keeps the breaks.</summary>
    public void Clear() => PanelCount = _dataLength = 0;

    /// <summary>Forgets the last panel. Its data stays, unused.</summary>
    public void DropPanel() => PanelCount--;

    /// <summary>A new panel, in no particular state.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref Panel AddPanel()
    {
        if (PanelCount == _panels.Length)
        {
            Grow(ref _panels, LeastPanels);
        }

        return ref _panels[PanelCount++];
    }

    /// <summary>
    /// Room for that many more numbers, and two vectors beyond, which may be overwritten. It moves at the next call.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public ref double AddData(int count, out int offset)
    {
        offset = _dataLength;
        _dataLength += count;
        if (_dataLength + (2 * Lanes.MaxCount) > _data.Length)
        {
            Grow(
                ref _data,
                Math.Max(_dataLength + (2 * Lanes.MaxCount), (double)_dataLength * LeastPanels / (PanelCount + 1)));
        }

        return ref _data[offset];
    }

    /// <summary>That many doubles, aligned for any vector. They stay in place until the next call.</summary>
    [MethodImpl(AggressiveInlining)]
    public double* Scratch(int count)
    {
        if (count + Lanes.MaxCount > _scratch.Length)
        {
            GrowScratch(count);
        }

        return _alignedScratch;
    }

    [MethodImpl(NoInlining)]
    private static Workspace TakeSpare()
    {
        Workspace workspace = s_spare ?? new();
        s_spare = null;
        return workspace;
    }

    /// <summary>Grows at least fourfold, so that the arrays left in the pool take little beside the last.</summary>
    [MethodImpl(NoInlining)]
    private static void Grow<T>(ref T[] array, double length)
    {
        length = Math.Max(length, 4.0 * array.Length);
        T[] larger = ArrayPool<T>.Shared.Rent(length <= 1 << 30 ? (int)length : Array.MaxLength);
        array.CopyTo(larger, 0);
        ArrayPool<T>.Shared.Return(array);
        array = larger;
    }

    private void GrowScratch(int count)
    {
        _scratch = GC.AllocateUninitializedArray<double>(count + Lanes.MaxCount, pinned: true);
        _alignedScratch = (double*)Lanes.Align(Unsafe.AsPointer(ref _scratch[0]));
    }
}
