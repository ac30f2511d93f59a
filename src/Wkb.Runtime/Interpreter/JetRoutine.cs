using Wkb.CompilerServices;
using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Interpreter;

/// <summary>
/// A <see cref="JetPlan"/> on one piece: a routine for its scalars, and then its calls of <see cref="Jet"/>.
/// </summary>
internal sealed unsafe class JetRoutine
{
    private readonly Routine _scalars;
    private readonly Call[] _calls;
    private readonly (int First, int Last) _most;

    public JetRoutine(JetPlan plan, Branches branches)
    {
        List<(JetStep Step, JetCall Call)> calls =
        [
            .. from step in plan.Steps
               where branches.Holds(step.Guard)
               from call in step.Calls
               select (step, call.Recurrence == Recurrence.Choose ? Chosen(call, branches) : call),
        ];
        Node[] scalars = [.. calls.Select(entry => entry.Call.Scalar).OfType<Node>().Distinct()];
        _scalars = RoutineBuilder.Build(branches, scalars);
        Dictionary<Node, Operand> operands = scalars.Zip(_scalars.Results).ToDictionary();
        _calls = [.. calls.Select(entry => CallFor(entry.Step, entry.Call, operands, branches.Decisions))];
        _most = (plan.Results[0].Most, plan.Results[^1].Most);
    }

    private JetRoutine(JetRoutine shared, Binding binding) =>
        (_scalars, _calls, _most) = (shared._scalars.For(binding), shared._calls, shared._most);

    /// <summary>The same calls, for some values of the parameters.</summary>
    public JetRoutine For(Binding binding) => new(this, binding);

    /// <summary>As <see cref="IKernel.DampedJets"/>. A plan of one formula needs no second span.</summary>
    [MethodImpl(NoInlining)]
    public (int First, int Second) Run<T>(
        T* x, T* unit, in KernelState state, Span<T> jet, Span<T> second, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        var spans = new Spans<T> { Jet = jet, Second = second, Work = work };
        Unsafe.SkipInit(out Registers room);
        _scalars.Run(ref room, x, unit, state, out Frame<T, OnePoint> scalars);
        foreach (ref readonly Call call in _calls.AsSpan())
        {
            if (call.Recurrence == Recurrence.Set)
            {
                Jet.Set(call.W.In(spans), call.Index, *scalars[call.Scalar]);
            }
            else if (call.Recurrence <= Recurrence.Divide)
            {
                Arithmetic(call, *scalars[call.Scalar], spans);
            }
            else
            {
                Function(call, *scalars[call.Scalar], spans, state);
            }
        }

        GC.KeepAlive(_scalars);
        return (Math.Min(jet.Length, _most.First), Math.Min(jet.Length, _most.Last));
    }

    private static JetCall Chosen(JetCall choice, Branches branches) =>
        new(Recurrence.Copy, [choice.Operands[branches.Holds(choice.Scalar!) ? 0 : 1]]);

    private static Call CallFor(JetStep step, JetCall call, Dictionary<Node, Operand> operands, Decisions decisions)
    {
        (JetPlace first, JetPlace? second) = step.Written(call);
        Place Input(int index) => new(index < call.Operands.Length ? step.Inputs[call.Operands[index]] : first);

        Node? exponent = call.Recurrence is Recurrence.Power or Recurrence.PowerOfBounded ? call.Scalar : null;
        return new(call.Recurrence, new(first), new(second ?? first), Input(0), Input(1), Input(2))
        {
            Function = call.Function,
            Index = call.Index,
            Scalar = call.Scalar is null ? default : operands[call.Scalar],
            Known = exponent is { IsConstant: true, Value.IsDouble: true } ? exponent.Value.ToDouble() : double.NaN,
            Whole = exponent is null ? null : decisions.PlaceOfWhole(exponent),
            Applied = call.Applied is Node applied
                ? (decisions.PlaceOf(applied.B.Parameter), decisions.NumberOf(applied.B), (int)applied.Value.Numerator)
                : default,
        };
    }

