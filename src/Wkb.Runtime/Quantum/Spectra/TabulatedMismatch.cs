using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The Wronskian of the two ends' solutions at an energy. It changes sign at each level, and nowhere else.
/// </summary>
/// <param name="Energy">E.</param>
/// <param name="Value">The Wronskian, over exp(<paramref name="LogScale"/>).</param>
/// <param name="Error">A bound on the error of that.</param>
/// <param name="LogScale">See there.</param>
internal readonly record struct Wronskian(double Energy, double Value, double Error, double LogScale)
{
    /// <summary>±1, or 0 if the sign is not certain.</summary>
    public int Sign => Value > Error ? 1 : Value < -Error ? -1 : 0;

    /// <summary>
    /// How many levels lie below the energy, if the sign is certain and the zeros were counted; else NaN.
    /// </summary>
    public double Below { get; init; }

    /// <summary>ln|W|.</summary>
    public double Log => LogScale + Math.Log(Math.Abs(Value));

    /// <summary>dE/d(value) along the chord from another, with a factor exp(trend·E) taken out.</summary>
    public double Run(in Wronskian other, double trend) => (Energy - other.Energy)
        / (Value - (other.Value * Math.Exp(other.LogScale - LogScale - (trend * (other.Energy - Energy)))));
}

/// <summary>Takes the solution of one end through a table, and compares it with that of the other.</summary>
internal sealed unsafe class TabulatedMismatch(TransferTable table, Launch first, Launch last)
{
    private readonly double _direction = Math.Sign(last.X - first.X);

    /// <summary>The roundings in the other end's slope, and in the Wronskian.</summary>
    private const double Roundings = 6;

    /// <summary>The same on the steps that the table's series were made from, or null.</summary>
    public TabulatedMismatch? Finer => table.Finer is { } finer ? field ??= new(finer, first, last) : null;

    /// <summary>Whether <see cref="Wronskian.Below"/> is found.</summary>
    public bool Counts => table.CountsZeros;

    /// <summary>Fills in the rest of each, from its energy, which lies in the table's window.</summary>
    public void Fill(Span<Wronskian> points)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Fill<Lanes512>(points);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Fill<Lanes256>(points);
        }
        else
        {
            Fill<Lanes128>(points);
        }
    }

    [MethodImpl(NoInlining)]
    private void Fill<TLanes>(Span<Wronskian> points)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        byte* space = stackalloc byte[
            (EnergyNodes.Most * sizeof(TLanes)) + sizeof(TabulatedWave<TLanes, TLanes>)
                + (Lanes.MaxCount * sizeof(double))];
        var basis = (TLanes*)Lanes.Align(space);
        ref TabulatedWave<TLanes, TLanes> wave = ref *(TabulatedWave<TLanes, TLanes>*)(basis + EnergyNodes.Most);
        TLanes energies = default;
        (double ofValue, double ofSlope) = (last.Slope.Real, last.Value.Real * table.Unit);
        for (int i = 0; i < points.Length; i += TLanes.Count)
        {
            int count = Math.Min(TLanes.Count, points.Length - i);
            for (int j = 0; j < TLanes.Count; j++)
            {
                Lanes.At(ref energies, j) = points[i + Math.Min(j, count - 1)].Energy;
            }

            wave.Start(
                table, energies, first.Value.Real, new(TLanes.From(first.Slope.Real / table.Unit), default), basis);
            wave.AddSlopeError(first.SlopeError / table.Unit);
            if (Counts)
            {
                wave.CountZeros();
            }

            wave.Cross(table);
            (TLanes valueErrors, TLanes slopeErrors, TLanes scales) = (wave.ValueError, wave.SlopeError, wave.LogScale);
            for (int j = 0; j < count; j++)
            {
                (System.Numerics.Complex value, System.Numerics.Complex slope) = wave.Lane(j);
                (double left, double right) = (ofValue * value.Real, ofSlope * slope.Real);
                double error = (Math.Abs(ofValue) * Math.Sqrt(Lanes.At(ref valueErrors, j)))
                    + (Math.Abs(ofSlope) * Math.Sqrt(Lanes.At(ref slopeErrors, j)))
                    + (last.SlopeError * Math.Abs(value.Real))
                    + (Roundings * Lanes.Roundoff * (Math.Abs(left) + Math.Abs(right)));

                // The levels below are as many as the zeros or one more, and W is negative below an even number.
                double zeros = Lanes.At(ref wave.Zeros, j);
                double below = ((long)zeros & 1) == 1 == _direction * (left - right) > 0 ? zeros : zeros + 1;
                points[i + j] = new(points[i + j].Energy, left - right, error, Lanes.At(ref scales, j))
                {
                    Below = Counts && Math.Abs(left - right) > error ? below : double.NaN,
                };
            }
        }
    }
}
