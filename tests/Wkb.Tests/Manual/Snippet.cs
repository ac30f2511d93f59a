using System.Globalization;
using System.Reflection;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Wkb.Tests.Support;

namespace Wkb.Tests.Manual;

/// <summary>Builds and runs a snippet of the manual, and holds what it prints against its comments.</summary>
/// <remarks>
/// A comment that ends a line and begins with values is a <see cref="Claim"/> about that line's statement, which is a
/// Console.WriteLine or declares one variable.
/// </remarks>
internal static class Snippet
{
    private const string Usings = "using System; using System.Linq; using System.Numerics; using System.Threading;\n";

    private const string Library = "using Wkb;";

    private const string Probe = """

        static class Probe
        {
            public static readonly System.Collections.Generic.List<(int, string)> Seen = [];

            public static void See(int claim, object? value) => Seen.Add((claim, $"{value}"));
        }
        """;

    /// <returns>A line for each claim that does not hold.</returns>
    public static string[] FalseClaims(string snippet)
    {
        string source = $"{Usings}{(snippet.StartsWith(Library, StringComparison.Ordinal) ? "" : Library)}\n{snippet}";
        SyntaxNode root = CSharpSyntaxTree.ParseText(source).GetRoot();
        (SyntaxNode Statement, Claim Claim)[] claims =
        [
            .. from token in root.DescendantTokens()
               from comment in token.TrailingTrivia
               where comment.IsKind(SyntaxKind.SingleLineCommentTrivia)
               let claim = Claim.In(comment.ToString())
               where claim is not null
               select (token.Parent!, claim),
        ];

        var probed = new StringBuilder(source);
        foreach ((int index, (SyntaxNode statement, _)) in claims.Index().Reverse())
        {
            probed.Remove(statement.SpanStart, statement.Span.Length);
            probed.Insert(statement.SpanStart, Probed(statement, index));
        }

        bool isProgram = root.ChildNodes().Any(node => node.IsKind(SyntaxKind.GlobalStatement));
        ILookup<int, string> printed =
            Run(probed + Probe, isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary);
        return
        [
            .. from pair in claims.Index()
               let text = string.Join('\n', printed[pair.Index])
               where !pair.Item.Claim.IsMetBy(text)
               select $"{pair.Item.Statement} gives '{text}', and its comment says '{pair.Item.Claim}'.",
        ];
    }

    private static string Probed(SyntaxNode statement, int claim) => statement switch
    {
        ExpressionStatementSyntax { Expression: InvocationExpressionSyntax call }
            when call.Expression.ToString() == "Console.WriteLine" =>
            $"Probe.See({claim}, {call.ArgumentList.Arguments.Single()});",
        LocalDeclarationStatementSyntax { Declaration.Variables: [var variable] } =>
            $"{statement} Probe.See({claim}, {variable.Identifier});",
        _ => throw new InvalidOperationException($"The value in the comment after '{statement}' cannot be checked."),
    };

    private static ILookup<int, string> Run(string source, OutputKind kind)
    {
        Assembly program = Compiler.Build(source, kind);
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            program.EntryPoint?.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        var seen = (List<(int Claim, string Text)>)program.GetType("Probe")!.GetField("Seen")!.GetValue(null)!;
        return seen.ToLookup(entry => entry.Claim, entry => entry.Text);
    }
}
