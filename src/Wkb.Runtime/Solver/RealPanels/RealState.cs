namespace Wkb.Solver;

/// <summary>A real solution at a point.</summary>
internal readonly record struct RealState(double Value, double Slope)
{
    public static RealState operator *(RealState state, double factor) =>
        new(state.Value * factor, state.Slope * factor);

    /// <summary>The real part, without its scale.</summary>
    public static RealState Of(in State state) => new(state.Value.Re.Value, state.Derivative.Re.Value);

    /// <summary>√(κu² + u'²/κ), whose square is constant along a WKB wave.</summary>
    public static double Radius(RealState state, double wavenumber) =>
        Math.Sqrt((wavenumber * state.Value * state.Value) + (state.Slope * state.Slope / wavenumber));
}
