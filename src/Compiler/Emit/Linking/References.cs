using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Libraries;
using Gft.Compiler.Types;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Linking;

/// <summary>Replaces, throughout a module, the definitions that stand for imported classes and methods by references to their libraries.</summary>
internal sealed class References
{
    private readonly ModuleDefinition _module;
    private readonly Dictionary<TypeDefinition, (TypeReference Reference, LinkUnit Unit)> _types = [];
    private readonly Dictionary<MethodDefinition, (TypeReference Holder, LinkUnit Unit)> _statics = [];
    private readonly Dictionary<TypeDefinition, TypeReference> _substitutes = [];
    private readonly Dictionary<MethodDefinition, MethodDefinition> _redirects = [];

    public References(Assembler assembler, IReadOnlyList<ExportTable> libraries)
    {
        _module = assembler.Module;
        foreach (ExportTable library in libraries)
        {
            foreach (ClassSymbol top in library.Types.Keys)
            {
                TypeDefinition type = assembler.Types.ClassOf(top);
                _types[type] = (TypeIn(library, type.Namespace, type.Name), library.UnitOf(top));
            }

            foreach ((MethodSymbol method, StaticName name) in library.Statics)
            {
                _statics[assembler.Members.MethodOf(method)] = (TypeIn(library, "", name.Class), library.UnitOf(method));
            }
        }

        foreach (MethodDefinition method in _statics.Keys)
        {
            method.DeclaringType.Methods.Remove(method);
        }

        MoveOwnMethodsOut(assembler);
    }

    /// <summary>What the rewritten code names.</summary>
    public HashSet<LinkUnit> Used { get; } = [];

    public bool IsImported(TypeDefinition type) => _types.ContainsKey(type);

    public TypeReference TypeIn(ExportTable library, string @namespace, string name) =>
        new(@namespace, name, _module, _module.AssemblyReferences.First(known => known.Name == library.Name));

    /// <summary>Has every mention of an own class, except as a parent, name another type; and every call of its method go to a static one.</summary>
    public void Substitute(TypeDefinition type, TypeReference substitute, MethodDefinition method, MethodDefinition caller) =>
        (_substitutes[type], _redirects[method]) = (substitute, caller);

    public void Rewrite()
    {
        foreach (TypeDefinition type in _module.Types.Where(type => !IsImported(type)))
        {
            type.BaseType = type.BaseType is null || (type.BaseType is TypeDefinition parent && _substitutes.ContainsKey(parent)) ? type.BaseType : Map(type.BaseType);
            ForEach(type.Interfaces, each => each.InterfaceType = Map(each.InterfaceType));
            ForEach(type.Fields, field => field.FieldType = Map(field.FieldType));
            ForEach(type.Properties, property => property.PropertyType = Map(property.PropertyType));
            ForEach(type.Methods, Rewrite);
        }

        ForEach(_types.Keys, type => _module.Types.Remove(type));
    }

    private static void ForEach<T>(IEnumerable<T> items, Action<T> action) => items.ToList().ForEach(action);

    // The program has made these for imported classes: instantiations of their generic methods, and additions to standard classes.
    private void MoveOwnMethodsOut(Assembler assembler)
    {
        foreach (MethodDefinition method in _types.Keys.SelectMany(type => type.Methods).Where(method => method.HasBody && method.Body.Instructions.Count > 0).ToList())
        {
            if (method.HasThis)
            {
                method.Parameters.Insert(0, new ParameterDefinition("this", ParameterAttributes.None, method.DeclaringType));
                (method.HasThis, method.IsStatic) = (false, true);
            }

            method.DeclaringType.Methods.Remove(method);
            assembler.Members.AdoptStatic(method);
        }
    }

