using System.Globalization;
using System.Numerics;

namespace Wkb.Generator.Formulas;

// Numbers, names, calls and brackets.
internal sealed partial class Parser
{
    private Syntax ParseOperand()
    {
        SplitBars(wanted: true);
        switch (Next.Kind)
        {
            case TokenKind.Number:
                return ParseNumber(Take());
            case TokenKind.Name or TokenKind.If:
                return ParseName();
            case TokenKind.Root:
                return ParseRoot();
            case TokenKind.Open or TokenKind.Bar:
                Token open = Take();
                Syntax inner = ParseEnclosed(open);
                Close(open);
                return open.Kind == TokenKind.Bar ? new Syntax.Call(Since(open), Function.Abs, [inner]) : inner;
            case TokenKind.Close when depth == 0 && index == 0:
                throw Unexpected();
            default:
                bool after = index > 0 && Next.Kind is TokenKind.End or TokenKind.Close;
                Extent mark = (after ? Previous : Next).Extent;
                throw new FormulaException(
                    Fault.Syntax,
                    mark,
                    $"An operand is missing {(after ? "after" : "before")} '{Quote(mark)}'. "
                    + "Add a number, a name or an expression there.");
        }
    }

    private static Syntax.Number ParseNumber(Token token)
    {
        string[] parts = token.Text.Split('e'), mantissa = parts[0].Split('.');
        string fraction = mantissa.Length > 1 ? mantissa[1].TrimEnd('0') : "";
        string digits = (mantissa[0] + fraction).TrimStart('0');
        if (digits.Length == 0)
        {
            return new(token.Extent, BigInteger.Zero, 0);
        }

        BigInteger exponent =
            (parts.Length > 1 ? BigInteger.Parse(parts[1], CultureInfo.InvariantCulture) : 0) - fraction.Length;
        BigInteger magnitude = exponent + digits.Length;
        string? fault = magnitude > 309 ? "is too large for a double. Rescale the problem"
            : magnitude < -323 ? "is too small for a double. Rescale the problem, or write 0"
            : digits.Length > Limits.ExactDigits ? "has too many digits. Round it to 40"
            : null;
        return fault is null
            ? new(token.Extent, BigInteger.Parse(digits, CultureInfo.InvariantCulture), (int)exponent)
            : throw new FormulaException(Fault.Limit, token.Extent, $"The number {Advice.Quote(token.Text)} {fault}.");
    }

    private Syntax.Call ParseRoot()
    {
        Token root = Take(), start = Next;
        Syntax radicand = start.Kind == TokenKind.Open ? ParseOperand() : Nested(() => ParsePower(inExponent: false));
        if (start.Kind != TokenKind.Open && SeesFactor && Next.Kind != TokenKind.Root
            && Previous.Extent.End == Next.Extent.Start)
        {
            string first = Quote(Since(start));
            throw Ambiguity(root, next => $"{root.Text}({first}*{next}) or {root.Text}({first})*{next}");
        }

        return new(Since(root), root.Text == "√" ? Function.Sqrt : Function.Cbrt, [radicand]);
    }

