using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>Where a jet lies.</summary>
/// <param name="Id">Tells it from the jets that had the slot before.</param>
/// <param name="Slot">Its slot of the scratch space, or <see cref="Output"/> or <see cref="SecondOutput"/>.</param>
/// <param name="Most">How many coefficients a polynomial has, and otherwise <see cref="int.MaxValue"/>.</param>
internal sealed record JetPlace(int Id, int Slot, int Most)
{
    /// <summary>The slots that stand for the caller's own spans.</summary>
    public const int Output = -1, SecondOutput = -2;
}

/// <summary>
/// The calls that compute one node's jet wherever the guard holds, and the places that they write and read.
/// </summary>
internal sealed record JetStep(
    Node Guard, IReadOnlyList<JetCall> Calls, JetPlace Result, JetPlace? Second, JetPlace[] Inputs)
{
    /// <summary>The jets that a call writes, in the order that its recurrence has them.</summary>
    public (JetPlace First, JetPlace? Second) Written(JetCall call) =>
        call.Swapped ? (Second!, Result) : (Result, Second);
}

/// <summary>
/// The jet of a formula, or of two that share their work, as one step for each node, in as few jets of scratch space as
/// it can.
/// </summary>
internal sealed class JetPlan
{
    private readonly Dictionary<Node, int> readers = [];

    /// <summary>The nodes whose only reader overwrites them.</summary>
    private readonly HashSet<Node> overwritten = [];

    private readonly Dictionary<Node, JetPlace> places = [];

    /// <summary>The slots of the nodes that are written straight into the caller's spans.</summary>
    private readonly Dictionary<Node, int> outputs = [];

    private readonly Stack<int> free = [];
    private int ids;

    public JetPlan(Graph graph, Node root)
        : this(graph, [root], new(graph, [root], []))
    {
    }

    /// <summary>The jets of a and γ.</summary>
    public JetPlan(Graph graph, StandardForm form)
        : this(graph, [form.Coefficient, form.Damping], JetRules.ForDamping(graph, form))
    {
    }

    private JetPlan(Graph graph, Node[] roots, JetRules rules)
    {
        // Depth first, few jets are alive at once. The order of ids will not do: a rule may make new nodes.
        List<Node> nodes = rules.Needs(roots);
        Guards guards = new(graph, roots, node => rules[node].Inputs, order: nodes);
        HashSet<Node> needed = [.. nodes], done = [];
        List<(Node Node, JetRule Rule, Node? Second)> uses = [];
        foreach (Node node in nodes.Where(done.Add))
        {
            JetRule rule = rules[node];
            bool servesTwo = rule.Second is Node second && needed.Contains(second) && guards[second] == guards[node]
                && done.Add(second);
            uses.Add((node, rule, servesTwo ? rule.Second : null));
            Array.ForEach(rule.Inputs, CountReader);
        }

        // A result is written straight into the caller's span, and so is whatever it overwrites.
        Array.ForEach(roots, CountReader);
        outputs[roots[roots.Length - 1]] = JetPlace.SecondOutput;
        outputs[roots[0]] = JetPlace.Output;
        foreach ((Node node, JetRule rule, _) in Enumerable.Reverse(uses).Where(use => use.Rule.WorksInPlace))
        {
            Node first = rule.Inputs[0];
            if (readers[first] == 1 && first.Degree == node.Degree && overwritten.Add(first)
                && outputs.TryGetValue(node, out int slot))
            {
                outputs[first] = slot;
            }
        }

        List<JetStep> steps = [.. uses.Select(use => Place(use.Node, use.Rule, use.Second, guards[use.Node]))];
        JetPlace[] results = [.. roots.Select(root => places[root])];
        if (roots is [Node one, Node other] && one == other)
        {
            results[1] = new(ids++, JetPlace.SecondOutput, results[0].Most);
            steps.Add(new(graph.True, [new(Recurrence.Copy, [0])], results[1], null, [results[0]]));
        }

        (Steps, Results) = (steps, results);
    }

    public IReadOnlyList<JetStep> Steps { get; }

    public IReadOnlyList<JetPlace> Results { get; }

    /// <summary>How many jets of scratch space it needs.</summary>
    public int Slots { get; private set; }

    /// <summary>The values that the calls read, once for each mention.</summary>
    public IEnumerable<Node> Scalars => Steps.SelectMany(step => step.Calls).Select(call => call.Scalar).OfType<Node>();

    private void CountReader(Node node) => readers[node] = readers.TryGetValue(node, out int count) ? count + 1 : 1;

    private JetStep Place(Node node, JetRule rule, Node? secondNode, Node guard)
    {
        bool inPlace = rule.WorksInPlace && overwritten.Contains(rule.Inputs[0]);
        places[node] = inPlace ? places[rule.Inputs[0]] : Allocate(node.Degree, node);
        JetPlace? second = rule.WritesTwo ? Allocate(node.Degree, secondNode) : null;
        foreach (Node input in rule.Inputs.Where(input => --readers[input] == 0 && !overwritten.Contains(input)))
        {
            free.Push(places[input].Slot);
        }

        if (second is not null && secondNode is not null)
        {
            places[secondNode] = second;
        }
        else if (second is not null)
        {
            free.Push(second.Slot);
        }

        List<JetCall> calls = [.. rule.Calls.Where(call => !(inPlace && call.Recurrence == Recurrence.Copy))];
        return new(guard, calls, places[node], second, [.. rule.Inputs.Select(input => places[input])]);
    }

    private JetPlace Allocate(int degree, Node? node) =>
        new(
            ids++,
            node is not null && outputs.TryGetValue(node, out int slot) ? slot : free.Count > 0 ? free.Pop() : Slots++,
            degree < Node.Unbounded ? degree + 1 : int.MaxValue);
}
