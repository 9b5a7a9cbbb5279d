using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Mono.Cecil;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.HelperMethods;

/// <summary>The methods and fields that are generated once, when some step first needs them.</summary>
internal sealed class Helpers(Assembler assembler)
{
    private readonly Dictionary<object, MethodDefinition> _methods = [];
    private readonly Dictionary<Layout, FieldDefinition> _markers = [];
    private ILookup<string, MemberSymbol>? _exposedMembers;

    public static Shape Text { get; } = Shape.OfValue(GftType.String);

    public MethodDefinition Once(object key, Func<MethodDefinition> define)
    {
        if (!_methods.TryGetValue(key, out MethodDefinition? method))
        {
            _methods[key] = method = define();
        }

        return method;
    }

    public MethodDefinition Define(string name, Shape result, IEnumerable<(string Name, Shape Shape)> parameters, Action<MethodWriter> body)
    {
        MethodDefinition method = assembler.Members.AddStatic(null, name, assembler.Types.ResultOf(result));
        foreach ((string parameter, Shape shape) in parameters)
        {
            method.Parameters.Add(new ParameterDefinition(parameter, ParameterAttributes.None, assembler.Types.Of(shape)));
        }

        MethodWriter.Write(assembler, method, body);
        return method;
    }

    /// <summary>The members of that name in the classes that <c>Dyn</c> can reach, parents first. Private ones hide those above them.</summary>
    public IEnumerable<(ClassSymbol Owner, MemberSymbol Member)> ExposedMembers(string name)
    {
        _exposedMembers ??= assembler.Plan.Program.Classes
            .Where(@class => @class.Kind != ClassKind.Interface && assembler.Plan.Exposure.IsExposed(@class) && !AnswersForItself(@class))
            .SelectMany(@class => @class.OwnFields.Concat<MemberSymbol>(@class.OwnMethods))
            .ToLookup(member => member.Name);
        foreach (MemberSymbol member in _exposedMembers[name])
        {
            if (((member as FieldSymbol)?.Owner ?? (member as MethodSymbol)?.Owner) is { } owner)
            {
                yield return (owner, member);
            }
        }
    }

    /// <summary>The object that stands in a nullable location of this layout while its value is lent.</summary>
    public FieldDefinition MarkerOf(Layout layout)
    {
        if (!_markers.TryGetValue(layout, out FieldDefinition? marker))
        {
            TypeDefinition type = assembler.Types.ClassOf(layout);
            TypeDefinition holder = assembler.Types.Define("", $"<Lent>{type.Name}", TypeAttributes.Abstract | TypeAttributes.Sealed, assembler.Module.TypeSystem.Object);
            FieldDefinition field = _markers[layout] = marker = new("Marker", FieldAttributes.Public | FieldAttributes.Static | FieldAttributes.InitOnly, type);
            holder.Fields.Add(field);
            MethodDefinition initializer = new(".cctor", MemberTable.ConstructorAttributes | MethodAttributes.Static, assembler.Module.TypeSystem.Void);
            MethodWriter.Add(assembler, holder, initializer, il =>
            {
                il.Emit(OpCodes.Newobj, assembler.Members.ConstructorOf(type));
                il.Emit(OpCodes.Stsfld, field);
                il.Emit(OpCodes.Ret);
            });
        }

        return marker;
    }

    // Another assembly has the class, or may have a subclass of it, so Dyn asks the object.
    private bool AnswersForItself(ClassSymbol @class) => assembler.Plan.Outside.MayDefine(@class);
}
