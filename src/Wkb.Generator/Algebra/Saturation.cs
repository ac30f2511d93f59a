namespace Wkb.Generator.Algebra;

/// <summary>
/// Rewrites a quotient whose parts overflow though the whole is flat, such as eᵘ/(1 + eᵘ)², in functions that lie
/// between 0 and 1. With L(u) = 1/(1 + e⁻ᵘ), it puts eᵘ = L(u)/L(−u), cosh = 1/sech and sinh = tanh/sech, and
/// clears those denominators from every sum. L and sech are positive, so no sign or branch changes.
/// </summary>
internal sealed class Saturation
{
    /// <summary>
    /// Arguments share an L only up to this multiple of their common unit, since it becomes an exponent.
    /// </summary>
    private const int MostMultiple = 16;

    /// <summary>
    /// Clearing multiplies each term of a sum by each function, so a sum with more than four arguments stays as it is.
    /// </summary>
    private const int MostFunctions = 8;

    private readonly Graph graph;
    private readonly List<(Node Call, bool Below, bool InSum)> calls = [];

    /// <summary>
    /// For each call to rewrite: its argument as a multiple of a unit, and whether sech alone will do.
    /// </summary>
    private readonly Dictionary<Node, (Node Unit, int Multiple, bool Hyperbolic)> plans = [];

    /// <summary>Whether a logarithm is taken, which gains from the rewriting even where nothing overflows.</summary>
    private readonly bool underLog;

    private Saturation(Graph graph, bool underLog) => (this.graph, this.underLog) = (graph, underLog);

    /// <summary>The product in its saturating form, or itself if nothing that grows divides it.</summary>
    public static Node Apply(Graph graph, Node product)
    {
        bool isProduct = product.Op is Op.Multiply or Op.Divide or Op.Negate or Op.Power;
        if (!product.HasExponential || !isProduct || !graph.MayRewrite(product))
        {
            return product;
        }

        Saturation saturation = new(graph, underLog: false);
        saturation.Survey(product, below: false, inSum: false);
        saturation.Plan();
        return saturation.plans.Count == 0 ? product : saturation.Join(saturation.Split(product));
    }

    /// <summary>
    /// aᵖ for an exponent that is known only at run time, with the bounded factors of a raised on their own.
    /// </summary>
    public static Node Power(Graph graph, Node a, Node p)
    {
        a = Apply(graph, a);
        if (p.Degree > 0 || !graph.MayRewrite(a))
        {
            return graph.Power(a, p);
        }

        Factors factors = Factors.Of(a);
        var parts = factors.Powers.ToLookup(power => power.Base.Op is Op.Logistic or Op.Sech && !power.Base.IsComplex);
        if (!parts[true].Any())
        {
            return graph.Power(a, p);
        }

        Node rest = new Factors(factors.Coefficient, [.. parts[false]]).Build(graph);
        return parts[true].Aggregate(
            rest == graph.One ? rest : graph.Power(rest, p),
            (product, power) => graph.Multiply(product, graph.Power(power.Base, graph.Multiply(power.Exponent, p))));
    }

    /// <summary>
    /// ln a, for a sum or a cosh that overflows though its logarithm does not. With S(u) = ln(1 + eᵘ), each bounded
    /// factor gives ln L(u) = −S(−u) or ln sech u = ln 2 + u − S(2u).
    /// </summary>
    public static Node Log(Graph graph, Node a)
    {
        Saturation saturation = new(graph, underLog: true);
        Form form = a.Op == Op.Logistic && !a.IsComplex ? new(graph.One, new() { [a] = 1 }) : new(a, []);
        if (a.HasExponential && graph.MayRewrite(a))
        {
            saturation.Survey(a, below: true, inSum: false);
            saturation.Plan();
            form = saturation.Split(a);
        }

        Node LogOf(Node bounded) => bounded.Op == Op.Logistic
            ? graph.Negate(graph.Call(Op.Softplus, graph.Negate(bounded.A)))
            : graph.Subtract(
                graph.Add(graph.Constant(Irrationals.Log(2)), bounded.A),
                graph.Call(Op.Softplus, graph.Multiply(2, bounded.A)));

        return form.Bounded
            .Where(pair => !pair.Value.IsZero)
            .OrderBy(pair => pair.Key.Id)
            .Aggregate(
                graph.Call(Op.Log, form.Rest),
                (sum, pair) => graph.Add(sum, graph.Multiply(pair.Value, LogOf(pair.Key))));
    }

