namespace Wkb.Generator.Formulas;

/// <summary>
/// Recursive descent, from the loosest operator to the tightest: ?:, ||, &amp;&amp;, comparisons, + and −, * and /
/// and juxtaposition, signs, ^. This file has the operators; the other parts have the operands and the definitions.
/// </summary>
internal sealed partial class Parser
{
    private readonly string text;
    private readonly Names names;
    private List<Token> tokens = [];
    private int index;
    private int depth;
    private bool insideBars;

    private Parser(string text, Names names) => (this.text, this.names) = (text, names);

    private Token Next => tokens[index];

    private Token Previous => tokens[Math.Max(index - 1, 0)];

    /// <summary>Whether the next token starts a factor with no operator before it.</summary>
    private bool SeesFactor =>
        Next.Kind is TokenKind.Name or TokenKind.Number or TokenKind.Open or TokenKind.Root
        || (Next.Kind == TokenKind.Bar && !insideBars);

    /// <exception cref="FormulaException">The text is not a formula.</exception>
    public static Syntax Parse(string text, Names names)
    {
        if (text.Length > Limits.Characters)
        {
            throw new FormulaException(
                Fault.Limit,
                new(Limits.Characters, text.Length),
                "The formula is longer than 10,000 characters. "
                + "Move constant parts into members of the type, or use SampledCoefficient.");
        }

        return new Parser(text, names).ParseStatements();
    }

    private Token Take() => tokens[index++];

    private Extent Since(Token first) => first.Extent.To(Previous.Extent);

    private string Quote(Extent extent) => Advice.Quote(text[extent.Start..extent.End]);

    private Syntax Nested(Func<Syntax> parse)
    {
        if (++depth > Limits.Nesting)
        {
            throw new FormulaException(
                Fault.Limit,
                Previous.Extent,
                "The formula is nested more than 200 levels deep. Flatten it, or use SampledCoefficient.");
        }

        deepest = Math.Max(deepest, depth);
        Syntax inner = parse();
        depth--;
        return inner;
    }

    private Syntax ParseChoice()
    {
        Token first = Next;
        List<(Syntax, Syntax)> cases = [];
        Syntax last = ParseJunction(TokenKind.Or);
        while (Next.Kind is TokenKind.Question or TokenKind.If)
        {
            Token mark = Take();
            bool python = mark.Kind == TokenKind.If;
            cases.Add(python ? (ParseJunction(TokenKind.Or), last) : (last, Nested(ParseChoice)));
            if (Next.Kind != (python ? TokenKind.Else : TokenKind.Colon))
            {
                string message = python
                    ? "The 'else' branch is missing. Write p if condition else q."
                    : "The ':' branch is missing. Write condition ? p : q.";
                throw SeesDecimalComma() ? Unexpected() : new FormulaException(Fault.Syntax, Since(mark), message);
            }

            Take();
            last = ParseJunction(TokenKind.Or);
        }

        return cases.Count == 0 ? last : new Syntax.Choice(Since(first), cases, last);
    }

    private Syntax ParseJunction(TokenKind kind)
    {
        Token start = Next;
        Syntax first = kind == TokenKind.Or ? ParseJunction(TokenKind.And) : ParseComparison();
        List<Syntax.Link> rest = [];
        while (Next.Kind == kind || (kind == TokenKind.Or && Next.Kind == TokenKind.Bar && IsCondition(first)))
        {
            rest.Add(
                new(
                    Take() with { Kind = kind },
                    kind == TokenKind.Or ? ParseJunction(TokenKind.And) : ParseComparison()));
        }

        return rest.Count == 0 ? first : new Syntax.Junction(Since(start), first, rest);
    }

    private static bool IsCondition(Syntax syntax) => syntax is Syntax.Comparison or Syntax.Junction;

    private Syntax ParseComparison()
    {
        Token start = Next;
        Syntax first = ParseSum();
        List<Syntax.Link> rest = [];
        while (Next.Kind == TokenKind.Relation)
        {
            rest.Add(new(Take(), ParseSum()));
        }

        return rest.Count == 0 ? first : new Syntax.Comparison(Since(start), first, rest);
    }

    private Syntax ParseSum()
    {
        Token start = Next;
        Syntax first = ParseProduct();
        List<Syntax.Link> rest = [];
        while (Next.Kind is TokenKind.Plus or TokenKind.Minus)
        {
            rest.Add(new(Take(), ParseProduct()));
        }

        return rest.Count == 0 ? first : new Syntax.Sum(Since(start), first, rest);
    }

