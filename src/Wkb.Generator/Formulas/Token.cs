namespace Wkb.Generator.Formulas;

internal enum TokenKind
{
    Number,
    Name,
    Plus,
    Minus,
    Times,
    Divide,
    Caret,
    Root,
    Open,
    Close,
    Bar,
    Comma,
    Question,
    Colon,
    Relation,
    And,
    Or,
    If,
    Else,
    End,
}

/// <summary>One word of a formula. Its text is in plain spelling, whatever was typed.</summary>
internal sealed record Token(TokenKind Kind, string Text, Extent Extent);
