using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>
/// Finds the types whose values can get behind a reference that does not name their hierarchy (<c>Dyn</c>, or the class
/// <c>Object</c>), and groups the hierarchies that one object can move between.
/// </summary>
internal sealed class ExposureAnalysis
{
    private readonly GftilProgram _program;
    private readonly OutsideView _outside;
    private readonly CallTargets _targets;
    private readonly Dictionary<ClassSymbol, ClassSymbol> _leaders = [];
    private readonly HashSet<ClassSymbol> _exposed = [];
    private readonly Queue<ClassSymbol> _unexplored = [];
    private readonly HashSet<ArrayType> _arrays = [];
    private readonly HashSet<string> _fieldNames = [];
    private readonly HashSet<(string Name, int Arity)> _calls = [];
    private readonly List<ClassSymbol> _opaqueTargets = [];
    private bool _passesThroughDyn;

    public ExposureAnalysis(GftilProgram program, OutsideView outside, CallTargets targets, bool exposesEverything)
    {
        _program = program;
        _outside = outside;
        _targets = targets;
        UsesDotNet = outside.CanCallIn || program.Classes.Any(@class => @class.Interfaces.Any(type => type is ClrType));
        foreach (Function function in program.Functions)
        {
            Survey(function);
        }

        foreach (MethodSymbol method in outside.SharedMethods)
        {
            method.Signature.Parameters.Select(parameter => parameter.Incoming).Append(method.Signature.Result).ToList().ForEach(Expose);
        }

        foreach (ClassSymbol @class in exposesEverything ? program.Classes : _opaqueTargets)
        {
            Expose(@class);
        }

        Expose(program.Object);
        Explore();

        // A library's hierarchies keep layouts of their own.
        static bool CanMerge(ClassSymbol @class) => @class is { Kind: ClassKind.State, Provenance: not { IsClosed: true } };
        if (_opaqueTargets.Find(CanMerge) is { } target)
        {
            foreach (ClassSymbol root in program.Classes.Prepend(program.Object).Where(@class => CanMerge(@class) && IsExposed(@class)))
            {
                Unite(target, root);
            }
        }
    }

    /// <summary>Whether .NET code is reached that could call back.</summary>
    public bool UsesDotNet { get; private set; }

    /// <summary>Whether an object, or the marker of a loan, can be in the state <c>Object</c> itself.</summary>
    public bool HasPlainObjects { get; private set; }

    /// <summary>The array types that <c>Dyn</c> can reach, in the order that they were found.</summary>
    public IReadOnlyCollection<ArrayType> Arrays => _arrays;

    public bool IsExposed(ClassSymbol @class) => _exposed.Contains(GroupOf(@class));

    /// <summary>Whether an operation through <c>Dyn</c> could hand such a function to .NET.</summary>
    public bool MayBecomeDelegate(ClassSymbol @class) =>
        UsesDotNet && (_passesThroughDyn || _outside.SharesDyn) && @class.Origin == ClassOrigin.Function && IsExposed(@class);

    /// <summary>One root that stands for all those that share a layout with this class.</summary>
    public ClassSymbol GroupOf(ClassSymbol @class)
    {
        ClassSymbol leader = @class.Root;
        while (_leaders.TryGetValue(leader, out ClassSymbol? next))
        {
            leader = _leaders[leader] = _leaders.GetValueOrDefault(next, next);
        }

        return leader;
    }

    private void Unite(ClassSymbol first, ClassSymbol second)
    {
        if ((GroupOf(first), GroupOf(second)) is var (leader, follower) && leader != follower)
        {
            _leaders[follower] = leader;
        }
    }

    // This is the first pass over the steps, and so the one that meets a step which no pass knows.
    private void Survey(Function function)
    {
        try
        {
            function.Steps().ForEach(Survey);
        }
        catch (NotSupportedException fault)
        {
            throw new InternalErrorException(function.Symbol.Span, fault);
        }
    }

