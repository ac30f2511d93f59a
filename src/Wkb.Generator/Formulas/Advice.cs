using System.Globalization;

namespace Wkb.Generator.Formulas;

/// <summary>Guesses what was meant by text that is not in the language, and says how to write it.</summary>
internal static class Advice
{
    /// <summary>The way to use a function that the language lacks.</summary>
    public const string UseFromFunction =
        "For a table or a function in C#, make a WkbFunction, as with WkbFunction.FromFunction: a formula can call a "
        + "member of that type, or an entry of a WkbModel's functions.";

    /// <summary>How the names of special functions begin in the usual libraries, and then their short names.</summary>
    private static readonly string[] SpecialStems =
    [
        "bessel", "spherical", "hankel", "airy", "gamma", "lgamma", "loggamma", "legendre", "hermite", "laguerre",
        "ellip", "jacobi", "hyp1", "hyp2", "hypergeo", "lambert", "fresnel", "dawson", "erfi", "erfcx", "erfcinv",
        "zeta", "expint",
    ];

    private static readonly string[] SpecialNames =
    [
        "j0", "j1", "jn", "jv", "y0", "y1", "yn", "yv", "i0", "i1", "iv", "k0", "k1", "kn", "kv", "ai", "bi", "sn",
        "cn", "dn", "si", "ci", "ei",
    ];

    /// <summary>Text fit to quote in a message: on one line, and short.</summary>
    public static string Quote(string text)
    {
        string line = string.Concat(text.Select(c => char.IsWhiteSpace(c) || char.IsControl(c) ? ' ' : c));
        return line.Length <= 40 ? line : line[..37] + "...";
    }

    /// <summary>
    /// Refuses a(x) = …, x => …, lambda x: … and @(x) …, before the names on their left cause a worse message.
    /// </summary>
    public static void RefuseLeftHandSide(string text, int offset)
    {
        string start = text.TrimStart();
        int end = start.StartsWith("@(", StringComparison.Ordinal) ? text.IndexOf(')')
            : start.StartsWith("lambda ", StringComparison.Ordinal) && !text.Any(c => c == '?') ? text.IndexOf(':')
            : -1;
        int equals = text.IndexOf('=');
        if (end < 0 && equals > 0 && text[equals - 1] is not ('<' or '>' or '!' or '~')
            && !text[equals..].StartsWith("==", StringComparison.Ordinal)
            && text.IndexOfAny(['?', '<', '>'], 0, equals) < 0)
        {
            end = text[equals..].StartsWith("=>", StringComparison.Ordinal) ? equals + 1 : equals;
        }

        if (end >= 0)
        {
            int first = text.Length - start.Length;
            throw new FormulaException(
                Fault.Syntax,
                new(offset + first, offset + end + 1),
                "A formula ends in an expression, not an equation. "
                + $"Give the right-hand side alone, without '{Quote(text[first..(end + 1)])}'.");
        }
    }

    public static string ForCharacter(string text, int index) => text[index] switch
    {
        '\\' or '$' => @"LaTeX is not read. Write plain text, such as 1/x for \frac{1}{x} and sqrt(x) for \sqrt{x}.",
        '=' or '≠' => "A formula cannot test for equality. Compare with <, <=, > or >=.",
        '!' or '~' when text[(index + 1)..] is ['=', ..] =>
            "A formula cannot test for equality. Compare with <, <=, > or >=.",
        '!' or '~' or '¬' => "There is no factorial and no 'not'. "
            + "Compute a factorial in a member of the type, or reverse the comparison.",
        '%' => "The remainder % has another sign in C# than in Python. "
            + "Write mod(u, m), which has the sign of m, and 5% as 0.05.",
        '/' or '#' => "There are no comments and no floor division. Remove the comment, or write floor(u/v).",
        '\'' or '′' or '″' or '’' => "A prime is not read. Write the derivative out.",
        '°' => "Angles are in radians. Multiply degrees by pi/180.",
        '.' => "This point belongs to no number. Multiply with '*'.",
        ';' => "Only a definition ends with ';', as in u = 2*x; 1 + u. Separate arguments with commas.",
        '±' or '∓' => "A formula has one value. Choose + or -, or multiply by a member that holds the sign.",
        _ =>
            $"The character {Describe(text, index)} has no meaning in a formula. Remove it, or write one of + - * / ^.",
    };

