using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Libraries;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing.Libraries;

/// <summary>Follows the declarations of one library to all that it exports, and has the code for that translated.</summary>
/// <param name="library">Null for the library being compiled.</param>
internal sealed class ExportFinder(ProgramTyper program, ImportedLibrary? library)
{
    private readonly Exports _exports = new(library?.Name)
    {
        Format = library?.Format ?? MetadataFormat.Version,
        Checksum = library is { Format: MetadataFormat.FirstVersion } ? library.Links.Checksum : null,
    };

    private readonly HashSet<(ClassSymbol, bool)> _reached = [];
    private readonly Queue<(ClassSymbol Class, bool IsPublic)> _pending = [];

    public Exports Find(IReadOnlyList<Global> declared)
    {
        foreach (Global global in declared)
        {
            Export(global, program.Placement.NameOf(global));
        }

        while (_pending.TryDequeue(out (ClassSymbol Class, bool IsPublic) next))
        {
            Explore(next.Class, next.IsPublic);
        }

        if (library is not null)
        {
            KeepToRecordedFacts(library);
        }

        return _exports;
    }

    // A client can require only the facts that the library lists, so it relies on no others, whatever this compiler could infer.
    private void KeepToRecordedFacts(ImportedLibrary imported)
    {
        LinkKeys keys = new(imported.Name);
        foreach ((MethodSymbol method, InferredReceiver receiver) in _exports.Receivers)
        {
            bool listsFacts = imported.Format > MetadataFormat.FirstVersion;
            ReceiverFacts recorded = listsFacts ? keys.FactsAmong(imported.Provided, method) : receiver.InFirstFormat;
            if (!recorded.Implies(receiver.Facts))
            {
                method.Signature = receiver.With(receiver.Facts.And(recorded));
            }
        }
    }

    private void Export(Global global, string name)
    {
        void Inline(string part, Declaration generic, bool isPrivate) => _exports.Inlined.Add(new InlinedDeclaration(part, generic.Span.Text, isPrivate, IsGeneric: true));
        switch (global)
        {
            case ClassTemplate { Arity: > 0 } template:
                Inline(name, template.Declaration, global.IsPrivate);
                break;
            case ClassTemplate template:
                template.Instances.Values.ToList().ForEach(@class => Reach(@class, !global.IsPrivate));
                foreach (MethodDeclaration method in template.Declaration.Methods.Where(method => method.TypeParameters.Count > 0))
                {
                    Inline($"{name}.{method.Name.Text}", method, method.Modifiers.HasFlag(Modifiers.Private));
                }

                break;
            case FunctionGlobal { Template: { IsGeneric: true } function }:
                Inline(name, function.Declaration, global.IsPrivate);
                break;
            case FunctionGlobal { Template.Instances.Values: var instances } when instances.FirstOrDefault() is { } function:
                _exports.Functions.Add(new ExportedFunction(name, function));
                Reach(function.Signature, !global.IsPrivate);
                break;
            case ConstantGlobal constant when program.Constants.ValueOf(constant, global.Name.Span) is { } value:
                _exports.Inlined.Add(new InlinedDeclaration(name, FormattableString.Invariant($"{TypeNameOf(value)} {value}"), global.IsPrivate, IsGeneric: false));
                _exports.PublicConstants.AddRange(global.IsPrivate ? [] : [new(global.File.Namespace, global.Name.Text, value, constant.Declaration.Documentation)]);
                break;
        }
    }

    private static string TypeNameOf(object constant) =>
        constant is int or long or double or char or byte or bool or string ? GftType.Of(constant).ToString() : constant.GetType().Name;

