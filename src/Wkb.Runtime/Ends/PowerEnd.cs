using System.Numerics;
using Wkb.Arithmetic;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>
/// A regular singular end, at which the solutions go as powers. A Frobenius series takes the solution as far from it as
/// that converges fast, and the solver goes on from there.
/// </summary>
internal sealed partial class PowerEnd : End
{
    /// <summary>
    /// How much the terms after the first may add to a series. It then has no zero, and does not cancel.
    /// </summary>
    private const double Reach = 0.25;

    /// <summary>
    /// The largest |ln(s/reach)|·|exponent| before a value underflows, and the largest |ln(s/reach)|.
    /// </summary>
    private const double LongestLog = 745;

    /// <summary>
    /// The largest error of a fit. Where the exponents' half gap squared is above <see cref="Apart"/>, the principal
    /// solution outgrows any error of its start, and one that settles as slowly as x^0.01 still serves.
    /// </summary>
    private const double Settled = 0.1, Unsettled = 2, Apart = 0.05;

    /// <summary>
    /// While what is left of E·W is below this share of (gap + α)², its first order bounds what it does. Beyond that,
    /// nodes may lie nearer to the end than the fit.
    /// </summary>
    private const double Linear = 0.5;

    /// <summary>A threshold is in doubt if the fit leaves more than this share of its terms open.</summary>
    private const double Sure = 1e-10;

    private readonly Approach _way;
    private readonly PowerFit _fit;
    private readonly IndicialEquation _indicial;
    private readonly WkbEnd _condition;

    /// <exception cref="WkbException">
    /// Every solution has infinitely many nodes, or the equation does not settle.
    /// </exception>
    public PowerEnd(Approach way, WkbEnd condition, CancellationToken cancellation)
        : base(way.Equation, way.X, way.Inward)
    {
        (_way, _condition) = (way, condition);
        double first = 4 * Math.Max(way.BreakRatios.Count > 0 ? way.BreakRatios[^1] : 1, 1);
        _fit = FitCheck.Find(way, first, forFlux: condition.OfFlux != 0, cancellation);
        _indicial = new(_fit, condition.Sheet);
        Number discriminant = _indicial.Discriminant(0, out double noise, out double rounding);
        if (!(_fit.B.Error + (_fit.Q.Error / (1 + _fit.Q.Size)) < (discriminant.Re.High > Apart ? Unsettled : Settled)))
        {
            throw new WkbException(
                WkbFailure.NoLimit,
                $"The equation has no limit towards x = {X:G10}: the solutions there neither go as powers nor die "
                + $"away. End the interval before that point.",
                X);
        }

        double weight = _fit.W.Constant.Re.High;
        Threshold = weight > 0 && !Equation.IsComplex
            ? (discriminant.Re / _fit.W.Constant.Re).High + 0
            : double.PositiveInfinity;
        double doubt = Math.Max(noise, rounding);
        Oscillates =
            _fit.W.Coefficients[0] == 0 && discriminant.Re.High < -doubt && Math.Abs(discriminant.Im.High) <= doubt;
        if (condition.IsOutgoing)
        {
            Lead = LeadOfWaves();
        }
    }

    /// <summary>Whether the solutions oscillate alike at every energy, so that neither is the smaller.</summary>
    public bool Oscillates { get; }

    public Approach Way => _way;

    /// <summary>Its series run in that root of s.</summary>
    public int Root => _fit.Root;

    /// <summary>Whether its condition mixes the two solutions.</summary>
    public bool IsRobin => _condition.OfFlux != 0;

    public override Continuum? Continuum => _indicial.Continuum;

    /// <summary>The exponent that it selects, less the other.</summary>
    public Complex Gap(Complex energy) => _indicial.Exponents(energy).Gap;

    /// <summary>The equation from a ratio on that a launch has reached, in a multiple of its own root.</summary>
    public PowerEquation EquationAt(Complex energy, double ratio, int root)
    {
        Span<Complex> b = new Complex[_fit.Length], q = new Complex[_fit.Length];
        Scale(energy, ratio, b, q, new Complex[_fit.Length]);
        int stride = root / _fit.Root;
        (Complex[] spreadB, Complex[] spreadQ) = (new Complex[stride * b.Length], new Complex[stride * b.Length]);
        for (int n = 0; n < b.Length; n++)
        {
            (spreadB[stride * n], spreadQ[stride * n]) = (b[n], q[n]);
        }

        (Complex exponent, Complex gap, double error) = _indicial.Exponents(energy);
        return new(spreadB, spreadQ, root, exponent, gap) { ExponentError = error };
    }

