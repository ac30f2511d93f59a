using System.Xml.Linq;
using SkiaSharp;
using Wkb.Tool.Plots;

namespace Wkb.Tool.Tests;

public sealed class PlotTests : IDisposable
{
    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("levels -2/x --from 0 --count 3")]
    [InlineData("levels (x-5000)^2 --count 1")]
    [InlineData("levels 0 --stiffness x --weight x --from 0 --to 1 --first 2000 --count 2")]
    [InlineData("levels 0 --weight (1+x^2)^-1.2 --count 2")]
    [InlineData("solve exp(5*x) --epsilon 1e-4 --from 0 --to 1")]
    [InlineData("solve -1 --from 0 --to 2000")]
    [InlineData("solve 0 --from 0 --to 1")]
    [InlineData("transmission sech(x)^2 --energies -1:3:20000")]
    [InlineData("transmission sech(x)^2 --energies 1")]
    [InlineData("bands 10*cos(2*x) --from 0 --to pi")]
    [InlineData("modes i*x^3 --within 0.1-1i:9+1i")]
    [InlineData("modes i*x^3 --within 0.1-1i:5+1i --states 9")]
    [InlineData("phases -9*exp(-x) --energies 0.1:9:50")]
    [InlineData("levels -g*sech(x)^2 --sweep g=0:6:4")]
    [InlineData("bands q*cos(2*x) --from 0 --to pi --points 2 --sweep q=0:6:4")]
    [InlineData("transmission sech(x/w)^2 --energies 0.5 --sweep w=1:6:4")]
    public void A_plot_shows_its_data_in_colour(string line)
    {
        Outcome run = Outcome.Of($"{line} --plot \"{_folder["plot.png"]}\"");
        Assert.True(run.Code == 0, run.Error);
        using var picture = SKBitmap.Decode(_folder["plot.png"]);
        Assert.Equal((1600, 1000), (picture.Width, picture.Height));

        // A legend has fewer coloured pixels than this, and a single marker has more.
        Assert.InRange(
            picture.Pixels.Count(pixel => Math.Abs(pixel.Red - pixel.Blue) > 150), 200, picture.Pixels.Length / 4);
    }

    [Theory]
    [InlineData("solve k*x --from 0 --to 5 --sweep k=1:3:3")]
    [InlineData("transmission sech(x/w)^2 --energies 0.5:2:9 --sweep w=1:3:3")]
    [InlineData("modes x^2+g*i --within 0.5-i:1.5+4i --sweep g=1:3:3")]
    public void The_jobs_of_a_sweep_have_a_colour_each(string line)
    {
        Assert.Equal(0, Outcome.Of($"{line} --plot \"{_folder["p.svg"]}\"").Code);
        IEnumerable<string> colours = XDocument.Load(_folder["p.svg"]).Descendants()
            .SelectMany(element => new[] { (string?)element.Attribute("stroke"), (string?)element.Attribute("fill") })
            .OfType<string>()
            .Where(colour => colour is ['#', _, _, _, _, _, _] && colour[1..3] != colour[5..]);
        Assert.Equal(3, colours.Distinct().Count());
    }

    [Fact]
    public void An_SVG_is_well_formed_whatever_its_title()
    {
        Assert.Equal(
            0, Outcome.Of($"solve \"x < 1 && x > 0 ? 9 : 4\" --from 0 --to 3 --plot \"{_folder["y.SVG"]}\"").Code);
        XElement svg = XDocument.Load(_folder["y.SVG"]).Root!;
        Assert.Equal("svg", svg.Name.LocalName);
        Assert.Contains(svg.Descendants(), element => (string?)element.Attribute("stroke") == "#0072B2");
    }

    [Theory]
    [InlineData(3e3)]
    [InlineData(2 * Math.PI * 720 * 128)]
    [InlineData(1e9)]
    public void More_oscillations_than_pixels_give_the_envelope(double frequency)
    {
        double[] xs = Trace.Points(0, 1);
        var trace = new Trace(xs, [.. xs.Select(x => (1 + x) * Math.Cos(frequency * x))]);
        Assert.DoesNotContain(trace.Ys, double.IsFinite);
        Assert.All(trace.Centres.Zip(trace.Upper, trace.Lower), column =>
        {
            Assert.Equal(1 + column.First, column.Second, 0.01);
            Assert.Equal(-1 - column.First, column.Third, 0.01);
        });
    }

    [Fact]
    public void A_chirp_is_a_curve_where_it_is_slow_and_an_envelope_where_it_is_fast()
    {
        double[] xs = Trace.Points(0, 1);
        var trace = new Trace(xs, [.. xs.Select(x => Math.Cos(Math.Exp(10 * x)))]);
        Assert.All(
            trace.Xs.Zip(trace.Ys).Where(point => point.First < 0.3),
            point => Assert.Equal(Math.Cos(Math.Exp(10 * point.First)), point.Second));
        Assert.All(
            trace.Centres.Zip(trace.Upper).Where(point => point.First is < 0.3 or > 0.6),
            point => Assert.Equal(point.First > 0.6, point.Second > 0.99));
    }
}
