using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Interop.Overloads;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Chooses among the overloads of one use, or says why none will do.</summary>
internal sealed class OverloadChoice
{
    private const int MostListed = 4;

    private readonly BodyTyper _body;
    private readonly IReadOnlyList<ClrMember> _members;
    private readonly IReadOnlyList<GftType> _typeArguments;
    private readonly OverloadResolver _resolver;
    private readonly IReadOnlyList<Candidate> _best;
    private readonly Span _span;

    public OverloadChoice(BodyTyper body, IReadOnlyList<ClrMember> members, IReadOnlyList<GftType> typeArguments, ClrArguments arguments, Span span)
    {
        (_body, _members, _typeArguments, Arguments, _span) = (body, members, typeArguments, arguments, span);
        _resolver = new OverloadResolver(typeArguments, arguments.Described);
        _best = _resolver.Best(members);
    }

    public ClrArguments Arguments { get; }

    public bool IsEmpty => _best.Count == 0;

    /// <summary>Whether C# would find an overload that fits: one that needs no real constant to narrow.</summary>
    public bool FitsAsInCSharp => !IsEmpty && !_resolver.NarrowsReal(_best[0]);

    /// <summary>Whether any of these extension methods is for the receiver's type.</summary>
    public bool TakesReceiver => !IsEmpty || Relevant.Any();

    private int Hidden => Arguments.Described is [ValueArgument { IsReceiver: true }, ..] ? 1 : 0;

    private IEnumerable<ClrMember> Relevant => _members.Where(member => Hidden == 0 || OverloadResolver.MayExtend(member, Arguments.Described[0]));

    private string Name => $"`{Relevant.First().QualifiedName}`";

    /// <summary>Null after an error.</summary>
    public Candidate? Choose()
    {
        if (_best is not [var chosen])
        {
            _body.Report(IsEmpty ? WhyNone() : Ambiguous());
            return null;
        }

        if (!chosen.Member.TypeArguments.Any(argument => argument is ErrorType))
        {
            return chosen.Member.TypeArguments.All(argument => _body.Program.Instantiations.Fits(argument, _span)) ? chosen : null;
        }

        // A lambda had an error while its result was being inferred; translating it reports that error.
        if (!_body.Flow.IsTrial)
        {
            Arguments.Pass(chosen, _span);
        }

        if (!_body.Program.Diagnostics.HasErrors)
        {
            _body.Report(NotInferred());
        }

        return null;
    }

    private Diagnostic Ambiguous() => new Diagnostic(Code.Ambiguous, _span, $"this could call `{_best[0].Member}` or `{_best[1].Member}`").WithHelp(
        Arguments.Described.Any(argument => argument is ValueArgument { Type: DynType })
            ? "an overload is chosen when the program is compiled, so cast the `Dyn` argument to the type that it will have"
            : "cast an argument to the type of the overload that you mean");

    private Diagnostic NotInferred() =>
        new Diagnostic(Code.BadTypeArguments, _span, $"the arguments do not show the type arguments of {Name}").WithHelp($"write them, as in `{_members[0].Name}<int>(…)`");

    private Diagnostic WhyNone()
    {
        List<ClrMember> members = [.. Relevant];
        List<ClrMember> usable = members.FindAll(member => member.WhyUnsupported() is null);
        foreach (ClrMember fitting in _resolver.Fitting(members).Concat(usable.Count == 0 ? members : []))
        {
            if (fitting.WhyUnsupported() is { } reason)
            {
                return new Diagnostic(Code.UnsupportedDotNet, _span, $"`{fitting}` cannot be called: {reason}");
            }

            if (fitting.WhyNotTypeArguments() is { } unmet)
            {
                return new Diagnostic(Code.BadTypeArguments, _span, unmet);
            }
        }

        int count = Arguments.Described.Count;
        List<Candidate> forms = [.. usable.Select(member => Candidate.Forms(member, count).LastOrDefault()).OfType<Candidate>()];
        List<Candidate> closed = [.. forms.Select(_resolver.Close).OfType<Candidate>()];
        return forms.Count == 0 ? Listing(Code.WrongArgumentCount, $"{Name} does not take {Spelling.Count(count - Hidden, "argument")}", usable)
            : closed is [var only] ? Misfit(only)
            : closed.Count > 0 || (_typeArguments.Count == 0 && count > Hidden)
                ? Listing(Code.TypeMismatch, $"{Name} cannot take ({string.Join(", ", Arguments.Described.Skip(Hidden))})", [.. forms.Select(form => form.Member)])
            : _typeArguments.Count > 0 ? new Diagnostic(Code.BadTypeArguments, _span, $"{Name} does not take {Spelling.Count(_typeArguments.Count, "type argument")}")
            : NotInferred();
    }

    private Diagnostic Misfit(Candidate only)
    {
        int index = _resolver.FirstMisfit(only);
        (ClrArgument argument, GftType type) = (Arguments.Described[index], only.TypeAt(index));
        string wanted = only.PassingAt(index) == ClrPassing.Out ? $"out {type}" : $"{type}";
        if (argument is LambdaArgument lambda && (type.NonNull as ImportedType)?.Invoke() is { } invoke)
        {
            if (InterfaceBridges.WhyUnimplementable(invoke) is { } reason)
            {
                return new Diagnostic(Code.UnsupportedDotNet, Arguments.SpanOf(index), $"no function can become `{type}`: {reason}");
            }

            if (Conversions.HasShape(lambda, invoke))
            {
                return new Diagnostic(Code.TypeMismatch, Arguments.SpanOf(index), $"{Name} needs a function that gives `{invoke.Result}`, but this one gives `{lambda.ResultFor(invoke)}`");
            }
        }

        return new Diagnostic(Code.TypeMismatch, Arguments.SpanOf(index), $"{Name} needs `{wanted}`, but this is `{argument}`").WithHelp(ArrayHelp());
    }

    private Diagnostic Listing(Code code, string message, List<ClrMember> members)
    {
        IEnumerable<string> lists = members.Select(member => $"({string.Join(", ", member.Parameters.Skip(Hidden))})").Distinct();
        string more = lists.Count() > MostListed ? $" or {lists.Count() - MostListed} more" : "";
        return new Diagnostic(code, _span, message).WithHelp(ArrayHelp() ?? $"it takes {string.Join(" or ", lists.Take(MostListed))}{more}");
    }

    private string? ArrayHelp() =>
        Arguments.Described.Any(argument => argument is ValueArgument { Type.NonNull: ArrayType array } && !ClrSubtyping.IsPlain(array)) ? MissingMembers.OpaqueArray : null;
}
