using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>One WKB panel of a <see cref="Route"/>, or one block of Taylor steps.</summary>
/// <param name="Plan">Where it lies. A WKB panel has a count of 0.</param>
/// <param name="Newer">The block's polynomials at the last energy at which they were computed.</param>
/// <param name="Older">The same at the energy before that.</param>
internal readonly record struct Leg(StepPlan Plan, StoredBlock Newer = default, StoredBlock Older = default);

/// <summary>Where a route keeps the polynomials of a block. The default has none.</summary>
/// <param name="Energy">Their energy.</param>
/// <param name="Offset">The start of their rows, each with a number for each step.</param>
/// <param name="Steps">How many steps.</param>
/// <param name="CountOfB">How many coefficients b has.</param>
/// <param name="CountOfG">How many g has.</param>
internal readonly record struct StoredBlock(double Energy, int Offset, byte Steps, byte CountOfB, byte CountOfG);

/// <summary>
/// The panels of the last pass over a real potential. A pass at a nearby energy tries the same ones first, which saves
/// the attempts that fail. Each is judged anew, and where one fails the marcher goes on by itself.
/// </summary>
internal sealed class Route
{
    /// <summary>A route is worth following at an energy that changes the phase by up to this. Tuned.</summary>
    public const double Nearby = 2;

    /// <summary>No more polynomials are stored past this many doubles, which the cache still holds.</summary>
    private const int LargestStore = 1 << 16;

    /// <summary>A step of fewer doubles than this could not be turned round.</summary>
    private const double Narrowest = 1e6;

    /// <summary>Turning a block round moves its inner edges by far less than this share of a step.</summary>
    private const double Drift = 1e-3;

    private List<Leg> _followed = [], _noted = [];
    private double[] _store = [];
    private int _stored;

    /// <summary>The leg that was offered last.</summary>
    private int _at;

    private bool _isBackwards;

    /// <summary>The energy of the pass at hand.</summary>
    public double Energy { get; private set; }

    /// <summary>Whether the pass at hand becomes the route of the next.</summary>
    public bool IsNoting { get; private set; }

    /// <summary>About how many doubles it holds on to.</summary>
    public int Size => _store.Length + ((_followed.Capacity + _noted.Capacity) * Unsafe.SizeOf<Leg>() / sizeof(double));

    /// <summary>Begins a pass that becomes the new route, and follows the old one if that is asked for.</summary>
    public void Begin(double energy, bool follows)
    {
        Settle();
        (Energy, IsNoting, _isBackwards, _at) = (energy, true, false, 0);
        if (!follows)
        {
            _followed.Clear();
            _stored = 0;
        }
    }

    /// <summary>Begins a pass over a part of the route, in either direction, which leaves it as it is.</summary>
    public void BeginPart(double energy, double from, double to)
    {
        Settle();
        _isBackwards = _followed is [{ Plan: var first }, ..] && first.To < first.From != to < from;
        (Energy, _at) = (energy, 0);
    }

    /// <summary>The leg that starts at x, cut short at the end if need be.</summary>
    public bool TryFind(double x, double end, out Leg leg)
    {
        double direction = end < x ? -1 : 1;
        for (; _at < _followed.Count; _at++)
        {
            leg = _isBackwards ? new(_followed[^(_at + 1)].Plan.Reversed()) : _followed[_at];
            if (direction * leg.Plan.From >= direction * x)
            {
                return leg.Plan.From == x && (direction * leg.Plan.To <= direction * end || TryCut(ref leg, end));
            }
        }

        leg = default;
        return false;
    }

    /// <summary>Notes a panel or a block that the pass has added.</summary>
    public void Note(in Leg leg)
    {
        if (IsNoting && Math.Abs(leg.Plan.First) >= Narrowest * Stretch.Resolution(leg.Plan.From))
        {
            _noted.Add(leg);
        }
    }

    /// <summary>
    /// Room for so many numbers and a vector beyond, which moves at the next call; or −1 if the store is full.
    /// </summary>
    public int Reserve(int count)
    {
        int offset = _stored, needed = offset + count + Lanes.MaxCount;
        if (needed > LargestStore)
        {
            return -1;
        }

        if (needed > _store.Length)
        {
            Array.Resize(ref _store, Math.Min(4 * needed, LargestStore));
        }

        _stored += count;
        return offset;
    }

    public ref double Rows(in StoredBlock block) => ref _store[block.Offset];

    /// <summary>A part of a route ends where one of its steps does.</summary>
    private static bool TryCut(ref Leg leg, double end)
    {
        for (int count = 1; count < leg.Plan.Count; count++)
        {
            StepPlan part = leg.Plan.Part(0, count);
            if (Math.Abs(part.To - end) <= Drift * Math.Abs(part.First))
            {
                leg = part.To == end ? leg with { Plan = part } : new(part with { To = end });
                return true;
            }
        }

        return false;
    }

    /// <summary>What the last pass noted becomes the route.</summary>
    private void Settle()
    {
        if (IsNoting)
        {
            (_followed, _noted, IsNoting) = (_noted, _followed, false);
            _noted.Clear();
        }
    }
}
