using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Generator.Emit;

/// <summary>Writes the struct that holds one equation's mathematics.</summary>
internal static class KernelEmitter
{
    public const string Name = "WkbKernel";

    /// <summary>
    /// The rest of a file takes 5 to 10 KB for a formula of one line, so this keeps the whole under 60 KB.
    /// </summary>
    private const int MostTermCharacters = 48_000;

    public static void Write(CodeWriter writer, Equation equation, bool isPotential, EquationText text)
    {
        Graph graph = equation.Graph;
        StandardForm form = StandardForm.Of(equation, isPotential);
        Pieces pieces = new(graph, form);
        KernelFields fields = new(pieces);
        GenericDialect dialect = new(fields), withSquares = new(fields, namesSquares: true);
        PieceEmitter pieceEmitter = new(graph, fields, pieces);
        TermExpansion expansion = TermExpansion.Of(graph, form, text.Variable);

        writer.Gap();
        writer.Open($"private struct {Name} : wkb::{(isPotential ? "IPotentialKernel" : "IKernel")}");
        foreach (Parameter parameter in equation.Parameters.Where(parameter => parameter.Constant is null))
        {
            string value = KernelFields.Value(parameter);
            writer.Line(parameter.Kind switch
            {
                _ when parameter.IsEnergy => $"private readonly wkb::FrozenEnergy {KernelFields.Frozen};",
                ParameterKind.Real => $"private readonly double {value};",
                ParameterKind.Function => $"private readonly {PieceEmitter.FunctionType} {value};",
                _ => $"private readonly double {value}, {KernelFields.Rest(parameter)};",
            });
        }

        foreach (Node exponent in pieces.Exponents)
        {
            writer.Line($"private readonly double {fields.WholeValue(exponent)};");
        }

        pieceEmitter.WriteFields(writer);
        WriteConstructor(writer, equation, pieces, fields);

        CodeWriter jets = writer.Fork();
        int WriteJet(string name, JetPlan plan) => JetEmitter.Write(jets, graph, dialect, fields, name, plan);
        int jetWorkSize = WriteJet("CoefficientJet", new(graph, form.Coefficient));
        if (form.Damping == graph.Zero)
        {
            JetEmitter.WriteUndamped(jets);
        }
        else
        {
            jetWorkSize = Math.Max(jetWorkSize, WriteJet("DampedJets", new(graph, form)));
        }

        if (isPotential)
        {
            jetWorkSize = Math.Max(jetWorkSize, WriteJet("EnergyFactorJet", new(graph, form.EnergyFactor)));
        }

        CodeWriter terms = WriteTerms(writer, graph, dialect, form, ref expansion);

        writer.Gap();
        if (isPotential)
        {
            writer.Line("public double Energy { get; set; }");
            writer.Line($"public readonly bool HasWeight => {Spell(form.HasWeight)};");
        }

        bool mayBeComplex = equation.DependsOnEnergy && !equation.IsComplex;
        string isComplex = mayBeComplex ? KernelFields.Frozen + ".IsComplex" : Spell(equation.IsComplex);
        writer.Line($"public readonly bool IsComplex => {isComplex};");
        writer.Line($"public readonly bool IsDamped => {Spell(form.Damping != graph.Zero)};");
        writer.Line($"public readonly bool HasStiffness => {Spell(form.HasStiffness)};");
        writer.Line($"public readonly int ExpandedOrder => {expansion.Order};");
        writer.Line($"public readonly bool Terminates => {Spell(expansion.Terminates)};");
        writer.Line($"public readonly int JetWorkSize => {jetWorkSize};");
        writer.Line($"public readonly int SwitchCount => {pieces.Switches.Count};");

        ValueEmitter values = new(writer, graph, withSquares);
        values.WriteValue("Coefficient", form.Coefficient);
        values.WriteValue("Damping", form.Damping);
        values.WriteDampedValues(form.Coefficient, form.Damping);
        values.WriteStiffness(form.Stiffness, form.StiffnessExponent);
        if (isPotential)
        {
            values.WriteValue("Potential", form.Potential);
            values.WriteValue("EnergyFactor", form.EnergyFactor);
        }

        writer.Append(terms);
        writer.Append(jets);
        pieceEmitter.WriteMethods(writer, withSquares);
        pieceEmitter.WriteData(writer, withSquares, form.Deltas);
        if (equation.Energy is Parameter energy)
        {
            DerivativeEmitter.WriteEnergy(writer, equation, energy, pieces);
        }

        if (text.IsDifferentiable || equation.Energy is not null)
        {
            List<Parameter> variables = ParameterDerivatives.VariablesOf(equation, text.IsDifferentiable);
            writer.Gap();
            writer.Line($"public readonly bool IsDifferentiable => {Spell(text.IsDifferentiable)};");
            DerivativeEmitter.Write(writer, values, variables, new(equation, form, pieces, variables, isPotential));
        }

        writer.Close();
    }

