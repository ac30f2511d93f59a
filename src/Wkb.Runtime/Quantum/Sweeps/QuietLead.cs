using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// An infinite lead, ended where intervals show that V has reached its limit to rounding. From there on it is a
/// constant lead, apart from a phase and the errors below. At a finite end all of them are 0.
/// </summary>
/// <param name="Offset">The x of the end, times the sign of the way outwards. Amplitudes are those at x = 0.</param>
/// <param name="Reach">How far the end is from the middle of the device, which bounds the length of the tail.</param>
/// <param name="Excess">What is left of a/ε², as far as it does not grow with the energy.</param>
/// <param name="Error">The rest of the relative error of the lead's waves.</param>
internal readonly record struct QuietLead(double Offset, double Reach, double Excess, double Error)
{
    /// <summary>The end lies this much beyond the start of the quiet zone, so that rounding keeps it inside.</summary>
    private const double Margin = 1.01;

    /// <summary>
    /// A tail that is quiet only beyond so many scales would add its many radians to the error. A solve ends where the
    /// tail stops reflecting.
    /// </summary>
    private const double Farthest = 1e3;

    /// <summary>
    /// The end that serves all energies between two at which the lead takes a wave, or null if there is none.
    /// </summary>
    public static (double X, QuietLead Lead, Port Port)? Of(End end, double lowest, double highest, WkbOptions options)
    {
        if (end is PlaneEnd)
        {
            end.Open(highest, double.NaN, withPhase: false, options, out Port plain);
            return (end.X, default, plain);
        }

        if (end is not WaveEnd { OpenLead: { Lead.Factor.Real: > 0 } open })
        {
            return null;
        }

        // The excess of a is linear in the energy, so its bounds at these two hold between them.
        double ratio = Margin * Math.Max(open.QuietFrom(lowest), open.QuietFrom(highest));
        if (!(ratio < Math.Min(open.Way.Horizon, Farthest)))
        {
            return null;
        }

        double x = open.Way.Point(ratio);
        end.Open(lowest, x, withPhase: false, options, out Port low);
        end.Open(highest, x, withPhase: false, options, out Port high);
        double drift = Complex.Abs(low.Drift);
        double excess = low.Rate.Magnitude * ((low.Error * low.Rate.Magnitude) + drift);
        double error =
            high.Error + (drift / high.Rate.Magnitude) + Math.Abs(high.Stiffness.LogOver(open.Tail!.Stiffness));
        return (high.Launch.X, new(-open.Way.Inward * high.Launch.X, open.Way.Distance(ratio), excess, error), high);
    }

    /// <summary>The relative error of a wave at the end.</summary>
    public double ErrorAt(double wavenumber) => Reach == 0 ? 0 : Error + (Excess / (wavenumber * wavenumber));

    /// <summary>The factor that takes a wave from x = 0 to the end, and the error of its phase.</summary>
    public (Complex Factor, double Error) Shift(double wavenumber) => Reach == 0 ? (1, 0) : (
        Complex.FromPolarCoordinates(1, -wavenumber * Offset),
        wavenumber * ((ErrorAt(wavenumber) * Reach) + (8 * Arithmetic.Lanes.Roundoff * Math.Abs(Offset))));
}
