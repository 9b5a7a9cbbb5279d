using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Compiler.Typing.Libraries;
using Gft.Compiler.Typing.Relationships;

namespace Gft.Compiler.Typing;

/// <summary>The declarations of a program. Its tables reach one another through it, and know nothing of how a body is typed.</summary>
internal sealed class ProgramTyper
{
    private readonly DiagnosticBag _reported;
    private DiagnosticBag? _lasting;

    public ProgramTyper(Rules rules, ReferenceSet references, DiagnosticBag diagnostics, RefutedClaims refuted)
    {
        Refuted = refuted;
        (Rules, References, _reported, Diagnostics) = (rules, references, diagnostics, diagnostics);
        Placement = new AssemblyPlacement(this);
        Globals = new Globals(this);
        Names = new NameResolver(this);
        Types = new TypeResolver(this);
        Signatures = new SignatureResolver(this);
        Classes = new ClassTable(this);
        Members = new MemberDeclarer(this);
        Instantiations = new Instantiations(this);
        FunctionTypes = new FunctionTypes(this);
        Initializers = new FieldInitializers(this);
        Constants = new Constants(this);
        Bodies = new BodyQueue(this);
        Relationships = new RelationshipTable(this);
        Dispatch = new Dispatch(this);
        Summaries = new MethodSummaries(this);
    }

    public Rules Rules { get; }

    public ReferenceSet References { get; }

    public RefutedClaims Refuted { get; }

    public PlantedMistake Mistake { get; init; }

    /// <summary>Null unless an editor asks what typing finds.</summary>
    public IDeclarationObserver? Observer { get; set; }

    /// <summary>Where errors go now; see <see cref="Reporting"/>.</summary>
    public DiagnosticBag Diagnostics { get; private set; }

    public AssemblyPlacement Placement { get; }

    public Globals Globals { get; }

    public NameResolver Names { get; }

    public TypeResolver Types { get; }

    public SignatureResolver Signatures { get; }

    public ClassTable Classes { get; }

    public MemberDeclarer Members { get; }

    public Instantiations Instantiations { get; }

    public FunctionTypes FunctionTypes { get; }

    public FieldInitializers Initializers { get; }

    public Constants Constants { get; }

    public BodyQueue Bodies { get; }

    public RelationshipTable Relationships { get; }

    public Dispatch Dispatch { get; }

    public MethodSummaries Summaries { get; }

    /// <summary>Each type that is written as a set, with the states that there were in it then.</summary>
    public HashSet<(StateSet States, Span Span)> WrittenSets { get; } = [];

    public TransientStates Transients { get; private set; } = new();

    /// <summary>Set by whatever lets code run after an exception: a <c>try</c>, or .NET code that calls back.</summary>
    public bool ObservesUnwinding { get; set; }

    /// <summary>What is being typed, so that an internal error has a place.</summary>
    public Span Place { get; set; } = Span.BuiltIn;

    /// <summary>Adds the files' declarations to those that there are. The REPL does this once for each entry.</summary>
    public void Declare(IReadOnlyList<FileScope> files)
    {
        int earlier = Globals.All.Count;
        Transients = new TransientStates();
        Summaries.Forget();
        foreach (FileScope file in files.Concat(StandardLibrary.NamedBy(files, this)))
        {
            Globals.Declare(file);
        }

        foreach (FileScope file in files)
        {
            CheckUsings(file);
        }

        List<ClassTemplate> templates = [.. Globals.All.Skip(earlier).OfType<ClassTemplate>()];
        new Inheritance(this).Link(templates);
        Classes.ExtendFamilies(templates);
        List<Global> own = [.. Globals.All.Skip(earlier).Where(global => global.File.Origin != FileOrigin.Standard)];
        Classes.Deferred(() => own.OfType<ClassTemplate>().Where(t => t.Arity == 0).ToList().ForEach(t => Classes.Instantiate(t, TypeList.Empty, t.Name.Span)));
        Relationships.Complete();
        foreach (Global global in own)
        {
            if (global is FunctionGlobal { Template: { IsGeneric: false } function })
            {
                Members.Instantiate(function, TypeList.Empty, global.Name.Span);
            }
            else if (global is ConstantGlobal constant)
            {
                Constants.ValueOf(constant, global.Name.Span);
            }
        }
    }

