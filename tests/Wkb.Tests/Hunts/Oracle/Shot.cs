using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>A solution across all slices, from the lowest x upwards or from the highest down.</summary>
internal sealed class Shot
{
    private readonly Slice[] _slices;

    public Shot(Slice[] slices, Number energy, bool upwards, State start)
    {
        (_slices, Parts, End) = (slices, new ISliceSolution[slices.Length], start * 1);
        for (int n = 0; n < slices.Length; n++)
        {
            int index = upwards ? n : slices.Length - 1 - n;
            Parts[index] = slices[index].Solve(energy, upwards ? -1 : 1, End);
            End = Parts[index].At(upwards ? 1.0 : -1.0);
        }
    }

    public ISliceSolution[] Parts { get; }

    public State End { get; }

    public State At(Real x)
    {
        int index = Array.FindIndex(_slices, slice => x <= slice.High);
        return Parts[index].At(_slices[index].Local(x));
    }
}
