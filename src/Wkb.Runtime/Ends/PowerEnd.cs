using System.Numerics;
using Wkb.Arithmetic;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>
/// A regular singular end, at which the solutions go as powers. A Frobenius series takes the solution as far from it as
/// that converges fast, and the solver goes on from there.
/// </summary>
internal sealed class PowerEnd : End
{
    /// <summary>
    /// How much the terms after the first may add to a series. It then has no zero, and does not cancel.
    /// </summary>
    private const double Reach = 0.25;

    /// <summary>
    /// From the middle of the way to its horizon, s²a or sγ may grow by this much and still count as bounded.
    /// </summary>
    private const double Bounded = 1.05;

    /// <summary>
    /// An exponent gap squared that is within this many roundoffs of 0 was meant to be 0: −ε²/4x² with a rounded ε.
    /// </summary>
    private const double MeantCritical = 4;

    /// <summary>
    /// The largest |ln(s/reach)|·|exponent| before a value underflows, and the largest |ln(s/reach)|.
    /// </summary>
    private const double LongestLog = 745;

    /// <summary>
    /// The largest error of a fit. Where the exponents' half gap squared is above <see cref="Apart"/>, the principal
    /// solution outgrows any error of its start, and one that settles as slowly as x^0.01 still serves.
    /// </summary>
    private const double Settled = 0.1, Unsettled = 2, Apart = 0.05;

    private readonly Approach _way;
    private readonly PowerFit _fit;
    private readonly WkbEnd _condition;

    /// <exception cref="WkbException">
    /// Every solution has infinitely many nodes, or the equation does not settle.
    /// </exception>
    public PowerEnd(Approach way, WkbEnd condition, CancellationToken cancellation)
        : base(way.Equation, way.X, way.Inward)
    {
        (_way, _condition) = (way, condition);
        double first = 4 * Math.Max(way.BreakRatios.Count > 0 ? way.BreakRatios[^1] : 1, 1);
        _fit = PowerFit.Find(way, first, forFlux: condition.OfFlux != 0, cancellation);
        Number discriminant = Discriminant(0, out double noise, out double rounding);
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
        Oscillates = !Equation.IsComplex && weight == 0 && discriminant.Re.High < -Math.Max(noise, rounding);
    }

    public override double Threshold { get; }

    /// <summary>Whether the exponents of a real equation are complex at every energy.</summary>
    public bool Oscillates { get; }

    /// <summary>The waves in −ln s, if the exponents depend on the energy.</summary>
    public Continuum? Continuum => _fit.W.Coefficients[0] == 0
        ? null
        : new((Discriminant(0, out _, out _) / _fit.W.Constant)
            .Narrow(), _fit.W.Coefficients[0], _condition.IsOutgoing);

    /// <summary>Whether s²·V/p, s²·w/p and s·γ are bounded on the way.</summary>
    public static bool Suits(Approach way)
    {
        Span<Number> middle = stackalloc Number[3], far = stackalloc Number[3];
        Span<double> before = [0, 0, 0], after = [0, 0, 0];

        // Two points at each place, since one might be a zero.
        foreach (double share in (ReadOnlySpan<double>)[1, 0.7611])
        {
            double ratio = share * Math.Sqrt(way.Horizon);
            PowerFit.Sample(way, Wide<Scalar>.From(way.Offset(ratio)), way.Piece(ratio), middle);
            PowerFit.Sample(
                way, Wide<Scalar>.From(way.Offset(share * way.Horizon)), way.Piece(share * way.Horizon), far);
            for (int i = 0; i < 3; i++)
            {
                before[i] = Math.Max(before[i], Complex.Abs(middle[i].Narrow()));
                after[i] = Math.Max(after[i], Complex.Abs(far[i].Narrow()));
            }
        }

        // B may tend to 0, and rounding does not.
        return after[0] <= Bounded * (before[0] + 1) && after[1] <= Bounded * before[1]
            && after[2] <= Bounded * before[2];
    }

    /// <summary>Whether 1/p, V and w are integrable: each, times the distance, falls on the way.</summary>
    public static bool IsIntegrable(Approach way)
    {
        Span<double> logs = stackalloc double[6];
        for (int place = 0; place < 2; place++)
        {
            double ratio = place == 0 ? Math.Sqrt(way.Horizon) : way.Horizon;
            PreciseSample sample = way.Sample(ratio);
            double stiffness = way.Equation.Stiffness(way.Point(ratio), way.Piece(ratio)).Log;
            double distance = Math.Log(way.Distance(ratio));
            logs[place] = distance - stiffness;
            logs[2 + place] = distance + stiffness + Math.Log(Complex.Abs(sample.Base.Narrow()));
            logs[4 + place] = distance + stiffness + Math.Log(Complex.Abs(sample.Factor.Narrow()));
        }

        double fall = Math.Log(Bounded);
        return logs[1] <= logs[0] - fall && logs[3] <= logs[2] - fall && logs[5] <= logs[4] - fall;
    }

