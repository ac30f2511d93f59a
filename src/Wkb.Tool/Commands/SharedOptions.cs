using System.CommandLine;

namespace Wkb.Tool.Commands;

/// <summary>The options that several commands share. All take text, since a number may be a formula.</summary>
internal sealed class SharedOptions
{
    public Argument<string?> Formula { get; } = new("formula") { Arity = ArgumentArity.ZeroOrOne };

    public Option<string[]> Set { get; } = new("--set")
    {
        HelpName = "NAME=VALUE",
        Description = "A parameter of the formulas. May be repeated.",
    };

    public Option<string> Sweep { get; } = Text(
        "--sweep", "NAME=FIRST:LAST:COUNT", "Repeats the job for each value of a parameter, the first column.");

    public Option<string> Variable { get; } = Text("--variable", "NAME", "The name of the variable. [default: x]");

    public Option<string> Epsilon { get; } = Text("--epsilon", "NUMBER", "ε, which is ħ/√(2m). [default: 1]");

    public Option<string> From { get; } =
        Text("--from", "X", "One end of the interval. [default: -inf, or the table's least x]");

    public Option<string> To { get; } = Text("--to", "X", "The other end. [default: inf, or the table's greatest x]");

    public Option<string> Mass { get; } = Text("--mass", "FORMULA", "m = 1/p in −ε²(pψ')' + Vψ = Ewψ.");

    public Option<string> Stiffness { get; } = Text("--stiffness", "FORMULA", "p, in place of a mass.");

    public Option<string> Weight { get; } = Text("--weight", "FORMULA", "w.");

    public Option<string> Energy { get; } =
        Text("--energy", "NAME", "The name of the energy, for formulas of V, p and w that depend on it.");

    public Option<string> Damping { get; } = Text("--damping", "FORMULA", "γ in y'' + 2γy' + (a/ε²)y = 0.");

    public Option<string> Ends { get; } =
        Text("--ends", "END", "At both ends: natural, neumann, robin(A,B) or, for modes, outgoing. [default: natural]");

    public Option<string> AtFrom { get; } = Text("--at-from", "END", "The same, at --from alone.");

    public Option<string> AtTo { get; } = Text("--at-to", "END", "The same, at --to alone.");

    public Option<string> Tolerance { get; } = Text("--tolerance", "NUMBER", "The largest error to accept.");

    public Option<string> MaxPanels { get; } =
        Text("--max-panels", "N", "The most panels that one solution may have. [default: 100000]");

    public Option<string> Table { get; } = Text(
        "--table", "FILE", "Columns of x and values: the formula itself, or functions in it. - is standard input.");

    public Option<string> Columns { get; } =
        Text("--columns", "X,VALUE", "The table's columns by name or number, as in 1,3 or z,Ec,mass=4.");

    public Option<string> Decimal { get; } =
        Text("--decimal", "point|comma", "The table's decimal mark, if it is in doubt.");

    public Option<string> Interpolation { get; } =
        Text("--interpolation", "KIND", "spline, monotone, linear, steps, smooth or layers. [default: spline]");

    public Option<string> Skip { get; } = Text("--skip", "N", "Lines at the top of the table to pass over.");

    public Option<string> Plot { get; } = Text("--plot", "FILE", "Draws the result into a .png or .svg file.");

    public Option<string> Output { get; } = Text("--output", "FILE", "Writes the numbers to a file.");

    public Option<string> Format { get; } =
        Text("--format", "csv|table", "[default: a table on a terminal, otherwise csv]");

    public Option<bool> Quiet { get; } = Flag("--quiet", "No notes and no progress.");

    public Option[] OfEquation => [Set, Sweep, Variable, Epsilon, From, To];

    public Option[] OfPotential => [Mass, Stiffness, Weight, Energy];

    public Option[] OfEnds => [Ends, AtFrom, AtTo];

    public Option<string>[] OfTable => [Columns, Decimal, Interpolation, Skip];

    public Option[] OfInputAndOutput => [Tolerance, MaxPanels, Table, .. OfTable, Plot, Output, Format, Quiet];

    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> Text(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description };
}
