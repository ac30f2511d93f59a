using Wkb.Tests.Hunts;

namespace Wkb.Tests.Invariance;

/// <summary>Another way to state a <see cref="Scene"/>, which changes no result but by a known factor.</summary>
internal sealed record View
{
    public static readonly View Plain = new();

    /// <summary>The unit of length. It is negative in a mirror.</summary>
    public double Length { get; init; } = 1;

    /// <summary>The root of the unit of energy.</summary>
    public double Momentum { get; init; } = 1;

    /// <summary>Where the scene's 0 lies.</summary>
    public double Shift { get; init; }

    /// <summary>What is added to V/w.</summary>
    public double Raise { get; init; }

    /// <summary>A point, in the scene's coordinate, at which the formula changes by nothing that counts.</summary>
    public double? Break { get; init; }

    /// <summary>Where an infinite interval is ended, far beyond all that counts.</summary>
    public double? Box { get; init; }

    /// <summary>Whether the equation is that for ψ/r, with p = w = r².</summary>
    public bool IsRadial { get; init; }

    /// <summary>Whether the formula is fitted as a function.</summary>
    public bool IsFunction { get; init; }

    /// <summary>Whether the formula is a fitted function inside another formula.</summary>
    public bool IsCalled { get; init; }

    /// <summary>The unit of energy.</summary>
    public double Unit => Momentum * Momentum;

    /// <summary>What a fit may add to a relative error, which its estimate leaves out.</summary>
    public double Slack => IsFunction || IsCalled ? 1e-10 : 0;

    /// <summary>One change that suits the scene, or at times several.</summary>
    /// <param name="draw">The random numbers.</param>
    /// <param name="scene">The scene.</param>
    /// <param name="mayEnd">Whether the result is the same in a large box.</param>
    public static View Draw(Attempt draw, Scene scene, bool mayEnd)
    {
        List<Func<View, View>> changes =
        [
            view => view with
            {
                Length = view.Length * Math.ScaleB(draw.Among(1, 3, 5), draw.Below(201) - 100),
                Momentum = Math.ScaleB(draw.Among(1, 3), draw.Below(101) - 50),
            },
            view => view with { Length = -view.Length },
            view => view with { Shift = view.Length * Math.Round(draw.Sign() * draw.Spread(1, 1e4)) },
            view => view with { Raise = Math.Round(draw.Sign() * draw.Spread(1, 300)) },
            view => view with { Break = Scene.Short(draw, scene.HasPole ? 0.25 : -3.5, 3.5) * Reach(draw, scene) },
        ];
        if (mayEnd && scene.Setting != Setting.Box)
        {
            changes.Add(
                view => view with { Box = Math.ScaleB(1, scene.Setting == Setting.Trap ? 6 : 12 + draw.Below(18)) });
        }

        if (scene.HasPole)
        {
            changes.Add(view => view with { IsRadial = true });
        }

        if (scene.Setting == Setting.Box && !scene.HasData && draw.OneIn(4))
        {
            return draw.OneIn(2) ? new() { IsFunction = true } : new() { IsCalled = true };
        }

        Func<View, View> first = draw.Among([.. changes]);
        return changes.Where(change => change == first || draw.OneIn(5)).Aggregate(
            Plain, (view, change) => change(view));
    }

    public double X(double x) =>
        Shift + (Length * (double.IsInfinity(x) && Box is { } box ? Math.CopySign(box, x) : x));

    public double Energy(double energy) => Unit * (energy + Raise);

    public double Epsilon(Scene scene) => scene.Epsilon * Math.Abs(Length) * Momentum;

    /// <summary>The factor that takes a value at x to the scene's own, apart from its norm.</summary>
    public double Radius(double x) => IsRadial ? x : 1;

    /// <summary>The scene's V, p and w.</summary>
    public IWkbPotential Potential(Scene scene)
    {
        string harmless =
            Break is { } at ? $" + ({Scene.Number(at)} < # < {Scene.Number(at + 0.125)} ? 1e-150 : 0)" : "";
        string raise = $"{Scene.Number(Raise)}*{scene.Weight ?? "1"}";
        string formula = $"{Scene.Number(Unit)}*({scene.Potential}{harmless} + {raise})";
        WkbModel model = IsRadial
            ? new(Text($"#^2*{formula}")!) { Stiffness = Text("#^2"), Weight = Text("#^2") }
            : new(Text(formula)!) { Mass = Text(scene.Mass), Weight = Text(scene.Weight), Energy = "E" };
        IWkbPotential potential = model.Potential(new Dictionary<string, double> { ["g"] = 1 }, DataTerms.Functions);
        if (IsCalled)
        {
            var fit = WkbFunction.FromFunction(x => potential.At(x).Real, scene.From, scene.To, scene.Breaks);
            return new WkbModel("U(x)") { Mass = Text(scene.Mass), Weight = Text(scene.Weight) }
                .Potential(functions: new Dictionary<string, WkbFunction> { ["U"] = fit });
        }

        return !IsFunction ? potential : SampledPotential.FromFunction(
            x => potential.At(x).Real,
            scene.From,
            scene.To,
            mass: Function(scene.Mass),
            weight: Function(scene.Weight));
    }

    public WkbSpectrum Spectrum(Scene scene, WkbOptions options, WkbEnd end = default) =>
        new(Potential(scene), Epsilon(scene), X(scene.From), X(scene.To), scene.HasPole ? default : end, end, options);

    /// <summary>A break may lie far out in a tail.</summary>
    private static double Reach(Attempt draw, Scene scene) =>
        scene.Setting is Setting.Box or Setting.Trap || !draw.OneIn(3) ? 1 : 16;

    private Func<double, double>? Function(string? formula) =>
        formula is not null && WkbFormula.Potential(Text(formula)!) is var function ? x => function.At(x).Real : null;

    private string? Text(string? formula) =>
        formula?.Replace("#", $"((x - {Scene.Number(Shift)})/{Scene.Number(Length)})", StringComparison.Ordinal);
}