    /// <summary>The terms of a sum, in order. Parts without an exponential stay whole.</summary>
    private static IEnumerable<(Node Term, bool Negative)> Terms(Node sum)
    {
        Stack<(Node, bool)> pending = new([(sum, false)]);
        while (pending.Count > 0)
        {
            (Node node, bool negative) = pending.Pop();
            if (node.Op is Op.Add or Op.Subtract && node.HasExponential)
            {
                pending.Push((node.B, negative ^ (node.Op == Op.Subtract)));
                pending.Push((node.A, negative));
            }
            else
            {
                yield return (node, negative);
            }
        }
    }

    /// <summary>
    /// Whether a sum is Gaussians on a constant, such as 1 + exp(−x²)/3. It neither overflows nor underflows, and its
    /// plain form is cheaper and has fewer poles.
    /// </summary>
    private static bool IsBellsOnConstant(Node sum)
    {
        static bool IsBell((Node Base, int Exponent) power) =>
            power is { Base.Op: Op.Exp, Exponent: > 0 }
            && Factors.Of(power.Base.A) is { Coefficient.Sign: < 0 } argument
            && argument.Powers.All(factor => factor.Exponent % 2 == 0);

        List<Node> terms = [.. Terms(sum).Select(term => term.Term)];
        return terms.Any(term => term.Degree == 0)
            && terms.SelectMany(term => Factors.Of(term).Powers).Where(power => power.Base.HasExponential).All(IsBell);
    }

    /// <summary>An argument as a constant times a key that u, −u and 2u all share.</summary>
    private static (Rational Size, string Key) Direction(Node argument)
    {
        Factors factors = Factors.Of(argument);
        Rational size = factors.Coefficient;
        List<string> keys = [];
        foreach ((Node factor, int exponent) in factors.Powers)
        {
            bool difference = factor.Op == Op.Subtract;
            size *= difference && factor.A.Id > factor.B.Id && exponent % 2 != 0 ? -1 : 1;
            keys.Add(
                (difference
                    ? $"{Math.Min(factor.A.Id, factor.B.Id)}-{Math.Max(factor.A.Id, factor.B.Id)}"
                    : $"{factor.Id}") + $"^{exponent}");
        }

        return (size, string.Join(" ", keys.OrderBy(key => key, StringComparer.Ordinal)));
    }

    private void Survey(Node product, bool below, bool inSum)
    {
        foreach ((Node factor, int exponent) in Factors.Of(product).Powers.Where(power => power.Base.HasExponential))
        {
            bool divides = below ^ (exponent < 0);
            if (factor.Op is Op.Add or Op.Subtract)
            {
                foreach ((Node term, _) in underLog || !IsBellsOnConstant(factor) ? Terms(factor) : [])
                {
                    Survey(term, divides, inSum: true);
                }
            }
            else if (factor.Op == Op.Power)
            {
                Survey(factor.A, divides ^ (factor.Value.Sign < 0), inSum);
            }
            else
            {
                calls.Add((factor, divides, inSum));
            }
        }
    }

    private void Plan()
    {
        foreach (var family in calls
            .Select(use => (use.Call, use.Below, use.InSum, Direction: Direction(use.Call.A)))
            .GroupBy(use => use.Direction.Key))
        {
            bool divides = family.Any(
                use => use.Below && (use.Call.Op is Op.Sinh or Op.Cosh || (use.Call.Op == Op.Exp && use.InSum)));
            bool cancels = family.Any(use => use.Call.Op == Op.Sech && !use.Below && !use.InSum)
                && family.Any(use => use.Call.Op != Op.Sech);
            if (!divides && !cancels)
            {
                continue;
            }

            Rational unit = family.Select(use => use.Direction.Size.Abs).Aggregate(Rational.CommonUnit);
            bool shared = family.All(use => !(use.Direction.Size.Abs > unit * MostMultiple));
            foreach (var group in family.GroupBy(use => shared ? unit : use.Direction.Size.Abs))
            {
                var first = group.First();
                Rational size = first.Direction.Size.Sign * group.Key;
                Node argument = graph.Multiply(size / first.Direction.Size, first.Call.A);
                bool hyperbolic = group.All(use => use.Call.Op != Op.Exp && (use.Direction.Size / size).Abs.IsOne);
                foreach (var use in group)
                {
                    plans[use.Call] = (argument, (int)(use.Direction.Size / size).Round(), hyperbolic);
                }
            }
        }
    }

