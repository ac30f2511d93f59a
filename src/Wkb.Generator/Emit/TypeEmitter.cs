using Wkb.Generator.Algebra;
using Wkb.Generator.Declarations;

namespace Wkb.Generator.Emit;

/// <summary>
/// Writes a generated file: one more part of the user's type, with its public methods and its kernel.
/// </summary>
internal static class TypeEmitter
{
    private const string Factory = "Create" + KernelEmitter.Name;
    private const string StandIn =
        "throw new global::System.InvalidOperationException(\"The formula of this type has an error.\")";

    /// <summary>The names that the file declares in the user's type.</summary>
    public static IReadOnlyList<Reservation> Reservations(bool isPotential) =>
    [
        .. ForwardingMethod.For(isPotential).Select(method => method.Reservation),
        new(KernelEmitter.Name),
        new(Factory),
        new(Adapter(isPotential)) { Yields = true },
    ];

    public static string Emit(Request request, CancellationToken cancellation)
    {
        (TypeShape type, bool isPotential, EquationText? text, _, _) = request;
        Equation? equation = text is null ? null
            : Equation.Bind(
                text,
                request.Members.Select(member => member.Parameter),
                (fault, _) => throw fault,
                cancellation: cancellation);

        CodeWriter writer = new();
        WriteHeading(writer, request);
        List<string> scopes =
            [.. type.Namespace is null ? [] : (string[])["namespace " + type.Namespace], .. type.Headers];
        scopes[scopes.Count - 1] += type.TakesInterfaces ? " : " + ForwardingMethod.Interface(isPotential) : "";
        for (int level = 0; level < scopes.Count; level++)
        {
            if (level == scopes.Count - type.Headers.Count && equation is not null)
            {
                WriteAliases(writer);
            }

            writer.Open(scopes[level]);
        }

        foreach (string field in request.Members.Select(member => member.Field).OfType<string>())
        {
            writer.Line(field);
        }

        foreach (ForwardingMethod method in ForwardingMethod.For(isPotential))
        {
            WriteMethod(writer, request, method, equation);
        }

        if (type.IsStatic && !request.Taken.Contains(Adapter(isPotential)))
        {
            WriteAdapter(writer, isPotential, hasKernel: equation is not null);
        }

        string modifiers = type.IsStatic ? "private static" : "private";
        string arguments = string.Join(", ", Arguments(request, equation));
        if (equation is not null && text is not null)
        {
            writer.Gap();
            writer.Line($"{modifiers} {KernelEmitter.Name} {Factory}() => new {KernelEmitter.Name}({arguments});");
            KernelEmitter.Write(writer, equation, isPotential, text);
        }
        else if (!request.Taken.Contains(Factory))
        {
            writer.Gap();
            writer.Line($"{modifiers} object[] {Factory}() => new object[] {{ {arguments} }};");
        }

        scopes.ForEach(_ => writer.Close());
        return writer.ToString();
    }

    /// <summary>
    /// A name before :: is looked up among aliases alone, so none of the user's types or members can hide these.
    /// </summary>
    private static void WriteAliases(CodeWriter writer)
    {
        writer.Line("using jit = global::System.Runtime.CompilerServices;");
        writer.Line("using sys = global::System;");
        writer.Line("using wkb = global::Wkb.CompilerServices;");
        writer.Gap();
    }

    /// <summary>What the kernel is made from. The energy in its formulas is 0 until the runtime sets it.</summary>
    private static List<string> Arguments(Request request, Equation? equation)
    {
        List<string> arguments = [.. request.Members.Select(member => member.Access)];
        if (equation is { DependsOnEnergy: true })
        {
            int place = equation.Parameters.TakeWhile(parameter => !parameter.IsEnergy).Count();
            arguments.Insert(place, "default(wkb::FrozenEnergy)");
        }

        return arguments;
    }

    private static string Adapter(bool isPotential) => isPotential ? "AsPotential" : "AsCoefficient";

    private static void WriteAdapter(CodeWriter writer, bool isPotential, bool hasKernel)
    {
        string name = Adapter(isPotential);
        writer.Gap();
        writer.Summary(
            "This class as an object, for code that takes the interface. Its members are read at each call.");
        writer.Line($"public static {ForwardingMethod.Interface(isPotential)} {name}() =>");
        writer.Line($"    {(hasKernel ? $"wkb::Adapters.{name}({Factory})" : StandIn)};");
    }

