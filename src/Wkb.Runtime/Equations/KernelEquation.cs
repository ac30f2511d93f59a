using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <inheritdoc/>
internal sealed partial class KernelEquation<TKernel> : Equation
    where TKernel : struct, IPotentialKernel
{
    private readonly TKernel _kernel;

    public KernelEquation(TKernel kernel, double epsilon)
        : base(epsilon)
    {
        kernel.Energy = 0;
        _kernel = kernel;
        IsLinearInEnergy = !(TKernel.MayHaveDerivatives && kernel.DependsOnEnergy);
        (IsComplex, IsDamped) = (kernel.IsComplex, kernel.IsDamped);
        (HasStiffness, HasWeight, HasPieces) = (kernel.HasStiffness, kernel.HasWeight, kernel.SwitchCount > 0);
        Deltas = CompilerServices.Deltas.All(kernel);
    }

    public override bool HasKnots => Breaks.HasKnots(ref Unsafe.AsRef(in _kernel));

    public override TResult Accept<TResult>(IKernelVisitor<TResult> visitor, double energy)
    {
        TKernel kernel = _kernel;
        kernel.Energy = energy;
        return visitor.Visit(kernel);
    }

    public override WkbException? TryFindBreaks(
        double from, double to, List<Break> breaks, int limit, CancellationToken cancellation)
    {
        TKernel kernel = _kernel;
        return Breaks.TryFind(ref kernel, from, to, breaks, limit, cancellation);
    }

    public override WkbException? TryBuild(double energy, ref Pass pass)
    {
        TKernel kernel = _kernel;
        kernel.Energy = energy;
        return Marcher.TryBuild(ref kernel, ref pass);
    }

    public override WkbException? TryBuild(Complex energy, ref Pass pass)
    {
        var kernel = new ComplexEnergyKernel<TKernel>(_kernel, energy, isOnAxis: true);
        return Marcher.TryBuild(ref kernel, ref pass);
    }

    public override WkbException? TryBuild(Complex energy, Ray ray, ref Pass pass)
    {
        RayKernel<ComplexEnergyKernel<TKernel>> kernel = Along(ray, energy);
        return Marcher.TryBuild(ref kernel, ref pass);
    }

    public override StepChain? LaySteps(in Pass pass, in StepRequest request) => ChainLayer.Lay(_kernel, pass, request);

    public override void Run(
        double energy, ref Pass pass, double? tolerance, Complex value, Complex derivative, out Propagation outcome)
    {
        TKernel kernel = _kernel;
        kernel.Energy = energy;
        Refinement.Run(ref kernel, ref pass, tolerance, value, derivative, out outcome);
    }

    public override (Complex Effective, Complex Factor) Sample(double x)
    {
        TKernel kernel = On(x);
        if (kernel.IsComplex)
        {
            Complex<Scalar> point = Complex<Scalar>.From(x);
            return (Effective(ref kernel, point).ToComplex(), kernel.EnergyFactor(point).ToComplex());
        }

        return (Effective(ref kernel, Scalar.From(x)).Value, kernel.EnergyFactor(Scalar.From(x)).Value);
    }

    public override PreciseSample Sample(Wide<Scalar> x, double piece)
    {
        TKernel kernel = On(piece);
        PreciseSample sample = kernel.IsComplex ? Sample(ref kernel, new Number(x, default)) : Sample(ref kernel, x);
        return sample.IsFinite ? sample
            : kernel.IsComplex ? SampleRoughly(ref kernel, Complex<Scalar>.From(x.High))
            : SampleRoughly(ref kernel, x.High);
    }

    public override (Number Base, Number Factor) Coefficient(double x, double piece, in StiffnessValue p)
    {
        TKernel kernel = On(piece);
        Wide<Scalar> point = Wide<Scalar>.From(x);
        if (!kernel.IsComplex && !kernel.HasWeight && p.Exponent.Re.High == 0)
        {
            Wide<Scalar> one = Wide<Scalar>.From(1), factor = kernel.HasStiffness ? one / p.Factor.Re : one;
            Wide<Scalar> offset = kernel.HasStiffness ? -(kernel.Potential(point) * factor) : kernel.Coefficient(point);
            if (double.IsFinite(offset.High + factor.High))
            {
                return (new(offset, default), new(factor, default));
            }
        }

        PreciseSample sample = Sample(point, piece);
        return (sample.Base, sample.Factor);
    }

    public override RoundedSample Probe(double x, double piece)
    {
        TKernel kernel = On(piece);
        return kernel.IsComplex
            ? RoundedSample.At<TKernel, Complex<Scalar>>(ref kernel, x)
            : RoundedSample.At<TKernel, Scalar>(ref kernel, x);
    }

    public override DiscBounds Bounds(double from, double to, double piece)
    {
        TKernel kernel = On(piece);
        return kernel.IsComplex
            ? DiscBounds.Around<TKernel, Complex<Scalar>>(ref kernel, from, to)
            : DiscBounds.Around<TKernel, Scalar>(ref kernel, from, to);
    }

    public override Complex Damping(double x)
    {
        TKernel kernel = On(x);
        return kernel.IsComplex
            ? kernel.Damping(Complex<Scalar>.From(x)).ToComplex()
            : kernel.Damping(Scalar.From(x)).Value;
    }

    public override void Jets(Wide<Scalar> x, double unit, double piece, Span<Number> jets)
    {
        TKernel kernel = On(piece);
        var work = new Number[5 * kernel.JetWorkSize];
        (Number point, Number length) = (new(x, default), Number.From(unit));
        Span<Number> both = stackalloc Number[10];
        both.Clear();
        kernel.DampedJets(point, length, both[..5], both[5..], work);
        jets.Clear();
        both[..4].CopyTo(jets);
        both[5..9].CopyTo(jets[8..]);
        kernel.EnergyFactorJet(point, length, jets[4..8], work);
    }

    public override Interval Range(Interval x, double piece, double energy)
    {
        TKernel kernel = On(piece);
        kernel.Energy = energy;
        return Effective(ref kernel, x);
    }

    public override Rectangle Range(Interval x, double piece, Complex energy)
    {
        var kernel = new ComplexEnergyKernel<TKernel>(On(piece), energy);
        return Points.Effective(ref kernel, new Rectangle(x, default), Epsilon);
    }

    public override (Interval Stiffness, Interval Factor) SignRanges(Interval x, double piece)
    {
        TKernel kernel = On(piece);
        return (kernel.Stiffness(x, out _), kernel.EnergyFactor(x));
    }

    public override bool IsBounded(double x, double radius, double piece)
    {
        TKernel kernel = On(piece);
        if (kernel.IsComplex)
        {
            var disc = Ball<Complex<Scalar>>.Around(x, radius);
            return double.IsFinite(
                kernel.Coefficient(disc).Upper + kernel.EnergyFactor(disc).Upper + kernel.Damping(disc).Upper);
        }

        var stretch = Interval.Between(x - radius, x + radius);
        kernel.DampedValues(stretch, out Interval a, out Interval damping);
        return double.IsFinite(a.Size + kernel.EnergyFactor(stretch).Size + damping.Size);
    }

    public override bool IsAnalytic(Complex centre, double radius, double piece)
    {
        TKernel kernel = On(piece);
        var disc = Ball<Complex<Scalar>>.Around(centre.Real, radius)
            + Ball<Complex<Scalar>>.FromComplex(0, centre.Imaginary);
        return (kernel.Coefficient(disc) + kernel.EnergyFactor(disc) + kernel.Damping(disc)).IsHolomorphic;
    }

    public override (Complex Centre, double Change) OnDisc(Complex centre, double radius, double piece, double energy)
    {
        TKernel kernel = On(piece);
        kernel.Energy = energy;
        if (radius == 0)
        {
            return (Effective(ref kernel, centre.ToScalar()).ToComplex(), 0);
        }

        var disc = Ball<Complex<Scalar>>.Around(centre.Real, radius)
            + Ball<Complex<Scalar>>.FromComplex(0, centre.Imaginary);
        Ball<Complex<Scalar>> a = Effective(ref kernel, disc);
        bool isAnalytic = a.IsHolomorphic && (!kernel.IsDamped || kernel.Damping(disc).IsHolomorphic);
        return (a.Centre.ToComplex(), isAnalytic ? a.Radius : double.PositiveInfinity);
    }

    public override WkbException? NotFinite(double x, double piece)
    {
        TKernel kernel = On(piece);
        return Failures.NotFinite(ref kernel, x, x);
    }

    public override StiffnessValue Stiffness(Break x, double piece)
    {
        TKernel kernel = On(piece);
        return kernel.HasStiffness ? StiffnessValue.At(ref kernel, x) : StiffnessValue.One;
    }

    public override double Factor(double x, double piece) => On(piece).EnergyFactor(Scalar.From(x)).Value;

    public override void Weights(ReadOnlySpan<double> xs, double piece, double? origin, Span<double> weights)
    {
        TKernel kernel = On(piece);
        if (Vector256.IsHardwareAccelerated)
        {
            Weights<Lanes256>(ref kernel, xs, origin, weights);
        }
        else
        {
            Weights<Lanes128>(ref kernel, xs, origin, weights);
        }
    }

    public override WeightRounding RoundingOfWeights(double from, double to, double piece)
    {
        TKernel kernel = On(piece);
        return WeightRounding.Of(ref kernel, from, to);
    }

    public override void FactorJet(double x, double unit, double piece, Span<double> jet)
    {
        TKernel kernel = On(piece);
        Span<Scalar> work = stackalloc Scalar[kernel.JetWorkSize * jet.Length];
        jet[kernel.EnergyFactorJet(Scalar.From(x), Scalar.From(unit), MemoryMarshal.Cast<double, Scalar>(jet), work)..]
            .Clear();
    }

    public override AdiabaticWave Wave(double x, double piece, Complex energy, double tolerance)
    {
        var kernel = new ComplexEnergyKernel<TKernel>(On(piece), energy);
        return AdiabaticWave.At(ref kernel, x, Epsilon, tolerance);
    }

    public override AdiabaticWave Wave(Ray ray, double t, Complex energy, double tolerance)
    {
        RayKernel<ComplexEnergyKernel<TKernel>> kernel = Along(ray, energy);
        return AdiabaticWave.At(ref kernel, t, Epsilon, tolerance);
    }

    public override bool Agrees(double x, double other, double reach)
    {
        (TKernel here, TKernel there) = (On(x), On(other));
        (Rounded<Scalar, Scalar> first, Rounded<Scalar, Scalar> second) =
            (new(new(x), new(reach)), new(new(other), new(reach)));
        return Agree(here.Coefficient(first), there.Coefficient(second))
            && Agree(here.EnergyFactor(first), there.EnergyFactor(second))
            && Agree(
                here.Stiffness(first, out Rounded<Scalar, Scalar> exponent),
                there.Stiffness(second, out Rounded<Scalar, Scalar> otherExponent))
            && Agree(exponent, otherExponent);
    }

    /// <summary>There are at least as many points as lanes. The last vector may overlap the one before.</summary>
    private static void Weights<TLanes>(
        ref TKernel kernel, ReadOnlySpan<double> xs, double? origin, Span<double> weights)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        bool scaled = origin is not null && kernel.IsDamped;
        TLanes originExponent = default;
        TLanes originFactor = scaled
            ? kernel.Stiffness(TLanes.From(origin.GetValueOrDefault()), out originExponent)
            : default;
        for (int j = 0; j < xs.Length; j += TLanes.Count)
        {
            int start = Math.Min(j, xs.Length - TLanes.Count);
            TLanes x = Lanes.Load<TLanes>(in xs[start]), weight = kernel.EnergyFactor(x);
            if (scaled)
            {
                weight *= kernel.Stiffness(x, out TLanes exponent) / originFactor;
                TLanes change = exponent - originExponent;
                weight *= TLanes.LessMask(default, TLanes.Abs(change)) == 0 ? TLanes.From(1) : TLanes.Exp(change);
            }

            Lanes.Store(weight, ref weights[start]);
        }
    }

    private static bool Agree(Rounded<Scalar, Scalar> x, Rounded<Scalar, Scalar> y) =>
        !(Math.Abs(x.Value.Value - y.Value.Value) > 2 * Lanes.Roundoff * (x.Error.Value + y.Error.Value));

    private RayKernel<ComplexEnergyKernel<TKernel>> Along(Ray ray, Complex energy) =>
        new(new(On(ray.Piece), energy), ray, Epsilon);

    private TKernel On(double piece)
    {
        TKernel kernel = _kernel;
        kernel.SelectPiece(piece);
        return kernel;
    }

    private PreciseSample Sample<T>(ref TKernel kernel, T x)
        where T : unmanaged, IField<T, Wide<Scalar>>
    {
        static Number Widen(T z) => new(T.Real(z), T.Imaginary(z));
        T a = kernel.Coefficient(x);
        return new(
            Widen(a),
            Widen(kernel.IsDamped ? Effective(ref kernel, x) : a),
            Widen(kernel.EnergyFactor(x)),
            Widen(kernel.Damping(x)));
    }

    private PreciseSample SampleRoughly<T>(ref TKernel kernel, T x)
        where T : unmanaged, IField<T, Scalar>
    {
        static Number Widen(T z) => Number.FromComplex(T.Real(z), T.Imaginary(z));
        return new(
            Widen(kernel.Coefficient(x)),
            Widen(Effective(ref kernel, x)),
            Widen(kernel.EnergyFactor(x)),
            Widen(kernel.Damping(x)))
        { IsRough = true };
    }

    private T Effective<T>(ref TKernel kernel, T x)
        where T : unmanaged, IKernelNumber<T> => Points.Effective(ref kernel, x, Epsilon);
}
