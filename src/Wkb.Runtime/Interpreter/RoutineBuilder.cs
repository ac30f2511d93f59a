using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Interpreter;

/// <summary>
/// Turns nodes into a <see cref="Routine"/> for one piece. Branches not taken are left out, and what depends on no
/// input goes into the prelude. It only reads the graph, so any thread may do it.
/// </summary>
internal sealed class RoutineBuilder
{
    private readonly Branches _branches;
    private readonly Dictionary<Node, Value> _values = [];
    private readonly List<Literal> _literals = [];
    private readonly List<Operation> _prelude = [], _operations = [];
    private readonly Stack<int> _free = [];
    private int _registerCount = Registers.FirstFree, _constantCount;
    private Node? _onlyResult;

    /// <summary>What the last of the operations computes.</summary>
    private Value? _last;

    private RoutineBuilder(Branches branches) => _branches = branches;

    /// <summary>A routine with one stage for each result.</summary>
    public static Routine Build(Branches branches, params IReadOnlyList<Node> results) =>
        new RoutineBuilder(branches).Build([.. results.Select(branches.Taken)]);

    /// <summary>A bound on the registers of any piece's routine: one for each node, and one for each partner.</summary>
    public static int MostRegisters(IEnumerable<Node> results) => Registers.FirstFree + Node
        .Reach(results.Select(result => result.Computed), Fusion.Operands)
        .Sum(node => node.Partner is null ? 1 : 2);

    private static bool IsSquare(Node node) => node.Op == Op.Multiply && node.A.Computed == node.B.Computed;

    private static Instruction InstructionFor(Node node)
    {
        if (Fusion.Of(node) is Fusion fusion)
        {
            bool isSquare = IsSquare(fusion.Product);
            return fusion.NegatesProduct ? (isSquare ? Instruction.MinusSquare : Instruction.MinusProduct)
                : fusion.NegatesOther ? (isSquare ? Instruction.SquareMinus : Instruction.ProductMinus)
                : (isSquare ? Instruction.SquarePlus : Instruction.ProductPlus);
        }

        return node.Op switch
        {
            Op.Add => Instruction.Add,
            Op.Subtract => Instruction.Subtract,
            Op.Multiply => IsSquare(node) ? Instruction.Square : Instruction.Multiply,
            Op.Divide => Instruction.Divide,
            Op.Negate => Instruction.Negate,
            Op.Floor => Instruction.Floor,
            Op.Apply => Instruction.Apply,
            _ => Instruction.Call,
        };
    }

    private Routine Build(Node[] results)
    {
        _onlyResult = results is [Node only] ? only : null;
        List<Value>[] stages = [.. results.Select(Collect)];
        List<int> starts = [0];
        foreach (List<Value> stage in stages)
        {
            stage.ForEach(Place);
            starts.Add(_operations.Count);
        }

        return new(new([.. _literals], [.. _prelude], _constantCount), [.. _operations])
        {
            RegisterCount = _registerCount,
            Results = [.. results.Select(result => _values[result].Operand)],
            Stages = [.. starts],
            DependsOnPiece = _branches.DependOnPiece,
            NeedsBinding = _literals.Any(literal => literal.Source is not null)
                || _prelude.Any(operation => operation.Instruction == Instruction.Apply),
        };
    }

    /// <summary>
    /// The values that a stage adds, operands first and an addend last of those. It counts their readers.
    /// </summary>
    private List<Value> Collect(Node result, int stage)
    {
        List<Value> added = [];
        IEnumerable<Node> Needs(Node node) => _values.ContainsKey(node) ? [] : Operands(node);
        foreach (Node node in Node.DepthFirst(result, Needs).Where(node => !_values.ContainsKey(node)))
        {
            Value? partner = node.Partner is null ? null : _values.GetValueOrDefault(node.Partner);
            Value value = new(node, partner?.Stage ?? stage, [.. Operands(node).Select(operand => _values[operand])]);
            _values.Add(node, value);
            if (partner is not null)
            {
                continue;
            }

            added.Add(value);
            foreach (Value operand in value.Operands)
            {
                operand.Readers++;
            }
        }

        foreach (Value operand in added.SelectMany(value => value.Operands).Where(operand => operand.Stage < stage))
        {
            operand.IsKept = true;
        }

        _values[result].IsKept = true;
        return added;
    }

    private IEnumerable<Node> Operands(Node node) =>
        Fusion.Operands(node).Skip(IsSquare(Fusion.Of(node)?.Product ?? node) ? 1 : 0).Select(_branches.Taken);

