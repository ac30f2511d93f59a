using System.Numerics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Wkb.Generator.Algebra;
using Wkb.Generator.Formulas;

namespace Wkb.Generator.Declarations;

/// <summary>
/// The members that a type's formulas can name, found in C#'s order: its own, those it inherits, its primary
/// constructor's parameters, and the static members of the types around it.
/// </summary>
internal sealed class MemberScope(
    INamedTypeSymbol type,
    Compilation compilation,
    IReadOnlyList<Reservation> generated,
    CancellationToken cancellation)
{
    private readonly Dictionary<string, Member> members = [];

    /// <summary>The parameters of the type's primary constructor, if it has one.</summary>
    public static IEnumerable<IParameterSymbol> PrimaryParameters(
        INamedTypeSymbol type, CancellationToken cancellation) =>
        type.InstanceConstructors
        .Where(
            constructor => constructor.DeclaringSyntaxReferences.Any(
                reference => reference.GetSyntax(cancellation) is TypeDeclarationSyntax))
        .SelectMany(constructor => constructor.Parameters);

    public List<Member> List()
    {
        foreach (INamedTypeSymbol scope in TypeShape.Outwards(type))
        {
            bool own = SymbolEqualityComparer.Default.Equals(scope, type);
            for (INamedTypeSymbol? level = scope; level is not null; level = level.BaseType)
            {
                foreach (ISymbol symbol in level
                    .GetMembers()
                    .Where(
                        symbol => symbol is IFieldSymbol or IPropertySymbol { IsIndexer: false }
                            && symbol.CanBeReferencedByName))
                {
                    if (!members.ContainsKey(symbol.Name) && (own || symbol.IsStatic)
                        && compilation.IsSymbolAccessibleWithin(symbol, type))
                    {
                        members.Add(symbol.Name, Describe(symbol));
                    }
                }
            }

            foreach (IParameterSymbol parameter in own
                ? PrimaryParameters(type, cancellation).Where(parameter => !members.ContainsKey(parameter.Name))
                : [])
            {
                members.Add(parameter.Name, Describe(parameter));
            }
        }

        return [.. members.Values];
    }

    /// <summary>The names of the methods that C# would find from inside the type.</summary>
    public IEnumerable<string> Methods()
    {
        foreach (INamedTypeSymbol scope in TypeShape.Outwards(type))
        {
            for (INamedTypeSymbol? level = scope; level is not null; level = level.BaseType)
            {
                foreach (IMethodSymbol method in level.GetMembers().OfType<IMethodSymbol>())
                {
                    yield return method.Name;
                }
            }
        }
    }

    private static string Objection(string name, ITypeSymbol memberType)
    {
        bool isList = memberType is IArrayTypeSymbol
            || (memberType.SpecialType != SpecialType.System_String
                && memberType.GetMembers().OfType<IPropertySymbol>().Any(property => property.IsIndexer));
        return $"'{name}' has the type {memberType.ToDisplayString()}, " + (
            memberType.TypeKind is TypeKind.Delegate or TypeKind.FunctionPointer
                ? $"and a formula cannot call a delegate. {Advice.UseFromFunction}"
            : isList
                ? $"and a formula cannot index an array or a list. Add a member for each element, as in double {name}0 "
                    + $"=> {name}[0]. {Advice.UseFromFunction}"
            : "which is not a number. Name a member of a type such as double, int or Complex.");
    }

    private static Rational? ValueOf(object? constant) => constant switch
    {
        double or float when Convert.ToDouble(constant, null) is var value =>
            double.IsNaN(value) || double.IsInfinity(value) ? null : Rational.Of(value),
        decimal value when decimal.GetBits(value) is var bits =>
            Rational.OfDecimal(
                Math.Sign(value) * new BigInteger(new decimal(bits[0], bits[1], bits[2], false, 0)),
                -((bits[3] >> 16) & 0xFF)),
        null => null,
        _ => Rational.Of(new BigInteger(Convert.ToDecimal(constant, null)), 1),
    };

    private Member Describe(ISymbol symbol)
    {
        string name = TypeShape.Escape(symbol.Name);

        // A generated method hides an inherited member of its name.
        string access = symbol.IsStatic
            ? $"{symbol.ContainingType.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat)}.{name}"
            : generated.Any(reservation => reservation.Name == symbol.Name && !reservation.Yields)
                && !SymbolEqualityComparer.Default.Equals(symbol.ContainingType, type)
                ? $"base.{name}"
            : $"this.{name}";
        if (symbol is IPropertySymbol property)
        {
            bool readable = Getter(property) is IMethodSymbol getter
                && compilation.IsSymbolAccessibleWithin(getter, type)
                && !(property.IsStatic && property.ContainingType.TypeKind == TypeKind.Interface
                && (property.IsAbstract || property.IsVirtual));
            return readable
                ? Typed(symbol.Name, property.Type, access)
                : Unusable(
                    symbol.Name, $"The property '{symbol.Name}' cannot be read here. Give it an accessible getter.");
        }

        var field = (IFieldSymbol)symbol;
        Member member = Typed(symbol.Name, field.Type, access);
        return field.HasConstantValue && member.Parameter.Objection is null
            ? member with { Parameter = member.Parameter with { Constant = ValueOf(field.ConstantValue) } }
            : member;
    }

    private static IMethodSymbol? Getter(IPropertySymbol? property) =>
        property is null ? null : property.GetMethod ?? Getter(property.OverriddenProperty);

    /// <summary>
    /// The compiler warns if a method reads a parameter that is also stored elsewhere. So the formula reads the
    /// member that the parameter initialises, or a copy of one that goes to the base class.
    /// </summary>
    private Member Describe(IParameterSymbol parameter)
    {
        if (parameter.RefKind != RefKind.None)
        {
            return Stored(parameter)
                ?? Unusable(
                    parameter.Name,
                    $"'{parameter.Name}' is passed by reference, so it cannot be read later. Store it in a field.");
        }

        string name = TypeShape.Escape(parameter.Name), copy = "wkbCopyOf_" + parameter.Name;
        bool passedOn = Declarations()
            .Select(declaration => declaration.BaseList?.Types.FirstOrDefault())
            .OfType<PrimaryConstructorBaseTypeSyntax>()
            .Any(call => call.ArgumentList.Arguments.Any(argument => IsJust(argument.Expression, parameter)));
        return Stored(parameter) ?? (passedOn
            ? Typed(parameter.Name, parameter.Type, "this." + copy) with
            {
                Field = $"private readonly {parameter.Type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat)}"
                    + $"{(KindOf(parameter.Type) == ParameterKind.Function ? "?" : "")} {copy} = {name};",
            }
            : Typed(parameter.Name, parameter.Type, name));
    }

    private Member? Stored(IParameterSymbol parameter)
    {
        IEnumerable<(SyntaxToken Name, EqualsValueClauseSyntax? Value)> initialisers = Declarations().SelectMany(
            declaration => declaration.Members).SelectMany(member => member switch
        {
            PropertyDeclarationSyntax property => [(property.Identifier, property.Initializer)],
            FieldDeclarationSyntax field =>
                field.Declaration.Variables.Select(variable => (variable.Identifier, variable.Initializer)),
            _ => Enumerable.Empty<(SyntaxToken, EqualsValueClauseSyntax?)>(),
        });
        return initialisers
            .Where(initialiser => IsJust(initialiser.Value?.Value, parameter))
            .Select(initialiser => members.TryGetValue(initialiser.Name.ValueText, out Member? member) ? member : null)
            .FirstOrDefault(member => member is { Parameter.Objection: null }) is Member holder
            ? holder with { Parameter = holder.Parameter with { Name = parameter.Name } }
            : null;
    }

    private static bool IsJust(ExpressionSyntax? expression, IParameterSymbol parameter) => expression switch
    {
        ParenthesizedExpressionSyntax inner => IsJust(inner.Expression, parameter),
        _ => expression is IdentifierNameSyntax name && name.Identifier.ValueText == parameter.Name,
    };

    private IEnumerable<TypeDeclarationSyntax> Declarations() =>
        type.DeclaringSyntaxReferences
            .Select(reference => reference.GetSyntax(cancellation))
            .OfType<TypeDeclarationSyntax>();

    private Member Typed(string name, ITypeSymbol memberType, string access)
    {
        if (KindOf(memberType) is not ParameterKind kind)
        {
            return Unusable(name, Objection(name, memberType));
        }

        bool converts = kind == ParameterKind.Real && memberType.SpecialType != SpecialType.System_Double;
        return new(new(name, kind), converts ? $"(double){access}" : access);
    }

    private ParameterKind? KindOf(ITypeSymbol memberType)
    {
        bool isPrimitive = memberType.SpecialType is (>= SpecialType.System_SByte and <= SpecialType.System_Double)
            or SpecialType.System_IntPtr or SpecialType.System_UIntPtr;
        return memberType.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat) switch
        {
            "global::System.Numerics.Complex" => ParameterKind.Complex,
            "global::Wkb.DoubleDouble" => ParameterKind.DoubleDouble,
            "global::Wkb.WkbFunction" => ParameterKind.Function,
            "global::System.Half" or "global::System.Int128" or "global::System.UInt128" => ParameterKind.Real,
            "global::System.Numerics.BigInteger" => ParameterKind.Real,
            _ => isPrimitive || ConvertsToDouble(memberType) ? ParameterKind.Real : null,
        };
    }

    private bool ConvertsToDouble(ITypeSymbol memberType) =>
        memberType.TypeKind is TypeKind.Class or TypeKind.Struct
        && memberType.NullableAnnotation != NullableAnnotation.Annotated
        && compilation.ClassifyCommonConversion(memberType, compilation.GetSpecialType(SpecialType.System_Double))
            is { IsImplicit: true, IsUserDefined: true };

    private static Member Unusable(string name, string objection) =>
        new(new(name, ParameterKind.Real, Objection: objection), "");
}
