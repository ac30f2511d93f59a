namespace Wkb.Native;

/// <summary><c>wkb_formulas</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Formulas
{
    public byte* Formula;
    public byte* Variable;
    public byte* Damping;
    public byte* Mass;
    public byte* Stiffness;
    public byte* Weight;
    public byte* Energy;
}

/// <summary><c>wkb_parameter</c>: a function if it has one, and else a number.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Parameter
{
    public byte* Name;
    public double Value;
    public ulong Function;
}

/// <summary><see cref="WkbModel"/>, and the potentials and coefficients that it makes.</summary>
internal static unsafe class Models
{
    [UnmanagedCallersOnly(EntryPoint = "wkb_model_new")]
    public static Status New(Formulas* formulas, ulong* result) => Entry.Make(result, () =>
    {
        Formulas texts = Memory.One(formulas);
        return new WkbModel(Memory.Text(texts.Formula, "formula"))
        {
            Variable = Memory.OptionalText(texts.Variable) ?? "x",
            Damping = Memory.OptionalText(texts.Damping),
            Mass = Memory.OptionalText(texts.Mass),
            Stiffness = Memory.OptionalText(texts.Stiffness),
            Weight = Memory.OptionalText(texts.Weight),
            Energy = Memory.OptionalText(texts.Energy),
        };
    });

    [UnmanagedCallersOnly(EntryPoint = "wkb_model_potential")]
    public static Status Potential(ulong model, Parameter* parameters, nuint count, ulong* result) =>
        Entry.Make(result, () => Bind(Memory.In(parameters, count), Handles.Get<WkbModel>(model).Potential));

    [UnmanagedCallersOnly(EntryPoint = "wkb_model_coefficient")]
    public static Status Coefficient(ulong model, Parameter* parameters, nuint count, ulong* result) =>
        Entry.Make(result, () => Bind(Memory.In(parameters, count), Handles.Get<WkbModel>(model).Coefficient));

    [UnmanagedCallersOnly(EntryPoint = "wkb_potential_check")]
    public static Status Check(ulong potential) => Entry.Run(() =>
    {
        if (WkbFormula.Warnings(Handles.Get<IWkbPotential>(potential)) is [var first, ..])
        {
            throw first;
        }
    });

    [UnmanagedCallersOnly(EntryPoint = "wkb_potential_at_energy")]
    public static Status AtEnergy(ulong potential, double energy, ulong* result) =>
        Entry.Make(result, () => Handles.Get<IWkbPotential>(potential).AtEnergy(energy));

    private static object Bind(
        ReadOnlySpan<Parameter> parameters,
        Func<Dictionary<string, double>, Dictionary<string, WkbFunction>, object> bind)
    {
        Dictionary<string, double> numbers = [];
        Dictionary<string, WkbFunction> functions = [];
        foreach (Parameter parameter in parameters)
        {
            string name = Memory.Text(parameter.Name, nameof(parameters));
            bool isNew = parameter.Function == 0
                ? numbers.TryAdd(name, parameter.Value)
                : functions.TryAdd(name, Handles.Get<WkbFunction>(parameter.Function, nameof(parameters)));
            if (!isNew)
            {
                throw new ArgumentException($"'{name}' is given twice.", nameof(parameters));
            }
        }

        return bind(numbers, functions);
    }
}
