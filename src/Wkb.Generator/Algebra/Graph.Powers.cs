using Wkb.Generator.Formulas;

namespace Wkb.Generator.Algebra;

// Powers, each spelled with the cheapest operations that keep its domain.
internal sealed partial class Graph
{
    /// <summary>
    /// Exponents of up to this many bits are multiplied out. Beyond 1024, squaring loses more digits than Pow.
    /// </summary>
    private const int MultipliedBits = 10;

    /// <summary>Whether u^p is computed by multiplication alone, and so is smooth where u = 0.</summary>
    public static bool IsMultipliedOut(Rational p) => p.IsInteger && p.Sign >= 0 && p.Bits <= MultipliedBits;

    public Node Reciprocal(Node a) => Divide(One, a);

    public Node Power(Node a, Rational p)
    {
        if (p.IsZero || p.IsOne)
        {
            return p.IsZero ? One : a;
        }

        if (a.IsConstant && FoldPower(a.Value, p) is Rational value)
        {
            return Constant(value);
        }

        Node spelling = IsMultipliedOut(p.Abs) ? Multiplied(p.Sign < 0 ? Reciprocal(a) : a, (int)p.Abs.Numerator)
            : p.Denominator != 2 || p.Bits > MultipliedBits ? Intern(Op.Pow, a, Constant(p))
            : p.Sign < 0 ? Reciprocal(Power(a, -p))
            : Multiply(Power(a, p - Rational.Half), Intern(Op.Sqrt, a));
        return Intern(Op.Power, a, spelling, content: p);
    }

    public Node Power(Node a, Node p) =>
        p.IsConstant ? Power(a, p.Value)
        : a.IsConstant && a.Value == Irrationals.E ? Call(Op.Exp, p)
        : a.IsConstant && a.Value.Sign > 0 ? Call(Op.Exp, Multiply(Irrationals.Log(a.Value), p))
        : Intern(Op.Pow, a, p, p.Degree > 0 ? Multiply(p, Call(Op.Log, a)) : null);

    /// <summary>xᵖ, unless it is not real or would have too many digits.</summary>
    private static Rational? FoldPower(Rational x, Rational p)
    {
        if (x.IsZero || x.IsOne || (p.IsInteger && x.Abs.IsOne))
        {
            return x.IsZero && p.Sign < 0 ? null : p.IsEven ? x.Abs : x;
        }

        if (p.IsInteger && !(p.Abs * (x.IsExact ? x.Bits - 1 : 32 + Math.Abs(x.Magnitude)) > Limits.ExactBits))
        {
            return x.Power((int)p.Numerator);
        }

        return x.Sign > 0 && !(p.IsInteger && x.IsExact) && (p * Irrationals.Log(x)).Abs < Limits.ExactBits / 2
            ? Irrationals.Power(x, p)
            : null;
    }

    private Node Multiplied(Node a, int n)
    {
        if (n == 1)
        {
            return a;
        }

        Node half = Multiplied(a, n / 2), square = Multiply(half, half);
        return n % 2 == 0 ? square : Multiply(square, a);
    }
}