    private void Rewrite(MethodDefinition method)
    {
        method.ReturnType = Map(method.ReturnType);
        ForEach(method.Parameters, parameter => parameter.ParameterType = Map(parameter.ParameterType));
        for (int i = 0; i < method.Overrides.Count; i++)
        {
            method.Overrides[i] = Map(method.Overrides[i]);
        }

        if (method.HasBody)
        {
            ForEach(method.Body.Variables, local => local.VariableType = Map(local.VariableType));
            ForEach(method.Body.Instructions, Rewrite);
        }
    }

    // Each replacement has the size of what it replaces, so short branches stay in range.
    private void Rewrite(Instruction instruction)
    {
        switch (instruction.Operand)
        {
            case MethodDefinition method when _redirects.TryGetValue(method, out MethodDefinition? caller):
                (instruction.OpCode, instruction.Operand) = (OpCodes.Call, caller);
                break;
            case MethodDefinition constructor when instruction.OpCode == OpCodes.Newobj && IsImported(constructor.DeclaringType):
                MethodReference maker = new(Exporter.Maker, Map(constructor.DeclaringType), Map(constructor.DeclaringType));
                ForEach(constructor.Parameters, each => maker.Parameters.Add(new ParameterDefinition(Map(Exporter.WithoutModifier(each.ParameterType)))));
                (instruction.OpCode, instruction.Operand) = (OpCodes.Call, maker);
                break;
            case MethodDefinition { IsStatic: true } moved when instruction.OpCode == OpCodes.Callvirt:
                (instruction.OpCode, instruction.Operand) = (OpCodes.Call, moved);
                break;
            case MethodReference method:
                instruction.Operand = Map(method);
                break;
            case FieldDefinition field:
                instruction.Operand = IsImported(field.DeclaringType) ? new FieldReference(field.Name, Map(field.FieldType), Map(field.DeclaringType)) : field;
                break;
            case FieldReference field:
                field.DeclaringType = Map(field.DeclaringType);
                break;
            case TypeReference type:
                instruction.Operand = Map(type);
                break;
        }
    }

    private MethodReference Map(MethodReference method)
    {
        switch (method)
        {
            case MethodDefinition defined when _statics.TryGetValue(defined, out (TypeReference Holder, LinkUnit Unit) export):
                Used.Add(export.Unit);
                return Copy(defined, export.Holder);
            case MethodDefinition defined:
                return IsImported(defined.DeclaringType) ? Copy(defined, Map(defined.DeclaringType)) : defined;
            case GenericInstanceMethod instance:
                Map(instance.ElementMethod);
                MapArguments(instance);
                return instance;
            default:
                method.DeclaringType = Map(method.DeclaringType);
                return method;
        }
    }

    private MethodReference Copy(MethodDefinition method, TypeReference owner)
    {
        MethodReference reference = new(method.Name, Map(method.ReturnType), owner) { HasThis = method.HasThis };
        ForEach(method.Parameters, parameter => reference.Parameters.Add(new ParameterDefinition(Map(parameter.ParameterType))));
        return reference;
    }

    private TypeReference Map(TypeReference type)
    {
        switch (type)
        {
            case TypeDefinition defined when _types.TryGetValue(defined, out (TypeReference Reference, LinkUnit Unit) export):
                Used.Add(export.Unit);
                return export.Reference;
            case TypeDefinition defined:
                return _substitutes.GetValueOrDefault(defined, defined);
            case GenericInstanceType instance:
                MapArguments(instance);
                return instance;
            case Mono.Cecil.ArrayType array:
                return new Mono.Cecil.ArrayType(Map(array.ElementType));
            case ByReferenceType reference:
                return new ByReferenceType(Map(reference.ElementType));
            case RequiredModifierType modified:
                return new RequiredModifierType(modified.ModifierType, Map(modified.ElementType));
            default:
                return type;
        }
    }

    private void MapArguments(IGenericInstance instance)
    {
        for (int i = 0; i < instance.GenericArguments.Count; i++)
        {
            instance.GenericArguments[i] = Map(instance.GenericArguments[i]);
        }
    }
}
