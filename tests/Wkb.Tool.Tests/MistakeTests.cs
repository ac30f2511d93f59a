namespace Wkb.Tool.Tests;

public class MistakeTests
{
    [Theory]
    [InlineData("levels \"x^2 + foo\"", "  x^2 + foo\n        ^\n")]
    [InlineData("levels x^2 --mass \"1 + $\"", "  1 + $\n      ^\n")]
    [InlineData("solve 1 --from 0 --to 2*pie", "  2*pie\n    ^\n")]
    [InlineData("levels x^2 --from 1+x", "  1+x\n    ^\n")]
    public void A_caret_stands_under_the_mistake(string line, string picture) =>
        Outcome.Of(line).AssertRefused(2, picture);

    [Fact]
    public void A_long_formula_is_shown_around_its_mistake()
    {
        string terms = string.Concat(Enumerable.Repeat("x + ", 100));
        string[] lines = Outcome.Of($"levels \"{terms}Q + {terms}1\"").Error.Split('\n');
        Assert.Equal('Q', lines[1][lines[2].Length - 1]);
        Assert.InRange(lines[1].Length, 40, 80);
    }

    [Theory]
    [InlineData("level x^2", "'level' is not a command")]
    [InlineData("levels", "Give V(x) as a formula")]
    [InlineData("levels V0*x^2", "give it a value with --set V0=VALUE.")]
    [InlineData("levels r^2", "Write --variable r, or")]
    [InlineData("levels x^2 --to x", "--to: The name 'x' is unknown. A number cannot depend on a variable.")]
    [InlineData("levels besselj(0,x)", "can be given as a --table.")]
    [InlineData("levels x^2 + 1", "Put a formula in quotes")]
    [InlineData("levels --cuont 3 x^2", "no option --cuont")]
    [InlineData("levels x^2 --damping 1", "no option --damping")]
    [InlineData("levels x^2 --from --to 3", "--from needs a value")]
    [InlineData("levels x^2 --count", "--count needs a value")]
    [InlineData("levels x^2 --count 2 --count 3", "--count")]
    [InlineData("levels x^2 --count 2.5", "--count: '2.5' is not a whole number")]
    [InlineData("levels x^2 --epsilon 0", "--epsilon: ")]
    [InlineData("levels x^2 --epsilon 0,5", "--epsilon: ")]
    [InlineData("levels x^2 --epsilon nan", "not a finite number")]
    [InlineData("levels x^2 --from i", "not a real number")]
    [InlineData("levels x^2 --tolerance 2", "--tolerance: ")]
    [InlineData("levels x^2 --set V0", "NAME=VALUE")]
    [InlineData("levels x^2 --set x=1", "x is the variable")]
    [InlineData("levels x^2 --set a=1 --set a=2", "a is set twice")]
    [InlineData("levels x^2 --mass 1 --stiffness 1", "exclude each other")]
    [InlineData("levels x^2 --ends periodic", "none of natural, neumann")]
    [InlineData("levels x^2 --ends neumann", "Neumann")]
    [InlineData("levels -6*sech(x)^2 --count 3", "2 levels")]
    [InlineData("levels x^2 --columns 1,2", "only with --table")]
    [InlineData("levels x^2 --format json", "none of csv, table")]
    [InlineData("levels x^2 --plot levels.jpg", "must end in .png or .svg")]
    [InlineData("solve 1", "needs a finite interval")]
    [InlineData("solve 1 --from 0 --to 1 --start wave --value 2", "exclude each other")]
    [InlineData("solve 1 --from 0 --to 1 --points 1e9", "from 2 to 10,000,000")]
    [InlineData("bands cos(x)", "the ends of one period")]
    [InlineData("transmission 0", "--energies is needed")]
    [InlineData("transmission 0 --energies 1:2", "FIRST:LAST:COUNT")]
    [InlineData("transmission 0 --energies 0.5:0.01:1.5", "not a whole number")]
    [InlineData("modes x^2 --within 1+i", "CORNER:CORNER")]
    [InlineData("modes x^2 --within 1:2", "--within: ")]
    public void A_mistake_gets_one_message_and_exit_code_2(string line, string words) =>
        Outcome.Of(line).AssertRefused(2, words);

    [Theory]
    [InlineData("solve 1/(x-0.5)^2 --from 0 --to 1", "x = 0.5")]
    [InlineData("solve 2+cos(2*x) --from 0 --to 1000 --max-panels 10", "Raise --max-panels")]
    [InlineData("levels x^2+i*x", "wkb modes")]
    public void A_problem_without_a_solution_gets_its_cause_and_exit_code_1(string line, string words) =>
        Outcome.Of(line).AssertRefused(1, words);

    [Theory]
    [InlineData("levels")]
    [InlineData("solve")]
    [InlineData("transmission")]
    [InlineData("bands")]
    [InlineData("modes")]
    [InlineData("phases")]
    public void Each_help_has_examples_that_run(string command)
    {
        string[] examples =
        [
            .. Outcome.Of($"{command} --help").Lines.Where(
                line => line.StartsWith($"  wkb {command} \"", StringComparison.Ordinal)),
        ];
        Assert.NotEmpty(examples);
        Assert.All(examples, example =>
        {
            Outcome run = Outcome.Of(example["  wkb ".Length..]);
            Assert.True(run is { Code: 0, Lines.Length: > 1 }, run.Error);
        });
    }
}
