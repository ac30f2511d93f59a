namespace Wkb.Tool.Input;

/// <summary>Keeps one model for each set of texts, so that the jobs of a sweep only bind new values.</summary>
internal sealed class Models
{
    private readonly Dictionary<string, WkbModel> _known = [];

    /// <summary>The first model that had the texts of this one.</summary>
    public WkbModel Like(WkbModel model)
    {
        string key = string.Join('\0', Formulas.Roles(model).Select(role => $"{role.Text?.Length} {role.Text}"));
        _known.TryAdd(key, model);
        return _known[key];
    }
}