    [MethodImpl(NoInlining)]
    private static void Arithmetic<T>(in Call call, in T s, in Spans<T> spans)
        where T : unmanaged, IKernelNumber<T>
    {
        Span<T> w = call.W.In(spans), u = call.U.In(spans);
        switch (call.Recurrence)
        {
            case Recurrence.Copy:
                Jet.Copy(u, w);
                break;
            case Recurrence.AddScalar:
                w[0] += s;
                break;
            case Recurrence.SubtractScalar:
                w[0] -= s;
                break;
            case Recurrence.AddScaled:
                Jet.AddScaled(s, u, w);
                break;
            case Recurrence.Scale:
                Jet.Scale(s, u, w);
                break;
            case Recurrence.Differentiate:
                Jet.Differentiate(s, u, w);
                break;
            case Recurrence.Square:
                Jet.Square(u, w);
                break;
            case Recurrence.Multiply:
                Jet.Multiply(call.V.In(spans), u, w);
                break;
            default:
                Jet.Divide(u, call.V.In(spans), w);
                break;
        }
    }

    [MethodImpl(NoInlining)]
    private static void Function<T>(in Call call, in T s, in Spans<T> spans, in KernelState state)
        where T : unmanaged, IKernelNumber<T>
    {
        Span<T> w = call.W.In(spans), second = call.Second.In(spans);
        Span<T> u = call.U.In(spans), v = call.V.In(spans);
        switch (call.Recurrence)
        {
            case Recurrence.Sqrt:
                Jet.Sqrt(u, w);
                break;
            case Recurrence.Exp:
                Jet.Exp(u, w);
                break;
            case Recurrence.Pow:
                Jet.Exp(T.Pow(v[0], call.Third.In(spans)[0]), u, w);
                break;
            case Recurrence.Power:
                Jet.Power(u, s, call.Exponent(state), w);
                break;
            case Recurrence.Cbrt:
                Jet.Power(T.Cbrt(u[0]), u, s, w);
                break;
            case Recurrence.SinCos:
                Jet.SinCos(u, w, second);
                break;
            case Recurrence.SinhCosh:
                Jet.SinhCosh(u, w, second);
                break;
            case Recurrence.Tan:
                Jet.Tan(u, w, second);
                break;
            case Recurrence.Tanh:
                Jet.Tanh(u, w, second);
                break;
            case Recurrence.Logistic:
                Jet.Logistic(u, w, second);
                break;
            case Recurrence.PowerOfBounded:
                Jet.PowerOfBounded(Operators<T>.Call(call.Function, u[0]), u, s, call.Exponent(state), v, w, second);
                break;
            case Recurrence.Sech:
                Jet.Sech(u, v, w, second);
                break;
            case Recurrence.Apply:
                (int function, int piece, int order) = call.Applied;
                Functions.Jet<T>(state.Binding.Functions[function]!, state.Floors[piece], order, u, w);
                break;
            case Recurrence.Inverse:
                Jet.Inverse(Operators<T>.Call(call.Function, u[0]), u, v, w);
                break;
            default:
                Jet.Integral(Operators<T>.Call(call.Function, u[0]), u, v, w);
                break;
        }
    }

    /// <summary>A <see cref="JetPlace"/>, held by value.</summary>
    private readonly record struct Place(int Slot, int Most)
    {
        public Place(JetPlace place)
            : this(place.Slot, place.Most)
        {
        }

        [MethodImpl(AggressiveInlining)]
        public Span<T> In<T>(scoped in Spans<T> spans) => Slot >= 0
            ? Jet.Slot(spans.Work, Slot, spans.Jet.Length, Most)
            : Jet.Slot(Slot == JetPlace.Output ? spans.Jet : spans.Second, 0, spans.Jet.Length, Most);
    }

    /// <summary>The caller's memory.</summary>
    private ref struct Spans<T>
    {
        public Span<T> Jet, Second, Work;
    }

    /// <summary>
    /// A <see cref="JetCall"/> with its places found. Those that it lacks repeat <paramref name="W"/>.
    /// </summary>
    private readonly record struct Call(Recurrence Recurrence, Place W, Place Second, Place U, Place V, Place Third)
    {
        public Op Function { get; init; }

        public int Index { get; init; }

        /// <summary>An operand of the scalars' routine.</summary>
        public Operand Scalar { get; init; }

        /// <summary>An exponent that is a constant and a double, or else NaN.</summary>
        public double Known { get; init; }

        /// <summary>See <see cref="Operation.Whole"/>.</summary>
        public int? Whole { get; init; }

        /// <summary>
        /// The place of a function, that of its piece among the floors, and the order of its derivative.
        /// </summary>
        public (int Function, int Piece, int Order) Applied { get; init; }

        public double Exponent(in KernelState state) => Whole is int place ? state.Binding.Numbers[place] : Known;
    }
}
