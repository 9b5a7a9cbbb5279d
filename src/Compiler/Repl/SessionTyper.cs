using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Semantics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;
using Gft.Compiler.Typing.Declarations;
using Gft.Compiler.Typing.Libraries;

namespace Gft.Compiler.Repl;

/// <param name="Translations">The entry's statements, and every body that it declares or is the first to use.</param>
internal sealed record TypedEntry(FileScope File, MethodSymbol Main, IReadOnlyList<Translation> Translations, IReadOnlyList<LiveVariable> Variables, GftType ShownType)
{
    /// <summary>The earlier methods whose inferred receivers the entry's overrides have changed, with what those were.</summary>
    public IReadOnlyList<(MethodTemplate Method, Parameter? Receiver)> Reinferred { get; init; } = [];
}

/// <summary>A program that grows entry by entry. It is of no more use once an entry has had an error.</summary>
internal sealed class SessionTyper(Rules rules, ReferenceSet references, bool isStrict, RefutedClaims refuted)
{
    private readonly HashSet<FileScope> _takenBack = [];
    private IReadOnlyList<UsingSyntax> _usings = [];
    private FileScope? _latest;

    public ProgramTyper Program { get; } = new(rules, references, new DiagnosticBag(), refuted);

    public bool IsStrict => isStrict;

    public IReadOnlyList<LiveVariable> Variables { get; private set; } = [];

    /// <summary>The bodies that have been translated, but for those of the entries that were taken back.</summary>
    public IEnumerable<BodySource> Bodies =>
        Program.Bodies.Translated.Select(body => Program.Bodies.SourceOf(body.Symbol)).OfType<BodySource>().Where(body => !_takenBack.Contains(body.Scope.File));

    /// <summary>The code that can still run: all but the statements of entries.</summary>
    public IEnumerable<Function> LastingCode =>
        from body in Program.Bodies.Translated
        let source = Program.Bodies.SourceOf(body.Symbol)
        where source is null || !_takenBack.Contains(source.Scope.File)
        from function in body.Result.Functions.Skip(source?.Translator is null ? 0 : 1)
        select function;

    /// <summary>The sets of states that are written in the entries which stand.</summary>
    public IEnumerable<(StateSet States, Span Span)> WrittenSets =>
        Program.WrittenSets.Where(set => !_takenBack.Any(file => file.Syntax.Span.Source == set.Span.Source));

    /// <summary>The bodies that can still run and were checked with sets of states, each with its translation.</summary>
    public IEnumerable<(BodySource Source, Translation Result)> PreciseBodies =>
        from body in Program.Bodies.Translated
        let source = Program.Bodies.SourceOf(body.Symbol)
        where source is not null && !_takenBack.Contains(source.Scope.File)
        where body.Result.ListedHierarchies.Count > 0 && !Program.Bodies.HasFailed(body.Symbol)
        where source.Translator is null || body.Result.Closures.Count > 0
        select (source, body.Result);

    private IEnumerable<MethodTemplate> Methods =>
        Program.Classes.All.Select(Program.Classes.InstanceOf).OfType<ClassInstance>().SelectMany(instance => instance.Methods.Values);

    /// <summary>Declares GFT libraries, before any entry, and gives their code.</summary>
    public List<Translation> Import(IReadOnlyList<ImportedLibrary> libraries)
    {
        Program.Placement.Libraries = libraries;
        Program.Placement.Declare([], isLibrary: false);
        TypingPasses.TranslateBodies(Program);
        return [.. SoundSince(0)];
    }