    private Form Split(Node product)
    {
        if (!product.HasExponential)
        {
            return new(product, []);
        }

        Factors factors = Factors.Of(product);
        List<(Node, int)> rest = [];
        Dictionary<Node, Rational> bounded = [];
        foreach ((Node factor, int exponent) in factors.Powers)
        {
            Form form = SplitFactor(factor);
            rest.Add((form.Rest, exponent));
            foreach (Node atom in form.Bounded.Keys)
            {
                bounded[atom] = Exponent(bounded, atom) + (form.Bounded[atom] * exponent);
            }
        }

        return bounded.Count == 0
            ? new(product, [])
            : new(new Factors(factors.Coefficient, rest).Build(graph), bounded);
    }

    private Form SplitFactor(Node factor)
    {
        if (factor.HasExponential && factor.Op is Op.Add or Op.Subtract)
        {
            List<Form> terms =
                [.. Terms(factor).Select(term => Split(term.Negative ? graph.Negate(term.Term) : term.Term))];
            return terms.SelectMany(term => term.Bounded.Keys).Distinct().Count() is 0 or > MostFunctions
                ? new(factor, [])
                : Clear(terms);
        }

        if (factor.HasExponential && factor.Op == Op.Power && Split(factor.A) is { Bounded.Count: > 0 } inner)
        {
            return new(
                graph.Power(inner.Rest, factor.Value),
                inner.Bounded.ToDictionary(pair => pair.Key, pair => pair.Value * factor.Value));
        }

        if (!plans.TryGetValue(factor, out var plan))
        {
            return new(factor, []);
        }

        if (plan.Hyperbolic)
        {
            Node rest = factor.Op == Op.Sinh
                ? graph.Multiply(plan.Multiple, graph.Call(Op.Tanh, plan.Unit))
                : graph.One;
            return new(rest, new() { [graph.Call(Op.Sech, plan.Unit)] = factor.Op == Op.Sech ? 1 : -1 });
        }

        Form Exponential(Rational weight, int n) =>
            new(
                graph.Constant(weight),
                new()
                {
                    [graph.Call(Op.Logistic, plan.Unit)] = n,
                    [graph.Call(Op.Logistic, graph.Negate(plan.Unit))] = -n,
                });

        if (factor.Op == Op.Exp)
        {
            return Exponential(1, plan.Multiple);
        }

        Form cosh = Clear([Exponential(Rational.Half, plan.Multiple), Exponential(Rational.Half, -plan.Multiple)]);
        return factor.Op switch
        {
            Op.Cosh => cosh,
            Op.Sinh => cosh with { Rest = graph.Multiply(cosh.Rest, graph.Call(Op.Tanh, factor.A)) },
            _ => new(graph.Reciprocal(cosh.Rest), cosh.Bounded.ToDictionary(pair => pair.Key, pair => -pair.Value)),
        };
    }

    /// <summary>
    /// A sum with the lowest power of each bounded function taken out, so that no term divides by one.
    /// </summary>
    private Form Clear(List<Form> terms)
    {
        Dictionary<Node, Rational> lowest = terms.SelectMany(term => term.Bounded.Keys).Distinct()
            .ToDictionary(
                atom => atom,
                atom => terms.Select(term => Exponent(term.Bounded, atom)).Aggregate((a, b) => a < b ? a : b));
        List<(Node Weight, Node Factor)> parts = [.. terms
            .GroupBy(
                term => Join(
                    new(
                        graph.One,
                        lowest.ToDictionary(pair => pair.Key, pair => Exponent(term.Bounded, pair.Key) - pair.Value))))
            .Select(group => (group.Key, group.Aggregate(graph.Zero, (sum, term) => graph.Add(sum, term.Rest))))];

        // c·L(u) + c·L(−u) = c.
        bool whole = parts.Count == 2 && parts[0].Factor == parts[1].Factor
            && parts.All(part => part.Weight.Op == Op.Logistic) && parts[0].Weight.A == graph.Negate(parts[1].Weight.A);
        return new(
            whole
                ? parts[0].Factor
                : parts.Aggregate(graph.Zero, (sum, part) => graph.Add(sum, graph.Multiply(part.Factor, part.Weight))),
            lowest);
    }

    private Node Join(Form form) =>
        form.Bounded
            .OrderBy(pair => pair.Key.Id)
            .Aggregate(form.Rest, (product, pair) => graph.Multiply(product, graph.Power(pair.Key, pair.Value)));

    private static Rational Exponent(Dictionary<Node, Rational> powers, Node atom) =>
        powers.TryGetValue(atom, out Rational? exponent) ? exponent : Rational.Zero;

    /// <summary>Rest, times powers of L and sech.</summary>
    private sealed record Form(Node Rest, Dictionary<Node, Rational> Bounded);
}
