using System.Numerics;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Wkb.Generator.Tests.Harness;

namespace Wkb.Generator.Tests;

public class DeclarationTests
{
    /// <summary>Declarations, and an expression that uses them and must come to 7.</summary>
    public static TheoryData<string, string> Legal => new()
    {
        { """[WkbCoefficient("3 + 2x")] static partial class F;""", "F.At(2)" },
        {
            """namespace A.@event { [WkbCoefficient("k + x")] partial record struct F(double k); }""",
            "new A.@event.F(5).At(2)"
        },
        { """[WkbCoefficient("k + x")] readonly partial struct F(int k);""", "new F(5).At(2)" },
        { """[WkbCoefficient("k + x")] ref partial struct F(double k);""", "new F(5).At(2)" },
        {
            """partial class A<T> where T : class { public partial struct B<U> { [WkbCoefficient("k + x")] public partial record F<V>(double k); } }""",
            "new A<string>.B<int>.F<int>(5).At(2)"
        },
        {
            """partial record R { public partial interface I<T> { [WkbPotential("s + x")] public static partial class F; const int s = 5; } }""",
            "R.I<int>.F.At(2)"
        },
        {
            """[WkbCoefficient("a + b*x")] partial class F; /*FILE*/ partial class F(double a) { double b => 2; }""",
            "new F(3).At(2)"
        },
        {
            """class B { protected double k = 1; public static float S => 2; public virtual long V => 0; } [WkbCoefficient("k + S + V*x")] partial class F : B { public override long V => 2; }""",
            "new F().At(2)"
        },
        {
            """[WkbCoefficient("x")] partial class B; [WkbCoefficient("x + 5")] partial class F : B;""",
            "((IWkbCoefficient)new F()).At(2).Real"
        },
        {
            """[WkbCoefficient("class*if + ω_0*µ", Variable = "if")] partial record F(double @class, double ω_0, double μ);""",
            "new F(2, 3, 1).At(2)"
        },
        {
            """[WkbCoefficient("V₀ + θ^2 + x", Variable = "θ")] partial record F(double V0, double x);""",
            "new F(2, 1).At(2)"
        },
        {
            """namespace A { [WkbCoefficient("1")] partial class F; } namespace B { [WkbCoefficient("2")] partial class F; [WkbCoefficient("3")] partial class F<T>; [WkbCoefficient("1")] partial class @f; }""",
            "new A.F().At(0) + new B.F().At(0) + new B.F<int>().At(0) + new B.f().At(0)"
        },
        {
            """namespace N { class System; class Math; class Complex; class Wkb; class Jet; class Span<T>; class @var; [WkbCoefficient("sin(x) < 2 ? 7 : i")] partial class T; }""",
            "new N.T().At(2).Real"
        },
        {
            """namespace N { [WkbCoefficient("7")] partial class System; [WkbPotential("x")] partial class Wkb; }""",
            "new N.System().At(2)"
        },
        {
            """[WkbCoefficient("epsilon + value + from + options + T + work + _ + cos(0x)")] partial class F(double epsilon, double value, double from, double options, double T, double work, double _);""",
            "new F(1, 1, 1, 1, 1, 1, 0).Solve(1, 0, 1, 1, 0).Value(System.Math.PI / System.Math.Sqrt(7) / 2).Real + 7"
        },
        {
            """[WkbCoefficient("e + i + pi*x")] partial record F(double e, int i, decimal pi);""",
            "new F(1, 2, 2m).At(2)"
        },
        {
            """[WkbCoefficient("a + b + c + d + f + g + h")] partial record F(byte a, ulong b, nint c, System.Half d, System.Numerics.BigInteger f, DoubleDouble g, System.Int128 h);""",
            "new F(1, 1, 1, (System.Half)1, 1, 1.0, 1).At(0)"
        },
        {
            """[WkbCoefficient("x^N*D + (Z > 0 ? 1/Z : 3) + min(Big, 2)")] static partial class F { const int N = 2, Z = 0; const decimal D = 0.5m; const double Big = double.PositiveInfinity; }""",
            "F.At(2)"
        },
        {
            """[WkbCoefficient("z*x")] partial record F(System.Numerics.Complex z);""",
            "new F(new(1, 3.5)).At(2).Imaginary"
        },
        {
            """[WkbCoefficient("k*x")] partial class F { public double k; public double Twice() { double first = At(1); k = 3; return first + At(2); } }""",
            "new F { k = 1 }.Twice()"
        },
        {
            """[WkbCoefficient("k + x")] partial class F(double k) { public double K { get; } = k; }""",
            "new F(5).At(2)"
        },
        {
            """class B(double b) { public double Own => b; } [WkbCoefficient("k + x")] partial class F(double k) : B(k);""",
            "new F(5).At(2)"
        },
        {
            """class B { public double Transmission = 5; } [WkbPotential("Transmission + x")] partial class F : B;""",
            "new F().At(2)"
        },
        {
            """[WkbCoefficient("old + x")] abstract partial class B { [System.Obsolete] protected double old = 5; } class F : B;""",
            "new F().At(2)"
        },
        {
            """[WkbCoefficient("5 + x")] partial class F : IWkbCoefficient { public double At(int a, int b) => At(a + b); }""",
            "new F().At(1, 1)"
        },
        {
            """[WkbCoefficient(Half + " + " + $"{nameof(k)}*x")] partial record F(double k) { const string Half = "1/2"; }""",
            "new F(3.25).At(2)"
        },
        {
            """[WkbCoefficient("step(x + 1) + mod*sign(x - 3)")] partial record F(double step, double mod);""",
            "new F(3, 2).At(2)"
        },
        {
            """[WkbPotential("k*r^2", Variable = "r")] partial record F(double k);""",
            "new F(2).AtEnergy(15).At(2).Real"
        },
        {
            "/// <summary>Public.</summary>\n[WkbCoefficient(\"x<3&&x>1 ?\\r\\n7\\u2028:\\v0\", Damping = \"x\\n*2\")] "
            + "public partial class F;",
            "new F().At(2)"
        },
        { "/// <summary>Public.</summary>\n[WkbPotential(\"7\")] public static partial class F;", "F.At(2)" },
    };