    private Syntax ParseProduct()
    {
        Token start = Next, factor = Next;
        Syntax first = ParseSigned(inExponent: false);
        List<Syntax.Link> rest = [];
        while (true)
        {
            if (Next.Kind is TokenKind.Times or TokenKind.Divide)
            {
                Token mark = Take();
                factor = Next;
                rest.Add(new(mark, ParseSigned(inExponent: false)));
            }
            else if (SeesFactor && !(Next.Kind == TokenKind.Bar && IsCondition(first)))
            {
                RefuseLooseNumber();
                if (rest.LastOrDefault()?.Operator is { Kind: TokenKind.Divide } slash)
                {
                    string above = Quote(new(start.Extent.Start, slash.Extent.Start)).Trim();
                    string below = Quote(Since(factor));
                    throw Ambiguity(factor, next => $"{above}/({below}*{next}) or ({above}/{below})*{next}");
                }

                rest.Add(new(new(TokenKind.Times, "*", Next.Extent), ParseSigned(inExponent: false)));
            }
            else
            {
                return rest.Count == 0 ? first : new Syntax.Product(Since(start), first, rest);
            }
        }
    }

    private Syntax ParseSigned(bool inExponent)
    {
        Token start = Next;
        bool negative = false;
        while (Next.Kind is TokenKind.Plus or TokenKind.Minus)
        {
            negative ^= Take().Kind == TokenKind.Minus;
        }

        Syntax operand = ParsePower(inExponent);
        return negative ? new Syntax.Negation(Since(start), operand) : operand;
    }

    private Syntax ParsePower(bool inExponent)
    {
        Token start = Next;
        Syntax operand = ParseOperand();
        if (Next.Kind != TokenKind.Caret)
        {
            return operand;
        }

        Extent below = Since(start);
        Take();
        Token above = Next;
        Syntax exponent = inExponent ? Nested(() => ParseSigned(inExponent: true)) : ParseSigned(inExponent: true);

        // A space or a bracket ends an exponent, as in Mathematica's x^2 Cos[x]. Without one, e^2x has two readings.
        if (SeesFactor && Previous.Kind != TokenKind.Close && Previous.Extent.End == Next.Extent.Start)
        {
            RefuseLooseNumber();
            string power = Quote(Since(above));
            throw Ambiguity(above, next => $"{Quote(below)}^({power}*{next}) or {Quote(below)}^{power}*{next}");
        }

        return new Syntax.Power(Since(start), operand, exponent);
    }

    /// <summary>Refuses the factor that comes next, and offers both readings of it.</summary>
    private FormulaException Ambiguity(Token first, Func<string, string> readings)
    {
        Token start = Next;
        Nested(ParseOperand);
        return new(
            Fault.Ambiguous,
            Since(first),
            $"'{Quote(Since(first))}' is ambiguous here. Write {readings(Quote(Since(start)))}.");
    }

    /// <summary>
    /// In "x 2" or "1 000" the number may be a lost superscript or more digits, so it does not multiply.
    /// </summary>
    private void RefuseLooseNumber()
    {
        if (Next.Kind == TokenKind.Number)
        {
            throw new FormulaException(
                Fault.Syntax,
                Next.Extent,
                $"An operator is missing before '{Quote(Next.Extent)}'. "
                + "Write * for a product or ^ for a power, and keep the digits of one number together.");
        }
    }

    private bool SeesDecimalComma() => Next.Kind == TokenKind.Comma && IsDecimalComma(index);

    private bool IsDecimalComma(int at) =>
        at > 0 && tokens[at - 1].Kind == TokenKind.Number && tokens[at + 1].Kind == TokenKind.Number
        && tokens[at - 1].Extent.End + 1 == tokens[at + 1].Extent.Start;

    private FormulaException DecimalComma(int at) => new(
        Fault.Syntax,
        tokens[at].Extent,
        "A number takes a decimal point, not a decimal comma or a thousands separator. "
        + $"Write {Quote(tokens[at - 1].Extent)}.{Quote(tokens[at + 1].Extent)}, or leave the comma out.");

    /// <summary>Explains a token that follows a whole expression.</summary>
    private FormulaException Unexpected() =>
        SeesDecimalComma() ? DecimalComma(index) : new(Fault.Syntax, Next.Extent, Next.Kind switch
        {
            TokenKind.Close => $"This '{Next.Text}' closes nothing. Remove it, or add the opening parenthesis.",
            TokenKind.Comma => "A comma only separates the arguments of a function. Remove it, or write an operator.",
            TokenKind.Colon => "This ':' has no '?' before it. Write condition ? p : q.",
            _ => $"'{Quote(Next.Extent)}' is not expected here. Remove it, or complete the expression.",
        });
}
