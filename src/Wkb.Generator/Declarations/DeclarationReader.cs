using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Wkb.Generator.Algebra;
using Wkb.Generator.Formulas;

namespace Wkb.Generator.Declarations;

/// <summary>What one annotated type asks for, if anything can be added to it, and what is wrong with it.</summary>
internal sealed record Declaration(Request? Request, EquatableList<Diagnostic> Diagnostics);

/// <summary>
/// Checks an annotated type and its formulas. It runs on every edit, so it does nothing that is slower than reading
/// them.
/// </summary>
internal sealed class DeclarationReader
{
    public const string CoefficientAttribute = "Wkb.WkbCoefficientAttribute", PotentialAttribute =
        "Wkb.WkbPotentialAttribute";

    private readonly List<Diagnostic> diagnostics = [];
    private readonly GeneratorAttributeSyntaxContext context;
    private readonly INamedTypeSymbol type;
    private readonly AttributeData attribute;
    private readonly AttributeSyntax syntax;
    private readonly CancellationToken cancellation;

    private DeclarationReader(
        GeneratorAttributeSyntaxContext context,
        INamedTypeSymbol type,
        AttributeData attribute,
        AttributeSyntax syntax,
        CancellationToken cancellation) =>
        (this.context, this.type, this.attribute, this.syntax, this.cancellation) =
            (context, type, attribute, syntax, cancellation);

    public static Declaration Read(
        GeneratorAttributeSyntaxContext context,
        bool isPotential,
        IReadOnlyList<Reservation> generated,
        CancellationToken cancellation)
    {
        AttributeData? attribute = context.Attributes.FirstOrDefault(
            data => data.ApplicationSyntaxReference?.GetSyntax(cancellation).Parent?.Parent == context.TargetNode);
        if (context.TargetSymbol is not INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct } type
            || attribute?.ApplicationSyntaxReference?.GetSyntax(cancellation) is not AttributeSyntax syntax)
        {
            return new(null, new([]));
        }

