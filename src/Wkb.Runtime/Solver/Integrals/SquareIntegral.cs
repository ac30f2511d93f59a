using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// ∫wy² over one panel, at a cost that does not grow with its phase. On a WKB panel it is a smooth mean and the
/// <see cref="BoundaryTerms"/>. States are U of <see cref="RealPanel"/>.
/// </summary>
internal ref struct SquareIntegral
{
    /// <summary>The radians in one stretch of <see cref="GaussRule.Fine"/>, with room for Q to vary.</summary>
    private const double StretchPhase = 7;

    /// <summary>
    /// The most stretches at one end. The terms shrink as n!/(twice the phase from a turning point)ⁿ, so a few suffice.
    /// </summary>
    private const int MostStretches = 48;

    /// <summary>
    /// The most parts for ∫dt/Q. A panel is accepted only if 32 points about resolve Q, but w may vary faster.
    /// </summary>
    private const int MostParts = 1024;

    /// <summary>The panel alone, with u for its solution.</summary>
    private readonly Mesh _mesh;
    private readonly PanelWeight _weight;
    private readonly double _half;
    private readonly double _tolerance;

    /// <summary>What quadrature has found so far, and what has been left out.</summary>
    private double _direct, _error;

    private SquareIntegral(Mesh mesh, PanelWeight weight, double tolerance)
    {
        _mesh = mesh;
        (_weight, _tolerance) = (weight, tolerance);
        _half = 0.5 * (mesh.To - mesh.From);
    }

    /// <summary>To about five digits, from the solution at the ends.</summary>
    public static double Rough(
        in PanelWeight weight, scoped in Mesh mesh, in Panel panel, RealState start, RealState end)
    {
        if (panel.Is(PanelTraits.Junction))
        {
            return 0;
        }

        if (!panel.Is(PanelTraits.Wkb))
        {
            start = RealPanel.Undamped(mesh, panel, start, atEnd: false);
            return StepSquare.Integrate(mesh, panel, start, weight, GaussRule.Rough);
        }

        ref WkbEnds ends = ref mesh.Ends(panel);
        double half = 0.5 * (panel.To - panel.From), sigma = Sigma(panel);
        start = RealPanel.Undamped(mesh, panel, start, atEnd: false);
        end = RealPanel.Undamped(mesh, panel, end, atEnd: true);
        var first = new BoundaryTerms(start, ends.Q0.Re.Value * half, ends.Z0.Re.Value * half, half, sigma);
        var last = new BoundaryTerms(end, ends.Q1.Re.Value * half, ends.Z1.Re.Value * half, half, sigma);
        double inverse = new PanelRate(mesh, panel).InverseIntegral(-1, 1, weight, GaussRule.Rough, 1);
        double mean = (first.Size < last.Size ? first : last).Constant * inverse;
        return Math.Abs(half) * Math.Max(mean + last.FirstPair(weight, 1) - first.FirstPair(weight, -1), 0);
    }

    /// <summary>To an absolute tolerance.</summary>
    /// <param name="equation">The equation.</param>
    /// <param name="mesh">The mesh.</param>
    /// <param name="panel">The panel, which is no junction.</param>
    /// <param name="start">The solution at its start, over exp(<paramref name="logScale"/>).</param>
    /// <param name="logScale">The logarithm of a factor that may underflow.</param>
    /// <param name="end">The solution at its end.</param>
    /// <param name="tolerance">What may be left out.</param>
    public static Tally Fine(
        Equation equation,
        scoped in Mesh mesh,
        in Panel panel,
        RealState start,
        double logScale,
        RealState end,
        double tolerance)
    {
        Panel alone = Alone(mesh, panel, start, logScale);
        var integral = new SquareIntegral(new(new(ref alone), mesh.Data), new(equation, panel), tolerance);
        if (panel.Is(PanelTraits.Wkb))
        {
            integral.AddWaves(
                RealState.Of(alone.Start) * Math.Exp(logScale), RealPanel.Undamped(mesh, panel, end, atEnd: true));
        }
        else
        {
            integral.AddDirect(-1, 1);
        }

        return new(integral._direct, integral._direct, integral._error);
    }

    private static double Sigma(in Panel panel) => panel.Is(PanelTraits.Growing) ? -1 : 1;

    private static Panel Alone(scoped in Mesh mesh, in Panel panel, RealState start, double logScale)
    {
        Panel alone = panel;
        start = RealPanel.Undamped(mesh, panel, start, atEnd: false);
        alone.Start = new()
        {
            Value = Complex<Scalar>.From(start.Value),
            Derivative = Complex<Scalar>.From(start.Slope),
            LogScale = logScale,
        };
        alone.Traits &= ~(PanelTraits.Damped | PanelTraits.Overdamped | PanelTraits.Critical);
        return alone;
    }

    private static double Toward(double t, double limit, double step) =>
        step >= Math.Abs(limit - t) ? limit : t + Math.CopySign(step, limit - t);

    private void AddWaves(RealState start, RealState end)
    {
        double low = -1, high = 1, length = Math.Abs(_half);
        double lower = Approach(start, ref low, high, out BoundaryTerms first);
        double upper = Approach(end, ref high, low, out BoundaryTerms last);
        if (low == high)
        {
            return;
        }

        var rate = new PanelRate(_mesh, _mesh.Panels[0]);
        double constant = length * (first.Size < last.Size ? first : last).Constant;
        double mean = constant * rate.InverseIntegral(low, high, _weight, GaussRule.Fine, 1), change;
        int parts = 1;
        do
        {
            change = (constant * rate.InverseIntegral(low, high, _weight, GaussRule.Fine, parts *= 2)) - mean;
            mean += change;
        }
        while (Math.Abs(change) > _tolerance + (32 * Lanes.Roundoff * Math.Abs(mean)) && parts < MostParts);

        double integral = mean + (length * (upper - lower));
        _error += Math.Abs(change);
        _direct += integral;
        if (_weight.IsOne)
        {
            return;
        }

        WeightRounding rounding = default;
        for (int part = 0; part < parts; part++)
        {
            double from = _weight.Position(double.Lerp(low, high, (double)part / parts));
            double to = _weight.Position(double.Lerp(low, high, (part + 1.0) / parts));
            rounding = rounding.Or(_weight.Rounding(from, to));
        }

        // Q·u² is at most twice the Size, which on a growing panel falls by e within 1/2Q of an end.
        double slowest = Math.Min(rate.At(low), rate.At(high));
        double width = _mesh.Panels[0].Is(PanelTraits.Growing) ? Math.Min(1 / slowest, high - low) : high - low;
        _error += rounding.In(integral, length * width * (first.Size + last.Size) * WkbLimits.Range / slowest);
    }

    /// <summary>
    /// Moves t inwards, integrating directly, until the boundary terms converge there, and returns their sum.
    /// </summary>
    private double Approach(RealState state, ref double t, double limit, out BoundaryTerms point)
    {
        var rate = new PanelRate(_mesh, _mesh.Panels[0]);
        double tolerance = _tolerance / Math.Abs(_half), sigma = Sigma(_mesh.Panels[0]);
        point = default;
        for (int stretches = 0; t != limit;)
        {
            double sum = BoundaryTerms.Sum(
                rate, _weight, t, state, _half, sigma, tolerance, out point, out double last);
            if (last <= tolerance || stretches >= MostStretches)
            {
                _error += Math.Abs(_half) * last;
                return sum;
            }

            for (int stop = stretches + 4; stretches < stop && t != limit; stretches++)
            {
                double step = Math.Min(StretchPhase / rate.At(t), 0.5), next = Toward(t, limit, step);
                next = Toward(t, limit, Math.Min(step, StretchPhase / rate.At(next)));
                AddDirect(t, next);
                t = next;
            }

            double x = _weight.Position(t);
            state = new(Evaluator.At(_mesh, x, Quantity.Value).Real, Evaluator.At(_mesh, x, Quantity.Derivative).Real);
        }

        return 0;
    }

    /// <summary>The panel resolves the solution, but a weight only as far as E·w counts beside V.</summary>
    private void AddDirect(double from, double to)
    {
        (double start, double end) = (_weight.Position(from), _weight.Position(to));
        if (_weight.IsConstant)
        {
            // Then a fixed rule is known to be enough.
            double plain = _mesh.Panels[0].Is(PanelTraits.Wkb) ? OnWave(start, end) : OnStep();
            double whole = _weight.AtStart * plain;
            _direct += whole;
            _error += _weight.Rounding(start, end).In(whole, plain);
            return;
        }

        var density = new PanelSquare(_mesh, _weight);
        Tally tally = new Overlap { Tolerance = _tolerance }.Over(ref density, start, end);
        _direct += tally.Value;
        _error += tally.Error;
    }

    /// <summary>∫u² over a whole step.</summary>
    private readonly double OnStep()
    {
        ref Panel step = ref _mesh.Panels[0];
        RealState start = RealState.Of(step.Start) * Math.Exp(step.Start.LogScale);
        return StepSquare.Integrate(_mesh, step, start, weight: default, GaussRule.Fine);
    }

    /// <summary>∫u² over a few radians of a WKB panel.</summary>
    private readonly double OnWave(double start, double end)
    {
        Span<double> xs = stackalloc double[GaussRule.LargestSize];
        Span<Complex> values = stackalloc Complex[GaussRule.LargestSize];
        GaussRule.Fine.Place(start, end, xs);
        Evaluator.Fill(_mesh, xs, values, default);
        double sum = 0;
        for (int j = 0; j < xs.Length; j++)
        {
            sum += GaussRule.Fine.Weights[j] * values[j].Real * values[j].Real;
        }

        return sum * Math.Abs(end - start);
    }
}
