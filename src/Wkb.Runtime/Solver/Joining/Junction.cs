using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>Accounts for a break that lies between two doubles, where a sliver is given to the wrong piece.</summary>
internal static class Junction
{
    /// <summary>Changes the last panel, which ends at the break: its error in double, its matrix in double-double.</summary>
    [MethodImpl(NoInlining)]
    public static void Mend<TKernel, T>(ref TKernel before, ref TKernel after, ref Pass pass, Break junction)
        where TKernel : struct, IKernel
        where T : unmanaged, IField<T, Scalar>
    {
        T x = T.From(junction.X);
        Complex<Scalar> left = Wavenumber(before.Coefficient(x), pass.Epsilon), right = Wavenumber(after.Coefficient(x), pass.Epsilon);
        double jump = Complex<Scalar>.Abs((left - right) * (left + right)).Value;
        double size = Math.Abs(junction.Shift), drag = 2 * size * T.Abs(before.Damping(x) - after.Damping(x)).Value;
        if (!double.IsFinite(jump + drag))
        {
            // A root or a logarithm begins here, and the piece that does not hold x is undefined at it.
            return;
        }

        ref Panel panel = ref pass.Workspace.LastPanel;
        panel.Error += drag;
        if (pass.Extended && !before.IsDamped)
        {
            Carry(ref panel, left, junction.Shift);
            Carry(ref panel, right, -junction.Shift);
            return;
        }

        // The sliver changes u' by jump·size·u.
        double scale = panel.Is(PanelTraits.Wkb) ? Complex<Scalar>.Abs(pass.Workspace.Mesh.Ends(panel).Q1).Value : Math.Max(panel.Wavenumber, Math.Sqrt(jump));
        double error = jump * size / scale, pull = (panel.Pull * panel.Error) + (jump * size);
        panel.Error += error;
        panel.Pull = pull / panel.Error;
        pass.Noise += error;
    }

    private static Complex<Scalar> Wavenumber<T>(T a, double epsilon)
        where T : unmanaged, IField<T, Scalar> => Complex<Scalar>.Sqrt(new(T.Real(a), T.Imaginary(a))).Times(1 / epsilon);

    /// <summary>Extends the panel's matrix by a distance at a constant wavenumber.</summary>
    private static void Carry(ref Panel panel, Complex<Scalar> k, double distance)
    {
        Complex<Scalar>.SinCos(k.Times(distance), out Complex<Scalar> sin, out Complex<Scalar> cos);
        Complex<Scalar> up = sin.Norm() > 0 ? sin / k : Complex<Scalar>.From(distance), down = -(k * sin);
        (panel.M11, panel.M21) = ((cos * panel.M11) + (up * panel.M21), (down * panel.M11) + (cos * panel.M21));
        (panel.M12, panel.M22) = ((cos * panel.M12) + (up * panel.M22), (down * panel.M12) + (cos * panel.M22));
    }
}
