using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Interpreter;

/// <summary>
/// The derivatives of an equation, which are taken when they are first asked for. One thread then adds to the graph,
/// while others read only nodes that are there already.
/// </summary>
internal sealed class LazyDerivatives(Equation equation, StandardForm form, Pieces pieces, bool isPotential)
{
    private readonly Lock _gate = new();
    private volatile ParameterDerivatives? _taken;

    public List<Parameter> Variables { get; } = ParameterDerivatives.VariablesOf(equation, withParameters: true);

    public ParameterDerivatives.Part[] Parts => (_taken ?? Take()).Parts;

    private ParameterDerivatives Take()
    {
        lock (_gate)
        {
            return _taken ??= new(equation, form, pieces, Variables, isPotential);
        }
    }
}
