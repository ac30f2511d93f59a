using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>The equation at a point, where a = <paramref name="Base"/> + E·<paramref name="Factor"/>.</summary>
/// <param name="Base">−V/p.</param>
/// <param name="Effective">That less ε²(γ² + γ'), which is A at E = 0.</param>
/// <param name="Factor">w/p.</param>
/// <param name="Gamma">γ.</param>
internal readonly record struct PreciseSample(Number Base, Number Effective, Number Factor, Number Gamma)
{
    /// <summary>Whether double-double overflowed, so that this is the formula in double.</summary>
    public bool IsRough { get; init; }

    public bool IsFinite => Complex.IsFinite((Effective + Factor + Gamma).Narrow());

    /// <summary>What <see cref="Equation.Sample(double)"/> gives, without the rounding of the formula.</summary>
    public (Complex Effective, Complex Factor) Narrow() => (Effective.Narrow(), Factor.Narrow());
}

/// <summary>
/// A kernel and its ε, behind virtual calls. What is built on it does not depend on the formula, and so is compiled
/// once for all of them. It is immutable: each call is told a point of the piece that it is to use.
/// </summary>
internal abstract partial class Equation(double epsilon)
{
    public double Epsilon { get; } = epsilon;

    public bool IsComplex { get; protected init; }

    public bool IsDamped { get; protected init; }

    public bool HasStiffness { get; protected init; }

    public bool HasWeight { get; protected init; }

    /// <summary>Whether there is a p or a w.</summary>
    public bool HasFactor => HasStiffness || HasWeight;

    public bool HasPieces { get; protected init; }

    /// <summary>Whether the formula holds a table or a fit.</summary>
    public abstract bool HasKnots { get; }

    /// <summary>Each term Strength·δ(x − X) of a, wherever it lies. No sample and no range shows them.</summary>
    public (double X, Complex Strength)[] Deltas { get; protected init; } = [];

    /// <summary>The equation of a potential that is to be used between two ends.</summary>
    public static Equation Of(IWkbPotential potential, double epsilon, double from, double to) =>
        PotentialKernels.Visit(potential, from, to, new Visitor(epsilon));

    /// <summary>Hands the kernel at an energy to work that needs its type.</summary>
    public abstract TResult Accept<TResult>(IKernelVisitor<TResult> visitor, double energy);

    /// <summary>See <see cref="Breaks.Find"/>.</summary>
    public void FindBreaks(double from, double to, List<Break> breaks, int limit, CancellationToken cancellation) =>
        WkbException.ThrowIfAny(TryFindBreaks(from, to, breaks, limit, cancellation));

    /// <summary>See <see cref="Breaks.TryFind"/>.</summary>
    public abstract WkbException? TryFindBreaks(
        double from, double to, List<Break> breaks, int limit, CancellationToken cancellation);

    /// <summary>A first pass on an interval, with its breaks found anew in the workspace.</summary>
    public Pass Prepare(Workspace workspace, double from, double to, WkbOptions options)
    {
        workspace.Breaks.Clear();
        if (HasPieces)
        {
            FindBreaks(
                from, to, workspace.Breaks, options.MaxPanels ?? Pass.DefaultMaxPanels, options.CancellationToken);
        }

        return new(workspace, Epsilon, from, to, options);
    }

    /// <summary>Covers the pass's interval with panels, or returns why that fails.</summary>
    public abstract WkbException? TryBuild(double energy, ref Pass pass);

    /// <summary>The same at a complex energy. The panels are complex.</summary>
    public abstract WkbException? TryBuild(Complex energy, ref Pass pass);

    /// <summary>The same along a ray, whose t the pass's ends are.</summary>
    public abstract WkbException? TryBuild(Complex energy, Ray ray, ref Pass pass);

    /// <summary>See <see cref="ChainLayer.Lay{TKernel}(TKernel, in Pass, in StepRequest)"/>.</summary>
    public abstract StepChain? LaySteps(in Pass pass, in StepRequest request);

    /// <summary>See <see cref="Refinement.Run"/>.</summary>
    public abstract void Run(
        double energy, ref Pass pass, double? tolerance, Complex value, Complex derivative, out Propagation outcome);

    /// <summary>A at E = 0, and w/p, on the piece that holds x.</summary>
    public abstract (Complex Effective, Complex Factor) Sample(double x);

