using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

// Where the exponents are ν ∓ iκ, the end is a lead in the coordinate −ln s. At a finite end, such as a horizon, the
// waves of amplitude 1 are s^(ν − iκ), which leaves, and s^(ν + iκ).
internal sealed partial class PowerEnd
{
    /// <summary>An Im κ below this share of κ is the rounding of the fit, and absorbs nothing.</summary>
    private const double Lossless = 1e-20;

    /// <summary>The limit of |p|·s^(2ν − 1), which times κ is the flux of a unit wave.</summary>
    public override double StiffnessSize
    {
        get
        {
            if (!Lead.HasPlaneWaves || Lead.Threshold == double.PositiveInfinity)
            {
                return 1;
            }

            double x = _way.Point(_way.Horizon);
            double log = Math.Log(_way.Distance(_way.Ratio(x)));
            return Math.Exp(Equation.Stiffness(x, _way.Piece(1)).Log - ((_fit.B.Coefficients[0].Real + 1) * log));
        }
    }

    public override void Open(double energy, double cover, bool withPhase, WkbOptions options, out Port port)
    {
        if (!Lead.IsOpen(energy))
        {
            base.Open(energy, cover, withPhase, options, out port);
            return;
        }

        (Complex exponent, Complex gap, double exponentError) = _indicial.Exponents(energy);
        Launch leaving = Require(energy, cover: cover);
        bool hasAmplitude = !_way.IsInfinite && double.IsFinite(leaving.Series!.ScaleError);
        if (Equation.IsComplex && !(hasAmplitude && Math.Abs(gap.Real) <= (Lossless * gap.Magnitude) + exponentError))
        {
            throw OpenLead.UnknownLoss(X);
        }

        // In a real equation the wave that comes is the conjugate of the one that leaves.
        Launch coming = Equation.IsComplex
            ? Start(energy, (exponent - gap, -gap, exponentError), cover) ?? throw OpenLead.UnknownLoss(X)
            : leaving with { Value = Complex.Conjugate(leaving.Value), Slope = Complex.Conjugate(leaving.Slope) };
        Complex slope = leaving.Slope / leaving.Value;
        Complex other = coming.Slope / coming.Value;
        Complex rate = new Complex(0, 0.5 * Inward) * (slope - other);
        double error =
            Math.Max(leaving.SlopeError / leaving.Value.Magnitude, coming.SlopeError / coming.Value.Magnitude);
        port = new()
        {
            Launch = new(leaving.X, 1, slope) { SlopeError = error },
            Rate = rate,
            Drift = 0.5 * Inward * (slope + other),
            Error = error / rate.Magnitude,
            Flux = rate.Magnitude,
            Stiffness = Equation.Stiffness(leaving.X, leaving.X),
            Amplitude = 1,
            LacksPhase = !hasAmplitude,
        };
        if (hasAmplitude && (withPhase || Equation.IsComplex))
        {
            double log = Math.Log(_way.Distance(leaving.Series!.Ratio));
            Complex ofLeaving = (exponent * log) + Complex.Log(leaving.Value);
            Complex ofComing = ((exponent - gap) * log) + Complex.Log(coming.Value);
            Complex gain = 0.5 * (ofComing - ofLeaving);
            port.LogGain = Equation.IsComplex ? gain : new(0, gain.Imaginary);
            port.Amplitude = Complex.Exp(-0.5 * (ofComing + ofLeaving));
            port.Error += leaving.Series.ScaleError + (exponentError * Math.Abs(log))
                + (4 * Lanes.Roundoff * ofLeaving.Magnitude);
        }
    }

    /// <summary>The lead, whose wavenumber at a finite end is κ.</summary>
    private Lead LeadOfWaves()
    {
        double square = Equation.Epsilon * Equation.Epsilon;
        double weight = _fit.W.Constant.Re.High;
        if (weight != 0)
        {
            double threshold = Continuum!.Threshold.Real + 0;
            return new(threshold, 0, 0) { Factor = weight * square, HasPlaneWaves = !_way.IsInfinite };
        }

        bool opens = Oscillates || _fit.W.Coefficients[0] != 0;
        return new(opens ? double.NegativeInfinity : double.PositiveInfinity, 0, 0) { HasPlaneWaves = false };
    }
}
