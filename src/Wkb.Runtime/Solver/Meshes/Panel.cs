using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>What a panel's data looks like.</summary>
[Flags]
internal enum PanelTraits : ushort
{
    /// <summary>A real Taylor step.</summary>
    None = 0,

    /// <summary>The data begins with a <see cref="WkbEnds"/>. Otherwise it is rows of Taylor coefficients.</summary>
    Wkb = 1,

    /// <summary>A real WKB panel with A &lt; 0, on which cosh and sinh take the place of cos and sin.</summary>
    Growing = 2,

    Complex = 4,

    /// <summary>The phase is in double-double.</summary>
    Extended = 8,

    /// <summary>A WKB panel with a <see cref="DampedEnds"/>, or a Taylor step whose determinant is not 1.</summary>
    Damped = 16,

    /// <summary>A WKB panel on which one wave outgrows the other, so that they are carried apart.</summary>
    Parting = 32,

    /// <summary>A WKB panel whose damping is so strong that the slow wave has a series of its own.</summary>
    Overdamped = 64,

    /// <summary>
    /// The way across a break. No double lies inside it, and its data is |p| before it over |p| behind.
    /// </summary>
    Junction = 128,

    /// <summary>A Taylor step on u near critical damping, with a <see cref="DampedEnds"/>.</summary>
    Critical = 256,
}

/// <summary>
/// One panel of a <see cref="Mesh"/>. On a WKB panel or a critical step y = u·exp(−∫γ), with the integral from
/// <see cref="From"/>, and ε²u'' + Au = 0 with A = a − ε²(γ² + γ'). On any other, u is y.
/// </summary>
/// <remarks>
/// Only the solver knows the kinds of panel and their data. Other code uses the ends, the start and the growth, and
/// asks the questions at the end of this type. A new kind of panel has to answer those, and no more.
/// </remarks>
internal struct Panel
{
    public double From;
    public double To;

    /// <summary>Where the panel's numbers begin in the mesh's data.</summary>
    public int Offset;

    /// <summary>Where its <see cref="DampedEnds"/> is.</summary>
    public int DampingOffset;

    public PanelTraits Traits;

    /// <summary>The last WKB term that was kept.</summary>
    public byte Order;

    /// <summary>How many coefficients each series has.</summary>
    public byte Length;

    /// <summary>The distance between a Taylor step's coefficients: the steps of a block lie side by side.</summary>
    public byte Stride;

    /// <summary>
    /// The matrix that takes (u, u') from <see cref="From"/> to <see cref="To"/>, over exp(<see cref="Growth"/>).
    /// </summary>
    public Complex<Scalar> M11, M12, M21, M22;

    /// <summary>A whole number, so that its sums are exact.</summary>
    public double Growth;

    /// <summary>The relative error, in no particular direction, that the panel adds at each of its ends.</summary>
    public double Error;

    /// <summary>In a Taylor step, the error in u' is <see cref="Error"/> times |u'| and this times |u|.</summary>
    public double Pull;

    /// <summary>A Taylor step's local wavenumber, by which errors are measured.</summary>
    public double Wavenumber;

    /// <summary>(y, y') at <see cref="From"/>, as the propagator last left it.</summary>
    public State Start;

    /// <summary>Whether there is a <see cref="DampedEnds"/>.</summary>
    public readonly bool HasDampedEnds => Is(PanelTraits.Wkb) ? Is(PanelTraits.Damped) : Is(PanelTraits.Critical);

    public readonly bool Is(PanelTraits traits) => (Traits & traits) != 0;

    /// <summary>Whether it has points of its own. The way across a break has none.</summary>
    public readonly bool HasInside => !Is(PanelTraits.Junction);

    /// <summary>Whether a pure wave that enters it may be partly reflected, by more than its error.</summary>
    public readonly bool MayReflect => !Is(PanelTraits.Wkb);

    /// <summary>
    /// Whether it is a barrier of any depth, inside which every solution may be far smaller than at its ends.
    /// </summary>
    public readonly bool IsBarrier => Is(PanelTraits.Growing);

    /// <summary>The time that it takes to build, in Taylor steps. Measured.</summary>
    public readonly double Work => Is(PanelTraits.Wkb) ? 6 : 1;
}

/// <summary>
/// The head of a WKB panel's data, on which u = √(q₀/q)·(α·cos θ + β·sin θ) with θ = ∫q. The series of q follows, in
/// order of degree: the real part first, and in an extended panel the low halves behind each part.
/// </summary>
internal struct WkbEnds
{
    /// <summary>In doubles.</summary>
    public const int Size = 17;

    /// <summary>q = (√A/ε)·Σ (−1)ᵏ·ε²ᵏ·s_2k/s_0 at the ends, with |A| for A on a growing panel.</summary>
    public Complex<Scalar> Q0, Q1;

    /// <summary>z = q'/2q at the ends, which is minus the sum of the odd terms.</summary>
    public Complex<Scalar> Z0, Z1;

    /// <summary>
    /// On a parting panel, the factors by which the two waves grow, over exp(<see cref="Panel.Growth"/>).
    /// </summary>
    public Complex<Scalar> Rising, Falling;

    /// <summary>±1: the rising wave has u'/u = −z ± q, or −z ± iq if it is complex.</summary>
    public double RisingSign;

    /// <summary>The real part of θ at the far end; negative for a panel that runs backwards.</summary>
    public double Phase;

    /// <summary>The error of θ.</summary>
    public double PhaseError;

    /// <summary>The error of evaluating the series inside the panel, which is not passed on.</summary>
    public double LocalError;

    /// <summary>How much larger a relative error can be inside the panel than at its ends.</summary>
    public double Spread;
}

/// <summary>
/// What damping adds to a WKB panel. The series of γ follows, or if it is overdamped that of the slow rate λ.
/// </summary>
internal struct DampedEnds
{
    /// <summary>In doubles.</summary>
    public const int Size = 16;

    /// <summary>γ at the ends.</summary>
    public Complex<Scalar> Gamma0, Gamma1;

    /// <summary>On an overdamped panel, λ at the ends.</summary>
    public Complex<Scalar> Slow0, Slow1;

    /// <summary>±1: λ = −γ − z ± q, or ±iq if it is complex.</summary>
    public double SlowSign;

    /// <summary>−∫γ over the panel, or ∫λ.</summary>
    public Complex<Scalar> Exponent;

    /// <summary>The local wavenumber of a, not of A, at the ends.</summary>
    public double K0, K1;

    /// <summary>The error of <see cref="Exponent"/>.</summary>
    public double Error;

    /// <summary>The error of γ or λ itself, which y' inherits.</summary>
    public double RateError;

    /// <summary>How many coefficients each series has.</summary>
    public int Length;
}
