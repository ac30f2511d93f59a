using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// What a cell reflects from each side. A well behind a barrier makes a uncertain, and with it θ, but neither of the
/// two reflections. The scattering matrix is unitary, so they give θ: exp(2iθ) is the conjugate of t² − r·r'.
/// </summary>
/// <remarks>
/// With f for the wave that went forwards and g for one that goes back, an error δ of a panel changes r by the
/// Wronskian W(δf, f), r' by W(δg, g), and a by W(δf, g). Each is summed over the panels, and no matrix amplifies it.
/// </remarks>
internal readonly struct Reflections
{
    /// <summary>g at the start, and those sums over 2κ|a|², 2κ|a|² and 2κ|a|.</summary>
    private readonly Wave _back;
    private readonly double _forwardError, _backwardError, _relative;

    /// <param name="mesh">The mesh, which holds f.</param>
    /// <param name="equation">Its equation.</param>
    /// <param name="outcome">The end of f.</param>
    /// <param name="wavenumber">κ at the end, with the sign of the way there.</param>
    public Reflections(scoped in Mesh mesh, Equation equation, in Propagation outcome, double wavenumber)
    {
        CellWaves waves = UnitCell.Waves(mesh, outcome, wavenumber);
        double logRoot = -waves.LogScale - Math.Log(waves.Onward.Magnitude);
        var forward = Wave.Of(outcome.Arrival, logRoot);
        _back = new(new(1, 0), new(0, -wavenumber), logRoot);
        double logSize = -logRoot;
        (double ofForward, double ofBackward, double mixed) = (0, 0, 0);
        for (int i = mesh.Panels.Length - 1; i >= 0; i--)
        {
            ref Panel panel = ref mesh.Panels[i];
            logRoot -= RealPanel.LogRoot(mesh, panel, equation);
            (Wave earlier, Wave back) = (Wave.Of(panel.Start, logRoot), _back.Before(mesh, panel));
            ofForward += Wave.Noise(mesh, panel, earlier, forward);
            ofBackward += Wave.Noise(mesh, panel, back, _back);
            RealState first = Wave.Mean(earlier, back, logSize, mesh.ErrorWavenumber(panel, atEnd: false));
            RealState last = Wave.Mean(forward, _back, logSize, mesh.ErrorWavenumber(panel, atEnd: true));
            mixed += PanelNoise.Wronskian(mesh, panel, first, last);
            (forward, _back) = (earlier, back);
        }

        double flux = 2 * Math.Abs(wavenumber);
        (_forwardError, _backwardError, _relative) =
            (ofForward / flux, ofBackward / flux, (mixed / flux) + outcome.Unamplified);
    }

    /// <summary>The rotation with the better of its own angle and that of the reflections.</summary>
    /// <param name="rough">The rotation of f alone.</param>
    /// <param name="forward">The end of f.</param>
    /// <param name="wavenumber">κ at the start, with the sign of the way from there.</param>
    public CellRotation Sharpen(in CellRotation rough, in CellWaves forward, double wavenumber)
    {
        var value = new Complex(_back.Real.Value, _back.Imaginary.Value);
        var slope = new Complex(_back.Real.Slope, _back.Imaginary.Slope);
        Complex reflected = CellWaves.Of(value, -slope / wavenumber, 0, 0).Reflected;
        Complex transmitted = forward.Transmitted;
        double twice = -((transmitted * transmitted) - (forward.Reflected * reflected)).Phase;
        double angle = rough.Angle + (0.5 * Math.IEEERemainder(twice - (2 * rough.Angle), Math.Tau));
        double error = ((_forwardError + _backwardError + (2 * _relative * transmitted.Magnitude)) / (1 - _relative))
            + (2 * CellRotation.AngleRounding);
        return _relative < CellRotation.MostRelative
            && (error < rough.Error || !(rough.Relative < CellRotation.MostRelative))
            ? rough with { Angle = angle, Error = error, Relative = _relative }
            : rough;
    }

    /// <summary>
    /// A complex solution over |a|, as two states of <see cref="RealPanel"/> and the logarithm of their scale.
    /// </summary>
    private readonly record struct Wave(RealState Real, RealState Imaginary, double LogScale)
    {
        public static Wave Of(in State state, double logFactor) =>
            new(RealState.Of(state), new(state.Value.Im.Value, state.Derivative.Im.Value), state.LogScale + logFactor);

        /// <summary>The terms that mix the two parts are at most as large as those of the parts themselves.</summary>
        public static double Noise(scoped in Mesh mesh, in Panel panel, in Wave start, in Wave end)
        {
            (double first, double last) = (Math.Exp(start.LogScale), Math.Exp(end.LogScale));
            return 2 * (PanelNoise.Wronskian(mesh, panel, start.Real * first, end.Real * last)
                + PanelNoise.Wronskian(mesh, panel, start.Imaginary * first, end.Imaginary * last));
        }

        /// <summary>A state whose square bounds the product of two waves, times exp(logFactor).</summary>
        public static RealState Mean(in Wave first, in Wave second, double logFactor, double wavenumber)
        {
            double root = Math.Sqrt(first.Envelope(wavenumber) * second.Envelope(wavenumber));
            return new RealState(root, root * wavenumber)
                * Math.Exp(0.5 * (first.LogScale + second.LogScale + logFactor));
        }

        /// <summary>This wave at the start of a panel that it is at the end of.</summary>
        public Wave Before(scoped in Mesh mesh, in Panel panel)
        {
            var wave = new Wave(RealPanel.Backward(mesh, panel, Real), RealPanel.Backward(mesh, panel, Imaginary), 0);
            int twos = Math.Clamp(Math.ILogB(wave.Envelope(mesh.Wavenumber(panel, atEnd: false))), -1000, 1000);
            double factor = Math.ScaleB(1, -twos);
            return new(
                wave.Real * factor, wave.Imaginary * factor, LogScale + panel.Growth + (twos * Exponential.Ln2High));
        }

        private double Envelope(double wavenumber)
        {
            double values = (Real.Value * Real.Value) + (Imaginary.Value * Imaginary.Value);
            return Math.Sqrt(values
                + (((Real.Slope * Real.Slope) + (Imaginary.Slope * Imaginary.Slope)) / (wavenumber * wavenumber)));
        }
    }
}