    private Syntax ParseName()
    {
        bool followsNumber = index > 0 && Previous.Kind == TokenKind.Number && Previous.Extent.End == Next.Extent.Start;
        Token token = Take();
        int dot = token.Text.LastIndexOf('.');
        string prefix = token.Text[..Math.Max(dot, 0)], name = token.Text[(dot + 1)..];
        bool inLibrary = Vocabulary.IsLibrary(prefix), builtIn = dot < 0 || inLibrary;
        Function? function = builtIn ? Vocabulary.FindFunction(name, prefix) : null;
        string? declared = prefix is "" or "this" or "self" ? names.Find(name) : null;
        if (declared is not null && names.Functions.Contains(declared))
        {
            return ParseMemberCall(token, declared);
        }

        if (function is not null && Next.Kind == TokenKind.Open
            && !(declared is not null && Vocabulary.GivesWay(function.Value)))
        {
            return ParseCall(token, function.Value);
        }

        if (declared is not null)
        {
            if (names.ObjectionTo(declared) is string objection)
            {
                throw new FormulaException(Fault.BadMember, token.Extent, objection);
            }

            CountUse(token, declared);
            RefuseCallOfNumber(token, declared);
            return new Syntax.Name(token.Extent, declared);
        }

        // Mathematica's E^x is no energy, and Python's 2j is no product.
        NamedConstant? constant = token.Text switch
        {
            "E" when Next.Kind == TokenKind.Caret && !SeesNumericExponent() => NamedConstant.E,
            "j" when followsNumber => NamedConstant.I,
            _ => builtIn ? Vocabulary.FindConstant(name, inLibrary) : null,
        };
        if (constant is not null)
        {
            return new Syntax.Constant(token.Extent, constant.Value);
        }

        // Until a name such as step is called, it is more likely a member that was left out.
        bool called = Next.Kind is TokenKind.Name or TokenKind.Number;
        throw function is Function known && (called || !IsCommonWord(known)) ? MissingParentheses(token, name)
            : Next.Kind == TokenKind.Open && (Next.Extent.Start == token.Extent.End || name.Length > 2)
                ? new FormulaException(Fault.BadCall, token.Extent, Advice.ForFunction(token.Text, names))
                : new FormulaException(
                    Fault.UnknownName,
                    token.Extent,
                    Advice.ForName(prefix is "this" or "self" ? name : token.Text, names, followsNumber));
    }

    private static bool IsCommonWord(Function function) => function >= Function.Sign;

    /// <summary>Whether the exponent after the next '^' has no name in it.</summary>
    private bool SeesNumericExponent()
    {
        int open = 0;
        foreach (Token token in tokens.Skip(index + 1))
        {
            open += token.Kind == TokenKind.Open ? 1 : token.Kind == TokenKind.Close ? -1 : 0;
            if (token.Kind == TokenKind.Name || (open <= 0 && token.Kind is not (TokenKind.Plus or TokenKind.Minus)))
            {
                return token.Kind != TokenKind.Name;
            }
        }

        return true;
    }

    /// <summary>
    /// n(n + 1) is a product, but whoever writes V(x) or c[0] takes a number for a function or an array.
    /// </summary>
    private void RefuseCallOfNumber(Token token, string name)
    {
        if (name != names.Variable && Next.Kind == TokenKind.Open && Next.Extent.Start == token.Extent.End
            && tokens[index + 1] is { Kind: not TokenKind.End } inner && tokens[index + 2].Kind == TokenKind.Close
            && (inner.Text == names.Variable || (inner.Kind == TokenKind.Number && Next.Text == "[")))
        {
            throw new FormulaException(
                Fault.Ambiguous,
                token.Extent.To(tokens[index + 2].Extent),
                "A name stands for one number, not a function or an array. Write "
                + $"{Advice.Quote(name)}*{Advice.Quote(inner.Text)} for a product, or {Advice.Quote(name)} alone for "
                + "its value.");
        }
    }

    private FormulaException MissingParentheses(Token token, string name)
    {
        string argument = Next.Kind is TokenKind.Name && names.Find(Next.Text) is not null ? Next.Text : names.Variable;
        string exponent = Next.Kind != TokenKind.Caret ? ""
            : string.Concat(
                tokens
                    .Skip(index + 1)
                    .SkipWhile(t => t.Kind == TokenKind.Open)
                    .TakeWhile(t => t.Kind is TokenKind.Minus or TokenKind.Number)
                    .Select(t => t.Text));
        return new(Fault.BadCall, token.Extent, Next.Kind != TokenKind.Caret
            ? $"The function {name} needs parentheses around its argument. Write {name}({argument})."
            : exponent == "-1"
                ? "A power goes after the argument. "
                    + $"Write 1/{name}({argument}) for the reciprocal, or asin, acos or atan for an inverse."
                : "A power goes after the argument. "
                    + $"Write {name}({argument})^{(exponent.Length > 0 ? Advice.Quote(exponent) : "n")}.");
    }