    /// <summary>The real parts of V/w, with what p adds to V, and of w/p.</summary>
    public (double Height, double Factor) Profile(double x)
    {
        (Complex effective, Complex factor) = Sample(x);
        return (-effective.Real / factor.Real, factor.Real);
    }

    /// <summary>
    /// In double-double, or in double where a part of the formula overflows, which only double takes in its stride.
    /// </summary>
    public abstract PreciseSample Sample(Wide<Scalar> x, double piece);

    /// <summary>In double, with the rounding of each formula.</summary>
    public abstract RoundedSample Probe(double x, double piece);

    /// <summary>Bounds on a complex disc around a stretch.</summary>
    public abstract DiscBounds Bounds(double from, double to, double piece);

    /// <summary>γ, on the piece that holds x.</summary>
    public abstract Complex Damping(double x);

    /// <summary>Four Taylor coefficients each of −V/p, w/p and γ.</summary>
    public abstract void Jets(Wide<Scalar> x, double unit, double piece, Span<Number> jets);

    /// <summary>The range of A on a stretch of a real equation.</summary>
    public abstract Interval Range(Interval x, double piece, double energy);

    /// <summary>The same for any equation and energy.</summary>
    public abstract Rectangle Range(Interval x, double piece, Complex energy);

    /// <summary>The ranges of p, apart from a positive factor, and of w/p.</summary>
    public abstract (Interval Stiffness, Interval Factor) SignRanges(Interval x, double piece);

    /// <summary>Whether −V/p, w/p and γ are bounded within that distance of x.</summary>
    public abstract bool IsBounded(double x, double radius, double piece);

    /// <summary>Whether they are analytic on a disc of the complex plane.</summary>
    public abstract bool IsAnalytic(Complex centre, double radius, double piece);

    /// <summary>
    /// A at a point of the complex plane, and the most by which it changes on a disc about it. That is infinite unless
    /// the equation is analytic there.
    /// </summary>
    public abstract (Complex Centre, double Change) OnDisc(Complex centre, double radius, double piece, double energy);

    /// <summary>Why the formula has no value at x, if it has none.</summary>
    public abstract WkbException? NotFinite(double x, double piece);

    /// <summary>The same, only if x is outside the domain of a function: an overflow does not count.</summary>
    public WkbException? Undefined(double x, double piece) =>
        !IsComplex && Range(Interval.From(x), piece, 0).IsPartial ? NotFinite(x, piece) : null;

    public StiffnessValue Stiffness(double x, double piece) => Stiffness(new Break(x), piece);

    /// <summary>p at a point that may lie between two doubles.</summary>
    public abstract StiffnessValue Stiffness(Break x, double piece);

    /// <summary>Those two parts of a <see cref="PreciseSample"/>, which cost less once p at x is known.</summary>
    public abstract (Number Base, Number Factor) Coefficient(double x, double piece, in StiffnessValue p);

    /// <summary>w/p of a real equation.</summary>
    public abstract double Factor(double x, double piece);

    /// <summary>At points of a real equation w/p, or w/p(origin) if an origin is given.</summary>
    public abstract void Weights(ReadOnlySpan<double> xs, double piece, double? origin, Span<double> weights);

    /// <summary>How far rounding may move those weights between two points of a piece.</summary>
    public abstract WeightRounding RoundingOfWeights(double from, double to, double piece);

    /// <summary>The Taylor coefficients in t of w/p at x + unit·t, of a real equation.</summary>
    public abstract void FactorJet(double x, double unit, double piece, Span<double> jet);

    /// <summary>
    /// The WKB wave at x, with as many terms as bring it within a relative tolerance, or else the best.
    /// </summary>
    public abstract AdiabaticWave Wave(double x, double piece, Complex energy, double tolerance);

    /// <summary>The same in the t of a ray.</summary>
    public abstract AdiabaticWave Wave(Ray ray, double t, Complex energy, double tolerance);

    /// <summary>
    /// Whether V, p and w agree at two points, to the rounding of a point that is off by reach·roundoff.
    /// </summary>
    public abstract bool Agrees(double x, double other, double reach);

    private sealed class Visitor(double epsilon) : IKernelVisitor<Equation>
    {
        public Equation Visit<TKernel>(TKernel kernel)
            where TKernel : struct, IPotentialKernel => new KernelEquation<TKernel>(kernel, epsilon);
    }
}