        DeclarationReader reader = new(context, type, attribute, syntax, cancellation);
        return new(
            reader.IsFirstAttribute() && reader.IsOpen() ? reader.ReadRequest(isPotential, generated) : null,
            new(reader.diagnostics));
    }

    private void Report(DiagnosticDescriptor descriptor, Location? location, params object[] arguments) =>
        diagnostics.Add(Diagnostic.Create(descriptor, location, arguments));

    /// <summary>A type gets one file. The compiler itself reports the same attribute twice.</summary>
    private bool IsFirstAttribute()
    {
        AttributeData first = type
            .GetAttributes()
            .FirstOrDefault(
                other => other.AttributeClass?.ToDisplayString() is CoefficientAttribute or PotentialAttribute)
                    ?? attribute;
        if (!SymbolEqualityComparer.Default.Equals(first.AttributeClass, attribute.AttributeClass))
        {
            Report(Diagnostics.TwoAttributes, syntax.Name.GetLocation(), type.Name);
        }

        return first.ApplicationSyntaxReference?.GetSyntax(cancellation) == syntax;
    }

    /// <summary>Whether another file can add to the type.</summary>
    private bool IsOpen()
    {
        foreach (TypeDeclarationSyntax declaration in context.TargetNode
            .AncestorsAndSelf()
            .OfType<TypeDeclarationSyntax>())
        {
            if (declaration.Modifiers.Any(SyntaxKind.FileKeyword))
            {
                Report(Diagnostics.FileType, declaration.Identifier.GetLocation(), declaration.Identifier.ValueText);
            }
            else if (!declaration.Modifiers.Any(SyntaxKind.PartialKeyword))
            {
                Report(Diagnostics.NotPartial, declaration.Identifier.GetLocation(), declaration.Identifier.ValueText);
            }
        }

        return diagnostics.Count == 0 && TypeShape.Outwards(type).All(link => link.Name.Length > 0);
    }

    private Request ReadRequest(bool isPotential, IReadOnlyList<Reservation> generated)
    {
        LanguageVersion version = ((CSharpParseOptions)syntax.SyntaxTree.Options).LanguageVersion;
        if (version < LanguageVersion.CSharp11)
        {
            Report(Diagnostics.OldLanguage, syntax.Name.GetLocation(), version.ToDisplayString());
        }

        EquatableList<string> taken = new(generated.Where(IsTaken).Select(reservation => reservation.Key));
        MemberScope scope = new(type, context.SemanticModel.Compilation, generated, cancellation);
        List<Member> members = scope.List();
        EquationText? text = ReadAttribute();
        Equation? equation = text is null ? null : Equation.Bind(
            text,
            members.Select(member => member.Parameter),
            (fault, role) =>
                Report(Diagnostics.For(fault.Fault), Locate(role, text[role], fault.Extent), fault.Message),
            scope.Methods(),
            cancellation);
        bool refused = diagnostics.Count > 0;
        foreach ((Extent extent, Role role) in isPotential && equation is not null ? equation.LoneEs : [])
        {
            Report(Diagnostics.LoneE, Locate(role, text![role], extent));
        }

        // Stand-ins read every member, so that a slip in the formula does not also make one of them unused.
        TypeShape shape = TypeShape.Of(type, version);
        return equation is null || refused
            ? new(
                shape,
                isPotential,
                null,
                new(
                    members.Where(
                        member => member.Parameter.Objection is null && !taken.Contains(member.Parameter.Name))),
                taken)
            : new(
                shape,
                isPotential,
                text,
                new(equation.Parameters
                    .Where(parameter => !parameter.IsEnergy)
                    .Select(parameter => members.First(member => member.Parameter == parameter))),
                taken);
    }

    private bool IsTaken(Reservation reservation)
    {
        if (reservation is { Yields: true, ParameterTypes: null })
        {
            // Inside the type, the new member would also hide one of the types around it.
            return TypeShape.Outwards(type).Any(scope => scope.Name == reservation.Name
                || scope.GetMembers(reservation.Name).Any()
                || scope.TypeParameters.Any(parameter => parameter.Name == reservation.Name));
        }

        bool Clashes(ISymbol member) => member is not IMethodSymbol method || reservation.ParameterTypes is null
            || (method.Arity == reservation.Arity
                && method.Parameters.Select(Spelling).SequenceEqual(reservation.ParameterTypes));

        static string Spelling(IParameterSymbol parameter) => (parameter.RefKind == RefKind.None ? "" : "ref ")
            + (parameter.Type is ITypeParameterSymbol { DeclaringMethod: not null }
                ? "T"
                : parameter.Type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat));

        ISymbol? clash = type.GetMembers(reservation.Name).FirstOrDefault(Clashes)
            ?? ((IEnumerable<ISymbol>)[
                type, .. type.TypeParameters, .. MemberScope.PrimaryParameters(type, cancellation),
            ]).FirstOrDefault(symbol => symbol.Name == reservation.Name);
        if (clash is not null && !reservation.Yields)
        {
            Report(Diagnostics.Clash, clash.Locations.FirstOrDefault(), reservation.Name, type.Name);
        }

        return clash is not null;
    }

    /// <summary>The attribute's strings, or null where the compiler or this method has reported them.</summary>
    private EquationText? ReadAttribute()
    {
        if (attribute.ConstructorArguments is not [{ Kind: TypedConstantKind.Primitive } formula]
            || attribute.NamedArguments.Any(pair => pair.Value.Kind == TypedConstantKind.Error))
        {
            return null;
        }

        string? Named(string name) =>
            attribute.NamedArguments.FirstOrDefault(pair => pair.Key == name).Value.Value as string;
        string variable = Argument("Variable") is null ? "x" : Named("Variable") ?? "";
        if (Lexer.AsName(variable) is not string name)
        {
            Report(Diagnostics.BadVariable, Argument("Variable")?.GetLocation(), Advice.Quote(variable));
            return null;
        }

        string? energy = Named("Energy") is string given ? Lexer.AsName(given) ?? name : null;
        if (energy == name)
        {
            Report(Diagnostics.BadEnergy, Argument("Energy")?.GetLocation(), Advice.Quote(Named("Energy")!));
            return null;
        }

        if (Named("Mass") is not null && Named("Stiffness") is not null)
        {
            Report(
                Diagnostics.MassAndStiffness,
                Argument("Stiffness")?.Parent?.GetLocation(),
                EquationText.MassAndStiffness);
        }

        return new(
            formula.Value as string ?? "", name, Named("Damping"), Named("Mass"), Named("Stiffness"), Named("Weight"))
        {
            Energy = energy,
            IsDifferentiable =
                attribute.NamedArguments.Any(pair => pair is { Key: "Differentiable", Value.Value: true }),
        };
    }

    /// <summary>The named argument, or for null the formula.</summary>
    private ExpressionSyntax? Argument(string? name) =>
        syntax.ArgumentList?.Arguments.FirstOrDefault(
            argument => argument.NameEquals?.Name.Identifier.ValueText == name)?.Expression;

    private Location Locate(Role role, string value, Extent extent) =>
        Argument(role == Role.Formula ? null : role.ToString()) is ExpressionSyntax expression
            ? SourceMap.Locate(expression, context.SemanticModel, value, extent)
            : syntax.GetLocation();
}
