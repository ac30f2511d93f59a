using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The integrals over a window about a resonance that is too narrow for quadrature in double. Each integrand is a
/// Lorentzian of known area (Breit and Wigner), a part that is odd about its centre, and a smooth rest. The area is
/// 4π·ε²k·|u(x)|²·Γ_near/Γ for a charge, and 2π·εk·Γ_near·Γ_far/Γ for the current.
/// </summary>
/// <param name="Energy">The centre.</param>
/// <param name="Reach">Half of the window's width.</param>
/// <param name="Integrals">The charge at each point, and last the current.</param>
internal sealed record Resonance(double Energy, double Reach, Integral[] Integrals)
{
    /// <summary>
    /// The least reach, as a share of all energies. That far out, the states have about seven digits.
    /// </summary>
    public const double Narrowest = 1e-8;

    /// <summary>The greatest reach, up to which two nodes integrate the rest to about 1e-9.</summary>
    private const double Widest = 1e-4;

    /// <summary>The reach wanted, in widths. Neighbouring poles change the area by about the inverse.</summary>
    private const double Widths = 1e9;

    /// <summary>How far from π the phase may rise across a window that holds one resonance.</summary>
    private const double PhaseSlack = 0.5;

    /// <summary>How well the Lorentzian must predict the charge in the well at the window's edges.</summary>
    private const double WingSlack = 1e-3;

    /// <summary>A bound on the relative error of the charge in the well.</summary>
    public double RelativeError { get; private init; }

    /// <summary>The resonance very near an energy, unless there is none, or another is too close to it.</summary>
    /// <param name="device">A real device.</param>
    /// <param name="near">The energy.</param>
    /// <param name="span">The width of all energies.</param>
    /// <param name="room">The distance to the nearest threshold, end or other window.</param>
    /// <param name="distribution">f.</param>
    /// <param name="xs">The points.</param>
    public static Resonance? Find(
        Scatterer device, double near, double span, double room, Func<double, double> distribution, double[] xs)
    {
        double least = Narrowest * span, low = near - least, high = near + least;
        if (room < 4 * least || !HoldsOne(device, low, high, out double middle))
        {
            return null;
        }

        for (double energy = near; energy > low && energy < high; energy = low + (0.5 * (high - low)))
        {
            (low, high) = Phase(device, energy) < middle ? (energy, high) : (low, energy);
            if (high - low < Arithmetic.Lanes.Roundoff * least)
            {
                break;
            }
        }

        QuasiBoundState state = device.Trapped(low);
        double[] points = [.. xs, state.Crest];
        for (double reach = Math.Clamp(Widths * state.Width, least, Math.Min(Widest * span, 0.5 * room));
            reach >= least && state.Estimate < WingSlack;
            reach /= 8)
        {
            if (HoldsOne(device, low - reach, low + reach, out _)
                && Integrate(device, state, low, reach, distribution, points) is { } resonance)
            {
                return resonance;
            }
        }

        return null;
    }

    private static double Phase(Scatterer device, double energy) =>
        device.TransmittedPhase(device.Attempt(energy, double.MaxValue, Effort.UsualBudget));

    private static bool HoldsOne(Scatterer device, double low, double high, out double middle)
    {
        double before = Phase(device, low), after = Phase(device, high);
        middle = 0.5 * (before + after);
        return Math.Abs(after - before - Math.PI) < PhaseSlack;
    }

    /// <summary>The last of the points is the crest, which only checks the model.</summary>
    private static Resonance? Integrate(
        Scatterer device,
        QuasiBoundState state,
        double energy,
        double reach,
        Func<double, double> distribution,
        double[] points)
    {
        double gauss = reach / Math.Sqrt(3), width = state.Width, speed = device.Speed(energy);
        double filled = 4 * Math.PI * device.Epsilon * speed * state.NearShare;
        double Wing(double offset) => width / (2 * Math.PI) / ((offset * offset) + (0.25 * width * width));
        double F(double offset) => EnergyPanel.Occupation(distribution, energy + offset);
        double[] offsets = [-reach, reach, -gauss, gauss], weights = [.. offsets.Select(F)];
        (double Value, double Error)[][] samples =
            [.. offsets.Select(offset => Sample(device, energy + offset, points))];
        int crest = points.Length - 1;
        double wing = filled * state.Square(points[crest], out _) * Wing(reach);
        if (!(Math.Abs((0.5 * (samples[0][crest].Value + samples[1][crest].Value)) - wing)
            <= (WingSlack * wing) + DensityQuadrature.Negligible))
        {
            return null;
        }

        // A jump of f in the window shows in its second difference, and one at the very centre in its first.
        double f = F(0), largest = weights.Append(f).Max(Math.Abs), bend = Math.Abs(weights[0] + weights[1] - (2 * f));
        double blur = Math.Min(state.EnergyError + width, reach), drift = Math.Abs(F(blur) - F(-blur));
        double share = 2 / Math.PI * Math.Atan2(2 * reach, width);
        var integrals = new Integral[points.Length];
        for (int i = 0; i < integrals.Length; i++)
        {
            double off = 0;
            double area = i < crest
                ? filled * state.Square(points[i], out off)
                : 2 * Math.PI * speed * state.NearShare * state.FarWidth;
            int row = i < crest ? i : crest + 1;
            double Rest(int j) => (weights[j] * samples[j][row].Value) - (f * area * Wing(offsets[j]));
            double outer = reach * (Rest(0) + Rest(1)), inner = reach * (Rest(2) + Rest(3));
            double value = (f * area * share) + inner;
            double height = Math.Max(samples[0][row].Value, samples[1][row].Value);
            double noise = 2 * reach * samples.Max(sample => sample[row].Error);

            // The resonant wave beats with the rest, which is no higher than the integrand at the edges.
            double beat = Math.Sqrt(8 * Math.PI * width) * Math.Sqrt(area) * Math.Sqrt(height);
            double model = (filled * off) + (6 * state.Estimate * area);
            double error = Math.Abs(outer - inner) + (largest * (beat + model + noise)) + (2 * reach * height * bend)
                + (area * drift);
            integrals[i] = new(i < crest ? value : -device.Direction * value, Math.Abs(value), 0, error);
        }

        return new(energy, reach, integrals) { RelativeError = (2 * width / reach) + (8 * state.Estimate) };
    }

    /// <summary>|ψ|² at the points, and then the flux.</summary>
    private static (double Value, double Error)[] Sample(Scatterer device, double energy, double[] points)
    {
        Amplitudes amplitudes = device.Solve(energy, null);
        device.Normalise(amplitudes);
        Mesh mesh = device.Mesh;
        double error = Math.Min(amplitudes.Estimate, 1), flux = device.Speed(energy) * amplitudes.Transmission;
        var sample = new (double Value, double Error)[points.Length + 1];
        for (int i = 0; i < points.Length; i++)
        {
            sample[i].Value = mesh.Square(
                points[i],
                Evaluator.At(mesh, points[i], Quantity.Value),
                Evaluator.At(mesh, points[i], Quantity.Derivative),
                error,
                out sample[i].Error);
        }

        sample[^1] = (flux, 2 * error * flux);
        return sample;
    }
}