    private Syntax.MemberCall ParseMemberCall(Token token, string member)
    {
        string name = Advice.Quote(member);
        if (Next.Kind != TokenKind.Open)
        {
            throw new FormulaException(
                Fault.BadCall,
                token.Extent,
                $"'{name}' is a function, and needs an argument. Write {name}({Advice.Quote(names.Variable)}).");
        }

        List<Syntax> arguments = ParseArguments(out _);
        return arguments.Count == 1 ? new(Since(token), member, arguments[0]) : throw new FormulaException(
            Fault.BadCall, Since(token), $"The function {name} takes one argument, but is given {arguments.Count}.");
    }

    /// <param name="decimalComma">The index of the first comma that looks like a decimal point.</param>
    private List<Syntax> ParseArguments(out int? decimalComma)
    {
        Token open = Take();
        List<Syntax> arguments = Next.Kind == TokenKind.Close ? [] : [ParseEnclosed(open)];
        decimalComma = null;
        while (Next.Kind == TokenKind.Comma)
        {
            decimalComma ??= SeesDecimalComma() ? index : null;
            Take();
            arguments.Add(ParseEnclosed(open));
        }

        Close(open);
        return arguments;
    }

    private Syntax ParseCall(Token name, Function function)
    {
        Token open = Next;
        List<Syntax> arguments = ParseArguments(out int? decimalComma);
        (int least, int most, string words) = Vocabulary.Arity(function);

        // log(1,5 + x) must not pass for a logarithm to the base 5 + x.
        if (decimalComma is int comma && (arguments.Count > most || function == Function.Log))
        {
            throw DecimalComma(comma);
        }

        if (arguments.Count < least || arguments.Count > most)
        {
            throw new FormulaException(
                Fault.BadCall, Since(name), $"The function {name.Text} takes {words}, but is given {arguments.Count}.");
        }

        // Mathematica's Log[b, x] has the base first; C# and Python have it last.
        if (function == Function.Log && open.Text == "[")
        {
            arguments.Reverse();
        }

        return function == Function.If
            ? new Syntax.Choice(Since(name), [(arguments[0], arguments[1])], arguments[2])
            : new Syntax.Call(Since(name), function, arguments);
    }

    private Syntax ParseEnclosed(Token open)
    {
        bool outer = insideBars;
        insideBars = open.Kind == TokenKind.Bar;
        Syntax inner = Nested(insideBars ? ParseSum : ParseChoice);
        insideBars = outer;
        return inner;
    }

    /// <summary>Where "or" cannot stand, || is two bars, as in ||x| − 1|.</summary>
    private void SplitBars(bool wanted)
    {
        if (wanted && Next is { Kind: TokenKind.Or, Extent: (int start, int end) } && text[start] == '|')
        {
            tokens[index] = new(TokenKind.Bar, "|", new(start, start + 1));
            tokens.Insert(index + 1, new(TokenKind.Bar, "|", new(start + 1, end)));
        }
    }

    private void Close(Token open)
    {
        SplitBars(open.Kind == TokenKind.Bar);
        string closer = open.Text switch { "(" => ")", "[" => "]", "{" => "}", _ => "|" };
        if (Next.Text == closer)
        {
            Take();
            return;
        }

        throw open.Kind == TokenKind.Bar
            ? new FormulaException(
                Fault.Syntax,
                open.Extent,
                "This '|' is never closed. Write abs(u) for an absolute value, or || between conditions.")
            : Next.Kind == TokenKind.End
                ? new FormulaException(
                    Fault.Syntax, open.Extent, $"This parenthesis is never closed. Add the missing '{closer}'.")
            : Next.Kind == TokenKind.Close
                ? new FormulaException(
                    Fault.Syntax, Next.Extent, $"'{open.Text}' is closed by '{Next.Text}'. Write '{closer}'.")
            : Unexpected();
    }
}
