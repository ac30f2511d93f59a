using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Tests.Series;

public class JetArithmeticTests
{
    [Fact]
    public void Products_and_quotients_of_whole_numbers_are_exact_at_every_length_and_in_place()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 2000; trial++)
        {
            Scalar[] Draw() => [.. Enumerable.Range(0, random.Next(1, 9)).Select(_ => new Scalar(random.Next(-9, 10)))];
            (Scalar[] u, Scalar[] v, int length) = (Draw(), Draw(), random.Next(8, 18));
            v[0] = new(1);
            double[] expected = new double[20];
            for (int i = 0; i < u.Length * v.Length; i++)
            {
                expected[(i / v.Length) + (i % v.Length)] += u[i / v.Length].Value * v[i % v.Length].Value;
            }

            Scalar[] padded = [.. u, .. new Scalar[length - u.Length]], w = [.. padded];
            Jet.Multiply<Scalar>(w.AsSpan(0, u.Length), v, w);
            Assert.Equal(expected[..length], w.Select(x => x.Value));
            Jet.Divide<Scalar>(w.AsSpan(0, Math.Min(length, u.Length + v.Length - 1)), v, w);
            Assert.Equal(padded.Select(x => x.Value), w.Select(x => x.Value));
        }
    }
}
