using System.Text;

namespace Wkb.Generator.Formulas;

/// <summary>Splits a formula into tokens, and gives every spelling of an operator one kind.</summary>
internal sealed class Lexer
{
    /// <summary>Longer spellings come before their own beginnings.</summary>
    private static readonly (string Spelling, TokenKind Kind, string Text)[] Operators =
    [
        ("**", TokenKind.Caret, "^"), (".^", TokenKind.Caret, "^"), ("^", TokenKind.Caret, "^"),
        (".*", TokenKind.Times, "*"), ("*", TokenKind.Times, "*"), ("./", TokenKind.Divide, "/"),
        ("/", TokenKind.Divide, "/"),
        ("+", TokenKind.Plus, "+"), ("-", TokenKind.Minus, "-"), ("√", TokenKind.Root, "√"), ("∛", TokenKind.Root, "∛"),
        ("<=", TokenKind.Relation, "<="), ("≤", TokenKind.Relation, "<="), ("<", TokenKind.Relation, "<"),
        (">=", TokenKind.Relation, ">="), ("≥", TokenKind.Relation, ">="), (">", TokenKind.Relation, ">"),
        ("&&", TokenKind.And, "&&"), ("&", TokenKind.And, "&&"), ("∧", TokenKind.And, "&&"),
        ("||", TokenKind.Or, "||"), ("∨", TokenKind.Or, "||"), ("|", TokenKind.Bar, "|"),
        ("(", TokenKind.Open, "("), ("[", TokenKind.Open, "["), ("{", TokenKind.Open, "{"),
        (")", TokenKind.Close, ")"), ("]", TokenKind.Close, "]"), ("}", TokenKind.Close, "}"),
        (",", TokenKind.Comma, ","), ("?", TokenKind.Question, "?"), (":", TokenKind.Colon, ":"),
    ];

    private readonly List<Token> tokens = [];
    private readonly string text;
    private readonly Names names;
    private readonly int offset;
    private int position;

    private Lexer(string text, Names names, int offset) => (this.text, this.names, this.offset) = (text, names, offset);

    /// <summary>
    /// The tokens of one statement, which is in plain characters and begins at an offset in its formula.
    /// </summary>
    public static List<Token> Split(string statement, Names names, int offset)
    {
        List<Token> tokens = new Lexer(statement, names, offset).ReadAll();
        tokens.Add(new(TokenKind.End, "", new(offset + statement.Length, offset + statement.Length)));
        return tokens;
    }

    /// <summary>The name that a text spells, or null if it is anything else.</summary>
    public static string? AsName(string text)
    {
        Lexer lexer = new(Characters.Plain(text.Trim()), new Names(text.Trim(), []), 0);
        if (!Characters.StartsName(lexer.Peek()))
        {
            return null;
        }

        lexer.ReadName();
        return lexer.position == lexer.text.Length && text.IndexOfAny(['.', ':']) < 0
            && !lexer.tokens[0].Text.Any(c => c == '.')
            ? lexer.tokens[0].Text
            : null;
    }

    private char Peek(int ahead = 0) => position + ahead < text.Length ? text[position + ahead] : ' ';

    private bool Sees(string word) => string.CompareOrdinal(text, position, word, 0, word.Length) == 0;

    private Extent From(int start) => new(offset + start, offset + position);

    private void Add(TokenKind kind, string word, int start) => tokens.Add(new(kind, word, From(start)));

    private List<Token> ReadAll()
    {
        while (position < text.Length)
        {
            char c = Peek();
            if (Characters.IsBlank(c) || c == '\0' || (c == ';' && text.Skip(position + 1).All(Characters.IsBlank)))
            {
                position++;
            }
            else if (Sees("(double)"))
            {
                position += "(double)".Length;
            }
            else if (Characters.IsDigit(c) || (c == '.' && Characters.IsDigit(Peek(1))))
            {
                ReadNumber();
            }
            else if (Characters.StartsName(c) || (c == '@' && Characters.StartsName(Peek(1))))
            {
                ReadName();
            }
            else if (Characters.Lower(c) is not null)
            {
                ReadSuperscript();
            }
            else if (!ReadFraction())
            {
                ReadOperator();
            }
        }

        return tokens;
    }

