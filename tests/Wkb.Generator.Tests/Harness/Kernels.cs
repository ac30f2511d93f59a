using System.Numerics;
using System.Reflection;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Generator.Tests.Harness;

/// <summary>
/// Compiles many formulas at once, and calls their kernels as the solver does, with NaN in all scratch space.
/// </summary>
internal static class Kernels
{
    /// <summary>The members that every formula compiled here may name.</summary>
    public const string Members =
        "static double k = 1.5, n = 3, tiny = 1e-10; static System.Numerics.Complex z = new(0.5, -2);";

    public static IKernel[] Compile(IEnumerable<string> formulas) =>
        Compile(formulas.Select(formula => (formula, (string?)null)));

    public static IKernel[] Compile(IEnumerable<(string Formula, string? Damping)> equations)
    {
        string[] types = [.. equations.Select((equation, i) =>
            $"[Wkb.WkbCoefficient({Project.Literal(equation.Formula)}, Damping = "
            + $"{(equation.Damping is null ? "null" : Project.Literal(equation.Damping))})] internal static partial "
            + $"class F{i};")];
        Assembly assembly = new Project(
            $"static partial class All {{ {Members} static object Used => (k, n, tiny, "
            + $"z);\n{string.Join('\n', types)} }}").Load();
        return [.. types.Select((_, i) => Of(assembly.GetType($"All+F{i}")!))];
    }

    public static IKernel Of(Type type) =>
        (IKernel)type.GetMethod("CreateWkbKernel", BindingFlags.NonPublic | BindingFlags.Static)!.Invoke(null, null)!;

    public static Complex At(this IKernel kernel, double x)
    {
        kernel.SelectPiece(x);
        if (!kernel.IsComplex)
        {
            return kernel.Coefficient(Scalar.From(x)).Value;
        }

        Complex<Scalar> value = kernel.Coefficient(Complex<Scalar>.From(x));
        return new(value.Re, value.Im);
    }

    /// <summary>Every expanded term. The odd ones of a damped kernel are 0.</summary>
    public static T[] Terms<T>(this IKernel kernel, double x, double epsilon)
        where T : unmanaged, IKernelNumber<T>
    {
        kernel.SelectPiece(x);
        T[] work = Scratch<T>(kernel.TermWorkSize + 1);
        T[] terms =
        [
            .. Enumerable.Range(0, kernel.ExpandedOrder + 1).Select(
                n => kernel.IsDamped && n % 2 == 1
                    ? default
                    : Points.Term(ref kernel, n, T.From(x), epsilon, ref work[0])),
        ];
        Assert.Equal(T.From(double.NaN), work[^1]);
        return terms;
    }

    /// <summary>a and γ, from what the first term leaves in its work space.</summary>
    public static (T A, T Damping) Kept<T>(this IKernel kernel, double x)
        where T : unmanaged, IKernelNumber<T>
    {
        kernel.SelectPiece(x);
        T[] work = Scratch<T>(kernel.TermWorkSize + 1);
        Points.Term(ref kernel, 0, T.From(x), 0.5, ref work[0]);
        kernel.KeptValues(T.From(x), new Slots<T>(work), out T a, out T damping);
        return (a, damping);
    }

    public static T[] Jet<T>(this IKernel kernel, double x, double unit, int length)
        where T : unmanaged, IKernelNumber<T>
    {
        kernel.SelectPiece(x);
        T[] jet = Scratch<T>(length), work = Scratch<T>(kernel.JetWorkSize * length);
        jet.AsSpan(kernel.CoefficientJet<T>(T.From(x), T.From(unit), jet, work)).Clear();
        return jet;
    }

    public static (T[] A, T[] Damping) Jets<T>(this IKernel kernel, double x, double unit, int length)
        where T : unmanaged, IKernelNumber<T>
    {
        kernel.SelectPiece(x);
        T[] a = Scratch<T>(length + 1), damping = Scratch<T>(a.Length);
        T[] work = Scratch<T>(kernel.JetWorkSize * a.Length);
        (int count, int dampingCount) = kernel.DampedJets<T>(T.From(x), T.From(unit), a, damping, work);
        a.AsSpan(count).Clear();
        damping.AsSpan(dampingCount).Clear();
        return (a[..length], damping[..length]);
    }

    public static double[] Doubles(this IEnumerable<Scalar> values) => [.. values.Select(value => value.Value)];

    public static void AssertClose(Complex expected, Complex actual, double relative, string what) =>
        Assert.True(
            Complex.Abs(actual - expected) <= relative * Complex.Abs(expected),
            $"{what}: expected {expected}, got {actual}");

    private static T[] Scratch<T>(int length)
        where T : unmanaged, IKernelNumber<T> => [.. Enumerable.Repeat(T.From(double.NaN), length)];
}