    private static string DescribeEquation(EquationText text, bool isPotential) =>
        !isPotential && text.Damping is null ? "ε²y'' + ay = 0, so that A = a"
        : !isPotential ? "ε²(y'' + 2γy') + ay = 0, so that A = a - ε²(γ² + γ')"
        : text.All.Count() == 1 ? "-ε²ψ'' + Vψ = Eψ, so that A = E - V"
        : "-ε²(pψ')' + Vψ = Ewψ, so that A = (Ew - V)/p - ε²(γ² + γ') for γ = p'/2p";

    private static void WriteHeading(CodeWriter writer, Request request)
    {
        writer.Line("// <auto-generated/>");
        if (request.Formulas is not EquationText text)
        {
            writer.Comment(
                "The attribute has an error. These stand-ins keep it from causing more where the methods are called.");
        }
        else
        {
            writer.Comment(DescribeEquation(text, request.IsPotential) + ", with");
            string[] symbols = [request.IsPotential ? "V" : "a", "γ", "1/p", "p", "w"];
            foreach ((Role role, string formula) in text.All)
            {
                writer.Comment($"{symbols[(int)role]}({text.Variable}) = {formula}");
            }
        }

        writer.Gap();
        if (request.Type.HasNullable)
        {
            writer.Line("#nullable enable");
        }

        writer.Line("#pragma warning disable CS0108, CS0114 // A base class may have a formula of its own.");
        writer.Line(
            "#pragma warning disable CS0612, CS0618, CS0693, CS1718, CS8981 // The user's names may be obsolete, T, "
            + "compared with themselves, or in lower case.");
        writer.Gap();
    }

    private static void WriteMethod(CodeWriter writer, Request request, ForwardingMethod method, Equation? equation)
    {
        TypeShape type = request.Type;
        string owner = ForwardingMethod.Interface(request.IsPotential);
        string call = equation is null ? StandIn : method.Call($"{Factory}()");

        // At returns a double where it can, and the interface then needs a method of its own.
        bool narrowed = method.IsValue && equation?.IsComplex != true;
        bool taken = request.Taken.Contains(method.Reservation.Key);
        bool generic = method.TakesStart && !type.HasPriorities;
        if (!taken)
        {
            writer.Gap();
            if (method.IsValue && request.Formulas is EquationText text)
            {
                writer.Summary($"{(request.IsPotential ? "V" : "a")}({text.Variable}) = {text.Formula}");
            }
            else
            {
                writer.Line($"/// <inheritdoc cref=\"{owner}.{method.Reference}\"/>");
            }

            string signature = method.Signature(narrowed ? "double" : method.ReturnType, type.HasNullable);
            string body = call + (narrowed && equation is not null ? ".Real" : "");
            if (method.TakesStart)
            {
                (signature, body) = GiveWay(writer, signature, body, generic);
            }

            writer.Line($"public {(type.IsStatic ? "static " : "")}{signature} =>");
            writer.Line($"    {body};");
        }

        if ((narrowed || taken || generic) && type.TakesInterfaces)
        {
            writer.Gap();
            writer.Line($"{method.ExplicitSignature(owner, type.HasNullable)} =>");
            writer.Line($"    {call};");
        }
    }

    /// <summary>
    /// 0, default and new() convert to a start and to options, yet Solve(ε, a, b, 0, default) must keep its meaning.
    /// Before C# 13 there are no priorities. A type parameter does as well, since those three infer no enum.
    /// </summary>
    private static (string Signature, string Body) GiveWay(
        CodeWriter writer, string signature, string body, bool generic)
    {
        if (!generic)
        {
            writer.Line("[global::System.Runtime.CompilerServices.OverloadResolutionPriority(-1)]");
            return (signature, body);
        }

        signature = signature.Replace("Solve(", "Solve<TStart>(").Replace(ForwardingMethod.Start, "TStart");
        body = body.Replace(", start,", $", ({ForwardingMethod.Start})(object)start,");
        return (signature + " where TStart : struct, global::System.Enum", body);
    }
}
