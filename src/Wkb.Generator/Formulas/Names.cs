namespace Wkb.Generator.Formulas;

/// <summary>
/// The names that a formula may use besides the built-in ones: its variable, the type's members, its definitions.
/// </summary>
internal sealed class Names
{
    private readonly HashSet<string> declared = [];
    private readonly Dictionary<string, string> lookAlikes = [];
    private readonly Dictionary<string, string> objections = [];

    /// <param name="variable">The variable.</param>
    /// <param name="members">Each member's name, and why a formula cannot use it, if so.</param>
    public Names(string variable, IEnumerable<(string Name, string? Objection)> members)
    {
        Variable = variable;
        Declare(variable);
        foreach ((string name, string? objection) in members.Where(member => member.Name != variable))
        {
            Declare(name);
            if (objection is not null)
            {
                objections[name] = objection;
            }
        }
    }

    public string Variable { get; }

    /// <summary>
    /// The type's methods. They hide nothing, and serve only to explain why a call of one is refused.
    /// </summary>
    public IEnumerable<string> Methods { get; init; } = [];

    /// <summary>The members that are functions, and that nothing hides.</summary>
    public HashSet<string> Functions { get; } = [];

    /// <summary>The variable, and then the others in a fixed order.</summary>
    public IEnumerable<string> All =>
        declared.OrderBy(name => name != Variable).ThenBy(name => name, StringComparer.Ordinal);

    /// <summary>Adds a name. One that a definition brings hides a member.</summary>
    public void Declare(string name)
    {
        declared.Add(name);
        objections.Remove(name);
        Functions.Remove(name);
        string folded = Characters.Fold(name);
        if (!lookAlikes.TryGetValue(folded, out string? rival)
            || (rival != Variable && string.CompareOrdinal(name, rival) < 0))
        {
            lookAlikes[folded] = name;
        }
    }

    /// <summary>The declared name that is spelled so, or looks the same.</summary>
    public string? Find(string name) =>
        declared.Contains(name) ? name
        : name.Any(c => c >= 128) && lookAlikes.TryGetValue(Characters.Fold(name), out string? alike) ? alike
        : null;

    public string? ObjectionTo(string name) => objections.TryGetValue(name, out string? objection) ? objection : null;
}