    [Theory]
    [MemberData(nameof(Legal))]
    public void A_legal_declaration_compiles_without_a_warning_and_runs(string declarations, string use)
    {
        Assembly assembly = new Project(
            [
                .. declarations.Split("/*FILE*/").Select(file => "using Wkb;\n" + file),
                $"using Wkb; static class Use {{ public static double Run() => {use}; }}",
            ]).Load();
        Assert.Equal(7, (double)assembly.GetType("Use")!.GetMethod("Run")!.Invoke(null, null)!, 1e-12);
    }

    [Theory]
    [InlineData("""[WkbCoefficient("x")] class F;""", "WKB010", "F")]
    [InlineData("""class Outer { [WkbCoefficient("x")] partial class F; }""", "WKB010", "Outer")]
    [InlineData("""[WkbCoefficient("x")] file partial class F;""", "WKB012", "F")]
    [InlineData("""file partial class Outer { [WkbCoefficient("x")] partial class F; }""", "WKB012", "Outer")]
    [InlineData("""[WkbCoefficient("x")] partial class F { public double At(double t) => t; }""", "WKB011", "At")]
    [InlineData("""[WkbCoefficient("x")] partial class F { public int Solve => 0; }""", "WKB011", "Solve")]
    [InlineData("""[WkbCoefficient("x")] static partial class F { class WkbKernel; }""", "WKB011", "WkbKernel")]
    [InlineData("""[WkbCoefficient("x")] partial class Series;""", "WKB011", "Series")]
    [InlineData(
        """[WkbPotential("Transmission*x")] partial record F(double Transmission);""", "WKB011", "Transmission")]
    [InlineData("""[WkbCoefficient("x"), WkbPotential("x")] partial class F;""", "WKB014", "WkbPotential")]
    [InlineData("""[WkbCoefficient("x", Variable = "2 t")] partial class F;""", "WKB009", "\"2 t\"")]
    [InlineData("""[WkbCoefficient("x", Variable = "")] partial class F;""", "WKB009", "\"\"")]
    [InlineData("""[WkbCoefficient("k*x")] partial record F(double? k);""", "WKB008", "k")]
    [InlineData("""[WkbCoefficient("k*x")] partial class F { public double k { set { } } }""", "WKB008", "k")]
    [InlineData(
        """class B { double k = 1; public double Own => k; } [WkbCoefficient("k*x")] partial class F : B;""",
        "WKB002",
        "k")]
    [InlineData(
        """partial class Outer { public double k = 1; [WkbCoefficient("k*x")] partial class F; }""", "WKB002", "k")]
    public void A_declaration_that_cannot_work_gets_one_error(string source, string id, string marked)
    {
        Diagnostic error = new Project("using Wkb; " + source).OnlyError();
        Assert.Equal((id, marked), (error.Id, Project.Marked(error)));
    }