    public static string ForName(string name, Names names, bool followsNumber)
    {
        string quoted = Quote(name);
        string declare = $"declare '{quoted}' on the type as a field, property, constant or primary constructor "
            + "parameter, or in WkbFormula's parameters";
        string? guess = names.All.FirstOrDefault(other => other.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? SplitName(name, names);
        string hint = name switch
        {
            _ when names.Methods.Contains(name) =>
                "It is a method, which a formula cannot call. Add a property that returns its value.",
            _ when name.Any(c => c == '.') =>
                "Only the type's own members can be named, so add one that returns this value.",
            "E" => $"Write e for Euler's number, or {declare}.",
            "I" or "j" => $"Write i for the imaginary unit, or {declare}.",
            "d" or "D" or "f" or "F" or "m" or "M" or "L" when followsNumber =>
                $"A number takes no suffix, and its exponent is written with e. Remove the letter, or {declare}.",
            _ when (guess ?? Nearest(name, names.All.Append("pi"))) is string near =>
                $"Did you mean {near}? If not, {declare}.",
            "x" or "t" or "z" or "r" or "y" or "s" =>
                $"The variable is {names.Variable}. Set Variable = \"{name}\", or {declare}.",
            _ => $"To use it, {declare}.",
        };
        return $"The name '{quoted}' is unknown. {hint}";
    }

    public static string ForFunction(string name, Names names)
    {
        string last = name[(name.LastIndexOf('.') + 1)..];
        if (names.Methods.Contains(last))
        {
            return $"'{Quote(name)}' is a method of the type, and a formula cannot call C#. Write it out, in a "
                + $"definition such as u = 2*{Quote(names.Variable)}; if it is used twice. {UseFromFunction}";
        }

        string lower = last.ToLowerInvariant();
        string hint = lower switch
        {
            "sinc" => "Write sin(u)/u, or sin(pi*u)/(pi*u) for that of NumPy and MATLAB. The solver passes over u = 0.",
            "piecewise" => "Write pieces as x < 0 ? p : x < 1 ? q : r.",
            "hypot" => "Write sqrt(u^2 + v^2).",
            "square" => "Write u^2.",
            "lg" => "Write log10 or log2.",
            "clamp" or "clip" => "Write min(max(u, low), high).",
            "round" or "rint" => "Write floor(u + 1/2).",
            "trunc" or "truncate" or "fix" => "Write sign(u)*floor(abs(u)).",
            "rem" or "fmod" or "remainder" => "Write mod(u, m), which has the sign of m, or sign(u)*mod(abs(u), m).",
            "delta" or "dirac" or "diracdelta" => "Write a narrow barrier of the same area.",
            _ when SpecialNames.Contains(lower) || SpecialStems.Any(stem => lower.Contains(stem)) =>
                $"The only special functions are erf and erfc. {UseFromFunction}",
            _ when (SplitName(last, names) ?? Nearest(lower, Vocabulary.FunctionNames)) is string near =>
                $"Did you mean {near}? {UseFromFunction}",
            _ => $"These are: {string.Join(", ", Vocabulary.FunctionNames)}. "
                + $"{UseFromFunction} If it is a factor, write * after it.",
        };
        return $"The function '{Quote(name)}' is not supported. {hint}";
    }

    private static string Describe(string text, int index)
    {
        bool pair = char.IsSurrogatePair(text, index);
        string code =
            "U+" + (pair ? char.ConvertToUtf32(text, index) : text[index]).ToString("X4", CultureInfo.InvariantCulture);
        return char.IsControl(text[index]) || char.IsSurrogate(text[index]) ? code : $"'{text[index]}' ({code})";
    }

    /// <summary>k*x for kx, x^2 for x2 and sin(x) for sinx, where the parts are known.</summary>
    private static string? SplitName(string name, Names names)
    {
        bool IsValue(string part) =>
            names.Find(part) is not null || Vocabulary.FindConstant(part, inLibrary: false) is not null;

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
                    : Math.Min(
                        Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                        cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
