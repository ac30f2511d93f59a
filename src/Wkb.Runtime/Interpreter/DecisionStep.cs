using Wkb.CompilerServices;
using Wkb.Generator.Algebra;
using Precise = Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>;

namespace Wkb.Interpreter;

/// <summary>
/// One node on the way to a decision, with the places of its result and its operands. A condition is 1 where it holds
/// and 0 elsewhere. A function's place stands in <paramref name="C"/>.
/// </summary>
internal readonly record struct DecisionStep(Op Op, int Result, int A, int B, int C)
{
    /// <summary>A constant's value, a product's exact divisor if it has one, or the order of a derivative.</summary>
    public double Number { get; init; }

    /// <summary>What that double leaves over of a constant.</summary>
    public double Rest { get; init; }

    public bool IsDecision => Op is Op.Less or Op.LessOrEqual or Op.Floor or Op.Locate;

    /// <summary>Takes the steps in plain double.</summary>
    public static void Run(DecisionStep[] steps, double x, Span<double> values, WkbFunction?[] functions)
    {
        foreach (ref readonly DecisionStep step in steps.AsSpan())
        {
            double a = values[step.A], b = values[step.B];
            values[step.Result] = step.Op switch
            {
                Op.Constant => step.Number,
                Op.Variable => x,
                Op.Parameter => a,
                Op.Add => a + b,
                Op.Subtract => a - b,
                Op.Multiply => step.Number == 0 ? a * b : b / step.Number,
                Op.Divide => a / b,
                Op.Negate => -a,
                Op.Select => values[step.C] != 0 ? a : b,
                Op.Floor => Math.Floor(a),
                Op.Locate => Functions.Locate(functions[step.C]!, a),
                Op.Apply => Functions.At(functions[step.C]!, b, (int)step.Number, a),
                Op.True => 1,
                Op.Less => a < b ? 1 : 0,
                Op.LessOrEqual => a <= b ? 1 : 0,
                Op.Not => 1 - a,
                Op.And => a * b,
                Op.Or => a + b - (a * b),
                _ => Call(step.Op, a, b),
            };
        }
    }

    /// <summary>Takes them in double-double.</summary>
    public static void Run(IEnumerable<DecisionStep> steps, Precise x, Precise[] values, WkbFunction?[] functions)
    {
        foreach (DecisionStep step in steps)
        {
            Precise a = values[step.A], b = values[step.B], one = Precise.From(1);
            values[step.Result] = step.Op switch
            {
                Op.Constant => Precise.From(step.Number, step.Rest),
                Op.Variable => x,
                Op.Parameter => a,
                Op.Add => a + b,
                Op.Subtract => a - b,
                Op.Multiply or Op.And => a * b,
                Op.Divide => a / b,
                Op.Negate => -a,
                Op.Select => values[step.C].High != 0 ? a : b,
                Op.Floor => Precise.From(Deciding.Floor(a)),
                Op.Locate => Precise.From(Functions.Locate(functions[step.C]!, a)),
                Op.Apply => Functions.At(functions[step.C]!, b.High, (int)step.Number, a),
                Op.True => one,
                Op.Less => Deciding.Less(a, b) ? one : default,
                Op.LessOrEqual => Deciding.LessOrEqual(a, b) ? one : default,
                Op.Not => one - a,
                Op.Or => a + b - (a * b),
                _ => Call<Precise>(step.Op, a, b),
            };
        }
    }

    private static T Call<T>(Op function, T a, T b)
        where T : unmanaged, IKernelNumber<T>
    {
        T odd, even;
        switch (function)
        {
            case Op.Sin or Op.Cos:
                T.SinCos(a, out odd, out even);
                return function == Op.Sin ? odd : even;
            case Op.Sinh or Op.Cosh:
                T.SinhCosh(a, out odd, out even);
                return function == Op.Sinh ? odd : even;
            default:
                return function switch
                {
                    Op.Pow => T.Pow(a, b),
                    Op.Sqrt => T.Sqrt(a),
                    Op.Exp => T.Exp(a),
                    Op.Tanh => T.Tanh(a),
                    _ => Operators<T>.Call(function, a),
                };
        }
    }

    private static double Call(Op function, double a, double b) => function switch
    {
        Op.Pow => Math.Pow(a, b),
        Op.Sqrt => Math.Sqrt(a),
        Op.Cbrt => Math.Cbrt(a),
        Op.Exp => Math.Exp(a),
        Op.ExpMinusOne => OnDoubles.ExpMinusOne(a),
        Op.Log => Math.Log(a),
        Op.LogOnePlus => OnDoubles.LogOnePlus(a),
        Op.Softplus => OnDoubles.Softplus(a),
        Op.Sin => Math.Sin(a),
        Op.Cos => Math.Cos(a),
        Op.Tan => Math.Tan(a),
        Op.Asin => Math.Asin(a),
        Op.Acos => Math.Acos(a),
        Op.Atan => Math.Atan(a),
        Op.Sinh => Math.Sinh(a),
        Op.Cosh => Math.Cosh(a),
        Op.Tanh => Math.Tanh(a),
        Op.Asinh => Math.Asinh(a),
        Op.Erf => OnDoubles.Erf(a),
        Op.Erfc => OnDoubles.Erfc(a),
        Op.Sech => 1 / Math.Cosh(a),
        Op.Logistic => 1 / (1 + Math.Exp(-a)),
        _ => throw new System.Diagnostics.UnreachableException($"{function} cannot stand in a condition."),
    };
}
