using System.Globalization;

namespace Wkb.Generator.Formulas;

/// <summary>Guesses what was meant by text that is not in the language, and says how to write it.</summary>
internal static class Advice
{
    /// <summary>Text fit to quote in a message: on one line, and short.</summary>
    public static string Quote(string text)
    {
        string line = string.Concat(text.Select(c => char.IsWhiteSpace(c) || char.IsControl(c) ? ' ' : c));
        return line.Length <= 40 ? line : line[..37] + "...";
    }

    /// <summary>Refuses a(x) = …, x => …, lambda x: … and @(x) …, before the names on their left cause a worse message.</summary>
    public static void RefuseDefinition(string text)
    {
        string start = text.TrimStart();
        int end = start.StartsWith("@(", StringComparison.Ordinal) ? text.IndexOf(')')
            : start.StartsWith("lambda ", StringComparison.Ordinal) && !text.Contains("?") ? text.IndexOf(':')
            : -1;
        int equals = text.IndexOf('=');
        if (end < 0 && equals > 0 && text[equals - 1] is not ('<' or '>' or '!' or '~') && !text[equals..].StartsWith("==", StringComparison.Ordinal)
            && text.IndexOfAny(['?', '<', '>'], 0, equals) < 0)
        {
            end = text[equals..].StartsWith("=>", StringComparison.Ordinal) ? equals + 1 : equals;
        }

        if (end >= 0)
        {
            int first = text.Length - start.Length;
            throw new FormulaException(
                Fault.Syntax, new(first, end + 1), $"A formula is not an equation or a definition. Give the right-hand side alone, without '{Quote(text[first..(end + 1)])}'.");
        }
    }

    public static string ForCharacter(string text, int index) => text[index] switch
    {
        '\\' or '$' => @"LaTeX is not read. Write plain text, such as 1/x for \frac{1}{x} and sqrt(x) for \sqrt{x}.",
        '=' or '≠' => "A formula cannot test for equality. Compare with <, <=, > or >=.",
        '!' or '~' when text[(index + 1)..].StartsWith("=", StringComparison.Ordinal) => "A formula cannot test for equality. Compare with <, <=, > or >=.",
        '!' or '~' or '¬' => "There is no factorial and no 'not'. Compute a factorial in a member of the type, or reverse the comparison.",
        '%' => "There is no remainder or percentage. Write a periodic function with sin or cos, and 5% as 0.05.",
        '/' or '#' => "There are no comments and no floor division. Remove the comment, or divide with a single '/'.",
        '\'' or '′' or '″' or '’' => "A prime is not read. Write the derivative out.",
        '°' => "Angles are in radians. Multiply degrees by pi/180.",
        '.' => "This point belongs to no number. Multiply with '*'.",
        ';' => "A formula is one expression. Remove the ';', and separate arguments with commas.",
        '±' or '∓' => "A formula has one value. Choose + or -, or multiply by a member that holds the sign.",
        _ => $"The character {Describe(text, index)} has no meaning in a formula. Remove it, or write one of + - * / ^.",
    };

    public static string ForName(string name, Names names, bool followsNumber)
    {
        string quoted = Quote(name);
        string declare = $"declare '{quoted}' on the type as a field, property, constant or primary constructor parameter";
        string? guess = names.All.FirstOrDefault(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? SplitName(name, names);
        string hint = name switch
        {
            _ when name.Contains(".") => "Only the type's own members can be named, so add one that returns this value.",
            "E" => $"Write e for Euler's number, or {declare}.",
            "I" or "j" => $"Write i for the imaginary unit, or {declare}.",
            "d" or "D" or "f" or "F" or "m" or "M" or "L" when followsNumber => $"A number takes no suffix, and its exponent is written with e. Remove the letter, or {declare}.",
            _ when (guess ?? Nearest(name, names.All.Append("pi"))) is string near => $"Did you mean {near}? If not, {declare}.",
            "x" or "t" or "z" or "r" or "y" or "s" => $"The variable is {names.Variable}. Set Variable = \"{name}\" in the attribute, or {declare}.",
            _ => $"To use it, {declare}.",
        };
        return $"The name '{quoted}' is unknown. {hint}";
    }

    public static string ForFunction(string name, Names names)
    {
        string last = name[(name.LastIndexOf('.') + 1)..];
        string hint = last.ToLowerInvariant() switch
        {
            "asinh" or "arcsinh" => "Write log(u + sqrt(u^2 + 1)).",
            "acosh" or "arccosh" => "Write log(u + sqrt(u^2 - 1)).",
            "atanh" or "arctanh" => "Write log((1 + u)/(1 - u))/2.",
            "sign" or "sgn" => "Write (u < 0 ? -1 : 1).",
            "heaviside" or "heavisidetheta" or "unitstep" or "step" => "Write (u < 0 ? 0 : 1).",
            "piecewise" => "Write pieces as x < 0 ? p : x < 1 ? q : r.",
            "hypot" => "Write sqrt(u^2 + v^2).",
            "square" => "Write u^2.",
            "expm1" => "Write exp(u) - 1.",
            "log1p" => "Write log(1 + u).",
            "lg" => "Write log10 or log2.",
            "clamp" or "clip" => "Write min(max(u, low), high).",
            _ when (SplitName(last, names) ?? Nearest(last.ToLowerInvariant(), Vocabulary.FunctionNames)) is string near => $"Did you mean {near}?",
            _ => $"If it is a factor, declare it on the type. The functions are {string.Join(", ", Vocabulary.FunctionNames)}.",
        };
        return $"The function '{Quote(name)}' is unknown. {hint}";
    }

    private static string Describe(string text, int index)
    {
        bool pair = char.IsSurrogatePair(text, index);
        string code = "U+" + (pair ? char.ConvertToUtf32(text, index) : text[index]).ToString("X4", CultureInfo.InvariantCulture);
        return char.IsControl(text[index]) || char.IsSurrogate(text[index]) ? code : $"'{text[index]}' ({code})";
    }

    /// <summary>k*x for kx, x^2 for x2 and sin(x) for sinx, where the parts are known.</summary>
    private static string? SplitName(string name, Names names)
    {
        bool IsValue(string part) => names.Find(part) is not null || Vocabulary.FindConstant(part, inLibrary: false) is not null;

        for (int cut = 1; cut < Math.Min(name.Length, 20); cut++)
        {
            string left = name[..cut], right = name[cut..];
            if (names.Find(left) is not null && right.All(Characters.IsDigit))
            {
                return $"{left}^{right}";
            }

            if (IsValue(left) && (IsValue(right) || Vocabulary.FindFunction(right) is not null))
            {
                return $"{left}*{right}";
            }

            if (Vocabulary.FindFunction(left) is not null && names.Find(right) is not null)
            {
                return $"{left}({right})";
            }
        }

        return null;
    }

    /// <summary>The closest candidate within one slip of the finger, or two in a long name.</summary>
    private static string? Nearest(string name, IEnumerable<string> candidates)
    {
        int allowed = name.Length < 3 ? 0 : name.Length < 6 ? 1 : 2;
        return candidates
            .Where(other => Math.Abs(other.Length - name.Length) <= allowed && name.Length < 100)
            .Select(other => (Name: other, Distance: Distance(name, other)))
            .Where(other => other.Distance <= allowed)
            .OrderBy(other => other.Distance)
            .Select(other => other.Name)
            .FirstOrDefault();
    }

    /// <summary>The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b.</summary>
    private static int Distance(string a, string b)
    {
        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
