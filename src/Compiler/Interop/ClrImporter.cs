using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Interop;

/// <summary>A module's references to .NET types and members, by way of the assemblies that declare them publicly.</summary>
internal abstract class ClrImporter(ModuleDefinition module)
{
    /// <summary>The attributes of a method that only implements another.</summary>
    public const MethodAttributes Explicit = MethodAttributes.Private | MethodAttributes.Final
        | MethodAttributes.Virtual | MethodAttributes.NewSlot | MethodAttributes.HideBySig;

    private readonly Dictionary<ClrDefinition, TypeReference> _definitions = [];
    private readonly Dictionary<GftType, TypeReference> _types = [];

    protected ModuleDefinition Module { get; } = module;

    /// <summary>The type as .NET code sees it, where <c>Dyn</c> is <c>object</c>.</summary>
    public TypeReference Type(GftType type)
    {
        if (!_types.TryGetValue(type, out TypeReference? reference))
        {
            _types[type] = reference = type switch
            {
                DynType => Module.TypeSystem.Object,
                PrimitiveType { Kind: Primitive.Void } => Module.TypeSystem.Void,
                ClrArrayType array => new Mono.Cecil.ArrayType(Type(array.Element)),
                ClrReferenceType referring => new ByReferenceType(Type(referring.Referent)),
                SetType set => Type(set.Erased),
                ImportedType imported => Instantiate(Definition(imported.Definition), imported.Arguments.Select(Type)),
                _ => OwnType(type),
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
        MethodReference method = new(member.Name, Module.TypeSystem.Void, Type(member.Owner)) { HasThis = declared.HasThis };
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

    /// <summary>Adds a method, still without a body, that implements an interface's.</summary>
    public MethodDefinition AddImplementation(TypeDefinition owner, ClrMember slot)
    {
        MethodDefinition method = new($"<{owner.Methods.Count}>{slot.Name}", Explicit, Module.TypeSystem.Void);
        method.Overrides.Add(Method(slot));
        CopySignature(slot, method);
        owner.Methods.Add(method);
        return method;
    }

    /// <summary>Gives a method the result and parameters of a slot. .NET matches their modifiers too, such as that of <c>init</c>.</summary>
    public void CopySignature(ClrMember slot, MethodDefinition method)
    {
        MethodDefinition declared = (MethodDefinition)slot.Metadata;
        TypeReference Closed(TypeReference type) =>
            Signature(type, slot.Owner.Definition.References, parameter => Type(slot.Owner.Arguments[parameter.Position]));

        method.ReturnType = Closed(declared.ReturnType);
        foreach (ParameterDefinition parameter in declared.Parameters)
        {
            TypeReference type = Closed(parameter.ParameterType);
            method.Parameters.Add(new ParameterDefinition(parameter.Name, ParameterAttributes.None, type));
        }
    }

    /// <summary>A type that is no .NET type by name: a primitive, an array, a nullable type or a class of the program.</summary>
    protected abstract TypeReference OwnType(GftType type);

    /// <summary>A type that the compiler itself has loaded.</summary>
    protected abstract TypeReference HostType(Type type);

    private static TypeReference Instantiate(TypeReference definition, IEnumerable<TypeReference> arguments)
    {
        GenericInstanceType instance = new(definition);
        foreach (TypeReference argument in arguments)
        {
            instance.GenericArguments.Add(argument);
        }

        return instance.HasGenericArguments ? instance : definition;
    }

    private TypeReference Signature(TypeReference type, ClrMember member, MethodReference? method) =>
        Signature(type, member.Owner.Definition.References, parameter =>
            parameter.Type == GenericParameterType.Method && method is not null
                ? method.GenericParameters[parameter.Position]
                : Definition(member.Owner.Definition).GenericParameters[parameter.Position]);

    private TypeReference Signature(TypeReference type, ReferenceSet references, Func<GenericParameter, TypeReference> substitute)
    {
        TypeReference Inner(TypeReference inner) => Signature(inner, references, substitute);
        return type switch
        {
            GenericParameter parameter => substitute(parameter),
            GenericInstanceType generic => Instantiate(Inner(generic.ElementType), generic.GenericArguments.Select(Inner)),
            RequiredModifierType modified => new RequiredModifierType(Inner(modified.ModifierType), Inner(modified.ElementType)),
            OptionalModifierType modified => new OptionalModifierType(Inner(modified.ModifierType), Inner(modified.ElementType)),
            ByReferenceType reference => new ByReferenceType(Inner(reference.ElementType)),
            Mono.Cecil.ArrayType array => new Mono.Cecil.ArrayType(Inner(array.ElementType)),
            _ => references.Resolve(type) is { } definition ? Definition(definition) : Module.ImportReference(type),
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
            return _definitions[definition] = HostType(System.Type.GetType(definition.FullName) ?? typeof(object));
        }

        reference = new TypeReference(definition.Metadata.Namespace, definition.Metadata.Name, Module, Scope(definition.Assembly), definition.IsValueType)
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
        if (Module.AssemblyReferences.FirstOrDefault(known => known.Name == assembly.Name) is not { } scope)
        {
            scope = new AssemblyNameReference(assembly.Name, assembly.Version) { Culture = assembly.Culture, PublicKeyToken = assembly.PublicKeyToken };
            Module.AssemblyReferences.Add(scope);
        }

        return scope;
    }
}