    public override Launch? Start(Complex energy, double depth = RoundingDepth, double cover = double.NaN)
    {
        (Complex exponent, Complex gap, double exponentError) = Exponents(energy);
        double ratio = _fit.Ratio / Math.Pow(Convergent(energy, exponent, gap), _fit.Root);
        ratio = double.IsNaN(cover) ? ratio : Math.Max(ratio, Math.Min(_way.Ratio(cover), _way.Horizon));
        if (!(ratio <= 16 * _way.Horizon))
        {
            return null;
        }

        // The launch is a double, and the series is scaled to be summed exactly there.
        double x = _way.Point(ratio);
        ratio = _way.Ratio(x);
        double sigma = _fit.Root == 1 ? _fit.Ratio / ratio : Math.Sqrt(_fit.Ratio / ratio);
        int length = _fit.B.Coefficients.Length;
        Span<Complex> b = stackalloc Complex[length], q = stackalloc Complex[length], w = stackalloc Complex[length];
        double power = 1;
        for (int n = 0; n < length; n++, power *= sigma)
        {
            b[n] = _fit.B.Coefficients[n] * power;
            w[n] = _fit.W.Coefficients[n] * power;
            q[n] = (_fit.Q.Coefficients[n] * power) + (energy * w[n]);
        }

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

        // An error δ of Q moves θy/y by at most δ/(gap + 1/root), beyond what it does to the exponent.
        // That of the exponent is carried by the Wronskian, over a series that may have fallen to 1 − Reach.
        double fromFit = _fit.Root * FitError(energy, sigma);
        double error = (fromFit * Complex.Abs(value)) + (exponentError * ofPrincipal / ((1 - Reach) * (1 - Reach)));
        error += ((_fit.Root * _fit.B.Error) + (6 * Lanes.Roundoff)) * terms;
        double ofPower = exponent == 0 ? 0 : LongestLog * Lanes.Roundoff;
        return new(x, value, slope / offset)
        {
            SlopeError = error / Math.Abs(offset),
            Norm = norm * (Equation.Epsilon * Equation.Epsilon / Math.Abs(offset)),
            Zeros = value.Real > 0 ? 0 : 1,
            Series = solution with { Error = ofPower + (LongestLog * exponentError) + fromFit },
        };
    }

    public override double ExponentSlope(Complex energy) =>
        _fit.W.Coefficients[0] == 0 ? 0 : Complex.Abs(_fit.W.Coefficients[0] / Exponents(energy).Gap);

    /// <summary>
    /// The error of Q + E·W. A part that is no power series, or is only noise, falls towards the end with the rest.
    /// </summary>
    private double FitError(Complex energy, double sigma)
    {
        double ofQ = _fit.Q.Error * (_fit.Q.Coefficients[0] == 0 ? sigma : 1);
        return ofQ + (Complex.Abs(energy) * _fit.W.Error * (_fit.W.Coefficients[0] == 0 ? sigma : 1));
    }

    /// <summary>
    /// B²/4 − Q at the end, with the error of its fit, and what a rounding of its formula would change.
    /// </summary>
    private Number Discriminant(Complex energy, out double noise, out double rounding)
    {
        Number half = _fit.B.Constant * Number.From(0.5);
        Number constant = _fit.Q.Constant + (Number.FromComplex(energy.Real, energy.Imaginary) * _fit.W.Constant);
        double size = Complex.Abs(half.Narrow());
        noise = (_fit.Q.Coefficients[0] == 0 ? 0 : _fit.Q.Error) + (size * _fit.B.Error);
        noise += _fit.W.Coefficients[0] == 0 ? 0 : Complex.Abs(energy) * _fit.W.Error;
        rounding = _fit.W.Coefficients[0] == 0 ? MeantCritical * Lanes.Roundoff * Complex.Abs(constant.Narrow()) : 0;
        return (half * half) - constant;
    }

    /// <summary>
    /// The larger exponent or that of the wave that leaves, its distance from the other, and its error.
    /// </summary>
    private (Complex Exponent, Complex Gap, double Error) Exponents(Complex energy)
    {
        Number discriminant = Discriminant(energy, out double noise, out double rounding);
        Number half = _fit.B.Constant * Number.From(0.5);
        double size = Complex.Abs(discriminant.Narrow());
        if (_fit.Q.Coefficients[0] == 0 && _fit.W.Coefficients[0] == 0)
        {
            Complex other = -_fit.B.Coefficients[0];
            bool equal = other.Magnitude <= Math.Max(_fit.B.Error, MeantCritical * Lanes.Roundoff);
            return equal ? (0, 0, other.Magnitude) : other.Real > 0 ? (other, other, _fit.B.Error) : (0, -other, 0);
        }

        if (size <= Math.Max(noise, rounding))
        {
            // The exponents are taken to be equal. If the formula as it stands parts them, the error says by how much.
            bool exact = size <= noise && noise <= Lanes.Roundoff * Lanes.Roundoff * 1e14;
            return (-half.Narrow(), 0, exact ? 0 : 2 * Math.Sqrt(size + noise));
        }

        Number root = Number.Sqrt(discriminant);
        if (_condition.IsOutgoing)
        {
            // The wave that leaves is s^(−ik), apart from the power that both waves share.
            Complex k = Continuum?.Wavenumber(energy) ?? Continuum.Root(-discriminant.Narrow());
            root = (root.Narrow() * Complex.Conjugate(k)).Imaginary > 0 ? -root : root;
        }

        return ((root - half).Narrow(), 2 * root.Narrow(), (0.5 * _fit.B.Error) + (noise / Math.Sqrt(size)));
    }

    /// <summary>The largest σ, a power of ½, at which the later terms of B and Q change the series by little.</summary>
    private double Convergent(Complex energy, Complex exponent, Complex gap)
    {
        Span<double> sizes = stackalloc double[_fit.B.Coefficients.Length];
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