    private void Explore(ClassSymbol @class, bool isPublic)
    {
        if (@class.Origin != ClassOrigin.Function)
        {
            if (_exports.Classes.Add(@class))
            {
                Prepare(@class);
            }

            // An editor must not be shown code that nobody wrote.
            if (isPublic && _exports.PublicClasses.Add(@class) && library is null && program.Observer is null)
            {
                AddFactory(@class);
            }
        }

        foreach (ClassSymbol relative in (@class.Kind == ClassKind.State ? @class.Subclasses : []).Append(@class.Parent).OfType<ClassSymbol>())
        {
            Reach(relative, isPublic);
        }

        // A private field without an initialiser is an argument of `new`.
        foreach (FieldSymbol field in @class.OwnFields)
        {
            Reach(field.Type, isPublic && !(field.IsPrivate && field.HasInitializer));
        }

        GftType[] ends = @class.Relationship is { } relationship ? [relationship.From.Type, relationship.To.Type] : [];
        @class.Interfaces.Concat(@class.TypeArguments).Concat(ends).ToList().ForEach(type => Reach(type, isPublic));
        foreach (MethodSymbol method in @class.OwnMethods.Where(method => !method.IsAddition).ToList())
        {
            Reach(method.Signature, isPublic && !method.IsPrivate);
        }
    }

    private void Prepare(ClassSymbol @class)
    {
        if (@class is { Origin: ClassOrigin.OnceFunction, IsAbstract: true, OwnMethods: [_] })
        {
            SharedOnceFunctions.Share(program, @class);
        }

        if (@class is { Kind: ClassKind.State, Depth: 1 })
        {
            foreach (InferredReceiver receiver in FirstFormatInference.Of(program, @class).Where(each => !each.Method.IsAddition))
            {
                _exports.Receivers[receiver.Method] = receiver;
            }
        }

        foreach (FieldSymbol field in @class.OwnFields.Where(field => field.HasInitializer))
        {
            if (program.Initializers.LiteralOf(field) is { } literal)
            {
                _exports.Literals[field] = literal.Span.Text;
            }
            else
            {
                program.Bodies.Demand(_exports.Initializers[field] = program.Initializers.FunctionOf(field));
            }
        }
    }

    private void AddFactory(ClassSymbol @class)
    {
        if (ProtectedStates.IsClosedToCSharp(program, @class))
        {
            return;
        }

        if (@class is not { IsAbstract: false, IsPrivate: false, Origin: ClassOrigin.Declared } || program.Classes.InstanceOf(@class) is not { } instance || program.Diagnostics.HasErrors)
        {
            return;
        }

        // Binding the class to a type parameter names it, whatever its file and its type arguments are.
        Span span = @class.Span;
        Identifier made = new(span, "the class");
        GftType result = @class.Kind == ClassKind.State ? ObjectType.Owning(@class) : new FixedType(@class);
        Parameter[] parameters =
            [.. @class.Fields.Where(field => !field.HasInitializer).Select(field => new Parameter(field.Name, field.Type, field.Type.IsUnrestricted ? field.Type : GftType.Dyn, field.Span))];
        MethodSymbol factory = _exports.Factories[@class] = new($"new {@class}", null, new Signature(parameters, result, HasReceiver: false), span) { IsSynthesized = true };
        NewExpression creation = new(span, new NamedTypeSyntax(span, [made], []), [.. parameters.Select(parameter => new NameExpression(parameter.Span, parameter.Name, []))]);
        program.Bodies.Register(new BodySource(factory, (instance.Scope with { Class = null }).With([made], [result]), creation));
        program.Bodies.Demand(factory);
    }

    private void Reach(Signature signature, bool isPublic)
    {
        foreach (GftType type in signature.Parameters.SelectMany(parameter => new[] { parameter.Incoming, parameter.Outgoing }).Append(signature.Result))
        {
            Reach(type, isPublic);
        }
    }

    private void Reach(GftType type, bool isPublic)
    {
        foreach (ClassSymbol @class in Mentions.ClassesIn(type))
        {
            Reach(@class, isPublic);
        }
    }

    private void Reach(ClassSymbol @class, bool isPublic)
    {
        if (!@class.IsObject && (@class.Origin == ClassOrigin.Function || @class.Provenance?.Home == library?.Name) && _reached.Add((@class, isPublic)))
        {
            _pending.Enqueue((@class, isPublic));
        }
    }
}
