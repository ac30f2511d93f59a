namespace Wkb.Generator.Formulas;

// The definitions that may come first, as in "u = (x - c)/w; sech(u)^2". The limits hold as if each were written out.
internal sealed partial class Parser
{
    private readonly Dictionary<string, (int Length, int Depth)> definitions = [];

    /// <summary>The length and the depth of the statement being read, with its definitions written out.</summary>
    private int writtenLength, deepest;

    private Syntax ParseStatements()
    {
        string plain = Characters.Plain(text);
        List<(string, Syntax)> values = [];
        int start = 0;
        for (int end; (end = plain.IndexOf(';', start)) >= 0 && !plain.Skip(end + 1).All(Characters.IsBlank); start =
            end + 1)
        {
            (string name, int equals) = ReadDefinedName(plain, start, end);
            values.Add((name, ParseStatement(plain, equals + 1, end)));
            definitions.Add(name, (writtenLength, deepest));
            names.Declare(name);
        }

        Advice.RefuseLeftHandSide(plain[start..], start);
        Syntax formula = ParseStatement(plain, start, text.Length);
        return values.Count == 0 ? formula : new Syntax.Definitions(formula.Extent, values, formula);
    }

    private (string Name, int EqualsSign) ReadDefinedName(string plain, int start, int end)
    {
        int equals = plain.IndexOf('=', start, end - start);
        bool assigns = equals > start && plain[equals - 1] is not ('<' or '>' or '!' or '~')
            && plain[equals + 1] is not ('=' or '>');
        if (!assigns)
        {
            throw new FormulaException(Fault.Syntax, new(end, end + 1), Advice.ForCharacter(plain, end));
        }

        Extent left = new(start + plain.Skip(start).TakeWhile(Characters.IsBlank).Count(), equals + 1);
        string? written = Lexer.AsName(text[start..equals]);
        string? name = written is null ? null : names.Find(written) ?? written;
        string? fault = name is null
            ? $"A definition has one name on its left, as in u = 2*{names.Variable}; and it takes no arguments."
            : name == names.Variable ? $"The variable {Advice.Quote(name)} cannot be defined. Choose another name."
            : definitions.ContainsKey(name) ? $"'{Advice.Quote(name)}' is defined twice. Choose another name."
            : null;
        return fault is null ? (name!, equals) : throw new FormulaException(Fault.Syntax, left, fault);
    }

    private Syntax ParseStatement(string plain, int start, int end)
    {
        (tokens, index) = (Lexer.Split(plain[start..end], names, start), 0);
        (writtenLength, deepest) = (end - start, 0);
        if (Next.Kind == TokenKind.End)
        {
            string what = end < text.Length ? "definition" : "formula", x = Advice.Quote(names.Variable);
            Extent place = new(start, Math.Min(end + 1, text.Length));
            throw new FormulaException(
                Fault.Syntax, place, $"The {what} is empty. Write an expression in {x}, such as 1 + {x}^2.");
        }

        Syntax statement = ParseChoice();
        return Next.Kind == TokenKind.End ? statement : throw Unexpected();
    }

    private void CountUse(Token token, string name)
    {
        if (!definitions.TryGetValue(name, out var definition))
        {
            return;
        }

        writtenLength += definition.Length;
        deepest = Math.Max(deepest, depth + 1 + definition.Depth);
        if (deepest > Limits.Nesting || writtenLength > Limits.WrittenOutCharacters)
        {
            string excess = deepest > Limits.Nesting
                ? "nested more than 200 levels deep"
                : "longer than 100,000 characters";
            throw new FormulaException(
                Fault.Limit,
                token.Extent,
                $"With its definitions written out, the formula is {excess}. Shorten it, or use SampledCoefficient.");
        }
    }
}
