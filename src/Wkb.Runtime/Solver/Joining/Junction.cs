using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// Takes the solution from one piece to the next. There y' jumps, if p does or there is a delta; and the break
/// may lie between two doubles, so that the stretch between them belongs to both pieces.
/// </summary>
internal static class Junction
{
    /// <summary>
    /// Up to this size, giving that stretch to the later piece and ignoring the jump of p count as an error, which
    /// saves a panel. Tuned.
    /// </summary>
    public const double Harmless = 8 * Lanes.Roundoff;

    /// <summary>The most radians on either side of the break, so that a junction holds at most one zero.</summary>
    private const double MostPhase = 1;

    /// <summary>Half of the roundings in the ratio of the two p, and in two products of matrices.</summary>
    private const double Roundings = 4;

    /// <summary>
    /// A stretch that is counted and not crossed may change y' by this share. The estimates are of first order in it,
    /// and more could bind a level that would be missed.
    /// </summary>
    private const double MostCounted = 1e-3;

    /// <summary>
    /// Across a delta, p and the delta's own factor may differ by this share, as two pieces of a fit do. It is counted.
    /// </summary>
    private const double Continuous = 1e-9;

    /// <summary>
    /// How far double-double may misplace a break, relative to its x. It shows in a layer thinner than 1e-16 of that.
    /// </summary>
    private const double Placement = 2e-31;

    /// <summary>Whether anything happens at a break but a change of the formula.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool IsNeeded<TKernel>(ref TKernel kernel, in Break at)
        where TKernel : struct, IKernel => at.Shift != 0 || at.HasDelta || kernel.HasStiffness;

    /// <summary>Joins two pieces, after the last panel of the first.</summary>
    /// <param name="before">The first piece.</param>
    /// <param name="after">The second.</param>
    /// <param name="pass">The pass.</param>
    /// <param name="at">The break.</param>
    /// <param name="end">The end of the second piece.</param>
    /// <returns>Where the second piece's panels begin.</returns>
    [MethodImpl(AggressiveInlining)]
    public static double Add<TKernel, T>(ref TKernel before, ref TKernel after, ref Pass pass, Break at, double end)
        where TKernel : struct, IKernel
        where T : unmanaged, IField<T, Scalar>
    {
        if (at is { Shift: 0, StiffnessJump: <= Harmless })
        {
            Count(ref pass.Workspace.LastPanel, at.StiffnessJump, 0);
            return at.X;
        }

        return Cross<TKernel, T>(ref before, ref after, ref pass, at, end);
    }

    /// <summary>What the break does to y', which does not depend on the energy.</summary>
    /// <exception cref="WkbException">p or a delta has no value there, or two readings.</exception>
    public static Sides SidesOf<TKernel>(ref TKernel before, ref TKernel after, in Pass pass, Break at)
        where TKernel : struct, IKernel
    {
        Complex<Scalar> ratio = before.HasStiffness
            ? StiffnessValue.At(ref before, at).Over(StiffnessValue.At(ref after, at))
            : Complex<Scalar>.From(1);
        if (!(ratio.Norm() is > 0 and < double.PositiveInfinity))
        {
            throw new WkbException(
                WkbFailure.NotFinite,
                $"The mass or the stiffness is zero or not finite at x = {at.X:G10}. "
                + $"End the interval there, or give it another value.",
                at.X);
        }

        double next = at.Shift == 0 ? at.X : at.Shift > 0 ? Math.BitIncrement(at.X) : Math.BitDecrement(at.X);
        var sides = new Sides(at, next, ratio);
        if (at.HasDelta)
        {
            AddDelta(ref before, ref after, pass, ref sides);
        }

        return sides;
    }