    public override Launch? Start(Complex energy, double depth = RoundingDepth, double cover = double.NaN) =>
        Start(energy, _indicial.Exponents(energy), cover);

    /// <summary>The series starts nearer to the end as the energy rises.</summary>
    public override Anchor Fix(Complex[] energies, double depth, WkbOptions options)
    {
        Launch outermost = energies.Select(energy => Require(energy)).MinBy(launch => Inward * launch.X);
        return new(At, outermost.X);

        // A series is scaled by where it starts, unless it is the one that is 1 at the end.
        ModeStart At(Complex energy, bool fine)
        {
            Launch launch = Require(energy);
            return launch.Series is { Other: null } series
                ? new(launch, series.Principal.Exponent * Math.Log(outermost.Series!.Ratio / series.Ratio))
                : new(launch);
        }
    }

    public override Outskirt? Beyond(Complex energy, in Launch launch, scoped in Mesh mesh) =>
        launch.Series is null ? new WaveOutskirt(Equation, energy, X, launch.X) : base.Beyond(energy, launch, mesh);

    public override WkbException? Doubt() =>
        double.IsFinite(Threshold) && new[] { _fit.B, _fit.Q, _fit.W }.Any(part => part.Error > Sure * (1 + part.Size))
            ? new(
                WkbFailure.NoLimit,
                $"The equation settles too slowly towards x = {X:G10} for its threshold to be read. Ask for levels "
                    + $"well below it, or change to a variable such as ln x.",
                X)
            : null;

    public override double ExponentSlope(Complex energy) =>
        _fit.W.Coefficients[0] == 0 ? 0 : Complex.Abs(_fit.W.Coefficients[0] / _indicial.Exponents(energy).Gap);

    /// <summary>The solution with one exponent, given with its distance from the other and its error.</summary>
    private Launch? Start(Complex energy, (Complex Exponent, Complex Gap, double Error) root, double cover)
    {
        (Complex exponent, Complex gap, double exponentError) = root;
        double ratio = _fit.Ratio / Math.Pow(Convergent(energy, exponent, gap), _fit.Root);
        ratio = double.IsNaN(cover) ? ratio : Math.Max(ratio, Math.Min(_way.Ratio(cover), _way.Horizon));
        if (!(ratio <= 16 * _way.Horizon))
        {
            return null;
        }

        // The launch is a double, and the series is scaled to be summed exactly there.
        double x = _way.Point(ratio);
        ratio = _way.Ratio(x);
        int length = _fit.Length;
        Span<Complex> b = stackalloc Complex[length], q = stackalloc Complex[length], w = stackalloc Complex[length];
        double sigma = Scale(energy, ratio, b, q, w);
        PowerSeries principal = PowerSeries.Solve(exponent, gap, b, q, _fit.Root);
        double offset = _way.IsInfinite ? -_way.Offset(ratio) : _way.Offset(ratio);
        (Complex value, Complex slope) = principal.Sum(1);
        Complex norm = PowerSeries.Overlap(principal, principal, b, w);
        double terms = Complex.Abs(slope) + Complex.Abs(slope - (exponent * value));
        var solution = new PowerSolution(_way, ratio, principal, 1, null);
        double ofPrincipal = Complex.Abs(value);
        if (_condition.OfFlux != 0)
        {
            // The other solution is 1 at the end and has no flux there, so their Wronskian is the principal one's flux.
            PowerSeries other = PowerSeries.Solve(0, -gap, b, q, _fit.Root);
            (Complex otherValue, Complex otherSlope) = other.Sum(1);
            Complex flux =
                Equation.Stiffness(x, _way.Piece(ratio)).Value * ((otherValue * slope) - (otherSlope * value)) / offset;
            Complex weight = _condition.OfValue == 0 ? 0 : -_condition.OfValue / _condition.OfFlux / flux;
            norm = PowerSeries.Overlap(other, other, b, w)
                + (weight * ((2 * PowerSeries.Overlap(other, principal, b, w)) + (weight * norm)));
            terms = Complex.Abs(otherSlope)
                + (Complex.Abs(weight)
                    * (terms + Complex.Abs(slope * weight * value / (otherValue + (weight * value)))));
            ofPrincipal *= Complex.Abs(weight);
            (value, slope) = (otherValue + (weight * value), otherSlope + (weight * slope));
            solution = solution with { Weight = weight, Other = other };
        }

        // An error δ·sᵅ of Q moves θy/y by at most δ/(gap + α), beyond what it does to the exponent.
        // That of the exponent is carried by the Wronskian, over a series that may have fallen to 1 − Reach.
        double decay = Decay(energy);
        double gain = Math.Max(_fit.Root, 1 / Math.Max(Math.Abs(gap.Real) + decay, 1 / LongestLog));
        double fromFit = gain * FitError(energy, sigma);
        double room = gap.Magnitude + decay;
        if (_fit.W.Decay > 0 && Complex.Abs(energy) * _fit.W.Error > Linear * room * room)
        {
            return null;
        }
        double error = (fromFit * Complex.Abs(value)) + (exponentError * ofPrincipal / ((1 - Reach) * (1 - Reach)));
        error += ((gain * _fit.B.Error) + (6 * Lanes.Roundoff)) * terms;
        double ofPower = exponent == 0 ? 0 : LongestLog * Lanes.Roundoff;
        // All the way to the end that adds up to 1/α times as much in ln y.
        double drift = fromFit + (_fit.B.Decay is null ? 0 : gain * _fit.B.Error * Complex.Abs(exponent));
        double reach = Math.Max(1 / (decay * _fit.Root), 1);
        return new(x, value, slope / offset)
        {
            SlopeError = error / Math.Abs(offset),
            Norm = norm * (Equation.Epsilon * Equation.Epsilon / Math.Abs(offset)),
            Zeros = value.Real > 0 ? 0 : 1,
            Series = solution with
            {
                Error = ofPower + (LongestLog * exponentError) + (drift * Math.Min(reach, LongestLog)),
                ScaleError = drift == 0 ? 0 : drift * reach,
            },
        };
    }

