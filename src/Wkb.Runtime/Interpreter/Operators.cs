using Wkb.CompilerServices;
using Wkb.Generator.Algebra;

namespace Wkb.Interpreter;

/// <summary>
/// The instructions on one number, as types, so that the JIT writes a loop for each. They make the calls of a generated
/// kernel, and so give its bits.
/// </summary>
internal static unsafe class Operators<T>
    where T : unmanaged, IKernelNumber<T>
{
    public interface IOperator
    {
        /// <summary>Writes w from as many of a, b and c as it needs. The result may be one of them.</summary>
        static abstract void Apply(T* w, T* a, T* b, T* c);
    }

    /// <summary>
    /// Any function of one argument that has no partner. It is for those that are rare, or called once.
    /// </summary>
    [MethodImpl(NoInlining)]
    public static T Call(Op function, in T a) => function switch
    {
        Op.Cbrt => T.Cbrt(a),
        Op.ExpMinusOne => T.ExpMinusOne(a),
        Op.Log => T.Log(a),
        Op.LogOnePlus => T.LogOnePlus(a),
        Op.Softplus => T.Softplus(a),
        Op.Tan => T.Tan(a),
        Op.Asin => T.Asin(a),
        Op.Acos => T.Acos(a),
        Op.Atan => T.Atan(a),
        Op.Asinh => T.Asinh(a),
        Op.Erf => T.Erf(a),
        Op.Erfc => T.Erfc(a),
        Op.Sech => T.Sech(a),
        Op.Logistic => T.Logistic(a),
        _ => throw new System.Diagnostics.UnreachableException($"{function} is not called in this way."),
    };

    public readonly struct Copy : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = *a;
    }

    public readonly struct Add : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = *a + *b;
    }

    public readonly struct Subtract : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = *a - *b;
    }

    public readonly struct Multiply : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = *a * *b;
    }

    public readonly struct Divide : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = *a / *b;
    }

    public readonly struct Negate : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = -*a;
    }

    public readonly struct Square : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = T.Square(*a);
    }

    public readonly struct ProductPlus : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = T.MultiplyAdd(*a, *b, *c);
    }

    public readonly struct ProductMinus : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = T.MultiplyAdd(*a, *b, -*c);
    }

    public readonly struct MinusProduct : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = T.MultiplyAdd(-*a, *b, *c);
    }

    public readonly struct SquarePlus : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = T.AddSquare(*b, *a);
    }

    public readonly struct SquareMinus : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = T.AddSquare(-*b, *a);
    }

    public readonly struct MinusSquare : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = T.SubtractSquare(*b, *a);
    }

    public readonly struct Sqrt : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = T.Sqrt(*a);
    }

    public readonly struct Exp : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = T.Exp(*a);
    }

    public readonly struct Log : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = T.Log(*a);
    }

    public readonly struct Tanh : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = T.Tanh(*a);
    }

    public readonly struct Sech : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = T.Sech(*a);
    }

    public readonly struct Logistic : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => *w = T.Logistic(*a);
    }

    public readonly struct SinCos : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => T.SinCos(*a, out *w, out *c);
    }

    public readonly struct SinhCosh : IOperator
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(T* w, T* a, T* b, T* c) => T.SinhCosh(*a, out *w, out *c);
    }
}
