using Wkb.Arithmetic;

namespace Wkb.Solver;

// Panels with a factor exp(−∫γ). Other Taylor steps need nothing of this, since their matrices act on (y, y') as they
// stand.
internal partial struct Propagator<T>
{
    /// <summary>Returns the square of the larger error at the panel's ends.</summary>
    [MethodImpl(NoInlining)]
    private double CrossDamped(in Panel panel, in WkbEnds ends, in DampedEnds damping)
    {
        double before = Measure(Square(damping.K0));
        if (panel.Is(PanelTraits.Overdamped))
        {
            before = Math.Max(before, CrossOverdamped(panel, ends, damping));
        }
        else
        {
            Shear(damping.Gamma0, damping.RateError, damping.K0);
            CrossUndamped(panel, ends);
            Shear(-damping.Gamma1, damping.RateError, damping.K1);
        }

        return Math.Max(before, Damp(damping));
    }

    /// <summary>
    /// A Taylor step on u. Its error is measured by the wavenumber κ of u, and that of y by k, which is far larger.
    /// Where u has a zero that is larger by k/κ, and each of the two shears bends the norm by up to 1 + |γ|/k.
    /// </summary>
    /// <returns>The square of the largest relative error on the step.</returns>
    [MethodImpl(NoInlining)]
    private double CrossCritical(ref Panel panel, in DampedEnds damping)
    {
        Enter(ref panel);
        Shear(damping.Gamma0, damping.RateError, damping.K0);
        Panel step = panel;
        double worst = CrossStep(ref step);
        Shear(-damping.Gamma1, damping.RateError, damping.K1);
        double k = Math.Max(damping.K0, damping.K1);
        double bend = 1
            + (Math.Sqrt(Math.Max(damping.Gamma0.Norm(), damping.Gamma1.Norm())) / Math.Min(damping.K0, damping.K1));
        _localError = Math.Max(_localError, 4 * damping.RateError / Math.Min(panel.Wavenumber, k));
        return Math.Max(worst * Square(Square(bend) * Math.Max(k / panel.Wavenumber, 1)), Damp(damping));
    }

    /// <summary>Multiplies by the panel's exponential, and returns the square of the error at its end.</summary>
    private double Damp(in DampedEnds damping)
    {
        Scalar size = Waves<T, Scalar>.SplitExp(damping.Exponent.Re, default, out Scalar whole);
        T factor = T.IsComplex ? T.Scale(T.Exp(T.FromParts(default, damping.Exponent.Im)), size) : T.From(size);
        Map(factor, default, default, factor);
        _state.LogScale += whole.Value;
        _scaleError += damping.Error;
        return Measure(Square(damping.K1));
    }

    /// <summary>Adds γ times the value to the derivative, which turns y' into u' and back.</summary>
    [MethodImpl(NoInlining)]
    private void Shear(Complex<Scalar> gamma, double error, double wavenumber)
    {
        Map(T.From(1), default, Entry(gamma), T.From(1));
        AddSlopeError(error, wavenumber + Math.Sqrt(gamma.Norm()));
    }

    /// <summary>An error in y' of that many times |y|. The scale only sets its weight among the other errors.</summary>
    private void AddSlopeError(double error, double scale)
    {
        double size = (2 * Lanes.Roundoff) + (error / scale);
        _errors.Add(size, 0, Square(error / size) * _state.Value.Norm());
    }

    /// <summary>
    /// Takes (y, y') across as a slow and a fast wave. An error in q changes only the fast wave's rate, so y' is
    /// disturbed in proportion to |y'| and to the slow rate, and never to γ·|y|.
    /// </summary>
    /// <returns>The square of the error at the start.</returns>
    private double CrossOverdamped(in Panel panel, in WkbEnds ends, in DampedEnds damping)
    {
        var waves = TwoWaves<T>.Overdamped(panel, ends, damping, out double growth);
        AddError(panel.Error, 1 / ends.Q0.Norm(), damping.Slow0.Norm());
        AddSlopeError(damping.RateError, damping.K0);
        double before = Measure(Square(damping.K0));

        waves.Split(_state.Value, _state.Derivative, out _, out Complex<Scalar> fast);
        waves.Apply(ref _state.Value, ref _state.Derivative);
        (Complex<Scalar> m11, Complex<Scalar> m21) = (Complex<Scalar>.From(1), default);
        (Complex<Scalar> m12, Complex<Scalar> m22) = (default, Complex<Scalar>.From(1));
        waves.Apply(ref m11, ref m21);
        waves.Apply(ref m12, ref m22);
        _errors.Map(Entry(m11), Entry(m12), Entry(m21), Entry(m22));
        _state.LogScale += growth;

        // The fast wave has twice the error of θ, which may be huge where that wave is gone. It is weighed by what is
        // left.
        Complex<Scalar> fastSlope = ComplexOps<T, Scalar>.Times(waves.Second1, fast);
        double k = Square(damping.K1);
        double share =
            Math.Sqrt(((k * fast.Norm()) + fastSlope.Norm()) / ((k * _state.Value.Norm()) + _state.Derivative.Norm()));
        if (share > Lanes.Roundoff * Lanes.Roundoff)
        {
            _errors.AddAlong(2 * ends.PhaseError * share, fast.Times(1 / share), fastSlope.Times(1 / share));
        }

        AddError(panel.Error, 1 / ends.Q1.Norm(), damping.Slow1.Norm());
        AddSlopeError(damping.RateError, damping.K1);
        return before;
    }
}