    /// <summary>Adds the entry's declarations, and types its statements. <see cref="Settle"/> must follow.</summary>
    public TypedEntry Type(Entry entry, DiagnosticBag found) => Program.Reporting(found, () =>
    {
        FileScope file = new(entry.Syntax with { Usings = [.. _usings, .. entry.Syntax.Usings] }, FileOrigin.Program) { IsStrict = IsStrict };
        int earlier = Program.Bodies.Translated.Count;
        List<(MethodTemplate Method, Parameter? Receiver)> reinferred = entry.Syntax.Declarations.Count == 0 ? [] : [.. Methods.Select(method => (method, method.Receiver))];
        Program.Declare([file]);
        reinferred.RemoveAll(before => before.Method.Receiver == before.Receiver);
        reinferred.ForEach(before => SetReceiver(before.Method, before.Method.Receiver));

        IReadOnlyList<LiveVariable> incoming = Variables;
        Signature signature = new([.. incoming.Select(variable => variable.AsParameter)], EntryTyper.ResultType, HasReceiver: false);
        MethodSymbol main = new("main", null, signature, entry.Syntax.Span) { IsSynthesized = true };
        BodySource source = new(main, new NameScope(file), new BlockStatement(entry.Syntax.Span, entry.Syntax.Statements));
        EntryTyper? typer = null;
        Translation Translate()
        {
            (typer, Translation translation) = Attempts.Choose(Program, file, work =>
            {
                EntryTyper attempt = new(Program, source, entry.Shown, work);
                return (attempt, attempt.Translate(incoming));
            });
            typer.LearnSets(incoming);
            return translation;
        }

        Program.Dispatch.IsOpenEnded = true;
        Program.Bodies.Register(source with { Translator = Translate });
        TypingPasses.TranslateBodies(Program);
        Program.Bodies.ReportFailures();
        return new TypedEntry(file, main, [.. SoundSince(earlier)], typer?.Outgoing ?? incoming, typer?.ShownType ?? GftType.Void) { Reinferred = reinferred };
    });

    /// <summary>Keeps the entry's variables, or takes back its declarations if running it has failed.</summary>
    public void Settle(TypedEntry entry, bool hasRun)
    {
        if (hasRun)
        {
            (Variables, _usings, _latest) = (entry.Variables, entry.File.Syntax.Usings, entry.File);
            return;
        }

        foreach (ClassTemplate template in Program.Globals.All.OfType<ClassTemplate>().Where(template => template.File == entry.File))
        {
            template.Parent?.Substates.Remove(template);
            template.Instances.Values.ToList().ForEach(@class => @class.Withdraw());
        }

        entry.Reinferred.ToList().ForEach(before => SetReceiver(before.Method, before.Receiver));
        Program.Globals.Forget(entry.File);
        Program.Summaries.Forget();
        _takenBack.Add(entry.File);
    }

    /// <summary>The functions and methods of that name, with or without their class. It spoils the typer.</summary>
    public List<SymbolInfo> Describe(string name)
    {
        IEnumerable<MethodTemplate> functions = Program.Globals.All.OfType<FunctionGlobal>().Select(function => function.Template);
        List<MethodTemplate> named =
        [
            .. functions.Concat(Methods)
                .Where(method => method.Name == name || $"{method.Scope.Class}.{method.Name}" == name)
                .Where(method => !_takenBack.Contains(method.Scope.File)),
        ];
        return named.ConvertAll(method => new InferredFacts(Program, _latest ?? method.Scope.File).AddTo(Symbols.Of(method)));
    }

    private static void SetReceiver(MethodTemplate template, Parameter? receiver)
    {
        template.Receiver = receiver;
        foreach (MethodSymbol method in template.Instances.Values)
        {
            method.Signature = receiver is null ? method.Signature : method.Signature.WithReceiver(receiver with { KeepsClass = receiver.KeepsClass || method.IsStable });
        }
    }

    // As in a compiled program, a generic method that does not suit its type arguments is not there for Dyn to call.
    private IEnumerable<Translation> SoundSince(int earlier)
    {
        foreach ((MethodSymbol method, Translation result) in Program.Bodies.Translated.Skip(earlier))
        {
            if (Program.Bodies.HasFailed(method))
            {
                method.Owner?.Remove(method);
                result.Withdraw();
            }
            else
            {
                yield return result;
            }
        }
    }
}
