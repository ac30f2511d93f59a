using System.Xml.Linq;
using ScottPlot.Plottables;
using Wkb.Tool.Plots;

namespace Wkb.Tool.Tests;

/// <summary>A picture shows nothing that is not so.</summary>
public sealed class PlotContentTests : IDisposable
{
    private static readonly Caption s_caption = new("", "x");

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_level_of_a_long_ladder_has_its_line()
    {
        using Figure figure = Levels("900*(1 - exp(-x))^2", 0, 25);
        IEnumerable<double> lines = figure.Plot.GetPlottables<Scatter>()
            .Select(line => line.Data.GetScatterPoints())
            .Where(points => points is [var left, var right] && left.Y == right.Y)
            .Select(points => Math.Round(points[0].Y, 6));
        Assert.Equal(Enumerable.Range(0, 25).Select(n => 900 - Math.Pow(29.5 - n, 2)), lines);
    }

    [Theory]
    [InlineData("abs(x) < 1 ? 0 : 30", 0, 2, 0, 30)]
    [InlineData("abs(x) < 1 ? -30 : 0", 3, 1, -30, 0)]
    public void A_square_well_shows_its_rim_and_its_floor(string well, int first, int count, double floor, double rim)
    {
        using Figure figure = Levels(well, first, count);
        Assert.InRange(floor, figure.Plot.Axes.Left.Min, double.MaxValue);
        Assert.InRange(rim, double.MinValue, figure.Plot.Axes.Left.Max);
    }

    [Theory]
    [InlineData("abs(x) < 1 ? 0 : 3000", "↑ V levels off at 3000")]
    [InlineData("x^2")]
    [InlineData("exp(x^2)")]
    public void A_rim_that_is_too_high_to_show_is_told(string well, params string[] remarks)
    {
        using Figure figure = Levels(well, 0, 2);
        Assert.Equal(remarks, figure.Plot.GetPlottables<Annotation>().Select(remark => remark.Text));
    }

    [Fact]
    public void An_R_below_its_error_is_not_drawn()
    {
        using Figure figure = TransmissionPlot.Draw(
            s_caption, [1, 2, 3, 4], [-200, -1, -1, -1], [1, 1e-10, 1e-31, 1e-29], noise: 1e-24);
        IEnumerable<double> drawn = figure.Plot.GetPlottables<Scatter>()
            .Where(line => line.Color == Figure.Colour(1))
            .SelectMany(line => line.Data.GetScatterPoints().Select(point => Math.Round(point.Y)));
        Assert.Equal([0, -10], drawn);
        Assert.Equal(-24, figure.Plot.GetPlottables<HorizontalLine>().Single().Y, 1e-9);
    }

    [Fact]
    public void A_family_without_letters_is_no_font() => Assert.Null(Lettering.Choose(["No such family"], "Nor this"));

    [Theory]
    [InlineData("z (nm),Ec (eV)\n", "levels", "z (nm)", "energy, Ec (eV)")]
    [InlineData("z,Ec\nnm,eV\n", "levels", "z (nm)", "energy, Ec (eV)")]
    [InlineData("# r/Å  U/cm^-1\n", "levels", "r (Å)", "energy, U (cm^-1)")]
    [InlineData("x,V(x)\n", "levels", "x", "energy, V")]
    [InlineData("z [nm],Ec [meV]\n", "transmission --energies 1:2:3", "energy (meV)", "probability")]
    [InlineData("t (s),a (1/s^2)\n", "solve", "t (s)", "y")]
    [InlineData("r (bohr),U (eV)\n", "levels 2*U(r) --variable r", "r (bohr)", "energy, V")]
    public void Axes_carry_the_names_and_units_of_a_table(string header, string line, string across, string up)
    {
        string table = _folder.Holding(header + "0,0\n1,0\n");
        Outcome run = Outcome.Of($"{line} --table {table} --plot \"{_folder["p.svg"]}\"");
        if (Lettering.Family is null)
        {
            run.AssertWarned("no font is installed");
            return;
        }

        string[] texts =
        [
            .. XDocument.Load(_folder["p.svg"]).Descendants().Where(element => element.Name.LocalName == "text")
                .Select(text => text.Value.Trim().Replace("  ", " ", StringComparison.Ordinal)),
        ];
        Assert.Contains(across, texts);
        Assert.Contains(up, texts);
    }

    private static Figure Levels(string formula, int first, int count)
    {
        IWkbPotential well = WkbFormula.Potential(formula);
        var spectrum = new WkbSpectrum(well, 1, double.NegativeInfinity, double.PositiveInfinity);
        var landscape = new Landscape(x => well.At(x).Real, "V", double.NegativeInfinity, double.PositiveInfinity);
        double[] energies = [.. Enumerable.Range(first, count).Select(index => spectrum.State(index).Energy)];
        return LevelsPlot.Draw(s_caption, landscape, first, energies, spectrum.State);
    }
}
