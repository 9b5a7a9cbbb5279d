using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Loader;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;

namespace Gft.Compiler.Interpreter.DotNet;

/// <summary>
/// Builds a .NET class for each fixed class, so that <c>List&lt;Node&gt;</c>, <c>Node[]</c> and <c>IComparable&lt;Node&gt;</c> are as
/// real as in a compiled program. A mirror adds only its interfaces, whose methods hand their arguments to the interpreter.
/// </summary>
internal sealed class Mirrors
{
    private const string Name = "Gft.Mirrors";
    private const string HandlersName = "Handlers";

    private readonly Dictionary<ClassSymbol, TypeBuilder> _builders = [];
    private readonly List<Bridge> _bridges = [];
    private readonly PersistedAssemblyBuilder _assembly;
    private readonly TypeBuilder _holder;
    private readonly FieldBuilder _handlers;
    private readonly LoadedTypes _types;

    /// <param name="earlier">The mirrors that are loaded already.</param>
    public Mirrors(IReadOnlyList<ClassSymbol> classes, Func<ClrDefinition, Type> load, IReadOnlyDictionary<ClassSymbol, Type> earlier)
    {
        _assembly = new(new AssemblyName($"{Name}{earlier.Count}"), typeof(object).Assembly);
        ModuleBuilder module = _assembly.DefineDynamicModule(Name);
        _holder = module.DefineType(Name, TypeAttributes.Public | TypeAttributes.Abstract | TypeAttributes.Sealed);
        _handlers = _holder.DefineField(HandlersName, typeof(Func<object?[], object?>[]), FieldAttributes.Public | FieldAttributes.Static);
        _types = new LoadedTypes(load, @class => earlier.GetValueOrDefault(@class) ?? _builders[@class]);
        foreach (ClassSymbol @class in classes.Where(@class => @class.Kind != ClassKind.State && !earlier.ContainsKey(@class)))
        {
            TypeAttributes shape = @class.Kind == ClassKind.Interface ? TypeAttributes.Interface | TypeAttributes.Abstract : @class.IsAbstract ? TypeAttributes.Abstract : 0;
            _builders[@class] = module.DefineType($"Mirror{_builders.Count}.{string.Concat(@class.Name.Where(char.IsLetterOrDigit))}_", TypeAttributes.Public | shape);
        }

        Dictionary<ClassSymbol, ConstructorInfo> constructors =
            earlier.Where(entry => !entry.Value.IsInterface).ToDictionary(entry => entry.Key, entry => entry.Value.GetConstructors()[0]);
        foreach ((ClassSymbol @class, TypeBuilder builder) in _builders)
        {
            Complete(@class, builder, constructors);
        }
    }

    /// <summary>Whether .NET code can ever be given a fixed class as a type.</summary>
    public static bool AreNeededBy(GftilProgram program) =>
        program.Classes.Any(@class => @class.Interfaces.Any(type => type is ClrType))
        || program.Classes.SelectMany(@class => @class.OwnFields).Any(field => Shows(field.Type, isInside: false))
        || program.Functions.SelectMany(function => function.Instructions).Any(step =>
            (step.Defined is { } result && Shows(result.BaseType, step is ClrInstruction || step is Copy { To.NonNull: ClrType }))
            || (step is TestType test && Shows(test.Type, isInside: false))
            || (step is ClrCall call && call.Member.TypeArguments.Append(call.Member.Owner).Any(type => Shows(type, isInside: true)))
            || (step is ClrInstruction or Copy { To.NonNull: ClrType } && step.Operands.Any(operand => Shows(operand.BaseType, isInside: true))));

    public Dictionary<ClassSymbol, Type> Load(AssemblyLoadContext context, Func<Bridge, Func<object?[], object?>> handlerOf)
    {
        foreach (TypeBuilder builder in _builders.Values.Prepend(_holder))
        {
            builder.CreateType();
        }

        using MemoryStream image = new();
        _assembly.Save(image);
        image.Position = 0;
        Dictionary<string, Type> loaded = context.LoadFromStream(image).GetTypes().ToDictionary(type => type.FullName ?? type.Name);
        loaded[Name].GetField(HandlersName)?.SetValue(null, _bridges.Select(handlerOf).ToArray());
        return _builders.ToDictionary(entry => entry.Key, entry => loaded[entry.Value.FullName ?? entry.Value.Name]);
    }