    public bool IsMember(ClassSymbol @class, string name) =>
        @class.FindMember(name) is not null || Classes.FindMethod(@class, name) is not null || RelationshipTable.IsMember(@class, name);

    /// <summary>Runs <paramref name="work"/> with its diagnostics going to <paramref name="bag"/>.</summary>
    public T Reporting<T>(DiagnosticBag bag, Func<T> work) => Redirected(bag, lasting: null, work);

    /// <summary>As <see cref="Reporting"/>, for a typing whose diagnostics may be thrown away.</summary>
    public T Tentatively<T>(DiagnosticBag bag, Func<T> work) => Redirected(bag, _lasting ?? Diagnostics, work);

    /// <summary>Runs work that is done only once, so that its diagnostics must outlive a tentative typing that asks for it.</summary>
    public T Once<T>(Func<T> work) => _lasting is null ? work() : Reporting(_lasting, work);

    /// <summary>Reports an error that counts even if the code that it is in turns out to be unused.</summary>
    public void ReportAlways(Diagnostic diagnostic)
    {
        _reported.Report(diagnostic);
        Diagnostics.Report(diagnostic);
    }

    /// <summary>Reports what an earlier release accepted: as the error in a strict file, and as GFT3003 in any other.</summary>
    public void ReportStrict(FileScope file, Diagnostic error) => Diagnostics.Report(Strictness.Refusal(error, file.IsStrict), error.Id);

    public void ReportDuplicate(Identifier name, Span earlier, string? help) =>
        Diagnostics.Report(new Diagnostic(Code.DeclaredTwice, name.Span, $"`{name.Text}` is declared twice").WithLabel(earlier, "first declared here").WithHelp(help));

    public void ReportUnknown(Identifier name, int arity, FileScope file, string what, IEnumerable<string> nearby)
    {
        if (Diagnostics.IsCrowded)
        {
            Diagnostics.Report(Code.UnknownName, name.Span, $"there is no {what} named `{name.Text}`");
            return;
        }

        Diagnostic error = Globals.Unknown(name, file, what, nearby);
        string? home = error.Help.Count > 0 ? null : StandardLibrary.NamespaceOf(name.Text) ?? References.NamespacesWith(name.Text, arity).MinBy(space => space.Length);
        Diagnostics.Report(error.WithHelp(home is null ? null : $"add `using {home};`"));
    }

    public void RequireDistinct(IReadOnlyList<Identifier> names)
    {
        Dictionary<string, Span> seen = [];
        foreach (Identifier name in names.Where(name => !seen.TryAdd(name.Text, name.Span)))
        {
            ReportDuplicate(name, seen[name.Text], null);
        }
    }

    public bool RequireGradual(Span span, string what) => Require(Rules != Rules.Ft, span, what, "`--rules gft` and the default rules allow it");

    public bool RequirePractical(Span span, string what) => Require(Rules == Rules.Practical, span, what, "the default rules allow it");

    private T Redirected<T>(DiagnosticBag bag, DiagnosticBag? lasting, Func<T> work)
    {
        (DiagnosticBag outer, DiagnosticBag? outerLasting) = (Diagnostics, _lasting);
        (Diagnostics, _lasting) = (bag, lasting);
        try
        {
            return work();
        }
        finally
        {
            (Diagnostics, _lasting) = (outer, outerLasting);
        }
    }

    private bool Require(bool isAllowed, Span span, string what, string help)
    {
        if (!isAllowed)
        {
            Diagnostics.Report(Code.NotUnderTheseRules, span, $"{what} is not allowed under `--rules {(Rules == Rules.Ft ? "ft" : "gft")}`", help);
        }

        return isAllowed;
    }

    private void CheckUsings(FileScope file)
    {
        foreach (UsingSyntax directive in file.Syntax.Usings)
        {
            if (FileScope.Dotted(directive.Parts) is var name && !Names.IsNamespace(name))
            {
                Diagnostics.Report(Code.UnknownName, directive.Span, $"there is no namespace named `{name}`", "an assembly outside .NET itself is added with `-r`");
            }
        }
    }
}
