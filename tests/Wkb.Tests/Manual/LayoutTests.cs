using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Wkb.Tests.Support;

namespace Wkb.Tests.Manual;

public class LayoutTests
{
    private static readonly Lazy<(string Folder, string Name)[]> s_runtimeUses = new(FindRuntimeUses);

    [Theory]
    [InlineData("Wkb.Generator")]
    [InlineData("Wkb.Runtime")]
    public void The_folders_are_those_of_the_architecture_page_and_none_uses_a_later_one(string project)
    {
        string root = Path.Combine(Repository.Root, "src", project);
        string listing = Regex.Match(
            Repository.Read("docs/architecture.md"),
            $@"^src/{project}/.*\n((?:  .*\n)+)",
            RegexOptions.Multiline).Groups[1].Value;
        string[] folders =
        [
            .. Regex.Matches(listing, @"^  ([\w/]+)/ ", RegexOptions.Multiline).Select(match => match.Groups[1].Value),
        ];
        IEnumerable<string> found = Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, Path.GetDirectoryName(path)!).Replace('\\', '/'))
            .Where(folder => folder.Split('/')[0] is not ("." or "bin" or "obj"));
        Assert.Equal(folders.Order(), found.Distinct().Order());

        Dictionary<SyntaxTree, int> ranks = folders
            .SelectMany((folder, rank) =>
                Directory.GetFiles(Path.Combine(root, folder), "*.cs").Select(path =>
                    (Parse(path), rank)))
            .ToDictionary();
        var compilation = CSharpCompilation.Create(
            project, ranks.Keys, Basic.Reference.Assemblies.Net100.References.All);
        (string File, string Type, int Step)[] uses =
        [
            .. from tree in ranks.Keys
               let model = compilation.GetSemanticModel(tree)
               from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
               where char.IsUpper(name.Identifier.Text[0])
                   && compilation.ContainsSymbolsWithName(name.Identifier.Text, SymbolFilter.Type)
               let type = model.GetSymbolInfo(name).Symbol as INamedTypeSymbol
               where type is not null && !IsNamedByUsers(type)
               let declaration = type.Locations.FirstOrDefault()?.SourceTree
               where declaration is not null
               select (tree.FilePath, name.Identifier.Text, ranks[declaration] - ranks[tree]),
        ];
        Assert.Contains(uses, use => use.Step < 0);
        Assert.DoesNotContain(uses, use => use.Step > 0);
    }

    [Fact]
    public void Only_the_solver_knows_the_kinds_of_panel_and_their_data()
    {
        string[] open = ["From", "To", "Start", "Growth", "HasInside", "MayReflect", "IsBarrier", "Work"];
        string[] closed = ["PanelTraits", "WkbEnds", "DampedEnds", "Mesh.Data", "Mesh.Ends", "Mesh.Damping"];
        (string Folder, string Name)[] uses =
        [
            .. s_runtimeUses.Value.Where(use => use.Name.StartsWith("Panel.", StringComparison.Ordinal)
                ? !open.Contains(use.Name["Panel.".Length..])
                : closed.Contains(use.Name)),
        ];
        Assert.Contains(("Solver", "Panel.Is"), uses);
        Assert.DoesNotContain(uses, use => use.Folder != "Solver");
    }

    [Fact]
    public void Only_the_solver_rents_a_workspace_or_sets_the_precision_of_a_pass()
    {
        (string Folder, string Name)[] uses =
            [.. s_runtimeUses.Value.Where(use => use.Name is "Workspace.Rent" or "Pass.Extended" or "Pass.Effort")];
        Assert.Contains(("Solver", "Workspace.Rent"), uses);
        Assert.DoesNotContain(uses, use => use.Folder != "Solver");
    }

    private static SyntaxTree Parse(string path) =>
        CSharpSyntaxTree.ParseText(File.ReadAllText(path), new(LanguageVersion.Preview), path);

    /// <summary>Each use of a type or a member of the meshes, with the top folder that makes it.</summary>
    private static (string Folder, string Name)[] FindRuntimeUses()
    {
        string root = Path.Combine(Repository.Root, "src", "Wkb.Runtime");
        string FolderOf(string path) => Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar)[0];
        SyntaxTree[] trees =
        [
            .. Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
                .Where(path => FolderOf(path) is not ("bin" or "obj"))
                .Select(Parse),
        ];
        SyntaxTree usings = CSharpSyntaxTree.ParseText(
            "global using System; global using System.Collections.Generic; global using System.Linq;",
            new CSharpParseOptions(LanguageVersion.Preview));
        var compilation =
            CSharpCompilation.Create("Wkb", [.. trees, usings], Basic.Reference.Assemblies.Net100.References.All);
        string[] types = ["Panel", "Mesh", "Workspace", "Pass", "PanelTraits", "WkbEnds", "DampedEnds"];
        INamedTypeSymbol[] symbols =
            [.. types.Select(name => compilation.GetTypeByMetadataName($"Wkb.Solver.{name}")!)];
        HashSet<string> words = [.. types, .. symbols.SelectMany(type => type.MemberNames)];
        return
        [
            .. from tree in trees
               let model = compilation.GetSemanticModel(tree)
               from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
               where words.Contains(name.Identifier.Text)
               let symbol = model.GetSymbolInfo(name).Symbol
               let owner = symbol as INamedTypeSymbol ?? symbol?.ContainingType
               where symbols.Contains(owner, SymbolEqualityComparer.Default)
               select (FolderOf(tree.FilePath), NameOf(symbol)),
        ];
    }

    private static string NameOf(ISymbol symbol) =>
        symbol is INamedTypeSymbol ? symbol.Name : $"{symbol.ContainingType.Name}.{symbol.Name}";

    /// <summary>A public type lies with its feature, and may be named from anywhere.</summary>
    private static bool IsNamedByUsers(INamedTypeSymbol type) =>
        type.DeclaredAccessibility == Accessibility.Public && type.ContainingNamespace.ToDisplayString() == "Wkb";
}
