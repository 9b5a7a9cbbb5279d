using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Compiler.Typing.DotNet;
using Gft.Compiler.Typing.Libraries;
using Gft.Compiler.Typing.Losses;

namespace Gft.Compiler.Typing;

/// <summary>What typing starts from.</summary>
internal sealed record TypingInput(IReadOnlyList<FileScope> Files, IReadOnlyList<ImportedLibrary> Libraries, ReferenceSet References, Rules Rules, bool IsLibrary)
{
    /// <summary>Makes the observer of one typing, if an editor wants one.</summary>
    public Func<IBodyObserver>? NewObserver { get; init; }

    public ReceiverClaim? Unverified { get; init; }

    public PlantedMistake Mistake { get; init; }
}

/// <param name="Main">The top-level statements; null for a library.</param>
/// <param name="Fault">What stopped typing short, which is always a fault in the compiler.</param>
internal sealed record TypedProgram(ProgramTyper Declarations, MethodSymbol? Main, DiagnosticBag Diagnostics, Exception? Fault = null);

/// <summary>The passes of typing, in their order.</summary>
internal static class TypingPasses
{
    /// <summary>Types a program, and does so again for as long as a body refutes what was inferred of it. Few programs need that.</summary>
    public static TypedProgram Check(TypingInput input)
    {
        RefutedClaims refuted = new(input.Unverified);
        TypedProgram typed;
        do
        {
            typed = CheckOnce(input, refuted);
        }
        while (typed.Fault is null && refuted.Accept(canRevise: _ => true, typed.Diagnostics));

        return typed;
    }

    public static void TranslateBodies(ProgramTyper program)
    {
        program.Summaries.Summarize = source => BodyTyper.Summarize(program, source);
        int first = program.Bodies.Translated.Count;
        program.Bodies.TranslateAll(source => BodyTyper.Translate(program, source));
        bool hasTransientStates = program.Classes.All.Any(@class => @class.IsTransient);
        if (hasTransientStates && program.Rules == Rules.Practical && !program.Diagnostics.HasErrors)
        {
            new LostObjects(program).Check(first);
        }
    }

    /// <summary>The translation of a program that has no errors. It takes the methods that nothing uses out of their classes.</summary>
    public static GftilProgram Finish(TypedProgram typed)
    {
        ProgramTyper program = typed.Declarations;
        List<Translation> translations = program.Bodies.Finish();
        List<Function> functions = [.. translations.SelectMany(translation => translation.Functions)];
        List<ClassSymbol> classes = [.. program.Classes.All, .. translations.SelectMany(translation => translation.Closures)];
        Function? main = functions.Find(function => function.Symbol == typed.Main);
        Linkage? linkage = program.Placement.Finish();
        bool hasOtherCallers = linkage is not null || main is null;
        return new GftilProgram(program.Classes.Object, classes, functions, main, program.Rules)
        {
            Linkage = linkage,
            ObservesUnwinding = program.ObservesUnwinding || hasOtherCallers || ClrLambdas.MayPassThroughDyn(classes, functions),
        };
    }

    // PG ok
    private static TypedProgram CheckOnce(TypingInput input, RefutedClaims refuted)
    {
        DiagnosticBag found = new();
        ProgramTyper program = new(input.Rules, input.References, found, refuted)
        {
            Observer = input.NewObserver?.Invoke(),
            Mistake = input.Mistake,
        };
        program.Placement.Libraries = input.Libraries;
        try
        {
            program.Placement.Declare(input.Files, input.IsLibrary);
            MethodSymbol? main = EntryPoint.Declare(program, input.Files, input.IsLibrary);
            TranslateBodies(program);
            new GenericChecker(program).CheckAll();
            program.Bodies.ReportFailures();
            return new TypedProgram(program, main, found);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return new TypedProgram(program, null, found, exception);
        }
    }
}
