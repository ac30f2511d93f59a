using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Series;
using Plane = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Scalar>;

namespace Wkb.Tests.Series;

public class TermRecurrenceTests
{
    [Theory]
    [InlineData(0, 3)]
    [InlineData(1, 1)]
    [InlineData(2, 9)]
    [InlineData(9, 2)]
    [InlineData(12, 13)]
    public void Terms_are_those_of_the_papers_recurrence_for_a_complex_coefficient(int order, int count)
    {
        // With A(x) = 1 + i and unit = 1, scale = 1/A(x) makes ε = 1.
        var random = new Random(order);
        Complex[] a = [new(1, 1), .. Enumerable.Range(1, count - 1).Select(_ =>
            new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5))];
        Complex[] s = Direct(a, order);
        var terms = new Plane[order + 1];
        Plane[] work = [.. Enumerable.Repeat(Plane.From(double.NaN), TermRecurrence.WorkSize(order))];
        TermRecurrence.Terms<Plane>(
            Array.ConvertAll(a, z => Plane.FromComplex(z.Real, z.Imaginary)),
            Plane.FromComplex(0.5, -0.5),
            order,
            terms,
            work);
        Assert.All(terms, (term, n) =>
            Assert.InRange(
                (new Complex(term.Re, term.Im) - (n % 2 == 0 ? s[n] / s[0] : s[n])).Magnitude,
                0,
                1e-12 * s[n].Magnitude));
    }

    // For A = (1 + x + x²)⁻², the even terms sum to s_0·√(1 − 3ε²/4).
    [Fact]
    public void The_general_recurrence_finds_the_Catalan_numbers_by_itself()
    {
        const int Order = 13;
        Wide<Scalar>[] jet = new Wide<Scalar>[Order + 1], terms = new Wide<Scalar>[Order + 1];
        Jet.Divide<Wide<Scalar>>(
            [Wide<Scalar>.From(1)], Array.ConvertAll<double, Wide<Scalar>>([1, 2, 3, 2, 1], Wide<Scalar>.From), jet);
        TermRecurrence.Terms<Wide<Scalar>>(
            jet, Wide<Scalar>.From(1), Order, terms, new Wide<Scalar>[TermRecurrence.WorkSize(Order)]);
        Assert.All([1, 1, 2, 5, 14, 42], (int catalan, int k) =>
        {
            Assert.Equal(-0.375 * Math.Pow(0.1875, k) * catalan, terms[(2 * k) + 2].High, 1e-17);
            Assert.Equal(0, terms[(2 * k) + 3].High, 1e-17);
        });
    }

    // At x = 1 + 2t, a = 2 + 2t and γ = (1 + 2t)², so γ² + γ' = (1 + 2t)⁴ + 2(1 + 2t).
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(8)]
    public void Damping_takes_its_square_and_its_slope_from_the_coefficient(int length)
    {
        var kernel = default(DampedLine);
        var jet = new Scalar[length];
        int count = TermRecurrence.EffectiveJet<DampedLine, Scalar>(
            ref kernel,
            new(1),
            new(2),
            new(0.5),
            jet,
            new Scalar[TermRecurrence.EffectiveJetWorkSize(ref kernel, length)]);
        Assert.Equal(((double[])[0.5, -4, -12, -16, -8]).Take(length), jet[..count].Select(c => c.Value));
    }

    /// <summary>s_n = −(Σ s_j·s_(n−j) + s_(n−1)')/(2s_0) as it stands, on Taylor coefficients.</summary>
    private static Complex[] Direct(Complex[] a, int order)
    {
        var s = new Complex[order + 1, order + 1];
        s[0, 0] = Complex.Sqrt(a[0]);
        for (int n = 0; n <= order; n++)
        {
            for (int m = n == 0 ? 1 : 0; m <= order - n; m++)
            {
                // Coefficient m of Σ s_j·s_(n−j) over all j, while the unknown is still zero.
                Complex sum = n == 0 ? -a.ElementAtOrDefault(m) : (m + 1) * s[n - 1, m + 1];
                for (int j = 0; j <= n; j++)
                {
                    for (int k = 0; k <= m; k++)
                    {
                        sum += s[j, k] * s[n - j, m - k];
                    }
                }

                s[n, m] = -sum / (2 * s[0, 0]);
            }
        }

        return [.. Enumerable.Range(0, order + 1).Select(n => s[n, 0])];
    }

    /// <summary>The jets of a = 1 + x and γ = x², and nothing else.</summary>
    private readonly struct DampedLine : IKernel
    {
        public bool IsComplex => false;

        public bool IsDamped => true;

        public int ExpandedOrder => 0;

        public bool Terminates => false;

        public int TermWorkSize => 0;

        public int JetWorkSize => 1;

        public int SwitchCount => 0;

        (int, int) IKernel.DampedJets<T>(T x, T unit, Span<T> jet, Span<T> damping, Span<T> work)
        {
            Jet.Copy<T>([T.From(1) + x, unit], jet[..2]);
            Jet.Square<T>([x, unit], damping);
            return (2, Math.Min(jet.Length, 3));
        }

        int IKernel.CoefficientJet<T>(T x, T unit, Span<T> jet, Span<T> work) => throw new NotSupportedException();

        void IKernel.KeptValues<T>(T x, Slots<T> work, out T a, out T damping) => throw new NotSupportedException();

        void IKernel.DampedValues<T>(in T x, out T a, out T damping) => throw new NotSupportedException();

        T IKernel.Coefficient<T>(T x) => throw new NotSupportedException();

        T IKernel.Damping<T>(T x) => throw new NotSupportedException();

        void IKernel.Term<T>(int n, scoped in Points<T> at) => throw new NotSupportedException();

        T IKernel.Switch<T>(int index, T x, out T slope) => throw new NotSupportedException();

        bool IKernel.SelectPiece(double x) => false;

        bool IKernel.IsSwitchActive(int index) => false;
    }
}