    [MethodImpl(NoInlining)]
    private static double Cross<TKernel, T>(ref TKernel before, ref TKernel after, ref Pass pass, Break at, double end)
        where TKernel : struct, IKernel
        where T : unmanaged, IField<T, Scalar>
    {
        Sides sides = SidesOf(ref before, ref after, pass, at);
        double next = sides.Next;
        if (at.Shift != 0)
        {
            // Each piece is asked on its own side, since a root or a logarithm may begin at the break.
            sides.Before = Wavenumber(before.Coefficient(T.From(at.X)), pass.Epsilon);
            sides.After = Wavenumber(after.Coefficient(T.From(next)), pass.Epsilon);
            sides.Drag = T.Abs(before.Damping(T.From(at.X))).Value + T.Abs(after.Damping(T.From(next))).Value;
        }

        return Add(ref pass, sides, hasRoom: at.X != end);
    }

    /// <summary>Across A·δ(x − x₀) in a, y' falls by A·y/ε² in the direction of x.</summary>
    private static void AddDelta<TKernel>(ref TKernel before, ref TKernel after, in Pass pass, ref Sides sides)
        where TKernel : struct, IKernel
    {
        System.Numerics.Complex first = Deltas.Strength(ref before, sides.At).Narrow();
        System.Numerics.Complex second = Deltas.Strength(ref after, sides.At).Narrow();
        double scale = (pass.To < pass.From ? 1 : -1) / pass.Epsilon / pass.Epsilon, x = sides.At.X;
        sides.Kick = (scale * second).ToScalar();
        sides.KickError = Math.Abs(scale) * (first - second).Magnitude;
        if (!double.IsFinite(sides.Kick.Norm() + sides.KickError))
        {
            throw new WkbException(
                WkbFailure.NotFinite,
                $"The factor of the delta at x = {x:G10} is not finite there, or overflows when divided by ε².",
                x);
        }

        bool stiffnessJumps = second != 0 && (sides.Ratio.ToComplex() - 1).Magnitude > Continuous;
        if (stiffnessJumps || (first - second).Magnitude > Continuous * second.Magnitude)
        {
            throw new WkbException(
                WkbFailure.Unsupported,
                $"The delta at x = {x:G10} lies on a jump of {(stiffnessJumps ? "p" : "its own factor")}, so it has "
                    + $"two readings. Move it to one side.",
                x);
        }
    }

    private static double Add(ref Pass pass, Sides sides, bool hasRoom)
    {
        double gap = Math.Abs(sides.Next - sides.At.X);
        double jump = Complex<Scalar>.Abs((sides.Before - sides.After) * (sides.Before + sides.After)).Value;
        if (!double.IsFinite(jump + sides.Drag))
        {
            sides = new(new(sides.At.X), sides.At.X, sides.Ratio) { Kick = sides.Kick, KickError = sides.KickError };
            (gap, jump) = (0, 0);
        }

        // The stretch changes y' by jump·gap·y, and by the damping on it.
        ref Panel last = ref pass.Workspace.LastPanel;
        double wavenumber = pass.Workspace.Mesh.Wavenumber(last, atEnd: true);
        double pull = jump * Math.Abs(sides.At.Shift);
        double drag = 2 * gap * sides.Drag;

        // The pieces of a smooth p differ by their rounding, which changes y' by that share.
        double change = (pull / wavenumber) + drag + Math.Abs(sides.Ratio.Re - 1) + Math.Abs(sides.Ratio.Im);
        double kick = Complex<Scalar>.Abs(sides.Kick).Value;
        if (change <= Harmless && kick == 0)
        {
            Count(ref last, change, pull);
            return sides.At.X;
        }

        var panel = new Panel
        {
            From = sides.At.X,
            To = sides.At.X,
            Traits = PanelTraits.Junction | (last.Traits & PanelTraits.Complex),
            M11 = Complex<Scalar>.From(1),
            M22 = Complex<Scalar>.From(1),
            Wavenumber = wavenumber,
        };
        double radians = gap * Math.Max(Math.Abs(sides.Before.Re.Value), Math.Abs(sides.After.Re.Value));
        if (hasRoom && radians <= MostPhase)
        {
            panel.To = sides.Next;
            Extend(ref panel, sides.Before, sides.At.Shift);
            panel.M21 = (panel.M21 * sides.Ratio) + (sides.Kick * panel.M11);
            panel.M22 = (panel.M22 * sides.Ratio) + (sides.Kick * panel.M12);
            Extend(ref panel, sides.After, sides.Next - sides.At.X - sides.At.Shift);
            panel.Error = (Roundings * Lanes.Roundoff * (1 + panel.Growth)) + drag;
            panel.Pull = Math.Max(Math.Sqrt(panel.M21.Norm() / panel.M11.Norm()), kick);
        }
        else
        {
            // Two breaks lie between the same doubles, or a wave does. The stretch is counted, and not crossed.
            if (radians <= MostPhase && pull > MostCounted * wavenumber)
            {
                throw new WkbException(
                    WkbFailure.BeyondDoubles,
                    $"Near x = {sides.At.X:G10} a layer that matters is thinner than the spacing of doubles. "
                        + $"Shift x so that it lies near 0, or write it as a delta.",
                    sides.At.X);
            }

            (panel.M21, panel.M22) = (sides.Kick, sides.Ratio);
            panel.Error = (Roundings * Lanes.Roundoff) + drag + (gap * (Math.Sqrt(jump) + kick));
            panel.Pull = (pull / panel.Error) + kick;
        }

        panel.Pull += (sides.KickError + (jump * Placement * Math.Abs(sides.At.X))) / panel.Error;

        pass.Workspace.AddData(1, out panel.Offset) = Complex<Scalar>.Abs(sides.Ratio).Value;
        pass.Workspace.AddPanel() = panel;
        return panel.To;
    }

