namespace Wkb.Generator.Formulas;

/// <summary>The functions of the language. Each is spelled by its name, in any letter case.</summary>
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
    private static readonly Dictionary<string, Function> Functions = ListFunctions();

    private static readonly HashSet<string> Libraries = new(StringComparer.OrdinalIgnoreCase)
    {
        "Math", "MathF", "double", "Complex", "System.Math", "System.MathF", "System.Double", "System.Numerics.Complex",
        "np", "numpy", "cmath", "sp", "scipy", "sympy", "mp", "mpmath", "jnp", "torch", "std",
    };

    /// <summary>Each function's own name, in lower case.</summary>
    public static IEnumerable<string> FunctionNames => Enum.GetNames(typeof(Function)).Select(name => name.ToLowerInvariant());

    /// <summary>Whether a prefix, such as the np of np.exp, names a mathematics library.</summary>
    public static bool IsLibrary(string prefix) => Libraries.Contains(prefix);

    public static Function? FindFunction(string name) => Functions.TryGetValue(name, out Function function) ? function : null;

    /// <summary>The constant of that name. E, I and tau are too often a user's own, so they count only after a library's prefix.</summary>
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
        Function.Pow => (2, 2, "two arguments, the base and the exponent"),
        Function.Min or Function.Max => (2, int.MaxValue, "two or more arguments"),
        Function.If => (3, 3, "three arguments, a condition and two values"),
        _ => (1, 1, "one argument"),
    };

    private static Dictionary<string, Function> ListFunctions()
    {
        Dictionary<string, Function> functions = new(StringComparer.OrdinalIgnoreCase)
        {
            ["ln"] = Function.Log,
            ["power"] = Function.Pow,
            ["CubeRoot"] = Function.Cbrt,
            ["arcsin"] = Function.Asin,
            ["arccos"] = Function.Acos,
            ["arctan"] = Function.Atan,
            ["cosec"] = Function.Csc,
            ["fabs"] = Function.Abs,
            ["absolute"] = Function.Abs,
            ["fmin"] = Function.Min,
            ["minimum"] = Function.Min,
            ["fmax"] = Function.Max,
            ["maximum"] = Function.Max,
            ["where"] = Function.If,
        };
        foreach (Function function in Enum.GetValues(typeof(Function)))
        {
            functions.Add(function.ToString(), function);
        }

        return functions;
    }
}
