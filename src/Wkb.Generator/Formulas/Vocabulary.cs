namespace Wkb.Generator.Formulas;

/// <summary>
/// The functions of the language. Those from <see cref="Erf"/> on give way to a member of their name.
/// </summary>
internal enum Function
{
    Exp,
    Log,
    Log10,
    Log2,
    Sqrt,
    Cbrt,
    Pow,
    Sin,
    Cos,
    Tan,
    Cot,
    Sec,
    Csc,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Coth,
    Sech,
    Csch,
    Abs,
    Min,
    Max,
    If,
    Erf,
    Erfc,
    Asinh,
    Acosh,
    Atanh,
    Expm1,
    Log1p,
    Sign,
    Step,
    Heaviside,
    Floor,
    Ceil,
    Mod,
    Delta,
}

internal enum NamedConstant
{
    Pi,
    Tau,
    E,
    I,
}

/// <summary>The built-in names, as C#, Python, MATLAB, Mathematica and print spell them.</summary>
internal static class Vocabulary
{
    /// <summary>Each function's own name, and then its other spellings. Any letter case will do.</summary>
    private static readonly (Function Function, string Names)[] Spellings =
    [
        (Function.Exp, "exp"), (Function.Log, "log ln"), (Function.Log10, "log10"), (Function.Log2, "log2"),
        (Function.Sqrt, "sqrt"), (Function.Cbrt, "cbrt CubeRoot"), (Function.Pow, "pow power"),
        (Function.Sin, "sin"), (Function.Cos, "cos"), (Function.Tan, "tan"),
        (Function.Cot, "cot"), (Function.Sec, "sec"), (Function.Csc, "csc cosec"),
        (Function.Asin, "asin arcsin"), (Function.Acos, "acos arccos"), (Function.Atan, "atan arctan"),
        (Function.Sinh, "sinh"), (Function.Cosh, "cosh"), (Function.Tanh, "tanh"),
        (Function.Coth, "coth"), (Function.Sech, "sech"), (Function.Csch, "csch"),
        (Function.Abs, "abs fabs absolute"), (Function.Min, "min fmin minimum"), (Function.Max, "max fmax maximum"),
        (Function.If, "if where"), (Function.Erf, "erf"), (Function.Erfc, "erfc"),
        (Function.Asinh, "asinh arcsinh arsinh"), (Function.Acosh, "acosh arccosh arcosh"),
        (Function.Atanh, "atanh arctanh artanh"),
        (Function.Expm1, "expm1"), (Function.Log1p, "log1p LogP1"), (Function.Sign, "sign sgn RealSign"),
        (Function.Step, "step UnitStep"), (Function.Heaviside, "heaviside HeavisideTheta"),
        (Function.Floor, "floor"), (Function.Ceil, "ceil ceiling"), (Function.Mod, "mod"),
        (Function.Delta, "delta DiracDelta dirac δ"),
    ];

    private static readonly Dictionary<string, Function> Functions = Spellings
        .SelectMany(entry => entry.Names.Split(' ').Select(name => (Name: name, entry.Function)))
        .ToDictionary(entry => entry.Name, entry => entry.Function, StringComparer.OrdinalIgnoreCase);

    private static readonly HashSet<string> Libraries = new(StringComparer.OrdinalIgnoreCase)
    {
        "Math", "MathF", "double", "Complex", "System.Math", "System.MathF", "System.Double", "System.Numerics.Complex",
        "np", "numpy", "cmath", "sp", "scipy", "sympy", "mp", "mpmath", "jnp", "torch", "std",
        "special", "sp.special", "scipy.special", "torch.special",
    };

    /// <summary>Each function's own name.</summary>
    public static IEnumerable<string> FunctionNames => Spellings.Select(entry => entry.Names.Split(' ')[0]);

    /// <summary>Whether a prefix, such as the np of np.exp, names a mathematics library.</summary>
    public static bool IsLibrary(string prefix) => Libraries.Contains(prefix);

    /// <summary>
    /// The function of that name. NumPy's remainder is mod, while that of Python's math is not. A capital Delta is a
    /// gap or a detuning that was left undeclared, and not Dirac's.
    /// </summary>
    public static Function? FindFunction(string name, string prefix = "") =>
        name is "Delta" or "DELTA" or "Δ" ? null
        : Functions.TryGetValue(name, out Function function) ? function
        : name == "remainder" && prefix is "np" or "numpy" or "jnp" or "torch" ? Function.Mod
        : null;

    /// <summary>Whether a member hides the function: step(n + 1) was a product before step was a function.</summary>
    public static bool GivesWay(Function function) => function >= Function.Erf;

    /// <summary>
    /// The constant of that name. E, I and tau are too often a user's own, so they count only after a library's prefix.
    /// </summary>
    public static NamedConstant? FindConstant(string name, bool inLibrary) => name switch
    {
        "pi" or "Pi" or "PI" or "π" or "M_PI" => NamedConstant.Pi,
        "e" or "ℯ" or "ⅇ" or "M_E" => NamedConstant.E,
        "i" or "ⅈ" => NamedConstant.I,
        "E" when inLibrary => NamedConstant.E,
        "I" or "ImaginaryOne" when inLibrary => NamedConstant.I,
        "Tau" or "tau" when inLibrary => NamedConstant.Tau,
        _ => null,
    };

    /// <summary>The fewest and the most arguments, and the same in words.</summary>
    public static (int Least, int Most, string Words) Arity(Function function) => function switch
    {
        Function.Log => (1, 2, "one argument, or two with a base"),
        Function.Heaviside => (1, 2, "one argument, or two with its value at 0"),
        Function.Pow => (2, 2, "two arguments, the base and the exponent"),
        Function.Mod => (2, 2, "two arguments, the number and the divisor"),
        Function.Min or Function.Max => (2, int.MaxValue, "two or more arguments"),
        Function.If => (3, 3, "three arguments, a condition and two values"),
        _ => (1, 1, "one argument"),
    };
}
