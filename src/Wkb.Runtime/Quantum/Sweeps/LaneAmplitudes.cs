using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// What <see cref="Amplitudes"/> is to one solve, for a wave that has crossed a table with one energy in each lane.
/// </summary>
internal struct LaneAmplitudes<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>The roundings in the two wavenumbers, in A and B, and in the logarithm.</summary>
    private const double Roundings = 12;

    /// <summary>k in each lead.</summary>
    public Complex<TLanes> Far, Near;

    /// <summary>A and B, over exp(<see cref="LogScale"/>).</summary>
    public Complex<TLanes> Incoming, Returning;

    /// <summary>The flux of a unit wave in the far lead, over that in the injecting one.</summary>
    public TLanes FluxRatio;

    public TLanes Energies, LogScale, LogTransmission;

    /// <summary>As <see cref="WkbScatteringState.ErrorEstimate"/> while it is small. It may be NaN.</summary>
    public TLanes Estimate;

    /// <summary>With a complex p, Re pk may cancel.</summary>
    private TLanes _fluxError;

    /// <summary>Takes as many energies as there are lanes, and repeats the last if there are fewer.</summary>
    [MethodImpl(NoInlining)]
    public void Load(in LeadPair leads, ReadOnlySpan<double> energies)
    {
        _fluxError = default;
        if (energies.Length >= TLanes.Count && leads.AreLossless)
        {
            Energies = Lanes.Load<TLanes>(in energies[0]);
            Far = Wavenumbers(leads.Far, leads.Epsilon);
            Near = Wavenumbers(leads.Near, leads.Epsilon);
            FluxRatio = TLanes.From(leads.Ratio) * (Far.Re / Near.Re);
            return;
        }

        for (int j = 0; j < TLanes.Count; j++)
        {
            Load(leads, j, energies[Math.Min(j, energies.Length - 1)]);
        }
    }

    /// <summary>The slope over the unit of the wave that leaves through the far lead.</summary>
    public readonly Complex<TLanes> StartSlope(double direction, double unit) =>
        Complex<TLanes>.Scale(Complex<TLanes>.TimesI(Far), TLanes.From(-direction / unit));

    /// <summary>Splits the wave at the injecting lead.</summary>
    [MethodImpl(NoInlining)]
    public void Split(ref TabulatedWave<T, TLanes> wave, double direction, double unit)
    {
        TLanes one = TLanes.From(1), half = TLanes.From(0.5);
        Complex<TLanes> near = Complex<TLanes>.Scale(Near, TLanes.From(direction / unit));
        TLanes perNear = one / Norm(near);
        Complex<TLanes> turned = Complex<TLanes>.Scale(wave.Slope * new Complex<TLanes>(near.Im, near.Re), perNear);
        Incoming = Complex<TLanes>.Scale(wave.Value + turned, half);
        Returning = Complex<TLanes>.Scale(wave.Value - turned, half);
        LogScale = wave.LogScale;
        TLanes perIncoming = one / Norm(Incoming), reflected = TLanes.Sqrt(Norm(Returning) * perIncoming);

        // A real ellipse is not tilted towards the complex direction that A and B measure. A complex one may be.
        TLanes errors =
            TLanes.MultiplyAdd(wave.SlopeError, perNear, wave.ValueError) * TLanes.From(T.IsComplex ? 2 : 1);
        TLanes rounding = TLanes.From(Roundings * Lanes.Roundoff) * (one + reflected);
        TLanes share = TLanes.MultiplyAdd(half, TLanes.Sqrt(errors * perIncoming), rounding);
        TLanes scaleError = TLanes.MultiplyAdd(
            TLanes.Abs(LogScale), TLanes.From(2 * Lanes.Roundoff), wave.LogScaleError);
        TLanes bound = TLanes.MultiplyAdd(
            TLanes.Max(TLanes.From(2), one + reflected), share, scaleError + scaleError + _fluxError);
        Estimate = TLanes.IfLess(share, half, bound / (one - share), one);
        SetLogTransmission(FluxRatio * perIncoming);
    }

    /// <summary>T, which is 0 where the far lead carries no flux.</summary>
    [MethodImpl(NoInlining)]
    public readonly void Transmission(out TLanes transmission) =>
        transmission = TLanes.IfLess(default, FluxRatio, TLanes.Exp(LogTransmission), default);

    /// <summary>ln|A|.</summary>
    [MethodImpl(NoInlining)]
    public readonly void LogIncoming(out TLanes log) =>
        log = TLanes.MultiplyAdd(TLanes.From(0.5), TLanes.Log(Norm(Incoming)), LogScale);

    /// <summary>1/A and B/A.</summary>
    [MethodImpl(NoInlining)]
    public readonly void Divide(out Complex<TLanes> transmitted, out Complex<TLanes> reflected)
    {
        var conjugate = new Complex<TLanes>(Incoming.Re, -Incoming.Im);
        Complex<TLanes> inverse = Complex<TLanes>.Scale(conjugate, TLanes.From(1) / Norm(Incoming));

        // In two factors, so that the first cannot underflow before the product does.
        TLanes root = TLanes.Exp(TLanes.From(-0.5) * LogScale);
        transmitted = Complex<TLanes>.Scale(Complex<TLanes>.Scale(inverse, root), root);
        reflected = Returning * inverse;
    }

    [MethodImpl(AggressiveInlining)]
    private static TLanes Norm(in Complex<TLanes> z) => TabulatedWave<T, TLanes>.Norm(z);

    private static double FluxError(in Lead lead, Complex wavenumber) =>
        lead.Phase.Imaginary != 0 && lead.Flux(wavenumber) > 0
            ? Roundings * Lanes.Roundoff * wavenumber.Magnitude / lead.Flux(wavenumber)
            : 0;

    /// <summary>The bits of <see cref="Lead.Wavenumber"/> in a lossless lead.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly Complex<TLanes> Wavenumbers(in Lead lead, double epsilon)
    {
        TLanes height = Energies - TLanes.From(lead.Threshold);
        TLanes kinetic = TLanes.From(lead.Factor.Real) * (height - TLanes.From(lead.Low));
        kinetic = TLanes.IfLess(default, TLanes.Abs(height), kinetic, default);
        TLanes size = TLanes.Sqrt(TLanes.Abs(kinetic)) / TLanes.From(epsilon);
        return new(TLanes.IfLess(default, kinetic, size, default), TLanes.IfLess(default, kinetic, default, size));
    }

    [MethodImpl(NoInlining)]
    private void Load(in LeadPair leads, int lane, double energy)
    {
        Complex far = leads.Far.Wavenumber(energy, leads.Epsilon);
        Complex near = leads.Near.Wavenumber(energy, leads.Epsilon);
        Lanes.At(ref Energies, lane) = energy;
        Lanes.At(ref Far, lane) = far.Real;
        Lanes.At(ref Far, TLanes.Count + lane) = far.Imaginary;
        Lanes.At(ref Near, lane) = near.Real;
        Lanes.At(ref Near, TLanes.Count + lane) = near.Imaginary;
        Lanes.At(ref FluxRatio, lane) = leads.Ratio * (leads.Far.Flux(far) / leads.Near.Flux(near));
        Lanes.At(ref _fluxError, lane) = FluxError(leads.Far, far) + FluxError(leads.Near, near);
    }

    [MethodImpl(NoInlining)]
    private void SetLogTransmission(in TLanes unscaled)
    {
        TLanes log = TLanes.MultiplyAdd(LogScale, TLanes.From(-2), TLanes.Log(unscaled));
        LogTransmission = T.IsComplex ? log : TLanes.Min(default, log);
    }
}
