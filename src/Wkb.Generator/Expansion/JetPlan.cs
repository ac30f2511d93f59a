using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>Where a jet lies.</summary>
/// <param name="Id">Tells it from the jets that had the slot before.</param>
/// <param name="Slot">Its slot of the scratch space, or <see cref="Output"/>.</param>
/// <param name="Most">How many coefficients a polynomial has, and otherwise <see cref="int.MaxValue"/>.</param>
internal sealed record JetPlace(int Id, int Slot, int Most)
{
    /// <summary>The slot that stands for the caller's own span.</summary>
    public const int Output = -1;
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

/// <summary>A formula's jet as one step for each node, in as few jets of scratch space as it can.</summary>
internal sealed class JetPlan
{
    private readonly Dictionary<Node, int> readers = [];

    /// <summary>The nodes whose only reader overwrites them.</summary>
    private readonly HashSet<Node> overwritten = [];

    private readonly Dictionary<Node, JetPlace> places = [];
    private readonly Stack<int> free = [];
    private int ids;

    public JetPlan(Graph graph, Node root)
    {
        JetRules rules = new(graph, root);

        // Depth first, few jets are alive at once. The order of ids will not do: a rule may make new nodes.
        List<Node> nodes = Node.DepthFirst(root, node => rules[node].Inputs);
        Guards guards = new(graph, [root], node => rules[node].Inputs, order: nodes);
        HashSet<Node> needed = [.. nodes], done = [];
        List<(Node Node, JetRule Rule, Node? Second)> uses = [];
        foreach (Node node in nodes.Where(done.Add))
        {
            JetRule rule = rules[node];
            bool servesTwo = rule.Second is Node second && needed.Contains(second) && guards[second] == guards[node]
                && done.Add(second);
            uses.Add((node, rule, servesTwo ? rule.Second : null));
            Array.ForEach(
                rule.Inputs, input => readers[input] = readers.TryGetValue(input, out int count) ? count + 1 : 1);
        }

        // The result is written straight into the caller's span, and so is whatever it overwrites.
        HashSet<Node> inOutput = [root];
        foreach ((Node node, JetRule rule, _) in Enumerable.Reverse(uses).Where(use => use.Rule.WorksInPlace))
        {
            Node first = rule.Inputs[0];
            if (readers[first] == 1 && first.Degree == node.Degree && overwritten.Add(first) && inOutput.Contains(node))
            {
                inOutput.Add(first);
            }
        }

        Steps = [.. uses.Select(use => Place(use.Node, use.Rule, use.Second, guards[use.Node], inOutput))];
        Result = places[root];
    }

    public IReadOnlyList<JetStep> Steps { get; }

    public JetPlace Result { get; }

    /// <summary>How many jets of scratch space it needs.</summary>
    public int Slots { get; private set; }

    /// <summary>The values that the calls read, once for each mention.</summary>
    public IEnumerable<Node> Scalars => Steps.SelectMany(step => step.Calls).Select(call => call.Scalar).OfType<Node>();

    private JetStep Place(Node node, JetRule rule, Node? secondNode, Node guard, HashSet<Node> inOutput)
    {
        bool inPlace = rule.WorksInPlace && overwritten.Contains(rule.Inputs[0]);
        places[node] = inPlace ? places[rule.Inputs[0]] : Allocate(node.Degree, inOutput.Contains(node));
        JetPlace? second = rule.WritesTwo
            ? Allocate(node.Degree, secondNode is not null && inOutput.Contains(secondNode))
            : null;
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

    private JetPlace Allocate(int degree, bool isOutput) =>
        new(
            ids++,
            isOutput ? JetPlace.Output : free.Count > 0 ? free.Pop() : Slots++,
            degree < Node.Unbounded ? degree + 1 : int.MaxValue);
}
