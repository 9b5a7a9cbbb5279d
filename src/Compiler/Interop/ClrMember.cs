using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Interop;

public enum ClrMemberKind
{
    Method,
    Constructor,
    ReadField,
    WriteField,
}

/// <summary>Something of a .NET type that can be called: a method or accessor, a constructor, or the reading or writing of a field.</summary>
public sealed class ClrMember
{
    internal ClrMember(ImportedType owner, MethodDefinition method, IReadOnlyList<GftType> typeArguments)
    {
        SignatureReader reader = new(owner, typeArguments);
        Owner = owner;
        Metadata = method;
        TypeArguments = typeArguments;
        Kind = method.IsConstructor ? ClrMemberKind.Constructor : ClrMemberKind.Method;
        IsStatic = method.IsStatic;
        Parameters = [.. method.Parameters.Select(parameter => ParameterReader.Read(reader, parameter, method))];
        Result = method.IsConstructor ? owner.Definition.Instantiate(owner.Arguments) : reader.Output(method.ReturnType, method.MethodReturnType, method);
        IsResultOblivious = !method.IsConstructor && SignatureReader.IsOblivious(method.ReturnType, method.MethodReturnType, method);
    }

    internal ClrMember(ImportedType owner, FieldDefinition field, ClrMemberKind kind)
    {
        SignatureReader reader = new(owner, []);
        Owner = owner;
        Metadata = field;
        Kind = kind;
        IsStatic = field.IsStatic;
        Parameters = kind == ClrMemberKind.ReadField ? [] : [new ClrParameter("value", reader.Input(field.FieldType, field, field))];
        Result = kind == ClrMemberKind.ReadField ? reader.Output(field.FieldType, field, field) : GftType.Void;
        IsResultOblivious = SignatureReader.IsOblivious(field.FieldType, field, field);
    }

    /// <summary>The declaring type; for a member of <c>string</c> or a primitive, its <see cref="ReferenceSet.ViewOf"/>.</summary>
    public ImportedType Owner { get; }

    public ClrMemberKind Kind { get; }

    /// <summary>The name in metadata, such as <c>get_Length</c>.</summary>
    public string Name => Metadata.Name;

    /// <summary>The name that a programmer knows, such as <c>string.Length</c>.</summary>
    public string QualifiedName => Kind == ClrMemberKind.Constructor ? $"new {Owner}" : $"{Owner}.{(IsAccessor ? Name[(Name.IndexOf('_') + 1)..] : Name)}";

    public bool IsStatic { get; }

    public bool HasReceiver => !IsStatic && Kind != ClrMemberKind.Constructor;

    public bool IsAbstract => Metadata is MethodDefinition { IsAbstract: true };

    public bool IsAccessor => Metadata is MethodDefinition method && (method.IsGetter || method.IsSetter);

    public bool IsExtension => IsStatic && Metadata.Has("ExtensionAttribute");

    /// <summary>The number of the method's own type parameters.</summary>
    public int Arity => Metadata is MethodDefinition { HasGenericParameters: true } method ? method.GenericParameters.Count : 0;

    /// <summary>Empty until a generic method is <see cref="Construct"/>ed; till then its signature has <see cref="TypeVariable"/>s.</summary>
    public IReadOnlyList<GftType> TypeArguments { get; } = [];

    public IReadOnlyList<ClrParameter> Parameters { get; private set; }

    public GftType Result { get; }

    /// <summary>The library does not say whether the result can be null.</summary>
    public bool IsResultOblivious { get; }

    /// <summary>The parameter whose being non-null makes the result non-null.</summary>
    public string? ResultFollows => (Metadata as MethodDefinition)?.MethodReturnType.ArgumentOf("NotNullIfNotNullAttribute") as string;

    /// <summary>The value of a <c>const</c> field or enum member.</summary>
    public object? Constant => Metadata is FieldDefinition { IsStatic: true } constant ? Attributes.ConstantOf(constant) : null;

    public bool IsConstant => Metadata is FieldDefinition { IsLiteral: true } || Constant is not null;

    /// <summary>Whether the receiver is a struct that the member may change.</summary>
    public bool MutatesReceiver =>
        HasReceiver && Owner.IsValueType && Kind != ClrMemberKind.ReadField
        && !Metadata.Has("IsReadOnlyAttribute") && !Owner.Definition.Metadata.Has("IsReadOnlyAttribute");

    /// <summary>An extension method that takes its .NET struct by <c>ref</c>.</summary>
    internal bool IsRefExtension => IsExtension && Parameters is [{ Passing: ClrPassing.Ref, Type: ClrType }, ..];

