using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Wkb.Tests.Support;

namespace Wkb.Tests.Manual;

public class LayoutTests
{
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

        var options = new CSharpParseOptions(LanguageVersion.Preview);
        Dictionary<SyntaxTree, int> ranks = folders
            .SelectMany((folder, rank) =>
                Directory.GetFiles(Path.Combine(root, folder), "*.cs").Select(path =>
                    (CSharpSyntaxTree.ParseText(File.ReadAllText(path), options, path), rank)))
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

    /// <summary>A public type lies with its feature, and may be named from anywhere.</summary>
    private static bool IsNamedByUsers(INamedTypeSymbol type) =>
        type.DeclaredAccessibility == Accessibility.Public && type.ContainingNamespace.ToDisplayString() == "Wkb";
}
