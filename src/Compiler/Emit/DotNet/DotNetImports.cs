using Gft.Compiler.Emit.Linking;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Emit.DotNet;

/// <summary>References to .NET types and members, by way of the assemblies that declare them publicly.</summary>
internal sealed class DotNetImports(Assembler assembler)
{
    private readonly Dictionary<ClrDefinition, TypeReference> _definitions = [];
    private readonly Dictionary<GftType, TypeReference> _types = [];

    /// <summary>The type as .NET code sees it, where <c>Dyn</c> is <c>object</c>.</summary>
    public TypeReference Type(GftType type)
    {
        if (!_types.TryGetValue(type, out TypeReference? reference))
        {
            _types[type] = reference = type switch
            {
                DynType => assembler.Module.TypeSystem.Object,
                PrimitiveType { Kind: Primitive.Void } => assembler.Module.TypeSystem.Void,
                ClrArrayType array => new Mono.Cecil.ArrayType(Type(array.Element)),
                SetType set => Type(set.Erased),
                ImportedType imported => Instantiate(Definition(imported.Definition), imported.Arguments.Select(Type)),
                _ => assembler.Types.Of(type),
            };
        }

        return reference;
    }

    public FieldReference Field(ClrMember member)
    {
        TypeReference owner = Type(member.Owner);
        return new FieldReference(member.Name, Signature(((FieldDefinition)member.Metadata).FieldType, member, null), owner);
    }

    public MethodReference Method(ClrMember member)
    {
        MethodDefinition declared = (MethodDefinition)member.Metadata;
        MethodReference method = new(member.Name, assembler.Module.TypeSystem.Void, Type(member.Owner)) { HasThis = declared.HasThis };
        for (int i = 0; i < member.Arity; i++)
        {
            method.GenericParameters.Add(new GenericParameter(method));
        }

        method.ReturnType = Signature(declared.ReturnType, member, method);
        foreach (ParameterDefinition parameter in declared.Parameters)
        {
            method.Parameters.Add(new ParameterDefinition(Signature(parameter.ParameterType, member, method)));
        }

        if (member.Arity == 0)
        {
            return method;
        }

        GenericInstanceMethod instance = new(method);
        foreach (GftType argument in member.TypeArguments)
        {
            instance.GenericArguments.Add(Type(argument));
        }

        return instance;
    }

    private static TypeReference Instantiate(TypeReference definition, IEnumerable<TypeReference> arguments)
    {
        GenericInstanceType instance = new(definition);
        foreach (TypeReference argument in arguments)
        {
            instance.GenericArguments.Add(argument);
        }

        return instance.HasGenericArguments ? instance : definition;
    }

    private TypeReference Signature(TypeReference type, ClrMember member, MethodReference? method)
    {
        TypeReference Inner(TypeReference inner) => Signature(inner, member, method);
        return type switch
        {
            GenericParameter { Type: GenericParameterType.Method } parameter when method is not null => method.GenericParameters[parameter.Position],
            GenericParameter parameter => Definition(member.Owner.Definition).GenericParameters[parameter.Position],
            GenericInstanceType generic => Instantiate(Inner(generic.ElementType), generic.GenericArguments.Select(Inner)),
            RequiredModifierType modified => new RequiredModifierType(Inner(modified.ModifierType), Inner(modified.ElementType)),
            OptionalModifierType modified => new OptionalModifierType(Inner(modified.ModifierType), Inner(modified.ElementType)),
            ByReferenceType reference => new ByReferenceType(Inner(reference.ElementType)),
            Mono.Cecil.ArrayType array => new Mono.Cecil.ArrayType(Inner(array.ElementType)),
            _ => member.Owner.Definition.References.Resolve(type) is { } definition ? Definition(definition) : assembler.Module.ImportReference(type),
        };
    }

    private TypeReference Definition(ClrDefinition definition)
    {
        if (_definitions.TryGetValue(definition, out TypeReference? reference))
        {
            return reference;
        }

        // A signature has a code of its own for each primitive, which only these references carry.
        if (definition.SystemName is { } name && name != nameof(Decimal) && (Keywords.Keyword(name) is not null || name == "Void"))
        {
            return _definitions[definition] = assembler.Imports.Type(System.Type.GetType(definition.FullName) ?? typeof(object));
        }

        reference = new TypeReference(definition.Metadata.Namespace, definition.Metadata.Name, assembler.Module, Scope(definition.Assembly), definition.IsValueType)
        {
            DeclaringType = definition.Outer is { } outer ? Definition(outer) : null,
        };
        for (int i = 0; i < definition.Arity; i++)
        {
            reference.GenericParameters.Add(new GenericParameter(reference));
        }

        return _definitions[definition] = reference;
    }

    private AssemblyNameReference Scope(AssemblyNameReference assembly)
    {
        if (assembler.Module.AssemblyReferences.FirstOrDefault(known => known.Name == assembly.Name) is not { } scope)
        {
            scope = new AssemblyNameReference(assembly.Name, assembly.Version) { Culture = assembly.Culture, PublicKeyToken = assembly.PublicKeyToken };
            assembler.Module.AssemblyReferences.Add(scope);
        }

        return scope;
    }
}
