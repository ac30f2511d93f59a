using System.Reflection;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Algebra;
using Wkb.Generator.Tests.Harness;

namespace Wkb.Generator.Tests;

/// <summary>
/// A formula read at run time is held to the generated kernel, which the other tests hold to outside values.
/// </summary>
public class InterpreterTests
{
    internal static readonly Dictionary<string, double> Parameters = new() { ["k"] = 1.5, ["n"] = 3, ["tiny"] = 1e-10 };

    [Fact]
    public void Random_formulas_have_the_bits_of_the_generated_kernel() =>
        AssertSameBits([.. RandomFormula.Draw(40, 3, seed: 18).Select(formula => new EquationText(formula.Text))]);

    [Fact]
    public void Every_function_and_kind_of_piece_has_the_bits_of_the_generated_kernel() => AssertSameBits([
        new("x"), new("0.1"), new("k"), new("(1 + 2*x)^-4"), new("sin(k)*x + cos(k)"), new("cos(x)*cosh(x)"),
        new("erf(x) + erfc(k*x) + expm1(x) + log1p(x^2) + log(1 + exp(x))"),
        new("asinh(x) + acosh(2 + x^2) + atanh(x/4)"), new("(3 + x)^(n + 1) + (3 + x)^k + x^n - x^2 + (k - x^2)"),
        new("mod(x, 0.7)^2 + floor(k)*x + ceil(x/49) + sign(x) + step(x - 1) + heaviside(x)"),
        new("u = x - 0.3; inside = abs(u) < k; inside && n > 2 || x > 2 ? sin(u) : cos(u)"),
        new("x > 0 ? (log(x) < 0 ? sqrt(x) : mod(x, 1)) : 2"), new("k < 0 ? log(-k) : exp(i*x) + (2 + i*x)^0.3"),
        new("x < 0.5 ? i : 2*x"), new("2 + x", Damping: "abs(x)/k"), new("1", Damping: "i*tanh(x)")]);

    [Fact]
    public void Potentials_have_the_bits_of_the_generated_kernel() => AssertSameBits(
        [
            new("k*sech(x)^2"), new("0"), new("abs(x) < 1 ? 0 : k", Mass: "abs(x) < 1 ? 0.067 : 0.092"),
            new("x^2", Stiffness: "exp(-x^2)*(9 - x^2)", Weight: "exp(-x^2)"), new("i*x", Weight: "1 + x^2"),
            new("x^2", Mass: "1 + sech(x)^2/k"), new("x", Mass: "x < 0.5 ? 2 + 1/(1 + exp(-x)) : 2 + x*sin(x)"),
        ],
        isPotential: true);

    /// <summary>Compiles the equations, and compares all that their two kernels give at a few points.</summary>
    internal static void AssertSameBits(EquationText[] texts, bool isPotential = false)
    {
        IEnumerable<string> types = texts.Select((text, i) =>
        {
            IEnumerable<string> arguments = text.All.Select(entry =>
                (entry.Role == Role.Formula ? "" : $"{entry.Role} = ") + Project.Literal(entry.Text));
            return $"[Wkb.Wkb{(isPotential ? "Potential" : "Coefficient")}({string.Join(", ", arguments)})] "
                + $"internal static partial class F{i};\n";
        });
        Assembly assembly = new Project(
            $"static partial class All {{ {Kernels.Members} static object Used => (k, n, tiny, "
            + $"z);\n{string.Concat(types)} }}").Load();
        Assert.All(texts, (text, i) =>
        {
            IKernel generated = Kernels.Of(assembly.GetType($"All+F{i}")!);
            var read = Interpreter.FormulaReader.Read(text, isPotential, Parameters.Keys, []).Bind(Parameters, null);
            Assert.Equal(Facts(generated), Facts(read));

            // The generator may stop sooner, to keep its file short.
            int order = generated.ExpandedOrder;
            Assert.InRange(read.ExpandedOrder, order, order < 8 ? order : 24);
            foreach (double x in (double[])[-1.3, 0, 0.41, 0.45, 2.6])
            {
                Assert.Equal(generated.SelectPiece(x), read.SelectPiece(x));
                Assert.Equal(Switches(generated, x), Switches(read, x));
                if (generated.IsComplex)
                {
                    Assert.Equal(
                        Numbers<Complex<Scalar>>(generated, x, order, isPotential),
                        Numbers<Complex<Scalar>>(read, x, order, isPotential));
                }
                else
                {
                    Assert.Equal(
                        Numbers<Wide<Scalar>>(generated, x, order, isPotential),
                        Numbers<Wide<Scalar>>(read, x, order, isPotential));
                }
            }
        });
    }

    private static object Facts(IKernel kernel) =>
        (kernel.IsComplex, kernel.IsDamped, kernel.HasStiffness, kernel.Terminates, kernel.SwitchCount);

    private static double[] Switches(IKernel kernel, double x) =>
    [
        .. Enumerable.Range(0, kernel.SwitchCount).Where(kernel.IsSwitchActive).SelectMany(index =>
            new double[] { index, kernel.Switch(index, Scalar.From(x), out Scalar slope), slope }),
    ];

    private static double[] Numbers<T>(IKernel kernel, double x, int order, bool isPotential)
        where T : unmanaged, IKernelNumber<T>
    {
        List<T> numbers = [];
        if (isPotential && kernel is IPotentialKernel potential)
        {
            potential.Energy = 0.7;
            T[] jet = new T[5], work = new T[5 * kernel.JetWorkSize];
            numbers.AddRange(jet[..potential.EnergyFactorJet<T>(T.From(x), T.From(0.5), jet, work)]);
            numbers.AddRange(potential.Potential(T.From(x)), potential.EnergyFactor(T.From(x)));
        }

        numbers.AddRange(kernel.Coefficient(T.From(x)), kernel.Damping(T.From(x)));
        numbers.AddRange(kernel.Stiffness(T.From(x), out T exponent), exponent);
        numbers.AddRange(kernel.Terms<T>(x, 0.1).Take(order + 1));
        numbers.AddRange(((int[])[3, 12, 16]).SelectMany(count => EvenTerms<T>(kernel, x, order, count)));
        numbers.AddRange(kernel.Jet<T>(x, 0.25, 9));
        (T[] ofA, T[] ofDamping) = kernel.Jets<T>(x, 0.25, 7);
        kernel.DampedValues(T.From(x), out T a, out T damping);
        numbers.AddRange([.. ofA, .. ofDamping, a, damping]);
        return System.Runtime.InteropServices.MemoryMarshal.Cast<T, double>(numbers.ToArray()).ToArray();
    }

    /// <summary>The terms at several points at once. Each is asked for twice, which must do no harm.</summary>
    private static List<T> EvenTerms<T>(IKernel kernel, double x, int order, int count)
        where T : unmanaged, IKernelNumber<T>
    {
        T[] xs = [.. Enumerable.Range(0, count).Select(j => T.From(x + (j / 1024.0)))];
        T[] terms = new T[count], work = new T[(count * kernel.TermWorkSize) + 1];
        List<T> all = [];
        for (int call = 0; call < order + 2; call++)
        {
            kernel.Term(call & ~1, new Points<T>(count, in xs[0], 0.1, ref terms[0], ref work[0]));
            all.AddRange(terms);
        }

        Assert.Equal(default, work[^1]);
        return all;
    }
}
