namespace Wkb.Interpreter;

/// <summary>
/// An equation's routines for one outcome of its comparisons. Each is built when it is first needed. Threads may race
/// to do so, and build the same. Floors are inputs, so all periods of a superlattice share their routines.
/// </summary>
internal sealed class Piece(ExpandedEquation equation, string outcomes)
{
    private Routine?[]? _oddTerms, _switches;
    private bool[]? _active;

    /// <summary>As <see cref="Decisions.At"/> returns them.</summary>
    public string Outcomes => outcomes;

    public Routine Coefficient => field ??= RoutineBuilder.Build(Branches(), equation.Form.Coefficient);

    public Routine Damping => field ??= RoutineBuilder.Build(Branches(), equation.Form.Damping);

    public Routine DampedValues =>
        field ??= RoutineBuilder.Build(Branches(), equation.Form.Coefficient, equation.Form.Damping);

    public Routine Potential => field ??= RoutineBuilder.Build(Branches(), equation.Form.Potential);

    public Routine EnergyFactor => field ??= RoutineBuilder.Build(Branches(), equation.Form.EnergyFactor);

    /// <summary>The factor, and then the exponent.</summary>
    public Routine Stiffness =>
        field ??= RoutineBuilder.Build(Branches(), equation.Form.Stiffness, equation.Form.StiffnessExponent);

    public Routine EvenTerms => field ??= RoutineBuilder.Build(Branches(), equation.EvenTerms);

    public JetRoutine CoefficientJet => field ??= new(equation.CoefficientJet, Branches());

    public JetRoutine DampedJets => field ??= new(equation.DampedJets, Branches());

    public JetRoutine EnergyFactorJet => field ??= new(equation.EnergyFactorJet, Branches());

    public Routine OddTerm(int order)
    {
        _oddTerms ??= new Routine?[equation.OddTerms.Length];
        return _oddTerms[order / 2] ??= RoutineBuilder.Build(Branches(), equation.OddTerms[order / 2]);
    }

    public bool IsSwitchActive(int index) => (_active ??= FindActive())[index];

    /// <summary>The value, and then the slope.</summary>
    public Routine Switch(int index) => equation.SharedSwitches[index] ?? _switches?[index] ?? BuildSwitch(index);

    private Branches Branches() => new(equation.Decisions, outcomes);

    private bool[] FindActive()
    {
        Branches branches = Branches();
        return [.. equation.Switches.Select(entry => branches.Holds(entry.Active))];
    }

    private Routine BuildSwitch(int index)
    {
        Routine routine =
            RoutineBuilder.Build(Branches(), equation.Switches[index].Value, equation.Switches[index].Slope);
        Routine?[] home = routine.DependsOnPiece
            ? _switches ??= new Routine?[equation.Switches.Count]
            : equation.SharedSwitches;
        return home[index] = routine;
    }
}