    /// <summary>Adds to a panel's error one in y', of change·|y'| and pull·|y|.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Count(ref Panel panel, double change, double pull)
    {
        double total = panel.Error + change;
        panel.Pull = ((panel.Pull * panel.Error) + pull) / total;
        panel.Error = total;
    }

    private static Complex<Scalar> Wavenumber<T>(T a, double epsilon)
        where T : unmanaged, IField<T, Scalar> =>
        Complex<Scalar>.Sqrt(new(T.Real(a), T.Imaginary(a))).Times(1 / epsilon);

    /// <summary>Extends the panel's matrix by a distance at a constant wavenumber.</summary>
    private static void Extend(ref Panel panel, Complex<Scalar> k, double distance)
    {
        Complex<Scalar> theta = k.Times(distance);
        Complex<Scalar>.SinCos(theta, out Complex<Scalar> sin, out Complex<Scalar> cos);
        if (Math.Abs(theta.Im.Value) > 1)
        {
            panel.Growth += Waves<Complex<Scalar>, Scalar>.Of(theta, default, growing: false, out cos, out sin).Value;
        }

        Complex<Scalar> up = sin.Norm() > 0 ? sin / k : Complex<Scalar>.From(distance);
        Complex<Scalar> down = -(k * sin);
        (panel.M11, panel.M21) = ((cos * panel.M11) + (up * panel.M21), (down * panel.M11) + (cos * panel.M21));
        (panel.M12, panel.M22) = ((cos * panel.M12) + (up * panel.M22), (down * panel.M12) + (cos * panel.M22));
    }

    /// <summary>What holds on either side of a break.</summary>
    /// <param name="At">The break.</param>
    /// <param name="Next">The first double that is not before it.</param>
    /// <param name="Ratio">p before it, over p after it.</param>
    internal record struct Sides(Break At, double Next, Complex<Scalar> Ratio)
    {
        /// <summary>√a/ε on each side.</summary>
        public Complex<Scalar> Before, After;

        /// <summary>The sum of the two |γ|.</summary>
        public double Drag;

        /// <summary>What a delta adds to y', over y.</summary>
        public Complex<Scalar> Kick;

        /// <summary>By how much the two pieces disagree about it.</summary>
        public double KickError;
    }
}
