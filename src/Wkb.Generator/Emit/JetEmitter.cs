using System.Globalization;
using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Generator.Emit;

/// <summary>Writes CoefficientJet or DampingJet: one call of a recurrence per node, in as few jets of scratch as it can.</summary>
internal sealed class JetEmitter
{
    /// <summary>The slot that stands for the caller's own span.</summary>
    private const int Output = -1;

    private readonly Graph graph;
    private readonly Node root;
    private readonly JetRules rules;
    private readonly Guards guards;
    private readonly List<Step> steps = [];
    private readonly Dictionary<Node, int> readers = [];

    /// <summary>The node that each one is overwritten by, if any.</summary>
    private readonly Dictionary<Node, Node> heirs = [];

    private readonly Dictionary<Node, (string Name, int Slot)> places = [];
    private readonly Stack<int> free = [];
    private int slots, names;

    private JetEmitter(Graph graph, KernelFields fields, Node root)
    {
        (this.graph, this.root, rules) = (graph, root, new(graph, fields, root));
        List<Node> nodes = InOrder();
        guards = new(graph, [root], node => rules[node].Inputs, order: nodes);
        HashSet<Node> needed = [.. nodes], done = [];
        foreach (Node node in nodes.Where(done.Add))
        {
            JetRule rule = rules[node];
            Node?[] spares = [.. (rule.Spares ?? []).Select(spare => spare is not null && needed.Contains(spare) && guards[spare] == guards[node] && done.Add(spare) ? spare : null)];
            steps.Add(new(node, rule, spares));
            Array.ForEach(rule.Inputs, input => readers[input] = readers.TryGetValue(input, out int count) ? count + 1 : 1);
        }

        foreach ((Node node, JetRule rule, _) in steps.Where(step => step.Rule.InPlace is not null))
        {
            if (readers[rule.Inputs[0]] == 1 && rule.Inputs[0].Degree == node.Degree)
            {
                heirs.Add(rule.Inputs[0], node);
            }
        }
    }

    /// <summary>Writes the method, and returns how many jets of scratch it needs.</summary>
    public static int Write(CodeWriter writer, Graph graph, GenericDialect dialect, KernelFields fields, string name, Node root)
    {
        writer.Gap();
        writer.Open($"public readonly int {name}<T>(T x, T unit, global::System.Span<T> jet, global::System.Span<T> work) {GenericDialect.Constraint}");
        JetEmitter emitter = new(graph, fields, root);
        emitter.WriteBody(writer, new(writer, dialect));
        writer.Close();
        return emitter.slots;
    }

    /// <summary>Inputs before their readers, depth first so that few jets are alive at once. Ids will not do: a rule may make new nodes.</summary>
    private List<Node> InOrder()
    {
        List<Node> nodes = [];
        HashSet<Node> seen = [];
        Stack<(Node Node, bool Ready)> pending = new([(root, false)]);
        while (pending.Count > 0)
        {
            (Node node, bool ready) = pending.Pop();
            if (ready)
            {
                nodes.Add(node);
            }
            else if (seen.Add(node))
            {
                pending.Push((node, true));
                Array.ForEach([.. Enumerable.Reverse(rules[node].Inputs)], input => pending.Push((input, false)));
            }
        }

        return nodes;
    }

    private void WriteBody(CodeWriter writer, StraightLine scalars)
    {
        scalars.Compute(graph, steps.SelectMany(step => step.Rule.Scalars ?? []), guarded: true);

        // The result is written straight into the caller's span, and so is whatever it overwrites.
        HashSet<Node> lineage = [root];
        foreach (Step step in Enumerable.Reverse(steps).Where(step => lineage.Contains(step.Node) && step.Rule.InPlace is not null && heirs.ContainsKey(step.Rule.Inputs[0])))
        {
            lineage.Add(step.Rule.Inputs[0]);
        }

        foreach ((Node node, JetRule rule, Node?[] spares) in steps)
        {
            bool inPlace = rule.InPlace is not null && heirs.ContainsKey(rule.Inputs[0]);
            places[node] = inPlace ? places[rule.Inputs[0]] : Allocate(writer, node.Degree, lineage.Contains(node));
            List<(string Name, int Slot)> extra = [.. spares.Select(spare => spare is null ? Allocate(writer, node.Degree, isOutput: false) : places[spare] = Allocate(writer, node.Degree, lineage.Contains(spare)))];
            object[] arguments = [places[node].Name, .. extra.Select(place => place.Name), .. rule.Inputs.Select(input => places[input].Name), .. (rule.Scalars ?? []).Select(scalar => scalars[scalar].At(scalar.IsCondition ? Precedence.Or : Precedence.Conditional))];
            bool guarded = guards[node] != graph.True;
            if (guarded)
            {
                writer.Open($"if ({scalars[guards[node]]})");
            }

            foreach (string statement in (inPlace ? rule.InPlace : null) ?? rule.Statements)
            {
                writer.Line((statement[0] == '.' ? GenericDialect.Jet : "") + string.Format(CultureInfo.InvariantCulture, statement, arguments));
            }

            if (guarded)
            {
                writer.Close();
            }

            IEnumerable<int> dead = rule.Inputs.Where(input => --readers[input] == 0 && !heirs.ContainsKey(input)).Select(input => places[input].Slot);
            foreach (int slot in dead.Concat(extra.Where((_, i) => spares[i] is null).Select(place => place.Slot)))
            {
                free.Push(slot);
            }
        }

        writer.Line($"return {places[root].Name}.Length;");
    }

    private (string Name, int Slot) Allocate(CodeWriter writer, int degree, bool isOutput)
    {
        if (isOutput && degree >= Node.Unbounded)
        {
            return ("jet", Output);
        }

        int slot = isOutput ? Output : free.Count > 0 ? free.Pop() : slots++;
        string name = "j" + names++, length = degree < Node.Unbounded ? $", {degree + 1}" : "";
        writer.Line($"global::System.Span<T> {name} = {GenericDialect.Jet}.Slot({(isOutput ? "jet, 0" : $"work, {slot}")}, jet.Length{length});");
        return (name, slot);
    }

    /// <summary>One rule to apply, with the nodes that it computes on the side.</summary>
    private sealed record Step(Node Node, JetRule Rule, Node?[] Spares);
}
