using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Wkb.Tests.Support;

namespace Wkb.Tests.Manual;

public partial class ManualTests
{
    private static readonly string[] s_pages =
        ["README.md", .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
            .Select(p => $"docs/{Path.GetFileName(p)}").Order()];

    public static TheoryData<string> Pages => [.. s_pages];

    public static TheoryData<string> PagesWithSnippets =>
        [.. s_pages.Where(page => Snippet().IsMatch(Repository.Read(page)))];

    [Theory]
    [MemberData(nameof(PagesWithSnippets))]
    public void Each_snippet_compiles_and_runs(string page)
    {
        const string Usings = "using System; using System.Linq; using System.Numerics; using System.Threading;\n";
        const string Library = "using Wkb;";
        Assert.All(Snippet().Matches(Repository.Read(page)), match =>
        {
            string snippet = match.Groups[1].Value;
            string source = Usings + (snippet.StartsWith(Library, StringComparison.Ordinal) ? "" : Library) + snippet;
            bool isProgram = CSharpSyntaxTree.ParseText(source).GetRoot().ChildNodes().Any(node =>
                node.IsKind(SyntaxKind.GlobalStatement));
            Compiler.Build(source, isProgram
                ? OutputKind.ConsoleApplication
                : OutputKind.DynamicallyLinkedLibrary).EntryPoint?.Invoke(null, [Array.Empty<string>()]);
        });
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Each_link_leads_to_a_file(string page) => Assert.All(
        Link().Matches(Repository.Read(page)).Select(match =>
            Path.Combine(Repository.Root, Path.GetDirectoryName(page)!, match.Groups[1].Value)),
        target => Assert.True(Path.Exists(target), target));

    [Fact]
    public void The_README_lists_every_page() => Assert.All(s_pages.Skip(1), page =>
        Assert.Contains($"({page})", Repository.Read("README.md"), StringComparison.Ordinal));

    [GeneratedRegex(@"```csharp\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Snippet();

    [GeneratedRegex(@"\]\(([\w./-]+\.\w+|[\w.-]+/[\w./-]*)[#)]")]
    private static partial Regex Link();
}