    /// <summary>Writes as many orders as fit, and leaves the expansion at the last of them.</summary>
    private static CodeWriter WriteTerms(
        CodeWriter writer, Graph graph, GenericDialect dialect, StandardForm form, ref TermExpansion expansion)
    {
        for (; ; expansion = expansion.Shortened())
        {
            CodeWriter terms = writer.Fork();
            new ValueEmitter(terms, graph, dialect).WriteTerms(expansion, form);
            if (terms.Length <= MostTermCharacters || expansion.Order <= TermExpansion.EssentialOrder)
            {
                return terms;
            }
        }
    }

    private static string Spell(bool value) => value ? "true" : "false";

    /// <summary>It takes even the constants that were folded in, so that no analyzer finds them unused.</summary>
    private static void WriteConstructor(CodeWriter writer, Equation equation, Pieces pieces, KernelFields fields)
    {
        List<Node> decided = [.. pieces.Decisions.Where(decision => !decision.Varies)];
        if (equation.Parameters.Count == 0 && decided.Count == 0)
        {
            return;
        }

        static string TypeOf(Parameter parameter) => parameter.Kind switch
        {
            _ when parameter.IsEnergy => "wkb::FrozenEnergy",
            ParameterKind.Real => "double",
            ParameterKind.Function => PieceEmitter.FunctionType + "?",
            ParameterKind.Complex => "global::System.Numerics.Complex",
            _ => "global::Wkb.DoubleDouble",
        };

        var arguments = equation.Parameters.Select(parameter => $"{TypeOf(parameter)} p_{parameter.Name}");
        writer.Gap();
        writer.Open($"public {Name}({string.Join(", ", arguments)})");
        foreach (Parameter parameter in equation.Parameters.Where(parameter => parameter.Constant is null))
        {
            string value = KernelFields.Value(parameter), argument = "p_" + parameter.Name;
            writer.Line(parameter.Kind switch
            {
                _ when parameter.IsEnergy => $"{KernelFields.Frozen} = {argument};",
                ParameterKind.Real => $"{value} = {argument};",
                ParameterKind.Function => $"{value} = wkb::Functions.Require({argument}, \"{parameter.Name}\");",
                ParameterKind.Complex =>
                    $"({value}, {KernelFields.Rest(parameter)}) = ({argument}.Real, {argument}.Imaginary);",
                _ => $"({value}, {KernelFields.Rest(parameter)}) = ((double){argument}, (double)({argument} - "
                    + $"(double){argument}));",
            });
        }

        StraightLine code = new(writer, new DoubleDialect(fields, inConstructor: true));
        code.Compute(equation.Graph, [.. decided, .. pieces.Exponents], guarded: false);
        decided.ForEach(decision => writer.Line($"{fields.Outcome(decision)} = {code[decision]};"));
        foreach (Node exponent in pieces.Exponents)
        {
            IEnumerable<string> tests = Pieces.ParametersOf(exponent).Select(node => $"double.IsInteger({code[node]})");
            writer.Line(
                $"{fields.WholeValue(exponent)} = {string.Join(" && ", tests)} ? {code[exponent]} : double.NaN;");
        }

        writer.Close();
    }
}
