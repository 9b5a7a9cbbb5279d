using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Compiler.Typing.Libraries;

namespace Gft.Compiler.Typing;

/// <summary>
/// A class of <c>Gft.Collections</c>. Its signatures say <c>pure T</c>, which forgets the state of a <c>full</c> element.
/// Yet an element that can be looked at is in its slot, and so in a state of <c>T</c>; this class adds that knowledge.
/// </summary>
internal sealed class StandardCollection
{
    public const string ViewName = "view";

    private const string Namespace = "Gft.Collections";
    private const string ListName = "List";
    private const string SortName = "sort";

    private readonly BodyTyper _body;
    private readonly ClassInstance _instance;

    private StandardCollection(BodyTyper body, ClassInstance instance) => (_body, _instance) = (body, instance);

    /// <summary>The type of its elements; for a map, of its values.</summary>
    public GftType Element => _instance.Symbol.TypeArguments[^1];

    public ClassSymbol Class => _instance.Symbol;

    public bool IsStack => _instance.Template.Name.Text == "Stack";

    private FileScope File => _instance.Template.File;

    private ProgramTyper Program => _body.Program;

    private Flow Flow => _body.Flow;

    private ClassTemplate List => Find(ListName, isType: true) as ClassTemplate ?? throw Missing(ListName);

    /// <summary>The collection that declares the method; null if none does.</summary>
    public static StandardCollection? Declaring(BodyTyper body, MethodSymbol? method)
    {
        ClassInstance? owner = method?.Owner is { } @class ? body.Program.Classes.InstanceOf(@class) : null;
        bool isCollection = owner?.Template.File is { Origin: FileOrigin.Standard, Namespace: Namespace };
        return owner is not null && isCollection ? new StandardCollection(body, owner) : null;
    }

    /// <summary>If the method gives a view of an element, records the states that its result is in.</summary>
    public static Operand NoteView(BodyTyper body, MethodSymbol method, Operand result)
    {
        if (body.IsPrecise && method.Name is ViewName or "peek" or "look" or "item")
        {
            Declaring(body, method)?.Viewer(method.Name)?.Invoke(body, result);
        }

        return result;
    }

    /// <summary>If the method is <c>sort</c>, what a comparison that is written as its argument knows on entry.</summary>
    public static Action<BodyTyper>? ComparisonEntry(BodyTyper body, MethodSymbol? method)
    {
        if (!body.IsPrecise || method?.Name != SortName || Declaring(body, method)?.Viewer(SortName) is not { } learn)
        {
            return null;
        }

        return lambda =>
        {
            foreach (Variable compared in lambda.Parameters.TakeLast(2))
            {
                learn(lambda, new Operand(compared, compared.Span));
            }
        };
    }

    /// <summary>Whether code that the body can see overrides the method, or the <c>view</c> that it is built on.</summary>
    public bool IsReplaced(string method)
    {
        bool Overrides(ClassTemplate standard, string name) => StandardAdditions.Subclasses(Program, standard).Any(subclass =>
            _body.Names.File.Sees(subclass.File) && subclass.Declaration.Methods.Any(own => own.Name.Text == name));

        return Overrides(_instance.Template, method) || Overrides(List, ViewName);
    }

    /// <summary>Calls a private function of the collections' file.</summary>
    public Operand CallFunction(string name, Span span, params Operand[] arguments)
    {
        MethodTemplate function = (Find(name, isType: false) as FunctionGlobal)?.Template ?? throw Missing(name);
        return _body.Calls.Instantiate(function, TypeList.Empty, span) is { } method
            ? _body.Invocations.Invoke(method, [.. arguments.Select(each => new ValuePlace(_body, each))], span, dispatchClass: null)
            : Flow.Failed(span);
    }

    /// <summary>Ends a path on which an element has turned out not to be of the element type.</summary>
    public void ThrowMisfit(Span span)
    {
        Operand error = CallFunction("misfit", span);
        Flow.Terminate(new Throw(span, error.Variable, IsRethrow: false));
    }

    private static InvalidOperationException Missing(string name) => new($"{Namespace} has no `{name}`");

    private Global? Find(string name, bool isType) => Program.Globals.Find(new Identifier(Span.BuiltIn, name), File, isType);

    // Null if the signature says it all, or an override may give any object.
    private Action<BodyTyper, Operand>? Viewer(string method)
    {
        bool forgetsState = Element.ObjectPart is { Access: Access.Full } && Element.MaximalResidual().IsDemotable();
        if (!forgetsState || IsReplaced(method))
        {
            return null;
        }

        // Another assembly, or a later entry of the REPL, can bring an override that the body cannot see.
        bool isProved = !Program.Placement.IsLinked
            && !Program.Dispatch.IsOpenEnded
            && !StandardAdditions.Subclasses(Program, _instance.Template).Any()
            && !StandardAdditions.Subclasses(Program, List).Any();
        return (body, view) => new StandardCollection(body, _instance).Learn(view, isProved);
    }

    private void Learn(Operand view, bool isProved)
    {
        GftType type = _body.Moves.TypeOf(view);
        if (type != Element.MaximalResidual().Demote() && type != Element.MaximalResidual().Demote().OrNull())
        {
            return;
        }

        if (_body.Narrowing.List(Element) is not { } states)
        {
            return;
        }

        if (!isProved)
        {
            Require(view, states);
            _body.Moves.Assert(view.Variable, type, new Cause(CauseKind.ReadFromField, view.Span));
        }

        _body.Narrowing.Learn(view.Variable, states);
    }

    private void Require(Operand view, StateSet states)
    {
        Scope outer = Flow.Scope;
        Fork fork = _body.Patterns.TestNull(view, view.Span);
        List<Path> passed = [fork.True];
        foreach (ClassSymbol family in states.Outline())
        {
            Flow.Resume(fork.False);
            fork = _body.Patterns.TestState(view, family, view.Span);
            passed.Add(fork.True);
        }

        Flow.Along(fork.False, () => ThrowMisfit(view.Span));
        _body.Joins.Meet(outer, view.Span, passed);
    }
}
