using System.Runtime.Loader;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;
using Mono.Cecil;
using Mono.Cecil.Cil;
using ArrayType = Gft.Compiler.Types.ArrayType;

namespace Gft.Compiler.Interpreter.DotNet;

/// <summary>
/// Writes one assembly of mirrors, under the names that a compiled program's types have. A class's mirror adds only its
/// interfaces, whose methods hand their arguments to the interpreter.
/// </summary>
/// <param name="known">The mirrors that earlier assemblies have.</param>
internal sealed class MirrorAssembly(string name, Func<MirrorKey, Type?> known)
    : ClrImporter(ModuleDefinition.CreateModule($"{name}.dll", ModuleKind.Dll))
{
    /// <summary>The one field of an element's struct.</summary>
    public const string ItemField = "Item";

    private const string Handlers = "<Handlers>";

    private readonly Dictionary<MirrorKey, TypeDefinition> _defined = [];
    private readonly List<Bridge> _bridges = [];
    private readonly ClrNames _names = new();

    private FieldDefinition HandlersField => field ??= DefineHandlers();

    /// <param name="classes">Each after its parent. A hierarchy of states has one mirror, that of its root.</param>
    /// <param name="handlerOf">Gives what runs a bridge, from the receiver and the arguments.</param>
    public Dictionary<MirrorKey, Type> Load(
        IReadOnlyList<ClassSymbol> classes,
        IEnumerable<GftType> elements,
        AssemblyLoadContext context,
        Func<Bridge, Func<object?[], object?>> handlerOf)
    {
        Module.Assembly.Name = new AssemblyNameDefinition(name, new Version(1, 0, 0, 0));
        foreach (ClassSymbol @class in classes.OrderBy(@class => @class.Kind != ClassKind.State))
        {
            _defined[new MirrorKey(@class, null)] = Define(@class.Namespace, @class.Name, AttributesOf(@class));
        }

        foreach (GftType element in elements)
        {
            StructOf(element);
        }

        foreach (ClassSymbol @class in classes)
        {
            Complete(@class, _defined[new MirrorKey(@class, null)]);
        }

        using MemoryStream image = new();
        Module.Write(image);
        image.Position = 0;
        System.Reflection.Module loaded = context.LoadFromStream(image).ManifestModule;
        loaded.GetType(Handlers)?.GetField(Handlers)?.SetValue(null, _bridges.Select(handlerOf).ToArray());
        return _defined.ToDictionary(entry => entry.Key, entry => loaded.ResolveType(entry.Value.MetadataToken.ToInt32()));
    }

    protected override TypeReference HostType(Type type) => Module.ImportReference(type);

    protected override TypeReference OwnType(GftType type) => type switch
    {
        FixedType @fixed => MirrorOf(@fixed.Class),
        NullableType { Inner: var inner } when ClrSubtyping.IsValueType(inner) =>
            new GenericInstanceType(HostType(typeof(Nullable<>))) { GenericArguments = { Type(inner) } },
        NullableType nullable => Type(nullable.Inner),
        ArrayType { Element: DynType } => HostType(typeof(Dyn[])),
        ArrayType { Element: var element } =>
            new Mono.Cecil.ArrayType(MirrorSurvey.IsWrapped(element) ? StructOf(element) : Type(element)),
        PrimitiveType primitive => HostType(LoadedTypes.Of(primitive)),
        _ => throw new ArgumentException($".NET has no type for {type}.", nameof(type)),
    };

    private static TypeAttributes AttributesOf(ClassSymbol @class) => @class switch
    {
        { Kind: ClassKind.Interface } => TypeAttributes.Interface | TypeAttributes.Abstract,
        { Kind: ClassKind.Fixed, IsAbstract: true } => TypeAttributes.Abstract,
        _ => TypeAttributes.Class,
    };

    private static Type InstanceClassOf(ClassSymbol @class) => @class switch
    {
        { Kind: ClassKind.State } => typeof(StateInstance),
        { Origin: ClassOrigin.Function } => typeof(FunctionInstance),
        _ => typeof(FixedInstance),
    };

    private TypeDefinition Define(string @namespace, string typeName, TypeAttributes attributes)
    {
        @namespace = ClrNames.ForNamespace(@namespace);
        string unique = _names.Claim(ClrNames.ForType(typeName), @namespace);
        TypeDefinition type = new(@namespace, unique, attributes | TypeAttributes.Public);
        Module.Types.Add(type);
        return type;
    }

    private FieldDefinition DefineHandlers()
    {
        TypeDefinition holder = Define("", Handlers, TypeAttributes.Abstract | TypeAttributes.Sealed);
        holder.BaseType = HostType(typeof(object));
        TypeReference type = HostType(typeof(Func<object?[], object?>[]));
        holder.Fields.Add(new FieldDefinition(Handlers, FieldAttributes.Public | FieldAttributes.Static, type));
        return holder.Fields[0];
    }

    private TypeReference? Find(MirrorKey key) =>
        known(key) is { } earlier ? HostType(earlier) : _defined.GetValueOrDefault(key);

    private TypeReference MirrorOf(ClassSymbol @class) =>
        Find(new MirrorKey(@class, null)) ?? throw new ArgumentException($"{@class} has no mirror.", nameof(@class));

    private TypeReference StructOf(GftType element)
    {
        if (Find(new MirrorKey(null, element)) is { } found)
        {
            return found;
        }

        TypeDefinition type = Define("", ClrNames.OfElement(element), TypeAttributes.Sealed | TypeAttributes.SequentialLayout);
        type.BaseType = HostType(typeof(ValueType));
        type.Interfaces.Add(new InterfaceImplementation(HostType(typeof(IElement))));
        FieldDefinition item = new(ItemField, FieldAttributes.Public, HostType(typeof(Dyn)));
        type.Fields.Add(item);

        const MethodAttributes Implementing = MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.NewSlot;
        MethodDefinition getter = new($"get_{nameof(IElement.Value)}", Implementing, item.FieldType);
        type.Methods.Add(getter);
        ILProcessor il = getter.Body.GetILProcessor();
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldfld, item);
        il.Emit(OpCodes.Ret);
        return _defined[new MirrorKey(null, element)] = type;
    }

    private void Complete(ClassSymbol @class, TypeDefinition type)
    {
        if (@class.Kind != ClassKind.Interface)
        {
            AddConstructor(@class, type);
        }

        if (@class.Kind == ClassKind.State)
        {
            return;
        }

        IEnumerable<GftType> own = @class.AllInterfaces.OfType<FixedType>();
        foreach (GftType implemented in own.Concat(InterfaceBridges.InterfacesOf(@class)))
        {
            type.Interfaces.Add(new InterfaceImplementation(Type(implemented)));
        }

        foreach (Bridge bridge in @class.Kind == ClassKind.Fixed ? InterfaceBridges.Of(@class) : [])
        {
            Forward(AddImplementation(type, bridge.Slot), bridge);
        }
    }

    private void AddConstructor(ClassSymbol @class, TypeDefinition type)
    {
        MethodReference root = Module.ImportReference(InstanceClassOf(@class).GetConstructors()[0]);
        type.BaseType = @class is { Kind: ClassKind.Fixed, Parent: { } parent } ? MirrorOf(parent) : root.DeclaringType;

        const MethodAttributes Special =
            MethodAttributes.Public | MethodAttributes.SpecialName | MethodAttributes.RTSpecialName;
        MethodDefinition constructor = new(root.Name, Special, root.ReturnType);
        MethodReference inherited = new(root.Name, root.ReturnType, type.BaseType) { HasThis = true };
        type.Methods.Add(constructor);
        ILProcessor il = constructor.Body.GetILProcessor();
        il.Emit(OpCodes.Ldarg_0);
        foreach (ParameterDefinition parameter in root.Parameters)
        {
            inherited.Parameters.Add(new ParameterDefinition(parameter.ParameterType));
            constructor.Parameters.Add(new ParameterDefinition(parameter.ParameterType));
            il.Emit(OpCodes.Ldarg, constructor.Parameters[^1]);
        }

        il.Emit(OpCodes.Call, inherited);
        il.Emit(OpCodes.Ret);
    }

    private void Forward(MethodDefinition method, Bridge bridge)
    {
        ILProcessor il = method.Body.GetILProcessor();
        il.Emit(OpCodes.Ldsfld, HandlersField);
        il.Emit(OpCodes.Ldc_I4, _bridges.Count);
        il.Emit(OpCodes.Ldelem_Ref);
        _bridges.Add(bridge);
        PackArguments(il, method, bridge.Slot);
        il.Emit(OpCodes.Callvirt, Module.ImportReference(typeof(Func<object?[], object?>).GetMethod("Invoke")));
        if (bridge.Slot.Result == GftType.Void)
        {
            il.Emit(OpCodes.Pop);
        }
        else
        {
            il.Emit(OpCodes.Unbox_Any, Type(bridge.Slot.Result));
        }

        if (bridge.Slot.ResultPassing == ClrPassing.In)
        {
            MethodReference keep = Module.ImportReference(typeof(ReadOnlyResults).GetMethod(nameof(ReadOnlyResults.Of)));
            il.Emit(OpCodes.Call, new GenericInstanceMethod(keep) { GenericArguments = { Type(bridge.Slot.Result) } });
        }

        il.Emit(OpCodes.Ret);
    }

    private void PackArguments(ILProcessor il, MethodDefinition method, ClrMember slot)
    {
        il.Emit(OpCodes.Ldc_I4, slot.Parameters.Count + 1);
        il.Emit(OpCodes.Newarr, HostType(typeof(object)));
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Ldc_I4_0);
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Stelem_Ref);
        foreach ((int index, ClrParameter parameter) in slot.Parameters.Index())
        {
            il.Emit(OpCodes.Dup);
            il.Emit(OpCodes.Ldc_I4, index + 1);
            il.Emit(OpCodes.Ldarg, method.Parameters[index]);
            if (parameter.Passing == ClrPassing.In)
            {
                il.Emit(OpCodes.Ldobj, Type(parameter.Type));
            }

            il.Emit(OpCodes.Box, Type(parameter.Type));
            il.Emit(OpCodes.Stelem_Ref);
        }
    }
}