    private static bool Shows(GftType type, bool isInside) => type.NonNull switch
    {
        FixedType => isInside,
        ArrayType array => Shows(array.Element, isInside),
        ClrArrayType array => Shows(array.Element, isInside: true),
        ImportedType imported => imported.Arguments.Any(argument => Shows(argument, isInside: true)),
        _ => false,
    };

    private void Complete(ClassSymbol @class, TypeBuilder builder, Dictionary<ClassSymbol, ConstructorInfo> constructors)
    {
        foreach (GftType implemented in @class.AllInterfaces.Union(InterfaceBridges.InterfacesOf(@class)))
        {
            builder.AddInterfaceImplementation(_types.Of(implemented));
        }

        if (@class.Kind == ClassKind.Interface)
        {
            return;
        }

        ConstructorInfo root = (@class.Origin == ClassOrigin.Function ? typeof(FunctionInstance) : typeof(FixedInstance)).GetConstructors()[0];
        ConstructorInfo inherited = @class.Parent is null ? root : constructors[@class.Parent];
        builder.SetParent(inherited.DeclaringType);
        Type[] parameters = [.. root.GetParameters().Select(parameter => parameter.ParameterType)];
        ConstructorBuilder constructor = builder.DefineConstructor(MethodAttributes.Public, CallingConventions.Standard, parameters);
        ILGenerator il = constructor.GetILGenerator();
        for (int i = 0; i <= parameters.Length; i++)
        {
            il.Emit(OpCodes.Ldarg, (short)i);
        }

        il.Emit(OpCodes.Call, inherited);
        il.Emit(OpCodes.Ret);
        constructors[@class] = constructor;
        DefineBridges(@class, builder);
    }

    // The runtime matches these with the interfaces' methods by name and signature.
    private void DefineBridges(ClassSymbol @class, TypeBuilder builder)
    {
        Dictionary<string, Bridge> implemented = InterfaceBridges.Of(@class).DistinctBy(bridge => KeyOf(bridge.Slot)).ToDictionary(bridge => KeyOf(bridge.Slot));
        foreach (ClrMember slot in InterfaceBridges.InterfacesOf(@class).SelectMany(type => type.Slots()).DistinctBy(KeyOf))
        {
            Bridge? bridge = implemented.GetValueOrDefault(KeyOf(slot));
            if (bridge is not null || slot.IsAbstract)
            {
                Type[] parameters = [.. slot.Parameters.Select(parameter => _types.Of(parameter.Type))];
                MethodAttributes attributes = MethodAttributes.Public | MethodAttributes.Virtual | (bridge is null ? MethodAttributes.Abstract : 0);
                MethodBuilder method = builder.DefineMethod(slot.Name, attributes, _types.Of(slot.Result), parameters);
                if (bridge is not null)
                {
                    Forward(method.GetILGenerator(), bridge, parameters);
                }
            }
        }
    }

    private static string KeyOf(ClrMember slot) =>
        $"{slot.Result} {slot.Name}({string.Join(",", slot.Parameters.Select(parameter => ClrSubtyping.IsValueType(parameter.Type) ? parameter.Type : parameter.Type.NonNull))})";

    private void Forward(ILGenerator il, Bridge bridge, Type[] parameters)
    {
        il.Emit(OpCodes.Ldsfld, _handlers);
        il.Emit(OpCodes.Ldc_I4, _bridges.Count);
        il.Emit(OpCodes.Ldelem_Ref);
        il.Emit(OpCodes.Ldc_I4, parameters.Length + 1);
        il.Emit(OpCodes.Newarr, typeof(object));
        for (int i = 0; i <= parameters.Length; i++)
        {
            il.Emit(OpCodes.Dup);
            il.Emit(OpCodes.Ldc_I4, i);
            il.Emit(OpCodes.Ldarg, (short)i);
            il.Emit(OpCodes.Box, i == 0 ? typeof(object) : parameters[i - 1]);
            il.Emit(OpCodes.Stelem_Ref);
        }

        il.Emit(OpCodes.Callvirt, typeof(Func<object?[], object?>).GetMethods().First(method => method.Name == "Invoke"));
        if (bridge.Slot.Result == GftType.Void)
        {
            il.Emit(OpCodes.Pop);
        }
        else
        {
            il.Emit(OpCodes.Unbox_Any, _types.Of(bridge.Slot.Result));
        }

        il.Emit(OpCodes.Ret);
        _bridges.Add(bridge);
    }
}
