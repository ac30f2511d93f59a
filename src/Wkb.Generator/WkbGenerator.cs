using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Wkb.Generator.Declarations;
using Wkb.Generator.Emit;

namespace Wkb.Generator;

/// <summary>Gives each type with a WkbCoefficient or WkbPotential attribute its methods and its kernel.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class WkbGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        Register(context, DeclarationReader.CoefficientAttribute, isPotential: false);
        Register(context, DeclarationReader.PotentialAttribute, isPotential: true);
    }

    private static void Register(IncrementalGeneratorInitializationContext context, string attribute, bool isPotential)
    {
        IReadOnlyList<Reservation> generated = TypeEmitter.Reservations(isPotential);
        IncrementalValuesProvider<Declaration> declarations = context.SyntaxProvider.ForAttributeWithMetadataName(
            attribute,
            static (node, _) => node is TypeDeclarationSyntax,
            (target, cancellation) => DeclarationReader.Read(target, isPotential, generated, cancellation));

        context.RegisterSourceOutput(
            declarations.SelectMany(static (declaration, _) => declaration.Diagnostics),
            static (output, diagnostic) => output.ReportDiagnostic(diagnostic));
        context.RegisterSourceOutput(
            declarations
                .SelectMany(static (declaration, _) => declaration.Request is Request request ? new[] { request } : [])
                .WithTrackingName(nameof(Request)),
            static (output, request) =>
                output.AddSource(request.Type.FileName, TypeEmitter.Emit(request, output.CancellationToken)));
    }
}
