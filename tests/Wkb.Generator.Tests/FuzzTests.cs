using System.Globalization;
using Wkb.Generator.Algebra;
using Wkb.Generator.Tests.Harness;

namespace Wkb.Generator.Tests;

/// <summary>Text at run time may come from anyone. WKB_FUZZ_TEXTS sets how many seeded texts are tried.</summary>
public class FuzzTests
{
    /// <summary>Far too little for the parser's own recursion.</summary>
    private const int SmallStack = 128 << 10;

    private static readonly string[] Samples =
    [
        .. Reference.Read("spellings").GetProperty("accepted").EnumerateArray().Select(entry => entry.Text("text")),
        .. Reference.Read("spellings").GetProperty("refused").EnumerateArray().Select(entry => entry.Text("text")),
    ];

    /// <summary>
    /// Texts whose algebra grows much faster than their length unless it is bounded, each with its value at 0.
    /// </summary>
    public static TheoryData<string, double> Swelling => new()
    {
        { Doubling("1 + e^x", "(# + 1)*(# - 1)/1.5", 11) + Repeat(500, i => $"v{i}=1/u11+{i};") + "u11", 2 },
        { Doubling("1 + e^x", "(# + 1)*(# - 1)/1.5", 11) + Repeat(500, i => $"v{i}=log(u11);") + "v9", Math.Log(2) },
        { Doubling("1 + x", "#*#", 13) + Repeat(800, i => $"v{i}=√u13;") + "v1", 1 },
        { $"(1 + x + sin(x))^1.{Repeat(32, _ => "1234567")}", 1 },
        { "u = 7^1400/11^1130; 1" + Repeat(2400, _ => "*u^x"), 1 },
    };

    [Fact]
    public void Any_text_gives_an_equation_or_a_formula_exception_within_the_text()
    {
        int count =
            int.Parse(Environment.GetEnvironmentVariable("WKB_FUZZ_TEXTS") ?? "3000", CultureInfo.InvariantCulture);
        int accepted = OnSmallStack(() => Enumerable.Range(0, count).Count(seed =>
        {
            RandomText random = new(seed, Samples);
            string text = random.Next(), other = random.Next();
            WkbFormulaException? mistake = Read(() => (seed % 8) switch
            {
                0 => WkbFormula.Coefficient(text, InterpreterTests.Parameters, damping: other),
                1 => WkbFormula.Potential(text, InterpreterTests.Parameters, mass: other).AtEnergy(1),
                2 =>
                    WkbFormula.Potential(text, InterpreterTests.Parameters, stiffness: other, weight: text).AtEnergy(1),
                _ => WkbFormula.Coefficient(text, InterpreterTests.Parameters),
            });
            int length = (mistake?.ParamName is "formula" or "weight" ? text : other).Length;
            Assert.True(
                mistake is null || (mistake is { Position: >= 0, Length: >= 0 }
                    && mistake.Position + mistake.Length <= length),
                text);
            return mistake is null;
        }));
        Assert.InRange(accepted, count / 10, count / 2);
    }

    [Fact]
    public void A_sample_of_texts_gets_the_generators_messages_and_values()
    {
        string[] texts = [.. Enumerable.Range(-300, 300).Select(seed => new RandomText(seed, Samples).Next())];
        ILookup<bool, (string Text, WkbFormulaException? Mistake)> read = texts
            .Select(
                text => (Text: text, Mistake: Read(() => WkbFormula.Coefficient(text, InterpreterTests.Parameters))))
            .ToLookup(entry => entry.Mistake is null);
        InterpreterTests.AssertSameBits([.. read[true].Take(50).Select(entry => new EquationText(entry.Text))]);

        Project refused = new([.. read[false].Select((entry, i) =>
            $"[Wkb.WkbCoefficient({Project.Literal(entry.Text)})] partial class F{i}(double k, double n, double "
            + "tiny);")]);
        Assert.Equal(
            read[false].Select(entry => entry.Mistake!.Message),
            refused.Reported.Select(error => error.GetMessage(CultureInfo.InvariantCulture)));
    }

    [Theory]
    [InlineData("sin(", ")")]
    [InlineData("1/(1 + e^x*", ")")]
    [InlineData("x < 1 ? ", " : 2")]
    public void Nesting_is_read_to_200_levels_from_a_small_stack_and_refused_beyond(string open, string close)
    {
        WkbFormulaException? Nested(int depth) =>
            OnSmallStack(
                () => Read(() => WkbFormula.Coefficient(Repeat(depth, _ => open) + "x" + Repeat(depth, _ => close))));

        Assert.Null(Nested(200));
        Assert.Contains("200 levels", Nested(201)?.Message);
    }

    [Theory]
    [MemberData(nameof(Swelling), DisableDiscoveryEnumeration = true)]
    public void A_text_that_would_swell_is_read_and_has_its_value(string text, double value) =>
        Kernels.AssertClose(value, WkbFormula.Coefficient(text).At(0), 1e-9, "a(0)");

    [Fact]
    public void A_stiffness_of_a_thousand_factors_is_read_and_divides()
    {
        string potential = "0" + Repeat(900, i => $"+(x+{i})*x"), stiffness = "1" + Repeat(900, i => $"*(1+{i}x)");
        IWkbPotential v = WkbFormula.Potential(potential, stiffness: stiffness + "*(x+2)");
        Assert.Equal(1.5, v.AtEnergy(3).At(0));
    }

    private static string Repeat(int count, Func<int, string> part) =>
        string.Concat(Enumerable.Range(1, count).Select(part));

    private static string Doubling(string first, string pattern, int count) =>
        $"u0={first};" + Repeat(count, i => $"u{i}={pattern.Replace("#", $"u{i - 1}")};");

    private static WkbFormulaException? Read(Func<IWkbCoefficient> read)
    {
        try
        {
            read().At(0.3);
            return null;
        }
        catch (WkbFormulaException mistake)
        {
            return mistake;
        }
    }

    private static T OnSmallStack<T>(Func<T> work)
    {
        Task<T> task = new(work);
        new Thread(task.RunSynchronously, SmallStack).Start();
        return task.GetAwaiter().GetResult();
    }
}
