namespace Wkb.Sampled;

// Taking back the pieces that a removable point has spoilt, and putting patches in their place.
internal sealed partial class FunctionFit
{
    /// <summary>
    /// A patch errs most on the hundredth of it beside its point, so it may have that much more noise.
    /// </summary>
    private const double PatchNoise = 100 * OrdinaryNoise;

    /// <summary>
    /// Tuned: so many pieces on this share of the range are likely the steps of rounding near a removable point.
    /// Looking for one then saves running into <see cref="MaxPieces"/> first.
    /// </summary>
    private const int Crowd = 128;

    /// <inheritdoc cref="Crowd"/>
    private const double CrowdShare = 1e-8;

    /// <summary>It ends the search for removable points, each of which takes some thousand calls.</summary>
    private const int MostRepairs = 10_000;

    private int _repairs;

    /// <summary>Adds pieces up to a known break, and patches each removable point that stops them.</summary>
    private void CoverWithPatches(double end)
    {
        var room = new SampledRange(_pieces.To, end);
        Stack<Patch[]>? ahead = null;
        while (_pieces.To < end)
        {
            Patch[]? next = ahead is { Count: > 0 } ? ahead.Peek() : null;
            if (CoverUnlessRemovable(next?[0].Low ?? end, room) is [var first, ..] found)
            {
                Array.ForEach(found, RequireAccurate);
                (_pending, _slivers) = (null, 0);
                _pieces.Truncate(first.Low);
                while (ahead is { Count: > 0 } && ahead.Peek()[0].Low < found[^1].High)
                {
                    ahead.Pop();
                }

                (ahead ??= []).Push(found);
            }
            else if (next is not null)
            {
                Array.ForEach(ahead!.Pop(), patch => _pieces.Add(patch.High, patch.Polynomial));
            }
        }
    }

    /// <returns>The patches for a removable point that was met, or none if the goal has been reached.</returns>
    private Patch[] CoverUnlessRemovable(double goal, SampledRange room)
    {
        try
        {
            return Cover(goal, room);
        }
        catch (Exception failure) when (failure is WkbException or NoiseException && ++_repairs <= MostRepairs)
        {
            Patch[] patches = failure is NoiseException noisy
                ? PointsIn(room).OverNoise(noisy.X)
                : PointsIn(room).AroundSingularity(((WkbException)failure).X);
            if (patches is [])
            {
                throw;
            }

            return patches;
        }
    }

    private RemovablePoints PointsIn(SampledRange room) => new(sampler, grid, room, _ordinary);

    private void RequireAccurate(Patch patch)
    {
        if (patch.Error > Math.Max(noise, PatchNoise) * patch.Size)
        {
            throw new NoiseException(sampler.Name, sampler.Shown(patch.Low), patch.Error, patch.Size);
        }
    }
}
