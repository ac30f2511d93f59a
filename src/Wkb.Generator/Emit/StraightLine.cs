using Wkb.Generator.Algebra;

namespace Wkb.Generator.Emit;

/// <summary>Writes nodes as the statements of one method. A node used once goes inside its user, while the line stays short.</summary>
internal sealed class StraightLine(CodeWriter writer, Dialect dialect)
{
    private const int LongestInlined = 100;

    private readonly Dictionary<Node, Code> codes = [];
    private readonly Dictionary<Node, int> uses = [];
    private int locals;

    /// <summary>The code for an output, or for a leaf.</summary>
    public Code this[Node node] => codes.TryGetValue(node.Computed, out Code code) ? code : dialect.Spell(node.Computed, []);

    /// <summary>Takes a node's value from elsewhere, such as the work space.</summary>
    public void Load(Node node, string source) => codes.Add(node, Declare(node, source));

    /// <summary>Computes the outputs from nothing. List an output once for each time that its code will be used.</summary>
    public void Compute(Graph graph, IEnumerable<Node> outputs, bool guarded)
    {
        List<Node> roots = [.. outputs.Select(output => output.Computed)];
        Compute(Node.Reach(roots, dialect.Operands), roots, guarded ? new Guards(graph, roots, dialect.Operands) : null);
    }

    /// <summary>Computes these nodes, in order. Their other operands are leaves, conditions, or have been loaded.</summary>
    public void Compute(List<Node> nodes, IEnumerable<Node> outputs, Guards? guards)
    {
        Node? GuardOf(Node node) => guards is null || node.IsCondition || node.IsLeaf || guards[node].Op == Op.True ? null : guards[node];

        if (guards is not null)
        {
            // Conditions rest only on fields here, so they can all come first, where every guard can see them.
            IEnumerable<Node> conditions = nodes.Concat(nodes.SelectMany(dialect.Operands)).Where(node => node.IsCondition).Concat(nodes.Select(GuardOf).OfType<Node>());
            nodes = [.. Node.Reach(conditions, dialect.Operands), .. nodes.Where(node => !node.IsCondition)];
        }

        foreach (Node node in nodes.SelectMany(dialect.Operands).Concat(outputs).Concat(nodes.Select(GuardOf).OfType<Node>()))
        {
            uses[node] = uses.TryGetValue(node, out int count) ? count + 1 : 1;
        }

        foreach (Node node in nodes.Where(node => !codes.ContainsKey(node) && dialect.Operands(node).Count > 0))
        {
            Code[] operands = [.. dialect.Operands(node).Select(operand => this[operand])];
            if (node.Partner is Node partner && dialect is GenericDialect)
            {
                bool both = nodes.Contains(partner);
                WritePair(node, both ? partner : null, operands[0], both && GuardOf(partner) != GuardOf(node) ? null : GuardOf(node));
                continue;
            }

            Code code = dialect.Spell(node, operands);
            bool inline = (uses[node] == 1 || (node.Op == Op.Not && operands[0].Precedence == Precedence.Primary)) && code.Text.Length <= LongestInlined;
            codes.Add(node, inline ? code : Declare(node, GuardOf(node) is Node guard ? $"{this[guard].At(Precedence.Or)} ? {code.At(Precedence.Or)} : default" : code.Text));
        }
    }

    private Code Declare(Node node, string value)
    {
        string name = (node.IsCondition ? "c" : "v") + locals++;
        writer.Line($"{(node.IsCondition ? "bool" : dialect.TypeName)} {name} = {value};");
        return new(name);
    }

    /// <summary>Sine and cosine, or their hyperbolic kin, from one call.</summary>
    private void WritePair(Node first, Node? second, Code argument, Node? guard)
    {
        string Result(Node? node)
        {
            if (node is null)
            {
                return "out T _";
            }

            codes.Add(node, guard is null ? new("v" + locals++) : Declare(node, "default"));
            return (guard is null ? "out T " : "out ") + codes[node];
        }

        bool oddFirst = first.Op is Op.Sin or Op.Sinh;
        string call = $"T.{(first.Op is Op.Sin or Op.Cos ? "SinCos" : "SinhCosh")}({argument}, {Result(oddFirst ? first : second)}, {Result(oddFirst ? second : first)});";
        writer.Line(guard is null ? call : $"if ({this[guard]}) {call}");
    }
}
