using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>
/// The rules about permissions and paths in one body. They never look at an expression or a statement, so they call
/// nothing of the rules that do.
/// </summary>
internal class FlowTyper
{
    private readonly List<Variable> _parameters = [];

    public FlowTyper(ProgramTyper program, NameScope names, string name, SyntaxNode source, BodyWork work)
    {
        (Program, Names, Name, Source, Work) = (program, names, name, source, work);
        Flow = new Flow(this);
    }

    public ProgramTyper Program { get; }

    public NameScope Names { get; }

    public string Name { get; }

    /// <summary>A block, or an expression whose value is returned.</summary>
    public SyntaxNode Source { get; }

    public BodyWork Work { get; }

    public Translation Output => Work.Output;

    public bool IsStable { get; init; }

    public bool IsStrict => Names.File.IsStrict;

    public bool IsPrecise => Work.IsPrecise;

    /// <summary>Set if the body is typed only to find out what it leaves.</summary>
    public SummaryBuilder? Summary { get; init; }

    public IReadOnlyList<Variable> Parameters => _parameters;

    public Flow Flow { get; }

    public Joins Joins => field ??= new(this);

    public Moves Moves => field ??= new(this);

    public Borrows Borrows => field ??= new(this);

    public Loans Loans => field ??= new(this);

    public Loops Loops => field ??= new(this);

    public Handlers Handlers => field ??= new(this);

    public ThrowPaths ThrowPaths => field ??= new(this);

    public MovedFields MovedFields => field ??= new(this);

    public Narrowing Narrowing => field ??= new(this);

    public LettingGo LettingGo => field ??= new(this);

    public Decisions Decisions => field ??= new(this);

    public UnfinishedProtocols Unfinished => field ??= new(this);

    public ReceiverClaims Claims => field ??= new(this);

    public Mismatches Mismatches => field ??= new(this);

    public void Report(Code code, Span span, string message, string? help = null) =>
        Report(new Diagnostic(code, span, message).WithHelp(help));

    public void Report(Diagnostic diagnostic, string? subject = null)
    {
        if (AppliesHere(diagnostic))
        {
            Program.Diagnostics.Report(diagnostic, subject);
        }
    }

    /// <summary>Reports what an earlier release accepted: as the error in strict code, and as GFT3003 in any other.</summary>
    public void ReportStrict(Diagnostic error)
    {
        if (AppliesHere(error))
        {
            Program.ReportStrict(Names.File, error);
        }
    }

    protected Variable DeclareParameter(Parameter parameter, CauseKind cause)
    {
        Variable variable = Flow.NewVariable(parameter.Name, parameter.Incoming, parameter.Span);
        _parameters.Add(variable);
        Flow.Define(variable, parameter.Incoming, new Cause(cause, parameter.Span));
        if (parameter.IsBorrowed)
        {
            Borrows.Mark(variable);
        }

        return variable;
    }

    private bool AppliesHere(Diagnostic diagnostic)
    {
        if (diagnostic.Severity == Severity.Warning)
        {
            return Flow.Reach == Reach.Live;
        }

        // No object has a state where no control can get to.
        bool isAboutFlow = diagnostic.Code is Code.MayBeNull or Code.MissingReturn or (>= Code.WrongState and <= Code.MatchMissesState);
        return !isAboutFlow || Flow.Reach != Reach.Unreachable;
    }
}
