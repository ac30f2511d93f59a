using Microsoft.CodeAnalysis;
using Wkb.Generator.Algebra;
using Wkb.Generator.Formulas;

namespace Wkb.Generator.Declarations;

/// <summary>Every diagnostic. Each has an entry in docs/diagnostics.md and in the analyzer release files.</summary>
internal static class Diagnostics
{
    private const string Category = "Wkb";
    private const DiagnosticSeverity Error = DiagnosticSeverity.Error;

    public static readonly DiagnosticDescriptor Syntax =
        new("WKB001", "The formula does not parse", "{0}", Category, Error, true);

    public static readonly DiagnosticDescriptor UnknownName =
        new("WKB002", "Unknown name", "{0}", Category, Error, true);

    public static readonly DiagnosticDescriptor BadCall =
        new("WKB003", "Unknown or misused function", "{0}", Category, Error, true);

    public static readonly DiagnosticDescriptor Ambiguous =
        new("WKB004", "Ambiguous product", "{0}", Category, Error, true);

    public static readonly DiagnosticDescriptor BadCondition =
        new("WKB005", "Misused condition", "{0}", Category, Error, true);

    public static readonly DiagnosticDescriptor Undefined =
        new("WKB006", "A constant has no value", "{0}", Category, Error, true);

    public static readonly DiagnosticDescriptor Limit =
        new("WKB007", "The formula is past a limit", "{0}", Category, Error, true);

    public static readonly DiagnosticDescriptor BadMember =
        new("WKB008", "A member cannot be used in a formula", "{0}", Category, Error, true);

    public static readonly DiagnosticDescriptor BadVariable = new(
        "WKB009", "The variable is not a name", EquationText.BadVariable, Category, Error, true);

    public static readonly DiagnosticDescriptor NotPartial = new(
        "WKB010",
        "The type is not partial",
        "'{0}' is not partial, so nothing can be generated in it. Add the partial modifier.",
        Category,
        Error,
        true);

    public static readonly DiagnosticDescriptor Clash = new(
        "WKB011",
        "A name clashes with a generated member",
        "'{0}' clashes with the member of that name that Wkb generates in '{1}'. Rename it.",
        Category,
        Error,
        true);

    public static readonly DiagnosticDescriptor FileType = new(
        "WKB012",
        "The type is local to its file",
        "'{0}' is a file type, which a generated file cannot add to. Replace the file modifier by internal.",
        Category,
        Error,
        true);

    public static readonly DiagnosticDescriptor OldLanguage = new(
        "WKB013",
        "The language version is too old",
        "Wkb needs C# 11 or later, and this project uses C# {0}. Remove or raise its LangVersion.",
        Category,
        Error,
        true);

    public static readonly DiagnosticDescriptor TwoAttributes = new(
        "WKB014",
        "The type has two formulas",
        "'{0}' has both WkbCoefficient and WkbPotential. Keep one, or declare a type for each.",
        Category,
        Error,
        true);

    public static readonly DiagnosticDescriptor MassAndStiffness = new(
        "WKB015", "The potential has both a mass and a stiffness", "{0}", Category, Error, true);

    public static readonly DiagnosticDescriptor LoneE = new(
        "WKB016",
        "e is read as Euler's number",
        EquationText.LoneE,
        Category,
        DiagnosticSeverity.Warning,
        true);

    public static readonly DiagnosticDescriptor BadEnergy = new(
        "WKB017", "The energy is not a name of its own", EquationText.BadEnergy, Category, Error, true);

    public static DiagnosticDescriptor For(Fault fault) => fault switch
    {
        Fault.Syntax => Syntax,
        Fault.UnknownName => UnknownName,
        Fault.BadCall => BadCall,
        Fault.Ambiguous => Ambiguous,
        Fault.BadCondition => BadCondition,
        Fault.Undefined => Undefined,
        Fault.Limit => Limit,
        _ => BadMember,
    };
}
