using Wkb.Arithmetic;

namespace Wkb.Solver;

// Blocks of a route. Since a is linear in E, the b of a block that was accepted at two energies is at a third a blend
// of those two, and so are the bounds on what it misses. The formula is then neither expanded nor checked again.
internal unsafe partial struct TaylorBlock<TKernel, TLanes, T>
{
    /// <summary>
    /// The largest share, of either sign, that the older energy may have. The two weights then add up to 1.25 at most.
    /// </summary>
    private const double LargestShare = 0.125;

    /// <summary>The rows of a polynomial begin with what it misses and its rounding.</summary>
    private const int ErrorRows = 2;

    /// <summary>Whether a leg has polynomials at two energies, from which those at this one follow.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool CanBlend(in Leg leg, double energy, out double share)
    {
        share = energy == leg.Newer.Energy ? 0 : (energy - leg.Newer.Energy) / (leg.Older.Energy - leg.Newer.Energy);
        return leg.Newer.Steps > 0 && leg.Older.Steps > 0 && Math.Abs(share) <= LargestShare;
    }

    /// <summary>As <see cref="TryAdd"/>, for a block that is followed by another of the route.</summary>
    [MethodImpl(NoInlining)]
    public static double TryRepeat(ref TKernel kernel, ref Pass pass, in Leg leg)
    {
        Unsafe.SkipInit(out TaylorBlock<TKernel, TLanes, T> block);
        Unsafe.SkipInit(out TaylorStepError<TLanes> error);
        var control = new StepControl(0) { JetLength = pass.JetLength };
        if (leg.Newer.Steps > 0)
        {
            control.FollowJets(Math.Max(leg.Newer.CountOfB, leg.Newer.CountOfG + 1));
        }

        int good = block.Judge(ref kernel, pass, leg.Plan, ref control, ref error, out int degree);
        pass.JetLength = control.JetLength;
        if (good == 0)
        {
            return leg.Plan.From;
        }

        block.Note(pass, leg, good, ref error);
        block.Keep(ref kernel, ref pass, good, degree, ref error);
        return Lanes.At(ref block._steps.Right, good - 1);
    }

    /// <summary>The same for one that <see cref="CanBlend"/>, with the share of its older energy.</summary>
    [MethodImpl(NoInlining)]
    public static double TryBlend(ref TKernel kernel, ref Pass pass, in Leg leg, double share)
    {
        Unsafe.SkipInit(out TaylorBlock<TKernel, TLanes, T> block);
        Unsafe.SkipInit(out TaylorStepError<TLanes> error);
        block.Blend(ref kernel, pass, leg, share, ref error);
        int good = block.ShortSteps(leg.Plan.Count), degree = 0;
        good = good == 0 ? 0 : block.Solve(pass, good, kernel.IsDamped, ref error, out degree);
        if (good == 0)
        {
            return leg.Plan.From;
        }

        pass.Route!.Note(good == leg.Plan.Count ? leg : leg with { Plan = leg.Plan.Part(0, good) });
        block.Keep(ref kernel, ref pass, good, degree, ref error);
        return Lanes.At(ref block._steps.Right, good - 1);
    }