    private void ReadNumber()
    {
        int start = position;
        SkipDigits();
        if (Peek() == '.')
        {
            position++;
            SkipDigits();
        }

        // Mathematica writes 1e-3 as 1*^-3.
        int marker = Peek() is 'e' or 'E' ? 1 : Sees("*^") ? 2 : 0, sign = Peek(marker) is '+' or '-' ? 1 : 0;
        if (marker > 0 && Characters.IsDigit(Peek(marker + sign)))
        {
            position += marker + sign;
            SkipDigits();
        }

        Add(TokenKind.Number, text[start..position].Replace("_", "").Replace("*^", "e").Replace('E', 'e'), start);
    }

    private void SkipDigits()
    {
        while (Characters.IsDigit(Peek()) || (Peek() == '_' && Characters.IsDigit(Peek(1))))
        {
            position++;
        }
    }

    /// <summary>Reads a name with its prefixes, as in System.Math.Exp or std::exp.</summary>
    private void ReadName()
    {
        int start = position;
        StringBuilder name = new();
        position += Peek() == '@' ? 1 : 0;
        while (true)
        {
            for (; Characters.ContinuesName(Peek()) || Peek() == '\0'; position++)
            {
                name.Append(Peek() is >= '₀' and <= '₉' ? (char)(Peek() - '₀' + '0') : Peek());
            }

            int dot = Peek() == '.' ? 1 : Sees("::") ? 2 : 0;
            if (dot == 0 || !Characters.StartsName(Peek(dot)))
            {
                break;
            }

            name.Append('.');
            position += dot;
        }

        string word = name.Replace("\0", "").ToString();
        bool declared = names.Find(word) is not null;
        if (!declared && word.Length > 1 && word[0] == 'π' && text[start] == 'π')
        {
            // Nobody means a name by the πx of sin(πx).
            (position, word) = (start + 1, "π");
        }

        TokenKind kind = declared ? TokenKind.Name : word switch
        {
            "and" => TokenKind.And,
            "or" => TokenKind.Or,
            "if" => TokenKind.If,
            "else" => TokenKind.Else,
            _ => TokenKind.Name,
        };
        Add(kind, word, start);
    }

    /// <summary>Reads ⁻² as ^(-2).</summary>
    private void ReadSuperscript()
    {
        int start = position;
        StringBuilder lowered = new();
        for (; Characters.Lower(Peek()) is char c; position++)
        {
            lowered.Append(c);
        }

        Add(TokenKind.Caret, "^", start);
        Add(TokenKind.Open, "(", start);
        tokens.AddRange(new Lexer(lowered.ToString(), names, offset + start).ReadAll());
        Add(TokenKind.Close, ")", start);
    }

    /// <summary>Reads ½ as (1/2).</summary>
    private bool ReadFraction()
    {
        int start = position, index = "½⅓⅔¼¾⅕⅙⅛".IndexOf(Peek());
        if (index < 0)
        {
            return false;
        }

        position++;
        if (tokens.LastOrDefault()?.Kind == TokenKind.Number)
        {
            throw new FormulaException(
                Fault.Ambiguous,
                From(start),
                "A fraction after a number could be added to it or multiply it. Write + or * between them.");
        }

        Add(TokenKind.Open, "(", start);
        Add(TokenKind.Number, "11213111".Substring(index, 1), start);
        Add(TokenKind.Divide, "/", start);
        Add(TokenKind.Number, "23344568".Substring(index, 1), start);
        Add(TokenKind.Close, ")", start);
        return true;
    }

    private void ReadOperator()
    {
        int start = position;
        foreach ((string spelling, TokenKind kind, string word) in Operators)
        {
            if (Sees(spelling) && !Sees("//"))
            {
                position += spelling.Length;
                Add(kind, word, start);
                return;
            }
        }

        position += char.IsSurrogatePair(text, start) ? 2 : 1;
        throw new FormulaException(Fault.Syntax, From(start), Advice.ForCharacter(text, start));
    }
}