    private void Survey(Instruction step)
    {
        UsesDotNet |= step is ClrInstruction;
        _passesThroughDyn |= step is DynamicCall or DynamicSwap or DynamicSwapElement or DynamicReadElement;
        HasPlainObjects |= step is New { Class.IsObject: true } or Update { Class.IsObject: true } or DynamicUpdate { Class.IsObject: true }
            or Lend { Location.Type.ObjectPart.Class.IsObject: true };
        switch (step)
        {
            case Update { From.Class.IsObject: false } update:
                Unite(update.From.Class, update.Class);
                break;
            case Update update:
                _opaqueTargets.Add(update.Class);
                break;
            case DynamicUpdate update:
                _opaqueTargets.Add(update.Class);
                break;
            case DynamicRead read:
                _fieldNames.Add(read.Name);
                break;
            case DynamicSwap swap:
                _fieldNames.Add(swap.Name);
                break;
            case DynamicCall call:
                _calls.Add((call.Name, call.Arguments.Count));
                break;
            case Call call:
                _targets.BuildAdapters(call);
                break;
            default:
                step.RequireFreeOf(StepEffects.ChangesState | StepEffects.FindsMemberByName);
                break;
        }
    }

    private void Explore()
    {
        ILookup<ClassSymbol, ClassSymbol> members = _program.Classes.ToLookup(GroupOf);
        ILookup<GftType, ClassSymbol> implementers = _program.Classes
            .Where(@class => @class.Interfaces.Count > 0)
            .SelectMany(@class => @class.AllInterfaces.Select(type => (Type: type, Class: @class)))
            .ToLookup(pair => pair.Type, pair => pair.Class);
        foreach (Function function in _program.Functions)
        {
            EscapeAnalysis.Of(function).ForEach(Expose);
        }

        for (int adapters = 0; adapters < _targets.UsedAdapters.Count || _unexplored.Count > 0;)
        {
            if (!_unexplored.TryDequeue(out ClassSymbol? group))
            {
                EscapeAnalysis.Of(_targets.UsedAdapters[adapters++]).ForEach(Expose);
                continue;
            }

            foreach (ClassSymbol @class in members[group])
            {
                ExposeMembers(@class);
            }

            foreach (ClassSymbol @class in implementers[new FixedType(group)])
            {
                Expose(@class);
            }
        }
    }

    private void ExposeMembers(ClassSymbol @class)
    {
        if (_outside.SharesDyn)
        {
            // Each assembly answers the Dyn operations on its own classes.
            foreach (MethodSymbol method in @class.IsImported() ? [] : OwnCode.PublicMethodsOf(@class))
            {
                _targets.FromDyn(method);
            }

            @class.OwnFields.Select(field => field.Type).Concat(@class.OwnMethods.Select(method => method.Signature.Result)).ToList().ForEach(Expose);
            return;
        }

        foreach (FieldSymbol field in @class.OwnFields.Where(field => !field.IsPrivate && _fieldNames.Contains(field.Name)))
        {
            Expose(field.Type);
        }

        foreach (MethodSymbol method in @class.OwnMethods.Where(method => !method.IsAbstract && !method.IsPrivate))
        {
            if (_calls.Contains((method.Name, method.Signature.Arity)) || MayBecomeDelegate(@class))
            {
                _targets.FromDyn(method);
            }

            if (UsesDotNet && @class.Kind == ClassKind.Fixed)
            {
                // .NET code may call it, and keep the result and any array that it passed.
                Expose(method.Signature.Result);
                foreach (Parameter parameter in method.Signature.Explicit.Where(each => each.Incoming.NonNull is ArrayType))
                {
                    Expose(parameter.Incoming);
                }
            }
        }
    }

    private void Expose(GftType type)
    {
        switch (type.NonNull)
        {
            case ObjectType { Class: var state }:
                Expose(state);
                break;
            case FixedType { Class: var @class }:
                Expose(@class);
                break;
            case ArrayType array when _arrays.Add(array):
                Expose(array.Element);
                break;
        }
    }

    private void Expose(ClassSymbol @class)
    {
        if (GroupOf(@class) is var group && _exposed.Add(group))
        {
            _unexplored.Enqueue(group);
        }
    }
}
