using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Repl;

/// <summary>
/// The checks of an entry's declarations that spoil the typer which makes them: generics on their own, and whether a new subclass
/// breaks what earlier code has assumed of its hierarchy. It is made before the entry is typed.
/// </summary>
internal sealed class DeclarationReview
{
    private readonly SessionTyper _typer;
    private readonly Entry _entry;
    private readonly List<BodySource> _earlierBodies;
    private readonly List<Function> _earlierCode;
    private readonly ProofReview _proofs;

    private DeclarationReview(SessionTyper typer, Entry entry)
    {
        (_typer, _entry) = (typer, entry);
        _earlierBodies = [.. typer.Bodies];
        _earlierCode = [.. typer.LastingCode];
        _proofs = new ProofReview(typer);
    }

    /// <summary>Whether anything has been typed that the session's own typer has not.</summary>
    public bool HasSpoiltTyper { get; private set; }

    private ProgramTyper Program => _typer.Program;

    private bool HasGenerics => Program.Globals.All.Any(global => global.File.Origin == FileOrigin.Program && global switch
    {
        ClassTemplate template => template.Arity > 0 || template.Declaration.Methods.Any(method => method.TypeParameters.Count > 0),
        _ => global is FunctionGlobal { Template.IsGeneric: true },
    });

    private IEnumerable<ClassTemplate> Subclasses =>
        Program.Globals.All.OfType<ClassTemplate>().Where(template => template.File.Syntax.Span == _entry.Syntax.Span && template.Parent is not null);

    /// <summary>Null if the entry declares nothing that needs one.</summary>
    public static DeclarationReview? Begin(SessionTyper typer, Entry entry) =>
        entry.Syntax.Declarations.Any(declaration => declaration is not (ConstDeclaration or MethodDeclaration { TypeParameters: [] })) ? new(typer, entry) : null;

    public void Run(TypedEntry typed, DiagnosticBag found)
    {
        DiagnosticBag again = new();
        HasSpoiltTyper = HasGenerics;
        Program.Reporting(again, () =>
        {
            TypeAgain(again, found);
            new GenericChecker(Program).CheckAll();
            return again;
        });

        // Any other error in earlier text comes of a name that this entry hides, and that code is bound already.
        foreach (Diagnostic item in again.Items)
        {
            if (item.Span.Source == _entry.Syntax.Span.Source)
            {
                found.Report(item);
            }
            else if (item.Code == Code.MatchMissesState)
            {
                RefuseState(item, found);
            }
        }

        // A receiver may promise less than it did, if its own body is still right and no call has relied on it.
        foreach ((MethodTemplate method, Parameter? before) in typed.Reinferred)
        {
            Call? caller = _earlierCode.SelectMany(function => function.Instructions).OfType<Call>().FirstOrDefault(call => method.Instances.ContainsValue(call.Method));
            if (caller is not null || method.Receiver?.Outgoing != before?.Outgoing)
            {
                RefuseOverride(method, caller, found);
            }
        }

        if (!found.HasErrors)
        {
            ReviewProofs(found);
        }
    }

    private void TypeAgain(DiagnosticBag again, DiagnosticBag found)
    {
        if (!Subclasses.Any())
        {
            return;
        }

        HashSet<ClassSymbol> relationships = [.. Subclasses.Where(template => template.Origin == ClassOrigin.Relationship).SelectMany(template => template.Instances.Values)];
        foreach (BodySource body in _earlierBodies.Where(body => relationships.Count > 0 || body.Body.Descendants().OfType<MatchStatement>().Any()))
        {
            DiagnosticBag own = new();
            HasSpoiltTyper = true;
            Translation now = Program.Reporting(own, body.Translator ?? (() => BodyTyper.Translate(Program, body)));

            own.Items.Where(item => ProofReview.Lasts(body, item.Span)).ToList().ForEach(item => again.Report(item));

            // Code that removes links tests for each sub-relationship whose permissions it must release.
            foreach (TestType test in now.Functions.Skip(body.Translator is null ? 0 : 1).SelectMany(function => function.Instructions).OfType<TestType>())
            {
                if (test.Type is FixedType { Class: var added } && relationships.Contains(added))
                {
                    RefuseRelationship(added, test, found);
                }
            }
        }
    }

    private static void RefuseRelationship(ClassSymbol added, TestType removal, DiagnosticBag found) =>
        found.Report(new Diagnostic(Code.IllFormedRelationship, added.Span, $"`{added}` cannot be added now, because earlier code would not release the states at its ends")
            .WithLabel(removal.Span, "this can remove its links")
            .WithHelp("declare every sub-relationship before the functions that remove links"));

    private void ReviewProofs(DiagnosticBag found)
    {
        List<ClassSymbol> added = [.. Subclasses.SelectMany(template => template.Instances.Values)];
        HasSpoiltTyper |= added.Count > 0 && _proofs.HasBodies;
        if (_proofs.Run(added) is { } refusal)
        {
            found.Report(refusal);
        }
    }

    private void RefuseState(Diagnostic missed, DiagnosticBag found)
    {
        if (Subclasses.OrderByDescending(template => missed.Message.Contains($" {template.Name.Text}", StringComparison.Ordinal)).FirstOrDefault() is { Name: var name })
        {
            found.Report(new Diagnostic(Code.MatchMissesState, name.Span, $"`{name.Text}` cannot be added now, because an earlier `match` would miss it")
                .WithLabel(missed.Span, missed.Message)
                .WithHelp("declare every state before the code that matches on them, or end that `match` with `_ => …`"));
        }
    }

    private void RefuseOverride(MethodTemplate method, Call? caller, DiagnosticBag found)
    {
        List<ClassTemplate> below = [.. Subclasses.Where(template => template.Instances.Values.Any(@class => @class.Root == method.Scope.Class?.Root))];
        Identifier? overriding = below.SelectMany(template => template.Declaration.Methods).FirstOrDefault(other => other.Name.Text == method.Name)?.Name;
        if ((overriding ?? below.FirstOrDefault()?.Name) is { } name)
        {
            string earlier = $"{method.Scope.Class}.{method.Name}";
            found.Report(new Diagnostic(Code.BadOverride, name.Span, $"`{name.Text}` cannot be added now, because it would change the receiver inferred for `{earlier}`")
                .WithLabel(caller?.Span ?? method.Declaration.Name.Span, caller is null ? "this was checked with that receiver" : "this call relies on that receiver")
                .WithHelp("declare an override that changes the state or stores `this` before the code that calls the method, or write the method's receiver"));
        }
    }
}
