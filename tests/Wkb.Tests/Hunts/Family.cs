using System.Numerics;
using System.Text.RegularExpressions;
using Wkb.Tests.Support;

namespace Wkb.Tests.Hunts;

/// <summary>Formulas with members. They are compiled once, and serve any number of problems.</summary>
/// <param name="formulas">V, p and w; or a(x) alone, in the place of V.</param>
/// <param name="members">The members' names, with spaces between. A complex one ends in an underscore.</param>
/// <param name="damping">γ, which makes this a coefficient. It is "" for a coefficient without damping.</param>
internal sealed class Family(PotentialFormulas formulas, string members, string? damping = null)
{
    private readonly string[] _names = members.Split(' ', StringSplitOptions.RemoveEmptyEntries);
    private Type? _type;

    /// <summary>The first formula in a form that the oracle can evaluate, if it differs.</summary>
    public string? Rewritten { get; init; }

    private string Attribute => damping switch
    {
        null => formulas.Attribute,
        "" => $"Wkb.WkbCoefficient(\"{formulas.Potential}\")",
        _ => $"Wkb.WkbCoefficient(\"{formulas.Potential}\", Damping = \"{damping}\")",
    };

    public static Family Coefficient(string a, string members, string damping = "", string? rewritten = null) =>
        new(new(a), members, damping) { Rewritten = rewritten };

    public Member With(params Complex[] values)
    {
        Assert.Equal(_names.Length, values.Length);
        return new(this, values);
    }

    private static bool IsComplex(string name) => name.EndsWith('_');

    private Type Compile()
    {
        string parameters = string.Join(
            ", ", _names.Select(n => $"{(IsComplex(n) ? "System.Numerics.Complex" : "double")} {n}"));
        return Compiler.Build($"[{Attribute}] public partial record Hunted({parameters});").GetType("Hunted")!;
    }

    private Equation Read(Complex[] values, double epsilon)
    {
        Dictionary<string, Number> known = _names.Zip(values, (name, value) => (name, (Number)value)).ToDictionary();
        string first = Rewritten ?? formulas.Potential;
        return new(
            epsilon,
            FormulaReader.Read(damping is null ? first : $"-({first})", known),
            FormulaReader.Read(formulas.Mass ?? $"1/({formulas.Stiffness ?? "1"})", known),
            FormulaReader.Read(formulas.Weight ?? "1", known),
            FormulaReader.Read(string.IsNullOrEmpty(damping) ? "0" : damping, known));
    }

    /// <summary>The family with a value for each member.</summary>
    internal sealed record Member(Family Family, Complex[] Values)
    {
        public IWkbPotential Potential => (IWkbPotential)Instance();

        public IWkbCoefficient Coefficient => (IWkbCoefficient)Instance();

        /// <summary>For a coefficient, V is −a, and the energy is 0.</summary>
        public Equation Equation(double epsilon) => Family.Read(Values, epsilon);

        /// <summary>The attribute, with each member's value in its place.</summary>
        public override string ToString() => Regex.Replace(Family.Attribute[4..], @"\b[A-Za-z]\w*", name =>
            Array.IndexOf(Family._names, name.Value) is var n and >= 0 ? Literal(Values[n]) : name.Value);

        private static string Literal(Complex z) => InvariantText.Of(
            z.Imaginary != 0 ? $"({z.Real} + {z.Imaginary}*i)"
            : z.Real < 0 ? (InvariantText)$"({z.Real})"
            : $"{z.Real}");

        private object Instance() => Activator.CreateInstance(
            LazyInitializer.EnsureInitialized(ref Family._type, Family.Compile),
            [.. Family._names.Zip(Values, (name, value) => IsComplex(name) ? value : (object)value.Real)])!;
    }
}