    private void Place(Value value)
    {
        Node node = value.Node;
        if (node.Op is Op.Variable or Op.Input)
        {
            value.IsKept = true;
            value.Operand = node.Op == Op.Variable
                ? new(0, Space.Variable)
                : new(node.Text == Inputs.Energy ? Registers.Energy : Registers.Scale);
        }
        else if (value.IsConstant && value.Operands.Length == 0)
        {
            _literals.Add(LiteralFor(node, Allocate(value).Index));
        }
        else if (value.IsConstant)
        {
            _prelude.Add(OperationFor(value));
        }
        else
        {
            _operations.Add(Chained(OperationFor(value), value));
            _last = value;
        }
    }

    /// <summary>Marks a sum of products that goes on from the operation before, in the same stage.</summary>
    private Operation Chained(Operation operation, Value value)
    {
        if (operation.Instruction != Instruction.ProductPlus
            || value.Operands[2] != _last
            || _last.Stage != value.Stage
            || !_operations[^1].IsProduct)
        {
            return operation;
        }

        bool onlyReader = _last is { Readers: 0, IsKept: false } && value.Operands.Count(other => other == _last) == 1;
        _operations[^1] = _operations[^1] with { IsPartialSum = onlyReader };
        return operation with { AddsToLast = true };
    }

    private Literal LiteralFor(Node node, int place)
    {
        if (node.IsConstant)
        {
            (double high, double low) = node.Value.ToDoubleDouble();
            return new(place, high, low);
        }

        return node.Op switch
        {
            Op.ImaginaryUnit => new(place, 0, 1, IsComplex: true),
            Op.Parameter => new(place, 0) { Source = _branches.Decisions.PlaceOf(node.Parameter) },
            _ => new(place, 0) { Source = _branches.Decisions.PlaceOf(node) },
        };
    }

    private Operation OperationFor(Value value)
    {
        Operand Read(int index) => index < value.Operands.Length ? value.Operands[index].Operand : default;

        foreach (Value operand in value.Operands)
        {
            operand.Readers--;
            Release(operand);
        }

        Node node = value.Node;
        Operation operation = new(Allocate(value), Read(0), Read(1), Read(2), InstructionFor(node))
        {
            Function = node.Op,
            Whole = node.Op == Op.Pow ? _branches.Decisions.PlaceOfWhole(node.B) : null,
        };
        if (node.Op == Op.Apply)
        {
            return operation with
            {
                B = new(_branches.Decisions.NumberOf(node.B)),
                C = new(_branches.Decisions.PlaceOf(node.B.Parameter)),
                Order = (byte)node.Value.Numerator,
            };
        }

        if (node.Partner is not Node other)
        {
            return node.Op == Op.Floor ? operation with { B = new(_branches.Decisions.NumberOf(node)) } : operation;
        }

        Value partner = _values.GetValueOrDefault(other) ?? new(other, value.Stage, value.Operands);
        Operand second = Allocate(partner);
        Release(partner);
        return node.Op is Op.Sin or Op.Sinh
            ? operation with { C = second }
            : operation with { Function = other.Op, Result = second, C = operation.Result };
    }

    /// <summary>A kept value gets a register that no other has had, so that an earlier stage may run again.</summary>
    private Operand Allocate(Value value)
    {
        value.Operand = value.IsConstant ? new(_constantCount++, Space.Constants)
            : value.Node == _onlyResult ? new(0, Space.Output)
            : new(!value.IsKept && _free.Count > 0 ? _free.Pop() : _registerCount++);
        return value.Operand;
    }

    private void Release(Value value)
    {
        if (value is { Readers: 0, IsKept: false, IsConstant: false })
        {
            _free.Push(value.Operand.Index);
        }
    }

    /// <summary>A node on its way into the routine.</summary>
    private sealed class Value(Node node, int stage, Value[] operands)
    {
        public Node Node { get; } = node;

        public int Stage => stage;

        public Value[] Operands { get; } = operands;

        public bool IsConstant { get; } = operands.Length == 0
            ? !node.Varies && node.Op != Op.Input
            : operands.All(operand => operand.IsConstant) && !(node.Op == Op.Apply && node.Varies);

        /// <summary>How many operations have yet to read it.</summary>
        public int Readers { get; set; }

        /// <summary>Whether it is a result, an input, or read by a later stage.</summary>
        public bool IsKept { get; set; }

        public Operand Operand { get; set; }
    }
}