    internal bool IsVolatile =>
        Metadata is FieldDefinition { FieldType: RequiredModifierType { ModifierType.Name: "IsVolatile" } };

    /// <summary><c>Ref</c> for a <c>ref</c> result, and <c>In</c> for a <c>ref readonly</c> one.</summary>
    internal ClrPassing ResultPassing
    {
        get
        {
            if (Metadata is not MethodDefinition method || !Unmodified(method.ReturnType).IsByReference)
            {
                return ClrPassing.Value;
            }

            return method.MethodReturnType.Has("IsReadOnlyAttribute") ? ClrPassing.In : ClrPassing.Ref;
        }
    }

    /// <summary>C#'s <c>OverloadResolutionPriority</c>.</summary>
    public int Priority => Metadata.ArgumentOf("OverloadResolutionPriorityAttribute") as int? ?? 0;

    /// <summary>Tells the member from its overloads, in a form that reflection can produce too.</summary>
    public string SignatureKey => Metadata is MethodDefinition method ? SignatureKeyOf(method) : "";

    internal IMemberDefinition Metadata { get; }

    public ClrMember Construct(IReadOnlyList<GftType> typeArguments)
    {
        ClrMember closed = new(Owner, (MethodDefinition)Metadata, typeArguments);
        closed.Parameters = [.. closed.Parameters.Zip(Parameters, Overloads.OverrideDefaults.WithDefaultOf)];
        return closed;
    }

    /// <summary>Why the type arguments break the method's constraints; null if they do not.</summary>
    public string? WhyNotTypeArguments() => Metadata is MethodDefinition method
        ? new Usability(Owner.Definition.References).WhyNotArguments(TypeArguments, method, new SignatureReader(Owner, TypeArguments), Name)
        : null;

    /// <summary>Why GFT cannot call the member; null if it can.</summary>
    public string? WhyUnsupported() => Metadata switch
    {
        _ when Parameters.Skip(IsRefExtension ? 1 : 0).Any(parameter => parameter.Passing == ClrPassing.Ref) =>
            "GFT has no `ref` arguments",
        MethodDefinition { CallingConvention: MethodCallingConvention.VarArg } => "GFT has no `__arglist`",
        MethodDefinition { IsStatic: true, IsVirtual: true } => "it must be called on a type that implements the interface",
        MethodDefinition { IsStatic: true } when Metadata.Has("UnmanagedCallersOnlyAttribute") => "only native code may call it",
        _ => Parameters.Select(parameter => parameter.Type).Append(Result).Append(Owner)
            .Select(Owner.Definition.References.WhyUnusable).FirstOrDefault(reason => reason is not null),
    };

    public override string ToString() =>
        Kind is ClrMemberKind.ReadField or ClrMemberKind.WriteField ? QualifiedName
        : $"{(IsAccessor ? $"{Owner}.{Name}" : QualifiedName)}{(TypeArguments.Count > 0 ? $"<{string.Join(", ", TypeArguments)}>" : "")}({string.Join(", ", Parameters)})";

    /// <summary>The method as a call on <paramref name="receiver"/> sees it: with the defaults of the nearest override.</summary>
    internal ClrMember SeenFrom(ImportedType receiver)
    {
        if (Overloads.OverrideDefaults.SeenFrom(receiver, this) is not { } parameters)
        {
            return this;
        }

        ClrMember seen = (ClrMember)MemberwiseClone();
        seen.Parameters = parameters;
        return seen;
    }

    internal static string SignatureKeyOf(MethodReference method)
    {
        int arity = method.HasGenericParameters ? method.GenericParameters.Count : 0;
        IEnumerable<string> parameters = method.Parameters.Select(parameter => KeyOf(parameter.ParameterType));
        return $"{arity}({string.Join(",", parameters)}){KeyOf(method.ReturnType)}";
    }

    private static TypeReference Unmodified(TypeReference type) =>
        type is IModifierType modified ? Unmodified(modified.ElementType) : type;

    private static string KeyOf(TypeReference type) => type switch
    {
        GenericParameter parameter => $"{(parameter.Type == GenericParameterType.Type ? "!" : "!!")}{parameter.Position}",
        IModifierType modified => KeyOf(modified.ElementType),
        GenericInstanceType generic => $"{generic.Name}<{string.Join(",", generic.GenericArguments.Select(KeyOf))}>",
        TypeSpecification wrapper => KeyOf(wrapper.ElementType) + (type.IsArray ? "[]" : type.IsByReference ? "&" : "*"),
        _ => type.IsNested ? type.Name : type.FullName,
    };
}
