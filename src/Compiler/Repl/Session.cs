using System.Runtime.CompilerServices;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Interpreter;
using Gft.Compiler.Semantics;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;
using Gft.Compiler.Typing.Declarations;
using Gft.Compiler.Typing.Libraries;
using Gft.Runtime;

namespace Gft.Compiler.Repl;

/// <summary>
/// Types and runs entries one after another; one that fails leaves the session as it was. A typer cannot undo an error, so each entry
/// goes first to a scout, which is made again from the history once it is spoilt. Nothing is ever run twice.
/// </summary>
public sealed class Session
{
    private const string Undone = "   note: this entry is undone, but for its output and what it did in .NET\n";

    private readonly List<(Entry Entry, bool HasRun)> _history = [];
    private readonly List<ClassSymbol> _classes = [];
    private readonly ConditionalWeakTable<object, object?> _alive = [];
    private readonly RefutedClaims _refuted = new();
    private readonly LibrarySet _libraries;
    private readonly SessionTyper _typer;
    private readonly Machine _machine;
    private SessionTyper? _scout;
    private Dyn[] _values = [];
    private volatile bool _isInterrupted;

    /// <param name="references">Assemblies that a <see cref="Compilation"/> has found usable.</param>
    public Session(Rules rules, IReadOnlyList<string> references, MachineOptions options)
        : this(new CompilationOptions { Rules = rules, References = references }, options)
    {
    }

    /// <param name="language">Gives the rules, the strictness and the references, which a <see cref="Compilation"/> has found usable.</param>
    public Session(CompilationOptions language, MachineOptions options)
    {
        Rules rules = language.Rules;
        _libraries = new LibrarySet(language.References, rules, new DiagnosticBag());
        ReferenceSet references = new(_libraries.Paths, new DiagnosticBag());
        List<Translation> imported;
        do
        {
            SessionTyper typer = _typer = new SessionTyper(rules, references, language.Strict, _refuted);
            imported = LargeStack.Run(() => typer.Import(_libraries.Imported));
        }
        while (_refuted.Accept(canRevise: _ => true, new DiagnosticBag()));

        _machine = new Machine(
            new GftilProgram(_typer.Program.Classes.Object, _classes, [], null, rules),
            options with { IsGrowing = true, Created = made => _alive.AddOrUpdate(made, null), BeforeStep = StopIfInterrupted });
        Load(imported);
    }

    /// <summary>Each variable with the type that it has now, oldest first.</summary>
    public IReadOnlyList<(string Name, GftType Type)> Variables => [.. _typer.Variables.Select(live => (live.Name, live.KnownType))];

    private IEnumerable<object> Alive => _alive.Select(entry => entry.Key);

    /// <summary>Stops and undoes the entry that is running. Any thread may call it.</summary>
    public void Interrupt() => _isInterrupted = true;

    /// <summary>Gives whether the entry has been accepted and has run to its end.</summary>
    /// <param name="report">Given the errors and warnings, before anything runs.</param>
    public bool Submit(Entry entry, Action<IReadOnlyList<Diagnostic>> report) => LargeStack.Run(() =>
    {
        _isInterrupted = false;
        if (Scout(entry, report) is not var (scout, scouted, isSpoilt))
        {
            return false;
        }

        TypedEntry typed = _typer.Type(entry, new DiagnosticBag());
        bool hasRun = Run(typed);
        _history.Add((entry, hasRun));
        _typer.Settle(typed, hasRun);
        scout.Settle(scouted, hasRun);
        _scout = isSpoilt ? null : scout;
        return hasRun;
    });

    /// <summary>The type that an expression has now, without running it; null after an error.</summary>
    public GftType? TypeOf(SourceText expression, Action<IReadOnlyList<Diagnostic>> report)
    {
        Entry entry = Entry.Parse(expression);
        if (entry is { Errors: [] } and not { Shown: not null, Syntax: { Statements: [_], Declarations: [], Usings: [] } })
        {
            report([new Diagnostic(Code.Syntax, entry.Syntax.Span, "only an expression has a type").WithHelp("write one, with no `;` after it")]);
            return null;
        }

        return _typer.Variables.FirstOrDefault(variable => variable.Name == expression.Text)?.KnownType
            ?? LargeStack.Run(() => Scout(entry, found => report([.. found.Where(item => item.Severity == Severity.Error)]))?.Entry.ShownType);
    }

    /// <summary>The functions and methods of a name such as <c>commit</c> or <c>Active.commit</c>, with what is inferred of them.</summary>
    public IReadOnlyList<SymbolInfo> MethodsNamed(string name) => LargeStack.Run(() => Retype().Describe(name));

    /// <summary>Lines that tell who holds each permission on a variable's object; null if there is no such variable.</summary>
    public string? HeldOn(string name)
    {
        List<(LiveVariable Variable, Dyn Value)> variables = [.. _typer.Variables.Zip(_values)];
        return variables.FindIndex(live => live.Variable.Name == name) is >= 0 and var index ? HolderList.Of(name, _values[index], variables, _machine.Heap) : null;
    }

    private static string Describe(Exception failure) => ErrorReport.Of(failure).Replace("with --debug, this message names", "`:held` names", StringComparison.Ordinal);

    private (SessionTyper Typer, TypedEntry Entry, bool IsSpoilt)? Scout(Entry entry, Action<IReadOnlyList<Diagnostic>> report)
    {
        if (entry.Errors.Count > 0)
        {
            report(entry.Errors);
            return null;
        }

        SessionTyper scout = _scout ?? Retype();
        _scout = null;
        DiagnosticBag found = new();
        DeclarationReview? review = DeclarationReview.Begin(scout, entry);
        TypedEntry typed = scout.Type(entry, found);
        review?.Run(typed, found);
        if (_refuted.Accept(canRevise: method => method.Source == entry.Syntax.Span.Source, found))
        {
            return Scout(entry, report);
        }

        report([.. found.Items.OrderBy(item => item.Span.Start)]);
        return found.HasErrors ? null : (scout, typed, review is { HasSpoiltTyper: true });
    }

    private SessionTyper Retype()
    {
        SessionTyper typer = new(_typer.Program.Rules, _typer.Program.References, _typer.IsStrict, _refuted);
        typer.Import(_libraries.Imported);
        _history.ForEach(past => typer.Settle(typer.Type(past.Entry, new DiagnosticBag()), past.HasRun));
        return typer;
    }

    private void Load(IReadOnlyList<Translation> translations)
    {
        _classes.AddRange([.. _typer.Program.Classes.All.Concat(translations.SelectMany(translation => translation.Closures)).Except(_classes)]);
        _machine.Load(translations.SelectMany(translation => translation.Functions));
    }

    private bool Run(TypedEntry entry)
    {
        Load(entry.Translations);
        Checkpoint checkpoint = new(_machine.Heap, _values.Select(value => value.Reference).Concat(Alive));
        try
        {
            Dyn[] results = _machine.Call(entry.Main, _values).Reference as Dyn[] ?? throw new AuditException("an entry has not given its variables");
            if (!results[^1].IsVoid)
            {
                Runtime.Text.Print(Runtime.Text.Of(results[^1]), _machine.Options.Output ?? Console.Out);
            }

            _values = results[..^1];
            return true;
        }
        catch (Exception failure) when (failure is not AuditException)
        {
            checkpoint.Restore(Alive);
            (_machine.Options.Error ?? Console.Error).Write((_isInterrupted ? "interrupted\n" : Describe(failure)) + Undone);
            return false;
        }
    }

    private void StopIfInterrupted()
    {
        if (_isInterrupted)
        {
            throw new OperationCanceledException();
        }
    }
}
