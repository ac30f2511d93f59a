using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Interpreter;

/// <summary>
/// An equation's routines for one outcome of its comparisons. Each is made when it is first needed. Threads may race
/// to do so, and make the same. Floors are inputs, so all periods of a superlattice share their routines.
/// </summary>
/// <param name="set">The pieces to which it belongs.</param>
/// <param name="outcomes">As <see cref="Decisions"/> returns them.</param>
/// <param name="shared">
/// The same piece without values for the parameters, whose operations all bindings share. That one has null.
/// </param>
internal sealed class Piece(PieceSet set, string outcomes, Piece? shared)
{
    private Routine?[]? _oddTerms, _switches, _deltas, _derivatives;
    private bool[]? _active;

    public string Outcomes => outcomes;

    public Routine Coefficient => field ??= Bound(shared?.Coefficient) ?? Build(Form.Coefficient);

    public Routine Damping => field ??= Bound(shared?.Damping) ?? Build(Form.Damping);

    public Routine DampedValues => field ??= Bound(shared?.DampedValues) ?? Build(Form.Coefficient, Form.Damping);

    public Routine Potential => field ??= Bound(shared?.Potential) ?? Build(Form.Potential);

    public Routine EnergyFactor => field ??= Bound(shared?.EnergyFactor) ?? Build(Form.EnergyFactor);

    /// <summary>The factor, and then the exponent.</summary>
    public Routine Stiffness => field ??= Bound(shared?.Stiffness) ?? Build(Form.Stiffness, Form.StiffnessExponent);

    public Routine EvenTerms => field ??= Bound(shared?.EvenTerms) ?? Build(Equation.EvenTerms);

    public JetRoutine CoefficientJet => field ??= Bound(shared?.CoefficientJet) ?? Build(Equation.CoefficientJet);

    public JetRoutine DampedJets => field ??= Bound(shared?.DampedJets) ?? Build(Equation.DampedJets);

    public JetRoutine EnergyFactorJet => field ??= Bound(shared?.EnergyFactorJet) ?? Build(Equation.EnergyFactorJet);

    private ExpandedEquation Equation => set.Equation;

    private StandardForm Form => Equation.Form;

    private bool[] Active => _active ??= shared?.Active ?? FindActive();

    public Routine OddTerm(int order)
    {
        _oddTerms ??= new Routine?[Equation.OddTerms.Length];
        return _oddTerms[order / 2] ??= Bound(shared?.OddTerm(order)) ?? Build(Equation.OddTerms[order / 2]);
    }

    public Routine DeltaStrength(int index)
    {
        _deltas ??= new Routine?[Form.Deltas.Count];
        return _deltas[index] ??= Bound(shared?.DeltaStrength(index)) ?? Build(Form.Deltas[index].Strength);
    }

    public Routine Derivatives(int part)
    {
        _derivatives ??= new Routine?[Equation.Derivatives.Parts.Length];
        return _derivatives[part] ??= Bound(shared?.Derivatives(part))
            ?? Build(Equation.Derivatives.Parts[part].Results);
    }

    public bool IsSwitchActive(int index) => Active[index];

    /// <summary>The value, and then the slope.</summary>
    public Routine Switch(int index) => set.Switches[index] ?? _switches?[index] ?? MakeSwitch(index);

    private Branches Branches() => new(Equation.Decisions, outcomes);

    private Routine Build(params IReadOnlyList<Node> results) => RoutineBuilder.Build(Branches(), results);

    private JetRoutine Build(JetPlan plan) => new(plan, Branches());

    private Routine? Bound(Routine? routine) => routine?.For(set.Binding!);

    private JetRoutine? Bound(JetRoutine? routine) => routine?.For(set.Binding!);

    private bool[] FindActive()
    {
        Branches branches = Branches();
        return [.. Equation.Switches.Select(entry => branches.Holds(entry.Active))];
    }

    private Routine MakeSwitch(int index)
    {
        Routine routine =
            Bound(shared?.Switch(index)) ?? Build(Equation.Switches[index].Value, Equation.Switches[index].Slope);
        Routine?[] home = routine.DependsOnPiece ? _switches ??= new Routine?[Equation.Switches.Count] : set.Switches;
        return home[index] = routine;
    }
}
