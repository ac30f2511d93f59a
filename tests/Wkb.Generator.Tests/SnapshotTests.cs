using Wkb.Generator.Tests.Harness;

namespace Wkb.Generator.Tests;

public class SnapshotTests
{
    [Theory]
    [InlineData("Terminating", """[Wkb.WkbCoefficient("(1 + 2*x)^-4")] static partial class Terminating;""")]
    [InlineData("Chirp", """namespace Paper; [Wkb.WkbCoefficient("exp(5*x)")] static partial class Chirp;""")]
    [InlineData(
        "Well",
        """[Wkb.WkbPotential("abs(r) < width ? -depth : 0", Variable = "r")] partial record Well(double depth, int width);""")]
    [InlineData("Refused", """[Wkb.WkbCoefficient("1/2x + k")] partial class Refused(double k);""")]
    public Task A_generated_file_reads_as_recorded(string name, string source)
    {
        VerifySettings settings = new();
        settings.UseDirectory("Snapshots");
        settings.UseFileName(name);
        settings.DisableDiff();
        return Verifier.Verify(new Project(source).Driver, settings);
    }

    [System.Runtime.CompilerServices.ModuleInitializer]
    internal static void Initialize() => VerifySourceGenerators.Initialize();
}
