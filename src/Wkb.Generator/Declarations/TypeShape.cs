using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Wkb.Generator.Declarations;

/// <summary>What it takes to declare one more part of a type.</summary>
/// <param name="FileName">A name for the generated file that no other type's has, in any letter case.</param>
/// <param name="Namespace">Its namespace, or null for the global one.</param>
/// <param name="Headers">The declarations around it, outermost first, and then its own.</param>
/// <param name="IsStatic">Whether its methods are static.</param>
/// <param name="TakesInterfaces">Whether it can be used through an interface.</param>
/// <param name="HasNullable">Whether the project's language has nullable reference types.</param>
/// <param name="HasPriorities">Whether it has priorities among overloads.</param>
internal sealed record TypeShape(
    string FileName,
    string? Namespace,
    EquatableList<string> Headers,
    bool IsStatic,
    bool TakesInterfaces,
    bool HasNullable,
    bool HasPriorities)
{
    /// <summary>The oldest compiler that can load the generator has no name for it.</summary>
    private const LanguageVersion CSharp13 = (LanguageVersion)1300;

    public static TypeShape Of(INamedTypeSymbol type, LanguageVersion version)
    {
        List<string> spaces = [];
        for (INamespaceSymbol space = type.ContainingNamespace; !space.IsGlobalNamespace; space =
            space.ContainingNamespace)
        {
            spaces.Insert(0, Escape(space.Name));
        }

        List<INamedTypeSymbol> chain = [.. Outwards(type).Reverse()];
        string fullName = string.Join(".", spaces) + "/" + string.Join("+", chain.Select(Header));
        string plainName = string.Concat(type.Name.Take(60).Select(c => c < 128 ? c : '_'));
        return new(
            $"{plainName}.{Hash(fullName).ToString("x16", CultureInfo.InvariantCulture)}.g.cs",
            spaces.Count == 0 ? null : string.Join(".", spaces),
            new(chain.Select(Header)),
            type.IsStatic,
            !type.IsStatic && !type.IsRefLikeType,
            version >= LanguageVersion.CSharp8,
            version >= CSharp13);
    }

    /// <summary>The type, and then each type that contains it.</summary>
    public static IEnumerable<INamedTypeSymbol> Outwards(INamedTypeSymbol type)
    {
        for (INamedTypeSymbol? link = type; link is not null; link = link.ContainingType)
        {
            yield return link;
        }
    }

    public static string Escape(string name) =>
        SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None
            && SyntaxFacts.GetContextualKeywordKind(name) == SyntaxKind.None
            ? name
            : "@" + name;

    private static string Header(INamedTypeSymbol type)
    {
        string keyword = type.TypeKind switch
        {
            TypeKind.Interface => "interface",
            TypeKind.Struct => type.IsRecord ? "record struct" : "struct",
            _ => type.IsRecord ? "record" : "class",
        };
        IEnumerable<string> parameters = type.TypeParameters.Select(parameter => Escape(parameter.Name));
        return $"partial {keyword} {Escape(type.Name)}" + (type.Arity == 0 ? "" : $"<{string.Join(", ", parameters)}>");
    }

    /// <summary>FNV-1a, which unlike GetHashCode is the same in every process.</summary>
    private static ulong Hash(string text) =>
        text.Aggregate(14695981039346656037UL, (hash, c) => unchecked((hash ^ c) * 1099511628211UL));
}
