namespace Wkb.Generator.Formulas;

/// <summary>The names that a formula may use besides the built-in ones: its variable and the type's members.</summary>
internal sealed class Names(string variable, IEnumerable<string> members)
{
    private readonly HashSet<string> declared = [variable, .. members];

    public string Variable => variable;

    /// <summary>The variable, and then the members in a fixed order.</summary>
    public IEnumerable<string> All => declared.OrderBy(name => name != variable).ThenBy(name => name, StringComparer.Ordinal);

    /// <summary>The declared name that is spelled so, or looks the same.</summary>
    public string? Find(string name)
    {
        if (declared.Contains(name))
        {
            return name;
        }

        string folded = Characters.Fold(name);
        return name.All(c => c < 128) ? null : All.FirstOrDefault(other => Characters.Fold(other) == folded);
    }
}
