using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Generator.Emit;

/// <summary>
/// Writes nodes as the statements of one method. A node used once goes inside its user, while the line stays short.
/// </summary>
internal sealed class StraightLine(CodeWriter writer, Dialect dialect)
{
    private const int LongestInlined = 100;

    private readonly Dictionary<Node, Code> codes = [];
    private readonly Dictionary<Node, int> uses = [];
    private int locals;

    /// <summary>
    /// The code for an output, a leaf, or a condition on the kernel's fields. A condition is declared when first asked
    /// for.
    /// </summary>
    public Code this[Node node]
    {
        get
        {
            if (!codes.ContainsKey(node.Computed))
            {
                foreach (Node part in Node.Reach(
                    [node.Computed],
                    next => codes.ContainsKey(next) ? [] : dialect.Operands(next)).Where(
                        part => !codes.ContainsKey(part)))
                {
                    Code code = dialect.Spell(part, [.. dialect.Operands(part).Select(operand => codes[operand])]);
                    codes.Add(part, part.Op is Op.And or Op.Or ? Declare(part, code.Text) : code);
                }
            }

            return codes[node.Computed];
        }
    }

    /// <summary>
    /// Computes the outputs from nothing. List an output once for each time that its code will be used.
    /// </summary>
    /// <param name="graph">The graph.</param>
    /// <param name="outputs">The nodes whose code will be asked for.</param>
    /// <param name="guarded">Whether conditions are already decided, so that branches not taken can be skipped.</param>
    public void Compute(Graph graph, IEnumerable<Node> outputs, bool guarded)
    {
        List<Node> roots = [.. outputs.Select(output => output.Computed)];
        Compute(
            [.. Node.Reach(roots, dialect.Operands).Where(node => !(guarded && node.IsCondition))],
            roots,
            guarded ? new Guards(graph, roots, dialect.Operands) : null,
            []);
    }

    /// <summary>
    /// Computes these nodes, in order. Their other operands are leaves, decided conditions, or in slots.
    /// </summary>
    /// <param name="nodes">The nodes.</param>
    /// <param name="outputs">Those that are stored, and those whose code will be asked for.</param>
    /// <param name="guards">Where each is needed, or null for everywhere.</param>
    /// <param name="slots">
    /// The nodes that are in memory. One of these nodes is stored at once, and any other is read at each use. Held in
    /// locals, they would outnumber the registers, and the JIT spills to a stack that is not aligned for vectors.
    /// </param>
    public void Compute(List<Node> nodes, IEnumerable<Node> outputs, Guards? guards, Dictionary<Node, string> slots)
    {
        Node? GuardOf(Node node) => guards is null || guards[node].Op == Op.True ? null : guards[node];

        foreach (Node node in nodes.SelectMany(dialect.Operands).Concat(outputs))
        {
            uses[node] = uses.TryGetValue(node, out int count) ? count + 1 : 1;
        }

        void Store(Node? node)
        {
            if (node is not null && slots.TryGetValue(node, out string? slot))
            {
                writer.Line($"{slot} = {codes[node]};");
            }
        }

        foreach (Node node in slots.Keys.Except(nodes))
        {
            codes.Add(node, new(slots[node]));
        }

        foreach (Node node in nodes.Where(node => !codes.ContainsKey(node) && dialect.Operands(node).Count > 0))
        {
            Code[] operands = [.. dialect.Operands(node).Select(operand => this[operand])];
            if (node.Partner is Node partner && dialect is GenericDialect)
            {
                bool both = nodes.Contains(partner);
                WritePair(
                    node,
                    both ? partner : null,
                    operands[0],
                    both && GuardOf(partner) != GuardOf(node) ? null : GuardOf(node));
                Store(node);
                Store(both ? partner : null);
                continue;
            }

            Code code = dialect.Spell(node, operands);
            bool inline = (uses[node] == 1 || (node.Op == Op.Not && operands[0].Precedence == Precedence.Primary))
                && code.Text.Length <= LongestInlined;
            codes.Add(
                node,
                inline
                    ? code
                    : Declare(
                        node,
                        GuardOf(node) is Node guard
                            ? $"{this[guard]} ? {code.At(Precedence.Or)} : default"
                            : code.Text));
            Store(node);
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
        string call = $"T.{(first.Op is Op.Sin or Op.Cos ? "SinCos" : "SinhCosh")}({argument}, "
            + $"{Result(oddFirst ? first : second)}, {Result(oddFirst ? second : first)});";
        writer.Line(guard is null ? call : $"if ({this[guard]}) {call}");
    }
}
