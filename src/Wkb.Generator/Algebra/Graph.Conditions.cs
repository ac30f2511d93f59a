namespace Wkb.Generator.Algebra;

// Conditions, and the pieces that they choose.
internal sealed partial class Graph
{
    public Node True { get; }

    public Node False => Intern(Op.Not, True);

    public Node Test(string code) => Intern(Op.Test, content: code);

    public Node Less(Node a, Node b, bool orEqual = false) =>
        a.IsConstant && b.IsConstant ? ((orEqual ? !(b.Value < a.Value) : a.Value < b.Value) ? True : False)
        : Intern(orEqual ? Op.LessOrEqual : Op.Less, a, b);

    public Node Not(Node a) => a.Op == Op.Not ? a.A : Intern(Op.Not, a);

    /// <summary>a, and then b: b is looked at only where a holds.</summary>
    public Node And(Node a, Node b) =>
        a == True || b == False || a == b ? b : b == True || a == False ? a : Intern(Op.And, a, b);

    /// <summary>a, or else b: b is looked at only where a fails.</summary>
    public Node Or(Node a, Node b) =>
        a == False || b == True || a == b ? b : b == False || a == True ? a : Intern(Op.Or, a, b);

    public Node Select(Node condition, Node then, Node otherwise) =>
        condition == True || then == otherwise ? then
        : condition == False ? otherwise
        : Intern(Op.Select, then, otherwise, condition);

    public Node Floor(Node a)
    {
        if (!a.IsConstant)
        {
            return a.Op == Op.Floor ? a : Intern(Op.Floor, a);
        }

        // log10(1000) is rounded, and may have come out just below 3.
        Rational nearest = Rational.Of(a.Value.Round(), 1), excess = a.Value - nearest;
        bool isWhole =
            !a.Value.IsExact && excess.Magnitude < nearest.Magnitude - (Rational.Precision * 3 / 4) && !nearest.IsZero;
        return Constant(excess.Sign < 0 && !isWhole ? nearest - 1 : nearest);
    }

    public Node Abs(Node a)
    {
        bool nonNegative = a.Op is Op.Exp or Op.Cosh or Op.Sech or Op.Logistic or Op.Softplus or Op.Erfc
            || (a.Op == Op.Power && (a.Value.IsEven || !a.Value.IsInteger))
            || (a.Op == Op.Multiply && a.A == a.B);
        return nonNegative ? a : Select(Less(a, Zero), Negate(a), a);
    }
}