    /// <summary>The coefficients of B, Q + E·W and W in a τ that is 1 at a ratio. It returns σ there.</summary>
    private double Scale(Complex energy, double ratio, Span<Complex> b, Span<Complex> q, Span<Complex> w)
    {
        double sigma = _fit.Root == 1 ? _fit.Ratio / ratio : Math.Sqrt(_fit.Ratio / ratio), power = 1;
        for (int n = 0; n < b.Length; n++, power *= sigma)
        {
            b[n] = _fit.B.Coefficients[n] * power;
            w[n] = _fit.W.Coefficients[n] * power;
            q[n] = (_fit.Q.Coefficients[n] * power) + (energy * w[n]);
        }

        return sigma;
    }

    /// <summary>
    /// The error of Q + E·W. A part that is no power series, or is only noise, falls towards the end with the rest.
    /// </summary>
    private double FitError(Complex energy, double sigma)
    {
        double Of(FitPart part) =>
            part.Error * (part.Coefficients[0] == 0 ? Math.Pow(sigma, Math.Min(part.Decay * _fit.Root ?? 1, 1)) : 1);
        return Of(_fit.Q) + (Complex.Abs(energy) * Of(_fit.W));
    }

    /// <summary>The least power of s as which the error of the fit falls.</summary>
    private double Decay(Complex energy)
    {
        double usual = 1.0 / _fit.Root, ofWeight = energy == 0 ? usual : _fit.W.Decay ?? usual;
        return Math.Min(Math.Min(_fit.B.Decay ?? usual, _fit.Q.Decay ?? usual), Math.Min(ofWeight, usual));
    }

    /// <summary>The largest σ, a power of ½, at which the later terms of B and Q change the series by little.</summary>
    private double Convergent(Complex energy, Complex exponent, Complex gap)
    {
        Span<double> sizes = stackalloc double[_fit.Length];
        double sigma = 1;
        for (int n = 1; n < sizes.Length; n++)
        {
            double power = (double)n / _fit.Root;
            double drive = Complex.Abs(_fit.Q.Coefficients[n]) + Complex.Abs(energy * _fit.W.Coefficients[n]);
            double divisor = _condition.OfFlux == 0
                ? Complex.Abs(power + gap)
                : Math.Max(Complex.Abs(power - gap), 0.01);
            sizes[n] = (drive / (power * divisor))
                + (Complex.Abs(_fit.B.Coefficients[n]) * (Complex.Abs(exponent) + 1)
                    / (power * Complex.Abs(power + gap)));
        }

        for (; sigma > 0; sigma *= 0.5)
        {
            double sum = 0;
            for (int n = sizes.Length - 1; n >= 1; n--)
            {
                sum = (sum + sizes[n]) * sigma;
            }

            if (sum <= Reach)
            {
                break;
            }
        }

        return sigma;
    }
}
