using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Wkb.Generator.Formulas;

namespace Wkb.Generator.Declarations;

/// <summary>Finds the characters of a formula in the source, through escapes, indentation and concatenation.</summary>
internal static class SourceMap
{
    /// <summary>
    /// Where part of a constant string is written. Text that comes from a named constant is at that name.
    /// </summary>
    public static Location Locate(ExpressionSyntax expression, SemanticModel model, string value, Extent extent)
    {
        List<TextSpan> places = [];
        Stack<ExpressionSyntax> pending = new([expression]);
        while (pending.Count > 0)
        {
            switch (pending.Pop())
            {
                case ParenthesizedExpressionSyntax inner:
                    pending.Push(inner.Expression);
                    break;
                case BinaryExpressionSyntax sum when sum.IsKind(SyntaxKind.AddExpression):
                    pending.Push(sum.Right);
                    pending.Push(sum.Left);
                    break;
                case LiteralExpressionSyntax { Token: { Value: string } token }:
                    string opening = token.Text.StartsWith("\"\"\"", StringComparison.Ordinal)
                        ? new([.. token.Text.TakeWhile(c => c == '"')])
                        : token.Text[0] == '@' ? "@\""
                        : "\"";
                    AddText(places, token, opening.Length, opening);
                    break;
                case InterpolatedStringExpressionSyntax interpolated:
                    foreach (InterpolatedStringContentSyntax content in interpolated.Contents)
                    {
                        if (content is InterpolationSyntax hole)
                        {
                            AddWhole(places, hole.Expression, model);
                        }
                        else
                        {
                            AddText(
                                places,
                                ((InterpolatedStringTextSyntax)content).TextToken,
                                0,
                                interpolated.StringStartToken.Text);
                        }
                    }

                    break;
                case var other:
                    AddWhole(places, other, model);
                    break;
            }
        }

        if (value.Length == 0 && expression is LiteralExpressionSyntax { Token.Value: string })
        {
            return Location.Create(expression.SyntaxTree, new(expression.Span.End - 1, 1));
        }

        bool found = places.Count == value.Length && extent.Start < extent.End && extent.End <= places.Count;
        return found
            ? Location.Create(
                expression.SyntaxTree, TextSpan.FromBounds(places[extent.Start].Start, places[extent.End - 1].End))
            : expression.GetLocation();
    }

    private static void AddWhole(List<TextSpan> places, ExpressionSyntax expression, SemanticModel model) =>
        places.AddRange(
            Enumerable.Repeat(expression.Span, (model.GetConstantValue(expression).Value as string)?.Length ?? 0));

    private static void AddText(List<TextSpan> places, SyntaxToken token, int start, string opening)
    {
        string source = token.Text;
        if (opening.Contains("\"\"\""))
        {
            AddRaw(places, token, start);
            return;
        }

        bool verbatim = opening.Contains("@"), interpolated = opening.Contains("$");
        for (int i = start, end = source.Length - (interpolated ? 0 : 1); i < end;)
        {
            int length = source[i] == '\\' && !verbatim ? EscapeLength(source, i)
                : source[i] == '"' || (interpolated && source[i] is '{' or '}') ? 2
                : 1;

            // \U0001D465 is two characters of the value, but \U00000078 is one.
            bool pair = length == 10 && string.CompareOrdinal(source, i + 2, "0000", 0, 4) != 0;
            places.AddRange(Enumerable.Repeat(new TextSpan(token.SpanStart + i, length), pair ? 2 : 1));
            i += length;
        }
    }

    /// <summary>
    /// A raw string drops only white space, so each other character is the next one of its kind in the source.
    /// </summary>
    private static void AddRaw(List<TextSpan> places, SyntaxToken token, int start)
    {
        string source = token.Text;
        int next = start;
        foreach (char c in token.ValueText)
        {
            int index = char.IsWhiteSpace(c) ? -1 : source.IndexOf(c, next);
            places.Add(index < 0 ? new(token.SpanStart + next, 0) : new(token.SpanStart + index, 1));
            next = index < 0 ? next : index + 1;
        }
    }

    private static int EscapeLength(string source, int backslash) => source.ElementAtOrDefault(backslash + 1) switch
    {
        'u' => 6,
        'U' => 10,
        'x' => 2 + source.Skip(backslash + 2).Take(4).TakeWhile(Uri.IsHexDigit).Count(),
        _ => 2,
    };
}