    /// <summary>Stores whole vectors; each overwrites the spare lanes of the one before.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Store(
        in StepPolynomial<T, TLanes> polynomial, in TLanes missing, in TLanes rounding, ref double rows, int steps)
    {
        Lanes.Store(missing, ref rows);
        Lanes.Store(rounding, ref rows, steps);
        for (int n = 0; n < polynomial.Count; n++)
        {
            Lanes.Store(T.Real(polynomial.Coefficients[n]), ref rows, (ErrorRows + n) * steps);
        }
    }

    /// <summary>Notes the first steps on the route. An extended pass keeps no polynomials, as a blend rounds.</summary>
    [MethodImpl(NoInlining)]
    private readonly void Note(in Pass pass, in Leg leg, int steps, ref TaylorStepError<TLanes> error)
    {
        Route route = pass.Route!;
        int rowsOfB = ErrorRows + _b.Count, rowsOfG = _g.Count > 0 ? ErrorRows + _g.Count : 0;
        int offset = route.IsNoting && !pass.Extended ? route.Reserve((rowsOfB + rowsOfG) * steps) : -1;
        StoredBlock stored = default;
        if (offset >= 0)
        {
            stored = new(route.Energy, offset, (byte)steps, (byte)_b.Count, (byte)_g.Count);
            ref double rows = ref route.Rows(stored);
            Store(_b, error.MissingOfB, error.RoundingOfB, ref rows, steps);
            if (rowsOfG > 0)
            {
                Store(_g, error.MissingOfG, error.RoundingOfG, ref Unsafe.Add(ref rows, rowsOfB * steps), steps);
            }
        }

        route.Note(new(steps == leg.Plan.Count ? leg.Plan : leg.Plan.Part(0, steps), stored, leg.Newer));
    }

    /// <summary>Takes the place of <see cref="Expand"/> and <see cref="CutJets"/>. Spare lanes are of no use.</summary>
    [MethodImpl(NoInlining)]
    private void Blend(ref TKernel kernel, in Pass pass, in Leg leg, double share, ref TaylorStepError<TLanes> error)
    {
        LayOut(ref kernel, pass, leg.Plan);
        (StoredBlock newer, StoredBlock older) = (leg.Newer, leg.Older);
        ref double near = ref pass.Route!.Rows(newer), far = ref pass.Route.Rows(older);
        TLanes size = default, change = default, olderShare = TLanes.From(share);
        _b.Count = Math.Max(newer.CountOfB, older.CountOfB);
        for (int n = 0; n < _b.Count; n++)
        {
            TLanes b = n < newer.CountOfB ? Lanes.Load<TLanes>(in near, (ErrorRows + n) * newer.Steps) : default;
            TLanes other = n < older.CountOfB ? Lanes.Load<TLanes>(in far, (ErrorRows + n) * older.Steps) : default;
            TLanes step = olderShare * (other - b);
            change += TLanes.Abs(step);
            b += step;
            _b.Coefficients[n] = T.FromParts(b, default);
            size += TLanes.Abs(b);
        }

        // The sum rounds once. The change rounds five times: thrice in the share, and in its difference and product.
        TLanes nearWeight = TLanes.From(1 - share), farWeight = TLanes.From(Math.Abs(share));
        error.MissingOfB = (nearWeight * Lanes.Load<TLanes>(in near)) + (farWeight * Lanes.Load<TLanes>(in far));
        error.RoundingOfB = (nearWeight * Lanes.Load<TLanes>(in near, newer.Steps))
            + (farWeight * Lanes.Load<TLanes>(in far, older.Steps))
            + (TLanes.MultiplyAdd(change, TLanes.From(5), size) * TLanes.From(Lanes.Roundoff));
        _size = _b.Size = size;
        error.Weight = SlopeWeight(pass);
        if (kernel.IsDamped)
        {
            RecallDamping(ref Unsafe.Add(ref near, (ErrorRows + newer.CountOfB) * newer.Steps), newer, ref error);
        }
    }

    /// <summary>g is the same at every energy.</summary>
    [MethodImpl(AggressiveInlining)]
    private void RecallDamping(ref double rows, in StoredBlock stored, ref TaylorStepError<TLanes> error)
    {
        TLanes size = default;
        error.MissingOfG = Lanes.Load<TLanes>(in rows);
        error.RoundingOfG = Lanes.Load<TLanes>(in rows, stored.Steps);
        for (int n = 0; n < stored.CountOfG; n++)
        {
            TLanes g = Lanes.Load<TLanes>(in rows, (ErrorRows + n) * stored.Steps);
            _g.Coefficients[n] = T.FromParts(g, default);
            size += TLanes.Abs(g);
        }

        (_g.Count, _g.Size) = (stored.CountOfG, size);
        _size = TLanes.MultiplyAdd(size, TLanes.From(TaylorLimits.LargestRate), _size);
    }
}
