using System.Text.RegularExpressions;
using Wkb.Tests.Support;

namespace Wkb.Tests.Manual;

public partial class ManualTests
{
    private static readonly string[] s_pages =
        ["README.md", .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
            .Select(p => $"docs/{Path.GetFileName(p)}").Order()];

    public static TheoryData<string> Pages => [.. s_pages];

    public static TheoryData<string> PagesWithSnippets =>
        [.. s_pages.Append("src/Wkb.Runtime/README.md").Where(page => Code().IsMatch(Repository.Read(page)))];

    [Theory]
    [MemberData(nameof(PagesWithSnippets))]
    public void Each_snippet_runs_and_gives_the_values_in_its_comments(string page) => Assert.All(
        Code().Matches(Repository.Read(page)).SelectMany(match => Snippet.FalseClaims(match.Groups[1].Value)),
        Assert.Fail);

    [Theory]
    [InlineData("3.14159", "−3.14159")]
    [InlineData("3.1416 radians", "3.1415 radians")]
    [InlineData("x = 3.14e0", "x = 3")]
    [InlineData("about 2", "about 20")]
    [InlineData("3.14 − 0.5i, 1/8", "3.14 + 0.5i, 1/8")]
    [InlineData("3.14, z = 1/8", "3.14, z = 1/9")]
    [InlineData("−0.5, 0.125", "0.125, −0.5")]
    public void A_wrong_value_in_a_comment_is_found(string right, string wrong)
    {
        const string Line = "Console.WriteLine($\"{new Complex(Math.PI, -0.5)}, z = {0.125}\");";
        string[] found = Snippet.FalseClaims($"{Line} // {right}\n{Line} // {wrong}\nint n = 2; // 2\nint m = n; // 3");
        Assert.Equal(2, found.Length);
        Assert.Contains($"says '{Claim.In($"// {wrong}")}'", found[0], StringComparison.Ordinal);
        Assert.StartsWith("int m = n; gives '2'", found[1], StringComparison.Ordinal);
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
    private static partial Regex Code();

    [GeneratedRegex(@"\]\(([\w./-]+\.\w+|[\w.-]+/[\w./-]*)[#)]")]
    private static partial Regex Link();
}