    [Theory]
    [InlineData(LanguageVersion.CSharp7_3)]
    [InlineData(LanguageVersion.CSharp10)]
    public void An_old_language_version_gets_one_error(LanguageVersion version) =>
        Assert.Equal(
            "WKB013",
            new Project(version, """[Wkb.WkbCoefficient("x")] partial class F { double G() => At(1); }""")
                .OnlyError().Id);

    [Fact]
    public void The_oldest_supported_language_compiles_every_construct()
    {
        Assembly assembly = new Project(
            LanguageVersion.CSharp11,
            """[Wkb.WkbCoefficient("k > 0 && x < 1 ? sin(x)^k + z : 2", Damping = "abs(x)")] partial record F(int k, System.Numerics.Complex z);""")
                .Load();
        var coefficient = (IWkbCoefficient)Activator.CreateInstance(assembly.GetType("F")!, 2, Complex.ImaginaryOne)!;
        Kernels.AssertClose(new(Math.Pow(Math.Sin(0.5), 2), 1), coefficient.At(0.5), 1e-15, "At");
    }

    /// <summary>y'' + y = 0 has the regular solution sin x at 0, and y = y' = 0 stays 0.</summary>
    [Theory]
    [InlineData(LanguageVersion.CSharp11)]
    [InlineData(LanguageVersion.CSharp12)]
    [InlineData(LanguageVersion.CSharp13)]
    public void A_solve_from_a_start_takes_no_call_from_another_overload(LanguageVersion version)
    {
        Assembly assembly = new Project(version, """
            using Wkb;
            [WkbCoefficient("1")] static partial class S { }
            [WkbCoefficient("1")] partial class C { }
            [WkbCoefficient("1")] partial class Own
            {
                public int Solve(double epsilon, double from, double to, WkbStart start, WkbOptions? options = null) => 7;
            }
            [WkbCoefficient("1")] partial class Other { public int Solve(double e, double a, double b, double y) => 8; }
            static class Use
            {
                static double At(WkbSolution solution) => solution.Value(1).Real;
                public static double[] Run() => new[]
                {
                    At(S.Solve(1, 0, 1, WkbStart.Regular)),
                    At(new C().Solve(1, 0, 1, start: WkbStart.Regular, options: new())),
                    At(((IWkbCoefficient)new C()).Solve(1, 0, 1, WkbStart.Regular)),
                    At(((IWkbCoefficient)new Own()).Solve(1, 0, 1, WkbStart.Regular)),
                    At(S.Solve(1, 0, 1, new(0, 0), new(1, 0))),
                    At(S.Solve(1, 0, 1, 0, default)),
                    At(new C().Solve(1, 0, 1, default, default)),
                    new Own().Solve(1, 0, 1, WkbStart.Regular),
                    new Other().Solve(1, 0, 1, 0),
                };
            }
            """).Load();
        var results = (double[])assembly.GetType("Use")!.GetMethod("Run")!.Invoke(null, null)!;
        Assert.Equal([.. Enumerable.Repeat(Math.Sin(1), 5), 0, 0, 7, 8], results, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void A_refused_formula_causes_no_error_where_the_type_is_used() => Assert.Equal("WKB002", new Project("""
        using Wkb;
        [WkbCoefficient("K*x + unread")]
        partial class F(double k)
        {
            private readonly double unread = 1;
            static double Use(F f) => f.At(1) + f.Solve(1, 0, 1, 1, 0).ErrorEstimate + ((IWkbCoefficient)f).At(1).Real + f.Series(1.0, 2.0, 8, 4).SmallestTermOrder(0.1);
        }
        """).OnlyError().Id);

    [Theory]
    [InlineData("""[Wkb.WkbCoefficient] partial class F;""")]
    [InlineData("""[Wkb.WkbCoefficient(Missing, Damping = 3)] partial class F;""")]
    [InlineData("""[Wkb.WkbCoefficient("x")] partial class F; [Wkb.WkbCoefficient("2x")] partial class F;""")]
    [InlineData("""[Wkb.WkbCoefficient("x")] partial interface F;""")]
    [InlineData("""[Wkb.WkbCoefficient("x")] partial class { }""")]
    [InlineData(
        """[Wkb.WkbCoefficient("x")] partial class F(double k, double k) : F { Missing m; const double c = ; }""")]
    public void Code_that_the_compiler_refuses_is_left_to_the_compiler(string source)
    {
        Project project = new(source);
        Assert.Empty(project.Reported);
        Assert.NotEmpty(project.FollowOn);
        Assert.All(project.FollowOn, error => Assert.Equal("File0.cs", error.Location.SourceTree?.FilePath));
    }
}
